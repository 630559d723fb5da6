//! A short way through some places.

use super::{Point2, least_by};

/// How far along the way two legs may be, and still be tried uncrossed.
const WINDOW: usize = 400;
const MOST_ROUNDS: usize = 20;

/// Their places in the order of a way that starts at the first, and is no longer than the order given.
pub fn short_order(places: &[Point2]) -> Vec<usize> {
    let leg = |from: usize, to: usize| (places[to] - places[from]).norm();
    let length = |order: &Vec<usize>| order.array_windows().map(|[from, to]| leg(*from, *to)).sum();
    let given: Vec<usize> = (0..places.len()).collect();
    let mut greedy = given.clone();
    for step in 1..greedy.len() {
        let distance =
            |other: &usize| (places[greedy[*other]] - places[greedy[step - 1]]).norm_squared();
        let nearest = least_by(step..greedy.len(), distance).unwrap_or(step);
        greedy.swap(step, nearest);
    }
    let mut order = least_by([given, greedy], length).unwrap_or_default();
    for _ in 0..MOST_ROUNDS {
        if !uncross(&mut order, &leg) {
            break;
        }
    }
    order
}

/// Reverses each stretch that is better the other way round. Returns whether there was one.
fn uncross(order: &mut [usize], leg: &dyn Fn(usize, usize) -> f64) -> bool {
    let mut has_changed = false;
    for first in 1..order.len() {
        for last in first + 1..order.len().min(first + WINDOW) {
            let onwards =
                |from: usize| order.get(last + 1).map_or(0.0, |next| leg(order[from], *next));
            let now = leg(order[first - 1], order[first]) + onwards(last);
            if leg(order[first - 1], order[last]) + onwards(first) < now * (1.0 - 1e-9) {
                order[first..=last].reverse();
                has_changed = true;
            }
        }
    }
    has_changed
}
