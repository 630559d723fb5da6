//! The typed prompts of a function.

use anyhow::{Result, bail, ensure};

use super::{Glimpse, Value};
use crate::common::{Common, Entry, Flags, Pointer};
use crate::display::Among;
use crate::entity::LARGEST_COORDINATE;
use crate::text::{excerpt, number};

/// The entities that a pick will take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filter {
    /// With its article: `a circle`.
    pub noun: &'static str,
    /// Type numbers; empty for any.
    pub types: &'static [u8],
    /// Whether it takes a member of a group or a composite curve, by name.
    pub takes_members: bool,
}

impl Filter {
    pub const ANY: Self = Self { takes_members: false, ..Self::ANY_OR_MEMBER };
    pub const ANY_OR_MEMBER: Self = Self::of("an entity", &[]);
    pub const POINT: Self = Self::of("a point", &[1]);
    pub const LINE: Self = Self::of("a line", &[2, 88]);
    pub const CIRCLE: Self = Self::of("a circle or an arc", &[3]);
    pub const CURVE: Self = Self::of("a curve", &[2, 3, 4, 5, 6, 8, 9, 10, 11, 31, 80, 88, 90]);
    pub const DIRECTION: Self = Self::of("a line or a vector", &[2, 7, 88]);
    pub const PLANE: Self = Self::of("a plane", &[18]);
    /// Groups and instances pass, and must then hold a surface.
    pub const SURFACE: Self = Self::of(
        "a surface",
        &[15, 18, 19, 20, 21, 22, 23, 26, 28, 29, 30, 41, 52, 81, 82, 83, 92],
    );

    pub const fn of(noun: &'static str, types: &'static [u8]) -> Self {
        Self { noun, types, takes_members: true }
    }

    pub fn accepts(&self, entry: &Entry) -> bool {
        self.types.is_empty() || self.types.contains(&entry.kind)
    }

    pub fn check(&self, common: &Common, pointer: Pointer) -> Result<()> {
        let entry = common.entry(pointer)?;
        let label = || excerpt(&common.label(pointer));
        let is_member = entry.flags.contains(Flags::MEMBER);
        ensure!(
            !is_member || self.takes_members,
            "{} is a member of a group or a composite curve; explode that first",
            label()
        );
        let flags = if is_member { entry.flags - Flags::DORMANT } else { entry.flags };
        ensure!(
            common.is_in_hand(&Entry { flags, ..entry }),
            "{} is part of a template, or of a layout or model that is not shown",
            label()
        );
        ensure!(self.accepts(&entry), "expected {}, and {} is not one", self.noun, label());
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Only a minor word, with no value.
    Nothing,
    Number,
    /// Above zero. With [`Band::Circle`], a position on the circle will do.
    Length,
    /// A scale, from a millionth of a millionth to as many times.
    Factor,
    Integer {
        least: u32,
        most: u32,
    },
    Position,
    /// Along the work view's axes if two numbers are given, and the model's if three.
    Offset,
    Pick(Filter),
    Selection,
    /// One of some minor words; the value is its place among them.
    Choice(&'static [&'static str]),
    /// A name or a number, which the core makes sense of.
    Word,
    /// As `Word`, but any number of them, joined by commas.
    Words,
    Text,
    InputFile,
    OutputFile,
}

impl Kind {
    /// What a reply must be, for help and for errors.
    pub fn expected(&self) -> String {
        match self {
            Self::Nothing => "nothing".to_owned(),
            Self::Number => "a number or an expression, such as 12.5 or W/2".to_owned(),
            Self::Length => "a length above zero, such as 12.5 or W/2".to_owned(),
            Self::Factor => "a factor from 1e-12 to 1e12, such as 2 or 1/25.4".to_owned(),
            Self::Integer { least, most } => format!("a whole number from {least} to {most}"),
            Self::Position => {
                "a position, such as 30,20 or DL=5,0 or DI=50,30, or a point's name".to_owned()
            }
            Self::Offset => "an offset, such as 30,20 or DI=50,30".to_owned(),
            Self::Pick(filter) => {
                format!("{}: its name, its #number or a position on it", filter.noun)
            }
            Self::Selection => {
                "entities: names, #numbers, a position on one, or a way to select".to_owned()
            }
            Self::Choice(words) => format!("1 to {}, or one of {}", words.len(), words.join(", ")),
            Self::Word => "a name or a number".to_owned(),
            Self::Words => "names, numbers or ranges, such as 1,5-9,WALLS, or ALL".to_owned(),
            Self::Text => "some text".to_owned(),
            Self::InputFile | Self::OutputFile => "a file name".to_owned(),
        }
    }

    pub fn check_number(&self, value: f64) -> Result<f64> {
        let fits = match self {
            Self::Length => value > 0.0,
            Self::Factor => (1e-12..=1e12).contains(&value),
            Self::Integer { least, most } => {
                value.fract() == 0.0 && (f64::from(*least)..=f64::from(*most)).contains(&value)
            }
            _ => true,
        };
        if !fits {
            bail!("expected {}, not {}", self.expected(), number(value));
        }
        ensure!(
            value.abs() <= LARGEST_COORDINATE,
            "{} is past the limit of {LARGEST_COORDINATE:e}",
            number(value)
        );
        Ok(value)
    }
}

/// What is drawn from the positions given so far to the crosshair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Band {
    #[default]
    None,
    Line,
    Box,
    /// A box that is square to the screen, whatever the work plane.
    Window,
    /// Through them all.
    Trail,
    /// Through them all, and back to the first.
    Polygon,
    /// About the last position.
    Circle,
    /// Through the last two.
    CircleThrough,
}

/// Each is a reply, and a name for it if it is a number.
pub type Answers = fn(&Common) -> Vec<(String, String)>;
pub type Check = fn(&Common, &str) -> Result<()>;

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// What the core and the statement's form call it.
    pub name: &'static str,
    pub prompt: &'static str,
    pub kind: Kind,
    /// The minor word that comes before it in a statement, or empty.
    pub minor: &'static str,
    /// May be left out of a statement. Unless it has a default, it is asked for only if the core
    /// [`super::Needs`] it.
    pub optional: bool,
    /// Takes one value after another, until `]`.
    pub many: bool,
    /// Minor words that may come among its many values, and are given to the core as text.
    pub interjections: &'static [&'static str],
    pub band: Band,
    /// What a selection is made among.
    pub among: Among,
    /// What Enter alone stands for.
    pub default: Option<fn(&Common) -> String>,
    /// Likewise, where that is something of the screen's.
    pub default_on_screen: Option<fn(&Glimpse) -> String>,
    /// The answers that there are, to be listed beside its prompt.
    pub answers: Option<Answers>,
    /// Refuses a wrong word at its own prompt, where the core would only do so after the last.
    pub check: Option<Check>,
}

impl Parameter {
    /// The most entities that one construction makes.
    pub const MOST_COPIES: u32 = 1_000_000;
    /// The interjection that ends a list of positions where it began.
    pub const CLOSE: &str = "CLOSE";

    /// A square of the tablet, or a function key.
    pub const SQUARE: Self =
        Self::new("square", Kind::Text, "PRESS A SQUARE OR KEY, OR TYPE ROW,COLUMN");

    pub const fn new(name: &'static str, kind: Kind, prompt: &'static str) -> Self {
        Self {
            name,
            prompt,
            kind,
            minor: "",
            optional: false,
            many: false,
            interjections: &[],
            band: Band::None,
            among: Among::Shown,
            default: None,
            default_on_screen: None,
            answers: None,
            check: None,
        }
    }

    pub const fn number(name: &'static str, prompt: &'static str) -> Self {
        Self::new(name, Kind::Number, prompt)
    }

    pub const fn length(name: &'static str, prompt: &'static str) -> Self {
        Self::new(name, Kind::Length, prompt)
    }

    pub const fn count(name: &'static str, least: u32, prompt: &'static str) -> Self {
        Self::new(name, Kind::Integer { least, most: Self::MOST_COPIES }, prompt)
    }

    pub const fn choice(
        name: &'static str,
        words: &'static [&'static str],
        prompt: &'static str,
    ) -> Self {
        Self::new(name, Kind::Choice(words), prompt)
    }

    pub const fn position(name: &'static str, prompt: &'static str) -> Self {
        Self::new(name, Kind::Position, prompt)
    }

    pub const fn pick(name: &'static str, filter: Filter, prompt: &'static str) -> Self {
        Self::new(name, Kind::Pick(filter), prompt)
    }

    pub const fn selection(prompt: &'static str) -> Self {
        Self::new("selection", Kind::Selection, prompt)
    }

    /// A minor word that stands alone.
    pub const fn word(minor: &'static str) -> Self {
        Self::new("", Kind::Nothing, "").after(minor)
    }

    pub const fn after(self, minor: &'static str) -> Self {
        Self { minor, ..self }
    }

    pub const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub const fn many(self, interjections: &'static [&'static str]) -> Self {
        Self { many: true, interjections, ..self }
    }

    /// Whether the dialogue asks for it before the core has run.
    pub fn is_asked(&self) -> bool {
        self.kind != Kind::Nothing && (!self.optional || self.default.is_some())
    }

    pub const fn banded(self, band: Band) -> Self {
        Self { band, ..self }
    }

    pub const fn defaulting_to(self, default: fn(&Common) -> String) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn listing(self, answers: Answers) -> Self {
        Self { answers: Some(answers), ..self }
    }

    /// A view, by number or name.
    pub const fn view(prompt: &'static str) -> Self {
        Self::new("view", Kind::Word, prompt)
            .listing(|common| {
                common.views().map(|it| (it.number.to_string(), it.name.clone())).collect()
            })
            .checked_by(|common, word| common.find_view(word).map(drop))
    }

    pub const fn checked_by(self, check: Check) -> Self {
        Self { check: Some(check), ..self }
    }

    /// Checks a value that was worked out afresh, or read from a file.
    pub fn check_value(&self, value: &Value) -> Result<()> {
        let kind = match self.kind {
            Kind::Choice(words) => Kind::Integer { least: 0, most: words.len() as u32 - 1 },
            kind => kind,
        };
        value.numbers().iter().try_for_each(|number| kind.check_number(number.value).map(drop))
    }

    /// How it is written in a statement's form.
    pub(super) fn form(&self) -> String {
        let value = match self.kind {
            Kind::Nothing => return self.minor.to_owned(),
            Kind::Choice([.., "FOURTH"]) => "which".to_owned(),
            Kind::Choice(words) => words.join("|"),
            Kind::Position => format!("<{}>", self.name),
            Kind::Offset => "dx, dy [, dz]".to_owned(),
            Kind::Selection => "selection".to_owned(),
            Kind::Words => format!("{}, ...", self.name),
            Kind::Text | Kind::InputFile | Kind::OutputFile => format!("'{}'", self.name),
            _ => self.name.to_owned(),
        };
        let value = match self.interjections {
            _ if !self.many => value,
            [] => format!("{value}, ..."),
            words => format!("{value}|{}, ...", words.join("|")),
        };
        if self.minor.is_empty() { value } else { format!("{}, {value}", self.minor) }
    }
}
