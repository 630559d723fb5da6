//! NURB curves, and NURB patches with their trim loops.

use anyhow::{Result, ensure};

use super::{ROUNDING, body, usual_paths};
use crate::entity::{Shape, Sort, Surface};
use crate::formats::Report;
use crate::formats::metafile::object::Object;
use crate::formats::metafile::vocabulary::Kind;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::surfaces::{Patch, Revolution, Sheet};
use crate::geometry::{Affine, Bounds, EllipticArc, Frame, Point, Vector, least_by};

/// The points and the weights. In the file each point has been multiplied by its weight, which ends its row.
fn controls(object: &Object, row: usize) -> Result<(Vec<Point>, Vec<f64>)> {
    let values = object.reals(1);
    let mut weights: Vec<f64> = values.chunks(row).map(|values| values[row - 1]).collect();
    ensure!(weights.iter().all(|weight| *weight > 0.0), "its weights are not all above zero");
    let point = |values: &[f64]| {
        let z = if row == 4 { values[2] } else { 0.0 };
        Point::new(values[0], values[1], z) / values[row - 1]
    };
    if weights.iter().all(|weight| *weight == 1.0) {
        weights.clear();
    }
    Ok((values.chunks(row).map(point).collect(), weights))
}

fn degree(object: &Object, direction: usize) -> usize {
    (object.wholes(0)[direction] as usize).saturating_sub(1)
}

pub fn curve(object: &Object, row: usize) -> Result<Nurbs> {
    let (points, weights) = controls(object, row)?;
    Nurbs::new(degree(object, 0), object.reals(2), points, weights)
}

pub fn patch(object: &Object, by: &Affine, report: &mut Report) -> Result<Shape> {
    let (mut points, weights) = controls(object, 4)?;
    by.place_all(&mut points);
    let bases =
        [0, 1].map(|way| Basis { degree: degree(object, way), knots: object.reals(2 + way) });
    let sheet = NurbsSurface::new(bases, points, weights)?;
    let loops = trim_loops(object, &sheet).unwrap_or_else(|why| {
        let what = "patches with unsound trim loops, drawn whole";
        report.lost(what, format_args!("{}: {why}", object.describe()));
        Vec::new()
    });
    Ok(match loops.is_empty() {
        true => Surface { sheet, paths: usual_paths() }.into(),
        false => body(Sort::TRIMMED, vec![Patch::trimmed(Sheet::Spline(sheet), &loops)]),
    })
}

/// From shares of U and V to the parameters of a surface.
pub fn to_parameters(sheet: &NurbsSurface) -> Affine {
    let [[left, right], [bottom, top]] = sheet.bases.each_ref().map(Basis::range);
    let size = Vector::new(right - left, top - bottom, 1.0);
    Affine::placing(&Frame::MODEL, Point::new(left, bottom, 0.0), 0.0, size)
}

/// The surface is on their left, so if the largest runs clockwise it is a hole in the whole patch.
fn trim_loops(object: &Object, sheet: &NurbsSurface) -> Result<Vec<Path>> {
    let Affine { linear, translation } = to_parameters(sheet);
    let linear = nalgebra::Matrix3::from_diagonal(&linear.diagonal().map(f64::recip));
    let to_shares = Affine { linear, translation: -(linear * translation) };
    let loops = object.children_of(Kind::TrimLoop).map(|curves| trim_loop(curves, &to_shares));
    let mut loops: Vec<Path> = loops.collect::<Result<_>>()?;
    let areas: Vec<f64> = loops.iter().map(twice_area).collect();
    ensure!(areas.iter().all(|area| area.abs() > 1e-12), "a loop encloses nothing");
    if least_by(areas, |area| -area.abs()).is_some_and(|largest| largest < 0.0) {
        loops.push(Patch::rim());
    }
    Ok(loops)
}

fn twice_area(outline: &Path) -> f64 {
    let corners = outline.flattened(1e-4);
    corners.array_windows().map(|[from, to]| from.coords.xy().perp(&to.coords.xy())).sum()
}

/// Gaps between its curves are bridged.
fn trim_loop(curves: &Object, to_shares: &Affine) -> Result<Path> {
    let mut pieces = Vec::new();
    for object in curves.children_of(Kind::TrimCurve) {
        let curve = curve(object, 3)?.placed(to_shares);
        let is_near = |point: &Point| point.iter().all(|share| share.abs() < 1e3);
        ensure!(curve.controls.iter().all(is_near), "a loop leaves the patch");
        let spans = curve.pieces().map(|piece| match curve.degree {
            1 => Span::Line(piece.ends()),
            _ => Span::Bezier(piece),
        });
        pieces.extend(spans.filter(|span| span.bounds().diagonal() > 0.0));
    }
    ensure!(!pieces.is_empty(), "a loop has no curves");
    let mut spans = Vec::new();
    for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
        let gap = [piece.at(1.0), next.at(0.0)];
        spans.push(piece.clone());
        spans.extend(((gap[1] - gap[0]).norm() > 1e-12).then_some(Span::Line(gap)));
    }
    let (path, square) =
        (Path::of(spans), Bounds::around([Point::origin(), Point::new(1.0, 1.0, 0.0)]));
    ensure!(square.grown(1e3 * ROUNDING).contains(&path.bounds()), "a loop leaves the patch");
    Ok(path)
}

/// Copies of a profile, each placed as a control point of another curve says.
pub fn swept(profile: &Nurbs, along: Basis, copies: &[(Affine, f64)]) -> Result<NurbsSurface> {
    let weight = |index: usize| profile.weights.get(index).copied().unwrap_or(1.0);
    let row = |(by, outer): &(Affine, f64)| {
        let controls = profile.controls.iter().enumerate();
        controls.map(|(index, point)| (by.point(*point), weight(index) * outer)).collect::<Vec<_>>()
    };
    let (points, weights) = copies.iter().flat_map(row).unzip();
    let across = Basis { degree: profile.degree, knots: profile.knots.clone() };
    NurbsSurface::new([across, along], points, weights)
}

/// The same surface exactly, though not with the same point at each place.
pub fn turned(own: &Revolution) -> Result<NurbsSurface> {
    let (centre, u, v) = (Point::origin(), Vector::x(), Vector::y());
    let ring = EllipticArc { centre, u, v, start: own.start, sweep: own.sweep }.to_nurbs();
    let axial = own.axis * own.axis.transpose();
    let copy = |(corner, weight): (&Point, &f64)| {
        let radial = (nalgebra::Matrix3::identity() - axial) * corner.x;
        (Affine::about(own.origin, axial + radial + own.axis.cross_matrix() * corner.y), *weight)
    };
    let copies: Vec<_> = ring.controls.iter().zip(&ring.weights).map(copy).collect();
    swept(&own.profile.path.to_nurbs(), Basis { degree: 2, knots: ring.knots }, &copies)
}

/// Which turns it over.
pub fn reverse_u(sheet: &mut NurbsSurface) {
    let (columns, [low, high]) = (sheet.bases[0].count(), sheet.bases[0].range());
    sheet.controls.chunks_mut(columns).for_each(<[_]>::reverse);
    sheet.weights.chunks_mut(columns).for_each(<[_]>::reverse);
    sheet.bases[0].knots.reverse();
    sheet.bases[0].knots.iter_mut().for_each(|knot| *knot = low + high - *knot);
}
