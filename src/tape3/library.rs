//! A part file by its path: finding parts, the writer's lock, and making the file.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use super::filing::Filing;
use super::tape::{Contents, Tape};
use super::{PartEntry, PartId, Refusal};
use crate::common::Common;
use crate::files;
use crate::text::{excerpt, suggestion};

/// Long enough for another command to finish filing; a workstation holds its lock for longer.
const LOCK_PATIENCE: Duration = Duration::from_secs(2);

/// As much of a part's name and sheet as the user gave.
#[derive(Clone, Debug, Default)]
pub struct Selector {
    pub name: Option<String>,
    pub sheet: Option<u32>,
}

impl Selector {
    pub fn of(id: &PartId) -> Self {
        Self { name: Some(id.name.clone()), sheet: Some(id.sheet) }
    }

    pub fn matches(&self, id: &PartId) -> bool {
        self.name.as_ref().is_none_or(|name| id.is_named(name))
            && self.sheet.is_none_or(|sheet| sheet == id.sheet)
    }

    /// The part that is meant, with defaults for what was not said.
    pub fn or(&self, default: &PartId) -> PartId {
        PartId {
            name: self.name.clone().unwrap_or_else(|| default.name.clone()),
            sheet: self.sheet.unwrap_or(default.sheet),
        }
    }

    fn choose<'a>(&self, parts: &'a [PartEntry]) -> Result<&'a PartEntry> {
        let matching: Vec<&PartEntry> =
            parts.iter().filter(|part| self.matches(&part.id)).collect();
        let on_file: Vec<String> = parts.iter().take(20).map(|part| part.id.to_string()).collect();
        let on_file = on_file.join(", ") + if parts.len() > 20 { " ..." } else { "" };
        match (&matching[..], &self.name) {
            ([only], _) => Ok(only),
            ([], Some(name)) if !parts.iter().any(|part| part.id.is_named(name)) => {
                let hint = suggestion(name, parts.iter().map(|part| &part.id.name));
                bail!("it has no part named {}; it holds {on_file}{hint}", excerpt(name))
            }
            ([], _) => bail!("it has no such sheet; it holds {on_file}"),
            _ => bail!("it holds {on_file}; choose one with --part and --sheet"),
        }
    }
}

/// What a part file holds.
#[derive(Debug, Default)]
pub struct Listing {
    pub parts: Vec<PartEntry>,
    /// One copy of sector zero is bad. Nothing is lost, and the next filing mends it.
    pub running_on_spare: bool,
}

pub struct Library {
    path: PathBuf,
    /// Open for writing, and locked until this is dropped.
    held: Option<Tape<File>>,
}

impl Library {
    /// Touches nothing: the file need not exist until a part is filed.
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), held: None }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether there is no file yet, or only an empty one.
    pub fn is_blank(&self) -> bool {
        match self.path.metadata() {
            Ok(metadata) => metadata.is_file() && metadata.len() == 0,
            Err(error) => error.kind() == ErrorKind::NotFound,
        }
    }

    pub fn list(&mut self) -> Result<Listing> {
        if self.is_blank() {
            return Ok(Listing::default());
        }
        self.read(|_, contents| {
            Ok(Listing {
                parts: contents.parts.clone(),
                running_on_spare: contents.sound != [true; 2],
            })
        })
    }

    pub fn load(&mut self, selector: &Selector) -> Result<(PartEntry, Common)> {
        self.read(|tape, contents| {
            let part = selector.choose(&contents.parts)?;
            Ok((part.clone(), tape.load(part)?))
        })
    }

    fn read<T>(&mut self, action: impl Fn(&mut Tape<File>, &Contents) -> Result<T>) -> Result<T> {
        let outcome = match &mut self.held {
            Some(tape) => tape.contents().and_then(|contents| action(tape, &contents)),
            None => read_unlocked(&self.path, action),
        };
        outcome.with_context(|| files::shown(&self.path))
    }

    /// Takes the writer's lock if it is free now.
    pub fn hold(&mut self) -> Result<()> {
        self.hold_within(Duration::ZERO).with_context(|| files::shown(&self.path))
    }

    fn hold_within(&mut self, patience: Duration) -> Result<()> {
        if self.held.as_ref().is_some_and(|tape| files::is_same(&tape.disk, &self.path)) {
            return Ok(());
        }
        let file = OpenOptions::new().read(true).write(true).open(&self.path)?;
        let deadline = Instant::now() + patience;
        loop {
            match file.try_lock() {
                Ok(()) => break,
                Err(TryLockError::Error(error)) => {
                    return Err(error).context("it cannot be locked");
                }
                Err(TryLockError::WouldBlock) if Instant::now() >= deadline => {
                    bail!(Refusal::Locked)
                }
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            }
        }
        self.held = Some(Tape::new(file));
        Ok(())
    }

    /// Adds a part or replaces the one of that name and sheet, and keeps the writer's lock.
    pub fn file(&mut self, id: &PartId, common: &Common) -> Result<PartEntry> {
        self.file_here(id, common)
            .with_context(|| format!("cannot file to {}", files::shown(&self.path)))
    }

    fn file_here(&mut self, id: &PartId, common: &Common) -> Result<PartEntry> {
        id.check()?;
        let filing = || Filing { id, common, date: files::date(), notes: Default::default() };
        if self.is_blank()
            && let Some(entry) = self.create(filing())?
        {
            return Ok(entry);
        }
        self.hold_within(LOCK_PATIENCE)?;
        self.held.as_mut().context(Refusal::Locked)?.file(filing())
    }

    /// Makes the file whole under another name first, so that a crash leaves no half-made one.
    /// `None` if another process made it meanwhile.
    fn create(&mut self, filing: Filing<'_>) -> Result<Option<PartEntry>> {
        let (file, temporary) = files::temporary_beside(&self.path)?.into_parts();
        file.lock()?;
        let mut tape = Tape::new(file);
        let entry = tape.file(filing)?;
        if let Err(refused) = temporary.persist_noclobber(&self.path) {
            if refused.error.kind() != ErrorKind::AlreadyExists {
                return Err(refused.error.into());
            }
            self.hold_within(LOCK_PATIENCE)?;
            if !self.is_blank() {
                return Ok(None);
            }
            refused.path.persist(&self.path)?;
        }
        files::sync_folder_of(&self.path);
        self.held = Some(tape);
        Ok(Some(entry))
    }
}

impl PartId {
    /// Sheet 1 of a part named after a file.
    pub fn after(source: &Path) -> Self {
        Self { name: files::stem(source), sheet: 1 }
    }

    pub fn check(&self) -> Result<()> {
        let longest = Self::LONGEST_NAME;
        let fits = (1..=longest).contains(&self.name.trim().chars().count());
        ensure!(fits, "a part's name is 1 to {longest} characters long");
        Ok(())
    }
}

/// Readers take no lock. A writer may reuse a sector under one, which then looks like damage, so a
/// failure counts only if nothing was filed meanwhile.
fn read_unlocked<T>(
    path: &Path,
    action: impl Fn(&mut Tape<File>, &Contents) -> Result<T>,
) -> Result<T> {
    const ATTEMPTS: usize = 20;
    let mut tape = Tape::new(File::open(path)?);
    let mut failed_at = None;
    for _ in 0..ATTEMPTS {
        let contents = tape.contents();
        let generation = Some(contents.as_ref().map(|contents| contents.zero.generation).ok());
        match contents.and_then(|contents| action(&mut tape, &contents)) {
            Err(_) if failed_at != generation => failed_at = generation,
            outcome => return outcome,
        }
    }
    bail!("it keeps changing while it is read; try again")
}

/// The part index as the original listed it. SIZE and LOC are in sectors; RL/RV is the format's
/// release and the part's revision.
pub fn index_table(parts: &[PartEntry]) -> Vec<String> {
    let line = |part: &PartEntry| {
        let (when, place) = (files::local_time(part.date), part.root.address.sector);
        let version = format!("{}/{}", super::layout::VERSION, part.revision);
        format!(
            "{when} {:5} {place:5} {version:>5} {:5} {}",
            part.size, part.id.sheet, part.id.name
        )
    };
    let heading = "DATE       TIME   SIZE   LOC RL/RV SHEET NAME".to_owned();
    std::iter::once(heading).chain(parts.iter().map(line)).collect()
}
