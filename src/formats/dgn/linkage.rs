//! Attribute linkages. All are kept as they are; these few are also understood.

use std::ops::Range;

/// User numbers.
pub const VIEW_NAME: u16 = 0x0016;
pub const FILL: u16 = 0x0041;
pub const ASSOCIATION: u16 = 0x7D2F;
/// Ours: the resolution and unit of a library cell, which the format has no place for.
pub const CELL_UNITS: u16 = 0xDD4E;

const USER_BIT: u8 = 0x10;
const FILL_COLOUR_AT: usize = 8;

/// Where the first linkage with this user number lies.
fn place(linkages: &[u8], user: u16) -> Option<Range<usize>> {
    let mut start = 0;
    while let [words, flags, low, high, ..] = *linkages.get(start..)? {
        let is_users = flags & USER_BIT != 0;
        // The other kind is a database's, which has four words.
        let end = start + if is_users { 2 + 2 * usize::from(words) } else { 8 };
        if is_users && u16::from_le_bytes([low, high]) == user {
            return (end <= linkages.len()).then_some(start..end);
        }
        start = end;
    }
    None
}

/// What follows the user number.
pub fn data(linkages: &[u8], user: u16) -> Option<&[u8]> {
    linkages[place(linkages, user)?].get(4..)
}

/// Padded to a multiple of four words.
pub fn new(user: u16, data: &[u8]) -> Vec<u8> {
    let length = (4 + data.len()).next_multiple_of(8);
    let mut bytes = [&[(length / 2 - 1) as u8, USER_BIT], &user.to_le_bytes(), data].concat();
    bytes.resize(length, 0);
    bytes
}

/// Removes a fill linkage, and gives its colour.
pub fn take_fill(linkages: &mut Vec<u8>) -> Option<u8> {
    let place = place(linkages, FILL)?;
    let colour = *linkages[place.clone()].get(FILL_COLOUR_AT)?;
    linkages.drain(place);
    Some(colour)
}

pub fn fill(colour: u8) -> Vec<u8> {
    new(FILL, &[0x02, 0x08, 0x01, 0x00, colour])
}
