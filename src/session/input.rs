//! What each key and mouse action does. Only finished replies reach the dialogue.

use super::Session;
use super::event::{Direction, Event, Key, Mouse, Spot};
use super::prompt::Reply;
use super::station::Tone;
use crate::function::WindowChange;

const KEY_ZOOM: f64 = 2.0;
const WHEEL_ZOOM: f64 = 1.25;
/// In degrees, for a key and for each column that the mouse is dragged.
const KEY_TURN: f64 = 15.0;
const DRAG_TURN: f64 = 2.5;

impl Session {
    /// Returns the event that would do the same in a replay; `None` if it only edited the line.
    pub(super) fn handle(&mut self, event: Event) -> Option<Event> {
        match event {
            Event::Line(text) => {
                self.editor.insert(&text);
                return Some(self.submit());
            }
            Event::Key(Key::Enter) => return Some(self.submit()),
            Event::Key(key) if self.is_editing(key) => {
                self.edit(key);
                return None;
            }
            Event::Key(key) => self.command_key(key),
            Event::Mouse(action, spot) => self.mouse(action, spot),
            Event::Part(ref id) => self.dialogue.station().workspace.id = id.clone(),
            Event::Resize(screen) => {
                let station = &mut *self.dialogue.station();
                station.layout.screen = screen;
                let resized =
                    station.viewport.resize(station.layout.drawing(), &station.workspace.common);
                resized.unwrap_or_else(|why| station.refuse(&why));
            }
        }
        Some(event)
    }

    fn submit(&mut self) -> Event {
        let line = self.editor.take();
        let (reply, event) = match line.trim() {
            "" => (Reply::Enter, Event::Key(Key::Enter)),
            "[" => (Reply::Reject, Event::Key(Key::Character('['))),
            "]" => (Reply::Complete, Event::Key(Key::Character(']'))),
            _ => (Reply::Line(line.clone()), Event::Line(line)),
        };
        self.reply(reply);
        event
    }

    /// Some keys edit a line that has been begun, and on an empty line are commands.
    fn is_editing(&self, key: Key) -> bool {
        let is_text = self.dialogue.station().prompt.expecting.is_text();
        match key {
            Key::PageUp
            | Key::PageDown
            | Key::ShiftArrow(_)
            | Key::ControlArrow(_)
            | Key::Control('c' | 'z' | 'y' | 'l' | 't') => false,
            Key::Arrow(Direction::Up | Direction::Down) if is_text => true,
            Key::Character('[' | ']') | Key::Escape | Key::Arrow(_) | Key::Home => {
                !self.editor.is_empty()
            }
            _ => true,
        }
    }

    fn edit(&mut self, key: Key) {
        let mut station = self.dialogue.station();
        if key == Key::Tab && station.prompt.expecting.is_file_name() {
            let matches = self.editor.complete_file_name();
            station.message.clear();
            if !matches.is_empty() {
                station.tell(Tone::Plain, &matches.join("  "));
            }
        } else {
            self.editor.edit(key);
        }
    }

    fn command_key(&mut self, key: Key) {
        match key {
            Key::Escape | Key::Character('[') => return self.reply(Reply::Reject),
            Key::Character(']') => return self.reply(Reply::Complete),
            Key::Control('c') => {
                self.editor.take();
                return self.reply(Reply::Interrupt);
            }
            _ => {}
        }
        let station = &mut *self.dialogue.station();
        let pages = station.message_pages();
        match key {
            Key::PageDown if pages > 1 => {
                station.message_page = (station.message_page + 1).min(pages - 1)
            }
            Key::PageUp if pages > 1 => {
                station.message_page = station.message_page.saturating_sub(1)
            }
            Key::PageUp => station.viewport.zoom_about_crosshair(KEY_ZOOM),
            Key::PageDown => station.viewport.zoom_about_crosshair(1.0 / KEY_ZOOM),
            Key::Arrow(direction) => station.viewport.move_crosshair(direction),
            Key::ShiftArrow(direction) => station.viewport.pan(direction),
            Key::ControlArrow(direction) => {
                let [right, down] = direction.step().map(|step| f64::from(step) * KEY_TURN);
                station.viewport.turn(right, down);
            }
            Key::Home => station
                .viewport
                .change(WindowChange::Fit, &station.workspace.common)
                .unwrap_or_else(|why| station.refuse(&why)),
            Key::Control(letter @ ('z' | 'y')) if station.has_started => {
                station.message.clear();
                station.undo_or_redo(letter == 'z');
            }
            Key::Control('t') if station.has_started => {
                station.cycle_tablet().unwrap_or_else(|why| station.refuse(&why))
            }
            Key::Control('l') => station.repaint(),
            _ => {}
        }
    }

    fn mouse(&mut self, action: Mouse, spot: Spot) {
        let mut station = self.dialogue.station();
        let from = std::mem::replace(&mut station.pointer, spot);
        let in_drawing = station.layout.in_drawing(spot);
        let [right, down] = [0, 1].map(|axis| from.place()[axis] - spot.place()[axis]);
        // A drag keeps hold of the pane that it began in.
        if !matches!(action, Mouse::Drag | Mouse::Turn) || station.viewport.panes.len() == 1 {
            station.viewport.crosshair = in_drawing.unwrap_or(station.viewport.crosshair);
        }
        let reply = match (action, in_drawing) {
            (Mouse::Drag, _) => return station.viewport.pan_by_cells(right, down),
            (Mouse::Turn, _) => {
                return station.viewport.turn(right * DRAG_TURN, 2.0 * down * DRAG_TURN);
            }
            (Mouse::WheelUp, Some(_)) => return station.viewport.zoom_about_crosshair(WHEEL_ZOOM),
            (Mouse::WheelDown, Some(_)) => {
                return station.viewport.zoom_about_crosshair(1.0 / WHEEL_ZOOM);
            }
            // A stray click must not take a default, nor be refused as an empty answer.
            (Mouse::Click, Some(_)) => station.prompt.is_pointed_at().then_some(Reply::Click),
            (Mouse::Click, None) => station
                .layout
                .in_column(spot)
                .and_then(|row| station.reply_in_column(row))
                .map(Reply::Line),
            _ => None,
        };
        drop(station);
        if let Some(reply) = reply {
            self.editor.edit(Key::Escape);
            self.reply(reply);
        }
    }
}
