//! Clipping a vector or an arc to the window.

use std::f64::consts::TAU;

use crate::geometry::{EllipticArc, Point, Point2, Vector, Vector2};

/// The shares of the way from `from` to `to` between which the vector is within `size`
/// (Liang and Barsky).
pub fn visible_span(from: Point2, to: Point2, size: Vector2) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let run = to[axis] - from[axis];
        if run == 0.0 {
            (0.0..=size[axis]).contains(&from[axis]).then_some(())?;
            continue;
        }
        let (low, high) = (-from[axis] / run, (size[axis] - from[axis]) / run);
        enters = enters.max(low.min(high));
        leaves = leaves.min(low.max(high));
    }
    (enters <= leaves).then_some((enters, leaves))
}

/// Likewise for an arc, which may leave and come back.
pub fn visible_portions(arc: &EllipticArc, size: Vector2) -> Vec<[f64; 2]> {
    let (x, y) = (Vector::x(), Vector::y());
    let is_visible = |point: Point| (0..2).all(|axis| (0.0..=size[axis]).contains(&point[axis]));
    portions_within(arc, &[(x, 0.0), (x, size.x), (y, 0.0), (y, size.y)], is_visible)
}

/// The shares between which an arc is in a region. Each of its `faces` is a normal and a distance along that.
pub fn portions_within(
    arc: &EllipticArc,
    faces: &[(Vector, f64)],
    is_within: impl Fn(Point) -> bool,
) -> Vec<[f64; 2]> {
    let mut cuts = vec![0.0, 1.0];
    for (axis, edge) in faces {
        // Along one axis the arc is `reach * cos(parameter - furthest)` from its center.
        let (u, v) = (arc.u.dot(axis), arc.v.dot(axis));
        let cosine = (edge - arc.centre.coords.dot(axis)) / (u * u + v * v).sqrt();
        if cosine.abs() < 1.0 {
            let crossings = [1.0, -1.0].map(|side| v.atan2(u) + side * cosine.acos());
            let turn = |to: f64| ((to - arc.start) * arc.sweep.signum()).rem_euclid(TAU);
            let shares = crossings.map(|crossing| turn(crossing) / arc.sweep.abs());
            cuts.extend(shares.into_iter().filter(|share| 0.0 < *share && *share < 1.0));
        }
    }
    cuts.sort_by(f64::total_cmp);
    cuts.array_windows()
        .copied()
        .filter(|[from, to]| is_within(arc.along(from.midpoint(*to))))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vector_is_cut_at_the_edges_or_dropped() {
        let span = |from: [f64; 2], to: [f64; 2]| {
            visible_span(from.into(), to.into(), Vector2::new(10.0, 10.0))
        };
        assert_eq!(span([-10.0, 5.0], [30.0, 5.0]), Some((0.25, 0.5)));
        assert_eq!(span([-5.0, 8.0], [2.0, 15.0]), None);
        assert_eq!(span([3.0, 11.0], [3.0, 11.0]), None);
    }
}
