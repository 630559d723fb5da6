//! The commands, their flags and their exit codes.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::support::*;

#[test]
fn info_gives_the_keys_of_the_contract() {
    let folder = Folder::new();
    folder.run("LINE/0,0,80,0\nLINE/80,0,80,50\nCIRCLE/40,25,10", &["-o", "a.DXF"]).succeeds();
    let info = folder.info("a.DXF");
    let expected = json!({
        "format": "dxf", "units": "mm", "entities": 3, "types": {"circle": 1, "line": 2},
        "extents": {"min": [0.0, 0.0, 0.0], "max": [80.0, 50.0, 0.0]}, "levels": ["0"], "warnings": []
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&info[key], value, "{key}");
    }
}

#[test]
fn an_empty_drawing_has_no_extents_and_unstated_units_stay_unstated() {
    let folder = Folder::new();
    let info = folder.write("empty.dxf", dxf("", "")).info("empty.dxf");
    assert!(info["extents"].is_null() && info["units"].is_null());
    folder.ddn(&["convert", "empty.dxf", "inches.dxf", "--units", "in"]).succeeds();
    assert_eq!(folder.info("inches.dxf")["units"], "inch");
}

#[test]
fn input_is_known_by_content_and_what_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.write("drawing.txt", std::fs::read(PLAN).unwrap()).write("macro.txt", "POINT/1,2");
    assert_eq!(folder.info("drawing.txt")["format"], "dxf");
    assert_eq!(folder.info("macro.txt")["format"], "grapl");
    let refusals: [(&[u8], &str); 4] = [
        (b"AC1015\0\0", "DWG"),
        (b"\xD0\xCF\x11\xE0\xA1", "DGN V8"),
        (b"", "empty"),
        (b"Dear Sir", "not in a format"),
    ];
    for (contents, cause) in refusals {
        assert_has(
            &folder.write("a.dxf", contents).ddn(&["info", "a.dxf"]).fails_with(cause),
            "a.dxf",
        );
    }
    folder.ddn(&["show", "missing.dxf"]).fails_with("missing.dxf");
}

#[test]
fn a_wrong_call_exits_with_two() {
    let folder = Folder::new();
    let calls: [&[&str]; 5] = [
        &["convert", PLAN],
        &["convert", PLAN, "out.docx"],
        &["show", PLAN, "--size", "0x9"],
        &["show", PLAN, "--view", "9"],
        &["run", "a.grapl", "-D", "W"],
    ];
    for call in calls {
        assert_eq!(folder.ddn(call).code, Some(2), "{call:?}");
    }
    assert!(folder.names().is_empty());
}

#[test]
fn the_workstation_says_that_it_needs_a_terminal() {
    Folder::new().ddn(&[PLAN]).fails_with("needs a terminal");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let (first, second) = (Folder::new(), Folder::new());
    for name in ["out.dxf", "out.tape3"] {
        first.ddn(&["convert", PLAN, name]).succeeds();
        second.ddn(&["convert", PLAN, name]).succeeds();
        assert!(first.read(name) == second.read(name), "{name}");
    }
}

#[test]
fn strict_writes_nothing_if_anything_would_be_skipped() {
    let folder = Folder::new();
    folder.write("a.dxf", dxf("", "0 POINT 0 WIDGET 0 WIDGET"));
    folder
        .ddn(&["convert", "--strict", "a.dxf", "b.dxf"])
        .fails_with("WIDGET entities, which ddn does not read, skipped: 2");
    assert_eq!(folder.names(), ["a.dxf"]);
}

#[test]
fn one_bad_file_does_not_stop_a_batch_and_no_source_is_overwritten() {
    let folder = Folder::new();
    folder.write("bad.dxf", "?").write("good.dxf", dxf("", "0 POINT"));
    folder
        .ddn(&["convert", "--to", "tape3", "--out-dir", "out", "bad.dxf", "good.dxf", PLAN])
        .fails_with("1 of 3");
    assert_eq!(folder.info("out/good.tape3")["entities"], 1);
    assert_eq!(folder.info("out/plan.tape3")["entities"], 12);
    folder
        .ddn(&["convert", "--to", "dxf", "--out-dir", ".", "good.dxf"])
        .fails_with("its own source");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.write("many.grapl", "FOR/I = 1, 9000\nPOINT/I, I\nPRINT/I, PI, PI, PI\nEOFI");
    for call in [&["dump", "many.grapl"][..], &["run", "many.grapl", "-o", "out.dxf"]] {
        let mut child =
            folder.command(call).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
    assert_eq!(folder.info("out.dxf")["entities"], 9000);
}

#[test]
fn text_from_a_file_never_reaches_the_terminal_as_control_characters() {
    let folder = Folder::new();
    folder.write(
        "a.dxf",
        dxf("", "0 TEXT 8 \x1b]0;x\x07\\U+009B 40 1 1 \x1b[2J^[[2J 0 \x1b[31m 0 LINE 11 60"),
    );
    folder.write("a.keys", ":VERIFY/#1\nF.5.3.1\n");
    let calls: [&[&str]; 5] = [
        &["info", "a.dxf"],
        &["info", "--json", "a.dxf"],
        &["show", "a.dxf"],
        &["dump", "a.dxf"],
        &["replay", "a.keys", "--open", "a.dxf"],
    ];
    for call in calls {
        let ran = folder.ddn(call);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        assert!(!(ran.out + &ran.err).contains(|c: char| c.is_control() && c != '\n'), "{call:?}");
    }
}

#[test]
fn the_dump_has_the_manuals_words_in_the_manuals_order() {
    let folder = Folder::new();
    folder.write("a.grapl", "A = POINT/1, 2\nB = POINT/4, 6, 8\nLINE/A, B");
    let dump = folder.ddn(&["dump", "a.grapl"]).succeeds();
    let (_, line) = dump.split_once("type 2 form 2, line #3").unwrap();
    let words = |table: &str| -> Vec<f64> {
        let rows = line
            .lines()
            .skip(1)
            .take_while(|row| !row.is_empty())
            .filter(|row| row.trim().starts_with(table));
        rows.map(|row| row.split_whitespace().nth(2).unwrap().parse().unwrap()).collect()
    };
    // Table 3-5: the two pointers; then the parameters 0 and 1, and the two ends.
    assert_eq!(words("TAB2"), [1.0, 2.0]);
    assert_eq!(words("TAB3"), [0.0, 1.0, 1.0, 2.0, 0.0, 4.0, 6.0, 8.0]);
    assert_has(&dump, "ZT axis");
    assert_has(&dump, "NAME B");
}
