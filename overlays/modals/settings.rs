//! The modals that are one number or one choice.

use anyhow::{Result, ensure};

use crate::common::{DraftingStandard, Units};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::text::number;

pub const FONT_SCALE: Function = Function {
    key: "modals.font-scale",
    major: "FONT",
    help: "Multiplies the dashes and gaps of every line font.",
    example: "FONT/SCALE, 2",
    parameters: &[Parameter::new("scale", Kind::Length, "FONT SCALE =")
        .after("SCALE")
        .defaulting_to(|common| number(common.modals.font_scale))],
    core: |work, given| given.get("scale").map(|scale| work.common.modals.font_scale = scale),
    ..Function::PLAIN
};

pub const SNAPPING: Function = Function {
    key: "modals.snapping",
    major: "SNAP",
    help: "Whether the crosshair snaps to points, ends, middles, centers, intersections and the grid.",
    example: "SNAP/OFF",
    parameters: &[Parameter::new("state", Kind::Choice(&["ON", "OFF"]), "SNAPPING =")],
    core: |work, given| {
        given.get::<usize>("state").map(|state| work.common.modals.snapping = state == 0)
    },
    ..Function::PLAIN
};

pub const GRID: Function = Function {
    key: "modals.grid",
    major: "GRID",
    help: "The spacing of the grid that the crosshair snaps to; 0 for a round number that suits the zoom.",
    example: "GRID/2.5",
    parameters: &[Parameter::new("spacing", Kind::Number, "GRID SPACING =")
        .defaulting_to(|common| number(common.modals.grid.unwrap_or(0.0)))],
    core: set_grid,
    ..Function::PLAIN
};

fn set_grid(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let spacing: f64 = given.get("spacing")?;
    ensure!(spacing == 0.0 || spacing >= 1e-12, "expected a spacing of 0, or from 1e-12 up");
    work.common.modals.grid = (spacing > 0.0).then_some(spacing);
    Ok(())
}

pub const ANGLE: Function = Function {
    key: "modals.angle",
    major: "ACTIVE",
    help: "The angle of new notes and template instances, in degrees.",
    example: "ACTIVE/ANGLE, 30",
    parameters: &[Parameter::new("angle", Kind::Number, "ACTIVE ANGLE =")
        .after("ANGLE")
        .defaulting_to(|common| number(common.modals.active_angle))],
    core: |work, given| given.get("angle").map(|angle| work.common.modals.active_angle = angle),
    key_in: Some("AA"),
    ..Function::PLAIN
};

pub const SCALE: Function = Function {
    key: "modals.scale",
    major: "ACTIVE",
    help: "The scale of new template instances.",
    example: "ACTIVE/SCALE, 2",
    parameters: &[Parameter::new("scale", Kind::Length, "ACTIVE SCALE =")
        .after("SCALE")
        .defaulting_to(|common| number(common.modals.active_scale))],
    core: |work, given| given.get("scale").map(|scale| work.common.modals.active_scale = scale),
    key_in: Some("AS"),
    ..Function::PLAIN
};

pub const TEXT_SIZE: Function = Function {
    key: "modals.text-size",
    major: "TEXTSIZE",
    help: "The height of the capitals in new notes.",
    example: "TEXTSIZE/5",
    parameters: &[Parameter::new("height", Kind::Length, "TEXT SIZE =")
        .defaulting_to(|common| number(common.modals.text_height()))],
    core: |work, given| {
        given.get("height").map(|height| work.common.modals.text_size = Some(height))
    },
    key_in: Some("TX"),
    ..Function::PLAIN
};

pub const STANDARD: Function = Function {
    key: "modals.standard",
    major: "STANDARD",
    help: "The drafting standard that is recorded with the part.",
    example: "STANDARD/DIN",
    parameters: &[Parameter::new(
        "standard",
        Kind::Choice(&DraftingStandard::NAMES),
        "DRAFTING STANDARD =",
    )],
    core: |work, given| {
        work.common.modals.drafting_standard =
            DraftingStandard::ALL[given.get::<usize>("standard")?];
        Ok(())
    },
    ..Function::PLAIN
};

pub const UNITS: Function = Function {
    key: "modals.units",
    major: "UNITS",
    help: "Says what the part's coordinates are in. Nothing is scaled.",
    example: "UNITS/INCH",
    parameters: &[Parameter::new("units", Kind::Choice(&Units::WORDS), "UNITS OF MEASURE =")],
    core: |work, given| {
        given.get::<usize>("units").map(|index| work.common.modals.units = Some(Units::ALL[index]))
    },
    ..Function::PLAIN
};

pub const LIST: Function = Function {
    key: "modals.list",
    major: "LIST",
    help: "Shows the modals.",
    example: "LIST/MODALS",
    parameters: &[Parameter::word("MODALS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let modals = &work.common.modals;
    let lines = [
        ("UNITS", modals.units.map_or("not stated", Units::name).to_owned()),
        ("STANDARD", DraftingStandard::NAMES[modals.drafting_standard as usize].to_owned()),
        ("LEVEL", Levels::of(work.common)?.name(modals.symbology.level)),
        ("PEN", modals.symbology.pen.0.to_string()),
        ("COLOR", modals.symbology.colour.to_string()),
        ("FONT", Fonts::of(work.common)?.name(modals.symbology.font).to_owned()),
        ("FONT SCALE", number(modals.font_scale)),
        ("VIEW", modals.work_view.to_string()),
        ("DEPTH", number(modals.depth)),
        ("SNAPPING", if modals.snapping { "ON" } else { "OFF" }.to_owned()),
        ("GRID", modals.grid.map_or("by the zoom".to_owned(), number)),
        ("ACTIVE ANGLE", number(modals.active_angle)),
        ("ACTIVE SCALE", number(modals.active_scale)),
        ("TEXT SIZE", number(modals.text_height())),
    ];
    lines.into_iter().try_for_each(|(name, value)| work.say(format!("{name} = {value}")))
}
