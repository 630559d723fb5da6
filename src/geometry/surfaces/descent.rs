//! The least of a smooth function of two places, by Newton's method with Levenberg's damping.

use nalgebra::{Matrix4, Vector4};

use super::Face;
use crate::geometry::{Point2, Vector2};

/// Each step goes downhill, so stopping here still gives real places.
const MOST_STEPS: usize = 120;
const NUDGE: f64 = 1e-6;

/// Where one place may go.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub range: [[f64; 2]; 2],
    /// About how far in space a unit of each parameter is.
    pub speeds: [f64; 2],
}

impl Limits {
    /// For a place that stays where it is.
    pub const NONE: Self = Self { range: [[0.0; 2]; 2], speeds: [0.0; 2] };

    pub fn of(face: &Face<'_>, place: Point2) -> Self {
        let range =
            [0, 1].map(|axis| if face.wraps[axis] { [-1.0, 2.0] } else { face.range[axis] });
        Self { range, speeds: face.tangent(place).along.map(|along| along.norm()) }
    }
}

/// A value, and its derivatives by the four parameters.
pub type Objective<'a> = dyn Fn([Point2; 2]) -> (f64, Vector4<f64>) + 'a;

fn places(at: Vector4<f64>) -> [Point2; 2] {
    [at.xy().into(), Vector2::new(at.z, at.w).into()]
}

pub fn descend(objective: &Objective<'_>, start: [Point2; 2], limits: [Limits; 2]) -> [Point2; 2] {
    let gather = |item: &dyn Fn(usize, usize) -> f64| {
        Vector4::from_fn(|index, _| item(index / 2, index % 2))
    };
    let [low, high] = [0, 1].map(|end| gather(&|place, axis| limits[place].range[axis][end]));
    let speeds = gather(&|place, axis| limits[place].speeds[axis]);
    let metric = speeds.map(|speed| speed.max(1e-3 * speeds.max()).powi(2));
    let mut at = gather(&|place, axis| start[place][axis]).sup(&low).inf(&high);
    let ((mut value, mut gradient), mut damping) = (objective(places(at)), 1e-9);
    for _ in 0..MOST_STEPS {
        let is_free = |index: usize| {
            at[index] > low[index] && gradient[index] > 0.0
                || at[index] < high[index] && gradient[index] <= 0.0
        };
        let free = gather(&|place, axis| f64::from(is_free(2 * place + axis)));
        let (hessian, slope) =
            (hessian(objective, at, gradient, free, high), gradient.component_mul(&free));
        loop {
            let damped = hessian + Matrix4::from_diagonal(&(metric * damping));
            let step = damped.cholesky().map(|factors| factors.solve(&slope));
            let next =
                step.map(|step| (at - step / (4.0 * step.amax()).max(1.0)).sup(&low).inf(&high));
            if next.is_some_and(|next| (next - at).amax() < 1e-13) || damping > 1e12 {
                return places(at);
            }
            // Near the least the value changes by less than its rounding, and the gradient decides.
            let is_better = |(_, (new_value, new_gradient)): &(_, (f64, Vector4<f64>))| {
                let is_flatter = new_gradient.component_mul(&free).norm() < slope.norm() / 2.0;
                *new_value < value || is_flatter && *new_value <= value + 1e-9 * value.abs()
            };
            if let Some(better) = next.map(|next| (next, objective(places(next)))).filter(is_better)
            {
                (at, (value, gradient)) = better;
                damping = (damping / 10.0).max(1e-12);
                break;
            }
            damping *= 10.0;
        }
    }
    places(at)
}

/// By differences of the gradient. A parameter that is not free has no part in it.
fn hessian(
    objective: &Objective<'_>,
    at: Vector4<f64>,
    gradient: Vector4<f64>,
    free: Vector4<f64>,
    high: Vector4<f64>,
) -> Matrix4<f64> {
    let column = |index: usize| {
        if free[index] == 0.0 {
            return Vector4::zeros();
        }
        let nudge = if at[index] + NUDGE > high[index] { -NUDGE } else { NUDGE };
        (objective(places(at + Vector4::ith(index, nudge))).1 - gradient).component_mul(&free)
            / nudge
    };
    let hessian = Matrix4::from_columns(&[0, 1, 2, 3].map(column));
    (hessian + hessian.transpose()) / 2.0
}
