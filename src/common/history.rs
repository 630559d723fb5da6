//! Transactions, undo and redo.

use std::collections::VecDeque;

use anyhow::Result;

use super::table::TableChange;
use super::{Common, Modals};

/// How many functions can be undone. Each holds a few pages, so this is some tens of megabytes.
const UNDO_STEPS: usize = 10_000;

/// The way from one state of COMMON to another.
#[derive(Debug)]
struct Change {
    tables: [Option<TableChange>; 5],
    modals: Modals,
    /// Whether the two states need have nothing in common.
    is_wholesale: bool,
}

impl Common {
    /// Applies a change, and returns the change that would take it back.
    fn exchange(&mut self, mut change: Change) -> Change {
        std::mem::swap(&mut self.modals, &mut change.modals);
        for (table, slot) in self.tables.each_mut().into_iter().zip(&mut change.tables) {
            *slot = slot.take().map(|pages| table.exchange(pages));
        }
        self.links.truncate(if change.is_wholesale { 0 } else { self.entry_count() });
        let [.., tab4, tab5] = &change.tables;
        if tab4.is_some() {
            self.index_views();
        }
        if tab5.is_some() {
            self.index_names();
        }
        change
    }
}

#[derive(Debug)]
struct Step {
    label: String,
    change: Change,
}

#[derive(Debug, Default)]
pub struct History {
    undo: VecDeque<Step>,
    redo: Vec<Step>,
}

impl History {
    /// Runs `edit` as one undo step. If it fails, COMMON is as it was.
    pub fn transact<T>(
        &mut self,
        common: &mut Common,
        label: &str,
        edit: impl FnOnce(&mut Common) -> Result<T>,
    ) -> Result<T> {
        let modals = common.modals.clone();
        common.tables.each_mut().into_iter().for_each(|table| table.begin());
        let outcome = edit(common);
        let tables = common.tables.each_mut().map(|table| table.finish());
        let changed = tables.iter().any(Option::is_some) || modals != common.modals;
        let change = Change { tables, modals, is_wholesale: false };
        if outcome.is_err() {
            common.exchange(change);
        } else if changed {
            self.record(label, change);
        }
        outcome
    }

    /// Makes COMMON equal to `other`, as one undo step.
    pub fn replace(&mut self, common: &mut Common, label: &str, other: &Common) {
        let tables = other.tables.each().map(|table| Some(table.as_change()));
        let back =
            common.exchange(Change { tables, modals: other.modals.clone(), is_wholesale: true });
        self.record(label, back);
    }

    fn record(&mut self, label: &str, change: Change) {
        self.redo.clear();
        self.undo.push_back(Step { label: label.to_owned(), change });
        if self.undo.len() > UNDO_STEPS {
            self.undo.pop_front();
        }
    }

    /// Takes back the last step and returns its label; `None` if there is none.
    pub fn undo(&mut self, common: &mut Common) -> Option<String> {
        let Step { label, change } = self.undo.pop_back()?;
        self.redo.push(Step { label: label.clone(), change: common.exchange(change) });
        Some(label)
    }

    pub fn redo(&mut self, common: &mut Common) -> Option<String> {
        let Step { label, change } = self.redo.pop()?;
        self.undo.push_back(Step { label: label.clone(), change: common.exchange(change) });
        Some(label)
    }
}
