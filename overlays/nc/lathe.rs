//! Lathe work. The spindle is the XT axis, and the chuck is to the left.

use anyhow::{Result, ensure};

use super::{DEPTH, TOOL};
use crate::function::{Draft, Filter, Function, Given, Kind, Overlay, Parameter};
use crate::geometry::Point;
use crate::machining::Side;
use crate::machining::holes::{Depth, drill_on_lathe};
use crate::machining::lathe::Turning;
use crate::machining::threading::{self, Thread};

pub static OVERLAY: Overlay = Overlay {
    coreload: 119,
    name: "LATHE TOOLPATH DEFINITION",
    functions: &[&ROUGH, &CONTOUR, &DRILL, &THREAD],
};

const PROFILE: Parameter = Parameter::selection("SELECT THE PROFILE");
const WHERE: Parameter =
    Parameter::choice("where", &["OUTSIDE", "INSIDE"], "OUTSIDE, OR IN A BORE?");
const BAR: Parameter = Parameter::length("diameter", "DIAMETER OF BAR OR HOLE =").after("BAR");

const ROUGH: Function = Function {
    key: "nc.lathe-rough",
    major: "LATHE",
    help: "Roughs a bar down, or a hole out, to a profile that is drawn above the axis. It leaves the side stock and the finish allowance.",
    example: "S1 = STRING/0, 5, -20, 5, -20, 10\nT1 = TOOL/TURN, NOSE, 0.4\nTP1 = LATHE/ROUGH, S1, OUTSIDE, TOOL, T1, BAR, 20",
    parameters: &[PROFILE.after("ROUGH"), WHERE, TOOL, BAR],
    build: Some(|draft, given| turn(draft, given, |turning| turning.rough())),
    ..Function::CONSTRUCTION
};

const CONTOUR: Function = Function {
    key: "nc.lathe-contour",
    help: "Turns along a profile in one pass, towards the chuck, allowing for the radius of the tool's nose.",
    example: "S1 = STRING/0, 5, -20, 5, -20, 10\nT1 = TOOL/TURN, NOSE, 0.4\nTP1 = LATHE/CONTOUR, S1, OUTSIDE, TOOL, T1, BAR, 20",
    parameters: &[PROFILE.after("CONTOUR"), WHERE, TOOL, BAR],
    build: Some(|draft, given| turn(draft, given, |turning| turning.contour())),
    ..ROUGH
};

fn is_inside(given: &Given) -> bool {
    given.optional::<usize>("where") == Some(1)
}

fn turn(draft: &mut Draft<'_>, given: &Given, cut: fn(Turning<'_>) -> Result<()>) -> Result<()> {
    draft.generate(given, |draft, job| {
        let outlines = draft.outlines(given.selection()?, Side::On, job)?;
        cut(Turning::begin(job, &outlines, is_inside(given), given.get("diameter")?)?)
    })
}

const DRILL: Function = Function {
    key: "nc.lathe-drill",
    help: "Drills or taps along the axis, from the face at some XT. Chip relief and dwell are as the modals (17.1.4) say.",
    example: "T1 = TOOL/DRILL, DIA, 5\nTP1 = LATHE/DRILL, 0, TOOL, T1, DEPTH, 15",
    parameters: &[Parameter::number("face", "XT OF THE FACE =").after("DRILL"), TOOL, DEPTH],
    build: Some(|draft, given| {
        let face = Point::new(given.get("face")?, 0.0, draft.plane.depth);
        draft.generate(given, |_, job| {
            drill_on_lathe(job, face, Depth::Incremental(given.get("depth")?))
        })
    }),
    ..ROUGH
};

const THREAD: Function = Function {
    key: "nc.lathe-thread",
    help: "Cuts a thread whose crests are along a line. A depth of 0 is that of an ISO thread.",
    example: "L1 = LINE/0, 5, -15, 5\nT1 = TOOL/THREAD\nTP1 = LATHE/THREAD, L1, OUTSIDE, TOOL, T1, PITCH, 1.5",
    parameters: &[
        Parameter::pick("line", Filter::LINE, "INDICATE LINE OF CRESTS").after("THREAD"),
        WHERE,
        TOOL,
        Parameter::length("pitch", "PITCH =").after("PITCH"),
        Parameter::number("depth", "DEPTH; 0 FOR ISO =")
            .after("DEPTH")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        Parameter::new("starts", Kind::Integer { least: 1, most: 16 }, "STARTS =")
            .after("STARTS")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
    ],
    build: Some(|draft, given| {
        let line = draft.line(given.get("line")?)?;
        let thread = Thread {
            ends: [line.start, line.end].map(|end| draft.view().to_local(end)),
            pitch: given.get("pitch")?,
            depth: given.optional("depth").filter(|depth| *depth != 0.0),
            starts: given.optional("starts").unwrap_or(1),
            is_inside: is_inside(given),
        };
        ensure!(thread.depth.is_none_or(|depth| depth > 0.0), "the depth cannot be negative");
        draft.generate(given, |_, job| threading::cut(job, &thread))
    }),
    ..ROUGH
};
