//! COMMON: the five paged tables that are the only store of a part, and its modals.
//!
//! This layer knows TAB1's entries, TAB4's views and TAB5's names. What an entity's words in TAB2
//! and TAB3 mean is known only to the `entity` module.

mod colour_models;
mod constraints;
pub mod drafting;
mod entry;
mod history;
mod lengths;
mod links;
mod machining;
mod modals;
mod names;
mod paper;
mod patterns;
mod places;
mod plot;
mod symbology;
mod table;
mod viewing;
mod views;

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

pub use colour_models::ColourModel;
pub use constraints::{Aspect, Class, Constraint, ConstraintSet};
pub use entry::{ENTRY_MEANINGS, ENTRY_WORDS, Entry, Flags, Pointer, Run, Sequence};
pub use history::History;
pub use links::{Relation, STEP_TYPE_AND_FORM, StepLink};
pub use machining::{ClLayout, Machining, Measure, Setting};
pub use modals::{ColourMode, DraftingStandard, Modals, TrimMode, Units};
pub use names::{Name, NameSpace, name_entries, pack_text, unpack_text};
pub use paper::{Paper, PlotScale};
pub use patterns::{Overwriting, PatternModals, Restyling};
pub use places::Item;
pub use plot::{Inks, LineFonts, Orientation, PlotModals, PlotWindow};
pub use symbology::{Colour, Font, Level, Pen, Symbology, colour_distance};
pub use table::{PAGE_WORDS, Page, Table, VOLUME_PAGES, Volume};
pub use viewing::{Area, HiddenLines, Perspective, Viewing, Zoom};
pub use views::{VIEW_WORDS, View, ViewPointer, view_word_meaning};

/// TAB1 entries in one part, deleted ones included.
pub const MOST_ENTITIES: usize = 50_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tables {
    /// The master entity list.
    pub tab1: Table,
    /// Integers.
    pub tab2: Table,
    /// Reals, as their IEEE bits.
    pub tab3: Table,
    /// Views and work spaces.
    pub tab4: Table,
    /// Names.
    pub tab5: Table,
}

impl Tables {
    pub fn each(&self) -> [&Table; 5] {
        [&self.tab1, &self.tab2, &self.tab3, &self.tab4, &self.tab5]
    }

    pub fn each_mut(&mut self) -> [&mut Table; 5] {
        [&mut self.tab1, &mut self.tab2, &mut self.tab3, &mut self.tab4, &mut self.tab5]
    }
}

/// A clone shares every page, so it is a cheap snapshot.
#[derive(Clone, Debug)]
pub struct Common {
    tables: Tables,
    pub modals: Modals,
    views: Arc<views::ViewIndex>,
    names: Arc<names::NameIndex>,
    links: links::Links,
    places: Arc<places::Places>,
}

impl PartialEq for Common {
    fn eq(&self, other: &Self) -> bool {
        self.tables == other.tables && self.modals == other.modals
    }
}

impl Common {
    /// An empty part, in millimetres.
    pub fn new() -> Self {
        let mut common = Self::indexed(Tables::default(), Modals::default());
        common.define_standard_views();
        common
    }

    /// A part from tables that were filed, refused if TAB1, TAB4 or TAB5 is malformed.
    pub fn from_tables(tables: Tables, modals: Modals) -> Result<Self> {
        ensure!(tables.tab1.len().is_multiple_of(ENTRY_WORDS), "TAB1 is cut short");
        let common = Self::indexed(tables, modals);
        common.views.check(&common.tables.tab4)?;
        common.check_names()?;
        Ok(common)
    }

    fn indexed(tables: Tables, modals: Modals) -> Self {
        Self {
            views: Arc::new(views::ViewIndex::of(&tables.tab4)),
            names: Arc::new(names::NameIndex::of(&tables.tab5)),
            links: links::Links::default(),
            places: Arc::default(),
            tables,
            modals,
        }
    }

    fn index_views(&mut self) {
        self.views = Arc::new(views::ViewIndex::of(&self.tables.tab4));
    }

    fn index_names(&mut self) {
        self.names = Arc::new(names::NameIndex::of(&self.tables.tab5));
    }

    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    pub fn entry_count(&self) -> usize {
        self.tables.tab1.len() / ENTRY_WORDS
    }

    /// Every entry of TAB1 in order, the deleted ones too.
    pub fn all_entries(&self) -> impl Iterator<Item = (Pointer, Entry)> {
        (0..self.tables.tab1.volumes().len()).flat_map(|volume| self.entries_of(volume))
    }

    /// The same in batches of some ten thousand, for all cores to work through.
    pub fn batches(
        &self,
    ) -> impl IndexedParallelIterator<Item = impl Iterator<Item = (Pointer, Entry)> + Send> {
        (0..self.tables.tab1.volumes().len()).into_par_iter().map(|volume| self.entries_of(volume))
    }

    fn entries_of(&self, volume: usize) -> impl Iterator<Item = (Pointer, Entry)> + Send {
        const IN_PAGE: usize = PAGE_WORDS / ENTRY_WORDS;
        let pages = (volume * VOLUME_PAGES..).zip(self.tables.tab1.volumes()[volume].pages());
        pages.flat_map(|(index, page)| {
            let places = (index * IN_PAGE..self.entry_count()).zip(page.words().as_chunks().0);
            places.map(|(place, words)| (Pointer(place as u32 + 1), Entry::unpack(words)))
        })
    }

    pub fn drawn_entries(&self) -> impl Iterator<Item = (Pointer, Entry)> {
        self.all_entries().filter(|(_, entry)| entry.is_drawn())
    }

    /// The entities of the model, blanked or not.
    pub fn model(&self) -> impl Iterator<Item = (Pointer, Entry)> {
        self.all_entries().filter(|(_, entry)| entry.in_model())
    }

    /// Whether an entity is in the model or on the layout that is being worked on.
    #[inline]
    pub fn is_in_hand(&self, entry: &Entry) -> bool {
        !entry.is_deleted()
            && !entry.flags.contains(Flags::DORMANT)
            && entry.flags.layout() == self.modals.layout
    }

    pub fn in_hand(&self) -> impl Iterator<Item = (Pointer, Entry)> {
        self.all_entries().filter(|(_, entry)| self.is_in_hand(entry))
    }

    /// Those among some entries of TAB1, counted from 0, that are entities in their own right.
    pub fn made_among(
        &self,
        entries: std::ops::Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Pointer> {
        let stands_alone =
            |entry: Entry| !entry.is_deleted() && !entry.flags.contains(Flags::DORMANT);
        entries
            .filter(move |index| self.any_entry(*index).is_some_and(stands_alone))
            .map(|index| Pointer(index as u32 + 1))
    }

    fn any_entry(&self, index: usize) -> Option<Entry> {
        self.tables.tab1.read(index * ENTRY_WORDS, ENTRY_WORDS)?.first_chunk().map(Entry::unpack)
    }

    /// Fails if there is no such entity, or it was deleted.
    pub fn entry(&self, pointer: Pointer) -> Result<Entry> {
        let entry = (pointer.0 as usize).checked_sub(1).and_then(|index| self.any_entry(index));
        let entry = entry.with_context(|| format!("TAB1 has no entry {}", pointer.0))?;
        ensure!(!entry.is_deleted(), "entity {} has been deleted", entry.sequence);
        Ok(entry)
    }

    pub fn with_sequence(&self, sequence: Sequence) -> Option<Pointer> {
        // Sequence numbers rise with pointers. Records have none, so the next entity stands for them.
        let from = |start: usize| {
            let mut entries = (start..self.entry_count()).filter_map(|index| self.any_entry(index));
            entries.position(|entry| entry.sequence.0 != 0).map(|skipped| start + skipped)
        };
        let (mut low, mut high) = (0, self.entry_count());
        while low < high {
            let middle = low.midpoint(high);
            match from(middle)
                .filter(|index| self.any_entry(*index).is_some_and(|it| it.sequence < sequence))
            {
                Some(index) => low = index + 1,
                None => high = middle,
            }
        }
        let pointer = Pointer(from(low)? as u32 + 1);
        self.entry(pointer).is_ok_and(|entry| entry.sequence == sequence).then_some(pointer)
    }

    pub fn integers(&self, entry: &Entry) -> Result<Cow<'_, [u64]>> {
        let words = self.tables.tab2.read(entry.integers.start, entry.integers.count);
        words.context("its integers lie outside TAB2")
    }

    pub fn reals(&self, entry: &Entry) -> Result<Cow<'_, [u64]>> {
        let words = self.tables.tab3.read(entry.reals.start, entry.reals.count);
        words.context("its reals lie outside TAB3")
    }

    /// Adds an entry with its words, or puts them in place of those at `existing`.
    pub fn store(
        &mut self,
        existing: Option<Pointer>,
        mut entry: Entry,
        integers: &[u64],
        reals: &[u64],
    ) -> Result<Pointer> {
        let longest = Run::LONGEST;
        let fits = integers.len().max(reals.len()) <= longest;
        ensure!(fits, "an entity holds at most {longest} words in each table");
        let has_room = existing.is_some() || self.entry_count() < MOST_ENTITIES;
        ensure!(has_room, "a part holds at most {MOST_ENTITIES} entities");

        let old = existing.map(|pointer| self.entry(pointer)).transpose()?;
        entry.integers = place(&mut self.tables.tab2, old.map(|old| old.integers), integers);
        entry.reals = place(&mut self.tables.tab3, old.map(|old| old.reals), reals);
        match existing {
            Some(pointer) => self.write_entry(pointer, &entry),
            None => drop(self.tables.tab1.append(&entry.pack())),
        }
        Ok(existing.unwrap_or(Pointer(self.entry_count() as u32)))
    }

    /// Changes an entity's TAB1 entry and none of its words.
    pub fn update(&mut self, pointer: Pointer, change: impl FnOnce(&mut Entry)) -> Result<()> {
        let mut entry = self.entry(pointer)?;
        change(&mut entry);
        self.write_entry(pointer, &entry);
        Ok(())
    }

    /// Deletes one entry and its name. Its place is not reused, so pointers to it stay harmless.
    pub fn remove(&mut self, pointer: Pointer) -> Result<()> {
        self.drop_name(pointer);
        self.links.removed.push(pointer);
        self.update(pointer, |entry| entry.kind = 0)
    }

    /// The same part without the words that deletions and edits have left behind. Pointers stay as they are.
    pub fn packed(&self) -> Result<Self> {
        let tables = Tables { tab4: self.tables.tab4.clone(), ..Tables::default() };
        let mut packed = Self::indexed(tables, self.modals.clone());
        for (_, entry) in self.all_entries() {
            match entry.is_deleted() {
                true => packed.store(None, entry, &[], &[])?,
                false => {
                    packed.store(None, entry, &self.integers(&entry)?, &self.reals(&entry)?)?
                }
            };
        }
        for name in name_entries(&self.tables.tab5).filter(|name| name.pointer.0 != 0) {
            packed.set_name(NameSpace::ALL[name.space], &name.text, name.pointer);
        }
        // Its index of steps is made afresh.
        Self::from_tables(packed.tables, packed.modals)
    }

    fn write_entry(&mut self, pointer: Pointer, entry: &Entry) {
        let start = (pointer.0 as usize - 1) * ENTRY_WORDS;
        self.tables.tab1.write(start, &entry.pack());
    }
}

/// Writes words over their old run if they fit in it, and otherwise at the table's end.
fn place(table: &mut Table, old: Option<Run>, words: &[u64]) -> Run {
    let start = match old {
        _ if words.is_empty() => 0,
        Some(old) if words.len() <= old.count => {
            table.write(old.start, words);
            old.start
        }
        _ => table.append(words),
    };
    Run { start, count: words.len() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_part_takes_no_more() {
        let (page, length) = (Page::new([0; PAGE_WORDS], None), MOST_ENTITIES * ENTRY_WORDS);
        let mut common = Common::new();
        common.tables.tab1 = Table::from_pages(vec![page; length / PAGE_WORDS], length).unwrap();
        let refusal = common.store(None, Entry::new(1, 1), &[], &[]).unwrap_err();
        assert_eq!(refusal.to_string(), "a part holds at most 50000000 entities");
    }
}
