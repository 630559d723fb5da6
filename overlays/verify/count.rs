//! Menu 14.5: counting entities.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::function::{Function, Given, Parameter, Work};

pub const COUNT: Function = Function {
    key: "verify.count",
    major: "COUNT",
    help: "Counts the entities that you select, by type. An instance or a group counts as one.",
    example: "POINT/0, 0\nCIRCLE/0, 0, 5\nCOUNT/ALL",
    parameters: &[Parameter::selection("SELECT ENTITIES TO COUNT")],
    core: count,
    ..Function::PLAIN
};

fn count(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let selection = given.selection()?;
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for pointer in selection {
        *counts.entry(work.common.type_name(&work.common.entry(*pointer)?)?).or_default() += 1;
    }
    for (name, count) in counts {
        work.say(format!("{} = {count}", name.to_uppercase()))?;
    }
    work.say(format!("TOTAL = {}", selection.len()))
}
