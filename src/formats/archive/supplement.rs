//! What the manual's fields have no room for. It rides at the end of a part, as systems entities of our own
//! form, whose integers are deflated JSON. It is filed by field name, so never rename one.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};

use super::item::{Item, MOST_WORDS};
use crate::common::{Entry, Flags, Modals, Sequence, Symbology, ViewPointer};
use crate::formats::cyber::words;

const TYPE_AND_FORM: (u8, u8) = (50, 90);
/// A whole number of pairs of words, after the word that counts them.
const BYTES_IN_ITEM: usize = (MOST_WORDS - 1) / 2 * 15;
const LARGEST_INFLATED: usize = 256 << 20;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Supplement {
    pub modals: Option<Modals>,
    /// Unless it holds just the standard views.
    pub tab4: Option<Vec<u64>>,
    /// Every name, as its name space, its pointer and its text; unless all fit the file's own words.
    pub names: Option<Vec<(usize, u32, String)>>,
    /// These four are by the place of the entity, from 0.
    pub headings: BTreeMap<usize, Heading>,
    pub integers: BTreeMap<usize, Vec<u64>>,
    pub reals: BTreeMap<usize, Vec<u64>>,
    /// What to add to the bits of each real, for the types that only ddn reads. They keep all 53 bits.
    pub residues: BTreeMap<usize, Vec<i64>>,
    /// Entities past the most that the file may hold.
    pub surplus: Vec<Item>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    flags: u16,
    view: u32,
    sequence: u32,
    symbology: Symbology,
}

impl Heading {
    pub fn of(entry: &Entry) -> Self {
        Self {
            flags: entry.flags.bits(),
            view: entry.view_of_definition.0,
            sequence: entry.sequence.0,
            symbology: entry.symbology,
        }
    }

    pub fn applied_to(&self, entry: Entry) -> Entry {
        Entry {
            flags: Flags::from_bits_retain(self.flags),
            view_of_definition: ViewPointer(self.view),
            sequence: Sequence(self.sequence),
            symbology: self.symbology,
            ..entry
        }
    }
}

impl Supplement {
    /// None, if it has nothing to say.
    pub fn to_items(&self) -> Result<Vec<Item>> {
        let json = serde_json::to_vec(self)?;
        if json == serde_json::to_vec(&Self::default())? {
            return Ok(Vec::new());
        }
        let (kind, form) = TYPE_AND_FORM;
        let item = |bytes: &[u8]| {
            let mut filled = bytes.to_vec();
            filled.resize(bytes.len().next_multiple_of(15), 0);
            let tab2 = [vec![bytes.len() as u64], words::from_bytes(&filled)].concat();
            Item { kind, form, view: 1, is_dormant: true, tab2, ..Item::default() }
        };
        Ok(miniz_oxide::deflate::compress_to_vec_zlib(&json, 6)
            .chunks(BYTES_IN_ITEM)
            .map(item)
            .collect())
    }

    /// Takes its own items from among the rest, and gives back the surplus.
    pub fn take_from(items: &mut Vec<Item>) -> Result<Self> {
        let mut bytes = Vec::new();
        for item in items.extract_if(.., |item| (item.kind, item.form) == TYPE_AND_FORM) {
            let (count, rest) = item.tab2.split_first().context("its supplement is empty")?;
            bytes.extend(words::to_bytes(rest).into_iter().take(*count as usize));
        }
        if bytes.is_empty() {
            return Ok(Self::default());
        }
        let json =
            miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&bytes, LARGEST_INFLATED)
                .map_err(|_| {
                    anyhow!("its supplement is damaged, or is over {} MiB", LARGEST_INFLATED >> 20)
                })?;
        let mut supplement: Self =
            serde_json::from_slice(&json).context("its supplement is malformed")?;
        items.append(&mut supplement.surplus);
        Ok(supplement)
    }
}
