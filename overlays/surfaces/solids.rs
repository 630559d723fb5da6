//! The sphere, the cylinder, the cone, the torus and the hexahedron.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use anyhow::{Context, Result, ensure};

use super::{ENDS, RADIUS, create};
use crate::entity::{Body, Sort};
use crate::function::{Band, Draft, Filter, Function, Given, Kind, Parameter};
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Revolution, Sheet};
use crate::geometry::{EllipticArc, Frame, Point, Vector};

const CENTRE: Parameter = Parameter::position("center", "INDICATE CENTER").after("CENTER");
const AXIS: Parameter =
    Parameter::new("axis", Kind::Offset, "DIRECTION OF AXIS =").after("AXIS").optional();
const BASE: Parameter = Parameter::position("base", "INDICATE CENTER OF BASE");
const TOP: Parameter = Parameter::position("top", "INDICATE CENTER OF TOP").banded(Band::Line);

/// A profile that runs down the outside puts the front outwards.
fn whole_turn(profile: Span, origin: Point, axis: Vector) -> Sheet {
    Sheet::Revolved(Revolution { profile: profile.into(), origin, axis, start: 0.0, sweep: TAU })
}

fn axes(given: &Given) -> Result<Frame> {
    Ok(given.direction("axis")?.and_then(Frame::about_normal).unwrap_or(Frame::MODEL))
}

pub const SPHERE: Function = Function {
    key: "solid.sphere",
    major: "SPHERE",
    help: "A sphere. U runs down from its pole on the model's Z axis, or on the axis that a \
           statement gives, and V round it.",
    example: "S1 = SPHERE/CENTER, 10, 20, 30, RADIUS, 15",
    parameters: &[CENTRE, RADIUS.banded(Band::Circle), AXIS],
    build: Some(|draft, given| {
        let (centre, radius, frame): (Point, f64, _) =
            (given.get("center")?, given.get("radius")?, axes(given)?);
        let meridian = EllipticArc {
            centre,
            u: frame.x * radius,
            v: frame.z * radius,
            start: FRAC_PI_2,
            sweep: -PI,
        };
        draft.create_surface(
            Sort::SPHERE,
            vec![whole_turn(Span::Arc(meridian), centre, frame.z).into()],
        )
    }),
    ..Function::CONSTRUCTION
};

pub const TORUS: Function = Function {
    key: "solid.torus",
    major: "TORUS",
    help: "A torus, by the radii of its ring and of its tube, about the model's Z axis or \
           another. U runs round the tube, and V round the ring.",
    example: "T1 = TORUS/CENTER, 0, 0, 0, RADIUS, 30, 8",
    parameters: &[
        CENTRE,
        Parameter { prompt: "RADIUS OF RING =", ..RADIUS },
        Parameter::length("minor", "RADIUS OF TUBE ="),
        AXIS.defaulting_to(|_| "0, 0, 1".to_owned()),
    ],
    build: Some(|draft, given| {
        let (centre, frame): (Point, _) = (given.get("center")?, axes(given)?);
        let (ring, tube): (f64, f64) = (given.get("radius")?, given.get("minor")?);
        ensure!(
            tube < ring,
            "the radius of the tube must be less than that of the ring, or it would pass through itself"
        );
        let section = EllipticArc {
            centre: centre + frame.x * ring,
            u: frame.x * tube,
            v: -frame.z * tube,
            start: 0.0,
            sweep: TAU,
        };
        draft.create_surface(
            Sort::TORUS,
            vec![whole_turn(Span::Arc(section), centre, frame.z).into()],
        )
    }),
    ..Function::CONSTRUCTION
};

fn conical(
    draft: &mut Draft<'_>,
    given: &Given,
    sort: Sort,
    [base, top]: [Point; 2],
    radii: [f64; 2],
) -> Result<()> {
    let frame = Frame::about_normal(top - base)
        .context("the base and the top are the same, so there is no axis")?;
    let side = Span::Line([top + frame.x * radii[1], base + frame.x * radii[0]]);
    create(draft, given, sort, whole_turn(side, base, frame.z))
}

pub const CYLINDER: Function = Function {
    key: "solid.cylinder",
    major: "CYLINDER",
    help: "A cylinder between two positions. U runs from its top to its base, and V round it.",
    example: "C1 = CYLINDER/0, 0, 0, 0, 30, 0, RADIUS, 10, CAPPED",
    parameters: &[BASE, TOP, RADIUS, ENDS],
    build: Some(|draft, given| {
        conical(
            draft,
            given,
            Sort::CYLINDER,
            [given.get("base")?, given.get("top")?],
            [given.get("radius")?; 2],
        )
    }),
    ..Function::CONSTRUCTION
};

pub const CYLINDER_ABOUT: Function = Function {
    key: "solid.cylinder-about",
    help: "The cylinder about a line, and as long.",
    example: "L1 = LINE/0, 0, 30, 40\nC1 = CYLINDER/AXIS, L1, RADIUS, 5",
    parameters: &[
        Parameter::pick(
            "line",
            Filter::of("a line with two ends, or a vector", &[2, 7]),
            "INDICATE AXIS",
        )
        .after("AXIS"),
        RADIUS,
        ENDS,
    ],
    build: Some(|draft, given| {
        let (base, along) = draft.arrow(given.get("line")?)?;
        conical(draft, given, Sort(19, 11), [base, base + along], [given.get("radius")?; 2])
    }),
    ..CYLINDER
};

pub const CYLINDER_ON_ARC: Function = Function {
    key: "solid.cylinder-on-arc",
    help: "The cylinder that stands on a circle or an arc, towards you; or by a negative height, away.",
    example: "A1 = CIRCLE/0, 0, 10\nC1 = CYLINDER/A1, HEIGHT, 25",
    parameters: &[
        Parameter::pick("circle", Filter::CIRCLE, "INDICATE CIRCLE OR ARC"),
        Parameter::number("length", "HEIGHT =").after("HEIGHT"),
        ENDS,
    ],
    build: Some(|draft, given| {
        let (circle, height) = (draft.circle(given.get("circle")?)?, given.get::<f64>("length")?);
        let (arc, axis) = (circle.plane.arc_in_space(&circle.arc), circle.plane.frame.z);
        let side =
            Span::Line([height.max(0.0), height.min(0.0)].map(|rise| arc.along(0.0) + axis * rise));
        let sheet = Revolution {
            profile: side.into(),
            origin: arc.centre,
            axis,
            start: 0.0,
            sweep: arc.sweep,
        };
        create(draft, given, Sort(19, 15), Sheet::Revolved(sheet))
    }),
    ..CYLINDER
};

pub const CONE: Function = Function {
    key: "solid.cone",
    major: "CONE",
    help: "A cone between two positions, by the radii of its base and of its top, which may be zero.",
    example: "C1 = CONE/0, 0, 0, 0, 30, 0, RADIUS, 12, 4",
    parameters: &[
        BASE,
        TOP,
        Parameter { prompt: "RADIUS OF BASE =", ..RADIUS },
        Parameter::number("end_radius", "RADIUS OF TOP =")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        ENDS,
    ],
    build: Some(|draft, given| {
        let radii = [given.get("radius")?, given.optional("end_radius").unwrap_or(0.0)];
        ensure!(radii[1] >= 0.0, "the radius of the top cannot be negative");
        conical(draft, given, Sort::CONE, [given.get("base")?, given.get("top")?], radii)
    }),
    ..Function::CONSTRUCTION
};

fn hexahedron(draft: &mut Draft<'_>, corner: Point, edges: [Vector; 3]) -> Result<()> {
    let volume = edges[0].dot(&edges[1].cross(&edges[2]));
    let is_solid = volume.abs() > 1e-9 * edges.iter().map(Vector::norm).product::<f64>();
    ensure!(
        is_solid,
        "it would be flat; give three numbers for each position, so that it has a depth"
    );
    draft.create(Body::hexahedron(corner, edges))
}

pub const BOX: Function = Function {
    key: "solid.box",
    major: "HEXAHEDRON",
    help: "The box between two opposite corners, along the axes of the work plane.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20",
    parameters: &[
        Parameter::position("corner", "INDICATE FIRST CORNER"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Box),
    ],
    build: Some(|draft, given| {
        let (corner, Frame { x, y, z }): (Point, _) = (given.get("corner")?, draft.view());
        let diagonal = given.get::<Point>("opposite")? - corner;
        hexahedron(draft, corner, [x, y, z].map(|axis| axis * axis.dot(&diagonal)))
    }),
    ..Function::CONSTRUCTION
};

pub const HEXAHEDRON: Function = Function {
    key: "solid.hexahedron",
    help: "The hexahedron with a center, and an offset from there to the middle of each of three \
           faces. It may be skewed.",
    example: "B1 = HEXAHEDRON/CENTER, 0, 0, 0, AXES, 20, 0, 0, 5, 15, 0, 0, 0, 10",
    parameters: &[
        CENTRE,
        Parameter::new("first", Kind::Offset, "TO THE FIRST FACE =").after("AXES"),
        Parameter::new("second", Kind::Offset, "TO THE SECOND FACE ="),
        Parameter::new("third", Kind::Offset, "TO THE THIRD FACE ="),
    ],
    build: Some(|draft, given| {
        let axes: [Vector; 3] = [given.get("first")?, given.get("second")?, given.get("third")?];
        hexahedron(
            draft,
            given.get::<Point>("center")? - axes.iter().sum::<Vector>(),
            axes.map(|axis| axis * 2.0),
        )
    }),
    ..BOX
};
