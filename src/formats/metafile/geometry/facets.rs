//! The objects that are made of flat faces, as meshes.

use anyhow::{Result, bail, ensure};

use super::{holes, placed_points, vertex_fields};
use crate::common::Colour;
use crate::entity::{Corner, Face, Mesh, Topology};
use crate::formats::metafile::colours;
use crate::formats::metafile::object::Object;
use crate::formats::metafile::vocabulary::Kind;
use crate::geometry::Affine;

/// A face's outline, and then its holes.
type Contours = Vec<Vec<u32>>;

pub fn mesh(object: &Object, by: &Affine) -> Result<Mesh> {
    let lists: Vec<_> =
        vertex_fields(object).iter().map(|it| placed_points(object, *it, by)).collect();
    let outlines = match object.kind {
        Kind::TriMesh => object.wholes(1).chunks(3).map(|corners| vec![corners.to_vec()]).collect(),
        Kind::Trigrid => trigrid(object.wholes(0)[0], object.wholes(0)[1]),
        Kind::Mesh => faces_with_holes(object)?,
        _ => {
            let mut numbers = 0..;
            vec![lists.iter().map(|list| numbers.by_ref().take(list.len()).collect()).collect()]
        }
    };
    let (mut vertices, mut faces) = (lists.concat(), Vec::new());
    let (count, colours) = (vertices.len(), colours::of_faces(object, outlines.len()));
    for (mut contours, colour) in outlines.into_iter().zip(colours) {
        if let Some(stray) = contours.iter().flatten().find(|it| **it as usize >= count) {
            bail!("a face names vertex {stray}, and there are only {count}");
        }
        contours.retain(|contour| contour.len() > 1);
        let is_complex = contours.len() > 1 || object.kind == Kind::GeneralPolygon;
        match is_complex.then(|| holes::filled(&contours, &mut vertices)).transpose()?.flatten() {
            Some(triangles) => {
                faces.extend(triangles.into_iter().map(|corners| Face { corners, colour }))
            }
            None => faces.extend(contours.iter().map(|contour| face(contour, colour))),
        }
    }
    ensure!(!faces.is_empty(), "it has no faces");
    Ok(Mesh { vertices, topology: Topology::Faces(faces) })
}

pub fn face(vertices: &[u32], colour: Colour) -> Face {
    let corner = |vertex: &u32| Corner { vertex: *vertex, edge_hidden: false };
    Face { corners: vertices.iter().map(corner).collect(), colour }
}

fn faces_with_holes(mesh: &Object) -> Result<Vec<Contours>> {
    let mut faces: Vec<Contours> = Vec::new();
    for field in 3..mesh.fields.len() {
        let Some((count, corners)) = mesh.wholes(field).split_first() else { continue };
        faces.extend((count.cast_signed() >= 0).then(Vec::new));
        ensure!(!faces.is_empty(), "a hole comes before any face");
        faces.last_mut().into_iter().for_each(|face| face.push(corners.to_vec()));
    }
    Ok(faces)
}

/// The diagonals alternate, and the triangles are numbered to and fro along the rows.
fn trigrid(rows: u32, columns: u32) -> Vec<Contours> {
    let mut triangles = Vec::new();
    for row in (0..rows.saturating_sub(1)).take_while(|_| columns > 1) {
        let start = triangles.len();
        for column in 0..columns - 1 {
            let (left, upper_left) = (row * columns + column, (row + 1) * columns + column);
            let (right, upper_right) = (left + 1, upper_left + 1);
            let pair = match (row + column) % 2 {
                0 => [[left, right, upper_left], [right, upper_right, upper_left]],
                _ => [[left, upper_right, upper_left], [left, right, upper_right]],
            };
            triangles.extend(pair.map(|corners| vec![corners.to_vec()]));
        }
        if row % 2 == 1 {
            triangles[start..].reverse();
        }
    }
    triangles
}
