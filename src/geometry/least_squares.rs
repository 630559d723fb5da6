//! The Bezier curve that comes nearest to some points, and passes exactly through some of them.

use anyhow::{Context, Result, ensure};
use nalgebra::{DMatrix, DVector};

use super::{Bounds, Frame, Point, Vector};

/// A point that a curve is fitted to: one of the manual's type 60, with what type 61 says of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datum {
    pub point: Point,
    /// Whether the curve must pass through it.
    pub is_fixed: bool,
    /// Which way the curve must run there.
    pub direction: Option<Vector>,
}

impl From<Point> for Datum {
    fn from(point: Point) -> Self {
        Self { point, is_fixed: false, direction: None }
    }
}

/// Bernstein's polynomials of a degree, at a share.
pub fn bernstein(degree: usize, share: f64) -> Vec<f64> {
    let mut values = vec![1.0];
    for _ in 0..degree {
        values.push(0.0);
        (1..values.len())
            .rev()
            .for_each(|it| values[it] = values[it] * (1.0 - share) + values[it - 1] * share);
        values[0] *= 1.0 - share;
    }
    values
}

/// Their derivatives.
fn slopes(degree: usize, share: f64) -> Vec<f64> {
    let lower = [&[0.0], &bernstein(degree - 1, share)[..], &[0.0]].concat();
    lower.array_windows().map(|[before, own]| degree as f64 * (before - own)).collect()
}

/// The share of each point, by the lengths of the chords. `None` if they are all one.
pub fn chordal_shares(points: &[Point]) -> Option<Vec<f64>> {
    let mut lengths = vec![0.0];
    points
        .array_windows()
        .for_each(|[from, to]| lengths.push(lengths[lengths.len() - 1] + (to - from).norm()));
    let whole = Some(lengths[lengths.len() - 1]).filter(|whole| *whole > 0.0)?;
    Some(lengths.iter().map(|length| length / whole).collect())
}

/// Linear equations in the coordinates of the poles.
#[derive(Default)]
struct Equations {
    factors: Vec<f64>,
    values: Vec<f64>,
}

impl Equations {
    fn add(&mut self, blend: &[f64], along: Vector, value: f64) {
        self.factors.extend(blend.iter().flat_map(|weight| <[f64; 3]>::from(along * *weight)));
        self.values.push(value);
    }

    fn matrices(self, unknowns: usize) -> (DMatrix<f64>, DVector<f64>) {
        (DMatrix::from_row_slice(self.values.len(), unknowns, &self.factors), self.values.into())
    }
}

fn pseudo_inverse(matrix: DMatrix<f64>) -> Result<DMatrix<f64>> {
    let factors = matrix.try_svd(true, true, f64::EPSILON, 10_000);
    factors.and_then(|it| it.pseudo_inverse(1e-11).ok()).context("the fit does not converge")
}

/// The poles of the curve that has each datum at its share. The first and the last are always fixed.
pub fn fit(data: &[Datum], shares: &[f64], degree: usize) -> Result<Vec<Point>> {
    let (origin, unknowns) = (data[0].point, 3 * (degree + 1));
    let (mut wanted, mut required) = (Equations::default(), Equations::default());
    for (index, (datum, share)) in data.iter().zip(shares).enumerate() {
        let is_fixed = datum.is_fixed || index == 0 || index + 1 == data.len();
        let (equations, blend) =
            (if is_fixed { &mut required } else { &mut wanted }, bernstein(degree, *share));
        (0..3).for_each(|axis| {
            equations.add(&blend, Vector::ith(axis, 1.0), datum.point[axis] - origin[axis])
        });
        if let Some(frame) = datum.direction.and_then(Frame::about_normal) {
            [frame.x, frame.y]
                .into_iter()
                .for_each(|across| required.add(&slopes(degree, *share), across, 0.0));
        }
    }
    let ((must, exactly), (should, nearly)) =
        (required.matrices(unknowns), wanted.matrices(unknowns));
    // Of all that meet the constraints, the one that is nearest an even line, so that what is left free stays tame.
    let chord = data[data.len() - 1].point - origin;
    let even = DVector::from_fn(unknowns, |index, _| {
        chord[index % 3] * (index / 3) as f64 / degree as f64
    });
    let inverse = pseudo_inverse(must.clone())?;
    let mut solution = &even + &inverse * (&exactly - &must * &even);
    if should.nrows() > 0 {
        let free = DMatrix::identity(unknowns, unknowns) - inverse * &must;
        solution += &free * (pseudo_inverse(&should * &free)? * (nearly - should * &solution));
    }
    let size = Bounds::around(data.iter().map(|datum| datum.point)).diagonal();
    ensure!(
        (must * &solution - exactly).amax() <= 1e-7 * size,
        "a curve of degree {degree} cannot meet all those constraints; raise the degree"
    );
    let poles: Vec<Point> =
        solution.as_slice().as_chunks().0.iter().map(|it| origin + Vector::from(*it)).collect();
    for (number, (datum, share)) in (1..).zip(data.iter().zip(shares)) {
        let velocity: Vector = slopes(degree, *share)
            .iter()
            .zip(&poles)
            .map(|(slope, pole)| (pole - origin) * *slope)
            .sum();
        let runs_so = datum.direction.is_none_or(|direction| direction.dot(&velocity) > 0.0);
        ensure!(
            runs_so,
            "at point {number} the best curve would run against the direction that is given"
        );
    }
    Ok(poles)
}
