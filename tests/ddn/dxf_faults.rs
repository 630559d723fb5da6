//! DXF that is untidy, damaged or hostile.

use crate::support::*;

fn plan() -> String {
    std::fs::read_to_string(PLAN).unwrap()
}

#[test]
fn an_untidy_file_gives_the_same_drawing_as_the_clean_one() {
    let plan = plan();
    let utf16 = format!("\u{FEFF}{plan}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let variants: [Vec<u8>; 11] = [
        format!("\u{FEFF}{plan}").into(),
        utf16,
        plan.replace('\n', "\r\n").into(),
        plan.replace('\n', "\r").into(),
        plan.replace('\n', "\n\n").into(),
        plan.replace("\n  0\n", "\n\n  0\n").replace("\n 40\n", "\n 40\n\n").into(),
        plan.replace("LINE\n", "line\n").replace("SECTION", "Section").into(),
        plan.replace(".0\n", ",0\n").replace("0.4", "0,4").into(),
        plan.replace(" 70\n1\n", " 70\n1.0\n").into(),
        plan.replace("  0\nEOF\n", "").into(),
        format!("999\nnote\n{plan}\x1A rubbish\n0\nLINE\n").into(),
    ];
    let folder = Folder::new();
    folder.ddn(&["convert", PLAN, "clean.dxf"]).succeeds();
    for (index, variant) in variants.iter().enumerate() {
        folder.write("a.dxf", variant).ddn(&["convert", "--strict", "a.dxf", "b.dxf"]).succeeds();
        assert!(folder.read("b.dxf") == folder.read("clean.dxf"), "variant {index}");
    }
}

#[test]
fn numbers_are_read_exactly() {
    let spellings = [
        "0.1",
        "-123456.789012",
        "1.2345678901234567",
        "1E-7",
        "+.5",
        "5.",
        "9007199254740993",
        "0.000000000000001",
    ];
    let points: String = spellings.iter().map(|number| format!("0 POINT 10 {number} ")).collect();
    let folder = Folder::new();
    folder.write("a.dxf", dxf("", &points)).ddn(&["convert", "a.dxf", "b.dxf"]).succeeds();
    let found: Vec<f64> =
        folder.entities("b.dxf").iter().flat_map(|point| point.numbers(&[10])).collect();
    assert_eq!(found, spellings.map(|number| number.parse::<f64>().unwrap()));
}

#[test]
fn a_malformed_entity_is_skipped_with_its_line_and_the_rest_are_read() {
    let cases = [
        ("0 LINE 10 abc", "line 16: 'abc' is not a number"),
        ("0 LINE 10 nan", "line 16: 'nan' is not a number"),
        ("0 TEXT 1 two lines 40 1", "line 17: 'lines' is not a group code"),
        ("0 LINE 10 1e99", "beyond 1e30"),
        ("0 RAY 10 1e99 11 1", "beyond 1e30"),
        ("0 INSERT 2 A 41 1e99", "beyond 1e30"),
        ("0 POLYLINE 0 VERTEX 0 VERTEX 10 ? 0 VERTEX 0 SEQEND", "bad vertex"),
        ("0 POLYLINE 70 16 71 9 72 9 0 VERTEX 0 SEQEND", "do not fill their rows"),
    ];
    for (entity, phrase) in cases {
        let info = Folder::new()
            .write("a.dxf", dxf("", &format!("0 POINT {entity} 0 POINT")))
            .info("a.dxf");
        assert_eq!(info["entities"], 2, "{entity}");
        assert_has(&info["warnings"].to_string(), phrase);
    }
}

#[test]
fn a_file_cut_anywhere_gives_what_was_whole_and_says_so() {
    let (folder, plan) = (Folder::new(), plan());
    let mut last_count = 0;
    for length in (30..plan.len() - 25).step_by(61) {
        let ran = folder.write("a.dxf", &plan[..length]).ddn(&["convert", "a.dxf", "b.dxf"]);
        assert_has(&ran.err, "ends at line");
        if ran.code == Some(0) {
            let count = folder.info("b.dxf")["entities"].as_u64().unwrap();
            assert!(count >= last_count, "cut at {length}");
            last_count = count;
        } else {
            assert_eq!((ran.code, last_count), (Some(1), 0));
        }
    }
    assert_eq!(last_count, 12);
}

#[test]
fn blocks_that_contain_themselves_or_expand_without_end_are_refused() {
    let chain = |length: usize, inserts: usize| -> String {
        let block = |n: usize| {
            format!(
                "0 BLOCK 2 B{n} {} 0 ENDBLK ",
                format!("0 INSERT 2 B{} ", n + 1).repeat(inserts)
            )
        };
        (0..length).map(block).collect::<String>()
            + &format!("0 BLOCK 2 B{length} 0 POINT 0 ENDBLK")
    };
    let cases = [
        (
            "0 BLOCK 2 B0 0 INSERT 2 C 0 ENDBLK 0 BLOCK 2 C 0 INSERT 2 B0 0 ENDBLK".to_owned(),
            "",
            "contains itself",
        ),
        (chain(5000, 1), "", "nested more than 100 deep"),
        (chain(40, 10), "", "more than 100000000 entities"),
        (chain(0, 0), "70 32767 71 32767", "more than 100000000 entities"),
    ];
    for (blocks, array, cause) in cases {
        let drawing = dxf(&blocks, &format!("0 INSERT 2 B0 {array}"));
        Folder::new().write("a.dxf", drawing).ddn(&["show", "a.dxf"]).fails_with(cause);
    }
}

#[test]
fn a_missing_block_and_an_assumed_code_page_are_reported() {
    let drawing = dxf("", "0 INSERT 2 LOST 0 TEXT 40 1 1 ?")
        .into_bytes()
        .into_iter()
        .map(|byte| if byte == b'?' { 0xC4 } else { byte });
    let folder = Folder::new();
    let warnings =
        folder.write("a.dxf", drawing.collect::<Vec<u8>>()).info("a.dxf")["warnings"].to_string();
    assert_has(&warnings, "not defined, so not drawn: 1 (LOST)");
    assert_has(&warnings, "unstated code page");
    assert_has(
        &folder.run("VERIFY/#2", &["--open", "a.dxf", "--encoding", "cp1251"]).succeeds(),
        "TEXT = Д",
    );
}
