//! The typed prompts of a function.

use anyhow::{Result, bail, ensure};

use crate::common::{Common, Entry, Pointer};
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
}

impl Filter {
    pub const ANY: Self = Self { noun: "an entity", types: &[] };
    pub const POINT: Self = Self { noun: "a point", types: &[1] };
    pub const CIRCLE: Self = Self { noun: "a circle or an arc", types: &[3] };
    pub const LINE_OR_CIRCLE: Self = Self { noun: "a line, a circle or an arc", types: &[2, 3] };
    pub const CURVE: Self =
        Self { noun: "a line, a circle, an arc or a string", types: &[2, 3, 11] };

    pub fn accepts(&self, entry: &Entry) -> bool {
        self.types.is_empty() || self.types.contains(&entry.kind)
    }

    pub fn check(&self, common: &Common, pointer: Pointer) -> Result<()> {
        let entry = common.entry(pointer)?;
        let label = || excerpt(&common.label(pointer));
        ensure!(
            common.is_in_hand(&entry),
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
    /// Through them all, and back to the first.
    Polygon,
    /// About the last position.
    Circle,
    /// Through the last two.
    CircleThrough,
}

pub type Check = fn(&Common, &str) -> Result<()>;

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// What the core and the statement's form call it.
    pub name: &'static str,
    pub prompt: &'static str,
    pub kind: Kind,
    /// The minor word that comes before it in a statement, or empty.
    pub minor: &'static str,
    /// May be left out of a statement, and is asked for only if the core [`super::Needs`] it.
    pub optional: bool,
    pub band: Band,
    /// What a selection is made among.
    pub among: Among,
    /// What Enter alone stands for.
    pub default: Option<fn(&Common) -> String>,
    /// Refuses a wrong word at its own prompt, where the core would only do so after the last.
    pub check: Option<Check>,
}

impl Parameter {
    pub const fn new(name: &'static str, kind: Kind, prompt: &'static str) -> Self {
        Self {
            name,
            prompt,
            kind,
            minor: "",
            optional: false,
            band: Band::None,
            among: Among::Shown,
            default: None,
            check: None,
        }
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

    pub const fn banded(self, band: Band) -> Self {
        Self { band, ..self }
    }

    pub const fn defaulting_to(self, default: fn(&Common) -> String) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn checked_by(self, check: Check) -> Self {
        Self { check: Some(check), ..self }
    }

    /// How it is written in a statement's form.
    pub(super) fn form(&self) -> String {
        let value = match self.kind {
            Kind::Nothing => return self.minor.to_owned(),
            Kind::Choice(words) => words.join("|"),
            Kind::Position => format!("<{}>", self.name),
            Kind::Offset => "dx, dy [, dz]".to_owned(),
            Kind::Selection => "selection".to_owned(),
            Kind::Words => format!("{}, ...", self.name),
            Kind::Text | Kind::InputFile | Kind::OutputFile => format!("'{}'", self.name),
            _ => self.name.to_owned(),
        };
        if self.minor.is_empty() { value } else { format!("{}, {value}", self.minor) }
    }
}
