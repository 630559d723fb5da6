//! Strands: lines and circular arcs end to end in a plane, which is what a machine tool follows.
//!
//! [`super::offset`] makes the one offset that a draughtsman asks for. Machining needs dozens of a region, true
//! where it just vanishes, with exact clearances, so strands have an offsetter of their own.

mod offsetting;
mod stitching;
mod wall;

pub use offsetting::Offsetter;
pub use wall::{Spot, Wall};

use std::f64::consts::PI;

use super::path::Path;
use super::planar::{CircularArc, Curve, Segment, left_of, meet_within};
use super::span::Span;
use super::{Bounds, Point, Point2, Vector2, least_by};

/// Each piece starts where the one before it ends, and no arc is more than half a turn. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub struct Strand {
    pub pieces: Vec<Curve>,
    pub is_closed: bool,
}

impl Curve {
    pub fn line(start: Point2, end: Point2) -> Self {
        Self::Segment(Segment { start, end })
    }

    /// Of unit length, unless it has none.
    pub fn direction(&self, share: f64) -> Vector2 {
        match self {
            Self::Segment(segment) => segment.span().try_normalize(0.0).unwrap_or_default(),
            Self::Arc(arc) => {
                left_of(self.along(share) - arc.centre) * arc.sweep.signum() / arc.radius
            }
        }
    }

    pub fn portion(&self, from: f64, to: f64) -> Self {
        match *self {
            Self::Segment(_) => Self::line(self.along(from), self.along(to)),
            Self::Arc(arc) => {
                let (start, sweep) = (arc.start + arc.sweep * from, arc.sweep * (to - from));
                Self::Arc(CircularArc { start, sweep, ..arc })
            }
        }
    }

    /// Where a point is abreast of it: from 0 to 1 between its ends, and else beyond the nearer.
    pub fn share_at(&self, point: Point2) -> f64 {
        match self {
            Self::Segment(segment) => segment.share_at(point),
            Self::Arc(arc) => {
                let (middle, radial) = (self.along(0.5) - arc.centre, point - arc.centre);
                0.5 + middle.perp(&radial).atan2(middle.dot(&radial)) / arc.sweep
            }
        }
    }

    pub fn bulge(&self) -> f64 {
        if let Self::Arc(arc) = self { (arc.sweep / 4.0).tan() } else { 0.0 }
    }

    pub fn bounds(&self) -> Bounds {
        Span::flat(self).bounds()
    }

    /// The shares of each at which two curves cross, or come within `slack` of doing so at an end.
    pub fn crossings(&self, other: &Self, slack: f64) -> impl Iterator<Item = [f64; 2]> + use<> {
        let curves = [*self, *other];
        let shares = move |point: Point2| curves.map(|curve| curve.share_at(point));
        let is_on_both = move |shares: &[f64; 2]| {
            (0..2).all(|it| ((shares[it] - 0.5).abs() - 0.5) * curves[it].length() <= slack)
        };
        // Arcs that follow a spline cross at very slight angles, which must not pass for touching.
        let rounding = 1e-4 * self.tolerance_with(other);
        meet_within(self, other, rounding).points().into_iter().map(shares).filter(is_on_both)
    }

    /// The least distance between two curves.
    pub fn gap_to(&self, other: &Self) -> f64 {
        if self.crossings(other, 0.0).next().is_some() {
            return 0.0;
        }
        let from = |own: &Self, far: &Self| {
            // Away from their ends, the shortest line between them is square to both.
            let turning_points = match (own, far) {
                (Self::Arc(arc), Self::Segment(_)) => Some((arc, left_of(far.direction(0.0)))),
                (Self::Arc(arc), Self::Arc(far)) => Some((arc, far.centre - arc.centre)),
                (Self::Segment(_), _) => None,
            };
            let inner = turning_points.into_iter().flat_map(|(arc, way)| {
                [way, -way].map(|way| own.share_at(arc.centre + way).clamp(0.0, 1.0))
            });
            let shares = inner.chain([0.0, 1.0]);
            shares.map(|share| far.distance(own.along(share))).fold(f64::INFINITY, f64::min)
        };
        from(self, other).min(from(other, self))
    }
}

impl Strand {
    /// Arcs stand in for a free curve, to a tolerance. `None` if it has no length.
    pub fn of_path(path: &Path, is_closed: bool, tolerance: f64) -> Option<Self> {
        let mut corners = Vec::new();
        path.spans.iter().for_each(|span| bulges(span, [0.0, 1.0], tolerance, &mut corners));
        let end = if is_closed { corners[0].0 } else { path.ends()[1].xy() };
        Self::through(&corners, end, is_closed, 1e-3 * tolerance)
    }

    /// From the start and the bulge of each piece. What is shorter than `least` is passed over.
    fn through(
        corners: &[(Point2, f64)],
        end: Point2,
        is_closed: bool,
        least: f64,
    ) -> Option<Self> {
        let (mut pieces, mut start) = (Vec::new(), corners.first()?.0);
        let following = corners[1..].iter().map(|(point, _)| *point).chain([end]);
        for ((_, bulge), next) in corners.iter().zip(following) {
            if (next - start).norm() > least {
                // So slight an arc has its centre too far off to be exact.
                let is_straight = bulge.abs() * (next - start).norm() < least;
                pieces.push(Curve::bulged(start, next, if is_straight { 0.0 } else { *bulge }));
                start = next;
            }
        }
        let last = pieces.last_mut()?;
        *last = Curve::bulged(last.along(0.0), end, last.bulge());
        Some(Self { pieces, is_closed })
    }

    pub fn open(pieces: Vec<Curve>) -> Self {
        Self { pieces, is_closed: false }
    }

    pub fn start(&self) -> Point2 {
        self.pieces[0].along(0.0)
    }

    pub fn end(&self) -> Point2 {
        self.pieces[self.pieces.len() - 1].along(1.0)
    }

    pub fn length(&self) -> f64 {
        self.pieces.iter().map(Curve::length).sum()
    }

    pub fn bounds(&self) -> Bounds {
        self.pieces.iter().map(Curve::bounds).collect()
    }

    /// Negative if it goes clockwise.
    pub fn signed_area(&self) -> f64 {
        let origin = self.start();
        let twice_swept = |piece: &Curve| {
            let [start, end] = piece.ends().map(|end| end - origin);
            let beyond_chord = match piece {
                Curve::Arc(arc) => arc.radius.powi(2) * (arc.sweep - arc.sweep.sin()),
                Curve::Segment(_) => 0.0,
            };
            start.perp(&end) + beyond_chord
        };
        self.pieces.iter().map(twice_swept).sum::<f64>() / 2.0
    }

    pub fn reversed(&self) -> Self {
        Self { pieces: self.pieces.iter().rev().map(|piece| piece.reversed()).collect(), ..*self }
    }

    pub fn path(&self) -> Path {
        Path::of(self.pieces.iter().map(Span::flat).collect())
    }

    /// The pieces before a share of one of them, and those after it. Either may be empty.
    pub fn split(&self, index: usize, share: f64) -> [Vec<Curve>; 2] {
        let (piece, share) = (self.pieces[index], (share * 1e9).round() / 1e9);
        let [head, tail] = [[0.0, share], [share, 1.0]]
            .map(|[from, to]| Vec::from_iter((to > from).then(|| piece.portion(from, to))));
        [[&self.pieces[..index], &head].concat(), [&tail, &self.pieces[index + 1..]].concat()]
    }

    /// Likewise, at a distance along it.
    pub fn split_at_length(&self, mut distance: f64) -> [Vec<Curve>; 2] {
        for (index, piece) in self.pieces.iter().enumerate() {
            if distance < piece.length() {
                return self.split(index, distance / piece.length());
            }
            distance -= piece.length();
        }
        [self.pieces.clone(), Vec::new()]
    }

    /// The same closed strand, from a share of one of its pieces.
    pub fn starting_at(&self, index: usize, share: f64) -> Self {
        let [before, after] = self.split(index, share);
        Self { pieces: [after, before].concat(), ..*self }
    }

    pub fn starting_near(&self, place: Point2) -> Self {
        let nearest = least_by(self.pieces.iter().enumerate(), |(_, piece)| piece.distance(place));
        let (index, piece) = nearest.unwrap_or((0, &self.pieces[0]));
        self.starting_at(index, piece.share_at(place).clamp(0.0, 1.0))
    }

    /// Its pieces, each cut into equal parts that are no longer than `longest`.
    pub fn divided(&self, longest: f64) -> impl Iterator<Item = Curve> {
        self.pieces.iter().flat_map(move |piece| {
            let count = (piece.length() / longest).ceil().max(1.0);
            let share = move |part: u32| f64::from(part) / count;
            (0..count as u32).map(move |part| piece.portion(share(part), share(part + 1)))
        })
    }
}

pub fn raised(point: Point2, height: f64) -> Point {
    Point::new(point.x, point.y, height)
}

/// The start and the bulge of each arc, of half a turn at most, that makes up part of a span.
pub fn bulges(span: &Span, [from, to]: [f64; 2], tolerance: f64, found: &mut Vec<(Point2, f64)>) {
    let at = |share: f64| span.at(from + (to - from) * share).xy();
    let bulge = match span.plain() {
        Some(Curve::Segment(_)) => Some(0.0),
        Some(Curve::Arc(arc)) => {
            let sweep = arc.sweep * (to - from);
            (sweep.abs() <= PI).then(|| (sweep / 4.0).tan())
        }
        None => {
            let (first, second) = (at(0.5) - at(0.0), at(1.0) - at(0.5));
            let bulge = (first.perp(&second).atan2(first.dot(&second)) / 2.0).tan();
            let arc = Curve::bulged(at(0.0), at(1.0), bulge);
            let is_near = |share: &f64| arc.distance(at(*share)) <= tolerance;
            let fits = bulge.abs() < 0.2 && [0.1, 0.25, 0.75, 0.9].iter().all(is_near);
            (fits || to - from < 1e-4).then_some(bulge.clamp(-1.0, 1.0))
        }
    };
    let middle = from.midpoint(to);
    match bulge {
        Some(bulge) => found.push((at(0.0), bulge)),
        None => [[from, middle], [middle, to]]
            .into_iter()
            .for_each(|it| bulges(span, it, tolerance, found)),
    }
}
