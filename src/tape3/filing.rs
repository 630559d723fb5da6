//! Filing a part, so that a crash at any moment leaves the old part or the new one.
//!
//! Nothing in use is overwritten. New pages go to free sectors and are synced; then each copy of
//! sector zero is written and synced in turn. A page that the file already holds, known by its
//! checksum, is not written again.

use std::collections::BTreeMap;

use anyhow::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Disk;
use super::index::{Amendment, Index, Shelf, Slot};
use super::layout::{
    self, Address, Extent, FIRST_DATA_SECTOR, PartEntry, PartId, Root, SECTOR_BYTES, Sector,
    SectorZero, StoredTable,
};
use super::ledger::{self, Ledger};
use super::tape::{Contents, Tape};
use crate::common::{Common, Page, Table, Volume};

/// Consecutive sectors are gathered into writes of up to this size.
const LARGEST_WRITE: usize = 256 * SECTOR_BYTES;

pub struct Filing<'a> {
    pub id: &'a PartId,
    pub common: &'a Common,
    pub date: i64,
    pub notes: BTreeMap<String, String>,
}

/// What is taken besides the ledger's sectors: by the roots and the index, and by this filing.
#[derive(Default)]
struct Space {
    taken: FxHashSet<u64>,
    by_checksum: FxHashMap<u128, u64>,
    /// No sector below this is free.
    lowest_free: u64,
}

impl Space {
    fn allocate(&mut self, count: u64, ledger: &Ledger) -> u64 {
        let is_taken = |sector: &u64| ledger.is_taken(*sector) || self.taken.contains(sector);
        let mut first = self.lowest_free.max(FIRST_DATA_SECTOR);
        while is_taken(&first) {
            first += 1;
        }
        self.lowest_free = first;
        while let Some(obstacle) = (first..first + count).find(is_taken) {
            first = obstacle + 1;
        }
        self.taken.extend(first..first + count);
        first
    }
}

impl<D: Disk> Tape<D> {
    /// Adds the part, or replaces the part of that name and sheet, with notes for its entry.
    pub fn file(&mut self, filing: Filing<'_>) -> Result<()> {
        let Filing { id, common, date, mut notes } = filing;
        self.amend(|index| {
            index.amend(&Amendment::File(Shelf::Parts, id.clone(), common.clone().into()), date)?;
            let filed = index.0.iter_mut().find(|slot| slot.unwritten.is_some());
            filed.into_iter().for_each(|slot| slot.entry.notes.append(&mut notes));
            Ok(())
        })
    }

    /// Makes every change to the index, or none. An empty disk becomes a new file.
    pub fn amend(&mut self, change: impl FnOnce(&mut Index) -> Result<()>) -> Result<()> {
        let contents = if self.disk.size()? == 0 { Contents::default() } else { self.contents()? };
        let mut index = Index::of(contents.parts.clone());
        change(&mut index)?;
        self.commit(&contents, index.0.into_iter().map(Ok))
    }

    /// Makes a new file of these parts, on an empty disk. One at a time is in memory.
    pub fn fill(&mut self, parts: impl Iterator<Item = Result<(PartEntry, Common)>>) -> Result<()> {
        let slot = |(entry, common): (_, Common)| Slot { entry, unwritten: Some(common.into()) };
        self.commit(&Contents::default(), parts.map(|part| part.map(slot)))
    }

    fn commit(
        &mut self,
        contents: &Contents,
        slots: impl Iterator<Item = Result<Slot>>,
    ) -> Result<()> {
        let (old_size, space) = (self.disk.size()?, self.space_in_use(contents)?);
        let mut output = Output { tape: self, space, pending: Vec::new(), pending_sector: 0 };
        let index = match output.parts_and_index(slots) {
            Ok(written) => written,
            Err(error) => {
                // Gives a full disk its space back. The file is sound whether or not this works.
                let _ = self.disk.truncate(old_size);
                return Err(error);
            }
        };
        let generation = contents.zero.generation.wrapping_add(1);
        let zero = SectorZero { version: layout::VERSION, generation, index }.pack()?;
        // The other copy may be stale from an earlier crash, so it must not be the one relied on.
        for copy in [1 - contents.copy_in_force, contents.copy_in_force] {
            self.disk.write_at(copy * SECTOR_BYTES as u64, &zero)?;
            self.disk.sync()?;
        }
        Ok(())
    }

    /// Brings the ledger up to date, and verifies every page that is new to it: a filing must not lean on a
    /// damaged one, nor touch its file.
    fn space_in_use(&mut self, contents: &Contents) -> Result<Space> {
        let (mut space, mut directories) = (Space::default(), Vec::new());
        space.taken.extend(contents.zero.index.sectors());
        for part in &contents.parts {
            space.taken.extend(part.root.sectors());
            for (number, table) in (1..).zip(self.root(part)?.tables) {
                directories.extend(table.directories.into_iter().map(|it| (it, number, &part.id)));
            }
        }
        self.ledger.keep_only(&directories.iter().map(|it| it.0).collect());
        for (directory, number, id) in directories {
            if !self.ledger.knows(&directory) {
                let pages = self.verified_pages(directory, &|| format!("TAB{number} of {id}"))?;
                self.ledger.enter(directory, pages);
            }
        }
        Ok(space)
    }

    fn verified_pages(
        &mut self,
        directory: Address,
        what: &dyn Fn() -> String,
    ) -> Result<Vec<Address>> {
        let pages: Vec<Address> =
            Address::unpack_directory(&self.sector(directory, what)?).collect();
        for page in &pages {
            if !self.verified.contains(page) {
                self.sector(*page, what)?;
                self.verified.insert(*page);
            }
        }
        Ok(pages)
    }
}

struct Output<'a, D> {
    tape: &'a mut Tape<D>,
    space: Space,
    pending: Vec<u8>,
    pending_sector: u64,
}

impl<D: Disk> Output<'_, D> {
    fn parts_and_index(&mut self, slots: impl Iterator<Item = Result<Slot>>) -> Result<Extent> {
        let entries = slots.map(|slot| self.part(slot?)).collect::<Result<Vec<_>>>()?;
        let index = self.record(layout::encode(&entries)?)?;
        self.flush()?;
        self.tape.disk.sync()?;
        Ok(index)
    }

    fn part(&mut self, Slot { entry, unwritten }: Slot) -> Result<PartEntry> {
        let Some(common) = unwritten else { return Ok(entry) };
        let tables = common.tables().each();
        let root = Root {
            modals: layout::modals_to_pairs(&common.modals)?,
            tables: tables.iter().map(|table| self.table(table)).collect::<Result<_>>()?,
        };
        let size = tables.iter().map(|table| table.page_count() as u64).sum();
        Ok(PartEntry { size, root: self.record(layout::encode(&root)?)?, ..entry })
    }

    fn table(&mut self, table: &Table) -> Result<StoredTable> {
        let directories = table.volumes().iter().map(|volume| self.directory(volume));
        Ok(StoredTable {
            words: table.len() as u64,
            directories: directories.collect::<Result<_>>()?,
        })
    }

    fn directory(&mut self, volume: &Volume) -> Result<Address> {
        let checksum = |page: &Page| page.checksum(|| layout::checksum(&page_bytes(page)));
        let digest = volume.digest(|| ledger::digest(volume.pages().iter().map(|it| checksum(it))));
        if let Some(directory) = self.tape.ledger.directory_with(digest) {
            return Ok(directory);
        }
        let pages =
            volume.pages().iter().map(|page| self.sector(checksum(page), || page_bytes(page)));
        let directory = Address::pack_directory(&pages.collect::<Result<Vec<_>>>()?);
        self.sector(layout::checksum(&directory), || directory)
    }

    fn sector(&mut self, checksum: u128, bytes: impl FnOnce() -> Sector) -> Result<Address> {
        let ledger = &self.tape.ledger;
        if let Some(sector) =
            ledger.sector_with(checksum).or(self.space.by_checksum.get(&checksum).copied())
        {
            return Ok(Address { sector, checksum });
        }
        let address = Address { sector: self.space.allocate(1, ledger), checksum };
        self.space.by_checksum.insert(checksum, address.sector);
        self.tape.verified.insert(address);
        self.write(address.sector, &bytes())?;
        Ok(address)
    }

    fn record(&mut self, mut bytes: Vec<u8>) -> Result<Extent> {
        let (length, checksum) = (bytes.len(), layout::checksum(&bytes));
        bytes.resize(length.next_multiple_of(SECTOR_BYTES), 0);
        let sector = self.space.allocate((bytes.len() / SECTOR_BYTES) as u64, &self.tape.ledger);
        self.write(sector, &bytes)?;
        Ok(Extent { address: Address { sector, checksum }, bytes: length as u64 })
    }

    fn write(&mut self, sector: u64, bytes: &[u8]) -> Result<()> {
        let follows = sector == self.pending_sector + (self.pending.len() / SECTOR_BYTES) as u64;
        if !follows || self.pending.len() >= LARGEST_WRITE {
            self.flush()?;
            self.pending_sector = sector;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        if !self.pending.is_empty() {
            self.tape.disk.write_at(self.pending_sector * SECTOR_BYTES as u64, &self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }
}

fn page_bytes(page: &Page) -> Sector {
    let mut sector = [0; SECTOR_BYTES];
    for (bytes, word) in sector.as_chunks_mut().0.iter_mut().zip(page.words()) {
        *bytes = word.to_le_bytes();
    }
    sector
}
