//! Type 7, the vector: an arrow from a tail to a head.

use anyhow::Result;

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Line, Shape, Stroke};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Vector};
use crate::text::numbers;

/// Of its length.
const BARB_SHARE: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    pub form: u8,
    pub tail: Point,
    pub head: Point,
}

impl Arrow {
    pub fn vector(&self) -> Vector {
        self.head - self.tail
    }

    /// The unit directions of the three barbs, from the head.
    fn barbs(&self) -> [Vector; 3] {
        let frame = Frame::about_normal(self.vector()).unwrap_or(Frame::MODEL);
        [0.0f64, 120.0, 240.0].map(|degrees| {
            let (sine, cosine) = degrees.to_radians().sin_cos();
            frame.vector_to_model(Vector::new(0.28 * cosine, 0.28 * sine, -0.96))
        })
    }

    fn lines(&self) -> impl Iterator<Item = Line> {
        let barb = |way: Vector| Line {
            start: self.head,
            end: self.head + way * BARB_SHARE * self.vector().norm(),
        };
        [Line { start: self.tail, end: self.head }].into_iter().chain(self.barbs().map(barb))
    }
}

impl Figure for Arrow {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let (tail, head) = (
            words.point(["tail X", "tail Y", "tail Z"])?,
            words.point(["head X", "head Y", "head Z"])?,
        );
        (0..3).try_for_each(|_| words.vector("unit vector of barb").map(drop))?;
        Ok(Self { form: heading.form, tail, head })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(self.tail.iter().chain(self.head.iter()).chain(self.barbs().iter().flatten()));
    }

    fn type_name(&self) -> &'static str {
        "vector"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("tail", numbers(self.tail.iter())),
            ("head", numbers(self.head.iter())),
            ("components", numbers(&self.vector())),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.lines().for_each(|line| line.strokes(draw));
    }

    fn transform(&mut self, by: &Affine) {
        (self.tail, self.head) = (by.point(self.tail), by.point(self.head));
    }

    fn path(&self) -> Option<Path> {
        (self.tail != self.head).then(|| Span::Line([self.tail, self.head]).into())
    }

    fn length(&self) -> Option<f64> {
        Some(self.vector().norm())
    }

    fn form(&self) -> Option<u8> {
        Some(self.form)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(self.lines().map(Shape::from).collect())
    }
}
