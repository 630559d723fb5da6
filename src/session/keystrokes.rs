//! Keystroke files (`.keys`): reading a line as events, and spelling an event as a line.

use anyhow::{Context, Result, bail};

use super::event::{Direction, Event, Key, Mouse, Spot};
use crate::device::Grid;
use crate::tape3::PartId;
use crate::text::{excerpt, printable, suggestion};

/// Starts a line that is to be typed as it stands, though it looks like a comment or a key.
const LITERAL: &str = "<Type>";

/// Starts a line that gives a sheet number, a comma and a part name.
const PART: &str = "<Part>";

const KEYS: [(&str, Key); 21] = [
    ("Enter", Key::Enter),
    ("Esc", Key::Escape),
    ("Backspace", Key::Backspace),
    ("Del", Key::Delete),
    ("Tab", Key::Tab),
    ("Home", Key::Home),
    ("End", Key::End),
    ("PgUp", Key::PageUp),
    ("PgDn", Key::PageDown),
    ("Up", Key::Arrow(Direction::Up)),
    ("Down", Key::Arrow(Direction::Down)),
    ("Left", Key::Arrow(Direction::Left)),
    ("Right", Key::Arrow(Direction::Right)),
    ("S-Up", Key::ShiftArrow(Direction::Up)),
    ("S-Down", Key::ShiftArrow(Direction::Down)),
    ("S-Left", Key::ShiftArrow(Direction::Left)),
    ("S-Right", Key::ShiftArrow(Direction::Right)),
    ("C-Up", Key::ControlArrow(Direction::Up)),
    ("C-Down", Key::ControlArrow(Direction::Down)),
    ("C-Left", Key::ControlArrow(Direction::Left)),
    ("C-Right", Key::ControlArrow(Direction::Right)),
];

const MOUSE: [(&str, Mouse); 6] = [
    ("Click", Mouse::Click),
    ("Move", Mouse::Move),
    ("Drag", Mouse::Drag),
    ("Turn", Mouse::Turn),
    ("WheelUp", Mouse::WheelUp),
    ("WheelDown", Mouse::WheelDown),
];

pub fn parse_line(line: &str) -> Result<Vec<Event>> {
    if let Some(text) = line.strip_prefix(LITERAL) {
        return Ok(vec![Event::Line(text.to_owned())]);
    }
    if let Some(rest) = line.strip_prefix(PART) {
        let id = rest.split_once(',').and_then(|(sheet, name)| {
            Some(PartId { name: name.to_owned(), sheet: sheet.trim().parse().ok()? })
        });
        let id = id.context("expected a sheet and a name, as in <Part>1,BRACKET")?;
        return id.check().map(|()| vec![Event::Part(id)]);
    }
    Ok(match line.trim() {
        "" => vec![Event::Key(Key::Enter)],
        "[" => vec![Event::Key(Key::Character('['))],
        "]" => vec![Event::Key(Key::Character(']'))],
        comment if comment.starts_with("$$") => Vec::new(),
        keys if let Some(names) = key_names(keys) => {
            names.into_iter().map(named_event).collect::<Result<_>>()?
        }
        _ => vec![Event::Line(line.to_owned())],
    })
}

/// What is between the brackets, if the line is nothing but `<...>` items.
fn key_names(line: &str) -> Option<Vec<&str>> {
    let items = line.strip_suffix('>')?.split('>');
    items.map(|item| item.trim().strip_prefix('<')).collect()
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, item)| *item)
}

fn named_event(item: &str) -> Result<Event> {
    let (name, rest) = item.trim().split_once(' ').unwrap_or((item.trim(), ""));
    if let Some(key) = find(&KEYS, name).filter(|_| rest.is_empty()) {
        return Ok(Event::Key(key));
    }
    if let Some(action) = find(&MOUSE, name) {
        let spot = || {
            let (column, row) = rest.split_once(',')?;
            let along =
                |text: &str| text.trim().parse().ok().filter(|it| (-0.5..65535.0).contains(it));
            Some(Spot::at([along(column)?, along(row)?]))
        };
        let spot =
            spot().with_context(|| format!("expected a column and a row, as in <{name} 40,12>"))?;
        return Ok(Event::Mouse(action, spot));
    }
    match name.to_ascii_lowercase().as_bytes() {
        [b'c', b'-', letter @ b'a'..=b'z'] => Ok(Event::Key(Key::Control(char::from(*letter)))),
        [b'f', ..] if let Ok(number @ 1..=12) = name[1..].parse() => {
            Ok(Event::Key(Key::Function(number)))
        }
        b"size" => rest.parse().map(Event::Resize),
        _ => {
            let known = KEYS.iter().map(|(name, _)| name).chain(MOUSE.iter().map(|(name, _)| name));
            bail!("<{}> is not the name of a key{}", excerpt(item), suggestion(name, known))
        }
    }
}

pub fn spell(event: &Event) -> String {
    fn name_in<T: PartialEq>(table: &[(&'static str, T)], item: &T) -> &'static str {
        table.iter().find(|(_, known)| known == item).map_or("", |(name, _)| name)
    }
    match event {
        Event::Key(Key::Character(character)) => character.to_string(),
        Event::Key(Key::Control(letter)) => format!("<C-{letter}>"),
        Event::Key(Key::Function(number)) => format!("<F{number}>"),
        Event::Key(key) => format!("<{}>", name_in(&KEYS, key)),
        Event::Mouse(action, spot) => {
            let [column, row] = spot.place();
            format!("<{} {column},{row}>", name_in(&MOUSE, action))
        }
        Event::Part(id) => format!("{PART}{},{}", id.sheet, printable(&id.name)),
        Event::Resize(grid) => format!("<Size {grid}>"),
        Event::Line(text) if parse_line(text).is_ok_and(|events| events == [event.clone()]) => {
            text.clone()
        }
        Event::Line(text) => format!("{LITERAL}{text}"),
    }
}

/// `120x40`, then the cells' aspect after a space if it is not the usual one.
impl std::str::FromStr for Grid {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (size, aspect) = text.trim().split_once(' ').unwrap_or((text.trim(), "2"));
        let side =
            |text: &str| text.parse().ok().filter(|side| (1..=Self::LONGEST_SIDE).contains(side));
        let grid = || {
            let (columns, rows) = size.split_once(['x', 'X'])?;
            let cell_aspect =
                aspect.parse().ok().filter(|aspect| Self::ASPECTS.contains(aspect))?;
            Some(Self { columns: side(columns)?, rows: side(rows)?, cell_aspect })
        };
        grid().with_context(|| {
            format!("expected a size such as 120x40, from 1 to {} each way", Self::LONGEST_SIDE)
        })
    }
}

impl std::fmt::Display for Grid {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}x{}", self.columns, self.rows)?;
        if self.cell_aspect == Self::USUAL_ASPECT {
            Ok(())
        } else {
            write!(out, " {}", self.cell_aspect)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_event_is_read_back_as_it_was_spelt() {
        let spot = Spot::at([40.37, 11.8]);
        let lines = ["30,20", "$$ text", "<Esc>", "]", "<Type>x", "a <b>"]
            .map(|text| Event::Line(text.to_owned()));
        let keys = KEYS.map(|(_, key)| key).into_iter().chain([
            Key::Control('z'),
            Key::Function(12),
            Key::Character('['),
        ]);
        let resize = Event::Resize(Grid { columns: 90, rows: 30, cell_aspect: 2.125 });
        let mouse = MOUSE.map(|(_, action)| Event::Mouse(action, spot));
        for event in keys.map(Event::Key).chain(lines).chain(mouse).chain([resize]) {
            assert_eq!(parse_line(&spell(&event)).unwrap(), [event]);
        }
    }

    #[test]
    fn a_line_may_hold_several_keys_and_a_misspelt_one_is_named() {
        assert_eq!(parse_line(" <up> <Up><ENTER>").unwrap().len(), 3);
        assert!(parse_line("<Entre>").unwrap_err().to_string().ends_with("did you mean Enter?"));
    }
}
