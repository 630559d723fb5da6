//! Fillet surfaces.

use anyhow::{Context, Result, bail, ensure};

use super::{RADIUS, SURFACE};
use crate::entity::Sort;
use crate::function::{Decision, Draft, Filter, Function, Given, NEAR, Needs, Parameter, Pick};
use crate::geometry::surfaces::Patch;
use crate::geometry::surfaces::rolling::{Groove, Way};
use crate::geometry::{Point, least_by};
use crate::text::number;

const SECOND: Parameter = Parameter::pick("second", Filter::SURFACE, "INDICATE SECOND SURFACE");
const BALL: Parameter = Parameter { prompt: "INDICATE NEAR THE BALL'S CENTER", ..NEAR };
/// The ball is in front of each surface, or behind it.
const SIDES: [[f64; 2]; 4] = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];

pub const CONSTANT: Function = Function {
    key: "surface.fillet",
    major: "FILSRF",
    help: "The surface that a ball sweeps as it rolls between two others, which stay whole. If it \
           fits in several places, a position near its center chooses.",
    example: "PL1 = PLANE/0, 0, 1, 0\n\
              C1 = CYLINDER/0, 0, 0, 0, 0, 30, RADIUS, 10\n\
              E1 = FILSRF/PL1, C1, RADIUS, 3, NEAR, 13, 0, 3",
    parameters: &[SURFACE, SECOND, RADIUS, BALL],
    build: Some(fillet),
    ..Function::CONSTRUCTION
};

pub const VARYING: Function = Function {
    key: "surface.varying-fillet",
    help: "A fillet whose radius changes evenly from the end that is nearer the position. Round a \
           loop, it has the second radius half-way.",
    example: "L1 = LINE/0, 0, 40, 0\n\
              E1 = TABCYL/L1, 0, 20, 0\n\
              E2 = TABCYL/L1, 0, 0, 20\n\
              E3 = FILSRF/E1, E2, RADIUS, 3, TO, 8",
    parameters: &[
        SURFACE,
        SECOND,
        RADIUS,
        Parameter::length("end_radius", "RADIUS AT THE OTHER END =").after("TO"),
        BALL,
    ],
    ..CONSTANT
};

/// A plane goes on past the other surface, unless that is a plane too.
fn surfaces(draft: &Draft<'_>, picks: [Pick; 2], radius: f64) -> Result<[Vec<Patch>; 2]> {
    let patches = |own: usize| match draft.plane_of(picks[1 - own]) {
        Ok(_) => draft.patches(picks[own]),
        Err(_) => draft.patches_over(
            picks[own],
            &draft.skin(picks[1 - own].pointer)?.rough_bounds().grown(2.0 * radius),
        ),
    };
    Ok([patches(0)?, patches(1)?])
}

fn fillet(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (picks, near) = (given.picks(["surface", "second"])?, given.optional::<Point>("near"));
    ensure!(picks[0].pointer != picks[1].pointer, "that is the same surface twice");
    let radius: f64 = given.get("radius")?;
    let radii = [radius, given.optional("end_radius").unwrap_or(radius)];
    let [first, second] = surfaces(draft, picks, radii[0].max(radii[1]))?;
    let decided = draft.decided(Decision::Branch);
    let tried = (0..SIDES.len()).filter(|sides| decided.is_none_or(|it| it == *sides as f64));
    let grooves: Vec<(usize, Groove<'_>)> = tried
        .map(|sides| Ok((sides, Groove::between([&first, &second], SIDES[sides], radii)?)))
        .collect::<Result<_>>()?;
    let ways: Vec<_> = grooves
        .iter()
        .flat_map(|groove| groove.1.ways().into_iter().map(move |way| (groove, way)))
        .collect();
    if ways.len() > 1 && near.is_none() {
        bail!(Needs {
            parameter: "near",
            reason: "the fillet fits in more than one place; choose with NEAR and a position near the ball's center"
        });
    }
    let distance = |way: &Way| {
        near.map_or(0.0, |near| (way.centre.at(way.centre.nearest(near)) - near).norm())
    };
    let ((sides, groove), way) = least_by(ways, |(_, way)| distance(way)).with_context(|| {
        let [first, second] = picks.map(|pick| draft.label(pick.pointer));
        format!("a fillet of radius {} does not fit: no ball of that size touches both {first} and {second}", number(radius))
    })?;
    draft.decide(Decision::Branch, |_| Ok(*sides as f64))?;
    draft.create_surface(Sort::FILLET, groove.fillet(&way, near.unwrap_or(way.centre.at(0.0)))?)
}
