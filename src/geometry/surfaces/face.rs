//! A rectangle of U and V over which a sheet has no crease.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::domain::Domain;
use super::{Sheet, Tangent};
use crate::geometry::span::Jet;
use crate::geometry::{Bounds, Point, Point2, Vector, Vector2, steps, tolerance};

/// Of a parameter, for differences of the normal.
const NUDGE: f64 = 1e-6;

/// The place that has `share` for one parameter and `other` for the other.
pub(super) fn place(axis: usize, share: f64, other: f64) -> Point2 {
    if axis == 0 { Point2::new(share, other) } else { Point2::new(other, share) }
}

#[derive(Clone)]
pub struct Face<'a> {
    /// Never an offset.
    pub(super) sheet: &'a Sheet,
    /// Along the sheet's normal.
    pub(super) offset: f64,
    /// For U, and for V.
    pub(super) range: [[f64; 2]; 2],
    /// Whether a parameter runs smoothly on from 1 to 0.
    pub(super) wraps: [bool; 2],
    pub(super) domain: Option<Arc<Domain>>,
    /// The place of its patch among those that are worked on together.
    pub patch: usize,
}

impl<'a> Face<'a> {
    /// Creases and all.
    pub fn whole(sheet: &'a Sheet) -> Self {
        match sheet {
            Sheet::Offset { base, distance } => Self::whole(base).moved(*distance),
            _ => Self {
                sheet,
                offset: 0.0,
                range: [[0.0, 1.0]; 2],
                wraps: [false; 2],
                domain: None,
                patch: 0,
            },
        }
    }

    pub(super) fn moved(&self, distance: f64) -> Self {
        Self { offset: self.offset + distance, ..self.clone() }
    }

    /// With no trimming, and a margin where that had narrowed it, so that no curve of it only cuts a corner.
    pub(super) fn untrimmed(&self) -> Self {
        if self.domain.is_none() {
            return self.clone();
        }
        let widened = |axis: usize| {
            let ([low, high], breaks) = (self.range[axis], self.sheet.breaks(axis));
            let margin = 0.1 * (high - low);
            let below = breaks
                .iter()
                .rfind(|share| **share <= low)
                .map_or(low, |share| share.max(low - margin));
            [
                below,
                breaks
                    .iter()
                    .find(|share| **share >= high)
                    .map_or(high, |share| share.min(high + margin)),
            ]
        };
        Self { range: [widened(0), widened(1)], domain: None, ..self.clone() }
    }

    /// Brought within its range: round if it wraps, and else to the edge.
    pub(super) fn settled(&self, place: Point2) -> Point2 {
        let settle = |axis: usize| match self.range[axis] {
            _ if self.wraps[axis] && !(0.0..=1.0).contains(&place[axis]) => {
                place[axis].rem_euclid(1.0)
            }
            [low, high] => place[axis].max(low).min(high),
        };
        Point2::new(settle(0), settle(1))
    }

    /// At a crease, the sheet must be asked on this face's side of it.
    pub(super) fn on_sheet(&self, place: Point2) -> Tangent {
        const HAIR: f64 = 1e-13;
        let place = self.settled(place);
        let within = |axis: usize| match self.range[axis] {
            [low, _] if low > 0.0 && place[axis] < low + HAIR => low + HAIR,
            [_, high] if high < 1.0 && place[axis] > high - HAIR => high - HAIR,
            _ => place[axis],
        };
        self.sheet.tangent(Point2::new(within(0), within(1)))
    }

    pub(super) fn at_shares(&self, [u, v]: [f64; 2]) -> Point2 {
        let [[left, right], [bottom, top]] = self.range;
        Point2::new(left + (right - left) * u, bottom + (top - bottom) * v)
    }

    pub fn holds(&self, place: Point2) -> bool {
        self.domain.as_ref().is_none_or(|domain| domain.holds(place))
    }

    /// Whether a place is within its range too.
    pub fn contains(&self, place: Point2) -> bool {
        self.settled(place) == place && self.holds(place)
    }

    pub fn point(&self, place: Point2) -> Point {
        let point = self.on_sheet(place).point;
        if self.offset == 0.0 { point } else { point + self.normal(place) * self.offset }
    }

    pub fn tangent(&self, place: Point2) -> Tangent {
        let mut tangent = self.on_sheet(place);
        if self.offset != 0.0 {
            tangent.point += self.normal(place) * self.offset;
            let slopes = self.normal_slopes(place);
            tangent.along = [0, 1].map(|axis| tangent.along[axis] + slopes[axis] * self.offset);
        }
        tangent
    }

    /// At a pole it is the limit from within. It is zero only where the surface has no area.
    pub fn normal(&self, place: Point2) -> Vector {
        let own = |place: Point2| self.on_sheet(place).normal();
        let limit = |nudge: f64| {
            let inwards = self.inwards(place) * nudge;
            (own(place + inwards)? * 2.0 - own(place + inwards * 2.0)?).try_normalize(0.5)
        };
        own(place).or_else(|| [1e-6, 1e-3].into_iter().find_map(limit)).unwrap_or_default()
    }

    /// The tangent and the normal together, which is quicker.
    pub(super) fn look(&self, place: Point2) -> (Tangent, Vector) {
        let tangent = self.tangent(place);
        let own = tangent.normal().filter(|_| self.offset == 0.0);
        (tangent, own.unwrap_or_else(|| self.normal(place)))
    }

    fn inwards(&self, place: Point2) -> Vector2 {
        (self.at_shares([0.5; 2]) - self.settled(place)).map(f64::signum)
    }

    fn normal_slopes(&self, place: Point2) -> [Vector; 2] {
        let place = self.settled(place);
        [0, 1].map(|axis| {
            let ([low, high], mut ends) = (self.range[axis], [place; 2]);
            ends[0][axis] = (place[axis] - NUDGE).max(low);
            ends[1][axis] = (place[axis] + NUDGE).min(high);
            (self.normal(ends[1]) - self.normal(ends[0])) / (ends[1][axis] - ends[0][axis])
        })
    }

    /// The shape operator: it takes a small move along the face to the change of the normal.
    pub fn bending(&self, mut place: Point2) -> Matrix3<f64> {
        let [u, v] = self.tangent(place).along.map(|along| along.norm());
        if u.min(v) < 1e-4 * u.max(v) {
            place += self.inwards(place) * 1e-4;
        }
        let (tangent, slopes) = (self.tangent(place), self.normal_slopes(place));
        let change = |axis: Vector| {
            let step = tangent.step(axis);
            slopes[0] * step.x + slopes[1] * step.y
        };
        Matrix3::from_columns(&[Vector::x(), Vector::y(), Vector::z()].map(change))
    }

    /// The principal curvatures with their directions, the one of greater size first.
    pub fn curvatures(&self, place: Point2) -> [(f64, Vector); 2] {
        principal(&self.bending(place), self.normal(place))
    }

    /// Within its range, and with the ends of that.
    pub(super) fn breaks(&self, axis: usize) -> Vec<f64> {
        let [low, high] = self.range[axis];
        let inner =
            self.sheet.breaks(axis).into_iter().filter(|it| (low + 1e-9..high - 1e-9).contains(it));
        [low].into_iter().chain(inner).chain([high]).collect()
    }

    /// Shares of one parameter at which to judge the face along the other. They avoid what is symmetric.
    pub(super) fn probes(&self, axis: usize) -> Vec<f64> {
        const MOST: usize = 12;
        let ([low, high], breaks) = (self.range[axis], self.breaks(axis));
        let spread = [0.0, 0.13, 0.31, 0.5, 0.72, 1.0].map(|share| low + (high - low) * share);
        let inner = breaks[1..breaks.len() - 1].iter().step_by(breaks.len().div_ceil(MOST));
        spread.into_iter().chain(inner.copied()).collect()
    }

    fn is_smooth_between(&self, axis: usize, shares: [f64; 2]) -> bool {
        // Its edges may be poles.
        let [low, high] = self.range[1 - axis];
        self.probes(1 - axis).into_iter().filter(|other| *other > low && *other < high).all(
            |other| match shares.map(|share| self.on_sheet(place(axis, share, other)).normal()) {
                [Some(before), Some(after)] => (after - before).norm() <= Jet::SMOOTH,
                normals => normals == [None; 2],
            },
        )
    }

    /// The shares of one parameter at which the normal jumps.
    pub fn creases(&self, axis: usize) -> Vec<f64> {
        let breaks = self.breaks(axis);
        let is_crease = |share: &f64| !self.is_smooth_between(axis, [share - 2e-9, share + 2e-9]);
        breaks[1..breaks.len() - 1].iter().copied().filter(is_crease).collect()
    }

    /// Whether the edges at the ends of one parameter are the same, and make no crease.
    pub(super) fn is_seamless(&self, axis: usize) -> bool {
        let (bounds, ends) = (self.rough_bounds(), self.range[axis]);
        let slack = 10.0 * tolerance(bounds.diagonal(), bounds.reach());
        let meets = |other: f64| {
            let [start, end] = ends.map(|share| self.on_sheet(place(axis, share, other)).point);
            (end - start).norm() <= slack
        };
        self.probes(1 - axis).into_iter().all(meets) && self.is_smooth_between(axis, ends)
    }

    /// Those of a few of its points, by which to judge its size.
    pub fn rough_bounds(&self) -> Bounds {
        Bounds::around(self.lattice(5).map(|place| self.point(place)))
    }

    pub(super) fn lattice(&self, count: usize) -> impl Iterator<Item = Point2> {
        let row = move |v| steps([0.0, 1.0], count).map(move |u| self.at_shares([u, v]));
        steps([0.0, 1.0], count).flat_map(row)
    }

    pub(super) fn has_area(&self) -> bool {
        self.lattice(3).any(|place| self.on_sheet(place).normal().is_some())
    }

    /// Whether its offset has passed a centre of curvature there, and turned it inside out.
    pub(super) fn is_folded(&self, place: Point2) -> bool {
        let Some(normal) = self.on_sheet(place).normal() else { return false };
        let (own, moved) = (self.on_sheet(place), self.tangent(place));
        let shrinks = |axis: usize| {
            moved.along[axis].dot(&own.along[axis]) < -1e-6 * own.along[axis].norm_squared()
        };
        moved.stretch().dot(&normal) < 1e-6 * own.stretch().norm() || shrinks(0) && shrinks(1)
    }
}

/// The eigenvalues of a symmetric operator on the plane square to `normal`, with their directions. The greater in size is first.
pub(super) fn principal(operator: &Matrix3<f64>, normal: Vector) -> [(f64, Vector); 2] {
    let frame =
        crate::geometry::Frame::about_normal(normal).unwrap_or(crate::geometry::Frame::MODEL);
    let (x, y) = (frame.x, frame.y);
    let (first, second) = (x.dot(&(operator * x)), y.dot(&(operator * y)));
    let mixed = x.dot(&(operator * y)).midpoint(y.dot(&(operator * x)));
    let (mean, spread) = (first.midpoint(second), mixed.hypot((first - second) / 2.0));
    let (sine, cosine) = (mixed.atan2((first - second) / 2.0) / 2.0).sin_cos();
    let [greater, lesser] =
        [(mean + spread, x * cosine + y * sine), (mean - spread, y * cosine - x * sine)];
    if mean >= 0.0 { [greater, lesser] } else { [lesser, greater] }
}
