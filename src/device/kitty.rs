//! Pictures in the kitty terminal's graphics protocol.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;

use super::canvas::Patch;
use super::surface::Rgb;

/// The most base64 that one command may carry.
const CHUNK: usize = 4096;
const COMPRESSION_LEVEL: u8 = 3;

/// Takes every picture off the screen, and frees it.
pub const DELETE_ALL: &str = "\x1b_Ga=d,d=A,q=2\x1b\\";

/// At the cursor, which it leaves on its last row.
pub fn print(patch: &Patch, out: &mut Vec<u8>) {
    transmit(patch, patch.pixels.as_flattened(), "f=24", out);
}

/// At the cursor, in place of the last picture that had this number. Text shows through where it
/// is of the `clear` colour; some releases of kitty smear text that is over a picture instead.
pub fn place(patch: &Patch, number: usize, clear: Option<Rgb>, out: &mut Vec<u8>) {
    let placing = format!("i={number},p=1,C=1");
    let Some(clear) = clear else {
        return transmit(patch, patch.pixels.as_flattened(), &format!("f=24,{placing}"), out);
    };
    let with_alpha = |colour @ [red, green, blue]: Rgb| {
        [red, green, blue, if colour == clear { 0 } else { u8::MAX }]
    };
    let bytes: Vec<u8> = patch.pixels.iter().copied().flat_map(with_alpha).collect();
    transmit(patch, &bytes, &format!("f=32,{placing}"), out);
}

fn transmit(Patch { width, height, .. }: &Patch, bytes: &[u8], keys: &str, out: &mut Vec<u8>) {
    let text = STANDARD.encode(compress_to_vec_zlib(bytes, COMPRESSION_LEVEL));
    let mut keys = format!("a=T,{keys},o=z,s={width},v={height},");
    let mut chunks = text.as_bytes().chunks(CHUNK).peekable();
    while let Some(chunk) = chunks.next() {
        let more = u8::from(chunks.peek().is_some());
        out.extend(format!("\x1b_G{}q=2,m={more};", std::mem::take(&mut keys)).bytes());
        out.extend(chunk);
        out.extend(b"\x1b\\");
    }
}
