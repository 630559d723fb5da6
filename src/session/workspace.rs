//! The part in hand: its tables, its undo history, and its place in a part file.

use std::path::Path;

use anyhow::Result;

use crate::common::{Common, History};
use crate::formats::Opened;
use crate::function::{Dispatcher, Effects, Request, Work};
use crate::tape3::{Library, PartId, Selector};

/// Where parts are filed when no part file has been named.
pub const DEFAULT_PART_FILE: &str = "parts.tape3";

pub struct Workspace {
    pub common: Common,
    pub id: PartId,
    pub library: Library,
    pub history: History,
    /// The part as it was opened or last filed.
    pub baseline: Common,
    /// The fingerprint of the filed part that it came from or went to; `None` if it is not on file.
    pub filed_as: Option<u128>,
}

/// How a transaction is to be run.
pub struct Job<'a> {
    /// What undo calls it.
    pub label: &'a str,
    pub print: &'a mut dyn FnMut(&str) -> Result<()>,
    pub confined: bool,
    pub dispatcher: &'a Dispatcher,
}

impl Workspace {
    pub fn new(id: PartId, part_file: &Path) -> Self {
        Self {
            common: Common::new(),
            id,
            library: Library::at(part_file),
            history: History::default(),
            baseline: Common::new(),
            filed_as: None,
        }
    }

    /// A drawing is filed to the default part file, and never to its source.
    pub fn of(opened: Opened, source: &Path) -> Self {
        let part_file = if opened.entry.is_some() { source } else { Path::new(DEFAULT_PART_FILE) };
        let mut workspace = Self::new(PartId::default(), part_file);
        workspace.take_up(opened.id, opened.common, opened.entry.map(|entry| entry.fingerprint()));
        workspace
    }

    pub fn take_up(&mut self, id: PartId, common: Common, filed_as: Option<u128>) {
        (self.id, self.filed_as, self.history) = (id, filed_as, History::default());
        self.baseline = common.clone();
        self.common = common;
    }

    pub fn has_unfiled_changes(&self) -> bool {
        self.common != self.baseline
    }

    /// Takes up a part from the part file. If it is not there, a new part is assumed.
    pub fn get(&mut self, id: &PartId) -> Result<()> {
        id.check()?;
        let is_on_file = self.library.list()?.parts.iter().any(|part| part.id.is(id));
        if is_on_file {
            let (entry, common) = self.library.load(&Selector::of(id))?;
            self.take_up(entry.id.clone(), common, Some(entry.fingerprint()));
        } else {
            self.take_up(id.clone(), Common::new(), None);
        }
        Ok(())
    }

    /// Whether filing under `id` would replace a part that this one did not come from.
    pub fn would_overwrite(&mut self, id: &PartId) -> Result<bool> {
        let parts = self.library.list()?.parts;
        let is_own = |fingerprint| id.is(&self.id) && Some(fingerprint) == self.filed_as;
        Ok(parts.iter().any(|part| part.id.is(id) && !is_own(part.fingerprint())))
    }

    /// Runs `action` as one transaction, and writes the files that it asks for. The requests that
    /// come back are those that only a session can meet, and the filings that were done.
    pub fn perform(
        &mut self,
        job: Job<'_>,
        action: impl FnOnce(&mut Work<'_>) -> Result<()>,
    ) -> Result<Effects> {
        let Self { common, id, library, history, baseline, filed_as } = self;
        let effects = history.transact(common, job.label, |common| {
            let Job { print, confined, dispatcher, .. } = job;
            let mut work = Work {
                common,
                id,
                part_file: library.path(),
                effects: Effects::default(),
                print,
                confined,
                dispatcher,
            };
            action(&mut work)?;
            work.common.settle_deletions()?;
            work.check_expansion()?;
            let mut effects = work.effects;
            for request in &effects.requests {
                if let Request::File(selector, snapshot) = request {
                    let entry = library.file(&selector.or(id), snapshot)?;
                    (*filed_as, *baseline) = (Some(entry.fingerprint()), Common::clone(snapshot));
                    *id = entry.id;
                }
            }
            std::mem::take(&mut effects.outputs).commit(Some(library))?;
            Ok(effects)
        })?;
        match effects.requests.last() {
            Some(Request::Revert) => {
                self.history.replace(&mut self.common, job.label, &self.baseline)
            }
            Some(Request::Get(selector)) => {
                self.get(&selector.or(&PartId { sheet: 1, ..self.id.clone() }))?
            }
            _ => {}
        }
        Ok(effects)
    }
}
