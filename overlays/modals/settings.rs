//! The modals that are one number or one choice.

use anyhow::Result;

use super::{constraints, grid};
use crate::common::{ColourMode, DraftingStandard, Modals, TrimMode};
use crate::entity::Layout;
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
        .defaulting_to(|common| common.modals.length(common.modals.text_height()))],
    core: |work, given| {
        given.get("height").map(|height| work.common.modals.text_size = Some(height))
    },
    key_in: Some("TX"),
    ..Function::PLAIN
};

pub const STANDARD: Function = Function {
    key: "modals.standard",
    major: "STANDARD",
    help: "The standard to which new drafting entities are drawn.",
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
    help: "Says what the part's coordinates are in. Nothing is scaled. FTIN is inches, shown as feet and inches.",
    example: "UNITS/INCH",
    parameters: &[Parameter::new("units", Kind::Choice(&Modals::UNIT_WORDS), "UNITS OF MEASURE =")],
    core: |work, given| {
        work.common.modals.choose_units(given.get("units")?);
        super::resize::restate_units(work, 1.0)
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
    let on_or_off = |is_on: bool| if is_on { "ON" } else { "OFF" }.to_owned();
    let mut layouts = work.common.records::<Layout>()?.into_iter();
    let layout = layouts.find(|layout| layout.record.0 == modals.layout).map(|layout| layout.name);
    let lines = [
        ("UNITS", modals.units_name().unwrap_or("not stated").to_owned()),
        ("STANDARD", DraftingStandard::NAMES[modals.drafting_standard as usize].to_owned()),
        ("LEVEL", Levels::of(work.common)?.name(modals.symbology.level)),
        ("PEN", modals.symbology.pen.0.to_string()),
        ("COLOR", modals.symbology.colour.to_string()),
        ("FONT", Fonts::of(work.common)?.name(modals.symbology.font).to_owned()),
        ("FONT SCALE", number(modals.font_scale)),
        ("VIEW", modals.work_view.to_string()),
        (
            "WORK SPACE",
            modals.viewing.work_space.map_or("the work view's".to_owned(), |it| it.to_string()),
        ),
        ("LAYOUT", layout.unwrap_or("the model".to_owned())),
        ("DEPTH", modals.length(modals.depth)),
        ("COLOR BY", ColourMode::WORDS[modals.colour_mode as usize].to_owned()),
        ("SNAPPING", on_or_off(modals.snapping)),
        ("GRID", grid::spacing(work.common)),
        ("GRID ORIGIN", modals.lengths(&modals.grid_origin)),
        ("GRID DISPLAY", on_or_off(modals.grid_shown)),
        ("CONSTRAINTS", constraints::in_force(work.common)?),
        ("CHAIN TOLERANCE", modals.length(modals.chain_tolerance)),
        ("TRIM MODE", TrimMode::WORDS[modals.trim_mode as usize].to_owned()),
        ("OFFSET CORNERS", if modals.sharp_corners { "SHARP" } else { "ROUND" }.to_owned()),
        ("ACTIVE ANGLE", number(modals.active_angle)),
        ("ACTIVE SCALE", number(modals.active_scale)),
        ("TEXT SIZE", modals.length(modals.text_height())),
        ("CELL LIBRARY", modals.cell_library.clone().unwrap_or("none".to_owned())),
    ];
    lines.into_iter().try_for_each(|(name, value)| work.say(format!("{name} = {value}")))
}
