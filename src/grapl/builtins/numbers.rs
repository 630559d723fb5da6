//! Functions of numbers. Angles are in degrees.

use super::Action::Compute;
use super::{Builtin, builtin};
use crate::geometry::sin_cos;

pub const ALL: &[Builtin] = &[
    builtin("SIN(angle)", "Sine.", "SIN(90) == 1", Compute(|x| sin_cos_degrees(x[0]).0)),
    builtin("COS(angle)", "Cosine.", "COS(90) == 0", Compute(|x| sin_cos_degrees(x[0]).1)),
    builtin(
        "TAN(angle)",
        "Tangent.",
        "ROUND(TAN(45), 9) == 1",
        Compute(|x| sin_cos_degrees(x[0]).0 / sin_cos_degrees(x[0]).1),
    ),
    builtin("ASIN(x)", "Arc sine.", "ASIN(1) == 90", Compute(|x| x[0].asin().to_degrees())),
    builtin("ACOS(x)", "Arc cosine.", "ACOS(-1) == 180", Compute(|x| x[0].acos().to_degrees())),
    builtin("ATAN(x)", "Arc tangent.", "ATAN(1) == 45", Compute(|x| x[0].atan().to_degrees())),
    builtin(
        "ATAN2(y, x)",
        "The angle of a direction, above -180 and up to 180.",
        "ATAN2(1, -1) == 135",
        Compute(|x| (x[0] + 0.0).atan2(x[1]).to_degrees()),
    ),
    builtin("SQRT(x)", "Square root.", "SQRT(16) == 4", Compute(|x| x[0].sqrt())),
    builtin(
        "HYPOT(x, y)",
        "The length of a diagonal.",
        "HYPOT(3, 4) == 5",
        Compute(|x| x[0].hypot(x[1])),
    ),
    builtin("ABS(x)", "Size, without the sign.", "ABS(-3) == 3", Compute(|x| x[0].abs())),
    builtin(
        "SIGN(x)",
        "-1, 0 or 1.",
        "SIGN(-3) == -1",
        Compute(|x| f64::from(i8::from(x[0] > 0.0) - i8::from(x[0] < 0.0))),
    ),
    builtin("EXP(x)", "e to a power.", "EXP(0) == 1", Compute(|x| x[0].exp())),
    builtin("LOG(x)", "Natural logarithm.", "LOG(1) == 0", Compute(|x| x[0].ln())),
    builtin("LOG10(x)", "Logarithm to base ten.", "LOG10(1000) == 3", Compute(|x| x[0].log10())),
    builtin("INT(x)", "Cuts towards zero.", "INT(-2.7) == -2", Compute(|x| x[0].trunc())),
    builtin("FLOOR(x)", "Rounds down.", "FLOOR(-2.2) == -3", Compute(|x| x[0].floor())),
    builtin("CEIL(x)", "Rounds up.", "CEIL(2.2) == 3", Compute(|x| x[0].ceil())),
    builtin(
        "ROUND(x [, decimals])",
        "Rounds to the nearest, and a half away from zero.",
        "ROUND(2.345, 1) == 2.3",
        Compute(round),
    ),
    builtin(
        "MOD(x, y)",
        "Remainder, with the sign of x.",
        "MOD(7, 4) == 3",
        Compute(|x| x[0] % x[1]),
    ),
    builtin(
        "MIN(x, ...)",
        "The least of numbers, or of arrays of them.",
        "MIN(3, [1, 2]) == 1",
        Compute(|x| x.iter().copied().fold(f64::INFINITY, f64::min)),
    ),
    builtin(
        "MAX(x, ...)",
        "The greatest, likewise.",
        "MAX(1, 5) == 5",
        Compute(|x| x.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
    ),
    builtin(
        "SUM(x, ...)",
        "The total, likewise.",
        "SUM([1, 2, 3]) == 6",
        Compute(|x| x.iter().sum()),
    ),
];

fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    sin_cos((degrees % 360.0).to_radians())
}

fn round(arguments: &[f64]) -> f64 {
    let scale = 10f64.powi(arguments.get(1).map_or(0, |decimals| *decimals as i32));
    (arguments[0] * scale).round() / scale
}
