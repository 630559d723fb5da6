//! Writing groups, as text or in binary.

use std::io::{self, Write};

use super::{Release, WriteOptions};
use crate::entity::{Datum, Subattribute};
use crate::formats::dxf::groups::{ValueType, value_type};
use crate::formats::dxf::strings;
use crate::geometry::{Point, Point2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Handle(pub u64);

/// Groups gather here, so that writing one cannot fail.
pub struct Output<'a> {
    buffer: Vec<u8>,
    sink: &'a mut dyn Write,
    pub options: WriteOptions,
    /// A number was infinite or undefined, which no reader would take.
    is_spoilt: bool,
    last_handle: u64,
}

impl<'a> Output<'a> {
    /// Above the handles of most drawings, which extended data may still mention.
    const FIRST_HANDLE: u64 = 0x100_0000;
    /// Above any that is given out, since the header must say so before they are.
    pub const HANDLE_SEED: Handle = Handle(0xF_0000_0000);

    pub fn new(sink: &'a mut dyn Write, options: WriteOptions) -> Self {
        Self {
            buffer: Vec::new(),
            sink,
            options,
            is_spoilt: false,
            last_handle: Self::FIRST_HANDLE,
        }
    }

    /// What a binary file starts with.
    pub fn sentinel(&mut self) {
        if self.options.binary {
            self.buffer.extend(b"AutoCAD Binary DXF\r\n\x1A\0");
        }
    }

    /// Groups that were written elsewhere.
    pub fn append(&mut self, groups: &[u8]) -> io::Result<()> {
        self.flush()?;
        self.sink.write_all(groups)
    }

    /// Whether the file has handles, subclass markers and the entities that came after Release 12.
    pub fn is_2000(&self) -> bool {
        self.options.release == Release::R2000
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.is_spoilt {
            return Err(io::Error::other(
                "an entity is too large or too small for its numbers to be written",
            ));
        }
        self.sink.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    pub fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= 1 << 17 { self.flush() } else { Ok(()) }
    }

    #[inline]
    fn code(&mut self, code: i16) {
        let digit = |value: i16| b'0' + (value % 10) as u8;
        match (self.options.binary, code) {
            (false, 0..10) => self.buffer.extend_from_slice(&[b' ', b' ', digit(code), b'\n']),
            (false, 10..100) => {
                self.buffer.extend_from_slice(&[b' ', digit(code / 10), digit(code), b'\n'])
            }
            (false, _) => self.line(itoa::Buffer::new().format(code)),
            (true, _) if self.is_2000() => self.buffer.extend(code.to_le_bytes()),
            (true, 0..255) => self.buffer.push(code as u8),
            (true, _) => self.buffer.extend([u8::MAX].into_iter().chain(code.to_le_bytes())),
        }
    }

    #[inline]
    fn line(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
        self.buffer.push(b'\n');
    }

    #[inline]
    pub fn text(&mut self, code: i16, text: &str) {
        self.code(code);
        strings::encode(text, &mut self.buffer);
        self.buffer.push(if self.options.binary { 0 } else { b'\n' });
    }

    pub fn integer(&mut self, code: i16, value: impl Into<i64>) {
        self.code(code);
        match value_type(code) {
            ValueType::Integer(size) if self.options.binary => {
                self.buffer.extend(&value.into().to_le_bytes()[..size])
            }
            _ => self.line(itoa::Buffer::new().format(value.into())),
        }
    }

    pub fn count(&mut self, code: i16, count: usize) {
        self.integer(code, count as i64);
    }

    /// As text, with the fewest digits that read back as the same number.
    #[inline]
    pub fn real(&mut self, code: i16, value: f64) {
        self.code(code);
        self.is_spoilt |= !value.is_finite();
        match value {
            _ if self.options.binary => self.buffer.extend(value.to_le_bytes()),
            0.0 => self.buffer.extend_from_slice(b"0.0\n"),
            _ => self.line(zmij::Buffer::new().format(value)),
        }
    }

    pub fn reals(&mut self, groups: &[(i16, f64)]) {
        groups.iter().for_each(|(code, value)| self.real(*code, *value));
    }

    pub fn real_unless(&mut self, code: i16, value: f64, default: f64) {
        if value != default {
            self.real(code, value);
        }
    }

    pub fn integer_unless_zero(&mut self, code: i16, value: impl Into<i64>) {
        match value.into() {
            0 => {}
            value => self.integer(code, value),
        }
    }

    pub fn point2(&mut self, code: i16, point: Point2) {
        self.real(code, point.x);
        self.real(code + 10, point.y);
    }

    pub fn point(&mut self, code: i16, point: Point) {
        self.point_at(code, point.xy(), point.z);
    }

    pub fn point_at(&mut self, code: i16, point: Point2, z: f64) {
        self.point2(code, point);
        self.real(code + 20, z);
    }

    pub fn new_handle(&mut self) -> Handle {
        self.last_handle += 1;
        Handle(self.last_handle)
    }

    /// Writes nothing in Release 12.
    pub fn handle(&mut self, code: i16, handle: Handle) {
        if self.is_2000() {
            self.text(code, &format!("{:X}", handle.0));
        }
    }

    /// Writes nothing in Release 12.
    #[inline]
    pub fn subclass(&mut self, name: &str) {
        if self.is_2000() {
            self.text(100, name);
        }
    }

    /// Starts a record that has a handle and an owner.
    #[inline]
    pub fn object(&mut self, name: &str, handle: Handle, owner: Handle) {
        self.text(0, name);
        self.handle(if name == "DIMSTYLE" { 105 } else { 5 }, handle);
        self.handle(330, owner);
    }

    /// Groups that were read and kept. One whose value is not of its code's type is left out.
    pub fn retained(&mut self, groups: &[Subattribute]) {
        for Subattribute { code, datum } in groups {
            match (value_type(*code), datum) {
                (ValueType::Binary, Datum::Text(digits)) if self.options.binary => {
                    self.chunks(*code, digits)
                }
                (ValueType::Text | ValueType::Binary, Datum::Text(text)) if *code > 0 => {
                    self.text(*code, text)
                }
                (ValueType::Real, Datum::Real(real)) => self.real(*code, *real),
                (ValueType::Integer(_), Datum::Integer(integer)) => self.integer(*code, *integer),
                _ => {}
            }
        }
    }

    fn chunks(&mut self, code: i16, digits: &str) {
        let byte = |pair: &[u8]| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok();
        let bytes: Vec<u8> = digits.trim().as_bytes().chunks(2).filter_map(byte).collect();
        for chunk in bytes.chunks(127) {
            self.code(code);
            self.buffer.push(chunk.len() as u8);
            self.buffer.extend(chunk);
        }
    }
}

/// Removes the last-digit noise that a trip through radians or a matrix leaves on a round number.
pub fn tidy(value: f64) -> f64 {
    let rounded = (value * 1e9).round() / 1e9;
    if (rounded - value).abs() <= 1e-14 * value.abs().max(100.0) && rounded != 0.0 {
        rounded
    } else {
        value
    }
}

/// From 0 up to 360.
pub fn degrees(radians: f64) -> f64 {
    let degrees = tidy(radians.to_degrees().rem_euclid(360.0)) % 360.0;
    if degrees < 1e-12 { 0.0 } else { degrees }
}
