//! Menu 9: points.

mod intersection;
mod on_curves;
mod relative;
mod series;

use crate::function::{Function, Overlay, Parameter};
use crate::geometry::Point;

pub static OVERLAY: Overlay = Overlay {
    coreload: 43,
    name: "POINT",
    functions: &[
        &KEY_IN,
        &SCREEN,
        &ORIGIN,
        &relative::POLAR,
        &relative::DELTA,
        &relative::VECTORED,
        &relative::BEARING,
        &relative::SPHERICAL,
        &on_curves::CENTRE,
        &on_curves::AT_ANGLE,
        &on_curves::END,
        &on_curves::ON_LINE,
        &on_curves::NORMAL,
        &on_curves::AT_PARAMETER,
        &intersection::INTERSECTION,
        &series::DEFINING,
        &series::FAN,
        &series::BY_COUNT,
        &series::BY_DISTANCE,
    ],
};

const POINT: Function = Function { major: "POINT", ..Function::CONSTRUCTION };

const KEY_IN: Function = Function {
    key: "point.key-in",
    help: "A point at coordinates that you type.",
    example: "P1 = POINT/30, 20",
    parameters: &[Parameter::position("position", "ENTER POSITION")],
    build: Some(|draft, given| draft.create(given.get::<Point>("position")?)),
    ..POINT
};

const SCREEN: Function = Function {
    key: "point.screen",
    help: "A point at the crosshair.",
    parameters: &[Parameter::position("position", "INDICATE POSITION")],
    ..KEY_IN
};

const ORIGIN: Function = Function {
    key: "point.origin",
    help: "The point where the axes of the work plane cross.",
    example: "P1 = POINT/ORIGIN",
    parameters: &[Parameter::word("ORIGIN")],
    build: Some(|draft, _| draft.create(draft.plane.to_model(Default::default()))),
    ..POINT
};
