//! Each function, by its menu path and by its statement: the two must agree, and undo must undo.

use std::collections::BTreeSet;

use super::{Bench, PLAN};
use crate::function::Dispatcher;
use crate::overlays::TABLE;

/// The replies that do what each function's example does. The paths are a contract, so this is
/// also what keeps a menu number from changing.
const REPLIES: &[(&str, &str)] = &[
    ("modals.level", "F.1.1|5"),
    ("modals.pen", "F.1.2|2"),
    ("modals.colour", "F.1.3|red"),
    ("modals.font", "F.1.4|2"),
    ("modals.apply", "F.1.5|3|P1|]"),
    ("modals.font-scale", "F.1.6|2"),
    ("modals.snapping", "F.1.7|off"),
    ("modals.grid", "F.1.8|5/2"),
    ("modals.angle", "F.1.9|30"),
    ("modals.scale", "F.1.10|2"),
    ("modals.text-size", "F.1.11|5"),
    ("modals.list", "F.1.12"),
    ("modals.colour-mode", "F.1.13|level"),
    ("constraints.include", "F.1.14.1|type|line, arc"),
    ("constraints.exclude", "F.1.14.2|1|1,5-9"),
    ("constraints.lift", "F.1.14.3|"),
    ("constraints.list", "F.1.14.4"),
    ("constraints.save", "F.1.14.5|HOLES"),
    ("constraints.recall", "F.1.14.6|holes"),
    ("constraints.delete", "F.1.14.7|holes"),
    ("constraints.chain-tolerance", "F.1.14.8|0.01"),
    ("grid.spacing", "F.1.16.1|10|5"),
    ("grid.origin", "F.1.16.2|2.5,1"),
    ("grid.display", "F.1.16.3|on"),
    ("blank.entities", "F.2.1|P1|]"),
    ("blank.others", "F.2.2|#1|]"),
    ("unblank.all", "F.2.3"),
    ("unblank.entities", "F.2.4|P1|]"),
    ("levels.off", "F.2.5|1,5-9"),
    ("levels.on", "F.2.6|all"),
    ("delete.entities", "F.3.1|0,0|]"),
    ("delete.last", "F.3.2"),
    ("delete.others", "F.3.3|P1|]"),
    ("file.continue", "F.4.1"),
    ("file.get", "F.4.2|COVER|||"),
    ("file.quit", "F.4.3"),
    ("file.suspend", "F.4.4"),
    ("nofile.continue", "F.4.5"),
    ("nofile.get", "F.4.6|COVER|||"),
    ("nofile.quit", "F.4.7|Y"),
    ("nofile.suspend", "F.4.8"),
    ("levels.list", "F.5.3.1"),
    ("levels.name", "F.5.3.2|5|WALLS"),
    ("levels.colour", "F.5.3.3|5|3"),
    ("levels.font", "F.5.3.4|5|centerline"),
    ("levels.move", "F.5.3.5|P1|]|5"),
    ("levels.pen", "F.5.3.6|5|2"),
    ("levels.new", "F.5.3.7|WALLS"),
    ("levels.of-entity", "F.5.3.8|P1"),
    ("levels.isolate", "F.5.3.9|5"),
    ("levels.merge", "F.5.3.10|0|5"),
    ("levels.unname", "F.5.3.11|walls"),
    ("levels.purge", "F.5.3.12"),
    ("attributes.add", "F.5.4.1|C1|]|BOLT, SIZE=M8, LENGTH=20"),
    ("attributes.change", "F.5.4.2|C1|]|BOLT|LENGTH|25"),
    ("attributes.remove", "F.5.4.3|14|bolt|]|bolt, size"),
    ("attributes.list", "F.5.4.4|7|]"),
    ("attributes.bill", "F.5.4.5|ALL|]|"),
    ("attributes.bill-csv", "F.5.4.6|ALL|]||out.csv"),
    ("names.give", "F.5.8.1|TYPE CIRCLE|]|HOLE"),
    ("names.rename", "F.5.8.2|C1|BORE"),
    ("names.remove", "F.5.8.3|C*|]"),
    ("names.list", "F.5.8.4"),
    ("parts.list", "F.6.1.3"),
    ("templates.place", "F.6.3.1|door|30,20"),
    ("templates.list", "F.6.3.2"),
    ("templates.library", "F.6.3.3|plan.cel"),
    ("exchange.import", "F.7.1|plan.dxf"),
    ("exchange.export", "F.7.2|out.dxf"),
    ("exchange.export-dxf", "F.7.6|2|out.dxf"),
    ("layouts.show", "F.8.6.1|layout1"),
    ("layouts.list", "F.8.6.2"),
    ("zoom.fit", "F.8.1.1"),
    ("zoom.window", "F.8.1.2|0,0|40,30"),
    ("zoom.magnify", "F.8.1.3|"),
    ("zoom.centre", "F.8.1.4|30,20"),
    ("view.depth", "F.8.2|10"),
    ("view.change", "F.8.3.8"),
    ("view.named", "F.8.4.1|door"),
    ("point.screen", "F.9.1|30,20"),
    ("point.key-in", "F.9.2|30 20"),
    ("point.centre", "F.9.6|35,20"),
    ("point.intersection", "F.9.9|L1|C1|xlarge"),
    ("line.screen", "F.10.1|0,0|DL=80,50"),
    ("line.key-in", "F.10.2|0,0|80,50"),
    ("line.join", "F.10.3|P1|80,50"),
    ("circle.screen", "F.11.1|20,10|23,14"),
    ("circle.key-in", "F.11.2|20,10|5"),
    ("circle.about-point", "F.11.3|P1|5"),
    ("circle.three-points", "F.11.7|P1|P2|P3"),
    ("circle.fillet", "F.11.9|30,0|0,20|5"),
    ("circle.arc", "F.11.12|P1|5|0|90"),
    ("translate.by", "F.13.1|C1|]|30,20"),
    ("translate.from-to", "F.13.2|ALL|]|0,0|30,20"),
    ("verify.entity", "F.14.1|C1"),
    ("verify.distance", "F.14.2|0,0|30,40"),
    ("verify.angle", "F.14.3|L1|L2"),
    ("verify.count", "F.14.5|ALL|]"),
    ("verify.angle-at", "F.14.7|0,0|40,0|30,30"),
    ("modals.standard", "F.16.1.1|din"),
    ("note.standard", "F.16.2.1|10,5|BREAK ALL EDGES"),
    ("modals.units", "F.19.1|2"),
];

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
fn the_menus_and_the_statement_agree_and_one_undo_takes_either_back() {
    for (key, replies) in REPLIES {
        let example = Dispatcher::new(TABLE).by_key(key).unwrap().function.example;
        let lines: Vec<String> = example.lines().map(|line| format!(":{line}")).collect();
        let (last, setting_up) = lines.split_last().unwrap();
        // The menus do not name what they make.
        let statement = last.split_once(" = ").map_or(last.clone(), |(_, rest)| format!(":{rest}"));
        let by_statement = outcome(setting_up, &[&statement]);
        let by_menu = outcome(setting_up, &replies.split('|').collect::<Vec<_>>());
        assert!(by_menu == by_statement, "{key}: {:?} and {:?}", by_menu.said, by_statement.said);
        assert!(by_menu.did_something, "{key}");
    }
}

#[derive(PartialEq)]
struct Outcome {
    part: crate::common::Common,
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
        line.replace("plan.", PLAN.trim_end_matches("dxf")).replace("out.", &format!("{here}/out."))
    };
    let mut bench = Bench::new(folder.path());
    setting_up.iter().for_each(|line| bench.line(&located(line)));
    bench.line("<PgDn>");
    let (before, window_before) = (bench.part(), bench.session.station().viewport.window);
    let id_before = bench.session.station().workspace.id.clone();
    replies.iter().for_each(|line| bench.line(&located(line)));

    let station = bench.session.station();
    let lines = station.message.iter().map(|(_, line)| line.replace(&here, ""));
    let said: Vec<String> = lines.filter(|line| !line.starts_with("FILED")).collect();
    let (part, window, is_over) = (bench.part(), station.viewport.window, bench.session.is_over());
    let has_left = station.workspace.id != id_before;
    let files = folder.path().read_dir().unwrap().count();
    drop(station);
    if part != before && !is_over && !has_left {
        bench.line("<C-z>");
        assert!(bench.part() == before, "undo of {replies:?}");
        bench.line("<C-y>");
        assert!(bench.part() == part, "redo of {replies:?}");
    }
    let did_something = part != before
        || window != window_before
        || is_over
        || has_left
        || files > 0
        || !said.is_empty();
    Outcome { part, window, is_over, files, said, did_something }
}
