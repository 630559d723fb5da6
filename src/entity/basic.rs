//! Types 1 to 3: point, line and circle.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::geometry::planar::CircularArc;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2, Vector, Vector2, is_full_turn};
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

    fn translate(&mut self, offset: Vector) {
        *self += offset;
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

    fn translate(&mut self, offset: Vector) {
        self.start += offset;
        self.end += offset;
    }

    fn length(&self) -> Option<f64> {
        Some((self.end - self.start).norm())
    }
}

/// The plane in which a flat entity lies: a view of definition, and a depth in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub frame: Frame,
    pub depth: f64,
}

impl Plane {
    pub fn through(frame: Frame, point: Point) -> Self {
        Self { frame, depth: frame.to_local(point).z }
    }

    pub fn to_model(self, local: Point2) -> Point {
        self.frame.to_model(local, self.depth)
    }

    pub fn to_local(self, model: Point) -> Point2 {
        self.frame.to_local(model).xy()
    }

    /// The place in the plane that lies behind `point` in a view. If the view is edge-on, the nearest.
    pub fn seen_from(&self, view: &Frame, point: Point) -> Point2 {
        let (local, sight) = (self.frame.to_local(point), self.frame.vector_to_local(view.z));
        let reach = if sight.z.abs() > 1e-6 { (self.depth - local.z) / sight.z } else { 0.0 };
        (local + sight * reach).xy()
    }

    /// From XT and YT to model space.
    pub fn placement(&self) -> Affine {
        Affine::placing(&self.frame, self.to_model(Point2::origin()), 0.0, Vector::repeat(1.0))
    }

    pub fn arc_in_space(&self, arc: &CircularArc) -> EllipticArc {
        EllipticArc {
            centre: self.to_model(arc.centre),
            u: self.frame.x * arc.radius,
            v: self.frame.y * arc.radius,
            start: arc.start,
            sweep: arc.sweep,
        }
    }

    /// Moves the plane by the part of `offset` that leaves it, and returns the part within it.
    pub fn translate(&mut self, offset: Vector) -> Vector2 {
        let local = self.frame.vector_to_local(offset);
        self.depth += local.z;
        local.xy()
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

    fn translate(&mut self, offset: Vector) {
        self.arc.centre += self.plane.translate(offset);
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
