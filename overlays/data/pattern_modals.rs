//! Menu 6.2.1: the modals of the manual's tables 4-1 and 4-2.

use anyhow::{Context, Result};

use crate::common::{Colour, Overwriting, PatternModals, Pen, Restyling};
use crate::entity::levels::{HIGHEST_LEVEL, Levels};
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::text::number;

const ON_OR_OFF: [&str; 2] = ["ON", "OFF"];
const AXES: [&str; 3] = ["XAXIS", "YAXIS", "ZAXIS"];
const SPACES: [&str; 2] = ["WORK", "MODEL"];
const NAME_RULES: [&str; 2] = ["DROP", "KEEP"];

fn set(work: &mut Work<'_>, change: impl FnOnce(&mut PatternModals)) -> Result<()> {
    change(&mut work.common.modals.patterns);
    Ok(())
}

fn chosen(given: &Given) -> usize {
    given.optional("choice").unwrap_or(0)
}

fn restyling<T>(given: &Given, parse: impl FnOnce(&str) -> Result<T>) -> Result<Restyling<T>> {
    let word: &str = given.get("which")?;
    Ok(match &*word.to_uppercase() {
        "ORIGINAL" => Restyling::Original,
        "CURRENT" => Restyling::Current,
        _ => Restyling::Given(parse(word)?),
    })
}

fn pen_numbered(word: &str) -> Result<Pen> {
    let number =
        word.parse::<u8>().ok().context("a pen is ORIGINAL, CURRENT or a number from 0 to 255")?;
    Ok(Pen(number.into()))
}

pub const SCALE: Function = Function {
    key: "patterns.scale",
    major: "PATMODE",
    help: "Sets the scale at which patterns are retrieved.",
    example: "PATMODE/SCALE, 2",
    parameters: &[Parameter::new("factor", Kind::Factor, "SCALE =").after("SCALE")],
    core: |work, given| given.get("factor").and_then(|factor| set(work, |it| it.scale = factor)),
    ..Function::PLAIN
};

pub const ROTATION: Function = Function {
    key: "patterns.rotation",
    help: "Sets the angle by which patterns are turned, and the axis of theirs that they are turned about.",
    example: "PATMODE/ROTATE, 90, ZAXIS",
    parameters: &[
        Parameter::number("angle", "ANGLE =").after("ROTATE"),
        Parameter::choice("axis", &AXES, "AXIS =").optional().defaulting_to(|_| "ZAXIS".to_owned()),
    ],
    core: |work, given| {
        let (angle, axis) = (given.get("angle")?, given.optional("axis").unwrap_or(2));
        set(work, |it| (it.angle, it.axis) = (angle, axis))
    },
    ..SCALE
};

pub const ORIENTATION: Function = Function {
    key: "patterns.orientation",
    help: "Says whether patterns are made and retrieved along the axes of the work space, or of the model.",
    example: "PATMODE/SPACE, MODEL",
    parameters: &[Parameter::choice("choice", &SPACES, "ORIENTATION =").after("SPACE")],
    core: |work, given| set(work, |it| it.is_in_model_space = chosen(given) == 1),
    ..SCALE
};

pub const GROUPING: Function = Function {
    key: "patterns.grouping",
    help: "Says whether the entities of a retrieved pattern are made a group.",
    example: "PATMODE/GROUP, OFF",
    parameters: &[Parameter::choice("choice", &ON_OR_OFF, "GROUPING =").after("GROUP")],
    core: |work, given| set(work, |it| it.groups = chosen(given) == 0),
    ..SCALE
};

pub const LEVEL: Function = Function {
    key: "patterns.level",
    help: "Says where retrieved entities go: on their 'ORIGINAL' levels, on the 'CURRENT' level, or on the level given.",
    example: "PATMODE/LEVEL, 5",
    parameters: &[
        Parameter::new("which", Kind::Word, "ORIGINAL, CURRENT OR LEVEL =").after("LEVEL")
    ],
    core: |work, given| {
        let level = restyling(given, |word| {
            Levels::of(work.common)?.find(work.common, word).map(|_| word.to_owned())
        })?;
        set(work, |it| (it.level, it.level_offset) = (level, 0))
    },
    ..SCALE
};

pub const OFFSET: Function = Function {
    key: "patterns.level-offset",
    help: "Has retrieved entities go on their original levels, with this added to each level's number.",
    example: "PATMODE/OFFSET, 100",
    parameters: &[Parameter::new(
        "offset",
        Kind::Integer { least: 0, most: HIGHEST_LEVEL },
        "LEVEL OFFSET =",
    )
    .after("OFFSET")],
    core: |work, given| {
        let offset = given.get("offset")?;
        set(work, |it| (it.level, it.level_offset) = (Restyling::Original, offset))
    },
    ..SCALE
};

pub const PEN: Function = Function {
    key: "patterns.pen",
    help: "Says which pen retrieved entities have: their 'ORIGINAL', the 'CURRENT', or the one given.",
    example: "PATMODE/PEN, 'CURRENT'",
    parameters: &[Parameter::new("which", Kind::Word, "ORIGINAL, CURRENT OR PEN =").after("PEN")],
    core: |work, given| restyling(given, pen_numbered).and_then(|pen| set(work, |it| it.pen = pen)),
    ..SCALE
};

pub const COLOUR: Function = Function {
    key: "patterns.colour",
    help: "Says which color retrieved entities have: their 'ORIGINAL', the 'CURRENT', or the one given.",
    example: "PATMODE/COLOR, 'RED'",
    parameters: &[
        Parameter::new("which", Kind::Word, "ORIGINAL, CURRENT OR COLOR =").after("COLOR")
    ],
    core: |work, given| {
        restyling(given, Colour::parse).and_then(|colour| set(work, |it| it.colour = colour))
    },
    ..SCALE
};

pub const NAMES: Function = Function {
    key: "patterns.names",
    help: "Says whether retrieved entities keep their names. One that is in use takes a number after it.",
    example: "PATMODE/NAMES, KEEP",
    parameters: &[Parameter::choice("choice", &NAME_RULES, "ENTITY NAMES =").after("NAMES")],
    core: |work, given| set(work, |it| it.keeps_names = chosen(given) == 1),
    ..SCALE
};

pub const OVERWRITING: Function = Function {
    key: "patterns.overwriting",
    help: "Says what making or copying a pattern does where its name is in use: ask, always overwrite, or never.",
    example: "PATMODE/OVERWRITE, ALWAYS",
    parameters: &[
        Parameter::choice("choice", &Overwriting::WORDS, "OVERWRITE =").after("OVERWRITE")
    ],
    core: |work, given| set(work, |it| it.overwriting = Overwriting::ALL[chosen(given)]),
    ..SCALE
};

pub const LIST: Function = Function {
    key: "patterns.modals",
    help: "Lists the pattern modals.",
    example: "PATMODE/LIST",
    parameters: &[Parameter::word("LIST")],
    core: list,
    ..SCALE
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let it = work.common.modals.patterns.clone();
    let offset =
        if it.level_offset > 0 { format!(" + {}", it.level_offset) } else { String::new() };
    let lines = [
        ("SCALE", number(it.scale)),
        ("ROTATION", format!("{} ABOUT {}", number(it.angle), AXES[it.axis.min(2)])),
        ("ORIENTATION", SPACES[usize::from(it.is_in_model_space)].to_owned()),
        ("GROUPING", ON_OR_OFF[usize::from(!it.groups)].to_owned()),
        ("LEVEL", format!("{}{offset}", it.level)),
        ("PEN", it.pen.to_string()),
        ("COLOR", it.colour.to_string()),
        ("NAMES", NAME_RULES[usize::from(it.keeps_names)].to_owned()),
        ("OVERWRITE", Overwriting::WORDS[it.overwriting as usize].to_owned()),
    ];
    lines.into_iter().try_for_each(|(name, value)| work.say(format!("{name:12} {value}")))
}
