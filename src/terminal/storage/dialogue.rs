//! The dialogue as the original stacked it: each menu, prompt and message under the last.

use std::ops::Range;

use anyhow::Result;

use super::column::{Column, wrapped};
use crate::session::{Expecting, Session, Station};

/// In lines. A longer message goes across the foot of the drawing.
const LONGEST_MESSAGE: usize = 16;
/// Lines that a long listing leaves for the guide and the prompt.
const SPARE_LINES: i32 = 10;

#[derive(PartialEq)]
pub enum Echo {
    Typed(String),
    /// The crosshair's readout.
    Pointed(String),
}

/// A reply that the session has been given.
pub struct Reply {
    pub echo: Echo,
    pub is_accepted: bool,
}

/// What has been written last of each kind, so that only news is written.
#[derive(Default, PartialEq)]
struct Topics {
    message: Vec<String>,
    modals: String,
    title: String,
    listing: Vec<(String, Option<String>)>,
    guidance: String,
    question: String,
}

impl Topics {
    fn of(station: &Station) -> Result<Self> {
        let [modals, _] = station.header()?;
        let message = station.message.iter().filter(|_| fits_column(station));
        Ok(Self {
            message: message.map(|(_, line)| line.clone()).collect(),
            modals,
            title: station.prompt.title.clone(),
            listing: station.prompt.listing.clone(),
            guidance: station
                .guidance()
                .filter(|_| fits_column(station))
                .unzip()
                .1
                .unwrap_or_default(),
            question: station.question(),
        })
    }
}

/// Whether the message is short, and is no table that wrapping would spoil.
pub fn fits_column(station: &Station) -> bool {
    let length = |line: &str| match wrapped(line).len() {
        2.. if line.trim().contains("   ") => LONGEST_MESSAGE + 1,
        length => length,
    };
    let lines = station.message.iter().take(LONGEST_MESSAGE + 1);
    lines.map(|(_, line)| length(line)).sum::<usize>() <= LONGEST_MESSAGE
}

#[derive(Default)]
pub struct Dialogue {
    pub column: Column,
    written: Topics,
    /// The lines of the listing in force, and the reply that pointing at them gives.
    choices: Vec<(Range<i32>, String)>,
    /// Something on the page is over and done with, so that erasing it would make room.
    has_history: bool,
}

impl Dialogue {
    pub fn on_new_page(length: i32, session: &Session) -> Result<Self> {
        let mut dialogue = Self { column: Column::new(length), ..Self::default() };
        dialogue.follow(session, None)?;
        Ok(Self { has_history: false, ..dialogue })
    }

    pub fn is_full(&self) -> bool {
        self.column.room() < 0 && self.has_history
    }

    pub fn choice_on(&self, line: i32) -> Option<&str> {
        self.choices.iter().find(|(lines, _)| lines.contains(&line)).map(|(_, reply)| &**reply)
    }

    pub fn follow(&mut self, session: &Session, reply: Option<Reply>) -> Result<()> {
        let station = session.station();
        let topics = Topics::of(&station)?;
        if let Some(Reply { echo, is_accepted }) = &reply {
            match echo {
                Echo::Typed(text) => _ = self.column.echo(text),
                Echo::Pointed(readout) => _ = self.column.write(&format!("  {readout}")),
            }
            if *is_accepted {
                self.column.mark();
            }
            // A result outlives the `]` that ends its function. Any other is new, even in the same words.
            if *echo != Echo::Typed("]".to_owned()) {
                self.written.message.clear();
            }
        }
        if reply.is_some() || topics != self.written {
            self.write_news(&topics, &station)?;
            self.column.ask(&topics.question);
            (self.written, self.has_history) = (topics, true);
        }
        self.has_history |= self.column.echo(&session.editor.text);
        Ok(())
    }

    fn write_news(&mut self, topics: &Topics, station: &Station) -> Result<()> {
        let old = std::mem::take(&mut self.written);
        if topics.message != old.message {
            topics.message.iter().for_each(|line| _ = self.column.write(line));
        }
        let is_new_menu = (&topics.title, &topics.listing) != (&old.title, &old.listing);
        let is_main = topics.title.is_empty() && station.prompt.expecting == Expecting::MenuChoice;
        if is_new_menu && is_main || topics.modals != old.modals {
            let [modals, state] = station.header()?;
            self.column.write(&state);
            self.column.write(&modals);
        }
        if is_new_menu {
            self.write_menu(topics);
        }
        if topics.guidance != old.guidance && !topics.guidance.is_empty() {
            self.column.write(&topics.guidance);
        }
        Ok(())
    }

    fn write_menu(&mut self, Topics { title, listing, .. }: &Topics) {
        self.choices.clear();
        if !title.is_empty() {
            self.column.write(&format!("--- {title}"));
        }
        for (index, (text, reply)) in listing.iter().enumerate() {
            if !self.has_history && self.column.room() < SPARE_LINES {
                self.column.write(&format!("and {} more", listing.len() - index));
                break;
            }
            let lines = self.column.write(text);
            self.choices.extend(reply.clone().map(|reply| (lines, reply)));
        }
    }
}
