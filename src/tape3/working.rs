//! Working-part storage: a copy of the part in hand that follows every finished function.
//!
//! It is a TAPE3 file of its own, beside the part file, because it must exist before that does and
//! must leave it untouched. Its session keeps it locked, so one that can be locked is an orphan.

use std::fs::{File, OpenOptions};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::filing::Filing;
use super::layout::checksum;
use super::tape::Tape;
use super::{PartEntry, PartId, Refusal};
use crate::common::Common;
use crate::files;

const SUFFIX: &str = ".work";
const STATE_KEY: &str = "working state";

/// What a session needs, beside the part, to carry on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WorkingState {
    /// The part's name and sheet now; the file's own entry keeps one name throughout.
    pub id: PartId,
    pub suspended: bool,
    pub unfiled: bool,
    /// The fingerprint of the filed part that this one came from.
    pub filed_as: Option<u128>,
    /// The middle of the window, and its width.
    pub window: Option<[f64; 3]>,
}

pub struct WorkingStorage {
    part_file: PathBuf,
    open: Option<(PathBuf, Tape<File>)>,
}

/// A working part whose session has ended.
pub struct Orphan {
    pub path: PathBuf,
    pub entry: PartEntry,
    pub state: WorkingState,
    tape: Tape<File>,
}

/// The folders to try, each with the start of the file's name there. The second is for a part file
/// in a folder that cannot be written to.
fn homes(part_file: &Path) -> Vec<(PathBuf, String)> {
    let name = part_file.file_name().unwrap_or_default().to_string_lossy();
    let whole_path = std::path::absolute(part_file).unwrap_or_else(|_| part_file.to_owned());
    let key = checksum(whole_path.as_os_str().as_encoded_bytes());
    let beside = (files::folder_of(part_file).to_owned(), format!(".{name}."));
    let elsewhere = files::state_folder().map(|folder| (folder, format!("{key:032x}.")));
    std::iter::once(beside).chain(elsewhere).collect()
}

impl WorkingStorage {
    pub fn for_part_file(part_file: &Path) -> Self {
        Self { part_file: part_file.to_owned(), open: None }
    }

    pub fn is_in_use(&self) -> bool {
        self.open.is_some()
    }

    pub fn save(&mut self, common: &Common, state: &WorkingState) -> Result<()> {
        let (_, tape) = match &mut self.open {
            Some(open) => open,
            empty => empty.insert(create(&self.part_file)?),
        };
        let id = PartId { name: "WORKING PART".to_owned(), sheet: 1 };
        let notes = [(STATE_KEY.to_owned(), serde_json::to_string(state)?)].into();
        tape.file(Filing { id: &id, common, date: files::date(), notes }).map(drop)
    }

    pub fn discard(&mut self) {
        if let Some((path, _lock)) = self.open.take() {
            // One left behind is only offered back, which does no harm.
            let _ = std::fs::remove_file(path);
        }
    }

    /// Carries on with an orphan's file, and returns its part.
    pub fn adopt(&mut self, orphan: Orphan) -> Result<Common> {
        let common = orphan.tape.load(&orphan.entry).with_context(|| files::shown(&orphan.path))?;
        self.discard();
        self.open = Some((orphan.path, orphan.tape));
        Ok(common)
    }

    /// The orphans that hold something to offer, newest first, and why any other cannot be read.
    pub fn orphans(&self) -> (Vec<Orphan>, Vec<anyhow::Error>) {
        let (mut orphans, mut faults) = (Vec::new(), Vec::new());
        for (folder, prefix) in homes(&self.part_file) {
            for item in folder.read_dir().into_iter().flatten().flatten() {
                let name = item.file_name().to_string_lossy().into_owned();
                if name.starts_with(&prefix) && name.ends_with(SUFFIX) {
                    match Orphan::at(&item.path()).with_context(|| files::shown(&item.path())) {
                        Ok(orphan) => orphans.extend(orphan),
                        Err(fault) => faults.push(fault),
                    }
                }
            }
        }
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.entry.date));
        (orphans, faults)
    }
}

fn create(part_file: &Path) -> Result<(PathBuf, Tape<File>)> {
    let mut created = Err(std::io::ErrorKind::NotFound.into());
    for (folder, prefix) in homes(part_file) {
        created = created.or_else(|_: std::io::Error| {
            std::fs::create_dir_all(&folder)?;
            tempfile::Builder::new().prefix(&prefix).suffix(SUFFIX).tempfile_in(&folder)
        });
    }
    let (file, path) = created.context("no folder will take the working part")?.keep()?;
    file.lock()?;
    files::sync_folder_of(&path);
    Ok((path, Tape::new(file)))
}

impl Orphan {
    /// `None` if the file is in use or is someone else's, or held nothing unfiled and is now gone.
    fn at(path: &Path) -> Result<Option<Self>> {
        let opened = OpenOptions::new().read(true).write(true).open(path).ok();
        let unlocked =
            |file: &File| file.metadata().is_ok_and(|it| it.len() > 0) && file.try_lock().is_ok();
        let Some(tape) = opened.filter(unlocked).map(Tape::new) else {
            return Ok(None);
        };
        let entry = match tape.contents() {
            // Its session ended during the first write, so it never held a part.
            Err(why) if matches!(why.downcast_ref(), Some(Refusal::Foreign)) => {
                return Ok(std::fs::remove_file(path).map(|()| None)?);
            }
            contents => contents?.parts.pop().context("it holds no part")?,
        };
        let state = entry.notes.get(STATE_KEY).context("it is not working-part storage")?;
        let orphan =
            Self { path: path.to_owned(), state: serde_json::from_str(state)?, entry, tape };
        if orphan.state.unfiled || orphan.state.suspended {
            return Ok(Some(orphan));
        }
        orphan.discard().map(|()| None)
    }

    pub fn discard(self) -> Result<()> {
        std::fs::remove_file(&self.path).with_context(|| files::shown(&self.path))
    }
}
