//! Symbology in terms that two parts share: names for numbers, and nothing left to a level.

use anyhow::Result;
use rustc_hash::FxHashMap;

use crate::common::{Colour, Common, Flags, Font, Pen, Symbology};
use crate::entity::Layout;
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;

pub const ASPECTS: [&str; 6] = ["level", "color", "pen", "font", "blanking", "layout"];

/// What each of [`ASPECTS`] is, or nothing where that is ignored.
pub type Look = [String; ASPECTS.len()];

/// Numbers the looks of both parts.
#[derive(Default)]
pub struct Register {
    pub looks: Vec<Look>,
    pub is_ignored: [bool; ASPECTS.len()],
    numbers: FxHashMap<Look, u32>,
}

impl Register {
    pub fn ignoring(aspects: &[String]) -> Self {
        Self {
            is_ignored: ASPECTS.map(|it| aspects.iter().any(|named| named == it)),
            ..Self::default()
        }
    }

    fn number(&mut self, mut look: Look) -> u32 {
        look.iter_mut().zip(self.is_ignored).filter(|it| it.1).for_each(|(value, _)| value.clear());
        *self.numbers.entry(look).or_insert_with_key(|look| {
            self.looks.push(look.clone());
            self.looks.len() as u32 - 1
        })
    }
}

/// The looks of one part.
pub struct Looks {
    levels: Levels,
    fonts: Fonts,
    layouts: FxHashMap<u8, String>,
    known: FxHashMap<(u32, u32, Font, u16, u16), u32>,
}

impl Looks {
    pub fn of(common: &Common) -> Result<Self> {
        let layouts =
            common.records::<Layout>()?.into_iter().map(|it| (it.record.0, it.name)).collect();
        Ok(Self {
            levels: Levels::of(common)?,
            fonts: Fonts::of(common)?,
            layouts,
            known: FxHashMap::default(),
        })
    }

    pub fn number(&mut self, symbology: Symbology, flags: Flags, register: &mut Register) -> u32 {
        let flags = flags & (Flags::BLANKED | Flags::on_layout(u8::MAX));
        let key = (
            symbology.level.0,
            symbology.colour.to_word(),
            symbology.font,
            symbology.pen.0,
            flags.bits(),
        );
        if let Some(number) = self.known.get(&key) {
            return *number;
        }
        let number = register.number(self.look(symbology, flags));
        self.known.insert(key, number);
        number
    }

    fn look(&self, own: Symbology, flags: Flags) -> Look {
        let level = self.levels.definition(own.level);
        let colour = if own.colour == Colour::ByLevel { level.colour } else { own.colour };
        let pen = if own.pen == Pen::default() { level.pen } else { own.pen };
        let font = if own.font == Font::BY_LEVEL { level.font } else { own.font };
        let is_solid = self.fonts.pattern(font).is_empty();
        [
            self.levels.name(own.level).to_uppercase(),
            Colour::Rgb(colour.rgb()).to_string(),
            if pen == Pen::BY_TEMPLATE { Pen::default() } else { pen }.to_string(),
            self.fonts.name(if is_solid { Font::SOLID } else { font }).to_uppercase(),
            if flags.contains(Flags::BLANKED) { "BLANKED" } else { "SHOWN" }.to_owned(),
            self.layouts
                .get(&flags.layout())
                .map_or("MODEL".to_owned(), |name| name.to_uppercase()),
        ]
    }
}
