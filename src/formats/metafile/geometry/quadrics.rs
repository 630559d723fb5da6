//! Boxes, ellipses and disks, and what they have in common with the other quadrics.
//!
//! Each is made at unit size and then placed by its axes, which need be neither equal nor square.

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};

use super::facets::face;
use super::{ROUNDING, axes, body};
use crate::common::Colour;
use crate::entity::{Body, Mesh, Shape, Sort, Topology};
use crate::formats::metafile::object::Object;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::Patch;
use crate::geometry::{Affine, EllipticArc, Frame, Point2, Vector};

/// The start and the sweep. If the limits are in falling order, it goes on round past its seam.
pub fn turn(limits: &[f64]) -> Result<[f64; 2]> {
    let [from, to] = [limits[0], limits[1]].map(|limit| limit.clamp(0.0, 1.0));
    let share = if from > to { to + 1.0 - from } else { to - from };
    ensure!(share > ROUNDING, "its limits leave nothing of it");
    Ok([from * TAU, share * TAU])
}

pub fn stretch(limits: &[f64]) -> Result<[f64; 2]> {
    let [from, to] = [limits[0], limits[1]].map(|limit| limit.clamp(0.0, 1.0));
    ensure!((to - from).abs() > ROUNDING, "its limits leave nothing of it");
    Ok([from.min(to), from.max(to)])
}

pub fn columns(by: &Affine) -> [Vector; 3] {
    [0, 1, 2].map(|column| by.linear.column(column).into())
}

pub fn is_solid(by: &Affine) -> bool {
    let lengths = columns(by).map(|axis| axis.norm());
    let longest = lengths.into_iter().fold(0.0, f64::max);
    by.linear.determinant().abs() > ROUNDING * lengths.iter().product::<f64>()
        && lengths.iter().all(|length| *length > 1e-9 * longest)
}

pub fn are_square(first: Vector, second: Vector) -> bool {
    first.dot(&second).abs() <= ROUNDING * first.norm() * second.norm()
}

pub fn are_equal(first: Vector, second: Vector) -> bool {
    (first.norm() - second.norm()).abs() <= ROUNDING * first.norm()
}

/// The major radius is X, the minor radius Y and the orientation Z.
pub fn own_axes(object: &Object) -> Affine {
    let points = object.points(0);
    axes([points[1].coords, points[2].coords, points[0].coords], points[3])
}

/// A flat one is a mesh.
pub fn hexahedron(object: &Object, by: &Affine) -> Shape {
    const FACES: [[u32; 4]; 6] =
        [[4, 5, 7, 6], [0, 2, 3, 1], [1, 3, 7, 5], [0, 4, 6, 2], [2, 6, 7, 3], [0, 1, 5, 4]];
    let placement = by.after(&own_axes(object));
    if is_solid(&placement) {
        return Body::hexahedron(placement.translation.into(), columns(&placement)).into();
    }
    let corner =
        |bits: u32| placement.point([0, 1, 2].map(|axis| f64::from(bits >> axis & 1)).into());
    let faces = FACES.iter().map(|corners| face(corners, Colour::ByLevel)).collect();
    Mesh { vertices: (0..8).map(corner).collect(), topology: Topology::Faces(faces) }.into()
}

/// The rim of an ellipse or a disk, which is a true circle if it is one but for rounding.
fn rim(object: &Object, by: &Affine) -> Result<(EllipticArc, Frame)> {
    let (points, [start, sweep]) = (object.points(0), turn(&object.reals(0)[9..])?);
    let (centre, u, mut v) =
        (by.point(points[2]), by.vector(points[0].coords), by.vector(points[1].coords));
    let frame = Frame::about_normal(u.cross(&v))
        .filter(|it| is_solid(&axes([u, v, it.z * u.norm()], centre)));
    let frame = frame.context("its radii span no plane")?;
    if are_square(u, v) && are_equal(u, v) {
        v = frame.z.cross(&u);
    }
    Ok((EllipticArc { centre, u, v, start, sweep }, frame))
}

pub fn ellipse(object: &Object, by: &Affine) -> Result<Shape> {
    let (arc, frame) = rim(object, by)?;
    Ok(Shape::of_path(&Span::Arc(arc).into(), Frame::MODEL.or_about(frame.z)))
}

/// V runs out from its center.
pub fn disk(object: &Object, by: &Affine) -> Result<Shape> {
    let ((arc, frame), shares) = (rim(object, by)?, stretch(&object.reals(0)[11..])?);
    Ok(body(Sort::TRIMMED, vec![sector(&arc, shares, frame.z)?]))
}

/// What is between two shares of the way out to an arc.
pub fn sector(arc: &EllipticArc, shares: [f64; 2], outwards: Vector) -> Result<Patch> {
    let [inner, outer] =
        shares.map(|share| Span::Arc(arc.placed(&Affine::scaling(arc.centre, share))));
    let hole = (shares[0] > ROUNDING).then(|| inner.portion(1.0, 0.0));
    if arc.is_closed() {
        let loops: Vec<Path> = [outer].into_iter().chain(hole).map(Path::from).collect();
        return flat_face(&loops, outwards);
    }
    let [start, end] = [0.0, 1.0].map(|end| hole.as_ref().map_or(arc.centre, |it| it.at(end)));
    let (inward, outward) = (Span::Line([outer.at(1.0), start]), Span::Line([end, outer.at(0.0)]));
    let spans = [outer, inward].into_iter().chain(hole).chain([outward]);
    flat_face(&[Path::of(spans.collect())], outwards)
}

pub fn flat_face(loops: &[Path], outwards: Vector) -> Result<Patch> {
    let patch = Body::flat_face(loops, &Frame::MODEL)?;
    Ok(Patch { is_reversed: patch.at(Point2::new(0.5, 0.5)).1.dot(&outwards) < 0.0, ..patch })
}
