//! Menu 8: zoom, depth and view.

mod named;

use anyhow::{Result, ensure};

use crate::common::NameSpace;
use crate::function::{
    Band, Function, Given, Kind, Overlay, Parameter, Request, WindowChange, Work,
};
use crate::geometry::Point;
use crate::text::number;

pub static ZOOM_AND_DEPTH: Overlay = Overlay {
    coreload: 8,
    name: "ZOOM/DEPTH",
    functions: &[&FIT, &WINDOW, &MAGNIFY, &CENTRE, &DEPTH],
};

pub static VIEW_CONTROL: Overlay =
    Overlay { coreload: 9, name: "VIEW CONTROL", functions: &[&CHANGE_VIEW, &named::VIEW] };

const FIT: Function = Function {
    key: "zoom.fit",
    major: "ZOOM",
    help: "Shows the whole drawing. Home does the same.",
    example: "ZOOM/FIT",
    parameters: &[Parameter::word("FIT")],
    core: |work, _| work.request(Request::Window(WindowChange::Fit)),
    ..Function::PLAIN
};

const WINDOW: Function = Function {
    key: "zoom.window",
    help: "Fills the screen with what lies between two corners.",
    example: "ZOOM/WINDOW, 0, 0, 40, 30",
    parameters: &[
        Parameter::position("corner", "INDICATE FIRST CORNER").after("WINDOW"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Box),
    ],
    core: window,
    ..FIT
};

fn window(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let corners: [Point; 2] = [given.get("corner")?, given.get("opposite")?];
    let diagonal = work.common.work_view().vector_to_local(corners[1] - corners[0]);
    ensure!(diagonal.xy().norm() > 0.0, "the corners are the same, so they make no window");
    work.request(Request::Window(WindowChange::Corners(corners)))
}

const MAGNIFY: Function = Function {
    key: "zoom.magnify",
    help: "Zooms in by a factor, or out by one below 1. PgUp and PgDn zoom by 2 about the crosshair.",
    example: "ZOOM/2",
    parameters: &[
        Parameter::new("factor", Kind::Length, "MAGNIFY BY").defaulting_to(|_| "2".to_owned())
    ],
    core: |work, given| work.request(Request::Window(WindowChange::Magnify(given.get("factor")?))),
    ..FIT
};

const CENTRE: Function = Function {
    key: "zoom.centre",
    help: "Pans to put a position in the middle of the screen. Shift and the arrows pan too.",
    example: "ZOOM/CENTER, 30, 20",
    parameters: &[Parameter::position("position", "INDICATE NEW CENTER").after("CENTER")],
    core: |work, given| work.request(Request::Window(WindowChange::Centre(given.get("position")?))),
    ..FIT
};

const DEPTH: Function = Function {
    key: "view.depth",
    major: "DEPTH",
    help: "The depth of the work plane, towards you in the work view. A position given by two numbers lies on it.",
    example: "DEPTH/10",
    parameters: &[Parameter::new("depth", Kind::Number, "DEPTH =")
        .defaulting_to(|common| number(common.modals.depth))],
    core: |work, given| given.get("depth").map(|depth| work.common.modals.depth = depth),
    key_in: Some("AZ"),
    ..Function::PLAIN
};

pub static LAYOUT_CONTROL: Overlay = Overlay {
    coreload: 173,
    name: "VIEW LAYOUT CONTROL",
    functions: &[&SHOW_LAYOUT, &LIST_LAYOUTS],
};

const SHOW_LAYOUT: Function = Function {
    key: "layouts.show",
    major: "LAYOUT",
    help: "Shows and works on a paper layout (sheet) of an imported drawing, by name or place in the list; MODEL goes back.",
    example: "IMPORT/'plan.dxf'\nLAYOUT/1",
    parameters: &[Parameter::new("layout", Kind::Word, "LAYOUT =")],
    core: |work, given| work.common.show_layout(given.get("layout")?),
    ..Function::PLAIN
};

const LIST_LAYOUTS: Function = Function {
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

const VIEWS: [&str; 8] =
    ["FRONT", "TOP", "RIGHT", "BOTTOM", "LEFT", "BACK", "ISO_Z_UP", "ISO_Y_UP"];

const CHANGE_VIEW: Function = Function {
    key: "view.change",
    major: "VIEW",
    help: "Looks and works in another view, by number or name. View 1 is model space, with X right and Y up; \
           2 to 6 are the other faces of the same box; 7 and 8 are isometric, with Z up and with Y up.",
    example: "VIEW/8",
    parameters: &[Parameter::new("view", Kind::Choice(&VIEWS), "VIEW NUMBER =")],
    core: |work, given| {
        given.get::<u32>("view").map(|index| work.common.modals.work_view = index + 1)
    },
    ..Function::PLAIN
};
