//! The workstation on a screen of character cells. Only those that have changed are sent.

use std::rc::Rc;

use anyhow::Result;
use crossterm::terminal::{BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate};
use crossterm::{cursor, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Offset, Position, Rect};
use ratatui::style::Modifier;

use super::graphics::Graphics;
use super::input::{Input, Pointer};
use super::look::Look;
use super::picture::{Medium, Picture};
use super::render::{self, Drawing, Rendered};
use super::tiles::Tiles;
use super::{Screen, tty};
use crate::device::Grid;
use crate::session::{Event, Layout, Session};

pub struct Cells {
    look: Look,
    tiles: Option<Tiles>,
    pointer: Pointer,
    /// What is on the screen, and the layout that it was drawn in.
    shown: Buffer,
    cursor: Position,
    layout: Option<Layout>,
}

impl Cells {
    pub fn new(look: Look, graphics: Option<Graphics>) -> Self {
        Self {
            look,
            tiles: graphics.map(Tiles::new),
            pointer: Pointer::default(),
            shown: Buffer::default(),
            cursor: Position::ORIGIN,
            layout: None,
        }
    }

    fn graphics(&self) -> Option<Graphics> {
        self.tiles.as_ref().map(|tiles| tiles.graphics)
    }

    fn clear(&mut self, area: Rect, out: &mut Vec<u8>) -> Result<()> {
        self.tiles.iter_mut().for_each(|tiles| tiles.forget(out));
        self.shown = Buffer::empty(area);
        Ok(queue!(out, Clear(ClearType::All))?)
    }

    /// Leaves the cursor where it belongs. A frame that changes nothing sends nothing.
    fn send(&mut self, frame: &[u8], cursor: Position) -> Result<()> {
        let has_moved = std::mem::replace(&mut self.cursor, cursor) != cursor;
        let mut out = Vec::new();
        match &self.tiles {
            _ if frame.is_empty() && !has_moved => return Ok(()),
            Some(_) => queue!(out, BeginSynchronizedUpdate, cursor::Hide)?,
            None => {}
        }
        out.extend(frame);
        queue!(out, cursor::MoveTo(cursor.x, cursor.y))?;
        if self.tiles.is_some() {
            queue!(out, cursor::Show, EndSynchronizedUpdate)?;
        }
        Ok(tty::send(&out)?)
    }
}

/// A change of colour takes more bytes than a cell does, so a blank is written in the last one's.
fn write_changes(old: &Buffer, new: &Buffer, out: &mut Vec<u8>) -> Result<()> {
    let mut changes: Vec<(u16, u16, Cell)> = Vec::new();
    for (column, row, cell) in old.diff(new) {
        let mut cell = cell.clone();
        let last = changes.last().map(|(.., last)| last);
        if let Some(last) =
            last.filter(|last| cell.symbol() == " " && is_on_same_ground(&cell, last))
        {
            (cell.fg, cell.modifier) = (last.fg, last.modifier);
        }
        changes.push((column, row, cell));
    }
    if !changes.is_empty() {
        let changes = changes.iter().map(|(column, row, cell)| (*column, *row, cell));
        CrosstermBackend::new(out).draw(changes)?;
    }
    Ok(())
}

fn is_on_same_ground(first: &Cell, second: &Cell) -> bool {
    first.bg == second.bg && !(first.modifier | second.modifier).contains(Modifier::REVERSED)
}

fn write_again(buffer: &Buffer, area: Rect, out: &mut Vec<u8>) -> Result<()> {
    let mut spoilt = buffer.clone();
    area.intersection(buffer.area).positions().for_each(|at| _ = spoilt[at].set_char('\u{FFFF}'));
    write_changes(&spoilt, buffer, out)
}

impl Screen for Cells {
    fn grid(&self) -> Grid {
        let screen = tty::screen_size().unwrap_or(tty::USUAL_SCREEN);
        self.graphics().map_or(screen, |graphics| graphics.grid(screen))
    }

    fn medium(&self, _: &Session) -> Medium {
        self.graphics().map_or(Medium::Braille, Medium::Pixels)
    }

    fn events(&mut self, input: Input, _: &Session) -> Vec<Event> {
        match input {
            Input::Keys(keys) => keys.into_iter().map(Event::Key).collect(),
            Input::Mouse(report) => {
                let cell = self.graphics().filter(|it| it.has_pixel_mouse).map(|it| it.cell);
                Vec::from_iter(self.pointer.event(report, cell))
            }
            Input::Resized => {
                self.tiles.iter_mut().for_each(|tiles| tiles.graphics.measure_again());
                self.layout = None;
                vec![Event::Resize(self.grid())]
            }
            Input::Crosshair { .. } => Vec::new(),
        }
    }

    fn draw(
        &mut self,
        session: &Session,
        picture: Option<&Rc<Picture>>,
        is_afresh: bool,
    ) -> Result<()> {
        let (station, mut out) = (session.station(), Vec::new());
        let area = Rect::new(0, 0, station.layout.screen.columns, station.layout.screen.rows);
        if self.layout.replace(station.layout) != Some(station.layout) || is_afresh {
            self.clear(area, &mut out)?;
        }
        let drawing = match self.tiles {
            Some(_) => Drawing::LeftBlank,
            None => Drawing::Braille(picture.map(Rc::as_ref)),
        };
        let mut buffer = Buffer::empty(area);
        let Rendered { cursor, aids, panel } =
            render::screen(session, drawing, self.look.palette, &mut buffer)?;
        self.look.apply(&mut buffer);
        write_changes(&self.shown, &buffer, &mut out)?;
        if let (Some(tiles), Some(aids)) = (&mut self.tiles, aids)
            && tiles.draw(&station, picture, &aids, panel, &mut out)?
        {
            let corner = Offset { x: Layout::COLUMN_WIDTH.into(), y: Layout::BODY_TOP.into() };
            write_again(&buffer, panel.offset(corner), &mut out)?;
        }
        self.shown = buffer;
        self.send(&out, cursor)
    }
}
