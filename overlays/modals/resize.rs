//! Menu 19: changing the size of the whole model.

use anyhow::{Context, Result};

use crate::common::{Modals, Pointer, Units};
use crate::entity::Shape;
use crate::function::{Function, Kind, Parameter, Request, WindowChange, Work};
use crate::geometry::{Affine, Point};
use crate::text::number;

pub const CONVERT: Function = Function {
    key: "units.convert",
    major: "CONVERT",
    help: "Changes the units, and scales the model so that it stays the same real size. \
           Variables keep their numbers, and what was built from them reads them in the old units.",
    example: "L1 = LINE/0, 0, 254, 0\nCONVERT/INCH",
    parameters: &[Parameter::choice("units", &Modals::UNIT_WORDS, "CONVERT TO WHICH UNITS?")],
    core: |work, given| {
        let millimetres = |modals: &Modals| {
            modals
                .units
                .map(Units::millimetres)
                .context("the part has no units yet; give them with 19.1")
        };
        let old = millimetres(&work.common.modals)?;
        work.common.modals.choose_units(given.get("units")?);
        resize(work, old / millimetres(&work.common.modals)?)
    },
    ..Function::PLAIN
};

pub const RESIZE: Function = Function {
    key: "units.resize",
    major: "RESIZE",
    help: "Scales the whole model about the origin, blanked entities too, with the text size, the grid and the dashes.",
    example: "L1 = LINE/0, 0, 30, 0\nRESIZE/2",
    parameters: &[Parameter::new("factor", Kind::Factor, "SCALE FACTOR =")],
    core: |work, given| resize(work, given.get("factor")?),
    ..Function::PLAIN
};

fn resize(work: &mut Work<'_>, factor: f64) -> Result<()> {
    let model: Vec<Pointer> = work.common.model().map(|(pointer, _)| pointer).collect();
    work.confirm(format!("{} SCALED BY {}", model.len(), number(factor)))?;
    work.move_entities(&model, &Affine::scaling(Point::origin(), factor))?;
    keep_viewports_on_model(work, factor)?;
    let modals = &mut work.common.modals;
    let always = [&mut modals.depth, &mut modals.font_scale, &mut modals.chain_tolerance];
    let if_set =
        [&mut modals.text_size, &mut modals.grid, &mut modals.grid_dy].into_iter().flatten();
    always
        .into_iter()
        .chain(if_set)
        .chain(&mut modals.grid_origin)
        .for_each(|length| *length *= factor);
    work.request(Request::Window(WindowChange::Fit))
}

/// Paper keeps its size, and shows what it showed.
fn keep_viewports_on_model(work: &mut Work<'_>, factor: f64) -> Result<()> {
    let viewports: Vec<Pointer> =
        work.common.drawn_entries().filter(|(_, it)| it.is_viewport()).map(|it| it.0).collect();
    for pointer in viewports {
        if let Shape::Viewport(mut viewport) = work.common.entity(pointer)?.shape
            && !viewport.is_overall
        {
            viewport.target *= factor;
            viewport.view_centre *= factor;
            viewport.view_height *= factor;
            work.common.set_shape(pointer, viewport.into())?;
        }
    }
    Ok(())
}
