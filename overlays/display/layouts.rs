//! Paper layouts, and saved layouts of view areas.

use anyhow::Result;

use super::{SAVED_NAME, save, saved_name, saved_names};
use crate::common::NameSpace;
use crate::function::{Function, Given, Kind, Parameter, Work};

pub const SHOW_LAYOUT: Function = Function {
    key: "layouts.show",
    major: "LAYOUT",
    help: "Shows and works on a paper layout (sheet) of an imported drawing, by name or place in \
           the list; MODEL goes back.",
    example: "IMPORT/'plan.dxf'\nLAYOUT/1",
    parameters: &[Parameter::new("layout", Kind::Word, "LAYOUT =")],
    core: |work, given| work.common.show_layout(given.get("layout")?),
    ..Function::PLAIN
};

pub const LIST_LAYOUTS: Function = Function {
    key: "layouts.list",
    major: "LIST",
    help: "Lists the paper layouts (sheets).",
    example: "IMPORT/'plan.dxf'\nLIST/LAYOUTS",
    parameters: &[Parameter::word("LAYOUTS")],
    core: list_layouts,
    ..Function::PLAIN
};

fn list_layouts(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let names = work.common.names(NameSpace::Layout).into_iter().map(|name| name.text);
    let mut places = std::iter::once("MODEL".to_owned()).chain(names).enumerate();
    places.try_for_each(|(place, name)| work.say(format!("{place:3} {name}")))
}

const SAVED_LAYOUT: Parameter =
    SAVED_NAME.listing(|common| saved_names(&common.modals.viewing.layouts));

pub const SAVE: Function = Function {
    key: "areas.save",
    major: "AREAS",
    help: "Keeps the view areas that are on the screen with the part, under a name.",
    example: "AREAS/SAVE, 'MINE'",
    parameters: &[SAVED_NAME.after("SAVE")],
    core: |work, given| {
        let areas = work.common.view_areas();
        save(&mut work.common.modals.viewing.layouts, given, areas)
    },
    ..Function::PLAIN
};

pub const RECALL: Function = Function {
    key: "areas.recall",
    help: "Puts a saved layout of view areas on the screen.",
    example: "AREAS/FOUR\nAREAS/SAVE, 'MINE'\nAREAS/SINGLE\nAREAS/RECALL, 'MINE'",
    parameters: &[SAVED_LAYOUT.after("RECALL")],
    core: |work, given| {
        let layouts = &work.common.modals.viewing.layouts;
        super::arrangements::lay_out(layouts[&saved_name(layouts, given)?].clone(), work.common)
    },
    ..SAVE
};

pub const DELETE: Function = Function {
    key: "areas.delete",
    help: "Forgets a saved layout of view areas.",
    example: "AREAS/SAVE, 'MINE'\nAREAS/DELETE, 'MINE'",
    parameters: &[SAVED_LAYOUT.after("DELETE")],
    core: |work, given| {
        let layouts = &mut work.common.modals.viewing.layouts;
        saved_name(layouts, given).map(|name| _ = layouts.remove(&name))
    },
    ..SAVE
};
