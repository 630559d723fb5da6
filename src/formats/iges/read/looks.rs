//! What the directory and the properties say of an entity: its symbology and its name.

use anyhow::Result;

use crate::common::{Colour, Font, Level, Pen, Symbology};
use crate::formats::iges::directory::{Directory, Entry};
use crate::formats::iges::vocabulary::{COLOURS, FONTS, HEAVIEST, NAME_PROPERTY, kind};
use crate::formats::{CodePage, Report};

impl Directory {
    pub(super) fn symbology(&self, entry: &Entry, report: &mut Report) -> Symbology {
        let mut symbology = Symbology {
            pen: Pen(entry.weight.clamp(0, HEAVIEST.into()) as u16),
            ..Symbology::default()
        };
        match self.colour(entry.colour) {
            Ok(colour) => symbology.colour = colour,
            Err(why) => report.lost("colors that cannot be read", format_args!("{entry}: {why:#}")),
        }
        match self.level(entry.level, report) {
            Ok(level) => symbology.level = level,
            Err(why) => report.lost("levels that cannot be read", format_args!("{entry}: {why:#}")),
        }
        match entry.font {
            0 => {}
            1..=5 => symbology.font = FONTS[entry.font as usize - 1],
            _ => {
                report.lost("line fonts that the file defines, read as dashed", entry);
                symbology.font = Font(1);
            }
        }
        symbology
    }

    fn colour(&self, number: i64) -> Result<Colour> {
        Ok(match number {
            1..=8 => Colour::Index(COLOURS[number as usize - 1]),
            _ if number < 0 => {
                let percentages =
                    self.parameters(self.entry_of_kind(-number, kind::COLOUR)?)?.reals::<3>()?;
                Colour::Rgb(percentages.map(|percentage| (percentage * 2.55).round() as u8))
            }
            _ => Colour::ByLevel,
        })
    }

    fn level(&self, mut number: i64, report: &mut Report) -> Result<Level> {
        if number < 0 {
            let list = self.entry_of_kind(-number, kind::PROPERTY)?;
            report.lost("entities on several levels, put on the first", list);
            number = self.parameters(list)?.skip(1).integer()?;
        }
        Ok(Level(number.clamp(0, 99_999_999) as u32))
    }

    /// Its parameters end with a count of properties and their pointers, which are found from the end.
    pub(super) fn name(&self, entry: &Entry, encoding: Option<CodePage>) -> Option<String> {
        let parameters = self.parameters(entry).ok()?;
        let mut properties = Vec::new();
        for field in parameters.fields.iter().rev() {
            let number: i64 = str::from_utf8(field).ok()?.parse().ok()?;
            if !properties.is_empty() && number == properties.len() as i64 {
                break;
            }
            properties.push(self.find(number).filter(|property| property.kind > kind::NOTE)?);
        }
        let name = properties
            .into_iter()
            .find(|it| (it.kind, it.form) == (kind::PROPERTY, NAME_PROPERTY))?;
        Some(self.parameters(name).ok()?.skip(1).text(encoding))
            .filter(|name| !name.trim().is_empty())
    }
}
