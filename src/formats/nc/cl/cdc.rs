//! The layouts in 60-bit words: APT III and APT IV.

use anyhow::{Context, Result, ensure};

use super::{Raw, Word};
use crate::common::ClLayout;
use crate::formats::cyber::words::{self, TOP_BIT, with_odd_parity};

/// Of APT IV, with the block's control word.
const BLOCK_WORDS: usize = 0o1000;

fn field(word: u64, lowest: u32, bits: u32) -> usize {
    (word >> lowest & ((1 << bits) - 1)) as usize
}

/// A number that is too large for its field starts again from zero.
fn placed(value: usize, lowest: u32, bits: u32) -> u64 {
    (value as u64 & ((1 << bits) - 1)) << lowest
}

pub fn can_spell(character: char) -> bool {
    words::code_of(character).is_some()
}

pub fn code(word: u64) -> Option<u32> {
    u32::try_from(word).ok().filter(|_| words::is_integer(word))
}

pub fn text(word: u64) -> String {
    words::to_text(word)[..6].to_owned()
}

fn packed(word: &Word) -> u64 {
    match word {
        Word::Integer(value) => (*value).into(),
        Word::Real(value) => words::of_real(*value),
        Word::Text(text) => words::of_text(text),
    }
}

/// From the start of the first record on the tape.
pub fn layout_of(bytes: &[u8]) -> Option<ClLayout> {
    let is_class = |word: u64| (1000..=14000).contains(&word) && word.is_multiple_of(1000);
    let all = words::from_bytes(bytes);
    match all[..] {
        [block, _, _, 1, class, ..] if field(block, 0, 18) == 1 && is_class(class) => {
            Some(ClLayout::AptFour)
        }
        [first, class, ..] if field(first, 13, 47) == 1 << 30 && is_class(class) => {
            Some(if field(first, 0, 13) == all.len() {
                ClLayout::AptThreeMultiple
            } else {
                ClLayout::AptThreeSingle
            })
        }
        _ => None,
    }
}

/// The bytes of each record on the tape.
pub fn write(layout: ClLayout, records: &[Vec<Word>]) -> Vec<Vec<u8>> {
    let on_tape = match layout {
        ClLayout::AptThreeMultiple => apt_three(records),
        ClLayout::AptThreeSingle => vec![apt_three(records).concat()],
        _ => vec![apt_four(records)],
    };
    on_tape.iter().map(|record| words::to_bytes(record)).collect()
}

fn apt_three(records: &[Vec<Word>]) -> Vec<Vec<u64>> {
    let record = |(index, own): (usize, &Vec<Word>)| {
        let before = index.checked_sub(1).map_or(0, |before| records[before].len() + 1);
        let end = if index + 1 == records.len() { TOP_BIT } else { 0 };
        let first =
            placed(own.len() + 1, 0, 13) | placed(before, 13, 13) | placed(index + 1, 43, 15) | end;
        [first].into_iter().chain(own.iter().map(packed)).collect()
    };
    records.iter().enumerate().map(record).collect()
}

/// A record that a block ends within goes on in the next, behind a control word of its own.
fn apt_four(records: &[Vec<Word>]) -> Vec<u64> {
    let (mut all, mut last_length) = (Vec::new(), 0);
    for (number, record) in (1..).zip(records) {
        let whole = Vec::from_iter(
            [record.len() as u64 + 1, number as u64].into_iter().chain(record.iter().map(packed)),
        );
        let mut rest = &whole[..];
        while !rest.is_empty() {
            if all.len().is_multiple_of(BLOCK_WORDS) {
                all.push(with_odd_parity(
                    1 | placed(number, 18, 24) | placed(all.len() / BLOCK_WORDS + 1, 42, 12),
                ));
            }
            let (piece, more) =
                rest.split_at(rest.len().min(BLOCK_WORDS - 1 - all.len() % BLOCK_WORDS));
            all.push(with_odd_parity(placed(piece.len(), 0, 24) | placed(last_length, 24, 24)));
            all.extend(piece);
            (last_length, rest) = (piece.len() + 1, more);
        }
    }
    all
}

pub fn read(layout: ClLayout, on_tape: &[&[u8]]) -> Result<Vec<Vec<Raw>>> {
    let all = Vec::from_iter(on_tape.iter().flat_map(|bytes| words::from_bytes(bytes)));
    let is_four = layout == ClLayout::AptFour;
    let all = if is_four { without_control_words(&all)? } else { all };
    let (mut rest, mut records) = (&all[..], Vec::new());
    while let [first, ..] = rest {
        let (heading, length) = if is_four {
            (2, (*first as usize).saturating_add(1))
        } else {
            (1, field(*first, 0, 13))
        };
        let record = rest.split_off(..length).filter(|_| length > heading);
        let record = record.with_context(|| {
            format!("record {} says that it has {length} words, which cannot be", records.len() + 1)
        })?;
        records.push(record[heading..].iter().copied().map(Raw::Cdc).collect());
    }
    Ok(records)
}

fn without_control_words(all: &[u64]) -> Result<Vec<u64>> {
    let unblocked = Vec::from_iter(all.chunks(BLOCK_WORDS).flat_map(|block| &block[1..]).copied());
    let (mut rest, mut kept) = (&unblocked[..], Vec::new());
    while let Some(control) = rest.split_off_first() {
        let place = unblocked.len() - rest.len();
        let place = place + place.div_ceil(BLOCK_WORDS - 1);
        ensure!(
            control.count_ones() % 2 == 1,
            "the control word at word {place} has the wrong parity"
        );
        kept.extend(
            rest.split_off(..field(*control, 0, 24))
                .with_context(|| format!("the record at word {place} is cut short"))?,
        );
    }
    Ok(kept)
}
