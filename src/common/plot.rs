//! The modals that say how a part is plotted.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::{Paper, Pen, PlotScale};
use crate::geometry::{Bounds, Point};
use crate::text::number;

/// Filed by field name, as the other modals are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PlotModals {
    pub paper: Paper,
    pub orientation: Orientation,
    pub scale: PlotScale,
    /// `None` for the whole picture.
    pub window: Option<PlotWindow>,
    /// The view of the model; `None` for the work view.
    pub view: Option<u32>,
    /// A layout's name or place, or `MODEL`; `None` for all that have something on them.
    pub layout: Option<String>,
    /// In millimetres, by pen number, where they are not the usual ones.
    pub pen_widths: BTreeMap<u16, f64>,
    pub line_fonts: LineFonts,
    pub inks: Inks,
    /// Of a PNG plot.
    pub dots_per_inch: u32,
}

impl Default for PlotModals {
    fn default() -> Self {
        Self {
            paper: Paper::default(),
            orientation: Orientation::default(),
            scale: PlotScale::default(),
            window: None,
            view: None,
            layout: None,
            pen_widths: BTreeMap::new(),
            line_fonts: LineFonts::default(),
            inks: Inks::default(),
            dots_per_inch: 150,
        }
    }
}

impl PlotModals {
    pub const RESOLUTIONS: RangeInclusive<u32> = 10..=2400;
    /// In millimetres.
    pub const PEN_WIDTHS: RangeInclusive<f64> = 0.05..=10.0;

    pub fn check_pen_width(width: f64) -> Result<f64> {
        let (least, most) = Self::PEN_WIDTHS.into_inner();
        let fits = Self::PEN_WIDTHS.contains(&width);
        ensure!(fits, "a pen is from {least} to {most} mm wide, not {}", number(width));
        Ok(width)
    }

    /// In millimetres. Pens grow wider with their numbers, since those are IGDS weights too.
    pub fn pen_width(&self, pen: Pen) -> f64 {
        let usual = match (pen.width(), pen.0) {
            (Some(hundredths), _) => f64::from(hundredths) / 100.0,
            (None, 0) => 0.35,
            (None, number) => f64::from(3 + number.min(17)) / 10.0,
        };
        let (least, most) = Self::PEN_WIDTHS.into_inner();
        self.pen_widths.get(&pen.0).unwrap_or(&usual).clamp(least, most)
    }

    pub fn choose_layout(&mut self, word: &str) {
        self.layout = (!word.eq_ignore_ascii_case("ALL")).then(|| word.to_owned());
    }

    pub fn layout_word(&self) -> &str {
        self.layout.as_deref().unwrap_or("ALL")
    }

    /// Whether the user has said nothing of how the picture is to lie on the paper.
    pub fn leaves_framing_open(&self) -> bool {
        self.paper == Paper::Auto && self.scale == PlotScale::Fit && self.window.is_none()
    }
}

/// XT and YT of two opposite corners, in the view that is plotted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlotWindow(pub [f64; 4]);

impl PlotWindow {
    pub fn new(corners: [f64; 4]) -> Result<Self> {
        let size = Self(corners).bounds().size().xy();
        ensure!(size.min() > 0.0, "a window needs both a width and a height");
        Ok(Self(corners))
    }

    pub fn bounds(self) -> Bounds {
        let [left, bottom, right, top] = self.0;
        Bounds::around([Point::new(left, bottom, 0.0), Point::new(right, top, 0.0)])
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Orientation {
    #[default]
    Auto,
    Landscape,
    Portrait,
}

impl Orientation {
    pub const ALL: [Self; 3] = [Self::Auto, Self::Landscape, Self::Portrait];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["AUTO", "LANDSCAPE", "PORTRAIT"];
}

/// How long the dashes of line fonts are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum LineFonts {
    /// Scaled with the drawing, as on the screen
    #[default]
    Scaled,
    /// As they are defined, whatever the scale
    Fixed,
    /// No dashes
    Solid,
}

impl LineFonts {
    pub const ALL: [Self; 3] = [Self::Scaled, Self::Fixed, Self::Solid];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["SCALED", "FIXED", "SOLID"];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Inks {
    #[default]
    #[value(name = "color", alias = "colour")]
    Colour,
    Black,
}

impl Inks {
    pub const ALL: [Self; 2] = [Self::Colour, Self::Black];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 2] = ["COLOR", "BLACK"];
}
