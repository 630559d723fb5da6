//! The drafting settings. Each is a modal (16.1), and can be changed in what has been made (16.13).

use anyhow::{Context, Result, ensure};

use super::modifying::{SELECTION, restyle};
use crate::common::drafting::{
    AddedSymbol, Alignment, AngleNotation, Arrowhead, Arrows, Drafting, Drawn, Dual, IsometricFace,
    Notation, Presentation, Zeros,
};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::geometry::symbols;

/// Declares both functions of each setting: from its key, its word, a value for its example, its help, its
/// parameters, and what it does.
macro_rules! settings {
    ($($key:literal, $word:literal, $sample:literal, $help:literal, [$($parameter:expr),*], $apply:expr;)*) => {
        pub static OVERLAY: Overlay = Overlay {
            coreload: 479,
            name: "DRAFTING MODALS",
            functions: &[&JUSTIFY, &ISOMETRIC, &LIST, &RESET, $(
                &Function {
                    key: concat!("drafting.", $key),
                    major: "DRAFT",
                    help: $help,
                    example: concat!("DRAFT/", $word, ", ", $sample),
                    parameters: &[Parameter::word($word), $($parameter),*],
                    core: |work, given| $apply(&mut work.common.modals.drafting, given),
                    ..Function::PLAIN
                },
                &Function {
                    key: concat!("modify.", $key),
                    major: "MODIFY",
                    help: $help,
                    example: concat!("D1 = LINDIM/HORIZ, 0, 0, 40, 0, AT, 20, 10\nMODIFY/D1, ", $word, ", ", $sample),
                    parameters: &[SELECTION, Parameter::word($word), $($parameter),*],
                    core: |work, given| restyle(work, given, $word, &|style| $apply(&mut style.drafting, given)),
                    ..Function::PLAIN
                },
            )*],
        };
    };
}

/// Sets a field to the word that was chosen.
macro_rules! chosen {
    ($field:ident: $words:ty) => {
        |drafting: &mut Drafting, given: &Given| {
            given.get("value").map(|place| drafting.$field = <$words>::at(place))
        }
    };
}

const fn choice(words: &'static [&'static str], prompt: &'static str) -> Parameter {
    Parameter::choice("value", words, prompt)
}

settings! {
    "decimals", "DECIMALS", "1",
    "Decimal places, from 0 to 8. AUTO is three for inches, and up to two for millimetres. A \
     tolerance gets as many as it needs.",
    [Parameter::new("places", Kind::Word, "DECIMAL PLACES, OR AUTO =")], decimals;

    "zeros", "ZEROS", "DROP",
    "Whether a decimal keeps the zeros at its end. AUTO keeps them in inches, and where the places have been set.",
    [choice(Zeros::WORDS, "TRAILING ZEROS?")], chosen!(zeros: Zeros);

    "notation", "NOTATION", "FRACTION",
    "Whether lengths are decimals, fractions, or feet and inches. AUTO goes by the part's units.",
    [choice(Notation::WORDS, "WHICH NOTATION?")], chosen!(notation: Notation);

    "fraction", "FRACTION", "16",
    "The finest fraction, to which fractions and feet and inches are rounded.",
    [Parameter::new("denominator", Kind::Integer { least: 1, most: 128 }, "DENOMINATOR =")], denominator;

    "angles", "ANGLES", "SECONDS",
    "Whether angles are decimal, or in whole degrees, or with minutes, or with minutes and seconds.",
    [choice(AngleNotation::WORDS, "ANGLES TO WHAT?")], chosen!(angles: AngleNotation);

    "tolerance", "TOLERANCE", "0.2, -0.1",
    "The upper and the lower deviation, each with its sign. One alone is plus or minus, and 0 is none.",
    [
        Parameter::number("upper", "UPPER DEVIATION ="),
        Parameter::new("lower", Kind::Word, "LOWER DEVIATION =")
            .optional()
            .defaulting_to(|_| "EQUAL".to_owned())
    ], deviations;

    "show", "SHOW", "BASIC",
    "Shows the value plainly with its tolerance, as two limits, boxed as basic, as a reference, \
     or underlined as not to scale.",
    [choice(Presentation::WORDS, "SHOWN HOW?")], chosen!(presentation: Presentation);

    "dual", "DUAL", "BRACKETS",
    "Gives a length again, in inches or in millimetres: in brackets, below a line, or in brackets below.",
    [choice(Dual::WORDS, "SECOND UNITS WHERE?")], chosen!(dual: Dual);

    "extension", "EXTENSION", "SECOND",
    "Which extension lines are drawn.",
    [choice(Drawn::WORDS, "DRAW WHICH EXTENSION LINES?")], chosen!(extension_lines: Drawn);

    "ends", "ENDS", "FIRST",
    "Which halves of the dimension line are drawn, each with its arrowhead.",
    [choice(Drawn::WORDS, "DRAW WHICH HALVES?")], chosen!(dimension_lines: Drawn);

    "arrows", "ARROWS", "OUT",
    "Whether arrows are between the extension lines or outside them. AUTO puts them out if there is no room.",
    [choice(Arrows::WORDS, "ARROWS WHERE?")], chosen!(arrows: Arrows);

    "head", "HEAD", "TICK",
    "The arrowhead, if it is not to be the standard's.",
    [choice(Arrowhead::WORDS, "WHICH ARROWHEAD?")], chosen!(arrowhead: Arrowhead);

    "symbol", "SYMBOL", "DIA",
    "Marks a linear dimension as a diameter, a radius or a square; or a radius or a diameter as spherical.",
    [choice(AddedSymbol::WORDS, "WHICH SYMBOL?")], chosen!(symbol: AddedSymbol);

    "text", "TEXT", "'4X <> THRU'",
    "A dimension's text, in which <> stands for the value. 16.13 changes the text of notes and labels with it too.",
    [Parameter::new("text", Kind::Text, "TEXT; <> IS THE VALUE =")], text;

    "scale", "SCALE", "2",
    "Multiplies each length that is measured, for a view that is not drawn at full size.",
    [Parameter::new("factor", Kind::Factor, "DIMENSION SCALE =")], scale;

    "slant", "SLANT", "15",
    "How far text leans to the right, in degrees.",
    [Parameter::number("angle", "SLANT =")], slant;
}

fn decimals(drafting: &mut Drafting, given: &Given) -> Result<()> {
    let (word, most): (&str, _) = (given.get("places")?, Drafting::MOST_DECIMALS);
    let places = || {
        word.parse()
            .ok()
            .filter(|places| *places <= most)
            .with_context(|| format!("expected AUTO, or 0 to {most}"))
    };
    drafting.decimals = if word.eq_ignore_ascii_case("AUTO") { None } else { Some(places()?) };
    Ok(())
}

fn denominator(drafting: &mut Drafting, given: &Given) -> Result<()> {
    let denominator: u32 = given.get("denominator")?;
    ensure!(denominator.is_power_of_two(), "expected 1, 2, 4, 8, 16, 32, 64 or 128");
    drafting.denominator = denominator as u8;
    Ok(())
}

fn deviations(drafting: &mut Drafting, given: &Given) -> Result<()> {
    let upper: f64 = given.get("upper")?;
    let lower = given.optional::<&str>("lower").filter(|word| !word.eq_ignore_ascii_case("EQUAL"));
    let lower = lower.map(|word| {
        word.parse::<f64>().ok().filter(|it| it.is_finite()).context("expected a number, or EQUAL")
    });
    let [upper, lower] =
        lower.transpose()?.map_or([upper.abs(), -upper.abs()], |lower| [upper, lower]);
    ensure!(
        upper > lower || [upper, lower] == [0.0; 2],
        "the upper deviation must be above the lower; give each its sign, as in 0.2, -0.1"
    );
    drafting.deviations = [upper + 0.0, lower + 0.0];
    Ok(())
}

fn text(drafting: &mut Drafting, given: &Given) -> Result<()> {
    let text = symbols::expand(given.get("text")?);
    drafting.text = if text.trim().is_empty() { Drafting::VALUE.to_owned() } else { text };
    Ok(())
}

fn scale(drafting: &mut Drafting, given: &Given) -> Result<()> {
    given.get("factor").map(|factor| drafting.scale = factor)
}

fn slant(drafting: &mut Drafting, given: &Given) -> Result<()> {
    drafting.slant = given.get("angle")?;
    ensure!(drafting.slant.abs() <= 85.0, "a slant is from -85 to 85 degrees");
    Ok(())
}

const JUSTIFY: Function = Function {
    key: "drafting.justify",
    major: "DRAFT",
    help: "Whether a new note's position is its left end, its middle or its right end.",
    example: "DRAFT/JUSTIFY, CENTER",
    parameters: &[choice(Alignment::WORDS, "JUSTIFIED HOW?").after("JUSTIFY")],
    core: |work, given| chosen!(alignment: Alignment)(&mut work.common.modals.drafting, given),
    ..Function::PLAIN
};

const ISOMETRIC: Function = Function {
    key: "drafting.isometric",
    help: "The face of an isometric drawing to draft on. Text and dimensions then lie along its \
           axes, and measure along them.",
    example: "DRAFT/ISOMETRIC, RIGHT",
    parameters: &[choice(IsometricFace::WORDS, "WHICH FACE?").after("ISOMETRIC")],
    core: |work, given| chosen!(isometric: IsometricFace)(&mut work.common.modals.drafting, given),
    ..JUSTIFY
};

const RESET: Function = Function {
    key: "drafting.reset",
    help: "Puts these modals back as a new part has them. The standard and the text size stay.",
    example: "DRAFT/DECIMALS, 1\nDRAFT/RESET",
    parameters: &[Parameter::word("RESET")],
    core: |work, _| {
        work.common.modals.drafting = Drafting::default();
        Ok(())
    },
    ..JUSTIFY
};

const LIST: Function = Function {
    key: "drafting.list",
    major: "LIST",
    help: "Shows the drafting modals.",
    example: "LIST/DRAFTING",
    parameters: &[Parameter::word("DRAFTING")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let modals = &work.common.modals;
    let first = [
        ("STANDARD", modals.drafting_standard.word().to_owned()),
        ("TEXT SIZE", modals.length(modals.text_height())),
    ];
    let lines = first.into_iter().chain(modals.drafting.settings());
    lines
        .into_iter()
        .try_for_each(|(word, value)| work.say(format!("{word} = {}", value.replace('\n', "{NL}"))))
}
