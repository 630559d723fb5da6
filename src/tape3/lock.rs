//! The writer's lock, and the note that tells a second writer who has it.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use super::Refusal;
use crate::files;
use crate::text::printable;

/// Opens a part file for writing. It is locked until it is closed.
pub fn take(path: &Path, patience: Duration) -> Result<File> {
    let deadline = Instant::now() + patience;
    loop {
        let file = OpenOptions::new().read(true).write(true).open(path)?;
        match file.try_lock() {
            // Packing puts a new file in the old one's place, and a lock on the old one is worth nothing.
            Ok(()) if files::is_same(&file, path) => {
                let _ = std::fs::remove_file(Notice::path_for(path));
                return Ok(file);
            }
            Err(TryLockError::Error(error)) => return Err(error).context("it cannot be locked"),
            _ if Instant::now() >= deadline => bail!(Refusal::Locked(Notice::holder_of(path))),
            _ => std::thread::sleep(Duration::from_millis(5)),
        }
    }
}

/// A hidden file beside the part file, for as long as a workstation holds that. It only informs: one that
/// a crash has left behind stops nobody, and the next writer removes it.
pub struct Notice(PathBuf);

impl Notice {
    const LONGEST: u64 = 400;

    /// `None` if the folder cannot be written.
    pub fn post(part_file: &Path) -> Option<Self> {
        let path = Self::path_for(part_file);
        let mut file = File::create_new(&path).ok()?;
        let since = files::local_time(jiff::Timestamp::now().as_second());
        let _ = write!(file, "{}, process {}, since {since}", files::user(), std::process::id());
        Some(Self(path))
    }

    fn path_for(part_file: &Path) -> PathBuf {
        let real = part_file.canonicalize().unwrap_or(part_file.to_owned());
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        real.with_file_name(format!(".{name}.holder"))
    }

    fn holder_of(part_file: &Path) -> String {
        let path = Self::path_for(part_file);
        let is_notice =
            path.symlink_metadata().is_ok_and(|it| it.is_file() && it.len() <= Self::LONGEST);
        let text = is_notice.then(|| std::fs::read_to_string(&path).ok()).flatten();
        text.map_or("another process".to_owned(), |it| {
            format!("another process ({})", printable(&it))
        })
    }
}

impl Drop for Notice {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}
