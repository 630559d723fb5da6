//! What the painter and the picker must agree on: what is visible, and how it looks.

use anyhow::Result;

use super::{Ink, Window};
use crate::common::{Colour, Common, Flags, Font, Level, Symbology};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::walk::Visit;
use crate::geometry::{Affine, Frame};

/// A part, seen in its work view through a window.
pub struct Scene<'a> {
    pub common: &'a Common,
    pub view: Frame,
    pub window: Window,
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
            levels: Levels::of(common)?,
            fonts: Fonts::of(common)?,
            frozen: Vec::new(),
        })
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
        !hidden && !visit.entry.flags.contains(Flags::BLANKED)
    }

    /// Puts the level's colour and font in place of those that are by level.
    pub fn resolve(&self, mut symbology: Symbology) -> Symbology {
        let level = self.levels.definition(symbology.level);
        if symbology.colour == Colour::ByLevel {
            symbology.colour = level.colour;
        }
        if symbology.font == Font::BY_LEVEL {
            symbology.font = level.font;
        }
        symbology
    }

    /// The ink, and the dashes and gaps in the part's units.
    pub fn appearance(&self, symbology: &Symbology) -> (Ink, &[f64]) {
        let Symbology { colour, font, .. } = self.resolve(*symbology);
        let colour = if colour == Colour::ByTemplate { Colour::FOREGROUND } else { colour };
        (Ink::Colour(colour), self.fonts.pattern(font))
    }
}
