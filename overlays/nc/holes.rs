//! Point-to-point.

use anyhow::Result;

use super::{DEPTH, TOOL};
use crate::function::{Draft, Function, Given, Overlay, Parameter};
use crate::machining::holes::{self, Depth};

pub static OVERLAY: Overlay = Overlay {
    coreload: 104,
    name: "POINT-TO-POINT GRAPHICS",
    functions: &[&BY_DEPTH, &TO_HEIGHT, &SINK_TO_DIAMETER, &SINK_TO_DEPTH],
};

pub const SITES: Parameter = Parameter::selection("SELECT POINTS OR CIRCLES");

const BY_DEPTH: Function = Function {
    key: "nc.drill",
    major: "DRILL",
    help: "Drills, bores, reams or taps, as suits the tool, to a depth below each point or circle. \
           Chip relief, dwell and cycles are as the modals (17.1.4) say.",
    example: "C1 = CIRCLE/10, 10, 2.5\nT1 = TOOL/DRILL, DIA, 5\nTP1 = DRILL/C1, TOOL, T1, DEPTH, 12",
    parameters: &[SITES, TOOL, DEPTH],
    build: Some(|draft, given| drill(draft, given, Depth::Incremental(given.get("depth")?))),
    ..Function::CONSTRUCTION
};

const TO_HEIGHT: Function = Function {
    key: "nc.drill-to",
    help: "Likewise, with every hole ending at one ZT.",
    example: "C1 = CIRCLE/10, 10, 2.5\nT1 = TOOL/DRILL, DIA, 5\nTP1 = DRILL/C1, TOOL, T1, TO, -12",
    parameters: &[SITES, TOOL, Parameter::number("bottom", "ZT OF THE BOTTOM =").after("TO")],
    build: Some(|draft, given| drill(draft, given, Depth::Absolute(given.get("bottom")?))),
    ..BY_DEPTH
};

const SINK_TO_DIAMETER: Function = Function {
    key: "nc.countersink",
    help: "Countersinks or spots, until the cone is of a diameter at the top.",
    example: "C1 = CIRCLE/10, 10, 2.5\nT1 = TOOL/CSINK, DIA, 12\nTP1 = DRILL/C1, TOOL, T1, CSINK, 9",
    parameters: &[
        SITES,
        TOOL,
        Parameter::length("diameter", "DIAMETER AT THE TOP =").after("CSINK"),
    ],
    build: Some(|draft, given| drill(draft, given, Depth::SinkToDiameter(given.get("diameter")?))),
    ..BY_DEPTH
};

const SINK_TO_DEPTH: Function = Function {
    key: "nc.countersink-depth",
    help: "Countersinks, until the cone meets the wall of a pilot hole at a depth.",
    example: "C1 = CIRCLE/10, 10, 2.5\nT1 = TOOL/CSINK, DIA, 12\nTP1 = DRILL/C1, TOOL, T1, DEPTH, 1, PILOT, 5",
    parameters: &[
        SITES,
        TOOL,
        DEPTH,
        Parameter::length("pilot", "PILOT HOLE DIAMETER =").after("PILOT"),
    ],
    build: Some(|draft, given| {
        drill(
            draft,
            given,
            Depth::SinkToPilot { depth: given.get("depth")?, pilot: given.get("pilot")? },
        )
    }),
    ..BY_DEPTH
};

fn drill(draft: &mut Draft<'_>, given: &Given, depth: Depth) -> Result<()> {
    draft.generate(given, |draft, job| holes::drill(job, &draft.sites(given.selection()?)?, depth))
}
