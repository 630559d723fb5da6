//! Running a program.

use std::sync::atomic::Ordering;

use anyhow::{Result, bail};

use super::evaluator::{self, Datum, Scope};
use super::expression::{Expression, Slot, Term};
use super::matching::{self, Argument};
use super::mistake::{Checked, Place};
use super::parser::{Action, Program, Statement};
use crate::common::NameSpace;
use crate::entity::Variable;
use crate::function::{Dispatcher, Located, Work};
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
    pub fn run(
        &self,
        work: &mut Work<'_>,
        dispatcher: &Dispatcher,
        definitions: &[Definition],
    ) -> Result<()> {
        dispatcher.load_grapl();
        let mut run = Run {
            work,
            dispatcher,
            definitions,
            scope: Scope::new(&self.names),
            loops: Vec::new(),
            print_failure: None,
        };
        let outcome = run.all(&self.statements);
        if let Some(failure) = run.print_failure {
            return Err(failure);
        }
        outcome.map_err(|mistake| self.explain(*mistake))?;
        run.keep_variables()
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

struct Run<'a, 'w> {
    work: &'a mut Work<'w>,
    dispatcher: &'a Dispatcher,
    definitions: &'a [Definition],
    scope: Scope<'a>,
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
            if self.dispatcher.interrupt.load(Ordering::Relaxed) {
                return Err(statement.place.mistake("interrupted"));
            }
            next = self.statement(statement)?.unwrap_or(next + 1);
        }
        Ok(())
    }

    /// Returns where to go on from, if not from the next statement.
    fn statement(&mut self, Statement { action, place }: &Statement) -> Checked<Option<usize>> {
        let common = &*self.work.common;
        match action {
            Action::Assign(slot, value) => {
                self.scope.assigned[slot.0] = Some(self.scope.value(value, common)?)
            }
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
                return Ok((self.scope.number(test, common)? == 0.0).then_some(*go_to));
            }
            Action::Jump { go_to } => return Ok(Some(*go_to)),
            Action::Stop => return Ok(Some(usize::MAX)),
            Action::Call { name, functions, arguments } => {
                self.call(functions, arguments, *place)?;
                name.map_or(Ok(()), |name| self.name_created(name))
                    .map_err(|why| place.mistake(why))?;
            }
        }
        Ok(None)
    }

    fn parameter(&mut self, slot: Slot, default: &Expression) -> Checked<()> {
        let name = self.scope.names.spelling(slot);
        let mut value = self.scope.value(default, self.work.common)?;
        if let Some(Definition { value: text, .. }) =
            self.definitions.iter().rfind(|it| it.name == name)
        {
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
        self.scope.assigned[slot.0] = Some(value);
        Ok(())
    }

    fn print(&mut self, items: &[Expression], place: Place) -> Checked<()> {
        let common = &*self.work.common;
        let spelt = items.iter().map(|item| Ok(self.scope.value(item, common)?.spelt(common)));
        let line = spelt.collect::<Checked<Vec<String>>>()?.join(" ");
        self.print_failure = self.work.say(line).err();
        if self.print_failure.is_some() { Err(place.mistake("cannot print")) } else { Ok(()) }
    }

    fn begin_loop(&mut self, counter: Slot, range: &[Expression]) -> Checked<()> {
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
        self.scope.assigned[current.counter.0] = Some(Datum::Number(value));
        current.turns_done += 1.0;
        true
    }

    fn call(
        &mut self,
        functions: &[Located],
        expressions: &[Expression],
        place: Place,
    ) -> Checked<()> {
        let (names, common) = (self.scope.names, &*self.work.common);
        let argument = |expression: &Expression| {
            let (word, datum) = match expression.term {
                Term::Name(slot) => {
                    (Some((slot, names.spelling(slot))), self.scope.lookup(slot, common))
                }
                _ => (None, Some(self.scope.value(expression, common)?)),
            };
            Ok(Argument { word, datum, place: expression.place })
        };
        let arguments = expressions.iter().map(argument).collect::<Checked<Vec<_>>>()?;
        let (Located { overlay, function }, given) =
            matching::choose(functions, &arguments, common).map_err(|misfit| {
                misfit.explain(functions, &arguments, place, |slot, minor_words| {
                    self.scope.unknown(slot, common, minor_words)
                })
            })?;
        self.dispatcher.load(overlay);
        self.work.effects.created = None;
        (function.core)(self.work, &given).map_err(|why| place.mistake(why))
    }

    fn name_created(&mut self, slot: Slot) -> Result<()> {
        let (name, common) = (self.scope.names.spelling(slot), &mut *self.work.common);
        let Some(pointer) = self.work.effects.created else {
            bail!("that form makes no entity to call {}", excerpt(name))
        };
        if let Some(variable) = common.find(NameSpace::Variable, name) {
            common.remove(variable)?;
        }
        common.set_name(NameSpace::Entity, name, pointer);
        // From here on the part says what the name means, so that it can be renamed or removed.
        self.scope.assigned[slot.0] = None;
        Ok(())
    }

    fn keep_variables(self) -> Result<()> {
        let common = &mut *self.work.common;
        for (name, value) in self.scope.names.spellings.iter().zip(self.scope.assigned) {
            let variable = match value {
                Some(Datum::Number(number)) => Variable::Number(number),
                Some(Datum::Text(text)) => Variable::Text(text.to_string()),
                // `A = P1` gives the entity the name A if it has none, and is otherwise for this run.
                Some(Datum::Entity(pointer))
                    if common.name_of(pointer).is_none()
                        && common.entry(pointer).is_ok()
                        && Datum::named(common, name).is_none() =>
                {
                    common.set_name(NameSpace::Entity, name, pointer);
                    continue;
                }
                _ => continue,
            };
            if let Some(entity) = common.find(NameSpace::Entity, name) {
                common.drop_name(entity);
            }
            common.put_record(name, &variable)?;
        }
        Ok(())
    }
}
