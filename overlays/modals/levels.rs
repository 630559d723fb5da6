//! Menu 5.3: the list of levels, and their names, colours, pens and fonts.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::symbology::{self, COLOUR_PARAMETER, FONT_PARAMETER, LEVEL_PARAMETER, PEN_PARAMETER};
use crate::common::{Colour, Font, Level, Pen};
use crate::entity::fonts::Fonts;
use crate::entity::levels::{LevelDefinition, Levels};
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::text::{counted, excerpt};

pub const LIST: Function = Function {
    key: "levels.list",
    major: "LIST",
    help: "Lists the levels (layers) that are in use or have a name, and how many entities are on each.",
    example: "POINT/0, 0\nLIST/LEVELS",
    parameters: &[Parameter::word("LEVELS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let (levels, fonts) = (Levels::of(work.common)?, Fonts::of(work.common)?);
    let mut counts: HashMap<Level, usize> = HashMap::new();
    work.common
        .in_hand()
        .for_each(|(_, entry)| *counts.entry(entry.symbology.level).or_default() += 1);
    work.say("LEVEL SHOWN  COUNT COLOR PEN FONT       NAME")?;
    for level in levels.in_use(work.common) {
        let definition = levels.definition(level);
        let shown = if definition.is_hidden() { "OFF" } else { "ON" };
        let (count, colour) = (counts.get(&level).unwrap_or(&0), definition.colour.to_string());
        work.say(format!(
            "{:5} {shown:5} {count:6} {colour:>5} {:>3} {:10} {}",
            level.0,
            definition.pen.to_string(),
            fonts.name(definition.font),
            levels.name(level)
        ))?;
    }
    Ok(())
}

pub const NAME: Function = Function {
    key: "levels.name",
    major: "LEVEL",
    help: "Gives a level a name, which is also its layer name in DXF.",
    example: "LEVEL/5, NAME, 'WALLS'",
    parameters: &[
        LEVEL_PARAMETER,
        Parameter::new("name", Kind::Text, "LEVEL NAME =").after("NAME"),
    ],
    core: name,
    ..Function::PLAIN
};

fn name(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let level = symbology::level(work.common, given.get("level")?)?;
    Levels::of(work.common)?.rename(work.common, level, new_name(given)?)
}

fn new_name(given: &Given) -> Result<&str> {
    let name = given.get::<&str>("name")?.trim();
    ensure!(
        (1..=255).contains(&name.chars().count()),
        "a level's name is 1 to 255 characters long"
    );
    ensure!(!name.contains([',', '*', '?']), "a level's name cannot have a comma, * or ? in it");
    Ok(name)
}

pub const NEW: Function = Function {
    key: "levels.new",
    help: "Starts a level by its name, on a number that is free, and makes it the level of new entities.",
    example: "LEVEL/NEW, 'WALLS'",
    parameters: &[Parameter::new("name", Kind::Text, "NAME OF THE NEW LEVEL =").after("NEW")],
    core: start,
    ..NAME
};

fn start(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (mut levels, name) = (Levels::of(work.common)?, new_name(given)?);
    let level = levels.first_unused(work.common);
    levels.rename(work.common, level, name)?;
    work.common.modals.symbology.level = level;
    work.confirm(format!("{} IS LEVEL {}", excerpt(name), level.0))
}

pub const UNNAME: Function = Function {
    key: "levels.unname",
    help: "Takes a level's name away, so that it is known by its number again.",
    example: "LEVEL/5, NAME, 'WALLS'\nLEVEL/WALLS, UNNAME",
    parameters: &[LEVEL_PARAMETER, Parameter::word("UNNAME")],
    core: |work, given| {
        let level = symbology::level(work.common, given.get("level")?)?;
        Levels::of(work.common)?.rename(work.common, level, &level.0.to_string())
    },
    ..NAME
};

pub const PURGE: Function = Function {
    key: "levels.purge",
    major: "PURGE",
    help: "Forgets the name and look of every level that has nothing on it, but for level 0 and the current level.",
    example: "LEVEL/5, NAME, 'WALLS'\nPURGE/LEVELS",
    parameters: &[Parameter::word("LEVELS")],
    core: |work, _| {
        let count = Levels::of(work.common)?.purge(work.common)?;
        work.confirm(format!("{} PURGED", counted(count, "LEVEL", "LEVELS")))
    },
    ..Function::PLAIN
};

pub const PEN: Function = Function {
    key: "levels.pen",
    help: "The pen of those of a level's entities that have pen 0.",
    example: "LEVEL/5, PEN, 2",
    parameters: &[LEVEL_PARAMETER, PEN_PARAMETER.after("PEN")],
    core: |work, given| {
        let pen = Pen(given.get::<u32>("pen")? as u16);
        change(work, given, |level| level.pen = pen)
    },
    ..NAME
};

pub const COLOUR: Function = Function {
    key: "levels.colour",
    help: "The color of a level's entities, unless they have one of their own.",
    example: "LEVEL/5, COLOR, GREEN",
    parameters: &[LEVEL_PARAMETER, COLOUR_PARAMETER.after("COLOR")],
    core: |work, given| {
        let colour = Colour::parse(given.get("color")?)?;
        ensure!(colour != Colour::ByLevel, "a level needs a color of its own: 1 to 255");
        change(work, given, |level| level.colour = colour)
    },
    ..NAME
};

pub const FONT: Function = Function {
    key: "levels.font",
    help: "The line font of a level's entities, unless they have one of their own.",
    example: "LEVEL/5, FONT, CENTERLINE",
    parameters: &[LEVEL_PARAMETER, FONT_PARAMETER.after("FONT")],
    core: |work, given| {
        let font = symbology::font(work.common, given.get("font")?)?;
        ensure!(font < Font::BY_TEMPLATE, "a level needs a font of its own");
        change(work, given, |level| level.font = font)
    },
    ..NAME
};

fn change(
    work: &mut Work<'_>,
    given: &Given,
    edit: impl FnOnce(&mut LevelDefinition),
) -> Result<()> {
    let mut levels = Levels::of(work.common)?;
    let mut definition = levels.definition(levels.find(work.common, given.get("level")?)?);
    edit(&mut definition);
    levels.define(work.common, definition)
}
