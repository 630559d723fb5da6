//! Menu 14: data verification.

use anyhow::Result;

use crate::function::{Band, Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::geometry::Point;
use crate::text::{number, numbers};

pub static OVERLAY: Overlay =
    Overlay { coreload: 17, name: "DATA VERIFICATION", functions: &[&ENTITY, &DISTANCE] };

const ENTITY: Function = Function {
    key: "verify.entity",
    major: "VERIFY",
    help: "Shows an entity's data: its coordinates, size, symbology and attributes, and how it was made.",
    example: "C1 = CIRCLE/20, 10, 5\nVERIFY/C1",
    parameters: &[Parameter::pick("entity", Filter::ANY, "INDICATE ENTITY")],
    core: entity,
    repeats: true,
    ..Function::PLAIN
};

fn entity(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let lines = work.common.describe(given.get::<Pick>("entity")?.pointer)?;
    lines.into_iter().try_for_each(|line| work.say(line))
}

const DISTANCE: Function = Function {
    key: "verify.distance",
    major: "DISTANCE",
    help: "Measures from one position or point to another: the distance, its model components, and its angle in the work view.",
    example: "DISTANCE/0, 0, 30, 40",
    parameters: &[
        Parameter::position("from", "MEASURE FROM POSITION"),
        Parameter::position("to", "TO POSITION").banded(Band::Line),
    ],
    core: distance,
    repeats: true,
    ..Function::PLAIN
};

fn distance(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let span = given.get::<Point>("to")? - given.get::<Point>("from")?;
    let seen = work.common.work_view().vector_to_local(span);
    work.say(format!("DISTANCE = {}", number(span.norm())))?;
    work.say(format!("DX, DY, DZ = {}", numbers(&span)))?;
    work.say(format!("ANGLE = {}", number(seen.y.atan2(seen.x).to_degrees().rem_euclid(360.0))))
}
