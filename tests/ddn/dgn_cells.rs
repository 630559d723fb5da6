//! Cells, shared cells, cell libraries and reference attachments.

use serde_json::json;

use crate::isff::*;
use crate::support::*;

const UNTURNED: [f64; 4] = [1.0, 0.0, 0.0, 1.0];
const QUARTER_TURN_TWICE_THE_SIZE: [f64; 4] = [0.0, -2.0, 2.0, 0.0];

#[test]
fn nested_cells_keep_their_names_origins_matrices_and_linkages() {
    let inner =
        cell("KNOB", [-1.0, 0.0, 0.0, 3.0], [1000, 1200], &[line(&[1000, 1200, 900, 1200])]);
    let members = [line(&[1000, 1000, 1000, 1200]).linked(&[0, 3, 4, 5]), inner];
    let door = cell("DOOR", QUARTER_TURN_TWICE_THE_SIZE, [1000, 1000], &members);
    let folder = Folder::new();
    assert_eq!(folder.round_trip(design(2, &[door.clone(), door])), "");
    assert_eq!(folder.info("in.dgn")["types"], json!({"instance": 2}));
    assert_eq!(folder.kinds("out.dgn"), [2, 3, 2, 3, 2, 3, 2, 3]);
    for (read, written) in folder.graphics("in.dgn").iter().zip(folder.graphics("out.dgn")) {
        let fields = |it: &Element| match it.kind() {
            2 => [&it.0[..1], &it.0[36..42], &it.0[68..]].concat(),
            _ => it.contents(),
        };
        assert_eq!(fields(read), fields(&written));
    }
    // The template is the cell as it was before it was turned and scaled.
    folder.run("DELETE/ALL\nPLACE/'DOOR', 0, 0", &["--open", "in.dgn", "-o", "new.dgn"]).succeeds();
    assert_near(&extents(&folder.info("new.dgn")), &[0.0, 0.0, 0.0, 1.0, 0.5, 0.0]);
}

fn shared(kind: u8, name: &[u8], matrix: [f64; 9], origin: [i32; 3]) -> Element {
    let origin = origin.iter().flat_map(|value| value.to_le_bytes()).collect();
    element(kind, &[vec![0; 40], doubles(&matrix), origin, vec![0; 20]]).with(164, name.to_vec())
}

const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];

#[test]
fn a_shared_cell_is_drawn_where_it_is_used_and_not_where_it_is_defined() {
    let turned = [0.0, -2.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 2.0];
    let definition =
        shared(34, b"STREETLAMP", IDENTITY, [0; 3]).owning(&[line(&[0, 0, 0, 100, 0, 50])]);
    let folder = Folder::new();
    folder.round_trip(design(3, &[shared(35, b"STREETLAMP", turned, [500, 700, 0]), definition]));
    assert_eq!(folder.kinds("out.dgn"), [34, 3, 35]);
    for name in ["in.dgn", "out.dgn"] {
        assert_near(&extents(&folder.info(name)), &[5.0, 7.0, 0.0, 5.0, 9.0, 1.0]);
    }
}

#[test]
fn a_shared_cell_that_contains_itself_is_refused() {
    let within = shared(35, b"LOOP", IDENTITY, [0; 3]);
    let definition = shared(34, b"LOOP", IDENTITY, [0; 3]).owning(std::slice::from_ref(&within));
    let folder = Folder::new();
    folder.write("in.dgn", design(3, &[definition, within]));
    folder.ddn(&["info", "in.dgn"]).fails_with("LOOP contains itself");
}

fn doors() -> Vec<u8> {
    let door = vec![line(&[0, 0, 300, 0]), cell("KNOB", UNTURNED, [300, 0], &[])];
    library(&[("DOOR", door), ("KNOB", vec![line(&[0, 0, 0, 100])]), ("SINK", vec![square(0, 9)])])
}

#[test]
fn a_cell_is_placed_from_the_library_at_the_active_angle_and_scale() {
    let folder = Folder::new();
    folder.write("doors.cel", doors()).write("plan.dgn", design(2, &[]));
    let keys = "RC=doors.cel|AA=90|AS=2|AC=door|10,20|]";
    folder.replay(keys, &["--open", "plan.dgn", "-o", "out.tape3"]).succeeds();
    // The cell takes the drawing's 100 UORs to the foot.
    assert_within(&extents(&folder.info("out.tape3")), &[8.0, 20.0, 0.0, 10.0, 26.0, 0.0], 1e-4);
    let listed = folder.run("LIST/TEMPLATES", &["--open", "out.tape3"]).succeeds();
    let (of_part, of_library) = listed.split_once("ELEMENTS CELL").unwrap();
    assert!(of_part.contains("KNOB") && !of_part.contains("SINK"), "{listed}");
    assert_has(of_library, "1 SINK   OAK");
    folder.run("PLACE/'SIN', 0, 0", &["--open", "out.tape3"]).fails_with("SINK");
    folder.run("LIBRARY/'plan.dgn'", &[]).fails_with("not a cell library");
}

#[test]
fn a_library_is_written_with_nested_cells_by_name_and_the_model_as_a_cell() {
    let folder = Folder::new();
    let ran = folder.write("doors.cel", doors()).ddn(&["convert", "doors.cel", "again.cel"]);
    assert_has(&ran.err, "no working units");
    assert_eq!(folder.kinds("again.cel"), [1, 3, 2, 1, 3, 1, 6]);
    assert_eq!(folder.graphics("again.cel")[0].0[52..56], radix_50("OAK"));

    folder.run("CIRCLE/1, 0, 0.25", &["-o", "washer.cel"]).succeeds();
    assert_eq!(folder.graphics("washer.cel")[0].0[32..36], radix_50("WASHER"));
    folder.run("LIBRARY/'washer.cel'\nPLACE/'WASHER', 5, 5", &["-o", "out.dxf"]).succeeds();
    assert_near(&extents(&folder.info("out.dxf")), &[5.75, 4.75, 0.0, 6.25, 5.25, 0.0]);
}

/// Puts the point (100, 0) of the other file at (1000, 2000), turned a quarter and doubled.
fn attachment(name: &str) -> Element {
    let matrix = doubles(&[0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 2.0]);
    let transform = [longs(&[100, 0, 0]), matrix, longs(&[1000, 2000, 0])].concat();
    let named = [words(&[name.len() as u16]), name.as_bytes().to_vec()].concat();
    let blank = element(5, &[vec![0; 458]]).on_level(9);
    blank.with(36, named).with(106, words(&[2])).with(124, vec![0xFF; 64]).with(188, transform)
}

#[test]
fn a_reference_beside_the_drawing_is_shown_and_goes_back_as_an_attachment() {
    let folder = Folder::new();
    folder.write("Site.DGN", design(2, &[line(&[100, 0, 400, 0])]));
    let reference = attachment("QS1:[40,3]SITE.DGN;2");
    assert_eq!(folder.round_trip(design(2, std::slice::from_ref(&reference))), "");
    assert_near(&extents(&folder.info("in.dgn")), &[10.0, 20.0, 0.0, 10.0, 26.0, 0.0]);
    assert_eq!(folder.elements("out.dgn")[3..], [reference]);
    folder.run("TRANSLATE/ALL, 1, 2", &["--open", "in.dgn", "-o", "moved.dgn"]).succeeds();
    assert_eq!(folder.elements("moved.dgn")[3].longs(280, 2), [1100, 2200]);
}

#[test]
fn references_that_are_missing_circular_or_too_deep_are_kept_and_reported() {
    let folder = Folder::new();
    let warnings = |name: &str| folder.info(name)["warnings"].to_string();
    folder.round_trip(design(2, &[attachment("/elsewhere/gone.dgn")]));
    assert_has(&warnings("out.dgn"), "not beside the drawing");
    folder.write("a.dgn", design(2, &[attachment("b.dgn")]));
    folder.write("b.dgn", design(2, &[attachment("a.dgn"), line(&[0, 0, 1, 1])]));
    assert_has(&warnings("a.dgn"), "attached to itself");
    for number in 0..12 {
        folder.write(&format!("{number}.dgn"), design(2, &[attachment(&(number + 1).to_string())]));
    }
    assert_has(&warnings("0.dgn"), "nested more than 8 deep");
    let names: Vec<String> = (0..256).map(|number| format!("leaf{number}.dgn")).collect();
    names.iter().for_each(|name| _ = folder.write(name, design(2, &[])));
    folder.write("many.dgn", design(2, &Vec::from_iter(names.iter().map(|it| attachment(it)))));
    assert_has(&warnings("many.dgn"), "255");
}
