//! Points at a distance and in a direction.

use anyhow::Result;

use super::POINT;
use crate::function::{Draft, Filter, Function, Given, Kind, Parameter};
use crate::geometry::{Point, Vector, sin_cos};

const BASE: Parameter = Parameter::position("base", "INDICATE BASE POINT");
const DISTANCE: Parameter = Parameter::number("distance", "DISTANCE =");

pub const POLAR: Function = Function {
    key: "point.polar",
    help: "The point at a distance from a base point, at an angle in the work view.",
    example: "P1 = POINT/10, 10\nP2 = POINT/P1, POLAR, 20, 30",
    parameters: &[BASE, DISTANCE.after("POLAR"), Parameter::number("angle", "ANGLE =")],
    build: Some(|draft, given| from_base(draft, given, draft.direction(given.angle("angle")))),
    manual_form: 2,
    ..POINT
};

fn from_base(draft: &mut Draft<'_>, given: &Given, direction: Vector) -> Result<()> {
    draft.create(given.get::<Point>("base")? + direction * given.get::<f64>("distance")?)
}

pub const DELTA: Function = Function {
    key: "point.delta",
    help: "The point at an offset from a base point.",
    example: "P1 = POINT/10, 10\nP2 = POINT/P1, DELTA, 20, 5",
    parameters: &[BASE, Parameter::new("offset", Kind::Offset, "DX, DY =").after("DELTA")],
    build: Some(|draft, given| {
        draft.create(given.get::<Point>("base")? + given.get::<Vector>("offset")?)
    }),
    manual_form: 3,
    ..POINT
};

pub const VECTORED: Function = Function {
    key: "point.vectored",
    help: "The point at a distance from a base point, in the direction of a line or a vector. A \
           negative distance goes back.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/10, 0\nP2 = POINT/P1, ALONG, L1, 5",
    parameters: &[
        BASE,
        Parameter::pick("line", Filter::DIRECTION, "INDICATE LINE OR VECTOR").after("ALONG"),
        DISTANCE,
    ],
    build: Some(|draft, given| {
        from_base(draft, given, draft.line(given.get("line")?)?.direction())
    }),
    manual_form: 4,
    ..POINT
};

pub const BEARING: Function = Function {
    key: "point.bearing",
    help: "The point at a surveyor's bearing and distance from a base point. North is up in the work view.",
    example: "P1 = POINT/0, 0\nP2 = POINT/P1, BEARING, NORTH, 36, 52, 11.6, EAST, 50",
    parameters: &[
        BASE,
        Parameter::choice("pole", &["NORTH", "SOUTH"], "FROM NORTH OR SOUTH?").after("BEARING"),
        Parameter::number("degrees", "DEGREES ="),
        Parameter::number("minutes", "MINUTES =").defaulting_to(|_| "0".to_owned()),
        Parameter::number("seconds", "SECONDS =").defaulting_to(|_| "0".to_owned()),
        Parameter::choice("hand", &["EAST", "WEST"], "TOWARDS EAST OR WEST?"),
        DISTANCE,
    ],
    build: Some(bearing),
    manual_form: 12,
    ..POINT
};

fn bearing(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let angle = given.get::<f64>("degrees")?
        + given.get::<f64>("minutes")? / 60.0
        + given.get::<f64>("seconds")? / 3600.0;
    let (across, up) = sin_cos((angle % 360.0).to_radians());
    let sign = |name| given.get::<f64>(name).map(|choice| 1.0 - 2.0 * choice);
    let direction = Vector::new(across * sign("hand")?, up * sign("pole")?, 0.0);
    from_base(draft, given, draft.view().vector_to_model(direction))
}

pub const SPHERICAL: Function = Function {
    key: "point.spherical",
    help: "The point at a radius from the origin, at an angle from the work view's Z axis and one \
           round from its X axis.",
    example: "P1 = POINT/SPHERICAL, 20, 60, 45",
    parameters: &[
        Parameter::length("radius", "RADIUS =").after("SPHERICAL"),
        Parameter::number("z_angle", "ANGLE FROM Z AXIS ="),
        Parameter::number("x_angle", "ANGLE FROM X AXIS ="),
    ],
    build: Some(spherical),
    manual_form: 15,
    ..POINT
};

fn spherical(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (outwards, up) = sin_cos(given.angle("z_angle"));
    let direction = draft.direction(given.angle("x_angle")) * outwards + draft.view().z * up;
    draft.create(Point::origin() + direction * given.get::<f64>("radius")?)
}
