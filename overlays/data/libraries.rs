//! Menu 6.2: the primary and the secondary pattern library; listing, previewing and copying what they hold.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::{OVERWRITE, may_overwrite};
use crate::common::Common;
use crate::files;
use crate::formats::archive::Layout;
use crate::formats::{PatternSource, Report};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::tape3::PartId;
use crate::text::{counted, excerpt, matches_pattern, numbers, suggestion};

pub static OVERLAY: Overlay = Overlay {
    coreload: 28,
    name: "PATTERN LIBRARIES",
    functions: &[&CHANGE, &LIST, &PREVIEW, &COPY],
};

/// Beside the part file.
const USUAL_PRIMARY: &str = "patterns.patlib";
const ROLES: [&str; 2] = ["PRIMARY", "SECONDARY"];
pub const NAME: Parameter = Parameter::new("name", Kind::Text, "PATTERN NAME =");

/// The primary library, and then the secondary if there is one.
pub fn paths(work: &Work<'_>) -> Vec<PathBuf> {
    let modals = &work.common.modals.patterns;
    let primary =
        modals.primary.as_ref().map_or(work.part_file.with_file_name(USUAL_PRIMARY), PathBuf::from);
    [primary].into_iter().chain(modals.secondary.as_ref().map(PathBuf::from)).collect()
}

/// With what this transaction has put in it. A pattern library that has yet to be made is empty.
pub fn open(work: &Work<'_>, path: &Path) -> Result<PatternSource> {
    let outputs = &work.effects.outputs;
    match outputs.layout_of(path) {
        None if path.exists() || files::extension(path) != "patlib" => PatternSource::open(path),
        layout => {
            outputs.archive(path, layout.unwrap_or(Layout::Patterns)).map(PatternSource::Archive)
        }
    }
}

/// From the first library that has it.
pub fn pattern(work: &mut Work<'_>, name: &str) -> Result<Common> {
    let mut known = Vec::new();
    for path in paths(work) {
        let library = open(work, &path)?;
        if library.has(name) {
            return take(work, &library, &path, name);
        }
        known.extend(library.names());
    }
    bail!(
        "no library has a pattern {} (6.2.4 lists them){}",
        excerpt(name),
        suggestion(name, known)
    )
}

fn take(work: &mut Work<'_>, library: &PatternSource, path: &Path, name: &str) -> Result<Common> {
    let mut report = Report::default();
    let pattern =
        library.pattern(name, work.common, &mut report).with_context(|| files::shown(path))?;
    work.warn_of(path, &report);
    Ok(pattern)
}

/// Returns those of `names` that may be written to a library.
pub fn room_for(
    work: &mut Work<'_>,
    given: &Given,
    path: &Path,
    names: Vec<String>,
) -> Result<Vec<String>> {
    let library = PatternSource::Archive(work.archive_to_write(path, Layout::Patterns)?);
    let (taken, mut free): (Vec<_>, Vec<_>) = names.into_iter().partition(|name| library.has(name));
    if may_overwrite(work, given, work.common.modals.patterns.overwriting, &taken)? {
        free.extend(taken);
    }
    Ok(free)
}

pub fn put(work: &mut Work<'_>, path: &Path, name: &str, pattern: &Common) -> Result<()> {
    let id = PartId { name: name.to_owned(), sheet: 1 };
    // Its remarks are on what a CYBER would make of the pattern, and nothing is lost to ddn.
    work.effects.outputs.add_member(path, Layout::Patterns, &id, pattern).map(drop)
}

const CHANGE: Function = Function {
    key: "patterns.library",
    major: "PATTERN",
    help: "Names the primary library, in which patterns are made, or the secondary, which is searched after it. \
           A cell library, a drawing with blocks or a part file can serve, to be read only. NONE undoes the choice.",
    example: "PATTERN/SECONDARY, 'plan.dxf'",
    parameters: &[
        Parameter::choice("role", &ROLES, "WHICH LIBRARY?"),
        Parameter::new("file", Kind::Text, "LIBRARY FILE ="),
    ],
    core: change,
    ..Function::PLAIN
};

fn change(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (typed, mut chosen) = (given.get::<&str>("file")?, None);
    if !typed.eq_ignore_ascii_case("NONE") {
        let path = work.find_input(&files::typed_path(typed));
        let count = open(work, &path)?.names().len();
        work.confirm(format!("IT HOLDS {}", counted(count, "PATTERN", "PATTERNS")))?;
        // The part may be opened again from another folder.
        let whole = std::path::absolute(&path)?.into_os_string().into_string();
        chosen = Some(whole.ok().context("its path is not Unicode")?);
    }
    let modals = &mut work.common.modals.patterns;
    *if given.get::<usize>("role")? == 0 { &mut modals.primary } else { &mut modals.secondary } =
        chosen;
    Ok(())
}

const LIST: Function = Function {
    key: "patterns.list",
    major: "LIST",
    help: "Lists the patterns of the primary and the secondary library, with their entities and their sizes.",
    example: "PATTERN/SECONDARY, 'plan.dxf'\nLIST/PATTERNS",
    parameters: &[Parameter::word("PATTERNS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    for (role, path) in ROLES.into_iter().zip(paths(work)) {
        let library = open(work, &path)?;
        work.say(format!("{role} LIBRARY {}: {}", files::shown(&path), library.names().len()))?;
        for name in library.names() {
            let facts = take(work, &library, &path, &name).and_then(|pattern| facts(&pattern));
            work.say(format!("  {name:20} {}", facts.unwrap_or_else(|why| format!("{why:#}"))))?;
        }
    }
    Ok(())
}

fn facts(pattern: &Common) -> Result<String> {
    let (count, bounds) = (pattern.model().count(), crate::entity::extents::of_model(pattern)?);
    let size = if bounds.is_empty() {
        String::new()
    } else {
        format!(", SIZE {}", numbers(&bounds.size()))
    };
    Ok(format!(
        "{}{size} {}",
        counted(count, "ENTITY", "ENTITIES"),
        pattern.modals.unit_word().unwrap_or_default()
    ))
}

const PREVIEW: Function = Function {
    key: "patterns.preview",
    help: "Shows a small picture of a pattern, or of each one that a name with * or ? matches.",
    example: "PATTERN/SECONDARY, 'plan.dxf'\nPATTERN/SHOW, 'DOOR'",
    parameters: &[NAME.after("SHOW")],
    core: preview,
    ..CHANGE
};

fn preview(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (wanted, mut names) = (given.get::<&str>("name")?.trim(), Vec::new());
    for path in paths(work) {
        names.extend(
            open(work, &path)?.names().into_iter().filter(|name| matches_pattern(wanted, name)),
        );
    }
    for name in if names.is_empty() { vec![wanted.to_owned()] } else { names } {
        let pattern = pattern(work, &name)?;
        work.say(format!("{name}: {}", facts(&pattern)?))?;
        work.preview(&pattern)?;
    }
    Ok(())
}

const COPY: Function = Function {
    key: "patterns.copy",
    help: "Copies a pattern from one library to the other. * copies them all, and the overwrite modal says what \
           becomes of those that are there already.",
    example: "PATTERN/SECONDARY, 'plan.dxf'\nPATTERN/COPY, 'DOOR', TO, PRIMARY",
    parameters: &[
        NAME.after("COPY"),
        Parameter::choice("role", &ROLES, "TO WHICH LIBRARY?").after("TO"),
        OVERWRITE,
    ],
    core: copy,
    ..CHANGE
};

fn copy(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (wanted, to, paths) =
        (given.get::<&str>("name")?.trim(), given.get::<usize>("role")?, paths(work));
    ensure!(paths.len() == 2, "there is no secondary library; 6.2.7 names one");
    let (source, library) = (&paths[1 - to], open(work, &paths[1 - to])?);
    let names: Vec<String> =
        library.names().into_iter().filter(|name| matches_pattern(wanted, name)).collect();
    let hint = || suggestion(wanted, library.names());
    ensure!(
        !names.is_empty(),
        "{} has no pattern {}{}",
        files::shown(source),
        excerpt(wanted),
        hint()
    );
    let names = room_for(work, given, &paths[to], names)?;
    for name in &names {
        let pattern = take(work, &library, source, name)?;
        put(work, &paths[to], name, &pattern)?;
    }
    work.confirm(format!("{} COPIED", counted(names.len(), "PATTERN", "PATTERNS")))
}
