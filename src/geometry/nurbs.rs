//! Rational B-spline curves. They are worked on as Bezier pieces, each of which lies within the box
//! of its own control points.

use anyhow::{Result, ensure};
use nalgebra::Vector4;

use super::bezier::Bezier;
use super::solve::{GAUSS_NODES, Row, tridiagonal};
use super::{Affine, Bounds, Point, Vector};

/// Far above any real curve's. The cost of a point grows with its square.
pub const HIGHEST_DEGREE: usize = 31;

/// A point times its weight, and then the weight.
pub type Weighted = Vector4<f64>;

pub fn weighted(point: Point, weight: f64) -> Weighted {
    (point.coords * weight).push(weight)
}

pub fn unweighted(point: &Weighted) -> Point {
    (point.xyz() / point.w).into()
}

/// Made by [`Nurbs::new`], which checks that the fields agree.
#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs {
    pub degree: usize,
    /// As many as the control points and the degree, and one more. They need not be clamped.
    pub knots: Vec<f64>,
    pub controls: Vec<Point>,
    /// One for each control point; empty if the curve is not rational.
    pub weights: Vec<f64>,
}

/// Checks a knot vector for `count` control points.
pub fn check_knots(degree: usize, knots: &[f64], count: usize) -> Result<()> {
    ensure!(
        (1..=HIGHEST_DEGREE).contains(&degree),
        "its degree is {degree}, not 1 to {HIGHEST_DEGREE}"
    );
    ensure!(count > degree, "degree {degree} needs more than {count} control points");
    ensure!(
        knots.len() == count + degree + 1,
        "it has {} knots for {count} control points",
        knots.len()
    );
    let span = knots[knots.len() - 1] - knots[0];
    ensure!(
        knots.is_sorted() && knots[degree] < knots[count] && span.is_finite(),
        "its knots do not rise"
    );
    Ok(())
}

/// Evenly spaced from 0 to 1, and repeated at the ends so that the curve reaches its end points.
pub fn clamped_knots(degree: usize, count: usize) -> Vec<f64> {
    let spans = count.saturating_sub(degree).max(1);
    (0..=count + degree)
        .map(|index| index.saturating_sub(degree).min(spans) as f64 / spans as f64)
        .collect()
}

/// De Boor's recurrence on the `degree + 1` control points of one span, with its `2 * degree` knots
/// and a parameter for each stage. With all the parameters equal, this is the point there.
pub fn blossom(controls: &[Weighted], knots: &[f64], parameter: impl Fn(usize) -> f64) -> Weighted {
    let degree = controls.len() - 1;
    let mut points = [Weighted::zeros(); HIGHEST_DEGREE + 1];
    points[..=degree].copy_from_slice(controls);
    for stage in 0..degree {
        for index in 0..degree - stage {
            let (low, high) = (knots[index + stage], knots[index + degree]);
            points[index] =
                points[index].lerp(&points[index + 1], (parameter(stage) - low) / (high - low));
        }
    }
    points[0]
}

impl Nurbs {
    pub fn new(
        degree: usize,
        knots: Vec<f64>,
        controls: Vec<Point>,
        weights: Vec<f64>,
    ) -> Result<Self> {
        check_knots(degree, &knots, controls.len())?;
        ensure!(
            weights.is_empty() || weights.len() == controls.len(),
            "its weights do not match its control points"
        );
        ensure!(
            weights.iter().all(|weight| (1e-30..=1e30).contains(weight)),
            "its weights are not all above zero"
        );
        Ok(Self { degree, knots, controls, weights })
    }

    /// The cubic through `points` with continuous curvature, by chord length. An end with no
    /// direction has no curvature.
    pub fn through(points: &[Point], directions: [Option<Vector>; 2]) -> Result<Self> {
        let mut points = points.to_vec();
        points.dedup();
        ensure!(points.len() >= 2, "it needs two different points");
        let chords: Vec<Vector> = points.array_windows().map(|[from, to]| to - from).collect();
        let slopes = slopes(&chords, directions.map(|direction| direction?.try_normalize(0.0)));
        let lengths = || chords.iter().map(|chord| chord.norm());
        let mut knots = vec![0.0; 4];
        lengths().for_each(|length| knots.push(knots[knots.len() - 1] + length));
        knots.extend([knots[knots.len() - 1]; 3]);
        // Each inner control point is the blossom of one piece at the three knots around its start.
        let inner = lengths().enumerate().map(|(index, length)| {
            let before = if index == 0 { 0.0 } else { chords[index - 1].norm() };
            let first = points[index] + slopes[index] * length / 3.0;
            let second = points[index + 1] - slopes[index + 1] * length / 3.0;
            first + (first - second) * before / length
        });
        let (last, last_length) = (points.len() - 1, chords[chords.len() - 1].norm());
        let ending = [points[last] - slopes[last] * last_length / 3.0, points[last]];
        Self::new(
            3,
            knots,
            std::iter::once(points[0]).chain(inner).chain(ending).collect(),
            Vec::new(),
        )
    }

    /// Pieces of one degree, joined end to end with a unit of parameter for each.
    pub fn of_pieces(pieces: &[Bezier]) -> Self {
        let degree = pieces[0].0.len() - 1;
        let mut all = vec![pieces[0].0[0]];
        for piece in pieces {
            // Scaling all the weights of a piece leaves its shape alone.
            let scale = all[all.len() - 1].w / piece.0[0].w;
            all.extend(piece.0[1..].iter().map(|control| control * scale));
        }
        let knot = |index: usize| (index.saturating_sub(1) / degree).min(pieces.len()) as f64;
        let is_rational = all.iter().any(|control| (control.w - 1.0).abs() > 1e-14);
        Self {
            degree,
            knots: (0..=all.len() + degree).map(knot).collect(),
            controls: all.iter().map(unweighted).collect(),
            weights: all.iter().filter(|_| is_rational).map(|control| control.w).collect(),
        }
    }

    pub fn placed(mut self, placement: &Affine) -> Self {
        self.controls.iter_mut().for_each(|point| *point = placement.point(*point));
        self
    }

    /// One for each span that has any length; there is at least one.
    pub fn pieces(&self) -> impl Iterator<Item = Bezier> {
        let degree = self.degree;
        let spans =
            (degree..self.controls.len()).filter(|span| self.knots[*span] < self.knots[span + 1]);
        spans.map(move |span| {
            let control = |index: usize| {
                weighted(self.controls[index], self.weights.get(index).copied().unwrap_or(1.0))
            };
            let controls: Vec<Weighted> = (span - degree..=span).map(control).collect();
            let knots = &self.knots[span + 1 - degree..=span + degree];
            let corner = |ends: usize| {
                blossom(&controls, knots, |stage| self.knots[span + usize::from(stage < ends)])
            };
            Bezier((0..=degree).map(corner).collect())
        })
    }

    pub fn ends(&self) -> [Point; 2] {
        let first = self.pieces().next().map_or(self.controls[0], |piece| piece.ends()[0]);
        [first, self.pieces().last().map_or(first, |piece| piece.ends()[1])]
    }

    /// Points whose chords stray no further than `tolerance` from the curve.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        let mut points = Vec::new();
        for piece in self.pieces() {
            points.extend(points.is_empty().then(|| piece.ends()[0]));
            piece.descend(&mut |part| {
                let is_flat = part.bow() <= tolerance;
                points.extend(is_flat.then(|| part.ends()[1]));
                !is_flat
            });
        }
        points
    }

    /// Grows `bounds` to hold the curve, to a part in ten thousand million of its size.
    pub fn extend(&self, bounds: &mut Bounds) {
        for piece in self.pieces() {
            piece.ends().into_iter().for_each(|end| bounds.include(end));
            let hull = piece.hull();
            if bounds.contains(&hull) {
                continue;
            }
            let tolerance = super::tolerance(hull.size().amax(), hull.reach());
            piece.descend(&mut |part| {
                bounds.include(part.ends()[1]);
                !bounds.grown(tolerance).contains(&part.hull())
            });
        }
    }

    /// The integral along the curve of a function of its point and its derivative.
    pub fn integrate(&self, integrand: impl Fn(Point, Vector) -> f64) -> f64 {
        // On parts that are nearly straight and evenly weighted.
        let mut sum = 0.0;
        for piece in self.pieces() {
            let hull = piece.hull();
            let tolerance = (hull.size().amax() * 1e-4).max(super::tolerance(0.0, hull.reach()));
            piece.descend(&mut |part| {
                let is_simple = part.bow() <= tolerance
                    && (part.0[0].w / part.0[self.degree].w).ln().abs() < 0.1;
                for (share, weight) in GAUSS_NODES.iter().filter(|_| is_simple) {
                    let jet = part.jet(*share);
                    sum += weight * integrand(jet.point, jet.first);
                }
                !is_simple
            });
        }
        sum
    }
}

/// The derivative at each point of a cubic spline by chord length.
fn slopes(chords: &[Vector], [start, end]: [Option<Vector>; 2]) -> Vec<Vector> {
    let row = |index: usize| -> ([f64; 3], Vector) {
        let (before, after) =
            (index.checked_sub(1).map(|before| chords[before]), chords.get(index));
        match (before, after) {
            (Some(before), Some(after)) => {
                let (left, right) = (before.norm(), after.norm());
                (
                    [right, 2.0 * (left + right), left],
                    3.0 * (before * right / left + after * left / right),
                )
            }
            (None, _) => start.map_or(([0.0, 2.0, 1.0], 3.0 * chords[0].normalize()), |given| {
                ([0.0, 1.0, 0.0], given)
            }),
            (Some(before), None) => end
                .map_or(([1.0, 2.0, 0.0], 3.0 * before.normalize()), |given| {
                    ([0.0, 1.0, 0.0], given)
                }),
        }
    };
    let rows = (0..=chords.len()).map(row).map(|(factors, value)| Row { factors, value });
    tridiagonal(&rows.collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

    use super::*;

    fn flat(points: &[[f64; 2]]) -> Vec<Point> {
        points.iter().map(|[x, y]| Point::new(*x, *y, 0.0)).collect()
    }

    #[test]
    fn a_rational_quadratic_is_an_exact_quarter_circle() {
        let controls = flat(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
        let quarter =
            Nurbs::new(2, clamped_knots(2, 3), controls, vec![1.0, FRAC_1_SQRT_2, 1.0]).unwrap();
        assert!(
            quarter.flattened(1e-4).iter().all(|point| (point.coords.norm() - 1.0).abs() < 1e-14)
        );
        assert!((quarter.integrate(|_, derivative| derivative.norm()) - FRAC_PI_2).abs() < 1e-12);
    }

    #[test]
    fn an_unclamped_cubic_starts_at_the_usual_blend_and_its_bounds_are_tight() {
        let controls = flat(&[[0.0, 0.0], [6.0, 6.0], [12.0, 6.0], [18.0, 0.0]]);
        let curve = Nurbs::new(3, (0..8).map(f64::from).collect(), controls, Vec::new()).unwrap();
        assert!((curve.ends()[0] - Point::new(6.0, 5.0, 0.0)).norm() < 1e-12);
        let mut bounds = Bounds::EMPTY;
        curve.extend(&mut bounds);
        assert!((bounds.max.y - 6.0 * 46.0 / 48.0).abs() < 1e-9);
    }

    #[test]
    fn a_fitted_curve_passes_through_its_points_in_the_given_directions() {
        let points = flat(&[[0.0, 0.0], [1.0, 2.0], [5.0, 3.0], [6.0, -1.0]]);
        for directions in [[None, None], [Some(Vector::y()), Some(Vector::x() * 7.0)]] {
            let curve = Nurbs::through(&points, directions).unwrap();
            for (piece, ends) in curve.pieces().zip(points.windows(2)) {
                assert!(
                    (piece.ends()[0] - ends[0]).norm() + (piece.ends()[1] - ends[1]).norm() < 1e-12
                );
            }
            assert_eq!(curve.controls[1].x == 0.0, directions[0].is_some());
        }
    }

    #[test]
    fn fields_that_disagree_are_refused() {
        let line = || flat(&[[0.0, 0.0], [1.0, 0.0]]);
        assert!(Nurbs::new(1, vec![0.0; 4], line(), Vec::new()).is_err());
        assert!(Nurbs::new(2, clamped_knots(2, 2), line(), Vec::new()).is_err());
        assert!(Nurbs::new(1, clamped_knots(1, 2), line(), vec![1.0, 0.0]).is_err());
    }
}
