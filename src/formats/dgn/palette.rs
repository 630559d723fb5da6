//! A design file's 256 colours, and its symbology word.

use super::element::Element;
use crate::common::{Colour, Font, Pen, colour_distance};
use crate::entity::fonts::IGDS_STYLES;

/// After the display header and the screen flag.
const TABLE_AT: usize = 38;

/// The fields of a symbology word.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    pub colour: u8,
    pub weight: u8,
    pub style: u8,
}

impl Look {
    pub const HEAVIEST: u8 = 31;

    pub fn of_word(word: u16) -> Self {
        let [low, colour] = word.to_le_bytes();
        Self { colour, weight: low >> 3, style: low & 7 }
    }

    pub fn word(self) -> u16 {
        u16::from_le_bytes([self.weight << 3 | self.style, self.colour])
    }

    pub fn pen(self) -> Pen {
        Pen(self.weight.into())
    }

    pub fn font(self) -> Font {
        IGDS_STYLES[usize::from(self.style)]
    }
}

/// By colour number. The last is the background's.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette(pub [[u8; 3]; 256]);

impl Default for Palette {
    /// MicroStation's: sixteen colours, then the first eight over and over, darker each second time.
    fn default() -> Self {
        const FIRST: [u32; 16] = [
            0xFFFFFF, 0x0000FF, 0x00FF00, 0xFF0000, 0xFFFF00, 0xFF00FF, 0xFF7F00, 0x00FFFF,
            0x404040, 0xC0C0C0, 0xFE0060, 0xA0E000, 0x00FEA0, 0x8000A0, 0xB0B0B0, 0x00F0F0,
        ];
        Self(std::array::from_fn(|number| {
            let (full, brightness) = match number {
                0..16 => (FIRST[number], 255),
                255 => (0, 0),
                _ => (FIRST[number % 8], 255 - 15 * ((number as u32 + 1) / 16)),
            };
            [16, 8, 0].map(|shift| ((full >> shift & 0xFF) * brightness / 255) as u8)
        }))
    }
}

impl Palette {
    /// That of the last table for the first screen.
    pub fn among<'a>(elements: impl IntoIterator<Item = &'a Element<'a>>) -> Option<Self> {
        let tables = elements.into_iter().filter(|element| element.is_colour_table());
        let whole = tables.filter(|table| table.bytes.len() >= TABLE_AT + 3 * 256);
        let table = whole.max_by_key(|table| table.word(36) == 0)?;
        // The background is stored first.
        let entries = table.bytes[TABLE_AT..].as_chunks().0;
        Some(Self(std::array::from_fn(|number| entries[(number + 1) % 256])))
    }

    /// As a colour table element holds it.
    pub fn bytes(&self) -> Vec<u8> {
        [&self.0[255..], &self.0[..255]].concat().into_flattened()
    }

    /// White is the foreground, so that it shows on paper too.
    pub fn colour(&self, number: u8) -> Colour {
        let rgb = self.0[usize::from(number)];
        let mut plain = (1..=9).map(Colour::Index);
        plain.find(|colour| colour.rgb() == rgb).unwrap_or(Colour::Rgb(rgb))
    }

    /// The first of the nearest.
    pub fn nearest(&self, rgb: [u8; 3]) -> u8 {
        (0..=255)
            .min_by_key(|number| colour_distance(self.0[usize::from(*number)], rgb))
            .unwrap_or(0)
    }
}
