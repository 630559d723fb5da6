//! Clipping a vector to the window.

use crate::geometry::{Point2, Vector2};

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
