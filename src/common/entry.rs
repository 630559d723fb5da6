//! TAB1, the master entity list: eight words for each entity.

use std::fmt;

use super::{Colour, Font, Level, Pen, Symbology, ViewPointer};
use crate::geometry::{Bounds, Point};

pub const ENTRY_WORDS: usize = 8;

/// What each word of an entry holds, from its low bits up.
pub const ENTRY_MEANINGS: [&str; ENTRY_WORDS] = [
    "type, form, flags, view of definition",
    "level, colour",
    "pen, font, sequence number",
    "TAB2 start and count",
    "TAB3 start and count",
    "least and greatest X",
    "least and greatest Y",
    "least and greatest Z",
];

/// An entity's place in TAB1, counted from 1. In a stored word, 0 is no entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pointer(pub u32);

/// The number by which users know an entity. Records, which are not drawn, have 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence(pub u32);

impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Flags: u16 {
        const BLANKED = 1;
        /// Not part of the model in its own right: a record, or a member of something else.
        const DORMANT = 2;
        /// On a paper layout, and not in the model.
        const PAPER_SPACE = 4;
        /// The entity's words end in an appendix.
        const APPENDIX = 8;
        /// Asks other programs to carry its dashes on round corners, as ddn always does.
        const UNBROKEN_FONT = 16;
        /// Dormant because a group or a composite curve has taken it in. It can still be built on.
        const MEMBER = 32;
    }
}

impl Flags {
    /// The high byte holds the layout's number, which is from 1 up; 0 is the model.
    pub fn on_layout(number: u8) -> Self {
        if number == 0 {
            Self::empty()
        } else {
            Self::PAPER_SPACE | Self::from_bits_retain(u16::from(number) << 8)
        }
    }

    pub fn layout(self) -> u8 {
        (self.bits() >> 8) as u8
    }
}

/// A run of words in TAB2 or TAB3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub start: usize,
    pub count: usize,
}

impl Run {
    const START_BITS: u32 = 36;
    pub const LONGEST: usize = (1 << (64 - Self::START_BITS)) - 1;

    fn pack(self) -> u64 {
        self.start as u64 | (self.count as u64) << Self::START_BITS
    }

    fn unpack(word: u64) -> Self {
        Self {
            start: (word & ((1 << Self::START_BITS) - 1)) as usize,
            count: (word >> Self::START_BITS) as usize,
        }
    }
}

/// A TAB1 entry in expanded form: the manual's EC array.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    /// The manual's entity type; 0 once deleted.
    pub kind: u8,
    pub form: u8,
    pub flags: Flags,
    pub view_of_definition: ViewPointer,
    pub symbology: Symbology,
    pub sequence: Sequence,
    pub integers: Run,
    pub reals: Run,
    /// Stored in single precision, rounded outwards: fit for culling and not for measuring.
    pub bounds: Bounds,
}

impl Entry {
    pub fn new(kind: u8, form: u8) -> Self {
        Self {
            kind,
            form,
            flags: Flags::empty(),
            view_of_definition: ViewPointer::MODEL,
            symbology: Symbology::default(),
            sequence: Sequence(0),
            integers: Run::default(),
            reals: Run::default(),
            bounds: Bounds::EMPTY,
        }
    }

    pub fn is_deleted(&self) -> bool {
        self.kind == 0
    }

    /// Whether it has a picture, in the model, in a template or in paper space. A record has none.
    pub fn is_drawn(&self) -> bool {
        !self.is_deleted() && self.sequence.0 != 0
    }

    /// Whether this is an entity of the model, blanked or not.
    pub fn in_model(&self) -> bool {
        !self.is_deleted() && !self.flags.intersects(Flags::DORMANT | Flags::PAPER_SPACE)
    }

    pub(super) fn pack(&self) -> [u64; ENTRY_WORDS] {
        let halves = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
        let quarters = |low: u16, high: u16| u32::from(low) | u32::from(high) << 16;
        let range = |axis: usize| {
            let least = -rounded_up(-self.bounds.min[axis]);
            halves(least.to_bits(), rounded_up(self.bounds.max[axis]).to_bits())
        };
        let Symbology { level, pen, colour, font } = self.symbology;
        let kind_and_form = u16::from_le_bytes([self.kind, self.form]);
        [
            halves(quarters(kind_and_form, self.flags.bits()), self.view_of_definition.0),
            halves(level.0, colour.to_word()),
            halves(quarters(pen.0, font.0), self.sequence.0),
            self.integers.pack(),
            self.reals.pack(),
            range(0),
            range(1),
            range(2),
        ]
    }

    pub(super) fn form_in(words: &[u64; ENTRY_WORDS]) -> u8 {
        (words[0] >> 8) as u8
    }

    #[inline]
    pub(super) fn unpack(words: &[u64; ENTRY_WORDS]) -> Self {
        let [identity, appearance, numbering, integers, reals, x, y, z] = *words;
        let high = |word: u64| (word >> 32) as u32;
        let least = |word: u64| f64::from(f32::from_bits(word as u32));
        let greatest = |word: u64| f64::from(f32::from_bits(high(word)));
        Self {
            kind: identity as u8,
            form: (identity >> 8) as u8,
            flags: Flags::from_bits_retain((identity >> 16) as u16),
            view_of_definition: ViewPointer(high(identity)),
            symbology: Symbology {
                level: Level(appearance as u32),
                colour: Colour::from_word(high(appearance)),
                pen: Pen(numbering as u16),
                font: Font((numbering >> 16) as u16),
            },
            sequence: Sequence(high(numbering)),
            integers: Run::unpack(integers),
            reals: Run::unpack(reals),
            bounds: Bounds {
                min: Point::new(least(x), least(y), least(z)),
                max: Point::new(greatest(x), greatest(y), greatest(z)),
            },
        }
    }
}

fn rounded_up(value: f64) -> f32 {
    let single = value as f32;
    // `next_up` without a branch, which would be mispredicted half the time.
    let step = i32::from(f64::from(single) < value) * (single.to_bits() as i32 >> 31 | 1);
    f32::from_bits(single.to_bits().wrapping_add_signed(step))
}
