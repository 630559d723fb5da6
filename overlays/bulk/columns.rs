//! Which columns of a table are the coordinates.

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, Units};
use crate::formats::table::{Cell, Row, Table};
use crate::function::{Kind, Needs, Quantity, Value};
use crate::geometry::Point;
use crate::text::excerpt;

/// What a header may call each axis.
const AXES: [&[&str]; 3] = [
    &["X", "E", "EAST", "EASTING", "POSX", "LON", "LONG", "LONGITUDE", "RECHTSWERT"],
    &["Y", "N", "NORTH", "NORTHING", "POSY", "LAT", "LATITUDE", "HOCHWERT"],
    &["Z", "H", "HEIGHT", "ELEV", "ELEVATION", "POSZ"],
];

#[derive(Default)]
pub struct Columns {
    /// Counted from 0: two or three for each position in a row.
    coordinates: Vec<usize>,
    positions: usize,
    /// How many cells every row must have, where only that says which is which.
    width: Option<usize>,
    pub label: Option<usize>,
    /// As its header gives them.
    pub units: Option<Units>,
    pub remarks: Vec<String>,
}

fn unclear(reason: &'static str) -> Result<Vec<usize>> {
    bail!(Needs { parameter: "columns", reason })
}

/// The axis that a heading such as `X`, `x1`, `Start X` or `Easting (m)` names.
fn axis_of(cell: &Cell) -> Option<usize> {
    let Cell::Text(text) = cell else { return None };
    let name = text.split(['(', '[', '/']).next()?.to_uppercase();
    name.split(|it: char| !it.is_alphabetic())
        .find_map(|word| AXES.iter().position(|names| names.contains(&word)))
}

fn typical_row(table: &Table) -> &Row {
    let count = |row: &Row| row.cells.iter().filter_map(Cell::number).count();
    match table.data() {
        // The first row has a faulty cell, which is reported when it is read.
        [a, b, ..]
            if (a.cells.len() == b.cells.len() || !table.heading().is_empty())
                && count(a) < count(b) =>
        {
            b
        }
        rows => &rows[0],
    }
}

impl Columns {
    /// `chosen` is a list of numbers or headings. `may_pair` allows two positions in a row.
    pub fn of(table: &Table, chosen: Option<&str>, may_pair: bool) -> Result<Self> {
        let first = typical_row(table);
        let header = {
            let mut headers =
                table.heading().iter().filter(|row| row.cells.len() == first.cells.len());
            headers
                .clone()
                .find(|row| by_header(row, first, may_pair).is_some())
                .or(headers.next_back())
        };
        let mut columns = Self {
            label: first.cells.first().filter(|it| it.number().is_none()).map(|_| 0),
            ..Self::default()
        };
        columns.coordinates =
            match (chosen, header.and_then(|header| by_header(header, first, may_pair))) {
                (Some(list), _) => list
                    .split([',', ' '])
                    .filter(|it| !it.is_empty())
                    .map(|it| by_choice(it, header))
                    .collect::<Result<_>>()?,
                (None, Some(named)) => named,
                (None, None) => {
                    columns.remarks.extend(header.map(|_| {
                        "its header does not name X and Y, so the columns were taken in order"
                            .to_owned()
                    }));
                    columns.width = Some(first.cells.iter().filter_map(Cell::number).count());
                    by_count(table.data(), may_pair)?
                }
            };
        let count = columns.coordinates.len();
        ensure!(
            matches!(count, 2 | 3) || may_pair && matches!(count, 4 | 6),
            "expected two or three columns for each position, and not {count}"
        );
        let named_units = |column: &usize| match header?.cells.get(*column)? {
            Cell::Text(text) => {
                Units::named(text.split(['(', '[']).nth(1)?.trim_end_matches([')', ']']))
            }
            _ => None,
        };
        columns.units = columns.coordinates.iter().find_map(named_units);
        columns.positions = 1 + usize::from(count > 3);
        let is_title = |row: &&Row| row.cells.iter().any(|it| it.number().is_some());
        for Row { line, .. } in table.heading().iter().filter(is_title) {
            columns
                .remarks
                .push(format!("line {line} was taken for a title, though it has a number"));
        }
        if chosen.is_none() {
            columns.remark_on_unused(first);
        }
        Ok(columns)
    }

    fn remark_on_unused(&mut self, row: &Row) {
        for (index, cell) in row.cells.iter().enumerate().skip(1) {
            if cell.number().is_some() && !self.coordinates.contains(&index) {
                self.remarks.push(format!("column {} was not used", index + 1));
            }
        }
    }

    pub fn points(&self, row: &Row, common: &Common) -> Result<Vec<Point>> {
        let number = |column: &usize| match row.cells.get(*column) {
            Some(Cell::Number(value) | Cell::Padded(value, _)) => {
                Kind::Number.check_number(*value).map(Quantity::from)
            }
            Some(Cell::Text(text)) if !text.is_empty() => {
                bail!("column {} has '{}', which is not a number", column + 1, excerpt(text))
            }
            _ => bail!("column {} is empty", column + 1),
        };
        let numbers: Vec<Quantity> = self
            .coordinates
            .iter()
            .map(number)
            .collect::<Result<_>>()
            .with_context(|| format!("line {}", row.line))?;
        let count = row.cells.iter().filter_map(Cell::number).count();
        if let Some(width) = self.width.filter(|width| *width != count) {
            bail!(
                "line {} has {count} numbers, and the first row {width}; if commas are both \
                 separators and decimal signs, save it with semicolons",
                row.line
            );
        }
        let position = |numbers| Value::position(common, numbers)?.point();
        numbers
            .chunks(numbers.len() / self.positions)
            .map(position)
            .collect::<Option<_>>()
            .context("a position takes two or three numbers")
    }
}

fn by_choice(word: &str, header: Option<&Row>) -> Result<usize> {
    let is_it = |cell: &Cell| matches!(cell, Cell::Text(text) if text.eq_ignore_ascii_case(word));
    let named = header.and_then(|header| header.cells.iter().position(is_it));
    let numbered = word.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    numbered
        .or(named)
        .with_context(|| format!("{} is not a column's number or heading", excerpt(word)))
}

/// `None` unless it names each axis as often as there are positions.
fn by_header(header: &Row, first: &Row, may_pair: bool) -> Option<Vec<usize>> {
    let named = |axis| {
        (0..header.cells.len())
            .filter(|it| {
                axis_of(&header.cells[*it]) == Some(axis) && first.cells[*it].number().is_some()
            })
            .collect()
    };
    let axes: [Vec<usize>; 3] = [named(0), named(1), named(2)];
    let positions = axes[0].len();
    let is_clear = (1..=1 + usize::from(may_pair)).contains(&positions)
        && axes[1].len() == positions
        && [0, positions].contains(&axes[2].len());
    is_clear.then(|| {
        (0..positions)
            .flat_map(|position| axes.iter().filter_map(move |it| it.get(position).copied()))
            .collect()
    })
}

fn by_count(rows: &[Row], may_pair: bool) -> Result<Vec<usize>> {
    let numeric: Vec<usize> = (0..rows[0].cells.len())
        .filter(|column| rows[0].cells[*column].number().is_some())
        .collect();
    let first = |row: &Row| row.cells.get(*numeric.first()?)?.number();
    let is_counter = rows.len() > 2
        && first(&rows[0]).is_some_and(|it| it.fract() == 0.0)
        && rows.array_windows().all(|[a, b]| first(a).map(|it| it + 1.0) == first(b));
    let are_whole =
        rows.iter().flat_map(|row| &row.cells).filter_map(Cell::number).all(|it| it.fract() == 0.0);
    match (numeric.len(), is_counter, may_pair) {
        (0 | 1, ..) => bail!(
            "line {} has fewer than two numbers; they may be parted by commas, semicolons, tabs or spaces",
            rows[0].line
        ),
        (2, ..) | (3, false, _) | (4 | 6, false, true) => Ok(numeric),
        (4, true, false) | (5 | 7, true, true) => Ok(numeric[1..].to_vec()),
        (_, true, _) => unclear(
            "its first column counts up, so it may be X or it may number the rows; say which \
             COLUMNS are the coordinates",
        ),
        (4 | 6, ..) if are_whole => unclear(
            "it has too many columns for a position, perhaps as its commas are decimal signs too; \
             save it with semicolons, or say which COLUMNS are the coordinates",
        ),
        _ => unclear(
            "it has more columns than a position takes, and no header names X and Y; say which \
             COLUMNS are the coordinates",
        ),
    }
}
