//! The tablet on the screen, and pressing its squares.

use anyhow::{Result, ensure};
use unicode_width::UnicodeWidthChar;

use super::{COLUMNS, PRESS, ROWS, Square, Tablet};
use crate::session::{Event, Key, Layout, Mouse, Session, Spot, Station};
use crate::text::printable;

/// For the numbers of the rows.
const MARGIN: u16 = 2;
/// With its rule. A screen with no room for twenty shows half of the page at a time.
const NARROWEST_SQUARE: u16 = 7;
const FEWEST_SCREEN_ROWS: u16 = 20;

/// Cut or padded to so many cells.
fn fitted(text: &str, width: usize) -> String {
    let (mut fitted, mut used) = (String::new(), 0);
    for character in printable(text).chars() {
        let own = character.width().unwrap_or(0);
        if used + own > width {
            break;
        }
        fitted.push(character);
        used += own;
    }
    fitted + &" ".repeat(width - used)
}

impl Layout {
    /// A heading, the numbers of the columns, and the squares.
    pub fn tablet_rows(&self) -> u16 {
        if self.tablet.is_some() && self.screen.rows >= FEWEST_SCREEN_ROWS {
            u16::from(ROWS) + 2
        } else {
            0
        }
    }

    /// The screen's row for the first of [`Station::tablet_lines`].
    pub fn tablet_top(&self) -> u16 {
        Self::BODY_TOP + self.drawing().rows
    }

    fn tablet_columns(&self) -> std::ops::RangeInclusive<u8> {
        let is_wide = self.screen.columns >= MARGIN + NARROWEST_SQUARE * u16::from(COLUMNS);
        match self.tablet {
            _ if is_wide => 1..=COLUMNS,
            Some(1) => COLUMNS / 2 + 1..=COLUMNS,
            _ => 1..=COLUMNS / 2,
        }
    }

    fn square_width(&self) -> u16 {
        (self.screen.columns.saturating_sub(MARGIN) / self.tablet_columns().len() as u16).max(1)
    }

    fn square_at(&self, spot: Spot) -> Option<Square> {
        let row = spot
            .row
            .checked_sub(self.tablet_top() + 1)
            .filter(|row| (1..self.tablet_rows().saturating_sub(1)).contains(row))?;
        let column = self
            .tablet_columns()
            .nth((spot.column.checked_sub(MARGIN)? / self.square_width()).into())?;
        Some(Square::At { row: row as u8, column })
    }
}

impl Station {
    pub(in crate::session) fn read_tablet(&mut self) -> Result<&Tablet> {
        let path = self.dispatcher.tablet_path(self.workspace.library.path());
        Ok(self.tablet.insert(Tablet::read(&path)?))
    }

    /// `half` is 0 or 1, or `None` to put it away.
    pub(in crate::session) fn show_tablet(&mut self, half: Option<u8>) -> Result<()> {
        if half.is_some() {
            ensure!(
                self.layout.screen.rows >= FEWEST_SCREEN_ROWS,
                "the tablet needs a screen of {FEWEST_SCREEN_ROWS} rows; @ and a label presses a square without it"
            );
            self.read_tablet()?;
        }
        self.layout.tablet = half;
        self.viewport.resize(self.layout.drawing(), &self.workspace.common)
    }

    /// Shows it, then its other half if there is one, and then puts it away.
    pub(in crate::session) fn cycle_tablet(&mut self) -> Result<()> {
        let is_at_end = self.layout.tablet_columns().contains(&COLUMNS);
        self.show_tablet(self.layout.tablet.map_or(Some(0), |_| (!is_at_end).then_some(1)))
    }

    /// Rows of the screen's whole width; none unless it is on show.
    pub fn tablet_lines(&self) -> Vec<String> {
        let Some(tablet) = self.tablet.as_ref().filter(|_| self.layout.tablet_rows() > 0) else {
            return Vec::new();
        };
        let width = usize::from(self.layout.square_width()) - 1;
        let line = |margin: String, text: &dyn Fn(u8) -> String| {
            self.layout
                .tablet_columns()
                .fold(margin, |line, column| format!("{line}|{}", fitted(&text(column), width)))
        };
        let pointed = self
            .layout
            .square_at(self.pointer)
            .and_then(|square| Some((square, tablet.binding(square)?)));
        let hint = pointed.map_or(
            "click, or type @row,column or @label; Ctrl-T goes on".to_owned(),
            |(square, it)| format!("{square} {}: {}", it.label, it.action),
        );
        let heading = printable(&format!("--- TABLET {}  {hint}", tablet.page())).into_owned();
        let label = |row, column| {
            tablet
                .binding(Square::At { row, column })
                .map(|it| it.label.clone())
                .unwrap_or_default()
        };
        let squares = (1..=ROWS).map(|row| line(format!("{row:2}"), &|column| label(row, column)));
        [heading, line("  ".to_owned(), &|column| column.to_string())]
            .into_iter()
            .chain(squares)
            .collect()
    }
}

impl Session {
    /// The square or the label that an event presses, if it presses one.
    fn pressed(&mut self, event: &Event) -> Option<String> {
        let station = self.dialogue.station.borrow();
        let is_typed_here = !station.prompt.expecting.is_text();
        let typed = |rest: &str| {
            format!("{}{rest}", self.editor.text).trim().strip_prefix(PRESS).map(str::to_owned)
        };
        let word = match event {
            _ if !station.has_started || station.prompt.is_safeguard => None,
            Event::Key(Key::Function(number)) => Some(Square::FunctionKey(*number).to_string()),
            Event::Mouse(Mouse::Click, spot) => {
                station.layout.square_at(*spot).map(|it| it.to_string())
            }
            Event::Key(Key::Enter) if is_typed_here => typed(""),
            Event::Line(line) if is_typed_here => typed(line),
            _ => None,
        };
        word.inspect(|_| self.editor.edit(Key::Escape))
    }

    /// The events that a press stands for. They are what is recorded, so that a replay needs no tablet.
    pub(in crate::session) fn expand(&mut self, event: &Event) -> Option<Result<Vec<Event>>> {
        let (word, mut station) = (self.pressed(event)?, self.dialogue.station());
        if station.prompt.wants_square {
            return Some(Ok(vec![Event::Line(word)]));
        }
        let events = station.read_tablet().and_then(|tablet| tablet.find(&word)?.action.events());
        // A menu path would be taken for the text that is being asked for.
        let is_path = |event: &Event| matches!(event, Event::Line(line) if line.to_uppercase().starts_with("F."));
        Some(events.map(|events| {
            let must_leave =
                station.prompt.expecting.is_text() && events.first().is_some_and(is_path);
            must_leave.then_some(Event::Key(Key::Control('c'))).into_iter().chain(events).collect()
        }))
    }
}
