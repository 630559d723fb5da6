//! Menu 10: lines.

mod directed;
mod tangent;

use anyhow::{Context, Result, ensure};

use crate::entity::Ray;
use crate::function::{
    Answer, Band, Draft, Filter, Function, Given, NEAR, Overlay, Parameter, Pick, Position, WHICH,
};
use crate::geometry::{Point, Point2};

pub static OVERLAY: Overlay = Overlay {
    coreload: 44,
    name: "LINE",
    functions: &[
        &KEY_IN,
        &SCREEN,
        &JOIN,
        &JOIN_CURVES,
        &DIVIDE,
        &AXIS,
        &INFINITE,
        &directed::UPRIGHT,
        &directed::AT_ANGLE_TO_LINE,
        &directed::AT_ANGLE,
        &directed::PARALLEL,
        &directed::PERPENDICULAR,
        &directed::AT_DISTANCE,
        &tangent::TO_TWO,
        &tangent::FROM_POINT,
        &tangent::PARALLEL,
        &tangent::PERPENDICULAR,
    ],
};

const LINE: Function = Function { major: "LINE", ..Function::CONSTRUCTION };
const START: Parameter = Parameter::position("start", "INDICATE START POINT");
const BASE_LINE: Parameter = Parameter::pick("line", Filter::LINE, "INDICATE LINE");

const KEY_IN: Function = Function {
    key: "line.key-in",
    help: "A line between two positions that you type. DL=, DX= and DI= measure from the last position.",
    example: "L1 = LINE/0, 0, 80, 50",
    parameters: &[
        Parameter::position("start", "ENTER START POSITION"),
        Parameter::position("end", "ENTER END POSITION").banded(Band::Line),
    ],
    build: Some(|draft, given| {
        let [start, end]: [Position; 2] = [given.get("start")?, given.get("end")?];
        draft.form += u8::from(start.source.and(end.source).is_some());
        draft.create_line(start.point, end.point)
    }),
    ..LINE
};

const SCREEN: Function = Function {
    key: "line.screen",
    help: "A line between two positions of the crosshair.",
    parameters: &[
        Parameter::position("start", "INDICATE START POSITION"),
        Parameter::position("end", "INDICATE END POSITION").banded(Band::Line),
    ],
    ..KEY_IN
};

const JOIN: Function = Function {
    key: "line.join",
    help: "The line that joins two points of the part.",
    example: "P1 = POINT/0, 0\nP2 = POINT/80, 50\nL1 = LINE/P1, P2",
    parameters: &[
        Parameter::pick("p1", Filter::POINT, "INDICATE FIRST POINT"),
        Parameter::pick("p2", Filter::POINT, "INDICATE SECOND POINT"),
    ],
    build: Some(|draft, given| {
        let [start, end] = given.picks(["p1", "p2"])?;
        draft.create_line(draft.point(start.pointer)?, draft.point(end.pointer)?)
    }),
    manual_form: 2,
    ..LINE
};

const JOIN_CURVES: Function = Function {
    key: "line.join-curves",
    help: "The line that joins the ends of two curves: those nearer the picks, or those nearest each other that do not touch.",
    example: "L1 = LINE/0, 0, 10, 0\nL2 = LINE/20, 10, 30, 10\nL3 = LINE/ENDOF, L1, L2",
    parameters: &[
        Parameter::pick("a", Filter::CURVE, "INDICATE END OF FIRST CURVE").after("ENDOF"),
        Parameter::pick("b", Filter::CURVE, "INDICATE END OF SECOND CURVE"),
        WHICH,
        NEAR,
    ],
    build: Some(join_curves),
    manual_form: 13,
    ..LINE
};

fn join_curves(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks: [Pick; 2] = given.picks(["a", "b"])?;
    let (firsts, seconds) = (draft.ends(picks[0])?, draft.ends(picks[1])?);
    let joining = |from: &Answer<Point>, to: &Answer<Point>| Answer {
        item: [from.item, to.item],
        places: vec![from.item, to.item],
        branch: 2 * from.branch + to.branch,
        share: 0.0,
        is_within: true,
    };
    let mut answers: Vec<_> =
        firsts.iter().flat_map(|from| seconds.iter().map(|to| joining(from, to))).collect();
    let (length, slack) = (
        |it: &Answer<[Point; 2]>| (it.item[1] - it.item[0]).norm(),
        draft.path(picks[0].pointer)?.tolerance(),
    );
    answers.retain(|answer| length(answer) > slack);
    ensure!(!answers.is_empty(), "the curves are joined already");
    let is_pointed = picks.iter().any(|pick| pick.at.is_some());
    if draft.is_first_time && !is_pointed && given.0.len() == picks.len() {
        let shortest = answers.iter().map(length).fold(f64::INFINITY, f64::min);
        answers.retain(|answer| length(answer) <= shortest + slack);
    }
    let [start, end] = draft.choose(given, &picks, answers)?;
    draft.create_line(start, end)
}

const DIVIDE: Function = Function {
    key: "line.divide",
    help: "A line's equal parts, as lines of their own. The whole line stays, and they follow it.",
    example: "L1 = LINE/0, 0, 30, 0\nLINE/DIVIDE, L1, 3",
    parameters: &[
        Parameter::pick("line", Filter::of("a line with two ends", &[2]), "INDICATE LINE")
            .after("DIVIDE"),
        Parameter::count("count", 2, "NUMBER OF SEGMENTS ="),
    ],
    build: Some(|draft, given| {
        let (line, count): (_, u32) = (draft.line(given.get("line")?)?, given.get("count")?);
        let at = |index: u32| line.start.lerp(&line.end, f64::from(index) / f64::from(count));
        (0..count).try_for_each(|index| draft.create_line(at(index), at(index + 1)))
    }),
    manual_form: 12,
    ..LINE
};

const AXIS: Function = Function {
    key: "line.axis",
    help: "The X or the Y axis of the work plane, as an infinite line.",
    example: "L1 = LINE/XAXIS",
    parameters: &[Parameter::choice("axis", &["XAXIS", "YAXIS"], "WHICH AXIS?")],
    build: Some(|draft, given| {
        let direction = [draft.view().x, draft.view().y][given.get::<usize>("axis")?];
        draft.create(Ray {
            origin: draft.plane.to_model(Point2::origin()),
            direction,
            both_ways: true,
        })
    }),
    ..LINE
};

const INFINITE: Function = Function {
    key: "line.infinite",
    help: "The line through two positions that has no ends. It is for building on, and does not count in the extents.",
    example: "L1 = LINE/INFINITE, 0, 0, 30, 40",
    parameters: &[
        Parameter::position("start", "INDICATE FIRST POSITION").after("INFINITE"),
        Parameter::position("end", "INDICATE SECOND POSITION").banded(Band::Line),
    ],
    build: Some(|draft, given| {
        let origin: Point = given.get("start")?;
        let direction = (given.get::<Point>("end")? - origin).try_normalize(0.0);
        let direction =
            direction.context("the positions are the same, so they give no direction")?;
        draft.create(Ray { origin, direction, both_ways: true })
    }),
    ..LINE
};
