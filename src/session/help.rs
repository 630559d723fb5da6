//! Help and `/` search, from the declarations and the menus.

use anyhow::{Result, bail};

use super::menus::{Item, Menus, spell_path};
use super::prompt::{Expecting, Prompt};
use super::ways;
use crate::function::{Function, Kind};
use crate::text::{excerpt, suggestion};

pub const REPLIES: &str = "\
10  10.2     a choice in this menu; a path of choices
F  F.10.2    the main menu; a path from it
[ or Esc     back one step     ]  operation complete
Z  D  R  M   zoom, depth, repaint, show the menu
U or Ctrl-Z  undo              Ctrl-Y  redo
/word        find a function   :  one GRAPL statement
30,20        a position; also XY= DL= DX= DI=
LV= CO= WT= LC= ON= OF= AA= AS= AC= AZ= TX= RC= VI=
Arrows       crosshair; Enter picks; with Shift, pan
PgUp PgDn    zoom              Home  fit
Ctrl-arrows  turn the view     Ctrl-T  tablet
@3,1  @LINE  a tablet square   F.5.9  the guide
F.4.1        file the part     F.4.3  file and quit";

pub fn for_menu(menus: &Menus, path: &[u32]) -> String {
    let Some(menu) = menus.item(path) else {
        return format!("Type a number to choose from the menu.\n{REPLIES}");
    };
    let choices =
        menus.within(path).map(|(number, item)| format!("\n{number}.{}: {}", item.name, item.help));
    format!("{}{}", menu.help, choices.collect::<String>())
}

pub fn for_function(function: &Function) -> String {
    let key_in = function.key_in.map(|letters| format!("\nKey-in: {letters}="));
    let (form, example) = (function.form(), function.example.lines().last().unwrap_or_default());
    format!("{}\nGRAPL: {form}\nExample: {example}{}", function.help, key_in.unwrap_or_default())
}

/// The functions that have every word of the query, those that have it in their name first.
pub fn search(menus: &Menus, query: &str) -> Result<String> {
    let query = query.to_uppercase().replace("COLOUR", "COLOR").replace("CENTRE", "CENTER");
    let mut found = Vec::new();
    for (path, Item { name, function, help, .. }) in menus.all() {
        let Some(located) = function else { continue };
        let trail = menus.trail(path);
        let places = [
            format!("{name} {}", located.function.major),
            format!("{name} {help}").to_uppercase(),
            format!("{trail} {help}").to_uppercase(),
        ];
        let has_all = |place: &String| query.split_whitespace().all(|word| place.contains(word));
        found.extend(
            places
                .iter()
                .position(has_all)
                .map(|rank| (rank, format!("{:9} {trail}", spell_path(path)))),
        );
    }
    if found.is_empty() {
        let words = menus.all().flat_map(|(_, item)| item.name.split([' ', '/']));
        bail!("no function matches '{}'{}", excerpt(&query), suggestion(&query, words));
    }
    found.sort_by_key(|(rank, _)| *rank);
    // Being in a menu of that name is a poor match, and counts only if there is no good one.
    let has_good_match = found[0].0 == 0;
    found.retain(|(rank, _)| *rank < 2 || !has_good_match);
    Ok(found.into_iter().map(|(_, line)| line).collect::<Vec<_>>().join("\n"))
}

pub fn for_prompt(prompt: &Prompt) -> String {
    let expected = match prompt.expecting {
        Expecting::MenuChoice => return prompt.help.clone(),
        Expecting::YesOrNo => "Y or N".to_owned(),
        Expecting::Value(Kind::Selection) => return format!("{}\n{}", prompt.help, ways::HELP),
        Expecting::Value(kind) => kind.expected(),
    };
    format!("Now: {expected}.\n{}", prompt.help).trim_end().to_owned()
}
