//! Records in batches from a second thread, so that parsing and building each have a core.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::Scope;

use super::groups::Place;
use super::record::{Record, Records};

const BATCH_RECORDS: usize = 1024;
/// Batches that go round between the threads. Waking a thread is dear, so they are few and large.
const BATCHES: usize = 4;

type Batch<'a> = Vec<Record<'a>>;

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
            for mut batch in std::iter::repeat_n(Batch::new(), BATCHES).chain(to_fill) {
                batch.resize_with(BATCH_RECORDS, Record::empty);
                let count =
                    batch.iter_mut().map_while(|record| records.read(record).then_some(())).count();
                batch.truncate(count);
                if to_read.send(batch).is_err() || count < BATCH_RECORDS {
                    break;
                }
            }
        });
        let batch = filled.recv().unwrap_or_default();
        Self { filled, spent, batch, next: 0, place: Place::Line(1) }
    }

    pub fn next_is(&self, name: &str) -> bool {
        self.batch.get(self.next).is_some_and(|record| record.name == name)
    }

    /// Exchanges `record` for the next, so that its buffers are used again. False at the end.
    pub fn read(&mut self, record: &mut Record<'a>) -> bool {
        let Some(next) = self.batch.get_mut(self.next) else { return false };
        std::mem::swap(record, next);
        self.place = record.end;
        self.next += 1;
        if self.next == self.batch.len() {
            // The thread has gone if the file has ended, and then needs no more batches.
            let _ = self.spent.send(std::mem::take(&mut self.batch));
            (self.batch, self.next) = (self.filled.recv().unwrap_or_default(), 0);
        }
        true
    }
}
