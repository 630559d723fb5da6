//! One smooth piece of a curve in space. A share runs from 0 at its start to 1 at its end.

use std::f64::consts::TAU;

use super::bezier::Bezier;
use super::conic::OpenConic;
use super::planar::{Curve, Segment};
use super::{Affine, Bounds, EllipticArc, Point, Point2, Vector, sin_cos};

#[derive(Clone, Debug, PartialEq)]
pub enum Span {
    Line([Point; 2]),
    Arc(EllipticArc),
    Conic(OpenConic),
    Bezier(Bezier),
}

/// A point of a curve, with the first and second derivatives there.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    pub point: Point,
    pub first: Vector,
    pub second: Vector,
}

impl Jet {
    /// In radians: a smaller jump in direction is no corner.
    pub const SMOOTH: f64 = 1e-4;

    /// About the angle between their directions.
    pub fn turn_to(&self, other: &Self) -> f64 {
        (self.direction() - other.direction()).norm()
    }

    /// Of unit length. Where control points coincide, the second derivative gives it.
    pub fn direction(&self) -> Vector {
        let first = self.first.try_normalize(1e-9 * self.second.norm());
        first.or(self.second.try_normalize(0.0)).unwrap_or(Vector::x())
    }

    /// Along the binormal, and as long as the curvature: its Z is positive for a turn to the left.
    pub fn bending(&self) -> Vector {
        self.first.cross(&self.second) / self.first.norm().powi(3).max(f64::MIN_POSITIVE)
    }
}

impl Span {
    /// A line or a circular arc of the XY plane.
    pub fn flat(curve: &Curve) -> Self {
        let raised = |point: Point2| Point::new(point.x, point.y, 0.0);
        match curve {
            Curve::Segment(segment) => Self::Line([segment.start, segment.end].map(raised)),
            Curve::Arc(arc) => Self::Arc(EllipticArc {
                centre: raised(arc.centre),
                u: Vector::x() * arc.radius,
                v: Vector::y() * arc.radius,
                start: arc.start,
                sweep: arc.sweep,
            }),
        }
    }

    pub fn jet(&self, share: f64) -> Jet {
        match self {
            Self::Line([start, end]) => {
                let point = if share == 1.0 { *end } else { start + (end - start) * share };
                Jet { point, first: end - start, second: Vector::zeros() }
            }
            Self::Arc(arc) => {
                let (sine, cosine) = sin_cos(arc.start + arc.sweep * share);
                let radial = arc.u * cosine + arc.v * sine;
                Jet {
                    point: arc.centre + radial,
                    first: (arc.v * cosine - arc.u * sine) * arc.sweep,
                    second: -radial * arc.sweep.powi(2),
                }
            }
            Self::Conic(conic) => conic.jet(share),
            Self::Bezier(bezier) => bezier.jet(share),
        }
    }

    pub fn at(&self, share: f64) -> Point {
        if let Self::Bezier(bezier) = self { bezier.at(share) } else { self.jet(share).point }
    }

    /// As it is seen along Z, if that is a line or a circular arc. The shares agree.
    pub fn plain(&self) -> Option<Curve> {
        match self {
            Self::Line([start, end]) => {
                Some(Curve::Segment(Segment { start: start.xy(), end: end.xy() }))
            }
            Self::Arc(arc) => arc.as_circular().map(Curve::Arc),
            Self::Conic(_) | Self::Bezier(_) => None,
        }
    }

    /// The shares that it can be extended to. The gap of an arc is parted between its two ends.
    pub fn reach(&self) -> [f64; 2] {
        match self {
            Self::Line(_) => [f64::NEG_INFINITY, f64::INFINITY],
            Self::Arc(arc) => {
                let half_gap = (TAU / arc.sweep.abs() - 1.0).max(0.0) / 2.0;
                [-half_gap, 1.0 + half_gap]
            }
            Self::Conic(conic) => conic.reach(),
            Self::Bezier(_) => [0.0, 1.0],
        }
    }

    /// It runs backwards if `to` is the smaller.
    pub fn portion(&self, from: f64, to: f64) -> Self {
        match self {
            Self::Line(_) => Self::Line([self.at(from), self.at(to)]),
            Self::Arc(arc) => Self::Arc(EllipticArc {
                start: arc.start + arc.sweep * from,
                sweep: arc.sweep * (to - from),
                ..*arc
            }),
            Self::Conic(conic) => Self::Conic(OpenConic {
                range: [from, to].map(|share| conic.parameter(share)),
                ..*conic
            }),
            Self::Bezier(bezier) => Self::Bezier(bezier.portion(from, to)),
        }
    }

    pub fn placed(&self, by: &Affine) -> Self {
        match self {
            Self::Line(ends) => Self::Line(ends.map(|end| by.point(end))),
            Self::Arc(arc) => Self::Arc(arc.placed(by)),
            Self::Conic(conic) => Self::Conic(conic.placed(by)),
            Self::Bezier(bezier) => Self::Bezier(bezier.placed(by)),
        }
    }

    pub fn bounds(&self) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        match self {
            Self::Line(ends) => bounds = Bounds::around(*ends),
            Self::Arc(arc) => arc.extend(&mut bounds),
            Self::Conic(conic) => bounds = Bounds::around(conic.to_nurbs().controls),
            Self::Bezier(bezier) => bounds = bezier.hull(),
        }
        bounds
    }

    /// Rising shares from 0 to 1, whose chords stray no further than `tolerance` from it.
    pub fn shares_within(&self, tolerance: f64) -> Vec<f64> {
        const MOST_CHORDS: f64 = 16384.0;
        let sharpest = match self {
            Self::Line(_) => 0.0,
            _ => (0..=8)
                .map(|step| self.jet(f64::from(step) / 8.0).second.norm())
                .fold(0.0, f64::max),
        };
        let least = match self {
            Self::Line(_) => 1.0,
            Self::Arc(arc) => arc.sweep.abs(),
            _ => 2.0,
        };
        let chords =
            (sharpest / (8.0 * tolerance)).sqrt().max(least.max(1.0)).ceil().min(MOST_CHORDS);
        (0..=chords as u32).map(|chord| f64::from(chord) / chords).collect()
    }

    /// From its start as far as a share.
    pub fn length_to(&self, share: f64) -> f64 {
        let is_even = match self {
            Self::Line(_) => true,
            Self::Arc(arc) => arc.is_circular(),
            _ => false,
        };
        if is_even {
            return self.jet(0.0).first.norm() * share;
        }
        super::solve::integral(|share| self.jet(share).first.norm(), [0.0, share])
    }
}
