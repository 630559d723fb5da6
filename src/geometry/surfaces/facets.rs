//! Triangles that stand for a skin within a chord tolerance.

use anyhow::{Context, Result, ensure};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Triangulation};

use super::Skin;
use super::domain::Domain;
use super::grid::Flatness;
use super::sewing::{Panel, Sewn};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Frame, Point, Point2, Vector, Vector2, fitting, loops};
use crate::text::{number, numbers};

pub const MOST_FACETS: usize = 4_000_000;
/// Each round halves what is too coarse, which quarters its error.
const MOST_ROUNDS: usize = 24;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facets {
    pub vertices: Vec<Point>,
    /// Counter-clockwise, as seen from the front.
    pub triangles: Vec<[u32; 3]>,
    /// The furthest that they were found to be from the surface.
    pub sag: f64,
}

impl Facets {
    pub fn corners(&self) -> impl Iterator<Item = [Point; 3]> {
        self.triangles.iter().map(|corners| corners.map(|vertex| self.vertices[vertex as usize]))
    }

    pub fn merge(&mut self, other: Self) {
        let first = self.vertices.len() as u32;
        self.triangles
            .extend(other.triangles.iter().map(|corners| corners.map(|vertex| vertex + first)));
        self.vertices.extend(other.vertices);
    }

    pub fn placed(mut self, by: &Affine) -> Self {
        by.place_all(&mut self.vertices);
        if by.linear.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|corners| corners.reverse());
        }
        Self {
            sag: self.sag * by.linear.column_iter().map(|axis| axis.norm()).fold(0.0, f64::max),
            ..self
        }
    }

    /// Fills a polygon of its vertices that is about flat, and may be concave.
    pub fn add_polygon(&mut self, corners: &[u32]) {
        let point = |vertex: &u32| self.vertices[*vertex as usize];
        let next = corners.iter().cycle().skip(1);
        let distinct = corners.iter().zip(next).filter(|(own, next)| point(own) != point(next));
        self.add_polygons(&[&distinct.map(|(own, _)| *own).collect::<Vec<_>>()]);
    }

    /// Likewise, where the polygons after the first are holes in it.
    pub fn add_polygons(&mut self, polygons: &[&[u32]]) {
        let point = |vertex: &u32| self.vertices[*vertex as usize];
        let outer: Vec<Point> = polygons[0].iter().map(point).collect();
        let normal: Vector =
            outer.array_windows().map(|[a, b]| (a - outer[0]).cross(&(b - outer[0]))).sum();
        let Some(frame) = Frame::about_normal(normal) else { return };
        let side = |index: usize| outer[(index + 1) % outer.len()] - outer[index % outer.len()];
        if polygons.len() == 1
            && (0..outer.len()).all(|it| side(it).cross(&side(it + 1)).dot(&normal) > 0.0)
        {
            let fan = polygons[0][1..]
                .array_windows()
                .map(|[second, third]| [polygons[0][0], *second, *third]);
            return self.triangles.extend(fan);
        }
        let node = |vertex: &u32| Node {
            at: frame.vector_to_local(point(vertex) - outer[0]).xy().into(),
            vertex: *vertex,
        };
        let outlines: Vec<Vec<Node>> =
            polygons.iter().map(|corners| corners.iter().map(node).collect()).collect();
        self.triangles.extend(
            Mesher::within(&outlines).inner_triangles().iter().map(|it| it.map(|node| node.vertex)),
        );
    }

    /// If the skin is closed, so are they, with their fronts outwards.
    pub fn of(skin: &Skin, tolerance: f64) -> Result<Self> {
        let size = skin.rough_bounds().diagonal();
        ensure!(skin.patches.is_empty() || tolerance >= 1e-8 * size, "{}", too_many(tolerance));
        let sewn = Sewn::within(skin, Flatness { sag: 0.45 * tolerance, turn: 0.8 });
        let cells: usize =
            sewn.panels.iter().map(|panel| panel.grid[0].len() * panel.grid[1].len()).sum();
        ensure!(2 * cells <= MOST_FACETS, "{}", too_many(tolerance));
        let (mut facets, (shells, flaw)) =
            (Self { vertices: sewn.vertices.clone(), ..Self::default() }, sewn.shells());
        for shell in shells {
            let start = facets.triangles.len();
            for &(piece, is_turned) in &shell {
                let own = match sewn.panels.get(piece) {
                    Some(panel) => facets.cover(panel, tolerance)?,
                    None => vec![sewn.triangles[piece - sewn.panels.len()]],
                };
                facets.triangles.extend(
                    own.into_iter().map(|[a, b, c]| if is_turned { [c, b, a] } else { [a, b, c] }),
                );
                ensure!(
                    facets.triangles.len() <= MOST_FACETS.max(skin.facets.triangles.len()),
                    "{}",
                    too_many(tolerance)
                );
            }
            let is_reversed = sewn
                .panels
                .get(shell[0].0)
                .is_some_and(|it| skin.patches[it.face.patch].is_reversed);
            if if flaw.is_none() { facets.volume_from(start) < 0.0 } else { is_reversed } {
                facets.triangles[start..].iter_mut().for_each(|corners| corners.reverse());
            }
        }
        Ok(facets.without_spare_vertices())
    }

    /// The strings in which a plane cuts them. A vertex that is in the plane counts as behind it, so that they close.
    pub fn section(&self, origin: Point, normal: Vector) -> Vec<Path> {
        let slack = 1e-9 * Bounds::around(self.vertices.iter().copied()).diagonal();
        let cut = |corners: [Point; 3]| {
            let heights = corners.map(|corner| normal.dot(&(corner - origin)));
            let crossed = (0..3)
                .map(|side| (side, (side + 1) % 3))
                .filter(|(from, to)| (heights[*from] > slack) != (heights[*to] > slack));
            let mut ends = crossed.map(|(from, to)| {
                corners[from].lerp(
                    &corners[to],
                    (heights[from] / (heights[from] - heights[to])).clamp(0.0, 1.0),
                )
            });
            Some([ends.next()?, ends.next()?]).filter(|[from, to]| (to - from).norm() > slack)
        };
        let lines: Vec<Path> =
            self.corners().filter_map(cut).map(|ends| Span::Line(ends).into()).collect();
        let straightened = |mut path: Path| {
            path.spans.dedup_by(|next, kept| {
                let whole = fitting::plain(&[kept.at(0.0), kept.at(1.0), next.at(1.0)], slack);
                whole.map(|whole| *kept = whole).is_some()
            });
            path
        };
        loops::chains(&lines).iter().map(|chain| straightened(chain.path(&lines))).collect()
    }

    fn volume_from(&self, start: usize) -> f64 {
        let arm = |vertex: u32| self.vertices[vertex as usize] - self.vertices[0];
        self.triangles[start..]
            .iter()
            .map(|[a, b, c]| arm(*a).dot(&arm(*b).cross(&arm(*c))))
            .sum::<f64>()
            / 6.0
    }

    fn without_spare_vertices(mut self) -> Self {
        let (all, mut numbers) = (std::mem::take(&mut self.vertices), Vec::new());
        numbers.resize(all.len(), None);
        for vertex in self.triangles.as_flattened_mut() {
            *vertex = *numbers[*vertex as usize].get_or_insert_with(|| {
                self.vertices.push(all[*vertex as usize]);
                self.vertices.len() as u32 - 1
            });
        }
        self
    }

    /// The triangles of a panel, which are meshed where each cell of its grid is about square.
    fn cover(&mut self, panel: &Panel<'_>, tolerance: f64) -> Result<Vec<[u32; 3]>> {
        let scale = Vector2::from_fn(|axis, _| {
            let [low, high] = panel.face.range[axis];
            (panel.grid[axis].len() - 1) as f64 / (high - low)
        });
        let scaled = |place: Point2| Point2::from(place.coords.component_mul(&scale));
        let circuits = panel.rims.chunk_by(|a, b| a.circuit == b.circuit).map(|rims| {
            let marks =
                rims.iter().flat_map(|rim| rim.marks[1..].iter().map(move |mark| (rim, mark)));
            marks
                .map(|(rim, mark)| Node { at: scaled(rim.place(mark)), vertex: mark.vertex })
                .collect()
        });
        let mut mesher = Mesher::within(&circuits.collect::<Vec<_>>());
        let [us, vs] = panel.grid.each_ref().map(|lines| &lines[1..lines.len() - 1]);
        let mut wanted: Vec<Point2> =
            vs.iter().flat_map(|v| us.iter().map(|u| scaled(Point2::new(*u, *v)))).collect();
        if panel.face.domain.is_some() {
            wanted.retain(|at| mesher.domain.holds(*at) && !mesher.domain.is_near_edge(*at, 0.2));
        }
        let place = |at: Point2| Point2::from(at.coords.component_div(&scale));
        for _ in 0..MOST_ROUNDS {
            for at in wanted {
                mesher.add(Node { at, vertex: self.vertices.len() as u32 });
                self.vertices.push(panel.face.point(place(at)));
            }
            let triangles = mesher.inner_triangles();
            let strays: Vec<(f64, Point2)> =
                triangles.iter().map(|it| self.worst(panel, it, &mesher, &place)).collect();
            wanted =
                strays.iter().filter(|(stray, _)| *stray > tolerance).map(|(_, at)| *at).collect();
            if wanted.is_empty() {
                self.sag = strays.iter().map(|(stray, _)| *stray).fold(self.sag, f64::max);
                return Ok(triangles.iter().map(|it| it.map(|node| node.vertex)).collect());
            }
            ensure!(triangles.len() <= MOST_FACETS, "{}", too_many(tolerance));
        }
        let last = self.vertices.last().context("it has no area")?;
        anyhow::bail!("faceting does not converge near {}", numbers(last.iter()))
    }

    /// How far the surface is from a triangle, at the worst of its middle and the middles of its inner sides; and where.
    fn worst(
        &self,
        panel: &Panel<'_>,
        nodes: &[Node; 3],
        mesher: &Mesher,
        place: &dyn Fn(Point2) -> Point2,
    ) -> (f64, Point2) {
        let stray = |nodes: &[Node]| {
            let count = nodes.len() as f64;
            let at = Point2::from(nodes.iter().map(|node| node.at.coords).sum::<Vector2>() / count);
            let (tangent, normal) = panel.face.look(place(at));
            let gap: Vector =
                nodes.iter().map(|node| self.vertices[node.vertex as usize] - tangent.point).sum();
            (normal.dot(&gap).abs() / count, at)
        };
        let sides = (0..3).map(|side| [nodes[side], nodes[(side + 1) % 3]]);
        // Each inner side is met twice, once each way.
        let inner =
            sides.filter(|[from, to]| from.vertex < to.vertex && !mesher.is_outline([from, to]));
        inner
            .map(|side| stray(&side))
            .fold(stray(nodes), |worst, it| if it.0 > worst.0 { it } else { worst })
    }
}

fn too_many(tolerance: f64) -> String {
    format!("a tolerance of {} would pass the limit of {MOST_FACETS} facets", number(tolerance))
}

#[derive(Clone, Copy, Debug)]
struct Node {
    at: Point2,
    vertex: u32,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        spade::mitigate_underflow(spade::Point2::new(self.at.x, self.at.y))
    }
}

/// The constrained Delaunay triangulation of what is inside some outlines.
struct Mesher {
    mesh: ConstrainedDelaunayTriangulation<Node>,
    domain: Domain,
    outline: rustc_hash::FxHashSet<[u32; 2]>,
}

impl Mesher {
    fn within(outlines: &[Vec<Node>]) -> Self {
        let polygons = outlines.iter().map(|nodes| nodes.iter().map(|node| node.at).collect());
        let (mut mesh, mut outline) =
            (ConstrainedDelaunayTriangulation::new(), rustc_hash::FxHashSet::default());
        let mut insert = |nodes: &Vec<Node>| {
            nodes.iter().filter_map(|node| Some((mesh.insert(*node).ok()?, node.vertex))).collect()
        };
        let handles: Vec<Vec<_>> = outlines.iter().map(&mut insert).collect();
        for (from, to) in handles.iter().flat_map(|all| all.iter().zip(all.iter().cycle().skip(1)))
        {
            // A side that crosses another is left out, where adding it would panic.
            if from.0 != to.0 && mesh.can_add_constraint(from.0, to.0) {
                mesh.add_constraint(from.0, to.0);
            }
            outline.insert([from.1.min(to.1), from.1.max(to.1)]);
        }
        Self { mesh, domain: Domain::of_polygons(polygons, 0.0), outline }
    }

    /// A place that is not finite is left out.
    fn add(&mut self, node: Node) {
        if node.at.coords.sum().is_finite() && self.mesh.locate_vertex(node.position()).is_none() {
            let _ = self.mesh.insert(node);
        }
    }

    fn is_outline(&self, [from, to]: [&Node; 2]) -> bool {
        self.outline.contains(&[from.vertex, to.vertex])
    }

    /// Without those that have collapsed at a pole, and the slivers that rounding leaves outside a straight outline.
    fn inner_triangles(&self) -> Vec<[Node; 3]> {
        let is_inner = |[a, b, c]: &[Node; 3]| {
            let (first, second) = (b.at - a.at, c.at - a.at);
            a.vertex != b.vertex
                && b.vertex != c.vertex
                && c.vertex != a.vertex
                && first.perp(&second) > 1e-12 * (first.norm_squared() + second.norm_squared())
                && self.domain.holds(a.at + (first + second) / 3.0)
        };
        self.mesh
            .inner_faces()
            .map(|face| face.vertices().map(|it| *it.data()))
            .filter(is_inner)
            .collect()
    }
}
