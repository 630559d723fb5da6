//! Roots and integrals of smooth functions, for curves that have no closed form.

use std::ops::{Div, Mul, Sub};

use nalgebra::Matrix2;

use super::{Vector2, steps as samples};

/// A span turns too little in one step to hide more than two roots there.
const STEPS: usize = 48;

/// Where a function changes sign between two places at which its signs differ.
pub fn bisect(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    let starts_positive = function(low) > 0.0;
    for _ in 0..60 {
        let middle = low.midpoint(high);
        if (function(middle) > 0.0) == starts_positive { low = middle } else { high = middle }
    }
    low.midpoint(high)
}

/// Where a function crosses zero, or comes within `noise` of it. None if it is zero all along.
pub fn roots(function: impl Fn(f64) -> f64, range: [f64; 2], noise: f64) -> Vec<f64> {
    let mut places: Vec<f64> = samples(range, STEPS).collect();
    if places.iter().all(|place| function(*place).abs() <= noise) {
        return Vec::new();
    }
    // Between its turning points the function has at most one root, and a double root is one of them.
    let nudge = (range[1] - range[0]) * 2e-6;
    let slope = |place: f64| function(place + nudge) - function(place - nudge);
    let slopes: Vec<f64> = places.iter().map(|place| slope(*place)).collect();
    for step in (0..STEPS).filter(|step| slopes[*step] * slopes[step + 1] < 0.0) {
        places.push(bisect(slope, [places[step], places[step + 1]]));
    }
    places.sort_by(f64::total_cmp);

    let values: Vec<f64> = places.iter().map(|place| function(*place)).collect();
    let is_zero = |index: usize| values[index].abs() <= noise;
    let mut found = Vec::new();
    for index in 0..places.len() {
        let follows_zero = index > 0 && is_zero(index - 1);
        if is_zero(index) && !follows_zero {
            found.push(places[index]);
        } else if index > 0 && !follows_zero && values[index - 1] * values[index] < 0.0 {
            found.push(bisect(&function, [places[index - 1], places[index]]));
        }
    }
    found
}

/// Where a function of two variables is zero in both its parts. A root may be given more than once.
pub fn roots_of_two(
    function: impl Fn(Vector2) -> Vector2,
    ranges: [[f64; 2]; 2],
    steps: [usize; 2],
    noise: f64,
) -> Vec<Vector2> {
    let row = |y| samples(ranges[0], steps[0]).map(move |x| Vector2::new(x, y));
    let places: Vec<Vector2> = samples(ranges[1], steps[1]).flat_map(row).collect();
    let values: Vec<Vector2> = places.iter().map(|place| function(*place)).collect();
    let width = steps[0] + 1;
    let cells = (0..steps[1]).flat_map(|y| (0..steps[0]).map(move |x| y * width + x));
    let may_hold_root = |cell: &usize| {
        let corners = [0, 1, width, width + 1].map(|corner| values[cell + corner]);
        let least = corners.iter().fold(corners[0], |least, value| least.inf(value));
        let most = corners.iter().fold(corners[0], |most, value| most.sup(value));
        let margin = (most - least) / 2.0;
        (least - margin).max() <= 0.0 && (most + margin).min() >= 0.0
    };
    let seed = |cell: usize| (places[cell] + places[cell + width + 1]) / 2.0;
    let polished = |cell| newton(&function, seed(cell), ranges, noise);
    cells.filter(may_hold_root).filter_map(polished).collect()
}

fn newton(
    function: &impl Fn(Vector2) -> Vector2,
    mut place: Vector2,
    ranges: [[f64; 2]; 2],
    noise: f64,
) -> Option<Vector2> {
    const NUDGE: f64 = 1e-5;
    let [least, most] = [0, 1].map(|end| Vector2::new(ranges[0][end], ranges[1][end]));
    for _ in 0..50 {
        let slope = |axis: Vector2| {
            (function(place + axis * NUDGE) - function(place - axis * NUDGE)) / (2.0 * NUDGE)
        };
        let jacobian = Matrix2::from_columns(&[slope(Vector2::x()), slope(Vector2::y())]);
        let Some(step) = jacobian.lu().solve(&function(place)) else { break };
        let next = (place - step).sup(&least).inf(&most);
        let has_settled = (next - place).amax() < 1e-14;
        place = next;
        if has_settled {
            break;
        }
    }
    (function(place).norm() <= noise).then_some(place)
}

/// An equation in an unknown and its two neighbours.
#[derive(Clone, Copy)]
pub struct Row<T = f64> {
    pub factors: [f64; 3],
    pub value: T,
}

/// By Thomas's method. The unknowns may be numbers or vectors.
pub fn tridiagonal<T>(rows: &[Row<T>]) -> Vec<T>
where
    T: Copy + Default + Sub<Output = T> + Mul<f64, Output = T> + Div<f64, Output = T>,
{
    let (mut ratios, mut unknowns) = (Vec::new(), Vec::<T>::new());
    for &Row { factors: [before, own, after], value } in rows {
        let pivot = own - before * ratios.last().unwrap_or(&0.0);
        unknowns.push((value - unknowns.last().copied().unwrap_or_default() * before) / pivot);
        ratios.push(after / pivot);
    }
    for index in (1..rows.len()).rev() {
        unknowns[index - 1] = unknowns[index - 1] - unknowns[index] * ratios[index - 1];
    }
    unknowns
}

/// Likewise, where the first and the last unknowns are neighbours.
pub fn cyclic(rows: &[Row]) -> Vec<f64> {
    let Some((last, rest @ [first, ..])) = rows.split_last() else { return tridiagonal(rows) };
    // The rest are solved for with the last unknown at 0, and for how they change with it.
    let mut coupling: Vec<Row> = rest.iter().map(|row| Row { value: 0.0, ..*row }).collect();
    let end = rest.len() - 1;
    coupling[0].value += first.factors[0];
    coupling[end].value += rest[end].factors[2];
    let (base, rate) = (tridiagonal(rest), tridiagonal(&coupling));
    let [before, own, after] = last.factors;
    let unknown = (last.value - before * base[end] - after * base[0])
        / (own - before * rate[end] - after * rate[0]);
    base.iter().zip(rate).map(|(base, rate)| base - rate * unknown).chain([unknown]).collect()
}

/// Five-point Gauss-Legendre: shares of an interval, and their weights.
pub const GAUSS_NODES: [(f64, f64); 5] = [
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_2),
    (0.5, 0.284_444_444_444_444_4),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];

/// The steps are halved until that makes no difference.
pub fn integral(function: impl Fn(f64) -> f64, [from, to]: [f64; 2]) -> f64 {
    const MOST_STEPS: u32 = 4096;
    let in_steps = |steps: u32| {
        let width = (to - from) / f64::from(steps);
        let (mut sum, mut magnitude) = (0.0, 0.0);
        for (step, (share, weight)) in (0..steps).flat_map(|step| GAUSS_NODES.map(|it| (step, it)))
        {
            let term = weight * width * function(from + (f64::from(step) + share) * width);
            (sum, magnitude) = (sum + term, magnitude + term.abs());
        }
        (sum, magnitude)
    };
    let (mut steps, mut last) = (1, in_steps(1).0);
    loop {
        steps *= 2;
        let (sum, magnitude) = in_steps(steps);
        if (sum - last).abs() <= 1e-12 * magnitude || steps >= MOST_STEPS {
            return sum;
        }
        last = sum;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_double_and_end_roots_are_each_found_once() {
        let function = |x: f64| x * (x - 0.301) * (x - 0.302) * (x - 0.7313).powi(2);
        let found = roots(function, [0.0, 1.0], 1e-15);
        assert_eq!(found.len(), 4, "{found:?}");
        for (root, expected) in found.iter().zip([0.0, 0.301, 0.302, 0.7313]) {
            assert!((root - expected).abs() < 1e-10, "{root}");
        }
    }

    #[test]
    fn an_integral_reaches_full_precision() {
        assert!((integral(|x| 1.0 / x, [0.01, 1.0]) - 100f64.ln()).abs() < 1e-12);
    }
}
