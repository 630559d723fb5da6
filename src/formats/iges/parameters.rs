//! The free-format fields of the global section, and of each entity.

use anyhow::{Context, Result, ensure};

use crate::entity::LARGEST_COORDINATE;
use crate::formats::CodePage;
use crate::geometry::{Point, Point2};
use crate::text::excerpt;

#[derive(Clone, Copy, Debug)]
pub struct Delimiters {
    field: u8,
    record: u8,
}

impl Delimiters {
    /// The global section starts by naming them, unless they are the usual ones.
    pub fn of(global: &[u8]) -> Self {
        let (field, rest) = match global.trim_ascii_start() {
            [b'1', b'H', field, _, rest @ ..] => (*field, rest),
            other => (b',', other.get(1..).unwrap_or_default()),
        };
        let record =
            if let [b'1', b'H', record, ..] = rest.trim_ascii_start() { *record } else { b';' };
        Self { field, record }
    }
}

/// Read from first to last. Fields that are empty, or left off the end, have defaults.
pub struct Parameters<'a> {
    pub fields: Vec<&'a [u8]>,
    next: usize,
}

/// A string such as `5HHELLO` at the start of some text, and what follows it.
fn hollerith(text: &[u8]) -> Result<Option<(&[u8], &[u8])>> {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if digits == 0 || text.get(digits) != Some(&b'H') {
        return Ok(None);
    }
    let length = String::from_utf8_lossy(&text[..digits]).parse().unwrap_or(usize::MAX);
    text[digits + 1..].split_at_checked(length).context("a string runs past its end").map(Some)
}

impl<'a> Parameters<'a> {
    pub fn of(mut text: &'a [u8], delimiters: Delimiters) -> Result<Self> {
        let mut fields = Vec::with_capacity(text.len().min(1 << 12) / 8);
        loop {
            text = text.trim_ascii_start();
            let string = hollerith(text)?;
            let rest = string.map_or(text, |(_, rest)| rest);
            let end = rest
                .iter()
                .position(|byte| *byte == delimiters.field || *byte == delimiters.record);
            let end = end.context("its parameters have no end")?;
            fields.push(string.map_or(rest[..end].trim_ascii_end(), |(string, _)| string));
            if rest[end] == delimiters.record {
                return Ok(Self { fields, next: 0 });
            }
            text = &rest[end + 1..];
        }
    }

    pub fn left(&self) -> usize {
        self.fields.len().saturating_sub(self.next)
    }

    pub fn skip(&mut self, count: usize) -> &mut Self {
        self.next += count;
        self
    }

    fn field(&mut self) -> &'a [u8] {
        self.next += 1;
        self.fields.get(self.next - 1).copied().unwrap_or_default()
    }

    pub fn real_or(&mut self, default: f64) -> Result<f64> {
        let field = self.field();
        if field.is_empty() {
            return Ok(default);
        }
        let in_fortran = |_| {
            let bytes = field.iter().filter(|byte| **byte != b' ');
            fast_float2::parse(
                bytes
                    .map(|byte| if b"Dd".contains(byte) { b'E' } else { *byte })
                    .collect::<Vec<_>>(),
            )
        };
        let value = fast_float2::parse::<f64, _>(field).or_else(in_fortran).ok();
        value.filter(|value| value.abs() <= LARGEST_COORDINATE).with_context(|| {
            format!(
                "parameter {} is {}, not a number in range",
                self.next - 1,
                excerpt(&String::from_utf8_lossy(field))
            )
        })
    }

    pub fn real(&mut self) -> Result<f64> {
        self.real_or(0.0)
    }

    pub fn integer(&mut self) -> Result<i64> {
        let value = self.real()?;
        ensure!(value.fract() == 0.0, "parameter {} is not a whole number", self.next - 1);
        Ok(value as i64)
    }

    /// Of things that each take at least one of the fields that follow.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.integer()?;
        let fitting = usize::try_from(count).ok().filter(|count| *count <= self.left());
        fitting.with_context(|| {
            format!("a count of {count} does not fit the {} parameters after it", self.left())
        })
    }

    pub fn list<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let next = |_| {
            ensure!(self.left() > 0, "its parameters end early");
            item(self)
        };
        (0..count).map(next).collect()
    }

    /// A count, and then that many.
    pub fn counted<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.count()?;
        self.list(count, item)
    }

    pub fn reals<const COUNT: usize>(&mut self) -> Result<[f64; COUNT]> {
        let mut values = [0.0; COUNT];
        for value in &mut values {
            *value = self.real()?;
        }
        Ok(values)
    }

    pub fn point(&mut self) -> Result<Point> {
        self.reals::<3>().map(Point::from)
    }

    pub fn flat_point(&mut self) -> Result<Point2> {
        self.reals::<2>().map(Point2::from)
    }

    pub fn point_at(&mut self, depth: f64) -> Result<Point> {
        self.flat_point().map(|point| Point::new(point.x, point.y, depth))
    }

    /// IGES is meant to be ASCII. What is not is taken as UTF-8 if it can be, unless the user says.
    pub fn text(&mut self, encoding: Option<CodePage>) -> String {
        let field = self.field();
        let guess = if str::from_utf8(field).is_ok() { CodePage::UTF_8 } else { CodePage::WESTERN };
        encoding.unwrap_or(guess).decode(field).into_owned()
    }
}
