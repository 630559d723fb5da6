//! Polygons and meshes.

use super::curves::vertices;
use crate::common::Colour;
use crate::entity::{Face, Grid, Mesh, Topology};
use crate::formats::Report;
use crate::formats::metafile::colours::{self, Rgb};
use crate::formats::metafile::object::{Field, Object, Width};
use crate::formats::metafile::vocabulary::{BOOLEAN, Kind};
use crate::geometry::{Bounds, Point};

/// What is inside an odd number of flat contours.
pub fn polygon(contours: &[Vec<Point>]) -> Object {
    match contours {
        [corners] if corners.len() == 3 => {
            Object::new(Kind::Triangle, vec![Field::points(corners)])
        }
        _ => {
            let fields = contours.iter().flat_map(|corners| vertices(corners));
            let count = Field::counts(&[contours.len()]);
            Object::new(Kind::GeneralPolygon, [count].into_iter().chain(fields).collect())
        }
    }
}

pub fn bounding_box(points: &[Point]) -> Field {
    let Bounds { min, max } = Bounds::around(points.iter().copied());
    Field::points(&[min, max])
}

pub fn trimesh(points: &[Point], corners: Vec<u32>, colours: Option<Vec<Rgb>>) -> Object {
    let fields = vec![
        Field::counts(&[corners.len() / 3, usize::from(colours.is_some()), 0, 0, points.len(), 0]),
        Field::Wholes { values: corners, width: Width::for_count(points.len()), row: 3 },
        Field::points(points),
        bounding_box(points),
        Field::Choice { value: 0, words: &BOOLEAN },
    ];
    let children = Vec::from_iter(colours.map(|colours| colours::triangle_array(&colours)));
    Object { children, ..Object::new(Kind::TriMesh, fields) }
}

pub fn of_mesh(mesh: &Mesh, report: &mut Report) -> Object {
    match &mesh.topology {
        Topology::Grid(grid) => trigrid(&mesh.vertices, grid),
        Topology::Faces(faces) => {
            if faces.iter().flat_map(|face| &face.corners).any(|corner| corner.edge_hidden) {
                report.repaired("meshes with hidden edges, written with all their edges", "");
            }
            of_faces(&mesh.vertices, faces)
        }
    }
}

/// One that is closed repeats its first row or column.
fn trigrid(points: &[Point], grid: &Grid) -> Object {
    let (columns, rows) = (grid.columns as usize, points.len() / grid.columns as usize);
    let counts = [rows + usize::from(grid.closed[0]), columns + usize::from(grid.closed[1])];
    let point =
        |index: usize| &points[index / counts[1] % rows * columns + index % counts[1] % columns];
    let points = (0..counts[0] * counts[1]).take_while(|_| rows > 0).map(point);
    Object::new(Kind::Trigrid, vec![Field::counts(&counts), Field::points(points)])
}

/// A triangle of another format may have a corner twice.
fn corners(face: &Face, points: &[Point]) -> Vec<u32> {
    let all: Vec<u32> = face.corners.iter().map(|corner| corner.vertex).collect();
    let next = all.iter().cycle().skip(1);
    let distinct = all
        .iter()
        .zip(next)
        .filter(|(own, next)| points[**own as usize] != points[**next as usize]);
    let distinct: Vec<u32> = distinct.map(|(own, _)| *own).collect();
    // No face may have fewer than three.
    if distinct.len() >= 3 {
        distinct
    } else {
        all.iter().cycle().take(all.len().max(3)).copied().collect()
    }
}

fn of_faces(points: &[Point], faces: &[Face]) -> Object {
    let outlines: Vec<Vec<u32>> = faces.iter().map(|face| corners(face, points)).collect();
    let own_colour = |face: &Face| {
        matches!(face.colour, Colour::Index(_) | Colour::Rgb(_)).then(|| face.colour.rgb())
    };
    let colours: Vec<Option<Rgb>> = faces.iter().map(own_colour).collect();
    let (all_colours, is_plain) =
        (colours.iter().copied().collect(), colours.iter().all(Option::is_none));
    let has_only_triangles = !faces.is_empty() && outlines.iter().all(|corners| corners.len() == 3);
    match (&outlines[..], all_colours) {
        ([only], _) if has_only_triangles && is_plain => {
            polygon(&[only.iter().map(|vertex| points[*vertex as usize]).collect()])
        }
        (_, all) if has_only_triangles && (is_plain || Option::is_some(&all)) => {
            trimesh(points, outlines.concat(), all)
        }
        _ => {
            let face = |corners: Vec<u32>| {
                let values = [vec![corners.len() as u32], corners].concat();
                Field::Wholes { row: values.len(), values, width: Width::Signed }
            };
            let mut fields = vertices(points);
            fields.push(Field::counts(&[faces.len(), 0]));
            fields.extend(outlines.into_iter().map(face));
            let children = Vec::from_iter(colours::face_list(&colours));
            Object { children, ..Object::new(Kind::Mesh, fields) }
        }
    }
}
