//! Fitting a part's levels, colours, pens and fonts into a design file's few.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Writer;
use super::draft::Heading;
use super::entities::Setting;
use crate::common::{Colour, Flags, Font, Level, Pen, Symbology};
use crate::entity::Entity;
use crate::entity::fonts::IGDS_STYLES;
use crate::formats::Report;
use crate::formats::dgn::details::Details;
use crate::formats::dgn::palette::{Look, Palette};
use crate::text::excerpt;

const LEVELS: std::ops::RangeInclusive<u8> = 1..=63;
/// Of a millimetre. A weight has no width of its own; this makes 0.25 mm weight 1 and 0.5 mm weight 3.
const HUNDREDTHS_IN_A_WEIGHT: u16 = 15;

/// Levels 1 to 63 keep their numbers, and the others take those that are free.
pub struct LevelNumbers {
    numbers: BTreeMap<Level, u8>,
    /// The highest first.
    free: Vec<u8>,
    /// A design file has no blanking, so blanked entities go on a level that is off.
    pub for_blanked: Option<u8>,
}

impl LevelNumbers {
    pub fn new(in_use: Vec<Level>) -> Self {
        let is_used = |number: &u8| in_use.binary_search(&Level(u32::from(*number))).is_ok();
        let (own, free): (Vec<u8>, Vec<u8>) = LEVELS.rev().partition(is_used);
        let numbers = own.into_iter().map(|number| (Level(number.into()), number)).collect();
        Self { numbers, free, for_blanked: None }
    }

    /// Each number, with the lowest of the levels that have it.
    pub fn owners(&self) -> impl Iterator<Item = (u8, Level)> {
        let by_number = self.numbers.iter().rev().map(|(level, number)| (*number, *level));
        by_number.collect::<BTreeMap<u8, Level>>().into_iter()
    }
}

pub struct Colours {
    pub palette: Palette,
    /// Whether numbers that are not in use may be given new colours.
    pub is_open: bool,
    numbers: FxHashMap<[u8; 3], u8>,
}

impl Colours {
    pub fn new(palette: Palette) -> Self {
        Self { palette, is_open: false, numbers: FxHashMap::default() }
    }

    /// `former` is the number that it had in a design file, which stands if it still looks right.
    pub fn number(&mut self, colour: Colour, former: Option<u8>, report: &mut Report) -> u8 {
        let rgb = colour.rgb();
        if let Some(former) = former.filter(|number| self.palette.0[usize::from(*number)] == rgb) {
            return former;
        }
        if let Some(number) = self.numbers.get(&rgb) {
            return *number;
        }
        let mut number = self.palette.nearest(rgb);
        if self.palette.0[usize::from(number)] != rgb {
            // The first sixteen are the ones that people know by number.
            let is_free = |spare: &u8| self.numbers.values().all(|used| used != spare);
            match (16..255).rev().filter(|_| self.is_open).find(is_free) {
                Some(spare) => (number, self.palette.0[usize::from(spare)]) = (spare, rgb),
                None => report
                    .repaired("colours not in the colour table, changed to the nearest", colour),
            }
        }
        self.numbers.insert(rgb, number);
        number
    }
}

/// The line style that looks most like a pattern of dashes, gaps and dots.
fn nearest_style(pattern: &[f64]) -> u8 {
    let dashes: Vec<f64> = pattern.iter().copied().filter(|length| *length >= 0.0).collect();
    let gap = pattern.iter().fold(0.0, |widest: f64, length| widest.max(-length));
    let longest = dashes.iter().copied().fold(0.0, f64::max);
    let short = dashes.iter().filter(|dash| **dash < longest / 1.5).count();
    match short {
        _ if gap == 0.0 => 0,
        _ if longest < gap / 4.0 => 1,
        0 if longest < 1.5 * gap => 5,
        0 if longest > 3.5 * gap => 3,
        0 => 2,
        1 if dashes.contains(&0.0) => 4,
        1 => 7,
        _ => 6,
    }
}

impl Writer<'_> {
    /// An entity's symbology, with nothing left that is by level or by template.
    pub(super) fn resolved(&self, entity: &Entity, setting: &Setting) -> Symbology {
        let mut own = entity.symbology;
        if let Some(outer) = &setting.outer {
            own = crate::entity::walk::inherit(own, outer);
        }
        let level = self.levels.definition(own.level);
        if own.colour == Colour::ByLevel {
            own.colour = level.colour;
        }
        if own.pen == Pen::default() {
            own.pen = level.pen;
        }
        if own.font == Font::BY_LEVEL {
            own.font = level.font;
        }
        own
    }

    pub(super) fn heading(
        &mut self,
        entity: &Entity,
        details: &Details,
        setting: &Setting,
    ) -> Heading {
        let symbology = self.resolved(entity, setting);
        let look = Look {
            colour: self.colours.number(symbology.colour, details.colour, self.report),
            weight: self.weight(symbology.pen),
            style: self.style(symbology.font),
        };
        let is_blanked = setting.is_blanked || entity.flags.contains(Flags::BLANKED);
        let level = match entity.shape.placement() {
            // A cell's header is on no level.
            Some(_) if symbology.level == Level(0) || !self.cells.is_shared(&entity.shape) => 0,
            _ if is_blanked => {
                self.level_for_blanked().unwrap_or_else(|| self.level(symbology.level))
            }
            _ => self.level(symbology.level),
        };
        let (graphic_group, linkages) = (details.graphic_group, details.linkages.clone());
        let heading =
            Heading { level, graphic_group, properties: details.properties, look, linkages };
        setting.class.map_or_else(|| heading.clone(), |class| heading.in_class(class))
    }

    fn weight(&mut self, pen: Pen) -> u8 {
        let weight = match pen.width() {
            Some(width) => width / HUNDREDTHS_IN_A_WEIGHT,
            None if pen == Pen::BY_TEMPLATE => return 0,
            None => pen.0,
        };
        if pen.0 > Look::HEAVIEST.into() {
            self.report.repaired("widths and pens above 31, given the nearest weight", pen);
        }
        weight.min(Look::HEAVIEST.into()) as u8
    }

    pub(super) fn style(&mut self, font: Font) -> u8 {
        if let Some(style) = IGDS_STYLES.iter().position(|known| *known == font) {
            return style as u8;
        }
        let style = nearest_style(self.fonts.pattern(font));
        if style != 0 {
            let what = "entities in other line fonts, given the nearest line style";
            self.report.repaired(what, self.fonts.name(font));
        }
        style
    }

    fn level(&mut self, level: Level) -> u8 {
        let name = || excerpt(&self.levels.name(level));
        if let Some(number) = self.level_numbers.numbers.get(&level) {
            return *number;
        }
        let number = if let Some(number) = self.level_numbers.free.pop() {
            self.report
                .repaired("levels given a number from 1 to 63", format!("{} is {number}", name()));
            number
        } else {
            // Sharing must not hide what is shown, if that can be helped.
            let is_hidden = |level| self.levels.definition(level).is_hidden();
            let alike =
                self.level_numbers.owners().filter(|(_, it)| is_hidden(*it) == is_hidden(level));
            let number = alike.last().map_or(*LEVELS.end(), |(number, _)| number);
            self.report.lost(
                "levels past the 63rd, merged with another",
                format!("{} is {number}", name()),
            );
            number
        };
        self.level_numbers.numbers.insert(level, number);
        number
    }

    fn level_for_blanked(&mut self) -> Option<u8> {
        let numbers = &mut self.level_numbers;
        if numbers.for_blanked.is_none() && !numbers.free.is_empty() {
            numbers.for_blanked = Some(numbers.free.remove(0));
        }
        match numbers.for_blanked {
            Some(number) => {
                self.report.repaired("blanked entities, put on a level that is off", number)
            }
            None => self.report.lost("blanked entities, shown for want of a free level", ""),
        }
        numbers.for_blanked
    }
}
