//! Each function, by its menu path and by its statement: the two must agree, and undo must undo.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use super::replies::REPLIES;
use super::{Bench, PLAN};
use crate::function::Dispatcher;
use crate::overlays::TABLE;

#[test]
fn every_function_has_replies_here_a_key_of_its_own_and_help() {
    let functions: Vec<_> =
        Dispatcher::new(TABLE).functions().map(|located| located.function).collect();
    let keys: BTreeSet<&str> = functions.iter().map(|function| function.key).collect();
    assert_eq!(keys, REPLIES.iter().map(|(key, _)| *key).collect());
    assert_eq!(keys.len(), functions.len());
    for function in functions {
        assert!(function.help.ends_with('.') && !function.major.is_empty(), "{}", function.key);
    }
}

#[test]
fn every_function_has_a_statement_that_its_example_uses() {
    for function in Dispatcher::new(TABLE).functions().map(|located| located.function) {
        let statement = function.example.lines().last().unwrap();
        let is_call = |text: &str| text.split('/').next() == Some(function.major);
        let unnamed = statement.split_once(" = ").map_or("", |(_, rest)| rest);
        assert!(is_call(statement) || is_call(unnamed), "{}", function.key);
    }
}

#[test]
fn the_menus_and_the_statement_agree_and_one_undo_takes_either_back() {
    let fails = |(key, replies): &&(&str, &str)| catch_unwind(|| compare(key, replies)).is_err();
    let failures: Vec<_> = REPLIES.iter().filter(fails).collect();
    assert!(failures.is_empty(), "{failures:?}");
}

fn compare(key: &str, replies: &str) {
    let example = Dispatcher::new(TABLE).by_key(key).unwrap().function.example;
    let lines: Vec<String> = example.lines().map(|line| format!(":{line}")).collect();
    let (last, setting_up) = lines.split_last().unwrap();
    // The menus do not name what they make.
    let named = last.split_once(" = ").filter(|(name, _)| !name.contains('/'));
    let statement = named.map_or(last.clone(), |(_, rest)| format!(":{rest}"));
    let by_statement = outcome(setting_up, &[&statement]);
    let by_menu = outcome(setting_up, &replies.split('|').collect::<Vec<_>>());
    assert!(by_menu == by_statement, "{key}: {:?} and {:?}", by_menu.said, by_statement.said);
    assert!(by_menu.did_something, "{key}");
}

struct Part(crate::common::Common);

/// Steps differ where one entity was named and the other pointed at, so they are compared by their parents.
impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        let contents = |Self(part): &Self| {
            let entity = |(pointer, _)| {
                (part.entity(pointer).unwrap(), part.parents(pointer).unwrap(), part.label(pointer))
            };
            (
                part.drawn_entries().map(entity).collect::<Vec<_>>(),
                part.modals.clone(),
                part.tables().tab5.clone(),
            )
        };
        let has_steps = !self.0.steps().unwrap().is_empty();
        if has_steps { contents(self) == contents(other) } else { self.0 == other.0 }
    }
}

#[derive(PartialEq)]
struct Outcome {
    part: Part,
    window: crate::display::Window,
    is_over: bool,
    files: usize,
    said: Vec<String>,
    did_something: bool,
}

fn outcome(setting_up: &[String], replies: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path().display().to_string();
    let located = |line: &str| {
        line.replace('¦', "|")
            .replace("plan.", PLAN.trim_end_matches("dxf"))
            .replace("out.", &format!("{here}/out."))
    };
    let mut bench = Bench::new(folder.path());
    setting_up.iter().for_each(|line| bench.line(&located(line)));
    bench.line("<PgDn>");
    let (before, window_before) = (bench.part(), bench.session.station().viewport.work().window);
    let id_before = bench.session.station().workspace.id.clone();
    replies.iter().for_each(|line| bench.line(&located(line)));

    let station = bench.session.station();
    let lines = station.message.iter().map(|(_, line)| line.replace(&here, ""));
    let said: Vec<String> =
        lines.filter(|line| !line.starts_with("FILED") && !line.contains(super::JOURNAL)).collect();
    let (part, window, is_over) =
        (bench.part(), station.viewport.work().window, bench.session.is_over());
    let has_left = station.workspace.id != id_before;
    let has_guide = station.guide.is_some();
    let files = folder.path().read_dir().unwrap().count();
    drop(station);
    if part != before && !is_over && !has_left {
        bench.line("<C-z>");
        assert!(bench.part() == before, "undo of {replies:?}");
        bench.line("<C-y>");
        assert!(bench.part() == part, "redo of {replies:?}");
    }
    bench.check_macros();
    let did_something = part != before
        || window != window_before
        || is_over
        || has_left
        || has_guide
        || files > 0
        || !said.is_empty();
    Outcome { part: Part(part), window, is_over, files, said, did_something }
}
