//! What the painter and the picker must agree on: what is visible, and how it looks.

use anyhow::Result;

use super::{Ink, Window};
use crate::common::{Colour, ColourMode, Common, Entry, Flags, Font, Level, Pen, Symbology};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::walk::Visit;
use crate::geometry::{Affine, Frame};

/// Colours that are easy to tell apart, for numbers from 1 up.
const HUES: [u8; 12] = [1, 2, 3, 4, 5, 6, 30, 190, 110, 230, 60, 150];

/// Which entities are on show, to be selected among.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Among {
    #[default]
    Shown,
    /// Those that are blanked, in place of the others.
    Blanked,
}

/// A part, seen in its work view through a window.
pub struct Scene<'a> {
    pub common: &'a Common,
    pub view: Frame,
    pub window: Window,
    pub among: Among,
    /// The window's pixels for each of those in which the session picks and snaps.
    pub fineness: f64,
    levels: Levels,
    fonts: Fonts,
    /// Beyond those that are frozen everywhere.
    frozen: Vec<Level>,
}

impl<'a> Scene<'a> {
    pub fn new(common: &'a Common, window: Window) -> Result<Self> {
        Ok(Self {
            common,
            view: common.work_view(),
            window,
            among: Among::Shown,
            fineness: 1.0,
            levels: Levels::of(common)?,
            fonts: Fonts::of(common)?,
            frozen: Vec::new(),
        })
    }

    pub fn among(self, among: Among) -> Self {
        Self { among, ..self }
    }

    /// The same picture, in pixels that are so many times smaller.
    pub fn refined(self, fineness: f64) -> Self {
        let Window { centre, scale, size } = self.window;
        let window = Window { centre, scale: scale * fineness, size: size * fineness };
        Self { window, fineness, ..self }
    }

    pub fn freezing(self, names: &[String]) -> Self {
        let frozen =
            names.iter().filter_map(|name| self.levels.find(self.common, name).ok()).collect();
        Self { frozen, ..self }
    }

    pub fn projection(&self) -> Affine {
        self.window.projection(&self.view)
    }

    /// An instance on a level that is merely off still shows its members on other levels.
    pub fn shows(&self, visit: &Visit<'_>) -> bool {
        let level = self.levels.definition(visit.symbology.level);
        let hidden = level.frozen
            || self.frozen.contains(&level.level)
            || level.off && !visit.entry.draws_template();
        let flags = visit.entry.flags;
        // The members of a blanked entity are not blanked themselves.
        let shows_blanked = self.among == Among::Blanked && !flags.contains(Flags::DORMANT);
        !hidden && flags.contains(Flags::BLANKED) == shows_blanked
    }

    /// For an entity that is no member of another.
    pub fn shows_entry(&self, entry: &Entry) -> bool {
        self.shows(&Visit { entry, bounds: entry.bounds, symbology: entry.symbology })
    }

    /// Puts the level's colour, pen and font in place of those that are by level.
    pub fn resolve(&self, mut symbology: Symbology) -> Symbology {
        let level = self.levels.definition(symbology.level);
        if symbology.colour == Colour::ByLevel {
            symbology.colour = level.colour;
        }
        if symbology.pen == Pen::default() {
            symbology.pen = level.pen;
        }
        if symbology.font == Font::BY_LEVEL {
            symbology.font = level.font;
        }
        symbology
    }

    /// The ink, and the dashes and gaps in the part's units. `kind` is the entity's type number.
    pub fn appearance(&self, symbology: &Symbology, kind: u8) -> (Ink, &[f64]) {
        let Symbology { level, pen, colour, font } = self.resolve(*symbology);
        let colour = match self.common.modals.colour_mode {
            ColourMode::Entity if colour == Colour::ByTemplate => Colour::FOREGROUND,
            ColourMode::Entity => colour,
            ColourMode::Pen => hue(pen.0.into()),
            ColourMode::Level => match self.levels.definition(level).colour {
                Colour::FOREGROUND => hue(level.0),
                own => own,
            },
            ColourMode::Type => hue(kind.into()),
        };
        (Ink::Colour(colour), self.fonts.pattern(font))
    }
}

fn hue(number: u32) -> Colour {
    match number.checked_sub(1) {
        Some(index) => Colour::Index(HUES[index as usize % HUES.len()]),
        None => Colour::FOREGROUND,
    }
}
