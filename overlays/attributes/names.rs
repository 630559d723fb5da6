//! Menu 5.8: the names of entities.

use anyhow::{Result, bail, ensure};

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::levels::Levels;
use crate::function::{Filter, Function, Given, Kind, Parameter, Pick, Work};
use crate::text::{counted, excerpt, matches_pattern};

const LONGEST_NAME: usize = 255;

pub const NAME: Function = Function {
    key: "names.give",
    major: "NAME",
    help: "Names an entity. Several are numbered in the order in which you select them: HOLE1, HOLE2 and so on.",
    example: "CIRCLE/0, 0, 4\nCIRCLE/20, 0, 4\nNAME/TYPE, CIRCLE, 'HOLE'",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO NAME"),
        Parameter::new("name", Kind::Text, "NAME ="),
    ],
    core: name,
    ..Function::PLAIN
};

fn name(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, stem) = (given.selection()?, given.get::<&str>("name")?.trim());
    check_spelling(stem)?;
    // All go first, so that a series can be numbered afresh.
    selection.iter().for_each(|pointer| work.common.drop_name(*pointer));
    for (number, pointer) in (1..).zip(selection) {
        let name = if selection.len() == 1 { stem.to_owned() } else { format!("{stem}{number}") };
        give(work.common, &name, *pointer)?;
    }
    work.confirm(format!("{} NAMED", selection.len()))
}

pub const RENAME: Function = Function {
    key: "names.rename",
    major: "RENAME",
    help: "Gives a named entity another name.",
    example: "C1 = CIRCLE/0, 0, 4\nRENAME/C1, 'BORE'",
    parameters: &[
        Parameter::pick("entity", Filter::ANY, "INDICATE ENTITY TO RENAME"),
        Parameter::new("name", Kind::Text, "NEW NAME ="),
    ],
    core: rename,
    ..Function::PLAIN
};

fn rename(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (pointer, name) = (given.get::<Pick>("entity")?.pointer, given.get::<&str>("name")?.trim());
    let old = work.common.label(pointer);
    check_spelling(name)?;
    work.common.drop_name(pointer);
    give(work.common, name, pointer)?;
    work.confirm(format!("{old} IS NOW {name}"))
}

/// A name must be one that a statement can use.
fn check_spelling(name: &str) -> Result<()> {
    let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|character| character.is_alphanumeric() || character == '_');
    ensure!(
        is_word,
        "a name is a letter, then letters, digits or _, and '{}' is not",
        excerpt(name)
    );
    ensure!(name.chars().count() <= LONGEST_NAME, "a name has at most {LONGEST_NAME} characters");
    let is_operator = ["AND", "OR", "NOT"].contains(&&*name.to_uppercase());
    ensure!(!is_operator, "{name} is an operator, and cannot be a name");
    Ok(())
}

/// Unlike `name =` in a statement, this never takes a name from something else.
fn give(common: &mut Common, name: &str, pointer: Pointer) -> Result<()> {
    if let Some(holder) = common.find(NameSpace::Entity, name) {
        bail!("{} is the name of {} already", excerpt(name), common.entry(holder)?.sequence);
    }
    ensure!(common.find(NameSpace::Variable, name).is_none(), "{} is a variable", excerpt(name));
    common.set_name(NameSpace::Entity, name, pointer);
    Ok(())
}

pub const REMOVE: Function = Function {
    key: "names.remove",
    major: "UNNAME",
    help: "Takes their names from the entities that you select.",
    example: "C1 = CIRCLE/0, 0, 4\nUNNAME/NAMED, 'C*'",
    parameters: &[Parameter::selection("SELECT ENTITIES TO UNNAME")],
    core: remove,
    ..Function::PLAIN
};

fn remove(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let selection = given.selection()?;
    let count = selection.iter().filter_map(|pointer| work.common.name_of(*pointer)).count();
    selection.iter().for_each(|pointer| work.common.drop_name(*pointer));
    work.confirm(format!("{} REMOVED", counted(count, "NAME", "NAMES")))
}

pub const LIST: Function = Function {
    key: "names.list",
    major: "LIST",
    help: "Lists the names of entities, with the number, type and level of each. \
           A statement may give a pattern, such as 'HOLE*'.",
    example: "C1 = CIRCLE/0, 0, 4\nLIST/NAMES",
    parameters: &[Parameter::word("NAMES"), Parameter::new("pattern", Kind::Text, "").optional()],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (levels, pattern) = (Levels::of(work.common)?, given.optional("pattern").unwrap_or("*"));
    let mut names = work.common.names(NameSpace::Entity);
    names.retain(|name| matches_pattern(pattern, &name.text));
    names.sort_by_cached_key(|name| in_natural_order(&name.text));
    work.say("NAME            NUMBER TYPE       LEVEL")?;
    for name in names {
        let entry = work.common.entry(name.pointer)?;
        let (number, kind) = (entry.sequence.to_string(), work.common.type_name(&entry)?);
        let level = levels.name(entry.symbology.level);
        work.say(format!("{:14} {number:>7} {:10} {level}", name.text, kind.to_uppercase()))?;
    }
    Ok(())
}

/// HOLE2 comes before HOLE10.
fn in_natural_order(name: &str) -> (String, Option<u64>) {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    (stem.to_uppercase(), name[stem.len()..].parse().ok())
}
