//! Pictures in the kitty terminal's graphics protocol.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::canvas::Patch;

/// The most base64 that one command may carry.
const CHUNK: usize = 4096;
const COMPRESSION_LEVEL: u8 = 3;

/// Takes every picture off the screen, and frees it.
pub const DELETE_ALL: &str = "\x1b_Ga=d,d=A,q=2\x1b\\";

/// At the cursor, which it leaves on its last row.
pub fn print(patch: &Patch, out: &mut Vec<u8>) {
    transmit(patch, "", out);
}

/// At the cursor and under any text, in place of the last picture that had this number.
pub fn place(patch: &Patch, number: usize, out: &mut Vec<u8>) {
    transmit(patch, &format!("i={number},p=1,z=-1,C=1,"), out);
}

fn transmit(patch: &Patch, placing: &str, out: &mut Vec<u8>) {
    let packed =
        miniz_oxide::deflate::compress_to_vec_zlib(patch.pixels.as_flattened(), COMPRESSION_LEVEL);
    let (text, Patch { width, height, .. }) = (STANDARD.encode(packed), patch);
    let mut keys = format!("a=T,f=24,o=z,s={width},v={height},{placing}");
    let mut chunks = text.as_bytes().chunks(CHUNK).peekable();
    while let Some(chunk) = chunks.next() {
        let more = u8::from(chunks.peek().is_some());
        out.extend(format!("\x1b_G{}q=2,m={more};", std::mem::take(&mut keys)).bytes());
        out.extend(chunk);
        out.extend(b"\x1b\\");
    }
}
