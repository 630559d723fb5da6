//! A part's record in a global part file. The manual gives its identification and the entries of its tables.
//! The common data, the checksums and the want of page headings are ours.

use anyhow::{Context, Result, ensure};

use super::PRU_WORDS;
use super::fields::{self, Bits, Cursor, NAME_WORDS};
use super::flat::Flat;
use super::item::Item;
use crate::common::VIEW_WORDS;
use crate::formats::cyber::words::MASK;
use crate::tape3::PartId;

const IDENTIFICATION_WORDS: usize = 15;
/// The units, the drafting standard, and the lengths of TAB1 to TAB5.
const COMMON_WORDS: usize = 7;

// The first word of an entry in TAB1.
const KIND: Bits = Bits(0..=7);
const FORM: Bits = Bits(8..=15);
const SEQUENCE: Bits = Bits(16..=31);
const BLANKED: Bits = Bits(34..=34);
const DORMANT: Bits = Bits(38..=38);
const NAMED: Bits = Bits(40..=40);
const FONT: Bits = Bits(42..=44);
/// Of TAB2 in the first word, and of TAB3 in the second.
const COUNT: Bits = Bits(48..=59);
const VIEW: Bits = Bits(32..=47);
// The third.
const GROUPS: Bits = Bits(24..=29);
const ATTRIBUTES: Bits = Bits(30..=35);
const LEVEL: Bits = Bits(36..=45);
const PEN: Bits = Bits(46..=49);
const COLOUR: Bits = Bits(52..=55);
// The fourth.
const IN_TAB2: Bits = Bits(12..=35);
const IN_TAB3: Bits = Bits(36..=59);

pub fn id_of(record: &[u64]) -> Option<PartId> {
    let facts = record.get(NAME_WORDS..IDENTIFICATION_WORDS - 2)?;
    let is_likely =
        facts.iter().all(|fact| *fact < 1 << 24) && facts[0] > 0 && facts[2] >> 5 & 15 > 0;
    let is_named = record[..NAME_WORDS].iter().all(|word| *word >> 24 != 0);
    (is_likely && is_named)
        .then(|| PartId { name: fields::name_in(record), sheet: facts[0] as u32 })
}

/// The sum in ones' complement.
fn checksum(words: &[u64]) -> u64 {
    words.iter().fold(0, |sum, word| ((sum + word) & MASK) + ((sum + word) >> 60))
}

pub fn write(id: &PartId, flat: &Flat) -> Result<Vec<u64>> {
    let [mut tab1, mut tab2, mut tab3, mut tab5]: [Vec<u64>; 4] = Default::default();
    for (pointer, item) in (1..).zip(&flat.items) {
        let start =
            |table: &[u64], own: &[u64]| if own.is_empty() { 0 } else { table.len() as u64 + 1 };
        tab1.extend(entry_words(item));
        tab1.push(IN_TAB2.put(start(&tab2, &item.tab2)) | IN_TAB3.put(start(&tab3, &item.tab3)));
        tab2.extend(&item.tab2);
        tab3.extend(&item.tab3);
        tab5.extend([item.name, pointer].into_iter().filter(|_| item.name != 0));
    }
    ensure!(
        tab2.len().max(tab3.len()) < 1 << 24,
        "the part is too large for a global part file; use IPARTD"
    );
    let tables = [tab1, tab2, tab3, fields::view_blocks(&flat.views, VIEW_WORDS), tab5];
    let common =
        [&[flat.units, flat.standard][..], &tables.each_ref().map(|it| it.len() as u64)].concat();
    let (tables, [date, _]) = (tables.concat(), fields::date_and_time());
    let sectors = (IDENTIFICATION_WORDS + COMMON_WORDS + tables.len()) / PRU_WORDS + 1;
    let (status, file_number, place) = (0, 0, 0);
    let facts = [id.sheet.into(), status, date, file_number, place, sectors as u64];
    let sums = [checksum(&common), checksum(&tables)];
    Ok([&fields::name_words(&id.name)[..], &facts, &sums, &common, &tables].concat())
}

fn entry_words(item: &Item) -> [u64; 3] {
    [
        KIND.put(item.kind)
            | FORM.put(item.form)
            | SEQUENCE.put(item.sequence)
            | BLANKED.put(item.is_blanked)
            | DORMANT.put(item.is_dormant)
            | NAMED.put(item.name != 0)
            | FONT.put(item.font)
            | COUNT.put(item.tab2.len() as u64),
        VIEW.put(item.view) | COUNT.put(item.tab3.len() as u64),
        GROUPS.put(item.is_in_group)
            | ATTRIBUTES.put(item.has_attributes)
            | LEVEL.put(item.level)
            | PEN.put(item.pen)
            | COLOUR.put(item.colour),
    ]
}

pub fn read(record: &[u64]) -> Result<Flat> {
    let mut cursor = Cursor::at(record, IDENTIFICATION_WORDS as u64 - 2);
    let sums: [u64; 2] = cursor.array("the part identification")?;
    let common: [u64; COMMON_WORDS] = cursor.array("the common data")?;
    let found = [checksum(&common), checksum(&record[cursor.place..])];
    ensure!(
        sums == found || cfg!(fuzzing),
        "it fails its checksums: it is damaged, or its common data is not ddn's"
    );
    let [units, standard, lengths @ ..] = common;
    let [tab1, tab2, tab3, tab4, tab5] = lengths.map(|length| cursor.take(length, "its tables"));
    let (entries, tab2, tab3) = (tab1?.as_chunks().0, tab2?, tab3?);
    let (mut items, mut spare) = (Vec::new(), tab2.len() + tab3.len());
    for entry in entries {
        let item =
            read_item(entry, tab2, tab3).with_context(|| format!("entity {}", items.len() + 1))?;
        spare = spare
            .checked_sub(item.tab2.len() + item.tab3.len())
            .context("its entities share words")?;
        items.push(item);
    }
    for [name, pointer] in tab5?.as_chunks().0 {
        let item = items.get_mut((*pointer as usize).wrapping_sub(1));
        item.context("a name in TAB5 has no entity")?.name = *name;
    }
    Ok(Flat { units, standard, views: fields::matrices(tab4?, VIEW_WORDS), items })
}

fn read_item(
    &[first, second, third, fourth]: &[u64; 4],
    tab2: &[u64],
    tab3: &[u64],
) -> Result<Item> {
    let run = |table: &[u64], start: u64, count: u64, what: &str| {
        Cursor::at(table, start.saturating_sub(1)).take(count, what).map(<[u64]>::to_vec)
    };
    Ok(Item {
        kind: KIND.get(first) as u8,
        form: FORM.get(first) as u8,
        view: VIEW.get(second),
        sequence: SEQUENCE.get(first),
        is_blanked: BLANKED.is_set(first),
        is_dormant: DORMANT.is_set(first),
        is_in_group: GROUPS.is_set(third),
        has_attributes: ATTRIBUTES.is_set(third),
        font: FONT.get(first),
        level: LEVEL.get(third),
        pen: PEN.get(third),
        colour: COLOUR.get(third),
        name: 0,
        tab2: run(tab2, IN_TAB2.get(fourth), COUNT.get(first), "TAB2")?,
        tab3: run(tab3, IN_TAB3.get(fourth), COUNT.get(second), "TAB3")?,
    })
}
