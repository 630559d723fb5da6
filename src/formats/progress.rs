//! Telling the user how far a long read has got, and letting them stop it.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};

/// A file smaller than this is read before a report could be.
const REPORT_EVERY: usize = 4 << 20;

/// Takes the share that is done, and last of all 1.
pub type Watcher = Rc<dyn Fn(f64)>;

#[derive(Clone, Default)]
pub struct Progress {
    pub watcher: Option<Watcher>,
    pub interrupt: Arc<AtomicBool>,
}

impl Progress {
    pub fn over(&self, bytes: usize) -> Meter {
        Meter { progress: self.clone(), total: bytes, next_report: REPORT_EVERY }
    }
}

pub struct Meter {
    progress: Progress,
    total: usize,
    next_report: usize,
}

impl Meter {
    /// Cheap enough to call for every record. Fails if the user has interrupted.
    #[inline]
    pub fn reach(&mut self, bytes: usize) -> Result<()> {
        if bytes >= self.next_report {
            self.next_report = bytes + REPORT_EVERY;
            self.report((bytes as f64 / self.total as f64).min(0.99));
            ensure!(!self.progress.interrupt.load(Ordering::Relaxed), "interrupted");
        }
        Ok(())
    }

    fn report(&self, share: f64) {
        self.progress.watcher.iter().for_each(|watcher| watcher(share));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.next_report > REPORT_EVERY {
            self.report(1.0);
        }
    }
}
