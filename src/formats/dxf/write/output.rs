//! Writing groups.

use std::io::{self, Write};

use crate::entity::{Datum, Subattribute};
use crate::formats::dxf::groups::{ValueType, value_type};
use crate::formats::dxf::strings;
use crate::geometry::{Point, Point2};

/// Groups gather here, so that writing one cannot fail.
pub struct Output<'a> {
    buffer: Vec<u8>,
    sink: &'a mut dyn Write,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Write) -> Self {
        Self { buffer: Vec::new(), sink }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.sink.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    pub fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= 1 << 17 { self.flush() } else { Ok(()) }
    }

    #[inline]
    fn code(&mut self, code: i16) {
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(code).as_bytes();
        self.buffer.extend_from_slice(&b"   "[digits.len().min(3)..]);
        self.line(digits);
    }

    #[inline]
    fn line(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
        self.buffer.push(b'\n');
    }

    pub fn text(&mut self, code: i16, text: &str) {
        self.code(code);
        strings::encode(text, &mut self.buffer);
        self.buffer.push(b'\n');
    }

    pub fn integer(&mut self, code: i16, value: impl Into<i64>) {
        self.code(code);
        self.line(itoa::Buffer::new().format(value.into()).as_bytes());
    }

    /// With the fewest digits that read back as the same number.
    pub fn real(&mut self, code: i16, value: f64) {
        self.code(code);
        self.line(zmij::Buffer::new().format(value + 0.0).as_bytes());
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

    pub fn point(&mut self, code: i16, point: Point) {
        self.point_at(code, point.xy(), point.z);
    }

    pub fn point_at(&mut self, code: i16, point: Point2, z: f64) {
        self.real(code, point.x);
        self.real(code + 10, point.y);
        self.real(code + 20, z);
    }

    /// Groups that were read and kept. One whose value is not of its code's type is left out.
    pub fn retained(&mut self, groups: &[Subattribute]) {
        for Subattribute { code, datum } in groups {
            match (value_type(*code), datum) {
                (ValueType::Text | ValueType::Binary, Datum::Text(text)) if *code > 0 => {
                    self.text(*code, text)
                }
                (ValueType::Real, Datum::Real(real)) => self.real(*code, *real),
                (ValueType::Integer(_), Datum::Integer(integer)) => self.integer(*code, *integer),
                _ => {}
            }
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
