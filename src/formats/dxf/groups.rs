//! The lowest layer of DXF: a file as a run of groups, each a code and a value.

use std::borrow::Cow;
use std::fmt;

use super::scanning::{
    after_line_end, parse_code, short_code, short_decimal, without_returns, without_spaces,
};
use crate::files;

const COMMENT: i16 = 999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// Still in the file's code page.
    Text(&'a [u8]),
    Real(f64),
    Integer(i64),
    /// Raw bytes, which an ASCII file holds as text in hexadecimal.
    Binary(&'a [u8]),
    /// Should have been a number.
    Malformed(&'a [u8]),
}

#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    pub code: i16,
    pub value: Value<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Line(usize),
    Byte(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Byte(offset) => write!(out, "byte {offset}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueType {
    Text,
    Real,
    /// With its size in a binary file, in bytes.
    Integer(usize),
    Binary,
}

#[inline]
pub fn value_type(code: i16) -> ValueType {
    match code {
        0..=9 => ValueType::Text,
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => ValueType::Real,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            ValueType::Integer(2)
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => ValueType::Integer(4),
        160..=169 => ValueType::Integer(8),
        290..=299 => ValueType::Integer(1),
        310..=319 | 1004 => ValueType::Binary,
        _ => ValueType::Text,
    }
}

/// What follows a binary file's sentinel. Some have lost the CR from it on the way.
fn binary_body(bytes: &[u8]) -> Option<&[u8]> {
    let rest = bytes.strip_prefix(b"AutoCAD Binary DXF")?;
    rest.strip_prefix(b"\r").unwrap_or(rest).strip_prefix(b"\n\x1A\0")
}

/// ASCII DXF in its plain form, whatever editor last saved it, and whether that makes it UTF-8.
pub fn normalise(bytes: &[u8]) -> (Cow<'_, [u8]>, bool) {
    if binary_body(bytes).is_some() {
        return (Cow::Borrowed(bytes), false);
    }
    let (mut text, is_utf8) =
        match (files::from_utf16(bytes), bytes.strip_prefix("\u{FEFF}".as_bytes())) {
            (Some(text), _) => (Cow::Owned(text.into_bytes()), true),
            (None, Some(rest)) => (Cow::Borrowed(rest), true),
            (None, None) => (Cow::Borrowed(bytes), false),
        };
    let start = &text[..text.len().min(4096)];
    if start.contains(&b'\r') && !start.contains(&b'\n') {
        text.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    (text, is_utf8)
}

pub fn is_dxf(start: &[u8]) -> bool {
    const OPENERS: [&str; 10] = [
        "SECTION",
        "EOF",
        "LINE",
        "POINT",
        "CIRCLE",
        "ARC",
        "TEXT",
        "POLYLINE",
        "LWPOLYLINE",
        "3DFACE",
    ];
    let (text, _) = normalise(start);
    let mut groups = Groups::new(&text);
    let opens = |group: Group<'_>| match group.value {
        Value::Text(name) if group.code == 0 => {
            OPENERS.iter().any(|opener| name.trim_ascii().eq_ignore_ascii_case(opener.as_bytes()))
        }
        _ => false,
    };
    // A few lines of anything may come first, such as the heading of the mail that carried it.
    let mut first_few = std::iter::from_fn(|| groups.next()).take(8);
    binary_body(start).is_some() || first_few.any(|group| group.is_ok_and(opens))
}

/// A line that should have been a group code, and is not. Reading goes on at the next record.
#[derive(Clone, Copy, Debug)]
pub struct OutOfStep<'a>(pub &'a [u8], pub Place);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Ascii {
        double_spaced: bool,
    },
    /// Codes take two bytes from Release 13 on.
    Binary {
        wide_codes: bool,
    },
}

#[derive(Clone)]
pub struct Groups<'a> {
    rest: &'a [u8],
    length: usize,
    lines_read: usize,
    encoding: Encoding,
    pub has_mended_number: bool,
}

impl<'a> Groups<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (rest, encoding) = match binary_body(bytes) {
            Some(rest) => (rest, Encoding::Binary { wide_codes: rest.get(1) == Some(&0) }),
            None => {
                let lines = bytes.trim_ascii_start().split(|byte| *byte == b'\n');
                let blanks =
                    lines.skip(1).step_by(2).take(4).filter(|line| line.trim_ascii().is_empty());
                (bytes, Encoding::Ascii { double_spaced: blanks.count() == 4 })
            }
        };
        Self { rest, length: bytes.len(), lines_read: 0, encoding, has_mended_number: false }
    }

    pub fn bytes_read(&self) -> usize {
        self.length - self.rest.len()
    }

    /// Where the last value that was read ends.
    pub fn place(&self) -> Place {
        match self.encoding {
            Encoding::Ascii { .. } => Place::Line(self.lines_read),
            Encoding::Binary { .. } => Place::Byte(self.bytes_read()),
        }
    }

    /// `None` at the end of the file, even if that is within a group.
    #[inline(always)]
    pub fn next(&mut self) -> Option<Result<Group<'a>, OutOfStep<'a>>> {
        if self.encoding == (Encoding::Ascii { double_spaced: false })
            && let Some(group) = self.next_plain()
        {
            return Some(Ok(group));
        }
        match self.encoding {
            Encoding::Ascii { double_spaced } => self.next_ascii(double_spaced),
            Encoding::Binary { wide_codes } => self.next_binary(wide_codes).map(Ok),
        }
    }

    /// The quick way through a group that is written as nearly all are. It reads nothing, and
    /// returns `None`, for any that is not.
    #[inline(always)]
    fn next_plain(&mut self) -> Option<Group<'a>> {
        let (code, rest) = short_code(self.rest)?;
        let (value, rest) = match value_type(code) {
            ValueType::Text if code != COMMENT => {
                let (text, rest) = rest.split_at(rest.iter().position(|byte| *byte < b' ')?);
                (Value::Text(Some(text).filter(|text| !without_spaces(text).is_empty())?), rest)
            }
            kind @ (ValueType::Real | ValueType::Integer(_)) => {
                let (real, rest) = short_decimal(without_spaces(rest))?;
                (number_of(kind, real)?, rest)
            }
            _ => return None,
        };
        self.rest = after_line_end(rest)?;
        self.lines_read += 2;
        Some(Group { code, value })
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        // Lines are a few bytes long, too short for a vectorised search to pay.
        let end = self.rest.iter().position(|byte| *byte == b'\n').unwrap_or(self.rest.len());
        let line = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        self.lines_read += 1;
        Some(line)
    }

    fn filled_line(&mut self) -> Option<&'a [u8]> {
        loop {
            match self.line()?.trim_ascii() {
                [] => {}
                line => return Some(line),
            }
        }
    }

    fn next_ascii(&mut self, double_spaced: bool) -> Option<Result<Group<'a>, OutOfStep<'a>>> {
        loop {
            let line = self.filled_line()?;
            let Some(code) = parse_code(line) else {
                let fault = OutOfStep(line, self.place());
                self.skip_to_record();
                return Some(Err(fault));
            };
            if double_spaced {
                self.line()?;
            }
            let value = match value_type(code) {
                ValueType::Text if code == 0 => Value::Text(self.filled_line()?),
                ValueType::Text | ValueType::Binary => Value::Text(without_returns(self.line()?)),
                kind => self.number(kind)?,
            };
            if code != COMMENT {
                return Some(Ok(Group { code, value }));
            }
        }
    }

    fn number(&mut self, kind: ValueType) -> Option<Value<'a>> {
        let mut text = self.line()?.trim_ascii();
        if text.is_empty() {
            text = self.after_blank_number()?;
        }
        let real = fast_float2::parse::<f64, _>(text).ok().or_else(|| self.mended(kind, text));
        Some(real.and_then(|real| number_of(kind, real)).unwrap_or(Value::Malformed(text)))
    }

    /// A blank line where a number should be is a stray one, unless taking it so puts the groups
    /// that follow out of step. Then the number itself is missing.
    #[cold]
    fn after_blank_number(&mut self) -> Option<&'a [u8]> {
        let mut ahead = self.clone();
        ahead.filled_line()?;
        for _ in 0..32 {
            let (Some(code), Some(_)) = (ahead.filled_line(), ahead.filled_line()) else { break };
            match parse_code(code) {
                None => return Some(b""),
                Some(0) => break,
                Some(_) => {}
            }
        }
        self.filled_line()
    }

    /// A number with a decimal comma, or a whole number with letters after it.
    #[cold]
    fn mended(&mut self, kind: ValueType, text: &[u8]) -> Option<f64> {
        let text = std::str::from_utf8(text).ok()?;
        let digits =
            if kind == ValueType::Real { text } else { text.trim_end_matches(char::is_alphabetic) };
        let real = digits.replacen(',', ".", 1).parse().ok()?;
        self.has_mended_number = true;
        Some(real)
    }

    /// Moves to the next line that is `0` and is followed by a name.
    #[cold]
    fn skip_to_record(&mut self) {
        loop {
            let mut ahead = self.clone();
            let Some(line) = ahead.line() else { return };
            let is_name =
                |name: &[u8]| name.len() > 2 && name[1..3].iter().all(u8::is_ascii_alphabetic);
            if line.trim_ascii() == b"0" && ahead.clone().filled_line().is_some_and(is_name) {
                return;
            }
            *self = ahead;
        }
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.rest.split_off(..N)?.try_into().ok()
    }

    fn next_binary(&mut self, wide_codes: bool) -> Option<Group<'a>> {
        let code = match if wide_codes { [u8::MAX] } else { self.take()? } {
            [u8::MAX] => i16::from_le_bytes(self.take()?),
            [narrow] => narrow.into(),
        };
        let value = match value_type(code) {
            ValueType::Text => {
                let text = self.rest.split_off(..=memchr::memchr(0, self.rest)?)?;
                Value::Text(&text[..text.len() - 1])
            }
            ValueType::Binary => {
                let [length] = self.take()?;
                Value::Binary(self.rest.split_off(..usize::from(length))?)
            }
            ValueType::Real => match f64::from_le_bytes(self.take()?) {
                real if real.is_finite() => Value::Real(real),
                _ => Value::Malformed(b"not a number"),
            },
            ValueType::Integer(1) => Value::Integer(u8::from_le_bytes(self.take()?).into()),
            ValueType::Integer(2) => Value::Integer(i16::from_le_bytes(self.take()?).into()),
            ValueType::Integer(4) => Value::Integer(i32::from_le_bytes(self.take()?).into()),
            ValueType::Integer(_) => Value::Integer(i64::from_le_bytes(self.take()?)),
        };
        Some(Group { code, value })
    }
}

#[inline]
fn number_of(kind: ValueType, real: f64) -> Option<Value<'static>> {
    let value =
        if kind == ValueType::Real { Value::Real(real) } else { Value::Integer(real as i64) };
    real.is_finite().then_some(value)
}
