//! Drawing a session's screen in character cells.

use std::sync::atomic::AtomicBool;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use super::colours::{Palette, escape};
use super::look::Look;
use super::picture::{Medium, Picture};
use crate::device::Braille;
use crate::display::Ink;
use crate::session::{Aids, Editor, Layout, Session, Sight, Station, Tone};
use crate::text::printable;

const CROSSHAIR: &str = "┼";
const SNAP_MARK: &str = "□";

#[derive(Clone, Copy)]
pub enum Drawing<'a> {
    /// With the picture, once there is one.
    Braille(Option<&'a Picture>),
    /// For pixels to be drawn in.
    LeftBlank,
}

#[derive(Default)]
pub struct Rendered {
    pub cursor: Position,
    /// `None` if there is no drawing on show.
    pub aids: Option<Aids>,
    /// The cells of the drawing that a message covers.
    pub panel: Rect,
}

pub fn screen(
    session: &Session,
    drawing: Drawing<'_>,
    palette: Palette,
    buffer: &mut Buffer,
) -> Result<Rendered> {
    let station = session.station();
    let mut sheet = Sheet { buffer, palette, layout: station.layout };
    if station.layout.is_too_small() {
        sheet.write(0, 0, "Too small: ddn needs 80x24", Style::new());
        return Ok(Rendered::default());
    }
    let aids = station.has_started.then(|| station.aids()).transpose()?;
    sheet.header(&station.header()?);
    sheet.column(&station.column());
    if let (Drawing::Braille(picture), Some(aids)) = (drawing, &aids) {
        sheet.drawing(&station, picture.and_then(Picture::braille), aids)?;
    }
    for (row, line) in (station.layout.tablet_top()..).zip(station.tablet_lines()) {
        sheet.write(0, row, &line, Style::new());
    }
    let panel = sheet.message(&station.message_panel());
    sheet.bar(station.layout.screen.rows - 1, station.keys());
    let readout = aids.as_ref().map_or("", |aids| &aids.readout);
    let cursor = sheet.prompt(&station.question(), &session.editor, readout);
    Ok(Rendered { cursor, aids, panel })
}

struct Sheet<'a> {
    buffer: &'a mut Buffer,
    palette: Palette,
    layout: Layout,
}

/// As much of the end of a text as fits in `width` cells.
fn tail(text: &str, width: usize) -> &str {
    let mut used = 0;
    let too_far = text.char_indices().rev().find(|(_, character)| {
        used += unicode_width::UnicodeWidthChar::width(*character).unwrap_or(0);
        used > width
    });
    too_far.map_or(text, |(offset, character)| &text[offset + character.len_utf8()..])
}

impl Sheet<'_> {
    /// The terminal may have shrunk since the session last heard, so this clips.
    fn write(&mut self, column: u16, row: u16, text: &str, style: Style) {
        if self.buffer.area.contains(Position::new(column, row)) {
            self.buffer.set_string(column, row, text, Style::reset().patch(style));
        }
    }

    fn write_right(&mut self, row: u16, text: &str, style: Style) {
        self.write(
            self.layout.screen.columns.saturating_sub(text.width() as u16),
            row,
            text,
            style,
        );
    }

    fn bar(&mut self, row: u16, text: &str) {
        self.write(0, row, &" ".repeat(self.layout.screen.columns.into()), Style::new().reversed());
        self.write(0, row, text, Style::new().reversed());
    }

    fn header(&mut self, [modals, state]: &[String; 2]) {
        self.bar(0, modals);
        let room = usize::from(self.layout.screen.columns).saturating_sub(modals.width() + 2);
        let state = match tail(state, room) {
            whole if whole == state => whole.to_owned(),
            _ => format!("…{}", tail(state, room.saturating_sub(1))),
        };
        self.write_right(0, &state, Style::new().reversed());
    }

    fn column(&mut self, lines: &[(Tone, String)]) {
        let rest = " ".repeat(self.layout.drawing().columns.into());
        for row in 0..self.layout.drawing().rows {
            if let Some((tone, line)) = lines.get(usize::from(row)) {
                self.write(0, Layout::BODY_TOP + row, line, self.palette.tone(*tone));
            }
            self.write(
                Layout::COLUMN_WIDTH - 1,
                Layout::BODY_TOP + row,
                &format!("│{rest}"),
                Style::new(),
            );
        }
    }

    fn in_drawing(&mut self, column: u16, row: u16, text: &str, style: Style) {
        self.write(Layout::COLUMN_WIDTH + column, Layout::BODY_TOP + row, text, style);
    }

    fn drawing(&mut self, station: &Station, picture: Option<&Braille>, aids: &Aids) -> Result<()> {
        let grid = station.viewport.grid;
        let mut overlay = Braille::new(grid);
        station.paint_aids(aids, &mut overlay, 1.0)?;
        for (column, row) in
            (0..grid.rows).flat_map(|row| (0..grid.columns).map(move |column| (column, row)))
        {
            let cell = overlay
                .cell(column, row)
                .over(picture.map(|it| it.cell(column, row)).unwrap_or_default());
            if let (Some(character), Some(ink)) = (cell.character(), cell.ink) {
                self.in_drawing(
                    column,
                    row,
                    character.encode_utf8(&mut [0; 4]),
                    self.palette.ink(ink),
                );
            }
        }
        let crosshair = station.viewport.crosshair;
        self.in_drawing(crosshair.column, crosshair.row, CROSSHAIR, Style::new().bold().reversed());
        if let Some((column, row)) = aids.caught.and_then(|pixel| grid.cell_at(pixel)) {
            self.in_drawing(column, row, SNAP_MARK, self.palette.ink(Ink::Highlight).reversed());
        }
        Ok(())
    }

    fn message(&mut self, lines: &[(Tone, String)]) -> Rect {
        let grid = self.layout.drawing();
        let width = lines.iter().map(|(_, line)| line.width() + 1).max().unwrap_or(0);
        for (row, (tone, line)) in (0..grid.rows).rev().zip(lines.iter().rev()) {
            self.in_drawing(0, row, &" ".repeat(width), Style::new());
            self.in_drawing(0, row, line, self.palette.tone(*tone));
        }
        // Even with no lines it is at the foot, so that its union with another is no larger than that.
        let height = grid.rows.min(lines.len() as u16);
        Rect::new(0, grid.rows - height, grid.columns.min(width as u16), height)
    }

    fn prompt(&mut self, question: &str, editor: &Editor, readout: &str) -> Position {
        let (row, width) = (self.layout.screen.rows - 2, usize::from(self.layout.screen.columns));
        let (before, after) = editor.text.split_at(editor.cursor);
        let (before, after) = (printable(before), printable(after));
        // A long line pushes the question off to the left, and then its own start.
        let before = tail(&before, width - 1);
        let question = tail(question, width - 1 - before.width());
        self.write(0, row, question, Style::new().bold());
        self.write(question.width() as u16, row, &format!("{before}{after}"), Style::new());
        let cursor = question.width() + before.width();
        if cursor + after.width() + readout.width() + 2 <= width {
            self.write_right(row, readout, Style::new());
        }
        Position::new(cursor as u16, row)
    }
}

/// The screen as plain text, with its picture painted here and now.
pub fn screen_as_text(session: &Session) -> Result<String> {
    let station = session.station();
    let (sight, common) = (Sight::of(&station), &station.workspace.common);
    let picture = Medium::Braille.paint(&sight, common, &AtomicBool::new(false))?;
    let size = station.layout.screen;
    let mut buffer = Buffer::empty(Rect::new(0, 0, size.columns, size.rows));
    screen(session, Drawing::Braille(Some(&picture)), Palette::None, &mut buffer)?;
    let mut text = String::new();
    for cells in buffer.content.chunks(size.columns.into()) {
        let (mut line, mut covered) = (String::new(), 0);
        for cell in cells {
            if covered == 0 {
                line += cell.symbol();
                covered = cell.symbol().width().max(1);
            }
            covered -= 1;
        }
        text += line.trim_end();
        text.push('\n');
    }
    Ok(text)
}

/// A picture as lines of braille, coloured by escape sequences if the palette has colours.
pub fn drawing_as_text(picture: &Braille, look: Look) -> String {
    let plain = Style::new().fg(Color::Reset);
    let mut text = String::new();
    for row in 0..picture.grid.rows {
        let (mut line, mut current) = (String::new(), plain);
        for cell in (0..picture.grid.columns).map(|column| picture.cell(column, row)) {
            let style = cell.ink.map_or(current, |ink| look.recoloured(look.palette.ink(ink)));
            if std::mem::replace(&mut current, style) != style {
                line += &escape(style);
            }
            // What stands in for a wide character is narrow, and leaves its second cell to be filled.
            let character = cell.character().or(look.is_ascii.then_some(' '));
            line.extend(character.map(|character| look.character(character)));
        }
        text += line.trim_end();
        if current != plain {
            text += &escape(plain);
        }
        text.push('\n');
    }
    text
}
