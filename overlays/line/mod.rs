//! Menu 10: lines.

use anyhow::{Result, ensure};

use crate::entity::{Form, Line};
use crate::function::{Band, Filter, Function, Given, Overlay, Parameter, Pick, Position, Work};
use crate::geometry::tolerance;

pub static OVERLAY: Overlay =
    Overlay { coreload: 44, name: "LINE", functions: &[&KEY_IN, &SCREEN, &JOIN] };

const KEY_IN: Function = Function {
    key: "line.key-in",
    major: "LINE",
    help: "A line between two positions that you type. DL=, DX= and DI= measure from the last position.",
    example: "L1 = LINE/0, 0, 80, 50",
    parameters: &[
        Parameter::position("start", "ENTER START POSITION"),
        Parameter::position("end", "ENTER END POSITION").banded(Band::Line),
    ],
    core: |work, given| between(work, [given.get("start")?, given.get("end")?]),
    creates: true,
    ..Function::PLAIN
};

const SCREEN: Function = Function {
    key: "line.screen",
    help: "A line between two positions of the crosshair.",
    parameters: &[
        Parameter::position("start", "INDICATE START POSITION"),
        Parameter::position("end", "INDICATE END POSITION").banded(Band::Line),
    ],
    ..KEY_IN
};

const JOIN: Function = Function {
    key: "line.join",
    major: "LINE",
    help: "The line that joins two points of the part.",
    example: "P1 = POINT/0, 0\nP2 = POINT/80, 50\nL1 = LINE/P1, P2",
    parameters: &[
        Parameter::pick("p1", Filter::POINT, "INDICATE FIRST POINT"),
        Parameter::pick("p2", Filter::POINT, "INDICATE SECOND POINT"),
    ],
    core: join,
    creates: true,
    ..Function::PLAIN
};

fn join(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let position = |name| Position::of_entity(work.common, given.get::<Pick>(name)?.pointer);
    let ends = [position("p1")?, position("p2")?];
    between(work, ends)
}

fn between(work: &mut Work<'_>, ends: [Position; 2]) -> Result<()> {
    let [start, end] = ends.map(|end| end.point);
    let has_length = (end - start).norm() > tolerance(0.0, start.coords.amax());
    ensure!(has_length, "the start and the end are the same, so the line would have no length");
    work.create(Line { start, end }, Position::construction(Form::LINE_JOINING_POINTS, &ends))
}
