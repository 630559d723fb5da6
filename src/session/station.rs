//! All that a session knows, shared between the dialogue and the handling of keys.

use std::collections::VecDeque;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use super::event::Spot;
use super::guide::Guide;
use super::layout::Layout;
use super::macros::Showing;
use super::prompt::{Prompt, Reply};
use super::tablet::Tablet;
use super::viewport::Viewport;
use super::workspace::{Job, Workspace};
use crate::common::{Common, History, Modals, Pointer};
use crate::display::Window;
use crate::entity::FaultAt;
use crate::entity::levels::Levels;
use crate::files;
use crate::function::{Dispatcher, Effects, Position, Request, Trace, Value, Work};
use crate::grapl::{Deed, Journal};
use crate::tape3::{WorkingState, WorkingStorage};

/// More than this, and the earliest lines of one function's results are dropped, with a note.
const LONGEST_MESSAGE: usize = 10_000;
const LONGEST_TRANSCRIPT: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Title,
    Warning,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    Suspended,
}

pub struct Station {
    pub workspace: Workspace,
    pub dispatcher: Rc<Dispatcher>,
    pub working: WorkingStorage,
    /// A person is there: to be asked before overwriting, and to have their work kept for them.
    pub is_attended: bool,
    pub layout: Layout,
    pub viewport: Viewport,
    pub prompt: Prompt,
    pub mailbox: Option<Reply>,
    /// What came of the last reply.
    pub message: Vec<(Tone, String)>,
    pub message_page: usize,
    /// The questions that have been answered.
    pub transcript: VecDeque<String>,
    /// Why the last reply was refused, until the session's owner takes it.
    pub refusal: Option<String>,
    /// Kept for a replay to pass on.
    pub warnings: Vec<String>,
    /// A statement that does what the answers to a safeguard have just done.
    pub for_recording: Option<String>,
    /// The last attempt to keep the working part failed.
    pub is_work_at_risk: bool,
    /// What `DL=` and its kin measure from.
    pub last_position: Value,
    /// The menu that the user is in, or last chose a function from.
    pub menu: Vec<u32>,
    /// Counts the changes that call for a repaint, apart from those of the window.
    pub edition: u64,
    /// Counts the requests to draw the whole screen afresh.
    pub repaints: u64,
    pub journal: Option<Journal>,
    /// The macro whose result is on show, if it is run here.
    pub showing: Option<Showing>,
    /// The part in hand, while a macro's unfinished one is on show for a question.
    pub parked: Option<(Common, History)>,
    /// Where the mouse last was.
    pub pointer: Spot,
    /// As it was last read.
    pub tablet: Option<Tablet>,
    pub guide: Option<Guide>,
    pub has_started: bool,
    pub ending: Option<Ending>,
}

impl Station {
    pub fn tell(&mut self, tone: Tone, text: &str) {
        self.message.extend(text.split('\n').map(|line| (tone, line.to_owned())));
        self.message_page = 0;
        text.split('\n').for_each(|line| self.dispatcher.trace(Trace::Output, line));
        if tone == Tone::Warning && !self.is_attended {
            self.warnings.push(text.to_owned());
        }
    }

    pub fn refuse(&mut self, why: &anyhow::Error) {
        if let Some(FaultAt { place, .. }) = why.downcast_ref() {
            self.viewport.point_at(*place);
        }
        let why = format!("{why:#}");
        self.tell(Tone::Error, &why);
        self.refusal = Some(why);
    }

    pub fn note_answer(&mut self, answer: &str) {
        self.dispatcher.trace(Trace::Output, &format!("{} {answer}", self.prompt.text));
        self.transcript.push_back(format!("{} {answer}", self.prompt.text));
        if self.transcript.len() > LONGEST_TRANSCRIPT {
            self.transcript.pop_front();
        }
    }

    /// Runs one function or statement as one undo step, and does what it asks of the session.
    /// Returns whether the part in hand has been left.
    pub fn perform(
        &mut self,
        label: &str,
        deed: Deed<'_>,
        action: impl FnOnce(&mut Work<'_>) -> Result<()>,
    ) -> Result<bool> {
        let (mut lines, mut dropped) = (VecDeque::new(), 0);
        let print = &mut |line: &str| {
            lines.push_back(line.to_owned());
            dropped += usize::from(lines.len() > LONGEST_MESSAGE && lines.pop_front().is_some());
            Ok(())
        };
        self.dispatcher.trace(Trace::Menus, label);
        self.dispatcher.glimpse.set(Some(self.viewport.glimpse()));
        let before = self.workspace.common.modals.clone();
        let effects = self
            .workspace
            .perform(Job { label, print, confined: false, dispatcher: &self.dispatcher }, action);
        if dropped > 0 {
            self.tell(Tone::Warning, &format!("the first {dropped} lines are not shown"));
        }
        lines.iter().for_each(|line| self.tell(Tone::Plain, line));
        let effects = effects?;
        if !effects.leaves_part() {
            self.note_deed(deed);
        }
        self.part_changed(&before);
        let met = self.meet(&effects);
        self.keep_working_part();
        met.map(|()| effects.leaves_part())
    }

    fn meet(&mut self, effects: &Effects) -> Result<()> {
        effects.warnings.iter().for_each(|warning| self.tell(Tone::Warning, warning));
        if let Some(confirmation) = &effects.confirmation {
            self.tell(Tone::Plain, confirmation);
        }
        if let Some(created) = effects.created {
            self.announce(created)?;
        }
        if self.layout.tablet.is_some() {
            self.read_tablet()?;
        }
        for request in &effects.requests {
            match request {
                Request::Window(change) => self.viewport.change(*change, &self.workspace.common)?,
                Request::File => {
                    let Workspace { id, library, .. } = &self.workspace;
                    self.tell(
                        Tone::Plain,
                        &format!("FILED {id} IN {}", files::shown(library.path())),
                    );
                }
                Request::Record(Some(path)) => {
                    self.start_journal(path)?;
                    self.tell(
                        Tone::Plain,
                        &format!("RECORDING IN {}; 5.1.3 STOPS", files::shown(path)),
                    );
                }
                Request::Record(None) => {
                    ensure!(self.stop_journal(), "no macro is being recorded; 5.1.2 starts one")
                }
                Request::Tablet(is_shown) => self.show_tablet(is_shown.then_some(0))?,
                Request::Guide => self.switch_guide(),
                Request::Revert => self.tell(Tone::Plain, "BACK TO THE LAST FILED STATE"),
                Request::Get(_) => self.part_taken_up()?,
                Request::Quit => self.quit(),
                Request::Suspend => {
                    self.save_working_part(true).context("cannot suspend")?;
                    self.ending = Some(Ending::Suspended);
                }
            }
        }
        Ok(())
    }

    fn announce(&mut self, created: Pointer) -> Result<()> {
        let common = &self.workspace.common;
        self.viewport.follow(&common.entry(created)?.bounds, common)?;
        let noun = common.entity(created)?.shape.type_name().to_uppercase();
        let (levels, level) = (Levels::of(common)?, common.entry(created)?.symbology.level);
        self.tell(Tone::Plain, &format!("{noun} {} DEFINED", common.label(created)));
        if levels.definition(level).is_hidden() {
            self.tell(
                Tone::Warning,
                &format!(
                    "its level is off, so it does not show; ON={} turns it on",
                    levels.name(level)
                ),
            );
        }
        Ok(())
    }

    pub fn repaint(&mut self) {
        self.edition += 1;
        self.repaints += 1;
    }

    pub fn quit(&mut self) {
        self.working.discard();
        self.ending = Some(Ending::Quit);
    }

    pub fn undo_or_redo(&mut self, undo: bool) {
        let Workspace { common, history, .. } = &mut self.workspace;
        let before = common.modals.clone();
        let message = if undo {
            history
                .undo(common)
                .map_or("NOTHING TO UNDO".to_owned(), |label| format!("UNDONE: {label}"))
        } else {
            history
                .redo(common)
                .map_or("NOTHING TO REDO".to_owned(), |label| format!("REDONE: {label}"))
        };
        self.tell(Tone::Plain, &message);
        self.forget_last_formula();
        self.part_changed(&before);
        self.keep_working_part();
    }

    /// What it refers to may no longer be what it was.
    pub(super) fn forget_last_formula(&mut self) {
        self.last_position =
            Value::Position(Position::at(self.last_position.point().unwrap_or_default()));
    }

    fn part_changed(&mut self, before: &Modals) {
        self.edition += 1;
        let common = &self.workspace.common;
        let followed = if common.modals.layout != before.layout {
            self.viewport.fit(common)
        } else if common.modals.units != before.units {
            self.viewport.lay_out(common).and_then(|()| self.viewport.refit(common))
        } else {
            self.viewport.lay_out(common)
        };
        followed.unwrap_or_else(|why| self.refuse(&why));
    }

    /// Call when another part has become the part in hand.
    pub fn part_taken_up(&mut self) -> Result<()> {
        self.edition += 1;
        self.last_position = Value::ORIGIN;
        self.workspace.library.announce();
        if self.workspace.filed_as.is_some()
            && let Err(why) = self.workspace.hold()
        {
            self.tell(Tone::Warning, &format!("opened to read only: {why:#}"));
        }
        self.keep_working_part();
        self.viewport.fit(&self.workspace.common)
    }

    pub fn keep_working_part(&mut self) {
        if self.parked.is_some() {
            return;
        }
        let is_wanted = self.working.is_in_use() || self.workspace.has_unfiled_changes();
        if !(self.is_attended && self.ending.is_none() && is_wanted) {
            return;
        }
        let saved = self.save_working_part(false);
        self.is_work_at_risk = saved.is_err();
        if let Err(why) = saved {
            self.tell(
                Tone::Warning,
                &format!("file the part soon: it cannot be kept for recovery: {why:#}"),
            );
        }
    }

    fn save_working_part(&mut self, suspended: bool) -> Result<()> {
        let Window { centre, scale, size } = self.viewport.work().window;
        let state = WorkingState {
            id: self.workspace.id.clone(),
            suspended,
            unfiled: self.workspace.has_unfiled_changes(),
            filed_as: self.workspace.filed_as,
            window: (!self.viewport.work().is_automatic).then_some([
                centre.x,
                centre.y,
                size.x / scale,
            ]),
        };
        self.working.save(&self.workspace.common, &state)
    }
}
