//! Menu 3.

use anyhow::{Context, Result, ensure};

use crate::common::Pointer;
use crate::display::Among;
use crate::function::{Function, Given, Overlay, Parameter, Work};
use crate::selection::Pool;

pub static OVERLAY: Overlay =
    Overlay { coreload: 3, name: "DELETE", functions: &[&ENTITIES, &LAST, &OTHERS] };

const ENTITIES: Function = Function {
    key: "delete.entities",
    major: "DELETE",
    help: "Deletes the entities that you select.",
    example: "P1 = POINT/0, 0\nDELETE/P1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO DELETE")],
    core: |work, given| delete(work, given.selection()?),
    ..Function::PLAIN
};

const OTHERS: Function = Function {
    key: "delete.others",
    help: "Deletes everything but the entities that you select, hidden entities too. \
           What the constraints keep out is kept.",
    example: "P1 = POINT/0, 0\nP2 = POINT/5, 5\nDELETE/EXCEPT, P1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO KEEP").after("EXCEPT")],
    core: delete_others,
    ..ENTITIES
};

fn delete_others(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let kept = given.selection()?;
    ensure!(!kept.is_empty(), "nothing is selected to keep; DELETE/ALL deletes everything");
    delete(work, &Pool::new(work.common, Among::Shown)?.all_but(kept)?)
}

fn delete(work: &mut Work<'_>, selection: &[Pointer]) -> Result<()> {
    let hidden = match Pool::new(work.common, Among::Shown)?.count_hidden(selection) {
        0 => String::new(),
        count => format!(", {count} OF THEM HIDDEN"),
    };
    selection.iter().try_for_each(|pointer| work.common.delete(*pointer))?;
    work.confirm(format!("{} DELETED{hidden}", selection.len()))
}

const LAST: Function = Function {
    key: "delete.last",
    major: "DELETE",
    help: "Deletes the newest entity.",
    example: "POINT/0, 0\nDELETE/LAST",
    parameters: &[Parameter::word("LAST")],
    core: delete_last,
    ..Function::PLAIN
};

fn delete_last(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let is_in_hand =
        |it: &Pointer| work.common.entry(*it).is_ok_and(|entry| work.common.is_in_hand(&entry));
    let last = work.common.made_among(0..work.common.entry_count()).rfind(is_in_hand);
    let last = last.context("the part has no entity to delete")?;
    work.confirm(format!("{} DELETED", work.common.label(last)))?;
    work.common.delete(last)
}
