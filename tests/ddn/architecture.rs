//! The rules of docs/architecture.md about who may use whom.

use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// Each module may use those of its own layer and of the layers before it.
const LAYERS: [&[&str]; 7] = [
    &["text", "files", "geometry"],
    &["common"],
    &["entity"],
    &["comparison", "display", "device", "formats", "machining", "tape3"],
    &["function", "grapl", "selection", "session"],
    &["overlays"],
    &["terminal", "cli"],
];

fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    match path.read_dir() {
        // Tests may drive the whole program.
        Ok(_) if path.ends_with("tests") => Vec::new(),
        Ok(items) => items.flat_map(|item| sources(&item.unwrap().path())).collect(),
        Err(_) => vec![(path.to_owned(), std::fs::read_to_string(path).unwrap())],
    }
}

fn sources_of(module: &str) -> Vec<(PathBuf, String)> {
    let places = [format!("src/{module}"), format!("src/{module}.rs"), module.to_owned()];
    sources(
        &places
            .map(|place| Path::new(ROOT).join(place))
            .into_iter()
            .find(|path| path.exists())
            .unwrap(),
    )
}

#[test]
fn dependencies_point_one_way_and_the_resident_names_no_overlay() {
    for (depth, layer) in LAYERS.iter().enumerate() {
        for module in *layer {
            let mut forbidden: Vec<String> =
                LAYERS[depth + 1..].concat().iter().map(|it| format!("crate::{it}")).collect();
            if *module != "overlays" {
                forbidden.push("crate::overlays".to_owned());
            }
            if *module != "terminal" {
                forbidden.extend(["ratatui::", "crossterm::"].map(str::to_owned));
            }
            for (path, text) in sources_of(module) {
                assert_eq!(
                    forbidden.iter().find(|name| text.contains(*name)),
                    None,
                    "{}",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn no_overlay_calls_another() {
    for (path, text) in sources_of("overlays") {
        let reaches_up = if path.ends_with("mod.rs") { "super::" } else { "super::super" };
        assert!(
            !text.contains("crate::overlays") && !text.contains(reaches_up),
            "{}",
            path.display()
        );
    }
}
