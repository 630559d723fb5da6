//! Type 18 in all its forms. A plane has no end, and is drawn as a square.

use anyhow::{Context, Result, ensure};

use crate::entity::{Body, Sort};
use crate::function::{Band, Decision, Draft, Filter, Function, Given, Parameter};
use crate::geometry::{ANGLE_TOLERANCE, Frame, Point, Vector};

/// In millimetres, for a plane that is given no size.
const USUAL_SIDE: f64 = 100.0;

const PLANE: Function = Function { major: "PLANE", ..Function::CONSTRUCTION };
const SIZE: Parameter = Parameter::length("size", "SIDE OF THE SQUARE =").after("SIZE").optional();
const POINT: Parameter = Parameter::position("p1", "INDICATE POINT");
const SECOND_POINT: Parameter =
    Parameter::position("p2", "INDICATE SECOND POINT").banded(Band::Line);
const OTHER: Parameter = Parameter::pick("plane", Filter::PLANE, "INDICATE PLANE");
const LINE: Parameter = Parameter::pick("line", Filter::DIRECTION, "INDICATE LINE OR VECTOR");

fn create(draft: &mut Draft<'_>, given: &Given, middle: Point, normal: Vector) -> Result<()> {
    let usual = draft.decide(Decision::Share, |draft| {
        Ok(draft.common.modals.length_of_millimetres(USUAL_SIDE))
    })?;
    let frame = Frame::about_normal(normal).context("the plane would have no normal")?;
    let patches = vec![Body::square(middle, &frame, given.optional("size").unwrap_or(usual))];
    draft.create(Body { sort: Sort::plane(draft.form), patches, paths: [2, 2] })
}

/// Square to two directions, or else the complaint.
fn normal_to(first: Vector, second: Vector, complaint: &'static str) -> Result<Vector> {
    first
        .cross(&second)
        .try_normalize(ANGLE_TOLERANCE * first.norm() * second.norm())
        .context(complaint)
}

fn normal_of(draft: &Draft<'_>, given: &Given, name: &str) -> Result<Vector> {
    Ok(draft.plane_of(given.get(name)?)?.1.z)
}

pub const COEFFICIENTS: Function = Function {
    key: "plane.coefficients",
    help: "The plane on which A x + B y + C z + D is zero, in model space.",
    example: "PL1 = PLANE/0, 0, 1, -20",
    parameters: &[
        Parameter::number("A", "A ="),
        Parameter::number("B", "B ="),
        Parameter::number("C", "C ="),
        Parameter::number("D", "D ="),
        SIZE,
    ],
    build: Some(|draft, given| {
        let normal = Vector::new(given.get("A")?, given.get("B")?, given.get("C")?);
        ensure!(normal.norm() > 0.0, "A, B and C are all zero, which is no plane");
        create(
            draft,
            given,
            (normal * -given.get::<f64>("D")? / normal.norm_squared()).into(),
            normal,
        )
    }),
    ..PLANE
};

pub const THREE_POINTS: Function = Function {
    key: "plane.points",
    help: "The plane through three points. They go counter-clockwise round its front.",
    example: "PL1 = PLANE/30, 0, 0, 0, 30, 0, 0, 0, 30",
    parameters: &[
        POINT,
        SECOND_POINT,
        Parameter::position("p3", "INDICATE THIRD POINT").banded(Band::Polygon),
        SIZE,
    ],
    build: Some(|draft, given| {
        let [first, second, third]: [Point; 3] =
            [given.get("p1")?, given.get("p2")?, given.get("p3")?];
        let normal = normal_to(
            second - first,
            third - first,
            "the three points are in line, so they make no plane",
        )?;
        create(draft, given, first + ((second - first) + (third - first)) / 3.0, normal)
    }),
    manual_form: 2,
    ..PLANE
};

pub const PARALLEL: Function = Function {
    key: "plane.parallel",
    help: "The plane through a point that is parallel to another.",
    example: "PL1 = PLANE/0, 0, 1, 0\nPL2 = PLANE/5, 5, 20, PARLEL, PL1",
    parameters: &[POINT, OTHER.after("PARLEL"), SIZE],
    build: Some(|draft, given| {
        create(draft, given, given.get("p1")?, normal_of(draft, given, "plane")?)
    }),
    manual_form: 3,
    ..PLANE
};

pub const AT_DISTANCE: Function = Function {
    key: "plane.at-distance",
    help: "The plane at a distance in front of another, or by a negative one behind it.",
    example: "PL1 = PLANE/0, 0, 1, 0\nPL2 = PLANE/PARLEL, PL1, 15",
    parameters: &[OTHER.after("PARLEL"), Parameter::number("distance", "DISTANCE ="), SIZE],
    build: Some(|draft, given| {
        let (middle, frame) = draft.plane_of(given.get("plane")?)?;
        create(draft, given, middle + frame.z * given.get::<f64>("distance")?, frame.z)
    }),
    manual_form: 4,
    ..PLANE
};

pub const SQUARE_TO_VECTOR: Function = Function {
    key: "plane.square-to-vector",
    help: "The plane through a point that is perpendicular to a line or a vector.",
    example: "L1 = LINE/0, 0, 30, 40\nPL1 = PLANE/3, 4, PERPTO, L1",
    parameters: &[POINT, LINE.after("PERPTO"), SIZE],
    build: Some(|draft, given| {
        create(draft, given, given.get("p1")?, draft.arrow(given.get("line")?)?.1)
    }),
    manual_form: 5,
    ..PLANE
};

pub const SQUARE_TO_PLANE: Function = Function {
    key: "plane.square-to-plane",
    help: "The plane through two points that is perpendicular to another.",
    example: "PL1 = PLANE/0, 0, 1, 0\nPL2 = PLANE/0, 0, 30, 40, PERPTO, PL1",
    parameters: &[POINT, SECOND_POINT, OTHER.after("PERPTO"), SIZE],
    build: Some(|draft, given| {
        let [first, second]: [Point; 2] = [given.get("p1")?, given.get("p2")?];
        let complaint = "the points are on one normal of the plane, so many planes would do";
        create(
            draft,
            given,
            nalgebra::center(&first, &second),
            normal_to(second - first, normal_of(draft, given, "plane")?, complaint)?,
        )
    }),
    manual_form: 6,
    ..PLANE
};

pub const SQUARE_TO_TWO: Function = Function {
    key: "plane.square-to-two",
    help: "The plane through a point that is perpendicular to two others.",
    example: "PL1 = PLANE/1, 0, 0, 0\nPL2 = PLANE/0, 1, 0, 0\nPL3 = PLANE/0, 0, 9, PERPTO, PL1, PL2",
    parameters: &[
        POINT,
        OTHER.after("PERPTO"),
        Parameter::pick("second", Filter::PLANE, "INDICATE SECOND PLANE"),
        SIZE,
    ],
    build: Some(|draft, given| {
        let [first, second] =
            [normal_of(draft, given, "plane")?, normal_of(draft, given, "second")?];
        create(
            draft,
            given,
            given.get("p1")?,
            normal_to(first, second, "the planes are parallel, so many planes would do")?,
        )
    }),
    manual_form: 7,
    ..PLANE
};

pub const TWO_LINES: Function = Function {
    key: "plane.lines",
    help: "The plane of two lines, which cross or are parallel.",
    example: "L1 = LINE/0, 0, 0, 30, 0, 0\nL2 = LINE/0, 20, 20, 30, 20, 20\nPL1 = PLANE/L1, L2",
    parameters: &[LINE, Parameter { name: "second", prompt: "INDICATE SECOND LINE", ..LINE }, SIZE],
    build: Some(|draft, given| {
        let picks = given.picks(["line", "second"])?;
        let [(start, first), (other, second)] = [draft.arrow(picks[0])?, draft.arrow(picks[1])?];
        draft.coplanar(&picks, &[])?;
        let normal = normal_to(first, second, "").or_else(|_| {
            normal_to(first, other - start, "the lines are in line, so they make no plane")
        })?;
        create(
            draft,
            given,
            nalgebra::center(&(start + first / 2.0), &(other + second / 2.0)),
            normal,
        )
    }),
    manual_form: 8,
    ..PLANE
};
