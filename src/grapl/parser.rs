//! From statements' tokens to a program. Every syntax error is found before anything runs.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::evaluator::Datum;
use super::expression::{Cursor, Expression, Names, Slot, Term};
use super::lexer::{self, Token};
use super::matching::{self, Argument};
use super::mistake::{Checked, Mistake, Mistakes, Place};
use crate::common::{Common, NameSpace, Relation};
use crate::function::{Dispatcher, Located};
use crate::text::{excerpt, suggestion};

const CONTROL_WORDS: [&str; 10] =
    ["PARAM", "PRINT", "FOR", "EOFI", "WHILE", "EOWH", "IF", "ELSE", "ENDIF", "STOP"];

/// A program is flat: a block's statements hold the numbers of those that they jump to.
pub enum Action {
    Assign(Slot, Expression),
    Parameters(Vec<(Slot, Expression)>),
    Print(Vec<Expression>),
    /// The first value, the last, and perhaps the step.
    For {
        counter: Slot,
        range: Vec<Expression>,
        after: usize,
    },
    Next {
        start: usize,
    },
    /// IF and WHILE.
    Unless {
        test: Expression,
        go_to: usize,
    },
    /// ELSE and EOWH.
    Jump {
        go_to: usize,
    },
    Stop,
    /// With the name for what it makes.
    Call(Option<Slot>, Call),
    /// REDEF of an entity.
    Redefine(Expression, Call),
    /// REDEF of a variable.
    Change(Slot, Expression),
}

pub struct Call {
    pub functions: Rc<[Located]>,
    pub arguments: Vec<Expression>,
}

pub struct Statement {
    pub action: Action,
    pub place: Place,
    pub is_in_loop: bool,
}

pub struct Program {
    pub(super) statements: Vec<Statement>,
    pub(super) names: Names,
    file: String,
    source: String,
}

impl Program {
    /// `file` is what messages call it. The part says which names are variables already.
    pub fn parse(
        file: &str,
        source: String,
        dispatcher: &Dispatcher,
        common: &Common,
    ) -> Result<Self, Mistakes> {
        let variables =
            common.names(NameSpace::Variable).into_iter().map(|name| name.text).collect();
        let mut parser = Parser {
            dispatcher,
            common,
            variables,
            majors: HashMap::new(),
            open: Vec::new(),
            statements: Vec::new(),
        };
        let (mut names, mut mistakes) = (Names::default(), Vec::<Mistake>::new());
        for tokens in lexer::statements(&source) {
            let parsed =
                tokens.and_then(|tokens| parser.statement(&mut Cursor::new(&tokens, &mut names)));
            mistakes.extend(parsed.err().map(|mistake| *mistake));
        }
        let unclosed = |block: &Block| {
            *block.place.mistake(format!("this {} has no {}", block.opener, block.closer))
        };
        mistakes.extend(parser.open.iter().map(unclosed));
        if !mistakes.is_empty() {
            mistakes.sort_by_key(|mistake| mistake.place);
            return Err(Mistakes::new(&mistakes, file, &source));
        }
        parser.make_lone_assignments_changes(&names);
        Ok(Self { statements: parser.statements, names, file: file.to_owned(), source })
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    /// False if it only computes and prints.
    pub fn may_write(&self) -> bool {
        self.statements
            .iter()
            .any(|it| matches!(it.action, Action::Call(..) | Action::Redefine(..)))
    }

    pub(super) fn explain(&self, mistake: Mistake) -> Mistakes {
        Mistakes::new(&[mistake], &self.file, &self.source)
    }
}

struct Block {
    opener: &'static str,
    closer: &'static str,
    place: Place,
    /// The statement that jumps past the block.
    start: usize,
}

struct Parser<'a> {
    dispatcher: &'a Dispatcher,
    common: &'a Common,
    /// Names that have been given a value, so that `A = DEPTH/2` may be a division.
    variables: HashSet<String>,
    majors: HashMap<String, Rc<[Located]>>,
    open: Vec<Block>,
    statements: Vec<Statement>,
}

impl Parser<'_> {
    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Checked<()> {
        let place = cursor.place();
        let Some(Token::Name(word)) = cursor.peek(0) else { return cursor.expected("a statement") };
        let action = if cursor.peek(1) == Some(&Token::Symbol("=")) {
            Some(self.definition(cursor)?)
        } else if word == "REDEF" {
            cursor.skip(1);
            cursor.expect("/")?;
            Some(self.redefinition(cursor)?)
        } else if let Some(control) = CONTROL_WORDS.into_iter().find(|control| control == word) {
            cursor.skip(1);
            self.control(control, place, cursor)?
        } else {
            Some(Action::Call(None, self.call(false, cursor)?))
        };
        let is_in_loop = self.open.iter().any(|block| block.closer != "ENDIF");
        self.statements.extend(action.map(|action| Statement { action, place, is_in_loop }));
        cursor.expect_end()
    }

    /// In a macro that makes nothing, `W = 100` can only be meant for the W that the part was built from.
    fn make_lone_assignments_changes(&mut self, names: &Names) {
        let mut counts: HashMap<Slot, usize> = HashMap::new();
        for Statement { action, is_in_loop, .. } in &self.statements {
            match action {
                Action::Call(_, call) if call.functions.iter().any(|it| it.function.creates) => {
                    return;
                }
                Action::Assign(slot, _) => {
                    *counts.entry(*slot).or_default() += 1 + usize::from(*is_in_loop)
                }
                _ => {}
            }
        }
        for statement in &mut self.statements {
            statement.action = match std::mem::replace(&mut statement.action, Action::Stop) {
                Action::Assign(slot, value)
                    if counts[&slot] == 1 && is_in_use(self.common, names.spelling(slot)) =>
                {
                    Action::Change(slot, value)
                }
                other => other,
            };
        }
    }

    /// What follows `REDEF/`.
    fn redefinition(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        let target = cursor.expression()?;
        cursor.expect("=")?;
        match target.term {
            _ if self.is_statement(cursor) => {
                Ok(Action::Redefine(target, self.call(true, cursor)?))
            }
            Term::Name(slot) => Ok(Action::Change(slot, cursor.expression()?)),
            _ => cursor.expected("a statement that makes an entity"),
        }
    }

    fn definition(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        let name = cursor.name()?;
        cursor.skip(1);
        if self.is_statement(cursor) {
            self.variables.remove(cursor.names.spelling(name));
            return Ok(Action::Call(Some(name), self.call(true, cursor)?));
        }
        let value = cursor.expression();
        self.variables.insert(cursor.names.spelling(name).to_owned());
        Ok(Action::Assign(name, value?))
    }

    /// Whether `WORD/...` after `name =` is a statement and not a division. A variable wins over a
    /// major word, so that a new major word can never change what an old macro means.
    fn is_statement(&mut self, cursor: &Cursor<'_>) -> bool {
        let (Some(Token::Name(word)), Some(Token::Symbol("/"))) = (cursor.peek(0), cursor.peek(1))
        else {
            return false;
        };
        let mut depth = 0;
        let has_arguments = cursor.rest.iter().any(|(token, _)| {
            depth +=
                i64::from(*token == Token::Symbol("(")) - i64::from(*token == Token::Symbol(")"));
            depth == 0 && *token == Token::Symbol(",")
        });
        has_arguments
            || !self.variables.contains(word)
                && self.functions(word).iter().any(|it| it.function.creates)
    }

    fn functions(&mut self, major: &str) -> Rc<[Located]> {
        let found = self
            .majors
            .entry(major.to_owned())
            .or_insert_with(|| self.dispatcher.by_major(major).into());
        found.clone()
    }

    fn call(&mut self, is_named: bool, cursor: &mut Cursor<'_>) -> Checked<Call> {
        let place = cursor.place();
        let major = cursor.name()?;
        let major = cursor.names.spelling(major);
        let functions = self.functions(major);
        if functions.is_empty() {
            let majors = self.dispatcher.functions().map(|located| located.function.major);
            let hint = suggestion(major, majors.chain(CONTROL_WORDS));
            return Err(place.mistake(format!("{} is not a statement{hint}", excerpt(major))));
        }
        if is_named && !functions.iter().any(|located| located.function.creates) {
            return Err(
                place.mistake(format!("{major} makes no entity, so it cannot be given a name"))
            );
        }
        let arguments = arguments(cursor)?;
        self.check_form(&functions, &arguments, place)?;
        Ok(Call { functions, arguments })
    }

    /// What a bare name stands for is known only when the statement runs. With none among the
    /// arguments, whether they fit a form is a matter of syntax.
    fn check_form(
        &self,
        functions: &[Located],
        expressions: &[Expression],
        place: Place,
    ) -> Checked<()> {
        let stand_in = |expression: &Expression| {
            let datum = match &expression.term {
                Term::Name(_) | Term::Sequence(_) => return None,
                Term::Text(text) => Datum::Text(text.as_str().into()),
                _ => Datum::Number(1.0),
            };
            Some(Argument {
                word: None,
                datum: Some(datum),
                formula: None,
                place: expression.place,
            })
        };
        let Some(arguments) = expressions.iter().map(stand_in).collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        match matching::choose(functions, &arguments, self.common) {
            Err(misfit) if misfit.reason.is_none() => {
                Err(misfit.explain(functions, &arguments, place, |_, _| String::new()))
            }
            _ => Ok(()),
        }
    }

    /// `None` for a word that only closes a block.
    fn control(
        &mut self,
        word: &'static str,
        place: Place,
        cursor: &mut Cursor<'_>,
    ) -> Checked<Option<Action>> {
        let here = self.statements.len();
        // A block is opened before its line is read, so that a mistake there does not orphan its end.
        let closers = [("FOR", "EOFI"), ("WHILE", "EOWH"), ("IF", "ENDIF")];
        if let Some((opener, closer)) = closers.into_iter().find(|(opener, _)| *opener == word) {
            self.open.push(Block { opener, closer, place, start: here });
            cursor.expect("/")?;
        }
        Ok(Some(match word {
            "PARAM" => self.parameters(cursor)?,
            "PRINT" => Action::Print(arguments(cursor)?),
            "FOR" => self.counted_loop(cursor)?,
            "IF" | "WHILE" => Action::Unless { test: cursor.expression()?, go_to: 0 },
            "EOFI" => Action::Next { start: self.close(word, place, &["FOR"], here + 1)? },
            "EOWH" => Action::Jump { go_to: self.close(word, place, &["WHILE"], here + 1)? },
            "ELSE" => {
                self.close(word, place, &["IF"], here + 1)?;
                self.open.push(Block { opener: "ELSE", closer: "ENDIF", place, start: here });
                Action::Jump { go_to: 0 }
            }
            "ENDIF" => return self.close(word, place, &["IF", "ELSE"], here).map(|_| None),
            _ => Action::Stop,
        }))
    }

    /// Ends the innermost block, whose opening statement then jumps to `past`. Returns its start.
    fn close(&mut self, word: &str, place: Place, openers: &[&str], past: usize) -> Checked<usize> {
        let Some(block) = self.open.pop_if(|block| openers.contains(&block.opener)) else {
            let still_open = self.open.last().map(|block| {
                format!(": the {} of line {} is still open", block.opener, block.place.line)
            });
            return Err(place.mistake(format!(
                "this {word} has no {}{}",
                openers[0],
                still_open.unwrap_or_default()
            )));
        };
        if let Some(
            Action::For { after: target, .. }
            | Action::Unless { go_to: target, .. }
            | Action::Jump { go_to: target },
        ) = self.statements.get_mut(block.start).map(|statement| &mut statement.action)
        {
            *target = past;
        }
        Ok(block.start)
    }

    fn variable(&mut self, cursor: &mut Cursor<'_>) -> Checked<Slot> {
        let slot = cursor.name()?;
        self.variables.insert(cursor.names.spelling(slot).to_owned());
        cursor.expect("=")?;
        Ok(slot)
    }

    fn parameters(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        cursor.expect("/")?;
        let mut parameters = Vec::new();
        while parameters.is_empty() || cursor.accept(",") {
            parameters.push((self.variable(cursor)?, cursor.expression()?));
        }
        Ok(Action::Parameters(parameters))
    }

    fn counted_loop(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        let place = cursor.place();
        let (counter, range) = (self.variable(cursor)?, cursor.list()?);
        if !(2..=3).contains(&range.len()) {
            return Err(place.mistake("the form is FOR/name = first, last [, step]"));
        }
        Ok(Action::For { counter, range, after: 0 })
    }
}

fn arguments(cursor: &mut Cursor<'_>) -> Checked<Vec<Expression>> {
    if cursor.rest.is_empty() {
        return Ok(Vec::new());
    }
    cursor.expect("/")?;
    if cursor.rest.is_empty() { Ok(Vec::new()) } else { cursor.list() }
}

fn is_in_use(common: &Common, variable: &str) -> bool {
    common
        .find(NameSpace::Variable, variable)
        .is_some_and(|it| !common.steps_that(Relation::Reads, it).is_empty())
}
