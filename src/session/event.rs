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
    Enter,
    Escape,
    Backspace,
    Delete,
    Tab,
    Home,
    End,
    PageUp,
    PageDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mouse {
    /// Pressed and released in one place.
    Click,
    Move,
    /// Moved here with a button held, from where it last was.
    Drag,
    WheelUp,
    WheelDown,
}

/// A character cell, counted from 0 at the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub column: u16,
    pub row: u16,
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
