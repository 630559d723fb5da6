//! Fitting a statement's arguments to a function's parameters.

use super::datum::Datum;
use super::expression::Slot;
use super::mistake::{Mistake, Place};
use crate::common::{Common, Pointer};
use crate::entity::steps::Formula;
use crate::function::{
    Function, Given, Kind, Located, Numbers, Parameter, Pick, Position, Quantity, Value,
};

/// An argument, worked out as far as it can be before the form is known.
pub struct Argument<'a> {
    /// A name that stands alone may be a minor word, whatever else it is.
    pub word: Option<(Slot, &'a str)>,
    /// `None` for a name that is not defined.
    pub datum: Option<Datum>,
    pub formula: Option<Formula>,
    pub place: Place,
    /// As a minor word, how many arguments it is: all of them, if it is the first of an array.
    pub word_covers: usize,
    /// If it is the first number of an array of two or three, how many.
    pub position_size: Option<usize>,
}

impl Argument<'_> {
    pub fn at(place: Place) -> Self {
        Self { word: None, datum: None, formula: None, place, word_covers: 1, position_size: None }
    }
}

/// Why a form does not fit.
pub struct Misfit {
    /// How many arguments fitted first.
    pub fitted: usize,
    /// Set if the argument was of the right kind, and still would not do.
    pub reason: Option<anyhow::Error>,
}

impl Misfit {
    /// The nearer miss is the one to report. A wrong value of the right kind is a near one.
    fn nearer(self, other: Self) -> Self {
        let nearness = |misfit: &Self| 2 * misfit.fitted + 3 * usize::from(misfit.reason.is_some());
        if nearness(&other) > nearness(&self) { other } else { self }
    }

    /// Says what is wrong, and lists the forms. `unknown` does so for a name that is not defined.
    pub fn explain(
        self,
        functions: &[Located],
        arguments: &[Argument<'_>],
        statement: Place,
        unknown: impl Fn(Slot, &[&str]) -> String,
    ) -> Box<Mistake> {
        let words_of = |parameter: &Parameter| match parameter.kind {
            Kind::Choice(words) => [&[parameter.minor], words].concat(),
            _ => [&[parameter.minor], parameter.interjections].concat(),
        };
        let minor_words: Vec<&str> = functions
            .iter()
            .flat_map(|located| located.function.parameters)
            .flat_map(words_of)
            .collect();
        let (major, culprit) = (functions[0].function.major, arguments.get(self.fitted));
        let why = match (self.reason, culprit) {
            (Some(reason), _) => format!("{reason:#}"),
            (_, Some(Argument { word: Some((slot, word)), datum: None, .. }))
                if !minor_words.contains(word) =>
            {
                unknown(*slot, &minor_words)
            }
            (_, Some(_)) => format!("argument {} fits no form of {major}", self.fitted + 1),
            (_, None) => format!("{major} needs more arguments"),
        };
        let mut forms: Vec<String> =
            functions.iter().map(|located| located.function.form()).collect();
        forms.dedup();
        let has_position = forms.iter().any(|form| form.contains('<'));
        let legend =
            if has_position { ", where <a position> is x, y [, z] or a point" } else { "" };
        let which =
            "\nwhich is XSMALL, XLARGE, YSMALL or YLARGE; or FIRST, SECOND, THIRD, FOURTH or LAST";
        forms
            .last_mut()
            .filter(|_| minor_words.contains(&"FOURTH"))
            .into_iter()
            .for_each(|last| *last += which);
        let place = culprit.map_or(statement, |argument| argument.place);
        place.mistake(format!("{why}\nthe forms are{legend}:\n  {}", forms.join("\n  ")))
    }
}

/// The first function that the arguments fit, or else the nearest miss.
pub fn choose(
    functions: &[Located],
    arguments: &[Argument<'_>],
    common: &Common,
) -> Result<(Located, Given), Misfit> {
    let mut nearest = Misfit { fitted: 0, reason: None };
    for located in functions {
        match fit(located.function, arguments, common) {
            Ok(given) => return Ok((*located, given)),
            Err(misfit) => nearest = nearest.nearer(misfit),
        }
    }
    Err(nearest)
}

/// Apart from arrays, the positions in one statement all have two numbers, or all three.
fn fit(function: &Function, arguments: &[Argument<'_>], common: &Common) -> Result<Given, Misfit> {
    let attempt = |dimensions| {
        Matcher {
            arguments,
            next: 0,
            dimensions,
            takes_choice_by_number: function.build.is_none(),
            common,
        }
        .all(function.parameters)
    };
    match (attempt(2), function.numbers) {
        (Ok(flat), Numbers::InTwos) => Ok(flat),
        (Ok(flat), Numbers::InThrees) => Ok(attempt(3).unwrap_or(flat)),
        (Ok(flat), Numbers::Neither)
            if attempt(3).is_ok_and(|solid| solid.0.len() != flat.0.len()) =>
        {
            let why = "these numbers make positions both in twos and in threes; put each position in brackets, as in [10, 20]";
            Err(Misfit { fitted: arguments.len() - 1, reason: Some(anyhow::anyhow!(why)) })
        }
        (Ok(flat), Numbers::Neither) => Ok(flat),
        (Err(flat), _) => attempt(3).map_err(|solid| flat.nearer(solid)),
    }
}

pub struct Matcher<'a> {
    arguments: &'a [Argument<'a>],
    pub next: usize,
    dimensions: usize,
    /// Among the many forms of a construction, a stray number must not pass for a word.
    takes_choice_by_number: bool,
    pub common: &'a Common,
}

impl<'a> Matcher<'a> {
    fn all(mut self, parameters: &[Parameter]) -> Result<Given, Misfit> {
        let mut given = Given(Vec::with_capacity(parameters.len()));
        for parameter in parameters {
            let start = self.next;
            match self.parameter(parameter) {
                Ok(value) => given.0.extend(value.map(|value| (parameter.name, value))),
                Err(Misfit { fitted, reason: None }) if parameter.optional && fitted == start => {}
                Err(misfit) => return Err(misfit),
            }
            while parameter.many
                && self.next > start
                && let Some(value) = self.another(parameter)?
            {
                given.0.push((parameter.name, value));
            }
        }
        if self.next == self.arguments.len() { Ok(given) } else { Err(self.misfit()) }
    }

    /// The next of a parameter's many values, before which its minor word may be said again.
    fn another(&mut self, parameter: &Parameter) -> Result<Option<Value>, Misfit> {
        if let Ok(index) = self.minor(parameter.interjections) {
            return Ok(Some(Value::Text(parameter.interjections[index].to_owned())));
        }
        let _ = self.minor(&[parameter.minor]);
        let start = self.next;
        match self.parameter(&parameter.after("")) {
            Err(Misfit { fitted, reason: None }) if fitted == start => Ok(None),
            other => other,
        }
    }

    pub fn misfit(&self) -> Misfit {
        Misfit { fitted: self.next, reason: None }
    }

    /// Blames the argument that was taken last.
    pub fn checked<T>(&self, outcome: anyhow::Result<T>) -> Result<T, Misfit> {
        outcome.map_err(|reason| Misfit { fitted: self.next - 1, reason: Some(reason) })
    }

    fn take<T>(&mut self, read: impl FnOnce(&'a Argument<'a>) -> Option<T>) -> Result<T, Misfit> {
        let taken = self.arguments.get(self.next).and_then(read).ok_or_else(|| self.misfit())?;
        self.next += 1;
        Ok(taken)
    }

    pub fn minor(&mut self, words: &[&str]) -> Result<usize, Misfit> {
        let (index, covered) = self.take(|argument| {
            let (_, spelling) = argument.word?;
            Some((words.iter().position(|word| *word == spelling)?, argument.word_covers))
        })?;
        self.next += covered - 1;
        Ok(index)
    }

    /// Passes over an array that has no items.
    pub fn empty_array(&mut self) -> bool {
        self.take(|argument| matches!(argument.datum, Some(Datum::List(_))).then_some(())).is_ok()
    }

    pub fn number(&mut self, kind: Kind) -> Result<f64, Misfit> {
        let value = self.take(|argument| {
            if let Some(Datum::Number(value)) = argument.datum { Some(value) } else { None }
        })?;
        self.checked(kind.check_number(value))
    }

    fn quantity(&mut self, kind: Kind) -> Result<Quantity, Misfit> {
        let value = self.number(kind)?;
        Ok(Quantity { value, formula: self.arguments[self.next - 1].formula.clone() })
    }

    fn numbers(&mut self) -> Result<Vec<Quantity>, Misfit> {
        let size = self.arguments.get(self.next).and_then(|argument| argument.position_size);
        (0..size.unwrap_or(self.dimensions)).map(|_| self.quantity(Kind::Number)).collect()
    }

    pub fn entity(&mut self) -> Result<Pointer, Misfit> {
        self.take(|argument| {
            if let Some(Datum::Entity(pointer)) = argument.datum { Some(pointer) } else { None }
        })
    }

    pub fn text(&mut self) -> Result<String, Misfit> {
        let common = self.common;
        self.take(|argument| match &argument.datum {
            Some(Datum::Entity(_) | Datum::List(_)) | None => None,
            Some(datum) => Some(datum.spelt(common)),
        })
    }

    /// A name that is no variable stands for itself.
    pub fn word(&mut self) -> Result<String, Misfit> {
        self.text().or_else(|_| self.take(|argument| Some(argument.word?.1.to_owned())))
    }

    fn parameter(&mut self, parameter: &Parameter) -> Result<Option<Value>, Misfit> {
        if !parameter.minor.is_empty() {
            self.minor(&[parameter.minor])?;
        }
        Ok(Some(match parameter.kind {
            Kind::Nothing => return Ok(None),
            kind @ (Kind::Number | Kind::Length | Kind::Factor | Kind::Integer { .. }) => {
                self.quantity(kind)?.into()
            }
            Kind::Position => self.traced_position()?,
            Kind::Offset => {
                Value::offset(self.common, &self.numbers()?).ok_or_else(|| self.misfit())?
            }
            Kind::Pick(filter) => {
                let pointer = self.entity()?;
                self.checked(filter.check(self.common, pointer))?;
                Value::Pick(Pick { pointer, at: None })
            }
            Kind::Selection => Value::Selection(self.selection(parameter.among)?),
            Kind::Choice(words)
                if !parameter.optional
                    && let Ok(index) = self.spelt_choice(words) =>
            {
                Value::Number(index as f64)
            }
            Kind::Choice(words) => Value::Number(self.choice(words)? as f64),
            Kind::Word => Value::Text(self.word()?),
            Kind::Words => {
                let mut words = vec![self.word()?];
                words.extend(std::iter::from_fn(|| self.word().ok()));
                Value::Text(words.join(","))
            }
            Kind::Text | Kind::InputFile | Kind::OutputFile => Value::Text(self.text()?),
        }))
    }

    /// A text that is one of the words, as from a parameter or a table. The word itself comes first.
    fn spelt_choice(&mut self, words: &[&str]) -> Result<usize, Misfit> {
        self.minor(words).or_else(|_| {
            self.take(|argument| match &argument.datum {
                Some(Datum::Text(text)) => {
                    words.iter().position(|word| word.eq_ignore_ascii_case(text.trim()))
                }
                _ => None,
            })
        })
    }

    /// As at the prompt: the word, or its number in the list.
    fn choice(&mut self, words: &[&str]) -> Result<usize, Misfit> {
        let by_number = Kind::Integer { least: 1, most: words.len() as u32 };
        match self.minor(words) {
            Err(_) if self.takes_choice_by_number => Ok(self.number(by_number)? as usize - 1),
            by_word => by_word,
        }
    }

    pub fn position(&mut self) -> Result<Position, Misfit> {
        self.traced_position()?.point().map(Position::at).ok_or_else(|| self.misfit())
    }

    fn traced_position(&mut self) -> Result<Value, Misfit> {
        match self.entity() {
            Ok(pointer) => {
                self.checked(Position::of_entity(self.common, pointer)).map(Value::Position)
            }
            Err(_) => Value::position(self.common, &self.numbers()?).ok_or_else(|| self.misfit()),
        }
    }
}
