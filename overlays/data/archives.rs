//! Menu 6.1: saving parts in global part files and in IPARTD, and restoring them to the part file.

use anyhow::{Context, Result, ensure};

use super::{OVERWRITE, make_room, may_overwrite};
use crate::files;
use crate::formats::Report;
use crate::formats::archive::Layout;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::tape3::{Amendment, PartId, Shelf};
use crate::text::counted;

pub static OVERLAY: Overlay = Overlay {
    coreload: 24,
    name: "PART SAVE & RESTORE",
    functions: &[&SAVE_GLOBAL, &SAVE_INDEPENDENT, &RESTORE_GLOBAL, &RESTORE_INDEPENDENT],
};

const TARGET: Parameter = Parameter::new("file", Kind::Text, "FILE TO SAVE IN");
const SOURCE: Parameter = Parameter::new("file", Kind::InputFile, "FILE TO RESTORE FROM");
const WHICH: Parameter = Parameter::choice("which", &["CURRENT", "ALL"], "WHICH PARTS?")
    .optional()
    .defaulting_to(|_| "CURRENT".to_owned());
const NAME: Parameter = Parameter { prompt: "PART NAME, OR * FOR ALL", ..Parameter::PART_NAME }
    .optional()
    .defaulting_to(|_| "*".to_owned());

const SAVE_GLOBAL: Function = Function {
    key: "archive.save-global",
    major: "SAVE",
    help: "Adds the part in hand, or all the parts on file, to a global part file (.gparts).",
    example: "POINT/0, 0\nSAVE/GLOBAL, 'out.gparts'",
    parameters: &[TARGET.after("GLOBAL"), WHICH, OVERWRITE],
    core: |work, given| save(work, given, Layout::Global),
    ..Function::PLAIN
};

const SAVE_INDEPENDENT: Function = Function {
    key: "archive.save-independent",
    help: "Adds the part in hand, or all the parts on file, to a release-independent part file (.ipartd).",
    example: "POINT/0, 0\nSAVE/IPARTD, 'out.ipartd'",
    parameters: &[TARGET.after("IPARTD"), WHICH, OVERWRITE],
    core: |work, given| save(work, given, Layout::Independent),
    ..SAVE_GLOBAL
};

fn save(work: &mut Work<'_>, given: &Given, layout: Layout) -> Result<()> {
    let (path, is_all) =
        (files::typed_path(given.get("file")?), given.optional("which") == Some(1usize));
    let archive = work.archive_to_write(&path, layout)?;
    let mut ids = match is_all {
        true => work.index()?.on(Shelf::Parts).map(|it| it.id.clone()).collect(),
        false => vec![work.part_id()],
    };
    ensure!(!ids.is_empty(), "nothing has been filed in {}", files::shown(work.part_file));
    let is_taken = |id: &PartId| archive.members.iter().any(|member| member.id.is(id));
    let taken: Vec<String> = ids.iter().filter(|id| is_taken(id)).map(PartId::to_string).collect();
    if !may_overwrite(work, given, work.common.modals.overwriting, &taken)? {
        ids.retain(|id| !is_taken(id));
    }
    for id in &ids {
        let part = if is_all { work.load(Shelf::Parts, id)? } else { work.common.clone() };
        let report = work.effects.outputs.add_member(&path, layout, id, &part)?;
        work.warn_of(&path, &report);
    }
    work.confirm(format!(
        "{} SAVED IN {}",
        counted(ids.len(), "PART", "PARTS"),
        files::shown(&path)
    ))
}

const RESTORE_GLOBAL: Function = Function {
    key: "archive.restore-global",
    major: "RESTORE",
    help: "Files a part of a global part file, or all of them, in the part file. 4.2 or 4.6 then opens one.",
    example: "POINT/0, 0\nSAVE/GLOBAL, 'out.gparts'\nRESTORE/GLOBAL, 'out.gparts'",
    parameters: &[SOURCE.after("GLOBAL"), NAME, Parameter::SHEET, OVERWRITE],
    core: |work, given| restore(work, given, Layout::Global),
    ..Function::PLAIN
};

const RESTORE_INDEPENDENT: Function = Function {
    key: "archive.restore-independent",
    help: "Files a part of an IPARTD file, or all of them, in the part file. 4.2 or 4.6 then opens one.",
    example: "POINT/0, 0\nSAVE/IPARTD, 'out.ipartd'\nRESTORE/IPARTD, 'out.ipartd'",
    parameters: &[SOURCE.after("IPARTD"), NAME, Parameter::SHEET, OVERWRITE],
    core: |work, given| restore(work, given, Layout::Independent),
    ..RESTORE_GLOBAL
};

fn restore(work: &mut Work<'_>, given: &Given, layout: Layout) -> Result<()> {
    let (path, mut selector) =
        (work.find_input(&files::typed_path(given.get("file")?)), given.selector());
    let (archive, name) = (work.effects.outputs.archive(&path, layout)?, files::shown(&path));
    ensure!(!archive.members.is_empty(), "{name}: there is no such file");
    selector.name.take_if(|name| name == "*");
    let ids: Vec<PartId> =
        archive.members.iter().map(|it| it.id.clone()).filter(|id| selector.matches(id)).collect();
    if ids.is_empty() {
        archive.choose(&selector).context(name.clone())?;
    }
    let (free, mut report) = (make_room(work, given, Shelf::Parts, ids)?, Report::default());
    for member in archive.members.iter().filter(|member| free.contains(&member.id)) {
        let part = member.part(&mut report).context(name.clone())?;
        work.amend(Amendment::File(Shelf::Parts, member.id.clone(), part.into()))?;
    }
    work.warn_of(&path, &report);
    work.confirm(format!("{} RESTORED", counted(free.len(), "PART", "PARTS")))
}
