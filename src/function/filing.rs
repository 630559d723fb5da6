//! What a transaction does to the part file. It is all written at once, when the transaction has succeeded.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Given, Kind, Parameter, Request, WindowChange, Work};
use crate::common::Common;
use crate::entity::merge::{Rules, merge_by};
use crate::files;
use crate::formats::Format;
use crate::formats::archive::{Archive, Layout};
use crate::tape3::{Amendment, Index, Library, PartId, Selector, Shelf};

#[derive(Debug, Default)]
pub struct Filings {
    pub amendments: Vec<Amendment>,
    /// What the part in hand has come to be called.
    pub id: Option<PartId>,
    /// Whether the part in hand is the one of its name on file.
    pub is_on_file: bool,
    /// The part in hand as it was last filed.
    pub filed: Option<Common>,
    pub packs: bool,
}

impl Parameter {
    pub const PART_NAME: Self = Self::new("name", Kind::Text, "ENTER PART NAME");
    pub const SHEET: Self = Self::new(
        "sheet",
        Kind::Integer { least: 1, most: PartId::HIGHEST_SHEET },
        "SHEET NUMBER =",
    )
    .optional();
}

impl Given {
    /// From [`Parameter::PART_NAME`] and [`Parameter::SHEET`].
    pub fn selector(&self) -> Selector {
        Selector {
            name: self.optional::<&str>("name").map(|name| name.trim().to_owned()),
            sheet: self.optional("sheet"),
        }
    }
}

impl Work<'_> {
    pub fn part_id(&self) -> PartId {
        self.effects.filings.id.as_ref().unwrap_or(self.id).clone()
    }

    /// Files the part as it is at this moment, under a new name or sheet if one is given.
    pub fn file(&mut self, as_part: &Selector) -> Result<()> {
        let (id, filings) = (as_part.or(&self.part_id()), &mut self.effects.filings);
        let snapshot = self.common.clone();
        filings.amendments.push(Amendment::File(Shelf::Parts, id.clone(), snapshot.clone().into()));
        (filings.id, filings.filed, filings.is_on_file) = (Some(id), Some(snapshot), true);
        self.request(Request::File)
    }

    /// As it will be, with the amendments so far.
    pub fn index(&self) -> Result<Index> {
        let (mut index, date) = (Library::at(self.part_file).index()?, files::date());
        self.effects.filings.amendments.iter().try_for_each(|it| index.amend(it, date))?;
        Ok(index)
    }

    /// Refuses now what the part file would refuse later.
    pub fn amend(&mut self, amendment: Amendment) -> Result<()> {
        let tried = self.index()?.amend(&amendment, files::date());
        tried.with_context(|| files::shown(self.part_file))?;
        if matches!(&amendment, Amendment::Delete(Shelf::Parts, id) if id.is(&self.part_id())) {
            self.effects.filings.is_on_file = false;
        }
        self.effects.filings.amendments.push(amendment);
        Ok(())
    }

    pub fn load(&self, shelf: Shelf, id: &PartId) -> Result<Common> {
        let index = self.index()?;
        let slot = index.slot(shelf, id).with_context(|| files::shown(self.part_file))?;
        match &slot.unwritten {
            Some(common) => Ok(Common::clone(common)),
            None => Library::at(self.part_file).load_entry(&slot.entry),
        }
    }

    /// As it will be with the edits so far, if it may be written.
    pub fn archive_to_write(&self, path: &Path, layout: Layout) -> Result<Archive> {
        self.check_confinement(path)?;
        let archive =
            self.effects.outputs.archive(path, layout).context("it cannot be written to")?;
        let extension = Format::Archive(layout).name();
        let is_named_so =
            files::extension(path) == extension || path.exists() && !archive.members.is_empty();
        ensure!(is_named_so, "the name of {} ends in .{extension}", layout.noun());
        Ok(archive)
    }

    /// Adds another part to this one, which takes its units if it is empty. Nothing is scaled.
    pub fn merge(&mut self, other: &Common, name: &str, rules: Rules) -> Result<()> {
        let (ours, theirs) = (&mut self.common.modals, &other.modals);
        if ours.last_sequence == 0 {
            (ours.units, ours.font_scale) = (theirs.units.or(ours.units), theirs.font_scale);
        }
        self.warn_of_units(other, name);
        self.effects.warnings.extend(merge_by(self.common, other, rules)?);
        self.request(Request::Window(WindowChange::Fit))
    }

    pub fn warn_of_units(&mut self, other: &Common, name: &str) {
        if let Some((ours, theirs)) =
            self.common.modals.units.zip(other.modals.units).filter(|it| it.0 != it.1)
        {
            self.warn(format!(
                "{name} is in {} and this part in {}; nothing was scaled",
                theirs.name(),
                ours.name()
            ));
        }
    }
}
