//! The questions that each way of selecting asks.

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::dialogue::Dialogue;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::{Station, Tone};
use super::ways::{self, Way};
use crate::common::{Aspect, Pointer};
use crate::display::fence::Side;
use crate::function::{Band, Filter, Kind, Position, Value};
use crate::geometry::{Point, Point2};
use crate::grapl::{Datum, evaluate};
use crate::selection::Description;
use crate::text::counted;

const CURVE: Kind = Kind::Pick(Filter { noun: "a curve", ..Filter::ANY });

#[derive(Default)]
pub struct Found {
    pub pointers: Vec<Pointer>,
    /// It was picked or named alone, so that choosing it again drops it.
    pub is_single: bool,
    pub remarks: Vec<(Tone, String)>,
}

impl From<Vec<Pointer>> for Found {
    fn from(pointers: Vec<Pointer>) -> Self {
        Self { pointers, ..Self::default() }
    }
}

impl Station {
    fn curve(&self, reply: &Reply) -> Result<Pointer> {
        let Value::Pick(pick) = self.answer(CURVE, reply)? else { bail!("expected a curve") };
        Ok(pick.pointer)
    }

    pub(super) fn chain(&self, reply: &Reply) -> Result<Found> {
        let chain = self.pool()?.chain(self.curve(reply)?)?;
        let kind = if chain.is_closed { "A CLOSED" } else { "AN OPEN" };
        let curves = counted(chain.curves.len(), "CURVE", "CURVES");
        let mut remarks = vec![(Tone::Plain, format!("{kind} CHAIN OF {curves}"))];
        remarks.extend(chain.faults.into_iter().map(|fault| (Tone::Warning, fault)));
        Ok(Found { remarks, ..chain.curves.into() })
    }

    pub(super) fn typed_corners(&self, text: &str) -> Result<Vec<Point2>> {
        const EXPECTED: &str =
            "expected x, y for each of two corners of a box, or more of a polygon";
        let number = |datum: Datum| match datum {
            Datum::Number(value) => Kind::Number.check_number(value),
            _ => bail!(EXPECTED),
        };
        let data = evaluate(text, &self.workspace.common).context(EXPECTED)?;
        let numbers = data.into_iter().map(number).collect::<Result<Vec<f64>>>()?;
        let (corners @ [_, _, ..], []) = numbers.as_chunks::<2>() else { bail!(EXPECTED) };
        Ok(corners.iter().copied().map(Point2::from).collect())
    }

    fn corner(&self, reply: &Reply) -> Result<Point> {
        let Value::Position(position) = self.answer(Kind::Position, reply)? else {
            bail!("expected a position")
        };
        Ok(position.point)
    }

    /// A region whose last corner was pointed at lies in the screen, and any other in the work plane.
    fn in_region(&self, side: Side, corners: &[Point], is_pointed: bool) -> Result<Found> {
        let view = if is_pointed { self.aim()?.0.view } else { self.workspace.common.work_frame() };
        let seen: Vec<Point2> = corners.iter().map(|corner| view.to_local(*corner).xy()).collect();
        Ok(self.pool()?.seen_along(view).in_region(side, &seen)?.into())
    }
}

impl Dialogue {
    /// Asks the questions of one way.
    pub(super) async fn find(&self, way: Way, prompt: &Prompt) -> Outcome<Found> {
        match way {
            Way::Chain => {
                self.ask(within(prompt, "INDICATE A CURVE OF THE CHAIN", CURVE), Station::chain)
                    .await
            }
            Way::ChainBetween => self.chain_between(prompt).await,
            Way::Box(side) => self.in_box(side, prompt).await,
            Way::Polygon => {
                let side = self.choose_among("TAKE WHAT IS", &Side::WORDS, prompt).await?;
                self.in_polygon(Side::ALL[side], prompt).await
            }
            Way::Described(description) => self.described(description, prompt).await,
            Way::ColourPenOrFont => {
                let index =
                    self.choose_among("SELECT BY", &["COLOR", "PEN", "FONT"], prompt).await?;
                let aspect = [Aspect::Colour, Aspect::Pen, Aspect::Font][index];
                self.described(Description::By(aspect), prompt).await
            }
            // These have no questions, and are done as soon as they are chosen.
            Way::All | Way::Displayed | Way::Mode(_) => Err(Leave::Reject),
        }
    }

    async fn choose_among(
        &self,
        text: &str,
        words: &'static [&'static str],
        prompt: &Prompt,
    ) -> Outcome<usize> {
        let kind = Kind::Choice(words);
        self.ask_number(within(prompt, text, kind), kind).await.map(|index| index as usize)
    }

    async fn described(&self, description: Description, prompt: &Prompt) -> Outcome<Found> {
        let answers = {
            let station = self.station();
            let pool = station.pool();
            pool.and_then(|pool| ways::answers(&station.workspace.common, &pool, description))
        };
        let prompt = Prompt {
            listing: answers.map_err(|why| self.give_up(&why))?,
            ..within(prompt, ways::question(description), Kind::Text)
        };
        let found = self.ask(prompt, |station, reply| {
            let Reply::Line(text) = reply else { bail!("nothing was typed; [ goes back") };
            Ok(station.pool()?.described(description, text)?.into())
        });
        found.await
    }

    async fn chain_between(&self, prompt: &Prompt) -> Outcome<Found> {
        let first =
            self.ask(within(prompt, "INDICATE THE FIRST CURVE", CURVE), |station, reply| {
                let first = station.curve(reply)?;
                station.pool()?.chain_between(first, first).map(|_| first)
            });
        let first = first.await?;
        let chosen = Arc::new([&prompt.chosen[..], &[first]].concat());
        let prompt = Prompt { chosen, ..within(prompt, "INDICATE THE LAST CURVE", CURVE) };
        let found = self.ask(prompt, |station, reply| {
            Ok(station.pool()?.chain_between(first, station.curve(reply)?)?.into())
        });
        found.await
    }

    async fn in_box(&self, side: Side, prompt: &Prompt) -> Outcome<Found> {
        loop {
            let asked = self.corner_prompt(prompt, "FIRST CORNER OF THE BOX", Band::Window, &[]);
            let first = self.ask(asked, Station::corner).await?;
            let asked = self.corner_prompt(prompt, "OPPOSITE CORNER", Band::Window, &[first]);
            let found = self.ask(asked, |station, reply| {
                station.in_region(
                    side,
                    &[first, station.corner(reply)?],
                    !matches!(reply, Reply::Line(_)),
                )
            });
            match found.await {
                Err(Leave::Reject) => {}
                found => return found,
            }
        }
    }

    async fn in_polygon(&self, side: Side, prompt: &Prompt) -> Outcome<Found> {
        let (mut corners, mut is_pointed) = (Vec::new(), false);
        loop {
            let text =
                if corners.len() < 3 { "CORNER OF THE POLYGON" } else { "CORNER, OR ] TO CLOSE" };
            let asked = self.corner_prompt(prompt, text, Band::Polygon, &corners);
            let corner =
                |station: &Station, reply: &Reply| Ok((station.corner(reply)?, reply.clone()));
            match self.ask(asked, corner).await {
                Ok((corner, reply)) => {
                    corners.push(corner);
                    is_pointed = !matches!(reply, Reply::Line(_));
                }
                Err(Leave::Reject) if corners.pop().is_some() => {}
                Err(Leave::Complete) if !corners.is_empty() => {
                    let mut station = self.station();
                    station.message.clear();
                    // Closing it keeps two corners from being taken for a box.
                    match station.in_region(
                        side,
                        &[&corners[..], &corners[..1]].concat(),
                        is_pointed,
                    ) {
                        Ok(found) => return Ok(found),
                        Err(why) => station.refuse(&why),
                    }
                }
                Err(leave) => return Err(leave),
            }
        }
    }

    fn corner_prompt(&self, prompt: &Prompt, text: &str, band: Band, corners: &[Point]) -> Prompt {
        if let Some(last) = corners.last() {
            self.station().last_position = Value::Position(Position::at(*last));
        }
        Prompt { band, anchors: corners.to_vec(), ..within(prompt, text, Kind::Position) }
    }
}

/// A question that is asked in the course of a selection.
fn within(prompt: &Prompt, text: &str, kind: Kind) -> Prompt {
    Prompt {
        title: prompt.title.clone(),
        help: ways::HELP.to_owned(),
        chosen: prompt.chosen.clone(),
        is_selecting: true,
        ..Prompt::new(text, Expecting::Value(kind))
    }
}
