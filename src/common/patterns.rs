//! The modals of patterns (the manual's IPAT and RPAT), and of overwriting. They are filed by name.

use serde::{Deserialize, Serialize};

use super::{Colour, Pen};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PatternModals {
    /// `None` for the usual one, beside the part file.
    pub primary: Option<String>,
    pub secondary: Option<String>,
    pub scale: f64,
    /// In degrees.
    pub angle: f64,
    /// 0, 1 or 2 for X, Y or Z.
    pub axis: usize,
    /// Whether a pattern lies along the model's axes, and not the work space's.
    pub is_in_model_space: bool,
    pub groups: bool,
    pub keeps_names: bool,
    /// A level is given by its name or its number.
    pub level: Restyling<String>,
    /// Added to the number of each original level.
    pub level_offset: u32,
    pub pen: Restyling<Pen>,
    pub colour: Restyling<Colour>,
    pub overwriting: Overwriting,
}

impl Default for PatternModals {
    fn default() -> Self {
        Self {
            primary: None,
            secondary: None,
            scale: 1.0,
            angle: 0.0,
            axis: 2,
            is_in_model_space: false,
            groups: true,
            keeps_names: false,
            level: Restyling::Original,
            level_offset: 0,
            pen: Restyling::Original,
            colour: Restyling::Original,
            overwriting: Overwriting::Ask,
        }
    }
}

/// Where a retrieved entity gets a part of its symbology.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Restyling<T> {
    Original,
    Current,
    Given(T),
}

impl<T: Clone> Restyling<T> {
    /// `None` if it keeps its own.
    pub fn or_current(&self, current: T) -> Option<T> {
        match self {
            Self::Original => None,
            Self::Current => Some(current),
            Self::Given(given) => Some(given.clone()),
        }
    }
}

impl<T: std::fmt::Display> std::fmt::Display for Restyling<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Original => out.write_str("ORIGINAL"),
            Self::Current => out.write_str("CURRENT"),
            Self::Given(given) => given.fmt(out),
        }
    }
}

/// What is done where a name is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Overwriting {
    #[default]
    Ask,
    Always,
    Never,
}

impl Overwriting {
    pub const ALL: [Self; 3] = [Self::Ask, Self::Always, Self::Never];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["ASK", "ALWAYS", "NEVER"];
}
