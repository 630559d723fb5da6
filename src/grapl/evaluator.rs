//! Working out expressions, against a macro's variables and the part's names.

use std::rc::Rc;

use anyhow::{Result, anyhow, bail};

use super::builtins::{Action, Builtin};
use super::expression::{Cursor, Expression, Names, Operator, Slot, Term, constant};
use super::lexer;
use super::mistake::{Checked, Place};
use super::tracing::Measures;
use crate::common::{Common, NameSpace, Pointer, Sequence};
use crate::entity::Variable;
use crate::entity::steps::Formula;
use crate::text::{excerpt, number, numbers, suggestion};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Number(f64),
    Text(Rc<str>),
    Entity(Pointer),
}

impl Datum {
    /// As PRINT shows it.
    pub fn spelt(&self, common: &Common) -> String {
        match self {
            Self::Number(value) => number(*value),
            Self::Text(text) => text.to_string(),
            Self::Entity(pointer) => common.label(*pointer),
        }
    }

    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Text(_) => "text",
            Self::Entity(_) => "an entity",
        }
    }

    /// What a name stands for in the part.
    pub fn named(common: &Common, name: &str) -> Option<Self> {
        match common.find_record(name) {
            Some(Variable::Number(value)) => Some(Self::Number(value)),
            Some(Variable::Text(text)) => Some(Self::Text(text.into())),
            None => common.find(NameSpace::Entity, name).map(Self::Entity),
        }
    }
}

/// Evaluates what was typed at a prompt: expressions parted by commas.
pub fn evaluate(text: &str, common: &Common) -> Result<Vec<Datum>> {
    each_expression(text, |scope, expression| scope.value(expression, common))
}

/// Likewise, with the formula of each number that is not a constant.
pub fn evaluate_traced(text: &str, common: &Common) -> Result<Vec<(Datum, Option<Formula>)>> {
    each_expression(text, |scope, expression| {
        Ok((
            scope.value(expression, common)?,
            scope.formula(expression, Measures::Followed, common),
        ))
    })
}

/// Whether a macro could use some text as a name.
pub fn is_name(text: &str) -> bool {
    let tokens = lexer::statements(text).next().and_then(Result::ok);
    tokens.is_some_and(|tokens| matches!(&tokens.items[..], [(lexer::Token::Name(name), _)] if *name == text.to_uppercase()))
}

fn each_expression<T>(
    text: &str,
    work_out: impl Fn(&Scope<'_>, &Expression) -> Checked<T>,
) -> Result<Vec<T>> {
    let Some(tokens) = lexer::statements(text).next() else {
        bail!("there is nothing to work out")
    };
    let attempt = || -> Checked<Vec<T>> {
        let (tokens, mut names) = (tokens?, Names::default());
        let mut cursor = Cursor::new(&tokens, &mut names);
        let list = cursor.list()?;
        cursor.expect_end()?;
        let scope = Scope::new(&names);
        list.iter().map(|expression| work_out(&scope, expression)).collect()
    };
    attempt().map_err(|mistake| anyhow!(mistake.message))
}

pub struct Scope<'a> {
    pub names: &'a Names,
    /// What this run has assigned, by slot. Other names are looked for in the part.
    pub assigned: Vec<Option<Datum>>,
    /// How the numbers among those follow from the variables of the part.
    pub formulas: Vec<Option<Formula>>,
}

impl<'a> Scope<'a> {
    pub fn new(names: &'a Names) -> Self {
        let count = names.spellings.len();
        Self { names, assigned: vec![None; count], formulas: vec![None; count] }
    }

    pub fn lookup(&self, slot: Slot, common: &Common) -> Option<Datum> {
        let name = self.names.spelling(slot);
        let constant = || constant(name, common).map(Datum::Number);
        self.assigned[slot.0].clone().or_else(|| Datum::named(common, name)).or_else(constant)
    }

    /// Says that a name is unknown, and which known one it is like.
    pub fn unknown(&self, slot: Slot, common: &Common, minor_words: &[&str]) -> String {
        let in_part = [NameSpace::Variable, NameSpace::Entity]
            .into_iter()
            .flat_map(|space| common.names(space));
        let in_run =
            self.names.spellings.iter().zip(&self.assigned).filter(|(_, value)| value.is_some());
        let known = in_part.map(|name| name.text).chain(in_run.map(|(name, _)| name.clone()));
        let name = self.names.spelling(slot);
        let hint = suggestion(name, known.chain(minor_words.iter().map(|word| word.to_string())));
        format!("{} is not defined{hint}", excerpt(name))
    }

    pub fn value(&self, expression: &Expression, common: &Common) -> Checked<Datum> {
        let place = expression.place;
        Ok(match &expression.term {
            Term::Number(value) => Datum::Number(*value),
            Term::Text(text) => Datum::Text(text.as_str().into()),
            Term::Name(slot) => self
                .lookup(*slot, common)
                .ok_or_else(|| place.mistake(self.unknown(*slot, common, &[])))?,
            Term::Sequence(sequence) => match common.with_sequence(Sequence(*sequence)) {
                Some(pointer) => Datum::Entity(pointer),
                None => return Err(place.mistake(format!("there is no entity #{sequence}"))),
            },
            Term::Negative(inner) => Datum::Number(-self.number(inner, common)?),
            Term::Not(inner) => Datum::Number((self.number(inner, common)? == 0.0).into()),
            Term::Binary(operator, operands) => {
                Datum::Number(self.binary(*operator, operands, common)?)
            }
            Term::Call(builtin, arguments) => {
                Datum::Number(self.call(builtin, arguments, place, common)?)
            }
        })
    }

    pub fn number(&self, expression: &Expression, common: &Common) -> Checked<f64> {
        match self.value(expression, common)? {
            Datum::Number(value) => Ok(value),
            other => Err(expression
                .place
                .mistake(format!("expected a number, and found {}", other.noun()))),
        }
    }

    fn binary(
        &self,
        operator: Operator,
        [left, right]: &[Expression; 2],
        common: &Common,
    ) -> Checked<f64> {
        let is_true = |side| self.number(side, common).map(|value| value != 0.0);
        let numbers = || Checked::Ok((self.number(left, common)?, self.number(right, common)?));
        let result = match operator {
            Operator::Or => (is_true(left)? || is_true(right)?).into(),
            Operator::And => (is_true(left)? && is_true(right)?).into(),
            Operator::Equal => (self.value(left, common)? == self.value(right, common)?).into(),
            Operator::Unequal => (self.value(left, common)? != self.value(right, common)?).into(),
            Operator::Less => numbers().map(|(a, b)| a < b)?.into(),
            Operator::NotMore => numbers().map(|(a, b)| a <= b)?.into(),
            Operator::More => numbers().map(|(a, b)| a > b)?.into(),
            Operator::NotLess => numbers().map(|(a, b)| a >= b)?.into(),
            Operator::Add => numbers().map(|(a, b)| a + b)?,
            Operator::Subtract => numbers().map(|(a, b)| a - b)?,
            Operator::Multiply => numbers().map(|(a, b)| a * b)?,
            Operator::Power => numbers().map(|(a, b)| a.powf(b))?,
            Operator::Divide => match numbers()? {
                (_, 0.0) => return Err(right.place.mistake("division by zero")),
                (a, b) => a / b,
            },
        };
        match result {
            _ if f64::is_nan(result) => {
                Err(left.place.mistake("a negative number has no fractional power"))
            }
            _ if result.is_infinite() => Err(left.place.mistake("the result is too large")),
            _ => Ok(result),
        }
    }

    fn call(
        &self,
        builtin: &Builtin,
        arguments: &[Expression],
        place: Place,
        common: &Common,
    ) -> Checked<f64> {
        let name = builtin.name;
        match builtin.action {
            Action::Compute(compute) => {
                let values = arguments.iter().map(|argument| self.number(argument, common));
                let values = values.collect::<Checked<Vec<f64>>>()?;
                let result = Some(compute(&values)).filter(|result| result.is_finite());
                result.ok_or_else(|| {
                    place.mistake(format!("{name}({}) has no value", numbers(&values)))
                })
            }
            Action::Measure(what, measure) => {
                let subject = self.value(&arguments[0], common)?;
                let result = match subject {
                    Datum::Entity(pointer) => {
                        measure(&common.entity(pointer).map_err(|why| place.mistake(why))?.shape)
                    }
                    _ => None,
                };
                let subject = || excerpt(&subject.spelt(common));
                result.ok_or_else(|| {
                    place.mistake(format!("{name} measures {what}, and {} is not one", subject()))
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> String {
        let common = Common::new();
        evaluate(text, &common)
            .map_or_else(|error| error.to_string(), |list| list[0].spelt(&common))
    }

    #[test]
    fn operators_bind_as_in_fortran() {
        let cases = [
            ("1 + 2 * 3 - 8 / 4 / 2", "6"),
            ("-2 ** 2", "-4"),
            ("2 ** 3 ** 2", "512"),
            ("2 ** -1 * 4", "2"),
            ("1.EQ.1 .and. 2.5.gt.1.", "1"),
            ("NOT 1 > 2 AND 0 OR 'a' == 'a'", "1"),
            ("0 AND 1 / 0", "0"),
            ("'it''s'", "it's"),
            ("‘it’’s’", "it's"),
        ];
        cases.into_iter().for_each(|(text, expected)| assert_eq!(value(text), expected, "{text}"));
    }

    #[test]
    fn functions_work_in_degrees() {
        let cases = [
            ("SIN(30)", "0.5"),
            ("COS(90) + SIN(180) + COS(270)", "0"),
            ("TAN(45) + ATAN2(1, -1)", "136"),
            ("ASIN(1) + ACOS(0.5) + ATAN(1)", "195"),
            ("INT(-2.7) + MOD(7, 4) + ABS(-3) + SQRT(16)", "8"),
            ("MIN(3, 1, 2) + MAX(1, 5) + LOG(EXP(2))", "8"),
        ];
        cases.into_iter().for_each(|(text, expected)| assert_eq!(value(text), expected, "{text}"));
    }

    #[test]
    fn what_has_no_value_says_why() {
        assert_eq!(value("1 / (2 - 2)"), "division by zero");
        assert_eq!(value("SQRT(-1)"), "SQRT(-1) has no value");
        assert_eq!(value("TAN(90)"), "TAN(90) has no value");
        assert_eq!(value("SQTR(4)"), "SQTR is not a function; did you mean SQRT?");
        assert!(value(&"(".repeat(9999)).contains("400 operators deep"));
        assert!(value(&("1+".repeat(9999) + "1")).contains("400 operators deep"));
    }
}
