//! Which edges of a skin are one edge. Each gets the same points from both sides, so that facets
//! match there; and what is left over shows where the skin is open.

use std::collections::BTreeMap;

use anyhow::Result;

use super::domain::Domain;
use super::grid::Flatness;
use super::{EXACT, Face, Patch, Skin};
use crate::geometry::boxes::Boxes;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Bounds, Point, Point2, held_within, tolerance};

/// Of the skin's size: edges that are nearer are one. Facets have their corners exactly.
const WELDING_SHARE: f64 = 1e-5;
const WELDING_SHARE_OF_FACETS: f64 = 1e-8;

/// A point of an edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    share: f64,
    point: Point,
    pub vertex: u32,
}

/// A span of a panel's edge, in U and V. The panel is on its left.
pub(super) struct Rim {
    pub span: Span,
    /// Which of the panel's loops it is in.
    pub circuit: usize,
    pub marks: Vec<Mark>,
}

impl Rim {
    pub fn place(&self, mark: &Mark) -> Point2 {
        self.span.at(mark.share).xy()
    }
}

/// A face of a whole patch, or all of a trimmed one.
pub(super) struct Panel<'a> {
    pub face: Face<'a>,
    pub grid: [Vec<f64>; 2],
    pub rims: Vec<Rim>,
}

impl<'a> Panel<'a> {
    pub fn all_of(patch: &'a Patch, flatness: Flatness) -> Vec<Self> {
        match patch.loops.is_empty() {
            true => patch.faces().into_iter().map(|face| Self::whole(face, flatness)).collect(),
            false => vec![Self::trimmed(patch, flatness)],
        }
    }

    fn whole(face: Face<'a>, flatness: Flatness) -> Self {
        let grid = face.grid(flatness);
        let rim = |(side, span): (usize, Span)| {
            let [from, to] = [0.0, 1.0].map(|end| span.at(end)[side % 2]);
            let mut shares: Vec<f64> =
                grid[side % 2].iter().map(|line| (line - from) / (to - from)).collect();
            shares.sort_by(f64::total_cmp);
            Self::rim(&face, span, 0, &shares)
        };
        let rims = Patch::rim_of(face.range).spans.into_iter().enumerate().map(rim).collect();
        Self { face, grid, rims }
    }

    fn trimmed(patch: &'a Patch, flatness: Flatness) -> Self {
        let (face, mut rims) = (patch.whole(Domain::COARSE), Vec::new());
        let grid = face.grid(flatness);
        for (circuit, path) in patch.loops.iter().enumerate() {
            for span in &path.spans {
                let shares =
                    face.shares_along(span, &[grid[0].len() - 1, grid[1].len() - 1], flatness.sag);
                rims.push(Self::rim(&face, span.clone(), circuit, &shares));
            }
        }
        Self { face, grid, rims }
    }

    fn rim(face: &Face<'_>, span: Span, circuit: usize, shares: &[f64]) -> Rim {
        let mark = |share: &f64| Mark {
            share: *share,
            point: face.point(span.at(*share).xy()),
            vertex: 0,
        };
        Rim { marks: shares.iter().map(mark).collect(), span, circuit }
    }

    /// The share of a rim, between two of its marks, that is within a distance of a point.
    fn share_of(
        &self,
        rim: &Rim,
        [from, to]: [Mark; 2],
        point: Point,
        distance: f64,
    ) -> Option<f64> {
        let mut share = from.share.midpoint(to.share);
        for _ in 0..8 {
            let jet = self.face.jet_along(&rim.span, share);
            let step = jet.first.dot(&(point - jet.point))
                / jet.first.norm_squared().max(f64::MIN_POSITIVE);
            share = held_within(share + step, [from.share, to.share]);
            if step.abs() * jet.first.norm() < distance / 100.0 {
                break;
            }
        }
        let is_inner = share > from.share && share < to.share;
        (is_inner && (self.face.point(rim.span.at(share).xy()) - point).norm() <= distance)
            .then_some(share)
    }
}

/// The panels, and after them the facets, are the *pieces* of a skin.
pub struct Sewn<'a> {
    pub(super) skin: &'a Skin,
    pub(super) panels: Vec<Panel<'a>>,
    /// The facets, on the welded vertices.
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) vertices: Vec<Point>,
    /// For the vertices of each stretch of edge, the lower first: the pieces that have it, and whether each runs that way.
    seams: BTreeMap<[u32; 2], Vec<(usize, bool)>>,
}

/// Pieces that are joined, each with whether it must be turned over to agree with the first.
pub(super) type Shell = Vec<(usize, bool)>;

/// Why a skin holds no volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Open(Point),
    /// More than two pieces have the edge.
    Branching(Point),
    OneSided(Point),
}

impl<'a> Sewn<'a> {
    pub fn of(skin: &'a Skin) -> Self {
        Self::within(skin, Flatness::by_turn(0.5))
    }

    pub(super) fn within(skin: &'a Skin, flatness: Flatness) -> Self {
        let (bounds, mut panels) = (skin.rough_bounds(), Vec::new());
        let share = if skin.patches.is_empty() { WELDING_SHARE_OF_FACETS } else { WELDING_SHARE };
        let distance = share * bounds.diagonal() + tolerance(0.0, bounds.reach());
        for (patch, own) in skin.patches.iter().enumerate() {
            let numbered = |panel: Panel<'a>| Panel { face: Face { patch, ..panel.face }, ..panel };
            panels.extend(Panel::all_of(own, flatness).into_iter().map(numbered));
        }
        share_marks(&mut panels, distance);
        let mut sewn = Self {
            skin,
            panels,
            triangles: Vec::new(),
            vertices: Vec::new(),
            seams: BTreeMap::new(),
        };
        sewn.weld(distance);
        sewn.find_seams();
        sewn
    }

    fn weld(&mut self, distance: f64) {
        let marks = self.panels.iter().flat_map(|panel| &panel.rims).flat_map(|rim| &rim.marks);
        let points: Vec<Point> =
            self.skin.facets.vertices.iter().copied().chain(marks.map(|mark| mark.point)).collect();
        let numbers;
        (self.vertices, numbers) = welded(&points, distance);
        let renumbered =
            self.skin.facets.triangles.iter().map(|corners| corners.map(|it| numbers[it as usize]));
        self.triangles = renumbered.filter(|[a, b, c]| a != b && b != c && c != a).collect();
        let marks =
            self.panels.iter_mut().flat_map(|panel| &mut panel.rims).flat_map(|rim| &mut rim.marks);
        marks
            .zip(&numbers[self.skin.facets.vertices.len()..])
            .for_each(|(mark, number)| mark.vertex = *number);
    }

    fn find_seams(&mut self) {
        let mut add = |piece: usize, from: u32, to: u32| {
            if from != to {
                self.seams
                    .entry([from.min(to), from.max(to)])
                    .or_default()
                    .push((piece, from < to));
            }
        };
        for (piece, panel) in self.panels.iter().enumerate() {
            let stretches = panel.rims.iter().flat_map(|rim| rim.marks.array_windows());
            stretches.for_each(|[from, to]| add(piece, from.vertex, to.vertex));
        }
        for (piece, corners) in (self.panels.len()..).zip(&self.triangles) {
            (0..3).for_each(|side| add(piece, corners[side], corners[(side + 1) % 3]));
        }
    }

    /// Its shells, and the first thing that keeps them from holding a volume.
    pub(super) fn shells(&self) -> (Vec<Shell>, Option<Flaw>) {
        let count = self.panels.len() + self.triangles.len();
        let (mut neighbours, mut flaw) = (vec![Vec::new(); count], None);
        for (ends, pieces) in &self.seams {
            let point = self.vertices[ends[0] as usize];
            match pieces[..] {
                [(first, onwards), (second, also_onwards)] => {
                    neighbours[first].push((second, onwards == also_onwards, ends[0]));
                    neighbours[second].push((first, onwards == also_onwards, ends[0]));
                }
                [_] if !matches!(flaw, Some(Flaw::Open(_))) => flaw = Some(Flaw::Open(point)),
                _ => flaw = flaw.or(Some(Flaw::Branching(point))),
            }
        }
        let (mut turned, mut shells) = (vec![None; count], Vec::new());
        for first in 0..count {
            let (mut shell, mut waiting) = (Vec::new(), vec![(first, false, 0)]);
            while let Some((piece, is_turned, vertex)) = waiting.pop() {
                match turned[piece] {
                    None => turned[piece] = Some(is_turned),
                    Some(known) => {
                        let disagrees = known != is_turned && !shell.is_empty();
                        flaw = flaw
                            .or(disagrees.then(|| Flaw::OneSided(self.vertices[vertex as usize])));
                        continue;
                    }
                }
                shell.push((piece, is_turned));
                waiting.extend(
                    neighbours[piece]
                        .iter()
                        .map(|(other, differs, at)| (*other, is_turned != *differs, *at)),
                );
            }
            shells.extend(Some(shell).filter(|shell| !shell.is_empty()));
        }
        (shells, flaw)
    }

    /// For each patch, the number of its shell, and whether it must be reversed to face as the shell's first does.
    pub fn sides(&self) -> Vec<(usize, bool)> {
        let mut sides = vec![(0, false); self.skin.patches.len()];
        for (number, shell) in self.shells().0.iter().enumerate() {
            let patch = |piece: usize| self.panels.get(piece).map(|panel| panel.face.patch);
            let first = patch(shell[0].0).is_some_and(|it| self.skin.patches[it].is_reversed);
            for (own, is_turned) in
                shell.iter().filter_map(|(piece, is_turned)| Some((patch(*piece)?, is_turned)))
            {
                sides[own] = (number, *is_turned != first);
            }
        }
        sides
    }

    /// The curves along which its patches are open.
    pub fn free_edges(&self) -> Result<Vec<Path>> {
        let is_free = |[from, to]: &[Mark; 2]| {
            let ends = [from.vertex.min(to.vertex), from.vertex.max(to.vertex)];
            self.seams.get(&ends).is_some_and(|pieces| pieces.len() == 1)
        };
        let mut edges = Vec::new();
        for (panel, rim) in
            self.panels.iter().flat_map(|panel| panel.rims.iter().map(move |rim| (panel, rim)))
        {
            let stretches: Vec<&[Mark; 2]> = rim.marks.array_windows().collect();
            for run in
                stretches.chunk_by(|a, b| is_free(a) == is_free(b)).filter(|run| is_free(run[0]))
            {
                let span = rim.span.portion(run[0][0].share, run[run.len() - 1][1].share);
                edges.extend(panel.face.curve_along(&span, EXACT)?);
            }
        }
        Ok(edges)
    }
}

/// Gives each rim the marks of every other that lie on it.
fn share_marks(panels: &mut [Panel<'_>], distance: f64) {
    let mut stretches = Vec::new();
    for (panel, own) in panels.iter().enumerate() {
        for (rim, Rim { marks, .. }) in own.rims.iter().enumerate() {
            let long = marks
                .array_windows()
                .filter(|[from, to]| (to.point - from.point).norm() > 2.0 * distance);
            stretches.extend(long.map(|ends| (panel, rim, *ends)));
        }
    }
    let around = |&(panel, rim, [from, to]): &(usize, usize, [Mark; 2])| {
        let middle = panels[panel]
            .face
            .point(panels[panel].rims[rim].span.at(from.share.midpoint(to.share)).xy());
        let bow = (middle - nalgebra::center(&from.point, &to.point)).norm();
        Bounds::around([from.point, to.point])
            .grown(1.5 * bow + distance + 0.01 * (to.point - from.point).norm())
    };
    let boxes = Boxes::in_space(stretches.iter().map(around).collect());
    let points: Vec<Point> =
        panels.iter().flat_map(|it| &it.rims).flat_map(|it| &it.marks).map(|it| it.point).collect();
    for point in welded(&points, distance / 100.0).0 {
        for (panel, rim, ends) in
            boxes.meeting(&Bounds::around([point])).into_iter().map(|it| stretches[it])
        {
            let is_known = ends.iter().any(|end| (end.point - point).norm() <= distance);
            let share = || panels[panel].share_of(&panels[panel].rims[rim], ends, point, distance);
            if let Some(share) = (!is_known).then(share).flatten() {
                panels[panel].rims[rim].marks.push(Mark { share, point, vertex: 0 });
            }
        }
    }
    for rim in panels.iter_mut().flat_map(|panel| &mut panel.rims) {
        rim.marks.sort_by(|a, b| a.share.total_cmp(&b.share));
    }
}

/// The different points among some, and the number of each among those.
pub fn welded(points: &[Point], distance: f64) -> (Vec<Point>, Vec<u32>) {
    let boxes = Boxes::in_space(points.iter().map(|point| Bounds::around([*point])).collect());
    let (mut vertices, mut numbers) = (Vec::new(), vec![u32::MAX; points.len()]);
    for first in 0..points.len() {
        if numbers[first] != u32::MAX {
            continue;
        }
        let mut waiting = vec![first];
        while let Some(index) = waiting.pop() {
            for near in boxes.meeting(&boxes.all[index].grown(distance)) {
                if numbers[near] == u32::MAX && (points[near] - points[index]).norm() <= distance {
                    numbers[near] = vertices.len() as u32;
                    // What is in the very same place has no other neighbours.
                    waiting.extend((points[near] != points[index]).then_some(near));
                }
            }
        }
        numbers[first] = vertices.len() as u32;
        vertices.push(points[first]);
    }
    (vertices, numbers)
}
