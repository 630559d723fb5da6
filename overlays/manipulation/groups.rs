//! Gathering entities into one, and taking one apart.

use anyhow::{Result, ensure};

use crate::entity::{Group, Grouping};
use crate::function::{Function, Given, Parameter, Work};
use crate::text::{counted, listed};

pub const GROUP: Function = Function {
    key: "group.gather",
    major: "GROUP",
    help: "Makes entities one, to be picked, moved and deleted together. They keep their names, \
           and go on following their definitions.",
    example: "C1 = CIRCLE/0, 0, 5\nL1 = LINE/-9, 0, 9, 0\nG1 = GROUP/C1, L1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO GROUP")],
    build: Some(|draft, given| {
        let members = given.selection()?.to_vec();
        ensure!(!members.is_empty(), "no entity was selected");
        draft.create_like(members[0], Group { grouping: Grouping::Plain, members })
    }),
    ..Function::CONSTRUCTION
};

pub const EXPLODE: Function = Function {
    key: "group.explode",
    major: "EXPLODE",
    help: "Takes groups, arrays, composite curves, strings, polygons, instances, hatching and \
           drafting entities apart, by one level.",
    example: "R1 = RECT/0, 0, 40, 30\nEXPLODE/R1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO EXPLODE")],
    core: explode,
    ..Function::PLAIN
};

fn explode(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, mut simple, mut uneven) = (given.selection()?, Vec::new(), Vec::new());
    for pointer in selection {
        let placement = work.common.entity(*pointer)?.shape.placement();
        if selection.len() > 1 && placement.is_some_and(|it| !it.matrix.is_similarity()) {
            uneven.push(work.common.label(*pointer));
        } else if !work.take_apart(*pointer)? {
            simple.push(work.common.label(*pointer));
        }
    }
    ensure!(
        simple.len() < selection.len(),
        "there is nothing to take apart in {}",
        listed(&simple)
    );
    if !simple.is_empty() {
        work.warn(format!(
            "{} no parts, and stayed whole: {}",
            counted(simple.len(), "entity has", "entities have"),
            listed(&simple)
        ));
    }
    if !uneven.is_empty() {
        work.warn(format!("instances that are scaled unevenly stayed whole: {}", listed(&uneven)));
    }
    work.confirm(format!("{} EXPLODED", selection.len() - simple.len() - uneven.len()))
}
