//! Menu 9: points.

mod intersection;

use anyhow::{Context, Result};

use crate::entity::{Construction, Form};
use crate::function::{Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::geometry::Point;

pub static OVERLAY: Overlay = Overlay {
    coreload: 43,
    name: "POINT",
    functions: &[&KEY_IN, &SCREEN, &CENTRE, &intersection::INTERSECTION],
};

const KEY_IN: Function = Function {
    key: "point.key-in",
    major: "POINT",
    help: "A point at coordinates that you type.",
    example: "P1 = POINT/30, 20",
    parameters: &[Parameter::position("position", "ENTER POSITION")],
    core: |work, given| work.create(given.get::<Point>("position")?, Construction::default()),
    creates: true,
    ..Function::PLAIN
};

const SCREEN: Function = Function {
    key: "point.screen",
    help: "A point at the crosshair.",
    parameters: &[Parameter::position("position", "INDICATE POSITION")],
    ..KEY_IN
};

const CENTRE: Function = Function {
    key: "point.centre",
    major: "POINT",
    help: "The point at the center of a circle or an arc.",
    example: "C1 = CIRCLE/30, 20, 5\nP1 = POINT/CENTER, C1",
    parameters: &[Parameter::pick("circle", Filter::CIRCLE, "INDICATE CIRCLE").after("CENTER")],
    core: centre,
    creates: true,
    ..Function::PLAIN
};

fn centre(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let circle: Pick = given.get("circle")?;
    let centre =
        work.common.entity(circle.pointer)?.shape.location().context("it has no center")?;
    work.create(centre, Construction::of(Form::POINT_AT_CENTRE, &[circle.pointer]))
}
