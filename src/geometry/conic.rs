//! Parabolas and hyperbolas in space, in a form that any placement preserves.

use super::nurbs::{Nurbs, clamped_knots};
use super::span::{Jet, Span};
use super::{Affine, EllipticArc, Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// `origin + u t² + v t`
    Parabola,
    /// `origin + u cosh t + v sinh t`
    Hyperbola,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OpenConic {
    pub opening: Opening,
    pub origin: Point,
    pub u: Vector,
    pub v: Vector,
    /// The parameter `t` at its start and at its end.
    pub range: [f64; 2],
}

impl OpenConic {
    pub fn parameter(&self, share: f64) -> f64 {
        self.range[0] * (1.0 - share) + self.range[1] * share
    }

    pub fn jet(&self, share: f64) -> Jet {
        let (t, rate) = (self.parameter(share), self.range[1] - self.range[0]);
        let factors = match self.opening {
            Opening::Parabola => [[t * t, t], [2.0 * t, 1.0], [2.0, 0.0]],
            Opening::Hyperbola => {
                [[t.cosh(), t.sinh()], [t.sinh(), t.cosh()], [t.cosh(), t.sinh()]]
            }
        };
        let [place, first, second] = factors.map(|[u, v]| self.u * u + self.v * v);
        Jet { point: self.origin + place, first: first * rate, second: second * rate * rate }
    }

    /// The shares between which an extension is looked for: some twenty times its own size.
    pub fn reach(&self) -> [f64; 2] {
        let furthest = self.range[0].abs().max(self.range[1].abs());
        let limit = match self.opening {
            Opening::Parabola => 5.0 * furthest,
            Opening::Hyperbola => furthest + 3.0,
        };
        let [a, b] = [-limit, limit].map(|t| (t - self.range[0]) / (self.range[1] - self.range[0]));
        [a.min(b), a.max(b)]
    }

    pub fn placed(&self, by: &Affine) -> Self {
        Self { origin: by.point(self.origin), u: by.vector(self.u), v: by.vector(self.v), ..*self }
    }

    /// The same curve exactly, as one rational quadratic.
    pub fn to_nurbs(self) -> Nurbs {
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|share| self.jet(share).point);
        let (apex, weights) = match self.opening {
            Opening::Parabola => (start + self.jet(0.0).first / 2.0, Vec::new()),
            Opening::Hyperbola => {
                let weight = ((self.range[1] - self.range[0]) / 2.0).cosh();
                (self.origin + (middle - self.origin) / weight, vec![1.0, weight, 1.0])
            }
        };
        Nurbs { degree: 2, knots: clamped_knots(2, 3), controls: vec![start, apex, end], weights }
    }

    /// The same curve, with `u` along its axis and `v` square to that.
    pub fn on_its_axes(self) -> Self {
        let (u, v) = (self.u, self.v);
        let (shift, origin, u, v) = match self.opening {
            Opening::Parabola => {
                let shift = -u.dot(&v) / (2.0 * u.norm_squared());
                (shift, self.origin + u * shift * shift + v * shift, u, v + u * 2.0 * shift)
            }
            Opening::Hyperbola => {
                let shift = ((u - v).norm() / (u + v).norm()).ln() / 2.0;
                let (cosh, sinh) = (shift.cosh(), shift.sinh());
                (shift, self.origin, u * cosh + v * sinh, u * sinh + v * cosh)
            }
        };
        Self { origin, u, v, range: self.range.map(|t| t - shift), ..self }
    }
}

/// The conic whose tangents at `start` and `end` meet at `apex`, and which crosses the line from the
/// middle of its chord to the apex at the share `rho`: an ellipse below a half, and a hyperbola above.
pub fn lofted([start, apex, end]: [Point; 3], rho: f64) -> Span {
    let (middle, half_chord) = (nalgebra::center(&start, &end), (end - start) / 2.0);
    let (rise, weight) = (apex - middle, rho / (1.0 - rho));
    let open = |opening, origin, u, v, t: f64| {
        Span::Conic(OpenConic { opening, origin, u, v, range: [-t, t] })
    };
    // So near a half, the centre is too far off to be worked with.
    if (rho - 0.5).abs() < 1e-7 {
        return open(Opening::Parabola, middle + rise / 2.0, -rise / 2.0, half_chord, 1.0);
    }
    let u = rise * weight / (1.0 - weight * weight);
    let centre = middle - u * weight;
    if weight > 1.0 {
        let t = weight.acosh();
        return open(Opening::Hyperbola, centre, u, half_chord / t.sinh(), t);
    }
    let t = weight.acos();
    Span::Arc(EllipticArc { centre, u, v: half_chord / t.sin(), start: -t, sweep: 2.0 * t })
}
