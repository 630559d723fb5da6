//! Linear and coordinate dimensions.

use anyhow::{Context, Result, bail, ensure};

use super::placing::{
    self, AT, FEATURE, FEATURES, FIRST_END, SECOND_END, Sketch, follow, given_place,
};
use crate::entity::annotation::{Kind, Orientation};
use crate::entity::{Plane, Shape};
use crate::function::{Decision, Draft, Filter, Function, Given, NEAR, Parameter, Pick};
use crate::geometry::path::Path;
use crate::geometry::planar::left_of;
use crate::geometry::span::Span;
use crate::geometry::{Point, Point2, Vector2, contact, tolerance};

const ORIENTATIONS: [Orientation; 3] =
    [Orientation::Horizontal, Orientation::Vertical, Orientation::Parallel];
const ORIENTATION: Parameter =
    Parameter::choice("orientation", &["HORIZ", "VERT", "PARLEL"], "MEASURED WHICH WAY?");
const FIRST: Parameter = Parameter::pick("a", FEATURES, "INDICATE FIRST END OR CIRCLE");
const SECOND: Parameter = Parameter::pick("b", FEATURES, "INDICATE SECOND END OR CIRCLE");
/// From one dimension line to the next that has the same base, in capital heights.
const BASELINE_SPACING: f64 = 2.6;
/// The least that is left between their texts, likewise.
const BASELINE_GAP: f64 = 1.2;

pub const BETWEEN_POSITIONS: Function = Function {
    key: "dimension.positions",
    major: "LINDIM",
    help: "A horizontal, vertical or parallel dimension between two positions. It follows them if they are points or formulas.",
    example: "D1 = LINDIM/HORIZ, 0, 0, 40, 10, AT, 20, 25",
    parameters: &[
        ORIENTATION,
        Parameter::position("p1", "INDICATE FIRST POSITION"),
        Parameter::position("p2", "INDICATE SECOND POSITION"),
        AT,
    ],
    build: Some(|draft, given| oriented(draft, given, [given.get("p1")?, given.get("p2")?])),
    ..Function::CONSTRUCTION
};

pub const BETWEEN_ENTITIES: Function = Function {
    key: "dimension.entities",
    help: "A dimension between the ends, corners or centers at which two entities are picked. It follows them.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/25, 15, 5\nD1 = LINDIM/HORIZ, R1, VERTEX, 4, C1, AT, 12, 40",
    parameters: &[ORIENTATION, FIRST, FIRST_END.parameter(), SECOND, SECOND_END.parameter(), AT],
    build: Some(|draft, given| {
        let at = given.get("at")?;
        let ends = [FIRST_END.point(draft, given, at)?, SECOND_END.point(draft, given, at)?];
        oriented(draft, given, ends)
    }),
    ..BETWEEN_POSITIONS
};

pub const OF_LINE: Function = Function {
    key: "dimension.line",
    help: "A dimension between the two ends of a line, or of any open curve. It follows that.",
    example: "L1 = LINE/0, 0, 30, 40\nD1 = LINDIM/PARLEL, L1, AT, 5, 30",
    parameters: &[ORIENTATION, Parameter::pick("curve", FEATURE, "INDICATE LINE"), AT],
    build: Some(|draft, given| {
        let ends = draft.path(given.get::<Pick>("curve")?.pointer)?.ends();
        oriented(draft, given, ends)
    }),
    ..BETWEEN_POSITIONS
};

fn oriented(draft: &mut Draft<'_>, given: &Given, ends: [Point; 2]) -> Result<()> {
    let (plane, orientation) =
        (Plane::through(draft.view(), ends[0]), ORIENTATIONS[given.get::<usize>("orientation")?]);
    let (ends, axes) = (ends.map(|end| plane.to_local(end)), placing::axes(draft)?);
    let direction = match orientation {
        Orientation::Horizontal => axes.column(0).into(),
        Orientation::Vertical => axes.column(1).into(),
        _ => ends[1] - ends[0],
    };
    linear(draft, given, Measured { plane, orientation, ends, direction }, None)
}

struct Measured {
    plane: Plane,
    orientation: Orientation,
    ends: [Point2; 2],
    direction: Vector2,
}

/// Where the text of a dimension goes if it goes on from another, and no position was given.
#[derive(Clone, Copy)]
struct Usual {
    at: Point2,
    /// In a chain, the fourth of its points.
    aside: Option<Point2>,
}

fn linear(
    draft: &mut Draft<'_>,
    given: &Given,
    measured: Measured,
    usual: Option<Usual>,
) -> Result<()> {
    let Measured { plane, orientation, ends: [first, second], direction } = measured;
    let direction = direction
        .try_normalize(0.0)
        .context("the two positions are the same, so there is nothing to measure")?;
    let usual = usual.filter(|_| given.all("at").next().is_none());
    let at = match usual {
        Some(usual) => usual.at,
        None => text_place(draft, given, plane, [first, second], direction)?,
    };
    let mut points = vec![first, second, first + direction * (second - first).norm()];
    points.extend(usual.and_then(|usual| usual.aside));
    let dimension = Sketch::new(plane, Kind::Linear(orientation), points).annotation(draft, at)?;
    let least = tolerance((second - first).norm(), first.coords.amax()) * dimension.length_factor();
    ensure!(
        dimension.value().is_some_and(|value| value > least),
        "measured that way, the distance is zero"
    );
    draft.create(dimension)
}

/// The text keeps its share of the way along, and the line keeps its distance from the nearer point.
fn text_place(
    draft: &mut Draft<'_>,
    given: &Given,
    plane: Plane,
    [first, second]: [Point2; 2],
    direction: Vector2,
) -> Result<Point2> {
    let (wanted, span) = (given_place(given, plane)? - first, second - first);
    let side =
        draft.decide(Decision::Side, |_| Ok(direction.perp(&(wanted - span / 2.0)).signum()))?;
    let share = draft.decide(Decision::Anchor, |_| {
        let share = direction.dot(&wanted) / direction.dot(&span);
        Ok(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) })
    })?;
    let outermost = side * (side * direction.perp(&span)).max(0.0);
    let anchor = first + direction * direction.dot(&span) * share + left_of(direction) * outermost;
    follow(draft, given, plane, anchor, direction)
}

const MANNER: Parameter =
    Parameter::choice("manner", &["CHAIN", "BASE"], "IN A CHAIN, OR FROM ITS BASE?");
const PRIOR: Parameter = Parameter::pick(
    "prior",
    Filter::of("a linear dimension", &[32]),
    "INDICATE DIMENSION TO GO ON FROM",
);

pub const CHAIN_TO_POSITION: Function = Function {
    key: "dimension.chain-position",
    help: "The next dimension after another, to a position: in line with it from its second point, or beyond it from its first. It follows the other.",
    example: "D1 = LINDIM/HORIZ, 0, 0, 20, 0, AT, 10, -10\nD2 = LINDIM/CHAIN, D1, 50, 0",
    parameters: &[
        MANNER,
        PRIOR,
        Parameter::position("p2", "INDICATE NEXT POSITION"),
        AT.optional(),
    ],
    build: Some(|draft, given| chained(draft, given, given.get("p2")?)),
    ..BETWEEN_POSITIONS
};

pub const CHAIN_TO_ENTITY: Function = Function {
    key: "dimension.chain-entity",
    help: "The next dimension after another, to the end, corner or center at which an entity is picked.",
    example: "C1 = CIRCLE/50, 5, 3\nD1 = LINDIM/HORIZ, 0, 0, 20, 0, AT, 10, -10\nD2 = LINDIM/BASE, D1, C1",
    parameters: &[
        MANNER,
        PRIOR,
        Parameter { prompt: "INDICATE NEXT END OR CIRCLE", ..SECOND },
        SECOND_END.parameter(),
        AT.optional(),
    ],
    build: Some(|draft, given| {
        let prior =
            draft.shape(given.get::<Pick>("prior")?.pointer)?.location().unwrap_or_default();
        let next = SECOND_END.point(draft, given, prior)?;
        chained(draft, given, next)
    }),
    ..BETWEEN_POSITIONS
};

fn chained(draft: &mut Draft<'_>, given: &Given, next: Point) -> Result<()> {
    let (prior, orientation) = match draft.shape(given.get::<Pick>("prior")?.pointer)? {
        Shape::Annotation(prior) if let Kind::Linear(orientation) = prior.kind => {
            (prior, orientation)
        }
        _ => bail!("a chain goes on from a horizontal, vertical or parallel dimension"),
    };
    let (plane, is_chain) = (prior.plane, given.get::<usize>("manner")? == 0);
    let (ends, direction) = (
        [prior.points[usize::from(is_chain)], plane.to_local(next)],
        prior.points[2] - prior.points[0],
    );
    let along = direction.try_normalize(0.0).context("that dimension has no direction")?;
    let outwards = left_of(along) * along.perp(&(prior.at - prior.points[0])).signum();
    let size = prior.style.size;
    let spacing = (prior.text_depth(outwards) + BASELINE_GAP * size).max(BASELINE_SPACING * size);
    let in_line = prior.at + along * along.dot(&(ends[0].lerp(&ends[1], 0.5) - prior.at));
    let usual = if is_chain {
        // Texts that stand off do so in two rows, turn about.
        let is_near = |aside: &Point2| outwards.dot(&(aside - prior.at)) < 1.5 * size;
        let rows = if prior.points.get(3).is_some_and(is_near) { 2.0 } else { 1.0 };
        Usual { at: in_line, aside: Some(in_line + outwards * rows * size) }
    } else {
        Usual { at: in_line + outwards * spacing, aside: None }
    };
    linear(draft, given, Measured { plane, orientation, ends, direction }, Some(usual))
}

pub const THICKNESS: Function = Function {
    key: "dimension.thickness",
    help: "The distance from a place on one curve to another curve, square to the first.",
    example: "C1 = CIRCLE/0, 0, 20\nC2 = CIRCLE/0, 0, 16\nD1 = LINDIM/THICK, C1, C2, AT, 30, 0",
    parameters: &[
        Parameter::pick("a", Filter::CURVE, "INDICATE PLACE ON FIRST CURVE").after("THICK"),
        Parameter::pick("b", Filter::CURVE, "INDICATE SECOND CURVE"),
        AT,
        NEAR,
    ],
    build: Some(thickness),
    ..BETWEEN_POSITIONS
};

fn thickness(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks = given.picks(["a", "b"])?;
    let (start, _) = placing::place_on(draft, given, picks[0])?;
    let curves = draft.coplanar(&picks, &[])?;
    let (plane, [first, second]) = (curves.plane, curves.pair());
    let jet = first.jet(first.nearest(plane.to_local(start).coords.push(0.0).into()));
    let direction = left_of(jet.direction().xy());
    let reach = direction.push(0.0) * second.bounds().size().norm();
    let normal = Path { endless: [true; 2], ..Span::Line([jet.point, jet.point + reach]).into() };
    let distance = |point: &Point2| (point - jet.point.xy()).norm();
    let met = contact::crossings([&normal, second]).into_iter().map(|[_, spot]| spot.point);
    let end = met
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .context("the normal to the first curve misses the second")?;
    linear(
        draft,
        given,
        Measured {
            plane,
            orientation: Orientation::Thickness,
            ends: [jet.point.xy(), end],
            direction,
        },
        None,
    )
}

const AXIS: Parameter = Parameter::choice("axis", &["X", "Y"], "WHICH COORDINATE?");
const ORIGIN: Parameter = Parameter::position("origin", "INDICATE ORIGIN");

pub const COORDINATE_OF_POSITION: Function = Function {
    key: "dimension.coordinate-position",
    major: "ORDDIM",
    help: "A coordinate dimension: how far a position is from an origin, along X or Y. Its line jogs if the text is put to one side.",
    example: "D1 = ORDDIM/X, 0, 0, 25, 15, AT, 25, -8",
    parameters: &[AXIS, ORIGIN, Parameter::position("p2", "INDICATE POSITION"), AT],
    build: Some(|draft, given| coordinate(draft, given, given.get("p2")?)),
    ..Function::CONSTRUCTION
};

pub const COORDINATE_OF_ENTITY: Function = Function {
    key: "dimension.coordinate-entity",
    help: "A coordinate dimension of the end, corner or center at which an entity is picked.",
    example: "C1 = CIRCLE/25, 15, 5\nD1 = ORDDIM/Y, 0, 0, C1, AT, -8, 15",
    parameters: &[
        AXIS,
        ORIGIN,
        Parameter { prompt: "INDICATE END OR CIRCLE", ..SECOND },
        SECOND_END.parameter(),
        AT,
    ],
    build: Some(|draft, given| {
        let point = SECOND_END.point(draft, given, given.get("at")?)?;
        coordinate(draft, given, point)
    }),
    ..COORDINATE_OF_POSITION
};

fn coordinate(draft: &mut Draft<'_>, given: &Given, point: Point) -> Result<()> {
    let plane = Plane::through(draft.view(), point);
    let (point, origin) = (plane.to_local(point), plane.to_local(given.get("origin")?));
    let axis: Vector2 = placing::axes(draft)?.column(given.get("axis")?).into();
    // The texts of one set stay in a row as their points move.
    let at = follow(draft, given, plane, origin + axis * axis.dot(&(point - origin)), axis)?;
    ensure!(at != point, "the text cannot be just where the line starts");
    Sketch::new(plane, Kind::Coordinate, vec![point, origin, origin + axis * (at - point).norm()])
        .finish(draft, at)
}
