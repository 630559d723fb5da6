//! Rational B-spline surfaces. Places on one are given as shares, from 0 to 1, of each parameter.

use anyhow::{Result, ensure};

use super::nurbs::{HIGHEST_DEGREE, Nurbs, Weighted, blossom, check_knots, unweighted, weighted};
use super::surfaces::Tangent;
use super::{Point, Point2, Vector, held_within};

/// The degree and knots of one direction.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    pub degree: usize,
    pub knots: Vec<f64>,
}

/// The basis functions that are not zero at some parameter, with their derivatives by its share.
struct Blend<const ORDER: usize> {
    first: usize,
    values: [f64; ORDER],
    slopes: [f64; ORDER],
}

impl Basis {
    /// How many control points it blends.
    pub fn count(&self) -> usize {
        self.knots.len().saturating_sub(self.degree + 1)
    }

    fn blend(&self, share: f64, control: impl Fn(usize) -> Weighted) -> Weighted {
        let (degree, (parameter, span)) = (self.degree, self.locate(share));
        let controls: Vec<Weighted> = (span - degree..=span).map(control).collect();
        blossom(&controls, &self.knots[span + 1 - degree..=span + degree], |_| parameter)
    }

    /// The parameter at a share, and its span. The very end belongs to the last span that has any length.
    #[inline]
    fn locate(&self, share: f64) -> (f64, usize) {
        let [low, high] = self.range();
        let parameter = held_within(low + (high - low) * share, [low, high]);
        let is_passed = |knot: &f64| *knot <= parameter && *knot < high;
        (parameter, self.knots[..self.count()].partition_point(is_passed).max(self.degree + 1) - 1)
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.count()]]
    }

    /// The shares at which its spans meet, with 0 and 1.
    pub fn breaks(&self) -> Vec<f64> {
        let [low, high] = self.range();
        self.knots[self.degree..=self.count()]
            .iter()
            .map(|knot| (knot - low) / (high - low))
            .collect()
    }

    /// By Cox and de Boor's recurrence, whose last stage also gives the derivatives. `degree` is its own, and is
    /// passed so that the loops unroll where it is a constant.
    #[inline(always)]
    fn functions<const ORDER: usize>(&self, degree: usize, share: f64) -> Blend<ORDER> {
        let ((parameter, span), [low, high]) = (self.locate(share), self.range());
        let knots = &self.knots[span + 1 - degree..][..2 * degree];
        let (mut values, mut slopes) = ([0.0; ORDER], [0.0; ORDER]);
        values[0] = 1.0;
        for stage in 1..degree + 1 {
            let (mut carried, mut before) = (0.0, 0.0);
            for index in 0..stage {
                let (left, right) = (knots[degree + index - stage], knots[degree + index]);
                let term = values[index] / (right - left);
                values[index] = carried + (right - parameter) * term;
                slopes[index] = (before - term) * stage as f64 * (high - low);
                (carried, before) = ((parameter - left) * term, term);
            }
            (values[stage], slopes[stage]) = (carried, before * stage as f64 * (high - low));
        }
        Blend { first: span - degree, values, slopes }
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

    /// Whether its control points show that its height along a direction never turns back, along U or else along V.
    /// Any part of it is then highest and lowest on that part's edge.
    pub fn only_climbs(&self, direction: Vector) -> bool {
        let (columns, count) = (self.bases[0].count(), self.controls.len());
        // Otherwise each column would blend its rows in its own way.
        let are_weights_a_product = self.weights.iter().enumerate().all(|(index, weight)| {
            let (column, row_start) = (index % columns, index - index % columns);
            let product = self.weights[column] * self.weights[row_start] / self.weights[0];
            (product - weight).abs() <= 1e-9 * weight
        });
        let is_steady = |step: usize| {
            let starts = (0..count - step).filter(|index| step > 1 || (index + 1) % columns > 0);
            let mut rises = starts
                .map(|index| direction.dot(&(self.controls[index + step] - self.controls[index])));
            rises.clone().all(|rise| rise >= 0.0) || rises.all(|rise| rise <= 0.0)
        };
        are_weights_a_product && (is_steady(1) || is_steady(columns))
    }

    pub fn tangent(&self, place: Point2) -> Tangent {
        // To clear room for the highest degree, and to count the loops, would be most of the work for a usual one.
        match self.bases.each_ref().map(|basis| basis.degree) {
            [3, 3] => self.tangent_within::<4>([3, 3], place),
            [3, 1] => self.tangent_within::<4>([3, 1], place),
            [1, 3] => self.tangent_within::<4>([1, 3], place),
            degrees @ [..8, ..8] => self.tangent_within::<8>(degrees, place),
            degrees => self.tangent_within::<{ HIGHEST_DEGREE + 1 }>(degrees, place),
        }
    }

    #[inline(always)]
    fn tangent_within<const ORDER: usize>(&self, degrees: [usize; 2], place: Point2) -> Tangent {
        let along = self.bases[0].functions::<ORDER>(degrees[0], place.x);
        let across = self.bases[1].functions::<ORDER>(degrees[1], place.y);
        let columns = self.bases[0].count();
        // About a point near by, so that the derivatives lose no digits far from the origin.
        let origin = self.controls[across.first * columns + along.first];
        let [mut sum, mut by_u, mut by_v] = [Weighted::zeros(); 3];
        for row in 0..degrees[1] + 1 {
            let [mut value, mut slope] = [Weighted::zeros(); 2];
            for column in 0..degrees[0] + 1 {
                let index = (across.first + row) * columns + along.first + column;
                let weight = self.weights.get(index).copied().unwrap_or(1.0);
                let control = weighted(self.controls[index] - origin.coords, weight);
                value += control * along.values[column];
                slope += control * along.slopes[column];
            }
            sum += value * across.values[row];
            by_u += slope * across.values[row];
            by_v += value * across.slopes[row];
        }
        let offset = sum.xyz() / sum.w;
        Tangent {
            point: origin + offset,
            along: [by_u, by_v].map(|by| (by.xyz() - offset * by.w) / sum.w),
        }
    }
}
