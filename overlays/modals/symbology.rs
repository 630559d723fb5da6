//! The level, pen, colour and font that new entities take.

use anyhow::Result;

use crate::common::{Colour, ColourMode, Common, Font, Level, Pen};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::function::{Function, Given, Kind, Parameter, Work};

pub const LEVEL_PARAMETER: Parameter = Parameter::new("level", Kind::Word, "LEVEL =")
    .checked_by(|common, word| level(common, word).map(drop));
pub const COLOUR_PARAMETER: Parameter = Parameter::new("color", Kind::Word, "COLOR =");
pub const PEN_PARAMETER: Parameter =
    Parameter::new("pen", Kind::Integer { least: 0, most: 255 }, "PEN =");
pub const FONT_PARAMETER: Parameter = Parameter::new("font", Kind::Word, "FONT =");

pub fn level(common: &Common, word: &str) -> Result<Level> {
    Levels::of(common)?.find(common, word)
}

pub fn font(common: &Common, word: &str) -> Result<Font> {
    Fonts::of(common)?.parse(common, word)
}

pub const LEVEL: Function = Function {
    key: "modals.level",
    major: "LEVEL",
    help: "The level (layer) of new entities, by number or name. 5.3.2 gives a level a name.",
    example: "LEVEL/5",
    parameters: &[LEVEL_PARAMETER],
    core: set_level,
    key_in: Some("LV"),
    ..Function::PLAIN
};

fn set_level(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let level = level(work.common, given.get("level")?)?;
    work.common.modals.symbology.level = level;
    if Levels::of(work.common)?.definition(level).is_hidden() {
        work.confirm("THAT LEVEL IS OFF, SO NEW ENTITIES WILL NOT SHOW")?;
    }
    Ok(())
}

pub const PEN: Function = Function {
    key: "modals.pen",
    major: "PEN",
    help: "The pen (weight) of new entities. Braille draws all pens alike; 7.3.9 sets their widths in plots.",
    example: "PEN/2",
    parameters: &[PEN_PARAMETER],
    core: |work, given| {
        given.get::<u32>("pen").map(|pen| work.common.modals.symbology.pen = Pen(pen as u16))
    },
    key_in: Some("WT"),
    ..Function::PLAIN
};

pub const COLOUR: Function = Function {
    key: "modals.colour",
    major: "COLOR",
    help: "The color of new entities: 0 for the level's own, 1 red, 2 yellow, 3 green, 4 cyan, 5 blue, 6 magenta, \
           7 white or black, and so on to 255 as in DXF; or a name; or '#RRGGBB'.",
    example: "COLOR/RED",
    parameters: &[COLOUR_PARAMETER],
    core: |work, given| {
        Colour::parse(given.get("color")?)
            .map(|colour| work.common.modals.symbology.colour = colour)
    },
    key_in: Some("CO"),
    ..Function::PLAIN
};

pub const COLOUR_MODE: Function = Function {
    key: "modals.colour-mode",
    major: "COLOR",
    help: "What the colors on the screen stand for: each entity's own color, or its pen, level or type. \
           No entity is changed.",
    example: "COLOR/BY, LEVEL",
    parameters: &[Parameter::new("mode", Kind::Choice(&ColourMode::WORDS), "COLOR BY").after("BY")],
    core: |work, given| {
        work.common.modals.colour_mode = ColourMode::ALL[given.get::<usize>("mode")?];
        Ok(())
    },
    ..Function::PLAIN
};

pub const FONT: Function = Function {
    key: "modals.font",
    major: "FONT",
    help: "The line font (line style) of new entities, by name or IGDS number: 0 SOLID, 1 DOTTED, 2 DASHED, 3 LONGDASH, \
           4 DOTDASH, 5 SHORTDASH, 6 PHANTOM, 7 CENTERLINE; BYLEVEL; or a line type of an imported drawing.",
    example: "FONT/DASHED",
    parameters: &[FONT_PARAMETER],
    core: |work, given| {
        font(work.common, given.get("font")?).map(|font| work.common.modals.symbology.font = font)
    },
    key_in: Some("LC"),
    ..Function::PLAIN
};

pub const APPLY: Function = Function {
    key: "modals.apply",
    major: "APPLY",
    help: "Changes entities to the current level, pen, color or font, or to all four.",
    example: "P1 = POINT/0, 0\nCOLOR/3\nAPPLY/COLOR, P1",
    parameters: &[
        Parameter::new(
            "modal",
            Kind::Choice(&["LEVEL", "PEN", "COLOR", "FONT", "MODALS"]),
            "APPLY WHICH?",
        ),
        Parameter::selection("SELECT ENTITIES TO CHANGE"),
    ],
    core: apply,
    ..Function::PLAIN
};

fn apply(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (modal, selection) = (given.get::<usize>("modal")?, given.selection()?);
    let current = work.common.modals.symbology;
    for pointer in selection {
        work.common.restyle(*pointer, &|symbology| match modal {
            0 => symbology.level = current.level,
            1 => symbology.pen = current.pen,
            2 => symbology.colour = current.colour,
            3 => symbology.font = current.font,
            _ => *symbology = current,
        })?;
    }
    work.confirm(format!("{} CHANGED", selection.len()))
}
