//! A question, the replies to it, and the ways of leaving it unanswered.

use crate::common::Pointer;
use crate::display::Among;
use crate::function::{Band, Filter, Kind};
use crate::geometry::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Expecting {
    #[default]
    MenuChoice,
    YesOrNo,
    Value(Kind),
}

impl Expecting {
    /// Whether letters are text here, and not commands.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Value(Kind::Text)) || self.is_file_name()
    }

    /// Whether `1 1/2"` can only be a length here. In a selection it may be an attribute's value.
    pub fn takes_lengths(self) -> bool {
        !self.is_text() && !matches!(self, Self::Value(Kind::Word | Kind::Words | Kind::Selection))
    }

    pub fn is_file_name(self) -> bool {
        matches!(self, Self::Value(Kind::InputFile | Kind::OutputFile))
    }

    /// What the crosshair would pick, if it picks.
    pub fn filter(self) -> Option<Filter> {
        match self {
            Self::Value(Kind::Pick(filter)) => Some(filter),
            Self::Value(Kind::Selection) | Self::MenuChoice => Some(Filter::ANY),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Prompt {
    pub text: String,
    pub expecting: Expecting,
    /// What Enter alone stands for.
    pub default: Option<String>,
    /// Heads the column; empty for none.
    pub title: String,
    /// Lines under the title, each with the reply that a click on it gives.
    pub listing: Vec<(String, Option<String>)>,
    pub help: String,
    pub band: Band,
    /// The positions given so far.
    pub anchors: Vec<Point>,
    /// The entities chosen so far.
    pub chosen: std::sync::Arc<Vec<Pointer>>,
    /// What a selection is made among.
    pub among: Among,
    /// Is part of a selection, so that the constraints limit what the crosshair picks.
    pub is_selecting: bool,
    /// Guards against overwriting. Only a person is asked it, and a recording leaves it out.
    pub is_safeguard: bool,
    /// Pressing a square of the tablet answers with its name.
    pub wants_square: bool,
    /// Is about which part to take up, so that no command may act on a part meanwhile.
    pub is_between_parts: bool,
}

impl Prompt {
    pub fn new(text: impl Into<String>, expecting: Expecting) -> Self {
        let listing = match expecting {
            Expecting::Value(Kind::Choice(words)) => {
                (1..).zip(words).map(|(number, word)| choice(number, word)).collect()
            }
            _ => Vec::new(),
        };
        Self { text: text.into(), expecting, listing, ..Self::default() }
    }

    pub fn or(self, default: impl Into<String>) -> Self {
        Self { default: Some(default.into()), ..self }
    }

    /// Whether the crosshair can answer it.
    pub fn is_pointed_at(&self) -> bool {
        self.takes_position() || self.expecting.filter().is_some()
    }

    pub fn takes_position(&self) -> bool {
        self.expecting == Expecting::Value(Kind::Position) || self.band == Band::Circle
    }
}

/// A numbered line of a listing.
pub fn choice(number: u32, name: &str) -> (String, Option<String>) {
    (format!("{number:2}.{name}"), Some(number.to_string()))
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    Line(String),
    /// On an empty line: the default if there is one, and otherwise the crosshair.
    Enter,
    Click,
    Reject,
    Complete,
    Interrupt,
}

/// Why a question was left without an answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Leave {
    Reject,
    Complete,
    Interrupt,
    /// To this path from the main menu.
    Jump(Vec<u32>),
    /// The session is over.
    End,
}

pub type Outcome<T> = Result<T, Leave>;
