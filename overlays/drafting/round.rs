//! Dimensions of radii, diameters, angles and arcs.

use anyhow::{Context, Result, ensure};

use super::placing::{AT, Sketch, follow, given_place};
use crate::entity::annotation::{Annotation, Kind};
use crate::entity::{Circle, Plane, Shape};
use crate::function::{
    Decision, Draft, Filter, Function, Given, NEAR, Parameter, Pick, Position, Value,
};
use crate::geometry::planar::{CircularArc, Curve};
use crate::geometry::span::Span;
use crate::geometry::{Point2, Vector2};

const CIRCLE: Parameter = Parameter::pick(
    "circle",
    Filter::of("a circle, or a curve with an arc", &[3, 6, 11, 12, 13]),
    "INDICATE CIRCLE OR ARC",
);

pub const RADIUS: Function = Function {
    key: "dimension.radius",
    major: "RADDIM",
    help: "The radius of a circle or an arc, in the direction of its text. An arc that lies neither that way nor opposite is carried on.",
    example: "C1 = CIRCLE/0, 0, 10\nD1 = RADDIM/C1, AT, 15, 12",
    parameters: &[CIRCLE, AT, NEAR],
    build: Some(|draft, given| of_circle(draft, given, Kind::Radius)),
    ..Function::CONSTRUCTION
};

pub const DIAMETER: Function = Function {
    key: "dimension.diameter",
    major: "DIADIM",
    help: "The diameter of a circle or an arc, across it or on a leader.",
    example: "C1 = CIRCLE/0, 0, 10\nD1 = DIADIM/C1, AT, 15, 12",
    build: Some(|draft, given| of_circle(draft, given, Kind::Diameter)),
    ..RADIUS
};

pub const ARC_LENGTH: Function = Function {
    key: "dimension.arc-length",
    major: "ARCDIM",
    help: "The length along an arc.",
    example: "A1 = CIRCLE/CENTER, 0, 0, RADIUS, 30, GOANG, 50, ENDANG, 130\nD1 = ARCDIM/A1, AT, 0, 40",
    build: Some(|draft, given| of_circle(draft, given, Kind::ArcLength)),
    ..RADIUS
};

/// Where the text goes, if it keeps its direction from the start of an arc and its distance from that.
pub fn beside_arc(
    draft: &mut Draft<'_>,
    given: &Given,
    plane: Plane,
    arc: CircularArc,
) -> Result<Point2> {
    let wanted = given_place(given, plane)?;
    let from_middle = draft
        .decide(Decision::Anchor, |_| Ok(arc.angle_of(wanted) - arc.start - arc.sweep / 2.0))?;
    let anchor = arc.at(arc.start + arc.sweep / 2.0 + from_middle);
    follow(
        draft,
        given,
        plane,
        anchor,
        (anchor - arc.centre).try_normalize(0.0).unwrap_or(Vector2::x()),
    )
}

/// Of the arcs of a string, a composite curve or an array, that which was picked, or is nearest to NEAR or the text.
fn arc_of(draft: &mut Draft<'_>, given: &Given) -> Result<Circle> {
    let pick: Pick = given.get("circle")?;
    if matches!(draft.shape(pick.pointer)?, Shape::Circle(_)) {
        return draft.circle(pick);
    }
    let mut arcs = Vec::new();
    for (leaf, _) in draft.leaves(pick.pointer)? {
        for span in draft.path(leaf).map(|path| path.spans).unwrap_or_default() {
            let Span::Arc(arc) = span else { continue };
            let plane = Plane::through(draft.view(), arc.centre);
            arcs.extend(
                arc.placed(&plane.flattening()).as_circular().map(|arc| Circle::of_arc(plane, arc)),
            );
        }
    }
    let wanted = given.optional("near").or(pick.at).map_or_else(|| given.get("at"), Ok)?;
    let distance =
        |index: &usize| Curve::Arc(arcs[*index].arc).distance(arcs[*index].plane.to_local(wanted));
    let nearest = (0..arcs.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let index = draft.decide(Decision::Branch, |_| Ok(nearest.unwrap_or(0) as f64))?;
    let label = draft.label(pick.pointer);
    let circle = *arcs
        .get(index as usize)
        .with_context(|| format!("{label} has no such arc in the work view"))?;
    let middle = circle.plane.to_model(Curve::Arc(circle.arc).along(0.5));
    draft.imply("near", Value::Position(Position::at(middle)));
    Ok(circle)
}

fn of_circle(draft: &mut Draft<'_>, given: &Given, kind: Kind) -> Result<()> {
    let Circle { plane, arc } = arc_of(draft, given)?;
    ensure!(
        kind != Kind::ArcLength || !arc.is_closed(),
        "that is a whole circle, and an arc is needed"
    );
    let at = beside_arc(draft, given, plane, arc)?;
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|share| Curve::Arc(arc).along(share));
    Sketch::new(
        plane,
        kind,
        vec![arc.centre, start, middle, if arc.is_closed() { start } else { end }],
    )
    .finish(draft, at)
}

pub const ANGLE_OF_LINES: Function = Function {
    key: "dimension.angle-lines",
    major: "ANGDIM",
    help: "The angle between two lines that its text is in.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 30, 30\nD1 = ANGDIM/L1, L2, AT, 30, 12",
    parameters: &[
        Parameter::pick("a", Filter::LINE, "INDICATE FIRST LINE"),
        Parameter::pick("b", Filter::LINE, "INDICATE SECOND LINE"),
        AT,
    ],
    build: Some(angle_of_lines),
    ..Function::CONSTRUCTION
};

fn angle_of_lines(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let [a, b] = given.picks(["a", "b"])?;
    let (a, b) = (draft.line(a)?, draft.line(b)?);
    let plane = Plane::through(draft.view(), a.start);
    let lines = [a, b].map(|line| [line.start, line.end].map(|end| plane.to_local(end)));
    let between = |inside| {
        Annotation::angle_between(lines, inside)
            .context("the lines are parallel, so they make no angle")
    };
    let wanted = between(given_place(given, plane)?)?;
    // It keeps to the same way along each line.
    let mut inside = wanted[0];
    for (index, decision) in [Decision::Branch, Decision::SecondBranch].into_iter().enumerate() {
        let (along, arm) = (lines[index][1] - lines[index][0], wanted[1 + 2 * index] - wanted[0]);
        inside += along * draft.decide(decision, |_| Ok(along.dot(&arm).signum()))?;
    }
    angle(draft, given, plane, between(inside)?)
}

pub const ANGLE_AT_VERTEX: Function = Function {
    key: "dimension.angle-vertex",
    help: "The angle at a vertex between two positions, on the side that its text is on. It may be more than 180 degrees.",
    example: "D1 = ANGDIM/0, 0, 40, 0, 30, 30, AT, -20, 0",
    parameters: &[
        Parameter::position("vertex", "INDICATE VERTEX"),
        Parameter::position("p1", "INDICATE FIRST ARM"),
        Parameter::position("p2", "INDICATE SECOND ARM"),
        AT,
    ],
    build: Some(angle_at_vertex),
    ..ANGLE_OF_LINES
};

fn angle_at_vertex(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let plane = Plane::through(draft.view(), given.get("vertex")?);
    let [vertex, first, second] =
        [given.get("vertex")?, given.get("p1")?, given.get("p2")?].map(|it| plane.to_local(it));
    let (a, b) = (first - vertex, second - vertex);
    ensure!(a.perp(&b) != 0.0 || a.dot(&b) < 0.0, "the arms lie on one another, or have no length");
    let mut points = Annotation::angle_at(vertex, [first, second], given_place(given, plane)?);
    let turning = a.perp(&(points[2] - vertex)).signum();
    if draft.decide(Decision::Branch, |_| Ok(turning))? != turning {
        points[2] = vertex + (vertex - points[2]);
    }
    angle(draft, given, plane, points)
}

fn angle(draft: &mut Draft<'_>, given: &Given, plane: Plane, points: Vec<Point2>) -> Result<()> {
    let middle =
        (points[2] - points[0]).try_normalize(0.0).context("a line has no length in the view")?;
    let at = follow(draft, given, plane, points[0], middle)?;
    Sketch::new(plane, Kind::Angular, points).finish(draft, at)
}
