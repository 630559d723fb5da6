//! Functions, each declared once. Its dialogue, its GRAPL statement and its help derive from that.
//! `docs/architecture.md` shows how to add one.

mod changing;
mod choosing;
mod constructing;
mod dispatcher;
mod draft;
mod exploding;
mod filing;
mod machining;
pub mod masters;
mod outputs;
mod parameter;
mod preview;
mod regeneration;
mod running;
mod surfacing;
mod value;
mod work;

pub use choosing::{Answer, NEAR, ON_SIDE, SIDE, WHICH};
pub use constructing::{Built, build};
pub use dispatcher::{Dispatcher, Located, Trace};
pub use draft::{Decision, Draft};
pub use exploding::check_size;
pub use filing::Filings;
pub use outputs::Outputs;
pub use parameter::{Band, Filter, Kind, Parameter};
pub use value::{Given, Needs, Pick, Position, Quantity, Value, along_model_axes};
pub use work::{Effects, Glimpse, Request, WindowChange, Work};

use anyhow::Result;

use crate::session::Conversation;

/// A family of functions that is loaded as one, under its number in chapter 1 of the manual.
pub struct Overlay {
    pub coreload: u16,
    pub name: &'static str,
    /// A statement takes the first of its major word's functions that its arguments fit.
    pub functions: &'static [&'static Function],
}

pub type Build = fn(&mut Draft<'_>, &Given) -> Result<()>;

/// How a statement's bare numbers are read, when they would make positions both in twos and in threes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    InTwos,
    InThrees,
    /// Either is as likely, so it is refused.
    Neither,
}

pub struct Function {
    /// What the menus call it.
    pub key: &'static str,
    /// The word that starts its statement.
    pub major: &'static str,
    pub help: &'static str,
    /// A macro whose last statement is this function. A test runs it.
    pub example: &'static str,
    /// In the order in which they are asked for and written.
    pub parameters: &'static [Parameter],
    /// Takes values and does the work, as one transaction. It never asks for anything.
    pub core: fn(&mut Work<'_>, &Given) -> Result<()>,
    /// In place of a core, for a construction. It is run again whenever what it was given changes,
    /// so its key and the names of its parameters are filed, and must never change.
    pub build: Option<Build>,
    /// The manual's form of the point, line or circle that it builds.
    pub manual_form: u8,
    /// The statement, if its parameters do not spell it.
    pub spelling: Option<&'static str>,
    pub numbers: Numbers,
    /// Whether it makes an entity, which `name =` can name. Its dialogue repeats until `]`.
    pub creates: bool,
    /// Whether its dialogue repeats although it makes nothing.
    pub repeats: bool,
    /// The IGDS key-in, without its `=`, that answers its first prompt from anywhere.
    pub key_in: Option<&'static str>,
    /// For the few whose dialogue is more than asking for each parameter in turn.
    pub dialogue: Option<Conversation>,
}

impl Function {
    /// The fields that most declarations leave alone.
    pub const PLAIN: Self = Self {
        key: "",
        major: "",
        help: "",
        example: "",
        parameters: &[],
        core: |_, _| anyhow::bail!("the function was declared without a core"),
        build: None,
        manual_form: 1,
        spelling: None,
        numbers: Numbers::InTwos,
        creates: false,
        repeats: false,
        key_in: None,
        dialogue: None,
    };

    /// Likewise, for a construction.
    pub const CONSTRUCTION: Self = Self { creates: true, ..Self::PLAIN };

    /// The statement's form, such as `FILLET/a, b, RADIUS, radius [, NEAR, x, y]`.
    pub fn form(&self) -> String {
        if let Some(spelling) = self.spelling {
            return spelling.to_owned();
        }
        let mut form = self.major.to_owned();
        let mut separator = "/";
        for parameter in self.parameters {
            let written = parameter.form();
            form += &match (parameter.optional, separator) {
                (false, _) => format!("{separator}{written}"),
                (true, "") => format!("[{written},] "),
                (true, "/") if self.parameters.iter().any(|other| !other.optional) => {
                    format!("/[{written},] ")
                }
                (true, "/") => format!("[/{written}]"),
                (true, _) => format!(" [, {written}]"),
            };
            separator = if form.ends_with(' ') { "" } else { ", " };
        }
        form
    }
}
