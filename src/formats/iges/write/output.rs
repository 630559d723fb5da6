//! Laying entities out as lines of the directory and parameter sections.

use std::io::Write;

use anyhow::{Result, ensure};

use crate::common::Units;
use crate::formats::iges::sections::{PARAMETER_COLUMNS, TEXT_COLUMNS};
use crate::formats::iges::vocabulary::{HEAVIEST, UNITS};
use crate::geometry::Point;

/// Seven columns number the lines of a section.
const MOST_LINES: usize = 9_999_999;

/// The parameters of an entity or of the global section, each spelled out.
#[derive(Clone, Default)]
pub struct Fields(Vec<Vec<u8>>);

impl Fields {
    pub fn integers(mut self, values: impl IntoIterator<Item = usize>) -> Self {
        self.0.extend(values.into_iter().map(|value| value.to_string().into_bytes()));
        self
    }

    /// A count, and then that many.
    pub fn counted(self, values: &[usize]) -> Self {
        self.integers([values.len()]).integers(values.iter().copied())
    }

    pub fn reals(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        let spelled = |value: f64| match format!("{value:?}") {
            text if text.contains('.') => text.replace('e', "E"),
            text => text.replace('e', ".E"),
        };
        self.0.extend(values.into_iter().map(|value| spelled(value).into_bytes()));
        self
    }

    pub fn points<'a>(self, points: impl IntoIterator<Item = &'a Point>) -> Self {
        self.reals(points.into_iter().flat_map(|point| [point.x, point.y, point.z]))
    }

    /// In Latin-1, so that a letter is a column. Any other letter is a question mark.
    pub fn text(mut self, text: &str) -> Self {
        let bytes: Vec<u8> = text.chars().map(|letter| in_latin(letter).unwrap_or(b'?')).collect();
        self.0.push(if bytes.is_empty() {
            bytes
        } else {
            [format!("{}H", bytes.len()).into_bytes(), bytes].concat()
        });
        self
    }

    /// Only a string that is longer than a line is broken.
    fn lines(&self, columns: usize) -> Vec<Vec<u8>> {
        let mut text: Vec<u8> = Vec::new();
        for (index, field) in self.0.iter().enumerate() {
            if text.len() % columns + (field.len() + 1).min(columns) > columns {
                text.resize(text.len().next_multiple_of(columns), b' ');
            }
            text.extend(field);
            text.push(if index + 1 == self.0.len() { b';' } else { b',' });
        }
        text.resize(text.len().next_multiple_of(columns), b' ');
        text.chunks(columns).map(<[u8]>::to_vec).collect()
    }
}

pub fn in_latin(letter: char) -> Option<u8> {
    u8::try_from(if letter == '⌀' { 'Ø' } else { letter }).ok().filter(|_| !letter.is_control())
}

/// How an entity stands to others: the middle of its status number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Alone = 0,
    Part = 10_000,
    /// A curve in the parameters of a surface.
    Parametric = 10_500,
    Grouped = 20_000,
    Definition = 200,
}

/// The fields of a directory entry, apart from its type and form.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heading {
    pub font: usize,
    pub level: u32,
    pub weight: u16,
    pub colour: i64,
    pub transform: usize,
    pub is_blanked: bool,
    pub standing: Standing,
    /// The entry of the property that names it, or 0.
    pub name: usize,
}

impl Heading {
    /// For an entity that is a part of the one that has this heading.
    pub fn part(self) -> Self {
        let standing =
            if self.standing == Standing::Parametric { self.standing } else { Standing::Part };
        Self { standing, name: 0, transform: 0, is_blanked: false, ..self }
    }
}

#[derive(Default)]
pub struct Output {
    directory: Vec<String>,
    parameters: Vec<Vec<u8>>,
}

impl Output {
    /// Returns the number of its entry.
    pub fn add(&mut self, (kind, form): (i64, i64), heading: Heading, mut fields: Fields) -> usize {
        let Heading { font, level, weight, colour, transform, is_blanked, standing, name } =
            heading;
        let (number, first) = (self.directory.len() + 1, self.parameters.len() + 1);
        fields.0.insert(0, kind.to_string().into_bytes());
        let fields = if name == 0 { fields } else { fields.integers([0, 1, name]) };
        for mut line in fields.lines(PARAMETER_COLUMNS) {
            line.extend(format!("{number:8}").bytes());
            self.parameters.push(line);
        }
        let (count, status) = (
            self.parameters.len() + 1 - first,
            1_000_000 * usize::from(is_blanked) + standing as usize,
        );
        self.directory.push(format!(
            "{kind:8}{first:8}{0:8}{font:8}{level:8}{0:8}{transform:8}{0:8}{status:08}",
            0
        ));
        self.directory.push(format!("{kind:8}{weight:8}{colour:8}{count:8}{form:8}{:32}", 0));
        number
    }

    /// Fails unless there is room for so many more entries.
    pub fn check_room(&self, entries: usize) -> Result<()> {
        ensure!(
            self.parameters.len().max(self.directory.len() + 2 * entries) <= MOST_LINES,
            "a section would pass IGES's limit of {MOST_LINES} lines"
        );
        Ok(())
    }

    /// `reach` is the largest coordinate.
    pub fn finish(self, name: &str, units: Units, reach: f64, sink: &mut dyn Write) -> Result<()> {
        self.check_room(0)?;
        let start = vec![format!("{:TEXT_COLUMNS$}", "Written by ddn").into_bytes()];
        let directory = self.directory.into_iter().map(String::into_bytes).collect();
        let sections = [
            ('S', start),
            ('G', global(name, units, reach).lines(TEXT_COLUMNS)),
            ('D', directory),
            ('P', self.parameters),
        ];
        let mut totals = String::new();
        for (letter, lines) in &sections {
            for (number, line) in (1..).zip(lines) {
                sink.write_all(line)?;
                writeln!(sink, "{letter}{number:7}")?;
            }
            totals += &format!("{letter}{:7}", lines.len());
        }
        Ok(writeln!(sink, "{totals:TEXT_COLUMNS$}T{:7}", 1)?)
    }
}

fn global(name: &str, units: Units, reach: f64) -> Fields {
    const VERSION_5_3: usize = 11;
    let (_, flag, unit_name) =
        UNITS.into_iter().find(|(own, ..)| *own == units).unwrap_or(UNITS[1]);
    let moment = jiff::Timestamp::from_second(crate::files::date()).unwrap_or_default();
    let date = moment.strftime("%Y%m%d.%H%M%S").to_string();
    let names = [",", ";", name, name, "ddn", env!("CARGO_PKG_VERSION")];
    let fields = names.into_iter().fold(Fields::default(), Fields::text);
    // The bits of an integer; then the largest power of ten, and the digits, of each kind of real.
    let fields = fields.integers([32, 38, 6, 308, 15]).text(name).reals([1.0]);
    let fields = fields.integers([flag as usize]).text(unit_name).integers([HEAVIEST.into()]);
    let fields = fields
        .reals([2.0 / units.millimetres()])
        .text(&date)
        .reals([(1e-8 * reach).max(1e-12), reach]);
    fields.text("").text("").integers([VERSION_5_3, 0]).text(&date)
}
