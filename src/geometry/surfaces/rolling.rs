//! The fillet surface: what a ball sweeps as it rolls between two surfaces.

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};

use super::crossing::Search;
use super::marching::Run;
use super::pair::{Gate, Node, Pair};
use super::patch::faces_of;
use super::{EXACT, Face, Patch, Sheet};
use crate::geometry::fitting::{Cubics, cubics};
use crate::geometry::nurbs::{Weighted, unweighted, weighted};
use crate::geometry::path::Path;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::{Point, least_by};
use crate::text::{number, numbers};

/// Two surfaces, and the side of each on which the ball is: 1 for its front, and -1 for its back.
pub struct Groove<'a> {
    faces: [Vec<Face<'a>>; 2],
    /// For each face, along its own normal.
    senses: [Vec<f64>; 2],
    /// At the start of the fillet, and at its end. Round a loop, the second is half-way.
    radii: [f64; 2],
    search: Search,
}

/// One way that the ball can roll: the path of its centre over each two faces.
pub struct Way {
    runs: Vec<Run>,
    pub centre: Path,
}

impl<'a> Groove<'a> {
    pub fn between(surfaces: [&'a [Patch]; 2], sides: [f64; 2], radii: [f64; 2]) -> Result<Self> {
        let faces = surfaces.map(faces_of);
        let senses = [0, 1].map(|it| {
            faces[it].iter().map(|face| sides[it] * surfaces[it][face.patch].side()).collect()
        });
        let mut groove = Self { faces, senses, radii, search: Search::default() };
        let moved = |side: usize| {
            (0..groove.faces[side].len())
                .map(|face| groove.face(side, face, groove.mean()))
                .collect()
        };
        let faces: [Vec<Face<'_>>; 2] = [moved(0), moved(1)];
        groove.search = Search::between([&faces[0], &faces[1]])?;
        Ok(groove)
    }

    fn mean(&self) -> f64 {
        self.radii[0].midpoint(self.radii[1])
    }

    fn face(&self, side: usize, face: usize, radius: f64) -> Face<'a> {
        self.faces[side][face].moved(self.senses[side][face] * radius)
    }

    fn faces_at(&self, run: &Run, radius: f64) -> [Face<'a>; 2] {
        [0, 1].map(|side| self.face(side, run.faces[side], radius))
    }

    /// Those in which the ball fits all along.
    pub fn ways(&self) -> Vec<Way> {
        let fits = |run: &Run| {
            let faces = self.faces_at(run, self.mean());
            !run.is_touching
                && run
                    .nodes
                    .iter()
                    .all(|node| (0..2).all(|side| !faces[side].is_folded(node.places[side])))
        };
        let paths = self.search.paths();
        let ways = self.search.chains(&paths).into_iter().map(|chain| Way {
            runs: chain.iter().map(|link| paths[link.run].0.clone()).collect(),
            centre: Path::of(
                chain.iter().flat_map(|link| paths[link.run].1.spans.clone()).collect(),
            ),
        });
        ways.filter(|way| way.runs.iter().all(fits)).collect()
    }

    /// The first radius is at the end that is nearer to `start`. U runs along the fillet, and V from the first surface to the second.
    pub fn fillet(&self, way: &Way, start: Point) -> Result<Vec<Patch>> {
        ensure!(
            self.radii[0] == self.radii[1] || way.runs.len() == 1,
            "a fillet whose radius varies cannot cross an edge or a crease"
        );
        let patch = |run: &Run| {
            let mut run = run.clone();
            let [first, last] =
                [run.nodes[0], run.nodes[run.nodes.len() - 1]].map(|it| (it.point - start).norm());
            if last < first && self.radii[0] != self.radii[1] {
                run.nodes.reverse();
                run.nodes.iter_mut().for_each(|node| node.direction = -node.direction);
            }
            Roll::along(self, &run)?.patch()
        };
        way.runs.iter().map(patch).collect()
    }
}

/// The ball on one run. Its parameter is the station of the run's path.
struct Roll<'a> {
    groove: &'a Groove<'a>,
    run: &'a Run,
    path: Path,
    /// As far as each node.
    lengths: Vec<f64>,
    /// How much further on the first ball and the last come to the edges than the mean one does.
    overruns: [f64; 2],
}

impl<'a> Roll<'a> {
    fn along(groove: &'a Groove<'a>, run: &'a Run) -> Result<Self> {
        let (path, mut lengths) = (run.path().context("the fillet has no length")?, vec![0.0]);
        path.spans
            .iter()
            .for_each(|span| lengths.push(lengths[lengths.len() - 1] + span.length_to(1.0)));
        let mut roll = Self { groove, run, path, lengths, overruns: [0.0; 2] };
        if !roll.path.is_closed() && groove.radii[0] != groove.radii[1] {
            roll.overruns = [roll.overrun(0), roll.overrun(1)];
        }
        Ok(roll)
    }

    fn ball(&self, radius: f64, gate: Gate, near: &Node) -> Option<Node> {
        let faces = self.groove.faces_at(self.run, radius);
        let pair: Pair<'_> = self.groove.search.pair([&faces[0], &faces[1]], self.run.faces);
        let is_sound = |node: &Node| {
            pair.holds(node.places) && (0..2).all(|it| !faces[it].is_folded(node.places[it]))
        };
        pair.crossing_in(gate, near.places).filter(is_sound)
    }

    fn overrun(&self, end: usize) -> f64 {
        let (node, radius) =
            (&self.run.nodes[end * (self.run.nodes.len() - 1)], self.groove.radii[end]);
        let beyond = 4.0 * (radius - self.groove.mean()).abs() * if end == 0 { -1.0 } else { 1.0 };
        let gate = Gate { point: node.point + node.direction * beyond, normal: node.direction };
        let reached = self
            .ball(radius, gate, node)
            .map(|ball| node.direction.dot(&(ball.point - node.point)));
        reached.filter(|reached| (reached - beyond).abs() > 1e-3 * beyond.abs()).unwrap_or(0.0)
    }

    /// The arc across the fillet, as a rational quadratic.
    fn section(&self, station: f64) -> Result<Vec<Weighted>> {
        let index = (station as usize).min(self.path.spans.len() - 1);
        let length = self.lengths[index] + self.path.spans[index].length_to(station - index as f64);
        let share = length / self.lengths[self.lengths.len() - 1];
        let growth = if self.path.is_closed() { (1.0 - (TAU * share).cos()) / 2.0 } else { share };
        let ([first, last], jet) = (self.groove.radii, self.path.jet(station));
        let (radius, overrun) = (
            first + (last - first) * growth,
            self.overruns[0] * (1.0 - share) + self.overruns[1] * share,
        );
        let gate = Gate { point: jet.point + jet.direction() * overrun, normal: jet.direction() };
        let near =
            least_by(&self.run.nodes[index..=index + 1], |node| (node.point - gate.point).norm());
        let ball = near.and_then(|near| self.ball(radius, gate, near));
        let ball =
            ball.filter(|ball| gate.normal.dot(&(ball.point - gate.point)).abs() <= 1e-4 * radius);
        let ball = ball.with_context(|| {
            format!(
                "a radius of {} does not fit near {}",
                number(radius),
                numbers(jet.point.iter())
            )
        })?;
        let [from, to] = [0, 1]
            .map(|side| self.groove.faces[side][self.run.faces[side]].point(ball.places[side]));
        let middle = ((from - ball.point) + (to - ball.point)) / 2.0;
        let weight = middle.norm() / radius;
        ensure!(
            weight > 1e-3,
            "the surfaces are parallel near {}, and make no corner",
            numbers(jet.point.iter())
        );
        Ok(vec![
            weighted(from, 1.0),
            weighted(ball.point + middle / weight.powi(2), weight),
            weighted(to, 1.0),
        ])
    }

    /// Its front is towards the ball.
    fn patch(&self) -> Result<Patch> {
        let bounds = self.path.bounds().grown(self.groove.mean());
        let tolerance = 2.0 * EXACT * bounds.diagonal()
            + 100.0 * crate::geometry::tolerance(0.0, bounds.reach());
        let stations: Vec<f64> = (0..self.run.nodes.len()).map(|node| node as f64).collect();
        let pieces = cubics(&|station| self.section(station), &stations, tolerance)?;
        let patch = Patch::from(Sheet::Spline(self.spline(&pieces)?));
        let (point, normal) = patch.at([0.5, 0.5].into());
        Ok(Patch {
            is_reversed: normal.dot(&(self.path.at(self.path.nearest(point)) - point)) < 0.0,
            ..patch
        })
    }

    fn spline(&self, pieces: &[Cubics]) -> Result<NurbsSurface> {
        let whole = self.lengths[self.lengths.len() - 1];
        let share = |station: f64| {
            let index = (station as usize).min(self.lengths.len() - 2);
            (self.lengths[index]
                + (self.lengths[index + 1] - self.lengths[index]) * (station - index as f64))
                / whole
        };
        let breaks: Vec<f64> =
            pieces.iter().map(|piece| share(piece.range[0])).chain([1.0]).collect();
        let row = |row: usize| {
            let rest = pieces.iter().flat_map(move |piece| &piece.rows[row].controls()[1..]);
            pieces[0].rows[row].controls()[..1].iter().chain(rest)
        };
        let controls: Vec<&Weighted> = (0..3).flat_map(row).collect();
        NurbsSurface::new(
            [Basis::of_pieces(3, &breaks), Basis::of_pieces(2, &[0.0, 1.0])],
            controls.iter().copied().map(unweighted).collect(),
            controls.iter().map(|control| control.w).collect(),
        )
    }
}
