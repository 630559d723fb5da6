//! Painting the part on another thread, so that a repaint never holds up input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use anyhow::Result;

use super::Message;
use crate::common::{Common, Pointer};
use crate::device::{Braille, Grid};
use crate::display::{Among, Painter, Scene, Window};
use crate::session::Station;

/// All that a picture depends on. The crosshair is not among it.
#[derive(Clone, PartialEq)]
pub struct Subject {
    edition: u64,
    grid: Grid,
    window: Window,
    among: Among,
    chosen: Arc<Vec<Pointer>>,
}

impl Subject {
    pub fn of(station: &Station) -> Self {
        Self {
            edition: station.edition,
            grid: station.viewport.grid,
            window: station.viewport.window,
            among: station.viewport.among,
            chosen: station.prompt.chosen.clone(),
        }
    }

    pub fn paint(&self, common: &Common, abandon: &AtomicBool) -> Result<Braille> {
        let scene = Scene::new(common, self.window)?.among(self.among);
        let mut picture = Braille::new(self.grid);
        let mut painter = Painter::new(&scene, &mut picture).abandoned_by(abandon);
        painter.grid();
        painter.model()?;
        painter.highlight(&self.chosen)?;
        Ok(picture)
    }
}

pub struct Canvas {
    sender: Sender<Message>,
    /// The last picture that was finished.
    picture: Option<Braille>,
    /// What was last asked for, its number, and the flag that abandons it.
    subject: Option<Subject>,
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
        let subject = Subject::of(station);
        if self.subject.as_ref() == Some(&subject) {
            return false;
        }
        std::mem::take(&mut self.abandon).store(true, Ordering::Relaxed);
        self.subject = Some(subject.clone());
        self.number += 1;
        let (common, abandon) = (station.workspace.common.clone(), self.abandon.clone());
        let (sender, number) = (self.sender.clone(), self.number);
        std::thread::spawn(move || {
            sender.send(Message::Painted(number, subject.paint(&common, &abandon))).is_ok()
        });
        true
    }

    pub fn accept(&mut self, number: u64, picture: Braille) {
        if number == self.number {
            self.picture = Some(picture);
        }
    }
}
