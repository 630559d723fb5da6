//! Libraries of tools: tables with a row for each, whose header names the columns.

use anyhow::{Context, Result, bail, ensure};

use crate::common::Units;
use crate::entity::nc::{Size, Tool, ToolForm};
use crate::formats::table::{Cell, Row, Table};
use crate::geometry::Point2;
use crate::text::{exact_number, excerpt, inert, suggestion};

pub const BUILT_IN: &str = include_str!("../../../posts/tools.csv");
const LEADING: [&str; 4] = ["NAME", "FORM", "NUMBER", "UNITS"];
/// The corners of a punch, each as `x y`, with `|` between them.
const OUTLINE: &str = "OUTLINE";

/// Its number is 0 if the library leaves that open.
pub struct Item {
    pub name: String,
    pub tool: Tool,
}

fn text_of(cell: &Cell) -> String {
    match cell {
        Cell::Number(value) => exact_number(*value),
        Cell::Padded(_, text) | Cell::Text(text) => text.trim().to_owned(),
    }
}

fn columns() -> impl Iterator<Item = &'static str> + Clone {
    LEADING.into_iter().chain(Size::ALL.map(Size::word)).chain([OUTLINE, "NOTE"])
}

/// With their sizes in a unit of so many millimetres.
pub fn read(text: &str, millimetres: f64) -> Result<Vec<Item>> {
    let rows = Table::parse(text)?.rows;
    let is_header =
        |row: &Row| row.cells.iter().any(|cell| text_of(cell).eq_ignore_ascii_case("NAME"));
    let start = rows.iter().position(is_header).context("it has no header with a NAME column")?;
    let (header, rows) = (&rows[start], &rows[start + 1..]);
    let names = Vec::from_iter(header.cells.iter().map(|cell| text_of(cell).to_uppercase()));
    for (index, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        let hint = || suggestion(name, columns());
        ensure!(
            columns().any(|known| known == name),
            "line {}: no tool has a '{}'{}",
            header.line,
            excerpt(name),
            hint()
        );
        ensure!(
            !names[..index].contains(name),
            "line {}: there are two columns for {name}",
            header.line
        );
    }
    rows.iter()
        .map(|row| item(&names, row, millimetres).with_context(|| format!("line {}", row.line)))
        .collect()
}

fn item(names: &[String], row: &Row, millimetres: f64) -> Result<Item> {
    let is_filled = |cell: &&Cell| !text_of(cell).is_empty();
    let is_unnamed = |(index, cell): (usize, &Cell)| {
        is_filled(&cell) && names.get(index).is_none_or(String::is_empty)
    };
    ensure!(
        !row.cells.iter().enumerate().any(is_unnamed),
        "it has a cell in a column with no name"
    );
    let cell =
        |name: &str| row.cells.get(names.iter().position(|own| own == name)?).filter(is_filled);
    let text = |name: &str| cell(name).map(text_of).with_context(|| format!("it has no {name}"));
    let number = |name: &str| {
        cell(name).map_or(Ok(0.0), |it| {
            it.number().with_context(|| format!("its {name} is not a number"))
        })
    };
    let (form, number_of_tool) = (text("FORM")?.to_uppercase(), number("NUMBER")?);
    let Some(form) = ToolForm::ALL.into_iter().find(|known| known.word() == form) else {
        bail!("its FORM is not one of {}", ToolForm::ALL.map(ToolForm::word).join(", "))
    };
    let is_number = number_of_tool.fract() == 0.0
        && (0.0..=f64::from(Tool::HIGHEST_NUMBER)).contains(&number_of_tool);
    ensure!(is_number, "its NUMBER is not a whole one up to {}", Tool::HIGHEST_NUMBER);
    let mut tool = Tool::blank(form, number_of_tool as u32);
    for size in Size::ALL {
        tool.sizes[size as usize] = number(size.word())?;
    }
    tool.outline = cell(OUTLINE).map_or(Ok(Vec::new()), |cell| corners(&text_of(cell)))?;
    tool.scale(
        Units::named(&text("UNITS")?).context("its UNITS are not mm or inch")?.millimetres()
            / millimetres,
    );
    tool.check()?;
    Ok(Item { name: text("NAME")?, tool })
}

fn corners(text: &str) -> Result<Vec<Point2>> {
    let corner = |pair: &str| {
        let (x, y) = pair.trim().split_once(' ')?;
        Some(Point2::new(x.parse().ok()?, y.trim().parse().ok()?))
            .filter(|it| it.coords.iter().all(|it| it.is_finite()))
    };
    text.trim_start_matches('\'')
        .split('|')
        .map(corner)
        .collect::<Option<_>>()
        .context("its OUTLINE is not x y|x y|...")
}

pub fn write(items: &[Item], units: Units) -> Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(columns())?;
    for Item { name, tool } in items {
        let leading = [
            inert(name).into_owned(),
            tool.form.word().to_owned(),
            tool.number.to_string(),
            units.name().to_owned(),
        ];
        let sizes =
            tool.sizes.map(|size| if size > 0.0 { exact_number(size) } else { String::new() });
        let corners = Vec::from_iter(
            tool.outline.iter().map(|it| format!("{} {}", exact_number(it.x), exact_number(it.y))),
        );
        table.write_record(
            leading
                .into_iter()
                .chain(sizes)
                .chain([inert(&corners.join("|")).into_owned(), String::new()]),
        )?;
    }
    Ok(table.into_inner()?)
}
