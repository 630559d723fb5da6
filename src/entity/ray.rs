//! Type 88 (ours): a line with no end, one way (form 1) or both (form 2).

use anyhow::Result;

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Point, Vector};
use crate::text::numbers;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    pub origin: Point,
    pub direction: Vector,
    pub both_ways: bool,
}

impl Ray {
    /// A length along it whose ends still give its direction, however far out they are.
    fn unit(&self) -> f64 {
        self.origin.coords.amax().max(1.0)
    }

    /// As much of it as crosses a drawing, for formats in which lines must end.
    pub fn across(&self, drawing: &Bounds) -> [Point; 2] {
        let mut extents = *drawing;
        extents.include(self.origin);
        self.near(extents.centre(), (extents.size().norm() / 2.0).max(1.0))
            .unwrap_or([self.origin; 2])
    }

    /// As much of it as can be within `reach` of `place`. `None` if it has no direction.
    pub fn near(&self, place: Point, reach: f64) -> Option<[Point; 2]> {
        let along = self.direction.try_normalize(0.0)?;
        let nearest = along.dot(&(place - self.origin));
        let least = if self.both_ways { f64::NEG_INFINITY } else { 0.0 };
        Some(
            [nearest - reach, nearest + reach]
                .map(|distance| self.origin + along * distance.max(least)),
        )
    }
}

impl Figure for Ray {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        Ok(Self {
            origin: words.point(["X", "Y", "Z"])?,
            direction: words.vector("direction")?,
            both_ways: heading.form == 2,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(self.origin.iter().chain(&self.direction));
    }

    fn type_name(&self) -> &'static str {
        if self.both_ways { "infinite_line" } else { "ray" }
    }

    fn facts(&self) -> Vec<Fact> {
        vec![("origin", numbers(self.origin.iter())), ("direction", numbers(&self.direction))]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Ray(*self));
    }

    fn path(&self) -> Option<Path> {
        let span = Span::Line([
            self.origin,
            self.origin + self.direction.try_normalize(0.0)? * self.unit(),
        ]);
        Some(Path { endless: [self.both_ways, true], ..span.into() })
    }

    fn transform(&mut self, by: &Affine) {
        self.origin = by.point(self.origin);
        self.direction = by.vector(self.direction) / by.scale();
    }

    fn form(&self) -> Option<u8> {
        Some(1 + u8::from(self.both_ways))
    }
}
