//! Fills, solid hatches and meshes, all of which become shapes.

use anyhow::Result;

use super::Writer;
use super::curves::Piece;
use super::draft::{Built, Heading};
use super::entities::Subject;
use crate::common::{Colour, Pointer};
use crate::entity::{Edge, Fill, Grid, Hatch, Islands, Mesh, Shape, Stroke, Topology};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::linkage;
use crate::geometry::region::{self, Outline};
use crate::geometry::{EllipticArc, Point};

/// Finding which boundary is inside which takes the square of their number.
const MOST_NESTED_BOUNDARIES: usize = 5000;

fn polygon(mut corners: Vec<Point>) -> Vec<Piece> {
    corners.push(corners[0]);
    vec![Piece::Points(corners)]
}

fn with_fill(heading: &Heading) -> Heading {
    let linkages = [linkage::fill(heading.look.colour), heading.linkages.clone()].concat();
    Heading { linkages, ..*heading }
}

/// The corners of each quadrilateral.
fn grid_faces(grid: &Grid, vertices: usize) -> Vec<Vec<usize>> {
    let columns = grid.columns as usize;
    let rows = vertices / columns;
    let cells = |count: usize, closed: bool| 0..count.saturating_sub(usize::from(!closed));
    let face = |row: usize, column: usize| {
        let corner = |(down, across)| (row + down) % rows * columns + (column + across) % columns;
        [(0, 0), (0, 1), (1, 1), (1, 0)].map(corner).to_vec()
    };
    let in_row = |row| cells(columns, grid.closed[1]).map(move |column| face(row, column));
    cells(rows, grid.closed[0]).flat_map(in_row).collect()
}

fn ends(edge: &Edge) -> [Point; 2] {
    match edge {
        Edge::Line(ends) => ends.map(|end| end.coords.push(0.0).into()),
        Edge::Arc(arc) => [arc.along(0.0), arc.along(1.0)],
        Edge::Spline(curve) => curve.ends(),
    }
}

fn stroke_of(edge: &Edge, backwards: bool) -> Stroke {
    match (edge.clone(), ends(edge)) {
        (Edge::Line(_), [from, to]) => {
            Stroke::Segment(if backwards { [to, from] } else { [from, to] })
        }
        (Edge::Arc(arc), _) if backwards => {
            Stroke::Arc(EllipticArc { start: arc.start + arc.sweep, sweep: -arc.sweep, ..arc })
        }
        (Edge::Arc(arc), _) => Stroke::Arc(arc),
        (Edge::Spline(mut curve), _) => {
            if backwards {
                curve.knots = curve.knots.iter().rev().map(|knot| -knot).collect();
                curve.controls.reverse();
                curve.weights.reverse();
            }
            Stroke::Spline(curve)
        }
    }
}

/// A boundary with each edge starting where the last one ended, as a complex shape needs.
fn boundary_path(hatch: &Hatch, edges: &[Edge]) -> Vec<Piece> {
    let gap = |from: Point, edge: &Edge| ends(edge).map(|end| (end - from).norm());
    let [start, end] = ends(&edges[0]);
    let to_next = |from| {
        edges.get(1).map_or(0.0, |next| gap(from, next).into_iter().fold(f64::MAX, f64::min))
    };
    let first = if to_next(start) < to_next(end) { end } else { start };
    let (mut path, mut pen) = (Vec::new(), first);
    for edge in edges {
        let [to_start, to_end] = gap(pen, edge);
        pen = ends(edge)[usize::from(to_end >= to_start)];
        Piece::push(&mut path, stroke_of(edge, to_end < to_start).placed(&hatch.plane.placement()));
    }
    if (pen - first).norm() > 1e-9 * first.coords.amax().max(1.0) {
        Piece::push(&mut path, Stroke::Segment([pen, first]).placed(&hatch.plane.placement()));
    }
    path
}

/// For each outline, the others that are around it.
fn surroundings(outlines: &[Outline]) -> Vec<Vec<usize>> {
    let around = |index: usize| {
        let holds = |other: &usize| {
            *other != index && region::contains(&outlines[*other..=*other], outlines[index][0])
        };
        (0..outlines.len()).filter(holds).collect()
    };
    (0..outlines.len()).map(around).collect()
}

impl Writer<'_> {
    pub(super) fn fill(&mut self, fill: &Fill, subject: &Subject<'_>) -> Vec<Built> {
        self.path(
            &polygon(fill.corners.to_vec()),
            true,
            &subject.with_heading(with_fill(&subject.heading)),
        )
    }

    /// A group of a solid hatch and its outline is the outline with a fill linkage.
    pub(super) fn filled(
        &mut self,
        members: &[Pointer],
        subject: &Subject<'_>,
    ) -> Result<Vec<Built>> {
        let [fill, outline] = members else { return self.entities(members, &subject.inner) };
        let fill = self.common.entity(*fill)?;
        if !matches!(fill.shape, Shape::Hatch(_)) {
            return self.entities(members, &subject.inner);
        }
        let colour = self.resolved(&fill, &subject.inner).colour;
        let number = self.colours.number(colour, Details::of(&fill).colour, self.report);
        self.decoded(&self.common.entity(*outline)?, &subject.inner, &linkage::fill(number))
    }

    /// Each filled band is a shape, in a cell with its holes if it has any.
    pub(super) fn solid_hatch(&mut self, hatch: &Hatch, subject: &Subject<'_>) -> Vec<Built> {
        let boundaries: Vec<&Vec<Edge>> =
            hatch.boundaries.iter().filter(|it| !it.is_empty()).collect();
        let around = if boundaries.len() > MOST_NESTED_BOUNDARIES {
            self.report.lost("hatches with thousands of boundaries, their holes filled", "");
            vec![Vec::new(); boundaries.len()]
        } else {
            surroundings(
                &boundaries
                    .iter()
                    .map(|edges| crate::entity::outline_of(edges))
                    .collect::<Vec<_>>(),
            )
        };
        let is_solid = |index: &usize| match hatch.islands {
            Islands::Alternate => around[*index].len().is_multiple_of(2),
            _ => around[*index].is_empty(),
        };
        let solid = subject.with_heading(with_fill(&subject.heading));
        let hole = subject.with_heading(subject.heading.of_component().flagged_as_hole(true));
        let mut built = Vec::new();
        for outer in (0..boundaries.len()).filter(is_solid) {
            let is_hole = |index: &usize| {
                let is_next = around[*index].len() == around[outer].len() + 1;
                hatch.islands != Islands::Ignored && is_next && around[*index].contains(&outer)
            };
            let mut shapes = self.path(&boundary_path(hatch, boundaries[outer]), true, &solid);
            for inner in (0..boundaries.len()).filter(is_hole) {
                shapes.extend(self.path(&boundary_path(hatch, boundaries[inner]), true, &hole));
            }
            built.extend(self.orphan_cells(shapes, &subject.heading.of_component()));
        }
        built
    }

    pub(super) fn mesh(&mut self, mesh: &Mesh, subject: &Subject<'_>) -> Vec<Built> {
        let faces: Vec<(Vec<usize>, Colour)> = match &mesh.topology {
            Topology::Grid(grid) => {
                let faces = grid_faces(grid, mesh.vertices.len());
                faces.into_iter().map(|corners| (corners, Colour::ByLevel)).collect()
            }
            Topology::Faces(faces) => {
                if faces.iter().flat_map(|face| &face.corners).any(|corner| corner.edge_hidden) {
                    self.report.repaired("meshes with hidden edges, which will show", "");
                }
                let numbers = |face: &crate::entity::Face| {
                    face.corners.iter().map(|it| it.vertex as usize).collect()
                };
                faces.iter().map(|face| (numbers(face), face.colour)).collect()
            }
        };
        let mut built = Vec::new();
        for (corners, colour) in faces.into_iter().filter(|(corners, _)| !corners.is_empty()) {
            let mut heading = subject.heading.of_component();
            if !matches!(colour, Colour::ByLevel | Colour::ByTemplate) {
                heading.look.colour = self.colours.number(colour, None, self.report);
            }
            let path = polygon(corners.into_iter().map(|vertex| mesh.vertices[vertex]).collect());
            built.extend(self.path(&path, true, &subject.with_heading(heading)));
        }
        if built.is_empty() {
            self.report.lost("meshes with no faces, skipped", "");
        }
        self.orphan_cells(built, &subject.heading)
    }
}
