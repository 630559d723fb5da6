//! The type 9 element that starts a design file: its working units, global origin and views.

use anyhow::Result;

use super::element::Element;
use crate::common::Units;
use crate::geometry::{Affine, Point, Vector};

pub const SETTINGS_BYTES: usize = 1536;
/// In the first byte of a file, and in the flags.
pub const SPACE_BIT: u8 = 0x40;
pub const VIEWS_AT: usize = 46;
pub const VIEW_BYTES: usize = 118;
pub const VIEW_IS_ON: u16 = 0x80;
/// Sub-units to a master unit and UORs to a sub-unit, then two letters for the name of each.
pub const UNITS_AT: usize = 1112;
pub const FLAGS_AT: usize = 1214;
pub const ORIGIN_AT: usize = 1240;

/// The first name of each is the one that is written.
const UNIT_NAMES: [(&str, Units); 13] = [
    ("MM", Units::Millimetre),
    ("CM", Units::Centimetre),
    ("M", Units::Metre),
    ("KM", Units::Kilometre),
    ("UM", Units::Micrometre),
    ("IN", Units::Inch),
    ("FT", Units::Foot),
    ("YD", Units::Yard),
    ("MI", Units::Mile),
    ("ML", Units::Mil),
    ("\"", Units::Inch),
    ("'", Units::Foot),
    ("ME", Units::Metre),
];

pub fn units_named(letters: &[u8]) -> Option<Units> {
    let name = String::from_utf8_lossy(letters).trim_matches([' ', '\0']).to_ascii_uppercase();
    UNIT_NAMES.iter().find(|(known, _)| *known == name).map(|(_, units)| *units)
}

/// `MU`, for master unit, is the custom where the unit is not known.
pub fn letters_of(units: Option<Units>) -> [u8; 2] {
    let known = UNIT_NAMES.iter().find(|(_, known)| Some(*known) == units);
    let name = known.map_or("MU", |(name, _)| name).as_bytes();
    [name[0], name.get(1).copied().unwrap_or(0)]
}

/// How a file's integers stand for a part's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DesignPlane {
    pub is_3d: bool,
    /// UORs to a master unit.
    pub resolution: f64,
    /// In UORs.
    pub origin: Vector,
    pub units: Option<Units>,
}

impl DesignPlane {
    /// The resolution may be nonsense, which the caller must mend.
    pub fn read(settings: &Element<'_>) -> Result<Self> {
        let is_3d = settings.bytes[0] & SPACE_BIT != 0;
        let mut fields = settings.fields_at(UNITS_AT, is_3d);
        Ok(Self {
            is_3d,
            resolution: f64::from(fields.long()?) * f64::from(fields.long()?),
            units: units_named(fields.bytes(2)?),
            origin: settings.fields_at(ORIGIN_AT, is_3d).double_point()?.coords,
        })
    }

    pub fn to_master(self, point: Point) -> Point {
        (point - self.origin) / self.resolution
    }

    /// From master units to UORs.
    pub fn placement(&self) -> Affine {
        Affine { linear: Affine::IDENTITY.linear * self.resolution, translation: self.origin }
    }

    /// The plane of a cell's definition, which is about the cell's own origin.
    pub fn about_zero(self) -> Self {
        Self { origin: Vector::zeros(), ..self }
    }
}

/// Where the first view that is on starts.
pub fn first_view(settings: &Element<'_>) -> Option<usize> {
    let mut starts = (0..8).map(|view| VIEWS_AT + view * VIEW_BYTES);
    starts.find(|start| settings.word(*start) & VIEW_IS_ON != 0)
}

/// A bit for each level that is shown; the lowest is level 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LevelMask(pub u64);

impl LevelMask {
    pub const ALL: Self = Self(u64::MAX);

    pub fn at(element: &Element<'_>, at: usize) -> Self {
        element
            .fields_at(at, false)
            .array()
            .map_or(Self::ALL, |bits| Self(u64::from_le_bytes(bits)))
    }

    /// Level 0 holds only headers, and cannot be turned off.
    pub fn shows(self, level: u8) -> bool {
        level == 0 || self.0 >> (level - 1) & 1 != 0
    }

    pub fn set(&mut self, level: u8, is_shown: bool) {
        let bit = 1 << level >> 1;
        self.0 = if is_shown { self.0 | bit } else { self.0 & !bit };
    }
}

/// Where the type 10 element has the symbology word of a level from 1 to 63.
pub fn level_symbology_at(level: u8) -> usize {
    28 + 2 * usize::from(level - 1)
}
