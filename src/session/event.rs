//! The one stream of input that keyboard, mouse, keystroke file and test all feed.

use crate::device::Grid;
use crate::tape3::PartId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Character(char),
    /// A small letter, with Ctrl held.
    Control(char),
    Arrow(Direction),
    ShiftArrow(Direction),
    ControlArrow(Direction),
    Enter,
    Escape,
    Backspace,
    Delete,
    Tab,
    Home,
    End,
    PageUp,
    PageDown,
    /// F1 to F12.
    Function(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mouse {
    /// Pressed and released in one place.
    Click,
    Move,
    /// Moved here with a button held, from where it last was.
    Drag,
    /// Likewise, with the right button or with Ctrl.
    Turn,
    WheelUp,
    WheelDown,
}

/// A character cell, counted from 0 at the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub column: u16,
    pub row: u16,
    /// Right and down from its middle, in hundredths of a cell, for a pointer that is finer than cells.
    pub nudge: [i8; 2],
}

impl Spot {
    pub fn cell(column: u16, row: u16) -> Self {
        Self { column, row, nudge: [0; 2] }
    }

    /// Whole numbers are the middles of cells.
    pub fn at(place: [f64; 2]) -> Self {
        let [column, row] = place.map(|along| along.round() as u16);
        let nudge = place.map(|along| ((along - along.round()) * 100.0).round().min(49.0) as i8);
        Self { column, row, nudge }
    }

    pub fn place(self) -> [f64; 2] {
        let along = |cell: u16, nudge: i8| (f64::from(cell) * 100.0 + f64::from(nudge)) / 100.0;
        [along(self.column, self.nudge[0]), along(self.row, self.nudge[1])]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Key(Key),
    /// Typed, then Enter. Its first character is never taken for a key of its own.
    Line(String),
    Mouse(Mouse, Spot),
    Resize(Grid),
    /// Names the part in hand, as start-up did in the session that was recorded.
    Part(PartId),
}
