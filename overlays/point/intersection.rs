//! The point where two curves meet.

use anyhow::{Result, bail, ensure};

use crate::entity::{Construction, Coplanar, Form};
use crate::function::{Filter, Function, Given, Kind, Needs, Parameter, Pick, Work};
use crate::geometry::planar::{Curve, Meeting, crossings, meet};
use crate::geometry::{Point, Point2};

const SIDES: [&str; 4] = ["XSMALL", "XLARGE", "YSMALL", "YLARGE"];

pub const INTERSECTION: Function = Function {
    key: "point.intersection",
    major: "POINT",
    help: "The point where two curves cross, or where they would if extended. Of several, \
           the one nearest the picks is taken, or the one that a minor word chooses.",
    example: "L1 = LINE/-9, 3, 9, 3\nC1 = CIRCLE/0, 0, 5\nP1 = POINT/XLARGE, INTOF, L1, C1",
    parameters: &[
        Parameter::new("side", Kind::Choice(&SIDES), "WHICH INTERSECTION?").optional(),
        Parameter::pick("a", Filter::CURVE, "INDICATE FIRST CURVE").after("INTOF"),
        Parameter::pick("b", Filter::CURVE, "INDICATE SECOND CURVE"),
    ],
    core: intersection,
    creates: true,
    ..Function::PLAIN
};

fn intersection(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let picks: [Pick; 2] = [given.get("a")?, given.get("b")?];
    let parents = picks.map(|pick| pick.pointer);
    let Coplanar { plane, curves } = Coplanar::of(work.common, parents)?;
    let (view, side) = (work.common.work_view(), given.optional::<usize>("side"));
    let mut places = crossings_of(&curves);
    // A minor word chooses among all the answers, so it means the same wherever the curves end.
    if let [[first], [second]] = [&curves[0][..], &curves[1][..]]
        && (places.is_empty() || side.is_some())
    {
        places = meeting_of(first, second)?;
    }
    ensure!(!places.is_empty(), "the curves do not cross");
    let places: Vec<Point> = places.into_iter().map(|place| plane.to_model(place)).collect();
    let seen = |place: &Point| view.to_local(*place).xy();
    let score = |place: &Point| match side {
        Some(side) => seen(place)[side / 2] * if side % 2 == 0 { 1.0 } else { -1.0 },
        None => {
            picks.iter().filter_map(|pick| pick.at).map(|at| (seen(&at) - seen(place)).norm()).sum()
        }
    };
    let best = choose(&places, score, side)?;
    let indicator = side.map_or(0, |side| side as i64 + 1);
    work.create(
        best,
        Construction::of(Form::POINT_AT_INTERSECTION, &parents).indicating(&[indicator]),
    )
}

/// The place with the lowest score, if there is no tie for it.
fn choose(places: &[Point], score: impl Fn(&Point) -> f64, side: Option<usize>) -> Result<Point> {
    let mut ranked = places.to_vec();
    ranked.sort_by(|a, b| score(a).total_cmp(&score(b)));
    let is_tied = matches!(ranked[..], [best, next, ..] if score(&next) - score(&best) <= 1e-9 * (next - best).norm());
    match side {
        _ if !is_tied => Ok(ranked[0]),
        Some(side) => bail!(
            "{} does not tell the intersections apart; choose along the other axis",
            SIDES[side]
        ),
        None => bail!(Needs {
            parameter: "side",
            reason: "the curves meet more than once; choose with XSMALL, XLARGE, YSMALL or YLARGE"
        }),
    }
}

/// Each place once, though two pieces of a string may share it.
fn crossings_of([first, second]: &[Vec<Curve>; 2]) -> Vec<Point2> {
    let mut places: Vec<Point2> = Vec::new();
    for (first, second) in
        first.iter().flat_map(|first| second.iter().map(move |second| (first, second)))
    {
        for place in crossings(first, second) {
            if places
                .iter()
                .all(|known| (known - place).norm() > 8.0 * first.tolerance_with(second))
            {
                places.push(place);
            }
        }
    }
    places
}

fn meeting_of(first: &Curve, second: &Curve) -> Result<Vec<Point2>> {
    match meet(first, second) {
        Meeting::Parallel => bail!("the lines are parallel, so they do not intersect"),
        Meeting::Concentric => bail!("the circles are concentric, so they do not intersect"),
        Meeting::Apart => bail!("the curves do not meet, even if extended"),
        meeting => Ok(meeting.points()),
    }
}
