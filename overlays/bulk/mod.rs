//! Menu 7.4: entities from tables of coordinates.

mod columns;

use anyhow::{Context, Result, bail, ensure};

use self::columns::Columns;
use crate::common::NameSpace;
use crate::entity::{Coplanar, CubicSpline, Line, Shape, Spline};
use crate::formats::table::{Cell, Row, Table};
use crate::function::{
    Function, Given, Kind, Needs, Overlay, Parameter, Request, WindowChange, Work,
};
use crate::geometry::Point;
use crate::geometry::nurbs::Nurbs;
use crate::text::counted;
use crate::{files, grapl};

pub static OVERLAY: Overlay =
    Overlay { coreload: 40, name: "BULK DATA INPUT", functions: &[&INPUT] };

const KINDS: [&str; 4] = ["POINTS", "LINES", "STRING", "SPLINE"];

const INPUT: Function = Function {
    key: "bulk.input",
    major: "BULK",
    help: "Reads a table of coordinates as points; as lines, each a row or else from row to row; or as a string or a spline. \
           It asks which columns to take, and whether empty rows part curves, only if that is not clear.",
    example: "S1 = BULK/SPLINE, 'plan.csv'",
    parameters: &[
        Parameter::choice("kind", &KINDS, "READ THE TABLE AS WHAT?"),
        Parameter::new("file", Kind::InputFile, "TABLE TO READ"),
        Parameter::choice("gaps", &["JOIN", "SPLIT"], "AT EMPTY ROWS?").optional(),
        Parameter::new("columns", Kind::Words, "COLUMNS OF X, Y [, Z] =")
            .after("COLUMNS")
            .optional(),
    ],
    core: |work, given| {
        let path = work.find_input(&files::typed_path(given.get("file")?));
        let text = files::read_table(&path)?;
        input(work, given, &text, &files::shown(&path)).with_context(|| files::shown(&path))
    },
    creates: true,
    ..Function::PLAIN
};

/// A row of data, with the one or two positions that it gives.
struct Reading<'a> {
    row: &'a Row,
    points: Vec<Point>,
}

fn input(work: &mut Work<'_>, given: &Given, text: &str, file: &str) -> Result<()> {
    let (table, kind) = (Table::parse(text)?, KINDS[given.get::<usize>("kind")?]);
    ensure!(!table.data().is_empty(), "it has no rows");
    let columns = Columns::of(&table, given.optional("columns"), kind == "LINES")?;
    let mut rows = table.data();
    if let [others @ .., last] = rows
        && is_total(last)
        && !others.is_empty()
    {
        work.warn(format!("{file}: line {} was taken for a total, and skipped", last.line));
        rows = others;
    }
    let readings =
        rows.iter().map(|row| Ok(Reading { row, points: columns.points(row, work.common)? }));
    let readings: Vec<Reading<'_>> = readings.collect::<Result<_>>()?;
    table
        .remarks
        .iter()
        .chain(&columns.remarks)
        .for_each(|remark| work.warn(format!("{file}: {remark}")));

    if let Some((theirs, ours)) =
        columns.units.zip(work.common.modals.units).filter(|(a, b)| a != b)
    {
        work.warn(format!(
            "{file} is in {} and this part in {}; nothing was scaled",
            theirs.name(),
            ours.name()
        ));
    }
    let before = work.common.entry_count();
    match kind {
        "POINTS" => points(work, &readings, columns.label)?,
        "LINES" if readings[0].points.len() == 2 => {
            readings.iter().try_for_each(|it| line(work, it.points[0], it.points[1], it.row))?
        }
        _ => runs(&readings, given)?.into_iter().try_for_each(|run| curve(work, kind, run))?,
    }
    let made: Vec<_> = work.common.made_among(before..work.common.entry_count()).collect();
    work.effects.created = made.first().copied();
    work.confirm(format!(
        "{} FROM {}",
        counted(made.len(), "ENTITY", "ENTITIES"),
        counted(readings.len(), "ROW", "ROWS")
    ))?;
    work.request(Request::Window(WindowChange::Fit))
}

fn is_total(row: &Row) -> bool {
    let is_word = |text: &str| ["TOTAL", "TOTALS", "SUM"].contains(&text.trim_end_matches(':'));
    matches!(row.cells.first(), Some(Cell::Text(text)) if is_word(&text.to_uppercase()))
}

/// A label that a macro could use, and that nothing else has, becomes the point's name.
fn points(work: &mut Work<'_>, readings: &[Reading<'_>], label: Option<usize>) -> Result<()> {
    let mut unnamed = 0;
    for Reading { row, points } in readings {
        work.create(points[0]).with_context(|| format!("line {}", row.line))?;
        match (label.and_then(|column| row.cells.get(column)), work.effects.created) {
            (Some(Cell::Text(name)), Some(point))
                if grapl::is_name(name) && grapl::Datum::named(work.common, name).is_none() =>
            {
                work.common.set_name(NameSpace::Entity, name, point)
            }
            (Some(Cell::Text(name)), _) => unnamed += usize::from(!name.is_empty()),
            _ => {}
        }
    }
    if unnamed > 0 {
        work.warn(format!(
            "{} no name, as the label is in use or is not a name",
            counted(unnamed, "point has", "points have")
        ));
    }
    Ok(())
}

fn line(work: &mut Work<'_>, start: Point, end: Point, row: &Row) -> Result<()> {
    if start == end {
        work.warn(format!(
            "line {} of the table would make a line of no length, and was skipped",
            row.line
        ));
        return Ok(());
    }
    work.create(Line { start, end }).with_context(|| format!("line {}", row.line))
}

/// The rows of each curve. Empty rows can part curves only if that leaves two rows to each.
fn runs<'a, 'r>(readings: &'a [Reading<'r>], given: &Given) -> Result<Vec<&'a [Reading<'r>]>> {
    ensure!(readings.len() >= 2, "a curve needs at least two rows");
    let parted: Vec<_> = readings.chunk_by(|_, next| !next.row.follows_gap).collect();
    match (given.optional::<usize>("gaps"), parted.iter().find(|run| run.len() < 2)) {
        (Some(1), Some(alone)) => {
            bail!("line {} is alone between empty rows, and a curve needs two", alone[0].row.line)
        }
        (Some(1), None) => Ok(parted),
        (None, None) if parted.len() > 1 => bail!(Needs {
            parameter: "gaps",
            reason: "it has empty rows, which may or may not part one curve from the next; say JOIN or SPLIT"
        }),
        _ => Ok(vec![readings]),
    }
}

fn curve(work: &mut Work<'_>, kind: &str, run: &[Reading<'_>]) -> Result<()> {
    if kind == "LINES" {
        return run
            .array_windows()
            .try_for_each(|[from, to]| line(work, from.points[0], to.points[0], to.row));
    }
    let mut points: Vec<Point> = run.iter().map(|reading| reading.points[0]).collect();
    points.dedup();
    if points.len() < run.len() {
        work.warn(format!(
            "{} the same as the one before, and skipped",
            counted(run.len() - points.len(), "row was", "rows were")
        ));
    }
    let from_line = || format!("the curve from line {}", run[0].row.line);
    ensure!(points.len() >= 2, "{} has only one point", from_line());
    let shape =
        match (kind, Coplanar::of(&[], &points, &work.common.work_frame()).ok().map(|it| it.plane))
        {
            ("STRING", plane) => Shape::polyline_through(points, plane),
            (_, None) => Spline {
                curve: Nurbs::through(&points, [None; 2])?,
                closed: false,
                fit_points: points,
                fit_directions: Default::default(),
            }
            .into(),
            (_, Some(plane)) => {
                let points: Vec<_> =
                    points.into_iter().map(|point| plane.to_local(point)).collect();
                let (spline, remark) =
                    CubicSpline::or_else(plane, &points, [None; 2]).with_context(from_line)?;
                remark.into_iter().for_each(|remark| work.warn(remark));
                spline
            }
        };
    work.create(shape).with_context(from_line)
}
