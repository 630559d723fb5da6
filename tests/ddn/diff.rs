//! `ddn diff`.

use serde_json::{Value, json};

use crate::support::*;

/// Its JSON, once its exit code has been seen to agree.
fn diff(old: &str, new: &str, options: &[&str]) -> Value {
    let folder = Folder::new();
    folder.write("old.grapl", old).write("new.grapl", new);
    let ran = folder.ddn(&[&["diff", "--json", "old.grapl", "new.grapl"], options].concat());
    let found: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:?}"));
    assert_eq!(ran.code, Some(if found["identical"] == true { 0 } else { 1 }));
    found
}

fn counts(found: &Value) -> [u64; 4] {
    ["same", "changed", "removed", "added"].map(|key| found[key].as_u64().unwrap())
}

#[test]
fn order_direction_and_format_make_no_difference() {
    let found = diff("LINE/0, 0, 9, 9\nCIRCLE/0, 0, 5", "CIRCLE/0, 0, 5\nLINE/9, 9, 0, 0", &[]);
    assert_eq!(counts(&found), [2, 0, 0, 0]);
    let folder = Folder::new();
    let source = "LEVEL/1\nLINE/0, 0, 9, 9\nCIRCLE/0, 0, 5\nELLIPS/CENTER, 0, 0, 8, 3, 0\nTRIANG/0, 0, 6, 0, 3, 5";
    folder.run(source, &["-o", "a.tape3", "-o", "a.dxf", "-o", "a.igs", "-o", "a.dgn"]).succeeds();
    for other in ["a.dxf", "a.igs", "a.dgn"] {
        let ran = folder.ddn(&["diff", "a.tape3", other]);
        assert_eq!(ran.code, Some(0), "{other}: {ran:?}");
    }
}

#[test]
fn the_one_moved_entity_is_found_among_many() {
    let field = "FOR/I = 1, 5000\nLINE/I, 0, I, 9\nEOFI\n";
    let found = diff(field, &format!("{field}TRANSLATE/#1234, 0.25, 0"), &[]);
    assert_eq!(counts(&found), [4999, 1, 0, 0]);
    assert_eq!(found["differences"][0]["old"]["label"], "#1234");
    assert_eq!(
        found["differences"][0]["changes"],
        json!([{"what": "position", "by": [0.25, 0.0, 0.0]}])
    );
}

#[test]
fn text_and_symbology_are_compared_unless_ignored() {
    let found = diff("NOTE/0, 0, 'M8'", "NOTE/0, 0, 'M10'", &[]);
    assert_eq!(
        found["differences"][0]["changes"],
        json!([{"what": "text", "from": "M8", "to": "M10"}])
    );
    let (plain, red) = ("LINE/0, 0, 9, 9", "COLOR/1\nLINE/0, 0, 9, 9");
    assert_eq!(counts(&diff(plain, red, &[])), [0, 1, 0, 0]);
    assert_eq!(counts(&diff(plain, red, &["--ignore", "color"])), [1, 0, 0, 0]);
}

#[test]
fn the_tolerance_decides_and_a_gap_or_a_double_is_a_difference() {
    let (line, near) = ("LINE/0, 0, 100, 0\n", "LINE/0, 0.001, 100, 0");
    assert_eq!(diff(line, near, &["--tolerance", "0.0011"])["identical"], true);
    assert_eq!(diff(line, near, &["--tolerance", "0.0009"])["identical"], false);
    assert_eq!(diff(line, "LINE/0, 0, 47, 0\nLINE/47, 0, 100, 0", &[])["identical"], true);
    assert_eq!(diff(line, "LINE/0, 0, 47, 0\nLINE/47.1, 0, 100, 0", &[])["identical"], false);
    assert_eq!(counts(&diff(line, &line.repeat(2), &[])), [1, 0, 0, 1]);
}

#[test]
fn the_plot_has_a_colour_for_each_kind_of_difference() {
    let folder = Folder::new();
    folder.write("old.grapl", "LINE/0, 0, 9, 9\nCIRCLE/0, 0, 5");
    folder.write("new.grapl", "LINE/0, 0, 9, 9\nNOTE/40, 0, 'NEW'");
    let ran = folder.ddn(&["diff", "old.grapl", "new.grapl", "-o", "out.svg"]);
    assert_has(&ran.out, "0 changed, 1 removed, 1 added; 1 the same");
    let plot = String::from_utf8(folder.read("out.svg")).unwrap();
    assert!(plot.contains("#00a000") && !plot.contains("#0050ff"), "{plot}");
}

#[test]
fn part_files_are_compared_part_by_part_and_trouble_has_its_own_code() {
    let folder = Folder::new();
    folder.run("POINT/0, 0\nFILE/'A'\nFILE/'B'", &[]).succeeds();
    folder.write("old.tape3", folder.read("parts.tape3"));
    folder.run("POINT/5, 5\nFILE", &["--open", "parts.tape3", "--part", "B"]).succeeds();
    let report = folder.ddn(&["diff", "old.tape3", "parts.tape3"]).out;
    assert_has(&report, "A sheet 1:\nno differences");
    assert_has(&report, "B sheet 1:\nadded   point #2");
    assert_eq!(folder.ddn(&["diff", "old.tape3", "missing.dxf"]).code, Some(2));
}
