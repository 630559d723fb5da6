//! Table entries: layers become levels, line types become fonts, and the rest are retained.

use anyhow::Result;

use super::Reader;
use crate::common::{Colour, Font, Level, NameSpace, Pen};
use crate::entity::Retained;
use crate::entity::levels::LevelDefinition;
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::{
    colour_from_number, is_release_12_group, pen_from_weight, retained_prefix, true_colour,
};
use crate::text::excerpt;

impl<'a> Reader<'a> {
    fn report_entry_fault(&mut self, record: &Record<'a>) {
        if let Some(fault) = &record.fault {
            self.report.repaired("malformed values in tables, passed over", fault);
        }
    }

    pub(super) fn layer(&mut self, record: &Record<'a>) -> Result<()> {
        self.report_entry_fault(record);
        let (number, flags) = (record.integer(62).unwrap_or(7), record.flags(70));
        let font = self.font_named(record.bytes(6))?;
        let definition = LevelDefinition {
            level: self.level_named(record.bytes(2))?,
            pen: Some(pen_from_weight(record.integer(370).unwrap_or(-3)))
                .filter(|pen| *pen != Pen::BY_TEMPLATE)
                .unwrap_or_default(),
            colour: match record.integer(420).map_or(colour_from_number(number), true_colour) {
                Colour::ByLevel | Colour::ByTemplate => Colour::FOREGROUND,
                colour => colour,
            },
            font: if font >= Font::BY_TEMPLATE { Font::SOLID } else { font },
            off: number < 0,
            frozen: flags & 1 != 0,
            locked: flags & 4 != 0,
        };
        self.handles.note_name(record, self.levels.name(definition.level));
        self.levels.define(&mut self.common, definition)
    }

    pub(super) fn line_type(&mut self, record: &Record<'a>) -> Result<()> {
        self.report_entry_fault(record);
        let name = self.name(record, 2);
        if standard_font(&name).is_none() {
            if record
                .groups
                .iter()
                .any(|group| group.code == 74 && group.value.integer() != Some(0))
            {
                self.report.repaired(
                    "line types with text or shapes in them, kept as dashes alone",
                    excerpt(&name),
                );
            }
            let description = self.string(record, 3).into_owned();
            self.fonts.define(&mut self.common, &name, description, record.reals(49).collect())?;
        }
        Ok(())
    }

    pub(super) fn retain_entry(&mut self, record: &Record<'a>) -> Result<()> {
        self.report_entry_fault(record);
        let table = record.name.as_str();
        // Later releases name a dimension style's arrow blocks by handle, and use 5 for its own.
        let is_later = self.is_later_release;
        let kept = record.groups.iter().filter(|group| is_release_12_group(table, group.code));
        let retained =
            Retained(self.subattributes(kept.filter(|group| !(is_later && group.code == 5))));
        let mut name = retained_prefix(table) + &self.name(record, 2);
        // Tiled viewports share a name, and the styles that load shape files have none.
        if table == "VPORT" || name.ends_with(' ') {
            name = format!("{name} {}", record.place);
            name = self.common.unused_name(NameSpace::Retained, &name);
        }
        self.common.put_record(&name, &retained).map(drop)
    }

    /// A layer need not be in the table. Without a name it is layer 0.
    #[inline]
    pub(super) fn level_of(&mut self, record: &Record<'a>) -> Result<Level> {
        if let Some(level) = self.level_by_layer.get(&record.layer) {
            return Ok(*level);
        }
        let level = self.level_named(record.bytes(8))?;
        self.level_by_layer.insert(record.layer, level);
        Ok(level)
    }

    pub(super) fn level_named(&mut self, name: Option<&'a [u8]>) -> Result<Level> {
        let name = name.map(<[u8]>::trim_ascii).filter(|name| !name.is_empty()).unwrap_or(b"0");
        if let Some(level) = self.level_by_name.get(name) {
            return Ok(*level);
        }
        let text = self.decode(name);
        let level = self.levels.find_or_make(&mut self.common, &text)?;
        self.level_by_name.insert(name, level);
        Ok(level)
    }

    pub(super) fn font_named(&mut self, name: Option<&'a [u8]>) -> Result<Font> {
        let Some(name) = name.map(<[u8]>::trim_ascii) else { return Ok(Font::BY_LEVEL) };
        if let Some(font) = self.font_by_name.get(name) {
            return Ok(*font);
        }
        let text = self.decode(name);
        let font = match standard_font(&text).or_else(|| self.fonts.named(&self.common, &text)) {
            Some(font) => font,
            None => {
                self.report
                    .repaired("line types used but not defined, drawn solid", excerpt(&text));
                self.fonts.define(&mut self.common, &text, String::new(), Vec::new())?
            }
        };
        self.font_by_name.insert(name, font);
        Ok(font)
    }
}

fn standard_font(name: &str) -> Option<Font> {
    match name.to_ascii_uppercase().as_str() {
        "" | "BYLAYER" => Some(Font::BY_LEVEL),
        "BYBLOCK" => Some(Font::BY_TEMPLATE),
        "CONTINUOUS" => Some(Font::SOLID),
        _ => None,
    }
}
