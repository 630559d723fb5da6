//! The file that a command works on, and the files that it is to write.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use super::machining::Machining;
use super::output::{self, WrongCall};
use super::plotting::Plotting;
use crate::common::{Common, Units};
use crate::files;
use crate::formats::{
    self, ByteOrder, CodePage, Format, Opened, Organisation, ReadOptions, Release, Report,
    WriteOptions,
};
use crate::function::{Dispatcher, Outputs};
use crate::grapl::{Definition, Limits, Program};
use crate::session::{DEFAULT_PART_FILE, Showing, Workspace};
use crate::tape3::{Library, PartId, Selector};

#[derive(Args, Clone, Debug, Default)]
pub struct Choices {
    /// The part to read from a part file, or the name to give a new one
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// Its sheet
    #[arg(long, value_name = "N", value_parser = 1..=i64::from(PartId::HIGHEST_SHEET))]
    sheet: Option<i64>,
    /// The code page of a drawing's text, such as utf-8, cp1251 or cp850
    #[arg(long, value_name = "NAME", value_parser = CodePage::named)]
    encoding: Option<CodePage>,
    /// What the coordinates are in, such as mm or inch. Nothing is scaled
    #[arg(long, value_name = "UNITS", value_parser = units)]
    units: Option<Units>,
    /// Give a PARAM of a macro this value, or answer its ASK
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    pub definitions: Vec<Definition>,
    /// The most statements that a macro may run [default: 100000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_statements: Option<u64>,
    /// How deep its subprograms may call one another [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_depth: Option<usize>,
    /// The most entities and definitions that it may make [default: 5000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_entities: Option<usize>,
}

fn units(name: &str) -> Result<Units> {
    Units::named(name)
        .with_context(|| format!("expected one of {}", Units::ALL.map(Units::name).join(", ")))
}

impl Choices {
    pub fn selector(&self) -> Selector {
        Selector { name: self.part.clone(), sheet: self.sheet.map(|sheet| sheet as u32) }
    }

    /// With another part or sheet, where one is given.
    pub fn with_part(&self, name: Option<&str>, sheet: Option<u32>) -> Self {
        let part = name.map(str::to_owned).or(self.part.clone());
        Self { part, sheet: sheet.map(i64::from).or(self.sheet), ..self.clone() }
    }

    /// Reads a part file or a drawing, or takes the result of a macro.
    pub fn read(&self, path: &Path, dispatcher: &Dispatcher) -> Result<Opened> {
        self.set_limits(dispatcher);
        match macro_at(path, dispatcher)? {
            Some(program) => {
                program
                    .check_definitions(&self.definitions)
                    .map_err(|why| WrongCall(why.to_string()))?;
                self.showing(path).result(self.selector().or(&PartId::after(path)), dispatcher)
            }
            None => formats::open(path, &self.read_options(dispatcher)),
        }
    }

    /// Every sheet of the chosen part in order, if this is a part file and no sheet was chosen.
    pub fn read_sheets(&self, path: &Path, dispatcher: &Dispatcher) -> Result<Vec<Opened>> {
        let mut sheets = Vec::new();
        if Format::of_file(path) == Some(Format::Tape3) {
            let parts = Library::at(path).list()?.parts.into_iter().map(|part| part.id);
            sheets.extend(parts.filter(|id| self.selector().matches(id)));
        }
        // With no part or several, the usual reading says what is wrong.
        if sheets.is_empty() || sheets.iter().any(|id| !id.is_named(&sheets[0].name)) {
            return Ok(vec![self.read(path, dispatcher)?]);
        }
        sheets.sort_by_key(|id| id.sheet);
        let options = |id| ReadOptions { part: Selector::of(id), ..self.read_options(dispatcher) };
        sheets.iter().map(|id| formats::open(path, &options(id))).collect()
    }

    pub fn set_limits(&self, dispatcher: &Dispatcher) {
        dispatcher.limits.set(Limits {
            statements: self.max_statements.unwrap_or(Limits::USUAL.statements),
            depth: self.max_depth.unwrap_or(Limits::USUAL.depth),
            entities: self.max_entities.unwrap_or(Limits::USUAL.entities),
        });
    }

    pub fn read_options(&self, dispatcher: &Dispatcher) -> ReadOptions {
        let progress = dispatcher.progress();
        ReadOptions { part: self.selector(), encoding: self.encoding, units: self.units, progress }
    }

    /// As [`Self::read`], with its warnings on standard error.
    pub fn open(&self, path: &Path, dispatcher: &Dispatcher) -> Result<Opened> {
        self.read(path, dispatcher).inspect(|opened| output::warn_of(path, &opened.report))
    }

    /// The part that `--open` names, or else a new one that is named after `script`.
    pub fn workspace(
        &self,
        open: Option<&Path>,
        script: &Path,
        dispatcher: &Dispatcher,
    ) -> Result<Workspace> {
        match open {
            Some(path) => Ok(Workspace::of(
                Self { definitions: Vec::new(), ..self.clone() }.open(path, dispatcher)?,
                path,
            )),
            None => Ok(self.new_workspace(PartId::after(script), Path::new(DEFAULT_PART_FILE))),
        }
    }

    pub fn new_workspace(&self, default: PartId, part_file: &Path) -> Workspace {
        let mut workspace = Workspace::new(PartId::default(), part_file);
        workspace.take_up(self.selector().or(&default), self.new_part(), None);
        workspace
    }

    fn new_part(&self) -> Common {
        let mut common = Common::new();
        common.modals.units = self.units.or(common.modals.units);
        common
    }

    pub fn showing(&self, path: &Path) -> Showing {
        Showing {
            path: path.to_owned(),
            definitions: self.definitions.clone(),
            start: self.new_part(),
        }
    }
}

/// A macro is known by its extension, or else by being in no other format and parsing as one.
pub fn macro_at(path: &Path, dispatcher: &Dispatcher) -> Result<Option<Program>> {
    const LARGEST_GUESSED: u64 = 1 << 20;
    let is_small_file =
        || path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST_GUESSED);
    let parsed = || Program::read(path, dispatcher, &Common::new());
    Ok(match Format::of_file(path) {
        Some(_) => None,
        None if files::extension(path) == "grapl" => Some(parsed()?),
        None => {
            is_small_file().then(parsed).and_then(Result::ok).filter(|program| !program.is_empty())
        }
    })
}

/// How to write what a command writes.
#[derive(Args, Clone, Debug)]
pub struct Writing {
    /// The release of DXF to write
    #[arg(long, value_name = "RELEASE", default_value = "r12", ignore_case = true)]
    dxf_version: Release,
    /// Write binary DXF
    #[arg(long)]
    binary: bool,
    /// In R12, write ellipses as polylines, for programs that cannot scale a block unequally
    #[arg(long)]
    polylines: bool,
    /// Write STL or 3DMF as text
    #[arg(long)]
    text: bool,
    /// How far the facets of STL may be from the surfaces [default: 0.0001 of their size]
    #[arg(long, value_name = "LENGTH", value_parser = above_zero)]
    tolerance: Option<f64>,
    /// The kind of 3DMF to write
    #[arg(long, value_name = "KIND", default_value = "normal", ignore_case = true)]
    metafile: Organisation,
    /// The byte order of binary 3DMF
    #[arg(
        long,
        value_name = "ORDER",
        default_value = "big",
        ignore_case = true,
        conflicts_with = "text"
    )]
    byte_order: ByteOrder,
    #[command(flatten)]
    pub plotting: Plotting,
    #[command(flatten)]
    machining: Machining,
}

pub fn above_zero(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_normal() && *value > 0.0)
        .ok_or("it must be a number above zero")
}

impl Writing {
    /// Refuses an output that cannot be written before any work is done for it.
    pub fn check_outputs(&self, paths: &[PathBuf]) -> Result<()> {
        let formats: Result<Vec<Format>> = paths.iter().map(|it| Format::for_output(it)).collect();
        self.plotting.check_use(formats.map_err(|why| WrongCall(format!("{why:#}")))?.into_iter())
    }

    /// The flags of plots and of toolpaths are not filed with a part.
    pub fn add(
        &self,
        outputs: &mut Outputs,
        path: &Path,
        id: &PartId,
        common: &Common,
        dispatcher: &Dispatcher,
    ) -> Result<Report> {
        let flagged = match Format::for_output(path)? {
            format if format.is_plot() => Some(self.plotting.applied_to(common)?),
            format => format.is_for_machines().then(|| self.machining.applied_to(common)),
        };
        outputs.add(path, id, flagged.as_ref().unwrap_or(common), self.options(), dispatcher)
    }

    fn options(&self) -> WriteOptions {
        WriteOptions {
            release: self.dxf_version,
            binary: self.binary,
            polylines: self.polylines,
            text: self.text,
            tolerance: self.tolerance,
            organisation: self.metafile,
            byte_order: self.byte_order,
        }
    }
}
