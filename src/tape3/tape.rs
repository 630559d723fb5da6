//! Reading a part file. Nothing is believed until its checksum has been.

use std::sync::Arc;

use anyhow::{Result, bail};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::disk::Disk;
use super::layout::{
    self, Address, Extent, LARGEST_RECORD, PartEntry, Root, SECTOR_BYTES, Sector, SectorZero,
    StoredTable,
};
use super::ledger::Ledger;
use super::{Refusal, damaged};
use crate::common::{Common, Page, Table, Tables, VOLUME_PAGES};
use crate::entity::integrity;

pub struct Tape<D> {
    pub(super) disk: D,
    /// Pages that this process has written, or has found sound before a filing.
    pub(super) verified: FxHashSet<Address>,
    pub(super) ledger: Ledger,
}

/// What sector zero says at one moment.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub zero: SectorZero,
    /// Which copies of sector zero are sound.
    pub sound: [bool; 2],
    /// A copy that says what `zero` does.
    pub copy_in_force: u64,
    pub parts: Vec<PartEntry>,
}

impl<D: Disk> Tape<D> {
    pub fn new(disk: D) -> Self {
        Self { disk, verified: FxHashSet::default(), ledger: Ledger::default() }
    }

    pub fn contents(&self) -> Result<Contents> {
        let mut start = vec![0; self.disk.size()?.min(2 * SECTOR_BYTES as u64) as usize];
        self.disk.read_at(0, &mut start)?;
        if !layout::has_signature(&start) {
            bail!(Refusal::Foreign);
        }
        let copies = [0, 1]
            .map(|copy| start.chunks_exact(SECTOR_BYTES).nth(copy).and_then(SectorZero::unpack));
        let sound = (0..).zip(copies).filter_map(|(copy, zero)| Some((copy, zero?)));
        let (copy_in_force, zero) =
            sound
                .max_by_key(|(_, zero)| (zero.version, zero.generation))
                .ok_or_else(|| damaged("both copies of sector zero fail their checksums"))?;
        if zero.version > layout::VERSION {
            bail!(Refusal::Newer(zero.version));
        }
        Ok(Contents {
            zero,
            sound: copies.map(|copy| copy.is_some()),
            copy_in_force,
            parts: layout::decode(&self.record(zero.index, &|| "the part index".to_owned())?)?,
        })
    }

    fn read_checked(
        &self,
        address: Address,
        bytes: &mut [u8],
        what: &dyn Fn() -> String,
    ) -> Result<()> {
        let sector = address.sector;
        let outside = || damaged(format!("it ends before sector {sector}, which holds {}", what()));
        let offset = sector.checked_mul(SECTOR_BYTES as u64).filter(|offset| *offset < 1 << 60);
        match self.disk.read_at(offset.ok_or_else(outside)?, bytes) {
            Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                return Err(outside());
            }
            other => other?,
        }
        if !layout::is_sound(bytes, address.checksum) {
            return Err(damaged(format!(
                "sector {sector}, which holds {}, fails its checksum",
                what()
            )));
        }
        Ok(())
    }

    fn record(&self, extent: Extent, what: &dyn Fn() -> String) -> Result<Vec<u8>> {
        if extent.bytes > LARGEST_RECORD as u64 {
            return Err(damaged(format!("{} is impossibly long", what())));
        }
        let mut bytes = vec![0; extent.bytes as usize];
        self.read_checked(extent.address, &mut bytes, what)?;
        Ok(bytes)
    }

    pub(super) fn sector(&self, address: Address, what: &dyn Fn() -> String) -> Result<Sector> {
        let mut sector = [0; SECTOR_BYTES];
        self.read_checked(address, &mut sector, what)?;
        Ok(sector)
    }

    pub(super) fn root(&self, part: &PartEntry) -> Result<Root> {
        layout::decode(&self.record(part.root, &|| format!("the modals of {}", part.id))?)
    }

    fn page_addresses(
        &self,
        table: &StoredTable,
        what: &dyn Fn() -> String,
    ) -> Result<Vec<Address>> {
        let mut pages = Vec::new();
        for directory in &table.directories {
            pages.extend(Address::unpack_directory(&self.sector(*directory, what)?));
        }
        Ok(pages)
    }

    fn table(&self, stored: &StoredTable, what: &(dyn Fn() -> String + Sync)) -> Result<Table> {
        let addresses = self.page_addresses(stored, what)?;
        // Equal pages are filed once, and should be held once.
        let mut first = FxHashMap::with_capacity_and_hasher(addresses.len(), FxBuildHasher);
        let mut distinct = Vec::new();
        let place_of = |address: Address| {
            *first.entry(address).or_insert_with(|| {
                distinct.push(address);
                distinct.len() - 1
            })
        };
        let places: Vec<usize> = addresses.into_iter().map(place_of).collect();
        let page = |address: &Address| Ok(page_of(&self.sector(*address, what)?, address.checksum));
        let read: Vec<Result<_>> =
            distinct.par_iter().with_min_len(VOLUME_PAGES).map(page).collect();
        let mut pages = read.into_iter().collect::<Result<Vec<_>>>()?;
        if pages.len() < places.len() {
            pages = places.into_iter().map(|place| pages[place].clone()).collect();
        }
        Table::from_pages(pages, stored.words as usize)
            .ok_or_else(|| damaged(format!("{} has the wrong number of pages", what())))
    }

    /// Reads a part whole and checks it, so that no damage can come to light in mid-session.
    pub fn load(&self, part: &PartEntry) -> Result<Common> {
        let root = self.root(part)?;
        let mut tables = Tables::default();
        for (number, (table, stored)) in (1..).zip(tables.each_mut().into_iter().zip(&root.tables))
        {
            *table = self.table(stored, &|| format!("TAB{number} of {}", part.id))?;
        }
        let assemble = || {
            let common = Common::from_tables(tables, layout::modals_from_pairs(&root.modals)?)?;
            integrity::check(&common)?;
            anyhow::Ok(common)
        };
        assemble().map_err(|cause| damaged(format!("in {}, {cause:#}", part.id)))
    }
}

pub(super) fn page_of(sector: &Sector, checksum: u128) -> Arc<Page> {
    let words = std::array::from_fn(|word| u64::from_le_bytes(sector.as_chunks().0[word]));
    Page::new(words, Some(checksum))
}
