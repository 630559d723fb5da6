//! One rational Bezier piece, which lies within the box of its control points.

use super::nurbs::{HIGHEST_DEGREE, Weighted, unweighted, weighted};
use super::span::Jet;
use super::{Affine, Bounds, Point, Vector};

#[derive(Clone, Debug, PartialEq)]
pub struct Bezier(pub(super) Vec<Weighted>);

impl Bezier {
    /// Bounds the work on one piece, whatever rounding does to the test for stopping.
    const MOST_HALVINGS: usize = 1 << 14;

    pub fn polynomial(controls: impl IntoIterator<Item = Point>) -> Self {
        Self(controls.into_iter().map(|point| weighted(point, 1.0)).collect())
    }

    /// From 2 to 32 control points, each with a weight above zero.
    pub fn rational(controls: Vec<Weighted>) -> Self {
        Self(controls)
    }

    /// The cubic between two points, with its derivatives there.
    pub fn hermite([from, to]: [Point; 2], [leaving, arriving]: [Vector; 2]) -> Self {
        Self::polynomial([from, from + leaving / 3.0, to - arriving / 3.0, to])
    }

    pub fn controls(&self) -> &[Weighted] {
        &self.0
    }

    pub fn ends(&self) -> [Point; 2] {
        [unweighted(&self.0[0]), unweighted(&self.0[self.0.len() - 1])]
    }

    pub fn hull(&self) -> Bounds {
        Bounds::around(self.0.iter().map(unweighted))
    }

    /// At least the furthest that the piece strays from its chord.
    pub fn bow(&self) -> f64 {
        let [from, to] = self.ends();
        let chord = to - from;
        let stray = |point: Point| {
            let share = (point - from).dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            (point - from - chord * share.clamp(0.0, 1.0)).norm()
        };
        self.0.iter().map(unweighted).map(stray).fold(0.0, f64::max)
    }

    fn split(&self, share: f64) -> [Self; 2] {
        let (mut first, mut second) = (vec![self.0[0]], self.0.clone());
        for count in (1..second.len()).rev() {
            (0..count)
                .for_each(|index| second[index] = second[index].lerp(&second[index + 1], share));
            first.push(second[0]);
        }
        [Self(first), Self(second)]
    }

    /// The point alone, by Horner's rule on the Bernstein form, from the nearer end.
    pub fn at(&self, share: f64) -> Point {
        let (degree, is_far) = (self.0.len() - 1, share > 0.5);
        let control = |index: usize| &self.0[if is_far { degree - index } else { index }];
        let (origin, near) = (unweighted(control(0)), if is_far { 1.0 - share } else { share });
        let (mut sum, mut factor) = (Weighted::w() * control(0).w, 1.0);
        for index in 1..=degree {
            factor *= near * (degree + 1 - index) as f64 / index as f64;
            let offset = control(index) - origin.coords.push(0.0) * control(index).w;
            sum = sum * (1.0 - near) + offset * factor;
        }
        origin + sum.xyz() / sum.w
    }

    pub fn jet(&self, share: f64) -> Jet {
        // About its first point, so that the derivatives lose no digits far from the origin.
        let (origin, degree) = (unweighted(&self.0[0]), self.0.len() - 1);
        let mut points = [Weighted::zeros(); HIGHEST_DEGREE + 1];
        for (point, control) in points.iter_mut().zip(&self.0) {
            *point = control - origin.coords.push(0.0) * control.w;
        }
        let (mut first, mut second) = (Weighted::zeros(), Weighted::zeros());
        for count in (1..=degree).rev() {
            match count {
                2 => {
                    second =
                        (points[2] - 2.0 * points[1] + points[0]) * (degree * (degree - 1)) as f64
                }
                1 => first = (points[1] - points[0]) * degree as f64,
                _ => {}
            }
            (0..count).for_each(|at| points[at] = points[at].lerp(&points[at + 1], share));
        }
        let (place, weight) = (points[0].xyz() / points[0].w, points[0].w);
        let velocity = (first.xyz() - place * first.w) / weight;
        let second = (second.xyz() - 2.0 * velocity * first.w - place * second.w) / weight;
        Jet { point: origin + place, first: velocity, second }
    }

    /// It runs backwards if `to` is the smaller.
    pub fn portion(&self, from: f64, to: f64) -> Self {
        if to < from {
            return Self(self.portion(to, from).0.into_iter().rev().collect());
        }
        let [head, _] = self.split(to);
        let [_, middle] = head.split(if from == 0.0 { 0.0 } else { from / to });
        middle
    }

    /// The same curve, of at least some degree.
    pub fn elevated(mut self, degree: usize) -> Self {
        while self.0.len() <= degree {
            let count = self.0.len();
            let blend = |index: usize| {
                self.0[index.min(count - 1)]
                    .lerp(&self.0[index.saturating_sub(1)], index as f64 / count as f64)
            };
            self.0 = (0..=count).map(blend).collect();
        }
        self
    }

    pub fn placed(&self, by: &Affine) -> Self {
        Self(self.0.iter().map(|it| weighted(by.point(unweighted(it)), it.w)).collect())
    }

    /// Visits the piece, and in order the halves of each part for which `visit` returns true.
    pub fn descend(self, visit: &mut impl FnMut(&Self) -> bool) {
        let (mut waiting, mut halvings) = (vec![self], 0);
        while let Some(part) = waiting.pop() {
            if !visit(&part) {
                continue;
            }
            halvings += 1;
            if halvings < Self::MOST_HALVINGS {
                waiting.extend(part.split(0.5).into_iter().rev());
            } else {
                let [from, to] = part.ends();
                let steps = part.0.len() - 1;
                visit(&Self(
                    (0..=steps)
                        .map(|step| weighted(from.lerp(&to, step as f64 / steps as f64), 1.0))
                        .collect(),
                ));
            }
        }
    }
}
