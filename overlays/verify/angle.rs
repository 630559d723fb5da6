//! Menus 14.3 and 14.7: angles, measured in space.

use anyhow::{Result, bail, ensure};

use crate::common::Common;
use crate::entity::{Line, Shape};
use crate::function::{Band, Filter, Function, Given, Parameter, Pick, Work};
use crate::geometry::{ANGLE_TOLERANCE, Point, Vector};
use crate::text::number;

const LINE: Filter = Filter::of("a line", &[2]);

pub const BETWEEN_LINES: Function = Function {
    key: "verify.angle",
    major: "ANGLE",
    help: "Measures the angle between two lines, in space. Of lines that cross, it takes the arms that \
           you point at, or else the longer ones. Of parallel lines, it gives the distance too.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/30, 30, 0, 0\nANGLE/L1, L2",
    parameters: &[
        Parameter::pick("first", LINE, "INDICATE FIRST LINE"),
        Parameter::pick("second", LINE, "INDICATE SECOND LINE"),
    ],
    core: between_lines,
    repeats: true,
    ..Function::PLAIN
};

fn between_lines(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let picks: [Pick; 2] = [given.get("first")?, given.get("second")?];
    ensure!(picks[0].pointer != picks[1].pointer, "that is the same line twice");
    let (first, second) = (line(work.common, picks[0])?, line(work.common, picks[1])?);
    if direction(&first).cross(&direction(&second)).norm() > ANGLE_TOLERANCE {
        let arms = [
            arm(work.common, &first, &second, picks[0]),
            arm(work.common, &second, &first, picks[1]),
        ];
        return say_angle(work, arms, "SUPPLEMENT", 180.0);
    }
    let apart = (second.start - first.start).cross(&direction(&first)).norm();
    work.say("ANGLE = 0")?;
    work.say(format!("PARALLEL, AT A DISTANCE OF {}", work.common.modals.length(apart)))
}

fn line(common: &Common, pick: Pick) -> Result<Line> {
    match common.entity(pick.pointer)?.shape {
        Shape::Line(line) if line.start != line.end => Ok(line),
        _ => bail!("{} has no direction", common.label(pick.pointer)),
    }
}

fn direction(line: &Line) -> Vector {
    (line.end - line.start).normalize()
}

/// The direction of a line, away from where it comes nearest to the other.
fn arm(common: &Common, line: &Line, other: &Line, pick: Pick) -> Vector {
    let (along, view) = (direction(line), common.work_frame());
    let across = along.cross(&direction(other)).cross(&direction(other));
    let vertex = line.start + along * (other.start - line.start).dot(&across) / along.dot(&across);
    let seen = |vector: Vector| view.vector_to_local(vector).xy();
    let reach = match pick.at {
        Some(at) => seen(at - vertex).dot(&seen(along)),
        None => (nalgebra::center(&line.start, &line.end) - vertex).dot(&along),
    };
    if reach < 0.0 { -along } else { along }
}

pub const AT_VERTEX: Function = Function {
    key: "verify.angle-at",
    help: "Measures the angle at a vertex between two other positions, in space.",
    example: "ANGLE/AT, 0, 0, 40, 0, 30, 30",
    parameters: &[
        Parameter::position("vertex", "POSITION OF THE VERTEX").after("AT"),
        Parameter::position("first", "POSITION ON THE FIRST ARM").banded(Band::Line),
        Parameter::position("second", "POSITION ON THE SECOND ARM").banded(Band::Polygon),
    ],
    core: at_vertex,
    ..BETWEEN_LINES
};

fn at_vertex(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let vertex: Point = given.get("vertex")?;
    let arms = [given.get::<Point>("first")? - vertex, given.get::<Point>("second")? - vertex];
    ensure!(arms.iter().all(|arm| arm.norm() > 0.0), "an arm's position is the vertex itself");
    say_angle(work, arms, "REFLEX ANGLE", 360.0)
}

/// Says the angle, and then what it lacks of `whole`.
fn say_angle(work: &mut Work<'_>, arms: [Vector; 2], rest: &str, whole: f64) -> Result<()> {
    let [first, second] = arms.map(|arm| arm.normalize());
    let degrees = first.cross(&second).norm().atan2(first.dot(&second)).to_degrees();
    work.say(format!("ANGLE = {}", number(degrees)))?;
    work.say(format!("{rest} = {}", number(whole - degrees)))
}
