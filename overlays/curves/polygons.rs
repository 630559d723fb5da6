//! Triangles, rectangles and hexagons.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_6};

use anyhow::{Result, ensure};

use super::{CENTRE, ROTATION};
use crate::entity::{Plane, PointSet};
use crate::function::{Band, Draft, Function, Given, Overlay, Parameter};
use crate::geometry::planar::circumcentre;
use crate::geometry::{Point, Point2, tolerance};

pub static OVERLAY: Overlay = Overlay {
    coreload: 66,
    name: "TRIANGLE, RECTANGLE & HEXAGON",
    functions: &[&TRIANGLE, &RECTANGLE, &HEXAGON],
};

const TRIANGLE: Function = Function {
    key: "polygon.triangle",
    major: "TRIANG",
    help: "The triangle with three corners.",
    example: "T1 = TRIANG/0, 0, 40, 0, 0, 30",
    parameters: &[
        Parameter::position("p1", "INDICATE FIRST CORNER"),
        Parameter::position("p2", "INDICATE SECOND CORNER").banded(Band::Line),
        Parameter::position("p3", "INDICATE THIRD CORNER").banded(Band::Line),
    ],
    build: Some(|draft, given| {
        let points: [Point; 3] = [given.get("p1")?, given.get("p2")?, given.get("p3")?];
        let plane = draft.coplanar(&[], &points)?.plane;
        let corners = points.map(|point| plane.to_local(point));
        ensure!(
            circumcentre(corners).is_some(),
            "the points are collinear or coincide, so they make no triangle"
        );
        draft.create(PointSet { plane, corners: corners.to_vec() })
    }),
    ..Function::CONSTRUCTION
};

const RECTANGLE: Function = Function {
    key: "polygon.rectangle",
    major: "RECT",
    help: "The rectangle with two opposite corners, upright in the work view. It runs counter-clockwise from its lower left.",
    example: "R1 = RECT/0, 0, 40, 30",
    parameters: &[
        Parameter::position("corner", "INDICATE FIRST CORNER"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Box),
    ],
    build: Some(rectangle),
    ..Function::CONSTRUCTION
};

fn rectangle(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (corner, opposite): (Point, Point) = (given.get("corner")?, given.get("opposite")?);
    let (plane, span) = (
        Plane::through(draft.view(), corner),
        draft.view().vector_to_local(opposite - corner).abs(),
    );
    let slack = tolerance(span.norm(), corner.coords.amax());
    ensure!(span.z <= 10.0 * slack, "the corners are at different depths in the work view");
    ensure!(
        span.x.min(span.y) > slack,
        "the corners are in line, so the rectangle would have no area"
    );
    let (a, b) = (plane.to_local(corner), plane.to_local(opposite));
    let (least, most) = (a.inf(&b), a.sup(&b));
    draft.create(PointSet {
        plane,
        corners: vec![least, Point2::new(most.x, least.y), most, Point2::new(least.x, most.y)],
    })
}

const HEXAGON: Function = Function {
    key: "polygon.hexagon",
    major: "HEXAGON",
    help: "A regular hexagon from its center and its width across flats or corners. The angle is that of a corner.",
    example: "H1 = HEXAGON/CENTER, 20, 10, FLATS, 13, 0",
    parameters: &[
        CENTRE,
        Parameter::choice("across", &["FLATS", "CORNERS"], "WIDTH ACROSS WHAT?"),
        Parameter::length("width", "WIDTH ="),
        Parameter { prompt: "ANGLE OF A CORNER =", ..ROTATION },
    ],
    build: Some(|draft, given| {
        let (centre, width): (Point, f64) = (given.get("center")?, given.get("width")?);
        let radius =
            width / 2.0 / if given.get::<usize>("across")? == 0 { FRAC_PI_6.cos() } else { 1.0 };
        let plane = Plane::through(draft.view(), centre);
        let corner = |index: u8| {
            plane.to_local(
                centre
                    + draft.direction(given.angle("angle") + FRAC_PI_3 * f64::from(index)) * radius,
            )
        };
        draft.create(PointSet { plane, corners: (0..6).map(corner).collect() })
    }),
    ..Function::CONSTRUCTION
};
