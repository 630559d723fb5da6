//! TFILE. It is edited as a document, so that what the user has written in it stays.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use toml_edit::{DocumentMut, InlineTable, Item, TableLike};

use super::{Action, Binding, Square};
use crate::files;
use crate::text::{excerpt, is_same_name, listed};

const USUAL: &str = include_str!("../../../menus/TFILE");
const VERSION: u32 = 1;
const LONGEST_FILE: usize = 4 << 20;

type Squares = BTreeMap<Square, Binding>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Written {
    #[serde(default)]
    label: String,
    keys: Option<String>,
    r#macro: Option<String>,
}

impl TryFrom<Written> for Binding {
    type Error = anyhow::Error;

    fn try_from(Written { label, keys, r#macro }: Written) -> Result<Self> {
        let action = match (keys, r#macro) {
            (Some(keys), None) => Action::Keys(keys),
            (None, Some(path)) => Action::Macro(path),
            _ => bail!("a square has either keys or a macro"),
        };
        action.events().map(|_| Self { label, action })
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    version: Option<u32>,
    /// The one that is in use.
    page: Option<String>,
    #[serde(default)]
    function_keys: Squares,
    #[serde(default)]
    pages: BTreeMap<String, Squares>,
}

#[derive(Clone, Debug)]
pub struct Tablet {
    pub text: String,
    contents: Contents,
}

impl Tablet {
    pub const FILE_NAME: &str = "TFILE";

    /// The usual one, if there is no such file.
    pub fn read(path: &Path) -> Result<Self> {
        let text = if path.exists() { files::read_script(path)? } else { USUAL.to_owned() };
        Self::parse(text).with_context(|| files::shown(path))
    }

    fn parse(text: String) -> Result<Self> {
        ensure!(text.len() <= LONGEST_FILE, "a tablet file has at most {LONGEST_FILE} bytes");
        let contents: Contents = toml::from_str(&text).map_err(|why| {
            let line = text[..why.span().map_or(0, |span| span.start)].matches('\n').count() + 1;
            anyhow!("line {line}: {}", why.message())
        })?;
        let version = contents.version.unwrap_or(VERSION);
        ensure!(version <= VERSION, "it is of version {version}, and needs a later ddn");
        let is_key = |square: &Square| matches!(square, Square::FunctionKey(_));
        let stray = contents.pages.values().flat_map(Squares::keys).find(|it| is_key(it));
        if let Some(stray) = stray.or(contents.function_keys.keys().find(|it| !is_key(it))) {
            bail!(
                "{stray} is in the wrong table: keys go under [function_keys], and squares under a page"
            );
        }
        let tablet = Self { text, contents };
        tablet.contents.page.iter().try_for_each(|name| tablet.known_page(name).map(drop))?;
        Ok(tablet)
    }

    pub fn page_names(&self) -> impl Iterator<Item = &str> {
        self.contents.pages.keys().map(String::as_str)
    }

    fn known_page(&self, name: &str) -> Result<&str> {
        self.page_names().find(|known| is_same_name(known, name)).with_context(|| {
            let names: Vec<String> = self.page_names().map(excerpt).collect();
            format!("there is no tablet page {}; the pages are {}", excerpt(name), listed(&names))
        })
    }

    /// The name of the page that is in use.
    pub fn page(&self) -> &str {
        let chosen = self.contents.page.as_ref().and_then(|name| self.known_page(name).ok());
        chosen.or(self.page_names().next()).unwrap_or("MAIN")
    }

    /// The function keys, and the page that is in use.
    pub fn bindings(&self) -> impl Iterator<Item = (Square, &Binding)> {
        let squares = self.contents.pages.get(self.page()).into_iter().flatten();
        self.contents
            .function_keys
            .iter()
            .chain(squares)
            .map(|(square, binding)| (*square, binding))
    }

    pub fn binding(&self, square: Square) -> Option<&Binding> {
        self.bindings().find(|(known, _)| *known == square).map(|(_, binding)| binding)
    }

    /// By its square, or else by its label.
    pub fn find(&self, word: &str) -> Result<&Binding> {
        if let Ok(square) = word.parse() {
            return self
                .binding(square)
                .with_context(|| format!("{square} is not bound; 5.6 binds it"));
        }
        let labelled = self
            .bindings()
            .map(|(_, binding)| binding)
            .find(|it| is_same_name(&it.label, word.trim()));
        labelled.with_context(|| {
            format!("no square is labelled {}; give its row and column, as in @2,1", excerpt(word))
        })
    }

    fn edit(&mut self, change: impl FnOnce(&mut DocumentMut) -> Option<()>) -> Result<()> {
        let mut document: DocumentMut = self.text.parse()?;
        change(&mut document).context("the tablet file is not laid out in tables")?;
        Self::parse(document.to_string()).map(|edited| *self = edited)
    }

    /// `None` clears it.
    pub fn bind(&mut self, square: Square, binding: Option<Binding>) -> Result<()> {
        binding.iter().try_for_each(|binding| binding.action.events().map(drop))?;
        let page = self.page().to_owned();
        self.edit(|document| {
            let squares = match square {
                Square::FunctionKey(_) => table(document.as_table_mut(), "function_keys")?,
                Square::At { .. } => table(table(document.as_table_mut(), "pages")?, &page)?,
            };
            // It may be spelt in another way.
            let key = squares
                .iter()
                .map(|(key, _)| key.to_owned())
                .find(|key| key.parse().is_ok_and(|it: Square| it == square));
            let key = key.unwrap_or(square.to_string());
            match binding {
                Some(binding) => *squares.entry(&key).or_insert(Item::None) = written(binding),
                None => drop(squares.remove(&key)),
            }
            Some(())
        })
    }

    /// Makes it, empty, if there is none of that name.
    pub fn turn_to(&mut self, name: &str) -> Result<()> {
        ensure!(!name.is_empty(), "a page needs a name");
        let name = self.known_page(name).map_or_else(|_| name.to_uppercase(), str::to_owned);
        self.edit(|document| {
            document["page"] = toml_edit::value(&name);
            table(table(document.as_table_mut(), "pages")?, &name).map(drop)
        })
    }

    pub fn delete_page(&mut self, name: &str) -> Result<()> {
        let name = self.known_page(name)?.to_owned();
        let other = self
            .page_names()
            .find(|other| *other != name)
            .context("that is the only page")?
            .to_owned();
        if self.page() == name {
            self.turn_to(&other)?;
        }
        self.edit(|document| table(document.as_table_mut(), "pages")?.remove(&name).map(drop))
    }
}

fn table<'a>(parent: &'a mut dyn TableLike, name: &str) -> Option<&'a mut dyn TableLike> {
    parent.entry(name).or_insert(toml_edit::table()).as_table_like_mut()
}

fn written(Binding { label, action }: Binding) -> Item {
    let action = match action {
        Action::Keys(keys) => ("keys", keys),
        Action::Macro(path) => ("macro", path),
    };
    toml_edit::value(InlineTable::from_iter([("label", label), action]))
}
