//! Loops and subprograms, as they run.

use super::datum::Datum;
use super::expression::{Expression, Slot};
use super::interpreter::Run;
use super::mistake::{Checked, Place};
use super::program::{Procedure, Target};
use super::tracing::Measures;
use crate::entity::steps::Formula;
use crate::text::excerpt;

pub struct Loop {
    counter: Slot,
    turns_done: usize,
    values: Values,
}

enum Values {
    /// Counted, not summed, so that no error builds up.
    Range {
        first: f64,
        step: f64,
        turns: f64,
    },
    Items(Datum),
}

/// A call that has not returned.
pub struct Frame<'a> {
    procedure: &'a Procedure,
    /// The statement that made it.
    call: usize,
    result: Option<&'a Target>,
    loops: usize,
    /// What its locals were in the call that it is within.
    saved: Vec<(Option<Datum>, Option<Formula>)>,
}

impl<'a> Run<'a, '_> {
    pub(super) fn begin_counting(&mut self, counter: Slot, range: &[Expression]) -> Checked<()> {
        self.steer_by(range);
        let value = |index: usize| {
            range.get(index).map_or(Ok(1.0), |it| self.scope.number(it, self.work.common))
        };
        let (first, last, step) = (value(0)?, value(1)?, value(2)?);
        if step == 0.0 {
            return Err(range[2].place.mistake("a step of 0 would never end"));
        }
        // The allowance lets a step such as 0.1 reach its last value.
        let turns = ((last - first) / step + 1e-9).floor() + 1.0;
        self.loops.push(Loop {
            counter,
            turns_done: 0,
            values: Values::Range { first, step, turns },
        });
        Ok(())
    }

    pub(super) fn begin_items(
        &mut self,
        counter: Slot,
        items: &[Expression],
        place: Place,
    ) -> Checked<()> {
        self.steer_by(items);
        let array = match items {
            [only] if let Ok(array @ Datum::List(_)) = self.scope.value(only, self.work.common) => {
                array
            }
            _ => self.select(items, place)?,
        };
        self.loops.push(Loop { counter, turns_done: 0, values: Values::Items(array) });
        Ok(())
    }

    /// Sets the innermost loop's counter, or ends the loop and returns false.
    pub(super) fn next_turn(&mut self) -> bool {
        while let Some(Loop { counter, turns_done, values }) = self.loops.last_mut() {
            let (counter, turn) = (*counter, std::mem::replace(turns_done, *turns_done + 1));
            let value = match values {
                Values::Range { first, step, turns } => {
                    ((turn as f64) < *turns).then_some(Datum::Number(*first + *step * turn as f64))
                }
                Values::Items(array) => {
                    array.as_list().ok().and_then(|list| list.items().get(turn).cloned())
                }
            };
            match value {
                Some(Datum::Entity(pointer)) if !self.work.common.is_live(pointer) => {}
                Some(value) => {
                    self.set(counter, value, None);
                    // The last entity of a loop is not to be given the counter's name.
                    self.is_kept[counter.0] =
                        matches!(self.scope.assigned[counter.0], Some(Datum::Entity(_)));
                    return true;
                }
                None => break,
            }
        }
        self.loops.pop();
        false
    }

    /// Returns the subprogram's first statement.
    pub(super) fn enter(
        &mut self,
        call: usize,
        result: Option<&'a Target>,
        number: usize,
        arguments: &[Expression],
    ) -> Checked<usize> {
        let (procedure, limit) = (&self.program.procedures[number], self.limits.depth);
        if self.frames.len() >= limit {
            let place = self.program.statements[call].place;
            return Err(place.mistake(format!(
                "subprograms are {limit} deep, which is the limit; --max-depth raises it"
            )));
        }
        let values: Vec<_> =
            arguments.iter().map(|it| self.traced_value(it)).collect::<Checked<_>>()?;
        let take =
            |slot: &Slot| (self.scope.assigned[slot.0].take(), self.scope.formulas[slot.0].take());
        let saved = procedure.locals.iter().map(take).collect();
        for (slot, (value, formula)) in procedure.parameters.iter().zip(values) {
            self.set(*slot, value, formula);
        }
        self.frames.push(Frame { procedure, call, result, loops: self.loops.len(), saved });
        Ok(procedure.start.unwrap_or(usize::MAX))
    }

    /// Returns the statement after the call.
    pub(super) fn leave(&mut self, value: Option<&Expression>) -> Checked<usize> {
        let value = value.map(|value| self.traced_value(value)).transpose()?;
        let Some(Frame { procedure, call, result, loops, saved }) = self.frames.pop() else {
            return Ok(usize::MAX);
        };
        self.loops.truncate(loops);
        for (slot, before) in procedure.locals.iter().zip(saved) {
            (self.scope.assigned[slot.0], self.scope.formulas[slot.0]) = before;
        }
        let statement = &self.program.statements[call];
        if let Some(target) = result {
            let missing = || {
                statement.place.mistake(format!(
                    "{} returned no value; write RETURN/value",
                    excerpt(&procedure.name)
                ))
            };
            let (value, formula) = value.ok_or_else(missing)?;
            self.give(target, value, formula, statement.is_repeated, statement.place)?;
        }
        Ok(call + 1)
    }

    /// With its formula, unless that has grown too long to keep.
    pub(super) fn traced_value(
        &self,
        expression: &Expression,
    ) -> Checked<(Datum, Option<Formula>)> {
        /// In characters: a sum that has been added to some hundred times.
        const LONGEST_FORMULA: usize = 500;
        let value = self.scope.value(expression, self.work.common)?;
        let mut formula = self
            .may_write
            .then(|| self.scope.formula(expression, Measures::Taken, self.work.common))
            .flatten();
        formula
            .take_if(|formula| formula.length() > LONGEST_FORMULA)
            .inspect(|lost| self.scope.steer(lost));
        Ok((value, formula))
    }

    /// The innermost calls that are under way, for the end of a message.
    pub(super) fn trail(&self) -> String {
        let line = |frame: &Frame<'_>| {
            let Place { file, line, .. } = self.program.statements[frame.call].place;
            format!(
                "\nin {}, called from {}:{line}",
                excerpt(&frame.procedure.name),
                self.program.sources[file as usize].name
            )
        };
        self.frames.iter().rev().take(5).map(line).collect()
    }
}
