//! A growable list of words, held in shared, copy-on-write pages.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

pub const PAGE_WORDS: usize = 512;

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

/// What it takes to put a table back: its length, and only the pages that differ.
#[derive(Clone, Debug, Default)]
pub(super) struct TableChange {
    length: usize,
    pages: BTreeMap<usize, Arc<Page>>,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pages: Vec<Arc<Page>>,
    length: usize,
    /// The way back to the start of the open transaction.
    journal: Option<TableChange>,
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let same = |(ours, theirs): (&Arc<Page>, &Arc<Page>)| {
            Arc::ptr_eq(ours, theirs) || ours.words == theirs.words
        };
        self.length == other.length && self.pages.iter().zip(&other.pages).all(same)
    }
}

impl Table {
    /// `None` unless there are exactly as many pages as `length` words fill.
    pub fn from_pages(pages: Vec<Arc<Page>>, length: usize) -> Option<Self> {
        (pages.len() == length.div_ceil(PAGE_WORDS)).then_some(Self {
            pages,
            length,
            journal: None,
        })
    }

    pub fn of_words(words: &[u64]) -> Self {
        let mut table = Self::default();
        table.append(words);
        table
    }

    pub fn pages(&self) -> &[Arc<Page>] {
        &self.pages
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// A run of words, copied only if it spans pages; `None` if it passes the table's end.
    pub fn read(&self, start: usize, count: usize) -> Option<Cow<'_, [u64]>> {
        if count == 0 {
            return Some(Cow::Borrowed(&[]));
        }
        let end = start.checked_add(count).filter(|end| *end <= self.length)?;
        let offset = start % PAGE_WORDS;
        if let Some(words) = self.pages[start / PAGE_WORDS].words.get(offset..offset + count) {
            return Some(Cow::Borrowed(words));
        }
        let word = |at: usize| self.pages[at / PAGE_WORDS].words[at % PAGE_WORDS];
        Some((start..end).map(word).collect())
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
        self.length += words.len();
        let pages = self.length.div_ceil(PAGE_WORDS);
        self.pages.resize_with(pages, || Page::new([0; PAGE_WORDS], None));
        self.write(start, words);
        start
    }

    /// Overwrites words that are already in the table.
    pub(super) fn write(&mut self, mut start: usize, mut words: &[u64]) {
        while !words.is_empty() {
            let (index, offset) = (start / PAGE_WORDS, start % PAGE_WORDS);
            let (here, rest) = words.split_at(words.len().min(PAGE_WORDS - offset));
            let place = offset..offset + here.len();
            if self.pages[index].words[place.clone()] != *here {
                self.page_to_change(index).words[place].copy_from_slice(here);
            }
            (start, words) = (start + here.len(), rest);
        }
    }

    fn page_to_change(&mut self, index: usize) -> &mut Page {
        if let Some(journal) = &mut self.journal
            && index < journal.length.div_ceil(PAGE_WORDS)
        {
            journal.pages.entry(index).or_insert_with(|| self.pages[index].clone());
        }
        let page = Arc::make_mut(&mut self.pages[index]);
        page.checksum.take();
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
        TableChange { length: self.length, pages: self.pages.iter().cloned().enumerate().collect() }
    }

    /// Applies a change, and returns the change that would take it back.
    pub(super) fn exchange(&mut self, change: TableChange) -> TableChange {
        let kept = change.length.div_ceil(PAGE_WORDS).min(self.pages.len());
        let mut back = TableChange {
            length: std::mem::replace(&mut self.length, change.length),
            pages: (kept..).zip(self.pages.drain(kept..)).collect(),
        };
        for (index, page) in change.pages {
            match self.pages.get_mut(index) {
                Some(slot) => drop(back.pages.insert(index, std::mem::replace(slot, page))),
                None => self.pages.push(page),
            }
        }
        back
    }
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
        let mut table = counting(5000);
        table.begin();
        table.write(600, &[7]);
        table.append(&[9; 2000]);
        let undo = table.finish().unwrap();
        assert_eq!(undo.pages.keys().collect::<Vec<_>>(), [&1, &9]);

        let edited = table.clone();
        let redo = table.exchange(undo);
        assert!(table == counting(5000));
        table.exchange(redo);
        assert!(table == edited);
    }
}
