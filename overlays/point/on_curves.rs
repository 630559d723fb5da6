//! Points that one curve gives.

use anyhow::{Context, Result, bail, ensure};

use super::POINT;
use crate::entity::Shape;
use crate::function::{Draft, Filter, Function, Given, NEAR, Parameter, Pick, WHICH};
use crate::geometry::{ANGLE_TOLERANCE, Point};
use crate::text::number;

const CURVE: Parameter = Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE");

pub const CENTRE: Function = Function {
    key: "point.centre",
    help: "The point at the center of a circle, an arc, a conic, a triangle, a rectangle, a \
           hexagon, a sphere or a torus.",
    example: "C1 = CIRCLE/30, 20, 5\nP1 = POINT/CENTER, C1",
    parameters: &[Parameter::pick(
        "circle",
        Filter::of("a circle, or a curve with a center", &[3, 4, 8, 10, 19, 52]),
        "INDICATE CIRCLE",
    )
    .after("CENTER")],
    build: Some(|draft, given| {
        let shape = draft.shape(given.get::<Pick>("circle")?.pointer)?;
        draft.create(shape.location().context("it has no center")?)
    }),
    manual_form: 5,
    ..POINT
};

pub const AT_ANGLE: Function = Function {
    key: "point.at-angle",
    help: "The point on a circle at an angle from the work view's X axis.",
    example: "C1 = CIRCLE/30, 20, 5\nP1 = POINT/C1, ATANGL, 45",
    parameters: &[
        Parameter::pick("circle", Filter::CIRCLE, "INDICATE CIRCLE"),
        Parameter::number("angle", "ANGLE =").after("ATANGL"),
    ],
    build: Some(at_angle),
    manual_form: 6,
    ..POINT
};

fn at_angle(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let circle = draft.circle(given.get("circle")?)?;
    draft.create(circle.plane.to_model(circle.arc.at(given.angle("angle"))))
}

pub const END: Function = Function {
    key: "point.end",
    help: "The point at an end of a curve: the end nearer the pick, or the one that a minor word chooses.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/XLARGE, ENDOF, L1",
    parameters: &[WHICH, CURVE.after("ENDOF"), NEAR],
    build: Some(|draft, given| {
        let pick = given.get("curve")?;
        let end: Point = draft.choose(given, &[pick], draft.ends(pick)?)?;
        draft.create(end)
    }),
    manual_form: 7,
    ..POINT
};

pub const ON_LINE: Function = Function {
    key: "point.on-line",
    help: "The point of a line, or of its extension, that has a given X, Y or depth in the work view.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/L1, XCOORD, 6",
    parameters: &[
        Parameter::pick("line", Filter::LINE, "INDICATE LINE"),
        Parameter::choice("axis", &["XCOORD", "YCOORD", "ZCOORD"], "WHICH COORDINATE?"),
        Parameter::number("value", "VALUE ="),
    ],
    build: Some(on_line),
    manual_form: 10,
    ..POINT
};

fn on_line(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (line, axis): (_, usize) = (draft.line(given.get("line")?)?, given.get("axis")?);
    let (start, span) =
        (draft.view().to_local(line.start), draft.view().vector_to_local(line.end - line.start));
    let name = ["X", "Y", "depth"][axis];
    ensure!(
        span[axis].abs() > ANGLE_TOLERANCE * span.norm(),
        "the line has the same {name} all along it"
    );
    draft.create(
        line.start
            + (line.end - line.start) * ((given.get::<f64>("value")? - start[axis]) / span[axis]),
    )
}

pub const NORMAL: Function = Function {
    key: "point.normal",
    help: "The point where a perpendicular from a position meets a curve, or its extension.",
    example: "C1 = CIRCLE/0, 0, 5\nP1 = POINT/6, 8\nP2 = POINT/P1, PERPTO, C1",
    parameters: &[
        Parameter::position("base", "INDICATE BASE POINT"),
        CURVE.after("PERPTO"),
        WHICH,
        NEAR,
    ],
    build: Some(|draft, given| {
        let foot = draft.foot(given, given.get("curve")?, given.get("base")?)?;
        draft.create(foot)
    }),
    manual_form: 11,
    ..POINT
};

pub const AT_PARAMETER: Function = Function {
    key: "point.at-parameter",
    help: "The point of a curve at a parameter, from 0 at its start to 1 at its end. \
           A spline's goes by the lengths of its chords, and a string's by length.",
    example: "L1 = LINE/0, 0, 30, 40\nP1 = POINT/L1, PARAM, 0.5",
    parameters: &[CURVE, Parameter::number("parameter", "PARAMETER, 0 TO 1 =").after("PARAM")],
    build: Some(at_parameter),
    manual_form: 13,
    ..POINT
};

fn at_parameter(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curve, parameter): (Pick, f64) = (given.get("curve")?, given.get("parameter")?);
    ensure!(
        (0.0..=1.0).contains(&parameter),
        "the parameter runs from 0 to 1, and {} is outside",
        number(parameter)
    );
    let path = draft.path(curve.pointer)?;
    let station = match draft.shape(curve.pointer)? {
        Shape::Ray(_) => bail!("a line with no end has no parameter"),
        Shape::CubicSpline(spline) => spline.station_at(parameter),
        Shape::Spline(spline) => spline.station_at(parameter),
        _ if path.spans.len() == 1 => parameter,
        _ => path.stations_at([parameter * path.length()].into_iter())[0],
    };
    draft.create(path.at(station))
}
