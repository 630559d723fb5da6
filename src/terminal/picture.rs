//! Painting the part on another thread, so that a repaint never holds up input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use anyhow::Result;

use super::Message;
use crate::common::Common;
use crate::device::Braille;
use crate::session::{Sight, Station};

pub fn in_braille(sight: &Sight, common: &Common, abandon: &AtomicBool) -> Result<Braille> {
    let mut picture = Braille::new(sight.grid);
    sight.paint(common, &mut picture, 1.0, abandon).map(|()| picture)
}

pub struct Canvas {
    sender: Sender<Message>,
    /// The last picture that was finished.
    picture: Option<Braille>,
    /// What was last asked for, its number, and the flag that abandons it.
    subject: Option<Sight>,
    number: u64,
    abandon: Arc<AtomicBool>,
}

impl Canvas {
    pub fn new(sender: Sender<Message>) -> Self {
        Self { sender, picture: None, subject: None, number: 0, abandon: Arc::default() }
    }

    pub fn picture(&self) -> Option<&Braille> {
        self.picture.as_ref()
    }

    /// Starts a repaint if one is due, abandoning any under way. Returns whether it did.
    pub fn refresh(&mut self, station: &Station) -> bool {
        let subject = Sight::of(station);
        if self.subject.as_ref() == Some(&subject) {
            return false;
        }
        std::mem::take(&mut self.abandon).store(true, Ordering::Relaxed);
        self.subject = Some(subject.clone());
        self.number += 1;
        let (common, abandon) = (station.workspace.common.clone(), self.abandon.clone());
        let (sender, number) = (self.sender.clone(), self.number);
        std::thread::spawn(move || {
            sender.send(Message::Painted(number, in_braille(&subject, &common, &abandon))).is_ok()
        });
        true
    }

    pub fn accept(&mut self, number: u64, picture: Braille) {
        if number == self.number {
            self.picture = Some(picture);
        }
    }
}
