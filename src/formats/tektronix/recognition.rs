//! Telling a plot stream from other files. It has no signature.

use crate::device::tektronix::{ESCAPE, FORM_FEED, GRAPH_MODE, PADDING};

/// FS: each address is a dot.
pub const POINT_MODE: u8 = 0x1C;

pub fn is_stream(start: &[u8]) -> bool {
    let mask = if has_parity(start) { 0x7F } else { 0xFF };
    let masked = start.iter().map(|byte| byte & mask);
    let bytes: Vec<u8> = masked.filter(|byte| !matches!(*byte, 0 | PADDING)).collect();
    let is_foreign =
        |byte: &&u8| matches!(byte, 1 | 2 | 4 | 6 | 0x10 | 0x12 | 0x14 | 0x15 | 0x80..);
    let mut plots = bytes.split(|byte| matches!(*byte, GRAPH_MODE | POINT_MODE)).skip(1);
    bytes.iter().filter(is_foreign).count() <= bytes.len() / 50
        && (bytes.starts_with(&[ESCAPE, FORM_FEED]) || plots.any(starts_with_address))
}

/// Whether the eighth bit is even, odd or mark parity, as in a capture from a serial line.
fn has_parity(bytes: &[u8]) -> bool {
    let is_parity = |remainder| bytes.iter().all(|byte| byte.count_ones() % 2 == remainder);
    is_parity(0) || is_parity(1) || bytes.iter().all(|byte| *byte >= 0x80)
}

/// The top two bits of a byte say which part of an address it is.
fn starts_with_address(bytes: &[u8]) -> bool {
    let tags: Vec<u8> = bytes.iter().take(5).map(|byte| byte >> 5).collect();
    matches!(tags[..], [1, 3, 1, 2, ..] | [1, 3, 3, 1, 2])
}
