//! How an entity looks: its level, pen, colour and line font.

use std::fmt;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::text::excerpt;

/// Colours 0 to 8.
const COLOUR_NAMES: [&str; 9] =
    ["BYLEVEL", "RED", "YELLOW", "GREEN", "CYAN", "BLUE", "MAGENTA", "WHITE", "GRAY"];

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct Level(pub u32);

/// A plotter pen, which IGDS calls a weight. Pen 0 is by level, and those from 1000 up stand for a
/// width: 1025 is 0.25 mm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pen(pub u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Colour {
    /// Shown and typed as colour 0.
    #[default]
    ByLevel,
    /// That of the instance in which a template's member is drawn.
    ByTemplate,
    /// 1 to 255, in AutoCAD's order: red, yellow, green, cyan, blue, magenta, foreground ...
    Index(u8),
    Rgb([u8; 3]),
}

/// A line font. Numbers 0 to 3 are the manual's solid, dashed, phantom and centerline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Font(pub u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Symbology {
    pub level: Level,
    pub pen: Pen,
    pub colour: Colour,
    pub font: Font,
}

impl Symbology {
    /// For a member of a template that is to look as its instance does.
    pub const BY_TEMPLATE: Self = Self {
        level: Level(0),
        pen: Pen::BY_TEMPLATE,
        colour: Colour::ByTemplate,
        font: Font::BY_TEMPLATE,
    };
}

impl Pen {
    pub const BY_TEMPLATE: Self = Self(999);
    const FIRST_WIDTH: u16 = 1000;

    pub fn of_width(hundredths: u8) -> Self {
        Self(Self::FIRST_WIDTH + u16::from(hundredths))
    }

    /// In hundredths of a millimetre.
    pub fn width(self) -> Option<u16> {
        self.0.checked_sub(Self::FIRST_WIDTH)
    }
}

impl fmt::Display for Pen {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.width() {
            Some(width) => write!(out, "{:.2} mm", f64::from(width) / 100.0),
            None if *self == Self::BY_TEMPLATE => write!(out, "BYTEMPLATE"),
            None => write!(out, "{}", self.0),
        }
    }
}

impl Font {
    pub const SOLID: Self = Self(0);
    pub const BY_TEMPLATE: Self = Self(u16::MAX - 1);
    pub const BY_LEVEL: Self = Self(u16::MAX);
}

impl Default for Font {
    fn default() -> Self {
        Self::BY_LEVEL
    }
}

impl Colour {
    /// Black on a light background, white on a dark one.
    pub const FOREGROUND: Self = Self::Index(7);

    pub fn to_word(self) -> u32 {
        u32::from_be_bytes(match self {
            Self::ByLevel => [0; 4],
            Self::Index(index) => [0, 0, 0, index],
            Self::Rgb([red, green, blue]) => [1, red, green, blue],
            Self::ByTemplate => [2, 0, 0, 0],
        })
    }

    pub fn from_word(word: u32) -> Self {
        match word.to_be_bytes() {
            [0, _, _, index @ 1..=255] => Self::Index(index),
            [1, red, green, blue] => Self::Rgb([red, green, blue]),
            [2, ..] => Self::ByTemplate,
            _ => Self::ByLevel,
        }
    }

    /// As it is typed: a number, a name or `#RRGGBB`.
    pub fn parse(word: &str) -> Result<Self> {
        let upper = word.to_uppercase().replace("GREY", "GRAY").replace("BYLAYER", "BYLEVEL");
        let named = COLOUR_NAMES.iter().position(|name| *name == upper).map(|index| index as u8);
        let indexed = named.or(word.parse().ok()).map(|index| Self::from_word(index.into()));
        indexed.or(Self::from_hexadecimal(word)).with_context(|| {
            format!(
                "expected a color from 0 to 255, #RRGGBB or one of {}, not {}",
                COLOUR_NAMES.join(", "),
                excerpt(word)
            )
        })
    }

    /// `#RRGGBB`.
    pub fn from_hexadecimal(text: &str) -> Option<Self> {
        let is_six_digits =
            |digits: &&str| digits.len() == 6 && digits.chars().all(|c| c.is_ascii_hexdigit());
        let digits = text.strip_prefix('#').filter(is_six_digits)?;
        let [_, rgb @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Self::Rgb(rgb))
    }

    pub fn nearest_index(self) -> u8 {
        let rgb = self.rgb();
        (1..=255).min_by_key(|index| colour_distance(palette(*index), rgb)).unwrap_or(7)
    }

    /// Red, green and blue. The colours that defer to something else count as white.
    pub fn rgb(self) -> [u8; 3] {
        match self {
            Self::Rgb(rgb) => rgb,
            Self::Index(index) => palette(index),
            Self::ByLevel | Self::ByTemplate => [255; 3],
        }
    }
}

pub fn colour_distance(first: [u8; 3], second: [u8; 3]) -> u32 {
    first.iter().zip(second).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

/// Indices 10 to 249 are 24 hues, each in five brightnesses, full and then pale.
fn palette(index: u8) -> [u8; 3] {
    match index {
        1..=6 => palette(index * 40 - 30),
        0 | 7 => [255; 3],
        8 => [128; 3],
        9 => [192; 3],
        250.. => [[51, 91, 132, 173, 214, 255][usize::from(index - 250)]; 3],
        _ => {
            let sextant = f64::from(index / 10 - 1) / 4.0;
            let brightness = [255.0, 204.0, 153.0, 127.0, 76.0][usize::from(index % 10 / 2)];
            let saturation = if index.is_multiple_of(2) { 1.0 } else { 0.5 };
            [5.0, 3.0, 1.0].map(|channel: f64| {
                let phase = (channel + sextant) % 6.0;
                (brightness * (1.0 - saturation * phase.min(4.0 - phase).clamp(0.0, 1.0))) as u8
            })
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ByLevel => write!(out, "0"),
            Self::ByTemplate => write!(out, "BYTEMPLATE"),
            Self::Index(index) => write!(out, "{index}"),
            Self::Rgb([red, green, blue]) => write!(out, "#{red:02X}{green:02X}{blue:02X}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_palette_is_the_one_that_dxf_files_assume() {
        assert_eq!(palette(1), [255, 0, 0]);
        assert_eq!(palette(4), [0, 255, 255]);
        assert_eq!(palette(30), [255, 127, 0]);
        assert_eq!(palette(171), [127, 127, 255]);
    }
}
