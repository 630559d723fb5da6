//! Defining views and work spaces.

use anyhow::{Context, Result, ensure};

use super::views::{ACROSS, NEW_NAME, UP, show};
use crate::common::View;
use crate::entity::{Coplanar, Plane};
use crate::function::{Band, Filter, Function, Given, Kind, Parameter, Pick, Work};
use crate::geometry::span::Span;
use crate::geometry::{Frame, Point, Vector};
use crate::text::exact_number;

const NAME: Parameter = NEW_NAME.after("DEFINE");
const POINTS: [Parameter; 3] = [
    Parameter::position("p1", "INDICATE FIRST POINT").after("THRU"),
    Parameter::position("p2", "INDICATE POINT TO ITS RIGHT").banded(Band::Line),
    Parameter::position("p3", "INDICATE POINT ABOVE THEM").banded(Band::Polygon),
];
const FLAT: Parameter =
    Parameter::pick("entity", Filter::ANY_OR_MEMBER, "INDICATE FLAT ENTITY").after("OF");

fn define(work: &mut Work<'_>, given: &Given, frame: Frame) -> Result<u32> {
    let number = work.common.define_view(given.get("name")?, &frame, given.optional("number"))?;
    work.confirm(format!("VIEW {number} DEFINED")).map(|()| number)
}

fn define_and_show(work: &mut Work<'_>, given: &Given, frame: Frame) -> Result<()> {
    define(work, given, frame).and_then(|number| show(work, number))
}

/// The plane becomes the work plane, unless a work space says otherwise.
fn look_at(work: &mut Work<'_>, given: &Given, plane: Plane) -> Result<()> {
    if work.common.modals.viewing.work_space.is_none() {
        work.common.modals.depth = plane.depth;
    }
    define_and_show(work, given, plane.frame)
}

fn work_in(work: &mut Work<'_>, given: &Given, plane: Plane) -> Result<()> {
    let number = define(work, given, plane.frame)?;
    (work.common.modals.viewing.work_space, work.common.modals.depth) = (Some(number), plane.depth);
    Ok(())
}

pub const TURNED: Function = Function {
    key: "view.turned",
    major: "VIEW",
    help: "A new view, turned from the work view. Enter takes the turn that is on the screen.",
    example: "VIEW/DEFINE, 'CORNER', TURN, 30, 20",
    parameters: &[
        NAME,
        Parameter { default_on_screen: Some(|glimpse| exact_number(glimpse.turn[0])), ..ACROSS },
        Parameter { default_on_screen: Some(|glimpse| exact_number(glimpse.turn[1])), ..UP },
    ],
    core: |work, given| {
        let turn = [given.angle("round"), given.angle("up")];
        define_and_show(work, given, work.common.sight().turned(turn))
    },
    ..Function::PLAIN
};

pub const AUXILIARY: Function = Function {
    key: "view.auxiliary",
    help: "An auxiliary view: it looks squarely at the face that the work view shows edge-on as a \
           line, from one side of that.",
    example: "L1 = LINE/0, 0, 30, 40\nVIEW/DEFINE, 'SLOPE', SQUARE, L1, FROM, 0, 40",
    parameters: &[
        NAME,
        Parameter::pick("line", Filter::LINE, "INDICATE EDGE OF THE FACE").after("SQUARE"),
        Parameter::position("side", "INDICATE SIDE TO LOOK FROM").after("FROM"),
    ],
    core: |work, given| look_at(work, given, auxiliary(work, given)?),
    ..TURNED
};

/// It is folded out about the line, which keeps the direction that it has on the screen.
fn auxiliary(work: &Work<'_>, given: &Given) -> Result<Plane> {
    let (path, sight) =
        (work.common.path(given.get::<Pick>("line")?.pointer)?, work.common.sight());
    let [start, end] = path.ends();
    let normal = sight.z.cross(&(end - start)).try_normalize(1e-12 * (end - start).norm());
    let normal = normal.context("the work view sees that line end-on")?;
    let side = normal.dot(&(given.get::<Point>("side")? - start));
    ensure!(side != 0.0, "that position is on the line, and on neither side");
    let eye = normal * side.signum();
    let fold = sight.z.cross(&eye);
    let folded = |axis: Vector| fold * fold.dot(&axis) - sight.z * eye.dot(&axis);
    Ok(Plane::through(Frame { x: folded(sight.x), y: folded(sight.y), z: eye }, start))
}

pub const PLANE: Function = Function {
    key: "view.plane",
    help: "A view of the plane through three points, with X from the first to the second. The \
           depth becomes that plane's.",
    example: "VIEW/DEFINE, 'ROOF', THRU, 0, 0, 0, 40, 0, 0, 0, 30, -30",
    parameters: &[NAME, POINTS[0], POINTS[1], POINTS[2]],
    core: |work, given| look_at(work, given, through_points(given)?),
    ..TURNED
};

fn through_points(given: &Given) -> Result<Plane> {
    let [first, second, third]: [Point; 3] = [given.get("p1")?, given.get("p2")?, given.get("p3")?];
    let (along, other) = (second - first, third - first);
    let eye = along.cross(&other).try_normalize(1e-12 * along.norm() * other.norm());
    let eye = eye.context("the three points are in line, so they make no plane")?;
    Ok(Plane::through(Frame::looking_from(eye, eye.cross(&along)), first))
}

pub const EYE: Function = Function {
    key: "view.eye",
    help: "A view from a direction. The model's Y is upright in it, unless a statement gives another direction.",
    example: "VIEW/DEFINE, 'A', EYE, 1, 2, 3",
    parameters: &[
        NAME,
        Parameter::new("eye", Kind::Offset, "DIRECTION TO THE EYE =").after("EYE"),
        Parameter::new("upright", Kind::Offset, "DIRECTION THAT IS UP =").after("UP").optional(),
        Parameter::new(
            "number",
            Kind::Integer { least: 9, most: View::HIGHEST_NUMBER },
            "VIEW NUMBER =",
        )
        .after("NUMBER")
        .optional(),
    ],
    core: |work, given| define_and_show(work, given, from_eye(given)?),
    ..TURNED
};

fn from_eye(given: &Given) -> Result<Frame> {
    let eye =
        given.get::<Vector>("eye")?.try_normalize(0.0).context("the direction has no length")?;
    let is_apart = |up: &Vector| up.cross(&eye).norm() > 1e-9 * up.norm();
    let usual = Some(Vector::y()).filter(is_apart).unwrap_or(Vector::z() * -eye.y);
    let up = given.optional("upright").unwrap_or(usual);
    ensure!(is_apart(&up), "the direction that is up must not be along the line of sight");
    Ok(Frame::looking_from(eye, up))
}

pub const OF_ENTITY: Function = Function {
    key: "view.entity",
    help: "A view that faces a flat entity, such as a circle. The depth becomes that entity's.",
    example: "C1 = CIRCLE/10, 0, 0, 0, 10, 0, 0, 0, 10\nVIEW/DEFINE, 'BORE', OF, C1",
    parameters: &[NAME, FLAT],
    core: |work, given| look_at(work, given, of_entity(work, given)?),
    ..TURNED
};

fn of_entity(work: &Work<'_>, given: &Given) -> Result<Plane> {
    let (pointer, sight) = (given.get::<Pick>("entity")?.pointer, work.common.sight());
    let shape = work.common.entity(pointer)?.shape;
    let plane = match (work.common.path(pointer), shape.frame().zip(shape.location())) {
        (Ok(path), _) if !matches!(path.spans[..], [Span::Line(_)]) => {
            Coplanar::of(&[path], &[], &sight)?.plane
        }
        (_, own) => own
            .map(|(frame, point)| Plane::through(frame, point))
            .context("it has no plane of its own")?,
    };
    Ok(plane)
}

pub const SPACE_OF_PLANE: Function = Function {
    key: "space.plane",
    major: "WSPACE",
    help: "Works in the plane through three points, while the screen stays as it is. It is kept as a view.",
    example: "WSPACE/DEFINE, 'ROOF', THRU, 0, 0, 0, 40, 0, 0, 0, 30, -30",
    core: |work, given| work_in(work, given, through_points(given)?),
    ..PLANE
};

pub const SPACE_OF_ENTITY: Function = Function {
    key: "space.entity",
    major: "WSPACE",
    help: "Works in the plane of a flat entity, while the screen stays as it is. It is kept as a view.",
    example: "C1 = CIRCLE/10, 0, 0, 0, 10, 0, 0, 0, 10\nWSPACE/DEFINE, 'BORE', OF, C1",
    core: |work, given| work_in(work, given, of_entity(work, given)?),
    ..OF_ENTITY
};
