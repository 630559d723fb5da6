//! The shape that a geometric object stands for. The writer asks too, to see whether an entity has changed.

mod facets;
mod holes;
mod lathe;
mod quadrics;
mod splines;

use anyhow::{Context, Result, bail, ensure};
use nalgebra::Matrix3;

pub use splines::{reverse_u, swept, to_parameters, turned};

use super::object::{Field, Object};
use super::vocabulary::Kind;
use crate::common::Modals;
use crate::entity::{Body, LARGEST_COORDINATE, Line, Shape, Sort, Spline};
use crate::formats::Report;
use crate::geometry::surfaces::Patch;
use crate::geometry::{Affine, Point, Vector};

/// What single precision cannot tell from nothing, as a share of a size.
pub const ROUNDING: f64 = 1e-6;

pub fn shape(object: &Object, by: &Affine, report: &mut Report) -> Result<Shape> {
    let is_sound = |field: &Field| match field {
        Field::Reals { values, .. } => {
            values.iter().all(|it| f64::from(it.abs()) <= LARGEST_COORDINATE)
        }
        _ => true,
    };
    let placement_is_sound =
        by.linear.iter().chain(&by.translation).all(|it| it.abs() <= LARGEST_COORDINATE);
    ensure!(
        object.fields.iter().all(is_sound) && placement_is_sound,
        "it has a number that is not one, or is past the limit of {LARGEST_COORDINATE:e}"
    );
    let points = |field: usize| placed_points(object, field, by);
    Ok(match object.kind {
        Kind::Point | Kind::Marker | Kind::PixmapMarker => points(0)[0].into(),
        Kind::Line => Line { start: points(0)[0], end: points(0)[1] }.into(),
        Kind::Polyline => {
            let points = Some(points(1)).filter(|it| it.len() > 1);
            Shape::polyline_through(points.context("it has fewer than two vertices")?, None)
        }
        Kind::Triangle
        | Kind::Polygon
        | Kind::GeneralPolygon
        | Kind::Trigrid
        | Kind::Mesh
        | Kind::TriMesh => facets::mesh(object, by)?.into(),
        Kind::Box => quadrics::hexahedron(object, by),
        Kind::Ellipse => quadrics::ellipse(object, by)?,
        Kind::Disk => quadrics::disk(object, by)?,
        Kind::Ellipsoid | Kind::Cylinder | Kind::Cone | Kind::Torus => {
            lathe::solid(object, by, report)?
        }
        Kind::Curve => Spline::from(splines::curve(object, 4)?.placed(by)).into(),
        Kind::Patch => splines::patch(object, by, report)?,
        other => bail!("{} is not geometry", other.name()),
    })
}

fn placed_points(object: &Object, field: usize, by: &Affine) -> Vec<Point> {
    let mut points = object.points(field);
    by.place_all(&mut points);
    points
}

/// The fields that hold the vertices of an object that is made of them.
pub fn vertex_fields(object: &Object) -> Vec<usize> {
    match object.kind {
        Kind::Line | Kind::Triangle => vec![0],
        Kind::Polyline | Kind::Polygon | Kind::Trigrid | Kind::Mesh => vec![1],
        Kind::GeneralPolygon => (2..object.fields.len()).step_by(2).collect(),
        Kind::TriMesh => vec![object.fields.len() - 3],
        _ => Vec::new(),
    }
}

pub fn axes(columns: [Vector; 3], origin: Point) -> Affine {
    Affine { linear: Matrix3::from_columns(&columns), translation: origin.coords }
}

fn usual_paths() -> [u16; 2] {
    Modals::default().surface_paths
}

fn body(sort: Sort, patches: Vec<Patch>) -> Shape {
    Body { sort, patches, paths: usual_paths() }.into()
}
