//! Menu 14: data verification.

mod angle;
mod count;

use anyhow::Result;

use crate::common::Modals;
use crate::function::{Band, Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::geometry::Point;
use crate::text::number;

pub static OVERLAY: Overlay = Overlay {
    coreload: 17,
    name: "DATA VERIFICATION",
    functions: &[&ENTITY, &DISTANCE, &angle::BETWEEN_LINES, &angle::AT_VERTEX, &count::COUNT],
};

/// Those of an entity's facts that are lengths or coordinates.
const LENGTHS: [&str; 21] = [
    "POSITION",
    "START",
    "END",
    "CENTER",
    "ORIGIN",
    "CORNER",
    "BASE",
    "TOP",
    "TOP LEFT",
    "RADIUS",
    "RADII",
    "DIAMETER",
    "LENGTH",
    "HEIGHT",
    "SIZE",
    "PIXEL SIZE",
    "THICKNESS",
    "VERTEX",
    "FOCAL LENGTH",
    "SEMI-AXES",
    "SPACING",
];

const ENTITY: Function = Function {
    key: "verify.entity",
    major: "VERIFY",
    help: "Shows an entity's data: its coordinates, size, symbology and attributes, and how it was made.",
    example: "C1 = CIRCLE/20, 10, 5\nVERIFY/C1",
    parameters: &[Parameter::pick("entity", Filter::ANY_OR_MEMBER, "INDICATE ENTITY")],
    core: entity,
    repeats: true,
    ..Function::PLAIN
};

fn entity(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let lines = work.common.describe(given.get::<Pick>("entity")?.pointer)?;
    for line in lines {
        work.say(in_feet_and_inches(&line, &work.common.modals).unwrap_or(line))?;
    }
    Ok(())
}

/// `None` if the fact is to be shown as it is.
fn in_feet_and_inches(fact: &str, modals: &Modals) -> Option<String> {
    let (label, values) = fact.split_once(" = ")?;
    (modals.is_in_feet_and_inches() && LENGTHS.contains(&label.trim())).then_some(())?;
    let values: Option<Vec<f64>> = values.split(", ").map(|value| value.parse().ok()).collect();
    Some(format!("{label} = {}", modals.lengths(&values?)))
}

const DISTANCE: Function = Function {
    key: "verify.distance",
    major: "DISTANCE",
    help: "Measures from one position or point to another: the distance, its model components, \
           and its angle in the work view.",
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
    let seen = work.common.work_frame().vector_to_local(span);
    work.say(format!("DISTANCE = {}", work.common.modals.length(span.norm())))?;
    work.say(format!("DX, DY, DZ = {}", work.common.modals.lengths(&span)))?;
    work.say(format!("ANGLE = {}", number(seen.y.atan2(seen.x).to_degrees().rem_euclid(360.0))))
}
