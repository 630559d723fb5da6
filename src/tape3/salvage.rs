//! Getting what is still sound out of a damaged part file, which is only read.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::Refusal;
use super::disk::Disk;
use super::index::Shelf;
use super::layout::{self, Address, PartEntry, PartId, Root, SECTOR_BYTES, StoredTable};
use super::tape::{Tape, page_of};
use crate::common::{Common, PAGE_WORDS, Page, Table, Tables};
use crate::entity::mending::{self, Remains};
use crate::files;
use crate::text::counted;

#[derive(Default)]
pub struct Salvage {
    pub parts: Vec<(PartEntry, Common)>,
    /// What became of each part.
    pub account: Vec<String>,
    pub is_whole: bool,
}

impl Salvage {
    pub fn of(path: &Path) -> Result<Self> {
        let salvage = || Tape::new(std::fs::File::open(path)?).salvage();
        salvage().with_context(|| files::shown(path))
    }
}

impl<D: Disk> Tape<D> {
    pub(super) fn salvage(&self) -> Result<Salvage> {
        let mut salvage = Salvage { is_whole: true, ..Salvage::default() };
        let (entries, mut has_gaps) = match self.contents() {
            Ok(contents) => (contents.parts, false),
            Err(why) if matches!(why.downcast_ref(), Some(Refusal::Newer(_))) => return Err(why),
            Err(_) => {
                let remark = "the index in force is lost, so the latest that is left was sought";
                salvage.account.push(remark.to_owned());
                (self.latest_index()?, true)
            }
        };
        for entry in &entries {
            let rescued = self.root(entry).and_then(|root| self.rescue(&root));
            has_gaps |= rescued.is_err();
            match rescued {
                Ok((common, losses)) => salvage.add(entry.clone(), common, &losses),
                Err(why) => salvage.account.push(format!("{}: lost, as {why:#}", entry.id)),
            }
        }
        if has_gaps {
            salvage.is_whole = false;
            self.adopt_strays(&entries, &mut salvage)?;
        }
        ensure!(!salvage.parts.is_empty(), "no part could be found in it");
        Ok(salvage)
    }

    /// Every record of a type that starts on a sector with a count that is `likely`, and its sector.
    fn scan<T: serde::de::DeserializeOwned>(
        &self,
        likely: std::ops::RangeInclusive<u64>,
    ) -> Result<Vec<(u64, T)>> {
        let mut bytes = vec![0; self.disk.size()? as usize];
        self.disk.read_at(0, &mut bytes)?;
        let record_at = |start: usize| {
            let word = |at: usize| bytes.get(at..)?.first_chunk().map(|it| u64::from_le_bytes(*it));
            let starts_with_name =
                (1..=4 * PartId::LONGEST_NAME as u64).contains(&word(start + 8)?);
            (likely.contains(&word(start)?) && starts_with_name).then_some(())?;
            Some(((start / SECTOR_BYTES) as u64, layout::decode(&bytes[start..]).ok()?))
        };
        Ok((0..bytes.len()).step_by(SECTOR_BYTES).filter_map(record_at).collect())
    }

    /// Earlier filings leave their indexes in free sectors.
    fn latest_index(&self) -> Result<Vec<PartEntry>> {
        let mut indexes: Vec<(u64, Vec<PartEntry>)> = self.scan(1..=200_000)?;
        indexes.retain(|(_, parts)| parts.iter().any(|part| self.root(part).is_ok()));
        let age = |parts: &Vec<PartEntry>| {
            let filings = parts.iter().fold(0, |sum, part| part.revision.saturating_add(sum));
            (parts.iter().map(|part| part.date).max(), filings)
        };
        Ok(indexes.into_iter().map(|(_, parts)| parts).max_by_key(age).unwrap_or_default())
    }

    /// A root that no entry leads to is a part that has lost its name, or an earlier state of one.
    fn adopt_strays(&self, known: &[PartEntry], salvage: &mut Salvage) -> Result<()> {
        for (sector, root) in self.scan::<Root>(1..=1000)? {
            let is_known = known.iter().any(|entry| entry.root.address.sector == sector);
            if let Some((common, losses)) = self.rescue(&root).ok().filter(|_| !is_known)
                && losses.is_empty()
            {
                let id = PartId { name: format!("FOUND_AT_{sector}"), sheet: 1 };
                let blank = PartEntry::blank(Shelf::Parts, id, files::date());
                salvage.add(PartEntry { revision: 1, ..blank }, common, &[]);
            }
        }
        Ok(())
    }

    /// The part, and what it has lost.
    fn rescue(&self, root: &Root) -> Result<(Common, Vec<String>)> {
        ensure!(root.tables.len() == 5, "its root does not list five tables");
        let mut remains = Remains { tables: Tables::default(), lost_pages: Default::default() };
        let tables = remains.tables.each_mut().into_iter().zip(&mut remains.lost_pages);
        for ((table, lost), stored) in tables.zip(&root.tables) {
            *table = self.what_is_left(stored, lost)?;
        }
        let lost_pages = remains.lost_pages.iter().map(Vec::len).sum();
        let (common, mut losses) =
            mending::mend(remains, layout::modals_from_pairs(&root.modals)?)?;
        if lost_pages > 0 {
            losses.insert(0, format!("{} damaged", counted(lost_pages, "page is", "pages are")));
        }
        Ok((common, losses))
    }

    /// With zeros for the pages that are lost.
    fn what_is_left(&self, stored: &StoredTable, lost: &mut Vec<usize>) -> Result<Table> {
        let (count, mut pages) = ((stored.words as usize).div_ceil(PAGE_WORDS), Vec::new());
        let blank = Page::new([0; PAGE_WORDS], None);
        for directory in &stored.directories {
            let listed = count.saturating_sub(pages.len()).min(Address::PER_DIRECTORY);
            let addresses = self.directory(*directory, listed).unwrap_or_default();
            for index in 0..listed {
                let sound = addresses.get(index).and_then(|address| {
                    Some(page_of(&self.sector(*address, &String::new).ok()?, address.checksum))
                });
                lost.extend(sound.is_none().then_some(pages.len()));
                pages.push(sound.unwrap_or(blank.clone()));
            }
        }
        Table::from_pages(pages, stored.words as usize).context("a table has the wrong length")
    }

    /// A directory is written after its pages, so one that is damaged can often be made again from the
    /// sectors before it. Its checksum tells whether it has been.
    fn directory(&self, address: Address, listed: usize) -> Option<Vec<Address>> {
        if let Ok(sector) = self.sector(address, &String::new) {
            return Some(Address::unpack_directory(&sector).collect());
        }
        let guess = |sector: u64| {
            let mut bytes = [0; SECTOR_BYTES];
            self.disk.read_at(sector.checked_mul(SECTOR_BYTES as u64)?, &mut bytes).ok()?;
            Some(Address { sector, checksum: layout::checksum(&bytes) })
        };
        let before = address.sector.checked_sub(listed as u64)?..address.sector;
        let pages: Vec<Address> = before.map(guess).collect::<Option<_>>()?;
        (layout::checksum(&Address::pack_directory(&pages)) == address.checksum).then_some(pages)
    }
}

impl Salvage {
    fn add(&mut self, entry: PartEntry, common: Common, losses: &[String]) {
        let entities = counted(common.model().count(), "entity", "entities");
        self.is_whole &= losses.is_empty();
        self.account.push(match losses {
            [] => format!("{}: whole, {entities}", entry.id),
            _ => format!("{}: {entities} saved; {}", entry.id, losses.join("; ")),
        });
        self.parts.push((entry, common));
    }
}
