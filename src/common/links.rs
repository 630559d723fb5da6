//! Which steps touch each entity. A step is the record of one construction, and its TAB2 words start
//! with its place in time and three lists of pointers: what it reads, defines and alters.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{Common, ENTRY_WORDS, Entry, Pointer};

pub const STEP_TYPE_AND_FORM: (u8, u8) = (50, 84);

/// In the order of a step's lists.
#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Reads,
    Defines,
    Alters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepLink {
    pub order: u32,
    pub step: Pointer,
}

/// Derived when it is first needed, and never filed. A step's lists never change, and a deleted step
/// is listed too, so that undo can only cut the index short.
#[derive(Debug, Default)]
struct Index {
    entries_seen: usize,
    by_relation: [FxHashMap<Pointer, Vec<StepLink>>; 3],
    /// Each step, relation and entity, in the order in which they were indexed.
    log: Vec<(Pointer, usize, Pointer)>,
}

#[derive(Debug, Default)]
pub(super) struct Links {
    index: Mutex<Index>,
    /// Entries removed since their steps were last seen to.
    pub removed: Vec<Pointer>,
}

/// A snapshot is drawn or filed, and seldom edited.
impl Clone for Links {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Links {
    fn index(&self) -> MutexGuard<'_, Index> {
        self.index.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Forgets all but the first entries of TAB1.
    pub fn truncate(&mut self, entries: usize) {
        self.removed.clear();
        let mut index = self.index();
        index.entries_seen = index.entries_seen.min(entries);
        while let Some((_, relation, entity)) = index.log.pop_if(|row| row.0.0 as usize > entries) {
            index.by_relation[relation].get_mut(&entity).and_then(Vec::pop);
        }
    }
}

impl Index {
    /// Words that are cut short are for the integrity check to find.
    fn add(&mut self, step: Pointer, mut words: &[u64]) -> Option<()> {
        let order = *words.split_off_first()? as u32;
        for (relation, links) in self.by_relation.iter_mut().enumerate() {
            let count = *words.split_off_first()? as usize;
            for entity in words.split_off(..count)?.iter().map(|word| Pointer(*word as u32)) {
                links.entry(entity).or_default().push(StepLink { order, step });
                self.log.push((step, relation, entity));
            }
        }
        Some(())
    }
}

impl Common {
    /// The steps that stand in a relation to an entity or a variable, earliest first.
    pub fn steps_that(&self, relation: Relation, pointer: Pointer) -> Vec<StepLink> {
        let mut index = self.links.index();
        self.catch_up(&mut index);
        let known = index.by_relation[relation as usize].get(&pointer).into_iter().flatten();
        let mut links: Vec<StepLink> =
            known.copied().filter(|link| self.is_live(link.step)).collect();
        links.sort_unstable();
        links
    }

    fn catch_up(&self, index: &mut Index) {
        for place in
            std::mem::replace(&mut index.entries_seen, self.entry_count())..self.entry_count()
        {
            let words = self.tables.tab1.read(place * ENTRY_WORDS, ENTRY_WORDS).unwrap_or_default();
            let Some(words) =
                words.first_chunk().filter(|it| Entry::form_in(it) == STEP_TYPE_AND_FORM.1)
            else {
                continue;
            };
            let entry = Entry::unpack(words);
            if entry.sequence.0 == 0
                && let Ok(integers) = self.integers(&entry)
            {
                index.add(Pointer(place as u32 + 1), &integers);
            }
        }
    }

    /// Whether there is such an entry, and it has not been deleted.
    pub fn is_live(&self, pointer: Pointer) -> bool {
        let start = (pointer.0 as usize).checked_sub(1).map(|index| index * ENTRY_WORDS);
        start
            .and_then(|start| self.tables.tab1.read(start, 1))
            .is_some_and(|words| words[0] as u8 != 0)
    }

    /// Whether it is there, and is no record.
    pub fn is_entity(&self, pointer: Pointer) -> bool {
        self.is_live(pointer) && self.entry(pointer).is_ok_and(|entry| entry.sequence.0 != 0)
    }

    pub fn take_removed(&mut self) -> Vec<Pointer> {
        std::mem::take(&mut self.links.removed)
    }
}
