//! Translating, rotating, scaling and duplicating.

use anyhow::Result;

use crate::function::{Band, Function, Given, Kind, Parameter, Work};
use crate::geometry::{Affine, Point, Vector};

const SELECTION: Parameter = Parameter::selection("SELECT ENTITIES TO MOVE");
const OFFSET: Parameter = Parameter::new("offset", Kind::Offset, "DX, DY =");

pub fn move_selection(work: &mut Work<'_>, given: &Given, by: Affine) -> Result<()> {
    work.confirm(format!("{} MOVED", given.selection()?.len()))?;
    work.move_entities(given.selection()?, &by)
}

pub const BY: Function = Function {
    key: "translate.by",
    major: "TRANSLATE",
    help: "Moves entities by an offset. What depends on them follows; one that moves without its \
           parents is freed from them.",
    example: "C1 = CIRCLE/0, 0, 5\nTRANSLATE/C1, 30, 20",
    parameters: &[SELECTION, OFFSET],
    core: |work, given| move_selection(work, given, Affine::IDENTITY.moved(given.get("offset")?)),
    ..Function::PLAIN
};

pub const FROM_TO: Function = Function {
    key: "translate.from-to",
    help: "Moves entities as far as it is from one position to another.",
    example: "C1 = CIRCLE/0, 0, 5\nTRANSLATE/C1, FROM, 0, 0, TO, 30, 20",
    parameters: &[
        SELECTION,
        Parameter::position("from", "MOVE FROM POSITION").after("FROM"),
        Parameter::position("to", "TO POSITION").after("TO").banded(Band::Line),
    ],
    core: |work, given| {
        let offset = given.get::<Point>("to")? - given.get::<Point>("from")?;
        move_selection(work, given, Affine::IDENTITY.moved(offset))
    },
    ..BY
};

pub const ROTATE: Function = Function {
    key: "move.rotate",
    major: "ROTATE",
    help: "Turns entities about a position, counter-clockwise in the work view.",
    example: "L1 = LINE/0, 0, 30, 0\nROTATE/L1, ABOUT, 0, 0, ANGLE, 30",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO ROTATE"),
        Parameter::position("center", "INDICATE CENTER OF ROTATION").after("ABOUT"),
        Parameter::number("angle", "ANGLE =").after("ANGLE"),
    ],
    core: |work, given| {
        let turning =
            Affine::turning(&work.common.work_frame(), given.get("center")?, given.angle("angle"));
        move_selection(work, given, turning)
    },
    ..Function::PLAIN
};

pub const SCALE: Function = Function {
    key: "move.scale",
    major: "SCALE",
    help: "Makes entities larger or smaller by a factor, about a position that stays where it is.",
    example: "C1 = CIRCLE/10, 0, 5\nSCALE/C1, ABOUT, 0, 0, BY, 2",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO SCALE"),
        Parameter::position("center", "INDICATE FIXED POSITION").after("ABOUT"),
        Parameter::new("factor", Kind::Factor, "SCALE FACTOR =").after("BY"),
    ],
    core: |work, given| {
        move_selection(work, given, Affine::scaling(given.get("center")?, given.get("factor")?))
    },
    ..Function::PLAIN
};

pub const DUPLICATE: Function = Function {
    key: "move.duplicate",
    major: "DUPLICATE",
    help: "Copies entities, each copy an offset on from the last. The copies depend on nothing; \
           for ones that follow, make an array.",
    example: "C1 = CIRCLE/0, 0, 5\nDUPLICATE/C1, 15, 0, COUNT, 2",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO COPY"),
        OFFSET,
        Parameter::count("count", 1, "NUMBER OF COPIES =")
            .after("COUNT")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
    ],
    core: duplicate,
    creates: true,
    ..Function::PLAIN
};

fn duplicate(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, offset): (_, Vector) = (given.selection()?, given.get("offset")?);
    let count: u32 = given.optional("count").unwrap_or(1);
    crate::function::check_size(work.common, selection, count.into())?;
    for step in 1..=count {
        for original in selection {
            let copy = work
                .common
                .detach(*original)?
                .placed(&Affine::IDENTITY.moved(offset * f64::from(step)));
            let pointer = work.attach(copy)?;
            work.effects.created.get_or_insert(pointer);
        }
    }
    work.confirm(format!("{} COPIED", selection.len()))
}
