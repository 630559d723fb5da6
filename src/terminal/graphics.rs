//! A terminal's pixels: their protocol, their colours, and how many make a character cell.

use anyhow::Result;
use ratatui::layout::Rect;

use super::answers::Answers;
use super::look::Look;
use super::tty;
use crate::device::{Canvas, Grid, Pixels, Shades};

/// The VT340's.
const USUAL_CELL: [usize; 2] = [10, 20];
const USUAL_REGISTERS: usize = 256;
/// xterm's limit, unless it is set otherwise.
const USUAL_LARGEST_SIXEL: [usize; 2] = [1000; 2];
const CELL_SIDES: std::ops::RangeInclusive<usize> = 2..=256;
/// In pixels. Of a larger screen, only so much is used.
const LONGEST_SIDE: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sixel,
    Kitty,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Graphics {
    pub protocol: Protocol,
    /// Its width and height.
    pub cell: [usize; 2],
    pub shades: Shades,
    pub registers: usize,
    largest_sixel: [usize; 2],
    pub has_pixel_mouse: bool,
}

fn plausible(cell: &[usize; 2]) -> bool {
    cell.iter().all(|side| CELL_SIDES.contains(side))
        && Grid::ASPECTS.contains(&(cell[1] as f64 / cell[0] as f64))
}

impl Graphics {
    pub fn usual(protocol: Protocol, look: Look) -> Self {
        Self {
            protocol,
            cell: USUAL_CELL,
            shades: look.shades(&Answers::default()),
            registers: USUAL_REGISTERS,
            largest_sixel: USUAL_LARGEST_SIXEL,
            has_pixel_mouse: false,
        }
    }

    pub fn new(protocol: Protocol, answers: &Answers, look: Look) -> Self {
        let cell = Self::known_cell(answers);
        let largest_sixel = answers.largest_sixel.filter(|size| !size.contains(&0));
        Self {
            protocol,
            cell: cell.unwrap_or(USUAL_CELL),
            shades: look.shades(answers),
            registers: answers.registers.unwrap_or(USUAL_REGISTERS),
            largest_sixel: largest_sixel.unwrap_or(USUAL_LARGEST_SIXEL),
            has_pixel_mouse: answers.has_pixel_mouse && cell.is_some(),
        }
    }

    pub fn known_cell(answers: &Answers) -> Option<[usize; 2]> {
        let from_area = answers.text_area.and_then(tty::cell_in);
        [answers.cell, tty::cell_size(), from_area].into_iter().flatten().find(plausible)
    }

    /// The user may have changed the font.
    pub fn measure_again(&mut self) {
        self.cell = tty::cell_size().filter(plausible).unwrap_or(self.cell);
    }

    /// With the exact shape of the cells, so that the session's pixels map onto the terminal's.
    pub fn grid(&self, screen: Grid) -> Grid {
        let [columns, rows] = self.cells_in([LONGEST_SIDE; 2]);
        Grid {
            columns: screen.columns.min(columns),
            rows: screen.rows.min(rows),
            cell_aspect: self.cell[1] as f64 / self.cell[0] as f64,
        }
    }

    /// The columns and rows that one picture may cover.
    pub fn largest_picture(&self) -> [u16; 2] {
        match self.protocol {
            Protocol::Sixel => self.cells_in(self.largest_sixel),
            Protocol::Kitty => self.cells_in([LONGEST_SIDE; 2]),
        }
    }

    fn cells_in(&self, size: [usize; 2]) -> [u16; 2] {
        [0, 1].map(|axis| (size[axis].min(LONGEST_SIDE) / self.cell[axis]).max(1) as u16)
    }

    /// The terminal's pixels for each of the session's.
    pub fn fineness(&self) -> f64 {
        self.cell[0] as f64 / 2.0
    }

    /// Lines grow with the characters, so that they do not fade away on a dense screen.
    pub fn hairline(&self) -> f64 {
        (self.cell[1] as f64 / 20.0).round().max(1.0)
    }

    pub fn pixels(&self, cells: Rect) -> Pixels {
        let along = |from: u16, to: u16, side| usize::from(from) * side..usize::from(to) * side;
        Pixels {
            across: along(cells.left(), cells.right(), self.cell[0]),
            down: along(cells.top(), cells.bottom(), self.cell[1]),
        }
    }

    pub fn whole(&self, grid: Grid) -> Pixels {
        self.pixels(Rect::new(0, 0, grid.columns, grid.rows))
    }

    pub fn size(&self, grid: Grid) -> [u32; 2] {
        let Pixels { across, down } = self.whole(grid);
        [across.end as u32, down.end as u32]
    }

    pub fn blank(&self, grid: Grid) -> Result<Canvas> {
        Canvas::new(self.size(grid), 1.0, self.shades.background)
    }
}
