//! Menu 8.9: the colour table.

use crate::common::{Colour, ColourModel};
use crate::function::{Function, Kind, Parameter};
use crate::text::numbers;

/// COLGRA has so many.
const COLOURS: u8 = 16;
const WHICH_MODEL: Parameter =
    Parameter::choice("model", &ColourModel::WORDS, "WHICH COLOR MODEL?");

pub const SET: Function = Function {
    key: "palette.set",
    major: "PALETTE",
    help: "Changes how one of colors 1 to 16 looks, on the screen and in plots. The numbers are \
           percentages, but for a hue: 0 is blue, 120 red and 240 green.",
    example: "PALETTE/3, HLS, 150, 50, 100",
    parameters: &[
        Parameter::new("color", Kind::Integer { least: 1, most: COLOURS as u32 }, "COLOR NUMBER ="),
        WHICH_MODEL.defaulting_to(|common| {
            ColourModel::WORDS[common.modals.viewing.colour_model as usize].to_owned()
        }),
        Parameter::number("first", "HUE, RED OR CYAN ="),
        Parameter::number("second", "LIGHTNESS, GREEN OR MAGENTA ="),
        Parameter::number("third", "SATURATION, BLUE OR YELLOW ="),
    ],
    core: |work, given| {
        let viewing = &mut work.common.modals.viewing;
        let model = ColourModel::ALL[given.get::<usize>("model")?];
        let rgb = model.to_rgb([given.get("first")?, given.get("second")?, given.get("third")?])?;
        viewing.colours.insert(given.get::<u32>("color")? as u8, rgb);
        Ok(())
    },
    ..Function::PLAIN
};

pub const MODEL: Function = Function {
    key: "palette.model",
    help: "Whether colors are given and listed as hue, lightness and saturation; red, green and \
           blue; or cyan, magenta and yellow.",
    example: "PALETTE/MODEL, CMY",
    parameters: &[WHICH_MODEL.after("MODEL")],
    core: |work, given| {
        given
            .get("model")
            .map(|index: usize| work.common.modals.viewing.colour_model = ColourModel::ALL[index])
    },
    ..SET
};

pub const RESET: Function = Function {
    key: "palette.reset",
    help: "Gives all sixteen colors their usual looks.",
    example: "PALETTE/3, HLS, 150, 50, 100\nPALETTE/RESET",
    parameters: &[Parameter::word("RESET")],
    core: |work, _| {
        work.common.modals.viewing.colours.clear();
        Ok(())
    },
    ..SET
};

pub const LIST: Function = Function {
    key: "palette.list",
    major: "LIST",
    help: "Lists the sixteen colors in the color model. A star marks one that has been changed.",
    example: "LIST/PALETTE",
    parameters: &[Parameter::word("PALETTE")],
    core: |work, _| {
        let viewing = work.common.modals.viewing.clone();
        let (model, word) =
            (viewing.colour_model, ColourModel::WORDS[viewing.colour_model as usize]);
        (1..=COLOURS).try_for_each(|index| {
            let own = viewing.colours.get(&index);
            let values = model
                .of_rgb(own.copied().unwrap_or(Colour::Index(index).rgb()))
                .map(|it| it.round() + 0.0);
            work.say(format!(
                "{}{index:2} {word} {}",
                if own.is_some() { '*' } else { ' ' },
                numbers(&values)
            ))
        })
    },
    ..Function::PLAIN
};
