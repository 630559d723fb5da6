//! Any curve, as spans end to end. Every construction on curves works through this.
//!
//! A *station* is a place along a path: the number of whole spans before it, and its share of the
//! next. One below zero or past the last span is on an extension.

use super::bezier::Bezier;
use super::nurbs::Nurbs;
use super::planar::Curve;
use super::span::{Jet, Span};
use super::{Affine, Bounds, Point, held_within, solve, tolerance};

/// Has at least one span.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub spans: Vec<Span>,
    /// Whether it goes on for ever from its start, and from its end.
    pub endless: [bool; 2],
}

impl From<Span> for Path {
    fn from(span: Span) -> Self {
        Self::of(vec![span])
    }
}

impl Path {
    pub fn of(spans: Vec<Span>) -> Self {
        Self { spans, endless: [false; 2] }
    }

    /// `None` if there are no spans.
    pub fn collected(spans: impl Iterator<Item = Span>) -> Option<Self> {
        Some(Self::of(spans.collect())).filter(|path| !path.spans.is_empty())
    }

    pub fn last_station(&self) -> f64 {
        self.spans.len() as f64
    }

    fn locate(&self, station: f64) -> (usize, f64) {
        let index = (station as usize).min(self.spans.len() - 1);
        (index, station - index as f64)
    }

    pub fn jet(&self, station: f64) -> Jet {
        let (index, share) = self.locate(station);
        self.spans[index].jet(share)
    }

    pub fn at(&self, station: f64) -> Point {
        self.jet(station).point
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.at(0.0), self.at(self.last_station())]
    }

    pub fn bounds(&self) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        self.spans.iter().for_each(|span| bounds.merge(&span.bounds()));
        bounds
    }

    /// The distance below which two places on it are one.
    pub fn tolerance(&self) -> f64 {
        let bounds = self.bounds();
        4.0 * tolerance(bounds.size().norm(), bounds.reach())
    }

    pub fn is_closed(&self) -> bool {
        let [start, end] = self.ends();
        (end - start).norm() <= self.tolerance()
    }

    /// As it is seen along Z, if that is one line or one circular arc.
    pub fn plain(&self) -> Option<Curve> {
        self.spans[0].plain().filter(|_| self.spans.len() == 1)
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.spans[..], [Span::Line(_)])
    }

    pub fn is_endless(&self) -> bool {
        self.endless != [false; 2]
    }

    pub fn placed(&self, by: &Affine) -> Self {
        Self { spans: self.spans.iter().map(|span| span.placed(by)).collect(), ..*self }
    }

    pub fn reversed(&self) -> Self {
        let spans = self.spans.iter().rev().map(|span| span.portion(1.0, 0.0)).collect();
        Self { spans, endless: [self.endless[1], self.endless[0]] }
    }

    /// The part between two stations. On a closed path it may run on past the start.
    pub fn portion(&self, from: f64, to: f64) -> Self {
        const SLIVER: f64 = 1e-9;
        let (last, wraps) = (
            self.spans.len() - 1,
            to > self.last_station() && super::loops::is_nearly_closed(self),
        );
        if last == 0 && !(wraps && matches!(self.spans[0], Span::Bezier(_))) {
            return self.spans[0].portion(from, to).into();
        }
        let limit = if wraps { 2 * last + 1 } else { last };
        let first = ((from + SLIVER) as usize).min(limit);
        let final_one = ((to - SLIVER) as usize).clamp(first, limit);
        let part = |index: usize| {
            let start = if index == first { from - index as f64 } else { 0.0 };
            let end = if index == final_one { to - index as f64 } else { 1.0 };
            self.spans[index % (last + 1)].portion(start, end)
        };
        Self::of((first..=final_one).map(part).collect())
    }

    /// The same curve exactly, if it has no gaps.
    pub fn to_nurbs(&self) -> Nurbs {
        let pieces_of = |span: &Span| match span {
            Span::Line(ends) => vec![Bezier::polynomial(*ends)],
            Span::Arc(arc) => arc.to_nurbs().pieces().collect(),
            Span::Conic(conic) => conic.to_nurbs().pieces().collect(),
            Span::Bezier(bezier) => vec![bezier.clone()],
        };
        let pieces: Vec<Bezier> = self.spans.iter().flat_map(pieces_of).collect();
        let degree = pieces.iter().map(|piece| piece.controls().len() - 1).max().unwrap_or(1);
        Nurbs::of_pieces(
            &pieces.into_iter().map(|piece| piece.elevated(degree)).collect::<Vec<_>>(),
        )
    }

    /// Points whose chords stray no further than `tolerance` from it.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        let mut points = vec![self.at(0.0)];
        for span in &self.spans {
            points.extend(span.shares_within(tolerance)[1..].iter().map(|share| span.at(*share)));
        }
        points
    }

    pub fn polygon(corners: &[Point]) -> Self {
        let following = corners.iter().cycle().skip(1);
        Self::of(corners.iter().zip(following).map(|(from, to)| Span::Line([*from, *to])).collect())
    }

    /// A place where its direction jumps, leaving aside where it closes.
    pub fn corner(&self) -> Option<Point> {
        let jets = self.spans.array_windows().map(|[span, next]| [span.jet(1.0), next.jet(0.0)]);
        let mut corners = jets.filter(|[end, start]| end.turn_to(start) > Jet::SMOOTH);
        corners.next().map(|[end, _]| end.point)
    }

    /// If it has no end, as much of it as can meet a box.
    pub fn reaching(&self, bounds: &Bounds) -> Self {
        let jet = self.jet(0.0);
        let reach =
            ((bounds.centre() - jet.point).norm() + bounds.size().norm()) / jet.first.norm();
        match self.endless {
            [false, false] => self.clone(),
            [back, _] => self.spans[0].portion(if back { -reach } else { 0.0 }, reach).into(),
        }
    }

    pub fn length(&self) -> f64 {
        self.spans.iter().map(|span| span.length_to(1.0)).sum()
    }

    /// The station at each of some distances along it, which must rise.
    pub fn stations_at(&self, distances: impl Iterator<Item = f64>) -> Vec<f64> {
        let (mut index, mut passed, mut length) = (0, 0.0, self.spans[0].length_to(1.0));
        let station = |distance: f64| {
            while distance > passed + length && index + 1 < self.spans.len() {
                (index, passed) = (index + 1, passed + length);
                length = self.spans[index].length_to(1.0);
            }
            index as f64 + share_at_length(&self.spans[index], distance - passed, length)
        };
        distances.map(station).collect()
    }

    /// The station at a distance along it, which may be past its end. `None` if it cannot reach so far.
    pub fn station_beyond(&self, distance: f64) -> Option<f64> {
        let (last, excess) = (&self.spans[self.spans.len() - 1], distance - self.length());
        if excess <= 0.0 {
            return self.stations_at([distance].into_iter()).pop();
        }
        let furthest = match last {
            Span::Line(_) => return Some(self.last_station() + excess / last.length_to(1.0)),
            Span::Arc(arc) => std::f64::consts::TAU / arc.sweep.abs(),
            _ => last.reach()[1],
        };
        let extension = last.portion(1.0, furthest);
        let whole = extension.length_to(1.0);
        (excess <= whole).then(|| {
            self.last_station() + (furthest - 1.0) * share_at_length(&extension, excess, whole)
        })
    }

    /// That of its spans: a corner does not count.
    pub fn greatest_curvature(&self) -> f64 {
        let of_span = |span: &Span| {
            let curvature = |share: f64| span.jet(share).bending().norm();
            let peaks = solve::roots(
                |share| curvature(share + 1e-6) - curvature(share - 1e-6),
                [0.0, 1.0],
                0.0,
            );
            peaks.into_iter().chain([0.0, 1.0]).map(curvature).fold(0.0, f64::max)
        };
        self.spans.iter().map(of_span).fold(0.0, f64::max)
    }

    /// The station of its point nearest to a place in space, ends included.
    pub fn nearest(&self, place: Point) -> f64 {
        let mut stations = Vec::new();
        for (index, span) in self.spans.iter().enumerate() {
            let along = |share| {
                let jet = span.jet(share);
                (jet.point - place).dot(&jet.first)
            };
            let shares = match span {
                Span::Line(_) if along(0.0) == along(1.0) => Vec::new(),
                Span::Line(_) => {
                    let least = if self.endless[0] { f64::NEG_INFINITY } else { 0.0 };
                    let most = if self.endless[1] { f64::INFINITY } else { 1.0 };
                    vec![(along(0.0) / (along(0.0) - along(1.0))).clamp(least, most)]
                }
                _ => solve::roots(along, [0.0, 1.0], 0.0),
            };
            stations.extend(shares.into_iter().chain([0.0, 1.0]).map(|it| index as f64 + it));
        }
        let distances = stations.into_iter().map(|it| ((self.at(it) - place).norm(), it));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, station)| station)
    }
}

/// Newton's method, kept within the shares known to be too low and too high.
fn share_at_length(span: &Span, wanted: f64, whole: f64) -> f64 {
    let (mut share, mut bracket) = ((wanted / whole).clamp(0.0, 1.0), [0.0, 1.0f64]);
    for _ in 0..60 {
        let excess = span.length_to(share) - held_within(wanted, [0.0, whole]);
        if excess.abs() <= 1e-12 * whole {
            break;
        }
        bracket[usize::from(excess > 0.0)] = share;
        share -= excess / span.jet(share).first.norm();
        if !(bracket[0]..=bracket[1]).contains(&share) {
            share = bracket[0].midpoint(bracket[1]);
        }
    }
    share
}

/// The station at a share of the whole, where each span counts for some amount.
pub fn station_among(amounts: &[f64], share: f64) -> f64 {
    let mut left = share * amounts.iter().sum::<f64>();
    for (index, amount) in amounts.iter().enumerate() {
        if left < *amount {
            return index as f64 + left / amount;
        }
        left -= amount;
    }
    amounts.len() as f64
}
