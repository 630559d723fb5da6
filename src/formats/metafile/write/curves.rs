//! Points and curves.

use std::f64::consts::TAU;

use crate::entity::Ellipse;
use crate::formats::metafile::object::{Field, Object};
use crate::formats::metafile::vocabulary::Kind;
use crate::geometry::nurbs::{Nurbs, weighted};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{EllipticArc, Frame, Point};

pub fn point(point: Point) -> Object {
    Object::new(Kind::Point, vec![Field::points([&point])])
}

pub fn line(ends: [Point; 2]) -> Object {
    Object::new(Kind::Line, vec![Field::points(&ends)])
}

pub fn vertices(points: &[Point]) -> Vec<Field> {
    vec![Field::counts(&[points.len()]), Field::points(points)]
}

pub fn polyline(points: &[Point]) -> Object {
    Object::new(Kind::Polyline, vertices(points))
}

/// Each times its weight, and then the weight. Those of a trim curve have no Z.
pub fn controls(points: &[Point], weights: &[f64], has_z: bool) -> Field {
    let rows = points.iter().enumerate().flat_map(|(index, point)| {
        let control = weighted(*point, weights.get(index).copied().unwrap_or(1.0));
        [Some(control.x), Some(control.y), has_z.then_some(control.z), Some(control.w)]
    });
    Field::reals(rows.flatten(), 3 + usize::from(has_z))
}

pub fn knots(knots: &[f64]) -> Field {
    Field::reals(knots.iter().copied(), knots.len())
}

fn nurbs(kind: Kind, curve: &Nurbs) -> Object {
    let counts = Field::counts(&[curve.degree + 1, curve.controls.len()]);
    let points = controls(&curve.controls, &curve.weights, kind == Kind::Curve);
    Object::new(kind, vec![counts, points, knots(&curve.knots)])
}

pub fn spline(curve: &Nurbs) -> Object {
    nurbs(Kind::Curve, curve)
}

pub fn trim_curve(curve: &Nurbs) -> Object {
    nurbs(Kind::TrimCurve, curve)
}

/// The limits of a turn, as shares. They fall if it passes the seam.
pub fn limits(start: f64, sweep: f64) -> [f64; 2] {
    let tidy = |share: f64| (share * 1e12).round() / 1e12;
    let (first, share) = (tidy(start / TAU).rem_euclid(1.0), tidy(sweep / TAU));
    match tidy(first + share) {
        _ if share >= 1.0 => [0.0, 1.0],
        last if last > 1.0 => [first, last - 1.0],
        last => [first, last],
    }
}

/// Its radii, which are square to each other, its center and its limits. `None` if it is flat.
pub fn ellipse_data(arc: &EllipticArc) -> Option<Vec<f64>> {
    let frame = Frame::about_normal(arc.u.cross(&arc.v) * arc.sweep.signum())?;
    let square = match arc.is_circular() {
        true => {
            let u = arc.along(0.0) - arc.centre;
            EllipticArc { u, v: frame.z.cross(&u), start: 0.0, sweep: arc.sweep.abs(), ..*arc }
        }
        false => Ellipse::of_arc(frame, arc).arc(),
    };
    let vectors = [square.u, square.v, square.centre.coords];
    Some(vectors.iter().flatten().copied().chain(limits(square.start, square.sweep)).collect())
}

/// One object for each stretch that has no gap.
pub fn of_path(path: &Path) -> Vec<Object> {
    let slack = 1e-7 * path.bounds().diagonal();
    let stretches = path.spans.chunk_by(|span, next| (span.at(1.0) - next.at(0.0)).norm() <= slack);
    stretches.map(of_spans).collect()
}

fn of_spans(spans: &[Span]) -> Object {
    match spans {
        [Span::Line(ends)] => line(*ends),
        [Span::Arc(arc)] if let Some(data) = ellipse_data(arc) => {
            Object::new(Kind::Ellipse, vec![Field::reals(data, 3)])
        }
        [first, ..] if spans.iter().all(|span| matches!(span, Span::Line(_))) => {
            let ends = spans.iter().map(|span| span.at(1.0));
            polyline(&[first.at(0.0)].into_iter().chain(ends).collect::<Vec<_>>())
        }
        _ => spline(&Path::of(spans.to_vec()).to_nurbs()),
    }
}
