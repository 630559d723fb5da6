//! The manual's logical records. Each starts here with its class: its sequence number belongs to the layout.

use std::f64::consts::PI;

use anyhow::{Context, Result, bail, ensure};

use super::vocabulary::{MAJORS, MINORS, code_of, word_of};
use super::{Raw, Word, cdc, ibm};
use crate::entity::LARGEST_COORDINATE;
use crate::entity::nc::{Argument, Command, Pose, Statement, Turn};
use crate::formats::Report;
use crate::formats::nc::Program;
use crate::formats::nc::assembler::Assembler;
use crate::geometry::planar::CircularArc;
use crate::geometry::strands::raised;
use crate::geometry::{Point, Vector, steps};
use crate::text::excerpt;

/// Classes.
const SOURCE_LINE: u32 = 1000;
const POST_COMMAND: u32 = 2000;
const SURFACE: u32 = 3000;
const MOTION: u32 = 5000;
const FLAGS: u32 = 6000;
const PARAMETERS: u32 = 9000;
const TERMINATION: u32 = 14000;

/// Subclasses of a motion, and of the flags.
const FROM: u32 = 3;
const GODLTA: u32 = 4;
const GOTO: u32 = 5;
const CONTINUATION: u32 = 6;
const FLAG_WORDS: &[(&str, u32)] = &[("INTOL", 4), ("OUTTOL", 5), ("CUTTER", 6)];
const MULTAX: u32 = 2;

const MOST_REALS: usize = 240;
const LONGEST_TEXT: usize = 66;

fn integers<const N: usize>(values: [u32; N]) -> Vec<Word> {
    values.map(Word::Integer).into()
}

struct Writer<'a> {
    records: Vec<Vec<Word>>,
    can_spell: fn(char) -> bool,
    report: &'a mut Report,
    /// How far the chords between the points of an arc may be from it.
    tolerance: f64,
    is_multiaxis: bool,
}

pub fn write(
    program: &Program,
    can_spell: fn(char) -> bool,
    report: &mut Report,
) -> Result<Vec<Vec<Word>>> {
    let tolerance = 0.005 / program.units.millimetres();
    let mut writer =
        Writer { records: Vec::new(), can_spell, report, tolerance, is_multiaxis: false };
    let (mut position, mut turn) = (Point::origin(), None);
    for statement in program.statements() {
        match &statement {
            Statement::Command(command) => {
                writer.command(command).with_context(|| excerpt(&statement.to_string()))?
            }
            Statement::Circle(own) => turn = Some(*own),
            Statement::From(pose) => writer.motion(FROM, &[*pose]),
            Statement::Goto(pose) => match turn.take() {
                Some(turn) => writer.arc(turn, position, *pose),
                None => writer.motion(GOTO, &[*pose]),
            },
        }
        if let Statement::From(pose) | Statement::Goto(pose) = statement {
            position = pose.point;
        }
    }
    Ok(writer.records)
}

impl Writer<'_> {
    fn motion(&mut self, mut subclass: u32, poses: &[Pose]) {
        let axis = |pose: &Pose| self.is_multiaxis.then(|| pose.axis.unwrap_or(Vector::z()));
        let reals = Vec::from_iter(
            poses
                .iter()
                .flat_map(|it| [it.point.coords].into_iter().chain(axis(it)))
                .flat_map(<[f64; 3]>::from),
        );
        for reals in reals.chunks(MOST_REALS) {
            let heading =
                [integers([MOTION, subclass]), vec![Word::Text(String::new()), Word::Integer(0)]]
                    .concat();
            self.records
                .push(heading.into_iter().chain(reals.iter().copied().map(Word::Real)).collect());
            subclass = CONTINUATION;
        }
    }

    fn arc(&mut self, Turn { centre, radius, is_clockwise }: Turn, from: Point, to: Pose) {
        let way = if is_clockwise { -1.0 } else { 1.0 };
        let mut record =
            [integers([SURFACE, 2, 1, 4, 9]), vec![Word::Text(String::new()), Word::Integer(0)]]
                .concat();
        record.extend([centre.x, centre.y, centre.z, 0.0, 0.0, way, radius].map(Word::Real));
        self.records.push(record);
        let arc = CircularArc::between(centre.xy(), [from.xy(), to.point.xy()], is_clockwise);
        let turn = (8.0 * self.tolerance / radius).sqrt().clamp(1e-3, PI / 4.0);
        let count = (arc.sweep.abs() / turn).ceil().max(2.0) as usize;
        let point = |share: f64| {
            raised(arc.at(arc.start + arc.sweep * share), from.z + (to.point.z - from.z) * share)
        };
        let inner = steps([0.0, 1.0], count)
            .take(count)
            .skip(1)
            .map(|share| Pose { point: point(share), ..to });
        self.motion(GOTO, &Vec::from_iter(inner.chain([to])));
    }

    fn command(&mut self, command: &Command) -> Result<()> {
        let unknown = |word: &str| format!("a CL file has no code for {}", excerpt(word));
        let mut record = match &*command.major {
            "FINI" => integers([TERMINATION]),
            "MULTAX" => {
                self.is_multiaxis = !command.has("OFF");
                self.records.push(integers([PARAMETERS, MULTAX, self.is_multiaxis.into()]));
                return Ok(());
            }
            major if FLAG_WORDS.iter().any(|(word, _)| *word == major) => {
                integers([FLAGS, code_of(major, FLAG_WORDS).unwrap_or(0)])
            }
            major => {
                integers([POST_COMMAND, code_of(major, MAJORS).with_context(|| unknown(major))?])
            }
        };
        ensure!(command.arguments.len() <= MOST_REALS, "it has more than {MOST_REALS} words");
        for argument in &command.arguments {
            match argument {
                Argument::Word(word) => record
                    .push(Word::Integer(code_of(word, MINORS).with_context(|| unknown(word))?)),
                Argument::Number(value) => record.push(Word::Real(*value)),
                Argument::Text(text) => record.extend(self.text(text, command.major == "INSERT")?),
            }
        }
        self.records.push(record);
        Ok(())
    }

    fn text(&mut self, text: &str, is_code: bool) -> Result<Vec<Word>> {
        let spelling = |it: char| {
            [it, it.to_ascii_uppercase()]
                .into_iter()
                .find(|it| (self.can_spell)(*it))
                .unwrap_or('?')
        };
        let mut spelt = Vec::from_iter(text.chars().map(spelling).take(LONGEST_TEXT));
        match String::from_iter(&spelt) {
            same if same == text => {}
            capitals if capitals.eq_ignore_ascii_case(text) => {
                self.report.repaired("texts, written in capitals", excerpt(text))
            }
            _ if is_code => bail!(
                "it is longer than {LONGEST_TEXT} characters, or has one that this layout lacks"
            ),
            _ => self.report.lost(
                format!("texts cut to {LONGEST_TEXT} characters, or with ? for some"),
                excerpt(text),
            ),
        }
        spelt.resize(LONGEST_TEXT, ' ');
        Ok(spelt.chunks(6).map(|six| Word::Text(six.iter().collect())).collect())
    }
}

impl Raw {
    /// `None` for a real, and for the zero that may be either.
    fn code(self) -> Option<u32> {
        match self {
            Self::Cdc(word) => cdc::code(word),
            Self::Ibm(bytes) => ibm::code(bytes),
        }
    }

    fn real(self) -> Result<f64> {
        let value = match self {
            Self::Cdc(word) => crate::formats::cyber::words::to_real(word),
            Self::Ibm(bytes) => ibm::to_real(bytes),
        };
        Some(value)
            .filter(|it| it.abs() <= LARGEST_COORDINATE && self.code().is_none())
            .context("a word is not a number in range")
    }

    fn text(self) -> String {
        match self {
            Self::Cdc(word) => cdc::text(word),
            Self::Ibm(bytes) => ibm::text(bytes),
        }
    }
}

fn code_at(record: &[Raw], place: usize) -> u32 {
    record.get(place).and_then(|word| word.code()).unwrap_or(0)
}

fn reals(words: &[Raw], from: usize) -> Result<Vec<f64>> {
    words.iter().skip(from).map(|word| word.real()).collect()
}

pub fn read(records: &[Vec<Raw>], assembler: &mut Assembler, report: &mut Report) -> Result<()> {
    let goes_on = |_: &Vec<Raw>, next: &Vec<Raw>| {
        [0, 1].map(|place| code_at(next, place)) == [MOTION, CONTINUATION]
    };
    let mut number = 1;
    for run in records.chunk_by(goes_on) {
        match assembler.is_finished {
            true => report.lost("records after FINI, skipped", format_args!("record {number}")),
            false => {
                read_one(run, assembler, report).with_context(|| format!("record {number}"))?
            }
        }
        number += run.len();
    }
    Ok(())
}

/// A record, with its continuations.
fn read_one(run: &[Vec<Raw>], assembler: &mut Assembler, report: &mut Report) -> Result<()> {
    let record = &run[0];
    let numeric = |major: &str, values: Vec<f64>| Command {
        major: major.to_owned(),
        arguments: values.into_iter().map(Argument::Number).collect(),
    };
    let (class, subclass) = (code_at(record, 0), code_at(record, 1));
    ensure!(run.len() == 1 || class == MOTION, "a continuation follows it, and it is not a motion");
    assembler.add(match (class, subclass) {
        (SOURCE_LINE, _) => return Ok(()),
        (POST_COMMAND, _) => {
            post_command(word_of(subclass, MAJORS), record.get(2..).unwrap_or_default())?
        }
        (SURFACE, _) if code_at(record, 3) == 4 => numeric("CIRCLE", reals(record, 7)?),
        (MOTION, FROM) => numeric("FROM", reals(record, 4)?),
        (MOTION, GODLTA) => numeric("GODLTA", reals(record, 4)?),
        (MOTION, GOTO) => {
            let values = run.iter().map(|record| reals(record, 4)).collect::<Result<Vec<_>>>()?;
            return assembler.go_through(&values.concat());
        }
        (FLAGS, 4..=6) => numeric(&word_of(subclass, FLAG_WORDS), reals(record, 2)?),
        (PARAMETERS, MULTAX) => {
            Command::parse(if code_at(record, 2) == 0 { "MULTAX/OFF" } else { "MULTAX/ON" })?
        }
        (TERMINATION, _) => numeric("FINI", Vec::new()),
        (MOTION, _) => bail!("{subclass} is not a kind of motion"),
        _ => {
            report.lost(format!("records of class {class}, which ddn does not read, skipped"), "");
            return Ok(());
        }
    })
}

fn post_command(major: String, words: &[Raw]) -> Result<Command> {
    if Command::LITERAL.contains(&&*major) {
        return Ok(Command::literal(
            &major,
            &String::from_iter(words.iter().map(|word| word.text())),
        ));
    }
    let argument = |word: &Raw| match word.code() {
        Some(code) => Ok(Argument::Word(word_of(code, MINORS))),
        None => word.real().map(Argument::Number),
    };
    Ok(Command { major, arguments: words.iter().map(argument).collect::<Result<_>>()? })
}
