//! A part's record in IPARTD, the release-independent part file.

use anyhow::{Context, Result, ensure};

use super::fields::{self, Bits, Cursor, NAME_WORDS, RELEASE};
use super::flat::Flat;
use super::item::Item;
use crate::formats::cyber::words;
use crate::tape3::PartId;

pub const IDENTIFICATION_WORDS: u64 = 11;
const VIEW_WORDS: usize = 12;
const UNITS: Bits = Bits(0..=5);
/// The 27 bytes of TAB1 fill four words.
const TAB1_BYTES: usize = 30;

pub fn id_of(record: &[u64]) -> Option<PartId> {
    let sheet = u32::try_from(*record.get(1 + NAME_WORDS)?).ok()?;
    (record[0] == IDENTIFICATION_WORDS)
        .then(|| PartId { name: fields::name_in(&record[1..]), sheet })
}

pub fn write(id: &PartId, flat: &Flat) -> Vec<u64> {
    let mut record = Vec::new();
    let mut counted = |words: &[u64]| {
        record.push(words.len() as u64);
        record.extend(words);
    };
    let facts = [id.sheet.into(), UNITS.put(flat.units), flat.standard, RELEASE];
    counted(&[&fields::name_words(&id.name)[..], &facts].concat());
    counted(&fields::view_blocks(&flat.views, VIEW_WORDS));
    for item in &flat.items {
        [&tab1_words(item)[..], &item.tab2, &item.tab3, &[item.name]]
            .into_iter()
            .for_each(&mut counted);
    }
    record
}

fn tab1_words(item: &Item) -> Vec<u64> {
    // Each is the manual's EC number, how many bytes it takes, and its value.
    let fields: [(u8, usize, u64); 21] = [
        (1, 1, item.kind.into()),
        (2, 1, item.form.into()),
        (5, 2, item.view),
        (6, 2, item.tab2.len() as u64),
        (7, 2, item.tab3.len() as u64),
        (9, 1, item.is_blanked.into()),
        (10, 1, 0),
        (11, 3, item.sequence),
        (12, 1, 0),
        (13, 1, item.font),
        (14, 1, item.is_in_group.into()),
        (17, 1, 0),
        (19, 1, item.has_attributes.into()),
        (20, 1, item.is_dormant.into()),
        (21, 1, 0),
        (30, 2, item.level),
        (31, 1, item.pen),
        (33, 1, 0),
        (35, 1, item.colour),
        (24, 1, 0),
        (28, 1, 0),
    ];
    let spelt =
        fields.iter().flat_map(|(_, size, value)| value.to_be_bytes().into_iter().skip(8 - size));
    words::from_bytes(&spelt.chain(std::iter::repeat(0)).take(TAB1_BYTES).collect::<Vec<_>>())
}

pub fn read(record: &[u64]) -> Result<Flat> {
    let mut cursor = Cursor::at(record, 0);
    let identification = cursor.counted("the part identification")?;
    let [_, units, standard, _] =
        Cursor::at(identification, NAME_WORDS as u64).array("the part identification")?;
    let views = fields::matrices(cursor.counted("TAB4")?, VIEW_WORDS);
    let mut items = Vec::new();
    while !cursor.is_at_end() {
        items.push(read_item(&mut cursor).with_context(|| format!("entity {}", items.len() + 1))?);
    }
    Ok(Flat { units: UNITS.get(units), standard, views, items })
}

fn read_item(cursor: &mut Cursor<'_>) -> Result<Item> {
    let bytes = words::to_bytes(cursor.counted("TAB1")?);
    ensure!(bytes.len() >= TAB1_BYTES, "its TAB1 is shorter than four words");
    // By the manual's numbers of bytes, which are from 1.
    let field = |first: usize, last: usize| {
        bytes[first - 1..last].iter().fold(0, |value, byte| value << 8 | u64::from(*byte))
    };
    Ok(Item {
        kind: bytes[0],
        form: bytes[1],
        view: field(3, 4),
        is_blanked: field(9, 9) & 1 != 0,
        sequence: field(11, 13),
        font: field(15, 15),
        is_in_group: field(16, 16) != 0,
        has_attributes: field(18, 18) != 0,
        is_dormant: field(19, 19) != 0,
        level: field(21, 22),
        pen: field(23, 23),
        colour: field(25, 25),
        tab2: cursor.counted("TAB2")?.to_vec(),
        tab3: cursor.counted("TAB3")?.to_vec(),
        name: cursor.counted("TAB5")?.first().copied().unwrap_or(0),
    })
}
