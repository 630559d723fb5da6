//! Menu 1.14: the constraints on selection, and the tolerance of chains.

use anyhow::{Context, Result, ensure};

use crate::common::{Aspect, Common, Constraint, ConstraintSet, NameSpace, Pointer};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::selection::{class, spell_constraint};
use crate::text::{excerpt, suggestion};

pub static OVERLAY: Overlay = Overlay {
    coreload: 472,
    name: "CONSTRAINT SET HANDLING",
    functions: &[&INCLUDE, &EXCLUDE, &LIFT, &LIST, &SAVE, &RECALL, &DELETE, &CHAIN_TOLERANCE],
};

const ASPECT: Parameter = Parameter::new("aspect", Kind::Choice(&Aspect::WORDS), "CONSTRAIN BY");
const SET_NAME: Parameter = Parameter::new("name", Kind::Text, "NAME OF CONSTRAINT SET =");

const INCLUDE: Function = Function {
    key: "constraints.include",
    major: "CONSTRAIN",
    help: "Lets only some levels, pens, colors, types or fonts be selected, until the constraint is lifted.",
    example: "CONSTRAIN/INCLUDE, TYPE, LINE, ARC",
    parameters: &[
        ASPECT.after("INCLUDE"),
        Parameter::new("value", Kind::Words, "VALUES TO INCLUDE ="),
    ],
    core: |work, given| impose(work, given, false),
    ..Function::PLAIN
};

const EXCLUDE: Function = Function {
    key: "constraints.exclude",
    help: "Keeps some levels, pens, colors, types or fonts from being selected, until the constraint is lifted.",
    example: "CONSTRAIN/EXCLUDE, LEVEL, 1, '5-9'",
    parameters: &[
        ASPECT.after("EXCLUDE"),
        Parameter::new("value", Kind::Words, "VALUES TO EXCLUDE ="),
    ],
    core: |work, given| impose(work, given, true),
    ..INCLUDE
};

fn impose(work: &mut Work<'_>, given: &Given, excludes: bool) -> Result<()> {
    let aspect = Aspect::ALL[given.get::<usize>("aspect")?];
    let class = class(work.common, aspect, given.get("value")?)?;
    work.common.modals.constraints.impose(Constraint { class, excludes });
    confirm_constraints(work)
}

const LIFT: Function = Function {
    key: "constraints.lift",
    help: "Lifts the constraint of one kind, or all of them.",
    example: "CONSTRAIN/INCLUDE, TYPE, LINE\nCONSTRAIN/OFF, ALL",
    parameters: &[Parameter::new(
        "aspect",
        Kind::Choice(&["LEVEL", "PEN", "COLOR", "TYPE", "FONT", "ALL"]),
        "LIFT WHICH?",
    )
    .after("OFF")
    .defaulting_to(|_| "ALL".to_owned())],
    core: lift,
    ..INCLUDE
};

fn lift(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let constraints = &mut work.common.modals.constraints;
    match Aspect::ALL.get(given.get::<usize>("aspect")?) {
        Some(aspect) => constraints.lift(*aspect),
        None => *constraints = ConstraintSet::default(),
    }
    confirm_constraints(work)
}

const LIST: Function = Function {
    key: "constraints.list",
    major: "LIST",
    help: "Shows the constraints that are in force, and the sets that are saved in the part.",
    example: "CONSTRAIN/INCLUDE, TYPE, LINE\nLIST/CONSTRAINTS",
    parameters: &[Parameter::word("CONSTRAINTS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    work.say(format!("IN FORCE: {}", in_force(work.common)?))?;
    for set in work.common.records::<ConstraintSet>()? {
        work.say(format!("SET {}: {}", set.name, spelt(work.common, &set.record)?))?;
    }
    Ok(())
}

const SAVE: Function = Function {
    key: "constraints.save",
    help: "Saves the constraints that are in force in the part, in place of any set of that name.",
    example: "CONSTRAIN/INCLUDE, TYPE, CIRCLE\nCONSTRAIN/SAVE, 'HOLES'",
    parameters: &[SET_NAME.after("SAVE")],
    core: save,
    ..INCLUDE
};

fn save(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (name, set) = (given.get::<&str>("name")?.trim(), work.common.modals.constraints.clone());
    ensure!((1..=255).contains(&name.chars().count()), "a set's name is 1 to 255 characters long");
    ensure!(!set.is_empty(), "no constraint is in force, so there is nothing to save");
    let verb = if saved(work.common, name).is_ok() { "REPLACED" } else { "SAVED" };
    work.common.put_record(name, &set)?;
    work.confirm(format!("SET {} {verb}", excerpt(name)))
}

const RECALL: Function = Function {
    key: "constraints.recall",
    help: "Puts a saved constraint set in force, in place of the present constraints.",
    example: "CONSTRAIN/INCLUDE, TYPE, CIRCLE\nCONSTRAIN/SAVE, 'HOLES'\nCONSTRAIN/OFF, ALL\n\
              CONSTRAIN/RECALL, 'HOLES'",
    parameters: &[SET_NAME.after("RECALL")],
    core: recall,
    ..INCLUDE
};

fn recall(work: &mut Work<'_>, given: &Given) -> Result<()> {
    work.common.modals.constraints = work.common.record(saved(work.common, given.get("name")?)?)?;
    confirm_constraints(work)
}

const DELETE: Function = Function {
    key: "constraints.delete",
    help: "Deletes a saved constraint set. The constraints that are in force stay.",
    example: "CONSTRAIN/INCLUDE, TYPE, CIRCLE\nCONSTRAIN/SAVE, 'HOLES'\nCONSTRAIN/DELETE, 'HOLES'",
    parameters: &[SET_NAME.after("DELETE")],
    core: delete,
    ..INCLUDE
};

fn delete(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let set = saved(work.common, given.get("name")?)?;
    work.confirm(format!("SET {} DELETED", work.common.label(set)))?;
    work.common.remove(set)
}

const CHAIN_TOLERANCE: Function = Function {
    key: "constraints.chain-tolerance",
    major: "CHAIN",
    help: "How far apart the ends of two curves may be, and still meet when a chain is selected.",
    example: "CHAIN/TOLERANCE, 0.01",
    parameters: &[Parameter::new("distance", Kind::Length, "CHAIN TOLERANCE =")
        .after("TOLERANCE")
        .defaulting_to(|common| common.modals.length(common.modals.chain_tolerance))],
    core: set_chain_tolerance,
    ..Function::PLAIN
};

fn set_chain_tolerance(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let distance: f64 = given.get("distance")?;
    ensure!(distance >= 1e-12, "expected a tolerance from 1e-12 up");
    work.common.modals.chain_tolerance = distance;
    Ok(())
}

fn saved(common: &Common, name: &str) -> Result<Pointer> {
    common.find(NameSpace::ConstraintSet, name.trim()).with_context(|| {
        let names = common.names(NameSpace::ConstraintSet).into_iter().map(|name| name.text);
        format!("no constraint set is named {}{}", excerpt(name), suggestion(name, names))
    })
}

fn spelt(common: &Common, set: &ConstraintSet) -> Result<String> {
    let each = set.iter().map(|constraint| spell_constraint(common, constraint));
    Ok(if set.is_empty() {
        "none".to_owned()
    } else {
        each.collect::<Result<Vec<_>>>()?.join("; ")
    })
}

pub fn in_force(common: &Common) -> Result<String> {
    spelt(common, &common.modals.constraints)
}

fn confirm_constraints(work: &mut Work<'_>) -> Result<()> {
    work.confirm(format!("IN FORCE: {}", in_force(work.common)?))
}
