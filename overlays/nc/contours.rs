//! Profiles and pockets.

use anyhow::{Result, ensure};

use super::{CURVES, DEPTH, SIDE, STEP, TOOL, side};
use crate::common::Pointer;
use crate::function::{Draft, Filter, Function, Given, Overlay, Parameter, Value};
use crate::machining::profile::{Roughing, profile};
use crate::machining::{Side, pocket};

pub static OVERLAY: Overlay = Overlay {
    coreload: 107,
    name: "PROFILE/POCKET GRAPHICS",
    functions: &[&PROFILE, &PROFILE_OF_CURVES, &ROUGH_PROFILE, &POCKET, &POCKET_OF_CURVES],
};

const BOUNDARY: Parameter = Parameter::pick("boundary", Filter::CURVE, "INDICATE BOUNDARY");

const PROFILE: Function = Function {
    key: "nc.profile",
    major: "PROFIL",
    help: "Mills along a curve, down from its plane. LEFT and RIGHT are as the curve runs, and it may then be open.",
    example: "R1 = RECT/0, 0, 40, 30\nT1 = TOOL/MILL, DIA, 6\nTP1 = PROFIL/R1, OUTSIDE, TOOL, T1, DEPTH, 3",
    parameters: &[BOUNDARY, SIDE, TOOL, DEPTH],
    build: Some(mill_profile),
    ..Function::CONSTRUCTION
};

const PROFILE_OF_CURVES: Function = Function {
    key: "nc.profile-curves",
    help: "Likewise, along curves that may come in any order, as from a chain selection. A loop within another is a hole, \
           which OUTSIDE cuts from its inside, and first.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/20, 15, 8\nT1 = TOOL/MILL, DIA, 6\nTP1 = PROFIL/R1, C1, OUTSIDE, TOOL, T1, DEPTH, 3",
    parameters: &[CURVES, SIDE, TOOL, DEPTH],
    ..PROFILE
};

const ROUGH_PROFILE: Function = Function {
    key: "nc.profile-rough",
    help: "Likewise, with side passes that take a width of stock in steps.",
    example: "R1 = RECT/0, 0, 40, 30\nT1 = TOOL/MILL, DIA, 6\nTP1 = PROFIL/R1, OUTSIDE, TOOL, T1, DEPTH, 3, ROUGH, 6, STEP, 2",
    parameters: &[
        CURVES,
        SIDE,
        TOOL,
        DEPTH,
        Parameter::length("width", "WIDTH OF STOCK =").after("ROUGH"),
        STEP,
    ],
    ..PROFILE
};

const POCKET: Function = Function {
    key: "nc.pocket",
    major: "POCKET",
    help: "Clears what is within a closed curve, down from its plane, from the middle outwards. A statement may add islands.",
    example: "R1 = RECT/0, 0, 40, 30\nT1 = TOOL/MILL, DIA, 6\nTP1 = POCKET/R1, TOOL, T1, DEPTH, 3, STEP, 4",
    parameters: &[
        BOUNDARY,
        Parameter::pick("island", Filter::ANY_OR_MEMBER, "INDICATE ISLAND")
            .after("ISLAND")
            .optional()
            .many(&[]),
        TOOL,
        DEPTH,
        STEP,
    ],
    build: Some(mill_pocket),
    ..Function::CONSTRUCTION
};

const POCKET_OF_CURVES: Function = Function {
    key: "nc.pocket-curves",
    help: "Likewise, for curves that may come in any order, as from a chain selection. A loop within another is an island.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/20, 15, 4\nT1 = TOOL/MILL, DIA, 6\nTP1 = POCKET/R1, C1, TOOL, T1, DEPTH, 3, STEP, 4",
    parameters: &[Parameter::selection("SELECT BOUNDARY AND ISLANDS"), TOOL, DEPTH, STEP],
    ..POCKET
};

fn boundaries(given: &Given) -> Vec<Pointer> {
    let picks = given.all("boundary").chain(given.all("island")).filter_map(Value::pick);
    picks
        .map(|pick| pick.pointer)
        .chain(given.selection().unwrap_or_default().iter().copied())
        .collect()
}

fn mill_profile(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let roughing = given
        .optional("width")
        .zip(given.optional("step"))
        .map(|(width, step)| Roughing { width, step });
    ensure!(
        roughing.is_none() || side(given)? != Side::On,
        "side passes need a side, and ON has none"
    );
    draft.generate(given, |draft, job| {
        let outlines = draft.outlines(&boundaries(given), side(given)?, job)?;
        profile(job, &outlines, given.get("depth")?, roughing)
    })
}

fn mill_pocket(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    draft.generate(given, |draft, job| {
        let outlines = draft.outlines(&boundaries(given), Side::Inside, job)?;
        // An island that is not one would be cleared as a pocket of its own.
        let are_islands = outlines.strands[0].signed_area() > 0.0
            && outlines.strands[1..].iter().all(|it| it.signed_area() < 0.0);
        ensure!(
            are_islands || given.all("island").next().is_none(),
            "each island must be inside the boundary, and outside the others"
        );
        pocket::pocket(job, &outlines, given.get("depth")?, given.get("step")?)
    })
}
