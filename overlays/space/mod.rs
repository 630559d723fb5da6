//! Menu 15, but for its surfaces and its Bezier curves: vectors, planes, curves in space, and points on surfaces.

mod drafts;
mod machining;
mod planes;
mod points;
mod vectors;

use crate::function::{Filter, Overlay, Parameter};

pub static VECTORS: Overlay = Overlay {
    coreload: 136,
    name: "VECTORS AND PLANES",
    functions: &[
        &vectors::BETWEEN,
        &vectors::BY_COMPONENTS,
        &vectors::NORMAL_AT,
        &vectors::SCALED,
        &vectors::CROSS,
        &vectors::UNIT,
        &vectors::POLAR,
        &vectors::OF_PLANES,
        &vectors::SUM,
        &vectors::AT_ANGLE,
        &vectors::NORMAL_BY_PARAMETERS,
        &planes::COEFFICIENTS,
        &planes::THREE_POINTS,
        &planes::PARALLEL,
        &planes::AT_DISTANCE,
        &planes::SQUARE_TO_VECTOR,
        &planes::SQUARE_TO_PLANE,
        &planes::SQUARE_TO_TWO,
        &planes::TWO_LINES,
    ],
};

pub static POINTS: Overlay = Overlay {
    coreload: 85,
    name: "POINT ON SURFACE",
    functions: &[
        &points::NORMAL,
        &points::PIERCE,
        &points::PIERCE_ALONG,
        &points::CURVE_MEETS,
        &points::AT_PARAMETERS,
    ],
};

pub static CURVES: Overlay = Overlay {
    coreload: 445,
    name: "3-D CURVES AND SURFACE-SURFACE INTERSECTION",
    functions: &[
        &machining::SPLINE,
        &machining::EDGES,
        &machining::PATH,
        &machining::INTERSECTION,
        &machining::SLICES,
    ],
};

pub static DRAFTS: Overlay = Overlay {
    coreload: 194,
    name: "CURVE PROJECTION",
    functions: &[&drafts::TO_DEPTH, &drafts::TO_SURFACE, &drafts::ALONG, &drafts::SQUARELY],
};

const SURFACE: Parameter = Parameter::pick("surface", Filter::SURFACE, "INDICATE SURFACE");
const CURVE: Parameter = Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE");
const U: Parameter = Parameter::number("u", "U, 0 TO 1 =").after("PARAM");
const V: Parameter = Parameter::number("v", "V, 0 TO 1 =");
