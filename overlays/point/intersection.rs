//! The point where two curves meet.

use anyhow::{Result, bail};

use super::POINT;
use crate::function::{Answer, Draft, Filter, Function, Given, NEAR, Parameter, WHICH};
use crate::geometry::contact::{self, Spot};
use crate::geometry::path::Path;
use crate::geometry::planar::{Meeting, meet};
use crate::geometry::surfaces::nearest::Target;

pub const INTERSECTION: Function = Function {
    key: "point.intersection",
    help: "The point where two curves cross, or where they would if extended. Of several, \
           the one nearest the picks is taken, or the one that a minor word chooses.",
    example: "L1 = LINE/-9, 3, 9, 3\nC1 = CIRCLE/0, 0, 5\nP1 = POINT/XLARGE, INTOF, L1, C1",
    parameters: &[
        Parameter { prompt: "WHICH INTERSECTION?", ..WHICH },
        Parameter::pick("a", Filter::CURVE, "INDICATE FIRST CURVE").after("INTOF"),
        Parameter::pick("b", Filter::CURVE, "INDICATE SECOND CURVE"),
        NEAR,
    ],
    build: Some(intersection),
    manual_form: 8,
    ..POINT
};

fn intersection(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks = given.picks(["a", "b"])?;
    let curves = match draft.coplanar(&picks, &[]) {
        Err(why) if picks[0].pointer != picks[1].pointer => {
            let (path, other) = (draft.path(picks[0].pointer)?, draft.path(picks[1].pointer)?);
            let answers = Answer::of_hits(&Target::of_path(&other.reaching(&path.bounds())), &path);
            let point = if answers.is_empty() {
                return Err(why);
            } else {
                draft.choose(given, &picks, answers)?
            };
            return draft.create(point);
        }
        flat => flat?,
    };
    let plain = curves.pair().map(Path::plain);
    // For lines and circles a minor word chooses among all the answers, so that it means the same
    // wherever they end.
    let takes_any = given.optional::<usize>("which").is_some() && plain.iter().all(Option::is_some);
    let answer = |spots: [Spot; 2]| {
        let answer = Answer::at(spots, &curves, &[spots[0].direction.perp(&spots[1].direction)]);
        let is_only_one = curves.paths.iter().all(Path::is_straight);
        Answer {
            is_within: answer.is_within || takes_any,
            branch: if is_only_one { 0 } else { answer.branch },
            ..answer
        }
    };
    let answers: Vec<_> = contact::crossings(curves.pair()).into_iter().map(answer).collect();
    if answers.is_empty() {
        match plain[0].zip(plain[1]).map(|(first, second)| meet(&first, &second)) {
            Some(Meeting::Parallel) => bail!("the lines are parallel, so they do not intersect"),
            Some(Meeting::Concentric) => {
                bail!("the circles are concentric, so they do not intersect")
            }
            _ => bail!("the curves do not meet, even if extended"),
        }
    }
    let [spot, _] = draft.choose(given, &picks, answers)?;
    draft.create(curves.plane.to_model(spot.point))
}
