//! Mistakes in a macro, and how they are shown.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::text::printable;

/// The line and the column count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// Its place among the macro and the files that it includes.
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct Mistake {
    pub place: Place,
    /// May have several lines.
    pub message: String,
}

pub type Checked<T> = Result<T, Box<Mistake>>;

impl Place {
    pub fn mistake(self, message: impl fmt::Display) -> Box<Mistake> {
        Box::new(Mistake { place: self, message: format!("{message:#}") })
    }
}

/// Mistakes with the lines that they are in, ready to be shown.
#[derive(Debug, thiserror::Error)]
#[error("{in_full}")]
pub struct Mistakes {
    in_full: String,
    /// The first alone, with no place: enough for a statement that has just been typed.
    pub in_brief: String,
}

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Mistakes {
    pub(super) fn new(mistakes: &[Mistake], sources: &[Source]) -> Self {
        const MOST_SHOWN: usize = 50;
        let show = |Mistake { place, message }: &Mistake| {
            let (first, rest) = message
                .split_once('\n')
                .map_or((&**message, None), |(first, rest)| (first, Some(rest)));
            let Source { name: file, text } = &sources[place.file as usize];
            let line = text.lines().nth((place.line as usize).wrapping_sub(1)).unwrap_or("");
            let heading = format!("{file}:{}:{}: {first}", place.line, place.column);
            [heading, quote(line, *place)]
                .into_iter()
                .chain(rest.map(str::to_owned))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let mut shown: Vec<String> = mistakes.iter().take(MOST_SHOWN).map(show).collect();
        if mistakes.len() > MOST_SHOWN {
            shown.push(format!("and {} more mistakes", mistakes.len() - MOST_SHOWN));
        }
        Self {
            in_full: shown.join("\n"),
            in_brief: mistakes.first().map(|first| first.message.clone()).unwrap_or_default(),
        }
    }
}

/// The line, or as much of it as is near the place, with a mark under the place.
fn quote(line: &str, place: Place) -> String {
    const REACH: usize = 100;
    let before = (place.column as usize).saturating_sub(1);
    let skipped = before.saturating_sub(REACH);
    let part = |count: usize| {
        printable(&line.chars().skip(skipped).take(count).collect::<String>()).into_owned()
    };
    let indent = " ".repeat(part(before - skipped).width());
    format!("{:5} | {}\n      | {indent}^", place.line, part(2 * REACH))
}
