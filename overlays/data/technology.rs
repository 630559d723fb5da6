//! Menu 6.5: the user technology file, which keeps things in the part file for all of its parts.

use anyhow::{Result, ensure};

use super::technology_items::{self as items, Sort};
use super::{OVERWRITE, make_room, may_overwrite};
use crate::files;
use crate::formats::Format;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::grapl::Program;
use crate::tape3::{Amendment, Library, PartEntry, PartId, Shelf};
use crate::text::{counted, excerpt};

pub static OVERLAY: Overlay = Overlay {
    coreload: 34,
    name: "USER TECHNOLOGY FILE",
    functions: &[&LIST, &PUT, &GET, &RUN, &DELETE, &UNDELETE, &IMPORT, &EXPORT, &WRITE],
};

const SHELF: Shelf = Shelf::Technology;
const SORT: Parameter = Parameter::choice("sort", &Sort::WORDS, "KIND OF ITEM =");
const NAME: Parameter = Parameter::new("name", Kind::Text, "NAME OF ITEM =");

fn item(given: &Given) -> Result<(Sort, PartId)> {
    let sort = Sort::ALL[given.get::<usize>("sort")?];
    Ok((sort, sort.id(given.get("name")?)))
}

const LIST: Function = Function {
    key: "utf.list",
    major: "LIST",
    help: "Lists the items of the user technology file.",
    example: "LIST/UTF",
    parameters: &[Parameter::word("UTF")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let index = work.index()?;
    work.say(format!("ITEMS IN {}: {}", files::shown(work.part_file), index.on(SHELF).count()))?;
    let mut items: Vec<&PartEntry> = index.entries().filter(|it| it.shelf() == SHELF).collect();
    items.sort_by_key(|it| (it.is_deleted(), it.id.sheet, it.id.name.to_uppercase()));
    for entry in items {
        let (date, status) =
            (files::local_time(entry.date), if entry.is_deleted() { " (DELETED)" } else { "" });
        work.say(format!("{date} {:9} {}{status}", Sort::word_for(&entry.id), entry.id.name))?;
    }
    Ok(())
}

const PUT: Function = Function {
    key: "utf.put",
    major: "UTF",
    help: "Keeps something in the user technology file: the tool, template or character set of that name, the macro \
           in that file, or under that name the part's variables, level table or pen table.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'",
    parameters: &[SORT.after("PUT"), NAME, OVERWRITE],
    core: |work, given| {
        let (id, contents) = item(given)?.0.gather(work, given.get::<&str>("name")?.trim())?;
        for id in make_room(work, given, SHELF, vec![id])? {
            work.confirm(format!("{} KEPT", excerpt(&id.name)))?;
            work.amend(Amendment::File(SHELF, id, contents.clone().into()))?;
        }
        Ok(())
    },
    ..Function::PLAIN
};

const GET: Function = Function {
    key: "utf.get",
    help: "Brings an item into the part, in place of whatever of the part's has the same names.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'\nW = 50\nUTF/GET, VARIABLES, 'SIZES'",
    parameters: &[SORT.after("GET"), NAME],
    core: |work, given| {
        let (sort, id) = item(given)?;
        let contents = work.load(SHELF, &id)?;
        sort.apply(work, &contents)?;
        work.confirm(format!("{} BROUGHT IN", excerpt(&id.name)))
    },
    ..PUT
};

const RUN: Function = Function {
    key: "utf.run",
    help: "Runs a macro that is kept in the user technology file, as 5.1.1 runs a file.",
    example: "UTF/PUT, MACRO, 'plan.grapl'\nUTF/RUN, 'PLAN', 'W=50'",
    parameters: &[NAME.after("RUN"), Parameter::DEFINITIONS],
    core: |work, given| {
        let id = Sort::Macro.id(given.get("name")?);
        let source = items::source_of(&work.load(SHELF, &id)?)?;
        let program = Program::parse(&id.name, source, work.dispatcher, work.common)?;
        work.run_macro(&program, given, &excerpt(&id.name))
    },
    dialogue: Some(|dialogue| Box::pin(dialogue.run_macro(&RUN))),
    ..PUT
};

const DELETE: Function = Function {
    key: "utf.delete",
    help: "Deletes an item. 6.5.6 takes that back, until the part file is packed.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'\nUTF/DELETE, VARIABLES, 'SIZES'",
    parameters: &[SORT.after("DELETE"), NAME],
    core: |work, given| {
        work.amend(Amendment::Delete(SHELF, item(given)?.1))?;
        work.confirm("DELETED; 6.5.6 TAKES THAT BACK")
    },
    ..PUT
};

const UNDELETE: Function = Function {
    key: "utf.undelete",
    help: "Brings back an item that was deleted or overwritten, unless the part file has been packed since.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'\nUTF/DELETE, VARIABLES, 'SIZES'\nUTF/UNDELETE, VARIABLES, 'SIZES'",
    parameters: &[SORT.after("UNDELETE"), NAME],
    core: |work, given| {
        work.amend(Amendment::Undelete(SHELF, item(given)?.1))?;
        work.confirm("IT IS ON FILE AGAIN")
    },
    ..PUT
};

const IMPORT: Function = Function {
    key: "utf.import",
    help: "Copies all the items of another part file into this one.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'\nUTF/EXPORT, 'out.tape3'\nUTF/IMPORT, 'out.tape3', OVERWRITE, YES",
    parameters: &[
        Parameter::new("file", Kind::InputFile, "PART FILE TO IMPORT FROM").after("IMPORT"),
        OVERWRITE,
    ],
    core: import,
    ..PUT
};

fn import(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = work.find_input(&files::typed_path(given.get("file")?));
    let mut library = Library::at(&path);
    let index = library.index()?;
    ensure!(
        index.on(SHELF).next().is_some(),
        "{} has no user technology file",
        files::shown(&path)
    );
    let free = make_room(work, given, SHELF, index.on(SHELF).map(|it| it.id.clone()).collect())?;
    for entry in index.on(SHELF).filter(|it| free.contains(&it.id)) {
        work.amend(Amendment::File(SHELF, entry.id.clone(), library.load_entry(entry)?.into()))?;
    }
    work.confirm(format!("{} IMPORTED", counted(free.len(), "ITEM", "ITEMS")))
}

const EXPORT: Function = Function {
    key: "utf.export",
    help: "Copies all the items into another part file, which is made if need be.",
    example: "W = 40\nUTF/PUT, VARIABLES, 'SIZES'\nUTF/EXPORT, 'out.tape3'",
    parameters: &[
        Parameter::new("file", Kind::Text, "PART FILE TO EXPORT TO").after("EXPORT"),
        OVERWRITE,
    ],
    core: export,
    ..PUT
};

fn export(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = files::typed_path(given.get("file")?);
    ensure!(
        files::extension(&path) == Format::Tape3.name(),
        "the name of a part file ends in .tape3"
    );
    work.check_confinement(&path)?;
    let (mut ids, theirs) = (
        work.index()?.on(SHELF).map(|it| it.id.clone()).collect::<Vec<_>>(),
        Library::at(&path).index()?,
    );
    ensure!(!ids.is_empty(), "the user technology file is empty");
    let is_taken = |id: &PartId| theirs.find(SHELF, id).is_some();
    let taken: Vec<String> =
        ids.iter().filter(|id| is_taken(id)).map(|id| id.name.clone()).collect();
    if !may_overwrite(work, given, work.common.modals.overwriting, &taken)? {
        ids.retain(|id| !is_taken(id));
    }
    for id in &ids {
        let contents = work.load(SHELF, id)?;
        work.effects.outputs.amend(&path, Amendment::File(SHELF, id.clone(), contents.into()));
    }
    work.confirm(format!("{} EXPORTED", counted(ids.len(), "ITEM", "ITEMS")))
}

const WRITE: Function = Function {
    key: "utf.write",
    help: "Writes the source of a macro that is kept in the user technology file, so that it can be edited.",
    example: "UTF/PUT, MACRO, 'plan.grapl'\nUTF/WRITE, 'PLAN', 'out.grapl'",
    parameters: &[NAME.after("WRITE"), Parameter::new("file", Kind::OutputFile, "FILE TO WRITE")],
    core: |work, given| {
        let source = items::source_of(&work.load(SHELF, &Sort::Macro.id(given.get("name")?))?)?;
        work.write_file(&files::typed_path(given.get("file")?), source.as_bytes())
    },
    ..PUT
};
