//! Type 10, the machining curve: a polyline in space.
//!
//! The manual keeps the points in copious data entities, because one page could not hold them.
//! Here that list is empty and the points follow.

use anyhow::{Result, ensure};

use super::Smoothing;
use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point};
use crate::text::numbers;

/// Has at least one point.
#[derive(Clone, Debug, PartialEq)]
pub struct SpacePolyline {
    pub points: Vec<Point>,
    pub closed: bool,
    pub smoothing: Smoothing,
}

impl SpacePolyline {
    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        let ends = self.points.iter().skip(1).chain(self.points.first().filter(|_| self.closed));
        self.points.iter().zip(ends).map(|(from, to)| [*from, *to])
    }
}

impl Figure for SpacePolyline {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        words.choice(&[()], "number of copious data pointers")?;
        words.point2(["start parameter", "end parameter"])?;
        let points = words.points("number of points")?;
        ensure!(!points.is_empty(), "it has no points");
        Ok(Self { points, closed: words.flag("closed flag")?, smoothing: Smoothing::read(words)? })
    }

    fn write(&self, words: &mut Writer) {
        words.count(0);
        words.reals(&[1.0, self.points.len() as f64]);
        words.points(&self.points);
        words.integer(self.closed);
        self.smoothing.write(words);
    }

    fn type_name(&self) -> &'static str {
        "polyline_3d"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![("start", numbers(self.points[0].iter())), ("vertices", self.points.len().to_string())]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        match self.points[..] {
            [only] => draw(Stroke::Dot(only)),
            _ => self.segments().for_each(|ends| draw(Stroke::Segment(ends))),
        }
    }

    fn length(&self) -> Option<f64> {
        Some(self.segments().map(|[from, to]| (to - from).norm()).sum())
    }

    fn path(&self) -> Option<Path> {
        Path::collected(self.segments().filter(|[from, to]| from != to).map(Span::Line))
    }

    fn transform(&mut self, by: &Affine) {
        by.place_all(&mut self.points);
        self.smoothing.transform(by);
    }
}
