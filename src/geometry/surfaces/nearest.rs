//! Where points, curves and surfaces come nearest to one another, and where a curve meets a surface.

use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};

use super::descent::{Limits, descend};
use super::grid::Cell;
use super::patch::faces_of;
use super::{Face, Patch, Tangent};
use crate::geometry::boxes::Boxes;
use crate::geometry::clusters::Cluster;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Bounds, Point, Point2, Vector, steps, tolerance};

/// Up to so many pairs of cells, a least distance is sought however long it takes.
const MOST_PAIRS: usize = 2_000_000_000;
/// Past that, only so many may be near enough to need a search.
const MOST_SEARCHES: usize = 5_000_000;
/// After so many the distance is known well enough to foresee the rest.
const TRIAL_SEARCHES: usize = 20_000;

enum Piece<'a> {
    /// With its place in its path.
    Curve(usize, Span),
    Face(Face<'a>),
    /// A span of a trimming loop.
    Rim(Face<'a>, &'a Span),
}

/// A point of a target.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub point: Point,
    /// The place of its patch, or of its span.
    pub part: usize,
    /// U and V; or the share of the span, and zero.
    pub place: Point2,
}

impl Spot {
    pub fn station(&self) -> f64 {
        self.part as f64 + self.place.x
    }
}

impl Piece<'_> {
    fn tangent(&self, place: Point2) -> Tangent {
        match self {
            Self::Curve(_, span) => {
                let jet = span.jet(place.x);
                Tangent { point: jet.point, along: [jet.first, Vector::zeros()] }
            }
            Self::Face(face) => face.tangent(place),
            Self::Rim(face, span) => {
                let jet = face.jet_along(span, place.x);
                Tangent { point: jet.point, along: [jet.first, Vector::zeros()] }
            }
        }
    }

    fn limits(&self, place: Point2) -> Limits {
        match self {
            Self::Face(face) => Limits::of(face, place),
            _ => Limits {
                range: [[0.0, 1.0], [0.0; 2]],
                speeds: [self.tangent(place).along[0].norm(), 0.0],
            },
        }
    }

    /// `None` if it has been trimmed away.
    fn spot(&self, place: Point2) -> Option<Spot> {
        let (part, own) = match self {
            Self::Curve(index, _) => (*index, place),
            Self::Face(face) => face.holds(place).then(|| (face.patch, face.settled(place)))?,
            Self::Rim(face, span) => (face.patch, span.at(place.x).xy()),
        };
        Some(Spot { point: self.tangent(place).point, part, place: own })
    }

    fn is_straight(&self) -> bool {
        match self {
            Self::Curve(_, Span::Line(_)) => true,
            Self::Rim(face, Span::Line(_)) => face.sheet.is_parallelogram(),
            _ => false,
        }
    }

    fn cells(&self) -> Vec<Cell> {
        let count = match self {
            Self::Face(face) => return face.cells(),
            Self::Curve(_, Span::Line(_)) => 1,
            Self::Rim(..) if self.is_straight() => 1,
            Self::Curve(_, Span::Arc(arc)) => (arc.sweep.abs() / 0.4).ceil().max(1.0) as usize,
            Self::Curve(_, Span::Bezier(bezier)) => bezier.controls().len(),
            Self::Curve(_, Span::Conic(_)) => 16,
            Self::Rim(face, span) => face.shares_along(span, &[16; 2], f64::INFINITY).len(),
        };
        let cell = |&[from, to]: &[f64; 2]| {
            let points =
                steps([from, to], 4).map(|share| self.tangent(Point2::new(share, 0.0)).point);
            let bounds = Bounds::around(points);
            let margin = if self.is_straight() { 0.0 } else { 0.05 * bounds.diagonal() };
            Cell {
                bounds: bounds.grown(margin),
                corners: [from, to].map(|share| Point2::new(share, 0.0)),
            }
        };
        steps([0.0, 1.0], count).collect::<Vec<_>>().array_windows().map(cell).collect()
    }

    /// The box of a slanting line is mostly far from it.
    fn may_meet(&self, bounds: &Bounds) -> bool {
        let Self::Curve(_, Span::Line([start, end])) = self else { return true };
        let across = (end - start).cross(&(bounds.centre() - start)).norm();
        across <= 0.51 * bounds.diagonal() * (end - start).norm()
    }
}

/// Something to measure to, cut into cells that are nearly flat.
#[derive(Default)]
pub struct Target<'a> {
    pieces: Vec<Piece<'a>>,
    /// Each with the place of its piece.
    cells: Vec<(usize, Cell)>,
    boxes: OnceLock<Boxes>,
    cluster: OnceLock<Cluster>,
}

impl<'a> Target<'a> {
    pub fn of_point(point: Point) -> Self {
        Self::of_path(&Span::Line([point; 2]).into())
    }

    pub fn of_path(path: &Path) -> Self {
        Self::default().with_path(path)
    }

    pub fn with_path(self, path: &Path) -> Self {
        self.with(
            path.spans.iter().enumerate().map(|(index, span)| Piece::Curve(index, span.clone())),
        )
    }

    pub fn of_patches(patches: &'a [Patch]) -> Self {
        let rims = patches.iter().enumerate().flat_map(|(patch, it)| {
            let face = Face { patch, ..Face::whole(&it.sheet) };
            it.loops
                .iter()
                .flat_map(|path| &path.spans)
                .map(move |span| Piece::Rim(face.clone(), span))
        });
        Self::of_faces(faces_of(patches)).with(rims)
    }

    pub(super) fn of_faces(faces: Vec<Face<'a>>) -> Self {
        Self::default().with(faces.into_iter().map(Piece::Face))
    }

    fn with(mut self, pieces: impl Iterator<Item = Piece<'a>>) -> Self {
        for piece in pieces {
            self.cells.extend(piece.cells().into_iter().map(|cell| (self.pieces.len(), cell)));
            self.pieces.push(piece);
        }
        Self { boxes: OnceLock::new(), cluster: OnceLock::new(), ..self }
    }

    pub fn bounds(&self) -> Bounds {
        self.cells.iter().map(|(_, cell)| cell.bounds).collect()
    }

    /// The nearest spots that can be reached downhill from two cells.
    fn approach(&self, other: &Target<'_>, [ours, theirs]: [usize; 2]) -> Option<[Spot; 2]> {
        let ((first, first_cell), (second, second_cell)) =
            (&self.cells[ours], &other.cells[theirs]);
        let (first, second) = (&self.pieces[*first], &other.pieces[*second]);
        let objective = |[here, there]: [Point2; 2]| {
            let (here, there) = (first.tangent(here), second.tangent(there));
            let gap = here.point - there.point;
            let slopes = [here.along[0], here.along[1], -there.along[0], -there.along[1]];
            (gap.norm_squared() / 2.0, slopes.map(|slope| slope.dot(&gap)).into())
        };
        let start = facing([first_cell, second_cell], &|side, place| match side {
            0 => first.tangent(place),
            _ => second.tangent(place),
        });
        let [here, there] =
            descend(&objective, start, [first.limits(start[0]), second.limits(start[1])]);
        Some([first.spot(here)?, second.spot(there)?])
    }

    /// A spot on each, as near as any.
    pub fn nearest(&self, other: &Target<'_>) -> Result<[Spot; 2]> {
        let mut is_allowed = self.cells.len().saturating_mul(other.cells.len()) <= MOST_PAIRS;
        let (whole, mut best, mut least) = (other.bounds(), None, f64::INFINITY);
        let enough = tolerance(0.01 * whole.diagonal(), whole.reach());
        let mut searches = 0;
        for ours in self.shuffled() {
            if !is_allowed && searches > TRIAL_SEARCHES {
                ensure!(
                    self.pairs_within(other, least - enough) <= MOST_SEARCHES,
                    "too many of their faces are about as near as the nearest, by a limit of {MOST_SEARCHES} pairs"
                );
                is_allowed = true;
            }
            for (reach, theirs) in other.by_gap_to(&self.cells[ours].1.bounds, least) {
                if reach >= least - enough {
                    break;
                }
                searches += 1;
                if let Some(spots) =
                    self.approach(other, [ours, theirs]).filter(|it| gap(it) < least)
                {
                    (least, best) = (gap(&spots), Some(spots));
                }
            }
        }
        best.context("there is nothing to measure to")
    }

    /// The places of the cells, in an order that soon gives a near pair, which rules most others out.
    /// Trimmed faces come last, since a search on one may find nothing.
    fn shuffled(&self) -> Vec<usize> {
        let is_trimmed =
            |piece: &Piece<'_>| matches!(piece, Piece::Face(it) if it.domain.is_some());
        let mut places = Vec::from_iter(0..self.cells.len());
        places.sort_by_cached_key(|place| {
            (is_trimmed(&self.pieces[self.cells[*place].0]), place.reverse_bits())
        });
        places
    }

    /// About how many pairs of cells are within a distance, from a sample.
    fn pairs_within(&self, other: &Target<'_>, most: f64) -> usize {
        let step = self.cells.len().div_ceil(500);
        let sample = self.cells.iter().step_by(step);
        step * sample.map(|(_, cell)| other.by_gap_to(&cell.bounds, most).len()).sum::<usize>()
    }

    /// The places of the cells that are within a distance of a box, the nearest first.
    fn by_gap_to(&self, bounds: &Bounds, most: f64) -> Vec<(f64, usize)> {
        let boxes = || self.cells.iter().map(|(_, cell)| cell.bounds).zip(0..);
        let mut near = Vec::new();
        if most.is_finite() {
            let cluster = self.cluster.get_or_init(|| Cluster::of(&mut Vec::from_iter(boxes())));
            cluster.gather(bounds, most, &mut near);
        } else {
            let gaps = boxes().map(|(own, place)| (own.gap_to(bounds), place));
            near.extend(gaps.filter(|(gap, _)| gap.is_finite()));
        }
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        near
    }

    pub fn nearest_to(&self, point: Point) -> Result<Spot> {
        Ok(Target::of_point(point).nearest(self)?[1])
    }

    /// Where a curve meets it, in order along the curve. Each is a spot on the curve, and one on this.
    pub fn hits(&self, path: &Path) -> Vec<[Spot; 2]> {
        let whole = self.bounds();
        let (curve, slack) = (
            Target::of_path(&path.reaching(&whole)),
            100.0 * tolerance(whole.diagonal(), whole.reach()),
        );
        let boxes = self
            .boxes
            .get_or_init(|| Boxes::in_space(self.cells.iter().map(|it| it.1.bounds).collect()));
        let mut hits: Vec<[Spot; 2]> = Vec::new();
        for (ours, (piece, cell)) in curve.cells.iter().enumerate() {
            let near = boxes.meeting(&cell.bounds.grown(slack)).into_iter();
            for theirs in near.filter(|theirs| curve.pieces[*piece].may_meet(&boxes.all[*theirs])) {
                let is_new = |hit: &[Spot; 2]| {
                    hits.iter().all(|known| gap(&[known[0], hit[0]]) > 1e3 * slack)
                };
                hits.extend(
                    curve
                        .approach(self, [ours, theirs])
                        .filter(|hit| gap(hit) <= slack && is_new(hit)),
                );
            }
        }
        hits.sort_by(|a, b| a[0].station().total_cmp(&b[0].station()));
        hits
    }

    /// Its points on the line through a point, each with its distance along a unit direction, in order.
    pub fn pierced(&self, from: Point, direction: Vector) -> Vec<(f64, Spot)> {
        let whole = self.bounds();
        let middle = from + direction * direction.dot(&(whole.centre() - from));
        let line = Span::Line([-1.0, 1.0].map(|way| middle + direction * way * whole.diagonal()));
        self.hits(&line.into())
            .into_iter()
            .map(|[_, spot]| (direction.dot(&(spot.point - from)), spot))
            .collect()
    }
}

pub fn gap([first, second]: &[Spot; 2]) -> f64 {
    (first.point - second.point).norm()
}

/// A place in each of two cells, about opposite one another. The larger cell gives way first.
pub(super) fn facing(cells: [&Cell; 2], tangent: &dyn Fn(usize, Point2) -> Tangent) -> [Point2; 2] {
    let mut places = cells.map(Cell::start);
    let larger = usize::from(cells[1].bounds.diagonal() > cells[0].bounds.diagonal());
    for side in [larger, 1 - larger] {
        let (own, [low, high]) = (tangent(side, places[side]), cells[side].corners);
        let step = own.step(tangent(1 - side, places[1 - side]).point - own.point);
        // Short of its edges, which may be poles.
        let margin = (high - low) * 0.02;
        places[side] = (places[side] + step).sup(&(low + margin)).inf(&(high - margin));
    }
    places
}
