//! Menus 6.1.11, 6.6 and 6.7: integrity, salvage, data base information and the dump.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::common::{Common, MOST_ENTITIES};
use crate::entity::{dump, integrity};
use crate::files;
use crate::formats::Format;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::tape3::{Library, Salvage, Shelf};

pub static INTEGRITY: Overlay =
    Overlay { coreload: 156, name: "PART INTEGRITY", functions: &[&CHECK, &SALVAGE] };
pub static DUMP: Overlay =
    Overlay { coreload: 97, name: "DATA BASE DUMP", functions: &[&INFORMATION, &DUMP_PART] };

const CHECK: Function = Function {
    key: "parts.check",
    major: "PART",
    help: "Checks every word of the part in hand, and every page of the part file.",
    example: "FILE\nPART/CHECK",
    parameters: &[Parameter::word("CHECK")],
    core: check,
    ..Function::PLAIN
};

fn check(work: &mut Work<'_>, _: &Given) -> Result<()> {
    integrity::check(work.common).context("the part in hand")?;
    work.say("THE PART IN HAND IS SOUND")?;
    let mut library = Library::at(work.part_file);
    let (index, mut damaged) = (library.index()?, 0);
    for entry in index.entries() {
        if let Err(why) = library.load_entry(entry) {
            work.say(format!("{why:#}"))?;
            damaged += 1;
        }
    }
    ensure!(
        damaged == 0,
        "damaged parts: {damaged} of {}; 6.1.15 salvages the file",
        index.0.len()
    );
    work.say(format!("SO ARE THE {} ON FILE", index.0.len()))
}

const SALVAGE: Function = Function {
    key: "parts.salvage",
    help: "Copies every sound part and page of a damaged part file into a new one, and says what was lost. \
           The damaged file is only read.",
    example: "POINT/0, 0\nEXPORT/'out.tape3'\nPART/SALVAGE, 'out.tape3', 'out.new.tape3'",
    parameters: &[
        Parameter::new("file", Kind::InputFile, "DAMAGED PART FILE =").after("SALVAGE"),
        Parameter::new("new", Kind::Text, "NEW PART FILE ="),
    ],
    core: salvage,
    ..CHECK
};

fn salvage(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (source, target) =
        (files::typed_path(given.get("file")?), files::typed_path(given.get("new")?));
    ensure!(
        files::extension(&target) == Format::Tape3.name(),
        "the name of a part file ends in .tape3"
    );
    ensure!(!target.exists(), "{} is there already; name a new file", files::shown(&target));
    work.check_confinement(&target)?;
    let Salvage { parts, account, .. } = Salvage::of(&work.find_input(&source))?;
    work.effects.outputs.add_part_file(&target, parts);
    account.iter().try_for_each(|line| work.say(line))
}

const INFORMATION: Function = Function {
    key: "database.information",
    major: "LIST",
    help: "Counts the part's entities by type, the words of its tables and what packing would save, and the \
           contents of the part file.",
    example: "POINT/0, 0\nLIST/DATABASE",
    parameters: &[Parameter::word("DATABASE")],
    core: |work, _| information(work)?.into_iter().try_for_each(|line| work.say(line)),
    ..Function::PLAIN
};

fn information(work: &Work<'_>) -> Result<Vec<String>> {
    let (common, index) = (&*work.common, work.index()?);
    let deleted = common.all_entries().filter(|(_, entry)| entry.is_deleted()).count();
    let mut lines = vec![
        format!(
            "{}: {} ENTRIES OF {MOST_ENTITIES}, {deleted} DELETED",
            work.part_id(),
            common.entry_count()
        ),
        "TABLE      WORDS    PAGES   PACKED".to_owned(),
    ];
    let packed = common.packed()?;
    for (number, (table, packed)) in
        (1..).zip(common.tables().each().into_iter().zip(packed.tables().each()))
    {
        lines.push(format!(
            "TAB{number} {:11} {:8} {:8}",
            table.len(),
            table.page_count(),
            packed.len()
        ));
    }
    lines.push(" TYPE      COUNT".to_owned());
    lines.extend(
        census(common)?
            .into_iter()
            .map(|((kind, name), count)| format!("{kind:5} {count:10} {name}")),
    );
    lines.push(format!(
        "{}: {} BYTES, {} PARTS, {} UTF ITEMS, {} DELETED",
        files::shown(work.part_file),
        work.part_file.metadata().map_or(0, |it| it.len()),
        index.on(Shelf::Parts).count(),
        index.on(Shelf::Technology).count(),
        index.entries().filter(|it| it.is_deleted()).count()
    ));
    Ok(lines)
}

fn census(common: &Common) -> Result<BTreeMap<(u8, &'static str), usize>> {
    let mut counts = BTreeMap::new();
    for (_, entry) in common.all_entries().filter(|(_, entry)| !entry.is_deleted()) {
        let name = if entry.sequence.0 == 0 {
            common.inspect(&entry, None)?
        } else {
            common.type_name(&entry)?
        };
        *counts.entry((entry.kind, name)).or_default() += 1;
    }
    Ok(counts)
}

const DUMP_PART: Function = Function {
    key: "database.dump",
    major: "DUMP",
    help: "Lists TAB1 to TAB5 word by word, with each word's meaning: on the screen, or in a text file.",
    example: "POINT/0, 0\nDUMP/'out.txt'",
    parameters: &[Parameter::new("file", Kind::OutputFile, "FILE TO WRITE, OR - FOR THE SCREEN")
        .optional()
        .defaulting_to(|_| "-".to_owned())],
    core: |work, given| {
        let mut text = Vec::new();
        dump::write(work.common, &mut text)?;
        match given.optional::<&str>("file").filter(|name| *name != "-") {
            Some(name) => work.write_file(&files::typed_path(name), &text),
            None => String::from_utf8_lossy(&text).lines().try_for_each(|line| work.say(line)),
        }
    },
    ..Function::PLAIN
};
