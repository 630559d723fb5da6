//! Menu 6.1: renaming, copying, deleting, releasing, merging and packing the parts on file.

use anyhow::{Result, ensure};

use super::{OVERWRITE, make_room};
use crate::common::Overwriting;
use crate::entity::levels::{HIGHEST_LEVEL, Levels};
use crate::entity::merge::{Clash, LevelRule, Rules};
use crate::files;
use crate::function::{Function, Given, Kind, Needs, Overlay, Parameter, Work};
use crate::tape3::{Amendment, PartEntry, PartId, Shelf};

pub static OVERLAY: Overlay = Overlay {
    coreload: 22,
    name: "PART MANAGEMENT",
    functions: &[&RENAME, &COPY, &DELETE, &UNDELETE, &STATUS, &OVERWRITING],
};
pub static MERGING: Overlay = Overlay { coreload: 75, name: "PART MERGE", functions: &[&MERGE] };
pub static PACKING: Overlay = Overlay { coreload: 94, name: "PART PACK", functions: &[&PACK] };

const NAME: Parameter = Parameter::PART_NAME;
const SHEET: Parameter = Parameter::SHEET;

/// The part that was named, among those that pass. Its sheet need be given only if it has several.
fn named(work: &Work<'_>, given: &Given, passes: fn(&PartEntry) -> bool) -> Result<PartId> {
    let (selector, index) = (given.selector(), work.index()?);
    let mut meant =
        index.entries().filter(|it| passes(it) && selector.matches(&it.id)).map(|it| &it.id);
    let first =
        meant.next().cloned().unwrap_or(selector.or(&PartId { sheet: 1, ..PartId::default() }));
    let needs = Needs { parameter: "sheet", reason: "the part has several sheets; give one" };
    ensure!(meant.all(|other| other.is(&first)), needs);
    Ok(first)
}

fn on_file(work: &Work<'_>, given: &Given) -> Result<PartId> {
    named(work, given, |it| it.is_on(Shelf::Parts))
}

const RENAME: Function = Function {
    key: "parts.rename",
    major: "PART",
    help: "Gives the part in hand another name or sheet number, on file too if it has been filed.",
    example: "PART/RENAME, 'COVER', 2",
    parameters: &[
        Parameter::new("name", Kind::Text, "NEW PART NAME =").after("RENAME"),
        SHEET.defaulting_to(|_| "1".to_owned()),
        OVERWRITE,
    ],
    core: rename,
    ..Function::PLAIN
};

fn rename(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let from = work.part_id();
    let to = given.selector().or(&from);
    to.check()?;
    if !to.is(&from) && make_room(work, given, Shelf::Parts, vec![to.clone()])?.is_empty() {
        return Ok(());
    }
    if work.effects.filings.is_on_file {
        work.amend(Amendment::Rename { from, to: to.clone() })?;
    }
    work.effects.filings.id = Some(to.clone());
    work.confirm(format!("THE PART IS NOW {to}"))
}

const COPY: Function = Function {
    key: "parts.copy",
    help: "Copies a part on file to another name or sheet. The copy is open to change, and shares its pages until it is.",
    example: "FILE/'COVER'\nPART/COPY, 'COVER', TO, 'LID'",
    parameters: &[
        NAME.after("COPY"),
        SHEET,
        Parameter::new("copy", Kind::Text, "NAME OF COPY =").after("TO"),
        Parameter { name: "number", prompt: "ITS SHEET NUMBER =", ..SHEET }
            .defaulting_to(|_| "1".to_owned()),
        OVERWRITE,
    ],
    core: copy,
    ..RENAME
};

fn copy(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let from = on_file(work, given)?;
    let name = given.get::<&str>("copy")?.trim().to_owned();
    let to = PartId { name, sheet: given.optional("number").unwrap_or(1) };
    ensure!(!to.is(&from), "a part cannot be copied onto itself");
    for to in make_room(work, given, Shelf::Parts, vec![to])? {
        work.confirm(format!("{from} COPIED TO {to}"))?;
        work.amend(Amendment::Copy { from: from.clone(), to })?;
    }
    Ok(())
}

const DELETE: Function = Function {
    key: "parts.delete",
    help: "Deletes a part from the part file. 6.1.14 takes that back, until the file is packed.",
    example: "FILE/'COVER'\nPART/DELETE, 'COVER'",
    parameters: &[NAME.after("DELETE"), SHEET],
    core: |work, given| {
        let id = on_file(work, given)?;
        work.confirm(format!("{id} DELETED; 6.1.14 TAKES THAT BACK"))?;
        work.amend(Amendment::Delete(Shelf::Parts, id))
    },
    ..RENAME
};

const UNDELETE: Function = Function {
    key: "parts.undelete",
    help: "Brings back a part that was deleted or overwritten by this menu, unless the file has been packed since.",
    example: "FILE/'COVER'\nPART/DELETE, 'COVER'\nPART/UNDELETE, 'COVER'",
    parameters: &[NAME.after("UNDELETE"), SHEET],
    core: |work, given| {
        let id = named(work, given, |it| it.is_deleted() && it.shelf() == Shelf::Parts)?;
        work.confirm(format!("{id} IS ON FILE AGAIN"))?;
        work.amend(Amendment::Undelete(Shelf::Parts, id))
    },
    ..RENAME
};

const STATUS: Function = Function {
    key: "parts.status",
    help: "Releases a part, or opens it to change again. A released part cannot be filed over, renamed or deleted.",
    example: "FILE/'COVER'\nPART/STATUS, 'COVER', RELEASED",
    parameters: &[
        NAME.after("STATUS"),
        SHEET,
        Parameter::choice("status", &["RELEASED", "OPEN"], "STATUS ="),
    ],
    core: |work, given| {
        let (id, is_released) = (on_file(work, given)?, given.get::<usize>("status")? == 0);
        work.confirm(format!(
            "{id} IS {}",
            if is_released { "RELEASED" } else { "OPEN TO CHANGE" }
        ))?;
        work.amend(Amendment::Release { id, is_released })
    },
    ..RENAME
};

const OVERWRITING: Function = Function {
    key: "parts.overwriting",
    help: "Says what saving, restoring, copying and renaming do where a part, or an item of the user technology \
           file, has the name already: ask, always overwrite, or never.",
    example: "PART/OVERWRITE, NEVER",
    parameters: &[Parameter::choice("how", &Overwriting::WORDS, "OVERWRITE =").after("OVERWRITE")],
    core: |work, given| {
        given.get::<usize>("how").map(|how| work.common.modals.overwriting = Overwriting::ALL[how])
    },
    ..RENAME
};

const MERGE: Function = Function {
    key: "parts.merge",
    major: "MERGE",
    help: "Adds a part on file to the one in hand. Where both use a name, the newcomer is renamed, or the part in \
           hand keeps its own, or the newcomer replaces it. Levels are matched by name, or offset, or all become the current one.",
    example: "P1 = POINT/0, 0\nFILE/'COVER'\nMERGE/'COVER', NAMES, RENAME, LEVELS, OFFSET, 100",
    parameters: &[
        NAME,
        SHEET,
        Parameter::choice("names", &["RENAME", "KEEP", "REPLACE"], "CLASHING NAMES =")
            .after("NAMES")
            .optional()
            .defaulting_to(|_| "RENAME".to_owned()),
        Parameter::choice("levels", &["MATCH", "OFFSET", "CURRENT"], "LEVELS =")
            .after("LEVELS")
            .optional()
            .defaulting_to(|_| "MATCH".to_owned()),
        Parameter::new("offset", Kind::Integer { least: 0, most: HIGHEST_LEVEL }, "LEVEL OFFSET =")
            .optional(),
    ],
    core: merge,
    ..Function::PLAIN
};

fn merge(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let id = on_file(work, given)?;
    let levels = match (given.optional::<usize>("levels"), given.optional("offset")) {
        (Some(1), Some(offset)) => LevelRule::Offset(offset),
        (Some(1), None) => {
            return Err(Needs { parameter: "offset", reason: "give the offset" }.into());
        }
        (Some(2), _) => LevelRule::Onto(work.common.modals.symbology.level),
        _ => LevelRule::ByName,
    };
    let names =
        [Clash::Rename, Clash::Keep, Clash::Replace][given.optional("names").unwrap_or(0usize)];
    let other = work.load(Shelf::Parts, &id)?;
    if levels == LevelRule::ByName {
        warn_of_levels(work, &other)?;
    }
    work.merge(&other, &id.to_string(), Rules { names, levels, shares_templates: true })?;
    work.confirm(format!("{} MERGED", other.model().count()))
}

fn warn_of_levels(work: &mut Work<'_>, other: &crate::common::Common) -> Result<()> {
    let (ours, theirs) = (Levels::of(work.common)?, Levels::of(other)?);
    let differs = |level: &_| {
        let (their, own) =
            (theirs.definition(*level), ours.find(work.common, &theirs.name(*level)));
        own.map(|it| ours.definition(it))
            .is_ok_and(|own| (own.colour, own.pen) != (their.colour, their.pen))
    };
    let names: Vec<String> =
        theirs.in_use(other).into_iter().filter(differs).map(|it| theirs.name(it)).collect();
    if !names.is_empty() && work.common.modals.last_sequence > 0 {
        work.warn(format!(
            "levels that the two parts define differently: {}",
            crate::text::listed(&names)
        ));
    }
    Ok(())
}

const PACK: Function = Function {
    key: "parts.pack",
    major: "PACK",
    help: "Writes the part file afresh, without its free space, what was deleted from it, or the words that edits \
           left behind in its parts. After this a deleted part cannot be brought back.",
    example: "FILE\nPACK",
    core: |work, _| {
        let (index, name) = (work.index()?, files::shown(work.part_file));
        ensure!(!index.0.is_empty(), "nothing has been filed in {name}");
        let deleted = index.entries().filter(|it| it.is_deleted()).count();
        work.effects.filings.packs = true;
        work.amend(Amendment::Purge)?;
        work.confirm(format!("{name} PACKED; {deleted} DELETED GONE FOR GOOD"))
    },
    ..Function::PLAIN
};
