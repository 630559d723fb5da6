//! The structure of a macro, as it is read: loops, choices, subprograms and labels.

use std::collections::{HashMap, HashSet};

use super::expression::{Cursor, Term};
use super::lexer::Token;
use super::mistake::{Checked, Mistake, Place};
use super::parser::{arguments, variable};
use super::program::{Action, Procedure, Statement, Target};
use crate::text::{counted, excerpt, suggestion};

const DEEPEST_BLOCK: usize = 1000;
const CLOSERS: [(&str, &str); 5] =
    [("FOR", "EOFI"), ("FOREACH", "EOFI"), ("WHILE", "EOWH"), ("IF", "ENDIF"), ("PROC", "ENDPROC")];

struct Block {
    opener: &'static str,
    closer: &'static str,
    place: Place,
    /// Its first statement.
    start: usize,
    /// The test of an IF that has yet to learn where to go when it is false.
    last_test: Option<usize>,
    /// The statements that go to what follows it, and those that go to its end.
    leaving: Vec<usize>,
    cycling: Vec<usize>,
}

impl Block {
    fn is_loop(&self) -> bool {
        matches!(self.closer, "EOFI" | "EOWH")
    }
}

/// A label, or a GOTO.
struct Mark {
    name: String,
    statement: usize,
    place: Place,
    /// The starts of the subprogram and of the counted loops that it is in.
    procedure: Option<usize>,
    loops: Vec<usize>,
}

#[derive(Default)]
pub struct Blocks {
    pub statements: Vec<Statement>,
    pub procedures: Vec<Procedure>,
    numbers: HashMap<String, usize>,
    open: Vec<Block>,
    /// The subprogram that is being read.
    current: Option<usize>,
    labels: HashMap<(Option<usize>, String), Mark>,
    jumps: Vec<Mark>,
}

const JUMP: Action = Action::Jump { go_to: 0, loops_left: 0 };

fn word_after_slash<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Checked<&'a str> {
    cursor.expect("/")?;
    let Some(Token::Name(name)) = cursor.peek(0) else { return cursor.expected(wanted) };
    cursor.skip(1);
    Ok(name)
}

impl Blocks {
    pub fn add(&mut self, action: Action, place: Place) {
        let is_repeated = self.open.iter().any(|block| block.opener != "IF");
        self.statements.push(Statement { action, place, is_repeated });
    }

    fn mark(&self, name: &str, place: Place) -> Mark {
        let loops = self
            .open
            .iter()
            .filter(|block| block.closer == "EOFI")
            .map(|block| block.start)
            .collect();
        Mark {
            name: name.to_owned(),
            statement: self.statements.len(),
            place,
            procedure: self.current,
            loops,
        }
    }

    pub fn label(&mut self, name: &str, place: Place) -> Checked<()> {
        match self.labels.insert((self.current, name.to_owned()), self.mark(name, place)) {
            Some(first) => Err(place.mistake(format!(
                "{} is a label already, on line {}",
                excerpt(name),
                first.place.line
            ))),
            None => Ok(()),
        }
    }

    fn aim(&mut self, statement: usize, target: usize) {
        if let Some(
            Action::For { after: go_to, .. }
            | Action::ForEach { after: go_to, .. }
            | Action::Unless { go_to, .. }
            | Action::Jump { go_to, .. },
        ) = self.statements.get_mut(statement).map(|statement| &mut statement.action)
        {
            *go_to = target;
        }
    }

    /// `None` for a word that leaves no statement of its own.
    pub fn control(
        &mut self,
        word: &str,
        place: Place,
        cursor: &mut Cursor<'_>,
        variables: &mut HashSet<String>,
    ) -> Checked<Option<Action>> {
        let here = self.statements.len();
        // A block is opened before its line is read, so that a mistake there does not orphan its end.
        if let Some((opener, closer)) = CLOSERS.into_iter().find(|(opener, _)| *opener == word) {
            self.open.push(Block {
                opener,
                closer,
                place,
                start: here,
                last_test: Some(here),
                leaving: Vec::new(),
                cycling: Vec::new(),
            });
            if self.open.len() == DEEPEST_BLOCK + 1 {
                return Err(place.mistake(format!("blocks are at most {DEEPEST_BLOCK} deep")));
            }
        }
        Ok(Some(match word {
            "FOR" | "FOREACH" => counted_loop(word == "FOREACH", cursor, variables)?,
            "IF" | "WHILE" => Action::Unless {
                test: cursor.expect("/").and_then(|()| cursor.expression())?,
                go_to: 0,
            },
            "ELSE" | "ELSEIF" => return self.branch(word, place, cursor),
            "EOFI" => Action::Next { start: self.close(word, place, here + 1)? },
            "EOWH" => Action::Jump { go_to: self.close(word, place, here + 1)?, loops_left: 0 },
            "ENDIF" => return self.close(word, place, here).map(|_| None),
            "EXIT" | "CYCLE" => self.cut_short(word, place)?,
            "GOTO" => {
                self.jumps.push(self.mark(word_after_slash(cursor, "a label")?, place));
                JUMP
            }
            "STOP" => Action::Stop,
            _ => return self.subprogram_word(word, place, cursor, variables),
        }))
    }

    fn innermost(&mut self, word: &str, closer: &str, place: Place) -> Checked<&mut Block> {
        let opener = CLOSERS.iter().find(|it| it.1 == closer).map_or("", |it| it.0);
        match self.open.last_mut() {
            Some(block) if block.closer == closer => Ok(block),
            Some(block) => Err(place.mistake(format!(
                "this {word} has no {opener}: the {} of line {} is still open",
                block.opener, block.place.line
            ))),
            None => Err(place.mistake(format!("this {word} has no {opener}"))),
        }
    }

    fn branch(
        &mut self,
        word: &str,
        place: Place,
        cursor: &mut Cursor<'_>,
    ) -> Checked<Option<Action>> {
        let here = self.statements.len();
        let block = self.innermost(word, "ENDIF", place)?;
        let test = block
            .last_test
            .take()
            .ok_or_else(|| place.mistake(format!("this {word} has no IF: it follows an ELSE")))?;
        block.leaving.push(here);
        block.last_test = (word == "ELSEIF").then_some(here + 1);
        self.add(JUMP, place);
        self.aim(test, here + 1);
        if word == "ELSE" {
            return Ok(None);
        }
        cursor.expect("/")?;
        Ok(Some(Action::Unless { test: cursor.expression()?, go_to: 0 }))
    }

    /// Ends the innermost block, after which comes the statement `past`. Returns its start.
    fn close(&mut self, word: &str, place: Place, past: usize) -> Checked<usize> {
        let block = self.innermost(word, word, place)?;
        let (start, cycling) = (block.start, std::mem::take(&mut block.cycling));
        let leaving: Vec<usize> = block.leaving.drain(..).chain(block.last_test).collect();
        leaving.into_iter().for_each(|statement| self.aim(statement, past));
        cycling.into_iter().for_each(|statement| self.aim(statement, past - 1));
        self.open.pop();
        Ok(start)
    }

    fn cut_short(&mut self, word: &str, place: Place) -> Checked<Action> {
        let (here, block) =
            (self.statements.len(), self.open.iter_mut().rfind(|block| block.is_loop()));
        let block = block.ok_or_else(|| place.mistake(format!("this {word} is in no loop")))?;
        if word == "EXIT" {
            block.leaving.push(here)
        } else {
            block.cycling.push(here)
        }
        Ok(Action::Jump {
            go_to: 0,
            loops_left: usize::from(word == "EXIT" && block.closer == "EOFI"),
        })
    }

    fn procedure_named(&mut self, name: &str) -> usize {
        *self.numbers.entry(name.to_owned()).or_insert_with(|| {
            self.procedures.push(Procedure { name: name.to_owned(), ..Procedure::default() });
            self.procedures.len() - 1
        })
    }

    pub fn call(&mut self, result: Option<Target>, cursor: &mut Cursor<'_>) -> Checked<Action> {
        let procedure = self.procedure_named(word_after_slash(cursor, "the name of a subprogram")?);
        Ok(Action::Enter {
            result,
            procedure,
            arguments: if cursor.accept(",") { cursor.list()? } else { Vec::new() },
        })
    }

    fn subprogram_word(
        &mut self,
        word: &str,
        place: Place,
        cursor: &mut Cursor<'_>,
        variables: &mut HashSet<String>,
    ) -> Checked<Option<Action>> {
        match (word, self.current) {
            ("PROC", _) => self.begin_procedure(place, cursor, variables).map(|()| Some(JUMP)),
            ("ENDPROC", _) => {
                self.close(word, place, self.statements.len() + 1)?;
                let locals = cursor.names.locals.take().into_iter().flat_map(HashMap::into_values);
                if let Some(number) = self.current.take() {
                    self.procedures[number].locals =
                        locals.filter(|slot| cursor.names.is_local(*slot)).collect();
                }
                Ok(Some(Action::Return(None)))
            }
            ("RETURN", None) if cursor.rest.is_empty() => Ok(Some(Action::Stop)),
            (_, None) => Err(place.mistake(format!("this {word} is in no subprogram"))),
            ("RETURN", _) => Ok(Some(Action::Return(
                cursor.accept("/").then(|| cursor.expression()).transpose()?,
            ))),
            _ => declare_globals(cursor).map(|()| None),
        }
    }

    fn begin_procedure(
        &mut self,
        place: Place,
        cursor: &mut Cursor<'_>,
        variables: &mut HashSet<String>,
    ) -> Checked<()> {
        if let [.., outer, _] = &self.open[..] {
            return Err(place.mistake(format!(
                "a PROC cannot be inside the {} of line {}",
                outer.opener, outer.place.line
            )));
        }
        let name = word_after_slash(cursor, "the name of the subprogram")?;
        let number = self.procedure_named(name);
        (self.current, cursor.names.locals) = (Some(number), Some(HashMap::new()));
        let procedure = &mut self.procedures[number];
        if procedure.start.replace(self.statements.len() + 1).is_some() {
            return Err(place.mistake(format!(
                "there is a subprogram {} already; a file that has one is included only once",
                excerpt(name)
            )));
        }
        while cursor.accept(",") {
            let (place, slot) = (cursor.place(), variable(cursor, variables)?);
            if procedure.parameters.contains(&slot) {
                return Err(place.mistake("the subprogram has that parameter already"));
            }
            procedure.parameters.push(slot);
        }
        Ok(())
    }

    /// Checks what could not be checked until the whole macro had been read.
    pub fn finish(&mut self, mistakes: &mut Vec<Mistake>) {
        mistakes.extend(self.open.iter().map(|block| {
            *block.place.mistake(format!("this {} has no {}", block.opener, block.closer))
        }));
        for jump in std::mem::take(&mut self.jumps) {
            mistakes.extend(self.settle(&jump).err().map(|why| *jump.place.mistake(why)));
        }
        for Statement { action, place, .. } in &self.statements {
            if let Action::Enter { procedure, arguments, .. } = action {
                mistakes.extend(
                    self.check_call(&self.procedures[*procedure], arguments.len())
                        .err()
                        .map(|why| *place.mistake(why)),
                );
            }
        }
    }

    fn settle(&mut self, jump: &Mark) -> Result<(), String> {
        let Some(label) = self.labels.get(&(jump.procedure, jump.name.clone())) else {
            let known = self.labels.values().filter(|label| label.procedure == jump.procedure);
            return Err(format!(
                "there is no label {} here{}",
                excerpt(&jump.name),
                suggestion(&jump.name, known.map(|it| &it.name))
            ));
        };
        if !jump.loops.starts_with(&label.loops) {
            return Err(format!(
                "{} is inside a counted loop, which a GOTO cannot enter",
                excerpt(&jump.name)
            ));
        }
        self.statements[jump.statement].action = Action::Jump {
            go_to: label.statement,
            loops_left: jump.loops.len() - label.loops.len(),
        };
        self.statements
            .iter_mut()
            .take(jump.statement)
            .skip(label.statement)
            .for_each(|it| it.is_repeated = true);
        Ok(())
    }

    fn check_call(
        &self,
        Procedure { name, start, parameters, .. }: &Procedure,
        count: usize,
    ) -> Result<(), String> {
        let defined = self.procedures.iter().filter(|it| it.start.is_some()).map(|it| &it.name);
        match start {
            None => Err(format!(
                "there is no subprogram {}{}",
                excerpt(name),
                suggestion(name, defined)
            )),
            Some(_) if parameters.len() != count => Err(format!(
                "{} takes {}, not {count}",
                excerpt(name),
                counted(parameters.len(), "value", "values")
            )),
            Some(_) => Ok(()),
        }
    }
}

fn counted_loop(
    is_over_items: bool,
    cursor: &mut Cursor<'_>,
    variables: &mut HashSet<String>,
) -> Checked<Action> {
    cursor.expect("/")?;
    let (place, counter) = (cursor.place(), variable(cursor, variables)?);
    cursor.expect(if is_over_items { "," } else { "=" })?;
    match cursor.list()? {
        items if is_over_items => Ok(Action::ForEach { counter, items, after: 0 }),
        range if (2..=3).contains(&range.len()) => Ok(Action::For { counter, range, after: 0 }),
        _ => Err(place.mistake("the form is FOR/name = first, last [, step]")),
    }
}

fn declare_globals(cursor: &mut Cursor<'_>) -> Checked<()> {
    let known_before = cursor.names.spellings.len();
    for name in arguments(cursor)? {
        match name.term {
            Term::Name(slot) if slot.0 >= known_before => cursor.names.make_global(slot),
            _ => {
                return Err(name
                    .place
                    .mistake("expected a name that the subprogram has not used yet"));
            }
        }
    }
    Ok(())
}
