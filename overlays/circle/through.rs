//! Circles that three points or three lines fix.

use anyhow::{Context, Result, bail};
use nalgebra::Matrix3;

use super::CIRCLE;
use crate::entity::{Circle, Coplanar, Plane};
use crate::function::{Answer, Band, Draft, Filter, Function, Given, NEAR, Parameter, WHICH};
use crate::geometry::planar::{CircularArc, Curve, circumcentre, left_of};
use crate::geometry::{ANGLE_TOLERANCE, Point, Point2, Vector};

const FIRST: Parameter = Parameter::position("p1", "INDICATE FIRST POINT");
const SECOND: Parameter = Parameter::position("p2", "INDICATE SECOND POINT").banded(Band::Line);
const THIRD: Parameter =
    Parameter::position("p3", "INDICATE THIRD POINT").banded(Band::CircleThrough);

pub const CIRCLE_THROUGH: Function = Function {
    key: "circle.three-points",
    help: "The circle through three points or positions, in their plane.",
    example: "P1 = POINT/0, 0\nP2 = POINT/6, 0\nP3 = POINT/0, 8\nC1 = CIRCLE/P1, P2, P3",
    parameters: &[FIRST, SECOND, THIRD],
    build: Some(|draft, given| {
        let arc = arc_through(draft, given)?;
        draft.create(Circle::whole(arc.plane.frame, arc.centre(), arc.arc.radius))
    }),
    manual_form: 6,
    ..CIRCLE
};

pub const ARC_THROUGH: Function = Function {
    key: "circle.three-point-arc",
    help: "The arc from one point, through a second, to a third.",
    example: "A1 = CIRCLE/ARC, 0, 0, 6, 0, 6, 8",
    parameters: &[FIRST.after("ARC"), SECOND, THIRD],
    build: Some(|draft, given| draft.create(arc_through(draft, given)?)),
    ..CIRCLE_THROUGH
};

fn arc_through(draft: &Draft<'_>, given: &Given) -> Result<Circle> {
    const IN_LINE: &str = "the points are collinear or coincide, so no circle passes through them";
    let points: [Point; 3] = [given.get("p1")?, given.get("p2")?, given.get("p3")?];
    let plane = draft.coplanar(&[], &points)?.plane;
    let [first, second, third] = points.map(|point| plane.to_local(point));
    let centre = circumcentre([first, second, third]).context(IN_LINE)?;
    let whole = CircularArc { centre, radius: (first - centre).norm(), start: 0.0, sweep: 1.0 };
    let (from, to) =
        if (second - first).perp(&(third - first)) > 0.0 { (first, third) } else { (third, first) };
    let from_start = CircularArc { start: whole.angle_of(from), ..whole };
    Ok(Circle::of_arc(plane, CircularArc { sweep: from_start.turn_to(to), ..from_start }))
}

pub const INSCRIBED: Function = Function {
    key: "circle.inscribed",
    help: "The circle within the triangle that three lines make. If two are parallel, it lies between them.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 0, 30\nL3 = LINE/40, 0, 0, 30\nC1 = CIRCLE/TANTO, L1, L2, L3",
    parameters: &[
        Parameter::pick("l1", Filter::LINE, "INDICATE FIRST LINE").after("TANTO"),
        Parameter::pick("l2", Filter::LINE, "INDICATE SECOND LINE"),
        Parameter::pick("l3", Filter::LINE, "INDICATE THIRD LINE"),
        WHICH,
        NEAR,
    ],
    build: Some(inscribed),
    manual_form: 9,
    ..CIRCLE
};

fn inscribed(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks = given.picks(["l1", "l2", "l3"])?;
    let Coplanar { plane, paths } = draft.coplanar(&picks, &[])?;
    let line = |index: usize| {
        paths[index].plain().filter(|_| paths[index].is_straight()).context("it is not a line")
    };
    let lines = [line(0)?, line(1)?, line(2)?];
    let mut answers: Vec<_> =
        (0..4).filter_map(|branch| touching_three(&plane, &lines, branch)).collect();
    answers.sort_by(|a, b| a.item.arc.radius.total_cmp(&b.item.arc.radius));
    match answers.len() {
        0 => bail!("the three lines are parallel, so no circle touches them all"),
        _ if answers[0].item.arc.radius <= paths[0].tolerance() => {
            bail!("the lines meet at one point, so no circle lies within them")
        }
        1 | 2 => {}
        // The others are outside the triangle.
        _ => answers = vec![Answer { branch: 0, ..answers.swap_remove(0) }],
    }
    let circle = draft.choose(given, &picks, answers)?;
    draft.create(circle)
}

/// The bits of `branch` say whether the centre is on the same side of the second line, and of the
/// third, as it is of the first.
fn touching_three(plane: &Plane, lines: &[Curve; 3], branch: i64) -> Option<Answer<Circle>> {
    let origin = lines[0].along(0.0);
    let signs = [0, branch & 1, branch >> 1].map(|bit| 1.0 - 2.0 * bit as f64);
    let row = |index: usize| {
        left_of((lines[index].along(1.0) - lines[index].along(0.0)).normalize())
            .push(-signs[index])
            .transpose()
    };
    let matrix = Matrix3::from_rows(&[row(0), row(1), row(2)]);
    if matrix.determinant().abs() <= ANGLE_TOLERANCE {
        return None;
    }
    let solution = matrix.lu().solve(&Vector::from_fn(|index, _| -lines[index].side(origin)))?;
    let (centre, radius): (Point2, f64) = (origin + solution.xy(), solution.z.abs());
    Some(Answer {
        item: Circle::whole(plane.frame, plane.to_model(centre), radius),
        places: lines.iter().map(|line| plane.to_model(line.foot(centre))).collect(),
        branch: branch + 1,
        share: 0.0,
        is_within: lines.iter().all(|line| line.distance(centre) <= radius * (1.0 + 1e-9)),
    })
}
