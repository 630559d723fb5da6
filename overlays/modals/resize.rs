//! Menu 19: changing the size of the whole model.

use anyhow::{Context, Result};

use crate::common::drafting::Drafting;
use crate::common::{Modals, Pointer, Units};
use crate::entity::Shape;
use crate::entity::annotation::Kind as Form;
use crate::function::{Function, Kind, Parameter, Request, WindowChange, Work};
use crate::geometry::{Affine, Point};
use crate::text::{listed, number};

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
        let factor = old / millimetres(&work.common.modals)?;
        resize(work, factor)?;
        restate_units(work, factor)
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
    work.common.scale_viewing(factor);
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

/// Tells the drafting entities of the part's units. `factor` takes a tolerance into those.
pub fn restate_units(work: &mut Work<'_>, factor: f64) -> Result<()> {
    let modals = &mut work.common.modals;
    let millimetres = modals.units.map_or(1.0, Units::millimetres);
    // Rounded inwards, so that a converted tolerance is never the wider.
    let place = 10f64.powi(if millimetres > 10.0 { 4 } else { 3 });
    let convert = |[upper, lower]: [f64; 2]| match factor {
        1.0 => [upper, lower],
        _ => [
            (upper * factor * place + 1e-6).floor() / place,
            (lower * factor * place - 1e-6).ceil() / place + 0.0,
        ],
    };
    modals.drafting.deviations = convert(modals.drafting.deviations);
    let drafted: Vec<Pointer> =
        work.common.drawn_entries().filter(|(_, it)| it.is_annotation()).map(|it| it.0).collect();
    let mut typed = Vec::new();
    for pointer in drafted {
        let Shape::Annotation(mut it) = work.common.entity(pointer)?.shape else { continue };
        let states_size = matches!(
            it.kind,
            Form::FeatureFrame | Form::CompositeFrame | Form::Label | Form::SurfaceTexture(_)
        );
        if factor != 1.0
            && (it.has_typed_value() || states_size && it.wording().contains(char::is_numeric))
        {
            typed.push(work.common.label(pointer));
        }
        let (is_length, style) = (it.kind != Form::Angular, &mut it.style);
        let more = (millimetres / style.millimetres).log10().round() as i8;
        if is_length && factor != 1.0 {
            style.drafting.deviations = convert(style.drafting.deviations);
            style.drafting.decimals = style
                .drafting
                .decimals
                .map(|it| it.saturating_add_signed(more).min(Drafting::MOST_DECIMALS));
        }
        style.millimetres = millimetres;
        work.common.set_shape(pointer, Shape::Annotation(it))?;
    }
    if !typed.is_empty() {
        work.warn(format!(
            "numbers that were typed are still in the old units, in notes and in {}",
            listed(&typed)
        ));
    }
    Ok(())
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
