//! The dialogue of a selection.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::dialogue::Dialogue;
use super::finding::Found;
use super::prompt::{Leave, Outcome, Prompt, Reply};
use super::station::{Station, Tone};
use super::ways::{self, Way};
use crate::common::Pointer;
use crate::display::Among;
use crate::function::{Filter, Kind, Value};
use crate::selection::{Mode, Pool, spell_constraint};
use crate::text::excerpt;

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

    /// Says why some entities cannot be selected, before the user has to wonder.
    fn tell_of_limits(&mut self) -> Result<()> {
        let common = &self.workspace.common;
        let mut lines = Vec::new();
        if self.viewport.among != Among::Shown {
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
}

fn listing_ways(prompt: &Prompt, mode: Mode) -> Prompt {
    let text = match mode {
        Mode::Add => &prompt.text,
        Mode::Remove => "REMOVE FROM THE SELECTION",
        Mode::Only => "OF THE SELECTION, KEEP ONLY",
    };
    Prompt { text: text.to_owned(), listing: ways::listing(mode), ..prompt.clone() }
}
