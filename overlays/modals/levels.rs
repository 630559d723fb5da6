//! Menu 5.3: level management.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::symbology::{self, COLOUR_PARAMETER, FONT_PARAMETER, LEVEL_PARAMETER};
use crate::common::{Colour, Font, Level};
use crate::entity::fonts::Fonts;
use crate::entity::levels::{LevelDefinition, Levels};
use crate::function::{Function, Given, Kind, Parameter, Work};

pub const LIST: Function = Function {
    key: "levels.list",
    major: "LIST",
    help: "Lists the levels (layers) that are in use or have a name.",
    example: "POINT/0, 0\nLIST/LEVELS",
    parameters: &[Parameter::word("LEVELS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let (levels, fonts) = (Levels::of(work.common)?, Fonts::of(work.common)?);
    let mut counts: HashMap<Level, usize> = HashMap::new();
    work.common
        .model()
        .for_each(|(_, entry)| *counts.entry(entry.symbology.level).or_default() += 1);
    work.say("LEVEL SHOWN  COUNT COLOR FONT       NAME")?;
    for level in levels.in_use(work.common) {
        let definition = levels.definition(level);
        let shown = if definition.is_hidden() { "OFF" } else { "ON" };
        let (count, colour) = (counts.get(&level).unwrap_or(&0), definition.colour.to_string());
        work.say(format!(
            "{:5} {shown:5} {count:6} {colour:>5} {:10} {}",
            level.0,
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
    let (level, name) =
        (symbology::level(work.common, given.get("level")?)?, given.get::<&str>("name")?.trim());
    ensure!(
        (1..=255).contains(&name.chars().count()),
        "a level's name is 1 to 255 characters long"
    );
    Levels::of(work.common)?.rename(work.common, level, name)
}

pub const COLOUR: Function = Function {
    key: "levels.colour",
    help: "The color of a level's entities, unless they have one of their own.",
    example: "LEVEL/5, COLOR, GREEN",
    parameters: &[LEVEL_PARAMETER, COLOUR_PARAMETER.after("COLOR")],
    core: |work, given| {
        let colour = symbology::colour(given.get("color")?)?;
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
