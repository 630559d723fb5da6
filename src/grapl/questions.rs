//! PARAM and ASK: values that come from outside a macro.
//!
//! A macro is one transaction, and cannot wait. At a question that has no answer it fails, leaving the
//! question for the workstation, which asks it and runs the macro again with the answers so far.

use anyhow::{Context, Result, bail, ensure};

use super::datum::Datum;
use super::evaluator::evaluate;
use super::expression::{Expression, Slot, Term};
use super::interpreter::Run;
use super::mistake::{Checked, Place};
use super::tracing::Measures;
use crate::common::Common;
use crate::function::{Filter, Position, Value};
use crate::text::{exact_number, excerpt, suggestion};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Number,
    Text,
    YesOrNo,
    Choice,
    Position,
    Entity,
    Selection,
}

impl Wanted {
    const ALL: [(&str, Self); 7] = [
        ("NUMBER", Self::Number),
        ("TEXT", Self::Text),
        ("YESNO", Self::YesOrNo),
        ("CHOICE", Self::Choice),
        ("POSITION", Self::Position),
        ("ENTITY", Self::Entity),
        ("SELECTION", Self::Selection),
    ];
}

#[derive(Clone, Debug)]
pub struct Question {
    /// That of the variable.
    pub name: String,
    pub text: String,
    pub wanted: Wanted,
    pub choices: Vec<String>,
    /// As it would be typed.
    pub default: Option<String>,
}

/// Set while there is somebody to ask.
#[derive(Debug, Default)]
pub struct Interview {
    pub asks_parameters: bool,
    /// How many answers have yet to be used before the macro reaches anything new.
    pub answers_ahead: usize,
    /// What the macro stopped at, with the part as it then was.
    pub unanswered: Option<(Question, Common)>,
}

impl Question {
    /// What an answer, as it is typed after `-D`, stands for.
    pub fn understand(&self, answer: &str, common: &Common) -> Result<Datum> {
        let (word, values) = (answer.trim().to_uppercase(), evaluate(answer, common));
        match (self.wanted, values.as_deref()) {
            (Wanted::Text, Ok([quoted @ Datum::Text(_)])) if word.starts_with('\'') => {
                Ok(quoted.clone())
            }
            (Wanted::Text, _) => Datum::text(answer),
            (Wanted::YesOrNo, _) => {
                let is_one_of = |words: [&str; 4]| words.contains(&&*word);
                ensure!(
                    is_one_of(["Y", "YES", "TRUE", "1"]) || is_one_of(["N", "NO", "FALSE", "0"]),
                    "expected Y or N"
                );
                Ok(is_one_of(["Y", "YES", "TRUE", "1"]).into())
            }
            (Wanted::Choice, _) => {
                let named = self
                    .choices
                    .iter()
                    .position(|choice| choice.to_uppercase() == word)
                    .map(|index| index + 1);
                let number = word
                    .parse()
                    .ok()
                    .filter(|number| (1..=self.choices.len()).contains(number))
                    .or(named);
                number.map(|it| (it as f64).into()).with_context(|| {
                    format!(
                        "expected 1 to {}, or one of {}",
                        self.choices.len(),
                        self.choices.join(", ")
                    )
                })
            }
            (Wanted::Number, Ok([number @ Datum::Number(_)])) => Ok(number.clone()),
            (Wanted::Number, _) => bail!("expected a number"),
            (Wanted::Position, values) => position(values.unwrap_or_default(), common),
            (Wanted::Entity, Ok([Datum::Entity(pointer)])) => {
                Filter::ANY_OR_MEMBER.check(common, *pointer).map(|()| Datum::Entity(*pointer))
            }
            (Wanted::Selection, _) if word == "ALL" => {
                Datum::list(Value::everything(common).into_iter().map(Datum::Entity))
            }
            (Wanted::Selection, Ok(all)) if all.iter().all(|it| matches!(it, Datum::Entity(_))) => {
                Datum::list(all.to_vec())
            }
            _ => bail!("expected the name or the #number of an entity"),
        }
    }
}

fn position(values: &[Datum], common: &Common) -> Result<Datum> {
    let number =
        |value: &Datum| if let Datum::Number(value) = value { Some((*value).into()) } else { None };
    let point = match values {
        [Datum::Entity(pointer)] => Some(Position::of_entity(common, *pointer)?.point),
        _ => values
            .iter()
            .map(number)
            .collect::<Option<Vec<_>>>()
            .and_then(|it| Value::position(common, &it)?.point()),
    };
    Datum::point(point.context("expected a position, such as 30,20")?)
}

/// As it would be typed, with every digit.
fn typed(value: &Datum, common: &Common) -> String {
    let mut words = Vec::new();
    value.for_each_leaf(&mut |leaf| {
        words.push(if let Datum::Number(value) = leaf {
            exact_number(*value)
        } else {
            leaf.spelt(common)
        })
    });
    words.join(", ")
}

impl Run<'_, '_> {
    pub(super) fn parameter(&mut self, slot: Slot, default: &Expression) -> Checked<()> {
        let (name, common) = (self.program.names.spelling(slot), &*self.work.common);
        let mut value = self.scope.value(default, common)?;
        let mut formula = self.scope.formula(default, Measures::Taken, common);
        let wanted = match value {
            Datum::Number(_) => Wanted::Number,
            Datum::Entity(_) => Wanted::Entity,
            Datum::Text(_) | Datum::List(_) => Wanted::Text,
        };
        let question = Question {
            name: name.to_owned(),
            text: format!("{name} ="),
            wanted,
            choices: Vec::new(),
            default: Some(typed(&value, common)),
        };
        let is_asked =
            self.work.effects.macros.is_outermost() && self.work.dispatcher.asks_parameters();
        match self.definitions.iter().rfind(|it| it.name == name).map(|it| &it.value) {
            Some(answer) => {
                if is_asked {
                    self.work.dispatcher.note_answer_used();
                }
                if Some(answer) != question.default.as_ref() {
                    let given = match value {
                        Datum::List(_) => evaluate(answer.trim_matches(['[', ']', ' ']), common)
                            .and_then(Datum::list),
                        _ => question.understand(answer, common),
                    };
                    (value, formula) = (
                        given.map_err(|why| {
                            default.place.mistake(format!("-D {name}={}: {why:#}", excerpt(answer)))
                        })?,
                        None,
                    );
                }
            }
            None if is_asked && self.work.dispatcher.leave_question(&question, common) => {
                return Err(default.place.mistake("it has no value yet"));
            }
            None => {}
        }
        self.set(slot, value, formula);
        self.keep(slot).map_err(|why| default.place.mistake(why))
    }

    pub(super) fn ask(
        &mut self,
        slot: Slot,
        arguments: &[Expression],
        place: Place,
    ) -> Checked<Datum> {
        let question = self.question(slot, arguments)?;
        let (answers, common) = (&mut self.work.effects.macros.answers, &*self.work.common);
        let given = answers
            .iter()
            .position(|it| it.name == question.name)
            .and_then(|index| answers.remove(index));
        let (name, text) = (&question.name, excerpt(&question.text));
        let (answer, source) = match (&given, &question.default) {
            (Some(given), _) => {
                self.work.dispatcher.note_answer_used();
                (&given.value, format!("-D {name}="))
            }
            _ if self.work.dispatcher.leave_question(&question, common) => return Err(place.mistake("it has no answer yet")),
            (_, Some(default)) => (default, "the default ".to_owned()),
            _ => return Err(place.mistake(format!("there is no terminal to ask '{text}', and it has no default; answer with -D {name}=..."))),
        };
        question.understand(answer, common).map_err(|why| {
            place.mistake(format!("{source}{}, for '{text}': {why:#}", excerpt(answer)))
        })
    }

    pub(super) fn word_of(&self, expression: &Expression) -> &str {
        if let Term::Name(slot) = expression.term { self.program.names.spelling(slot) } else { "" }
    }

    fn question(&self, slot: Slot, arguments: &[Expression]) -> Checked<Question> {
        let (common, word, words) =
            (&*self.work.common, self.word_of(&arguments[0]), Wanted::ALL.map(|it| it.0));
        let Some((_, wanted)) = Wanted::ALL.into_iter().find(|it| it.0 == word) else {
            return Err(arguments[0].place.mistake(format!(
                "expected one of {}{}",
                words.join(", "),
                suggestion(word, words)
            )));
        };
        let rest = &arguments[2..];
        let (choices, default) = match rest.iter().position(|it| self.word_of(it) == "DEFAULT") {
            Some(index) => (&rest[..index], &rest[index + 1..]),
            None if wanted == Wanted::Choice => (rest, &[][..]),
            None => (&[][..], rest),
        };
        let mut question = Question {
            name: self.program.names.spelling(slot).to_owned(),
            text: self.scope.text(&arguments[1], common)?,
            wanted,
            choices: Vec::new(),
            default: None,
        };
        for choice in self.scope.values(choices, common)? {
            choice.for_each_leaf(&mut |leaf| question.choices.push(leaf.spelt(common)));
        }
        if question.choices.is_empty() == (wanted == Wanted::Choice) {
            return Err(arguments[0]
                .place
                .mistake("CHOICE, and only CHOICE, takes a list of choices"));
        }
        // YES, NO and ALL need no quotes.
        let value = |it: &Expression| match self.word_of(it) {
            word @ ("YES" | "NO" | "ALL") => Ok(word.to_owned()),
            _ => self.scope.value(it, common).map(|value| typed(&value, common)),
        };
        let default: Vec<String> = default.iter().map(value).collect::<Checked<_>>()?;
        question.default = Some(default.join(", ")).filter(|_| !default.is_empty());
        Ok(question)
    }
}
