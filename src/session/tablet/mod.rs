//! The tablet: pages of squares, and the function keys, each bound to keystrokes or to a macro.

mod file;
mod screen;

use std::fmt;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

pub use file::Tablet;

use super::event::{Event, Key};
use super::keystrokes::parse_line;
use crate::text::excerpt;

pub const ROWS: u8 = 10;
pub const COLUMNS: u8 = 20;
/// Starts a reply that presses a square.
const PRESS: char = '@';

/// Rows and columns count from 1, at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub enum Square {
    FunctionKey(u8),
    At { row: u8, column: u8 },
}

impl std::str::FromStr for Square {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let upper = text.trim().to_uppercase();
        let up_to =
            |most: u8, text: &str| text.trim().parse().ok().filter(|it| (1..=most).contains(it));
        let square = || match upper.strip_prefix('F') {
            Some(number) => up_to(12, number).map(Self::FunctionKey),
            None => {
                let (row, column) =
                    upper.strip_prefix('R').unwrap_or(&upper).split_once(['C', ','])?;
                Some(Self::At { row: up_to(ROWS, row)?, column: up_to(COLUMNS, column)? })
            }
        };
        square().with_context(|| {
            format!(
                "expected a square from R1C1 to R10C20, or a key from F1 to F12, not '{}'",
                excerpt(text)
            )
        })
    }
}

impl TryFrom<String> for Square {
    type Error = anyhow::Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Square {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FunctionKey(number) => write!(out, "F{number}"),
            Self::At { row, column } => write!(out, "R{row}C{column}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Lines of a keystroke file, parted by semicolons. `\;` is a semicolon within a line.
    Keys(String),
    Macro(String),
}

impl Action {
    /// What pressing it sends.
    pub fn events(&self) -> Result<Vec<Event>> {
        let keys = match self {
            Self::Keys(keys) => keys.replace("\\;", "\0"),
            Self::Macro(path) => {
                return Ok(["F.5.1.1", path].map(|line| Event::Line(line.to_owned())).into());
            }
        };
        let lines = keys.split(';').map(|line| parse_line(&line.replace('\0', ";")));
        let events = lines.collect::<Result<Vec<_>>>()?.concat();
        let presses = |event: &Event| match event {
            Event::Line(line) => line.trim_start().starts_with(PRESS),
            other => matches!(
                other,
                Event::Key(Key::Function(_)) | Event::Mouse(..) | Event::Resize(_) | Event::Part(_)
            ),
        };
        ensure!(
            !events.iter().any(presses),
            "a square sends replies and keys; it cannot press another square or a function key, or use the mouse"
        );
        Ok(events)
    }
}

impl fmt::Display for Action {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Keys(keys) => keys.fmt(out),
            Self::Macro(path) => write!(out, "MACRO {path}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "file::Written")]
pub struct Binding {
    pub label: String,
    pub action: Action,
}
