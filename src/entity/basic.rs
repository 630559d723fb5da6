//! Types 1 to 3: point, line and circle.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Stroke};
use crate::geometry::path::Path;
use crate::geometry::planar::CircularArc;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Vector, is_full_turn};
use crate::text::{number, numbers};

impl Figure for Point {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        words.point(["X", "Y", "Z"])
    }

    fn write(&self, words: &mut Writer) {
        words.reals(self.iter());
    }

    fn type_name(&self) -> &'static str {
        "point"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![("position", numbers(self.iter()))]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Dot(*self));
    }

    fn transform(&mut self, by: &Affine) {
        *self = by.point(*self);
    }

    fn location(&self) -> Option<Point> {
        Some(*self)
    }
}

/// In model space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub start: Point,
    pub end: Point,
}

impl Line {
    pub const TYPE_NAME: &str = "line";
    pub(super) const TYPE_NUMBER: u8 = 2;

    /// Of unit length, if the line has any.
    pub fn direction(&self) -> Vector {
        (self.end - self.start).normalize()
    }

    /// Its words in TAB3: the parameters of its ends, and then the ends.
    pub(super) fn reals(&self) -> [f64; 8] {
        let (start, end) = (self.start, self.end);
        [0.0, 1.0, start.x, start.y, start.z, end.x, end.y, end.z]
    }
}

impl Figure for Line {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        words.real("start parameter")?;
        words.real("end parameter")?;
        Ok(Self { start: words.point(["X1", "Y1", "Z1"])?, end: words.point(["X2", "Y2", "Z2"])? })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(&self.reals());
    }

    fn type_name(&self) -> &'static str {
        Self::TYPE_NAME
    }

    fn facts(&self) -> Vec<Fact> {
        let span = self.end - self.start;
        vec![
            ("start", numbers(self.start.iter())),
            ("end", numbers(self.end.iter())),
            ("angle in XY", number(span.y.atan2(span.x).to_degrees().rem_euclid(360.0))),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Segment([self.start, self.end]));
    }

    fn path(&self) -> Option<Path> {
        (self.start != self.end).then(|| Span::Line([self.start, self.end]).into())
    }

    fn transform(&mut self, by: &Affine) {
        (self.start, self.end) = (by.point(self.start), by.point(self.end));
    }

    fn length(&self) -> Option<f64> {
        Some((self.end - self.start).norm())
    }
}

/// A circle or a circular arc. The sweep is always counter-clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub plane: Plane,
    pub arc: CircularArc,
}

impl Circle {
    fn type_name_for(sweep: f64) -> &'static str {
        if is_full_turn(sweep) { "circle" } else { "arc" }
    }

    /// From its words in TAB3, of which the first two are its angles.
    pub(super) fn type_name_of(reals: &[u64]) -> &'static str {
        let [start, end] =
            reals.first_chunk().map_or([0.0; 2], |angles| angles.map(f64::from_bits));
        Self::type_name_for(end - start)
    }

    pub fn whole(frame: Frame, centre: Point, radius: f64) -> Self {
        let plane = Plane::through(frame, centre);
        let arc = CircularArc { centre: plane.to_local(centre), radius, start: 0.0, sweep: TAU };
        Self { plane, arc }
    }

    pub fn centre(&self) -> Point {
        self.plane.to_model(self.arc.centre)
    }
}

impl Figure for Circle {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let start = words.real("start angle in radians")?;
        let sweep = words.real("end angle in radians")? - start;
        let centre = words.point(["centre XT", "centre YT", "centre ZT"])?;
        let radius = words.real("radius")?;
        ensure!((0.0..TAU + 1e-9).contains(&sweep), "its angles are out of order");
        Ok(Self {
            plane: Plane { frame: heading.frame, depth: centre.z },
            arc: CircularArc { centre: centre.xy(), radius, start, sweep },
        })
    }

    fn write(&self, words: &mut Writer) {
        let CircularArc { centre, radius, start, sweep } = self.arc;
        words.reals(&[start, start + sweep, centre.x, centre.y, self.plane.depth, radius]);
    }

    fn type_name(&self) -> &'static str {
        Self::type_name_for(self.arc.sweep)
    }

    fn facts(&self) -> Vec<Fact> {
        let CircularArc { radius, start, sweep, .. } = self.arc;
        let mut facts = vec![
            ("center", numbers(self.centre().iter())),
            ("radius", number(radius)),
            ("diameter", number(2.0 * radius)),
        ];
        if !self.arc.is_closed() {
            let degrees = [start, start + sweep].map(|angle| angle.to_degrees().rem_euclid(360.0));
            facts.push(("start and end angle", numbers(&degrees)));
        }
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Arc(self.plane.arc_in_space(&self.arc)));
    }

    fn path(&self) -> Option<Path> {
        (self.arc.radius * self.arc.sweep > 0.0)
            .then(|| Span::Arc(self.plane.arc_in_space(&self.arc)).into())
    }

    fn transform(&mut self, by: &Affine) {
        let (within, arc) = (self.plane.transform(by), &mut self.arc);
        arc.start = within.angle(if within.mirrors() { arc.start + arc.sweep } else { arc.start });
        arc.centre = within.point(arc.centre);
        arc.radius *= by.scale();
    }

    fn location(&self) -> Option<Point> {
        Some(self.centre())
    }

    fn radius(&self) -> Option<f64> {
        Some(self.arc.radius)
    }

    fn length(&self) -> Option<f64> {
        Some(self.arc.radius * self.arc.sweep)
    }

    fn area(&self) -> Option<f64> {
        self.arc.is_closed().then(|| TAU / 2.0 * self.arc.radius.powi(2))
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }
}
