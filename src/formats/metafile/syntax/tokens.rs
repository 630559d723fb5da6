//! The values between an object's parentheses, in a text file.

use anyhow::{Context, Result, bail, ensure};
use xxhash_rust::xxh3::xxh3_64;

use super::layouts::Source;
use crate::formats::metafile::object::Width;
use crate::formats::metafile::vocabulary::Words;
use crate::text::excerpt;

/// Control characters count, as old files are padded with them.
pub fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// Passes over blanks and comments.
pub fn next_mark(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            Some(b'#') => {
                at = memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |end| at + end)
            }
            Some(byte) if is_blank(*byte) => at += 1,
            _ => return at,
        }
    }
}

/// Just past the end of the string that starts at a place.
fn string_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at += if bytes.get(at) == Some(&b'\\') { 2 } else { 1 };
        if bytes.get(at).is_none_or(|byte| *byte == b'"') {
            return bytes.len().min(at + 1);
        }
    }
}

/// The parenthesis that closes the data that starts at a place.
pub fn closing(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0usize;
    loop {
        at = match bytes.get(at)? {
            b'#' => next_mark(bytes, at),
            b'"' => string_end(bytes, at),
            b')' if depth == 0 => return Some(at),
            byte => {
                depth = depth + usize::from(*byte == b'(') - usize::from(*byte == b')');
                at + 1
            }
        };
    }
}

pub fn address_of(label: &[u8]) -> u64 {
    xxh3_64(label)
}

fn shown(token: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(token))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commas {
    Separate,
    AreDecimal,
}

pub struct Tokens<'a> {
    tokens: Vec<&'a [u8]>,
    next: usize,
}

impl<'a> Tokens<'a> {
    pub fn of(data: &'a [u8], commas: Commas) -> Self {
        let (mut tokens, mut at) = (Vec::new(), next_mark(data, 0));
        let parts = |byte: &u8| {
            is_blank(*byte) || b"#\"|".contains(byte) || *byte == b',' && commas == Commas::Separate
        };
        while let Some(first) = data.get(at) {
            let end = match first {
                b'"' => string_end(data, at),
                b'|' | b',' => at + 1,
                _ => data[at..].iter().position(parts).map_or(data.len(), |length| at + length),
            };
            tokens.extend((*first != b',').then_some(&data[at..end]));
            at = next_mark(data, end);
        }
        Self { tokens, next: 0 }
    }

    fn peek(&self) -> Option<&'a [u8]> {
        self.tokens.get(self.next).copied()
    }

    fn take(&mut self) -> Result<&'a [u8]> {
        let token = self.peek().context("its data ends too soon")?;
        self.next += 1;
        Ok(token)
    }

    fn word(&mut self, words: &Words) -> Result<u32> {
        let token = self.take()?;
        let known = words.meanings.iter().find(|it| it.0.as_bytes().eq_ignore_ascii_case(token));
        known.map(|it| it.1).or_else(|| str::from_utf8(token).ok()?.parse().ok()).with_context(
            || {
                let known: Vec<&str> = words.meanings.iter().map(|it| it.0).collect();
                format!("'{}' is not one of {}", shown(token), known.join(", "))
            },
        )
    }
}

fn number<T: fast_float2::FastFloat>(token: &[u8]) -> Result<T> {
    let with_point = || token.iter().map(|it| if *it == b',' { b'.' } else { *it });
    fast_float2::parse(token)
        .or_else(|_| fast_float2::parse(with_point().collect::<Vec<u8>>()))
        .ok()
        .with_context(|| format!("'{}' is not a number", shown(token)))
}

impl Source for Tokens<'_> {
    fn real(&mut self) -> Result<f32> {
        number(self.take()?)
    }

    /// -1 is all ones in any width, and stands for no index.
    fn whole(&mut self, width: Width) -> Result<u32> {
        let token = self.take()?;
        let (value, most) = (number::<f64>(token)?, u32::MAX >> (32 - 8 * width.bytes()));
        let is_long = (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(&value);
        let bits = value as i64 as u32;
        let fits = is_long && value.fract() == 0.0 && (bits <= most || bits == u32::MAX);
        ensure!(fits, "'{}' is not a whole number up to {most}", shown(token));
        Ok(bits & most)
    }

    fn choice(&mut self, words: &Words) -> Result<u32> {
        let mut value = self.word(words)?;
        while self.peek() == Some(b"|") {
            self.next += 1;
            value |= self.word(words)?;
        }
        Ok(value)
    }

    fn text(&mut self) -> Result<Vec<u8>> {
        let [b'"', quoted @ .., b'"'] = self.take()? else { bail!("it lacks a quoted string") };
        let (mut text, mut bytes) = (Vec::new(), quoted.iter().copied());
        while let Some(byte) = bytes.next() {
            text.push(match (byte, (byte == b'\\').then(|| bytes.next()).flatten()) {
                (_, Some(b'n')) => b'\n',
                (_, Some(b'r')) => b'\r',
                (_, Some(b't')) => b'\t',
                (_, Some(b'v')) => 0x0B,
                (plain, escaped) => escaped.unwrap_or(plain),
            });
        }
        text.retain(|byte| *byte != 0);
        Ok(text)
    }

    fn raw(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while let Some([b'0', b'x' | b'X', digits @ ..]) = self.peek() {
            let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
            let row: Option<Vec<u8>> = digits.chunks(2).map(byte).collect();
            bytes.extend(row.with_context(|| format!("'0x{}' is not hexadecimal", shown(digits)))?);
            self.next += 1;
        }
        ensure!(bytes.len() >= count, "it needs {count} bytes, and holds only {}", bytes.len());
        bytes.truncate(count);
        Ok(bytes)
    }

    fn pointer(&mut self) -> Result<u64> {
        let token = self.take()?;
        let label = token.strip_suffix(b">");
        label.map(address_of).with_context(|| format!("'{}' is not a pointer", shown(token)))
    }

    /// The name of a registered type may be several words. The next entry starts with a number.
    fn skip_type(&mut self) -> Result<()> {
        self.take()?;
        while self.peek().is_some_and(|token| !token.iter().all(u8::is_ascii_digit)) {
            self.next += 1;
        }
        Ok(())
    }

    fn room(&self, values: usize, _: usize) -> usize {
        (self.tokens.len() - self.next) / values
    }

    fn is_spent(&self) -> bool {
        self.peek().is_none()
    }

    fn position(&mut self) -> &mut usize {
        &mut self.next
    }
}
