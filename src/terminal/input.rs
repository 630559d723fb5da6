//! From crossterm's events to the session's.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use crossterm::event::{
    self as raw, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::{Message, screen_size};
use crate::session::{Direction, Event, Key, Mouse, Spot};

const HANG_UP: i32 = 1;

/// Reads on a thread of its own, so that Ctrl-C is seen while a function is at work.
pub fn forward(sender: Sender<Message>, interrupt: Arc<AtomicBool>) {
    std::thread::spawn(move || {
        let mut has_dragged = false;
        while let Ok(event) = raw::read() {
            let events = match event {
                raw::Event::Key(key) if !key.is_release() => keys(key).map(Event::Key).collect(),
                raw::Event::Mouse(event) => Vec::from_iter(mouse(event, &mut has_dragged)),
                raw::Event::Resize(..) => Vec::from_iter(screen_size().map(Event::Resize)),
                _ => Vec::new(),
            };
            for event in events {
                interrupt.fetch_or(event == Event::Key(Key::Control('c')), Ordering::Relaxed);
                let _ = sender.send(Message::Input(event));
            }
        }
        let _ = sender.send(Message::Stopped(HANG_UP));
    });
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
fn mouse(event: MouseEvent, has_dragged: &mut bool) -> Option<Event> {
    let action = match event.kind {
        MouseEventKind::Moved => Mouse::Move,
        MouseEventKind::Down(_) => {
            *has_dragged = false;
            Mouse::Move
        }
        MouseEventKind::Drag(button) => {
            *has_dragged = true;
            let turns =
                button == MouseButton::Right || event.modifiers.contains(KeyModifiers::CONTROL);
            if turns { Mouse::Turn } else { Mouse::Drag }
        }
        MouseEventKind::Up(MouseButton::Left) if !*has_dragged => Mouse::Click,
        MouseEventKind::Up(MouseButton::Right) if !*has_dragged => {
            return Some(Event::Key(Key::Character(']')));
        }
        MouseEventKind::ScrollUp => Mouse::WheelUp,
        MouseEventKind::ScrollDown => Mouse::WheelDown,
        _ => return None,
    };
    Some(Event::Mouse(action, Spot::cell(event.column, event.row)))
}
