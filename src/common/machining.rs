//! The N/C modals, from which each toolpath takes its generation parameters (the manual's GPG).

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::drafting::worded;
use super::{Modals, Units};
use crate::text::number;

worded! {
    /// The formats of type 45 form 4, in the manual's order.
    ClLayout { AptFour = "APT4", AptThreeMultiple = "APT3M", AptThreeSingle = "APT3S", Ibm360 = "IBM360", AptAc = "APTAC" }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// A length or a feed: kept in millimetres, and shown in the part's units.
    Length,
    Number,
    /// Its value is a place among the words.
    Choice(&'static [&'static str]),
}

macro_rules! settings {
    ($($name:ident = $word:literal, $measure:expr, $usual:literal;)*) => {
        /// Their words and their order are filed, so a new one goes last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting {
            $($name),*
        }

        impl Setting {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            pub const WORDS: &[&str] = &[$($word),*];

            pub const fn measure(self) -> Measure {
                use Measure::*;
                match self { $(Self::$name => $measure),* }
            }

            fn usual(self) -> f64 {
                match self { $(Self::$name => $usual),* }
            }
        }
    };
}

settings! {
    Feed = "FEED", Length, 200.0;
    PlungeFeed = "PLUNGE", Length, 0.0;
    FinishFeed = "FINFEED", Length, 0.0;
    TurnFeed = "TURNFEED", Length, 0.15;
    RapidRate = "RAPID", Length, 3000.0;
    Speed = "SPINDLE", Number, 1000.0;
    Rotation = "ROTATION", Choice(&["CLW", "CCLW"]), 0.0;
    SurfaceSpeed = "SURFACE", Number, 0.0;
    Coolant = "COOLANT", Choice(&["OFF", "FLOOD", "MIST"]), 0.0;
    Power = "POWER", Number, 1000.0;
    Tolerance = "TOLERANCE", Length, 0.01;
    Top = "TOP", Length, 0.0;
    Clearance = "CLEAR", Length, 2.0;
    Retract = "RETRACT", Length, 10.0;
    Ramp = "RAMP", Number, 5.0;
    LeadIn = "LEADIN", Length, 0.0;
    LeadOut = "LEADOUT", Length, 0.0;
    SideStock = "STOCK", Length, 0.0;
    BaseStock = "BASE", Length, 0.0;
    Down = "DOWN", Length, 0.0;
    Finish = "FINISH", Length, 0.0;
    Milling = "MILLING", Choice(&["CLIMB", "CONVENTIONAL"]), 0.0;
    Springs = "SPRING", Number, 0.0;
    Relief = "RELIEF", Choice(&["NONE", "BREAK", "WITHDRAW", "DWELL"]), 0.0;
    Peck = "PECK", Length, 0.0;
    Dwell = "DWELL", Number, 0.0;
    Cycles = "CYCLES", Choice(&["OFF", "ON"]), 0.0;
    Reference = "REFERENCE", Choice(&["TIP", "LIP"]), 0.0;
    Order = "ORDER", Choice(&["SHORT", "GIVEN"]), 0.0;
}

impl Setting {
    pub const fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    /// What a value as it is typed must be multiplied by, to be kept.
    pub fn factor(self, millimetres: f64) -> f64 {
        if self.measure() == Measure::Length { millimetres } else { 1.0 }
    }

    /// Returns a value that is to be kept, if it can be.
    pub fn check(self, kept: f64) -> Result<f64> {
        let (is_fit, what) = match self {
            Self::Top => (true, ""),
            Self::Tolerance => ((0.000_999..=10.0).contains(&kept), "from 0.001 mm to 10 mm"),
            Self::Ramp => ((0.1..=90.0).contains(&kept), "from 0.1 to 90 degrees"),
            Self::Springs => {
                (kept.fract() == 0.0 && (0.0..=20.0).contains(&kept), "a whole number up to 20")
            }
            Self::RapidRate | Self::Clearance => (kept >= 0.01, "at least 0.01 mm"),
            _ => (kept >= 0.0, "zero or more"),
        };
        ensure!(is_fit, "{} must be {what}", self.word());
        ensure!(kept.abs() < 1e6, "{} must be less than a million", self.word());
        Ok(kept)
    }

    /// A value that is kept, as it would be typed.
    pub fn spell(self, kept: f64, millimetres: f64) -> String {
        match self.measure() {
            Measure::Choice(words) => {
                words.get(kept as usize).copied().unwrap_or_default().to_owned()
            }
            _ => number(kept / self.factor(millimetres)),
        }
    }
}

/// Filed by field name, as the other modals are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machining {
    /// Those that are not as usual, by their words.
    settings: BTreeMap<String, f64>,
    /// The name of a post-processor that is built in, or the path of a file.
    pub post: Option<String>,
    pub cl_layout: ClLayout,
}

impl Machining {
    pub const USUAL_POST: &str = "linuxcnc-mill";

    pub fn get(&self, setting: Setting) -> f64 {
        self.settings.get(setting.word()).copied().unwrap_or(setting.usual())
    }

    pub fn set(&mut self, setting: Setting, kept: f64) {
        // A usual length that is typed in inches comes back a little off.
        match (kept - setting.usual()).abs() <= 1e-12 * kept.abs() {
            true => self.settings.remove(setting.word()),
            false => self.settings.insert(setting.word().to_owned(), kept),
        };
    }

    pub fn post_name(&self) -> &str {
        self.post.as_deref().unwrap_or(Self::USUAL_POST)
    }
}

impl Modals {
    /// In one of the part's units. A part with none is taken to be in millimetres.
    pub fn millimetres(&self) -> f64 {
        self.units.map_or(1.0, Units::millimetres)
    }

    pub fn spell_setting(&self, setting: Setting) -> String {
        setting.spell(self.machining.get(setting), self.millimetres())
    }
}
