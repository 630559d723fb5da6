//! What the three layouts share: names, dates, fields of bits, and reading words in order.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};

use crate::files;
use crate::formats::cyber::words;

pub const NAME_WORDS: usize = 7;
/// Version 1.60: the release is above eight bits of revision.
pub const RELEASE: u64 = 1 << 8 | 60;

/// In capitals, and filled with blanks.
pub fn name_words(name: &str) -> [u64; NAME_WORDS] {
    let characters: Vec<char> = name.to_uppercase().chars().collect();
    let mut tens = characters.chunks(10).map(String::from_iter);
    std::array::from_fn(|_| words::of_text(&tens.next().unwrap_or_default()))
}

pub fn name_in(words: &[u64]) -> String {
    let text: String = words.iter().take(NAME_WORDS).map(|it| words::to_text(*it)).collect();
    text.trim_end().to_owned()
}

/// The date has seven bits of year from 1900, four of month and five of day. The time is in seconds.
pub fn date_and_time() -> [u64; 2] {
    let moment = jiff::Timestamp::from_second(files::date()).unwrap_or_default();
    let date = moment.to_zoned_datetime(jiff::tz::TimeZone::UTC).date();
    let year = (date.year() - 1900).rem_euclid(128) as u64;
    [
        year << 9 | (date.month() as u64) << 5 | date.day() as u64,
        files::date().rem_euclid(86_400) as u64,
    ]
}

/// Bits of a word, counted from the lowest.
pub struct Bits(pub RangeInclusive<u32>);

impl Bits {
    fn mask(&self) -> u64 {
        (2 << (self.0.end() - self.0.start())) - 1
    }

    pub fn put(&self, value: impl Into<u64>) -> u64 {
        (value.into() & self.mask()) << self.0.start()
    }

    pub fn get(&self, word: u64) -> u64 {
        word >> self.0.start() & self.mask()
    }

    pub fn is_set(&self, word: u64) -> bool {
        self.get(word) != 0
    }
}

pub struct Cursor<'a> {
    pub words: &'a [u64],
    pub place: usize,
}

impl<'a> Cursor<'a> {
    pub fn at(words: &'a [u64], place: u64) -> Self {
        Self { words, place: place as usize }
    }

    pub fn is_at_end(&self) -> bool {
        self.place >= self.words.len()
    }

    pub fn take(&mut self, count: u64, what: &str) -> Result<&'a [u64]> {
        let taken = self.words.get(self.place..).and_then(|rest| rest.get(..count as usize));
        let taken = taken
            .with_context(|| format!("it ends within {what}, from word {}", self.place + 1))?;
        self.place += taken.len();
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self, what: &str) -> Result<[u64; N]> {
        Ok(self.take(N as u64, what)?.try_into()?)
    }

    /// A count, and then so many words.
    pub fn counted(&mut self, what: &str) -> Result<&'a [u64]> {
        let [count] = self.array(what)?;
        self.take(count, what)
    }
}

/// The matrix at the start of each block of `size` words.
pub fn matrices(words: &[u64], size: usize) -> Vec<[u64; 9]> {
    words.chunks_exact(size).filter_map(|block| block.first_chunk().copied()).collect()
}

/// Blocks of `size` words, with zeros after each matrix.
pub fn view_blocks(views: &[[u64; 9]], size: usize) -> Vec<u64> {
    views
        .iter()
        .flat_map(|matrix| matrix.iter().copied().chain(std::iter::repeat(0)).take(size))
        .collect()
}
