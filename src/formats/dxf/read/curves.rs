//! The curves and meshes that came with Release 13 and after.

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};

use super::Reader;
use crate::common::Colour;
use crate::entity::{
    Corner, Ellipse, Face, Mesh, Plane, Polyline, Ray, Smoothing, Spline, Topology, Vertex,
};
use crate::formats::dxf::cursor::Cursor;
use crate::formats::dxf::record::Record;
use crate::geometry::nurbs::{HIGHEST_DEGREE, Nurbs, clamped_knots};
use crate::geometry::{Frame, Point, Vector, Vector2, sweep_between};

/// A spline as a file gives it, which may not add up.
pub(super) struct RawSpline {
    pub degree: i64,
    pub knots: Vec<f64>,
    pub controls: Vec<Point>,
    pub weights: Vec<f64>,
    pub closed: bool,
    pub fit_points: Vec<Point>,
    pub fit_directions: [Option<Vector>; 2],
}

impl RawSpline {
    fn fitted(&self) -> Result<Nurbs> {
        let mut points = self.fit_points.clone();
        let mut directions = self.fit_directions;
        if self.closed && points.len() > 2 {
            points.extend((points.first() != points.last()).then_some(points[0]));
            let across_join = points[1] - points[points.len() - 2];
            directions = directions.map(|direction| direction.or(Some(across_join)));
        }
        Nurbs::through(&points, directions)
    }

    /// A periodic spline may be given with one turn of its knots, and no control point repeated.
    fn unroll(&mut self, degree: usize) {
        let (count, period) =
            (self.controls.len(), self.knots[self.knots.len() - 1] - self.knots[0]);
        let knot = |index: usize| {
            self.knots[(index + count - degree) % count]
                + period * (((index + count - degree) / count) as f64 - 1.0)
        };
        self.knots = (0..=count + 2 * degree).map(knot).collect();
        self.controls.extend_from_within(..degree);
        self.weights.extend_from_within(..degree.min(self.weights.len()));
    }
}

impl<'a> Reader<'a> {
    pub(super) fn spline_of(&mut self, record: &Record<'a>, mut raw: RawSpline) -> Result<Spline> {
        let curve = if raw.controls.len() < 2 {
            raw.fitted()?
        } else {
            let degree = (raw.degree.clamp(1, HIGHEST_DEGREE as i64 + 1) as usize)
                .min(raw.controls.len() - 1);
            if raw.closed && raw.knots.len() == raw.controls.len() + 1 {
                raw.unroll(degree);
            } else if raw.knots.len() != raw.controls.len() + degree + 1 {
                self.report.repaired(
                    "splines with the wrong number of knots, given even ones",
                    record.place,
                );
                raw.knots = clamped_knots(degree, raw.controls.len());
            }
            if raw.weights.iter().all(|weight| *weight == 1.0) {
                raw.weights.clear();
            }
            Nurbs::new(degree, raw.knots, raw.controls, raw.weights)?
        };
        let fit_directions = raw.fit_directions.map(Option::unwrap_or_default);
        Ok(Spline { curve, closed: raw.closed, fit_points: raw.fit_points, fit_directions })
    }

    /// A HELIX is a spline, followed by what it was made from.
    pub(super) fn spline(&mut self, record: &Record<'a>) -> Result<Spline> {
        let own = record
            .groups
            .split(|group| group.code == 100 && group.value.is("AcDbHelix"))
            .next()
            .unwrap_or_default();
        let reals = |code| {
            own.iter()
                .filter(|group| group.code == code)
                .filter_map(|group| group.value.real())
                .collect()
        };
        let direction = |code| Cursor(own).points(code).first().map(|point| point.coords);
        let raw = RawSpline {
            degree: record.integer(71).unwrap_or(3),
            knots: reals(40),
            controls: Cursor(own).points(10),
            weights: reals(41),
            closed: record.flags(70) & 3 != 0,
            fit_points: Cursor(own).points(11),
            fit_directions: [direction(12), direction(13)],
        };
        self.spline_of(record, raw)
    }

    pub(super) fn subdivision_mesh(&mut self, record: &Record<'a>) -> Result<Mesh> {
        let mut cursor = record.cursor().enter("AcDbSubDMesh");
        if cursor.seek(91).and_then(|level| level.integer()).is_some_and(|level| level > 0) {
            self.report
                .repaired("smoothed MESH entities, read as their control mesh", record.place);
        }
        cursor.seek(92).context("it has no vertices")?;
        let vertices: Vec<Point> = std::iter::from_fn(|| cursor.point(10)).collect();
        cursor.seek(93).context("it has no faces")?;
        let mut faces = Vec::new();
        while let Some(count) = cursor.integer(90) {
            let corner = |_| {
                let vertex = cursor.integer(90).and_then(|index| u32::try_from(index).ok());
                let vertex = vertex.filter(|index| (*index as usize) < vertices.len());
                Ok(Corner {
                    vertex: vertex.context("a face names a missing vertex")?,
                    edge_hidden: false,
                })
            };
            faces.push(Face {
                corners: (0..count).map(corner).collect::<Result<_>>()?,
                colour: Colour::ByLevel,
            });
        }
        Ok(Mesh { vertices, topology: Topology::Faces(faces) })
    }
}

pub(super) fn light_polyline(record: &Record<'_>, frame: Frame) -> Result<Polyline> {
    let widths = [record.real(43).unwrap_or(0.0); 2];
    let mut vertices: Vec<Vertex> = Vec::new();
    for group in &record.groups {
        match (group.code, group.value.real(), vertices.last_mut()) {
            (10, Some(x), _) => vertices.push(Vertex { at: [x, 0.0].into(), bulge: 0.0, widths }),
            (20, Some(y), Some(vertex)) => vertex.at.y = y,
            (40, Some(width), Some(vertex)) if widths[0] == 0.0 => vertex.widths[0] = width,
            (41, Some(width), Some(vertex)) if widths[0] == 0.0 => vertex.widths[1] = width,
            (42, Some(bulge), Some(vertex)) => vertex.bulge = bulge,
            _ => {}
        }
    }
    ensure!(!vertices.is_empty(), "it has no vertices");
    let plane = Plane { frame, depth: record.real(38).unwrap_or(0.0) };
    Ok(Polyline {
        plane,
        vertices,
        closed: record.flags(70) & 1 != 0,
        smoothing: Smoothing::default(),
    })
}

/// Its centre and axis are in world coordinates, unlike a circle's.
pub(super) fn ellipse(record: &Record<'_>, frame: Frame) -> Ellipse {
    let (centre, major) = (record.point(10), frame.vector_to_local(record.point(11).coords).xy());
    let (start, end) = (record.real(41).unwrap_or(0.0), record.real(42).unwrap_or(TAU));
    let plane = Plane::through(frame, centre);
    Ellipse {
        plane,
        centre: plane.to_local(centre),
        axis: major.try_normalize(0.0).unwrap_or(Vector2::x()),
        radii: [major.norm(), major.norm() * record.real(40).unwrap_or(1.0).abs()],
        start: start % TAU,
        // A full turn is often written with too few digits, and may be a little over.
        sweep: if ((end - start).abs() - TAU).abs() < 1e-5 {
            TAU
        } else {
            sweep_between(start, end)
        },
    }
}

pub(super) fn ray(record: &Record<'_>) -> Result<Ray> {
    let direction = record.point(11).coords;
    ensure!(direction.norm() > 0.0, "it has no direction");
    Ok(Ray { origin: record.point(10), direction, both_ways: record.name == "XLINE" })
}
