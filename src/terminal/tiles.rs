//! The drawing area in pixels. Only the tiles that differ from what is on the screen are sent.

use std::rc::Rc;

use anyhow::Result;
use crossterm::{cursor, queue};
use ratatui::layout::Rect;

use super::graphics::{Graphics, Protocol};
use super::picture::{self, Picture};
use crate::common::{Colour, Pen};
use crate::device::{Canvas, Raster, kitty, sixel};
use crate::display::{Device, Duty, Ink};
use crate::geometry::{Point2, Vector2};
use crate::session::{Aids, Layout, Station};

/// In columns and rows.
const TILE: [u16; 2] = [8, 4];

pub struct Tiles {
    pub graphics: Graphics,
    /// `None` if the screen is not known to show anything.
    shown: Option<Canvas>,
    picture: Option<Rc<Picture>>,
    /// The cells of the drawing that a message covers.
    panel: Rect,
}

/// An area cut into pieces of at most so many columns and rows.
fn divided(area: Rect, [columns, rows]: [u16; 2]) -> impl Iterator<Item = Rect> {
    (area.top()..area.bottom()).step_by(rows.into()).flat_map(move |top| {
        let lefts = (area.left()..area.right()).step_by(columns.into());
        lefts.map(move |left| Rect::new(left, top, columns, rows).intersection(area))
    })
}

impl Tiles {
    pub fn new(graphics: Graphics) -> Self {
        Self { graphics, shown: None, picture: None, panel: Rect::ZERO }
    }

    /// Call when the screen is cleared.
    pub fn forget(&mut self, out: &mut Vec<u8>) {
        if self.shown.take().is_some() && self.graphics.protocol == Protocol::Kitty {
            out.extend(kitty::DELETE_ALL.bytes());
        }
    }

    /// Returns whether anything was drawn over `panel`, which must then be written again.
    pub fn draw(
        &mut self,
        station: &Station,
        picture: Option<&Rc<Picture>>,
        aids: &Aids,
        panel: Rect,
        out: &mut Vec<u8>,
    ) -> Result<bool> {
        let (graphics, grid) = (self.graphics, station.viewport.grid);
        let mut frame = self.compose(station, picture, aids)?;
        frame.wipe(&graphics.pixels(panel), graphics.shades.background);
        // xterm remembers only its last few sixel pictures, so a new drawing goes in as few as it can.
        let is_new = !picture::is_same(self.picture.as_ref(), picture) || self.shown.is_none();
        let is_whole = is_new && graphics.protocol == Protocol::Sixel;
        let size = if is_whole { graphics.largest_picture() } else { TILE };
        let old_panel = std::mem::replace(&mut self.panel, panel);
        let rubbed = if old_panel == panel { Rect::ZERO } else { old_panel.union(panel) };
        let mut is_panel_hit = false;
        for (number, tile) in (1..).zip(divided(Rect::new(0, 0, grid.columns, grid.rows), size)) {
            if let Some(cells) = self.damage(&frame, tile, rubbed) {
                self.send(&frame, cells, number, out)?;
                is_panel_hit |= cells.intersects(panel);
            }
        }
        (self.shown, self.picture) = (Some(frame), picture.cloned());
        Ok(is_panel_hit && graphics.protocol == Protocol::Sixel)
    }

    /// The last picture, with what follows the crosshair over it.
    fn compose(
        &self,
        station: &Station,
        picture: Option<&Rc<Picture>>,
        aids: &Aids,
    ) -> Result<Canvas> {
        let (graphics, grid) = (self.graphics, station.viewport.grid);
        let canvas = match picture.map(Rc::as_ref) {
            Some(Picture::Pixels(canvas)) if canvas.size() == graphics.size(grid) => canvas.clone(),
            _ => graphics.blank(grid)?,
        };
        let (pens, fineness) = (&station.workspace.common.modals.plot, graphics.fineness());
        let mut raster = Raster::on(canvas, graphics.shades, pens, graphics.hairline());
        station.paint_aids(aids, &mut raster, fineness)?;
        raster.take_pen(Pen::default(), Duty::Rim);
        crosshair(&mut raster, station.viewport.crosshair_pixel() * fineness, 3.0 * fineness);
        if let Some(caught) = aids.caught {
            snap_mark(&mut raster, caught * fineness, 1.25 * fineness);
        }
        Ok(raster.finish())
    }

    /// The cells of a tile that must be sent. `rubbed` is where a message has come or gone.
    fn damage(&self, frame: &Canvas, tile: Rect, rubbed: Rect) -> Option<Rect> {
        let Some(shown) = &self.shown else { return Some(tile) };
        let is_damaged = |cells: &Rect| {
            cells.intersects(rubbed) || frame.differs_from(shown, &self.graphics.pixels(*cells))
        };
        // kitty replaces a tile whole.
        if self.graphics.protocol == Protocol::Kitty {
            return Some(tile).filter(is_damaged);
        }
        let rows = Some(tile).filter(is_damaged)?.rows().filter(is_damaged).reduce(Rect::union)?;
        rows.columns().filter(is_damaged).reduce(Rect::union)
    }

    fn send(&self, frame: &Canvas, cells: Rect, number: usize, out: &mut Vec<u8>) -> Result<()> {
        let patch = frame.cut(&self.graphics.pixels(cells));
        queue!(out, cursor::MoveTo(Layout::COLUMN_WIDTH + cells.x, Layout::BODY_TOP + cells.y))?;
        match self.graphics.protocol {
            Protocol::Sixel => sixel::print(&patch, self.graphics.registers, out),
            Protocol::Kitty => {
                let clear = cells.intersects(self.panel).then_some(self.graphics.shades.background);
                kitty::place(&patch, number, clear, out)
            }
        }
        Ok(())
    }
}

fn crosshair(device: &mut impl Device, centre: Point2, reach: f64) {
    for arm in [Vector2::x(), Vector2::y()].map(|axis| axis * reach) {
        device.vector(centre - arm, centre + arm, Ink::Colour(Colour::FOREGROUND));
    }
}

fn snap_mark(device: &mut impl Device, centre: Point2, reach: f64) {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]]
        .map(|corner| centre + Vector2::from(corner) * reach);
    corners.array_windows().for_each(|[from, to]| device.vector(*from, *to, Ink::Highlight));
}
