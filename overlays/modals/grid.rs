//! Menus 1.8 and 1.16: the grid.

use anyhow::{Result, ensure};

use crate::common::Common;
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::geometry::Point;

const FINEST_SPACING: f64 = 1e-12;

pub const SQUARE: Function = Function {
    key: "modals.grid",
    major: "GRID",
    help: "The spacing both ways of the grid that the crosshair snaps to; 0 for a round number that suits the zoom. \
           1.16 shows the grid, and gives it an origin or a DY of its own.",
    example: "GRID/2.5",
    parameters: &[Parameter::new("spacing", Kind::Number, "GRID SPACING =")
        .defaulting_to(|common| common.modals.length(common.modals.grid.unwrap_or(0.0)))],
    core: set_square,
    ..Function::PLAIN
};

fn set_square(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let spacing: f64 = given.get("spacing")?;
    ensure!(
        spacing == 0.0 || spacing >= FINEST_SPACING,
        "expected a spacing of 0, or from {FINEST_SPACING:e} up"
    );
    let modals = &mut work.common.modals;
    (modals.grid, modals.grid_dy) = ((spacing > 0.0).then_some(spacing), None);
    confirm(work)
}

pub const SPACING: Function = Function {
    key: "grid.spacing",
    help: "The grid's spacing along each axis of the work view.",
    example: "GRID/10, 5",
    parameters: &[
        Parameter::new("dx", Kind::Length, "GRID DX ="),
        Parameter::new("dy", Kind::Length, "GRID DY ="),
    ],
    core: set_spacing,
    ..SQUARE
};

fn set_spacing(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (dx, dy): (f64, f64) = (given.get("dx")?, given.get("dy")?);
    ensure!(dx.min(dy) >= FINEST_SPACING, "expected spacings from {FINEST_SPACING:e} up");
    (work.common.modals.grid, work.common.modals.grid_dy) = (Some(dx), Some(dy));
    confirm(work)
}

pub const ORIGIN: Function = Function {
    key: "grid.origin",
    help: "Puts a node of the grid at a position.",
    example: "GRID/ORIGIN, 2.5, 1",
    parameters: &[Parameter::position("origin", "GRID ORIGIN").after("ORIGIN")],
    core: set_origin,
    ..SQUARE
};

fn set_origin(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let origin = work.common.work_frame().to_local(given.get::<Point>("origin")?);
    work.common.modals.grid_origin = [origin.x, origin.y];
    confirm(work)
}

pub const DISPLAY: Function = Function {
    key: "grid.display",
    help: "Whether the grid is shown, as dots. The crosshair snaps to it either way.",
    example: "GRID/DISPLAY, ON",
    parameters: &[
        Parameter::new("state", Kind::Choice(&["ON", "OFF"]), "GRID DISPLAY =").after("DISPLAY")
    ],
    core: |work, given| {
        given.get::<usize>("state").map(|state| work.common.modals.grid_shown = state == 0)
    },
    ..SQUARE
};

pub fn spacing(common: &Common) -> String {
    let modals = &common.modals;
    match modals.grid {
        Some(dx) => modals.lengths(&[dx, modals.grid_dy.unwrap_or(dx)]),
        None => "by the zoom".to_owned(),
    }
}

fn confirm(work: &mut Work<'_>) -> Result<()> {
    let modals = &work.common.modals;
    let hint = if modals.grid_shown { "" } else { "; 1.16.3 SHOWS IT" };
    work.confirm(format!(
        "GRID {} FROM {}{hint}",
        spacing(work.common),
        modals.lengths(&modals.grid_origin)
    ))
}
