//! The dialogue of a selection.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::dialogue::Dialogue;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::{Station, Tone};
use super::ways::{self, Way};
use crate::common::{Aspect, Pointer};
use crate::display::Among;
use crate::display::fence::Side;
use crate::function::{Band, Filter, Kind, Value};
use crate::geometry::{Point, Point2};
use crate::grapl::{Datum, evaluate};
use crate::selection::{Description, Mode, Pool, spell_constraint};
use crate::text::{counted, excerpt};

const CURVE: Kind = Kind::Pick(Filter { noun: "a curve", ..Filter::ANY });

#[derive(Default)]
struct Found {
    pointers: Vec<Pointer>,
    /// It was picked or named alone, so that choosing it again drops it.
    is_single: bool,
    remarks: Vec<(Tone, String)>,
}

impl From<Vec<Pointer>> for Found {
    fn from(pointers: Vec<Pointer>) -> Self {
        Self { pointers, ..Self::default() }
    }
}

/// What one reply comes to.
enum Step {
    Found(Found),
    /// A way that has questions of its own.
    Ask(Way),
    /// A mode, and what followed it on the line.
    Switch(Mode, Option<Box<Step>>),
}

#[derive(Default)]
struct Progress {
    chosen: Arc<Vec<Pointer>>,
    /// The selection before each step, for `[` to go back to.
    earlier: Vec<Arc<Vec<Pointer>>>,
    mode: Mode,
}

impl Progress {
    fn take(&mut self, found: Found) {
        let is_again = found.is_single && self.chosen.contains(&found.pointers[0]);
        let mode = if is_again && self.mode == Mode::Add { Mode::Remove } else { self.mode };
        let mut chosen = Vec::clone(&self.chosen);
        mode.apply(&mut chosen, found.pointers);
        if chosen != *self.chosen {
            self.earlier.push(std::mem::replace(&mut self.chosen, Arc::new(chosen)));
        }
    }
}

impl Station {
    pub(super) fn pool(&self) -> Result<Pool<'_>> {
        Pool::new(&self.workspace.common, self.viewport.among)
    }

    fn step(&self, reply: &Reply) -> Result<Step> {
        let requested = match reply {
            Reply::Line(line) => ways::requested(&self.workspace.common, line)?,
            _ => None,
        };
        let Some((way, rest)) = requested else { return self.picked(reply).map(Step::Found) };
        let (pool, rest_as_reply) = (self.pool()?, Reply::Line(rest.to_owned()));
        Ok(Step::Found(match (way, rest) {
            (Way::All, "") => pool.all()?.into(),
            (Way::Displayed, "") => pool.displayed()?.into(),
            (Way::Mode(mode), "") => return Ok(Step::Switch(mode, None)),
            (_, "") => return Ok(Step::Ask(way)),
            (Way::Mode(mode), _) => {
                let is_mode = |(way, _): (Way, &str)| matches!(way, Way::Mode(_));
                let next = ways::requested(&self.workspace.common, rest)?;
                ensure!(!next.is_some_and(is_mode), "give only one of ADD, REMOVE and ONLY");
                return Ok(Step::Switch(mode, Some(self.step(&rest_as_reply)?.into())));
            }
            (Way::Chain, _) => self.chain(&rest_as_reply)?,
            (Way::Box(side), _) => pool.in_region(side, &self.typed_corners(rest)?)?.into(),
            (Way::Described(description), _) => pool.described(description, rest)?.into(),
            _ => bail!("that way takes nothing after it, so give '{}' apart", excerpt(rest)),
        }))
    }

    fn picked(&self, reply: &Reply) -> Result<Found> {
        let Value::Selection(pointers) = self.answer(Kind::Selection, reply)? else {
            bail!("expected entities")
        };
        let pool = self.pool()?;
        pointers.iter().try_for_each(|pointer| pool.check(*pointer))?;
        Ok(Found { is_single: pointers.len() == 1, ..pointers.into() })
    }

    fn curve(&self, reply: &Reply) -> Result<Pointer> {
        let Value::Pick(pick) = self.answer(CURVE, reply)? else { bail!("expected a curve") };
        Ok(pick.pointer)
    }

    fn chain(&self, reply: &Reply) -> Result<Found> {
        let chain = self.pool()?.chain(self.curve(reply)?)?;
        let kind = if chain.is_closed { "A CLOSED" } else { "AN OPEN" };
        let curves = counted(chain.curves.len(), "CURVE", "CURVES");
        let mut remarks = vec![(Tone::Plain, format!("{kind} CHAIN OF {curves}"))];
        remarks.extend(chain.faults.into_iter().map(|fault| (Tone::Warning, fault)));
        Ok(Found { remarks, ..chain.curves.into() })
    }

    fn typed_corners(&self, text: &str) -> Result<Vec<Point2>> {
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

    fn in_region(&self, side: Side, corners: &[Point]) -> Result<Found> {
        let view = self.workspace.common.work_view();
        let seen: Vec<Point2> = corners.iter().map(|corner| view.to_local(*corner).xy()).collect();
        Ok(self.pool()?.in_region(side, &seen)?.into())
    }

    /// Says why some entities cannot be selected, before the user has to wonder.
    fn tell_of_limits(&mut self) -> Result<()> {
        let common = &self.workspace.common;
        let mut lines = Vec::new();
        if self.viewport.among == Among::Blanked {
            lines.push(match self.pool()?.all()?.len() {
                0 => "NO ENTITY IS BLANKED".to_owned(),
                count => format!("{count} BLANKED; ONLY THEY ARE SHOWN NOW"),
            });
        }
        for constraint in common.modals.constraints.iter() {
            lines.push(format!("CONSTRAINT (1.14): {}", spell_constraint(common, constraint)?));
        }
        lines.iter().for_each(|line| self.tell(Tone::Plain, line));
        Ok(())
    }

    fn tell_of_count(&mut self, chosen: &[Pointer]) -> Result<()> {
        let hidden = match self.pool()?.count_hidden(chosen) {
            0 => String::new(),
            count => format!(", {count} OF THEM HIDDEN"),
        };
        self.tell(Tone::Plain, &format!("{} SELECTED{hidden}; ] WHEN DONE", chosen.len()));
        Ok(())
    }

    fn show_among(&mut self, among: Among) {
        let shown = self.viewport.show_among(among, &self.workspace.common);
        shown.unwrap_or_else(|why| self.refuse(&why));
    }
}

impl Dialogue {
    /// Gathers entities until `]`.
    pub(super) async fn select(
        &self,
        prompt: Prompt,
        selection: Vec<Pointer>,
    ) -> Outcome<Vec<Pointer>> {
        let before = self.station().viewport.among;
        self.station().show_among(prompt.among);
        let outcome = self.gather(Prompt { is_selecting: true, ..prompt }, selection).await;
        self.station().show_among(before);
        outcome
    }

    async fn gather(&self, prompt: Prompt, selection: Vec<Pointer>) -> Outcome<Vec<Pointer>> {
        let mut progress = Progress::default();
        progress.take(selection.into());
        let mut told = if progress.chosen.is_empty() {
            self.station().tell_of_limits()
        } else {
            self.station().tell_of_count(&progress.chosen)
        };
        loop {
            told.map_err(|why| self.give_up(&why))?;
            let prompt = Prompt { chosen: progress.chosen.clone(), ..prompt.clone() };
            match self.ask(listing_ways(&prompt, progress.mode), Station::step).await {
                Ok(step) => self.take_step(step, &prompt, &mut progress).await?,
                Err(Leave::Reject) if let Some(earlier) = progress.earlier.pop() => {
                    progress.chosen = earlier
                }
                Err(Leave::Complete) => return self.finish(&progress.chosen),
                Err(leave) => return Err(leave),
            }
            told = self.station().tell_of_count(&progress.chosen);
        }
    }

    fn finish(&self, chosen: &[Pointer]) -> Outcome<Vec<Pointer>> {
        let mut station = self.station();
        let common = &station.workspace.common;
        // Undo may have taken some away meanwhile.
        let is_there = |pointer: &Pointer| Filter::ANY.check(common, *pointer).is_ok();
        let selection: Vec<Pointer> = chosen.iter().copied().filter(is_there).collect();
        station.message.clear();
        if selection.is_empty() { Err(Leave::Complete) } else { Ok(selection) }
    }

    async fn take_step(&self, step: Step, prompt: &Prompt, progress: &mut Progress) -> Outcome<()> {
        let outcome = match step {
            Step::Found(found) => Ok(found),
            Step::Ask(way) => self.find(way, prompt).await,
            Step::Switch(mode, rest) => {
                progress.mode = mode;
                let Some(rest) = rest else { return Ok(()) };
                return Box::pin(self.take_step(*rest, prompt, progress)).await;
            }
        };
        let found = match outcome {
            Err(Leave::Reject | Leave::Complete) => return Ok(()),
            found => found?,
        };
        let mut station = self.station();
        found.remarks.iter().for_each(|(tone, remark)| station.tell(*tone, remark));
        if found.pointers.is_empty() {
            station.tell(Tone::Warning, "no entity was found that way");
        }
        progress.take(found);
        Ok(())
    }

    /// Asks the questions of one way.
    async fn find(&self, way: Way, prompt: &Prompt) -> Outcome<Found> {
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
            let asked = self.corner_prompt(prompt, "FIRST CORNER OF THE BOX", Band::Box, &[]);
            let first = self.ask(asked, Station::corner).await?;
            let asked = self.corner_prompt(prompt, "OPPOSITE CORNER", Band::Box, &[first]);
            let found = self.ask(asked, |station, reply| {
                station.in_region(side, &[first, station.corner(reply)?])
            });
            match found.await {
                Err(Leave::Reject) => {}
                found => return found,
            }
        }
    }

    async fn in_polygon(&self, side: Side, prompt: &Prompt) -> Outcome<Found> {
        let mut corners = Vec::new();
        loop {
            let text =
                if corners.len() < 3 { "CORNER OF THE POLYGON" } else { "CORNER, OR ] TO CLOSE" };
            let asked = self.corner_prompt(prompt, text, Band::Polygon, &corners);
            match self.ask(asked, Station::corner).await {
                Ok(corner) => corners.push(corner),
                Err(Leave::Reject) if corners.pop().is_some() => {}
                Err(Leave::Complete) if !corners.is_empty() => {
                    let mut station = self.station();
                    station.message.clear();
                    // Closing it keeps two corners from being taken for a box.
                    match station.in_region(side, &[&corners[..], &corners[..1]].concat()) {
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
            self.station().last_position = *last;
        }
        Prompt { band, anchors: corners.to_vec(), ..within(prompt, text, Kind::Position) }
    }
}

fn listing_ways(prompt: &Prompt, mode: Mode) -> Prompt {
    let text = match mode {
        Mode::Add => &prompt.text,
        Mode::Remove => "REMOVE FROM THE SELECTION",
        Mode::Only => "OF THE SELECTION, KEEP ONLY",
    };
    Prompt { text: text.to_owned(), listing: ways::listing(mode), ..prompt.clone() }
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
