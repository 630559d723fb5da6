//! Tables of numbers and text, as spreadsheets, instruments and people save them.

use anyhow::{Result, bail};

use crate::text::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Number(f64),
    /// Such as `007`, which may be a part's number and not a quantity.
    Padded(f64, String),
    Text(String),
}

impl Cell {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(value) | Self::Padded(value, _) = self { Some(*value) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    /// Counted from 1.
    pub line: usize,
    pub cells: Vec<Cell>,
    /// Whether an empty row comes just before it.
    pub follows_gap: bool,
}

impl Row {
    fn numbers(&self) -> usize {
        self.cells.iter().filter_map(Cell::number).count()
    }
}

#[derive(Debug, Default)]
pub struct Table {
    /// Without the empty ones.
    pub rows: Vec<Row>,
    /// What had to be assumed.
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Mark(u8),
    Spaces,
}

struct Words {
    line: usize,
    words: Vec<String>,
}

/// With a point for its decimal sign, or with a comma.
fn parsed(word: &str, has_decimal_comma: bool) -> Option<f64> {
    if !word.contains(|it: char| it.is_ascii_digit())
        || word.contains(if has_decimal_comma { '.' } else { ',' })
    {
        return None;
    }
    // FORTRAN writes 1.5D+03.
    let is_fortran = word.contains(['.', ',']) && ["D+", "D-"].iter().any(|it| word.contains(it));
    let plain = |it: char| match it {
        ',' => '.',
        '\u{2212}' => '-',
        'D' if is_fortran => 'E',
        other => other,
    };
    word.chars().map(plain).collect::<String>().parse().ok().filter(|value: &f64| value.is_finite())
}

fn split(text: &str, separator: Separator) -> Result<Vec<Words>> {
    let Separator::Mark(mark) = separator else {
        let words = |line: &str| {
            line.split_whitespace().map(|word| word.trim_matches('"').to_owned()).collect()
        };
        return Ok((1..)
            .zip(text.lines())
            .map(|(line, text)| Words { line, words: words(text) })
            .collect());
    };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(mark)
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let row = |record: csv::Result<csv::StringRecord>| {
        let record = record?;
        let (start, line) =
            record.position().map_or((0, 1), |it| (it.byte() as usize, it.line() as usize));
        // A record's position is that of the empty lines before it.
        let skipped = text.as_bytes()[start..]
            .iter()
            .take_while(|it| matches!(it, b'\r' | b'\n'))
            .filter(|it| **it == b'\n');
        Ok(Words {
            line: line + skipped.count(),
            words: record.iter().map(str::to_owned).collect(),
        })
    };
    reader.records().map(row).collect()
}

/// The one that makes the most of some rows into numbers. A tab or a semicolon is never there by chance.
fn separator_of(text: &str) -> Result<Separator> {
    const ROWS_TRIED: usize = 200;
    let sample: Vec<&str> =
        text.lines().filter(|line| !line.trim().is_empty()).take(ROWS_TRIED).collect();
    let sample = sample.join("\n");
    let score = |separator| {
        let rows = split(&sample, separator)?;
        let is_number = |word: &&String| parsed(word, false).or(parsed(word, true)).is_some();
        let is_data =
            |row: &&Words| row.words.len() > 1 && row.words.iter().any(|word| is_number(&word));
        let others = rows
            .iter()
            .filter(is_data)
            .flat_map(|row| &row.words)
            .filter(|word| !word.is_empty() && !is_number(word));
        let parted = rows.iter().filter(|row| row.words.len() > 1).count();
        anyhow::Ok((rows.iter().filter(is_data).count(), others.count(), parted))
    };
    for mark in [b'\t', b';'] {
        let (data, _, parted) = score(Separator::Mark(mark))?;
        let is_trailing = sample
            .lines()
            .all(|line| !line.trim().trim_end_matches(';').contains(char::from(mark)));
        if 2 * data.max(parted) >= sample.lines().count().saturating_sub(4).max(1) && !is_trailing {
            return Ok(Separator::Mark(mark));
        }
    }
    let ((by_commas, comma_others, comma_parted), (by_spaces, space_others, _)) =
        (score(Separator::Mark(b','))?, score(Separator::Spaces)?);
    let is_spaced = by_spaces > by_commas && comma_parted < by_spaces
        || by_spaces >= by_commas && by_spaces > 0 && space_others < comma_others;
    Ok(if is_spaced { Separator::Spaces } else { Separator::Mark(b',') })
}

impl Table {
    /// Lines that start with `#` are comments.
    pub fn parse(text: &str) -> Result<Self> {
        let is_comment = |line: &str| {
            line.trim_start().starts_with("# ") || line.trim() == "#" || line.starts_with("sep=")
        };
        let comments: Vec<usize> = (1..)
            .zip(text.lines())
            .filter(|(_, line)| is_comment(line))
            .map(|(number, _)| number)
            .collect();
        let text = text
            .lines()
            .map(|line| if is_comment(line) { "" } else { line })
            .collect::<Vec<_>>()
            .join("\n");
        let separator = separator_of(&text)?;
        let mut rows = split(&text, separator)?;
        for Words { words, .. } in &mut rows {
            while words.pop_if(|word| word.is_empty()).is_some() {}
        }
        rows.retain(|row| !row.words.is_empty());
        let mut table = Self::default();
        let has_decimal_comma = table.decimal_sign(&rows, separator)?;
        for Words { line, words } in rows {
            let cell = |word: String| match (parsed(&word, has_decimal_comma), word.as_bytes()) {
                (Some(value), [b'0', b'0'..=b'9', ..])
                    if word.bytes().all(|it| it.is_ascii_digit()) =>
                {
                    Cell::Padded(value, word)
                }
                (Some(value), _) => Cell::Number(value),
                (None, _) => Cell::Text(word),
            };
            let between = table.rows.last().map_or(line..line, |before| before.line + 1..line);
            let follows_gap =
                between.into_iter().any(|line| comments.binary_search(&line).is_err());
            table.rows.push(Row {
                line,
                cells: words.into_iter().map(cell).collect(),
                follows_gap,
            });
        }
        Ok(table)
    }

    /// Whether it is a comma.
    fn decimal_sign(&mut self, rows: &[Words], separator: Separator) -> Result<bool> {
        let is_data = |row: &&Words| {
            row.words
                .iter()
                .filter(|word| word.parse::<f64>().is_ok() || parsed(word, true).is_some())
                .count()
                * 2
                >= row.words.len()
        };
        let words = || {
            rows.iter()
                .filter(is_data)
                .flat_map(|row| row.words.iter().map(move |word| (row.line, word)))
        };
        let with = |sign: char| {
            words()
                .filter(move |(_, word)| word.contains(sign) && parsed(word, sign == ',').is_some())
        };
        let is_grouped = |word: &str| {
            word.contains('.')
                && word.contains(',')
                && word.replace(['.', ','], "").parse::<i128>().is_ok()
        };
        if let Some((line, word)) = words().find(|(_, word)| is_grouped(word)) {
            bail!(
                "line {line}: {} has both a point and a comma; save the numbers without thousands separators",
                excerpt(word)
            );
        }
        let Some((line, comma)) = with(',').next() else { return Ok(false) };
        if let Some((other_line, point)) = with('.').next() {
            if separator == Separator::Mark(b',') {
                // The comma was in quotes, and so may well be in a text.
                return Ok(false);
            }
            bail!(
                "line {line} has {} and line {other_line} has {}, so the decimal sign is not clear; use one throughout",
                excerpt(comma),
                excerpt(point)
            );
        }
        let may_be_thousands = |word: &str| {
            word.trim_start_matches('-')
                .split_once(',')
                .is_some_and(|(whole, rest)| rest.len() == 3 && whole.len() <= 3 && whole != "0")
        };
        if separator != Separator::Mark(b';') && with(',').all(|(_, word)| may_be_thousands(word)) {
            self.remarks.push(format!(
                "the comma in {} was taken for a decimal sign, and not for thousands",
                excerpt(comma)
            ));
        }
        Ok(true)
    }

    /// The rows below its title and its header.
    pub fn data(&self) -> &[Row] {
        let Some(typical) = self.rows.get(self.rows.len() * 2 / 3) else { return &[] };
        let numeric =
            self.rows.iter().position(|row| row.numbers() >= typical.numbers().clamp(1, 2));
        let before = &self.rows[..numeric.unwrap_or(self.rows.len())];
        let is_header = |row: &Row| row.numbers() == 0 && row.cells.len() >= typical.cells.len();
        let Some(header) = before.iter().position(is_header) else {
            return &self.rows[numeric.unwrap_or(0)..];
        };
        // Below a header is data, however faulty. Only above a table of numbers may more words follow it.
        let is_of_numbers = typical.numbers() >= 2.max(typical.cells.len() - 1);
        let is_word = |cell: &Cell| matches!(cell, Cell::Text(text) if !text.trim_start_matches(['-', '+', '.']).starts_with(|it: char| it.is_ascii_digit()));
        let more = before[header + 1..]
            .iter()
            .take_while(|row| is_of_numbers && row.cells.iter().all(is_word));
        &self.rows[header + 1 + more.count()..]
    }

    pub fn heading(&self) -> &[Row] {
        &self.rows[..self.rows.len() - self.data().len()]
    }
}

/// Every field is quoted, which keeps it whole for a spreadsheet that also splits at semicolons, and none
/// can pass for a formula.
pub fn csv_of(rows: Vec<Vec<String>>) -> Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Always)
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::new());
    for row in rows {
        csv.write_record(row.iter().map(|cell| crate::text::inert(cell).into_owned()))?;
    }
    Ok(csv.into_inner()?)
}
