//! Choosing among a construction's answers: by a minor word, a position, the picks, or as before.

use anyhow::{Context, Result, bail, ensure};

use super::{Decision, Draft, Given, Needs, Parameter, Pick};
use crate::entity::Coplanar;
use crate::geometry::contact::{self, Spot};
use crate::geometry::planar::left_of;
use crate::geometry::{Point, Vector, section};

/// The last five count along the first curve.
const WORDS: [&str; 9] =
    ["XSMALL", "XLARGE", "YSMALL", "YLARGE", "FIRST", "LAST", "SECOND", "THIRD", "FOURTH"];

pub const WHICH: Parameter = Parameter::choice("which", &WORDS, "WHICH ONE?").optional();
pub const NEAR: Parameter =
    Parameter::position("near", "INDICATE NEAR THE ONE WANTED").after("NEAR").optional();

#[derive(Clone, Debug)]
pub struct Answer<T> {
    pub item: T,
    /// Where it is on each curve that was picked.
    pub places: Vec<Point>,
    /// Tells it from the others, however the curves move. 0 is where two branches meet.
    pub branch: i64,
    /// How far along the curves it is, which tells apart the answers of one branch.
    pub share: f64,
    /// Whether it needs no curve to be extended.
    pub is_within: bool,
}

impl<const N: usize> Answer<[Spot; N]> {
    /// From a spot on each of the first curves. Its branch is the side that `sides` puts it on.
    pub fn at(spots: [Spot; N], curves: &Coplanar, sides: &[f64]) -> Self {
        let shares =
            spots.iter().zip(&curves.paths).map(|(spot, path)| spot.station / path.last_station());
        let digit = |branch: i64, side: &f64| 2 * branch + i64::from(*side > 0.0);
        Self {
            places: spots.iter().map(|spot| curves.plane.to_model(spot.point)).collect(),
            branch: if sides.iter().any(|side| side.abs() < 1e-6) {
                0
            } else {
                sides.iter().fold(1, digit)
            },
            share: shares.sum(),
            is_within: spots.iter().all(|spot| spot.is_within),
            item: spots,
        }
    }
}

impl<T> Answer<T> {
    /// The same answer, standing for something else.
    pub fn with<U>(&self, item: U) -> Answer<U> {
        Answer {
            item,
            places: self.places.clone(),
            branch: self.branch,
            share: self.share,
            is_within: self.is_within,
        }
    }

    fn middle(&self) -> Point {
        let sum: Vector = self.places.iter().map(|place| place.coords).sum();
        (sum / self.places.len() as f64).into()
    }
}

/// Those that need no extension, if there are any.
fn preferring_within<T>(mut answers: Vec<Answer<T>>) -> Vec<Answer<T>> {
    if answers.iter().any(|answer| answer.is_within) {
        answers.retain(|answer| answer.is_within);
    }
    answers
}

/// The answer with the lowest score; `None` if there is a tie for it.
fn best<T>(mut answers: Vec<Answer<T>>, score: impl Fn(&Answer<T>) -> f64) -> Option<Answer<T>> {
    answers.sort_by(|a, b| score(a).total_cmp(&score(b)));
    let is_tied = matches!(&answers[..], [best, next, ..]
        if score(next) - score(best) <= 1e-9 * (next.middle() - best.middle()).norm());
    answers.into_iter().next().filter(|_| !is_tied)
}

impl Draft<'_> {
    /// There must be at least one answer. A function that calls this takes [`WHICH`] and [`NEAR`].
    pub fn choose<T>(
        &mut self,
        given: &Given,
        picks: &[Pick],
        answers: Vec<Answer<T>>,
    ) -> Result<T> {
        let chosen = match (given.optional::<usize>("which"), given.optional("near")) {
            (Some(word), _) => self.by_word(word, answers)?,
            (_, Some(near)) if self.is_first_time || given.all("near").any(is_moving) => {
                self.nearest(near, answers)?
            }
            _ if !self.is_first_time => self.as_before(answers)?,
            _ => self.by_picks(picks, answers)?,
        };
        self.decide(Decision::Branch, |_| Ok(chosen.branch as f64))?;
        self.decide(Decision::Share, |_| Ok(chosen.share))?;
        Ok(chosen.item)
    }

    fn by_word<T>(&self, word: usize, answers: Vec<Answer<T>>) -> Result<Answer<T>> {
        if let Some(place) = word.checked_sub(4) {
            let mut answers = preferring_within(answers);
            answers.sort_by(|a, b| a.share.total_cmp(&b.share).then(a.branch.cmp(&b.branch)));
            let (count, index) =
                (answers.len(), [0, answers.len().saturating_sub(1), 1, 2, 3][place]);
            return answers.into_iter().nth(index).with_context(|| {
                format!("there are only {count} answers, and no {}", WORDS[word])
            });
        }
        let (axis, sign) = (word / 2, if word.is_multiple_of(2) { 1.0 } else { -1.0 });
        let chosen =
            best(preferring_within(answers), |answer| sign * self.seen(answer.middle())[axis]);
        chosen.with_context(|| {
            format!("{} does not tell the answers apart; choose along the other axis", WORDS[word])
        })
    }

    fn nearest<T>(&self, near: Point, answers: Vec<Answer<T>>) -> Result<Answer<T>> {
        let distance = |answer: &Answer<T>| (self.seen(answer.middle()) - self.seen(near)).norm();
        best(answers, distance).context("that position is as near one answer as another")
    }

    fn as_before<T>(&self, mut answers: Vec<Answer<T>>) -> Result<Answer<T>> {
        let [branch, share] =
            [Decision::Branch, Decision::Share].map(|it| self.decided(it).unwrap_or(0.0));
        answers
            .retain(|answer| branch == 0.0 || answer.branch == 0 || answer.branch as f64 == branch);
        let distance = |answer: &Answer<T>| (answer.share - share).abs();
        let nearest = preferring_within(answers)
            .into_iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.context("the answer that was chosen is no longer there")
    }

    fn by_picks<T>(&self, picks: &[Pick], answers: Vec<Answer<T>>) -> Result<Answer<T>> {
        let distance = |answer: &Answer<T>| {
            let pairs = picks
                .iter()
                .zip(&answer.places)
                .filter_map(|(pick, place)| Some((pick.at?, place)));
            pairs.map(|(at, place)| (self.seen(at) - self.seen(*place)).norm()).sum()
        };
        let Some(chosen) = best(preferring_within(answers), distance) else {
            bail!(Needs {
                parameter: "which",
                reason: "there is more than one answer; choose with XSMALL, XLARGE, YSMALL or YLARGE, or with NEAR"
            })
        };
        Ok(chosen)
    }
}

/// Whether a position follows a point or a variable.
fn is_moving(position: &super::Value) -> bool {
    position.numbers().iter().any(|number| number.formula.is_some())
}

const SIDES: [&str; 8] =
    ["LEFT", "RIGHT", "INSIDE", "OUTSIDE", "XSMALL", "XLARGE", "YSMALL", "YLARGE"];

pub const SIDE: Parameter = Parameter::choice("side", &SIDES, "WHICH SIDE?").optional();
pub const ON_SIDE: Parameter = Parameter { prompt: "INDICATE SIDE", ..NEAR };

impl Draft<'_> {
    /// 1 for the left of the first curve, and -1 for its right. For [`SIDE`] and [`ON_SIDE`].
    pub fn side(&mut self, given: &Given, curves: &Coplanar) -> Result<f64> {
        let path = &curves.paths[0];
        let area = section::signed_area(path);
        let inside =
            Some(area.signum()).filter(|_| area.abs() > 1e-9 * path.bounds().size().norm_squared());
        let Some(word) = given.optional::<usize>("side") else {
            let near = given.optional("near").ok_or(Needs {
                parameter: "near",
                reason: "say which side, by a word or with NEAR",
            })?;
            // A closed curve keeps its inside, though it should come to run the other way.
            let turning = inside.filter(|_| path.is_closed()).unwrap_or(1.0);
            let side = self.decide(Decision::Side, |draft| {
                let distance = contact::side(path, curves.plane.seen_from(&draft.view(), near));
                ensure!(
                    distance.abs() > path.tolerance(),
                    "that position is on the curve, and on neither side"
                );
                Ok(distance.signum() * turning)
            });
            return Ok(side? * turning);
        };
        let first = match word / 2 {
            0 => 1.0,
            1 => inside.context("the curve has no inside; say LEFT or RIGHT")?,
            axis => {
                let left = left_of(path.jet(path.last_station() / 2.0).direction().xy()).push(0.0);
                let seen =
                    self.view().vector_to_local(curves.plane.frame.vector_to_model(left))[axis - 2];
                ensure!(
                    seen.abs() > 1e-9,
                    "{} does not tell the sides apart; choose along the other axis",
                    SIDES[word]
                );
                -seen.signum()
            }
        };
        Ok(if word.is_multiple_of(2) { first } else { -first })
    }

    /// Where a line from `place` meets a curve squarely: the nearest such spot, unless another is chosen.
    pub fn foot(&mut self, given: &Given, pick: Pick, place: Point) -> Result<Point> {
        let curves = self.coplanar(&[pick], &[place])?;
        let from = curves.plane.to_local(place);
        let answer = |spot: Spot| {
            let is_nearest_around =
                1.0 - spot.curvature * spot.direction.perp(&(from - spot.point));
            Answer::at([spot], &curves, &[is_nearest_around])
        };
        let answers: Vec<_> =
            contact::feet(&curves.paths[0], from).into_iter().map(answer).collect();
        ensure!(!answers.is_empty(), "no one line from that position meets the curve squarely");
        let [spot] =
            self.choose(given, &[Pick { at: pick.at.or(Some(place)), ..pick }], answers)?;
        Ok(curves.plane.to_model(spot.point))
    }

    /// The two ends of an open curve, as answers.
    pub fn ends(&self, pick: Pick) -> Result<Vec<Answer<Point>>> {
        let path = self.path(pick.pointer)?;
        ensure!(!path.is_closed(), "{} is closed, and has no ends", self.label(pick.pointer));
        let answer = |end: usize| {
            let item = path.ends()[end];
            Answer { item, places: vec![item], branch: end as i64 + 1, share: 0.0, is_within: true }
        };
        let ends: Vec<_> = (0..2).filter(|end| !path.endless[*end]).map(answer).collect();
        ensure!(!ends.is_empty(), "{} is infinite, and has no ends", self.label(pick.pointer));
        Ok(ends)
    }
}
