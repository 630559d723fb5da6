//! Menu 3.

use anyhow::{Context, Result};

use crate::function::{Function, Given, Overlay, Parameter, Work};

pub static OVERLAY: Overlay =
    Overlay { coreload: 3, name: "DELETE", functions: &[&ENTITIES, &LAST] };

const ENTITIES: Function = Function {
    key: "delete.entities",
    major: "DELETE",
    help: "Deletes the entities that you select.",
    example: "P1 = POINT/0, 0\nDELETE/P1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO DELETE")],
    core: delete,
    ..Function::PLAIN
};

fn delete(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let selection = given.selection()?;
    selection.iter().try_for_each(|pointer| work.common.delete(*pointer))?;
    work.confirm(format!("{} DELETED", selection.len()))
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
    let (last, _) = work.common.in_hand().last().context("the part has no entity to delete")?;
    work.confirm(format!("{} DELETED", work.common.label(last)))?;
    work.common.delete(last)
}
