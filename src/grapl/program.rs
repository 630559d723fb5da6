//! A macro that has been read. It is flat: a block's statements hold the numbers of those that they jump to.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};

use super::expression::{Expression, Names, Slot};
use super::mistake::{Mistake, Mistakes, Place, Source};
use crate::common::Common;
use crate::files;
use crate::function::{Dispatcher, Located};
use crate::text::{excerpt, suggestion};

pub struct Program {
    pub(super) statements: Vec<Statement>,
    pub(super) procedures: Vec<Procedure>,
    pub(super) names: Names,
    pub(super) sources: Vec<Source>,
    /// Where it was read from, which is also looked in for the files that it reads.
    pub(super) folder: PathBuf,
}

pub struct Statement {
    pub action: Action,
    pub place: Place,
    /// Whether it may be run more than once.
    pub is_repeated: bool,
}

/// A name, or an item of the array of that name.
pub struct Target {
    pub slot: Slot,
    pub indices: Vec<Expression>,
}

pub enum Action {
    Assign(Target, Expression),
    /// REDEF of a variable.
    Change(Slot, Expression),
    /// REDEF of an entity.
    Redefine(Expression, Call),
    /// With the name for what it makes.
    Call(Option<Target>, Call),
    /// A statement of the language itself, with the name for its value.
    Command(Option<Target>, Command, Vec<Expression>),
    Parameters(Vec<(Slot, Expression)>),
    /// The first value, the last, and perhaps the step.
    For {
        counter: Slot,
        range: Vec<Expression>,
        after: usize,
    },
    ForEach {
        counter: Slot,
        items: Vec<Expression>,
        after: usize,
    },
    Next {
        start: usize,
    },
    /// IF, ELSEIF and WHILE.
    Unless {
        test: Expression,
        go_to: usize,
    },
    /// Leaves some counted loops on its way.
    Jump {
        go_to: usize,
        loops_left: usize,
    },
    Enter {
        result: Option<Target>,
        procedure: usize,
        arguments: Vec<Expression>,
    },
    Return(Option<Expression>),
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Print,
    Assert,
    Select,
    Read,
    Write,
    Ask,
    Stored,
}

pub struct Call {
    pub functions: Rc<[Located]>,
    pub arguments: Vec<Expression>,
}

#[derive(Default)]
pub struct Procedure {
    pub name: String,
    /// Its first statement; `None` until its PROC has been read.
    pub start: Option<usize>,
    pub parameters: Vec<Slot>,
    pub locals: Vec<Slot>,
}

/// A value from the command line or from the user, for a PARAM or an ASK.
#[derive(Clone, Debug)]
pub struct Definition {
    /// In capitals.
    pub name: String,
    pub value: String,
}

impl std::str::FromStr for Definition {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((name, value)) = text.split_once('=') else { bail!("expected NAME=VALUE") };
        Ok(Self { name: name.trim().to_uppercase(), value: value.to_owned() })
    }
}

impl Program {
    pub fn read(path: &Path, dispatcher: &Dispatcher, common: &Common) -> Result<Self> {
        dispatcher.note_input(path);
        let source = Source { name: files::shown(path), text: files::read_script(path)? };
        Ok(super::parser::parse(source, files::folder_of(path), dispatcher, common)?)
    }

    /// `name` is what messages call it. The part says which names are variables already.
    pub fn parse(
        name: &str,
        text: String,
        dispatcher: &Dispatcher,
        common: &Common,
    ) -> Result<Self, Mistakes> {
        super::parser::parse(
            Source { name: name.to_owned(), text },
            Path::new("."),
            dispatcher,
            common,
        )
    }

    fn actions(&self) -> impl Iterator<Item = &Action> {
        self.statements.iter().map(|statement| &statement.action)
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    /// False if it only computes and prints.
    pub fn may_write(&self) -> bool {
        self.actions().any(|action| {
            matches!(
                action,
                Action::Call(..)
                    | Action::Redefine(..)
                    | Action::Command(_, Command::Write | Command::Stored, _)
            )
        })
    }

    pub fn may_ask(&self) -> bool {
        self.runs_others()
            || self.actions().any(|action| matches!(action, Action::Command(_, Command::Ask, _)))
    }

    fn runs_others(&self) -> bool {
        let runs = |call: &Call| matches!(call.functions[0].function.major, "RUN" | "UTF");
        self.actions().any(|action| matches!(action, Action::Call(_, call) if runs(call)))
    }

    /// If it is one assignment, whether that changes a variable for all that depends on it.
    pub fn lone_assignment(&self) -> Option<(&str, bool)> {
        match &self.statements[..] {
            [Statement { action: Action::Assign(target, _), .. }] => {
                Some((self.names.spelling(target.slot), false))
            }
            [Statement { action: Action::Change(slot, _), .. }] => {
                Some((self.names.spelling(*slot), true))
            }
            _ => None,
        }
    }

    /// Fails if one of them is for no PARAM and no ASK.
    pub fn check_definitions(&self, definitions: &[Definition]) -> Result<()> {
        let slots = self.actions().flat_map(|action| match action {
            Action::Parameters(parameters) => parameters.iter().map(|(slot, _)| *slot).collect(),
            Action::Command(Some(target), Command::Ask, _) => vec![target.slot],
            _ => Vec::new(),
        });
        let declared: Vec<&str> = slots.map(|slot| self.names.spelling(slot)).collect();
        match definitions
            .iter()
            .find(|definition| !declared.contains(&&*definition.name) && !self.runs_others())
        {
            Some(Definition { name, .. }) if declared.is_empty() => {
                bail!("-D {}: the macro has no PARAM", excerpt(name))
            }
            Some(Definition { name, .. }) => {
                bail!(
                    "-D {}: the macro's parameters are {}{}",
                    excerpt(name),
                    declared.join(", "),
                    suggestion(name, &declared)
                )
            }
            None => Ok(()),
        }
    }

    pub(super) fn explain(&self, mistake: Mistake) -> Mistakes {
        Mistakes::new(&[mistake], &self.sources)
    }
}
