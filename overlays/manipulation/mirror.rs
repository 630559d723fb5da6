//! Mirror images.

use anyhow::{Result, ensure};

use super::moving::move_selection;
use crate::entity::Line;
use crate::function::{Band, Draft, Filter, Function, Given, Parameter, Pick, Work};
use crate::geometry::{ANGLE_TOLERANCE, Affine, Frame};

const SELECTION: Parameter = Parameter::selection("SELECT ENTITIES TO MIRROR");
const LINE: Parameter =
    Parameter::pick("line", Filter::LINE, "INDICATE MIRROR LINE").after("ABOUT");
const FIRST: Parameter = Parameter::position("p1", "INDICATE POSITION ON MIRROR").after("ABOUT");
const SECOND: Parameter = Parameter::position("p2", "INDICATE ANOTHER").banded(Band::Line);

/// The mirror stands on the line, and is seen edge-on.
fn mirroring(view: &Frame, Line { start, end }: Line) -> Result<Affine> {
    let normal = view.z.cross(&(end - start));
    ensure!(
        normal.norm() > ANGLE_TOLERANCE * (end - start).norm(),
        "the mirror has no length in the work view"
    );
    Ok(Affine::mirroring(start, normal))
}

fn between_positions(given: &Given) -> Result<Line> {
    Ok(Line { start: given.get("p1")?, end: given.get("p2")? })
}

pub const COPY_IN_LINE: Function = Function {
    key: "mirror.copy-in-line",
    major: "MIRROR",
    help: "Makes mirror images of entities in a line. They follow the entities and the line. Text stays readable.",
    example: "C1 = CIRCLE/10, 0, 5\nL1 = LINE/0, -9, 0, 9\nC2 = MIRROR/C1, ABOUT, L1",
    parameters: &[SELECTION, LINE],
    build: Some(|draft, given| copy(draft, given, draft.line(given.get("line")?)?)),
    ..Function::CONSTRUCTION
};

pub const COPY_IN_POSITIONS: Function = Function {
    key: "mirror.copy-in-positions",
    help: "Makes mirror images of entities in the line through two positions. They follow the entities.",
    example: "C1 = CIRCLE/10, 0, 5\nC2 = MIRROR/C1, ABOUT, 0, 0, 0, 9",
    parameters: &[SELECTION, FIRST, SECOND],
    build: Some(|draft, given| copy(draft, given, between_positions(given)?)),
    ..COPY_IN_LINE
};

fn copy(draft: &mut Draft<'_>, given: &Given, line: Line) -> Result<()> {
    let (by, mirror) =
        (mirroring(&draft.view(), line)?, given.optional::<Pick>("line").map(|pick| pick.pointer));
    let originals: Vec<_> = given.selection()?.iter().filter(|it| Some(**it) != mirror).collect();
    ensure!(!originals.is_empty(), "nothing but the mirror was selected");
    draft.warn_of_dimensions(given.selection()?);
    originals.into_iter().try_for_each(|original| draft.add(draft.copy(*original)?.placed(&by)))
}

pub const FLIP_IN_LINE: Function = Function {
    key: "mirror.flip-in-line",
    major: "MIRROR",
    help: "Turns entities into their mirror images in a line.",
    example: "C1 = CIRCLE/10, 0, 5\nL1 = LINE/0, -9, 0, 9\nMIRROR/C1, ABOUT, L1, MOVE",
    parameters: &[SELECTION, LINE, Parameter::word("MOVE")],
    core: |work, given| {
        let [start, end] = work.common.path(given.get::<Pick>("line")?.pointer)?.ends();
        flip(work, given, Line { start, end })
    },
    ..Function::PLAIN
};

pub const FLIP_IN_POSITIONS: Function = Function {
    key: "mirror.flip-in-positions",
    help: "Turns entities into their mirror images in the line through two positions.",
    example: "C1 = CIRCLE/10, 0, 5\nMIRROR/C1, ABOUT, 0, 0, 0, 9, MOVE",
    parameters: &[SELECTION, FIRST, SECOND, Parameter::word("MOVE")],
    core: |work, given| flip(work, given, between_positions(given)?),
    ..FLIP_IN_LINE
};

fn flip(work: &mut Work<'_>, given: &Given, line: Line) -> Result<()> {
    move_selection(work, given, mirroring(&work.common.work_frame(), line)?)
}
