//! Lines that touch curves.

use anyhow::{Result, bail, ensure};

use super::{BASE_LINE, LINE, START};
use crate::entity::{Coplanar, Line};
use crate::function::{
    Answer, Draft, Filter, Function, Given, NEAR, Needs, Parameter, Pick, WHICH,
};
use crate::geometry::contact::{self, Spot};
use crate::geometry::planar::left_of;
use crate::geometry::{Point, Vector2};

const HANDS: [&str; 2] = ["LEFT", "RIGHT"];
const HAND: Parameter = Parameter::choice("hand", &HANDS, "PASS IT ON WHICH SIDE?").optional();
const CURVE: Parameter =
    Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE, NEAR TANGENT").after("TANTO");

/// 1 if a line that runs this way passes to the left of the curve that it touches here, and else -1.
fn hand(spot: &Spot, way: Vector2) -> f64 {
    -(way.dot(&spot.direction) * spot.curvature).signum()
}

/// Keeps the answers that pass a curve on the side that a parameter names.
fn keep_hand<T>(
    draft: &Draft<'_>,
    given: &Given,
    (name, pick): (&'static str, Pick),
    answers: &mut Vec<Answer<T>>,
    hand_of: impl Fn(&T) -> f64,
) -> Result<()> {
    let is_open =
        || answers.iter().any(|answer| hand_of(&answer.item) != hand_of(&answers[0].item));
    let is_chosen_otherwise =
        pick.at.is_some() || given.all("which").chain(given.all("near")).next().is_some();
    match given.optional::<f64>(name) {
        Some(word) => answers.retain(|answer| hand_of(&answer.item) == 1.0 - 2.0 * word),
        None if draft.is_first_time && !is_chosen_otherwise && is_open() => {
            bail!(Needs {
                parameter: name,
                reason: "there is more than one tangent; say LEFT or RIGHT of each curve"
            })
        }
        None => {}
    }
    ensure!(!answers.is_empty(), "no tangent passes {} on that side", draft.label(pick.pointer));
    Ok(())
}

pub const TO_TWO: Function = Function {
    key: "line.two-tangents",
    help: "The line that touches two curves near the picks. LEFT and RIGHT say on which side of each it passes, looking along it.",
    example: "C1 = CIRCLE/0, 0, 10\nC2 = CIRCLE/40, 0, 5\nL1 = LINE/LEFT, TANTO, C1, LEFT, TANTO, C2",
    parameters: &[
        Parameter { name: "hand_a", prompt: "PASS FIRST ON WHICH SIDE?", ..HAND },
        Parameter { name: "a", prompt: "INDICATE FIRST CURVE", ..CURVE },
        Parameter { name: "hand_b", prompt: "PASS SECOND ON WHICH SIDE?", ..HAND },
        Parameter { name: "b", prompt: "INDICATE SECOND CURVE", ..CURVE },
        WHICH,
        NEAR,
    ],
    build: Some(to_two),
    manual_form: 3,
    ..LINE
};

fn to_two(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks = given.picks(["a", "b"])?;
    let curves = draft.coplanar(&picks, &[])?;
    let hands = |spots: &[Spot; 2]| spots.map(|spot| hand(&spot, spots[1].point - spots[0].point));
    let tangents = contact::common_tangents(curves.pair()).into_iter();
    let mut answers: Vec<_> =
        tangents.map(|spots| Answer::at(spots, &curves, &hands(&spots))).collect();
    ensure!(
        !answers.is_empty(),
        "no line touches both curves: one is straight, or lies within the other"
    );
    for (index, name) in ["hand_a", "hand_b"].into_iter().enumerate() {
        keep_hand(draft, given, (name, picks[index]), &mut answers, |spots| hands(spots)[index])?;
    }
    let [start, end] =
        draft.choose(given, &picks, answers)?.map(|spot| curves.plane.to_model(spot.point));
    draft.create_line(start, end)
}

pub const FROM_POINT: Function = Function {
    key: "line.point-tangent",
    help: "The line from a point that touches a curve near the pick. LEFT and RIGHT say on which side of the curve it passes.",
    example: "C1 = CIRCLE/0, 0, 10\nP1 = POINT/40, 0\nL1 = LINE/P1, RIGHT, TANTO, C1",
    parameters: &[START, HAND, CURVE, WHICH, NEAR],
    build: Some(from_point),
    manual_form: 5,
    ..LINE
};

fn from_point(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (start, curve): (Point, Pick) = (given.get("start")?, given.get("curve")?);
    let curves = draft.coplanar(&[curve], &[start])?;
    let (path, from) = (&curves.paths[0], curves.plane.to_local(start));
    let mut spots = contact::tangents_from(path, from);
    ensure!(
        !spots.is_empty(),
        "no line from that point touches the curve: the point is inside it, or it is straight"
    );
    spots.retain(|spot| (spot.point - from).norm() > 1e-4 * path.bounds().size().norm());
    ensure!(!spots.is_empty(), "the point is on the curve, so the tangent would have no length");
    let hand_of = |[spot]: &[Spot; 1]| hand(spot, spot.point - from);
    let mut answers =
        spots.into_iter().map(|spot| Answer::at([spot], &curves, &[hand_of(&[spot])])).collect();
    keep_hand(draft, given, ("hand", curve), &mut answers, hand_of)?;
    let [spot] = draft.choose(given, &[curve], answers)?;
    draft.create_line(start, curves.plane.to_model(spot.point))
}

pub const PARALLEL: Function = Function {
    key: "line.parallel-tangent",
    help: "A line parallel to another and as long, which touches a curve at its middle.",
    example: "L1 = LINE/0, 0, 30, 0\nC1 = CIRCLE/10, 20, 5\nL2 = LINE/PARLEL, L1, TANTO, C1, YLARGE",
    parameters: &[BASE_LINE.after("PARLEL"), CURVE, WHICH, NEAR],
    build: Some(|draft, given| {
        let (line, touch) = touching(draft, given, |along| along)?;
        draft.create_shifted(given.get("line")?, touch - nalgebra::center(&line.start, &line.end))
    }),
    manual_form: 10,
    ..LINE
};

pub const PERPENDICULAR: Function = Function {
    key: "line.perpendicular-tangent",
    help: "The line that leaves another squarely, and ends where it touches a curve.",
    example: "L1 = LINE/0, 0, 30, 0\nC1 = CIRCLE/10, 20, 5\nL2 = LINE/PERPTO, L1, TANTO, C1, XLARGE",
    parameters: &[BASE_LINE.after("PERPTO"), CURVE, WHICH, NEAR],
    build: Some(|draft, given| {
        let (line, touch) = touching(draft, given, left_of)?;
        draft.create_line(
            line.start + line.direction() * line.direction().dot(&(touch - line.start)),
            touch,
        )
    }),
    manual_form: 11,
    ..LINE
};

/// The base line, and where the curve runs in a direction that follows from that line's.
fn touching(
    draft: &mut Draft<'_>,
    given: &Given,
    turn: fn(Vector2) -> Vector2,
) -> Result<(Line, Point)> {
    let picks = given.picks(["curve", "line"])?;
    let (line, curves): (Line, Coplanar) = (draft.line(picks[1])?, draft.coplanar(&picks, &[])?);
    let way = turn(curves.paths[1].jet(0.0).direction().xy());
    let spots = contact::tangents_along(&curves.paths[0], way).into_iter();
    let answers: Vec<_> =
        spots.map(|spot| Answer::at([spot], &curves, &[hand(&spot, way)])).collect();
    ensure!(!answers.is_empty(), "no line in that direction touches the curve");
    let [spot] = draft.choose(given, &picks, answers)?;
    Ok((line, curves.plane.to_model(spot.point)))
}
