//! Choosing how to draw, from what the user wishes and what the terminal can do.

use std::io;

use clap::ValueEnum;

use super::answers::{self, Answers};
use super::colours::Palette;
use super::graphics::{Graphics, Protocol};
use super::keyboard::Keyboard;
use super::look::{Look, Scheme};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum TerminalKind {
    /// The best that the terminal says it can show
    #[default]
    Auto,
    /// Braille characters as pixels
    Braille,
    /// A Tektronix 4014 storage tube, or xterm's window for one
    Tek4014,
    /// Pixels, as DEC sixels
    Sixel,
    /// Pixels, in kitty's graphics protocol
    Kitty,
    /// Plain characters, for a terminal without UTF-8
    Ascii,
}

#[derive(Clone, Copy, Debug)]
pub struct Wishes {
    pub kind: TerminalKind,
    pub scheme: Scheme,
    /// The speed of the line to a 4014, in bits a second.
    pub baud: Option<u32>,
    pub has_mouse: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Manner {
    /// The menus are text, and so is the drawing unless there are graphics.
    Cells(Option<Graphics>),
    /// `is_window` if the terminal must be switched to its 4014, and back.
    Storage { is_window: bool },
}

pub struct Choice {
    pub manner: Manner,
    pub look: Look,
    /// Why it is not what was wished for.
    pub apology: Option<String>,
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

fn is_term(prefix: &str) -> bool {
    variable("TERM").is_some_and(|term| term.starts_with(prefix))
}

/// These pass no graphics on, or claim sixels whether or not the terminal outside has them.
fn is_multiplexed() -> bool {
    variable("TMUX").is_some() || is_term("tmux") || is_term("screen")
}

/// With no locale at all, as in a container, UTF-8 is the better guess.
fn is_utf8_locale() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    let is_utf8 = |name: String| name.to_lowercase().replace('-', "").contains("utf8");
    locale.is_none_or(is_utf8)
}

impl Wishes {
    pub fn is_for_tektronix(&self) -> bool {
        self.kind == TerminalKind::Tek4014 || self.kind == TerminalKind::Auto && is_term("tek4")
    }

    /// Whether there is anything to ask, and a terminal that would understand the question.
    pub(super) fn has_questions(&self) -> bool {
        match self.kind {
            _ if is_term("tek4") || is_term("dumb") => false,
            TerminalKind::Braille | TerminalKind::Ascii => false,
            TerminalKind::Sixel => true,
            _ => !is_multiplexed(),
        }
    }

    pub(super) fn ask(&self, keyboard: &mut Keyboard) -> io::Result<Answers> {
        let mut answers = Answers::default();
        if !self.has_questions() {
            return Ok(answers);
        }
        let encoding = if is_utf8_locale() { answers::ENCODING } else { "" };
        let questions = match self.kind {
            TerminalKind::Tek4014 => [answers::TEKTRONIX, encoding].concat(),
            TerminalKind::Sixel => [answers::PIXELS, encoding].concat(),
            _ => [answers::KITTY, answers::PIXELS, encoding].concat(),
        };
        keyboard.ask(&questions, &mut answers)?;
        if answers.has_sixel && self.kind != TerminalKind::Tek4014 {
            keyboard.ask(answers::SIXEL_LIMITS, &mut answers)?;
        }
        Ok(answers)
    }

    /// A terminal that says nothing is taken at the user's word.
    pub(super) fn choose(&self, answers: &Answers) -> Choice {
        let is_ascii = match self.kind {
            TerminalKind::Ascii => true,
            TerminalKind::Braille => false,
            _ => !is_utf8_locale() || answers.is_utf8 == Some(false),
        };
        let look = Look { palette: Palette::detect(), scheme: self.scheme, is_ascii };
        let apology = self.obstacle(answers).map(|why| {
            format!("{why}, so the drawing is in {}", if is_ascii { "ASCII" } else { "braille" })
        });
        let manner = match apology {
            Some(_) => Manner::Cells(None),
            None if self.is_for_tektronix() => Manner::Storage { is_window: !is_term("tek4") },
            None => {
                Manner::Cells(self.protocol(answers).map(|it| Graphics::new(it, answers, look)))
            }
        };
        Choice { manner, look, apology }
    }

    /// For output that goes to a file, which is the same whatever terminal it is made on.
    pub(super) fn choose_for_file(&self) -> Choice {
        let is_ascii = self.kind == TerminalKind::Ascii;
        let look = Look { palette: Palette::True, scheme: self.scheme, is_ascii };
        let manner = match self.protocol(&Answers::default()) {
            _ if self.kind == TerminalKind::Tek4014 => Manner::Storage { is_window: false },
            protocol => Manner::Cells(protocol.map(|it| Graphics::usual(it, look))),
        };
        Choice { manner, look: Look { palette: Palette::None, ..look }, apology: None }
    }

    fn obstacle(&self, answers: &Answers) -> Option<&'static str> {
        match self.kind {
            TerminalKind::Tek4014 | TerminalKind::Kitty if is_multiplexed() => {
                Some("tmux and screen do not pass these graphics on")
            }
            TerminalKind::Tek4014 if answers.has_tektronix == Some(false) => {
                Some("this terminal has no Tektronix mode (xterm has)")
            }
            TerminalKind::Sixel if answers.has_answered && !answers.has_sixel => {
                Some("this terminal has no sixels (xterm -ti vt340 has)")
            }
            TerminalKind::Kitty if answers.has_answered && !answers.has_kitty => {
                Some("this terminal has no kitty graphics")
            }
            _ => None,
        }
    }

    fn protocol(&self, answers: &Answers) -> Option<Protocol> {
        // A picture at a guessed size would run over the text.
        let can_choose = || answers.has_answered && Graphics::known_cell(answers).is_some();
        match self.kind {
            TerminalKind::Sixel => Some(Protocol::Sixel),
            TerminalKind::Kitty => Some(Protocol::Kitty),
            TerminalKind::Auto if answers.has_kitty && can_choose() => Some(Protocol::Kitty),
            TerminalKind::Auto if answers.has_sixel && can_choose() => Some(Protocol::Sixel),
            _ => None,
        }
    }
}
