//! TAB5, the name table. An entry is a TAB1 pointer (0 once the name is dropped), a word with the
//! name's length and name space, and the name as packed UTF-8. Letter case is kept but not compared.

use std::sync::Arc;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::{Common, Pointer, Table};

/// Things of different kinds may share a name. The numbers are filed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameSpace {
    Entity = 0,
    Level = 1,
    Font = 2,
    Template = 3,
    Variable = 4,
    Retained = 5,
    Layout = 6,
    ConstraintSet = 7,
    Accumulator = 8,
}

impl NameSpace {
    /// In the order of their numbers.
    pub const ALL: [Self; NAME_SPACES] = [
        Self::Entity,
        Self::Level,
        Self::Font,
        Self::Template,
        Self::Variable,
        Self::Retained,
        Self::Layout,
        Self::ConstraintSet,
        Self::Accumulator,
    ];
}

const NAME_SPACES: usize = 9;
const HEAD_WORDS: usize = 2;

/// A TAB5 entry in expanded form.
#[derive(Clone, Debug)]
pub struct Name {
    pub start: usize,
    pub pointer: Pointer,
    pub space: usize,
    pub text: String,
}

impl Name {
    fn at(table: &Table, start: usize) -> Option<Self> {
        let head = table.read(start, HEAD_WORDS)?;
        let (length, space) = (head[1] as u32 as usize, (head[1] >> 32) as usize);
        let packed = table.read(start + HEAD_WORDS, length.div_ceil(8))?;
        Some(Self {
            start,
            pointer: Pointer(u32::try_from(head[0]).ok()?),
            space: Some(space).filter(|space| *space < NAME_SPACES)?,
            text: unpack_text(&packed, length)?,
        })
    }

    pub fn end(&self) -> usize {
        self.start + HEAD_WORDS + self.text.len().div_ceil(8)
    }
}

/// Every entry in order, dropped ones too, up to the first that is malformed.
pub fn name_entries(table: &Table) -> impl Iterator<Item = Name> {
    std::iter::successors(Name::at(table, 0), |name| Name::at(table, name.end()))
}

/// Eight bytes to a word, first byte lowest.
pub fn pack_text(text: &str) -> impl Iterator<Item = u64> {
    text.as_bytes().chunks(8).map(|chunk| {
        let mut bytes = [0; 8];
        bytes[..chunk.len()].copy_from_slice(chunk);
        u64::from_le_bytes(bytes)
    })
}

pub fn unpack_text(words: &[u64], length: usize) -> Option<String> {
    let bytes = words.iter().flat_map(|word| word.to_le_bytes());
    String::from_utf8(bytes.take(length).collect()).ok()
}

/// Where in TAB5 each name is. Derived, and never filed.
#[derive(Clone, Debug, Default)]
pub(super) struct NameIndex {
    by_text: [std::collections::HashMap<String, usize>; NAME_SPACES],
    by_pointer: FxHashMap<Pointer, usize>,
}

impl NameIndex {
    pub fn of(table: &Table) -> Self {
        let mut index = Self::default();
        for name in name_entries(table).filter(|name| name.pointer.0 != 0) {
            index.by_text[name.space].insert(name.text.to_uppercase(), name.start);
            index.by_pointer.insert(name.pointer, name.start);
        }
        index
    }
}

impl Common {
    pub(super) fn check_names(&self) -> Result<()> {
        let mut end = 0;
        for name in name_entries(&self.tables.tab5) {
            let sound = name.pointer.0 == 0 || self.entry(name.pointer).is_ok();
            ensure!(sound, "the name at TAB5 word {} has no entity", name.start);
            end = name.end();
        }
        ensure!(end == self.tables.tab5.len(), "TAB5 is malformed at word {end}");
        Ok(())
    }

    pub fn find(&self, space: NameSpace, text: &str) -> Option<Pointer> {
        let names = &self.names.by_text[space as usize];
        let is_upper = text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_lowercase());
        let start = if is_upper { names.get(text) } else { names.get(&text.to_uppercase()) }?;
        Some(Pointer(self.tables.tab5.read(*start, 1)?[0] as u32))
    }

    /// `text` if that is free, and otherwise the first of `text_2`, `text_3` ... that is.
    pub fn unused_name(&self, space: NameSpace, text: &str) -> String {
        let numbered = (2u64..).map(|number| format!("{text}_{number}"));
        let mut candidates = std::iter::once(text.to_owned()).chain(numbered);
        candidates.find(|name| self.find(space, name).is_none()).unwrap_or_default()
    }

    pub fn name_of(&self, pointer: Pointer) -> Option<String> {
        Some(Name::at(&self.tables.tab5, *self.names.by_pointer.get(&pointer)?)?.text)
    }

    /// The names of one kind, in the order in which they were first given.
    pub fn names(&self, space: NameSpace) -> Vec<Name> {
        let mut starts: Vec<usize> = self.names.by_text[space as usize].values().copied().collect();
        starts.sort_unstable();
        let name_at = |start| Name::at(&self.tables.tab5, start);
        starts.into_iter().filter_map(name_at).collect()
    }

    /// Names an entity in place of any name it had. A name in use moves to it.
    pub fn set_name(&mut self, space: NameSpace, text: &str, pointer: Pointer) {
        let holder = self.find(space, text);
        if holder == Some(pointer) {
            return;
        }
        self.drop_name(pointer);
        let (names, table) = (Arc::make_mut(&mut self.names), &mut self.tables.tab5);
        if let Some(holder) = holder {
            names.by_pointer.remove(&holder);
        }
        let start =
            *names.by_text[space as usize].entry(text.to_uppercase()).or_insert_with(|| {
                let head = [0, text.len() as u64 | (space as u64) << 32];
                table.append(&head.into_iter().chain(pack_text(text)).collect::<Vec<_>>())
            });
        table.write(start, &[u64::from(pointer.0)]);
        names.by_pointer.insert(pointer, start);
    }

    pub fn drop_name(&mut self, pointer: Pointer) {
        let start = self.names.by_pointer.get(&pointer);
        let Some(name) = start.and_then(|start| Name::at(&self.tables.tab5, *start)) else {
            return;
        };
        let names = Arc::make_mut(&mut self.names);
        names.by_pointer.remove(&pointer);
        names.by_text[name.space].remove(&name.text.to_uppercase());
        self.tables.tab5.write(name.start, &[0]);
    }
}
