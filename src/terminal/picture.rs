//! Painting the part on another thread, so that a repaint never holds up input.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use anyhow::Result;

use super::Message;
use super::graphics::Graphics;
use crate::common::Common;
use crate::device::{Braille, Canvas, Raster, Sketch};
use crate::geometry::Vector2;
use crate::session::{Sight, Station};

/// What a picture is painted in.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Braille,
    Pixels(Graphics),
    /// With the picture's lower left, and the addresses for each of the session's pixels.
    Vectors {
        corner: Vector2,
        fineness: f64,
    },
}

pub enum Picture {
    Braille(Braille),
    Pixels(Canvas),
    Vectors(Sketch),
}

impl Picture {
    pub fn braille(&self) -> Option<&Braille> {
        if let Self::Braille(braille) = self { Some(braille) } else { None }
    }

    pub fn sketch(&self) -> Option<&Sketch> {
        if let Self::Vectors(sketch) = self { Some(sketch) } else { None }
    }
}

impl Medium {
    pub fn paint(self, sight: &Sight, common: &Common, abandon: &AtomicBool) -> Result<Picture> {
        Ok(match self {
            Self::Braille => {
                let mut braille = Braille::new(sight.grid);
                sight.paint(common, &mut braille, 1.0, abandon)?;
                Picture::Braille(braille)
            }
            Self::Pixels(graphics) => {
                let (blank, pens) = (graphics.blank(sight.grid)?, &common.modals.plot);
                let mut raster = Raster::on(blank, graphics.shades, pens, graphics.hairline());
                sight.paint(common, &mut raster, graphics.fineness(), abandon)?;
                Picture::Pixels(raster.finish())
            }
            Self::Vectors { corner, fineness } => {
                let mut sketch = Sketch::at(corner);
                sight.paint(common, &mut sketch, fineness, abandon)?;
                Picture::Vectors(sketch)
            }
        })
    }
}

pub struct Easel {
    sender: Sender<Message>,
    /// The last picture that was finished.
    picture: Option<Rc<Picture>>,
    /// What was last asked for, its number, and the flag that abandons it.
    subject: Option<(Sight, Medium)>,
    number: u64,
    abandon: Arc<AtomicBool>,
}

impl Easel {
    pub fn new(sender: Sender<Message>) -> Self {
        Self { sender, picture: None, subject: None, number: 0, abandon: Arc::default() }
    }

    pub fn picture(&self) -> Option<&Rc<Picture>> {
        self.picture.as_ref()
    }

    /// Starts a repaint if one is due, abandoning any under way. Returns whether it did.
    pub fn refresh(&mut self, station: &Station, medium: Medium) -> bool {
        let subject = (Sight::of(station), medium);
        if self.subject.as_ref() == Some(&subject) {
            return false;
        }
        std::mem::take(&mut self.abandon).store(true, Ordering::Relaxed);
        self.subject = Some(subject.clone());
        self.number += 1;
        let (common, abandon) = (station.workspace.common.clone(), self.abandon.clone());
        let (sender, number) = (self.sender.clone(), self.number);
        std::thread::spawn(move || {
            let picture = medium.paint(&subject.0, &common, &abandon);
            sender.send(Message::Painted(number, picture)).is_ok()
        });
        true
    }

    pub fn accept(&mut self, number: u64, picture: Picture) {
        if number == self.number {
            self.picture = Some(Rc::new(picture));
        }
    }
}

/// Whether they are the very same painting.
pub fn is_same(first: Option<&Rc<Picture>>, second: Option<&Rc<Picture>>) -> bool {
    first.map(Rc::as_ptr) == second.map(Rc::as_ptr)
}
