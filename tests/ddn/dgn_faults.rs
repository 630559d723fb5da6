//! Design files that are cut short or malformed.

use serde_json::json;

use crate::isff::*;
use crate::support::*;

#[test]
fn a_file_that_is_cut_short_gives_what_was_whole_and_says_where_it_ends() {
    let (folder, bytes) = (Folder::new(), design(2, &[line(&[0, 0, 1, 1]), line(&[0, 0, 2, 2])]));
    let info = |length: usize| folder.write("in.dgn", &bytes[..length]).info("in.dgn");
    assert_eq!(info(bytes.len() - 2)["warnings"], json!([]));
    let cut = info(bytes.len() - 9);
    assert_eq!(cut["entities"], 1);
    assert_has(&cut["warnings"].to_string(), "byte 1588");
    folder.ddn(&["convert", "--strict", "in.dgn", "out.dxf"]).fails_with("cut short");
    folder.write("in.dgn", &bytes[..700]).ddn(&["info", "in.dgn"]).fails_with("byte 700");
}

#[test]
fn a_count_that_its_element_cannot_hold_skips_only_that_element() {
    let boastful = vertices(4, &[[0, 0], [1, 1]]).with(36, words(&[0xFFFF]));
    let poleless = element(24, &[words(&[0, 0, 0, 0xFFFF, 0, 2, 0, 0xFFFF, 0, 2, 0])]);
    let deleted = line(&[0, 0, 5, 5]).with(1, vec![0x83]);
    let folder = Folder::new();
    let info = folder
        .write("in.dgn", design(2, &[boastful, poleless, deleted, square(0, 1)]))
        .info("in.dgn");
    assert_eq!(info["types"], json!({"string": 1}));
    assert_has(&info["warnings"].to_string(), "skipped: 2 (first: type 4 at byte 1536");
}

#[test]
fn cells_nested_past_the_limit_are_refused_with_the_place() {
    let nest = |inner, _| cell("", [1.0, 0.0, 0.0, 1.0], [0, 0], &[inner]);
    let folder = Folder::new();
    folder.write("in.dgn", design(2, &[(0..150).fold(line(&[0, 0, 1, 1]), nest)]));
    assert_has(&folder.ddn(&["info", "in.dgn"]).fails_with("nested more than 100 deep"), "at byte");
}

#[test]
fn check_names_an_element_that_is_drawn_outside_its_range() {
    let [inside, outside] =
        [500, 400].map(|end| line(&[0, 0, 500, 0]).ranged([0, 0, 0, end, 0, 0]));
    let folder = Folder::new();
    let ran = folder.write("in.dgn", design(2, &[inside, outside])).ddn(&["check", "in.dgn"]);
    assert_has(&ran.out, "1 elements inside, 1 outside\ntype 3 at byte 1588: 100 UORs outside");
    ran.fails_with("outside their ranges");
}

#[test]
fn version_8_is_refused_with_version_7_as_a_way_out() {
    let folder = Folder::new();
    folder
        .write("in.dgn", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")
        .ddn(&["info", "in.dgn"])
        .fails_with("DGN V7");
}

#[test]
fn no_word_of_a_file_can_be_spoilt_so_that_ddn_panics() {
    let links = [arc(0, degrees(90), 100.0, [0.0; 2]), vertices(4, &[[0, 100], [0, 0], [100, 0]])];
    let members = [chain(14, &links).filled(2), text(b"AB", 60, [0, 0])];
    let sound = design(2, &[cell("DOOR", [1.0, 0.0, 0.0, 1.0], [0, 0], &members)]);
    let folder = Folder::new();
    let mut arguments = ["convert", "--to", "dgn", "--out-dir", "out"].map(String::from).to_vec();
    for at in (1536..sound.len()).step_by(2) {
        for word in [0, 0x7FFF, 0xFFFE] {
            arguments.push(format!("{at}-{word}.dgn"));
            folder.write(
                &arguments[arguments.len() - 1],
                Element(sound.clone()).with(at, words(&[word])).0,
            );
        }
    }
    let ran = folder.ddn(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(matches!(ran.code, Some(0 | 1)) && !ran.err.contains("panicked"), "{}", ran.err);
}
