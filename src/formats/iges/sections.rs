//! From lines of 80 columns to the text of each section.

use anyhow::{Context, Result, bail, ensure};

pub const TEXT_COLUMNS: usize = 72;
pub const PARAMETER_COLUMNS: usize = 64;

#[derive(Default)]
pub struct Sections {
    pub global: Vec<u8>,
    /// Two lines for each entity.
    pub directory: Vec<[u8; TEXT_COLUMNS]>,
    pub parameters: Vec<u8>,
    /// Where each line starts in `parameters`.
    pub starts: Vec<usize>,
    pub is_terminated: bool,
}

pub fn is_iges(start: &[u8]) -> bool {
    let letters: Vec<_> =
        lines(start).take(2).map(|line| split(line).map(|(letter, _)| letter)).collect();
    matches!(letters[..], [Some(b'S' | b'G' | b'C'), Some(b'S' | b'G' | b'D')])
}

/// A file that came from tape has no line ends.
fn lines(bytes: &[u8]) -> Box<dyn Iterator<Item = &[u8]> + '_> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let start = &bytes[..bytes.len().min(240)];
    match [b'\n', b'\r'].into_iter().find(|end| start.contains(end)) {
        Some(end) => {
            let (stops, mut next) = (memchr::memchr_iter(end, bytes).chain([bytes.len()]), 0);
            Box::new(stops.map(move |stop| &bytes[std::mem::replace(&mut next, stop + 1)..stop]))
        }
        None => Box::new(bytes.chunks(80)),
    }
}

fn without_digits(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |last| last + 1)]
}

/// The letter of its section, and what comes before that. It is read from its end, as blanks may have been trimmed.
fn split(line: &[u8]) -> Option<(u8, &[u8])> {
    let line = line.trim_ascii_end();
    let unnumbered = without_digits(line);
    let (letter, text) = unnumbered.trim_ascii_end().split_last()?;
    (unnumbered.len() < line.len()).then_some((*letter, text))
}

fn append(section: &mut Vec<u8>, text: &[u8], columns: usize) {
    section.extend(text);
    section.resize(section.len() + columns.saturating_sub(text.len()), b' ');
}

impl Sections {
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let mut sections = Self { parameters: Vec::with_capacity(bytes.len()), ..Self::default() };
        let is_blank = |line: &[u8]| {
            line.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1A))
        };
        let mut lines = (1..).zip(lines(bytes)).filter(|(_, line)| !is_blank(line)).peekable();
        while let Some((number, line)) = lines.next() {
            match sections.add(line) {
                _ if sections.is_terminated => break,
                // The last line of a file that was cut short.
                Err(_) if lines.peek().is_none() => break,
                outcome => outcome.with_context(|| format!("line {number}"))?,
            }
        }
        ensure!(
            sections.directory.len().is_multiple_of(2),
            "its directory ends half way through an entry"
        );
        ensure!(
            sections.is_terminated || !sections.starts.is_empty(),
            "it is cut short before its parameter section"
        );
        Ok(sections)
    }

    fn add(&mut self, line: &[u8]) -> Result<()> {
        match split(line) {
            Some((b'S', _)) => {}
            Some((b'G', text)) => append(&mut self.global, text, TEXT_COLUMNS),
            Some((b'D', text)) => {
                let mut fields = [b' '; TEXT_COLUMNS];
                let text = &text[..text.len().min(TEXT_COLUMNS)];
                fields[TEXT_COLUMNS - text.len()..].copy_from_slice(text);
                self.directory.push(fields);
            }
            Some((b'P', text)) => {
                // The line ends with the number of its directory entry.
                let data = match text.len() >= TEXT_COLUMNS {
                    true => &text[..text.len() - (TEXT_COLUMNS - PARAMETER_COLUMNS)],
                    false => without_digits(text.trim_ascii_end()).trim_ascii_end(),
                };
                self.starts.push(self.parameters.len());
                append(&mut self.parameters, data, PARAMETER_COLUMNS);
            }
            Some((b'T', _)) => self.is_terminated = true,
            Some((b'C', _)) => {
                bail!("it is compressed IGES, which ddn does not read; save it in the usual form")
            }
            _ => bail!("it does not end with the letter of a section and a number"),
        }
        Ok(())
    }
}
