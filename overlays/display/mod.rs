//! Menu 8: zoom, depth, views, work spaces, layouts, clipping and colours.

mod areas;
mod arrangements;
mod colours;
mod defining;
mod layouts;
mod views;
mod zoom;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::function::{Given, Kind, Overlay, Parameter};
use crate::text::{excerpt, listed};

pub static ZOOM_AND_DEPTH: Overlay = Overlay {
    coreload: 8,
    name: "ZOOM/DEPTH",
    functions: &[
        &zoom::FIT,
        &zoom::WINDOW,
        &zoom::CENTRE,
        &zoom::PREVIOUS,
        &zoom::SCALE,
        &zoom::SAVE,
        &zoom::RESTORE,
        &zoom::DELETE,
        &zoom::MAGNIFY,
        &views::DEPTH,
    ],
};

pub static VIEW_CONTROL: Overlay = Overlay {
    coreload: 9,
    name: "VIEW CONTROL",
    functions: &[
        &views::NAMED,
        &views::TURN,
        &views::RENAME,
        &views::DELETE,
        &views::LIST,
        &views::PERSPECTIVE,
        &views::PARALLEL,
        &defining::TURNED,
        &defining::AUXILIARY,
        &defining::PLANE,
        &defining::EYE,
        &defining::OF_ENTITY,
        &views::CHANGE,
    ],
};

pub static LAYOUT_CONTROL: Overlay = Overlay {
    coreload: 173,
    name: "VIEW LAYOUT CONTROL",
    functions: &[
        &layouts::SHOW_LAYOUT,
        &layouts::LIST_LAYOUTS,
        &layouts::SAVE,
        &layouts::RECALL,
        &layouts::DELETE,
        &arrangements::STANDARD,
        &arrangements::GRID,
        &areas::SPLIT,
        &areas::ADD,
        &areas::RESIZE,
        &areas::REMOVE,
        &areas::WORK,
        &areas::LIST,
    ],
};

pub static VIEWING_MODALS: Overlay = Overlay {
    coreload: 174,
    name: "VIEWING MODALS",
    functions: &[
        &areas::BORDERS,
        &areas::NAMES,
        &areas::AXES,
        &colours::SET,
        &colours::MODEL,
        &colours::LIST,
        &colours::RESET,
    ],
};

pub static CLIP: Overlay =
    Overlay { coreload: 186, name: "ZT CLIP", functions: &[&views::CLIP, &views::UNCLIP] };

pub static WORK_SPACES: Overlay = Overlay {
    coreload: 321,
    name: "WORK SPACE MANAGEMENT",
    functions: &[
        &defining::SPACE_OF_PLANE,
        &defining::SPACE_OF_ENTITY,
        &views::SPACE_OFF,
        &views::SPACE,
    ],
};

/// Of a zoom or a layout.
const SAVED_NAME: Parameter = Parameter::new("name", Kind::Word, "NAME =");
const MOST_SAVED: usize = 1000;

/// Takes the place of any of that name.
fn save<T>(saved: &mut BTreeMap<String, T>, given: &Given, item: T) -> Result<()> {
    let name = given.get::<&str>("name")?.trim().to_uppercase();
    ensure!((1..=255).contains(&name.chars().count()), "a name has from 1 to 255 characters");
    saved.insert(name, item);
    ensure!(saved.len() <= MOST_SAVED, "at most {MOST_SAVED} can be saved");
    Ok(())
}

/// The key that was asked for.
fn saved_name<T>(saved: &BTreeMap<String, T>, given: &Given) -> Result<String> {
    let name = given.get::<&str>("name")?.trim().to_uppercase();
    saved.contains_key(&name).then(|| name.clone()).with_context(|| {
        let names: Vec<String> = saved.keys().map(|name| excerpt(name)).collect();
        let known = if names.is_empty() { "none".to_owned() } else { listed(&names) };
        format!("nothing is saved as {}; the part has {known}", excerpt(&name))
    })
}

fn saved_names<T>(saved: &BTreeMap<String, T>) -> Vec<(String, String)> {
    saved.keys().map(|name| (name.clone(), String::new())).collect()
}
