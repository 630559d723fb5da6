//! From a reply to the value that a prompt expects.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::prompt::Reply;
use super::station::Station;
use crate::common::Pointer;
use crate::entity::steps::Formula;
use crate::function::{Filter, Kind, Pick, Position, Quantity, Value, along_model_axes};
use crate::geometry::{Point, sin_cos};
use crate::grapl::{Datum, evaluate, evaluate_traced};
use crate::text::excerpt;

/// The IGDS key-ins that give a position, and so are answers and not commands.
pub const POSITION_KEY_INS: [&str; 4] = ["XY", "DL", "DX", "DI"];

const NOTHING_THERE: &str = "there is none at that position";

/// The two letters of a key-in such as `lv=5`, in capitals, and what follows them.
pub fn split_key_in(line: &str) -> Option<(String, &str)> {
    let (letters, rest) = line.split_once('=')?;
    let letters = letters.trim().to_ascii_uppercase();
    let is_key_in = letters.len() == 2 && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    (is_key_in && !rest.starts_with('=')).then(|| (letters, rest.trim()))
}

/// Splits at the spaces that are outside brackets.
fn words_of(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0i32;
    let is_break = move |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character.is_whitespace()
    };
    text.split(is_break).filter(|word| !word.is_empty())
}

impl Station {
    /// Says what was expected, then why the reply is not that.
    pub fn answer(&self, kind: Kind, reply: &Reply) -> Result<Value> {
        self.traced_answer(kind, reply).map(|value| value.plain().clone())
    }

    /// Likewise, with the formulas of the numbers that were typed.
    pub fn traced_answer(&self, kind: Kind, reply: &Reply) -> Result<Value> {
        let value = match reply {
            Reply::Line(line) => self.typed(kind, line),
            _ => self.pointed(kind),
        };
        value.map_err(|why| match format!("{why:#}") {
            why if why.starts_with("expected a") && !why.contains("and found") => anyhow!(why),
            why => anyhow!("expected {} ({why})", kind.expected()),
        })
    }

    fn pointed(&self, kind: Kind) -> Result<Value> {
        let pick = |filter| self.pick_at_crosshair(filter)?.context(NOTHING_THERE);
        match kind {
            Kind::Position => Ok(Value::Position(self.crosshair()?.0)),
            Kind::Length if self.prompt.takes_position() => {
                self.length_to(self.crosshair()?.0.point)
            }
            Kind::Pick(filter) => pick(filter).map(Value::Pick),
            Kind::Selection => Ok(Value::Selection(vec![pick(Filter::ANY)?.pointer])),
            _ => bail!("nothing was typed"),
        }
    }

    fn typed(&self, kind: Kind, line: &str) -> Result<Value> {
        let common = &self.workspace.common;
        Ok(match kind {
            Kind::Length
                if self.prompt.takes_position()
                    && let Ok(position) = self.position(line) =>
            {
                self.length_to(position.point)?
            }
            Kind::Number | Kind::Length | Kind::Factor | Kind::Integer { .. } => {
                match &evaluate_traced(line, common)?[..] {
                    [(Datum::Number(value), formula)] => {
                        Quantity { value: kind.check_number(*value)?, formula: formula.clone() }
                            .into()
                    }
                    [_, _, ..] => bail!("only one is wanted, and its decimal sign is a point"),
                    _ => bail!("{} is not a number", excerpt(line)),
                }
            }
            Kind::Position => self.traced_position(line)?,
            Kind::Offset => self.offset(line)?,
            Kind::Pick(filter) => match self.entities(line, filter)?[..] {
                [only] => Value::Pick(only),
                _ => bail!("only one is wanted"),
            },
            Kind::Selection if line.trim().eq_ignore_ascii_case("ALL") => {
                Value::Selection(Value::everything(common))
            }
            Kind::Selection => Value::Selection(
                self.entities(line, Filter::ANY)?.iter().map(|pick| pick.pointer).collect(),
            ),
            Kind::Choice(words) => Value::Number(choice(words, line.trim())? as f64),
            Kind::Word => Value::Text(match evaluate(line, common).as_deref() {
                Ok([datum @ (Datum::Number(_) | Datum::Text(_))]) => datum.spelt(common),
                _ => line.trim().to_owned(),
            }),
            Kind::Text => Value::Text(line.to_owned()),
            Kind::Nothing | Kind::Words | Kind::InputFile | Kind::OutputFile => {
                Value::Text(line.trim().to_owned())
            }
        })
    }

    /// Expressions parted by commas or, if each word is one, by spaces: `30 -20` is two numbers.
    fn traced_list(&self, text: &str) -> Result<Vec<(Datum, Option<Formula>)>> {
        let common = &self.workspace.common;
        let by_word: Result<Vec<Vec<_>>> =
            words_of(text).map(|word| evaluate_traced(word, common)).collect();
        match by_word {
            Ok(lists) if lists.len() > 1 && lists.iter().all(|list| list.len() == 1) => {
                Ok(lists.concat())
            }
            Ok(lists) if lists.len() > 1 && evaluate(text, common).is_err() => {
                bail!("part the numbers by commas or by spaces, and use a point for decimals")
            }
            _ => evaluate_traced(text, common),
        }
    }

    fn list(&self, text: &str) -> Result<Vec<Datum>> {
        Ok(self.traced_list(text)?.into_iter().map(|(datum, _)| datum).collect())
    }

    fn numbers(&self, text: &str) -> Result<Vec<Quantity>> {
        let number = |(datum, formula): (Datum, _)| match datum {
            Datum::Number(value) => {
                Ok(Quantity { value: Kind::Number.check_number(value)?, formula })
            }
            other => bail!("{} is not a number", excerpt(&other.spelt(&self.workspace.common))),
        };
        self.traced_list(text)?.into_iter().map(number).collect()
    }

    fn position(&self, line: &str) -> Result<Position> {
        self.traced_position(line)?.point().map(Position::at).context("it is not a position")
    }

    fn traced_position(&self, line: &str) -> Result<Value> {
        let common = &self.workspace.common;
        let position = match split_key_in(line) {
            Some((letters, rest)) if letters == "XY" => {
                let (mut numbers, at_depth) =
                    (self.numbers(rest)?, common.work_frame().z * common.modals.depth);
                numbers.extend((numbers.len() == 2).then(|| at_depth.z.into()));
                Value::position(common, &numbers)
            }
            Some((letters, rest)) => {
                let steps =
                    self.last_position.numbers().into_iter().zip(self.delta(&letters, rest)?);
                Some(
                    Value::ORIGIN.with_numbers(steps.map(|(from, step)| from.plus(step)).collect()),
                )
            }
            None => match self.list(line)?[..] {
                [Datum::Entity(pointer)] => {
                    Some(Value::Position(Position::of_entity(common, pointer)?))
                }
                _ => Value::position(common, &self.numbers(line)?),
            },
        };
        position.context("it takes two or three numbers")
    }

    /// Along the model's axes. As in IGDS, a number left out of `DL=` or `DX=` is zero.
    fn delta(&self, letters: &str, text: &str) -> Result<Vec<Quantity>> {
        let view = self.workspace.common.work_frame();
        let filled = format!(
            "{}{}",
            if text.starts_with(',') { "0" } else { "" },
            text.replace(",,", ",0,")
        );
        let numbers = self.numbers(filled.trim_end_matches(','))?;
        let components = [0, 1, 2].map(|axis| numbers.get(axis).cloned().unwrap_or_default());
        match (letters, &numbers[..]) {
            ("DI", [distance, degrees]) => {
                let (sine, cosine) = sin_cos((degrees.value % 360.0).to_radians());
                let part =
                    |function, value| distance.clone().times(degrees.through(function, value));
                Ok(along_model_axes(
                    &view,
                    [part("COS", cosine), part("SIN", sine), Quantity::default()],
                ))
            }
            ("DI", _) => bail!("DI= takes a distance and an angle"),
            (_, [_, _, _, _, ..]) => bail!("{letters}= takes at most three numbers"),
            ("DL", _) => Ok(components.to_vec()),
            ("DX", _) => Ok(along_model_axes(&view, components)),
            _ => bail!("{letters}= gives no offset"),
        }
    }

    fn offset(&self, line: &str) -> Result<Value> {
        match split_key_in(line) {
            Some((letters, rest)) => Ok(Value::NO_OFFSET.with_numbers(self.delta(&letters, rest)?)),
            None => Value::offset(&self.workspace.common, &self.numbers(line)?)
                .context("it takes two or three numbers"),
        }
    }

    fn length_to(&self, point: Point) -> Result<Value> {
        let centre = self.last_position.point().unwrap_or_default();
        let seen = self.workspace.common.work_frame().vector_to_local(point - centre);
        ensure!(seen.xy().norm() > 0.0, "that position is the centre itself");
        Ok(Value::Number(seen.xy().norm()))
    }

    /// Entities by name or number, or the one at a position.
    fn entities(&self, line: &str, filter: Filter) -> Result<Vec<Pick>> {
        let common = &self.workspace.common;
        let list = if split_key_in(line).is_some() { Vec::new() } else { self.list(line)? };
        let pointer =
            |datum: &Datum| if let Datum::Entity(pointer) = datum { Some(*pointer) } else { None };
        match list.iter().map(pointer).collect::<Option<Vec<Pointer>>>() {
            Some(pointers) if !pointers.is_empty() => {
                let named =
                    |pointer| filter.check(common, pointer).map(|()| Pick { pointer, at: None });
                pointers.into_iter().map(named).collect()
            }
            _ if list.len() == 1 => bail!("a sequence number is written with #"),
            _ => {
                Ok(vec![self.pick_at(self.position(line)?.point, filter)?.context(NOTHING_THERE)?])
            }
        }
    }
}

/// By its number, or by as much of its word as tells it from the others.
fn choice(words: &[&str], reply: &str) -> Result<usize> {
    let upper = reply.to_uppercase();
    let numbered = reply.parse::<usize>().ok().filter(|number| (1..=words.len()).contains(number));
    let starting: Vec<usize> =
        (0..words.len()).filter(|index| words[*index].starts_with(&upper)).collect();
    let exact = words.iter().position(|word| *word == upper);
    let index = numbered
        .map(|number| number - 1)
        .or(exact)
        .or(starting.first().copied().filter(|_| starting.len() == 1));
    index.with_context(|| format!("{} is not one", excerpt(reply)))
}
