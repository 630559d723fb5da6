//! `docs/functions.md` is made from the declarations. `UPDATE_DOCS=1 cargo test` rewrites it.

use std::fmt::Write;

use crate::function::Dispatcher;
use crate::overlays::TABLE;
use crate::session::Layout;
use crate::session::menus::{Menus, spell_path};

const INTRODUCTION: &str = "\
# Functions

Every function, with its menu path, its GRAPL statement and an example. This page is made from the
declarations in `overlays/`, by `UPDATE_DOCS=1 cargo test`, which also runs every example.

In a form, `<name>` is a position: two numbers, three numbers or a point. A `selection` is any of
[these](selection.md). `which` is a word that [chooses among answers](constructions.md#choosing-among-answers).
In an example, `;` stands for a new line.
";

fn page() -> Result<String, std::fmt::Error> {
    let menus = Menus::load(&Dispatcher::new(TABLE)).unwrap();
    let mut page = INTRODUCTION.to_owned();
    for (path, item) in menus.all() {
        if let [number] = path {
            writeln!(page, "\n## {number}. {}\n\n{}\n", item.name, item.help)?;
            writeln!(
                page,
                "| path | function | statement | what it does | example |\n|---|---|---|---|---|"
            )?;
        }
        if let Some(function) = item.function.map(|located| located.function) {
            let key_in = function
                .key_in
                .map(|letters| format!(" Key-in: `{letters}=`."))
                .unwrap_or_default();
            let form = function.form().replace('|', "\\|");
            writeln!(
                page,
                "| `{}` | {} | `{form}` | {}{key_in} | `{}` |",
                spell_path(path),
                item.name,
                item.help,
                function.example.replace('\n', "; ")
            )?;
        }
    }
    Ok(page)
}

#[track_caller]
pub fn assert_current(name: &str, contents: &str) {
    let path = format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, contents).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == contents, "run UPDATE_DOCS=1 cargo test");
}

#[test]
fn the_function_reference_is_current() {
    assert_current("functions.md", &page().unwrap());
}

#[test]
fn every_menu_item_has_help_and_fits_the_column() {
    for (path, item) in Menus::load(&Dispatcher::new(TABLE)).unwrap().all() {
        assert!(!item.help.is_empty(), "{path:?}");
        assert!("19.".len() + item.name.len() < usize::from(Layout::COLUMN_WIDTH), "{path:?}");
    }
}
