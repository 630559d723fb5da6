//! What an element says that its entity has no field for. It rides on the entity as the attribute
//! `IGDS`, in items of the form `KEY=value`, so that it can be seen, filed and sent through DXF.

use std::fmt::Write;

use crate::entity::{Attribute, Datum, Entity, Subattribute};

pub const ATTRIBUTE_NAME: &str = "IGDS";
/// DXF's group code for text in extended data, which holds 255 characters.
const TEXT_CODE: i16 = 1000;
const BYTES_IN_AN_ITEM: usize = 112;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Details {
    pub graphic_group: u16,
    /// The class, and the flags that are not the editor's own marks.
    pub properties: u16,
    /// The colour number, where an earlier one looks the same.
    pub colour: Option<u8>,
    pub linkages: Vec<u8>,
    /// An arc that was given clockwise.
    pub reversed: bool,
    /// A whole circle or ellipse that was given as an arc.
    pub is_arc: bool,
    /// Text that is narrowed only to keep ddn's font inside the element's range.
    pub narrowed: bool,
    /// The name of a cell, which its template may not have been able to take.
    pub cell: Option<String>,
    /// Fields of the element's own type that are not geometry, as they were.
    pub fields: Vec<u8>,
    /// The bytes of text that is not ASCII, after a checksum of what they were read as.
    pub characters: Vec<u8>,
    /// Geometry that is not drawn, and that moving the entity does not change.
    pub reals: Vec<f64>,
    /// The whole of a tag or a reference attachment.
    pub element: Vec<u8>,
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02X}");
        text
    })
}

pub fn from_hexadecimal(text: &str) -> Vec<u8> {
    let byte = |pair: &[u8; 2]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    text.as_bytes().as_chunks().0.iter().map_while(byte).collect()
}

pub fn checksum(text: &str) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes()).to_le_bytes()
}

impl Details {
    pub fn of(entity: &Entity) -> Self {
        let mut details = Self::default();
        let ours = entity.attributes.iter().filter(|attribute| attribute.name == ATTRIBUTE_NAME);
        for value in ours.flat_map(|attribute| &attribute.values) {
            if let Datum::Text(item) = &value.datum {
                let (key, value) = item.split_once('=').unwrap_or((item, ""));
                details.take(key, value);
            }
        }
        details
    }

    fn take(&mut self, key: &str, value: &str) {
        match key {
            "GROUP" => self.graphic_group = value.parse().unwrap_or(0),
            "PROPERTIES" => self.properties = u16::from_str_radix(value, 16).unwrap_or(0),
            "COLOR" => self.colour = value.parse().ok(),
            "LINKAGES" => self.linkages.extend(from_hexadecimal(value)),
            "REVERSED" => self.reversed = true,
            "ARC" => self.is_arc = true,
            "NARROWED" => self.narrowed = true,
            "CELL" => self.cell = Some(value.to_owned()),
            "FIELDS" => self.fields.extend(from_hexadecimal(value)),
            "CHARACTERS" => self.characters.extend(from_hexadecimal(value)),
            "REAL" => self.reals.extend(value.parse().ok().filter(|real: &f64| real.is_finite())),
            "ELEMENT" => self.element.extend(from_hexadecimal(value)),
            _ => {}
        }
    }

    /// `None` if there is nothing to say.
    pub fn attribute(&self) -> Option<Attribute> {
        if *self == Self::default() {
            return None;
        }
        let mut items = Vec::new();
        items.extend(self.cell.as_ref().map(|name| format!("CELL={name}")));
        items.extend((self.graphic_group != 0).then(|| format!("GROUP={}", self.graphic_group)));
        items.extend((self.properties != 0).then(|| format!("PROPERTIES={:04X}", self.properties)));
        items.extend(self.colour.map(|colour| format!("COLOR={colour}")));
        let flags =
            [("REVERSED", self.reversed), ("ARC", self.is_arc), ("NARROWED", self.narrowed)];
        items.extend(flags.iter().filter(|(_, is_set)| *is_set).map(|(key, _)| key.to_string()));
        items.extend(self.reals.iter().map(|real| format!("REAL={real:e}")));
        for (key, bytes) in [
            ("LINKAGES", &self.linkages),
            ("FIELDS", &self.fields),
            ("CHARACTERS", &self.characters),
            ("ELEMENT", &self.element),
        ] {
            let item = |chunk| format!("{key}={}", hexadecimal(chunk));
            items.extend(bytes.chunks(BYTES_IN_AN_ITEM).map(item));
        }
        let value = |item| Subattribute { code: TEXT_CODE, datum: Datum::Text(item) };
        let values: Vec<Subattribute> = items.into_iter().map(value).collect();
        Some(Attribute { name: ATTRIBUTE_NAME.to_owned(), values })
    }
}
