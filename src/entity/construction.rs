//! How an entity was made: its form in chapter 3 of the manual, and what it was made from.

use anyhow::Result;

use super::words::{Reader, Writer};
use crate::common::Pointer;

/// The manual's forms that ddn constructs. Each is a row of its tables 3-4 to 3-6.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    kind: u8,
    pub number: u8,
    pub name: &'static str,
    /// The pointers that start its TAB2 words.
    parents: usize,
}

impl Form {
    /// Form 1 of a point, line or circle, and how every other type is made: from numbers alone.
    pub const KEYED_IN: Self = Self::new(0, 1, "given by coordinates", 0);
    pub const POINT_AT_CENTRE: Self = Self::new(1, 5, "centre of a circle", 1);
    pub const POINT_AT_INTERSECTION: Self = Self::new(1, 8, "intersection of two curves", 2);
    pub const LINE_JOINING_POINTS: Self = Self::new(2, 2, "join of two points", 2);
    pub const CIRCLE_ABOUT_POINT: Self = Self::new(3, 2, "centre point and radius", 1);
    pub const CIRCLE_THROUGH_POINTS: Self = Self::new(3, 6, "through three points", 3);
    pub const FILLET: Self = Self::new(3, 8, "fillet between two curves", 2);

    const CONSTRUCTED: [Self; 6] = [
        Self::POINT_AT_CENTRE,
        Self::POINT_AT_INTERSECTION,
        Self::LINE_JOINING_POINTS,
        Self::CIRCLE_ABOUT_POINT,
        Self::CIRCLE_THROUGH_POINTS,
        Self::FILLET,
    ];

    const fn new(kind: u8, number: u8, name: &'static str, parents: usize) -> Self {
        Self { kind, number, name, parents }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    pub form: Form,
    /// May have been deleted since.
    pub parents: Vec<Pointer>,
    /// Which of several answers was taken, and how the parents were trimmed.
    pub indicators: Vec<i64>,
}

impl Default for Construction {
    fn default() -> Self {
        Self::of(Form::KEYED_IN, &[])
    }
}

impl Construction {
    pub fn of(form: Form, parents: &[Pointer]) -> Self {
        Self { form, parents: parents.to_vec(), indicators: Vec::new() }
    }

    pub fn indicating(self, indicators: &[i64]) -> Self {
        Self { indicators: indicators.to_vec(), ..self }
    }

    /// Takes all the integers that are left.
    pub(super) fn read(words: &mut Reader<'_>, kind: u8, form: u8) -> Result<Self> {
        let is_it = |known: &Form| (known.kind, known.number) == (kind, form);
        let Some(form) = Form::CONSTRUCTED.into_iter().find(is_it) else {
            return Ok(Self::default());
        };
        let parents = (0..form.parents).map(|_| words.pointer("pointer to defining entity"));
        let parents = parents.collect::<Result<_>>()?;
        let indicators = (0..words.integers.len()).map(|_| words.integer("indicator"));
        Ok(Self { form, parents, indicators: indicators.collect::<Result<_>>()? })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        self.parents.iter().for_each(|parent| words.pointer(*parent));
        self.indicators.iter().for_each(|indicator| words.integer(*indicator));
    }
}
