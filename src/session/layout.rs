//! Where things are on the screen, in character cells.

use super::event::Spot;
use crate::device::Grid;

/// The header is the first row; the prompt and the keys are the last two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub screen: Grid,
    /// Which half of the tablet is on show, between the drawing and the prompt.
    pub tablet: Option<u8>,
}

impl Layout {
    /// The dialogue column, with the rule at its right.
    pub const COLUMN_WIDTH: u16 = 27;
    pub const BODY_TOP: u16 = 1;

    pub fn is_too_small(&self) -> bool {
        self.screen.columns < 40 || self.screen.rows < 8
    }

    pub fn drawing(&self) -> Grid {
        Grid {
            columns: self.screen.columns.saturating_sub(Self::COLUMN_WIDTH).max(1),
            rows: self.screen.rows.saturating_sub(3 + self.tablet_rows()).max(1),
            ..self.screen
        }
    }

    /// A cell of the screen as a cell of the drawing, if it is one.
    pub fn in_drawing(&self, spot: Spot) -> Option<Spot> {
        let column = spot
            .column
            .checked_sub(Self::COLUMN_WIDTH)
            .filter(|column| *column < self.drawing().columns)?;
        Some(Spot { column, row: self.body_row(spot)?, ..spot })
    }

    /// Which line of the dialogue column a cell is in, if any.
    pub fn in_column(&self, spot: Spot) -> Option<usize> {
        self.body_row(spot).filter(|_| spot.column < Self::COLUMN_WIDTH).map(usize::from)
    }

    fn body_row(&self, spot: Spot) -> Option<u16> {
        spot.row.checked_sub(Self::BODY_TOP).filter(|row| *row < self.drawing().rows)
    }
}
