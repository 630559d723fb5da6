//! Menu 5.4: adding, changing, removing and listing attributes.

use anyhow::{Result, ensure};

use crate::common::Relation;
use crate::entity::Attribute;
use crate::entity::labels::{Label, NamedValue};
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::selection::Query;
use crate::text::{counted, excerpt, is_same_name, matches_pattern};

pub const ADD: Function = Function {
    key: "attributes.add",
    major: "ATTRIB",
    help: "Gives entities an attribute: a name, then any sub-attributes as NAME=value, parted by commas. \
           An entity that has it already keeps its other sub-attributes.",
    example: "C1 = CIRCLE/0, 0, 4\nATTRIB/ADD, C1, 'BOLT, SIZE=M8, LENGTH=20'",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO DESCRIBE").after("ADD"),
        Parameter::new("attribute", Kind::Text, "ATTRIBUTE, SUCH AS BOLT, SIZE=M8 ="),
    ],
    core: add,
    ..Function::PLAIN
};

fn add(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let label = Label::parse(given.get("attribute")?)?;
    let changed = edit_each(work, given, |attributes| {
        let index = attributes.iter().position(|it| is_same_name(&it.name, &label.name));
        let index = index.unwrap_or_else(|| {
            attributes.push(Attribute { name: label.name.clone(), values: Vec::new() });
            attributes.len() - 1
        });
        label.values.iter().try_for_each(|value| attributes[index].set(value))
    })?;
    work.confirm(format!("{changed} CHANGED"))
}

pub const CHANGE: Function = Function {
    key: "attributes.change",
    help: "Sets one sub-attribute, in those of the selected entities that have the attribute. \
           The value may have commas, and in a statement may be computed.",
    example: "C1 = CIRCLE/0, 0, 4\nATTRIB/ADD, C1, 'BOLT'\nATTRIB/SET, C1, 'BOLT', 'LENGTH', 20 + 5",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO CHANGE").after("SET"),
        Parameter::new("attribute", Kind::Text, "ATTRIBUTE NAME =")
            .checked_by(|_, name| Label::check_name(name.trim())),
        Parameter::new("subattribute", Kind::Text, "SUB-ATTRIBUTE NAME =")
            .checked_by(|_, name| NamedValue::checked(name, "").map(drop)),
        Parameter::new("value", Kind::Text, "VALUE ="),
    ],
    core: change,
    ..ADD
};

fn change(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let name = given.get::<&str>("attribute")?.trim();
    Label::check_name(name)?;
    let value = NamedValue::checked(given.get("subattribute")?, given.get("value")?)?;
    let mut is_found = false;
    let changed = edit_each(work, given, |attributes| {
        let mut named = attributes.iter_mut().filter(|it| is_same_name(&it.name, name));
        named.try_for_each(|attribute| {
            is_found = true;
            attribute.set(&value)
        })
    })?;
    ensure!(is_found, "no selected entity has been given the attribute {}", excerpt(name));
    work.confirm(format!("{changed} CHANGED"))
}

pub const REMOVE: Function = Function {
    key: "attributes.remove",
    help: "Removes an attribute from entities or, if names follow it after commas, only those sub-attributes. \
           A name may have the wildcards * and ?.",
    example: "C1 = CIRCLE/0, 0, 4\nATTRIB/ADD, C1, 'BOLT, SIZE=M8'\nATTRIB/REMOVE, C1, 'BOLT, SIZE'",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO CHANGE").after("REMOVE"),
        Parameter::new("attribute", Kind::Text, "ATTRIBUTE [, SUB-ATTRIBUTES] ="),
    ],
    core: remove,
    ..ADD
};

fn remove(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let text: &str = given.get("attribute")?;
    ensure!(!text.contains(['=', '<', '>']), "expected only names, such as BOLT, SIZE");
    let query = Query::parse(text)?;
    let patterns: Vec<&str> = text.split(',').skip(1).map(str::trim).collect();
    let is_unwanted = |name: &str| patterns.iter().any(|pattern| matches_pattern(pattern, name));
    let changed = edit_each(work, given, |attributes| {
        if patterns.is_empty() {
            attributes.retain(|attribute| !query.finds_name(&attribute.name));
        }
        let named = attributes.iter_mut().filter(|attribute| query.finds_name(&attribute.name));
        named.for_each(|attribute| attribute.remove(is_unwanted));
        Ok(())
    })?;
    if changed == 0 {
        work.effects.warnings.push(format!("no selected entity had {} to remove", excerpt(text)));
    }
    work.confirm(format!("{changed} CHANGED"))
}

/// Returns how many of the selected entities it changed. Their copies in arrays follow.
fn edit_each(
    work: &mut Work<'_>,
    given: &Given,
    mut edit: impl FnMut(&mut Vec<Attribute>) -> Result<()>,
) -> Result<usize> {
    let (mut changed, mut arrays) = (0, Vec::new());
    for pointer in given.selection()? {
        if work.common.edit_attributes(*pointer, &mut edit)? {
            changed += 1;
            arrays.extend(work.common.steps_that(Relation::Reads, *pointer));
        }
    }
    arrays.sort_unstable();
    arrays.dedup();
    arrays.retain(|link| work.common.step(link.step).is_ok_and(|it| it.key.starts_with("array.")));
    work.regenerate(arrays).map(|()| changed)
}

pub const LIST: Function = Function {
    key: "attributes.list",
    help: "Lists the attributes of the entities that you select.",
    example: "C1 = CIRCLE/0, 0, 4\nATTRIB/ADD, C1, 'BOLT, SIZE=M8'\nATTRIB/LIST, ALL",
    parameters: &[Parameter::selection("SELECT ENTITIES TO LIST").after("LIST")],
    core: list,
    ..ADD
};

fn list(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let mut count = 0;
    for pointer in given.selection()? {
        for label in work.common.labels(&work.common.entry(*pointer)?)? {
            work.say(format!("{}: {label}", work.common.label(*pointer)))?;
            count += 1;
        }
    }
    work.confirm(counted(count, "ATTRIBUTE", "ATTRIBUTES"))
}
