//! The part index, and the changes that can be made to it.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};

use super::layout::{Extent, PartEntry, PartId};
use crate::common::Common;
use crate::text::{excerpt, suggestion};

/// The bits of an entry's status. They are filed.
const RELEASED: u8 = 1;
const DELETED: u8 = 2;
const TECHNOLOGY: u8 = 4;

/// A part file holds parts, and the items of the user technology file. An item is a small part, whose
/// sheet number says what kind of item it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Parts,
    Technology,
}

impl PartEntry {
    pub fn is_released(&self) -> bool {
        self.status & RELEASED != 0
    }

    pub fn is_deleted(&self) -> bool {
        self.status & DELETED != 0
    }

    pub fn shelf(&self) -> Shelf {
        if self.status & TECHNOLOGY == 0 { Shelf::Parts } else { Shelf::Technology }
    }

    pub fn is_on(&self, shelf: Shelf) -> bool {
        self.shelf() == shelf && !self.is_deleted()
    }

    /// Of what has yet to be written.
    pub(super) fn blank(shelf: Shelf, id: PartId, date: i64) -> Self {
        Self {
            id,
            status: if shelf == Shelf::Parts { 0 } else { TECHNOLOGY },
            date,
            revision: 0,
            size: 0,
            root: Extent::default(),
            notes: BTreeMap::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Amendment {
    /// Adds it, or takes the place of the one of that name and sheet.
    File(Shelf, PartId, Box<Common>),
    /// It stays in the file until that is packed.
    Delete(Shelf, PartId),
    /// The one of that name that was deleted last.
    Undelete(Shelf, PartId),
    Copy {
        from: PartId,
        to: PartId,
    },
    Rename {
        from: PartId,
        to: PartId,
    },
    Release {
        id: PartId,
        is_released: bool,
    },
    /// Forgets all that has been deleted.
    Purge,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub entry: PartEntry,
    /// Its contents, if they are not on the disk yet.
    pub unwritten: Option<Box<Common>>,
}

#[derive(Clone, Debug, Default)]
pub struct Index(pub Vec<Slot>);

impl Index {
    pub(super) fn of(entries: Vec<PartEntry>) -> Self {
        Self(entries.into_iter().map(|entry| Slot { entry, unwritten: None }).collect())
    }

    pub fn entries(&self) -> impl Iterator<Item = &PartEntry> {
        self.0.iter().map(|slot| &slot.entry)
    }

    pub fn on(&self, shelf: Shelf) -> impl Iterator<Item = &PartEntry> {
        self.entries().filter(move |entry| entry.is_on(shelf))
    }

    pub fn find(&self, shelf: Shelf, id: &PartId) -> Option<&PartEntry> {
        self.on(shelf).find(|entry| entry.id.is(id))
    }

    pub fn slot(&self, shelf: Shelf, id: &PartId) -> Result<&Slot> {
        Ok(&self.0[self.place(shelf, id)?])
    }

    fn place(&self, shelf: Shelf, id: &PartId) -> Result<usize> {
        let place = self.entries().position(|entry| entry.is_on(shelf) && entry.id.is(id));
        place.with_context(|| {
            let others = self.on(shelf).map(|it| &it.id).filter(|it| !it.is_named(&id.name));
            let hint = suggestion(&id.name, others.map(|it| &it.name));
            format!("{} is not on file{hint}", called(shelf, id))
        })
    }

    /// An entry that may be changed.
    fn open(&mut self, shelf: Shelf, id: &PartId) -> Result<&mut Slot> {
        let place = self.place(shelf, id)?;
        ensure!(
            !self.0[place].entry.is_released(),
            "{id} is released, and so is read-only; use another name, or change its status (6.1.6)"
        );
        Ok(&mut self.0[place])
    }

    fn check_free(&self, shelf: Shelf, id: &PartId) -> Result<()> {
        ensure!(self.find(shelf, id).is_none(), "{} is on file already", called(shelf, id));
        id.check()
    }

    pub fn amend(&mut self, amendment: &Amendment, date: i64) -> Result<()> {
        match amendment {
            Amendment::File(shelf, id, common) => self.file(*shelf, id, common, date)?,
            Amendment::Delete(shelf, id) => {
                self.open(*shelf, id)?.entry.status |= DELETED;
            }
            Amendment::Undelete(shelf, id) => self.undelete(*shelf, id)?,
            Amendment::Copy { from, to } => {
                self.check_free(Shelf::Parts, to)?;
                let Slot { entry, unwritten } = self.slot(Shelf::Parts, from)?.clone();
                let entry = PartEntry { id: to.clone(), status: 0, date, revision: 1, ..entry };
                self.0.push(Slot { entry, unwritten });
            }
            Amendment::Rename { from, to } => {
                if !from.is(to) {
                    self.check_free(Shelf::Parts, to)?;
                }
                self.open(Shelf::Parts, from)?.entry.id = to.clone();
            }
            Amendment::Release { id, is_released } => {
                let place = self.place(Shelf::Parts, id)?;
                let status = &mut self.0[place].entry.status;
                *status = if *is_released { *status | RELEASED } else { *status & !RELEASED };
            }
            Amendment::Purge => self.0.retain(|slot| !slot.entry.is_deleted()),
        }
        Ok(())
    }

    fn file(&mut self, shelf: Shelf, id: &PartId, common: &Common, date: i64) -> Result<()> {
        id.check()?;
        if self.find(shelf, id).is_none() {
            self.0.push(Slot { entry: PartEntry::blank(shelf, id.clone(), date), unwritten: None });
        }
        let Slot { entry, unwritten } = self.open(shelf, id)?;
        (entry.id, entry.date) = (id.clone(), date);
        entry.revision = entry.revision.saturating_add(1);
        entry.size = common.tables().each().iter().map(|table| table.page_count() as u64).sum();
        *unwritten = Some(common.clone().into());
        Ok(())
    }

    fn undelete(&mut self, shelf: Shelf, id: &PartId) -> Result<()> {
        let is_meant = |it: &PartEntry| it.is_deleted() && it.shelf() == shelf && it.id.is(id);
        let Some(place) = self.0.iter().rposition(|slot| is_meant(&slot.entry)) else {
            bail!("{} has not been deleted since the file was last packed", called(shelf, id))
        };
        self.check_free(shelf, id).context("rename or delete the one that has taken its name")?;
        self.0[place].entry.status &= !DELETED;
        Ok(())
    }
}

fn called(shelf: Shelf, id: &PartId) -> String {
    match shelf {
        Shelf::Parts => id.to_string(),
        Shelf::Technology => format!("the item {}", excerpt(&id.name)),
    }
}

/// The part index as the original listed it. SIZE and LOC are in sectors; RL/RV is the format's
/// release and the part's revision.
pub fn index_table(parts: &[PartEntry]) -> Vec<String> {
    let line = |part: &PartEntry| {
        let (when, place) = (crate::files::local_time(part.date), part.root.address.sector);
        let version = format!("{}/{}", super::layout::VERSION, part.revision);
        let status = match (part.is_deleted(), part.is_released()) {
            (true, _) => " (DELETED)",
            (_, true) => " (RELEASED)",
            _ => "",
        };
        let PartId { name, sheet } = &part.id;
        format!("{when} {:5} {place:5} {version:>5} {sheet:5} {name}{status}", part.size)
    };
    let heading = "DATE       TIME   SIZE   LOC RL/RV SHEET NAME".to_owned();
    std::iter::once(heading).chain(parts.iter().map(line)).collect()
}
