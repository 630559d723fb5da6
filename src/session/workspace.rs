//! The part in hand: its tables, its undo history, and its place in a part file.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::common::{Common, History};
use crate::formats::Opened;
use crate::function::{Dispatcher, Effects, Filings, Request, Work};
use crate::tape3::{Library, PartEntry, PartId, Selector, Shelf};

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

    /// Takes the writer's lock. Fails if the part in hand cannot be filed back.
    pub fn hold(&mut self) -> Result<()> {
        self.library.hold()?;
        ensure!(
            !self.is_released()?,
            "{} is released; it can be filed under another name",
            self.id
        );
        Ok(())
    }

    /// Whether the part on file under this one's name is read-only.
    pub fn is_released(&mut self) -> Result<bool> {
        Ok(self.library.index()?.find(Shelf::Parts, &self.id).is_some_and(PartEntry::is_released))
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
            let was_on_file = filed_as.is_some();
            let filings = Filings { is_on_file: was_on_file, ..Filings::default() };
            let Job { print, confined, dispatcher, .. } = job;
            let mut work = Work {
                common,
                id,
                part_file: library.path(),
                effects: Effects { filings, ..Effects::default() },
                print,
                confined,
                dispatcher,
            };
            action(&mut work)?;
            work.common.settle_deletions()?;
            work.check_expansion()?;
            let mut effects = work.effects;
            let filings = &mut effects.filings;
            if !filings.amendments.is_empty() {
                *filed_as = carry_out(filings, library, *filed_as, id)?;
                match filings.filed.take() {
                    Some(filed) if filings.is_on_file => *baseline = filed,
                    // What is no longer on file is all unfiled changes.
                    _ if was_on_file && !filings.is_on_file => *baseline = Common::new(),
                    _ => {}
                }
            }
            *id = filings.id.take().unwrap_or(id.clone());
            std::mem::take(&mut effects.outputs).commit(Some(library))?;
            Ok(effects)
        })?;
        if effects.filings.packs {
            self.baseline = self.baseline.packed()?;
            let packed = self.common.packed()?;
            if packed != self.common {
                self.history.replace(&mut self.common, job.label, &packed);
            }
        }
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

/// Returns the fingerprint that the part in hand then has on file.
fn carry_out(
    filings: &Filings,
    library: &mut Library,
    filed_as: Option<u128>,
    id: &PartId,
) -> Result<Option<u128>> {
    let id = filings.id.as_ref().unwrap_or(id);
    let on_file = |library: &mut Library| {
        anyhow::Ok(library.index()?.find(Shelf::Parts, id).map(PartEntry::fingerprint))
    };
    library.amend(&filings.amendments)?;
    // Another process may have filed over it, and then it is no longer this one's.
    let is_own = filings.is_on_file && (filings.filed.is_some() || on_file(library)? == filed_as);
    if filings.packs {
        library.pack()?;
    }
    if is_own { on_file(library) } else { Ok(filed_as.filter(|_| filings.is_on_file)) }
}
