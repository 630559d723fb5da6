//! What the beam leaves, as entities: a level for each page.

use anyhow::Result;

use super::lettering::{Cursor, Size};
use crate::common::{Common, Font, Level, Symbology};
use crate::entity::levels::{LevelDefinition, Levels};
use crate::entity::{Entity, Line, Plane, Polyline, Shape, Smoothing, Vertex};
use crate::formats::Report;
use crate::geometry::{Frame, Point2};

const SCREEN: Plane = Plane { frame: Frame::MODEL, depth: 0.0 };
/// On the 19-inch tube. Line fonts are defined in millimetres.
const ADDRESSES_PER_MILLIMETRE: f64 = 11.0;
const MOST_VERTICES: usize = 10_000;

struct Words {
    origin: Point2,
    size: Size,
    text: String,
}

pub struct Drawing {
    common: Common,
    font: Font,
    /// The count of entities on each page that has any, and last on the page in hand.
    pages: Vec<usize>,
    /// What is still being added to.
    trail: Vec<Point2>,
    words: Option<Words>,
}

impl Drawing {
    pub fn new() -> Self {
        let mut common = Common::new();
        (common.modals.units, common.modals.font_scale) = (None, ADDRESSES_PER_MILLIMETRE);
        Self { common, font: Font::SOLID, pages: vec![0], trail: Vec::new(), words: None }
    }

    pub fn set_font(&mut self, font: Font) -> Result<()> {
        if font != self.font {
            self.end_trail()?;
        }
        self.font = font;
        Ok(())
    }

    pub fn vector(&mut self, from: Point2, to: Point2) -> Result<()> {
        if self.trail.last() != Some(&from) || self.trail.len() >= MOST_VERTICES {
            self.end_trail()?;
            self.trail.push(from);
        }
        if from != to {
            self.trail.push(to);
        }
        Ok(())
    }

    /// As a vector, but a run of steps in one direction is one line.
    pub fn step(&mut self, from: Point2, to: Point2) -> Result<()> {
        if let [.., before, last] = &mut self.trail[..]
            && *last == from
            && (from - *before).perp(&(to - from)) == 0.0
            && (from - *before).dot(&(to - from)) > 0.0
        {
            *last = to;
            return Ok(());
        }
        self.vector(from, to)
    }

    pub fn dot(&mut self, at: Point2) -> Result<()> {
        self.add(SCREEN.to_model(at), Font::SOLID)
    }

    /// A second space ends a note, so that the columns of a table keep their places.
    pub fn letter(&mut self, character: char, cursor: &Cursor) -> Result<()> {
        match (&mut self.words, character) {
            (None, ' ') => {}
            (None, _) => {
                let text = character.to_string();
                self.words = Some(Words { origin: cursor.at, size: cursor.size, text });
            }
            (Some(words), ' ') if words.text.ends_with(' ') => self.end_words()?,
            (Some(words), _) => words.text.push(character),
        }
        Ok(())
    }

    pub fn end_words(&mut self) -> Result<()> {
        let Some(Words { origin, size, text }) = self.words.take() else { return Ok(()) };
        self.add(size.note(SCREEN, origin, text.trim_end()), Font::SOLID)
    }

    pub fn end_trail(&mut self) -> Result<()> {
        let mut trail = std::mem::take(&mut self.trail);
        match trail[..] {
            [] => Ok(()),
            [dot] => self.dot(dot),
            [start, end] => {
                let [start, end] = [start, end].map(|end| SCREEN.to_model(end));
                self.add(Line { start, end }, self.font)
            }
            [first, .., last] => {
                let closed = first == last && trail.len() > 3;
                trail.truncate(trail.len() - usize::from(closed));
                let vertex = |at| Vertex { at, ..Vertex::default() };
                let vertices = trail.into_iter().map(vertex).collect();
                let smoothing = Smoothing::default();
                self.add(Polyline { plane: SCREEN, vertices, closed, smoothing }, self.font)
            }
        }
    }

    fn add(&mut self, shape: impl Into<Shape>, font: Font) -> Result<()> {
        let page = self.pages.len();
        self.pages[page - 1] += 1;
        let symbology = Symbology { level: Level(page as u32), font, ..Symbology::default() };
        self.common.add(&Entity::new(shape, symbology)).map(drop)
    }

    pub fn end_page(&mut self) -> Result<()> {
        self.end_trail()?;
        self.end_words()?;
        if self.pages.last() != Some(&0) {
            self.pages.push(0);
        }
        Ok(())
    }

    /// Pages lie over one another, so only the fullest is left on.
    pub fn finish(mut self, report: &mut Report) -> Result<Common> {
        self.end_page()?;
        self.pages.pop();
        let fullest = (1..).zip(&self.pages).max_by_key(|(_, count)| **count);
        let shown = fullest.map_or(1, |(page, _)| page);
        let remark = format!("pages other than page {shown}, each on its own level, which is off");
        let mut levels = Levels::of(&self.common)?;
        for page in (1..=self.pages.len() as u32).filter(|page| *page != shown) {
            let hidden = LevelDefinition { off: true, ..LevelDefinition::plain(Level(page)) };
            levels.define(&mut self.common, hidden)?;
            report.repaired(&remark, "");
        }
        Ok(self.common)
    }
}
