//! A small picture among the lines of a listing.

use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::Work;
use crate::common::Common;
use crate::device::{Braille, Grid};
use crate::session::Sight;

const GRID: Grid = Grid { columns: 40, rows: 10, cell_aspect: Grid::USUAL_ASPECT };

impl Work<'_> {
    pub fn preview(&mut self, part: &Common) -> Result<()> {
        let mut picture = Braille::new(GRID);
        Sight::fitted(GRID, part)?.paint(part, &mut picture, 1.0, &AtomicBool::new(false))?;
        for row in 0..GRID.rows {
            let cells =
                (0..GRID.columns).filter_map(|column| picture.cell(column, row).character());
            // Blank braille keeps its place where blanks would be dropped.
            let line: String = cells.collect::<String>().trim_end().replace(' ', "\u{2800}");
            if !line.is_empty() {
                self.say(line)?;
            }
        }
        Ok(())
    }
}
