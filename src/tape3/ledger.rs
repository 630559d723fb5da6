//! Which sectors the pages of a file take. It is kept from one filing to the next, and follows only the directories
//! that have changed, so that filing an edit costs the same in a part of any size.

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::Xxh3Default;

use super::layout::Address;

/// Stands for the contents of a directory's pages, wherever they are.
pub fn digest(checksums: impl Iterator<Item = u128>) -> u128 {
    let mut hasher = Xxh3Default::new();
    checksums.for_each(|checksum| hasher.update(&checksum.to_le_bytes()));
    hasher.digest128()
}

#[derive(Default)]
pub struct Ledger {
    /// The pages of each directory.
    directories: FxHashMap<Address, Vec<Address>>,
    by_digest: FxHashMap<u128, Address>,
    by_checksum: FxHashMap<u128, u64>,
    /// For each sector, how often it is a directory or is listed in one.
    uses: Vec<u32>,
}

impl Ledger {
    pub fn knows(&self, directory: &Address) -> bool {
        self.directories.contains_key(directory)
    }

    pub fn is_taken(&self, sector: u64) -> bool {
        self.uses.get(sector as usize).is_some_and(|uses| *uses > 0)
    }

    pub fn sector_with(&self, checksum: u128) -> Option<u64> {
        self.by_checksum.get(&checksum).copied()
    }

    pub fn directory_with(&self, digest: u128) -> Option<Address> {
        self.by_digest.get(&digest).copied()
    }

    /// Their sectors must have been read, so that they are known to be within the file.
    pub fn enter(&mut self, directory: Address, pages: Vec<Address>) {
        for address in pages.iter().chain([&directory]) {
            let sector = address.sector as usize;
            self.uses.resize(self.uses.len().max(sector + 1), 0);
            self.uses[sector] += 1;
            self.by_checksum.insert(address.checksum, address.sector);
        }
        self.by_digest.insert(digest(pages.iter().map(|page| page.checksum)), directory);
        self.directories.insert(directory, pages);
    }

    /// Forgets every other directory.
    pub fn keep_only(&mut self, wanted: &FxHashSet<Address>) {
        for (directory, pages) in self.directories.extract_if(|it, _| !wanted.contains(it)) {
            self.by_digest.remove(&digest(pages.iter().map(|page| page.checksum)));
            for address in pages.iter().chain([&directory]) {
                let uses = &mut self.uses[address.sector as usize];
                *uses -= 1;
                if *uses == 0 {
                    self.by_checksum.remove(&address.checksum);
                }
            }
        }
    }
}
