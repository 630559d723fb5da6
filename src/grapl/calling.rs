//! The statements that are functions of the workstation.

use super::datum::Datum;
use super::expression::{Expression, Slot, Term};
use super::interpreter::Run;
use super::matching::{self, Argument};
use super::mistake::{Checked, Place};
use super::program::{Call, Target};
use super::tracing::Measures;
use crate::common::{NameSpace, Pointer};
use crate::entity::steps::Quantity;
use crate::function::{Filter, Function, Given, Kind, Located, Overlay, Parameter, Trace};
use crate::text::excerpt;

/// Lets SELECT and FOREACH be matched, and their mistakes explained, as any statement's are.
static SELECTING: Overlay = Overlay {
    coreload: 0,
    name: "",
    functions: &[&Function {
        major: "SELECT",
        parameters: &[Parameter::selection("")],
        ..Function::PLAIN
    }],
};

/// How many numbers an array has, if it is a position.
fn position_size(items: &[Datum]) -> Option<usize> {
    Some(items.len()).filter(|size| {
        (2..=3).contains(size) && items.iter().all(|it| matches!(it, Datum::Number(_)))
    })
}

/// An array stands for its items.
fn spread(datum: Datum, argument: Argument<'_>, into: &mut Vec<Argument<'_>>) {
    let place = argument.place;
    match datum {
        Datum::List(list) if !list.items().is_empty() => {
            let first = into.len();
            list.items().iter().for_each(|item| spread(item.clone(), Argument::at(place), into));
            into[first].position_size = into[first].position_size.or(position_size(list.items()));
        }
        datum => into.push(Argument {
            datum: Some(datum),
            formula: argument.formula,
            ..Argument::at(place)
        }),
    }
}

impl<'a> Run<'a, '_> {
    fn add_argument(&self, expression: &Expression, into: &mut Vec<Argument<'a>>) -> Checked<()> {
        let (common, place) = (&*self.work.common, expression.place);
        let traced = || Argument {
            formula: self.scope.formula(expression, Measures::Followed, common),
            ..Argument::at(place)
        };
        match &expression.term {
            Term::Name(slot) => match self.scope.lookup(*slot, common) {
                Some(array @ Datum::List(_)) => {
                    let first = into.len();
                    spread(array, Argument::at(place), into);
                    // Like any name, that of an array may be meant as a minor word.
                    into[first].word = Some((*slot, self.program.names.spelling(*slot)));
                    into[first].word_covers = into.len() - first;
                }
                datum => into.push(Argument {
                    word: Some((*slot, self.program.names.spelling(*slot))),
                    datum,
                    ..traced()
                }),
            },
            // Written out, an array's numbers keep their formulas.
            Term::List(items) if !items.is_empty() => {
                let first = into.len();
                items.iter().try_for_each(|item| self.add_argument(item, into))?;
                let values: Vec<Datum> =
                    into[first..].iter().take(4).filter_map(|it| it.datum.clone()).collect();
                into[first].position_size = into[first].position_size.or(position_size(&values));
            }
            _ => spread(self.scope.value(expression, common)?, traced(), into),
        }
        Ok(())
    }

    /// The first function that the arguments fit.
    fn fit(
        &self,
        functions: &[Located],
        expressions: &[Expression],
        place: Place,
    ) -> Checked<(Located, Given)> {
        let (mut arguments, common) = (Vec::with_capacity(expressions.len()), &*self.work.common);
        expressions
            .iter()
            .try_for_each(|expression| self.add_argument(expression, &mut arguments))?;
        matching::choose(functions, &arguments, common).map_err(|misfit| {
            misfit.explain(functions, &arguments, place, |slot, minor_words| {
                self.scope.unknown(slot, common, minor_words)
            })
        })
    }

    fn prepare(
        &mut self,
        Call { functions, arguments }: &Call,
        place: Place,
    ) -> Checked<(&'static Function, Given)> {
        let (Located { overlay, function }, given) = self.fit(functions, arguments, place)?;
        self.work.dispatcher.load(overlay);
        self.work.dispatcher.trace(Trace::Menus, function.key);
        self.work.effects.created = None;
        Ok((function, given))
    }

    pub(super) fn select(&self, arguments: &[Expression], place: Place) -> Checked<Datum> {
        let (_, given) = self.fit(
            &[Located { overlay: &SELECTING, function: SELECTING.functions[0] }],
            arguments,
            place,
        )?;
        given
            .selection()
            .and_then(|it| Datum::list(it.iter().copied().map(Datum::Entity)))
            .map_err(|why| place.mistake(why))
    }

    pub(super) fn call(
        &mut self,
        target: Option<&Target>,
        call: &Call,
        place: Place,
    ) -> Checked<()> {
        let (function, given) = self.prepare(call, place)?;
        if function.build.is_none()
            && function.parameters.iter().any(|it| it.kind == Kind::Selection)
        {
            // What is done to entities, such as a move, is not done again when a variable changes.
            self.steer_by(&call.arguments);
        }
        self.making(target, place, |run| run.work.call(function, &given))
    }

    /// Does something that may make entities, and names the first of them.
    pub(super) fn making(
        &mut self,
        target: Option<&Target>,
        place: Place,
        action: impl FnOnce(&mut Self) -> anyhow::Result<()>,
    ) -> Checked<()> {
        let (entries, sequence) =
            (self.work.common.entry_count(), self.work.common.modals.last_sequence);
        action(self).map_err(|why| place.mistake(why))?;
        if self.work.common.modals.last_sequence != sequence {
            self.scope.made = entries..self.work.common.entry_count();
        }
        match (target, self.work.effects.created) {
            (None, _) => Ok(()),
            (Some(Target { slot, indices }), Some(made)) if indices.is_empty() => {
                self.name(*slot, made).map_err(|why| place.mistake(why))
            }
            (Some(item), Some(made)) => self.give(item, Datum::Entity(made), None, true, place),
            (Some(target), None) => Err(place.mistake(format!(
                "that form makes no entity to call {}",
                excerpt(self.program.names.spelling(target.slot))
            ))),
        }
    }

    fn name(&mut self, slot: Slot, pointer: Pointer) -> anyhow::Result<()> {
        let name = self.program.names.spelling(slot);
        self.set(slot, Datum::Entity(pointer), None);
        if self.program.names.is_local(slot) {
            // A subprogram's name goes to the part only if it takes nobody else's.
            let is_free = match Datum::named(self.work.common, name) {
                Some(Datum::Entity(holder)) => self.named_locally.remove(&holder),
                other => other.is_none(),
            };
            if is_free {
                self.work.common.set_name(NameSpace::Entity, name, pointer);
                self.named_locally.insert(pointer);
            }
            return Ok(());
        }
        if self.work.common.find(NameSpace::Variable, name).is_some() {
            self.vacate(name)?;
        }
        self.work.common.set_name(NameSpace::Entity, name, pointer);
        // From here on the part says what the name means, so that it can be renamed or removed.
        self.scope.assigned[slot.0] = None;
        Ok(())
    }

    pub(super) fn redefine(
        &mut self,
        target: &Expression,
        call: &Call,
        place: Place,
    ) -> Checked<()> {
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

    /// Gives a variable of the part a new value, which all that depends on it follows.
    pub(super) fn change(
        &mut self,
        slot: Slot,
        expression: &Expression,
        place: Place,
    ) -> Checked<()> {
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
            .set_variable(self.program.names.spelling(slot), quantity)
            .map_err(|why| place.mistake(why))
    }
}
