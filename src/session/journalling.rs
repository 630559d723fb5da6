//! Keeping the macro that records a session in step with the part.

use std::path::Path;

use anyhow::{Result, ensure};

use super::station::{Station, Tone};
use crate::files;
use crate::formats::Format;
use crate::grapl::{Deed, Journal};

impl Station {
    pub(super) fn start_journal(&mut self, path: &Path) -> Result<()> {
        ensure!(
            Format::of_file(path).is_none(),
            "{} is a drawing; record to another file",
            files::shown(path)
        );
        self.stop_journal();
        self.journal = Some(Journal::begin(path, &self.workspace.common)?);
        Ok(())
    }

    /// Returns whether there was one.
    pub fn stop_journal(&mut self) -> bool {
        let Some(journal) = self.journal.take() else { return false };
        let name = files::shown(journal.path());
        match journal.finish(&self.workspace.id, self.workspace.library.path(), &self.dispatcher) {
            Ok(true) => self.tell(Tone::Plain, &format!("RECORDED IN {name}")),
            Ok(false) => self.tell(Tone::Warning, &format!("{name} was recorded, but does not rebuild the same part; 7.2 to a .grapl file does")),
            Err(why) => self.tell(Tone::Warning, &format!("{why:#}")),
        }
        true
    }

    pub(super) fn note_deed(&mut self, deed: Deed<'_>) {
        let noted = self
            .journal
            .as_mut()
            .map(|journal| journal.note(deed, &self.workspace.common, &self.dispatcher));
        self.stop_journal_if_failed(noted.unwrap_or(Ok(())));
    }

    /// Call when the part may have changed by undo, or have been left for another.
    pub(super) fn follow_with_journal(&mut self) {
        let Some(journal) = self.journal.as_mut().filter(|_| self.parked.is_none()) else { return };
        let outcome = match journal.follow(&self.workspace.common) {
            Ok(false) if journal.is_empty() => {
                Journal::begin(journal.path(), &self.workspace.common)
                    .map(|afresh| *journal = afresh)
            }
            Ok(false) => {
                self.tell(
                    Tone::Warning,
                    "recording has stopped, as this is not the part that it was of",
                );
                self.stop_journal();
                Ok(())
            }
            other => other.map(drop),
        };
        self.stop_journal_if_failed(outcome);
    }

    fn stop_journal_if_failed(&mut self, outcome: Result<()>) {
        if let Err(why) = outcome {
            self.journal = None;
            self.tell(Tone::Warning, &format!("recording has stopped: {why:#}"));
        }
    }
}
