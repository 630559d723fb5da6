//! READ and WRITE: text files and tables.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::datum::Datum;
use super::expression::Expression;
use super::interpreter::Run;
use super::mistake::Checked;
use crate::files;
use crate::formats::table::{Cell, Row, Table};
use crate::function::Work;
use crate::text::inert;

const MOST_BYTES: usize = 256 << 20;
const MOST_FILES: usize = 1000;

/// The files that a macro has written to, which go to the disk only if it succeeds.
#[derive(Debug, Default)]
pub struct Written {
    files: BTreeMap<PathBuf, String>,
    bytes: usize,
}

impl Written {
    pub fn stage(self, work: &mut Work<'_>) -> Result<()> {
        self.files.iter().try_for_each(|(path, text)| work.write_file(path, text.as_bytes()))
    }
}

/// `./a` and `a` are one file.
fn tidied(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).components().collect()
}

fn row_of(cells: Vec<String>) -> Result<String> {
    let mut csv = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .quote_style(csv::QuoteStyle::NonNumeric)
        .from_writer(Vec::new());
    csv.write_record(cells.iter().map(|cell| inert(cell).into_owned()))?;
    Ok(String::from_utf8(csv.into_inner()?)?)
}

impl Run<'_, '_> {
    fn path_of(&self, name: &Expression) -> Checked<PathBuf> {
        Ok(tidied(&files::typed_path(&self.scope.text(name, self.work.common)?)))
    }

    pub(super) fn write(&mut self, arguments: &[Expression]) -> Checked<()> {
        let (path, common) = (self.path_of(&arguments[0])?, &*self.work.common);
        let line = if files::extension(&path) == "csv" {
            let mut cells = Vec::new();
            for value in self.scope.values(&arguments[1..], common)? {
                value.for_each_leaf(&mut |leaf| cells.push(leaf.spelt(common)));
            }
            row_of(cells)
        } else {
            Ok(self.line_of(&arguments[1..])? + "\n")
        };
        line.and_then(|line| self.add_line(path, &line))
            .map_err(|why| arguments[0].place.mistake(why))
    }

    fn add_line(&mut self, path: PathBuf, line: &str) -> Result<()> {
        if !self.work.effects.macros.written.files.contains_key(&path) {
            self.work.check_text_file(&path)?;
        }
        let Written { files, bytes } = &mut self.work.effects.macros.written;
        *files.entry(path).or_default() += line;
        *bytes += line.len();
        ensure!(
            *bytes <= MOST_BYTES && files.len() <= MOST_FILES,
            "a macro writes at most {} MiB of text, to {MOST_FILES} files",
            MOST_BYTES >> 20
        );
        Ok(())
    }

    pub(super) fn read(&mut self, arguments: &[Expression]) -> Checked<Datum> {
        let (path, how) = (
            self.path_of(&arguments[0])?,
            arguments.get(1).map(|word| self.word_of(word).to_owned()),
        );
        if arguments.len() > 2
            || how.as_deref().is_some_and(|word| !["DATA", "TEXT"].contains(&word))
        {
            return Err(arguments[arguments.len() - 1]
                .place
                .mistake("the form is name = READ/'file' [, DATA|TEXT]"));
        }
        self.contents(&path, how.as_deref()).map_err(|why| arguments[0].place.mistake(why))
    }

    fn contents(&mut self, path: &Path, how: Option<&str>) -> Result<Datum> {
        let text = match self.work.effects.macros.written.files.get(path) {
            Some(text) => text.clone(),
            None => files::read_table(&self.work.find_input(path))?,
        };
        if how == Some("TEXT") {
            return Datum::list(text.lines().map(|line| Datum::Text(line.into())));
        }
        let table = Table::parse(&text).with_context(|| files::shown(path))?;
        table
            .remarks
            .iter()
            .for_each(|remark| self.work.warn(format!("{}: {remark}", files::shown(path))));
        let cell = |cell: &Cell| match cell {
            Cell::Number(value) => Datum::Number(*value),
            Cell::Text(text) | Cell::Padded(_, text) => Datum::Text(text.as_str().into()),
        };
        let rows = if how.is_some() { table.data() } else { &table.rows[..] };
        let width = table.heading().last().or(rows.first()).map_or(0, |header| header.cells.len());
        let filled = |row: &Row| {
            let missing =
                std::iter::repeat_n(Datum::Text("".into()), width.saturating_sub(row.cells.len()));
            Datum::list(row.cells.iter().map(cell).chain(missing))
        };
        Datum::list(rows.iter().map(filled).collect::<Result<Vec<_>>>()?)
    }
}
