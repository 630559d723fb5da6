//! Menu 5.3: what is on each level, and which levels are shown and worked on.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::symbology::{self, LEVEL_PARAMETER};
use crate::common::{Flags, Level, Pointer};
use crate::entity::levels::{LevelDefinition, Levels};
use crate::function::{Filter, Function, Given, Kind, Parameter, Pick, Work};
use crate::text::excerpt;

pub const MOVE: Function = Function {
    key: "levels.move",
    major: "RELEVEL",
    help: "Moves the entities that you select to a level.",
    example: "P1 = POINT/0, 0\nRELEVEL/P1, TO, 5",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO MOVE"),
        Parameter { prompt: "TO LEVEL =", ..LEVEL_PARAMETER.after("TO") },
    ],
    core: move_to_level,
    ..Function::PLAIN
};

fn move_to_level(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, level) =
        (given.selection()?, symbology::level(work.common, given.get("level")?)?);
    for pointer in selection {
        work.common.restyle(*pointer, &|symbology| symbology.level = level)?;
    }
    confirm_move(work, selection.len(), level)
}

pub const MERGE: Function = Function {
    key: "levels.merge",
    major: "LEVEL",
    help: "Moves all that is on one level to another, in templates and layouts too, whatever the constraints.",
    example: "POINT/0, 0\nLEVEL/0, INTO, 5",
    parameters: &[
        Parameter { name: "source", prompt: "MERGE LEVEL =", ..LEVEL_PARAMETER },
        Parameter { prompt: "INTO LEVEL =", ..LEVEL_PARAMETER.after("INTO") },
    ],
    core: merge,
    ..Function::PLAIN
};

fn merge(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let source = symbology::level(work.common, given.get("source")?)?;
    let level = symbology::level(work.common, given.get("level")?)?;
    ensure!(source != level, "a level cannot be merged into itself");
    // A member on level 0 has no level of its own, but takes that of its instance.
    let on_source = work.common.drawn_entries().filter(|(_, entry)| {
        entry.symbology.level == source
            && !(source == Level(0) && entry.flags.contains(Flags::DORMANT))
    });
    let moving: Vec<Pointer> = on_source.map(|(pointer, _)| pointer).collect();
    for pointer in &moving {
        work.common.update(*pointer, |entry| entry.symbology.level = level)?;
    }
    confirm_move(work, moving.len(), level)
}

fn confirm_move(work: &mut Work<'_>, count: usize, level: Level) -> Result<()> {
    let levels = Levels::of(work.common)?;
    let hidden = if levels.definition(level).is_hidden() { ", WHICH IS OFF" } else { "" };
    work.confirm(format!("{count} MOVED TO LEVEL {}{hidden}", excerpt(&levels.name(level))))
}

pub const ISOLATE: Function = Function {
    key: "levels.isolate",
    major: "LEVEL",
    help: "Turns some levels on, and all others that are in use off. ON=ALL turns them on again.",
    example: "POINT/0, 0\nLEVEL/5\nPOINT/9, 9\nLEVEL/ONLY, 5",
    parameters: &[Parameter::new("level", Kind::Words, "LEVELS TO SHOW").after("ONLY")],
    core: isolate,
    ..Function::PLAIN
};

fn isolate(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let mut levels = Levels::of(work.common)?;
    let shown = BTreeSet::from_iter(levels.find_all(work.common, given.get("level")?)?);
    let mut hidden = 0;
    for level in levels.in_use(work.common) {
        let (old, off) = (levels.definition(level), !shown.contains(&level));
        if old.is_hidden() != off {
            levels.define(work.common, LevelDefinition { off, frozen: false, ..old })?;
        }
        hidden += usize::from(off);
    }
    work.confirm(format!("LEVELS THAT ARE OFF: {hidden}"))
}

pub const OF_ENTITY: Function = Function {
    key: "levels.of-entity",
    major: "LEVEL",
    help: "Makes an entity's level the level of new entities.",
    example: "LEVEL/5\nP1 = POINT/0, 0\nLEVEL/0\nLEVEL/OF, P1",
    parameters: &[Parameter::pick("entity", Filter::ANY, "INDICATE ENTITY").after("OF")],
    core: take_level_of_entity,
    ..Function::PLAIN
};

fn take_level_of_entity(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let entry = work.common.entry(given.get::<Pick>("entity")?.pointer)?;
    work.common.modals.symbology.level = entry.symbology.level;
    Ok(())
}
