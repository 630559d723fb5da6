//! The 4014's modes: what it would do with each byte.

use anyhow::Result;

use super::address::Registers;
use super::drawing::Drawing;
use super::lettering::{Cursor, Size};
use super::recognition::POINT_MODE;
use crate::common::{Common, Font};
use crate::device::tektronix::{ALPHA_MODE, ESCAPE, FORM_FEED, GRAPH_MODE, PADDING};
use crate::formats::Report;
use crate::geometry::{Point2, Vector2};

const END_OF_TEXT: u8 = 0x03;
const ENQUIRY: u8 = 0x05;
const BELL: u8 = 0x07;
const BACKSPACE: u8 = 0x08;
const LINE_UP: u8 = 0x0B;
const OTHER_ALPHABET: u8 = 0x0E;
const CANCEL: u8 = 0x18;
const CROSSHAIR: u8 = 0x1A;
const INCREMENTAL_MODE: u8 = 0x1E;
const DELETE: u8 = 0x7F;

/// Solid, dotted, dot-dashed, short-dashed and long-dashed. The other three styles are solid.
const STYLES: [Font; 5] = [Font::SOLID, Font(4), Font(6), Font(7), Font(5)];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Alpha,
    Graph {
        is_beam_on: bool,
    },
    Point,
    /// Each address comes after a byte for its brightness.
    SpecialPoint {
        awaits_brightness: bool,
    },
    Incremental {
        is_beam_on: bool,
    },
    /// The host's echo of a report is not shown.
    Bypass,
    /// An emulator has gone back to its text window.
    Away,
}

#[derive(Clone, Copy, PartialEq)]
enum Escape {
    None,
    Begun,
    /// Those of a later terminal, after `ESC [`, and after `ESC ]` or `ESC P`.
    ControlSequence {
        number: u16,
    },
    ControlString,
}

pub struct Terminal {
    drawing: Drawing,
    report: Report,
    offset: usize,
    mode: Mode,
    escape: Escape,
    registers: Registers,
    cursor: Cursor,
    /// The beam is too weak for the tube to store what it draws.
    is_writing_through: bool,
}

impl Terminal {
    pub fn new() -> Self {
        Self {
            drawing: Drawing::new(),
            report: Report::default(),
            offset: 0,
            mode: Mode::Alpha,
            escape: Escape::None,
            registers: Registers::default(),
            cursor: Cursor::at_home(Size::ALL[0]),
            is_writing_through: false,
        }
    }

    pub fn take(&mut self, byte: u8, offset: usize) -> Result<()> {
        self.offset = offset;
        // The eighth bit is parity.
        match (byte & 0x7F, self.escape) {
            (0 | PADDING, _) => {}
            (ESCAPE, _) => self.escape = Escape::Begun,
            (b'\r' | b'\n' | DELETE, Escape::Begun) => {}
            (byte, Escape::Begun) => self.escaped(byte)?,
            (byte @ ..b' ', _) => self.control(byte)?,
            (byte, Escape::ControlSequence { number }) => self.control_sequence(byte, number),
            (_, Escape::ControlString) => {}
            (byte, Escape::None) => self.printable(byte)?,
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<(Common, Report)> {
        self.enter(Mode::Alpha)?;
        Ok((self.drawing.finish(&mut self.report)?, self.report))
    }

    fn skip(&mut self, what: &str) {
        self.report.lost(what, format_args!("byte {}", self.offset));
    }

    fn enter(&mut self, mode: Mode) -> Result<()> {
        if self.registers.abandon() {
            self.skip("addresses cut short, skipped");
        }
        self.mode = mode;
        self.drawing.end_words()?;
        self.drawing.end_trail()
    }

    fn control(&mut self, byte: u8) -> Result<()> {
        self.escape = Escape::None;
        self.drawing.end_words()?;
        match (byte, self.mode) {
            (GRAPH_MODE, _) => self.enter(Mode::Graph { is_beam_on: false })?,
            (_, Mode::Away) => {}
            (POINT_MODE, _) => self.enter(Mode::Point)?,
            (INCREMENTAL_MODE, _) => self.enter(Mode::Incremental { is_beam_on: false })?,
            (ALPHA_MODE, _) | (BELL | b'\n', Mode::Bypass) => self.enter(Mode::Alpha)?,
            (b'\r', _) => {
                self.enter(Mode::Alpha)?;
                self.cursor.carriage_return();
            }
            (BELL, Mode::Graph { .. }) => self.mode = Mode::Graph { is_beam_on: true },
            (b'\n', Mode::Alpha) => self.cursor.line_feed(),
            (b'\t', Mode::Alpha) => _ = self.cursor.advance(),
            (BACKSPACE, Mode::Alpha) => self.cursor.backspace(),
            (LINE_UP, Mode::Alpha) => self.cursor.line_up(),
            _ => {}
        }
        Ok(())
    }

    fn escaped(&mut self, byte: u8) -> Result<()> {
        self.escape = Escape::None;
        self.drawing.end_words()?;
        match byte {
            FORM_FEED => {
                self.enter(Mode::Alpha)?;
                self.cursor = Cursor::at_home(self.cursor.size);
                self.drawing.end_page()?;
            }
            b'[' => self.escape = Escape::ControlSequence { number: 0 },
            b']' | b'P' | b'_' => {
                self.escape = Escape::ControlString;
                self.skip_foreign();
            }
            b'\\' => {}
            _ if self.mode == Mode::Away => {}
            END_OF_TEXT => self.enter(Mode::Away)?,
            ENQUIRY | CANCEL | CROSSHAIR => self.enter(Mode::Bypass)?,
            POINT_MODE => self.enter(Mode::SpecialPoint { awaits_brightness: true })?,
            OTHER_ALPHABET => self.skip("shifts to the APL alphabet, whose text is read as ASCII"),
            ..b' ' => self.control(byte)?,
            b'8'..=b';' => self.cursor.size = Size::ALL[usize::from(byte - b'8')],
            // For hosts that cannot send DEL.
            b'?' => self.printable(DELETE)?,
            b'`'..=b'w' => {
                self.is_writing_through = byte >= b'p';
                self.drawing
                    .set_font(*STYLES.get(usize::from(byte & 7)).unwrap_or(&Font::SOLID))?;
            }
            _ => self.skip("escape sequences that a 4014 does not have, skipped"),
        }
        Ok(())
    }

    fn control_sequence(&mut self, byte: u8, number: u16) {
        const TEKTRONIX_WINDOW: u16 = 38;
        self.escape = Escape::None;
        match (byte, number) {
            (b'0'..=b'9', _) => {
                let number = number.saturating_mul(10).saturating_add((byte - b'0').into());
                self.escape = Escape::ControlSequence { number };
            }
            (..b'@', _) => self.escape = Escape::ControlSequence { number: 0 },
            (b'h', TEKTRONIX_WINDOW) => self.mode = Mode::Alpha,
            (b'l', TEKTRONIX_WINDOW) => self.mode = Mode::Away,
            _ => self.skip_foreign(),
        }
    }

    fn skip_foreign(&mut self) {
        if self.mode != Mode::Away {
            self.skip("ANSI control sequences, such as colors, skipped");
        }
    }

    fn printable(&mut self, byte: u8) -> Result<()> {
        match self.mode {
            Mode::Alpha if byte == DELETE => {}
            Mode::Alpha => self.letter(byte.into())?,
            Mode::Bypass => {}
            Mode::Away => self.skip("characters for an emulator's text window, skipped"),
            Mode::Incremental { is_beam_on } => self.increment(byte, is_beam_on)?,
            Mode::SpecialPoint { awaits_brightness: true } => {
                self.mode = Mode::SpecialPoint { awaits_brightness: false }
            }
            Mode::Graph { .. } | Mode::Point | Mode::SpecialPoint { .. } => {
                self.registers.take(byte).map_or(Ok(()), |to| self.go_to(to))?
            }
        }
        Ok(())
    }

    fn is_stored(&mut self) -> bool {
        if self.is_writing_through {
            self.skip("write-through marks, which the tube does not store, skipped");
        }
        !self.is_writing_through
    }

    fn letter(&mut self, character: char) -> Result<()> {
        if self.is_stored() {
            self.drawing.letter(character, &self.cursor)?;
        }
        if self.cursor.advance() { Ok(()) } else { self.drawing.end_words() }
    }

    fn go_to(&mut self, to: Point2) -> Result<()> {
        let (from, mode) = (std::mem::replace(&mut self.cursor.at, to), self.mode);
        self.mode = match mode {
            Mode::Graph { .. } => Mode::Graph { is_beam_on: true },
            Mode::SpecialPoint { .. } => Mode::SpecialPoint { awaits_brightness: true },
            other => other,
        };
        match mode {
            Mode::Graph { is_beam_on: false } => Ok(()),
            _ if !self.is_stored() => Ok(()),
            Mode::Graph { .. } => self.drawing.vector(from, to),
            _ => self.drawing.dot(to),
        }
    }

    /// The low four bits of a letter are east, west, north and south.
    fn increment(&mut self, byte: u8, is_beam_on: bool) -> Result<()> {
        match byte {
            b' ' | b'P' => self.mode = Mode::Incremental { is_beam_on: byte == b'P' },
            b'A' | b'B' | b'D' | b'E' | b'F' | b'H' | b'I' | b'J' => {
                let (from, bit) = (self.cursor.at, |place: u8| f64::from(byte >> place & 1));
                self.cursor.at += Vector2::new(bit(0) - bit(1), bit(2) - bit(3));
                if is_beam_on && self.is_stored() {
                    self.drawing.step(from, self.cursor.at)?;
                }
            }
            _ => self.skip("bytes that are no step of an incremental plot, skipped"),
        }
        Ok(())
    }
}
