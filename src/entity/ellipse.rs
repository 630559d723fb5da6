//! The ellipse, which is one kind of type 4, the conic.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2, Vector2};
use crate::text::{number, numbers};

/// The manual's type of conic.
const ELLIPSE: u8 = 2;

/// An ellipse or an arc of one, counter-clockwise in its plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    pub plane: Plane,
    pub centre: Point2,
    /// The direction of the first semi-axis, of unit length.
    pub axis: Vector2,
    /// Along `axis`, and square to it. Either may be the longer.
    pub radii: [f64; 2],
    /// The parameter `t` of `(a cos t, b sin t)`, which is not the angle at the centre.
    pub start: f64,
    pub sweep: f64,
}

impl Ellipse {
    /// The same curve as an arc with any two conjugate semi-diameters, in the plane of `frame`.
    pub fn of_arc(frame: Frame, arc: &EllipticArc) -> Self {
        let [u, v] = [arc.u, arc.v].map(|axis| frame.vector_to_local(axis).xy());
        let is_square = u.dot(&v).abs() <= 1e-14 * u.norm() * v.norm();
        let shift = if is_square {
            0.0
        } else {
            (2.0 * u.dot(&v)).atan2(u.norm_squared() - v.norm_squared()) / 2.0
        };
        let first = u * shift.cos() + v * shift.sin();
        let second = v * shift.cos() - u * shift.sin();
        let turning = first.perp(&second).signum();
        let (start, sweep) = (turning * (arc.start - shift), turning * arc.sweep);
        let plane = Plane::through(frame, arc.centre);
        Self {
            plane,
            centre: plane.to_local(arc.centre),
            axis: first.try_normalize(0.0).unwrap_or(Vector2::x()),
            radii: [first.norm(), second.norm()],
            start: start.min(start + sweep).rem_euclid(TAU),
            sweep: sweep.abs().min(TAU),
        }
    }

    pub fn arc(&self) -> EllipticArc {
        let in_space = |axis: Vector2| self.plane.frame.vector_to_model(axis.push(0.0));
        EllipticArc {
            centre: self.plane.to_model(self.centre),
            u: in_space(self.axis) * self.radii[0],
            v: in_space(Vector2::new(-self.axis.y, self.axis.x)) * self.radii[1],
            start: self.start,
            sweep: self.sweep,
        }
    }

    /// The manual's parameter, which is the angle at the centre.
    fn polar_angle(&self, parameter: f64) -> f64 {
        (self.radii[1] * parameter.sin()).atan2(self.radii[0] * parameter.cos()).rem_euclid(TAU)
    }
}

impl Figure for Ellipse {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        ensure!(words.integer::<u8>("type of conic")? == ELLIPSE, "it is not an ellipse");
        words.integer::<u64>("points to draw it with (not used)")?;
        words.point2(["initial angle", "final angle"])?;
        let depth = words.real("ZT")?;
        words.point2(["XT1", "YT1"])?;
        words.point2(["XT2", "YT2"])?;
        let centre = words.point2(["origin XT", "origin YT"])?;
        let radii = words.point2(["k1", "k2"])?.into();
        let axis = words.point2(["sine of rotation", "cosine of rotation"])?.coords.yx();
        let (start, sweep) = (words.real("start parameter")?, words.real("sweep")?);
        ensure!((0.0..=TAU).contains(&sweep), "its sweep is more than a turn");
        Ok(Self { plane: Plane { frame: heading.frame, depth }, centre, axis, radii, start, sweep })
    }

    fn write(&self, words: &mut Writer) {
        words.integer(ELLIPSE);
        words.count(0);
        words.reals(&[
            self.polar_angle(self.start),
            self.polar_angle(self.start + self.sweep),
            self.plane.depth,
        ]);
        for share in [0.0, 1.0] {
            words.reals(self.plane.to_local(self.arc().along(share)).iter());
        }
        words.reals(self.centre.iter());
        words.reals(&self.radii);
        words.reals(&[self.axis.y, self.axis.x, self.start, self.sweep]);
    }

    fn type_name(&self) -> &'static str {
        "ellipse"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("center", numbers(self.arc().centre.iter())),
            ("semi-axes", numbers(&self.radii)),
            ("rotation", number(self.axis.y.atan2(self.axis.x).to_degrees())),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Arc(self.arc()));
    }

    fn path(&self) -> Option<Path> {
        (self.radii[0] * self.radii[1] * self.sweep > 0.0).then(|| Span::Arc(self.arc()).into())
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        self.centre = within.point(self.centre);
        self.axis = within.vector(self.axis) / by.scale();
        self.radii = self.radii.map(|radius| radius * by.scale());
        if within.mirrors() {
            self.start = (-self.start - self.sweep).rem_euclid(TAU);
        }
    }

    fn location(&self) -> Option<Point> {
        Some(self.arc().centre)
    }

    fn length(&self) -> Option<f64> {
        Some(self.arc().to_nurbs().integrate(|_, derivative| derivative.norm()))
    }

    fn area(&self) -> Option<f64> {
        self.arc().is_closed().then(|| PI * self.radii[0] * self.radii[1])
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        let points = self.arc().flattened(super::CHORD_SHARE * self.radii[0].max(self.radii[1]));
        Ok(vec![Shape::polyline_through(points, Some(self.plane))])
    }
}
