//! Noticing that a macro, or a file that it reads, has been saved.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::Message;

/// Looking by name follows an editor that saves to a new file and renames it, on any file system.
const INTERVAL: Duration = Duration::from_millis(100);

type Stamps = BTreeMap<PathBuf, Option<(SystemTime, u64)>>;

fn stamps(files: &Mutex<BTreeSet<PathBuf>>) -> Stamps {
    let stamp =
        |path: &PathBuf| path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())));
    files
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .iter()
        .map(|path| (path.clone(), stamp(path)))
        .collect()
}

pub fn watch(files: Arc<Mutex<BTreeSet<PathBuf>>>, sender: Sender<Message>) {
    let (mut known, mut is_pending) = (stamps(&files), false);
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(INTERVAL);
            let now = stamps(&files);
            let has_changed = known.iter().any(|(path, stamp)| now.get(path) != Some(stamp));
            // A file is left until it has stopped changing, so that half of it is never run.
            if is_pending && !has_changed && sender.send(Message::Saved).is_err() {
                return;
            }
            (known, is_pending) = (now, has_changed);
        }
    });
}
