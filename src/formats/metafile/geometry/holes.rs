//! A face of a mesh has one outline. One that has holes, or crosses itself, is filled with triangles
//! whose inner edges are not drawn. What is inside an odd number of the contours is kept.

use anyhow::{Result, ensure};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, HierarchyHintGenerator, Triangulation};

use crate::entity::Corner;
use crate::geometry::boxes::Boxes;
use crate::geometry::{Bounds, Frame, Point, Vector, least_by};

const MOST_CROSSINGS: usize = 100_000;
/// Places are rounded to this share of the polygon's size, so that those that should meet do.
const GRAIN: f64 = 1.0 / (1u64 << 36) as f64;

type Triangles = ConstrainedDelaunayTriangulation<Node, (), (), (), HierarchyHintGenerator<f64>>;
/// A place on an edge, and its vertex.
type Stop = (Point, u32);

struct Node {
    at: spade::Point2<f64>,
    vertex: u32,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        self.at
    }
}

/// The contours' edges, in a plane where they are about one unit across.
struct Edges {
    vertices: Vec<[u32; 2]>,
    ends: Vec<[Point; 2]>,
    boxes: Boxes,
}

/// `None` if it is one plain outline, or has no area. Where edges cross, vertices are added.
pub fn filled(
    contours: &[Vec<u32>],
    vertices: &mut Vec<Point>,
) -> Result<Option<Vec<Vec<Corner>>>> {
    let Some(edges) = Edges::of(contours, vertices) else { return Ok(None) };
    let (mut stops, mut crossings) = (vec![Vec::new(); edges.ends.len()], 0);
    for edge in 0..edges.ends.len() {
        for (other, [share, other_share]) in edges.crossings(edge) {
            let [from, to] = edges.vertices[edge].map(|vertex| vertices[vertex as usize]);
            let stop =
                (edges.ends[edge][0].lerp(&edges.ends[edge][1], share), vertices.len() as u32);
            vertices.push(from.lerp(&to, share));
            stops[edge].push((share, stop));
            stops[other].push((other_share, stop));
            crossings += 1;
        }
        ensure!(crossings <= MOST_CROSSINGS, "its edges cross more than {MOST_CROSSINGS} times");
    }
    if contours.len() == 1 && crossings == 0 {
        return Ok(None);
    }
    let chain = |(edge, mut stops): (usize, Vec<(f64, Stop)>)| {
        stops.extend(
            [0, 1].map(|end| (end as f64, (edges.ends[edge][end], edges.vertices[edge][end]))),
        );
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops.array_windows().map(|[from, to]| [from.1, to.1]).collect::<Vec<_>>()
    };
    let mesh = triangulated(&stops.into_iter().enumerate().flat_map(chain).collect::<Vec<_>>())?;
    let inner = mesh.inner_faces().filter(|face| edges.surround(face.center()));
    let triangles: Vec<Vec<Corner>> = inner
        .map(|face| {
            let corners = face.adjacent_edges().map(|edge| Corner {
                vertex: edge.from().data().vertex,
                edge_hidden: !edge.is_constraint_edge(),
            });
            corners.to_vec()
        })
        .collect();
    Ok(Some(triangles).filter(|triangles| !triangles.is_empty()))
}

fn triangulated(sides: &[[Stop; 2]]) -> Result<Triangles> {
    // In their own order, the corners of a round outline would take quadratic time.
    let mut scattered: Vec<usize> = (0..sides.len()).collect();
    scattered.sort_by_key(|side| side.reverse_bits());
    let (mut mesh, mut handles) = (Triangles::new(), Vec::new());
    for side in scattered {
        let [from, to] = sides[side].map(|(at, vertex)| {
            let [x, y] = [at.x, at.y].map(|value| (value / GRAIN).round() * GRAIN);
            mesh.insert(Node { at: spade::Point2::new(x, y), vertex })
        });
        handles.push([from?, to?]);
    }
    for [from, to] in handles {
        mesh.try_add_constraint(from, to);
    }
    Ok(mesh)
}

impl Edges {
    /// Seen from the side on which the first contour runs counter-clockwise.
    fn of(contours: &[Vec<u32>], points: &[Point]) -> Option<Self> {
        let sides = |contour: &Vec<u32>| {
            let next = contour.iter().cycle().skip(1);
            contour.iter().zip(next).map(|(from, to)| [*from, *to]).collect::<Vec<_>>()
        };
        let vertices: Vec<[u32; 2]> = contours.iter().flat_map(sides).collect();
        let origin = points[vertices.first()?[0] as usize];
        let arms: Vec<[Vector; 2]> =
            vertices.iter().map(|ends| ends.map(|end| points[end as usize] - origin)).collect();
        let turns = || arms.iter().map(|[from, to]| from.cross(to));
        let widest = least_by(turns(), |turn| -turn.norm())?;
        let sense = turns().take(contours[0].len()).sum::<Vector>().dot(&widest).signum();
        let frame = Frame::about_normal(widest * sense)?;
        let size = arms.iter().map(|[from, _]| from.norm()).fold(0.0, f64::max);
        let flat = |arm: Vector| Point::from((frame.vector_to_local(arm).xy() / size).push(0.0));
        let ends: Vec<[Point; 2]> = arms.iter().map(|ends| ends.map(flat)).collect();
        let boxes = Boxes::in_plan(ends.iter().copied().map(Bounds::around).collect());
        Some(Self { vertices, ends, boxes })
    }

    /// With later edges: which, and how far along each.
    fn crossings(&self, edge: usize) -> Vec<(usize, [f64; 2])> {
        let [from, to] = self.ends[edge].map(|end| end.xy());
        let crossing = |other: usize| {
            let [start, end] = self.ends[other].map(|end| end.xy());
            let (own, theirs, gap) = (to - from, end - start, start - from);
            let turn = own.perp(&theirs);
            let shares = [gap.perp(&theirs) / turn, gap.perp(&own) / turn];
            let is_across = turn.abs() > 1e-9 * own.norm() * theirs.norm();
            let is_within = shares.iter().all(|share| (1e-9..1.0 - 1e-9).contains(share));
            (other > edge && is_across && is_within).then_some((other, shares))
        };
        let mut near = self.boxes.meeting(&Bounds::around(self.ends[edge]));
        near.sort_unstable();
        near.into_iter().filter_map(crossing).collect()
    }

    fn surround(&self, spade::Point2 { x, y }: spade::Point2<f64>) -> bool {
        let rightwards = Bounds::around([Point::new(x, y, 0.0), Point::new(2.0, y, 0.0)]);
        let is_crossed = |edge: &usize| {
            let [from, to] = self.ends[*edge];
            (from.y > y) != (to.y > y)
                && from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y) > x
        };
        self.boxes.meeting(&rightwards).into_iter().filter(is_crossed).count() % 2 == 1
    }
}
