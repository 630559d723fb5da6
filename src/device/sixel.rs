//! Pictures as DEC sixels: bands six pixels high, printed once in each colour.

use super::canvas::Patch;
use super::registers::Indexed;

const BAND: usize = 6;
/// Added to the six bits of a column to make it a character.
const BLANK: u8 = b'?';

/// At the cursor. Pixels below the picture in its last band are left as they were.
pub fn print(patch: &Patch, registers: usize, out: &mut Vec<u8>) {
    let Indexed { colours, pixels } = Indexed::of(&patch.pixels, registers);
    out.extend(format!("\x1bP9;1q\"1;1;{};{}", patch.width, patch.height).bytes());
    for (register, colour) in colours.iter().enumerate() {
        let [red, green, blue] = colour.map(|channel| (u32::from(channel) * 100 + 127) / 255);
        out.extend(format!("#{register};2;{red};{green};{blue}").bytes());
    }
    for (index, rows) in pixels.chunks(BAND * patch.width).enumerate() {
        if index > 0 {
            out.push(b'-');
        }
        band(rows, patch.width, colours.len(), out);
    }
    out.extend(b"\x1b\\");
}

/// The commonest colour goes under the whole band in one run, and the others over it.
fn band(rows: &[u8], width: usize, colours: usize, out: &mut Vec<u8>) {
    let mut passes: Vec<Vec<u8>> = vec![Vec::new(); colours];
    for (row, pixels) in rows.chunks(width).enumerate() {
        for (column, register) in pixels.iter().enumerate().filter(|(_, it)| **it != 0) {
            let pass = &mut passes[usize::from(*register)];
            pass.resize(pass.len().max(column + 1), 0);
            pass[column] |= 1 << row;
        }
    }
    out.extend(b"#0");
    run((1 << (rows.len() / width)) - 1, width, out);
    for (register, pass) in passes.iter().enumerate().filter(|(_, pass)| !pass.is_empty()) {
        out.extend(format!("$#{register}").bytes());
        pass.chunk_by(u8::eq).for_each(|same| run(same[0], same.len(), out));
    }
}

fn run(bits: u8, length: usize, out: &mut Vec<u8>) {
    if length > 3 {
        out.push(b'!');
        out.extend(itoa::Buffer::new().format(length).bytes());
        out.push(BLANK + bits);
    } else {
        out.extend(std::iter::repeat_n(BLANK + bits, length));
    }
}
