//! What a core works on, and what it may ask of the session.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{Dispatcher, Filings, Outputs};
use crate::common::{Common, Flags, Pointer};
use crate::entity::{Entity, Shape, templates};
use crate::files::{self, Staged};
use crate::formats::{Format, Report, WriteOptions};
use crate::geometry::Point;
use crate::grapl;
use crate::session::tablet::Tablet;
use crate::tape3::{PartId, Selector};

#[derive(Clone, Copy, Debug)]
pub enum WindowChange {
    Fit,
    Corners([Point; 2]),
    Magnify(f64),
    Centre(Point),
    Previous,
    /// Millimetres on the screen for each millimetre of the part.
    Scale(f64),
    /// Round and up from the work view, in degrees.
    Turn([f64; 2]),
}

/// How the work view is on the screen, which is no part of COMMON.
#[derive(Clone, Copy, Debug)]
pub struct Glimpse {
    pub corners: [Point; 2],
    pub turn: [f64; 2],
}

/// What undo could not take back, and so is done only when the whole transaction has succeeded.
#[derive(Debug)]
pub enum Request {
    Window(WindowChange),
    /// Says that the part has been filed.
    File,
    /// Starts to record the session as a macro, or with no file stops.
    Record(Option<PathBuf>),
    /// Shows the tablet, or puts it away.
    Tablet(bool),
    Guide,
    Revert,
    Get(Selector),
    Quit,
    Suspend,
}

#[derive(Debug, Default)]
pub struct Effects {
    pub requests: Vec<Request>,
    pub outputs: Outputs,
    pub filings: Filings,
    pub warnings: Vec<String>,
    /// The entity that was made last.
    pub created: Option<Pointer>,
    /// What the last function said of its own success. The workstation shows it; a macro does not.
    pub confirmation: Option<String>,
    /// An instance was added, so the limit on expansion has to be checked.
    pub has_placed: bool,
    /// A variable was given a new value, which a running macro must take up.
    pub has_changed_variables: bool,
    pub macros: grapl::Shared,
}

impl Effects {
    /// Whether the part in hand is about to be left, so that a macro can go no further.
    pub fn leaves_part(&self) -> bool {
        matches!(
            self.requests.last(),
            Some(Request::Revert | Request::Get(_) | Request::Quit | Request::Suspend)
        )
    }
}

pub struct Work<'a> {
    pub common: &'a mut Common,
    pub id: &'a PartId,
    pub part_file: &'a Path,
    pub effects: Effects,
    /// Takes a line of results.
    pub print: &'a mut dyn FnMut(&str) -> Result<()>,
    /// Set for a macro from a file, which may write only below the current folder.
    pub confined: bool,
    pub dispatcher: &'a Dispatcher,
}

impl Work<'_> {
    /// Adds an entity that depends on nothing, with the current level, pen, colour and font.
    pub fn create(&mut self, shape: impl Into<Shape>) -> Result<()> {
        let flags = Flags::on_layout(self.common.modals.layout);
        let entity = Entity { flags, ..Entity::new(shape, self.common.modals.symbology) };
        self.effects.has_placed |= entity.shape.placement().is_some();
        self.effects.created = Some(self.common.add(&entity)?);
        Ok(())
    }

    pub fn say(&mut self, line: impl AsRef<str>) -> Result<()> {
        (self.print)(line.as_ref())
    }

    pub fn confirm(&mut self, line: impl Into<String>) -> Result<()> {
        self.effects.confirmation = Some(line.into());
        Ok(())
    }

    /// The same warning is given only once.
    pub fn warn(&mut self, line: impl Into<String>) {
        let line = line.into();
        if !self.effects.warnings.iter().rev().take(100).any(|known| *known == line) {
            self.effects.warnings.push(line);
        }
    }

    pub fn request(&mut self, request: Request) -> Result<()> {
        self.effects.requests.push(request);
        Ok(())
    }

    pub fn warn_of(&mut self, path: &Path, report: &Report) {
        let located = |warning| format!("{}: {warning}", files::shown(path));
        self.effects.warnings.extend(report.warnings().into_iter().map(located));
    }

    /// Stages a file that is no drawing.
    pub fn write_file(&mut self, path: &Path, contents: &[u8]) -> Result<()> {
        self.check_text_file(path)?;
        let staged = Staged::write(path, |out| Ok(out.write_all(contents)?));
        let staged = staged.with_context(|| format!("cannot write {}", files::shown(path)))?;
        self.effects.outputs.drawings.push(staged);
        Ok(())
    }

    /// Text must not take the place of a drawing, nor a macro's text that of anything which might be run.
    pub fn check_text_file(&self, path: &Path) -> Result<()> {
        const HARMLESS: [&str; 13] = [
            "txt", "csv", "tsv", "dat", "log", "lst", "out", "xyz", "pts", "nc", "json", "grapl",
            "post",
        ];
        self.check_confinement(path)?;
        let name = files::shown(path);
        ensure!(
            Format::of_file(path).is_none(),
            "{name} is a drawing, and text is not written over it"
        );
        let real = path.canonicalize().unwrap_or(path.to_owned());
        let is_harmless = HARMLESS.contains(&&*files::extension(&real));
        ensure!(
            is_harmless || !self.confined,
            "a macro writes text only to .{} files, and {name} is not one",
            HARMLESS.join(", .")
        );
        Ok(())
    }

    /// With the edits of this transaction.
    pub fn tablet(&self) -> Result<Tablet> {
        let edited = self.effects.outputs.tablet.as_ref().map(|(_, tablet)| Ok(tablet.clone()));
        edited.unwrap_or_else(|| Tablet::read(&self.dispatcher.tablet_path(self.part_file)))
    }

    /// A square's keys are as free as the user is, so a macro may not change the tablet that is in use.
    pub fn edit_tablet(&mut self, edit: impl FnOnce(&mut Tablet) -> Result<()>) -> Result<()> {
        let (mut tablet, path) = (self.tablet()?, self.dispatcher.tablet_path(self.part_file));
        let is_in_use = self.dispatcher.tablet_file.borrow().is_some();
        ensure!(
            !(self.confined && is_in_use),
            "a macro cannot change your own tablet; ddn run writes a TFILE, which 5.6.8 takes up"
        );
        self.check_confinement(&path)?;
        edit(&mut tablet).map(|()| self.effects.outputs.tablet = Some((path, tablet)))
    }

    /// Where a file that is to be read is: as it was named, or else beside the macro that named it.
    pub fn find_input(&self, path: &Path) -> PathBuf {
        let beside = self.effects.macros.folders.last().map(|folder| folder.join(path));
        let found =
            beside.filter(|beside| !path.exists() && beside.exists()).unwrap_or(path.to_owned());
        self.dispatcher.note_input(&found);
        found
    }

    /// Refuses instances that draw too much, if any have been placed since this was last asked.
    pub fn check_expansion(&mut self) -> Result<()> {
        if std::mem::take(&mut self.effects.has_placed) {
            templates::survey(self.common)?;
        }
        Ok(())
    }

    pub fn check_confinement(&self, path: &Path) -> Result<()> {
        if self.confined || cfg!(fuzzing) {
            let real = path.canonicalize().or_else(|_| files::folder_of(path).canonicalize());
            let real = real.with_context(|| format!("cannot write {}", files::shown(path)))?;
            let is_below = real.starts_with(Path::new(".").canonicalize()?);
            ensure!(
                is_below,
                "a macro writes only below the current folder; use -o for {}",
                files::shown(path)
            );
        }
        Ok(())
    }

    pub fn export(&mut self, path: &Path, options: WriteOptions) -> Result<()> {
        self.check_expansion()?;
        self.export_other(&self.common.clone(), path, options)
    }

    /// Writes what is not quite the part, under the part's name.
    pub fn export_other(
        &mut self,
        part: &Common,
        path: &Path,
        options: WriteOptions,
    ) -> Result<()> {
        self.check_confinement(path)?;
        let id = self.part_id();
        let report = self.effects.outputs.add(path, &id, part, options, self.dispatcher)?;
        self.warn_of(path, &report);
        Ok(())
    }
}
