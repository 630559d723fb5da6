//! The type 11 curve: Akima's cubics by chord length, with each coordinate treated on its own.

use anyhow::{Result, ensure};

use crate::geometry::nurbs::Nurbs;
use crate::geometry::{Point, Vector};

/// The points at each end that only set the direction there.
pub const HIDDEN: usize = 2;

/// The derivative at a point, from the slopes of the two chords before it and the two after.
fn derivative([far_back, back, ahead, far_ahead]: &[Vector; 4]) -> Vector {
    Vector::from_fn(|axis, _| {
        let bend_back = (back[axis] - far_back[axis]).abs();
        let bend_ahead = (far_ahead[axis] - ahead[axis]).abs();
        match bend_back + bend_ahead {
            0.0 => (far_ahead[axis] + ahead[axis]) / 2.0,
            both => (back[axis] * bend_ahead + ahead[axis] * bend_back) / both,
        }
    })
}

/// The same curve exactly, as Bezier pieces: every third control point is one of `points`.
pub fn through(points: &[Point]) -> Result<Nurbs> {
    ensure!(points.len() >= 2 * HIDDEN + 2, "a curve needs six points");
    let slope = |[from, to]: &[Point; 2]| (to - from).try_normalize(0.0).unwrap_or_default();
    let slopes: Vec<Vector> = points.array_windows().map(slope).collect();
    let derivatives: Vec<Vector> = slopes.array_windows().map(derivative).collect();
    let shown = &points[HIDDEN..points.len() - HIDDEN];
    let mut controls = vec![shown[0]];
    for ([from, to], [leaving, arriving]) in shown.array_windows().zip(derivatives.array_windows())
    {
        let third = (to - from).norm() / 3.0;
        controls.extend([from + leaving * third, to - arriving * third, *to]);
    }
    Nurbs::new(3, super::knots::of_pieces(3, shown.len() - 1), controls, Vec::new())
}
