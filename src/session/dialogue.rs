//! Asking a question, and the commands that can interrupt any question.
//!
//! A dialogue is straight-line `async` code. It runs until it needs a reply, and the session polls
//! it again when one has come; there is no runtime.

use std::cell::{Cell, RefCell, RefMut};
use std::pin::Pin;
use std::rc::Rc;
use std::task::Poll;

use anyhow::{Result, anyhow, bail};

use super::answers::{POSITION_KEY_INS, split_key_in};
use super::help;
use super::menus::{Menus, parse_path};
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::{Station, Tone};
use crate::function::{Kind, Value, Work};
use crate::grapl::{Datum, Deed, feet};

/// How many commands such as `Z` may interrupt one another.
const DEEPEST_INTERRUPTION: usize = 16;

pub type Talk<'a> = Pin<Box<dyn Future<Output = Outcome<()>> + 'a>>;

/// The dialogue of a function that does not simply ask for each parameter.
pub type Conversation = for<'a> fn(&'a Dialogue) -> Talk<'a>;

pub struct Dialogue {
    pub(super) station: RefCell<Station>,
    pub(super) menus: Menus,
    interruptions: Cell<usize>,
}

/// A reply that means the same at every prompt.
enum Command<'a> {
    Help,
    Jump(Vec<u32>),
    Excursion(Vec<u32>),
    KeyIn(String, &'a str),
    Repaint,
    ShowMenu,
    Undo,
    Search(&'a str),
    Statement(&'a str),
}

impl Dialogue {
    pub(super) fn new(station: Station, menus: Menus) -> Rc<Self> {
        Rc::new(Self { station: RefCell::new(station), menus, interruptions: Cell::new(0) })
    }

    /// Must be let go before the next `await`.
    pub fn station(&self) -> RefMut<'_, Station> {
        self.station.borrow_mut()
    }

    /// Asks until `accept` takes a reply. What it does not take is refused with its reason.
    pub(super) async fn ask<T>(
        &self,
        prompt: Prompt,
        accept: impl Fn(&Station, &Reply) -> Result<T>,
    ) -> Outcome<T> {
        loop {
            self.station().prompt = prompt.clone();
            let reply = std::future::poll_fn(|_| {
                self.station().mailbox.take().map_or(Poll::Pending, Poll::Ready)
            })
            .await;
            let reply = match (reply, &prompt.default) {
                (Reply::Reject, _) => return Err(Leave::Reject),
                (Reply::Complete, _) => return Err(Leave::Complete),
                (Reply::Interrupt, _) => return Err(Leave::Interrupt),
                (Reply::Enter, Some(default)) => Reply::Line(default.clone()),
                (Reply::Line(ref line), _)
                    if let Some(command) = self.command(line.trim(), &prompt) =>
                {
                    self.obey(command, &prompt).await?;
                    continue;
                }
                (Reply::Line(line), _) if prompt.expecting.takes_lengths() => {
                    Reply::Line(feet::closed_up(&line))
                }
                (reply, _) => reply,
            };
            let mut station = self.station();
            let entered =
                if let Reply::Line(_) = reply { Ok(()) } else { station.enter_pointed_area() };
            match entered.and_then(|()| accept(&station, &reply)) {
                Ok(answer) => {
                    if prompt.expecting != Expecting::MenuChoice {
                        station.note_answer(if let Reply::Line(line) = &reply {
                            line
                        } else {
                            "+"
                        });
                    }
                    return Ok(answer);
                }
                Err(why) => station.refuse(&why),
            }
        }
    }

    pub async fn ask_yes_or_no(&self, prompt: Prompt) -> Outcome<bool> {
        let answer =
            self.ask(Prompt { expecting: Expecting::YesOrNo, ..prompt }, |_, reply| match reply {
                Reply::Line(line) if ["Y", "YES"].contains(&&*line.trim().to_uppercase()) => {
                    Ok(true)
                }
                Reply::Line(line) if ["N", "NO"].contains(&&*line.trim().to_uppercase()) => {
                    Ok(false)
                }
                _ => bail!("expected Y or N"),
            });
        answer.await
    }

    pub(super) async fn ask_number(&self, prompt: Prompt, kind: Kind) -> Outcome<u32> {
        let answer = self.ask(prompt, |station, reply| match station.answer(kind, reply)? {
            Value::Number(number) => Ok(number as u32),
            _ => bail!("expected {}", kind.expected()),
        });
        answer.await
    }

    fn command<'a>(&self, line: &'a str, prompt: &Prompt) -> Option<Command<'a>> {
        if line == "?" {
            return Some(Command::Help);
        }
        if prompt.expecting.is_text()
            || prompt.is_between_parts
            || self.station().parked.is_some()
            || prompt.is_safeguard
            || self.is_an_answer(line, prompt)
        {
            return None;
        }
        Some(match line.to_uppercase().as_str() {
            "F" => Command::Jump(Vec::new()),
            "R" => Command::Repaint,
            "M" => Command::ShowMenu,
            "U" => Command::Undo,
            upper if let Some(path) = upper.strip_prefix("F.").and_then(parse_path) => {
                Command::Jump(path)
            }
            upper if let Some(path) = self.menus.by_letter(upper) => {
                Command::Excursion(path.to_vec())
            }
            _ if let Some(query) = line.strip_prefix('/') => Command::Search(query),
            _ if let Some(statement) = line.strip_prefix(':') => Command::Statement(statement),
            _ => {
                let (letters, rest) = split_key_in(line)
                    .filter(|(letters, _)| !POSITION_KEY_INS.contains(&&**letters))?;
                Command::KeyIn(letters, rest)
            }
        })
    }

    /// Whether a letter is a variable, an entity or a choice that this prompt would take.
    fn is_an_answer(&self, line: &str, prompt: &Prompt) -> bool {
        let Expecting::Value(kind) = prompt.expecting else { return false };
        match (kind, Datum::named(&self.station().workspace.common, line)) {
            (Kind::Choice(words), _) => words.iter().any(|word| word.eq_ignore_ascii_case(line)),
            (Kind::Position | Kind::Pick(_) | Kind::Selection, named) => {
                matches!(named, Some(Datum::Entity(_)))
            }
            (_, named) => matches!(named, Some(Datum::Number(_))),
        }
    }

    async fn obey(&self, command: Command<'_>, prompt: &Prompt) -> Outcome<()> {
        let said = match command {
            Command::Help => Ok(help::for_prompt(prompt)),
            Command::Search(query) => help::search(&self.menus, query),
            Command::ShowMenu => Ok(self.menu_as_text()),
            Command::Repaint => {
                self.station().repaint();
                return Ok(());
            }
            Command::Undo => {
                self.station().undo_or_redo(true);
                return Ok(());
            }
            Command::Statement(statement) => {
                return self.interrupt_with(Box::pin(self.statement(statement))).await;
            }
            Command::Jump(path) => match self.check_path(&path) {
                Ok(()) => return Err(Leave::Jump(path)),
                Err(why) => Err(why),
            },
            Command::Excursion(path) => {
                return self.interrupt_with(Box::pin(self.excursion(path))).await;
            }
            Command::KeyIn(letters, rest) => {
                return self.interrupt_with(Box::pin(self.key_in(&letters, rest))).await;
            }
        };
        match said {
            Ok(text) => self.station().tell(Tone::Plain, &text),
            Err(why) => self.station().refuse(&why),
        }
        Ok(())
    }

    /// Holds another conversation, then comes back to the prompt that it interrupted.
    async fn interrupt_with(&self, talk: Talk<'_>) -> Outcome<()> {
        let depth = self.interruptions.get();
        if depth >= DEEPEST_INTERRUPTION {
            self.station()
                .refuse(&anyhow!("{depth} commands are waiting already; finish one with ] first"));
            return Ok(());
        }
        let last_position = self.station().last_position.clone();
        self.interruptions.set(depth + 1);
        let outcome = talk.await;
        self.interruptions.set(depth);
        self.station().last_position = last_position;
        match outcome {
            Err(Leave::Reject | Leave::Complete) => Ok(()),
            other => other,
        }
    }

    /// Runs a transaction. The outer error is for one after which the dialogue cannot go on.
    pub(super) fn perform(
        &self,
        label: &str,
        deed: Deed<'_>,
        action: impl FnOnce(&mut Work<'_>) -> Result<()>,
    ) -> Outcome<Result<()>> {
        let mut station = self.station();
        match station.perform(label, deed, action) {
            _ if station.ending.is_some() => Err(Leave::End),
            Ok(true) => Err(Leave::Jump(Vec::new())),
            done => Ok(done.map(drop)),
        }
    }
}
