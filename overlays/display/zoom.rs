//! Menu 8.1: how much of the work view is on the screen.

use anyhow::{Context, Result, ensure};

use super::{SAVED_NAME, save, saved_name, saved_names};
use crate::common::Zoom;
use crate::function::{Band, Function, Given, Kind, Parameter, Request, WindowChange, Work};
use crate::geometry::Point;

pub const FIT: Function = Function {
    key: "zoom.fit",
    major: "ZOOM",
    help: "Shows the whole drawing. Home does the same.",
    example: "ZOOM/FIT",
    parameters: &[Parameter::word("FIT")],
    core: |work, _| work.request(Request::Window(WindowChange::Fit)),
    ..Function::PLAIN
};

pub const WINDOW: Function = Function {
    key: "zoom.window",
    help: "Fills the screen with what lies between two corners.",
    example: "ZOOM/WINDOW, 0, 0, 40, 30",
    parameters: &[
        Parameter::position("corner", "INDICATE FIRST CORNER").after("WINDOW"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Window),
    ],
    core: window,
    ..FIT
};

fn window(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let corners: [Point; 2] = [given.get("corner")?, given.get("opposite")?];
    let diagonal = corners[1] - corners[0];
    ensure!(diagonal.norm() > 0.0, "the corners are the same, so they make no window");
    work.request(Request::Window(WindowChange::Corners(corners)))
}

pub const MAGNIFY: Function = Function {
    key: "zoom.magnify",
    help: "Zooms in by a factor, or out by one below 1. PgUp and PgDn zoom by 2 about the crosshair.",
    example: "ZOOM/2",
    parameters: &[
        Parameter::new("factor", Kind::Length, "MAGNIFY BY").defaulting_to(|_| "2".to_owned())
    ],
    core: |work, given| work.request(Request::Window(WindowChange::Magnify(given.get("factor")?))),
    ..FIT
};

pub const CENTRE: Function = Function {
    key: "zoom.centre",
    help: "Pans to put a position in the middle of the screen. Shift and the arrows pan too.",
    example: "ZOOM/CENTER, 30, 20",
    parameters: &[Parameter::position("position", "INDICATE NEW CENTER").after("CENTER")],
    core: |work, given| work.request(Request::Window(WindowChange::Centre(given.get("position")?))),
    ..FIT
};

pub const PREVIOUS: Function = Function {
    key: "zoom.previous",
    help: "Goes back to the zoom, pan or turn before this one, and again to the one before that.",
    example: "ZOOM/PREVIOUS",
    parameters: &[Parameter::word("PREVIOUS")],
    core: |work, _| work.request(Request::Window(WindowChange::Previous)),
    ..FIT
};

pub const SCALE: Function = Function {
    key: "zoom.scale",
    help: "Shows the part at so many times its real size, on a screen whose characters are 2.1 mm wide.",
    example: "ZOOM/SCALE, 1/2",
    parameters: &[Parameter::new("scale", Kind::Factor, "SCALE =").after("SCALE")],
    core: |work, given| work.request(Request::Window(WindowChange::Scale(given.get("scale")?))),
    ..FIT
};

pub const SAVE: Function = Function {
    key: "zoom.save",
    help: "Keeps the work view and its window with the part, under a name. A statement may give the corners.",
    example: "ZOOM/SAVE, 'HUB'",
    parameters: &[
        SAVED_NAME.after("SAVE"),
        Parameter::position("corner", "INDICATE FIRST CORNER").optional(),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").optional(),
    ],
    core: save_zoom,
    ..FIT
};

fn save_zoom(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let corners = match (given.optional::<Point>("corner"), given.optional("opposite")) {
        (None, _) => work.dispatcher.glimpse.get().map(|glimpse| glimpse.corners),
        (Some(corner), opposite) => opposite.map(|opposite| [corner, opposite]),
    };
    let corners =
        corners.context("give two corners; only the workstation has a window to take them from")?;
    let zoom = Zoom { view: work.common.modals.work_view, corners: corners.map(Into::into) };
    save(&mut work.common.modals.viewing.zooms, given, zoom)
}

const SAVED_ZOOM: Parameter =
    SAVED_NAME.listing(|common| saved_names(&common.modals.viewing.zooms));

pub const RESTORE: Function = Function {
    key: "zoom.restore",
    help: "Goes to the view and the window of a saved zoom.",
    example: "ZOOM/SAVE, 'HUB', 0, 0, 40, 30\nZOOM/RESTORE, 'HUB'",
    parameters: &[SAVED_ZOOM.after("RESTORE")],
    core: |work, given| {
        let zooms = &work.common.modals.viewing.zooms;
        let Zoom { view, corners } = zooms[&saved_name(zooms, given)?];
        work.common.change_view(view)?;
        work.request(Request::Window(WindowChange::Corners(corners.map(Point::from))))
    },
    ..FIT
};

pub const DELETE: Function = Function {
    key: "zoom.delete",
    help: "Forgets a saved zoom.",
    example: "ZOOM/SAVE, 'HUB', 0, 0, 40, 30\nZOOM/DELETE, 'HUB'",
    parameters: &[SAVED_ZOOM.after("DELETE")],
    core: |work, given| {
        let zooms = &mut work.common.modals.viewing.zooms;
        saved_name(zooms, given).map(|name| _ = zooms.remove(&name))
    },
    ..FIT
};
