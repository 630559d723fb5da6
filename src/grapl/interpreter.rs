//! Running a program.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use anyhow::{Result, ensure};
use rustc_hash::FxHashSet;

use super::datum::Datum;
use super::evaluator::Scope;
use super::expression::Expression;
use super::flow::{Frame, Loop};
use super::mistake::{Checked, Place};
use super::program::{Action, Command, Definition, Program, Statement, Target};
use super::tables::Written;
use crate::common::{Common, Pointer};
use crate::function::{Dispatcher, Effects, Trace, Work};
use crate::session::DEFAULT_PART_FILE;
use crate::tape3::PartId;

/// Macros that RUN one another.
const DEEPEST_RUN: usize = 16;

/// What a runaway macro meets. Each has a flag that raises it.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub statements: u64,
    /// Of subprograms within one another.
    pub depth: usize,
    /// Entries added to TAB1: entities, and the steps that define them.
    pub entities: usize,
}

impl Limits {
    pub const USUAL: Self = Self { statements: 100_000_000, depth: 10_000, entities: 5_000_000 };
}

impl Default for Limits {
    fn default() -> Self {
        Self::USUAL
    }
}

/// What a macro shares with those that it runs.
#[derive(Debug, Default)]
pub struct Shared {
    statements_run: u64,
    entries_at_start: usize,
    /// For questions, each to be used once.
    pub(super) answers: VecDeque<Definition>,
    pub(super) written: Written,
    /// Those of the macros that are running, the innermost last.
    pub folders: Vec<PathBuf>,
}

impl Shared {
    pub(super) fn is_outermost(&self) -> bool {
        self.folders.len() == 1
    }
}

pub(super) struct Run<'a, 'w> {
    pub program: &'a Program,
    pub work: &'a mut Work<'w>,
    pub scope: Scope<'a>,
    pub definitions: &'a [Definition],
    /// For each name, whether its value is that of the part's variable.
    pub is_kept: Vec<bool>,
    /// Entities whose names a subprogram gave, and which the next call may take from them.
    pub named_locally: FxHashSet<Pointer>,
    pub may_write: bool,
    pub entries_before: usize,
    pub sequence_before: u32,
    pub limits: Limits,
    pub loops: Vec<Loop>,
    pub frames: Vec<Frame<'a>>,
    /// Output could not be written, which is no mistake of the macro's.
    print_failure: Option<anyhow::Error>,
}

impl Program {
    /// The variables that it assigns are kept with the part.
    pub fn run(&self, work: &mut Work<'_>, definitions: &[Definition]) -> Result<()> {
        work.dispatcher.load_grapl();
        let shared = &mut work.effects.macros;
        ensure!(
            shared.folders.len() < DEEPEST_RUN,
            "macros run one another at most {DEEPEST_RUN} deep"
        );
        if shared.folders.is_empty() {
            shared.entries_at_start = work.common.entry_count();
        }
        shared.folders.push(self.folder.clone());
        definitions.iter().rev().for_each(|answer| shared.answers.push_front(answer.clone()));
        let mut run = Run::new(self, work, definitions);
        let outcome = run.all();
        if let Some(failure) = run.print_failure {
            return Err(failure);
        }
        outcome.map_err(|mut mistake| {
            mistake.message += &run.trail();
            self.explain(*mistake)
        })?;
        run.finish()?;
        work.effects.macros.folders.pop();
        if work.effects.macros.folders.is_empty() {
            std::mem::take(&mut work.effects.macros.written).stage(work)?;
        }
        work.check_expansion()
    }
}

impl Program {
    /// Runs it only to see the part that it makes. Returns its effects, none of which has happened, and
    /// the first lines that it printed.
    pub fn try_on(
        &self,
        common: &mut Common,
        id: &PartId,
        dispatcher: &Dispatcher,
        definitions: &[Definition],
    ) -> Result<(Effects, Vec<String>)> {
        self.try_beside(Path::new(DEFAULT_PART_FILE), common, id, dispatcher, definitions)
    }

    /// Likewise, with the parts and the user technology file that it may read.
    pub fn try_beside(
        &self,
        part_file: &Path,
        common: &mut Common,
        id: &PartId,
        dispatcher: &Dispatcher,
        definitions: &[Definition],
    ) -> Result<(Effects, Vec<String>)> {
        const MOST_PRINTED: usize = 10_000;
        let mut printed = Vec::new();
        let print = &mut |line: &str| {
            printed.extend((printed.len() < MOST_PRINTED).then(|| line.to_owned()));
            Ok(())
        };
        let mut work = Work {
            common,
            id,
            part_file,
            effects: Effects::default(),
            print,
            confined: true,
            dispatcher,
        };
        self.run(&mut work, definitions)?;
        Ok((work.effects, printed))
    }
}

impl<'a, 'w> Run<'a, 'w> {
    fn new(program: &'a Program, work: &'a mut Work<'w>, definitions: &'a [Definition]) -> Self {
        Self {
            program,
            definitions,
            scope: Scope::new(&program.names),
            is_kept: vec![false; program.names.spellings.len()],
            named_locally: FxHashSet::default(),
            may_write: program.may_write(),
            entries_before: work.common.entry_count(),
            sequence_before: work.common.modals.last_sequence,
            limits: work.dispatcher.limits.get(),
            loops: Vec::new(),
            frames: Vec::new(),
            print_failure: None,
            work,
        }
    }

    fn all(&mut self) -> Checked<()> {
        let (mut next, program, is_traced) = (0, self.program, self.work.dispatcher.is_traced());
        while let Some(statement) =
            program.statements.get(next).filter(|_| !self.work.effects.leaves_part())
        {
            self.check_limits().map_err(|why| statement.place.mistake(why))?;
            if is_traced {
                let Place { file, line, .. } = statement.place;
                self.work.dispatcher.trace(
                    Trace::Menus,
                    &format!("{}:{line}", program.sources[file as usize].name),
                );
            }
            next = self.statement(statement, next)?.unwrap_or(next + 1);
        }
        self.check_entities().map_err(|why| {
            program.statements.last().map_or(Place::default(), |it| it.place).mistake(why)
        })
    }

    fn check_limits(&mut self) -> Result<()> {
        let (count, limit) = (&mut self.work.effects.macros.statements_run, self.limits.statements);
        *count += 1;
        ensure!(
            *count <= limit,
            "the macro has run {limit} statements, which is the limit; --max-statements raises it"
        );
        ensure!(!self.work.dispatcher.interrupt.load(Ordering::Relaxed), "interrupted");
        self.check_entities()
    }

    fn check_entities(&self) -> Result<()> {
        let (made, limit) = (
            self.work.common.entry_count() - self.work.effects.macros.entries_at_start,
            self.limits.entities,
        );
        ensure!(
            made <= limit,
            "the macro has made {limit} entities and definitions, which is the limit; --max-entities raises it"
        );
        Ok(())
    }

    /// Returns where to go on from, if not from the next statement.
    fn statement(
        &mut self,
        Statement { action, place, is_repeated }: &'a Statement,
        here: usize,
    ) -> Checked<Option<usize>> {
        let (place, is_repeated) = (*place, *is_repeated);
        match action {
            Action::Assign(target, value) => self.assign(target, value, is_repeated)?,
            Action::Change(slot, value) => self.change(*slot, value, place)?,
            Action::Redefine(target, call) => self.redefine(target, call, place)?,
            Action::Call(target, call) => self.call(target.as_ref(), call, place)?,
            Action::Command(target, command, arguments) => {
                self.command(target.as_ref(), *command, arguments, place, is_repeated)?
            }
            Action::Parameters(parameters) => {
                parameters.iter().try_for_each(|(slot, default)| self.parameter(*slot, default))?
            }
            Action::For { counter, range, after } => {
                self.begin_counting(*counter, range)?;
                return Ok((!self.next_turn()).then_some(*after));
            }
            Action::ForEach { counter, items, after } => {
                self.begin_items(*counter, items, place)?;
                return Ok((!self.next_turn()).then_some(*after));
            }
            Action::Next { start } => return Ok(self.next_turn().then_some(start + 1)),
            Action::Unless { test, go_to } => {
                self.steer_by(std::slice::from_ref(test));
                return Ok((self.scope.number(test, self.work.common)? == 0.0).then_some(*go_to));
            }
            Action::Jump { go_to, loops_left } => {
                self.loops.truncate(self.loops.len().saturating_sub(*loops_left));
                return Ok(Some(*go_to));
            }
            Action::Enter { result, procedure, arguments } => {
                return self.enter(here, result.as_ref(), *procedure, arguments).map(Some);
            }
            Action::Return(value) => return self.leave(value.as_ref()).map(Some),
            Action::Stop => return Ok(Some(usize::MAX)),
        }
        if std::mem::take(&mut self.work.effects.has_changed_variables) {
            self.refresh();
        }
        Ok(None)
    }

    fn command(
        &mut self,
        target: Option<&Target>,
        command: Command,
        arguments: &[Expression],
        place: Place,
        is_repeated: bool,
    ) -> Checked<()> {
        let value = match (command, target) {
            (Command::Print, _) => return self.print(arguments, place),
            (Command::Assert, _) => return self.assert(arguments, place),
            (Command::Write, _) => return self.write(arguments),
            (Command::Stored, _) => return self.stored(target, arguments, place),
            (Command::Select, _) => self.select(arguments, place)?,
            (Command::Read, _) => self.read(arguments)?,
            (Command::Ask, Some(target)) => self.ask(target.slot, arguments, place)?,
            (Command::Ask, None) => return Ok(()),
        };
        target.map_or(Ok(()), |target| self.give(target, value, None, is_repeated, place))
    }

    pub(super) fn line_of(&self, items: &[Expression]) -> Checked<String> {
        let common = &*self.work.common;
        Ok(self
            .scope
            .values(items, common)?
            .iter()
            .map(|item| item.spelt(common))
            .collect::<Vec<_>>()
            .join(" "))
    }

    fn print(&mut self, items: &[Expression], place: Place) -> Checked<()> {
        let line = self.line_of(items)?;
        if !self.work.dispatcher.is_catching_up() {
            self.print_failure = self.work.say(line).err();
        }
        if self.print_failure.is_some() { Err(place.mistake("cannot print")) } else { Ok(()) }
    }

    fn assert(&self, arguments: &[Expression], place: Place) -> Checked<()> {
        match (self.scope.value(&arguments[0], self.work.common)?, &arguments[1..]) {
            (Datum::Number(0.0), []) => Err(place.mistake("the assertion is false")),
            (Datum::Number(0.0), message) => Err(place.mistake(self.line_of(message)?)),
            _ => self.scope.number(&arguments[0], self.work.common).map(drop),
        }
    }
}
