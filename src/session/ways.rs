//! The ways to select that the column lists, and what a reply to a selection asks for.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use super::prompt::choice;
use crate::common::{Aspect, Common, NameSpace};
use crate::display::fence::Side;
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::selection::{Description, Mode, Pool, Query};
use crate::text::{excerpt, has_wildcard};

pub const HELP: &str = "\
Pick entities, or type their names or #numbers. A second pick drops one. \
Or take a way from the list by its number, or type its word:
CHAIN L1            curves that meet end to end
INSIDE 0,0,80,50    a box; also CROSSING, OUTSIDE
HOLE*   #5-9        names by wildcard; a range
LEVEL 1,5-9         also TYPE, COLOR, PEN, FONT
ATTRIBUTE BOLT, SIZE=M8
REMOVE, ONLY, ADD   what the next ones found do
[ takes back the last step, and ] ends the selection.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Chain,
    ChainBetween,
    Box(Side),
    Polygon,
    All,
    Displayed,
    Described(Description),
    /// Asks which of them, to keep the list within a screen of 24 lines.
    ColourPenOrFont,
    Mode(Mode),
}

/// Keystroke files depend on these numbers, as on those of the menus.
const LISTED: [(&str, Way); 17] = [
    ("CHAIN", Way::Chain),
    ("CHAIN, FIRST TO LAST", Way::ChainBetween),
    ("INSIDE A BOX", Way::Box(Side::Inside)),
    ("CROSSING A BOX", Way::Box(Side::Crossing)),
    ("OUTSIDE A BOX", Way::Box(Side::Outside)),
    ("POLYGON", Way::Polygon),
    ("ALL", Way::All),
    ("DISPLAYED", Way::Displayed),
    ("NAMED", Way::Described(Description::Named)),
    ("SEQUENCE NUMBERS", Way::Described(Description::Sequence)),
    ("LEVEL", Way::Described(Description::By(Aspect::Level))),
    ("TYPE", Way::Described(Description::By(Aspect::Type))),
    ("COLOR, PEN OR FONT", Way::ColourPenOrFont),
    ("ATTRIBUTE", Way::Described(Description::Attribute)),
    ("ADD", Way::Mode(Mode::Add)),
    ("REMOVE", Way::Mode(Mode::Remove)),
    ("ONLY (KEEP THESE)", Way::Mode(Mode::Only)),
];

pub fn listing(mode: Mode) -> Vec<(String, Option<String>)> {
    let line = |(number, (name, way)): (u32, (&str, Way))| {
        let mark = if way == Way::Mode(mode) { " <" } else { "" };
        choice(number, &format!("{name}{mark}"))
    };
    (1..).zip(LISTED).map(line).collect()
}

/// The way that a reply asks for, and the rest of the reply. `None` if it names or points.
pub fn requested<'a>(common: &Common, line: &'a str) -> Result<Option<(Way, &'a str)>> {
    let line = line.trim();
    if let Ok(number) = line.parse::<usize>() {
        let (_, way) = LISTED.get(number.wrapping_sub(1)).with_context(|| {
            format!(
                "expected a way from 1 to {}; a sequence number is written #{number}",
                LISTED.len()
            )
        })?;
        return Ok(Some((*way, "")));
    }
    let (word, rest) = line.split_once([' ', ',']).unwrap_or((line, ""));
    let rest = rest.trim_start_matches([' ', ',']);
    Ok(match called(&word.to_uppercase()) {
        Some(way) if common.find(NameSpace::Entity, word).is_none() => Some((way, rest)),
        _ if line.starts_with('#') && line.contains('-') => {
            Some((Way::Described(Description::Sequence), line))
        }
        _ if is_pattern(common, line) => Some((Way::Described(Description::Named), line)),
        _ => None,
    })
}

fn called(word: &str) -> Option<Way> {
    let described = Description::ALL.into_iter().find(|description| description.word() == word);
    let listed = LISTED.into_iter().find(|(name, _)| name.split(' ').next() == Some(word));
    described.map(Way::Described).or(listed.map(|(_, way)| way))
}

/// `HOLE*` is a pattern, and `W*2, 5` a position.
fn is_pattern(common: &Common, line: &str) -> bool {
    let is_in_pattern =
        |character: char| character.is_alphanumeric() || "_*?, ".contains(character);
    has_wildcard(line)
        && line.chars().all(is_in_pattern)
        && !line.starts_with(|first: char| first.is_ascii_digit())
        && crate::grapl::evaluate(line, common).is_err()
}

pub fn question(description: Description) -> &'static str {
    match description {
        Description::Named => "NAMES, SUCH AS HOLE*, L? =",
        Description::Sequence => "SEQUENCE NUMBERS, SUCH AS 3, 5-9 =",
        Description::Attribute => "ATTRIBUTE, SUCH AS BOLT, SIZE=M8 =",
        Description::By(Aspect::Level) => "LEVELS, SUCH AS 1, 5-9, WALLS =",
        Description::By(Aspect::Pen) => "PENS =",
        Description::By(Aspect::Colour) => "COLORS =",
        Description::By(Aspect::Type) => "TYPES, SUCH AS LINE, ARC =",
        Description::By(Aspect::Font) => "FONTS =",
    }
}

/// The answers that would find something, each with how many entities, for a click to give.
pub fn answers(
    common: &Common,
    pool: &Pool<'_>,
    description: Description,
) -> Result<Vec<(String, Option<String>)>> {
    let (levels, fonts, any) = (Levels::of(common)?, Fonts::of(common)?, Query::parse("*")?);
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for pointer in pool.all()? {
        let entry = common.entry(pointer)?;
        let symbology = entry.symbology;
        let answers = match description {
            Description::Named => common.name_of(pointer).into_iter().collect(),
            Description::Sequence => break,
            Description::Attribute => {
                let labels = common.labels(&entry)?.into_iter();
                labels.filter(|label| any.finds(label)).map(|label| label.name).collect()
            }
            Description::By(Aspect::Level) => vec![levels.name(symbology.level)],
            Description::By(Aspect::Pen) => vec![symbology.pen.to_string()],
            Description::By(Aspect::Colour) => vec![symbology.colour.to_string()],
            Description::By(Aspect::Type) => vec![common.type_name(&entry)?.to_uppercase()],
            Description::By(Aspect::Font) => vec![fonts.name(symbology.font).to_owned()],
        };
        answers.into_iter().for_each(|answer| *counts.entry(answer).or_default() += 1);
    }
    let line = |(answer, count): (String, usize)| match description {
        Description::Named => (excerpt(&answer), Some(answer)),
        _ => (format!("{} ({count})", excerpt(&answer)), Some(answer)),
    };
    Ok(counts.into_iter().map(line).collect())
}
