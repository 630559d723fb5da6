//! Types 12 and 13, the rectangular and the circular array.
//!
//! The manual's arrays are drawn from their base entity. Ours own real copies of it, so that any
//! number of entities can be the base. Their do or don't list is in their step.

use anyhow::Result;

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::Pointer;
use crate::geometry::{Affine, Point, Vector};
use crate::text::{number, numbers};

pub type RectangularArray = Array<Lattice>;
pub type CircularArray = Array<Ring>;

#[derive(Clone, Debug, PartialEq)]
pub struct Array<P> {
    pub pattern: P,
    /// Dormant entities.
    pub copies: Vec<Pointer>,
}

pub trait Pattern: Sized {
    const TYPE_NAME: &'static str;

    fn read(words: &mut Reader<'_>) -> Result<Self>;
    fn write(&self, words: &mut Writer);
    fn facts(&self) -> Vec<Fact>;
    fn transform(&mut self, by: &Affine);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// Of columns, and of rows.
    pub counts: [u32; 2],
    pub steps: [Vector; 2],
}

impl Pattern for Lattice {
    const TYPE_NAME: &str = "rectangular_array";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            counts: [
                words.integer("number of X positions")?,
                words.integer("number of Y positions")?,
            ],
            steps: [words.vector("step between columns")?, words.vector("step between rows")?],
        })
    }

    fn write(&self, words: &mut Writer) {
        self.counts.iter().for_each(|count| words.integer(*count));
        words.reals(self.steps.iter().flatten());
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("columns and rows", numbers(&self.counts.map(f64::from))),
            ("spacing", numbers(&self.steps.map(|step| step.norm()))),
        ]
    }

    fn transform(&mut self, by: &Affine) {
        self.steps = self.steps.map(|step| by.vector(step));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ring {
    pub count: u32,
    pub centre: Point,
    /// The angle from each position to the next.
    pub step: f64,
}

impl Pattern for Ring {
    const TYPE_NAME: &str = "circular_array";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            count: words.integer("number of positions")?,
            centre: words.point(["center X", "center Y", "center Z"])?,
            step: words.real("delta angle in radians")?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.count);
        words.reals(self.centre.iter().chain(&[self.step]));
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("center", numbers(self.centre.iter())),
            ("positions", self.count.to_string()),
            ("angle between", number(self.step.abs().to_degrees())),
        ]
    }

    fn transform(&mut self, by: &Affine) {
        self.centre = by.point(self.centre);
    }
}

impl<P: Pattern> Figure for Array<P> {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        let pattern = P::read(words)?;
        Ok(Self {
            pattern,
            copies: words.list("number of copies", |words| words.pointer("pointer to copy"))?,
        })
    }

    fn write(&self, words: &mut Writer) {
        self.pattern.write(words);
        words.pointers(&self.copies);
    }

    fn type_name(&self) -> &'static str {
        P::TYPE_NAME
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = self.pattern.facts();
        facts.push(("copies", self.copies.len().to_string()));
        facts
    }

    fn strokes(&self, _: &mut dyn FnMut(Stroke)) {}

    fn transform(&mut self, by: &Affine) {
        self.pattern.transform(by);
    }

    fn form(&self) -> Option<u8> {
        Some(80)
    }

    fn owned(&self) -> &[Pointer] {
        &self.copies
    }

    fn owned_mut(&mut self) -> Option<&mut Vec<Pointer>> {
        Some(&mut self.copies)
    }

    fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        self.copies.iter_mut().for_each(visit);
    }
}
