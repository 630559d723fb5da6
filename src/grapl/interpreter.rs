//! Running a program.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

use anyhow::{Result, bail};

use super::evaluator::{self, Datum, Scope};
use super::expression::{Expression, Slot, Term};
use super::matching::{self, Argument};
use super::mistake::{Checked, Place};
use super::parser::{Action, Call, Program, Statement};
use super::tracing::Measures;
use crate::common::{NameSpace, Pointer};
use crate::entity::steps::Quantity;
use crate::function::{Filter, Function, Given, Located, Work};
use crate::text::{excerpt, suggestion};

/// Statements run by one macro: a few seconds of a loop that never ends.
const MOST_STEPS: u64 = 100_000_000;

/// A value from the command line, for a PARAM.
#[derive(Clone, Debug)]
pub struct Definition {
    /// In capitals.
    pub name: String,
    pub value: String,
}

impl Program {
    /// The variables that it assigns are kept with the part.
    pub fn run(&self, work: &mut Work<'_>, definitions: &[Definition]) -> Result<()> {
        work.dispatcher.load_grapl();
        let mut run = Run {
            definitions,
            scope: Scope::new(&self.names),
            is_kept: vec![false; self.names.spellings.len()],
            steering: BTreeSet::new(),
            may_write: self.may_write(),
            entries_before: work.common.entry_count(),
            sequence_before: work.common.modals.last_sequence,
            loops: Vec::new(),
            print_failure: None,
            work,
        };
        let outcome = run.all(&self.statements);
        if let Some(failure) = run.print_failure {
            return Err(failure);
        }
        outcome.map_err(|mistake| self.explain(*mistake))?;
        run.finish()
    }

    /// Fails if one of them is for no PARAM.
    pub fn check_definitions(&self, definitions: &[Definition]) -> Result<()> {
        let declared = self.statements.iter().flat_map(|statement| match &statement.action {
            Action::Parameters(parameters) => &parameters[..],
            _ => &[],
        });
        let declared: Vec<&str> = declared.map(|(slot, _)| self.names.spelling(*slot)).collect();
        match definitions.iter().find(|definition| !declared.contains(&&*definition.name)) {
            Some(Definition { name, .. }) if declared.is_empty() => {
                bail!("-D {}: the macro has no PARAM", excerpt(name))
            }
            Some(Definition { name, .. }) => {
                let hint = suggestion(name, &declared);
                bail!(
                    "-D {}: the macro's parameters are {}{hint}",
                    excerpt(name),
                    declared.join(", ")
                )
            }
            None => Ok(()),
        }
    }
}

/// A FOR that is going round. Its values are counted, not summed, so that no error builds up.
struct Loop {
    counter: Slot,
    first: f64,
    step: f64,
    turns_done: f64,
    turns: f64,
}

pub(super) struct Run<'a, 'w> {
    pub work: &'a mut Work<'w>,
    pub scope: Scope<'a>,
    /// For each name, whether its value is that of the part's variable.
    pub is_kept: Vec<bool>,
    /// Variables that have had an effect which regeneration cannot repeat.
    pub steering: BTreeSet<Pointer>,
    pub may_write: bool,
    pub entries_before: usize,
    pub sequence_before: u32,
    definitions: &'a [Definition],
    loops: Vec<Loop>,
    /// Output could not be written, which is no mistake of the macro's.
    print_failure: Option<anyhow::Error>,
}

impl Run<'_, '_> {
    fn all(&mut self, statements: &[Statement]) -> Checked<()> {
        let (mut next, mut steps) = (0, 0);
        while let Some(statement) =
            statements.get(next).filter(|_| !self.work.effects.leaves_part())
        {
            steps += 1;
            if steps > MOST_STEPS {
                return Err(statement.place.mistake(format!(
                    "the macro has run {MOST_STEPS} statements, which is the limit"
                )));
            }
            if self.work.dispatcher.interrupt.load(Ordering::Relaxed) {
                return Err(statement.place.mistake("interrupted"));
            }
            next = self.statement(statement)?.unwrap_or(next + 1);
        }
        Ok(())
    }

    /// Returns where to go on from, if not from the next statement.
    fn statement(
        &mut self,
        Statement { action, place, is_in_loop }: &Statement,
    ) -> Checked<Option<usize>> {
        match action {
            Action::Assign(slot, value) => self.assign(*slot, value, *is_in_loop)?,
            Action::Change(slot, value) => self.change(*slot, value, *place)?,
            Action::Parameters(parameters) => {
                parameters.iter().try_for_each(|(slot, default)| self.parameter(*slot, default))?;
            }
            Action::Print(items) => self.print(items, *place)?,
            Action::For { counter, range, after } => {
                self.begin_loop(*counter, range)?;
                return Ok((!self.next_turn()).then_some(*after));
            }
            Action::Next { start } => return Ok(self.next_turn().then_some(start + 1)),
            Action::Unless { test, go_to } => {
                self.steer_by(test);
                return Ok((self.scope.number(test, self.work.common)? == 0.0).then_some(*go_to));
            }
            Action::Jump { go_to } => return Ok(Some(*go_to)),
            Action::Stop => return Ok(Some(usize::MAX)),
            Action::Call(name, call) => {
                let (function, given) = self.prepare(call, *place)?;
                self.work.call(function, &given).map_err(|why| place.mistake(why))?;
                name.map_or(Ok(()), |name| self.name_created(name))
                    .map_err(|why| place.mistake(why))?;
            }
            Action::Redefine(target, call) => self.redefine(target, call, *place)?,
        }
        if std::mem::take(&mut self.work.effects.has_changed_variables) {
            self.refresh();
        }
        Ok(None)
    }

    fn parameter(&mut self, slot: Slot, default: &Expression) -> Checked<()> {
        let name = self.scope.names.spelling(slot);
        let mut value = self.scope.value(default, self.work.common)?;
        let mut formula = self.scope.formula(default, Measures::Taken, self.work.common);
        if let Some(Definition { value: text, .. }) =
            self.definitions.iter().rfind(|it| it.name == name)
        {
            formula = None;
            value = match (&value, evaluator::evaluate(text, self.work.common).as_deref()) {
                (Datum::Text(_), Ok([quoted @ Datum::Text(_)])) => quoted.clone(),
                (Datum::Text(_), _) => Datum::Text(text.as_str().into()),
                (_, Ok([only]))
                    if std::mem::discriminant(only) == std::mem::discriminant(&value) =>
                {
                    only.clone()
                }
                _ => {
                    return Err(default.place.mistake(format!(
                        "-D {name}={}: expected {}",
                        excerpt(text),
                        value.noun()
                    )));
                }
            };
        }
        self.set(slot, value, formula);
        self.keep(slot).map_err(|why| default.place.mistake(why))
    }

    fn print(&mut self, items: &[Expression], place: Place) -> Checked<()> {
        let common = &*self.work.common;
        let spelt = items.iter().map(|item| Ok(self.scope.value(item, common)?.spelt(common)));
        let line = spelt.collect::<Checked<Vec<String>>>()?.join(" ");
        self.print_failure = self.work.say(line).err();
        if self.print_failure.is_some() { Err(place.mistake("cannot print")) } else { Ok(()) }
    }

    fn begin_loop(&mut self, counter: Slot, range: &[Expression]) -> Checked<()> {
        range.iter().for_each(|limit| self.steer_by(limit));
        let value = |index: usize| {
            range.get(index).map_or(Ok(1.0), |it| self.scope.number(it, self.work.common))
        };
        let (first, last, step) = (value(0)?, value(1)?, value(2)?);
        // The allowance lets a step such as 0.1 reach its last value.
        let turns = ((last - first) / step + 1e-9).floor() + 1.0;
        if step == 0.0 {
            return Err(range[2].place.mistake("a step of 0 would never end"));
        }
        self.loops.push(Loop { counter, first, step, turns_done: 0.0, turns });
        Ok(())
    }

    /// Sets the innermost loop's counter, or ends the loop and returns false.
    fn next_turn(&mut self) -> bool {
        let Some(current) =
            self.loops.last_mut().filter(|current| current.turns_done < current.turns)
        else {
            self.loops.pop();
            return false;
        };
        let value = current.first + current.step * current.turns_done;
        current.turns_done += 1.0;
        let counter = current.counter;
        self.set(counter, Datum::Number(value), None);
        true
    }

    /// Works out the arguments, and loads the function that they fit.
    fn prepare(
        &mut self,
        Call { functions, arguments }: &Call,
        place: Place,
    ) -> Checked<(&'static Function, Given)> {
        let (names, common) = (self.scope.names, &*self.work.common);
        let argument = |expression: &Expression| {
            let (word, datum) = match expression.term {
                Term::Name(slot) => {
                    (Some((slot, names.spelling(slot))), self.scope.lookup(slot, common))
                }
                _ => (None, Some(self.scope.value(expression, common)?)),
            };
            let formula = self.scope.formula(expression, Measures::Followed, common);
            Ok(Argument { word, datum, formula, place: expression.place })
        };
        let arguments = arguments.iter().map(argument).collect::<Checked<Vec<_>>>()?;
        let (Located { overlay, function }, given) =
            matching::choose(functions, &arguments, common).map_err(|misfit| {
                misfit.explain(functions, &arguments, place, |slot, minor_words| {
                    self.scope.unknown(slot, common, minor_words)
                })
            })?;
        self.work.dispatcher.load(overlay);
        self.work.effects.created = None;
        Ok((function, given))
    }

    fn name_created(&mut self, slot: Slot) -> Result<()> {
        let name = self.scope.names.spelling(slot);
        let Some(pointer) = self.work.effects.created else {
            bail!("that form makes no entity to call {}", excerpt(name))
        };
        self.set(slot, Datum::Entity(pointer), None);
        if self.work.common.find(NameSpace::Variable, name).is_some() {
            self.vacate(name)?;
        }
        self.work.common.set_name(NameSpace::Entity, name, pointer);
        // From here on the part says what the name means, so that it can be renamed or removed.
        (self.scope.assigned[slot.0], self.scope.formulas[slot.0]) = (None, None);
        Ok(())
    }

    fn redefine(&mut self, target: &Expression, call: &Call, place: Place) -> Checked<()> {
        let Datum::Entity(pointer) = self.scope.value(target, self.work.common)? else {
            return Err(target
                .place
                .mistake("that is not an entity; a variable is redefined by a number"));
        };
        Filter::ANY_OR_MEMBER
            .check(self.work.common, pointer)
            .map_err(|why| target.place.mistake(why))?;
        let (function, given) = self.prepare(call, place)?;
        self.work.redefine(pointer, function, &given).map_err(|why| place.mistake(why))
    }

    /// Gives a variable a new value, which all that depends on it follows.
    fn change(&mut self, slot: Slot, expression: &Expression, place: Place) -> Checked<()> {
        if self.scope.lookup(slot, self.work.common).is_none() {
            return Err(place.mistake(self.scope.unknown(slot, self.work.common, &[])));
        }
        self.keep_all().and_then(|()| self.record_steering()).map_err(|why| place.mistake(why))?;
        let value = self.scope.number(expression, self.work.common)?;
        let quantity = Quantity {
            value,
            formula: self.scope.formula(expression, Measures::Taken, self.work.common),
        };
        self.work
            .set_variable(self.scope.names.spelling(slot), quantity)
            .map_err(|why| place.mistake(why))
    }
}
