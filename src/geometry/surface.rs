//! Rational B-spline surfaces. Places on one are given as shares, from 0 to 1, of each parameter.

use anyhow::{Result, ensure};

use super::nurbs::{Nurbs, Weighted, blossom, check_knots, unweighted, weighted};
use super::{Point, Point2};

/// The degree and knots of one direction.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    pub degree: usize,
    pub knots: Vec<f64>,
}

impl Basis {
    /// How many control points it blends.
    pub fn count(&self) -> usize {
        self.knots.len().saturating_sub(self.degree + 1)
    }

    fn blend(&self, share: f64, control: impl Fn(usize) -> Weighted) -> Weighted {
        let (degree, count) = (self.degree, self.count());
        let (low, high) = (self.knots[degree], self.knots[count]);
        let parameter = (low + (high - low) * share).clamp(low, high);
        // The very end belongs to the last span that has any length.
        let is_passed = |knot: &f64| *knot <= parameter && *knot < high;
        let span = self.knots[..count].partition_point(is_passed).max(degree + 1) - 1;
        let controls: Vec<Weighted> = (span - degree..=span).map(control).collect();
        blossom(&controls, &self.knots[span + 1 - degree..=span + degree], |_| parameter)
    }
}

/// Made by [`NurbsSurface::new`], which checks that the fields agree.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsSurface {
    /// Along U, and along V.
    pub bases: [Basis; 2],
    /// Row by row; U varies along a row.
    pub controls: Vec<Point>,
    /// One for each control point; empty if the surface is not rational.
    pub weights: Vec<f64>,
}

impl NurbsSurface {
    pub fn new(bases: [Basis; 2], controls: Vec<Point>, weights: Vec<f64>) -> Result<Self> {
        for basis in &bases {
            check_knots(basis.degree, &basis.knots, basis.count())?;
        }
        let count = bases[0].count().saturating_mul(bases[1].count());
        ensure!(controls.len() == count, "its control points do not match its knots");
        ensure!(weights.is_empty() || weights.len() == count, "it lacks some weights");
        let is_usable = |weight: &f64| (1e-30..=1e30).contains(weight);
        ensure!(weights.iter().all(is_usable), "its weights are not all above zero");
        Ok(Self { bases, controls, weights })
    }

    fn control(&self, column: usize, row: usize) -> Weighted {
        let index = row * self.bases[0].count() + column;
        weighted(self.controls[index], self.weights.get(index).copied().unwrap_or(1.0))
    }

    pub fn at(&self, place: Point2) -> Point {
        let in_row = |row| self.bases[0].blend(place.x, |column| self.control(column, row));
        unweighted(&self.bases[1].blend(place.y, in_row))
    }

    /// The curve on which parameter number `fixed` (0 for U, 1 for V) stays at `share`.
    pub fn path(&self, fixed: usize, share: f64) -> Nurbs {
        let (across, along) = (&self.bases[fixed], &self.bases[1 - fixed]);
        let blended = |step| {
            across.blend(share, |other| match fixed {
                0 => self.control(other, step),
                _ => self.control(step, other),
            })
        };
        let points: Vec<Weighted> = (0..along.count()).map(blended).collect();
        let weights = points.iter().map(|point| point.w).filter(|_| !self.weights.is_empty());
        Nurbs {
            degree: along.degree,
            knots: along.knots.clone(),
            controls: points.iter().map(unweighted).collect(),
            weights: weights.collect(),
        }
    }

    /// The area for each unit of area of the parameters, by central differences.
    pub fn stretch(&self, place: Point2) -> f64 {
        const STEP: f64 = 1e-6;
        let slope = |axis: usize| {
            let (mut before, mut after) = (place, place);
            before[axis] = (place[axis] - STEP).max(0.0);
            after[axis] = (place[axis] + STEP).min(1.0);
            (self.at(after) - self.at(before)) / (after[axis] - before[axis])
        };
        slope(0).cross(&slope(1)).norm()
    }
}
