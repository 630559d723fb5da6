//! Type 90 (ours): points in order, each with an orientation.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Shape, Stroke};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point, Vector};
use crate::text::numbers;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    pub at: Point,
    /// Its own X and Y directions.
    pub axes: [Vector; 2],
}

/// Has at least one station.
#[derive(Clone, Debug, PartialEq)]
pub struct PointString {
    pub stations: Vec<Station>,
    /// Form 2, drawn as lines, and not form 1, drawn as dots.
    pub joined: bool,
}

impl PointString {
    fn points(&self) -> impl Iterator<Item = Point> {
        self.stations.iter().map(|station| station.at)
    }

    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.stations.array_windows().map(|[from, to]| [from.at, to.at])
    }
}

impl Figure for PointString {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let stations = words.list("number of points", |words| {
            let at = words.point(["X", "Y", "Z"])?;
            Ok(Station { at, axes: [words.vector("X direction")?, words.vector("Y direction")?] })
        })?;
        ensure!(!stations.is_empty(), "it has no points");
        Ok(Self { stations, joined: heading.form == 2 })
    }

    fn write(&self, words: &mut Writer) {
        words.count(self.stations.len());
        for Station { at, axes } in &self.stations {
            words.reals(at.iter().chain(axes.iter().flatten()));
        }
    }

    fn type_name(&self) -> &'static str {
        "point_string"
    }

    fn facts(&self) -> Vec<Fact> {
        let start = numbers(self.stations[0].at.iter());
        vec![("start", start), ("points", self.stations.len().to_string())]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        if self.joined && self.stations.len() > 1 {
            self.segments().for_each(|ends| draw(Stroke::Segment(ends)));
        } else {
            self.points().for_each(|point| draw(Stroke::Dot(point)));
        }
    }

    fn path(&self) -> Option<Path> {
        Path::collected(
            self.segments().filter(|[from, to]| self.joined && from != to).map(Span::Line),
        )
    }

    fn transform(&mut self, by: &Affine) {
        for station in &mut self.stations {
            station.at = by.point(station.at);
            station.axes = station.axes.map(|axis| by.vector(axis) / by.scale());
        }
    }

    fn length(&self) -> Option<f64> {
        self.joined.then(|| self.segments().map(|[from, to]| (to - from).norm()).sum())
    }

    fn form(&self) -> Option<u8> {
        Some(1 + u8::from(self.joined))
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(match self.joined {
            true => vec![Shape::polyline_through(self.points().collect(), None)],
            false => self.points().map(Shape::from).collect(),
        })
    }
}
