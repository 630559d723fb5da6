//! The functions of expressions. Angles are in degrees.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};

use crate::entity::Shape;
use crate::geometry::sin_cos;
use crate::text::{counted, excerpt, suggestion};

#[derive(Debug)]
pub enum Action {
    /// Not a number, or infinite, where the arguments are outside its domain.
    Compute(fn(&[f64]) -> f64),
    /// With what it measures; `None` for any other entity.
    Measure(&'static str, fn(&Shape) -> Option<f64>),
}

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    arguments: RangeInclusive<usize>,
    pub action: Action,
}

const fn compute(
    name: &'static str,
    arguments: RangeInclusive<usize>,
    how: fn(&[f64]) -> f64,
) -> Builtin {
    Builtin { name, arguments, action: Action::Compute(how) }
}

const fn measuring(
    name: &'static str,
    what: &'static str,
    how: fn(&Shape) -> Option<f64>,
) -> Builtin {
    Builtin { name, arguments: 1..=1, action: Action::Measure(what, how) }
}

static BUILTINS: [Builtin; 21] = [
    compute("SIN", 1..=1, |x| sin_cos_degrees(x[0]).0),
    compute("COS", 1..=1, |x| sin_cos_degrees(x[0]).1),
    compute("TAN", 1..=1, |x| sin_cos_degrees(x[0]).0 / sin_cos_degrees(x[0]).1),
    compute("ASIN", 1..=1, |x| x[0].asin().to_degrees()),
    compute("ACOS", 1..=1, |x| x[0].acos().to_degrees()),
    compute("ATAN", 1..=1, |x| x[0].atan().to_degrees()),
    compute("ATAN2", 2..=2, |x| (x[0] + 0.0).atan2(x[1]).to_degrees()),
    compute("SQRT", 1..=1, |x| x[0].sqrt()),
    compute("ABS", 1..=1, |x| x[0].abs()),
    compute("EXP", 1..=1, |x| x[0].exp()),
    compute("LOG", 1..=1, |x| x[0].ln()),
    compute("INT", 1..=1, |x| x[0].trunc()),
    compute("MOD", 2..=2, |x| x[0] % x[1]),
    compute("MIN", 1..=usize::MAX, |x| x.iter().copied().fold(f64::INFINITY, f64::min)),
    compute("MAX", 1..=usize::MAX, |x| x.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
    measuring("X", "a point or a circle", |shape| shape.location().map(|point| point.x)),
    measuring("Y", "a point or a circle", |shape| shape.location().map(|point| point.y)),
    measuring("Z", "a point or a circle", |shape| shape.location().map(|point| point.z)),
    measuring("RADIUS", "a circle or an arc", |shape| shape.radius()),
    measuring("LENGTH", "a curve", |shape| shape.length()),
    measuring("AREA", "a closed curve", |shape| shape.area()),
];

fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    sin_cos((degrees % 360.0).to_radians())
}

pub fn find(name: &str, count: usize) -> Result<&'static Builtin> {
    let Some(builtin) = BUILTINS.iter().find(|builtin| builtin.name == name) else {
        let hint = suggestion(name, BUILTINS.iter().map(|builtin| builtin.name));
        bail!("{} is not a function{hint}", excerpt(name));
    };
    let wanted = counted(*builtin.arguments.start(), "argument", "arguments");
    ensure!(builtin.arguments.contains(&count), "{name} takes {wanted}, not {count}");
    Ok(builtin)
}

/// What a measure such as `RADIUS` makes of a shape.
pub fn measure(name: &str, shape: &Shape, label: impl Fn() -> String) -> Result<f64> {
    let Action::Measure(what, how) = find(name, 1)?.action else {
        bail!("{name} is not a measure")
    };
    how(shape).with_context(|| format!("{name} measures {what}, and {} is not one", label()))
}
