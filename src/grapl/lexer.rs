//! From the text of a macro to the tokens of each statement.

use super::feet;
use super::mistake::{Checked, Place};
use crate::text::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// A length that was written in feet and inches.
    Inches(f64),
    Text(String),
    /// In capitals.
    Name(String),
    /// `#12`.
    Sequence(u32),
    /// An operator or a mark, in its one standard spelling.
    Symbol(&'static str),
}

/// Each spelling and what it stands for. A longer one comes before any that starts it.
const SYMBOLS: [(&str, &str); 28] = [
    (".EQ.", "=="),
    (".NE.", "!="),
    (".LT.", "<"),
    (".LE.", "<="),
    (".GT.", ">"),
    (".GE.", ">="),
    (".AND.", "AND"),
    (".OR.", "OR"),
    (".NOT.", "NOT"),
    ("**", "**"),
    ("==", "=="),
    ("!=", "!="),
    ("<=", "<="),
    (">=", ">="),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("\u{2212}", "-"),
    ("*", "*"),
    ("/", "/"),
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    (":", ":"),
    (",", ","),
    ("=", "="),
];

/// The tokens of one statement, which may have run over several lines.
#[derive(Debug, Default)]
pub struct Tokens {
    pub items: Vec<(Token, Place)>,
    /// Just past the last of them.
    pub end: Place,
}

/// Each statement's tokens, or the first thing in it that is not a token.
/// `file` is the number of the source, for the places.
pub fn statements(source: &str, file: u32) -> impl Iterator<Item = Checked<Tokens>> {
    let mut lines = (1..).zip(source.lines());
    std::iter::from_fn(move || {
        let (mut tokens, mut is_continued) = (Tokens::default(), false);
        for (line, text) in lines.by_ref() {
            let before = tokens.items.len();
            match (Scanner { rest: text, place: Place { file, line, column: 1 } }).scan(&mut tokens)
            {
                Err(mistake) => return Some(Err(mistake)),
                // A blank line or a comment does not end a statement that is being continued.
                Ok(false) if tokens.items.len() == before => {}
                Ok(false) => return Some(Ok(tokens)),
                Ok(true) => is_continued = true,
            }
        }
        is_continued
            .then(|| Err(tokens.end.mistake("the last line ends in $, but nothing follows")))
    })
}

struct Scanner<'a> {
    rest: &'a str,
    place: Place,
}

fn symbol_at(text: &str) -> Option<(&'static str, &'static str)> {
    let starts = |spelling: &str| {
        text.get(..spelling.len()).is_some_and(|start| start.eq_ignore_ascii_case(spelling))
    };
    SYMBOLS.into_iter().find(|(spelling, _)| starts(spelling))
}

impl<'a> Scanner<'a> {
    /// Adds the line's tokens, and says whether it ends in the `$` that continues it.
    fn scan(mut self, tokens: &mut Tokens) -> Checked<bool> {
        loop {
            self.take_while(char::is_whitespace);
            if self.is_at_end() {
                return Ok(false);
            }
            let place = self.place;
            if self.rest.starts_with('$') {
                self.take(1);
                self.take_while(char::is_whitespace);
                tokens.end = place;
                return if self.is_at_end() {
                    Ok(true)
                } else {
                    Err(place.mistake("a $ continues a line, so it must come last"))
                };
            }
            tokens.items.push((self.token()?, place));
            tokens.end = self.place;
        }
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with("$$")
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.place.column = self.place.column.saturating_add(taken.chars().count() as u32);
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !wanted(character)).unwrap_or(self.rest.len()))
    }

    fn token(&mut self) -> Checked<Token> {
        let place = self.place;
        match self.rest.chars().next().unwrap_or(' ') {
            first if first.is_alphabetic() || first == '_' => {
                let name = self.take_while(|c| c.is_alphanumeric() || c == '_').to_uppercase();
                let operator = ["AND", "OR", "NOT"].into_iter().find(|operator| *operator == name);
                Ok(operator.map_or(Token::Name(name), Token::Symbol))
            }
            _ if let Some((spelling, symbol)) = symbol_at(self.rest) => {
                self.take(spelling.len());
                Ok(Token::Symbol(symbol))
            }
            '0'..='9' | '.' => self.number(),
            '\'' => self.text(&['\'']),
            // What a word processor makes of straight quotes.
            '‘' | '’' => self.text(&['‘', '’']),
            '#' => {
                self.take(1);
                let number = self.take_while(|c| c.is_ascii_digit()).parse();
                number
                    .map(Token::Sequence)
                    .map_err(|_| place.mistake("expected a sequence number after #"))
            }
            '"' | '“' | '”' => Err(place.mistake("text goes in single quotes: 'like this'")),
            '–' | '—' => {
                Err(place.mistake("that is a dash from a word processor; write a plain -"))
            }
            '^' => Err(place.mistake("a power is written **")),
            other => {
                Err(place.mistake(format!("'{}' has no meaning here", excerpt(&other.to_string()))))
            }
        }
    }

    fn number(&mut self) -> Checked<Token> {
        let place = self.place;
        if let Some((inches, rest)) = feet::length(self.rest).filter(|(it, _)| it.is_finite()) {
            self.take(self.rest.len() - rest.len());
            return Ok(Token::Inches(inches));
        }
        let Ok((value, mut length)) = fast_float2::parse_partial::<f64, _>(self.rest) else {
            return Err(place.mistake("expected a digit after the point"));
        };
        // In `1.EQ.2` the point belongs to the operator.
        if self.rest[..length].ends_with('.') && symbol_at(&self.rest[length - 1..]).is_some() {
            length -= 1;
        }
        self.take(length);
        if value.is_finite() {
            Ok(Token::Number(value))
        } else {
            Err(place.mistake("the number is too large"))
        }
    }

    fn text(&mut self, quotes: &[char]) -> Checked<Token> {
        let (place, mut text) = (self.place, String::new());
        let quote_length = quotes[0].len_utf8();
        loop {
            self.take(quote_length);
            text += self.take_while(|character| !quotes.contains(&character));
            if self.rest.is_empty() {
                return Err(place.mistake("the text has no closing quote"));
            }
            self.take(quote_length);
            if !self.rest.starts_with(quotes) {
                return Ok(Token::Text(text));
            }
            text.push('\'');
        }
    }
}
