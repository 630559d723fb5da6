//! The records of a part file.
//!
//! bincode can neither skip nor default a field, so these types are frozen: a change to any of
//! them is a new format version, with its own types and a migration.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::damaged;
use crate::common::{Modals, PAGE_WORDS, VOLUME_PAGES};

pub const VERSION: u64 = 1;
pub const SECTOR_BYTES: usize = PAGE_WORDS * 8;
/// The two copies of sector zero come first.
pub const FIRST_DATA_SECTOR: u64 = 2;
/// Room in the index for some hundred thousand parts.
pub const LARGEST_RECORD: usize = 16 << 20;

const _: () = assert!(Address::PER_DIRECTORY == VOLUME_PAGES);

const SIGNATURE: &[u8; 8] = b"DDNTAPE3";
const CHECKSUM_BYTES: usize = 16;

pub type Sector = [u8; SECTOR_BYTES];

pub fn checksum(bytes: &[u8]) -> u128 {
    xxhash_rust::xxh3::xxh3_128(bytes)
}

/// A fuzzer could never get past a checksum, though a forger could.
pub fn is_sound(bytes: &[u8], expected: u128) -> bool {
    cfg!(fuzzing) || checksum(bytes) == expected
}

/// Whether a file that starts with these bytes is, or once was, a part file.
pub fn has_signature(start: &[u8]) -> bool {
    let signed_at =
        |offset| start.get(offset..).is_some_and(|copy: &[u8]| copy.starts_with(SIGNATURE));
    signed_at(0) || signed_at(SECTOR_BYTES)
}

/// Where a page or a record starts, and the checksum that it must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Address {
    pub sector: u64,
    pub checksum: u128,
}

impl Address {
    const BYTES: usize = 8 + CHECKSUM_BYTES;
    pub const PER_DIRECTORY: usize = SECTOR_BYTES / Self::BYTES;

    pub fn pack_directory(addresses: &[Self]) -> Sector {
        let mut sector = [0; SECTOR_BYTES];
        for (slot, address) in sector.chunks_exact_mut(Self::BYTES).zip(addresses) {
            slot[..8].copy_from_slice(&address.sector.to_le_bytes());
            slot[8..].copy_from_slice(&address.checksum.to_le_bytes());
        }
        sector
    }

    pub fn unpack_directory(sector: &Sector) -> impl Iterator<Item = Self> {
        let addresses = sector.chunks_exact(Self::BYTES).filter_map(|slot| decode(slot).ok());
        addresses.take_while(|address: &Self| address.sector != 0)
    }
}

/// A record that lies in consecutive sectors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Extent {
    pub address: Address,
    pub bytes: u64,
}

impl Extent {
    pub fn sectors(&self) -> std::ops::Range<u64> {
        self.address.sector..self.address.sector + self.bytes.div_ceil(SECTOR_BYTES as u64)
    }
}

/// The signature, the version and the closing checksum are where they are in every version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SectorZero {
    pub version: u64,
    /// Counts filings. Of two sound copies, the higher is in force.
    pub generation: u64,
    pub index: Extent,
}

impl SectorZero {
    pub fn pack(&self) -> Result<Sector> {
        let mut sector = [0; SECTOR_BYTES];
        let fields = [SIGNATURE.as_slice(), &encode(self)?].concat();
        sector[..fields.len()].copy_from_slice(&fields);
        let (body, seal) = sector.split_at_mut(SECTOR_BYTES - CHECKSUM_BYTES);
        seal.copy_from_slice(&checksum(body).to_le_bytes());
        Ok(sector)
    }

    pub fn unpack(sector: &[u8]) -> Option<Self> {
        let (body, seal) = sector.split_last_chunk()?;
        let sound = is_sound(body, u128::from_le_bytes(*seal));
        decode(body.strip_prefix(SIGNATURE).filter(|_| sound)?).ok()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartId {
    pub name: String,
    pub sheet: u32,
}

impl PartId {
    pub const LONGEST_NAME: usize = 255;
    pub const HIGHEST_SHEET: u32 = 999_999;

    pub fn is(&self, other: &Self) -> bool {
        self.sheet == other.sheet && self.is_named(&other.name)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_uppercase() == name.to_uppercase()
    }
}

impl std::fmt::Display for PartId {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} sheet {}", crate::text::printable(&self.name), self.sheet)
    }
}

/// A line of the part index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PartEntry {
    pub id: PartId,
    /// 0 for a part that is open to change. `index.rs` has the bits.
    pub status: u8,
    /// When it was filed, in seconds since 1970.
    pub date: i64,
    /// How many times it has been filed.
    pub revision: u64,
    /// The sectors that its pages take.
    pub size: u64,
    pub root: Extent,
    /// Whatever else is known of it, by key. Unknown keys are kept.
    pub notes: BTreeMap<String, String>,
}

impl PartEntry {
    /// Differs whenever the part's contents or place do.
    pub fn fingerprint(&self) -> u128 {
        self.root.address.checksum
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredTable {
    pub words: u64,
    /// Each lists the addresses of the next [`Address::PER_DIRECTORY`] pages.
    pub directories: Vec<Address>,
}

/// A part's modals, and the way to its pages.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Root {
    /// Each modal's name, and its value as JSON.
    pub modals: BTreeMap<String, String>,
    pub tables: Vec<StoredTable>,
}

pub fn modals_to_pairs(modals: &Modals) -> Result<BTreeMap<String, String>> {
    let fields: BTreeMap<String, serde_json::Value> =
        serde_json::from_value(serde_json::to_value(modals)?)?;
    Ok(fields.into_iter().map(|(key, value)| (key, value.to_string())).collect())
}

pub fn modals_from_pairs(pairs: &BTreeMap<String, String>) -> serde_json::Result<Modals> {
    let fields = pairs.iter().map(|(key, value)| Ok((key.clone(), serde_json::from_str(value)?)));
    serde_json::from_value(serde_json::Value::Object(fields.collect::<serde_json::Result<_>>()?))
}

fn encoding() -> impl bincode::config::Config {
    bincode::config::standard().with_fixed_int_encoding().with_limit::<{ 4 * LARGEST_RECORD }>()
}

pub fn encode(record: &impl Serialize) -> Result<Vec<u8>> {
    let bytes = bincode::serde::encode_to_vec(record, encoding())?;
    anyhow::ensure!(bytes.len() <= LARGEST_RECORD, "the part index is full; use another part file");
    Ok(bytes)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let decoded = bincode::serde::decode_from_slice(bytes, encoding());
    Ok(decoded.map_err(|cause| damaged(format!("a record is malformed ({cause})")))?.0)
}
