//! The directory of a file, and the way from an entry to its parameters and its transform.

use std::cell::{Cell, OnceCell};
use std::fmt;

use anyhow::{Context, Result, ensure};
use nalgebra::Matrix3;

use super::parameters::{Delimiters, Parameters};
use super::sections::{Sections, TEXT_COLUMNS};
use super::vocabulary::kind;
use crate::geometry::{Affine, Vector};
use crate::text::excerpt;

const DEEPEST_NESTING: usize = 100;
/// How many times over a file's parameters may be read, as entities share others.
const MOST_READINGS: usize = 64;

#[derive(Debug, Default)]
pub struct Entry {
    /// That of its first line, by which others point to it.
    pub number: i64,
    pub kind: i64,
    pub form: i64,
    pub font: i64,
    pub level: i64,
    pub weight: i64,
    pub colour: i64,
    pub is_blanked: bool,
    /// It is there only as a part of another entity.
    pub is_dependent: bool,
    /// Whether another entity has been found to refer to it.
    pub is_used: Cell<bool>,
    /// Those of a list of edges, once it has been read.
    pub edge_curves: OnceCell<Vec<i64>>,
    transform: i64,
    first_line: i64,
    line_count: i64,
    /// Whether it is being read, so that to reach it again is a cycle.
    is_open: Cell<bool>,
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "type {} at D{}", self.kind, self.number)
    }
}

impl Entry {
    fn of(number: i64, lines: &[[u8; TEXT_COLUMNS]; 2]) -> Result<Self> {
        let field = |field: usize| {
            let mut columns = lines[field / 11].as_chunks::<8>().0[(field - 1) % 10];
            // Blanks among the digits of the status stand for zeros.
            columns.iter_mut().filter(|it| field == 9 && **it == b' ').for_each(|it| *it = b'0');
            let digits = columns.trim_ascii();
            let add =
                |sum: i64, it: &u8| it.is_ascii_digit().then(|| 10 * sum + i64::from(it - b'0'));
            let signed = || str::from_utf8(digits).ok()?.parse().ok();
            digits.iter().try_fold(0, add).or_else(signed).with_context(|| {
                let text = excerpt(&String::from_utf8_lossy(digits));
                format!("field {field} of D{number} is {text}, not a number")
            })
        };
        let status = field(9)?;
        Ok(Self {
            number,
            kind: field(1)?,
            first_line: field(2)?,
            font: field(4)?,
            level: field(5)?,
            transform: field(7)?,
            is_blanked: status / 1_000_000 == 1,
            is_dependent: status / 10_000 % 2 == 1,
            weight: field(12)?,
            colour: field(13)?,
            line_count: field(14)?,
            form: field(15)?,
            ..Self::default()
        })
    }
}

pub struct Directory {
    pub entries: Vec<Entry>,
    pub sections: Sections,
    delimiters: Delimiters,
    depth: Cell<usize>,
    /// Bytes of parameters that may still be read.
    allowance: Cell<usize>,
}

impl Directory {
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let sections = Sections::of(bytes)?;
        let pairs = (1..).step_by(2).zip(sections.directory.as_chunks().0);
        Ok(Self {
            entries: pairs
                .map(|(number, lines)| Entry::of(number, lines))
                .collect::<Result<_>>()?,
            delimiters: Delimiters::of(&sections.global),
            depth: Cell::new(0),
            allowance: Cell::new(MOST_READINGS * sections.parameters.len().max(1 << 18)),
            sections,
        })
    }

    pub fn global(&self) -> Result<Parameters<'_>> {
        Parameters::of(&self.sections.global, self.delimiters)
    }

    pub fn check_allowance(&self) -> Result<()> {
        ensure!(
            self.allowance.get() > 0,
            "its entities share one another so much that it would be read more than {MOST_READINGS} times over"
        );
        Ok(())
    }

    pub fn find(&self, number: i64) -> Option<&Entry> {
        self.entries.get(usize::try_from(number / 2).ok().filter(|_| number % 2 == 1)?)
    }

    /// What a pointer points to, which is then known to be used.
    pub fn entry(&self, number: i64) -> Result<&Entry> {
        let entry = self
            .find(number)
            .with_context(|| format!("it points to D{number}, where no entry starts"))?;
        entry.is_used.set(true);
        Ok(entry)
    }

    pub fn entry_of_kind(&self, number: i64, kind: i64) -> Result<&Entry> {
        let entry = self.entry(number)?;
        ensure!(entry.kind == kind, "it points to {entry}, where type {kind} belongs");
        Ok(entry)
    }

    /// Those after its type.
    pub fn parameters(&self, entry: &Entry) -> Result<Parameters<'_>> {
        let Sections { starts, parameters, .. } = &self.sections;
        let start_of = |line: i64| starts.get(usize::try_from(line - 1).ok()?).copied();
        let start = start_of(entry.first_line).with_context(|| {
            format!("its parameters are said to be at P{}, which is not there", entry.first_line)
        })?;
        // Some programs count too few lines, so it may run on as far as the next entity.
        let next = self.find(entry.number + 2).map_or(i64::MAX, |next| next.first_line);
        let end = start_of(next.max(entry.first_line + entry.line_count.max(1)))
            .unwrap_or(parameters.len());
        self.allowance.set(self.allowance.get().saturating_sub(end - start));
        self.check_allowance()?;
        let mut fields = Parameters::of(&parameters[start..end], self.delimiters)?;
        ensure!(
            fields.integer().ok() == Some(entry.kind),
            "the parameters at P{} are another type's",
            entry.first_line
        );
        Ok(fields)
    }

    /// Reads an entity that may lead to others, with a guard against cycles.
    pub fn within<T>(
        &self,
        entry: &Entry,
        read: impl FnOnce(&mut Parameters<'_>) -> Result<T>,
    ) -> Result<T> {
        ensure!(!entry.is_open.get(), "{entry} refers to itself");
        ensure!(
            self.depth.get() < DEEPEST_NESTING,
            "entities are nested more than {DEEPEST_NESTING} deep"
        );
        entry.is_open.set(true);
        self.depth.set(self.depth.get() + 1);
        let outcome = self.parameters(entry).and_then(|mut parameters| read(&mut parameters));
        self.depth.set(self.depth.get() - 1);
        entry.is_open.set(false);
        // The innermost entity is the one to name.
        outcome
            .map_err(|why| if why.chain().len() > 1 { why } else { why.context(entry.to_string()) })
    }

    /// From its own coordinates to those of what holds it.
    pub fn placement(&self, entry: &Entry) -> Result<Affine> {
        if entry.transform == 0 {
            return Ok(Affine::IDENTITY);
        }
        let transform = self.entry_of_kind(entry.transform, kind::TRANSFORM)?;
        self.within(transform, |parameters| {
            let rows = parameters.list(3, Parameters::reals::<4>)?;
            let linear = squared(Matrix3::from_fn(|row, column| rows[row][column]));
            ensure!(linear.determinant() != 0.0, "it flattens what it places");
            let own = Affine { linear, translation: Vector::from_fn(|row, _| rows[row][3]) };
            Ok(self.placement(transform)?.after(&own))
        })
    }
}

/// A rotation that was written with few digits would make ellipses of circles.
fn squared(linear: Matrix3<f64>) -> Matrix3<f64> {
    let error = |linear: &Matrix3<f64>| linear.transpose() * linear - Matrix3::identity();
    if error(&linear).amax() > 1e-3 {
        return linear;
    }
    // Newton's steps towards the nearest orthogonal matrix.
    (0..3).fold(linear, |linear, _| linear - linear * error(&linear) / 2.0)
}
