//! Type 7 in all its forms.

use anyhow::{Context, Result, ensure};

use super::{SURFACE, U, V};
use crate::entity::Arrow;
use crate::function::{Band, Draft, Filter, Function, Given, Kind, Parameter};
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::{ANGLE_TOLERANCE, Affine, Bounds, Point, Vector, tolerance};

const VECTOR: Function = Function { major: "VECTOR", ..Function::CONSTRUCTION };
const TAIL: Parameter = Parameter::position("tail", "INDICATE TAIL");
const FIRST: Parameter = Parameter::pick("first", Filter::DIRECTION, "INDICATE VECTOR OR LINE");
const SECOND: Parameter = Parameter::pick("second", Filter::DIRECTION, "INDICATE SECOND VECTOR");
const LENGTH: Parameter = Parameter::length("length", "LENGTH =");
const OWN_LENGTH: Parameter = LENGTH.after("LENGTH").optional().defaulting_to(|_| "1".to_owned());

fn create(draft: &mut Draft<'_>, tail: Point, vector: Vector) -> Result<()> {
    ensure!(vector.norm() > tolerance(0.0, tail.coords.amax()), "the vector would have no length");
    draft.create(Arrow { form: draft.form, tail, head: tail + vector })
}

fn length(given: &Given) -> f64 {
    given.optional("length").unwrap_or(1.0)
}

pub const BETWEEN: Function = Function {
    key: "vector.between",
    help: "The vector from one position to another.",
    example: "V1 = VECTOR/0, 0, 0, 10, 20, 30",
    parameters: &[TAIL, Parameter::position("head", "INDICATE HEAD").banded(Band::Line)],
    build: Some(|draft, given| {
        let tail: Point = given.get("tail")?;
        create(draft, tail, given.get::<Point>("head")? - tail)
    }),
    manual_form: 2,
    ..VECTOR
};

pub const BY_COMPONENTS: Function = Function {
    key: "vector.components",
    help: "The vector with given components, from a position.",
    example: "V1 = VECTOR/5, 5, 0, DELTA, 0, 0, 30",
    parameters: &[TAIL, Parameter::new("offset", Kind::Offset, "DX, DY, DZ =").after("DELTA")],
    build: Some(|draft, given| create(draft, given.get("tail")?, given.get("offset")?)),
    ..VECTOR
};

pub const NORMAL_AT: Function = Function {
    key: "vector.normal",
    help: "The normal of a surface, at its point that is nearest to a position.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nV1 = VECTOR/PERPTO, S1, AT, 6, 0, 8, LENGTH, 5",
    parameters: &[
        SURFACE.after("PERPTO"),
        Parameter::position("at", "INDICATE POSITION").after("AT"),
        OWN_LENGTH,
    ],
    build: Some(|draft, given| {
        let near: Point = given.get("at")?;
        let patches = draft.patches_over(given.get("surface")?, &Bounds::around([near]))?;
        let spot = Target::of_patches(&patches).nearest_to(near)?;
        create(draft, spot.point, patches[spot.part].at(spot.place).1 * length(given))
    }),
    manual_form: 3,
    ..VECTOR
};

pub const NORMAL_BY_PARAMETERS: Function = Function {
    key: "vector.normal-parameters",
    help: "The normal of a surface at some U and V.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nV1 = VECTOR/PERPTO, S1, PARAM, 0.25, 0.5",
    parameters: &[SURFACE.after("PERPTO"), U, V, OWN_LENGTH],
    build: Some(|draft, given| {
        let (point, normal) =
            draft.at_parameters(given.get("surface")?, [given.get("u")?, given.get("v")?])?;
        create(draft, point, normal * length(given))
    }),
    manual_form: 12,
    ..VECTOR
};

pub const SCALED: Function = Function {
    key: "vector.scaled",
    help: "A vector times a number, from the same tail.",
    example: "V1 = VECTOR/0, 0, 0, 10, 20, 30\nV2 = VECTOR/V1, TIMES, -2",
    parameters: &[FIRST, Parameter::number("factor", "FACTOR =").after("TIMES")],
    build: Some(|draft, given| {
        let (tail, vector) = draft.arrow(given.get("first")?)?;
        create(draft, tail, vector * given.get::<f64>("factor")?)
    }),
    manual_form: 4,
    ..VECTOR
};

pub const CROSS: Function = Function {
    key: "vector.cross",
    help: "The cross product of two vectors, from the tail of the first.",
    example: "V1 = VECTOR/0, 0, 3, 0\nV2 = VECTOR/0, 0, 0, 4\nV3 = VECTOR/V1, CROSS, V2",
    parameters: &[FIRST, SECOND.after("CROSS")],
    build: Some(|draft, given| {
        let ((tail, first), (_, second)) =
            (draft.arrow(given.get("first")?)?, draft.arrow(given.get("second")?)?);
        let product = first.cross(&second);
        ensure!(
            product.norm() > ANGLE_TOLERANCE * first.norm() * second.norm(),
            "the vectors are parallel, so their cross product is zero"
        );
        create(draft, tail, product)
    }),
    manual_form: 5,
    ..VECTOR
};

pub const UNIT: Function = Function {
    key: "vector.unit",
    help: "The vector of length 1 that is parallel to another, from a position.",
    example: "V1 = VECTOR/0, 0, 30, 40\nV2 = VECTOR/UNIT, V1, AT, 5, 0",
    parameters: &[FIRST.after("UNIT"), TAIL.after("AT")],
    build: Some(|draft, given| {
        create(draft, given.get("tail")?, draft.arrow(given.get("first")?)?.1.normalize())
    }),
    manual_form: 6,
    ..VECTOR
};

pub const POLAR: Function = Function {
    key: "vector.polar",
    help: "The vector of a length, at an angle in the work plane.",
    example: "V1 = VECTOR/5, 5, POLAR, 20, 30",
    parameters: &[TAIL, LENGTH.after("POLAR"), Parameter::number("angle", "ANGLE =")],
    build: Some(|draft, given| {
        create(draft, given.get("tail")?, draft.direction(given.angle("angle")) * length(given))
    }),
    manual_form: 7,
    ..VECTOR
};

pub const OF_PLANES: Function = Function {
    key: "vector.planes",
    help: "The vector along the line in which two planes meet, from its point nearest to the middle of the first.",
    example: "PL1 = PLANE/1, 0, 0, -5\nPL2 = PLANE/0, 1, 0, -7\nV1 = VECTOR/INTOF, PL1, PL2, LENGTH, 20",
    parameters: &[
        Parameter::pick("first", Filter::PLANE, "INDICATE FIRST PLANE").after("INTOF"),
        Parameter::pick("second", Filter::PLANE, "INDICATE SECOND PLANE"),
        OWN_LENGTH,
    ],
    build: Some(|draft, given| {
        let ((middle, first), (point, second)) =
            (draft.plane_of(given.get("first")?)?, draft.plane_of(given.get("second")?)?);
        let along = first
            .z
            .cross(&second.z)
            .try_normalize(ANGLE_TOLERANCE)
            .context("the planes are parallel, so they do not meet")?;
        let across = along.cross(&first.z);
        create(
            draft,
            middle + across * (second.z.dot(&(point - middle)) / second.z.dot(&across)),
            along * length(given),
        )
    }),
    manual_form: 8,
    ..VECTOR
};

pub const SUM: Function = Function {
    key: "vector.sum",
    help: "The sum or the difference of two vectors, from the tail of the first.",
    example: "V1 = VECTOR/0, 0, 3, 0\nV2 = VECTOR/0, 0, 0, 4\nV3 = VECTOR/V1, MINUS, V2",
    parameters: &[FIRST, Parameter::choice("sign", &["PLUS", "MINUS"], "ADD OR SUBTRACT?"), SECOND],
    build: Some(|draft, given| {
        let ((tail, first), (_, second)) =
            (draft.arrow(given.get("first")?)?, draft.arrow(given.get("second")?)?);
        create(draft, tail, first + second * (1.0 - 2.0 * given.get::<f64>("sign")?))
    }),
    manual_form: 9,
    ..VECTOR
};

pub const AT_ANGLE: Function = Function {
    key: "vector.at-angle",
    help: "The vector of a length that is turned from a line or a vector, about the work plane's normal.",
    example: "L1 = LINE/0, 0, 30, 40\nV1 = VECTOR/5, 0, ATANGL, 90, L1, 10",
    parameters: &[TAIL, Parameter::number("turn", "ANGLE =").after("ATANGL"), FIRST, LENGTH],
    build: Some(|draft, given| {
        let turn = Affine::turning(&draft.view(), Point::origin(), given.angle("turn"));
        create(
            draft,
            given.get("tail")?,
            turn.vector(draft.arrow(given.get("first")?)?.1.normalize()) * length(given),
        )
    }),
    manual_form: 10,
    ..VECTOR
};
