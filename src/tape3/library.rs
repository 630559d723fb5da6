//! A part file by its path: finding parts, the writer's lock, and making the file.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use super::lock::{self, Notice};
use super::tape::{Contents, Tape};
use super::{Amendment, Index, PartEntry, PartId, Shelf};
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

    /// The place among `parts` of the only one that is meant.
    pub fn choose(&self, parts: &[&PartId]) -> Result<usize> {
        ensure!(!parts.is_empty(), "it holds no parts");
        let matching: Vec<usize> = (0..parts.len()).filter(|it| self.matches(parts[*it])).collect();
        let on_file: Vec<String> = parts.iter().take(20).map(|part| part.to_string()).collect();
        let on_file = on_file.join(", ") + if parts.len() > 20 { " ..." } else { "" };
        match (&matching[..], &self.name) {
            ([only], _) => Ok(*only),
            ([], Some(name)) if !parts.iter().any(|part| part.is_named(name)) => {
                let hint = suggestion(name, parts.iter().map(|part| &part.name));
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
    /// Whether other writers are told who holds the file.
    is_announced: bool,
    /// Declared before the file, so that it is taken down while the lock is still held.
    notice: Option<Notice>,
    /// Open for writing, and locked until this is dropped.
    held: Option<Tape<File>>,
}

impl Library {
    /// Touches nothing: the file need not exist until a part is filed.
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), is_announced: false, notice: None, held: None }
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
                parts: live_parts(contents).cloned().collect(),
                running_on_spare: contents.sound != [true; 2],
            })
        })
    }

    /// With what has been deleted, and the user technology file.
    pub fn index(&mut self) -> Result<Index> {
        if self.is_blank() {
            return Ok(Index::default());
        }
        self.read(|_, contents| Ok(Index::of(contents.parts.clone())))
    }

    pub fn load(&mut self, selector: &Selector) -> Result<(PartEntry, Common)> {
        self.read(|tape, contents| {
            let parts: Vec<&PartEntry> = live_parts(contents).collect();
            let part =
                parts[selector.choose(&parts.iter().map(|it| &it.id).collect::<Vec<_>>())?];
            Ok((part.clone(), tape.load(part)?))
        })
    }

    pub fn load_entry(&mut self, entry: &PartEntry) -> Result<Common> {
        self.read(|tape, contents| {
            let is_current = contents.parts.iter().any(|part| part.root == entry.root);
            ensure!(is_current, "{} was filed again while it was read; try again", entry.id);
            tape.load(entry)
        })
    }

    fn read<T>(&mut self, action: impl Fn(&mut Tape<File>, &Contents) -> Result<T>) -> Result<T> {
        let outcome = match &mut self.held {
            Some(tape) => tape.contents().and_then(|contents| action(tape, &contents)),
            None => read_unlocked(&self.path, action),
        };
        outcome.with_context(|| files::shown(&self.path))
    }

    /// From now on, a writer that is kept out is told by whom. For a workstation, which holds the lock for long.
    pub fn announce(&mut self) {
        self.is_announced = true;
    }

    /// Takes the writer's lock if it is free now.
    pub fn hold(&mut self) -> Result<()> {
        let path = files::shown(&self.path);
        self.hold_within(Duration::ZERO).map(drop).context(path)
    }

    fn hold_within(&mut self, patience: Duration) -> Result<&mut Tape<File>> {
        Ok(match self.held.take().filter(|tape| files::is_same(&tape.disk, &self.path)) {
            Some(tape) => self.held.insert(tape),
            None => {
                self.notice = None;
                self.keep(Tape::new(lock::take(&self.path, patience)?))
            }
        })
    }

    fn keep(&mut self, tape: Tape<File>) -> &mut Tape<File> {
        if self.is_announced && self.notice.is_none() {
            self.notice = Notice::post(&self.path);
        }
        self.held.insert(tape)
    }

    /// Makes all of the amendments or none, and keeps the writer's lock.
    pub fn amend(&mut self, amendments: &[Amendment]) -> Result<()> {
        let date = files::date();
        let write = |tape: &mut Tape<File>| {
            tape.amend(|index| amendments.iter().try_for_each(|it| index.amend(it, date)))
        };
        let mut create_or_write = || {
            if self.is_blank() && self.create(write)? {
                return Ok(());
            }
            write(self.hold_within(LOCK_PATIENCE)?)
        };
        create_or_write().with_context(|| format!("cannot file to {}", files::shown(&self.path)))
    }

    /// Makes a new part file of parts that keep their entries. It never takes the place of another.
    pub fn create_with(&mut self, parts: Vec<(PartEntry, Common)>) -> Result<()> {
        let name = files::shown(&self.path);
        let is_new = self.is_blank()
            && self
                .create(|tape| tape.fill(parts.into_iter().map(Ok)))
                .with_context(|| format!("cannot write {name}"))?;
        ensure!(is_new, "{name} is there already; name a new file");
        Ok(())
    }

    /// Makes the file whole under another name first, so that a crash leaves no half-made one.
    /// False if another process made it meanwhile.
    fn create(&mut self, write: impl FnOnce(&mut Tape<File>) -> Result<()>) -> Result<bool> {
        let (file, temporary) = files::temporary_beside(&self.path)?.into_parts();
        file.lock()?;
        let mut tape = Tape::new(file);
        write(&mut tape)?;
        if let Err(refused) = temporary.persist_noclobber(&self.path) {
            if refused.error.kind() != ErrorKind::AlreadyExists {
                return Err(refused.error.into());
            }
            self.hold_within(LOCK_PATIENCE)?;
            if !self.is_blank() {
                return Ok(false);
            }
            refused.path.persist(&self.path)?;
        }
        files::sync_folder_of(&self.path);
        self.keep(tape);
        Ok(true)
    }

    /// Writes the file afresh with no free space, beside itself, and then puts that in its place. A crash
    /// leaves the one or the other.
    pub fn pack(&mut self) -> Result<()> {
        self.pack_here().with_context(|| format!("cannot pack {}", files::shown(&self.path)))
    }

    fn pack_here(&mut self) -> Result<()> {
        let real = self.path.canonicalize()?;
        let old = self.hold_within(LOCK_PATIENCE)?;
        let (file, temporary) = files::temporary_beside(&real)?.into_parts();
        file.lock()?;
        files::copy_access(&old.disk, &file)?;
        let mut new = Tape::new(file);
        let entries = old.contents()?.parts.into_iter();
        new.fill(entries.map(|entry| Ok((entry.clone(), old.load(&entry)?.packed()?))))?;
        temporary.persist(&real)?;
        files::sync_folder_of(&real);
        self.keep(new);
        Ok(())
    }
}

fn live_parts(contents: &Contents) -> impl Iterator<Item = &PartEntry> {
    contents.parts.iter().filter(|part| part.is_on(Shelf::Parts))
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
