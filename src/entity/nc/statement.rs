//! The statements of a toolpath, which are APT's, and their words in type 14 form 1.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};

use crate::entity::LARGEST_COORDINATE;
use crate::entity::words::{Reader, Writer};
use crate::geometry::{Affine, Point, Vector};
use crate::text::{excerpt, number, numbers};

/// The manual's types of statement.
const COMMAND: u8 = 1;
const GOTO: u8 = 2;
const FROM: u8 = 3;
const COUNTER_CLOCKWISE: u8 = 7;
const CLOCKWISE: u8 = 8;

/// In the toolpath's own view of definition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub point: Point,
    /// From the tool's tip towards the spindle, if it is not ZT.
    pub axis: Option<Vector>,
}

impl From<Point> for Pose {
    fn from(point: Point) -> Self {
        Self { point, axis: None }
    }
}

/// The circle, about ZT, on which the next GOTO is reached. If that is at another height, it is a helix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn {
    pub centre: Point,
    pub radius: f64,
    pub is_clockwise: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Word(String),
    Number(f64),
    /// All that follows one of [`Command::LITERAL`].
    Text(String),
}

/// A statement for the post-processor, such as `FEDRAT/200, MMPM`.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub major: String,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    From(Pose),
    Goto(Pose),
    Circle(Turn),
    Command(Box<Command>),
}

impl From<&str> for Argument {
    fn from(word: &str) -> Self {
        Self::Word(word.to_owned())
    }
}

impl From<f64> for Argument {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

impl Command {
    /// The words that take text.
    pub const LITERAL: [&str; 3] = ["PPRINT", "PARTNO", "INSERT"];

    /// Any statement, as its words alone. Letter case is free, and `$$` starts a comment.
    pub fn parse(line: &str) -> Result<Self> {
        let line = line.trim();
        let starts =
            |word: &&str| line.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        if let Some(major) = Self::LITERAL.into_iter().find(starts) {
            let text = line[major.len()..].trim_start();
            return Ok(Self::literal(major, text.strip_prefix('/').unwrap_or(text)));
        }
        let line = line.split("$$").next().unwrap_or_default().to_uppercase();
        let (major, rest) = line.split_once('/').unwrap_or((&line, ""));
        ensure!(is_word(major.trim()), "'{}' is not a major word", excerpt(major.trim()));
        let argument = |item: &str| match item.trim() {
            word if is_word(word) => Ok(word.into()),
            other => {
                let value = other.parse().ok().filter(|it: &f64| it.abs() <= LARGEST_COORDINATE);
                value
                    .map(Argument::Number)
                    .with_context(|| format!("'{}' is not a word or a number", excerpt(other)))
            }
        };
        let items = rest.split(',').filter(|_| !rest.trim().is_empty());
        Ok(Self {
            major: major.trim().to_owned(),
            arguments: items.map(argument).collect::<Result<_>>()?,
        })
    }

    /// Its text is kept to one line.
    pub fn literal(major: &str, text: &str) -> Self {
        let text = text.replace(char::is_control, " ").trim().to_owned();
        Self { major: major.to_owned(), arguments: vec![Argument::Text(text)] }
    }

    pub fn text(&self) -> &str {
        if let [Argument::Text(text)] = &self.arguments[..] { text } else { "" }
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.arguments
            .iter()
            .filter_map(|it| if let Argument::Word(word) = it { Some(&**word) } else { None })
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.arguments
            .iter()
            .filter_map(|it| if let Argument::Number(value) = it { Some(*value) } else { None })
    }

    pub fn has(&self, word: &str) -> bool {
        self.words().any(|own| own == word)
    }

    pub fn has_only(&self, words: &[&str]) -> bool {
        self.words().all(|word| words.contains(&word))
    }

    pub fn amount(&self) -> Result<f64> {
        self.numbers().next().filter(|it| *it >= 0.0).context("it needs a number, not below zero")
    }

    pub fn after(&self, word: &str) -> Option<f64> {
        self.arguments.array_windows().find_map(|pair| match pair {
            [Argument::Word(own), Argument::Number(value)] if own == word => Some(*value),
            _ => None,
        })
    }

    /// A feed names its own unit, and so is left alone.
    fn scale(&mut self, factor: f64) {
        let is_all_lengths = ["CUTTER", "INTOL", "OUTTOL", "PITCH"].contains(&&*self.major);
        let mut is_length = is_all_lengths;
        for argument in &mut self.arguments {
            match argument {
                Argument::Word(word) => {
                    is_length = ["FEDTO", "RAPTO", "RTRCTO", "STEP"].contains(&&**word)
                }
                Argument::Number(value) if is_length => *value *= factor,
                _ => {}
            }
        }
    }

    fn spelt(&self, spell: fn(f64) -> String) -> String {
        let item = |argument: &Argument| match argument {
            Argument::Word(text) | Argument::Text(text) => text.clone(),
            Argument::Number(value) => spell(*value),
        };
        let items = Vec::from_iter(self.arguments.iter().map(item)).join(", ");
        match &self.arguments[..] {
            [] => self.major.clone(),
            [Argument::Text(text)] if !text.starts_with('/') => format!("{} {items}", self.major),
            _ => format!("{}/{items}", self.major),
        }
    }
}

impl Statement {
    pub fn command<const N: usize>(major: &str, arguments: [Argument; N]) -> Self {
        Command { major: major.to_owned(), arguments: arguments.into() }.into()
    }

    pub fn as_command(&self, major: &str) -> Option<&Command> {
        if let Self::Command(command) = self {
            Some(&**command).filter(|it| it.major == major)
        } else {
            None
        }
    }

    /// `by` keeps ZT as it is.
    pub fn place(&mut self, by: &Affine) {
        match self {
            Self::From(pose) | Self::Goto(pose) => {
                pose.point = by.point(pose.point);
                pose.axis = pose.axis.map(|axis| by.vector(axis) / by.scale());
            }
            Self::Circle(turn) => {
                (turn.centre, turn.radius) = (by.point(turn.centre), turn.radius * by.scale());
                turn.is_clockwise ^= by.linear.determinant() < 0.0;
            }
            Self::Command(command) if (by.scale() - 1.0).abs() > 1e-12 => command.scale(by.scale()),
            Self::Command(_) => {}
        }
    }

    pub(super) fn read(words: &mut Reader<'_>, has_axes: bool) -> Result<Self> {
        let kind: u8 = words.integer("statement type")?;
        words.integer::<u32>("line number")?;
        let text = words.text("statement text")?;
        Ok(match kind {
            COMMAND => {
                let mut command = Command::parse(&text)?;
                for argument in &mut command.arguments {
                    if let Argument::Number(value) = argument {
                        *value = words.real("number of statement")?;
                    }
                }
                command.into()
            }
            GOTO | FROM => {
                let point = words.point(["XT", "YT", "ZT"])?;
                let pose =
                    Pose { point, axis: has_axes.then(|| words.vector("tool axis")).transpose()? };
                if kind == GOTO { Self::Goto(pose) } else { Self::From(pose) }
            }
            COUNTER_CLOCKWISE | CLOCKWISE => {
                let centre = words.point(["center XT", "center YT", "center ZT"])?;
                words.vector("circle vector")?;
                Self::Circle(Turn {
                    centre,
                    radius: words.real("radius")?,
                    is_clockwise: kind == CLOCKWISE,
                })
            }
            other => bail!("{other} is not a type of statement that this version of ddn knows"),
        })
    }

    /// A command's numbers are reals, and its text has a 0 for each.
    pub(super) fn write(&self, line: usize, has_axes: bool, words: &mut Writer) {
        words.integer(match self {
            Self::Command(_) => COMMAND,
            Self::Goto(_) => GOTO,
            Self::From(_) => FROM,
            Self::Circle(turn) => COUNTER_CLOCKWISE + u8::from(turn.is_clockwise),
        });
        words.count(line);
        words.text(&if let Self::Command(it) = self {
            it.spelt(|_| "0".to_owned())
        } else {
            String::new()
        });
        match self {
            Self::Command(command) => command.numbers().for_each(|value| words.real(value)),
            Self::Goto(Pose { point, axis }) | Self::From(Pose { point, axis }) => {
                words.reals(point.iter());
                words.reals(axis.unwrap_or(Vector::z()).iter().filter(|_| has_axes));
            }
            Self::Circle(turn) => {
                words.reals(turn.centre.iter().chain(&[0.0, 0.0, 1.0, turn.radius]))
            }
        }
    }
}

impl From<Command> for Statement {
    fn from(command: Command) -> Self {
        Self::Command(command.into())
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // To a nanometre, so that what rounding has left of a zero is not spelt out.
        let tidy = |values: &[f64]| {
            numbers(&Vec::from_iter(values.iter().map(|it| (it * 1e9).round() / 1e9 + 0.0)))
        };
        let pose = |Pose { point, axis }: &Pose| {
            tidy(&Vec::from_iter(point.iter().chain(axis.iter().flatten()).copied()))
        };
        match self {
            Self::From(from) => write!(out, "FROM/{}", pose(from)),
            Self::Goto(to) => write!(out, "GOTO/{}", pose(to)),
            Self::Circle(Turn { centre, radius, is_clockwise }) => {
                let way = if *is_clockwise { "CLW" } else { "CCLW" };
                write!(
                    out,
                    "CIRCLE/{}, {way}",
                    tidy(&[centre.x, centre.y, centre.z, 0.0, 0.0, 1.0, *radius])
                )
            }
            Self::Command(command) => out.write_str(&command.spelt(number)),
        }
    }
}
