//! Arcs in space, in the one form that any placement or projection preserves.

use std::f64::consts::{PI, TAU};

use super::nurbs::Nurbs;
use super::planar::{CircularArc, left_of};
use super::{Affine, Bounds, Point, Vector, sin_cos};

/// The curve `centre + u cos t + v sin t`, for `t` from `start` through `sweep`, which is negative
/// for a clockwise arc. It is circular when `u` and `v` are perpendicular and equally long.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EllipticArc {
    pub centre: Point,
    pub u: Vector,
    pub v: Vector,
    pub start: f64,
    pub sweep: f64,
}

impl EllipticArc {
    pub fn at(&self, parameter: f64) -> Point {
        let (sine, cosine) = sin_cos(parameter);
        self.centre + self.u * cosine + self.v * sine
    }

    /// The point a share of the way along, from 0 to 1.
    pub fn along(&self, share: f64) -> Point {
        self.at(self.start + self.sweep * share)
    }

    pub fn is_closed(&self) -> bool {
        super::is_full_turn(self.sweep)
    }

    pub fn is_circular(&self) -> bool {
        let (u, v) = (self.u.norm_squared(), self.v.norm_squared());
        (u - v).abs() + self.u.dot(&self.v).abs() <= 1e-13 * u
    }

    pub fn covers(&self, parameter: f64) -> bool {
        ((parameter - self.start) * self.sweep.signum()).rem_euclid(TAU) <= self.sweep.abs()
    }

    pub fn placed(&self, placement: &Affine) -> Self {
        Self {
            centre: placement.point(self.centre),
            u: placement.vector(self.u),
            v: placement.vector(self.v),
            ..*self
        }
    }

    /// The arc as it is seen along Z, if it is circular so.
    pub fn as_circular(&self) -> Option<CircularArc> {
        let (u, v) = (self.u.xy(), self.v.xy());
        let turning = u.perp(&v).signum();
        ((left_of(u) * turning - v).norm() <= 1e-9 * u.norm()).then(|| CircularArc {
            centre: self.centre.xy(),
            radius: u.norm(),
            start: u.y.atan2(u.x) + turning * self.start,
            sweep: turning * self.sweep,
        })
    }

    /// Points whose chords stray no further than `tolerance` from the arc.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        const MOST_CHORDS: f64 = 4096.0;
        let step = (8.0 * tolerance / self.u.norm().max(self.v.norm())).sqrt();
        // Whole quarters, so that a full ellipse keeps the ends of its axes.
        let chords = 4.0 * (self.sweep.abs() / step / 4.0).ceil().max(1.0);
        let chords = chords.min(MOST_CHORDS);
        (0..=chords as u32).map(|chord| self.along(f64::from(chord) / chords)).collect()
    }

    /// The same curve exactly, as rational quadratics.
    pub fn to_nurbs(self) -> Nurbs {
        let pieces = (self.sweep.abs() / (PI / 2.0) - 1e-9).ceil().clamp(1.0, 4.0) as u32;
        let weight = (self.sweep / f64::from(2 * pieces)).cos();
        let weights: Vec<f64> =
            (0..=2 * pieces).map(|half| if half % 2 == 1 { weight } else { 1.0 }).collect();
        let control = |(half, weight): (u32, &f64)| {
            self.centre
                + (self.along(f64::from(half) / f64::from(2 * pieces)) - self.centre) / *weight
        };
        let knot =
            |index: u32| f64::from((index.saturating_sub(1) / 2).min(pieces)) / f64::from(pieces);
        let controls = (0..).zip(&weights).map(control).collect();
        Nurbs { degree: 2, knots: (0..2 * pieces + 4).map(knot).collect(), controls, weights }
    }

    /// Grows `bounds` by the ends, and by each extreme in X, Y or Z that lies between them.
    pub fn extend(&self, bounds: &mut Bounds) {
        let closed = self.is_closed();
        if !closed {
            bounds.include(self.along(0.0));
            bounds.include(self.along(1.0));
        }
        for axis in 0..3 {
            let (u, v) = (self.u[axis], self.v[axis]);
            let reach = (u * u + v * v).sqrt();
            let whole = closed || reach == 0.0;
            let furthest = if whole { 0.0 } else { v.atan2(u) };
            if whole || self.covers(furthest) {
                bounds.max[axis] = bounds.max[axis].max(self.centre[axis] + reach);
            }
            if whole || self.covers(furthest + PI) {
                bounds.min[axis] = bounds.min[axis].min(self.centre[axis] - reach);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_take_only_the_extremes_that_the_arc_passes() {
        let forwards = EllipticArc {
            centre: Point::new(1.0, 1.0, 3.0),
            u: Vector::x() * 2.0,
            v: Vector::y() * 2.0,
            start: PI / 6.0,
            sweep: PI * 2.0 / 3.0,
        };
        let backwards = EllipticArc { start: PI * 5.0 / 6.0, sweep: -forwards.sweep, ..forwards };
        for arc in [forwards, backwards] {
            let mut bounds = Bounds::EMPTY;
            arc.extend(&mut bounds);
            assert!((bounds.min - Point::new(1.0 - 3f64.sqrt(), 2.0, 3.0)).norm() < 1e-12);
            assert!((bounds.max - Point::new(1.0 + 3f64.sqrt(), 3.0, 3.0)).norm() < 1e-12);
        }
    }
}
