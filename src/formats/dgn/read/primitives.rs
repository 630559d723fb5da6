//! The elements that are whole in themselves and are only geometry.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::source::{Space, levelled};
use crate::entity::{
    Circle, Cone, Ellipse, Line, Plane, PointString, Polyline, Ray, Shape, Smoothing,
    SpacePolyline, Spline, Station, Vertex,
};
use crate::formats::dgn::curve::{self, HIDDEN};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Element, Fields, HEADER_BYTES};
use crate::formats::dgn::numbers::{PER_DEGREE, WHOLE};
use crate::geometry::planar::CircularArc;
use crate::geometry::{EllipticArc, Frame, Point};

/// The bit of a cone's type word that makes it a surface.
const UNCAPPED_BIT: u16 = 0x8000;

/// A string if it is level, and otherwise a polyline in space. There must be a point.
pub fn polyline(mut points: Vec<Point>, closed: bool) -> Shape {
    if closed && points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let (depth, smoothing) = (points[0].z, Smoothing::default());
    if points.iter().any(|point| point.z != depth) {
        return SpacePolyline { points, closed, smoothing }.into();
    }
    let vertices =
        points.iter().map(|point| Vertex { at: point.xy(), ..Vertex::default() }).collect();
    Polyline { plane: Plane { frame: Frame::MODEL, depth }, vertices, closed, smoothing }.into()
}

impl Space {
    /// A line of no length is how IGDS draws a point.
    pub fn line(&self, mut fields: Fields<'_>, is_endless: bool) -> Result<Shape> {
        let (start, end) = (self.point(fields.point()?), self.point(fields.point()?));
        Ok(if start == end {
            start.into()
        } else if is_endless {
            Ray { origin: start, direction: end - start, both_ways: true }.into()
        } else {
            Line { start, end }.into()
        })
    }

    pub fn line_string(&self, mut fields: Fields<'_>, closed: bool) -> Result<Shape> {
        let points = self.points(fields.points()?);
        ensure!(!points.is_empty(), "it has no vertices");
        Ok(polyline(points, closed))
    }

    /// The curve is found in the file's own axes, since turning its points would change it.
    pub fn curve(&self, mut fields: Fields<'_>, details: &mut Details) -> Result<Shape> {
        let points = fields.points()?;
        let mut curve = curve::through(&points)?;
        curve.controls = self.points(curve.controls);
        let hidden = points[..HIDDEN].iter().chain(&points[points.len() - HIDDEN..]);
        let offsets = hidden.map(|point| self.vector(point - points[HIDDEN]));
        details.reals = offsets.flat_map(<[f64; 3]>::from).collect();
        Ok(Spline::from(curve).into())
    }

    pub fn ellipse(&self, fields: Fields<'_>) -> Result<Shape> {
        self.conic(fields, 0.0, TAU)
    }

    pub fn arc(&self, mut fields: Fields<'_>, details: &mut Details) -> Result<Shape> {
        let start = fields.angle()?;
        // Sign and magnitude, and zero for a full turn.
        let signed = fields.long()?;
        let sweep = match f64::from(signed & i32::MAX) / PER_DEGREE {
            0.0 | 360.0.. => TAU,
            degrees => degrees.to_radians(),
        };
        (details.reversed, details.is_arc) = (signed < 0, sweep == TAU);
        self.conic(fields, if details.reversed { start - sweep } else { start }, sweep)
    }

    fn conic(&self, mut fields: Fields<'_>, start: f64, sweep: f64) -> Result<Shape> {
        let (primary, secondary) = (fields.double()?, fields.double()?);
        let axes = self.frame(fields.orientation()?);
        let centre = self.point(fields.double_point()?);
        let (frame, turn) = levelled(axes);
        let radius = self.length(primary);
        if primary >= 0.0 && (primary - secondary).abs() <= (1e-7 * primary).min(0.01) {
            let plane = Plane::through(frame, centre);
            let (centre, start) = (plane.to_local(centre), (start + turn).rem_euclid(TAU));
            return Ok(Circle { plane, arc: CircularArc { centre, radius, start, sweep } }.into());
        }
        let (u, v) = (axes.x * radius, axes.y * self.length(secondary));
        Ok(Ellipse::of_arc(frame, &EllipticArc { centre, u, v, start, sweep }).into())
    }

    pub fn point_string(&self, mut fields: Fields<'_>, joined: bool) -> Result<Shape> {
        let points = self.points(fields.points()?);
        ensure!(!points.is_empty(), "it has no points");
        let station = |at| {
            let axes = if self.plane.is_3d {
                fields.orientation().map(|frame| [frame.x, frame.y])?
            } else {
                fields.matrix(WHOLE).map(|matrix| [0, 1].map(|axis| matrix.column(axis).into()))?
            };
            Ok(Station { at, axes: axes.map(|axis| self.direction(axis)) })
        };
        let stations = points.into_iter().map(station).collect::<Result<_>>()?;
        Ok(PointString { stations, joined }.into())
    }

    pub fn cone(&self, element: &Element<'_>, details: &mut Details) -> Result<Shape> {
        let mut fields = element.fields_at(HEADER_BYTES, true);
        let cone_type = fields.word()?;
        let frame = self.frame(fields.orientation()?);
        let (base, base_radius) = (fields.double_point()?, fields.double()?);
        let (top, top_radius) = (fields.double_point()?, fields.double()?);
        details.fields.extend(Some(cone_type as u8).filter(|number| *number != 0));
        Ok(Shape::Cone(Cone {
            frame,
            centres: [base, top].map(|centre| self.point(centre)),
            radii: [base_radius, top_radius].map(|radius| self.length(radius.abs())),
            capped: cone_type & UNCAPPED_BIT == 0,
        }))
    }
}
