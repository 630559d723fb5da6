//! The offset of a smooth free curve, which is no spline of any degree and so is interpolated.

use std::f64::consts::PI;

use nalgebra::SMatrix;

use crate::geometry::bezier::Bezier;
use crate::geometry::path::Path;
use crate::geometry::planar::left_of;
use crate::geometry::span::Span;
use crate::geometry::{Bounds, Point, tolerance};

const DEGREE: usize = 7;
const ORDER: usize = DEGREE + 1;
/// A span that needs parts smaller than this has a cusp, or nearly.
const SMALLEST_SHARE: f64 = 1.0 / 4096.0;

/// Chebyshev's nodes for whole numbers, and the places between them for halves.
fn node(index: f64) -> f64 {
    (1.0 - (PI * index / DEGREE as f64).cos()) / 2.0
}

struct Interpolator {
    /// From points at the nodes to control points.
    to_controls: SMatrix<f64, ORDER, ORDER>,
    distance: f64,
    tolerance: f64,
    pieces: Vec<Bezier>,
}

/// `None` if it has a corner, or its offset would come nearer to it than the distance.
pub fn offset(path: &Path, distance: f64) -> Option<Path> {
    if !super::tips(std::slice::from_ref(path)).is_empty() {
        return None;
    }
    let bernstein = |row: usize, power: usize| {
        let share = node(row as f64);
        let ways: f64 =
            (0..power).map(|index| (DEGREE - index) as f64 / (index + 1) as f64).product();
        ways * share.powi(power as i32) * (1.0 - share).powi((DEGREE - power) as i32)
    };
    let bounds = path.bounds();
    let mut interpolator = Interpolator {
        to_controls: SMatrix::<f64, ORDER, ORDER>::from_fn(bernstein).try_inverse()?,
        distance,
        tolerance: tolerance(bounds.size().norm() + distance.abs(), 8.0 * bounds.reach()),
        pieces: Vec::new(),
    };
    path.spans.iter().try_for_each(|span| interpolator.follow(span, [0.0, 1.0]))?;
    interpolator
        .keeps_clear_of(path)
        .then(|| Path::of(interpolator.pieces.into_iter().map(Span::Bezier).collect()))
}

impl Interpolator {
    fn follow(&mut self, span: &Span, [from, to]: [f64; 2]) -> Option<()> {
        let jet = |index: f64| span.jet(from + (to - from) * node(index));
        let beside = |index: f64| {
            jet(index).point + (left_of(jet(index).direction().xy()) * self.distance).push(0.0)
        };
        if (0..ORDER).any(|index| jet(index as f64).bending().z * self.distance >= 1.0) {
            return None;
        }
        let start = beside(0.0);
        let points: [Point; ORDER] = std::array::from_fn(|index| beside(index as f64));
        let controls = self.to_controls
            * SMatrix::<f64, ORDER, 3>::from_fn(|row, axis| points[row][axis] - start[axis]);
        let piece =
            Bezier::polynomial(controls.row_iter().map(|control| start + control.transpose()));
        let strays = |index: usize| {
            (piece.jet(node(index as f64 + 0.5)).point - beside(index as f64 + 0.5)).norm()
                > self.tolerance
        };
        if !(0..DEGREE).any(strays) {
            self.pieces.push(piece);
            return Some(());
        }
        let middle = Some(from.midpoint(to)).filter(|_| to - from > SMALLEST_SHARE)?;
        self.follow(span, [from, middle])?;
        self.follow(span, [middle, to])
    }

    fn keeps_clear_of(&self, path: &Path) -> bool {
        let least = self.distance.abs() - 1e3 * self.tolerance;
        let spans: Vec<(Bounds, Path)> =
            path.spans.iter().map(|it| (it.bounds().grown(least), it.clone().into())).collect();
        let is_clear = |place: Point| {
            let mut near =
                spans.iter().filter(|(reach, _)| reach.overlaps_in_plan(&Bounds::around([place])));
            near.all(|(_, span)| (span.at(span.nearest(place)) - place).norm() >= least)
        };
        self.pieces
            .iter()
            .flat_map(|piece| [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| piece.jet(share).point))
            .all(is_clear)
    }
}
