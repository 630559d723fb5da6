//! Sessions and parts as macros, and trace mode. `Folder::ddn` also records every other replay.

use crate::support::*;

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn assert_same_drawing(folder: &Folder, ours: &str, theirs: &str) {
    let numbers = |name| -> Vec<f64> {
        let records = folder.entities(name).into_iter();
        records.flat_map(|record| record.numbers(&[10, 20, 30, 11, 21, 31, 40, 42])).collect()
    };
    assert!(!numbers(ours).is_empty());
    assert_near(&numbers(ours), &numbers(theirs));
}

#[test]
fn picks_become_names_and_minor_words_and_what_is_undone_is_left_out() {
    let folder = Folder::new();
    let keys = "F.5.2.1|R|10|F.11.2|0,0|R|40,0|5|9,9|1|U|]|F.10.4|0,-10|40,-5|]";
    folder.replay(keys, &["--record", "a.grapl"]).succeeds();
    assert_eq!(
        text(&folder, "a.grapl").lines().skip(1).collect::<Vec<_>>(),
        [
            "PARAM/R = 10",
            "C1 = CIRCLE/0, 0, R",
            "C2 = CIRCLE/40, 0, 5",
            "L1 = LINE/RIGHT, TANTO, C1, RIGHT, TANTO, C2"
        ]
    );
    let printed = folder.run("INCLUDE/'a.grapl'\nPRINT/START(L1), END(L1)", &["-DR=5"]).succeeds();
    assert_near(&numbers_in(&printed), &[0.0, -5.0, 0.0, 40.0, -5.0, 0.0]);
}

#[test]
fn the_gasket_is_the_same_from_its_keys_its_recording_and_its_part() {
    let (folder, keys) = (Folder::new(), format!("{ROOT}/examples/gasket.keys"));
    let outputs = ["-o", "keys.dxf", "-o", "part.tape3"];
    folder
        .ddn(&[&["replay", &keys, "--record", "recorded.grapl"], &outputs[..]].concat())
        .succeeds();
    assert_eq!(folder.ddn(&["convert", "part.tape3", "written.grapl"]).err, "");
    for name in ["recorded.grapl", "written.grapl"] {
        folder.ddn(&["run", name, "-o", "macro.dxf"]).succeeds();
        assert_same_drawing(&folder, "keys.dxf", "macro.dxf");
        assert!(!text(&folder, name).contains("STORED") && !text(&folder, name).contains("NEAR"));
    }
}

#[test]
fn a_written_part_keeps_its_parameters_and_constructions() {
    let folder = Folder::new();
    let source = "PARAM/W = 80\nH = W / 2\nA = LINE/0, 0, W, 0\nB = LINE/W, 0, W, H\nF = FILLET/A, B, RADIUS, 5";
    folder.run(source, &["-o", "a.grapl"]).succeeds();
    let printed = folder.run("INCLUDE/'a.grapl'\nPRINT/LENGTH(A), LENGTH(B), X(F)", &["-DW=100"]);
    assert_near(&numbers_in(&printed.succeeds()), &[95.0, 45.0, 95.0]);
}

#[test]
fn an_imported_drawing_comes_back_from_grapl_as_it_was() {
    for drawing in [PLAN.to_owned(), PLAN.replace(".dxf", ".dgn")] {
        let folder = Folder::new();
        for (from, to) in [(&*drawing, "a.grapl"), (&drawing, "a.dxf"), ("a.grapl", "b.dxf")] {
            folder.ddn(&["convert", from, to]).succeeds();
        }
        assert_same_drawing(&folder, "a.dxf", "b.dxf");
        for key in ["types", "levels", "units"] {
            assert_eq!(folder.info("a.dxf")[key], folder.info("b.dxf")[key]);
        }
    }
}

#[test]
fn trace_mode_writes_the_four_files_and_the_input_replays() {
    let folder = Folder::new();
    folder.replay("F.10.2|0,0|3,4|]|F.11.2|0,0|2", &["--trace", "-o", "a.dxf"]).succeeds();
    let coreloads = text(&folder, "ddn.ct");
    let numbers: Vec<&str> =
        coreloads.lines().filter_map(|it| it.split_whitespace().nth(1)).collect();
    assert_eq!(numbers, ["2", "44", "2", "46"]);
    assert_has(&text(&folder, "ddn.mt"), "ARC/CIRCLE/FILLET > KEY-IN");
    assert_has(&text(&folder, "ddn.ot"), "RADIUS");
    folder.ddn(&["replay", "ddn.it", "-o", "b.dxf"]).succeeds();
    assert_same_drawing(&folder, "a.dxf", "b.dxf");
}

#[test]
fn a_macro_that_was_written_by_hand_is_not_recorded_over() {
    let folder = Folder::new();
    folder
        .write("a.grapl", "STOP")
        .replay("F", &["--record", "a.grapl"])
        .fails_with("was not recorded");
    assert_eq!(folder.read("a.grapl"), b"STOP");
}

#[test]
fn a_variable_that_steered_a_loop_is_no_parameter_of_a_written_part() {
    let folder = Folder::new();
    folder.ddn(&["convert", &format!("{ROOT}/examples/flange.grapl"), "a.grapl"]).succeeds();
    assert_has(&folder.ddn(&["run", "a.grapl", "-DHOLES=12"]).err, "-D HOLES");
}
