//! Work on sheet: punching, flame cutting and nesting.

use anyhow::{Result, ensure};

use super::holes::SITES;
use super::{CURVES, SIDE, STEP, TOOL, side};
use crate::entity::nc::{Size, Tool, ToolForm};
use crate::entity::{Coplanar, Shape};
use crate::function::{Band, Draft, Function, Given, Kind, Overlay, Parameter};
use crate::geometry::Bounds;
use crate::machining::nesting::Nesting;
use crate::machining::sheet;

pub static PUNCHING: Overlay =
    Overlay { coreload: 260, name: "N/C PUNCHING", functions: &[&PUNCH, &NIBBLE] };
pub static FLAME_CUTTING: Overlay =
    Overlay { coreload: 146, name: "FLAME CUTTING GRAPHICS", functions: &[&FLAME] };
pub static NESTING: Overlay = Overlay { coreload: 148, name: "NESTING", functions: &[&NEST] };

const PUNCH: Function = Function {
    key: "nc.punch",
    major: "PUNCH",
    help: "One stroke of a punch at each point or circle.",
    example: "C1 = CIRCLE/10, 10, 4\nT1 = TOOL/PUNCH, DIA, 8\nTP1 = PUNCH/C1, TOOL, T1",
    parameters: &[SITES, TOOL],
    build: Some(|draft, given| {
        draft.generate(given, |draft, job| sheet::punch(job, &draft.sites(given.selection()?)?))
    }),
    ..Function::CONSTRUCTION
};

const NIBBLE: Function = Function {
    key: "nc.nibble",
    major: "NIBBLE",
    help: "Strokes of a nibbling punch along curves, or of a notching punch along a line, no more than a step apart.",
    example: "C1 = CIRCLE/0, 0, 15\nT1 = TOOL/NIBBLE, DIA, 6\nTP1 = NIBBLE/C1, INSIDE, TOOL, T1, STEP, 2",
    parameters: &[CURVES, SIDE, TOOL, STEP],
    build: Some(|draft, given| {
        draft.generate(given, |draft, job| {
            let outlines = draft.outlines(given.selection()?, side(given)?, job)?;
            sheet::nibble(job, &outlines, given.get("step")?)
        })
    }),
    ..Function::CONSTRUCTION
};

const FLAME: Function = Function {
    key: "nc.flame",
    major: "FLAME",
    help: "Cuts along curves with a torch or a laser, allowing for its kerf. OUTSIDE cuts parts out, holes first. \
           Each cut is pierced in the scrap, and leads in along an arc.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/20, 15, 8\nTP1 = FLAME/R1, C1, OUTSIDE, KERF, 1.2",
    parameters: &[CURVES, SIDE, Parameter::length("kerf", "WIDTH OF KERF =").after("KERF")],
    build: Some(|draft, given| {
        let mut torch = Tool::blank(ToolForm::Mill, 0);
        torch.sizes[Size::Diameter as usize] = given.get("kerf")?;
        draft.generate_for(torch, |draft, job| {
            let outlines = draft.outlines(given.selection()?, side(given)?, job)?;
            sheet::flame(job, &outlines)
        })
    }),
    ..Function::CONSTRUCTION
};

const NEST: Function = Function {
    key: "nc.nest",
    major: "NEST",
    help: "Lays copies of closed outlines, with their holes, on a sheet, as low as they will go. \
           TURNS is how many evenly spaced ways each may lie.",
    example: "R1 = RECT/0, 0, 40, 30\nNEST/R1, SHEET, 100, 0, 240, 100, GAP, 4, COPIES, 5",
    parameters: &[
        Parameter::selection("SELECT OUTLINES AND HOLES"),
        Parameter::position("corner", "CORNER OF SHEET").after("SHEET"),
        Parameter::position("opposite", "OPPOSITE CORNER").banded(Band::Box),
        Parameter::length("distance", "GAP BETWEEN PARTS =").after("GAP"),
        Parameter::count("copies", 1, "COPIES OF EACH =")
            .after("COPIES")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
        Parameter::new("turns", Kind::Integer { least: 1, most: 36 }, "WAYS THAT EACH MAY LIE =")
            .after("TURNS")
            .optional()
            .defaulting_to(|_| "4".to_owned()),
    ],
    build: Some(nest),
    ..Function::CONSTRUCTION
};

fn nest(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let Coplanar { plane, paths } =
        Coplanar::region(&draft.boundary_curves(given.selection()?)?, &draft.view())?;
    ensure!(plane.frame == draft.view(), "the outlines are not parallel to the work plane");
    let nesting = Nesting {
        sheet: Bounds::around(
            [given.get("corner")?, given.get("opposite")?].map(|it| plane.frame.to_local(it)),
        ),
        gap: given.get("distance")?,
        copies: given.optional("copies").unwrap_or(1),
        turns: given.optional("turns").unwrap_or(4),
    };
    let laid = nesting.lay(&paths)?;
    laid.iter().try_for_each(|path| {
        draft.create(Shape::of_path(&path.placed(&plane.placement()), Some(plane.frame)))
    })
}
