//! `ddn info`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::output::print;
use super::source::Choices;
use crate::common::{Common, Entry, Flags, NameSpace};
use crate::entity::extents;
use crate::entity::levels::Levels;
use crate::files;
use crate::formats::{Format, Opened};
use crate::function::Dispatcher;
use crate::geometry::Point;
use crate::tape3::{self, Library};
use crate::text::{counted, numbers, printable};

#[derive(Args)]
pub struct Info {
    file: PathBuf,
    /// Answer in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: Choices,
}

/// The field names are JSON keys, and so a contract.
#[derive(Serialize)]
struct Summary {
    format: &'static str,
    part: String,
    sheet: u32,
    units: Option<&'static str>,
    /// In the model, hidden or not. An instance counts as one.
    entities: usize,
    types: BTreeMap<&'static str, usize>,
    extents: Option<Extents>,
    levels: Vec<String>,
    templates: usize,
    layouts: Vec<String>,
    paper_space_entities: usize,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Extents {
    min: [f64; 3],
    max: [f64; 3],
}

impl Info {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        if !self.json
            && self.choices.selector().name.is_none()
            && Format::of_file(&self.file) == Some(Format::Tape3)
        {
            let parts = Library::at(&self.file).list()?.parts;
            if parts.iter().filter(|part| self.choices.selector().matches(&part.id)).count() > 1 {
                print(&format!(
                    "{} holds {} parts; choose one with --part and --sheet",
                    files::shown(&self.file),
                    parts.len()
                ))?;
                return tape3::index_table(&parts).iter().try_for_each(|line| print(line));
            }
        }
        // The process is about to end, which frees a large part sooner than dropping it would.
        let opened = std::mem::ManuallyDrop::new(self.choices.open(&self.file, dispatcher)?);
        let summary = Summary::of(&opened)?;
        if self.json { print(&as_json(&summary)?) } else { summary.print() }
    }
}

/// JSON lets some characters stand that a terminal would act on, so those are escaped too.
fn as_json(summary: &Summary) -> Result<String> {
    let escaped = |character: char| match character.to_string() {
        plain if printable(&plain) == plain => plain,
        _ => format!("\\u{:04x}", u32::from(character)),
    };
    Ok(serde_json::to_string(summary)?.chars().map(escaped).collect())
}

fn count_types(common: &Common) -> Result<BTreeMap<&'static str, usize>> {
    let shares = common.batches().map(|batch| {
        let mut types = FxHashMap::<_, usize>::default();
        for (_, entry) in batch.filter(|(_, entry)| entry.in_model()) {
            *types.entry(common.type_name(&entry)?).or_default() += 1;
        }
        Ok(types)
    });
    let mut types = BTreeMap::new();
    for (name, count) in shares.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
        *types.entry(name).or_default() += count;
    }
    Ok(types)
}

impl Summary {
    fn of(opened: &Opened) -> Result<Self> {
        let common = &opened.common;
        let (levels, types) = (Levels::of(common)?, count_types(common)?);
        let (bounds, in_use) = (extents::of_model(common)?, levels.in_use(common));
        let is_on_paper = |it: &Entry| it.is_drawn() && it.flags.contains(Flags::PAPER_SPACE);
        let paper_space_entities =
            common.batches().map(|batch| batch.filter(|it| is_on_paper(&it.1)).count()).sum();
        let corner = |point: Point| point.coords.add_scalar(0.0).into();
        Ok(Self {
            format: opened.format_name,
            part: opened.id.name.clone(),
            sheet: opened.id.sheet,
            units: common.modals.units.map(|units| units.name()),
            entities: types.values().sum(),
            types,
            extents: (!bounds.is_empty())
                .then(|| Extents { min: corner(bounds.min), max: corner(bounds.max) }),
            levels: in_use.into_iter().map(|level| levels.name(level)).collect(),
            templates: common.names(NameSpace::Template).len(),
            layouts: common.names(NameSpace::Layout).into_iter().map(|name| name.text).collect(),
            paper_space_entities,
            warnings: opened.report.warnings(),
        })
    }

    fn print(&self) -> Result<()> {
        let line = |label: &str, value: &str| print(&format!("{label:12}{value}"));
        line("format", self.format)?;
        line("part", &format!("{} sheet {}", self.part, self.sheet))?;
        line("units", self.units.unwrap_or("not stated"))?;
        line("entities", &self.entities.to_string())?;
        self.types
            .iter()
            .try_for_each(|(name, count)| line(&format!("  {name} "), &count.to_string()))?;
        if let Some(Extents { min, max }) = &self.extents {
            line("extents", &format!("{}  to  {}", numbers(min), numbers(max)))?;
            line("size", &numbers(&[0, 1, 2].map(|axis| max[axis] - min[axis])))?;
        }
        line("levels", &self.levels.join(", "))?;
        line("templates", &self.templates.to_string())?;
        if !self.layouts.is_empty() {
            let entities = counted(self.paper_space_entities, "entity", "entities");
            line("layouts", &format!("{} ({entities})", self.layouts.join(", ")))?;
        }
        Ok(())
    }
}
