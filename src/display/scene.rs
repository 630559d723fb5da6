//! What the painter and the picker must agree on: what is visible, and how it looks.

use std::collections::BTreeSet;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::lens::Lens;
use super::slab::Slab;
use super::{Ink, Window};
use crate::common::{
    Colour, ColourMode, Common, Entry, Flags, Font, HiddenLines, Level, Pen, Perspective, Symbology,
};
use crate::entity::Plane;
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::walk::{Surfaces, Visit};
use crate::geometry::{Affine, Frame, Point, Point2, Vector};

/// Colours that are easy to tell apart, for numbers from 1 up.
const HUES: [u8; 12] = [1, 2, 3, 4, 5, 6, 30, 190, 110, 230, 60, 150];

/// Which entities are on show, to be selected among.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Among {
    #[default]
    Shown,
    /// Those that are blanked, in place of the others.
    Blanked,
    /// Likewise, those that are blanked in the view.
    BlankedInView,
}

/// A part, seen in a view through a window.
pub struct Scene<'a> {
    pub common: &'a Common,
    pub view: Frame,
    /// Where a position that is pointed at lies.
    pub plane: Plane,
    pub window: Window,
    pub among: Among,
    /// The window's pixels for each of those in which the session picks and snaps.
    pub fineness: f64,
    levels: Levels,
    fonts: Fonts,
    /// The levels that are off or frozen, each with whether it is frozen.
    hidden: FxHashMap<Level, bool>,
    pub(super) blanked: Option<&'a BTreeSet<u32>>,
    clip: Option<[f64; 2]>,
    perspective: Option<Perspective>,
    pub hidden_lines: HiddenLines,
}

impl<'a> Scene<'a> {
    /// In the work view.
    pub fn new(common: &'a Common, window: Window) -> Result<Self> {
        let levels = Levels::of(common)?;
        let scene = Self {
            common,
            view: common.sight(),
            plane: Plane { frame: common.work_frame(), depth: common.modals.depth },
            window,
            among: Among::Shown,
            fineness: 1.0,
            hidden: levels.hidden().map(|it| (it.level, it.frozen)).collect(),
            levels,
            fonts: Fonts::of(common)?,
            blanked: None,
            clip: None,
            perspective: None,
            hidden_lines: HiddenLines::Shown,
        };
        Ok(scene.in_view(common.modals.work_view))
    }

    /// With the clipping, the blanking and the perspective of a view. A paper layout has none.
    pub fn in_view(self, number: u32) -> Self {
        let view = self.common.view(number).ok().filter(|_| self.common.modals.layout == 0);
        let blanked = view.and_then(|view| self.common.modals.viewing.blanked.get(&view.number));
        let hidden_lines =
            self.common.modals.viewing.hidden_lines_in(view.map_or(0, |view| view.number));
        Self {
            blanked: blanked.map(|set| &**set),
            clip: view.and_then(|view| view.clip),
            perspective: view
                .and_then(|it| self.common.modals.viewing.perspectives.get(&it.number))
                .copied(),
            hidden_lines,
            ..self
        }
    }

    /// How surfaces are drawn, in coordinates in which `eye` is towards the viewer.
    pub(super) fn surfaces(&self, eye: Vector) -> Surfaces {
        let (viewing, hides) =
            (&self.common.modals.viewing, self.hidden_lines != HiddenLines::Shown);
        Surfaces::Seen {
            eye: (hides || viewing.has_silhouettes).then_some(eye),
            has_paths: !hides || viewing.keeps_paths,
        }
    }

    /// In the coordinates that a projection along the view gives.
    pub(super) fn lens(&self, projection: &Affine) -> Option<Lens> {
        self.perspective.map(|Perspective { target, distance }| Lens {
            eye: projection.point(Point::from(target) + self.view.z * distance),
            distance: projection.vector(self.view.z).z * distance,
        })
    }

    pub fn seen_along(self, view: Frame) -> Self {
        Self { view, ..self }
    }

    /// In model space.
    pub(super) fn slab(&self) -> Option<Slab> {
        self.clip.map(|depths| Slab { axis: self.view.z, depths })
    }

    /// The place in its plane that is behind a pixel.
    pub fn behind(&self, pixel: Point2) -> Point2 {
        let seen = self.window.to_view(pixel);
        if let Some(Lens { eye, distance }) = self.lens(&self.view.model_to_local()) {
            let [eye, through] =
                [self.view.to_model(eye.xy(), eye.z), self.view.to_model(seen, eye.z - distance)];
            self.plane.seen_from(&Frame::about_normal(eye - through).unwrap_or(self.view), through)
        } else if self.plane.frame == self.view {
            seen
        } else {
            self.plane.seen_from(&self.view, self.view.to_model(seen, 0.0))
        }
    }

    pub fn to_pixel(&self, point: Point) -> Point2 {
        let (local, lens) = (self.view.to_local(point), self.lens(&self.view.model_to_local()));
        self.window.to_pixel(lens.map_or(local, |lens| lens.point(local)).xy())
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

    pub fn freezing(mut self, names: &[String]) -> Self {
        let frozen = names.iter().filter_map(|name| self.levels.find(self.common, name).ok());
        self.hidden.extend(frozen.map(|level| (level, true)));
        self
    }

    pub fn projection(&self) -> Affine {
        self.window.projection(&self.view)
    }

    /// An instance on a level that is merely off still shows its members on other levels.
    #[inline]
    pub fn shows(&self, visit: &Visit<'_>) -> bool {
        let is_frozen = self.hidden.get(&visit.symbology.level);
        let hidden = is_frozen.is_some_and(|is_frozen| *is_frozen || !visit.entry.draws_template());
        let flags = visit.entry.flags;
        // The members of a blanked entity are not blanked themselves.
        let is_blanked = flags.contains(Flags::BLANKED);
        let is_blanked_here = self.blanked.is_some_and(|set| set.contains(&visit.entry.sequence.0));
        !hidden
            && match self.among {
                _ if flags.contains(Flags::DORMANT) => !is_blanked,
                Among::Shown => !is_blanked && !is_blanked_here,
                Among::Blanked => is_blanked,
                Among::BlankedInView => is_blanked_here,
            }
    }

    /// For an entity that is no member of another.
    #[inline]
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
        let colour = match colour {
            Colour::Index(index) => self
                .common
                .modals
                .viewing
                .colours
                .get(&index)
                .map_or(colour, |rgb| Colour::Rgb(*rgb)),
            other => other,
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
