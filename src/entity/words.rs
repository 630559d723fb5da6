//! Reading and writing an entity's words in order, integers from TAB2 and reals from TAB3.
//!
//! Every read names what the word means. That name is the error when the word is missing, and the
//! annotation in a dump.

use anyhow::{Context, Result, anyhow, ensure};

use crate::common::{Pointer, pack_text, unpack_text};
use crate::geometry::{Point, Point2, Vector};

#[derive(Debug, Default)]
pub struct Writer {
    pub integers: Vec<u64>,
    pub reals: Vec<u64>,
}

impl Writer {
    pub fn integer(&mut self, value: impl Into<i64>) {
        self.integers.push(value.into() as u64);
    }

    pub fn count(&mut self, count: usize) {
        self.integers.push(count as u64);
    }

    pub fn pointer(&mut self, pointer: Pointer) {
        self.integer(pointer.0);
    }

    pub fn pointers(&mut self, pointers: &[Pointer]) {
        self.count(pointers.len());
        pointers.iter().for_each(|pointer| self.pointer(*pointer));
    }

    pub fn text(&mut self, text: &str) {
        self.count(text.len());
        self.integers.extend(pack_text(text));
    }

    pub fn real(&mut self, value: f64) {
        self.reals.push(value.to_bits());
    }

    pub fn reals<'a>(&mut self, values: impl IntoIterator<Item = &'a f64>) {
        self.reals.extend(values.into_iter().map(|value| value.to_bits()));
    }

    pub fn counted_reals(&mut self, values: &[f64]) {
        self.count(values.len());
        self.reals(values);
    }

    pub fn points(&mut self, points: &[Point]) {
        self.count(points.len());
        points.iter().for_each(|point| self.reals(point.iter()));
    }
}

/// What each word that was read meant.
#[derive(Debug, Default)]
pub struct Meanings {
    pub integers: Vec<&'static str>,
    pub reals: Vec<&'static str>,
}

pub struct Reader<'a> {
    pub integers: &'a [u64],
    pub reals: &'a [u64],
    pub meanings: Option<&'a mut Meanings>,
}

impl<'a> Reader<'a> {
    fn take_integers(&mut self, count: usize, meaning: &'static str) -> Result<&'a [u64]> {
        let words = self.integers.split_off(..count);
        let words = words.with_context(|| format!("its TAB2 words end before the {meaning}"))?;
        if let Some(meanings) = &mut self.meanings {
            meanings.integers.extend(std::iter::repeat_n(meaning, count));
        }
        Ok(words)
    }

    pub fn integer<T: TryFrom<i64>>(&mut self, meaning: &'static str) -> Result<T> {
        let word = self.take_integers(1, meaning)?[0] as i64;
        T::try_from(word).ok().with_context(|| format!("{word} is not a possible {meaning}"))
    }

    pub fn flag(&mut self, meaning: &'static str) -> Result<bool> {
        Ok(self.integer::<u8>(meaning)? != 0)
    }

    /// An integer that is a place in `choices`.
    pub fn choice<T: Copy>(&mut self, choices: &[T], meaning: &'static str) -> Result<T> {
        let index: usize = self.integer(meaning)?;
        let choice = choices.get(index).copied();
        choice.with_context(|| format!("{index} is not a possible {meaning}"))
    }

    pub fn pointer(&mut self, meaning: &'static str) -> Result<Pointer> {
        self.integer(meaning).map(Pointer)
    }

    /// A count, then that many items. Each item must take at least one word.
    pub fn list<T>(
        &mut self,
        count_meaning: &'static str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let count: usize = self.integer(count_meaning)?;
        let possible = count <= self.integers.len() + self.reals.len();
        ensure!(possible, "{count} is not a possible {count_meaning}");
        (0..count).map(|_| item(self)).collect()
    }

    pub fn text(&mut self, meaning: &'static str) -> Result<String> {
        let length: usize = self.integer("length of text in bytes")?;
        let words = self.take_integers(length.div_ceil(8), meaning)?;
        unpack_text(words, length).with_context(|| format!("its {meaning} is not UTF-8"))
    }

    #[inline(always)]
    fn take_reals<const N: usize>(&mut self, names: [&'static str; N]) -> Result<[f64; N]> {
        let Some((words, rest)) = self.reals.split_first_chunk::<N>() else {
            return Err(missing_real(names[self.reals.len()]));
        };
        self.reals = rest;
        if let Some(meanings) = &mut self.meanings {
            meanings.reals.extend(names);
        }
        Ok(words.map(f64::from_bits))
    }

    #[inline]
    pub fn real(&mut self, meaning: &'static str) -> Result<f64> {
        self.take_reals([meaning]).map(|[value]| value)
    }

    #[inline]
    pub fn point2(&mut self, meanings: [&'static str; 2]) -> Result<Point2> {
        self.take_reals(meanings).map(Point2::from)
    }

    #[inline]
    pub fn point(&mut self, meanings: [&'static str; 3]) -> Result<Point> {
        self.take_reals(meanings).map(Point::from)
    }

    pub fn vector(&mut self, meaning: &'static str) -> Result<Vector> {
        Ok(self.point([meaning; 3])?.coords)
    }

    pub fn points(&mut self, count_meaning: &'static str) -> Result<Vec<Point>> {
        self.list(count_meaning, |words| words.point(["X", "Y", "Z"]))
    }
}

#[cold]
fn missing_real(meaning: &str) -> anyhow::Error {
    anyhow!("its TAB3 words end before the {meaning}")
}
