//! A macro's variables, and how they come to be the part's.
//!
//! A number that is assigned outside any loop becomes a variable of the part at once, so that what is
//! built from it can follow it. One that is assigned in a loop has a new value each time round, so it
//! only carries its formula into the statements that use it.

use anyhow::Result;

use super::datum::Datum;
use super::expression::{Expression, Slot};
use super::interpreter::Run;
use super::mistake::{Checked, Place};
use super::program::Target;
use super::tracing::Measures;
use crate::common::{NameSpace, Pointer};
use crate::entity::Variable;
use crate::entity::steps::{Formula, Quantity, Step};
use crate::text::excerpt;

impl Run<'_, '_> {
    pub(super) fn assign(
        &mut self,
        target: &Target,
        expression: &Expression,
        is_repeated: bool,
    ) -> Checked<()> {
        let (value, formula) = match is_repeated {
            true => self.traced_value(expression)?,
            false => (
                self.scope.value(expression, self.work.common)?,
                self.scope.formula(expression, Measures::Taken, self.work.common),
            ),
        };
        self.give(target, value, formula, is_repeated, expression.place)
    }

    pub(super) fn give(
        &mut self,
        Target { slot, indices }: &Target,
        value: Datum,
        formula: Option<Formula>,
        is_repeated: bool,
        place: Place,
    ) -> Checked<()> {
        if indices.is_empty() {
            self.set(*slot, value, formula);
            return if is_repeated {
                Ok(())
            } else {
                self.keep(*slot).map_err(|why| place.mistake(why))
            };
        }
        formula.inspect(|lost| self.scope.steer(lost));
        let places: Vec<f64> = indices
            .iter()
            .map(|it| self.scope.number(it, self.work.common))
            .collect::<Checked<_>>()?;
        let (holder, name) = (self.scope.holder(*slot), self.program.names.spelling(*slot));
        let array = self.scope.assigned[holder.0].as_mut();
        let array = array.ok_or_else(|| {
            indices[0]
                .place
                .mistake(format!("{0} is not an array; start one with {0} = []", excerpt(name)))
        })?;
        array.set(&places, value).map_err(|why| indices[0].place.mistake(why))
    }

    pub(super) fn set(&mut self, slot: Slot, value: Datum, formula: Option<Formula>) {
        (self.scope.assigned[slot.0], self.scope.formulas[slot.0]) = (Some(value), formula);
        self.is_kept[slot.0] = false;
    }

    /// Notes the variables that decide which statements run, and how often.
    pub(super) fn steer_by(&self, expressions: &[Expression]) {
        if self.may_write {
            self.scope.lose(expressions, self.work.common);
        }
    }

    /// Takes a name from any variable or entity that has it. What was built from that variable stays.
    pub(super) fn vacate(&mut self, name: &str) -> Result<()> {
        if let Some(entity) = self.work.common.find(NameSpace::Entity, name) {
            self.work.common.drop_name(entity);
        }
        let Some(old) = self.work.common.find(NameSpace::Variable, name) else { return Ok(()) };
        if self.is_in_formula(old) {
            self.work.common.drop_name(old);
        } else if self.work.common.retire_variable(old)? && old.0 as usize <= self.entries_before {
            let name = excerpt(name);
            self.work.warn(format!("{name} starts afresh, and what was built from it stays; to change that too, write REDEF/{name} = ..."));
        }
        Ok(())
    }

    /// Whether a variable that has not been kept yet follows from this one.
    fn is_in_formula(&self, variable: Pointer) -> bool {
        let pending =
            self.scope.formulas.iter().zip(&self.is_kept).filter(|(_, is_kept)| !**is_kept);
        pending
            .flat_map(|(formula, _)| formula)
            .flat_map(|it| &it.references)
            .any(|it| it.pointer == variable)
    }

    /// Makes a number or a text a variable of the part.
    pub(super) fn keep(&mut self, slot: Slot) -> Result<()> {
        let name = self.scope.names.spelling(slot);
        let pointer = match self.scope.assigned[slot.0].clone() {
            _ if self.scope.names.is_local(slot) => return Ok(()),
            Some(Datum::Number(value)) => {
                self.vacate(name)?;
                let pointer = self.work.store_variable(
                    None,
                    Quantity { value, formula: self.scope.formulas[slot.0].take() },
                )?;
                self.scope.formulas[slot.0] = Some(Formula::variable(pointer));
                pointer
            }
            Some(Datum::Text(text)) => {
                self.vacate(name)?;
                self.work.common.store_record(None, &Variable::Text(text.to_string()))?
            }
            _ => return Ok(()),
        };
        self.work.common.set_name(NameSpace::Variable, name, pointer);
        self.is_kept[slot.0] = true;
        Ok(())
    }

    pub(super) fn keep_all(&mut self) -> Result<()> {
        let pending: Vec<usize> =
            (0..self.is_kept.len()).filter(|slot| !self.is_kept[*slot]).collect();
        pending.into_iter().try_for_each(|slot| self.keep(Slot(slot)))
    }

    /// Takes up the values that regeneration has given.
    pub(super) fn refresh(&mut self) {
        for (value, _) in
            self.scope.assigned.iter_mut().zip(&self.is_kept).filter(|(_, is_kept)| **is_kept)
        {
            value.take_if(|value| matches!(value, Datum::Number(_) | Datum::Text(_)));
        }
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.keep_all()?;
        let common = &mut *self.work.common;
        let values = self.scope.names.spellings.iter().zip(&self.scope.assigned);
        for ((name, value), _) in values.zip(&self.is_kept).filter(|(_, is_kept)| !**is_kept) {
            // `A = P1` gives the entity the name A if it has none, and is otherwise for this run.
            if let Some(Datum::Entity(pointer)) = value
                && common.name_of(*pointer).is_none()
                && common.is_live(*pointer)
                && Datum::named(common, name).is_none()
            {
                common.set_name(NameSpace::Entity, name, *pointer);
            }
        }
        self.record_steering()
    }

    /// So that a change to one of those variables is not taken to have done all that it should.
    pub(super) fn record_steering(&mut self) -> Result<()> {
        let common = &mut *self.work.common;
        if common.modals.last_sequence == self.sequence_before {
            return Ok(());
        }
        for variable in self.scope.steering.take() {
            if common.is_live(variable) {
                let value =
                    Quantity { value: 0.0, formula: Some(Formula::variable(variable)) }.into();
                common.add_step(&Step::new(
                    common,
                    Step::STEERING,
                    vec![("variable".to_owned(), value)],
                ))?;
            }
        }
        Ok(())
    }
}
