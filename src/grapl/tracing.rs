//! From an expression to the formula by which its value will follow the part's variables.

use super::builtins::Action;
use super::datum::Datum;
use super::evaluator::Scope;
use super::expression::{Expression, NOT_BINDING, OPERATORS, SIGN_BINDING, Slot, Term};
use crate::common::{Common, NameSpace};
use crate::entity::steps::Formula;

/// What becomes of `RADIUS(C)` and its like.
#[derive(Clone, Copy, PartialEq)]
pub enum Measures {
    Followed,
    /// In a variable, a measure is a reading that was taken once.
    Taken,
}

impl Scope<'_> {
    /// `None` for a constant, and for what is no number.
    pub fn formula(
        &self,
        expression: &Expression,
        measures: Measures,
        common: &Common,
    ) -> Option<Formula> {
        let inner = |expression| self.formula(expression, measures, common);
        match &expression.term {
            Term::Name(slot) => self.formula_of(*slot, common),
            Term::Negative(operand) => Some(inner(operand)?.prefixed("-", SIGN_BINDING)),
            Term::Not(operand) => Some(inner(operand)?.prefixed("NOT ", NOT_BINDING)),
            Term::Binary(operator, operands) => {
                let [left, right] =
                    self.operands(&operands[..], measures, common)?.try_into().ok()?;
                let (symbol, _, binding) = OPERATORS.into_iter().find(|row| row.1 == *operator)?;
                Some(left.joined(symbol, binding, right))
            }
            Term::Call(builtin, arguments) => match builtin.action {
                Action::Compute(_) => {
                    Some(Formula::call(builtin.name(), self.operands(arguments, measures, common)?))
                }
                Action::Other(_) => self.lose(arguments, common),
                Action::Measure(..) if measures == Measures::Taken => None,
                Action::Measure(..) => match self.value(&arguments[0], common).ok()? {
                    Datum::Entity(pointer) => Some(Formula::measure(builtin.name(), pointer)),
                    _ => None,
                },
            },
            Term::List(items) => self.lose(items, common),
            Term::Index(parts) => self.lose(&parts[..], common),
            Term::Number(_) | Term::Text(_) | Term::Sequence(_) => None,
        }
    }

    fn formula_of(&self, slot: Slot, common: &Common) -> Option<Formula> {
        let slot = self.holder(slot);
        if self.assigned[slot.0].is_some() {
            return self.formulas[slot.0].clone();
        }
        let name = self.names.spelling(slot);
        let is_number = matches!(Datum::named(common, name), Some(Datum::Number(_)));
        common.find(NameSpace::Variable, name).filter(|_| is_number).map(Formula::variable)
    }

    /// `None` if they are all constants.
    fn operands(
        &self,
        operands: &[Expression],
        measures: Measures,
        common: &Common,
    ) -> Option<Vec<Formula>> {
        let mut formulas = operands.iter().map(|it| self.formula(it, measures, common));
        let (constants, first) = formulas.by_ref().enumerate().find(|(_, it)| it.is_some())?;
        let formulas: Vec<_> =
            std::iter::repeat_n(None, constants).chain([first]).chain(formulas).collect();
        let or_constant = |(formula, operand): (Option<Formula>, &Expression)| {
            formula.or_else(|| self.number(operand, common).ok().map(Formula::constant))
        };
        let whole: Option<Vec<Formula>> =
            formulas.iter().cloned().zip(operands).map(or_constant).collect();
        if whole.is_none() {
            formulas.iter().flatten().for_each(|formula| self.steer(formula));
        }
        whole
    }

    /// Notes the variables of expressions whose effect no formula can follow.
    pub fn lose(&self, expressions: &[Expression], common: &Common) -> Option<Formula> {
        expressions
            .iter()
            .filter_map(|it| self.formula(it, Measures::Taken, common))
            .for_each(|it| self.steer(&it));
        None
    }

    pub fn steer(&self, formula: &Formula) {
        let variables = formula.references.iter().filter(|reference| reference.measure.is_empty());
        self.steering.borrow_mut().extend(variables.map(|reference| reference.pointer));
    }
}
