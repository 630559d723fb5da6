//! Expressions, and their parser.

use std::collections::HashMap;

use super::builtins::{self, Builtin};
use super::feet;
use super::lexer::{Token, Tokens};
use super::mistake::{Checked, Place};
use crate::common::Common;
use crate::text::{excerpt, number};

/// How deep operators and brackets may stand on one another in one expression.
const DEEPEST_EXPRESSION: usize = 400;

/// A name's place in [`Names`], so that running a macro need not look names up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub usize);

#[derive(Debug, Default)]
pub struct Names {
    pub spellings: Vec<String>,
    /// For a name in a subprogram, the macro's own name that it stands for until it is assigned.
    pub outer: Vec<Option<Slot>>,
    slots: HashMap<String, Slot>,
    /// Those of the subprogram that is being read.
    pub locals: Option<HashMap<String, Slot>>,
}

impl Names {
    pub fn slot(&mut self, name: &str) -> Slot {
        let global = self.slots.get(name).copied().unwrap_or_else(|| {
            let slot = self.add(name, None);
            self.slots.insert(name.to_owned(), slot);
            slot
        });
        let Some(known) = self.locals.as_ref().map(|locals| locals.get(name).copied()) else {
            return global;
        };
        known.unwrap_or_else(|| {
            let slot = self.add(name, Some(global));
            self.locals.get_or_insert_default().insert(name.to_owned(), slot);
            slot
        })
    }

    fn add(&mut self, name: &str, outer: Option<Slot>) -> Slot {
        self.spellings.push(name.to_owned());
        self.outer.push(outer);
        Slot(self.spellings.len() - 1)
    }

    /// From now on, the subprogram's name is the macro's.
    pub fn make_global(&mut self, slot: Slot) {
        if let (Some(locals), Some(global)) = (&mut self.locals, self.outer[slot.0]) {
            locals.insert(self.spellings[slot.0].clone(), global);
        }
    }

    pub fn is_local(&self, slot: Slot) -> bool {
        self.outer[slot.0].is_some()
    }

    pub fn spelling(&self, slot: Slot) -> &str {
        &self.spellings[slot.0]
    }
}

/// The value of a name that needs no definition.
pub fn constant(name: &str, common: &Common) -> Option<f64> {
    match name {
        "PI" => Some(std::f64::consts::PI),
        feet::INCH => common.modals.units.map(|units| 25.4 / units.millimetres()),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    NotMore,
    More,
    NotLess,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// Each operator's symbol, and how tightly it binds.
pub const OPERATORS: [(&str, Operator, u8); 13] = [
    ("OR", Operator::Or, 1),
    ("AND", Operator::And, 2),
    ("==", Operator::Equal, 4),
    ("!=", Operator::Unequal, 4),
    ("<", Operator::Less, 4),
    ("<=", Operator::NotMore, 4),
    (">", Operator::More, 4),
    (">=", Operator::NotLess, 4),
    ("+", Operator::Add, 5),
    ("-", Operator::Subtract, 5),
    ("*", Operator::Multiply, 6),
    ("/", Operator::Divide, 6),
    ("**", Operator::Power, 8),
];
pub const NOT_BINDING: u8 = 3;
/// Looser than a power, so that `-2**2` is -4.
pub const SIGN_BINDING: u8 = 7;

#[derive(Debug)]
pub enum Term {
    Number(f64),
    Text(String),
    Name(Slot),
    Sequence(u32),
    Negative(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Call(&'static Builtin, Vec<Expression>),
    List(Vec<Expression>),
    /// An array, and a place in it.
    Index(Box<[Expression; 2]>),
}

#[derive(Debug)]
pub struct Expression {
    pub term: Term,
    /// Where it starts.
    pub place: Place,
}

impl Expression {
    /// Whether it can only be a number, whatever its names stand for.
    pub fn is_surely_number(&self) -> bool {
        match &self.term {
            Term::Number(_) | Term::Negative(_) | Term::Not(_) => true,
            Term::Binary(Operator::Add, operands) => operands.iter().all(Self::is_surely_number),
            Term::Binary(..) => true,
            Term::Call(builtin, _) => !matches!(builtin.action, builtins::Action::Other(_)),
            _ => false,
        }
    }
}

/// Reads through the tokens of one statement.
pub struct Cursor<'a> {
    pub rest: &'a [(Token, Place)],
    end: Place,
    pub names: &'a mut Names,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a Tokens, names: &'a mut Names) -> Self {
        Self { rest: &tokens.items, end: tokens.end, names }
    }

    pub fn place(&self) -> Place {
        self.rest.first().map_or(self.end, |(_, place)| *place)
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a Token> {
        self.rest.get(ahead).map(|(token, _)| token)
    }

    pub fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    /// Passes over a symbol if it is next.
    pub fn accept(&mut self, symbol: &'static str) -> bool {
        let is_next = self.peek(0) == Some(&Token::Symbol(symbol));
        self.skip(usize::from(is_next));
        is_next
    }

    pub fn expect(&mut self, symbol: &'static str) -> Checked<()> {
        if self.accept(symbol) { Ok(()) } else { self.expected(&format!("'{symbol}'")) }
    }

    pub fn expect_end(&self) -> Checked<()> {
        match self.peek(0) {
            None => Ok(()),
            Some(Token::Symbol("=")) => Err(self.place().mistake("to compare, write == or .EQ.")),
            Some(_) => self.expected("a comma, an operator or the end of the line"),
        }
    }

    pub fn expected<T>(&self, wanted: &str) -> Checked<T> {
        let found = match self.peek(0) {
            None => "the end of the line".to_owned(),
            Some(Token::Number(value)) => number(*value),
            Some(Token::Inches(inches)) => format!("{}\"", number(*inches)),
            Some(Token::Text(text)) => format!("the text '{}'", excerpt(text)),
            Some(Token::Name(name)) => excerpt(name),
            Some(Token::Sequence(sequence)) => format!("#{sequence}"),
            Some(Token::Symbol(symbol)) => format!("'{symbol}'"),
        };
        Err(self.place().mistake(format!("expected {wanted}, and found {found}")))
    }

    pub fn name(&mut self) -> Checked<Slot> {
        let Some(Token::Name(name)) = self.peek(0) else { return self.expected("a name") };
        self.skip(1);
        Ok(self.names.slot(name))
    }

    pub fn expression(&mut self) -> Checked<Expression> {
        self.binding_at_least(0, 0)
    }

    /// One or more expressions, parted by commas.
    pub fn list(&mut self) -> Checked<Vec<Expression>> {
        self.list_at(0)
    }

    fn list_at(&mut self, depth: usize) -> Checked<Vec<Expression>> {
        let mut list = vec![self.binding_at_least(0, depth)?];
        while self.accept(",") {
            list.push(self.binding_at_least(0, depth)?);
        }
        Ok(list)
    }

    fn binding_at_least(&mut self, least: u8, mut depth: usize) -> Checked<Expression> {
        let place = self.place();
        if depth > DEEPEST_EXPRESSION {
            return Err(place.mistake(format!(
                "the expression is more than {DEEPEST_EXPRESSION} operators deep"
            )));
        }
        let mut left = Expression { term: self.operand(depth + 1)?, place };
        while self.accept("[") {
            depth += 1;
            left = Expression {
                term: Term::Index(Box::new([left, self.binding_at_least(0, depth)?])),
                place,
            };
            self.expect("]")?;
        }
        while let Some((symbol, operator, binding)) =
            self.next_operator().filter(|(.., binding)| *binding >= least)
        {
            self.expect(symbol)?;
            depth += 1;
            let right_binding =
                if operator == Operator::Power { SIGN_BINDING } else { binding + 1 };
            let right = self.binding_at_least(right_binding, depth)?;
            left = Expression { term: Term::Binary(operator, Box::new([left, right])), place };
        }
        Ok(left)
    }

    fn next_operator(&self) -> Option<(&'static str, Operator, u8)> {
        let Token::Symbol(next) = self.peek(0)? else { return None };
        OPERATORS.into_iter().find(|(symbol, ..)| symbol == next)
    }

    fn operand(&mut self, depth: usize) -> Checked<Term> {
        let place = self.place();
        let is_operand = |token: &&Token| !matches!(token, Token::Symbol(it) if !["(", "[", "+", "-", "NOT"].contains(it));
        let Some(token) = self.peek(0).filter(is_operand) else { return self.expected("a value") };
        self.skip(1);
        Ok(match token {
            Token::Number(value) => Term::Number(*value),
            Token::Inches(inches) => {
                let factors = [Term::Number(*inches), Term::Name(self.names.slot(feet::INCH))];
                Term::Binary(
                    Operator::Multiply,
                    factors.map(|term| Expression { term, place }).into(),
                )
            }
            Token::Text(text) => Term::Text(text.clone()),
            Token::Sequence(sequence) => Term::Sequence(*sequence),
            Token::Name(name) if self.accept("(") => {
                let arguments = self.list_at(depth)?;
                self.expect(")")?;
                Term::Call(
                    builtins::find(name, arguments.len()).map_err(|why| place.mistake(why))?,
                    arguments,
                )
            }
            Token::Name(name) => Term::Name(self.names.slot(name)),
            Token::Symbol("[") if self.accept("]") => Term::List(Vec::new()),
            Token::Symbol("[") => {
                let items = self.list_at(depth)?;
                self.expect("]")?;
                Term::List(items)
            }
            Token::Symbol("-") => {
                Term::Negative(self.binding_at_least(SIGN_BINDING, depth)?.into())
            }
            Token::Symbol("+") => self.binding_at_least(SIGN_BINDING, depth)?.term,
            Token::Symbol("NOT") => Term::Not(self.binding_at_least(NOT_BINDING, depth)?.into()),
            Token::Symbol(_) => {
                let inner = self.binding_at_least(0, depth)?;
                self.expect(")")?;
                inner.term
            }
        })
    }
}
