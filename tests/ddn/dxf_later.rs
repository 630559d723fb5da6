//! The entities of Release 13 and after.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::dxf_geometry::{assert_extents, assert_extents_in};
use crate::dxf_round_trip::assert_survives;
use crate::support::*;

const QUARTER_CIRCLE: &str =
    "0 SPLINE 70 12 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1
    10 5 20 0 30 0 10 5 20 5 30 0 10 0 20 5 30 0";
/// A square of 10, with a round island of radius 2 whose edge runs clockwise.
const HOLED_SQUARE: &str =
    "91 2  92 3 72 0 73 1 93 4 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10 97 0
    92 0 93 1 72 2 10 5 20 5 40 2 50 0 51 360 73 0 97 0";

#[track_caller]
fn converted(blocks: &str, entities: &str, options: &[&str]) -> Folder {
    let folder = Folder::new();
    folder
        .write("a.dxf", dxf(blocks, entities))
        .ddn(&[&["convert", "a.dxf", "b.dxf"], options].concat())
        .succeeds();
    folder
}

fn named<'a>(records: &'a [Record], name: &'a str) -> impl Iterator<Item = &'a Record> {
    records.iter().filter(move |record| record.name == name)
}

#[track_caller]
fn measured(entities: &str, measures: &str) -> Vec<f64> {
    numbers_in(
        &converted("", entities, &[])
            .run(&format!("PRINT/{measures}"), &["--open", "a.dxf"])
            .succeeds(),
    )
}

#[test]
fn light_polylines_ellipses_and_meshes_land_where_they_should() {
    let mirrored = "0 LWPOLYLINE 90 2 70 1 38 3 10 0 20 0 10 4 20 0 42 1 230 -1";
    assert_extents("", mirrored, [-4.0, 0.0, -3.0, 0.0, 2.0, -3.0]);
    // Seen from behind, the first quarter runs from the major axis towards -X and not +X.
    let quarter =
        "0 ELLIPSE 10 10 20 0 30 1 11 0 21 4 31 0 230 -1 40 0.5 41 0 42 1.5707963267948966";
    assert_extents("", quarter, [10.0, 0.0, 1.0, 12.0, 4.0, 1.0]);
    let mesh = "0 MESH 100 AcDbSubDMesh 91 0 92 3 10 0 20 0 30 0 10 2 20 0 30 0 10 0 20 3 30 4 93 4 90 3 90 0 90 1 90 2 94 0";
    assert_extents("", mesh, [0.0, 0.0, 0.0, 2.0, 3.0, 4.0]);
}

#[test]
fn ellipses_and_splines_are_measured_exactly() {
    // The perimeter for semi-axes of 2 and 1 is 8 E(3/4).
    assert_near(
        &measured("0 ELLIPSE 11 2 40 0.5", "LENGTH(#1), AREA(#1)"),
        &[9.688_448_220_547_676, 2.0 * PI],
    );
    assert_near(&measured(QUARTER_CIRCLE, "LENGTH(#1)"), &[2.5 * PI]);
    // A periodic quadratic on a square cuts a sixth off each corner's quarter.
    let periodic =
        "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6";
    assert_near(&measured(periodic, "AREA(#1)"), &[30.0]);
    assert_extents_in(
        &["r2000"],
        "",
        "0 SPLINE 11 0 21 0 11 5 21 3 11 10 21 0",
        [0.0, 0.0, 0.0, 10.0, 3.0, 0.0],
    );
}

#[test]
fn in_release_12_curves_become_polylines_that_keep_to_them() {
    let entities = converted("", QUARTER_CIRCLE, &[]).entities("b.dxf");
    let points: Vec<Vec<f64>> =
        named(&entities, "VERTEX").map(|vertex| vertex.numbers(&[10, 20])).collect();
    for pair in points.windows(2) {
        let middle = (pair[0][0] + pair[1][0]).hypot(pair[0][1] + pair[1][1]) / 2.0;
        assert!((pair[0][0].hypot(pair[0][1]) - 5.0).abs() < 1e-12 && 5.0 - middle < 5e-4);
    }
    let entities = converted("", "0 ELLIPSE 11 2 40 0.5", &["--polylines"]).entities("b.dxf");
    let radii: Vec<f64> = named(&entities, "VERTEX")
        .map(|it| it.numbers(&[10, 20]))
        .map(|it| (it[0] / 2.0).hypot(it[1]))
        .collect();
    assert!(
        points.len() > 9
            && radii.len() > 99
            && radii.iter().all(|radius| (radius - 1.0).abs() < 1e-12)
    );
}

#[test]
fn autocad_2000_keeps_the_later_entities_group_for_group() {
    let entities = format!(
        "{QUARTER_CIRCLE}  0 ELLIPSE 8 A 420 66051 370 35 10 1 20 2 11 3 21 4 40 0.5 41 1 42 2  0 RAY 10 1 11 1  0 XLINE 20 1 21 1
         0 LWPOLYLINE 90 2 70 129 10 1 20 2 40 1 41 2 42 0.5 10 3 20 4 1001 APP 1000 kept
         0 MTEXT 10 1 20 2 40 3 41 50 71 5 1 {{\\C1;red}}\\Pnext 44 1.5 11 0 21 1
         0 HATCH 2 LINES 70 0 91 1 92 1 93 2 72 1 10 0 20 0 11 4 21 0 72 2 10 2 20 0 40 2 50 180 51 0 73 0 97 0
           75 1 76 1 52 45 41 2 77 0 78 1 53 45 43 0 44 0 45 -1 46 1 79 2 49 3 49 -1"
    );
    assert_survives(&dxf("0 LAYER 2 A 420 1193046 370 50", &entities), "r2000");
}

#[test]
fn every_handle_of_an_autocad_2000_file_is_given_once_and_every_owner_exists() {
    let folder = Folder::new();
    folder.ddn(&["convert", PLAN, "a.dxf", "--dxf-version", "R2000"]).succeeds();
    let records = folder.records("a.dxf");
    let handles: Vec<&str> =
        records.iter().skip(1).filter_map(|record| record.text(5).or(record.text(105))).collect();
    assert_eq!(handles.iter().collect::<std::collections::HashSet<_>>().len(), handles.len());
    let references = records
        .iter()
        .flat_map(|record| &record.groups)
        .filter(|(code, _)| [330, 340, 350, 390].contains(code));
    assert!(
        references.clone().count() > 50
            && references.into_iter().all(|(_, it)| it == "0" || handles.contains(&it.as_str()))
    );
}

#[test]
fn a_hatch_leaves_its_island_and_goes_to_release_12_as_a_block() {
    let solid = format!("0 HATCH 2 SOLID 70 1 {HOLED_SQUARE}");
    assert!((measured(&solid, "AREA(#1)")[0] - (100.0 - 4.0 * PI)).abs() < 0.005);
    assert_near(&measured(&format!("{solid} 75 2"), "AREA(#1)"), &[100.0]);

    let ruled =
        format!("0 HATCH 2 LINES 70 0 {HOLED_SQUARE} 75 0 78 1 53 0 43 0 44 1 45 0 46 4 79 0");
    let folder = converted("", &ruled, &[]);
    let records = folder.records("b.dxf");
    let lines: Vec<f64> =
        named(&records, "LINE").flat_map(|line| line.numbers(&[20, 10, 11])).collect();
    assert_near(
        &lines,
        [[1.0, 0.0, 10.0], [5.0, 0.0, 3.0], [5.0, 7.0, 10.0], [9.0, 0.0, 10.0]].as_flattened(),
    );
    assert_eq!(folder.entities("b.dxf").len(), 1);
}

#[test]
fn the_angles_of_a_hatchs_edges_are_at_the_centre_and_follow_its_direction() {
    // Clockwise from 0 to 90 is the quarter below the X axis.
    let quarter =
        "0 HATCH 70 1 91 1 92 1 93 2 72 2 10 0 20 0 40 2 50 0 51 90 73 0 72 1 10 0 20 -2 11 0 21 0";
    assert_extents("", quarter, [0.0, -2.0, 0.0, 2.0, 0.0, 0.0]);
    // The line at 45 degrees meets an ellipse of 4 by 3 at 2.4 each way.
    let sector = "0 HATCH 70 1 91 1 92 1 93 2 72 3 10 0 20 0 11 4 21 0 40 0.75 50 0 51 45 73 1 72 1 10 2.4 20 2.4 11 0 21 0";
    assert_extents("", sector, [0.0, 0.0, 0.0, 4.0, 2.4, 0.0]);
}

#[test]
fn a_hatch_of_endless_fineness_is_drawn_and_zoomed_but_not_written_as_lines() {
    let fine =
        format!("0 HATCH 2 FINE 70 0 {HOLED_SQUARE} 78 1 53 45 45 0 46 1e-9 79 2 49 1e-9 49 -1e-9");
    let folder = converted("", &fine, &[]);
    folder.ddn(&["convert", "--strict", "a.dxf", "c.dxf"]).fails_with("more than 2000000 lines");
    for zoom in ["1", "1E9"] {
        let screen = folder
            .replay(&format!(":ZOOM/CENTER,1,1|:ZOOM/{zoom}"), &["--open", "a.dxf"])
            .succeeds();
        assert!(screen.chars().filter(|character| ('⠁'..='⣿').contains(character)).count() > 200);
    }
}

#[test]
fn a_paragraph_is_wrapped_and_hangs_from_its_attachment_point() {
    let entities =
        converted("", r"0 MTEXT 10 5 20 20 40 3 41 18 71 1 3 {\C1;alpha}~be 1 ta~gamma\P%%c4", &[])
            .entities("b.dxf");
    assert_eq!(
        entities.iter().filter_map(|line| line.text(1)).collect::<Vec<_>>(),
        ["alpha", "beta", "gamma", "%%c4"]
    );
    let origins: Vec<f64> = entities.iter().flat_map(|line| line.numbers(&[10, 20])).collect();
    assert_near(&origins, &[5.0, 17.0, 5.0, 12.0, 5.0, 7.0, 5.0, 2.0]);
}

#[test]
fn leaders_multilines_and_tables_become_their_geometry() {
    // An arrow of 3 by 2 is 6 long and 2 wide.
    assert_extents(
        "0 DIMSTYLE 2 S 40 2 41 3",
        "0 LEADER 3 S 71 1 10 0 20 0 10 20 20 0",
        [0.0, -1.0, 0.0, 20.0, 1.0, 0.0],
    );
    let leader = "0 MULTILEADER 300 CONTEXT_DATA{ 140 0 302 LEADER{ 10 9 20 9 11 1 21 0 40 2 304 LEADER_LINE{ 10 1 20 2 305 } 303 } 301 }";
    assert_extents("", leader, [1.0, 2.0, 0.0, 11.0, 9.0, 0.0]);
    let vertex =
        |x| format!("11 {x} 21 0 12 1 22 0 13 0 23 1 74 2 41 1 41 0 75 0 74 2 41 -2 41 0 75 0");
    assert_extents(
        "",
        &format!("0 MLINE 71 1 {} {}", vertex(0), vertex(8)),
        [0.0, -2.0, 0.0, 8.0, 1.0, 0.0],
    );
    let reach = 2.0 * FRAC_1_SQRT_2;
    assert_extents(
        "0 BLOCK 2 *T1 0 LINE 11 2 0 ENDBLK",
        "0 ACAD_TABLE 2 *T1 10 5 11 1 21 1",
        [5.0, 0.0, 0.0, 5.0 + reach, reach, 0.0],
    );
}

#[test]
fn an_endless_line_crosses_the_window_without_changing_the_extents() {
    let folder = converted("", "0 POINT 10 9 20 9 0 XLINE 11 1", &[]);
    assert_near(&extents(&folder.info("a.dxf")), &[0.0, 0.0, 0.0, 9.0, 9.0, 0.0]);
    assert_has(
        &folder.replay("F.14.1|-50000,0", &["--open", "a.dxf"]).succeeds(),
        "INFINITE_LINE #2",
    );
}

#[test]
fn what_is_not_read_is_counted() {
    let info = converted("", "0 3DSOLID 0 3DSOLID 0 IMAGE 0 ACAD_PROXY_ENTITY 0 SPLINE 11 1", &[])
        .info("a.dxf");
    for phrase in [
        "(ACIS bodies), which ddn does not read, skipped: 2",
        "IMAGE",
        "ACAD_PROXY_ENTITY",
        "malformed SPLINE",
    ] {
        assert_has(&info["warnings"].to_string(), phrase);
    }
}

#[test]
fn a_layout_shows_the_model_through_its_viewport_less_its_frozen_layers() {
    let blocks = "0 LAYER 5 A1 2 SECRET 0 BLOCK_RECORD 5 B2 2 *Paper_Space0 0 BLOCK 2 *Paper_Space0
        0 VIEWPORT 10 50 20 15 40 100 41 30 69 2 12 1000 22 0 45 60 90 0 331 A1 0 ENDBLK
        0 LAYOUT 100 AcDbLayout 1 Detail 71 1 330 B2";
    let texts = "0 TEXT 10 1000 40 4 1 INSIDE 0 TEXT 10 1200 40 4 1 BEYOND 0 TEXT 8 SECRET 10 1000 20 -15 40 4 1 FROZEN";
    let folder = converted(blocks, texts, &[]);
    folder.ddn(&["convert", "a.dxf", "c.dxf", "--dxf-version", "r2000"]).succeeds();
    assert_eq!(folder.info("c.dxf")["layouts"], serde_json::json!(["Detail"]));
    for name in ["a.dxf", "b.dxf", "c.dxf"] {
        let sheet = folder.ddn(&["show", name, "--layout", "1"]).succeeds();
        assert!(!sheet.contains("BEYOND") && !sheet.contains("FROZEN"), "{sheet}");
        let column =
            sheet.lines().find_map(|line| Some(line.split_once("INSIDE")?.0.chars().count()));
        assert!(matches!(column, Some(49 | 50)), "{sheet}");
    }
    folder.ddn(&["show", "a.dxf", "--layout", "Other"]).fails_with("MODEL, Detail");
}

#[test]
fn from_2007_on_text_is_utf_8_whatever_code_page_is_named() {
    let folder = Folder::new();
    folder.write("a.dxf", groups("0 SECTION 2 HEADER 9 $ACADVER 1 AC1021 9 $DWGCODEPAGE 3 ANSI_1252 0 ENDSEC 0 TEXT 40 1 1 図é 0 EOF"));
    assert_has(&folder.run("VERIFY/#1", &["--open", "a.dxf"]).succeeds(), "TEXT = 図é");
}

#[test]
fn a_dimension_with_no_picture_is_given_one_that_says_what_it_measures() {
    let cases = [
        ("70 0 50 90 10 9 13 0 23 0 14 3 24 4", "4"),
        ("70 1 10 -4 20 3 14 3 24 4 1 <>~TYP", "5 TYP"),
        ("70 2 13 1 14 2 15 1 25 1 10 2 20 2 16 -5 26 1", "135%%d"),
        ("70 3 10 -3 15 3", "%%c6"),
        ("70 4 15 3 25 4", "R5"),
        ("70 5 13 1 24 1 10 -1 20 -1", "270%%d"),
        ("70 70 13 7 23 2 14 7 24 9", "7"),
    ];
    for (definition, text) in cases {
        let records = converted("", &format!("0 DIMENSION {definition}"), &[]).records("b.dxf");
        assert_eq!(named(&records, "TEXT").next().unwrap().text(1), Some(text));
    }
}
