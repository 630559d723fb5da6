//! Pure mathematics. Nothing here knows of a table, a file or a screen.
//!
//! Angles are in radians, counter-clockwise, unless a name says degrees.

mod affine;
mod arc;
pub mod bezier;
mod bounds;
pub mod boxes;
mod clusters;
pub mod conic;
pub mod contact;
pub mod cutter;
pub mod fillet;
pub mod fitting;
pub mod font;
mod frame;
pub mod least_squares;
pub mod loops;
pub mod nesting;
pub mod net;
pub mod nurbs;
pub mod occlusion;
pub mod offset;
pub mod overdraw;
pub mod path;
pub mod planar;
pub mod region;
pub mod rotated_cubic;
pub mod section;
pub mod solve;
pub mod span;
pub mod strands;
pub mod surface;
pub mod surfaces;
pub mod symbols;
pub mod tour;

pub use affine::Affine;
pub use arc::EllipticArc;
pub use bounds::Bounds;
pub use frame::Frame;

pub type Point = nalgebra::Point3<f64>;
pub type Vector = nalgebra::Vector3<f64>;
pub type Point2 = nalgebra::Point2<f64>;
pub type Vector2 = nalgebra::Vector2<f64>;

/// Directions whose sine is below this are parallel.
pub const ANGLE_TOLERANCE: f64 = 1e-10;

/// The distance below which two places are one, among features of about `size` that lie as far
/// as `reach` from the origin. The second term is what rounding alone can do out there.
pub fn tolerance(size: f64, reach: f64) -> f64 {
    size * 1e-10 + reach * 16.0 * f64::EPSILON
}

/// As `f64::clamp`, for limits that were worked out. A file's numbers can make those cross or not be
/// numbers, at which that panics.
#[inline]
pub fn held_within(value: f64, [least, most]: [f64; 2]) -> f64 {
    nalgebra::clamp(value, least, most)
}

/// Even steps from one end of a range to the other.
pub fn steps([from, to]: [f64; 2], count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| step as f64 / count as f64).map(move |t| from * (1.0 - t) + to * t)
}

/// The item for which a measure is least.
pub fn least_by<T>(items: impl IntoIterator<Item = T>, measure: impl Fn(&T) -> f64) -> Option<T> {
    let measured = items.into_iter().map(|item| (measure(&item), item));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// Sine and cosine, exact at the quarter turns so that upright things stay upright.
pub fn sin_cos(angle: f64) -> (f64, f64) {
    let quarters = angle / std::f64::consts::FRAC_PI_2;
    if quarters.abs() > 64.0 || quarters != f64::from(quarters as i32) {
        return angle.sin_cos();
    }
    [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)][(quarters as i32).rem_euclid(4) as usize]
}

/// The counter-clockwise turn from one angle to another, above zero and up to a full turn.
pub fn sweep_between(start: f64, end: f64) -> f64 {
    use std::f64::consts::TAU;
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-14 { TAU } else { sweep }
}

pub fn is_full_turn(sweep: f64) -> bool {
    sweep.abs() >= std::f64::consts::TAU - 1e-12
}
