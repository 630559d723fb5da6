//! What survives DXF to TAPE3 to DXF.

use crate::support::*;

/// Every group of `original` has the same value in `copy`. A group that is 0 may be left out.
fn is_kept(original: &Record, copy: &Record) -> bool {
    let has = |(code, value): &(i32, String)| {
        let number = value.parse::<f64>().ok();
        let is_same = |(other, text): &(i32, String)| {
            other == code && (text == value || number.is_some() && text.parse().ok() == number)
        };
        copy.groups.iter().any(is_same) || number == Some(0.0) && copy.text(*code).is_none()
    };
    original.name == copy.name && original.groups.iter().all(has)
}

#[track_caller]
pub fn assert_survives(source: &str, release: &str) {
    let folder = Folder::new();
    folder.write("a.dxf", source).ddn(&["convert", "--strict", "a.dxf", "a.tape3"]).succeeds();
    folder.ddn(&["convert", "--strict", "a.tape3", "b.dxf", "--dxf-version", release]).succeeds();
    let written = folder.records("b.dxf");
    for record in folder.records("a.dxf").iter().filter(|record| record.name != "TABLE") {
        assert!(written.iter().any(|copy| is_kept(record, copy)), "{record:?}");
    }
    assert_eq!(folder.entities("a.dxf").len(), folder.entities("b.dxf").len());
}

#[test]
fn the_plan_survives_group_for_group() {
    assert_survives(&std::fs::read_to_string(PLAN).unwrap(), "r12");
}

#[test]
fn the_rarer_entities_and_tables_survive() {
    let tables = "0 VIEW 2 NEAR 70 0 40 5 10 1 20 2 41 7 0 VPORT 2 *ACTIVE 40 9 0 VPORT 2 *ACTIVE 40 8
        0 APPID 2 MINE 0 DIMSTYLE 2 FINE 5 DOT 140 1.8 0 STYLE 2 ~ 70 1 3 es.shx 0 LAYER 2 LOCKED 70 4 62 2
        0 BLOCK 2 SITE 70 4 1 site.dwg 0 ENDBLK";
    let entities = "0 TRACE 10 1 11 2 12 3 22 1 13 4 23 1  0 SHAPE 10 1 40 2 2 FUSE 50 30
        0 TEXT 10 1 40 2 1 a%%db%%uc 41 0.8 51 15 71 6 72 1 73 2 11 5  0 ATTDEF 40 1 1 x 3 Ask 2 TAG 70 9 73 4 74 1 11 2
        0 POINT 67 1 10 3  0 POINT 60 1 62 0 6 BYBLOCK 10 4  0 INSERT 2 SITE 43 -2
        0 INSERT 2 SITE 41 1e-170  0 POLYLINE 70 129 0 VERTEX 10 6 0 VERTEX 10 7 0 SEQEND
        0 POLYLINE 70 53 71 1 72 2 73 2 74 1 75 6
          0 VERTEX 10 1 70 80 0 VERTEX 10 2 70 80 0 VERTEX 10 3 70 72 0 VERTEX 10 4 70 72 0 SEQEND
        0 VIEWPORT 67 1 10 5 40 8 41 6 68 1 69 1 1001 ACAD 1000 MVIEW 1002 { 1070 16 1002 }";
    assert_survives(&dxf(tables, entities).replace("\n \n", "\n\n"), "r12");
}

#[test]
fn names_pens_exact_colours_and_blanking_come_back() {
    let folder = Folder::new();
    folder.run("PEN/3\nCOLOR/'#FE0101'\nHUB = POINT/1,2\nBLANK/HUB", &["-o", "a.dxf"]).succeeds();
    assert_eq!(folder.entities("a.dxf")[0].text(62), Some("1"));
    let data = folder.run("VERIFY/HUB", &["--open", "a.dxf"]).succeeds();
    assert_has(&data, "BLANKED");
    assert_has(&data, "3, #FE0101, BYLEVEL");
}

#[test]
fn text_in_any_code_page_comes_out_as_the_same_characters() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("ANSI_1252", b"gr\xFCn", "gr\u{FC}n"),
        ("DOS850", b"gr\x81n", "gr\u{FC}n"),
        ("ANSI_1251", b"\xC4\xE0", r"\U+0414\U+0430"),
        ("ANSI_932", b"\x95\x5C", r"\U+8868"),
    ];
    for (page, bytes, written) in cases {
        let before =
            groups(&format!("0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 {page} 0 ENDSEC 0 TEXT 40 1 1"));
        let folder = Folder::new();
        folder.write("a.dxf", [before.as_bytes(), bytes, b"\n0\nEOF\n"].concat());
        folder.ddn(&["convert", "--strict", "a.dxf", "b.dxf"]).succeeds();
        assert_eq!(folder.entities("b.dxf")[0].text(1), Some(written));
    }
}

#[test]
fn binary_dxf_reads_as_its_ascii_twin() {
    let mut bytes =
        b"AutoCAD Binary DXF\r\n\x1A\0\0SECTION\0\x02ENTITIES\0\0CIRCLE\0\x3E\x05\0\x0A".to_vec();
    bytes.extend([&1.5f64.to_le_bytes()[..], b"\x28", &0.1f64.to_le_bytes()].concat());
    bytes.extend(
        b"\xFF\xE9\x03APP\0\xFF\xEC\x03\x02\xAB\xCD\xFF\x2F\x04\x01\0\x01\0\0ENDSEC\0\0EOF\0",
    );
    let folder = Folder::new();
    folder
        .write("binary.dxf", bytes)
        .write("ascii.dxf", dxf("", "0 CIRCLE 62 5 10 1.5 40 0.1 1001 APP 1004 ABCD 1071 65537"));
    folder
        .ddn(&["convert", "--to", "dxf", "--out-dir", "out", "binary.dxf", "ascii.dxf"])
        .succeeds();
    assert_eq!(folder.records("out/binary.dxf"), folder.records("out/ascii.dxf"));
}

#[test]
fn importing_twice_keeps_both_and_matches_levels_by_name() {
    let folder = Folder::new();
    let ran = folder.run(&format!("IMPORT/'{PLAN}'"), &["--open", PLAN, "-o", "twice.dxf"]);
    assert_has(&ran.err, "DOOR is now DOOR_2");
    let (once, twice) = (folder.info(PLAN), folder.info("twice.dxf"));
    assert_eq!((&twice["entities"], &twice["levels"]), (&24.into(), &once["levels"]));
    assert_near(&extents(&twice), &extents(&once));
}

#[test]
fn a_model_that_is_written_on_all_cores_keeps_its_order_and_its_warnings() {
    let mut entities = String::new();
    for x in 0..5000 {
        entities += &format!("0 POINT 10 {x} 20 0 ");
        if x % 2000 == 0 {
            entities +=
                "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 1 10 2 20 0 ";
        } else if x == 3500 {
            // Too long to be held in memory.
            entities += "0 LWPOLYLINE 8 LONG 90 120000 ";
            entities.extend((0..120_000).map(|x| format!("10 {x}.25 20 {} ", x % 2)));
        }
    }
    let folder = Folder::new();
    folder.write("a.dxf", dxf("", &entities));
    assert_has(&folder.ddn(&["convert", "a.dxf", "b.dxf"]).err, "r2000 keeps them): 3");
    let written = folder.entities("b.dxf");
    let of_kind = |kind| written.iter().filter(move |record| record.name == kind);
    assert!(of_kind("POINT").map(|point| point.numbers(&[10])[0]).eq((0..5000).map(f64::from)));
    assert_eq!(of_kind("VERTEX").filter(|it| it.text(8) == Some("LONG")).count(), 120_000);
    folder.ddn(&["convert", "a.dxf", "c.dxf", "--binary"]).succeeds();
    assert_eq!(folder.info("c.dxf")["entities"], 5004);
}
