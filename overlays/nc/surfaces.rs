//! Milling surfaces on three axes and on five, and moves that are given one by one.

use anyhow::{Result, ensure};

use super::TOOL;
use crate::entity::nc::{Machine, Rate, ToolForm};
use crate::function::{Draft, Filter, Function, Given, Numbers, Overlay, Parameter, Pick, Value};
use crate::geometry::surfaces::Skin;
use crate::machining::surface::{self, Spacing};
use crate::machining::{Job, Side, multiaxis};

pub static OVERLAY: Overlay = Overlay {
    coreload: 110,
    name: "3-AXIS & 5-AXIS GRAPHICS",
    functions: &[&THREE_AXES, &CONTAINED, &FIVE_AXES],
};
pub static ABSOLUTE: Overlay =
    Overlay { coreload: 120, name: "ABS PATH GRAPHICS", functions: &[&MOVES] };

const SURFACES: Parameter = Parameter::selection("SELECT SURFACES");
const BY: Parameter = Parameter::choice("by", &["STEP", "SCALLOP"], "ROWS BY STEP OR SCALLOP?");
const SIZE: Parameter = Parameter::length("size", "STEP, OR SCALLOP HEIGHT =");
const ANGLE: Parameter = Parameter::number("angle", "ANGLE OF ROWS =")
    .after("ATANGL")
    .optional()
    .defaulting_to(|_| "0".to_owned());

const THREE_AXES: Function = Function {
    key: "nc.surface",
    major: "SRFMIL",
    help: "Mills surfaces from above, in rows, without going into any of them. Their box is roughed in levels first.",
    example: "S1 = SPHERE/CENTER, 0, 0, -2, RADIUS, 2\nT1 = TOOL/MILL, DIA, 6, CORNER, 3\nTP1 = SRFMIL/S1, TOOL, T1, SCALLOP, 0.2",
    parameters: &[SURFACES, TOOL, BY, SIZE, ANGLE],
    build: Some(|draft, given| {
        draft.generate(given, |draft, job| {
            let within = given
                .optional::<Pick>("containment")
                .map(|it| draft.outlines(&[it.pointer], Side::Inside, job));
            surface::mill(
                job,
                &skin(draft, given)?,
                within.transpose()?,
                spacing(given)?,
                given.angle("angle"),
            )
        })
    }),
    ..Function::CONSTRUCTION
};

const CONTAINED: Function = Function {
    key: "nc.surface-contained",
    help: "Likewise, with the tool's axis within a closed curve, or within a group of them.",
    example: "S1 = SPHERE/CENTER, 0, 0, -2, RADIUS, 2\nC1 = CIRCLE/0, 0, 3\nT1 = TOOL/MILL, DIA, 6\n\
              TP1 = SRFMIL/S1, TOOL, T1, STEP, 2, ATANGL, 45, WITHIN, C1",
    parameters: &[
        SURFACES,
        TOOL,
        BY,
        SIZE,
        ANGLE,
        Parameter::pick("containment", Filter::ANY_OR_MEMBER, "INDICATE CONTAINMENT")
            .after("WITHIN"),
    ],
    ..THREE_AXES
};

const FIVE_AXES: Function = Function {
    key: "nc.multiaxis",
    major: "MULTAX",
    help: "Mills surfaces in rows along their own U or V, with the tool normal to them on the side that faces up.",
    example: "L1 = LINE/0, 0, 0, 20, 0, 0\nL2 = LINE/0, 10, 2, 20, 10, 6\nS1 = RULED/L1, L2\nT1 = TOOL/MILL, DIA, 6, CORNER, 3\n\
              TP1 = MULTAX/S1, TOOL, T1, STEP, 3, V",
    parameters: &[
        SURFACES,
        TOOL,
        BY,
        SIZE,
        Parameter::choice("along", &["U", "V"], "ROWS ALONG U OR V?")
            .optional()
            .defaulting_to(|_| "U".to_owned()),
    ],
    build: Some(|draft, given| {
        draft.generate(given, |draft, job| {
            multiaxis::mill(
                job,
                &skin(draft, given)?,
                spacing(given)?,
                given.optional("along").unwrap_or(0),
            )
        })
    }),
    ..Function::CONSTRUCTION
};

fn skin(draft: &mut Draft<'_>, given: &Given) -> Result<Skin> {
    draft.skins(given.selection()?)?.placed(&draft.view().model_to_local())
}

fn spacing(given: &Given) -> Result<Spacing> {
    let size = given.get("size")?;
    Ok(if given.get::<usize>("by")? == 0 { Spacing::Step(size) } else { Spacing::Scallop(size) })
}

const MOVES: Function = Function {
    key: "nc.moves",
    major: "MOVES",
    help: "Takes the tool's tip through some positions, at the feed until RAPID is said, and rapidly until FEED is. \
           It comes down from the retract plane, and goes back to that.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, 0, 0, -1, 40, 0, -1, RAPID, 40, 0, 5",
    parameters: &[
        TOOL,
        Parameter::position("position", "POSITION, RAPID OR FEED; ] ENDS").many(&["RAPID", "FEED"]),
    ],
    build: Some(|draft, given| draft.generate(given, |draft, job| moves(draft, given, job))),
    numbers: Numbers::Neither,
    ..Function::CONSTRUCTION
};

fn moves(draft: &Draft<'_>, given: &Given, job: &mut Job) -> Result<()> {
    job.needs(
        "a move",
        &Vec::from_iter(
            ToolForm::ALL.into_iter().filter(|it| it.rotates() && *it != ToolForm::Holder),
        ),
    )?;
    let place = |value: &Value| value.point().map(|point| draft.view().to_local(point));
    let points = Vec::from_iter(given.all("position").filter_map(place));
    ensure!(!points.is_empty(), "no position was given");
    job.begin(Machine::Mill, f64::NEG_INFINITY)?;
    job.check_reach(points.iter().map(|point| point.z).fold(f64::INFINITY, f64::min))?;
    job.approach(points[0].xy());
    let mut rate = job.plunging();
    for value in given.all("position") {
        let Some(point) = place(value) else {
            rate = if value.text() == Some("RAPID") { Rate::Rapid } else { job.cutting() };
            continue;
        };
        let from = job.position().unwrap_or(point);
        let is_upwards = from.xy() == point.xy() && point.z >= from.z;
        if rate == Rate::Rapid && !is_upwards && point.z.min(from.z) <= job.top() {
            return Err(job.fault(point, |at| {
                format!("the rapid move to {at} is not above the stock, whose top is the TOP modal")
            }));
        }
        job.go(point, rate);
        rate = if rate == Rate::Rapid { rate } else { job.cutting() };
    }
    job.retract();
    Ok(())
}
