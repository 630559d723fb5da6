//! Line fonts: eight that are built in, and any that a drawing defines.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::record::{Record, SYSTEMS_TYPE};
use super::words::{Reader, Writer};
use crate::common::{Common, Font, NameSpace};
use crate::text::{excerpt, suggestion};

/// By font number: the manual's four, then the other line styles of IGDS. Lengths are in mm.
const BUILT_IN: [(&str, &[f64]); 8] = [
    ("SOLID", &[]),
    ("DASHED", &[4.0, -1.5]),
    ("PHANTOM", &[10.0, -1.5, 2.0, -1.5, 2.0, -1.5]),
    ("CENTERLINE", &[10.0, -1.5, 2.0, -1.5]),
    ("DOTTED", &[0.0, -1.5]),
    ("LONGDASH", &[8.0, -2.0]),
    ("DOTDASH", &[5.0, -1.5, 0.0, -1.5]),
    ("SHORTDASH", &[2.0, -1.5]),
];

/// The fonts that IGDS line styles 0 to 7 stand for.
pub const IGDS_STYLES: [Font; 8] =
    [Font(0), Font(4), Font(1), Font(5), Font(6), Font(7), Font(2), Font(3)];

const FIRST_DEFINED_FONT: u16 = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct FontDefinition {
    pub font: Font,
    pub description: String,
    /// In the part's units: a dash is positive, a gap negative and a dot zero. Empty for solid.
    pub pattern: Vec<f64>,
}

impl Record for FontDefinition {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 81);
    const SPACE: NameSpace = NameSpace::Font;
    const NOUN: &'static str = "line font";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            font: Font(words.integer("font number")?),
            description: words.text("description")?,
            pattern: words.list("number of dashes and gaps", |words| words.real("dash or gap"))?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.font.0);
        words.text(&self.description);
        words.counted_reals(&self.pattern);
    }
}

#[derive(Clone, Debug)]
pub struct LineFont {
    pub name: String,
    pub definition: FontDefinition,
    /// Whether the part has a record of it, and does not just take the built-in one.
    pub is_defined: bool,
}

/// The line fonts of a part, read once for many look-ups.
#[derive(Clone, Debug)]
pub struct Fonts(BTreeMap<Font, LineFont>);

impl Fonts {
    pub fn of(common: &Common) -> Result<Self> {
        let in_units = |length: &f64| common.modals.length_of_millimetres(*length);
        let built_in = (0..).zip(BUILT_IN).map(|(number, (name, pattern))| LineFont {
            name: name.to_owned(),
            definition: FontDefinition {
                font: Font(number),
                description: String::new(),
                pattern: pattern.iter().map(in_units).collect(),
            },
            is_defined: false,
        });
        let defined = common.records::<FontDefinition>()?.into_iter().map(|named| LineFont {
            name: named.name,
            definition: named.record,
            is_defined: true,
        });
        Ok(Self(built_in.chain(defined).map(|font| (font.definition.font, font)).collect()))
    }

    pub fn all(&self) -> impl Iterator<Item = &LineFont> {
        self.0.values()
    }

    pub fn name(&self, font: Font) -> &str {
        match font {
            Font::BY_LEVEL => "BYLEVEL",
            Font::BY_TEMPLATE => "BYTEMPLATE",
            _ => self.0.get(&font).map_or(BUILT_IN[0].0, |font| &font.name),
        }
    }

    pub fn pattern(&self, font: Font) -> &[f64] {
        self.0.get(&font).map_or(&[], |font| &font.definition.pattern)
    }

    pub fn named(&self, common: &Common, name: &str) -> Option<Font> {
        let is_it = |font: &Font| self.name(*font).eq_ignore_ascii_case(name);
        let fixed = (0..BUILT_IN.len() as u16).map(Font).chain([Font::BY_LEVEL, Font::BY_TEMPLATE]);
        let defined = common.find_record::<FontDefinition>(name).map(|record| record.font);
        defined.or_else(|| fixed.into_iter().find(is_it))
    }

    pub fn find(&self, common: &Common, name: &str) -> Result<Font> {
        self.named(common, name).with_context(|| {
            let hint = suggestion(name, self.all().map(|font| &font.name));
            let built_in = BUILT_IN.map(|(name, _)| name).join(", ");
            format!("no line font is named {}; those built in are {built_in}{hint}", excerpt(name))
        })
    }

    /// As it is typed: a name, or the number of an IGDS line style.
    pub fn parse(&self, common: &Common, word: &str) -> Result<Font> {
        let Ok(style) = word.parse::<usize>() else { return self.find(common, word) };
        let font = IGDS_STYLES.get(style).copied();
        font.context("expected a line style from 0 to 7, or the name of a font")
    }

    /// Defines a font, or gives the font of that name a new pattern.
    pub fn define(
        &mut self,
        common: &mut Common,
        name: &str,
        description: String,
        pattern: Vec<f64>,
    ) -> Result<Font> {
        let highest = self.0.last_key_value().map_or(0, |(font, _)| font.0);
        let unused = Font(highest.saturating_add(1).max(FIRST_DEFINED_FONT));
        let font =
            self.named(common, name).filter(|font| *font < Font::BY_TEMPLATE).unwrap_or(unused);
        let most = Font::BY_TEMPLATE.0 - FIRST_DEFINED_FONT;
        ensure!(font < Font::BY_TEMPLATE, "a part holds at most {most} line fonts");
        let definition = FontDefinition { font, description, pattern };
        common.put_record(name, &definition)?;
        self.0.insert(font, LineFont { name: name.to_owned(), definition, is_defined: true });
        Ok(font)
    }
}
