//! Ellipses, parabolas and hyperbolas.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::{CENTRE, ROTATION};
use crate::entity::{Conic, Ellipse, Plane, Shape};
use crate::function::{Band, Draft, Function, Given, Overlay, Parameter};
use crate::geometry::conic::{Opening, lofted};
use crate::geometry::planar::circumcentre;
use crate::geometry::{Point, Point2, Vector2, sin_cos, sweep_between};

pub static OVERLAY: Overlay = Overlay {
    coreload: 48,
    name: "CONIC",
    functions: &[&ELLIPSE, &ELLIPTICAL_ARC, &PARABOLA, &HYPERBOLA, &LOFTED],
};

const FIRST_AXIS: Parameter = Parameter::length("a", "FIRST SEMI-AXIS =");
const SECOND_AXIS: Parameter = Parameter::length("b", "SECOND SEMI-AXIS =");
const FROM: Parameter = Parameter::number("from", "START, TO LEFT OF AXIS =");
const TO: Parameter = Parameter::number("to", "END, TO LEFT OF AXIS =");

/// The plane through a position, the position in it, and the direction of the axis.
fn setting(draft: &Draft<'_>, given: &Given, position: &str) -> Result<(Plane, Point2, Vector2)> {
    let (origin, (sine, cosine)) = (given.get(position)?, sin_cos(given.angle("angle")));
    let plane = Plane::through(draft.view(), origin);
    Ok((plane, plane.to_local(origin), Vector2::new(cosine, sine)))
}

const ELLIPSE: Function = Function {
    key: "conic.ellipse",
    major: "ELLIPS",
    help: "An ellipse from its center, its semi-axes, and the angle of the first of them.",
    example: "P1 = POINT/20, 10\nE1 = ELLIPS/CENTER, P1, 15, 5, 30",
    parameters: &[CENTRE, FIRST_AXIS, SECOND_AXIS, ROTATION],
    build: Some(ellipse),
    ..Function::CONSTRUCTION
};

const ELLIPTICAL_ARC: Function = Function {
    key: "conic.elliptical-arc",
    help: "Part of an ellipse, counter-clockwise between two angles at its center. They are measured from its first axis.",
    example: "E1 = ELLIPS/CENTER, 20, 10, 15, 5, 0, GOANG, 0, ENDANG, 135",
    parameters: &[
        CENTRE,
        FIRST_AXIS,
        SECOND_AXIS,
        ROTATION,
        Parameter::number("start", "START ANGLE =").after("GOANG"),
        Parameter::number("end", "END ANGLE =").after("ENDANG"),
    ],
    ..ELLIPSE
};

fn ellipse(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (plane, centre, axis) = setting(draft, given, "center")?;
    let radii: [f64; 2] = [given.get("a")?, given.get("b")?];
    let limits = ["start", "end"].map(|name| given.optional::<f64>(name));
    ensure!(
        limits[0].is_none() || limits[0] != limits[1],
        "the angles are the same, so the arc would have no length"
    );
    let [start, end] = ["start", "end"].map(|name| {
        let (sine, cosine) = sin_cos(given.angle(name));
        (radii[0] * sine).atan2(radii[1] * cosine).rem_euclid(TAU)
    });
    draft.create(Ellipse { plane, centre, axis, radii, start, sweep: sweep_between(start, end) })
}

const PARABOLA: Function = Function {
    key: "conic.parabola",
    major: "PARAB",
    help: "A parabola from its vertex and focal length, between two distances from its axis. It opens along the angle.",
    example: "K1 = PARAB/0, 0, 5, -20, 20, 90",
    parameters: &[
        Parameter::position("vertex", "INDICATE VERTEX"),
        Parameter::length("focus", "FOCAL LENGTH ="),
        FROM,
        TO,
        ROTATION,
    ],
    build: Some(|draft, given| {
        let (plane, origin, axis) = setting(draft, given, "vertex")?;
        let coefficients = [4.0 * given.get::<f64>("focus")?, 0.0];
        draft.create(Conic {
            plane,
            opening: Opening::Parabola,
            origin,
            axis,
            coefficients,
            range: limits(given)?,
        })
    }),
    ..Function::CONSTRUCTION
};

const HYPERBOLA: Function = Function {
    key: "conic.hyperbola",
    major: "HYPERB",
    help: "One branch of a hyperbola from its center and semi-axes, between two distances from its axis. It opens along the angle.",
    example: "K1 = HYPERB/CENTER, 0, 0, 10, 5, -15, 15, 0",
    parameters: &[CENTRE, FIRST_AXIS, SECOND_AXIS, FROM, TO, ROTATION],
    build: Some(|draft, given| {
        let (plane, origin, axis) = setting(draft, given, "center")?;
        let coefficients: [f64; 2] = [given.get("a")?, given.get("b")?];
        let range = limits(given)?.map(|distance| (distance / coefficients[1]).asinh());
        draft.create(Conic {
            plane,
            opening: Opening::Hyperbola,
            origin,
            axis,
            coefficients,
            range,
        })
    }),
    ..Function::CONSTRUCTION
};

fn limits(given: &Given) -> Result<[f64; 2]> {
    let limits = [given.get("from")?, given.get("to")?];
    ensure!(
        limits[0] != limits[1],
        "the start and the end are the same, so the curve would have no length"
    );
    Ok(limits)
}

const LOFTED: Function = Function {
    key: "conic.lofted",
    major: "CONIC",
    help: "The conic between two points whose tangents there meet at an apex. Rho is how far it bulges \
           towards the apex: below 0.5 an ellipse, 0.5 a parabola, above it a hyperbola.",
    example: "K1 = CONIC/0, 0, 10, 20, 30, 0, RHO, 0.4",
    parameters: &[
        Parameter::position("start", "INDICATE START POINT"),
        Parameter::position("apex", "INDICATE APEX").banded(Band::Line),
        Parameter::position("end", "INDICATE END POINT").banded(Band::Line),
        Parameter::length("rho", "RHO =").after("RHO").defaulting_to(|_| "0.5".to_owned()),
    ],
    build: Some(|draft, given| {
        let (points, rho): ([Point; 3], f64) =
            ([given.get("start")?, given.get("apex")?, given.get("end")?], given.get("rho")?);
        ensure!((0.001..=0.999).contains(&rho), "rho must be from 0.001 to 0.999");
        let plane = draft.coplanar(&[], &points)?.plane;
        let is_triangle = circumcentre(points.map(|point| plane.to_local(point))).is_some();
        ensure!(is_triangle, "the points are collinear or coincide, so they give no conic");
        draft.create(Shape::of_path(&lofted(points, rho).into(), Some(plane.frame)))
    }),
    ..Function::CONSTRUCTION
};
