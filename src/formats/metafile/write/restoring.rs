//! Writing an entity as the object that it was read from, if that can be made to say what it now is.
//!
//! The object's shape is made again and compared with the entity's. A move becomes a matrix, so that
//! normals and texture coordinates stay true. Vertices that were moved apart are put into the object.

use nalgebra::Matrix3;

use super::meshes::bounding_box;
use crate::entity::Shape;
use crate::formats::Report;
use crate::formats::metafile::colours::{self, Rgb};
use crate::formats::metafile::geometry::{self, vertex_fields};
use crate::formats::metafile::object::{Field, Object, Shared};
use crate::formats::metafile::vocabulary::Kind;
use crate::geometry::surfaces::{Patch, Sheet};
use crate::geometry::{Affine, Bounds, Frame, Point, Point2, Vector, least_by, tolerance};

/// The object, and what places it. `matrix` is what did when it was read.
pub fn restored(
    source: &Shared,
    matrix: Option<Affine>,
    shape: &Shape,
) -> Option<(Object, Affine)> {
    let matrix = matrix.unwrap_or(Affine::IDENTITY);
    let original = geometry::shape(source, &matrix, &mut Report::default()).ok()?;
    if original == *shape {
        return Some((source.unshared(), matrix));
    }
    let (before, after) = (landmarks(&original), landmarks(shape));
    if before.len() != after.len() || !are_built_alike(&original, shape) {
        return None;
    }
    match placement(&before, &after) {
        Some(moved) => Some((source.unshared(), moved.after(&matrix))),
        None => Some((with_vertices(source, &matrix, shape)?, matrix)),
    }
}

/// Whether they are the same but for their landmarks.
fn are_built_alike(first: &Shape, second: &Shape) -> bool {
    match (first, second) {
        (Shape::Mesh(first), Shape::Mesh(second)) => first.topology == second.topology,
        (Shape::Spline(first), Shape::Spline(second)) => {
            (&first.curve.knots, &first.curve.weights)
                == (&second.curve.knots, &second.curve.weights)
        }
        _ => {
            let are_alike = |(ours, theirs): (&Patch, &Patch)| match (&ours.sheet, &theirs.sheet) {
                _ if ours.loops != theirs.loops => false,
                (Sheet::Spline(a), Sheet::Spline(b)) => {
                    (&a.bases, &a.weights) == (&b.bases, &b.weights)
                }
                (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
            };
            std::mem::discriminant(first) == std::mem::discriminant(second)
                && first.patches().iter().zip(&second.patches()).all(are_alike)
        }
    }
}

/// Points that go with a shape wherever it is moved, and are enough to tell it from another.
fn landmarks(shape: &Shape) -> Vec<Point> {
    const SHARES: [f64; 5] = [0.0, 0.23, 0.57, 0.81, 1.0];
    let of_patch = |patch: &Patch| match &patch.sheet {
        Sheet::Spline(spline) => spline.controls.clone(),
        sheet => SHARES.map(|u| SHARES.map(|v| sheet.tangent(Point2::new(u, v)).point)).concat(),
    };
    match shape {
        Shape::Point(point) => vec![*point],
        Shape::Line(line) => vec![line.start, line.end],
        Shape::Mesh(mesh) => mesh.vertices.clone(),
        Shape::Spline(spline) => spline.curve.controls.clone(),
        Shape::SpacePolyline(own) => {
            own.points.iter().chain(own.points.first().filter(|_| own.closed)).copied().collect()
        }
        _ => match shape.path() {
            Some(path) => path.spans.iter().flat_map(|span| SHARES.map(|it| span.at(it))).collect(),
            None => shape.patches().iter().flat_map(of_patch).collect(),
        },
    }
}

/// What takes each of some points to its fellow, if anything does.
fn placement(before: &[Point], after: &[Point]) -> Option<Affine> {
    let (origin, new_origin) = (*before.first()?, *after.first()?);
    let (mut chosen, mut spanned): (Vec<usize>, Vec<Vector>) = Default::default();
    let size = Bounds::around(before.iter().copied()).diagonal();
    // The furthest from the first point, then from their line, then from their plane.
    while chosen.len() < 3 {
        let apart = |index: usize| {
            spanned.iter().fold(before[index] - origin, |arm, it| arm - it * it.dot(&arm))
        };
        let furthest = least_by(0..before.len(), |index| -apart(*index).norm())?;
        let Some(direction) = apart(furthest).try_normalize(1e-9 * size) else { break };
        chosen.push(furthest);
        spanned.push(direction);
    }
    let [old, new] = [before, after].map(|points| {
        completed(&chosen.iter().map(|it| points[*it] - points[0]).collect::<Vec<_>>())
    });
    let linear = new? * old?.try_inverse()?;
    let linear = linear.map(|value| if value.abs() < 1e-12 * linear.amax() { 0.0 } else { value });
    let moved = Affine { linear, translation: new_origin.coords - linear * origin.coords };
    let bounds = Bounds::around(after.iter().copied());
    let slack = 10.0 * tolerance(bounds.diagonal(), bounds.reach());
    let fits = before.iter().zip(after).all(|(old, new)| (moved.point(*old) - new).norm() <= slack);
    (fits && linear.determinant() != 0.0).then_some(moved)
}

/// Three axes from up to three. Those that are added are square to the others, and about as long.
fn completed(arms: &[Vector]) -> Option<Matrix3<f64>> {
    Some(match *arms {
        [first, second, third] => Matrix3::from_columns(&[first, second, third]),
        [first, second] => Matrix3::from_columns(&[
            first,
            second,
            first.cross(&second).try_normalize(0.0)? * first.norm(),
        ]),
        [first] => {
            let frame = Frame::about_normal(first)?;
            Matrix3::from_columns(&[frame.x, frame.y, frame.z]) * first.norm()
        }
        _ => Matrix3::identity(),
    })
}

/// `None` unless the object then makes that very shape.
fn with_vertices(source: &Shared, matrix: &Affine, shape: &Shape) -> Option<Object> {
    let (back, wanted) = (matrix.linear.try_inverse()?, landmarks(shape));
    let mut points =
        wanted.iter().map(|point| Point::from(back * (point.coords - matrix.translation)));
    let (mut object, fields) = (source.unshared(), vertex_fields(source));
    for &field in &fields {
        let own: Vec<Point> = points.by_ref().take(source.points(field).len()).collect();
        object.fields[field] = Field::points(&own);
        if object.kind == Kind::TriMesh {
            object.fields[field + 1] = bounding_box(&own);
        }
    }
    let is_spent = !fields.is_empty() && points.next().is_none();
    let remade =
        geometry::shape(&object, matrix, &mut Report::default()).ok().filter(|_| is_spent)?;
    are_built_alike(&remade, shape).then_some(object)
}

/// The attribute set of something of a colour, with whatever else was kept in it.
pub fn set_for(kept: Option<&Shared>, colour: Option<Rgb>) -> Option<Shared> {
    let Some(kept) = kept else { return colour.map(colours::set_of) };
    if colours::of_set(kept) == colour {
        return Some(kept.clone());
    }
    let mut set = colours::recoloured(kept, None);
    set.children.extend(colour.map(colours::diffuse));
    Some(set.shared())
}

/// With its attribute set. If the entity has been given another colour, all its parts take that.
pub fn dressed(mut object: Object, kept: Option<&Shared>, colour: Option<Rgb>) -> Object {
    let mut set = kept.cloned();
    if colours::of_geometry(&object, kept) != colour {
        (object, set) = (colours::recoloured(&object, colour), set_for(kept, colour));
    }
    object.children.extend(set);
    object
}
