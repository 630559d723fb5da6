//! The menu tree, from `menus/*.toml`.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::function::{Dispatcher, Located};

const SOURCES: [&str; 8] = [
    include_str!("../../menus/main.toml"),
    include_str!("../../menus/modals.toml"),
    include_str!("../../menus/data.toml"),
    include_str!("../../menus/display.toml"),
    include_str!("../../menus/geometry.toml"),
    include_str!("../../menus/drafting.toml"),
    include_str!("../../menus/surfaces.toml"),
    include_str!("../../menus/nc.toml"),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    name: String,
    function: Option<String>,
    help: Option<String>,
    letter: Option<String>,
}

pub struct Item {
    pub name: String,
    /// `None` for a menu.
    pub function: Option<Located>,
    pub help: String,
    /// The reply that reaches it from any prompt, and comes back.
    letter: Option<String>,
}

/// Only the items that lead to a function. The rest keep their numbers, and show as blank slots.
pub struct Menus(BTreeMap<Vec<u32>, Item>);

/// `10.2`.
pub fn parse_path(text: &str) -> Option<Vec<u32>> {
    text.split('.').map(|number| number.trim().parse().ok()).collect()
}

/// `F.10.2`.
pub fn spell_path(path: &[u32]) -> String {
    path.iter().fold("F".to_owned(), |spelt, number| format!("{spelt}.{number}"))
}

impl Menus {
    pub fn load(dispatcher: &Dispatcher) -> Result<Self> {
        let mut items = BTreeMap::new();
        for source in SOURCES {
            for (path, Line { name, function, help, letter }) in
                toml::from_str::<BTreeMap<String, Line>>(source)?
            {
                let locate = |key: String| {
                    dispatcher.by_key(&key).with_context(|| format!("no function is called {key}"))
                };
                let function = function.map(locate).transpose()?;
                let help = help
                    .or(function.map(|located| located.function.help.to_owned()))
                    .unwrap_or_default();
                let path =
                    parse_path(&path).with_context(|| format!("{path} is not a menu path"))?;
                items.insert(path, Item { name, function, help, letter });
            }
        }
        let working: Vec<Vec<u32>> = items
            .iter()
            .filter(|(_, item)| item.function.is_some())
            .map(|(path, _)| path.clone())
            .collect();
        items.retain(|path, _| working.iter().any(|leaf| leaf.starts_with(path)));
        Ok(Self(items))
    }

    pub fn all(&self) -> impl Iterator<Item = (&[u32], &Item)> {
        self.0.iter().map(|(path, item)| (&path[..], item))
    }

    pub fn item(&self, path: &[u32]) -> Option<&Item> {
        self.0.get(path)
    }

    /// A menu's items, with their numbers.
    pub fn within(&self, menu: &[u32]) -> impl Iterator<Item = (u32, &Item)> {
        self.all().filter_map(move |(path, item)| match path.strip_prefix(menu)? {
            [number] => Some((*number, item)),
            _ => None,
        })
    }

    pub fn by_letter(&self, letter: &str) -> Option<&[u32]> {
        self.all().find(|(_, item)| item.letter.as_deref() == Some(letter)).map(|(path, _)| path)
    }

    pub fn path_of(&self, key: &str) -> Option<&[u32]> {
        let is_it = |item: &Item| item.function.is_some_and(|located| located.function.key == key);
        self.all().find(|(_, item)| is_it(item)).map(|(path, _)| path)
    }

    /// Fails, naming the menu and its choices, at the first step of a path that leads nowhere.
    pub fn check(&self, path: &[u32]) -> Result<()> {
        let Some(wrong) = (0..path.len()).find(|step| self.item(&path[..=*step]).is_none()) else {
            return Ok(());
        };
        let menu = &path[..wrong];
        let name = self.item(menu).map_or("the main menu", |item| &item.name);
        let choices: Vec<String> =
            self.within(menu).map(|(number, _)| number.to_string()).collect();
        if choices.is_empty() {
            bail!("{} is the function {name}, and has no choices within it", spell_path(menu));
        }
        bail!("{name} has no choice {}; expected one of {}", path[wrong], choices.join(", "))
    }

    /// `LINE > KEY-IN`.
    pub fn trail(&self, path: &[u32]) -> String {
        let steps = (1..=path.len()).filter_map(|length| self.item(&path[..length]));
        steps.map(|item| item.name.as_str()).collect::<Vec<_>>().join(" > ")
    }
}
