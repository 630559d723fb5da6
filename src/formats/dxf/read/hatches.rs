//! HATCH. Its groups mean nothing but by their order.

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};

use super::Reader;
use super::curves::RawSpline;
use crate::entity::{Edge, Hatch, Islands, Pattern, Plane};
use crate::formats::dxf::cursor::Cursor;
use crate::formats::dxf::record::Record;
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::region::Ruling;
use crate::geometry::{EllipticArc, Frame, Point, Point2, Vector2, sin_cos, sweep_between};

const XY_PLANE: Plane = Plane { frame: Frame::MODEL, depth: 0.0 };

impl<'a> Reader<'a> {
    pub(super) fn hatch(&mut self, record: &Record<'a>, frame: Frame) -> Result<Hatch> {
        let mut cursor = record.cursor().enter("AcDbHatch");
        let mut boundaries = Vec::new();
        for _ in 0..cursor.seek(91).and_then(|count| count.integer()).unwrap_or(0) {
            let flags = cursor
                .seek(92)
                .and_then(|flags| flags.integer())
                .context("a boundary is missing")?;
            boundaries.push(if flags & 2 != 0 {
                polyline_edges(&mut cursor)
            } else {
                self.edges(record, &mut cursor)?
            });
        }
        boundaries.retain(|edges| !edges.is_empty());
        ensure!(!boundaries.is_empty(), "it has no boundary");
        if record.flags(450) == 1 {
            self.report.repaired("gradient fills, read as solid ones", record.place);
        }
        let islands = usize::try_from(record.flags(75))
            .ok()
            .and_then(|style| Islands::ALL.get(style).copied());
        Ok(Hatch {
            plane: Plane { frame, depth: record.real(30).unwrap_or(0.0) },
            boundaries,
            islands: islands.unwrap_or_default(),
            pattern: (record.flags(70) != 1).then(|| self.pattern(record, cursor)),
        })
    }

    fn edges(&mut self, record: &Record<'a>, cursor: &mut Cursor<'_, 'a>) -> Result<Vec<Edge>> {
        let mut edges = Vec::new();
        for _ in 0..cursor.integer(93).unwrap_or(0) {
            let edge = match cursor.seek(72).and_then(|kind| kind.integer()) {
                Some(1) => {
                    cursor.point2(10).zip(cursor.point2(11)).map(|ends| Edge::Line(ends.into()))
                }
                Some(2) => arc_edge(cursor, false),
                Some(3) => arc_edge(cursor, true),
                Some(4) => Some(Edge::Spline(self.spline_of(record, spline_edge(cursor))?.curve)),
                _ => None,
            };
            edges.push(edge.context("an edge of its boundary is incomplete")?);
        }
        Ok(edges)
    }

    /// The file has the lines already turned and scaled.
    fn pattern(&mut self, record: &Record<'a>, mut cursor: Cursor<'_, 'a>) -> Pattern {
        let mut rulings = Vec::new();
        while let Some(degrees) = cursor.seek(53).and_then(|angle| angle.real()) {
            let (sine, cosine) = sin_cos((degrees % 360.0).to_radians());
            let [x, y, step_x, step_y] =
                [43, 44, 45, 46].map(|code| cursor.real(code).unwrap_or(0.0));
            cursor.take(79);
            let dashes = std::iter::from_fn(|| cursor.real(49)).collect();
            let (origin, step) = (Point2::new(x, y), Vector2::new(step_x, step_y));
            rulings.push(Ruling { origin, direction: Vector2::new(cosine, sine), step, dashes });
        }
        rulings.retain(|ruling| ruling.spacing() != 0.0);
        if rulings.is_empty() {
            self.report
                .repaired("hatches whose pattern has no lines, kept but blank", record.place);
        }
        let (angle, scale) = (record.real(52).unwrap_or(0.0), record.real(41).unwrap_or(1.0));
        Pattern { name: self.name(record, 2), angle, scale, rulings }
    }
}

/// A boundary is closed whether or not it says so.
fn polyline_edges(cursor: &mut Cursor<'_, '_>) -> Vec<Edge> {
    cursor.seek(93);
    let vertex = || Some((cursor.point2(10)?, cursor.real(42).unwrap_or(0.0)));
    let vertices: Vec<(Point2, f64)> = std::iter::from_fn(vertex).collect();
    let pieces =
        vertices.iter().zip(vertices.iter().cycle().skip(1)).filter(|(from, to)| from.0 != to.0);
    let edge = |((from, bulge), (to, _)): (&(Point2, f64), &(Point2, f64))| match Curve::bulged(
        *from, *to, *bulge,
    ) {
        Curve::Segment(_) => Edge::Line([*from, *to]),
        Curve::Arc(arc) => Edge::Arc(XY_PLANE.arc_in_space(&arc)),
    };
    pieces.map(edge).collect()
}

fn arc_edge(cursor: &mut Cursor<'_, '_>, is_elliptic: bool) -> Option<Edge> {
    let centre = cursor.point2(10)?;
    let (major, ratio) = if is_elliptic {
        (cursor.point2(11)?.coords, cursor.real(40)?)
    } else {
        (Vector2::x() * cursor.real(40)?, 1.0)
    };
    let (start, end) = (cursor.real(50)?, cursor.real(51)?);
    // These are angles at the centre, and on a clockwise edge they are measured clockwise.
    let turning = if cursor.integer(73) == Some(0) { -1.0 } else { 1.0 };
    let parameter =
        |degrees: f64| (degrees.to_radians().sin() / ratio).atan2(degrees.to_radians().cos());
    let sweep = if (end - start).abs() >= 360.0 - 1e-6 {
        TAU
    } else {
        sweep_between(parameter(start), parameter(end))
    };
    Some(Edge::Arc(EllipticArc {
        centre: XY_PLANE.to_model(centre),
        u: major.push(0.0),
        v: left_of(major).push(0.0) * ratio,
        start: turning * parameter(start),
        sweep: turning * sweep,
    }))
}

fn spline_edge(cursor: &mut Cursor<'_, '_>) -> RawSpline {
    let [degree, _, periodic, _, _] =
        [94, 73, 74, 95, 96].map(|code| cursor.integer(code).unwrap_or(0));
    let knots = std::iter::from_fn(|| cursor.real(40)).collect();
    let (mut controls, mut weights) = (Vec::<Point>::new(), Vec::new());
    while let Some(point) = cursor.point2(10) {
        controls.push(XY_PLANE.to_model(point));
        weights.extend(std::iter::from_fn(|| cursor.real(42)));
    }
    cursor.take(97);
    let fit_points = std::iter::from_fn(|| cursor.point(11)).collect();
    let fit_directions = [12, 13].map(|code| cursor.point(code).map(|point| point.coords));
    RawSpline {
        degree,
        knots,
        controls,
        weights,
        closed: periodic != 0,
        fit_points,
        fit_directions,
    }
}
