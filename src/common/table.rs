//! A growable list of words, held in shared, copy-on-write pages.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

pub const PAGE_WORDS: usize = 512;
/// As many as one directory of a part file lists.
pub const VOLUME_PAGES: usize = 170;

#[derive(Clone, Debug)]
pub struct Page {
    words: [u64; PAGE_WORDS],
    /// Remembered so that filing need not read a page that has not changed.
    checksum: OnceLock<u128>,
}

impl Page {
    pub fn new(words: [u64; PAGE_WORDS], checksum: Option<u128>) -> Arc<Self> {
        let checksum = checksum.map_or_else(OnceLock::new, OnceLock::from);
        Arc::new(Self { words, checksum })
    }

    pub fn words(&self) -> &[u64; PAGE_WORDS] {
        &self.words
    }

    pub fn checksum(&self, compute: impl FnOnce() -> u128) -> u128 {
        *self.checksum.get_or_init(compute)
    }
}

/// A run of pages, shared in its turn, so that copying, comparing and filing a table cost little however long it is.
#[derive(Clone, Debug, Default)]
pub struct Volume {
    pages: Vec<Arc<Page>>,
    digest: OnceLock<u128>,
}

impl Volume {
    pub fn pages(&self) -> &[Arc<Page>] {
        &self.pages
    }

    /// Remembered until one of its pages changes.
    pub fn digest(&self, compute: impl FnOnce() -> u128) -> u128 {
        *self.digest.get_or_init(compute)
    }
}

/// What it takes to put a table back: its length, and only the pages that differ.
#[derive(Clone, Debug, Default)]
pub(super) struct TableChange {
    length: usize,
    pages: BTreeMap<usize, Arc<Page>>,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// All but the last are full.
    volumes: Vec<Arc<Volume>>,
    length: usize,
    /// The way back to the start of the open transaction.
    journal: Option<TableChange>,
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |index: usize| self.page(index).words == other.page(index).words;
        self.length == other.length && self.pages_apart_from(other).all(is_same)
    }
}

impl Table {
    /// `None` unless there are exactly as many pages as `length` words fill.
    pub fn from_pages(pages: Vec<Arc<Page>>, length: usize) -> Option<Self> {
        let mut table = Self { length, ..Self::default() };
        (pages.len() == table.page_count()).then(|| {
            pages.into_iter().for_each(|page| table.push_page(page));
            table
        })
    }

    pub fn of_words(words: &[u64]) -> Self {
        let mut table = Self::default();
        table.append(words);
        table
    }

    pub fn volumes(&self) -> &[Arc<Volume>] {
        &self.volumes
    }

    pub fn page_count(&self) -> usize {
        self.length.div_ceil(PAGE_WORDS)
    }

    #[inline]
    fn page(&self, index: usize) -> &Arc<Page> {
        &self.volumes[index / VOLUME_PAGES].pages[index % VOLUME_PAGES]
    }

    /// The places of the pages that it does not share with another table.
    pub(super) fn pages_apart_from(&self, other: &Self) -> impl Iterator<Item = usize> {
        let is_shared = |number: usize| {
            other.volumes.get(number).is_some_and(|it| Arc::ptr_eq(it, &self.volumes[number]))
        };
        (0..self.volumes.len())
            .filter(move |number| !is_shared(*number))
            .flat_map(|number| (number * VOLUME_PAGES..self.page_count()).take(VOLUME_PAGES))
            .filter(|index| {
                *index >= other.page_count() || !Arc::ptr_eq(self.page(*index), other.page(*index))
            })
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// A run of words, copied only if it spans pages; `None` if it passes the table's end.
    #[inline]
    pub fn read(&self, start: usize, count: usize) -> Option<Cow<'_, [u64]>> {
        if count == 0 {
            return Some(Cow::Borrowed(&[]));
        }
        let end = start.checked_add(count).filter(|end| *end <= self.length)?;
        let offset = start % PAGE_WORDS;
        if let Some(words) = self.page(start / PAGE_WORDS).words.get(offset..offset + count) {
            return Some(Cow::Borrowed(words));
        }
        Some(Cow::Owned(self.gathered(start..end)))
    }

    #[cold]
    fn gathered(&self, places: std::ops::Range<usize>) -> Vec<u64> {
        places.map(|at| self.page(at / PAGE_WORDS).words[at % PAGE_WORDS]).collect()
    }

    /// Adds words at the end, and returns where they start.
    pub(super) fn append(&mut self, words: &[u64]) -> usize {
        let start = self.length;
        let offset = start % PAGE_WORDS;
        if offset > 0 && !words.is_empty() && offset + words.len() <= PAGE_WORDS {
            self.page_to_change(start / PAGE_WORDS).words[offset..][..words.len()]
                .copy_from_slice(words);
            self.length += words.len();
            return start;
        }
        let had = self.page_count();
        self.length += words.len();
        (had..self.page_count()).for_each(|_| self.push_page(Page::new([0; PAGE_WORDS], None)));
        self.write(start, words);
        start
    }

    /// Overwrites words that are already in the table.
    pub(super) fn write(&mut self, mut start: usize, mut words: &[u64]) {
        while !words.is_empty() {
            let (index, offset) = (start / PAGE_WORDS, start % PAGE_WORDS);
            let (here, rest) = words.split_at(words.len().min(PAGE_WORDS - offset));
            let place = offset..offset + here.len();
            if self.page(index).words[place.clone()] != *here {
                self.page_to_change(index).words[place].copy_from_slice(here);
            }
            (start, words) = (start + here.len(), rest);
        }
    }

    #[inline]
    fn page_to_change(&mut self, index: usize) -> &mut Page {
        let slot =
            &mut pages_to_change(&mut self.volumes[index / VOLUME_PAGES])[index % VOLUME_PAGES];
        if let Some(journal) = &mut self.journal
            && index < journal.length.div_ceil(PAGE_WORDS)
        {
            journal.pages.entry(index).or_insert_with(|| slot.clone());
        }
        let page = Arc::make_mut(slot);
        page.checksum.take();
        page
    }

    fn push_page(&mut self, page: Arc<Page>) {
        match self.volumes.last_mut().filter(|last| last.pages.len() < VOLUME_PAGES) {
            Some(last) => pages_to_change(last).push(page),
            None => {
                self.volumes.push(Arc::new(Volume { pages: vec![page], digest: OnceLock::new() }))
            }
        }
    }

    fn pop_page(&mut self) -> Option<Arc<Page>> {
        let page = pages_to_change(self.volumes.last_mut()?).pop();
        self.volumes.pop_if(|last| last.pages.is_empty());
        page
    }

    pub(super) fn begin(&mut self) {
        self.journal = Some(TableChange { length: self.length, pages: BTreeMap::new() });
    }

    /// Ends the transaction. `None` if it left this table alone.
    pub(super) fn finish(&mut self) -> Option<TableChange> {
        let journal = self.journal.take();
        journal.filter(|change| change.length != self.length || !change.pages.is_empty())
    }

    /// The change that makes any table equal to this one.
    pub(super) fn as_change(&self) -> TableChange {
        let pages = (0..self.page_count()).map(|index| (index, self.page(index).clone()));
        TableChange { length: self.length, pages: pages.collect() }
    }

    /// Applies a change, and returns the change that would take it back.
    pub(super) fn exchange(&mut self, change: TableChange) -> TableChange {
        let had = self.page_count();
        let length = std::mem::replace(&mut self.length, change.length);
        let surplus = (self.page_count()..had).rev();
        let mut pages: BTreeMap<_, _> =
            surplus.zip(std::iter::from_fn(|| self.pop_page())).collect();
        for (index, page) in change.pages {
            if index < had {
                let volume = pages_to_change(&mut self.volumes[index / VOLUME_PAGES]);
                pages.insert(index, std::mem::replace(&mut volume[index % VOLUME_PAGES], page));
            } else {
                self.push_page(page);
            }
        }
        TableChange { length, pages }
    }
}

#[inline]
fn pages_to_change(volume: &mut Arc<Volume>) -> &mut Vec<Arc<Page>> {
    let volume = Arc::make_mut(volume);
    volume.digest.take();
    &mut volume.pages
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counting(length: u64) -> Table {
        let mut table = Table::default();
        table.append(&(0..length).collect::<Vec<_>>());
        table
    }

    #[test]
    fn a_run_may_span_pages_but_not_the_end() {
        let table = counting(1500);
        assert_eq!(*table.read(510, 4).unwrap(), [510, 511, 512, 513]);
        assert_eq!(table.read(1499, 2), None);
        assert_eq!(table.read(usize::MAX, 2), None);
    }

    #[test]
    fn a_change_keeps_only_the_pages_that_it_replaced() {
        // It grows into a second volume.
        let mut table = counting(86_000);
        table.begin();
        table.write(600, &[7]);
        table.append(&[9; 2000]);
        let undo = table.finish().unwrap();
        assert_eq!(undo.pages.keys().collect::<Vec<_>>(), [&1, &167]);

        let edited = table.clone();
        let redo = table.exchange(undo);
        assert!(table == counting(86_000));
        table.exchange(redo);
        assert!(table == edited);
    }
}
