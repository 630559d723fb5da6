//! Records in batches from a second thread, so that parsing and building each have a core.

use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::Scope;

use super::groups::{Group, Place};
use super::record::{Record, Records};

const BATCH_RECORDS: usize = 1024;
/// Batches that go round between the threads. Waking a thread is dear, so they are few and large.
const BATCHES: usize = 4;

/// Flat, because one core reads what another wrote much sooner if it does so in order.
#[derive(Clone, Default)]
struct Batch<'a> {
    /// Each without its groups, and with their place.
    records: Vec<(Record<'a>, Range<usize>)>,
    groups: Vec<Group<'a>>,
}

impl<'a> Batch<'a> {
    /// False if the file has ended.
    fn refill(&mut self, source: &mut Records<'a>) -> bool {
        self.records.clear();
        self.groups.clear();
        let mut record = Record::empty();
        while self.records.len() < BATCH_RECORDS && source.read(&mut record) {
            let start = self.groups.len();
            self.groups.extend_from_slice(&record.groups);
            self.records.push((record.with_groups(Vec::new()), start..self.groups.len()));
        }
        self.records.len() == BATCH_RECORDS
    }
}

pub struct Feed<'a> {
    filled: Receiver<Batch<'a>>,
    spent: Sender<Batch<'a>>,
    batch: Batch<'a>,
    /// Within `batch`, unless the file has ended.
    next: usize,
    /// Where the last record that was read ends.
    pub place: Place,
}

impl<'a> Feed<'a> {
    /// The thread stops at the end of the file, or when this is dropped.
    pub fn start<'scope>(mut records: Records<'a>, scope: &'scope Scope<'scope, '_>) -> Self
    where
        'a: 'scope,
    {
        let ((spent, to_fill), (to_read, filled)) = (mpsc::channel(), mpsc::channel());
        scope.spawn(move || {
            for mut batch in std::iter::repeat_n(Batch::default(), BATCHES).chain(to_fill) {
                let has_more = batch.refill(&mut records);
                if to_read.send(batch).is_err() || !has_more {
                    break;
                }
            }
        });
        let batch = filled.recv().unwrap_or_default();
        Self { filled, spent, batch, next: 0, place: Place::Line(1) }
    }

    pub fn next_is(&self, name: &str) -> bool {
        self.batch.records.get(self.next).is_some_and(|(record, _)| record.name == name)
    }

    /// Puts the next in `record`, whose buffer is used again. False at the end.
    pub fn read(&mut self, record: &mut Record<'a>) -> bool {
        let Some((next, place)) = self.batch.records.get(self.next) else { return false };
        let mut groups = std::mem::take(&mut record.groups);
        self.batch.groups[place.clone()].clone_into(&mut groups);
        *record = next.with_groups(groups);
        self.place = record.end;
        self.next += 1;
        if self.next == self.batch.records.len() {
            // The thread has gone if the file has ended, and then needs no more batches.
            let _ = self.spent.send(std::mem::take(&mut self.batch));
            (self.batch, self.next) = (self.filled.recv().unwrap_or_default(), 0);
        }
        true
    }
}
