//! From crossterm's events to the session's.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use crossterm::event::{
    self as raw, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::Message;
use super::keyboard::Keyboard;
use super::storage::{Crosshair, Press};
use crate::device::tektronix::Address;
use crate::session::{Direction, Event, Key, Mouse, Spot};

const HANG_UP: i32 = 1;

/// What a terminal sends. The screen knows what it means for the session.
pub enum Input {
    Keys(Vec<Key>),
    Mouse(MouseEvent),
    Crosshair { key: Press, at: Address },
    Resized,
}

impl Input {
    pub fn of(event: raw::Event) -> Option<Self> {
        match event {
            raw::Event::Key(key) if !key.is_release() => Some(Self::Keys(keys(key).collect())),
            raw::Event::Mouse(report) => Some(Self::Mouse(report)),
            raw::Event::Resize(..) => Some(Self::Resized),
            _ => None,
        }
    }

    fn interrupts(&self) -> bool {
        match self {
            Self::Keys(keys) => keys.contains(&Key::Control('c')),
            Self::Crosshair { key: Press::Key(byte), .. } => {
                key_of(*byte) == Some(Key::Control('c'))
            }
            _ => false,
        }
    }
}

/// Reads on a thread of its own, so that Ctrl-C is seen while a function is at work.
pub fn forward(
    mut keyboard: Keyboard,
    crosshair: Crosshair,
    sender: Sender<Message>,
    interrupt: Arc<AtomicBool>,
) {
    std::thread::spawn(move || {
        while let Ok(input) = keyboard.next(&crosshair) {
            if let Some(input) = input {
                interrupt.fetch_or(input.interrupts(), Ordering::Relaxed);
                let _ = sender.send(Message::Input(input));
            }
        }
        let _ = sender.send(Message::Stopped(HANG_UP));
    });
}

/// The key of one byte of ASCII.
pub fn key_of(byte: u8) -> Option<Key> {
    Some(match byte {
        b'\r' | b'\n' => Key::Enter,
        b'\t' => Key::Tab,
        0x08 | 0x7F => Key::Backspace,
        0x1B => Key::Escape,
        1..=26 => Key::Control((b'a' + byte - 1).into()),
        b' '..=b'~' => Key::Character(byte.into()),
        _ => return None,
    })
}

fn keys(event: KeyEvent) -> impl Iterator<Item = Key> {
    let held = |modifier| event.modifiers.contains(modifier);
    let arrow = match (held(KeyModifiers::CONTROL), held(KeyModifiers::SHIFT)) {
        (true, _) => Key::ControlArrow,
        (_, true) => Key::ShiftArrow,
        _ => Key::Arrow,
    };
    let key = match event.code {
        KeyCode::Char('j' | 'm') if held(KeyModifiers::CONTROL) => Some(Key::Enter),
        KeyCode::Char('h') if held(KeyModifiers::CONTROL) => Some(Key::Backspace),
        KeyCode::Char(letter) if held(KeyModifiers::CONTROL) => {
            letter.is_ascii_lowercase().then_some(Key::Control(letter))
        }
        KeyCode::Char(character) => (!character.is_control()).then_some(Key::Character(character)),
        KeyCode::Up => Some(arrow(Direction::Up)),
        KeyCode::Down => Some(arrow(Direction::Down)),
        KeyCode::Left => Some(arrow(Direction::Left)),
        KeyCode::Right => Some(arrow(Direction::Right)),
        KeyCode::Enter => Some(Key::Enter),
        KeyCode::Esc => Some(Key::Escape),
        KeyCode::Backspace => Some(Key::Backspace),
        KeyCode::Delete => Some(Key::Delete),
        KeyCode::Tab => Some(Key::Tab),
        KeyCode::Home => Some(Key::Home),
        KeyCode::End => Some(Key::End),
        KeyCode::PageUp => Some(Key::PageUp),
        KeyCode::PageDown => Some(Key::PageDown),
        KeyCode::F(number @ 1..=12) => Some(Key::Function(number)),
        _ => None,
    };
    // Esc with another key close behind it arrives as Alt and that key.
    held(KeyModifiers::ALT).then_some(Key::Escape).into_iter().chain(key)
}

/// A click is known only when the button comes up, since until then it may become a drag.
#[derive(Default)]
pub struct Pointer {
    pressed_at: Spot,
    has_dragged: bool,
}

impl Pointer {
    /// `cell` is the size of one, if the report is in pixels.
    pub fn event(&mut self, report: MouseEvent, cell: Option<[usize; 2]>) -> Option<Event> {
        let in_cells = |pixel: u16, side: usize| (f64::from(pixel) + 0.5) / side as f64 - 0.5;
        let spot = cell.map_or(Spot::cell(report.column, report.row), |[width, height]| {
            Spot::at([in_cells(report.column, width), in_cells(report.row, height)])
        });
        let action = match report.kind {
            MouseEventKind::Moved => Mouse::Move,
            MouseEventKind::Down(_) => {
                *self = Self { pressed_at: spot, has_dragged: false };
                Mouse::Move
            }
            MouseEventKind::Drag(button) => self.drag(spot, button, report.modifiers)?,
            MouseEventKind::Up(MouseButton::Left) if !self.has_dragged => Mouse::Click,
            MouseEventKind::Up(MouseButton::Right) if !self.has_dragged => {
                return Some(Event::Key(Key::Character(']')));
            }
            MouseEventKind::ScrollUp => Mouse::WheelUp,
            MouseEventKind::ScrollDown => Mouse::WheelDown,
            _ => return None,
        };
        Some(Event::Mouse(action, spot))
    }

    /// A hand that shakes by a pixel or two still clicks.
    fn drag(&mut self, spot: Spot, button: MouseButton, modifiers: KeyModifiers) -> Option<Mouse> {
        let (from, to) = (self.pressed_at.place(), spot.place());
        self.has_dragged |= (to[0] - from[0]).hypot(to[1] - from[1]) >= 0.5;
        let turns = button == MouseButton::Right || modifiers.contains(KeyModifiers::CONTROL);
        self.has_dragged.then_some(if turns { Mouse::Turn } else { Mouse::Drag })
    }
}
