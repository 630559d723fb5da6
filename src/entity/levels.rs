//! Levels. Any number is a level; one gets a record only when it is named, coloured or hidden.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::record::{Named, Record, SYSTEMS_TYPE};
use super::words::{Reader, Writer};
use crate::common::{Colour, Common, Font, Level, NameSpace, Pen};
use crate::text::{excerpt, has_wildcard, matches_pattern, suggestion};

/// Levels that come by name are numbered from here, clear of the numbers that people type.
const FIRST_NAMED_LEVEL: u32 = 1024;
pub const HIGHEST_LEVEL: u32 = 999_999_999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelDefinition {
    pub level: Level,
    /// For entities whose colour, font or pen is by level.
    pub colour: Colour,
    pub font: Font,
    pub pen: Pen,
    pub off: bool,
    /// As `off`, and it also hides the whole of any instance on the level.
    pub frozen: bool,
    /// Kept for other programs.
    pub locked: bool,
}

impl LevelDefinition {
    pub fn plain(level: Level) -> Self {
        Self {
            level,
            colour: Colour::FOREGROUND,
            font: Font::SOLID,
            pen: Pen::default(),
            off: false,
            frozen: false,
            locked: false,
        }
    }

    pub fn is_hidden(&self) -> bool {
        self.off || self.frozen
    }
}

impl Record for LevelDefinition {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 80);
    const SPACE: NameSpace = NameSpace::Level;
    const NOUN: &'static str = "level";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            level: Level(words.integer("level number")?),
            colour: Colour::from_word(words.integer("colour")?),
            font: Font(words.integer("font")?),
            pen: Pen(words.integer("pen")?),
            off: words.flag("off flag")?,
            frozen: words.flag("frozen flag")?,
            locked: words.flag("locked flag")?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.level.0);
        words.integer(self.colour.to_word());
        words.integer(self.font.0);
        words.integer(self.pen.0);
        [self.off, self.frozen, self.locked].into_iter().for_each(|flag| words.integer(flag));
    }
}

/// The level records of a part, read once for many look-ups.
#[derive(Clone, Debug)]
pub struct Levels(BTreeMap<Level, Named<LevelDefinition>>);

/// The level that a name such as `12` stands for. `012` is only a name.
fn numbered(name: &str) -> Option<Level> {
    let number: u32 = name.parse().ok()?;
    (number <= HIGHEST_LEVEL && number.to_string() == name).then_some(Level(number))
}

impl Levels {
    pub fn of(common: &Common) -> Result<Self> {
        let records = common.records::<LevelDefinition>()?;
        Ok(Self(records.into_iter().map(|named| (named.record.level, named)).collect()))
    }

    /// Every level that has a record or holds an entity, templates' members included.
    pub fn in_use(&self, common: &Common) -> Vec<Level> {
        let used = common.batches().flat_map_iter(|batch| {
            let drawn = batch.filter(|(_, entry)| entry.is_drawn());
            FxHashSet::from_iter(drawn.map(|(_, entry)| entry.symbology.level))
        });
        let mut levels: BTreeSet<Level> = used.collect();
        levels.extend(self.0.keys());
        levels.into_iter().collect()
    }

    pub fn hidden(&self) -> impl Iterator<Item = &LevelDefinition> {
        self.0.values().map(|named| &named.record).filter(|it| it.is_hidden())
    }

    pub fn definition(&self, level: Level) -> LevelDefinition {
        self.0.get(&level).map_or(LevelDefinition::plain(level), |named| named.record)
    }

    /// Its name, or else its number.
    pub fn name(&self, level: Level) -> String {
        self.0.get(&level).map_or_else(|| level.0.to_string(), |named| named.name.clone())
    }

    /// The level of that name or number.
    pub fn find(&self, common: &Common, name: &str) -> Result<Level> {
        let named = common.find_record::<LevelDefinition>(name);
        if let Some(level) = named.map(|record| record.level).or_else(|| numbered(name)) {
            return Ok(level);
        }
        let hint = suggestion(name, self.0.values().map(|named| &named.name));
        bail!(
            "no level is named {}, and level numbers are 0 to {HIGHEST_LEVEL}{hint}",
            excerpt(name)
        )
    }

    /// The levels in a list such as `1,5-9,WALLS,A-*`, or `ALL`. Of a long range, only those in use.
    pub fn find_all(&self, common: &Common, list: &str) -> Result<Vec<Level>> {
        const LONGEST_WHOLE_RANGE: u32 = 1024;
        let mut found = Vec::new();
        for item in list.split(',').map(str::trim) {
            let range = item
                .split_once('-')
                .and_then(|(low, high)| numbered(low.trim()).zip(numbered(high.trim())));
            match (self.find(common, item), range.map(|(a, b)| (a.min(b), a.max(b)))) {
                (Ok(level), _) => found.push(level),
                (_, Some((low, high))) if high.0 - low.0 < LONGEST_WHOLE_RANGE => {
                    found.extend((low.0..=high.0).map(Level))
                }
                (_, Some((low, high))) => found
                    .extend(self.in_use(common).into_iter().filter(|it| (low..=high).contains(it))),
                _ if item.eq_ignore_ascii_case("ALL") => found.extend(self.in_use(common)),
                _ if has_wildcard(item) => found.extend(self.matching(item)?),
                (Err(why), None) => return Err(why),
            }
        }
        Ok(found)
    }

    fn matching(&self, pattern: &str) -> Result<Vec<Level>> {
        let named = self.0.values().filter(|named| matches_pattern(pattern, &named.name));
        let levels: Vec<Level> = named.map(|named| named.record.level).collect();
        ensure!(!levels.is_empty(), "no level has a name like {}", excerpt(pattern));
        Ok(levels)
    }

    /// The lowest level from 1 that has no entity and no record, and is not the current one.
    pub fn first_unused(&self, common: &Common) -> Level {
        let (in_use, current) = (self.in_use(common), common.modals.symbology.level);
        let is_free = |level: &Level| *level != current && in_use.binary_search(level).is_err();
        (1..).map(Level).find(is_free).unwrap_or_default()
    }

    /// Removes the records of the levels that nothing is on, and returns how many.
    pub fn purge(self, common: &mut Common) -> Result<usize> {
        let mut unused = self.0;
        let occupied = common.drawn_entries().map(|(_, entry)| entry.symbology.level);
        for level in occupied.chain([Level(0), common.modals.symbology.level]) {
            unused.remove(&level);
        }
        unused.values().try_for_each(|named| common.remove(named.pointer))?;
        Ok(unused.len())
    }

    /// The level of that name, made now if there is none. It always has a record afterwards.
    pub fn find_or_make(&mut self, common: &mut Common, name: &str) -> Result<Level> {
        if let Some(record) = common.find_record::<LevelDefinition>(name) {
            return Ok(record.level);
        }
        let level = numbered(name).filter(|level| !self.0.contains_key(level));
        let level = level.unwrap_or_else(|| self.unused_number());
        self.put(common, name, LevelDefinition::plain(level))?;
        Ok(level)
    }

    fn unused_number(&self) -> Level {
        let highest = self.0.last_key_value().map_or(0, |(level, _)| level.0);
        let start = if highest < HIGHEST_LEVEL { highest + 1 } else { 0 };
        let mut candidates = (start.max(FIRST_NAMED_LEVEL)..).map(Level);
        candidates.find(|level| !self.0.contains_key(level)).unwrap_or_default()
    }

    pub fn define(&mut self, common: &mut Common, definition: LevelDefinition) -> Result<()> {
        let mut name = self.name(definition.level);
        // An imported layer may already be called by this level's number.
        while common
            .find_record::<LevelDefinition>(&name)
            .is_some_and(|other| other.level != definition.level)
        {
            name.push('_');
        }
        self.put(common, &name, definition)
    }

    pub fn rename(&mut self, common: &mut Common, level: Level, name: &str) -> Result<()> {
        let holder = self.find(common, name).unwrap_or(level);
        ensure!(holder == level, "{} already stands for level {}", excerpt(name), holder.0);
        let definition = self.definition(level);
        if let Some(old) = self.0.remove(&level) {
            common.remove(old.pointer)?;
        }
        self.put(common, name, definition)
    }

    fn put(&mut self, common: &mut Common, name: &str, record: LevelDefinition) -> Result<()> {
        let pointer = common.put_record(name, &record)?;
        self.0.insert(record.level, Named { pointer, name: name.to_owned(), record });
        Ok(())
    }
}
