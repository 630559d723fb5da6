//! From statements' tokens to a program. Every syntax error is found before anything runs.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::blocks::Blocks;
use super::datum::Datum;
use super::expression::{Cursor, Expression, Names, Slot, Term};
use super::lexer::{self, Token};
use super::matching::{self, Argument};
use super::mistake::{Checked, Mistake, Mistakes, Place, Source};
use super::program::{Action, Call, Command, Program, Statement, Target};
use super::words::{self, INNER_WORDS, WORDS};
use crate::common::{Common, NameSpace, Relation};
use crate::files;
use crate::function::{Dispatcher, Located};
use crate::text::{excerpt, suggestion};

const DEEPEST_INCLUDE: usize = 32;
const MOST_INCLUDES: usize = 1000;
/// The words of the language whose statements have a value.
const GIVING_WORDS: [&str; 5] = ["CALL", "SELECT", "READ", "ASK", "STORED"];

pub fn parse(
    source: Source,
    folder: &Path,
    dispatcher: &Dispatcher,
    common: &Common,
) -> Result<Program, Mistakes> {
    let variables = common.names(NameSpace::Variable).into_iter().map(|name| name.text).collect();
    let mut parser = Parser {
        dispatcher,
        common,
        variables,
        majors: HashMap::new(),
        blocks: Blocks::default(),
        sources: Vec::new(),
        including: Vec::new(),
        mistakes: Vec::new(),
    };
    let mut names = Names::default();
    parser.file(source, folder, &mut names);
    let Parser { mut blocks, mut mistakes, sources, .. } = parser;
    blocks.finish(&mut mistakes);
    if !mistakes.is_empty() {
        mistakes.sort_by_key(|mistake| mistake.place);
        return Err(Mistakes::new(&mistakes, &sources));
    }
    make_lone_assignments_changes(&mut blocks.statements, &names, common);
    Ok(Program {
        statements: blocks.statements,
        procedures: blocks.procedures,
        names,
        sources,
        folder: folder.to_owned(),
    })
}

struct Parser<'a> {
    dispatcher: &'a Dispatcher,
    common: &'a Common,
    /// Names that have been given a value, so that `A = DEPTH/2` may be a division.
    variables: HashSet<String>,
    majors: HashMap<String, Rc<[Located]>>,
    blocks: Blocks,
    sources: Vec<Source>,
    /// The files that are being read, within one another.
    including: Vec<PathBuf>,
    mistakes: Vec<Mistake>,
}

impl Parser<'_> {
    fn file(&mut self, Source { name, text }: Source, folder: &Path, names: &mut Names) {
        let number = self.sources.len();
        self.sources.push(Source { name, text: String::new() });
        for tokens in lexer::statements(&text, number as u32) {
            let parsed =
                tokens.and_then(|tokens| self.statement(&mut Cursor::new(&tokens, names), folder));
            self.mistakes.extend(parsed.err().map(|mistake| *mistake));
        }
        self.sources[number].text = text;
    }

    fn include(&mut self, cursor: &mut Cursor<'_>, folder: &Path) -> Checked<()> {
        cursor.expect("/")?;
        let (place, Some(Token::Text(name))) = (cursor.place(), cursor.peek(0)) else {
            return cursor.expected("a file name in quotes");
        };
        cursor.skip(1);
        let path = folder.join(files::typed_path(name));
        let path = path.strip_prefix(".").unwrap_or(&path);
        self.dispatcher.note_input(path);
        let real = path.canonicalize().unwrap_or(path.to_owned());
        if self.including.contains(&real) {
            return Err(place.mistake(format!("{} includes itself", files::shown(path))));
        }
        if self.including.len() >= DEEPEST_INCLUDE || self.sources.len() > MOST_INCLUDES {
            return Err(place.mistake(format!(
                "a macro includes at most {MOST_INCLUDES} files, {DEEPEST_INCLUDE} deep"
            )));
        }
        let text = files::read_script(path).map_err(|why| place.mistake(why))?;
        self.including.push(real);
        self.file(Source { name: files::shown(path), text }, files::folder_of(path), cursor.names);
        self.including.pop();
        Ok(())
    }

    fn statement(&mut self, cursor: &mut Cursor<'_>, folder: &Path) -> Checked<()> {
        if let (Some(Token::Name(label)), Some(Token::Symbol(":"))) =
            (cursor.peek(0), cursor.peek(1))
        {
            self.blocks.label(label, cursor.place())?;
            cursor.skip(2);
            if cursor.rest.is_empty() {
                return Ok(());
            }
        }
        let place = cursor.place();
        let Some(Token::Name(word)) = cursor.peek(0) else { return cursor.expected("a statement") };
        let action = match (&**word, cursor.peek(1)) {
            (_, Some(Token::Symbol("=" | "["))) => Some(self.definition(cursor)?),
            ("REDEF", _) => Some(self.redefinition(cursor)?),
            ("INCLUDE", _) => {
                cursor.skip(1);
                self.include(cursor, folder).map(|()| None)?
            }
            _ if words::find(word).is_some() || INNER_WORDS.contains(&&**word) => {
                self.own_statement(None, cursor)?
            }
            _ => Some(Action::Call(None, self.call(false, cursor)?)),
        };
        action.into_iter().for_each(|action| self.blocks.add(action, place));
        cursor.expect_end()
    }

    /// What follows `REDEF`.
    fn redefinition(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        cursor.skip(1);
        cursor.expect("/")?;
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
        let mut target = Target { slot: cursor.name()?, indices: Vec::new() };
        while cursor.accept("[") {
            target.indices.push(cursor.expression()?);
            cursor.expect("]")?;
        }
        cursor.expect("=")?;
        let (name, is_statement) =
            (cursor.names.spelling(target.slot).to_owned(), self.is_statement(cursor));
        match cursor.peek(0) {
            Some(Token::Name(word)) if is_statement && GIVING_WORDS.contains(&&**word) => {
                self.variables.insert(name);
                self.own_statement(Some(target), cursor)?
                    .ok_or_else(|| cursor.place().mistake("it has no value"))
            }
            _ if is_statement => {
                self.variables.remove(&name);
                Ok(Action::Call(Some(target), self.call(true, cursor)?))
            }
            _ => {
                self.variables.insert(name);
                Ok(Action::Assign(target, cursor.expression()?))
            }
        }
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
            depth += i64::from(matches!(token, Token::Symbol("(" | "[")))
                - i64::from(matches!(token, Token::Symbol(")" | "]")));
            depth == 0 && *token == Token::Symbol(",")
        });
        let gives = GIVING_WORDS.contains(&&**word)
            || self.functions(word).iter().any(|it| it.function.creates);
        has_arguments || gives && !self.variables.contains(word)
    }

    fn functions(&mut self, major: &str) -> Rc<[Located]> {
        let found = self
            .majors
            .entry(major.to_owned())
            .or_insert_with(|| self.dispatcher.by_major(major).into());
        found.clone()
    }

    fn call(&mut self, is_named: bool, cursor: &mut Cursor<'_>) -> Checked<Call> {
        let (place, Some(Token::Name(major))) = (cursor.place(), cursor.peek(0)) else {
            return cursor.expected("a statement");
        };
        cursor.skip(1);
        let functions = self.functions(major);
        if functions.is_empty() && words::find(major).is_none() {
            let majors = self.dispatcher.functions().map(|located| located.function.major);
            let hint =
                suggestion(major, majors.chain(WORDS.iter().map(|it| it.word)).chain(INNER_WORDS));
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

    /// What a name stands for is known only when the statement runs. If the arguments are all plainly
    /// numbers or texts, whether they fit a form is a matter of syntax.
    fn check_form(
        &self,
        functions: &[Located],
        expressions: &[Expression],
        place: Place,
    ) -> Checked<()> {
        let stand_in = |expression: &Expression| {
            let datum = match &expression.term {
                Term::Text(text) => Datum::Text(text.as_str().into()),
                _ if expression.is_surely_number() => Datum::Number(1.0),
                _ => return None,
            };
            Some(Argument { datum: Some(datum), ..Argument::at(expression.place) })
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

    /// `None` for a word that leaves no statement of its own.
    fn own_statement(
        &mut self,
        target: Option<Target>,
        cursor: &mut Cursor<'_>,
    ) -> Checked<Option<Action>> {
        let (place, Some(Token::Name(word))) = (cursor.place(), cursor.peek(0)) else {
            return cursor.expected("a statement");
        };
        cursor.skip(1);
        let wrong_form = || {
            Err(place
                .mistake(format!("the form is {}", words::find(word).map_or("", |it| it.form))))
        };
        let (command, least) = match &**word {
            "PARAM" => return self.parameters(cursor).map(Some),
            "CALL" => return self.blocks.call(target, cursor).map(Some),
            "PRINT" => (Command::Print, 0),
            "ASSERT" => (Command::Assert, 1),
            "WRITE" => (Command::Write, 1),
            "STORED" => (Command::Stored, 1),
            "SELECT" | "READ" | "ASK" if target.is_none() => return wrong_form(),
            "SELECT" => (Command::Select, 1),
            "READ" => (Command::Read, 1),
            "ASK" => (Command::Ask, 2),
            _ => return self.blocks.control(word, place, cursor, &mut self.variables),
        };
        let arguments = arguments(cursor)?;
        if arguments.len() < least {
            wrong_form()
        } else {
            Ok(Some(Action::Command(target, command, arguments)))
        }
    }

    fn parameters(&mut self, cursor: &mut Cursor<'_>) -> Checked<Action> {
        if cursor.names.locals.is_some() {
            return Err(cursor
                .place()
                .mistake("a PARAM belongs to the macro, and cannot be in a subprogram"));
        }
        cursor.expect("/")?;
        let mut parameters = Vec::new();
        while parameters.is_empty() || cursor.accept(",") {
            let slot = variable(cursor, &mut self.variables)?;
            cursor.expect("=")?;
            parameters.push((slot, cursor.expression()?));
        }
        Ok(Action::Parameters(parameters))
    }
}

/// Reads a name that is to be given a value.
pub fn variable(cursor: &mut Cursor<'_>, variables: &mut HashSet<String>) -> Checked<Slot> {
    let slot = cursor.name()?;
    variables.insert(cursor.names.spelling(slot).to_owned());
    Ok(slot)
}

pub fn arguments(cursor: &mut Cursor<'_>) -> Checked<Vec<Expression>> {
    if cursor.rest.is_empty() {
        return Ok(Vec::new());
    }
    cursor.expect("/")?;
    if cursor.rest.is_empty() { Ok(Vec::new()) } else { cursor.list() }
}

/// In a macro that makes nothing, `W = 100` can only be meant for the W that the part was built from.
/// `A = AREA(C)` in a longer macro is only its own use of a name that the part happens to have.
fn make_lone_assignments_changes(statements: &mut [Statement], names: &Names, common: &Common) {
    let mut counts: HashMap<Slot, usize> = HashMap::new();
    for Statement { action, is_repeated, .. } in statements.iter() {
        match action {
            Action::Call(_, call) if call.functions.iter().any(|it| it.function.creates) => return,
            Action::Assign(target, _) => {
                *counts.entry(target.slot).or_default() +=
                    1 + usize::from(*is_repeated) + target.indices.len()
            }
            _ => {}
        }
    }
    let is_in_use = |slot: Slot| {
        let variable = common.find(NameSpace::Variable, names.spelling(slot));
        variable.is_some_and(|it| !common.steps_that(Relation::Reads, it).is_empty())
    };
    let is_alone = statements.len() == 1;
    for statement in statements {
        statement.action = match std::mem::replace(&mut statement.action, Action::Stop) {
            Action::Assign(Target { slot, .. }, value)
                if counts[&slot] == 1 && is_in_use(slot) && (is_alone || is_arithmetic(&value)) =>
            {
                Action::Change(slot, value)
            }
            other => other,
        };
    }
}

/// Whether it has only numbers, names and operators.
fn is_arithmetic(expression: &Expression) -> bool {
    match &expression.term {
        Term::Number(_) | Term::Name(_) => true,
        Term::Negative(inner) => is_arithmetic(inner),
        Term::Binary(_, operands) => operands.iter().all(is_arithmetic),
        _ => false,
    }
}
