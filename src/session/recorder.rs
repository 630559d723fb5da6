//! `--record`: the session as a keystroke file that replays to the same part.

use std::io::{self, Write};

use super::event::{Event, Mouse};
use super::keystrokes::spell;

pub struct Recorder {
    files: Vec<Box<dyn Write>>,
    /// Of a run of mouse movements, only the last matters.
    last_move: Option<Event>,
    /// A reply that has led to a question which a replay does not ask, and so is not settled yet.
    held: Vec<Event>,
}

/// What came of an event.
#[derive(Clone, Copy, Default)]
pub struct Consequence {
    /// It answered a question that a replay does not ask.
    pub was_safeguard: bool,
    /// It led to one.
    pub awaits_safeguard: bool,
    pub refused: bool,
}

impl Recorder {
    pub fn new(files: Vec<Box<dyn Write>>) -> Self {
        Self { files, last_move: None, held: Vec::new() }
    }

    /// Adds what a replay must do first, to end as the answers to a safeguard made the session end.
    pub fn put_before_held(&mut self, event: Event) {
        self.held.insert(0, event);
    }

    /// Written at once, so that the record of a killed session is whole.
    pub fn record(&mut self, event: Event, consequence: Consequence) -> io::Result<()> {
        match event {
            Event::Mouse(Mouse::Move, _) => self.last_move = Some(event),
            Event::Resize(_) => self.write(&event, false)?,
            _ => {
                if !consequence.was_safeguard {
                    self.held.push(event);
                }
                if !consequence.awaits_safeguard {
                    for settled in std::mem::take(&mut self.held) {
                        self.write(&settled, consequence.refused)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A refused reply would stop a replay, so it becomes a comment.
    fn write(&mut self, event: &Event, refused: bool) -> io::Result<()> {
        let movement = self.last_move.take().map(|movement| spell(&movement) + "\n");
        let text = format!(
            "{}{}{}\n",
            movement.unwrap_or_default(),
            if refused { "$$ refused: " } else { "" },
            spell(event)
        );
        self.files
            .iter_mut()
            .try_for_each(|file| file.write_all(text.as_bytes()).and_then(|()| file.flush()))
    }
}
