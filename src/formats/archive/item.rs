//! An entity as the historical files hold it: the fields of the manual's TAB1, and its words of 60 bits.

use serde::{Deserialize, Serialize};

use crate::common::{
    Colour, Entry, Flags, Font, Level, Pen, Sequence, Symbology, ViewPointer, pack_text,
    unpack_text,
};
use crate::formats::cyber::{lettering, words};

/// In each of TAB2 and TAB3.
pub const MOST_WORDS: usize = 4095;
const NOTE: u8 = 37;
/// A note's integers and reals after the text, in the manual.
const NOTE_INTEGERS: usize = 3;
const NOTE_REALS: usize = 11;
/// What ddn adds to those integers, for a plain note.
const PLAIN_NOTE: [u64; 5] = [0; 5];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Item {
    pub kind: u8,
    pub form: u8,
    /// From 1.
    pub view: u64,
    pub sequence: u64,
    pub is_blanked: bool,
    pub is_dormant: bool,
    pub is_in_group: bool,
    pub has_attributes: bool,
    pub font: u64,
    pub level: u64,
    pub pen: u64,
    pub colour: u64,
    /// Ten characters of display code, or zero.
    pub name: u64,
    pub tab2: Vec<u64>,
    pub tab3: Vec<u64>,
}

impl Item {
    /// With as much of the entity as its fields have room for.
    pub fn of(entry: &Entry, integers: &[u64], reals: &[u64]) -> Self {
        let Symbology { level, pen, colour, font } = entry.symbology;
        let within = |value: u32, most: u32| if value <= most { value.into() } else { 0 };
        let is_in_group = entry.flags.contains(Flags::MEMBER);
        let (tab2, tab3) = match entry.kind {
            NOTE => note_words(integers, reals),
            _ => None,
        }
        .unwrap_or_else(|| (integers.iter().map(|it| of_integer(*it)).collect(), reals.to_vec()));
        let tab3 = tab3.into_iter().map(|bits| words::of_real(f64::from_bits(bits)));
        Self {
            kind: entry.kind,
            form: entry.form,
            view: within(entry.view_of_definition.0, 4094) + 1,
            sequence: entry.sequence.0.into(),
            is_blanked: entry.flags.contains(Flags::BLANKED),
            is_dormant: entry.flags.contains(Flags::DORMANT) && !is_in_group,
            is_in_group,
            has_attributes: entry.flags.contains(Flags::APPENDIX),
            font: within(font.0.into(), 3),
            level: within(level.0, 1023),
            pen: within(pen.0.into(), 15),
            colour: within(colour.to_word(), 15),
            name: 0,
            tab2: tab2.into_iter().take(MOST_WORDS).collect(),
            tab3: tab3.take(MOST_WORDS).collect(),
        }
    }

    /// The file's own sequence numbers are too short to rely on, so entities are numbered as they come.
    pub fn entry(&self, last_sequence: u32) -> Entry {
        let is_record = matches!((self.kind, self.form), (16 | 50, _) | (41, 1));
        let mut flags = Flags::empty();
        flags.set(Flags::BLANKED, self.is_blanked);
        flags.set(Flags::DORMANT, self.is_dormant || self.is_in_group || is_record);
        flags.set(Flags::MEMBER, self.is_in_group);
        flags.set(Flags::APPENDIX, self.has_attributes);
        Entry {
            flags,
            view_of_definition: ViewPointer(self.view.saturating_sub(1) as u32),
            sequence: Sequence(if is_record { 0 } else { last_sequence.saturating_add(1) }),
            symbology: Symbology {
                level: Level(self.level as u32),
                pen: Pen(self.pen as u16),
                colour: Colour::from_word(self.colour as u32),
                font: if (1..=3).contains(&self.font) {
                    Font(self.font as u16)
                } else {
                    Font::BY_LEVEL
                },
            },
            ..Entry::new(self.kind, self.form)
        }
    }

    pub fn integers(&self) -> Vec<u64> {
        let plain = |words: &[u64]| words.iter().map(|it| to_integer(*it)).collect::<Vec<_>>();
        match lettering::from_words(&self.tab2).filter(|_| self.kind == NOTE) {
            None => plain(&self.tab2),
            Some((text, rest)) => {
                let ours = if rest.len() == NOTE_INTEGERS { &PLAIN_NOTE[..] } else { &[] };
                [
                    &[text.len() as u64],
                    &pack_text(&text).collect::<Vec<_>>()[..],
                    &plain(rest),
                    ours,
                ]
                .concat()
            }
        }
    }

    pub fn reals(&self) -> Vec<u64> {
        let mut reals: Vec<u64> =
            self.tab3.iter().map(|it| words::to_real(*it).to_bits()).collect();
        if self.kind == NOTE && reals.len() == NOTE_REALS {
            reals.extend(plain_note_reals(&reals));
        }
        reals
    }
}

/// It is anchored at its origin, and upright.
fn plain_note_reals(reals: &[u64]) -> [u64; 3] {
    [reals[0], reals[1], 0]
}

/// The text is in the drafting code, and what ddn adds is left off where it says nothing.
fn note_words(integers: &[u64], reals: &[u64]) -> Option<(Vec<u64>, Vec<u64>)> {
    let (length, rest) = integers.split_first()?;
    let (packed, rest) = rest.split_at_checked((*length as usize).div_ceil(8))?;
    let mut tab2 = lettering::to_words(&unpack_text(packed, *length as usize)?);
    let is_plain = rest.get(NOTE_INTEGERS..)? == PLAIN_NOTE;
    tab2.extend(
        rest[..if is_plain { NOTE_INTEGERS } else { rest.len() }].iter().map(|it| of_integer(*it)),
    );
    let is_plain = reals.get(NOTE_REALS..)? == plain_note_reals(reals);
    Some((tab2, reals[..if is_plain { NOTE_REALS } else { reals.len() }].to_vec()))
}

/// In ones' complement. Zero if it does not fit.
fn of_integer(word: u64) -> u64 {
    match (word as i64).unsigned_abs() {
        words::TOP_BIT.. => 0,
        size if (word as i64) < 0 => !size & words::MASK,
        size => size,
    }
}

fn to_integer(word: u64) -> u64 {
    if word & words::TOP_BIT == 0 { word } else { (!word & words::MASK).wrapping_neg() }
}
