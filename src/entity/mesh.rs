//! Type 83 (ours): flat faces over shared vertices.

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::Smoothing;
use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::Colour;
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Affine, Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    /// Counted from 0.
    pub vertex: u32,
    /// Whether the edge that leaves this corner is not drawn.
    pub edge_hidden: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    pub corners: Vec<Corner>,
    /// `ByLevel` if it has none of its own. Kept for other programs; edges take the mesh's colour.
    pub colour: Colour,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Topology {
    /// Form 1.
    Faces(Vec<Face>),
    /// Form 2: vertices row by row.
    Grid(Grid),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub columns: u32,
    /// Whether the last row joins the first, and the last column the first.
    pub closed: [bool; 2],
    pub smoothing: Smoothing,
    /// The columns of the smoothing's control points.
    pub control_columns: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Point>,
    pub topology: Topology,
}

impl Mesh {
    /// A bit of `hidden_edges` is set for each edge that is not drawn, the first edge lowest.
    pub fn of_one_face(corners: [Point; 4], hidden_edges: u8) -> Self {
        let corner =
            |vertex: u32| Corner { vertex, edge_hidden: hidden_edges & (1 << vertex) != 0 };
        let face = Face { corners: (0..4).map(corner).collect(), colour: Colour::ByLevel };
        Self { vertices: corners.to_vec(), topology: Topology::Faces(vec![face]) }
    }
}

impl From<Facets> for Mesh {
    /// An edge between two triangles that lie in one plane is not drawn.
    fn from(facets: Facets) -> Self {
        let normals: Vec<_> =
            facets.corners().map(|[a, b, c]| (b - a).cross(&(c - a)).normalize()).collect();
        let sides = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]];
        let owners: FxHashMap<[u32; 2], usize> = facets
            .triangles
            .iter()
            .enumerate()
            .flat_map(|(owner, it)| sides(*it).map(|side| (side, owner)))
            .collect();
        let face = |(corners, normal): (&[u32; 3], &Vector)| {
            let corner = |[vertex, next]: [u32; 2]| Corner {
                vertex,
                edge_hidden: owners
                    .get(&[next, vertex])
                    .is_some_and(|other| (normals[*other] - normal).norm() < 1e-7),
            };
            Face { corners: sides(*corners).map(corner).to_vec(), colour: Colour::ByLevel }
        };
        let topology = Topology::Faces(facets.triangles.iter().zip(&normals).map(face).collect());
        Self { vertices: facets.vertices, topology }
    }
}

impl Face {
    fn read(words: &mut Reader<'_>, vertex_count: usize) -> Result<Self> {
        let colour = Colour::from_word(words.integer("colour of face")?);
        let corners = words.list("number of corners", |words| {
            let number: i32 = words.integer("vertex number, negative before a hidden edge")?;
            let exists = (1..=vertex_count).contains(&(number.unsigned_abs() as usize));
            ensure!(exists, "a face names vertex {number} of {vertex_count}");
            Ok(Corner { vertex: number.unsigned_abs() - 1, edge_hidden: number < 0 })
        })?;
        Ok(Self { corners, colour })
    }
}

impl Corner {
    /// Counted from 1, and negative if the edge is hidden: as filed, and as DXF has it.
    pub fn signed_number(self) -> i64 {
        (i64::from(self.vertex) + 1) * if self.edge_hidden { -1 } else { 1 }
    }
}

impl Grid {
    fn cells(&self, vertex_count: u32) -> impl Iterator<Item = [u32; 4]> {
        let (rows, columns) = (vertex_count / self.columns, self.columns);
        let [down, across] = [(rows, 0), (columns, 1)]
            .map(|(count, way)| count.saturating_sub(u32::from(!self.closed[way])));
        let cell = move |row: u32, column: u32| {
            [(0, 0), (0, 1), (1, 1), (1, 0)]
                .map(|(down, across)| (row + down) % rows * columns + (column + across) % columns)
        };
        (0..down).flat_map(move |row| (0..across).map(move |column| cell(row, column)))
    }

    fn edges(&self, vertex_count: usize, mut edge: impl FnMut(usize, usize)) {
        let columns = self.columns as usize;
        for vertex in 0..vertex_count {
            if vertex + columns < vertex_count || self.closed[0] {
                edge(vertex, (vertex + columns) % vertex_count);
            }
            if (vertex + 1) % columns != 0 {
                edge(vertex, vertex + 1);
            } else if self.closed[1] {
                edge(vertex, vertex + 1 - columns);
            }
        }
    }
}

impl Figure for Mesh {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let vertices = words.points("number of vertices")?;
        let count = vertices.len();
        let topology = if heading.form == 1 {
            Topology::Faces(words.list("number of faces", |words| Face::read(words, count))?)
        } else {
            let columns: u32 = words.integer("number of columns")?;
            let whole_rows = columns > 0 && count.is_multiple_of(columns as usize);
            ensure!(whole_rows, "{count} vertices do not make rows of {columns}");
            Topology::Grid(Grid {
                columns,
                closed: [words.flag("rows closed flag")?, words.flag("columns closed flag")?],
                smoothing: Smoothing::read(words)?,
                control_columns: words.integer("number of control columns")?,
            })
        };
        Ok(Self { vertices, topology })
    }

    fn write(&self, words: &mut Writer) {
        words.points(&self.vertices);
        match &self.topology {
            Topology::Faces(faces) => {
                words.count(faces.len());
                for face in faces {
                    words.integer(face.colour.to_word());
                    words.count(face.corners.len());
                    face.corners.iter().for_each(|corner| words.integer(corner.signed_number()));
                }
            }
            Topology::Grid(grid) => {
                words.integer(grid.columns);
                grid.closed.iter().for_each(|closed| words.integer(*closed));
                grid.smoothing.write(words);
                words.integer(grid.control_columns);
            }
        }
    }

    fn type_name(&self) -> &'static str {
        "mesh"
    }

    fn facts(&self) -> Vec<Fact> {
        let layout = match &self.topology {
            Topology::Faces(faces) => ("faces", faces.len().to_string()),
            Topology::Grid(grid) => ("columns", grid.columns.to_string()),
        };
        vec![("vertices", self.vertices.len().to_string()), layout]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let mut edge = |from: usize, to: usize| {
            draw(Stroke::Segment([self.vertices[from], self.vertices[to]]));
        };
        match &self.topology {
            Topology::Grid(grid) => grid.edges(self.vertices.len(), edge),
            Topology::Faces(faces) => {
                for Face { corners, .. } in faces {
                    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
                    for (from, to) in edges.filter(|(from, _)| !from.edge_hidden) {
                        edge(from.vertex as usize, to.vertex as usize);
                    }
                }
            }
        }
    }

    fn transform(&mut self, by: &Affine) {
        by.place_all(&mut self.vertices);
        if let Topology::Grid(grid) = &mut self.topology {
            grid.smoothing.transform(by);
        }
    }

    fn facets(&self) -> Facets {
        let mut facets = Facets { vertices: self.vertices.clone(), ..Facets::default() };
        match &self.topology {
            Topology::Grid(grid) => {
                grid.cells(self.vertices.len() as u32).for_each(|cell| facets.add_polygon(&cell))
            }
            Topology::Faces(faces) => {
                for Face { corners, .. } in faces {
                    facets.add_polygon(
                        &corners.iter().map(|corner| corner.vertex).collect::<Vec<_>>(),
                    );
                }
            }
        }
        facets
    }

    fn area(&self) -> Option<f64> {
        Some(self.facets().corners().map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum())
    }

    fn form(&self) -> Option<u8> {
        Some(match self.topology {
            Topology::Faces(_) => 1,
            Topology::Grid(_) => 2,
        })
    }
}
