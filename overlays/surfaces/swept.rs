//! Surfaces that are made from curves.

use std::f64::consts::TAU;

use anyhow::{Context, Result, bail, ensure};

use super::{CURVE, ENDS, RADIUS, create};
use crate::entity::{Shape, Sort};
use crate::function::{Draft, Filter, Function, Given, Kind, Parameter, Pick};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::developable::rulings;
use crate::geometry::surfaces::{Gordon, Revolution, Sheet, Sweep, Track};
use crate::geometry::{EllipticArc, Frame, Point, Vector, steps};
use crate::text::numbers;

fn path(draft: &Draft<'_>, given: &Given, name: &str) -> Result<Path> {
    draft.finite_path(given.get::<Pick>(name)?.pointer)
}

pub const REVOLVED: Function = Function {
    key: "surface.revolved",
    major: "REVSRF",
    help: "The surface that a curve sweeps about a line, counter-clockwise as seen from the \
           line's end. U runs along the curve, and V round the axis.",
    example: "L1 = LINE/0, 0, 0, 30\nS1 = SPLINE/10, 0, 16, 10, 8, 30\nE1 = REVSRF/S1, AXIS, L1",
    parameters: &[
        CURVE,
        Parameter::pick("axis", Filter::DIRECTION, "INDICATE AXIS").after("AXIS"),
        Parameter::number("first_angle", "START ANGLE =")
            .after("GOANG")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        Parameter::number("last_angle", "END ANGLE =")
            .after("ENDANG")
            .optional()
            .defaulting_to(|_| "360".to_owned()),
        ENDS,
    ],
    build: Some(revolved),
    ..Function::CONSTRUCTION
};

fn revolved(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (profile, (origin, along)) =
        (path(draft, given, "curve")?, draft.arrow(given.get("axis")?)?);
    let (axis, start) = (along.normalize(), given.angle("first_angle"));
    if let Some(place) = crossing_of_axis(&profile, origin, axis) {
        bail!(
            "the curve crosses the axis near {}, so the surface would pass through itself",
            numbers(place.iter())
        );
    }
    let sweep = crate::geometry::sweep_between(start, given.angle("last_angle"));
    create(
        draft,
        given,
        Sort::REVOLUTION,
        Sheet::Revolved(Revolution { profile: profile.into(), origin, axis, start, sweep }),
    )
}

/// Where a curve in a plane of the axis passes from one side of it to the other.
fn crossing_of_axis(profile: &Path, origin: Point, axis: Vector) -> Option<Point> {
    let (points, slack) =
        (profile.flattened(1e-4 * profile.bounds().diagonal()), 1e-6 * profile.bounds().diagonal());
    let arm = |point: &Point| axis.cross(&(point - origin));
    let side = points.iter().find_map(|point| arm(point).try_normalize(1e3 * slack))?;
    let is_flat = points.iter().all(|point| arm(point).cross(&side).norm() <= slack);
    points.into_iter().find(|point| is_flat && arm(point).dot(&side) < -slack)
}

pub const TABULATED: Function = Function {
    key: "surface.tabulated",
    major: "TABCYL",
    help: "The tabulated cylinder that a curve sweeps along an offset. U runs along the curve, and V along the offset.",
    example: "R1 = RECT/0, 0, 30, 20\nE1 = TABCYL/R1, 0, 0, 15, CAPPED",
    parameters: &[CURVE, Parameter::new("offset", Kind::Offset, "DX, DY, DZ ="), ENDS],
    build: Some(|draft, given| {
        create(
            draft,
            given,
            Sort::TABULATED,
            Sheet::extruded(path(draft, given, "curve")?, given.get("offset")?),
        )
    }),
    ..Function::CONSTRUCTION
};

const RAIL: Filter =
    Filter::of("a curve or a point", &[1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 31, 80, 90]);

pub const RULED: Function = Function {
    key: "surface.ruled",
    major: "RULED",
    help: "The surface of straight lines between two curves, or a curve and a point. The second \
           is turned to twist least, unless a statement says AS_DRAWN.",
    example: "L1 = LINE/0, 0, 0, 30, 0, 0\nL2 = LINE/0, 20, 0, 30, 20, 15\nE1 = RULED/L1, L2",
    parameters: &[
        Parameter::pick("first", RAIL, "INDICATE FIRST CURVE"),
        Parameter::pick("second", RAIL, "INDICATE SECOND CURVE"),
        Parameter::choice("sense", &["AS_DRAWN"], "").optional(),
        ENDS,
    ],
    build: Some(|draft, given| {
        create(draft, given, Sort::RULED, Sheet::Ruled(rails(draft, given)?))
    }),
    ..Function::CONSTRUCTION
};

fn rails(draft: &Draft<'_>, given: &Given) -> Result<[Track; 2]> {
    let [first, second] = given.picks(["first", "second"])?.map(|pick| pick.pointer);
    ensure!(first != second, "that is the same entity twice; different curves are needed");
    Ok(match (draft.shape(first)?, draft.shape(second)?) {
        (Shape::Point(apex), _) => [apex.into(), draft.finite_path(second)?.into()],
        (_, Shape::Point(apex)) => [draft.finite_path(first)?.into(), apex.into()],
        _ if given.all("sense").next().is_some() => {
            Track::paired(draft.finite_path(first)?, draft.finite_path(second)?)
        }
        _ => Track::aligned(draft.finite_path(first)?, draft.finite_path(second)?),
    })
}

pub const DEVELOPABLE: Function = Function {
    key: "surface.developable",
    major: "DEVSRF",
    help: "The surface between two curves that can be made from a flat sheet. Its lines join the \
           points at which the curves share a tangent plane.",
    example: "C1 = CIRCLE/0, 0, 20\nDEPTH/30\nC2 = CIRCLE/5, 0, 10\nE1 = DEVSRF/C1, C2",
    parameters: &[RULED.parameters[0], RULED.parameters[1], ENDS],
    build: Some(|draft, given| {
        let (curves, is_whole) = rulings(rails(draft, given)?)?;
        if !is_whole {
            draft.warn("the developable surface takes only part of the curves; beyond it they share no tangent planes");
        }
        create(draft, given, Sort::DEVELOPABLE, Sheet::Ruled(curves))
    }),
    ..Function::CONSTRUCTION
};

pub const MESH: Function = Function {
    key: "surface.mesh",
    major: "MESHSRF",
    help: "The surface through two families of curves, each of which meets all of the other. A \
           CUBIC blend is smooth, and a LINEAR one has a crease at each curve.",
    example: "A1 = SPLINE/0, 0, 0, 15, 0, 8, 30, 0, 0\n\
              A2 = LINE/0, 20, 30, 20\n\
              B1 = LINE/0, 0, 0, 20\n\
              B2 = LINE/30, 0, 30, 20\n\
              E1 = MESHSRF/A1, A2, ACROSS, B1, B2",
    parameters: &[
        Parameter::selection("SELECT CURVES ALONG U"),
        Parameter::new("across", Kind::Selection, "SELECT CURVES ACROSS THEM").after("ACROSS"),
        Parameter::choice("blend", &["CUBIC", "LINEAR"], "WHICH BLEND?")
            .optional()
            .defaulting_to(|_| "CUBIC".to_owned()),
    ],
    build: Some(|draft, given| {
        let (families, is_smooth) =
            ([given.selection()?, given.get("across")?], given.optional("blend") != Some(1usize));
        let paths = [draft.finite_paths(families[0])?, draft.finite_paths(families[1])?];
        let mesh = Gordon::through(paths, is_smooth, &|family, curve| {
            draft.label(families[family][curve])
        })?;
        create(draft, given, Sort::mesh(is_smooth), Sheet::Mesh(mesh))
    }),
    ..Function::CONSTRUCTION
};

const SPINE: Parameter =
    Parameter::pick("spine", Filter::CURVE, "INDICATE CENTER LINE").after("ALONG");

pub const TUBE: Function = Function {
    key: "surface.tube",
    major: "DRIVEN",
    help: "The round tube along a smooth center line. U runs round it, and V along it.",
    example: "S1 = SPLINE/0, 0, 30, 10, 60, 0\nE1 = DRIVEN/ALONG, S1, RADIUS, 4",
    parameters: &[SPINE, RADIUS, ENDS],
    build: Some(|draft, given| {
        let (start, radius) = (path(draft, given, "spine")?.jet(0.0), given.get::<f64>("radius")?);
        let frame =
            Frame::about_normal(start.direction()).context("the center line has no direction")?;
        let circle = EllipticArc {
            centre: start.point,
            u: frame.x * radius,
            v: frame.y * radius,
            start: 0.0,
            sweep: TAU,
        };
        driven(draft, given, Span::Arc(circle).into(), true)
    }),
    ..Function::CONSTRUCTION
};

pub const DRIVEN: Function = Function {
    key: "surface.driven",
    major: "DRIVEN",
    help: "The surface that a curve sweeps as it is carried along a smooth center line, from the \
           end that is nearer to it. It turns with the line and does not twist.",
    example: "R1 = RECT/-3, -2, 3, 2\nS1 = SPLINE3/0, 0, 0, TOWARD, 0, 0, 1, 20, 0, 40\nE1 = DRIVEN/R1, ALONG, S1",
    parameters: &[CURVE, SPINE, ENDS],
    build: Some(|draft, given| driven(draft, given, path(draft, given, "curve")?, false)),
    ..Function::CONSTRUCTION
};

fn driven(draft: &mut Draft<'_>, given: &Given, profile: Path, is_tube: bool) -> Result<()> {
    let spine = path(draft, given, "spine")?;
    let [near, far] = spine.ends().map(|end| (end - profile.bounds().centre()).norm());
    let sweep =
        Sweep::along(profile, if far < near * (1.0 - 1e-9) { spine.reversed() } else { spine })?;
    let stations = sweep
        .spine
        .joints
        .array_windows()
        .flat_map(|[from, to]| steps([from + 1e-9, to - 1e-9], 16));
    for v in stations {
        let centre = sweep.spine.jet(v);
        let runs_back = |u: f64| {
            sweep.tangent([u, v].into()).along[1].dot(&centre.first)
                < -1e-9 * centre.first.norm_squared()
        };
        if steps([0.0, 1.0], 64).any(runs_back) {
            bail!(
                "the center line bends too sharply for that section at {}",
                numbers(centre.point.iter())
            );
        }
    }
    create(draft, given, Sort::driven(is_tube), Sheet::Swept(sweep))
}
