//! The layouts in IBM's blocks of variable records: APT-360 and APT/AC.

use anyhow::{Context, Result, ensure};

use super::{Raw, Word};
use crate::common::ClLayout;

/// Code page 37, for ASCII from the space to the tilde.
const EBCDIC: &[u8; 95] = b"\x40\x5A\x7F\x7B\x5B\x6C\x50\x7D\x4D\x5D\x5C\x4E\x6B\x60\x4B\x61\
    \xF0\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\x7A\x5E\x4C\x7E\x6E\x6F\
    \x7C\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xD1\xD2\xD3\xD4\xD5\xD6\
    \xD7\xD8\xD9\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xBA\xE0\xBB\xB0\x6D\
    \x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\
    \x97\x98\x99\xA2\xA3\xA4\xA5\xA6\xA7\xA8\xA9\xC0\x4F\xD0\xA1";

/// What differs between the two.
struct Dialect {
    layout: ClLayout,
    block_bytes: usize,
    opening: &'static str,
    /// The byte after the seven letters of its opening.
    version: u8,
    closing: &'static str,
}

const DIALECTS: [Dialect; 2] = [
    Dialect {
        layout: ClLayout::Ibm360,
        block_bytes: 2980,
        opening: "APTDATA",
        version: 0x02,
        closing: "APTEFILE",
    },
    Dialect {
        layout: ClLayout::AptAc,
        block_bytes: 3228,
        opening: "N/CDATA",
        version: 0x40,
        closing: "ENDOFILE",
    },
];

pub fn can_spell(character: char) -> bool {
    (' '..='~').contains(&character)
}

/// Filled with blanks.
fn letters(text: &str) -> [u8; 8] {
    let mut bytes = [EBCDIC[0]; 8];
    for (byte, character) in bytes.iter_mut().zip(text.bytes()) {
        *byte = EBCDIC[usize::from(character - b' ')];
    }
    bytes
}

pub fn text(bytes: [u8; 8]) -> String {
    let character = |byte: &u8| {
        EBCDIC.iter().position(|known| known == byte).map_or('?', |it| char::from(b' ' + it as u8))
    };
    bytes[..6].iter().map(character).collect()
}

pub fn code(bytes: [u8; 8]) -> Option<u32> {
    u32::try_from(u64::from_be_bytes(bytes)).ok().filter(|code| *code != 0)
}

/// A sign, a power of sixteen in excess 64, and a fraction of 56 bits, which holds any of ours exactly.
fn of_real(value: f64) -> [u8; 8] {
    if value.abs() < 1e-70 {
        return [0; 8];
    }
    let power = ((value.abs().to_bits() >> 52) as i32 - 1023).div_euclid(4) + 1;
    let fraction = (value.abs() * f64::from(56 - 4 * power).exp2()) as u64;
    (u64::from(value < 0.0) << 63 | ((power + 64) as u64) << 56 | fraction).to_be_bytes()
}

pub fn to_real(bytes: [u8; 8]) -> f64 {
    let fraction = u64::from_be_bytes(bytes) & ((1 << 56) - 1);
    let size = fraction as f64 * f64::from(4 * (i32::from(bytes[0] & 0x7F) - 64) - 56).exp2();
    if bytes[0] & 0x80 == 0 { size } else { -size }
}

fn packed(word: &Word) -> [u8; 8] {
    match word {
        Word::Integer(value) => u64::from(*value).to_be_bytes(),
        Word::Real(value) => of_real(*value),
        Word::Text(text) => letters(text),
    }
}

/// From the start of the first block.
pub fn layout_of(block: &[u8]) -> Option<ClLayout> {
    let is_it = |dialect: &&Dialect| block.get(12..19) == Some(&letters(dialect.opening)[..7]);
    DIALECTS.iter().find(is_it).map(|dialect| dialect.layout)
}

/// Its length in two bytes, two zeros, and the rest of it.
fn counted(rest: &[u8]) -> Vec<u8> {
    [&((rest.len() + 4) as u16).to_be_bytes(), &[0, 0], rest].concat()
}

/// Its blocks.
pub fn write(layout: ClLayout, records: &[Vec<Word>]) -> Vec<Vec<u8>> {
    let dialect = &DIALECTS[usize::from(layout == ClLayout::AptAc)];
    let (mut opening, mut blanks) = (letters(dialect.opening), letters(""));
    opening[7] = dialect.version;
    blanks[6..].fill(0);
    let heading =
        [vec![opening, [0; 8]], vec![[0, 0, 0x03, 0xE8, 0, 0, 0, 1], [0; 8], letters("ICEM DDN")]];
    let own = records.iter().map(|record| record.iter().map(packed).collect());
    let mut blocks = vec![Vec::new()];
    for (number, words) in
        (1u32..).zip(heading.into_iter().chain(own).chain([vec![letters(dialect.closing), blanks]]))
    {
        let record = counted(&[&number.to_be_bytes(), words.as_flattened()].concat());
        match blocks
            .last_mut()
            .filter(|block| 4 + block.len() + record.len() <= dialect.block_bytes)
        {
            Some(block) => block.extend(record),
            None => blocks.push(record),
        }
    }
    blocks.iter().map(|block| counted(block)).collect()
}

/// What each of some counted things holds.
fn contents<'a>(mut bytes: &'a [u8], what: &str) -> Result<Vec<&'a [u8]>> {
    let mut all = Vec::new();
    // A block that came from a CYBER is padded with zeros to a whole word.
    while bytes.iter().any(|byte| *byte != 0) {
        let length = bytes.first_chunk().map_or(0, |length| u16::from_be_bytes(*length).into());
        let own = bytes.split_off(..length).and_then(|own| own.get(4..));
        all.push(own.with_context(|| {
            format!("{what} {} says that it has {length} bytes, which cannot be", all.len() + 1)
        })?);
    }
    Ok(all)
}

pub fn read(on_tape: &[&[u8]]) -> Result<Vec<Vec<Raw>>> {
    let blocks =
        on_tape.iter().map(|bytes| contents(bytes, "block")).collect::<Result<Vec<_>>>()?.concat();
    let mut records = Vec::new();
    for (number, block) in (1..).zip(blocks) {
        for record in contents(block, "record").with_context(|| format!("block {number}"))? {
            let (words, rest) = record.get(4..).unwrap_or_default().as_chunks::<8>();
            ensure!(
                !words.is_empty() && rest.is_empty(),
                "block {number} has a record that is not whole words"
            );
            records.push(words);
        }
    }
    records.pop_if(|last| DIALECTS.iter().any(|dialect| last[0] == letters(dialect.closing)));
    // The first two only say what the file is.
    Ok(records.iter().skip(2).map(|words| words.iter().copied().map(Raw::Ibm).collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_spelt_as_the_principles_of_operation_show_them() {
        let known = [
            (1.0, 0x4110_0000u32),
            (0.5, 0x4080_0000),
            (-15.0, 0xC1F0_0000),
            (-118.625, 0xC276_A000),
            (0.015625, 0x3F40_0000),
        ];
        for (value, word) in known {
            let bytes = (u64::from(word) << 32).to_be_bytes();
            assert_eq!((of_real(value), to_real(bytes)), (bytes, value));
        }
    }
}
