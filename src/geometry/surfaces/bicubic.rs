//! Any surface as a B-spline, with the same point at each place.

use anyhow::{Result, ensure};

use super::{Face, Sheet};
use crate::geometry::fitting::{cubics, through_thirds};
use crate::geometry::nurbs::{Weighted, unweighted, weighted};
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::{Point2, steps};

const MOST_CONTROLS: usize = 1_000_000;

impl Basis {
    /// For Bezier pieces between some breaks.
    pub fn of_pieces(degree: usize, breaks: &[f64]) -> Self {
        let inner = breaks.iter().flat_map(|share| std::iter::repeat_n(*share, degree));
        let knots = breaks.first().copied().into_iter().chain(inner).chain(breaks.last().copied());
        Self { degree, knots: knots.collect() }
    }
}

impl Sheet {
    /// Within a share of its size.
    pub fn fitted(&self, share: f64) -> Result<NurbsSurface> {
        let bounds = Face::whole(self).rough_bounds();
        let tolerance =
            share * bounds.diagonal() / 2.0 + crate::geometry::tolerance(0.0, bounds.reach());
        let breaks = [self.fitted_breaks(0, tolerance)?, self.fitted_breaks(1, tolerance)?];
        let [us, vs] = breaks.each_ref().map(|breaks| thirds(breaks));
        ensure!(
            us.len() * vs.len() <= MOST_CONTROLS,
            "as a B-spline it would pass the limit of {MOST_CONTROLS} control points"
        );
        let row =
            |v: &f64| controls(us.iter().map(|u| self.weighted(Point2::new(*u, *v))).collect());
        let rows: Vec<Vec<Weighted>> = vs.iter().map(row).collect();
        let column = |column: usize| controls(rows.iter().map(|row| row[column]).collect());
        let columns: Vec<Vec<Weighted>> = (0..us.len()).map(column).collect();
        let all = (0..vs.len())
            .flat_map(|row| columns.iter().map(move |column| unweighted(&column[row])));
        NurbsSurface::new(
            breaks.map(|breaks| Basis::of_pieces(3, &breaks)),
            all.collect(),
            Vec::new(),
        )
    }

    fn weighted(&self, place: Point2) -> Weighted {
        weighted(self.tangent(place).point, 1.0)
    }

    fn fitted_breaks(&self, axis: usize, tolerance: f64) -> Result<Vec<f64>> {
        let probes = Face::whole(self).probes(1 - axis);
        let across = |share: f64| {
            Ok(probes
                .iter()
                .map(|other| self.weighted(super::face::place(axis, share, *other)))
                .collect())
        };
        let pieces = cubics(&across, &self.breaks(axis), tolerance)?;
        Ok(pieces.iter().map(|piece| piece.range[0]).chain([1.0]).collect())
    }
}

fn thirds(breaks: &[f64]) -> Vec<f64> {
    breaks.array_windows().flat_map(|range| steps(*range, 3).take(3)).chain([1.0]).collect()
}

/// From the points at the thirds of each piece.
fn controls(mut points: Vec<Weighted>) -> Vec<Weighted> {
    for start in (0..points.len() - 1).step_by(3) {
        let piece = through_thirds([0, 1, 2, 3].map(|third| points[start + third]));
        points[start..start + 4].copy_from_slice(piece.controls());
    }
    points
}
