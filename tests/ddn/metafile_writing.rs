//! 3DMF: writing parts that were made or edited in ddn.

use std::f64::consts::PI;

use crate::metafile_geometry::{assert_close, holding, printed};
use crate::metafile_scenes::{as_text, words};
use crate::support::*;

#[test]
fn curves_and_surfaces_are_written_exactly() {
    let cases = [
        ("CIRCLE/1, 2, 5", "Ellipse ( 5 0 0 0 5 0 1 2 0 0 1 )", "LENGTH", 10.0 * PI),
        ("RECT/0, 0, 4, 3", "PolyLine ( 5", "LENGTH", 14.0),
        (
            "SPHERE/CENTER, 1, 2, 3, RADIUS, 3",
            "Ellipsoid ( 0 0 3 3 0 0 0 3 0 1 2 3 0 1 0 1 )",
            "VOLUME",
            36.0 * PI,
        ),
        (
            "TORUS/CENTER, 0, 0, 0, RADIUS, 5, 1",
            "Torus ( 0 0 1 5 0 0 0 5 0 0 0 0 1 0 1 0 1 )",
            "AREA",
            20.0 * PI * PI,
        ),
        ("CYLINDER/0, 0, 0, 2, 3, 6, RADIUS, 2, CAPPED", "Cylinder ( 2 3 6", "VOLUME", 28.0 * PI),
        ("CONE/0, 0, 0, 0, 0, 3, RADIUS, 1, 2, CAPPED", "Cone ( 0 0 -6", "VOLUME", 7.0 * PI),
        ("HEXAHEDRON/1, 1, 1, 5, 4, 3", "Box ( 4 0 0 0 3 0 0 0 2 1 1 1 )", "VOLUME", 24.0),
        (
            "C = CIRCLE/0, 0, 2\nTABCYL/C, 0, 0, 5\nDELETE/C",
            "NURBPatch ( 3 2 2 9",
            "AREA",
            20.0 * PI,
        ),
    ];
    for (source, object, measure, value) in cases {
        let folder = Folder::new();
        assert_eq!(folder.run(source, &["-o", "a.3dmf", "--text"]).err, "");
        assert_has(&words(&folder, "a.3dmf"), object);
        assert_close(
            &numbers_in(&printed(&folder, "a.3dmf", &format!("{measure}(#1)"))),
            &[value],
            source,
        );
    }
}

#[test]
fn any_part_keeps_its_extents_and_says_what_it_loses() {
    let examples =
        ["bracket", "housing", "sampler", "valve"].map(|it| format!("{ROOT}/examples/{it}.grapl"));
    for source in examples.iter().map(String::as_str).chain([PLAN]) {
        let folder = Folder::new();
        let ran = folder.ddn(&["convert", source, "a.3dmf"]);
        assert!(source != PLAN || ran.err.contains("written without their levels"), "{}", ran.err);
        ran.succeeds();
        let (before, after) = (folder.info(source), folder.info("a.3dmf"));
        assert_eq!(after["warnings"], serde_json::json!([]), "{source}");
        // The box of a text is not quite that of its strokes.
        let (before, after) = (extents(&before), extents(&after));
        let slack = 0.02 * (before[3] - before[0]);
        assert!(
            before.iter().zip(&after).all(|(a, b)| (a - b).abs() < slack),
            "{source}: {before:?} {after:?}"
        );
    }
}

#[test]
fn a_template_is_written_once_unless_the_file_is_a_stream() {
    let folder = Folder::new();
    let block = "0 BLOCK 2 B 10 0 20 0 0 LINE 62 0 10 0 20 0 11 1 21 7 0 ENDBLK";
    folder.write("a.dxf", dxf(block, "0 INSERT 2 B 62 1 10 5 20 0 70 3 44 10"));
    for (kind, lines, references) in [("normal", 1, 2), ("stream", 3, 0), ("database", 1, 2)] {
        folder.ddn(&["convert", "a.dxf", "b.3dmf", "--text", "--metafile", kind]).succeeds();
        let text = words(&folder, "b.3dmf");
        assert_eq!(
            (text.matches("Line (").count(), text.matches("Reference (").count()),
            (lines, references)
        );
        assert_eq!(text.contains("> Matrix"), kind == "database");
        assert_near(&extents(&folder.info("b.3dmf")), &[5.0, 0.0, 0.0, 26.0, 7.0, 0.0]);
        assert_eq!(printed(&folder, "b.3dmf", "COLOR(#3)"), "#FF0000");
    }
}

const MESH: &str =
    "Container ( TriMesh ( 2 1 0 0 4 1 0 1 2 0 2 3 0 0 0 2 0 0 2 1 0 0 1 0 0 0 0 2 1 0 False )
    AttributeArray ( 5 0 0 0 0 1 0 0 0 1 0 ) AttributeArray ( 1 0 2 0 0 0 0 1 0 1 1 0 1 )
    Container ( AttributeSet ( ) SpecularControl ( 30 ) ) )";

#[test]
fn an_edited_entity_is_written_as_it_now_is_with_what_was_kept() {
    let edits = [
        ("TRANSLATE/#1, 10, 0, 5", "10 0 5 12 1 5", "#FF0000"),
        ("ROTATE/#1, ABOUT, 0, 0, ANGLE, 90", "-1 0 0 0 2 0", "#FF0000"),
        ("MIRROR/#1, ABOUT, 0, 0, 0, 9, MOVE", "-2 0 0 0 1 0", "#FF0000"),
        ("STRETCH/#1, BOX, 1, 0.5, 3, 2, BY, 1, 3", "0 0 0 3 4 0", "#FF0000"),
        ("COLOR/BLUE\nAPPLY/COLOR, #1", "0 0 0 2 1 0", "#0000FF"),
    ];
    for (edit, bounds, colour) in edits {
        let folder = holding(&format!("{MESH} Point ( 90 90 90 )"));
        let ran = folder.run(&format!("{edit}\nDELETE/#2"), &["--open", "a.3dmf", "-o", "b.3dmf"]);
        assert_eq!(ran.err, "", "{edit}");
        assert_close(&extents(&folder.info("b.3dmf")), &numbers_in(bounds), edit);
        assert_eq!(printed(&folder, "b.3dmf", "COLOR(#1)"), colour);
        let text = as_text(&folder, "b.3dmf");
        assert_has(&text, "AttributeArray ( 1 0 2 0 0 0 0 1 0 1 1 0 1 )");
        assert_has(&text, "SpecularControl ( 30 )");
    }
}

#[test]
fn a_moved_quadric_is_still_that_quadric() {
    let folder = holding("Scale ( 1 2 3 ) Ellipsoid ( )");
    let source = "ROTATE/#1, ABOUT, 0, 0, ANGLE, 90\nTRANSLATE/#1, 10, 0";
    folder.run(source, &["--open", "a.3dmf", "-o", "b.3dmf", "--text"]).succeeds();
    assert_has(&words(&folder, "b.3dmf"), "Matrix ( 0 1 0 0 -2 0 0 0 0 0 3 0 10 0 0 1 ) Ellipsoid");
}

#[test]
fn the_menu_and_a_macro_choose_the_form() {
    let folder = holding("Line ( 0 0 0 1 2 3 )");
    folder.run("EXPORT/METAFILE_TEXT, STREAM, 'b.3dmf'", &["--open", "a.3dmf"]).succeeds();
    assert!(folder.read("b.3dmf").starts_with(b"3DMetafile ( 1 6 Stream"));
    folder.replay("F.7.1|a.3dmf|F.7.8|3|3|c.3dmf", &[]).succeeds();
    assert!(folder.read("c.3dmf").starts_with(b"FMD3\x10\0\0\0\x01\0\x06\0\x02\0\0\0"));
    assert_near(&extents(&folder.info("c.3dmf")), &[0.0, 0.0, 0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn rounding_that_matters_is_reported() {
    let ran = Folder::new().run("LINE/5000000, 0, 5000001, 1", &["-o", "a.3dmf"]);
    assert_has(&ran.err, "seven digits");
}
