//! Menu 13: moving entities.

use anyhow::Result;
use rustc_hash::FxHashSet;

use crate::common::Pointer;
use crate::function::{Band, Function, Given, Kind, Overlay, Parameter, Work};
use crate::geometry::{Point, Vector};

pub static OVERLAY: Overlay =
    Overlay { coreload: 13, name: "TRANSLATE", functions: &[&BY, &FROM_TO] };

const SELECTION: Parameter = Parameter::selection("SELECT ENTITIES TO MOVE");

const BY: Function = Function {
    key: "translate.by",
    major: "TRANSLATE",
    help: "Moves entities by an offset.",
    example: "C1 = CIRCLE/0, 0, 5\nTRANSLATE/C1, 30, 20",
    parameters: &[SELECTION, Parameter::new("offset", Kind::Offset, "DX, DY =")],
    core: |work, given| translate(work, given, given.get("offset")?),
    ..Function::PLAIN
};

const FROM_TO: Function = Function {
    key: "translate.from-to",
    help: "Moves entities as far as it is from one position to another.",
    example: "C1 = CIRCLE/0, 0, 5\nTRANSLATE/C1, FROM, 0, 0, TO, 30, 20",
    parameters: &[
        SELECTION,
        Parameter::position("from", "MOVE FROM POSITION").after("FROM"),
        Parameter::position("to", "TO POSITION").after("TO").banded(Band::Line),
    ],
    core: |work, given| {
        translate(work, given, given.get::<Point>("to")? - given.get::<Point>("from")?)
    },
    ..BY
};

fn translate(work: &mut Work<'_>, given: &Given, offset: Vector) -> Result<()> {
    let selection = given.selection()?;
    let moving: FxHashSet<&Pointer> = selection.iter().collect();
    for pointer in selection {
        work.common.translate(*pointer, offset, &|parent| moving.contains(parent))?;
    }
    work.confirm(format!("{} MOVED", selection.len()))
}
