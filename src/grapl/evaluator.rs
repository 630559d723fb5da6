//! Working out expressions, against a macro's variables and the part's names.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, anyhow, bail};

use super::builtins::{Action, Arguments, Builtin};
use super::datum::Datum;
use super::expression::{Cursor, Expression, Names, Operator, Slot, Term, constant};
use super::lexer;
use super::mistake::{Checked, Place};
use super::tracing::Measures;
use crate::common::{Common, NameSpace, Pointer, Sequence};
use crate::entity::steps::Formula;
use crate::text::{excerpt, numbers, suggestion};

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
    let tokens = lexer::statements(text, 0).next().and_then(Result::ok);
    tokens.is_some_and(|tokens| matches!(&tokens.items[..], [(lexer::Token::Name(name), _)] if *name == text.to_uppercase()))
}

fn each_expression<T>(
    text: &str,
    work_out: impl Fn(&Scope<'_>, &Expression) -> Checked<T>,
) -> Result<Vec<T>> {
    let Some(tokens) = lexer::statements(text, 0).next() else {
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
    /// Variables that have had an effect which regeneration cannot repeat.
    pub steering: RefCell<BTreeSet<Pointer>>,
    /// The entries of TAB1 that the last statement to make anything added.
    pub made: Range<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(names: &'a Names) -> Self {
        let count = names.spellings.len();
        Self {
            names,
            assigned: vec![None; count],
            formulas: vec![None; count],
            steering: RefCell::default(),
            made: 0..0,
        }
    }

    /// The slot that holds a name's value: its own, or in a subprogram perhaps the macro's.
    pub fn holder(&self, slot: Slot) -> Slot {
        self.names.outer[slot.0].filter(|_| self.assigned[slot.0].is_none()).unwrap_or(slot)
    }

    pub fn lookup(&self, slot: Slot, common: &Common) -> Option<Datum> {
        let name = self.names.spelling(slot);
        let constant = || constant(name, common).map(Datum::Number);
        self.assigned[self.holder(slot).0]
            .clone()
            .or_else(|| Datum::named(common, name))
            .or_else(constant)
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
            Term::Binary(operator, operands) => self.binary(*operator, operands, common)?,
            Term::Call(builtin, arguments) => self.call(builtin, arguments, place, common)?,
            Term::List(items) => {
                Datum::list(self.values(items, common)?).map_err(|why| place.mistake(why))?
            }
            Term::Index(parts) => {
                let (array, index) =
                    (self.value(&parts[0], common)?, self.number(&parts[1], common)?);
                let list = array.as_list().map_err(|why| place.mistake(why))?;
                list.items()[list.place(index, false).map_err(|why| parts[1].place.mistake(why))?]
                    .clone()
            }
        })
    }

    pub fn values(&self, expressions: &[Expression], common: &Common) -> Checked<Vec<Datum>> {
        expressions.iter().map(|expression| self.value(expression, common)).collect()
    }

    pub fn text(&self, expression: &Expression, common: &Common) -> Checked<String> {
        match self.value(expression, common)? {
            Datum::Text(text) => Ok(text.to_string()),
            other => Err(expression
                .place
                .mistake(format!("expected text in quotes, and found {}", other.noun()))),
        }
    }

    pub fn number(&self, expression: &Expression, common: &Common) -> Checked<f64> {
        // Most operands are plain, and need no copy of a value.
        match expression.term {
            Term::Number(value) => return Ok(value),
            Term::Name(slot) if let Some(Datum::Number(value)) = self.assigned[slot.0] => {
                return Ok(value);
            }
            _ => {}
        }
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
    ) -> Checked<Datum> {
        let is_true = |side| self.number(side, common).map(|value| value != 0.0);
        let (a, b) = match operator {
            Operator::Or => return Ok((is_true(left)? || is_true(right)?).into()),
            Operator::And => return Ok((is_true(left)? && is_true(right)?).into()),
            _ => (self.value(left, common)?, self.value(right, common)?),
        };
        let outcome = match (operator, &a, &b) {
            // A level's name, or a colour, is text even when it is a number.
            (Operator::Equal | Operator::Unequal, Datum::Text(text), Datum::Number(number))
            | (Operator::Equal | Operator::Unequal, Datum::Number(number), Datum::Text(text)) => {
                Ok(((text.parse() == Ok(*number)) == (operator == Operator::Equal)).into())
            }
            (Operator::Equal | Operator::Unequal, ..) => {
                Ok(((a == b) == (operator == Operator::Equal)).into())
            }
            (Operator::Divide, Datum::Number(_), Datum::Number(0.0)) => {
                return Err(right.place.mistake("division by zero"));
            }
            (_, Datum::Number(a), Datum::Number(b)) => arithmetic(operator, *a, *b),
            (Operator::Add, Datum::List(a), Datum::List(b)) => {
                Datum::list(a.items().iter().chain(b.items()).cloned())
            }
            (Operator::Add, Datum::Text(_), _) | (Operator::Add, _, Datum::Text(_)) => {
                Datum::text(a.spelt(common) + &b.spelt(common))
            }
            (_, Datum::Text(a), Datum::Text(b))
                if let Some(holds) = compare(operator, a.cmp(b)) =>
            {
                Ok(holds.into())
            }
            _ => {
                let (side, culprit) =
                    if matches!(a, Datum::Number(_)) { (right, b) } else { (left, a) };
                return Err(side
                    .place
                    .mistake(format!("expected a number, and found {}", culprit.noun())));
            }
        };
        outcome.map_err(|why| left.place.mistake(why))
    }

    fn call(
        &self,
        builtin: &Builtin,
        arguments: &[Expression],
        place: Place,
        common: &Common,
    ) -> Checked<Datum> {
        let failure = |why: anyhow::Error| place.mistake(format!("{}: {why:#}", builtin.name()));
        match builtin.action {
            Action::Compute(compute) => {
                let values = self.numbers_for(builtin, arguments, common)?;
                let result = Some(compute(&values)).filter(|result| result.is_finite());
                let no_value = || {
                    place.mistake(format!(
                        "{}({}) has no value",
                        builtin.name(),
                        excerpt(&numbers(&values))
                    ))
                };
                result.map(Datum::Number).ok_or_else(no_value)
            }
            Action::Measure(what, _) => {
                let subject = self.value(&arguments[0], common)?;
                let label = || excerpt(&subject.spelt(common));
                let result = match subject {
                    Datum::Entity(pointer) => {
                        common.entity(pointer).and_then(|it| builtin.measure(&it.shape, label))
                    }
                    _ => Err(anyhow!(
                        "{} measures {what}, and {} is not one",
                        builtin.name(),
                        label()
                    )),
                };
                result.map(Datum::Number).map_err(|why| place.mistake(why))
            }
            Action::Other(action) => action(&Arguments {
                values: &self.values(arguments, common)?,
                common,
                made: self.made.clone(),
            })
            .map_err(failure),
        }
    }

    /// A function that takes any number of them takes arrays of them too.
    fn numbers_for(
        &self,
        builtin: &Builtin,
        arguments: &[Expression],
        common: &Common,
    ) -> Checked<Vec<f64>> {
        if !builtin.form.ends_with("...)") {
            return arguments.iter().map(|argument| self.number(argument, common)).collect();
        }
        let mut values = Vec::new();
        for argument in arguments {
            self.value(argument, common)?.for_each_leaf(&mut |leaf| {
                values.push(match leaf {
                    Datum::Number(value) => Ok(*value),
                    other => Err(argument
                        .place
                        .mistake(format!("expected a number, and found {}", other.noun()))),
                })
            });
        }
        values.into_iter().collect()
    }
}

/// `None` if the operator is no comparison.
fn compare(operator: Operator, order: Ordering) -> Option<bool> {
    match operator {
        Operator::Less => Some(order.is_lt()),
        Operator::NotMore => Some(order.is_le()),
        Operator::More => Some(order.is_gt()),
        Operator::NotLess => Some(order.is_ge()),
        _ => None,
    }
}

fn arithmetic(operator: Operator, a: f64, b: f64) -> Result<Datum> {
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.powf(b),
        _ => a.partial_cmp(&b).and_then(|order| compare(operator, order)).unwrap_or(false).into(),
    };
    match result {
        _ if result.is_nan() => bail!("a negative number has no fractional power"),
        _ if result.is_infinite() => bail!("the result is too large"),
        _ => Ok(Datum::Number(result)),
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
