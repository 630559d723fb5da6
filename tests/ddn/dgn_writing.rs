//! Design files from parts that were never one.

use serde_json::json;

use crate::isff::*;
use crate::support::*;

/// Converts DXF to `out.dgn`, which must lie inside its own ranges. Gives the warnings too.
#[track_caller]
fn converted(blocks: &str, entities: &str) -> (Folder, String) {
    let folder = Folder::new();
    let ran = folder.write("in.dxf", dxf(blocks, entities)).ddn(&["convert", "in.dxf", "out.dgn"]);
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    folder.ddn(&["check", "out.dgn"]).succeeds();
    (folder, ran.err)
}

#[test]
fn a_design_file_needs_no_seed_and_is_in_space_only_if_the_part_is() {
    let folder = Folder::new();
    for (source, first_byte) in [("LINE/0, 0, 80, 50", 0x08), ("LINE/0, 0, 0, 80, 50, 1", 0xC8)] {
        folder.run(source, &["-o", "out.dgn"]).succeeds();
        let elements = folder.elements("out.dgn");
        assert_eq!(elements.iter().map(Element::kind).collect::<Vec<_>>(), [9, 8, 10, 3]);
        assert_eq!((elements[0].0[0], &elements[0].0[1120..1122]), (first_byte, &b"MM"[..]));
        let resolution: i32 = elements[0].longs(1112, 2).iter().product();
        let range: Vec<i32> = elements[3].longs(4, 6).iter().map(|it| it ^ i32::MIN).collect();
        assert_eq!([range[0], range[3], range[4]], [0, 80 * resolution, 50 * resolution]);
    }
}

#[test]
fn a_part_far_from_zero_moves_the_global_origin_and_keeps_its_precision() {
    let (folder, warnings) =
        converted("", "0 LINE 8 1 10 5000000.001 20 7e6 11 5000100.002 21 7e6");
    assert_eq!(warnings, "");
    let expected = [5_000_000.001, 7e6, 0.0, 5_000_100.002, 7e6, 0.0];
    assert_within(&extents(&folder.info("out.dgn")), &expected, 1e-8);
}

#[test]
fn lost_precision_is_reported_and_a_part_that_cannot_fit_is_refused() {
    let (folder, warnings) = converted("", "0 LINE 8 1 11 1e8 0 LINE 8 1 11 0.01");
    assert_has(&warnings, "to the nearest 0.1");
    assert_has(&warnings, "shorter than a unit of resolution");
    folder.run("LINE/0, 0, 10**12, 0", &["-o", "vast.dgn"]).fails_with("cannot hold");
}

fn zigzag(vertices: usize) -> String {
    let vertex = |index| format!("0 VERTEX 10 {index} 20 {} ", index % 2);
    format!("0 POLYLINE 8 1 66 1 {} 0 SEQEND", (0..vertices).map(vertex).collect::<String>())
}

#[test]
fn long_strings_are_split_at_101_vertices_and_at_65535_words() {
    let (folder, _) = converted("", &zigzag(250));
    let counts: Vec<u16> = folder.graphics("out.dgn")[1..].iter().map(|it| it.word(36)).collect();
    assert_eq!((folder.kinds("out.dgn"), counts), (vec![12, 4, 4, 4], vec![101, 101, 50]));
    assert_eq!(folder.info("out.dgn")["types"], json!({"string": 1}));

    let (folder, warnings) = converted("", &zigzag(20_001));
    assert_has(&warnings, "more than 65,535 words");
    assert_eq!(folder.info("out.dgn")["types"], json!({"string": 2}));
    assert_near(&extents(&folder.info("out.dgn")), &[0.0, 0.0, 0.0, 20_000.0, 1.0, 0.0]);
}

#[test]
fn a_spline_of_many_poles_is_split_and_stays_exact() {
    let knots: String =
        (0..304).map(|index: usize| format!("40 {} ", index.clamp(3, 300))).collect();
    let poles: String =
        (0..300).map(|index| format!("10 {index} 20 {} 30 0 ", index % 2)).collect();
    let (folder, _) = converted("", &format!("0 SPLINE 8 1 71 3 72 304 73 300 {knots} {poles}"));
    let rows = folder.graphics("out.dgn").into_iter().filter(|element| element.kind() == 21);
    assert!(rows.map(|row| row.word(36)).max() <= Some(101));
    let [before, after] =
        ["in.dxf", "out.dgn"].map(|name| fact(&folder.last_entity(name), "LENGTH"));
    assert_within(&[after], &[before], 1e-3);
}

#[test]
fn a_circle_in_a_mirrored_and_stretched_block_is_an_ellipse_in_a_cell() {
    let block = "0 BLOCK 2 WHEELHOUSE 0 CIRCLE 10 1 40 1 0 ARC 40 1 50 0 51 90 0 ENDBLK";
    let (folder, warnings) = converted(block, "0 INSERT 8 1 2 WHEELHOUSE 10 10 41 -3 42 2");
    assert_has(&warnings, "WHEELHOUSE is WHEELH");
    assert_eq!(folder.kinds("out.dgn"), [2, 15, 16]);
    assert_within(&extents(&folder.info("out.dgn")), &[4.0, -2.0, 0.0, 10.0, 2.0, 0.0], 1e-6);
    assert_eq!(folder.graphics("out.dgn")[2].longs(40, 1), [degrees(90) | i32::MIN]);
}

#[test]
fn bulges_are_arcs_and_thickness_is_a_surface_of_projection() {
    let slot = "0 POLYLINE 8 1 66 1 70 1 0 VERTEX 0 VERTEX 10 4 42 1 0 VERTEX 10 4 20 2 0 SEQEND";
    assert_eq!(converted("", slot).0.kinds("out.dgn"), [14, 4, 16, 4]);
    let (folder, _) = converted("", "0 LINE 8 1 11 5 39 2");
    assert_eq!(folder.kinds("out.dgn"), [18, 4, 4, 3, 3]);
    assert_near(&extents(&folder.info("out.dgn")), &[0.0, 0.0, 0.0, 5.0, 0.0, 2.0]);
}

#[test]
fn colours_get_a_table_and_blanked_entities_a_level_that_is_off() {
    let (folder, warnings) = converted("", "0 POINT 8 WALLS 60 1 0 LINE 8 WALLS 420 660510 11 1");
    assert_has(&warnings, "WALLS is 1");
    assert_has(&folder.last_entity("out.dgn"), "#0A141E");
    let (settings, hidden) = (&folder.elements("out.dgn")[0], &folder.graphics("out.dgn")[0]);
    assert_eq!((hidden.0[0], settings.word(54)), (63, !(1 << 14)));
}

#[test]
fn long_text_is_split_and_what_the_code_page_lacks_is_reported() {
    let (folder, warnings) =
        converted("", &format!("0 TEXT 8 1 40 1 1 \\U+0414{}", "x".repeat(299)));
    assert_has(&warnings, "code page 1252 lacks");
    let lengths: Vec<u8> = folder.graphics("out.dgn").iter().map(|text| text.0[58]).collect();
    assert_eq!(lengths, [255, 45]);
    let (folder, _) = converted("", "0 MTEXT 8 1 40 1 71 1 1 ONE\\PTWO");
    assert_eq!(folder.kinds("out.dgn"), [7, 17, 17]);
}

#[test]
fn the_sample_plan_keeps_its_extents_and_gives_the_same_bytes_each_time() {
    let folder = Folder::new();
    for name in ["first.dgn", "second.dgn"] {
        folder.ddn(&["convert", PLAN, name]).succeeds();
    }
    assert_eq!(folder.read("first.dgn"), folder.read("second.dgn"));
    assert_within(&extents(&folder.info("first.dgn")), &extents(&folder.info(PLAN)), 1e-3);
}
