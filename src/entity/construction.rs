//! How a point, a line or a circle was made: its form in chapter 3 of the manual, and the entities
//! that it was made from. This is for the reader; it is the entity's step that regenerates it.

use anyhow::Result;

use super::words::{Reader, Writer};
use crate::common::Pointer;

/// The types that have a construction.
const TYPES: std::ops::RangeInclusive<u8> = 1..=3;

/// The rows of the manual's tables 3-4 to 3-6 that ddn constructs, by type and form.
const FORMS: [(u8, u8, &str); 36] = [
    (1, 2, "polar coordinates"),
    (1, 3, "delta coordinates"),
    (1, 4, "vectored distance"),
    (1, 5, "center of a circle"),
    (1, 6, "on a circle at an angle"),
    (1, 7, "end of a curve"),
    (1, 8, "intersection of two curves"),
    (1, 9, "point of a spline"),
    (1, 10, "on a line at a coordinate"),
    (1, 11, "normal to a curve"),
    (1, 12, "bearing and distance"),
    (1, 13, "on a curve at a parameter"),
    (1, 14, "on a surface"),
    (1, 15, "spherical coordinates"),
    (2, 2, "join of two points"),
    (2, 3, "tangent to two curves"),
    (2, 4, "horizontal or vertical"),
    (2, 5, "from a point, tangent to a curve"),
    (2, 6, "from a point, at an angle"),
    (2, 7, "from a point, parallel to a line"),
    (2, 8, "from a point, perpendicular"),
    (2, 9, "parallel at a distance"),
    (2, 10, "parallel and tangent"),
    (2, 11, "perpendicular and tangent"),
    (2, 12, "division of a line"),
    (2, 13, "join of two curves"),
    (2, 16, "chamfer"),
    (3, 2, "center point and radius"),
    (3, 3, "center and tangent line"),
    (3, 4, "center and tangent curve"),
    (3, 5, "center and point on the edge"),
    (3, 6, "through three points"),
    (3, 7, "arc of a circle"),
    (3, 8, "fillet between two curves"),
    (3, 9, "inscribed in three lines"),
    (3, 10, "normal to the view"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    pub form: u8,
    pub parents: Vec<Pointer>,
}

impl Default for Construction {
    fn default() -> Self {
        Self { form: Self::KEYED_IN, parents: Vec::new() }
    }
}

impl Construction {
    /// The form of an entity that is given by numbers alone.
    pub const KEYED_IN: u8 = 1;

    /// Keyed in, unless the manual has this form for the type.
    pub fn of(kind: u8, form: u8, parents: &[Pointer]) -> Self {
        let construction = Self { form, parents: parents.to_vec() };
        if construction.name(kind).is_some() { construction } else { Self::default() }
    }

    pub fn name(&self, kind: u8) -> Option<&'static str> {
        FORMS.iter().find(|row| (row.0, row.1) == (kind, self.form)).map(|row| row.2)
    }

    /// Takes all the integers that are left.
    pub(super) fn read(words: &mut Reader<'_>, kind: u8, form: u8) -> Result<Self> {
        if !TYPES.contains(&kind) {
            return Ok(Self::default());
        }
        let parents =
            (0..words.integers.len()).map(|_| words.pointer("pointer to defining entity"));
        Ok(Self { form, parents: parents.collect::<Result<_>>()? })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        self.parents.iter().for_each(|parent| words.pointer(*parent));
    }
}
