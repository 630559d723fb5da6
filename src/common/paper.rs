//! Paper sizes and plot scales. Both are filed as they are typed.

use std::fmt;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::geometry::Vector2;
use crate::text::{exact_number, excerpt};

/// ISO 216 and then ANSI Y14.1, each from the smallest, upright and in millimetres.
const STANDARD_PAPERS: [(&str, [f64; 2]); 10] = [
    ("A4", [210.0, 297.0]),
    ("A3", [297.0, 420.0]),
    ("A2", [420.0, 594.0]),
    ("A1", [594.0, 841.0]),
    ("A0", [841.0, 1189.0]),
    ("A", [215.9, 279.4]),
    ("B", [279.4, 431.8]),
    ("C", [431.8, 558.8]),
    ("D", [558.8, 863.6]),
    ("E", [863.6, 1117.6]),
];

/// In millimetres. PDF allows a page little more.
const PAPER_SIDES: RangeInclusive<f64> = 10.0..=5000.0;
const RATIOS: RangeInclusive<f64> = 1e-12..=1e12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Paper {
    /// The smallest ISO size that will do.
    #[default]
    Auto,
    /// A place in the list of standard papers.
    Standard(usize),
    /// Its width and height, in millimetres.
    Custom(Vector2),
}

impl Paper {
    pub fn parse(word: &str) -> Result<Self> {
        let upper = word.trim().to_uppercase();
        if upper == "AUTO" {
            return Ok(Self::Auto);
        }
        if let Some(index) = STANDARD_PAPERS.iter().position(|(name, _)| *name == upper) {
            return Ok(Self::Standard(index));
        }
        let (sides, unit) = match upper.strip_suffix("IN") {
            Some(inches) => (inches, 25.4),
            None => (upper.trim_end_matches("MM"), 1.0),
        };
        let sides = pair(sides, 'X').with_context(|| {
            let expected = "A0 to A4, A to E, AUTO, or a size such as 600x400 (mm) or 24x18in";
            format!("expected {expected}, not {}", excerpt(word))
        })?;
        let size = Vector2::from(sides) * unit;
        let (least, most) = PAPER_SIDES.into_inner();
        let fits = size.iter().all(|side| PAPER_SIDES.contains(side));
        ensure!(fits, "each side of the paper is from {least} to {most} mm");
        Ok(Self::Custom(size))
    }

    /// The sizes that it may be, from the smallest.
    pub fn sizes(self) -> Vec<Vector2> {
        let standard = STANDARD_PAPERS.map(|(_, size)| Vector2::from(size));
        match self {
            Self::Auto => standard[..5].to_vec(),
            Self::Standard(index) => vec![standard[index]],
            Self::Custom(size) => vec![size],
        }
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => write!(out, "AUTO"),
            Self::Standard(index) => write!(out, "{}", STANDARD_PAPERS[*index].0),
            Self::Custom(size) => write!(out, "{}x{}", exact_number(size.x), exact_number(size.y)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum PlotScale {
    /// As large as the paper allows.
    #[default]
    Fit,
    /// So much on the paper stands for so much of the part.
    True { paper: f64, part: f64 },
}

impl PlotScale {
    pub fn parse(word: &str) -> Result<Self> {
        if word.trim().eq_ignore_ascii_case("FIT") {
            return Ok(Self::Fit);
        }
        let factor = || Some([word.trim().parse().ok()?, 1.0]);
        let [paper, part] = pair(word, ':').or_else(factor).with_context(|| {
            format!("expected FIT, or a scale such as 1:50, 2:1 or 0.5, not {}", excerpt(word))
        })?;
        let fits = paper > 0.0 && RATIOS.contains(&(paper / part));
        ensure!(fits, "a scale is from 1:1e12 to 1e12:1, and {} is not", excerpt(word));
        Ok(Self::True { paper, part })
    }

    pub fn ratio(self) -> Option<f64> {
        match self {
            Self::Fit => None,
            Self::True { paper, part } => Some(paper / part),
        }
    }
}

impl fmt::Display for PlotScale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fit => write!(out, "FIT"),
            Self::True { paper, part } => {
                write!(out, "{}:{}", exact_number(paper), exact_number(part))
            }
        }
    }
}

fn pair(text: &str, separator: char) -> Option<[f64; 2]> {
    let (first, second) = text.split_once(separator)?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}

macro_rules! filed_as_text {
    ($($kind:ty),*) => {$(
        impl TryFrom<String> for $kind {
            type Error = anyhow::Error;

            fn try_from(text: String) -> Result<Self> {
                Self::parse(&text)
            }
        }

        impl From<$kind> for String {
            fn from(value: $kind) -> Self {
                value.to_string()
            }
        }
    )*};
}

filed_as_text!(Paper, PlotScale);
