//! How the user likes the terminal used: the configuration file, and the flags that override it.

use std::io::ErrorKind;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::{Args, ValueEnum};
use toml::de::{DeTable, DeValue};

use super::output::WrongCall;
use crate::files;
use crate::terminal::{Scheme, TerminalKind, Wishes};
use crate::text::{excerpt, suggestion};

const FILE_NAME: &str = "config.toml";
const KEYS: [&str; 4] = ["terminal", "scheme", "baud", "mouse"];
const BAUDS: RangeInclusive<i64> = 50..=1_000_000;
const USUAL: Wishes =
    Wishes { kind: TerminalKind::Auto, scheme: Scheme::Terminal, baud: None, has_mouse: true };

#[derive(Args)]
pub struct Preferences {
    /// How to draw [default: auto]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    terminal: Option<TerminalKind>,
    /// The colours to draw in [default: terminal]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    scheme: Option<Scheme>,
    /// Send to a 4014 no faster than a line of this speed would, such as 1200 or 9600
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(BAUDS))]
    baud: Option<u32>,
}

impl Preferences {
    /// The file's kind of terminal does not apply to output that goes elsewhere.
    pub fn wishes(&self, is_for_terminal: bool) -> Result<Wishes> {
        let filed = configured()?;
        let filed = if is_for_terminal { filed } else { USUAL };
        let wishes = Wishes {
            kind: self.terminal.unwrap_or(filed.kind),
            scheme: self.scheme.unwrap_or(filed.scheme),
            baud: self.baud.or(filed.baud),
            has_mouse: filed.has_mouse,
        };
        ensure!(
            self.baud.is_none() || wishes.is_for_tektronix(),
            WrongCall("--baud paces a 4014, so it needs --terminal tek4014".to_owned())
        );
        Ok(wishes)
    }
}

fn configured() -> Result<Wishes> {
    let Some(path) = files::configuration_folder().map(|folder| folder.join(FILE_NAME)) else {
        return Ok(USUAL);
    };
    // A service may be run with a home folder that it cannot enter.
    let is_absent = |why: &std::io::Error| {
        [ErrorKind::NotFound, ErrorKind::NotADirectory, ErrorKind::PermissionDenied]
            .contains(&why.kind())
    };
    if path.metadata().as_ref().is_err_and(is_absent) {
        return Ok(USUAL);
    }
    parse(&files::read_script(&path)?).with_context(|| files::shown(&path))
}

fn parse(text: &str) -> Result<Wishes> {
    let line = |offset: usize| {
        format!("line {}", 1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count())
    };
    let table = DeTable::parse(text).map_err(|error| {
        let place = line(error.span().map_or(0, |span| span.start));
        anyhow!("{place}: {}; a line looks like terminal = \"sixel\"", error.message().trim_end())
    })?;
    let mut wishes = USUAL;
    for (key, value) in table.get_ref() {
        set(&mut wishes, key.get_ref(), value.get_ref()).with_context(|| line(key.span().start))?;
    }
    Ok(wishes)
}

fn set(wishes: &mut Wishes, key: &str, value: &DeValue<'_>) -> Result<()> {
    match &*key.to_lowercase() {
        "terminal" => wishes.kind = word(key, value)?,
        "scheme" => wishes.scheme = word(key, value)?,
        "mouse" => wishes.has_mouse = value.as_bool().context("mouse is true or false")?,
        "baud" => {
            let number = value.as_integer().map(|it| i64::from_str_radix(it.as_str(), it.radix()));
            let baud = number.and_then(Result::ok).filter(|baud| BAUDS.contains(baud));
            let (least, most) = BAUDS.into_inner();
            let baud =
                baud.with_context(|| format!("baud is a whole number from {least} to {most}"));
            wishes.baud = Some(baud? as u32);
        }
        _ => bail!(
            "{} is not a preference; they are {}{}",
            excerpt(key),
            KEYS.join(", "),
            suggestion(key, KEYS)
        ),
    }
    Ok(())
}

fn word<T: ValueEnum>(key: &str, value: &DeValue<'_>) -> Result<T> {
    let text = value.as_str().unwrap_or_default().trim();
    T::from_str(text, true).ok().with_context(|| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        format!("{key} is one of \"{}\"{}", names.join("\", \""), suggestion(text, &names))
    })
}
