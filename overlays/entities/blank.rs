//! Menu 2: hiding entities and levels.

use std::sync::Arc;

use anyhow::Result;

use crate::common::{Flags, Pointer};
use crate::display::Among;
use crate::entity::levels::{LevelDefinition, Levels};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Value, Work};
use crate::selection::Pool;

pub static OVERLAY: Overlay = Overlay {
    coreload: 181,
    name: "BLANK/UNBLANK",
    // LEVEL and ALL can start a selection too, so their own forms come first.
    functions: &[
        &LEVELS_OFF,
        &LEVELS_ON,
        &BLANK_IN_VIEW,
        &UNBLANK_IN_VIEW,
        &BLANK,
        &BLANK_OTHERS,
        &UNBLANK_ALL,
        &UNBLANK,
    ],
};

const BLANK: Function = Function {
    key: "blank.entities",
    major: "BLANK",
    help: "Hides the entities that you select. They stay in the part. \
           BLANK/LEVEL turns levels off, so to blank what is on one, write BLANK/ADD, LEVEL, 5.",
    example: "P1 = POINT/0, 0\nBLANK/P1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO BLANK")],
    core: |work, given| set_blanked(work, given.selection()?, true),
    ..Function::PLAIN
};

const BLANK_OTHERS: Function = Function {
    key: "blank.others",
    help: "Hides everything but the entities that you select.",
    example: "P1 = POINT/0, 0\nP2 = POINT/5, 5\nBLANK/EXCEPT, P1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO KEEP").after("EXCEPT")],
    core: blank_others,
    ..BLANK
};

fn blank_others(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let others = Pool::new(work.common, Among::Shown)?.all_but(given.selection()?)?;
    set_blanked(work, &others, true)
}

const UNBLANK_ALL: Function = Function {
    key: "unblank.all",
    major: "UNBLANK",
    help: "Shows every entity that is blanked, whatever the constraints, and in whichever views.",
    example: "P1 = POINT/0, 0\nBLANK/P1\nUNBLANK/ALL",
    parameters: &[Parameter::word("ALL")],
    core: |work, _| {
        work.common.modals.viewing.blanked.clear();
        set_blanked(work, &Value::everything(work.common), false)
    },
    ..Function::PLAIN
};

const UNBLANK: Function = Function {
    key: "unblank.entities",
    help: "Unblanks the entities that you select. While you do, the screen shows only what is blanked.",
    example: "P1 = POINT/0, 0\nBLANK/P1\nUNBLANK/P1",
    parameters: &[Parameter {
        among: Among::Blanked,
        ..Parameter::selection("SELECT ENTITIES TO UNBLANK")
    }],
    core: |work, given| set_blanked(work, given.selection()?, false),
    ..UNBLANK_ALL
};

fn set_blanked(work: &mut Work<'_>, pointers: &[Pointer], blanked: bool) -> Result<()> {
    let mut changed = Vec::new();
    for pointer in pointers {
        if work.common.entry(*pointer)?.flags.contains(Flags::BLANKED) != blanked {
            work.common.update(*pointer, |entry| entry.flags.set(Flags::BLANKED, blanked))?;
            changed.push(*pointer);
        }
    }
    let count = changed.len();
    work.confirm(match Pool::new(work.common, Among::Shown)?.count_hidden(&changed) {
        _ if blanked => format!("{count} BLANKED"),
        0 => format!("{count} UNBLANKED"),
        hidden => format!("{count} UNBLANKED, {hidden} OF THEM ON LEVELS THAT ARE OFF"),
    })
}

const VIEW: Parameter = Parameter::view("IN VIEW =")
    .after("VIEW")
    .defaulting_to(|common| common.modals.work_view.to_string());

const BLANK_IN_VIEW: Function = Function {
    key: "blank.in-view",
    help: "Hides entities in one view, on the screen and in its plots. The other views still show them.",
    example: "P1 = POINT/0, 0\nBLANK/VIEW, 1, P1",
    parameters: &[VIEW, Parameter::selection("SELECT ENTITIES TO BLANK")],
    core: |work, given| set_blanked_in_view(work, given, true),
    ..BLANK
};

const UNBLANK_IN_VIEW: Function = Function {
    key: "unblank.in-view",
    help: "Shows entities in a view again. While you select, each view shows only what is blanked in it.",
    example: "P1 = POINT/0, 0\nBLANK/VIEW, 1, P1\nUNBLANK/VIEW, 1, P1",
    parameters: &[
        VIEW,
        Parameter {
            among: Among::BlankedInView,
            ..Parameter::selection("SELECT ENTITIES TO UNBLANK")
        },
    ],
    core: |work, given| set_blanked_in_view(work, given, false),
    ..UNBLANK_ALL
};

fn set_blanked_in_view(work: &mut Work<'_>, given: &Given, blanked: bool) -> Result<()> {
    let view = work.common.find_view(given.get("view")?)?.number;
    let mut set = work.common.modals.viewing.blanked.remove(&view).unwrap_or_default();
    let (sequences, mut count) = (Arc::make_mut(&mut set), 0);
    for pointer in given.selection()? {
        let sequence = work.common.entry(*pointer)?.sequence.0;
        count += usize::from(if blanked {
            sequences.insert(sequence)
        } else {
            sequences.remove(&sequence)
        });
    }
    work.common.modals.viewing.blanked.extend((!set.is_empty()).then_some((view, set)));
    work.confirm(format!("{count} {}BLANKED IN VIEW {view}", if blanked { "" } else { "UN" }))
}

const LEVELS_OFF: Function = Function {
    key: "levels.off",
    major: "BLANK",
    help: "Turns levels off. In a statement, a range goes in quotes: '5-9'.",
    example: "BLANK/LEVEL, 1, '5-9'",
    parameters: &[Parameter::new("level", Kind::Words, "LEVELS TO TURN OFF").after("LEVEL")],
    core: |work, given| switch_levels(work, given, true),
    key_in: Some("OF"),
    ..Function::PLAIN
};

const LEVELS_ON: Function = Function {
    key: "levels.on",
    major: "UNBLANK",
    help: "Turns levels on, frozen layers of an imported drawing included.",
    example: "BLANK/LEVEL, 1\nUNBLANK/LEVEL, ALL",
    parameters: &[Parameter::new("level", Kind::Words, "LEVELS TO TURN ON").after("LEVEL")],
    core: |work, given| switch_levels(work, given, false),
    key_in: Some("ON"),
    ..Function::PLAIN
};

fn switch_levels(work: &mut Work<'_>, given: &Given, off: bool) -> Result<()> {
    let mut levels = Levels::of(work.common)?;
    let mut changed = 0;
    for level in levels.find_all(work.common, given.get("level")?)? {
        let old = levels.definition(level);
        if old.is_hidden() != off {
            levels.define(work.common, LevelDefinition { off, frozen: false, ..old })?;
            changed += 1;
        }
    }
    work.confirm(format!("LEVELS TURNED {}: {changed}", if off { "OFF" } else { "ON" }))
}
