//! Menu 9.15: points on surfaces.

use anyhow::{Context, Result, ensure};

use super::{CURVE, SURFACE, U, V};
use crate::function::{Answer, Draft, Filter, Function, Given, NEAR, Parameter, Pick, WHICH};
use crate::geometry::surfaces::Patch;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::{Bounds, Point, Vector, least_by};

const POINT: Function = Function { major: "POINT", manual_form: 14, ..Function::CONSTRUCTION };
const BASE: Parameter = Parameter::position("base", "INDICATE BASE POINT");

pub const NORMAL: Function = Function {
    key: "point.on-surface",
    help: "The point of a surface that is nearest to a position.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nP1 = POINT/12, 0, 16, PERPTO, S1",
    parameters: &[BASE, SURFACE.after("PERPTO")],
    build: Some(|draft, given| {
        let base: Point = given.get("base")?;
        let patches = draft.patches_over(given.get("surface")?, &Bounds::around([base]))?;
        draft.create(Target::of_patches(&patches).nearest_to(base)?.point)
    }),
    ..POINT
};

/// As far as a line can meet them.
fn patches_along(
    draft: &Draft<'_>,
    surface: Pick,
    from: Point,
    along: Vector,
) -> Result<Vec<Patch>> {
    let Ok((point, frame)) = draft.plane_of(surface) else { return draft.patches(surface) };
    ensure!(
        frame.z.dot(&along).abs() > 1e-9 * along.norm(),
        "the line is parallel to the plane, and does not pierce it"
    );
    draft.patches_over(
        surface,
        &Bounds::around([from + along * (frame.z.dot(&(point - from)) / frame.z.dot(&along))]),
    )
}

/// The one for whose distance along the line a measure is least.
fn pierce(
    draft: &mut Draft<'_>,
    given: &Given,
    along: Vector,
    measure: fn(f64) -> f64,
) -> Result<()> {
    let (base, surface): (Point, Pick) = (given.get("base")?, given.get("surface")?);
    let patches = patches_along(draft, surface, base, along)?;
    let hit = least_by(Target::of_patches(&patches).pierced(base, along), |(distance, _)| {
        measure(*distance)
    });
    draft.create(
        hit.with_context(|| {
            format!("the line through that position misses {}", draft.label(surface.pointer))
        })?
        .1
        .point,
    )
}

pub const PIERCE: Function = Function {
    key: "point.pierce",
    help: "The point of a surface that is seen at a position, looking squarely at the work plane.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nP1 = POINT/6, 0, PIERCE, S1",
    parameters: &[BASE, SURFACE.after("PIERCE")],
    build: Some(|draft, given| pierce(draft, given, draft.view().z, |distance| -distance)),
    ..POINT
};

pub const PIERCE_ALONG: Function = Function {
    key: "point.pierce-along",
    help: "The nearest point of a surface that is reached from a position along a line or a vector, either way.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\n\
              V1 = VECTOR/0, 0, 1, 0\n\
              P1 = POINT/-30, 6, PIERCE, S1, ALONG, V1",
    parameters: &[
        BASE,
        SURFACE.after("PIERCE"),
        Parameter::pick("line", Filter::DIRECTION, "INDICATE LINE OR VECTOR").after("ALONG"),
    ],
    // Of two that are equally near, the one ahead.
    build: Some(|draft, given| {
        pierce(draft, given, draft.arrow(given.get("line")?)?.1.normalize(), |distance| {
            distance.abs() - 1e-6 * distance
        })
    }),
    ..POINT
};

pub const CURVE_MEETS: Function = Function {
    key: "point.curve-surface",
    help: "The point where a curve passes through a surface or a plane. Of several, the one \
           nearest the pick is taken, or the one that a minor word chooses.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nL1 = LINE/-20, 6, 20, 6\nP1 = POINT/XLARGE, INTOF, L1, S1",
    parameters: &[
        Parameter { prompt: "WHICH INTERSECTION?", ..WHICH },
        CURVE.after("INTOF"),
        SURFACE,
        NEAR,
    ],
    build: Some(curve_meets),
    ..POINT
};

fn curve_meets(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let [curve, surface] = given.picks(["curve", "surface"])?;
    let path = draft.path(curve.pointer)?;
    let patches = match path.is_straight() {
        true => patches_along(draft, surface, path.at(0.0), path.jet(0.0).first)?,
        false => draft.patches_over(surface, &path.bounds())?,
    };
    let answers = Answer::of_hits(&Target::of_patches(&patches), &path);
    ensure!(
        !answers.is_empty(),
        "{} does not meet {}",
        draft.label(curve.pointer),
        draft.label(surface.pointer)
    );
    let point: Point = draft.choose(given, &[curve], answers)?;
    draft.create(point)
}

pub const AT_PARAMETERS: Function = Function {
    key: "point.surface-parameters",
    help: "The point of a surface at some U and V, each from 0 to 1.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nP1 = POINT/S1, PARAM, 0.5, 0.25",
    parameters: &[SURFACE, U, V],
    build: Some(|draft, given| {
        draft.create(
            draft.at_parameters(given.get("surface")?, [given.get("u")?, given.get("v")?])?.0,
        )
    }),
    ..POINT
};
