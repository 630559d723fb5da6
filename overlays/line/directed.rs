//! Lines whose direction is given, or is taken from another curve.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Result, bail, ensure};

use super::{BASE_LINE, LINE, START};
use crate::function::{
    Draft, Filter, Function, Given, NEAR, Needs, ON_SIDE, Parameter, Pick, SIDE, WHICH,
};
use crate::geometry::planar::left_of;
use crate::geometry::{Affine, Point, Vector};

const LENGTH: Parameter = Parameter::number("length", "LENGTH =");
const ANGLE: Parameter = Parameter::number("angle", "ANGLE =").after("ATANGL");

fn from_start(draft: &mut Draft<'_>, given: &Given, direction: Vector) -> Result<()> {
    let (start, length): (Point, f64) = (given.get("start")?, given.get("length")?);
    draft.create_line(start, start + direction * length)
}

pub const UPRIGHT: Function = Function {
    key: "line.upright",
    help: "A horizontal or vertical line from a point. A negative length goes left or down.",
    example: "P1 = POINT/10, 10\nL1 = LINE/P1, VERT, 25",
    parameters: &[
        START,
        Parameter::choice("way", &["HORIZ", "VERT"], "HORIZONTAL OR VERTICAL?"),
        LENGTH,
    ],
    build: Some(|draft, given| {
        from_start(draft, given, draft.direction(given.get::<f64>("way")? * FRAC_PI_2))
    }),
    manual_form: 4,
    ..LINE
};

pub const AT_ANGLE: Function = Function {
    key: "line.polar",
    help: "A line from a point, at an angle from the work view's X axis.",
    example: "P1 = POINT/10, 10\nL1 = LINE/P1, ATANGL, 30, 25",
    parameters: &[START, ANGLE, LENGTH],
    build: Some(|draft, given| from_start(draft, given, draft.direction(given.angle("angle")))),
    manual_form: 6,
    ..LINE
};

pub const AT_ANGLE_TO_LINE: Function = Function {
    key: "line.at-angle",
    help: "A line from a point, at an angle counter-clockwise from the direction of another line.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/10, 0\nL2 = LINE/P1, ATANGL, 30, L1, 25",
    parameters: &[START, ANGLE, BASE_LINE, LENGTH],
    build: Some(|draft, given| {
        let (line, start) = (given.get("line")?, given.get("start")?);
        let turning = Affine::turning(
            &draft.coplanar(&[line], &[start])?.plane.frame,
            start,
            given.angle("angle"),
        );
        from_start(draft, given, turning.vector(draft.line(line)?.direction()))
    }),
    ..AT_ANGLE
};

pub const PARALLEL: Function = Function {
    key: "line.parallel",
    help: "A line from a point, parallel to another line and as long.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/10, 0\nL2 = LINE/P1, PARLEL, L1",
    parameters: &[START, BASE_LINE.after("PARLEL")],
    build: Some(|draft, given| {
        let (line, start): (Pick, Point) = (given.get("line")?, given.get("start")?);
        draft.create_shifted(line, start - draft.line(line)?.start)
    }),
    manual_form: 7,
    ..LINE
};

pub const PERPENDICULAR: Function = Function {
    key: "line.perpendicular",
    help: "The line from a point that meets a curve squarely. From a point on the curve it goes a length to the curve's left.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/25, 0\nL2 = LINE/P1, PERPTO, L1",
    parameters: &[
        START,
        Parameter::pick("curve", Filter::CURVE, "INDICATE LINE OR CURVE").after("PERPTO"),
        LENGTH.optional(),
        WHICH,
        NEAR,
    ],
    build: Some(perpendicular),
    manual_form: 8,
    ..LINE
};

fn perpendicular(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curve, start): (Pick, Point) = (given.get("curve")?, given.get("start")?);
    let (foot, curves) = (draft.foot(given, curve, start)?, draft.coplanar(&[curve], &[start])?);
    let path = &curves.paths[0];
    let is_on_curve = (foot - start).norm() <= 10.0 * path.tolerance();
    match (given.optional::<f64>("length"), is_on_curve) {
        (None, false) => draft.create_line(start, foot),
        (Some(_), false) => from_start(draft, given, (foot - start).normalize()),
        (None, true) => bail!(Needs {
            parameter: "length",
            reason: "the point is on the curve, so give the line a length"
        }),
        (Some(_), true) => {
            let along = path.jet(path.nearest(curves.plane.flattening().point(start))).direction();
            from_start(
                draft,
                given,
                curves.plane.frame.vector_to_model(left_of(along.xy()).push(0.0)),
            )
        }
    }
}

pub const AT_DISTANCE: Function = Function {
    key: "line.at-distance",
    help: "A line parallel to another, at a distance to one side. LEFT and RIGHT are as seen along the line.",
    example: "L1 = LINE/0, 0, 30, 0\nL2 = LINE/PARLEL, L1, YLARGE, 5",
    parameters: &[
        BASE_LINE.after("PARLEL"),
        SIDE,
        Parameter::length("distance", "DISTANCE ="),
        ON_SIDE,
    ],
    build: Some(|draft, given| {
        let line = given.get("line")?;
        let curves = draft.coplanar(&[line], &[])?;
        ensure!(curves.paths[0].is_straight(), "it is not a line");
        let left = curves.plane.frame.z.cross(&draft.line(line)?.direction());
        let distance = draft.side(given, &curves)? * given.get::<f64>("distance")?;
        draft.create_shifted(line, left * distance)
    }),
    manual_form: 9,
    ..LINE
};
