//! The pattern library of version 1.6: a header, the patterns, and a directory. It is addressed by word, from 1.

use anyhow::{Context, Result, ensure};

use super::fields::{self, Bits, Cursor, NAME_WORDS, RELEASE};
use super::flat::Flat;
use super::item::Item;
use crate::tape3::PartId;

pub const MOST_ENTITIES: usize = 2048;
pub const LONGEST_NAME: usize = 64;
const CODE: u64 = 21845;
const HEADER_WORDS: u64 = 14;
const PATTERN_HEADER_WORDS: u64 = 16;
const VIEW_WORDS: u64 = 9;
/// Words 7 to 14 of the header, on a CYBER 170.
const SIZES: [u64; 8] = [
    HEADER_WORDS,
    10,
    PATTERN_HEADER_WORDS,
    NAME_WORDS as u64,
    LONGEST_NAME as u64,
    VIEW_WORDS,
    4,
    10,
];
/// The place in a pattern of the count of its words.
const SIZE_WORD: u64 = NAME_WORDS as u64 + 3;

const STANDARD: Bits = Bits(0..=5);
const UNITS: Bits = Bits(6..=8);
// The first word of an entity.
const KIND: Bits = Bits(0..=7);
const FORM: Bits = Bits(8..=15);
const BLANKED: Bits = Bits(18..=18);
const DORMANT: Bits = Bits(22..=22);
const NAMED: Bits = Bits(24..=24);
const FONT: Bits = Bits(26..=28);
// The second.
const INTEGERS: Bits = Bits(0..=11);
const REALS: Bits = Bits(12..=23);
const GROUPS: Bits = Bits(24..=29);
// The third.
const ATTRIBUTES: Bits = Bits(0..=5);
const LEVEL: Bits = Bits(6..=15);
const PEN: Bits = Bits(16..=19);
const COLOUR: Bits = Bits(22..=25);
// The fourth.
const NAME: Bits = Bits(0..=13);
const VIEW: Bits = Bits(14..=25);

pub fn is_library(start: &[u64]) -> bool {
    start.first() == Some(&CODE) && start.get(6..14) == Some(&SIZES)
}

pub fn id_of(pattern: &[u64]) -> Option<PartId> {
    Some(PartId { name: fields::name_in(pattern.get(..NAME_WORDS)?), sheet: 1 })
}

pub fn library_of(patterns: &[&[u64]]) -> Vec<u64> {
    let (mut directory, mut next) = (Vec::new(), HEADER_WORDS + 1);
    for pattern in patterns {
        directory.extend([pattern[0], next]);
        next += pattern.len() as u64;
    }
    let header = [CODE, patterns.len() as u64, next, next + directory.len() as u64, RELEASE, 0];
    [&header[..], &SIZES, &patterns.concat(), &directory].concat()
}

pub fn patterns_in(library: &[u64]) -> Result<Vec<Vec<u64>>> {
    let [_, count, start] = Cursor::at(library, 0).array("its header")?;
    let directory =
        Cursor::at(library, start.saturating_sub(1)).take(2 * count, "its directory")?;
    let mut spare = library.len();
    let pattern = |[_, address]: &[u64; 2]| {
        let start = address.saturating_sub(1);
        let [size] = Cursor::at(library, start + SIZE_WORD).array("a pattern's header")?;
        let words = Cursor::at(library, start).take(size, "a pattern")?;
        spare = spare.checked_sub(words.len()).context("its patterns overlap")?;
        Ok(words.to_vec())
    };
    directory.as_chunks().0.iter().map(pattern).collect()
}

pub fn write(id: &PartId, flat: &Flat) -> Vec<u64> {
    // Only the views up to the last that an entity needs.
    let needed = flat.items.iter().map(|item| item.view as usize).max().unwrap_or(1);
    let views = flat.views[..needed.min(flat.views.len())].as_flattened();
    let name_count = flat.items.iter().filter(|item| item.name != 0).count();
    let first = PATTERN_HEADER_WORDS + (views.len() + flat.items.len() + name_count) as u64 + 1;
    let (mut places, mut names, mut entities) = (Vec::new(), Vec::new(), Vec::new());
    for item in &flat.items {
        places.push(first + entities.len() as u64);
        names.extend(Some(item.name).filter(|name| *name != 0));
        entities.extend(entry_words(item, names.len() as u64));
        entities.extend(item.tab2.iter().chain(&item.tab3));
    }
    let [date, time] = fields::date_and_time();
    let facts = [
        date,
        time,
        places.len() as u64,
        first - 1 + entities.len() as u64,
        STANDARD.put(flat.standard) | UNITS.put(flat.units),
        RELEASE,
        0,
        views.len() as u64 / VIEW_WORDS,
        names.len() as u64,
    ];
    [&fields::name_words(&id.name)[..], &facts, views, &places, &names, &entities].concat()
}

fn entry_words(item: &Item, names_so_far: u64) -> [u64; 4] {
    let is_named = item.name != 0;
    [
        KIND.put(item.kind)
            | FORM.put(item.form)
            | BLANKED.put(item.is_blanked)
            | DORMANT.put(item.is_dormant)
            | NAMED.put(is_named)
            | FONT.put(item.font),
        INTEGERS.put(item.tab2.len() as u64)
            | REALS.put(item.tab3.len() as u64)
            | GROUPS.put(item.is_in_group),
        ATTRIBUTES.put(item.has_attributes)
            | LEVEL.put(item.level)
            | PEN.put(item.pen)
            | COLOUR.put(item.colour),
        NAME.put(if is_named { names_so_far } else { 0 }) | VIEW.put(item.view),
    ]
}

pub fn read(pattern: &[u64]) -> Result<Flat> {
    let mut cursor = Cursor::at(pattern, NAME_WORDS as u64);
    let [_, _, count, _, modals, _, _, view_count, name_count] = cursor.array("its header")?;
    ensure!(count <= MOST_ENTITIES as u64, "a pattern holds at most {MOST_ENTITIES} entities");
    let views = cursor.take(view_count.saturating_mul(VIEW_WORDS), "its views")?;
    let (places, names) =
        (cursor.take(count, "its places")?, cursor.take(name_count, "its names")?);
    let item = |(number, place): (u32, &u64)| {
        read_item(Cursor::at(pattern, place.saturating_sub(1)), names)
            .with_context(|| format!("entity {number}"))
    };
    Ok(Flat {
        units: UNITS.get(modals),
        standard: STANDARD.get(modals),
        views: fields::matrices(views, VIEW_WORDS as usize),
        items: (1..).zip(places).map(item).collect::<Result<_>>()?,
    })
}

fn read_item(mut cursor: Cursor<'_>, names: &[u64]) -> Result<Item> {
    let [first, second, third, fourth] = cursor.array("TAB1")?;
    let name =
        names.get((NAME.get(fourth) as usize).wrapping_sub(1)).filter(|_| NAMED.is_set(first));
    Ok(Item {
        kind: KIND.get(first) as u8,
        form: FORM.get(first) as u8,
        view: VIEW.get(fourth),
        sequence: 0,
        is_blanked: BLANKED.is_set(first),
        is_dormant: DORMANT.is_set(first),
        is_in_group: GROUPS.is_set(second),
        has_attributes: ATTRIBUTES.is_set(third),
        font: FONT.get(first),
        level: LEVEL.get(third),
        pen: PEN.get(third),
        colour: COLOUR.get(third),
        name: name.copied().unwrap_or(0),
        tab2: cursor.take(INTEGERS.get(second), "TAB2")?.to_vec(),
        tab3: cursor.take(REALS.get(second), "TAB3")?.to_vec(),
    })
}
