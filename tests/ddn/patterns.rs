//! Patterns, masters and schematics.

use crate::support::*;

/// A triangle 6 wide and 5 high, whose origin is its left corner.
const FLAG: &str = "T = TRIANG/10, 10, 16, 10, 10, 15\n";

fn extents_of(folder: &Folder, source: &str) -> Vec<f64> {
    folder.run(source, &["-o", "out.dxf"]).succeeds();
    extents(&folder.info("out.dxf"))
}

fn with_pattern() -> Folder {
    let folder = Folder::new();
    let source = "LEVEL/7\nCOLOR/3\nEDGE = LINE/10, 10, 16, 10\nPOLE = LINE/10, 10, 10, 15\n\
                  PATTERN/CREATE, 'FLAG', EDGE, POLE, AT, 10, 10";
    folder.run(source, &[]).succeeds();
    folder
}

#[test]
fn a_pattern_is_scaled_turned_and_converted_to_the_units_of_the_part() {
    let folder = with_pattern();
    let turned = "PATMODE/SCALE, 2\nPATMODE/ROTATE, 90\nPATTERN/'FLAG', AT, 100, 0";
    assert_near(&extents_of(&folder, turned), &[90.0, 0.0, 0.0, 100.0, 12.0, 0.0]);
    let in_inches = extents_of(&folder, "UNITS/INCH\nPATTERN/'FLAG', AT, 0, 0");
    assert_near(&in_inches, &[0.0, 0.0, 0.0, 6.0 / 25.4, 5.0 / 25.4, 0.0]);
    let on_circle = "C = CIRCLE/0, 0, 1\nPATTERN/'FLAG', NORMAL, C, AT, 9, 0";
    assert_near(&extents_of(&folder, on_circle), &[-1.0, -6.0, 0.0, 6.0, 1.0, 0.0]);
}

#[test]
fn a_pattern_takes_its_level_colour_names_and_grouping_from_the_modals() {
    let folder = with_pattern();
    for (modals, level, colour) in [
        ("", "7", "3"),
        ("PATMODE/OFFSET, 100\nPATMODE/COLOR, 'RED'", "107", "1"),
        ("LEVEL/2\nCOLOR/5\nPATMODE/LEVEL, 'CURRENT'\nPATMODE/COLOR, 'CURRENT'", "2", "5"),
    ] {
        folder.run(&format!("{modals}\nPATTERN/'FLAG', AT, 0, 0"), &["-o", "out.dxf"]).succeeds();
        let line = &folder.entities("out.dxf")[0];
        assert_eq!([line.text(8), line.text(62).map(str::trim)], [Some(level), Some(colour)]);
    }
    let loose = "PATMODE/GROUP, OFF\nPATMODE/NAMES, KEEP\nPATTERN/'FLAG', AT, 0, 0";
    folder.run(loose, &["-o", "loose.tape3"]).succeeds();
    assert_eq!(folder.info("loose.tape3")["types"], serde_json::json!({"line": 2}));
    let printed = folder.run("PRINT/LENGTH(POLE)", &["--open", "loose.tape3"]).succeeds();
    assert_near(&numbers_in(&printed), &[5.0]);
}

#[test]
fn the_blocks_of_a_drawing_serve_as_a_library_and_are_never_written_to() {
    let folder = Folder::new();
    let drawing = dxf("0 BLOCK 2 TICK 10 1 20 1 0 LINE 10 1 20 1 11 4 21 5 0 ENDBLK", "");
    folder.write("blocks.dxf", &drawing);
    folder.run("PATTERN/SECONDARY, 'blocks.dxf'\nPATTERN/COPY, '*', TO, PRIMARY", &[]).succeeds();
    assert_near(&extents_of(&folder, "PATTERN/'TICK', AT, 0, 0"), &[0.0, 0.0, 0.0, 3.0, 4.0, 0.0]);
    folder
        .run("PATTERN/PRIMARY, 'blocks.dxf'\nPATTERN/DELETE, 'TICK'", &[])
        .fails_with("blocks.dxf");
    assert_eq!(folder.read("blocks.dxf"), drawing.as_bytes());
    folder
        .run("PATTERN/DELETE, 'TICK'\nPATTERN/'TICK', AT, 0, 0", &[])
        .fails_with("no library has");
}

#[test]
fn an_edit_of_a_master_changes_every_instance_but_one_that_was_unlinked() {
    let folder = Folder::new();
    let placed = format!("{FLAG}A = MASTER/'FLAG', T, AT, 10, 10\nB = PLACE/'FLAG', 50, 0\n");
    let edit = |ending: &str| format!("MASTER/EDIT, A\nCIRCLE/10, 10, 9\nMASTER/END, {ending}");
    for (steps, expected) in [
        (edit("KEEP"), [1.0, -9.0, 0.0, 59.0, 19.0, 0.0]),
        (edit("DROP"), [10.0, 0.0, 0.0, 56.0, 15.0, 0.0]),
        (format!("MASTER/UNLINK, B\n{}", edit("KEEP")), [1.0, 0.0, 0.0, 56.0, 19.0, 0.0]),
        (format!("MASTER/EXPLODE, B\n{}", edit("KEEP")), [1.0, 0.0, 0.0, 56.0, 19.0, 0.0]),
        ("MASTER/MIRROR, B, XAXIS".to_owned(), [10.0, -5.0, 0.0, 56.0, 15.0, 0.0]),
    ] {
        assert_near(&extents_of(&folder, &format!("{placed}{steps}")), &expected);
    }
    folder.run(&format!("{placed}MASTER/DELETE, 'FLAG'"), &[]).fails_with("instance");
}

const CIRCUIT: &str = "R1 = ELEMENT/'RESISTOR', 'R1', AT, 0, 0, VALUE, '=1k'\n\
                       R2 = ELEMENT/'RESISTOR', 'R2', AT, 40, 0, VALUE, '=1k'\n\
                       N = NET/'MID', 'R1.2', 'R2.1'\n";

#[test]
fn a_net_follows_its_elements_and_loose_pins_are_named() {
    let source = format!("{CIRCUIT}TRANSLATE/R2, 10, 30\nSCHEMATIC/CHECK");
    assert_eq!(
        Folder::new().run(&source, &[]).succeeds(),
        "PIN R1.1 IS NOT CONNECTED\nPIN R2.2 IS NOT CONNECTED\n2 ELEMENTS, 1 SIGNAL: 2 FAULTS\n"
    );
}

#[test]
fn the_net_list_and_the_parts_list_are_csv_in_which_text_stays_text() {
    let folder = Folder::new();
    let source = format!("{CIRCUIT}SCHEMATIC/NETS, 'nets.csv'\nSCHEMATIC/PARTS, 'parts.csv'");
    assert_has(&folder.run(&source, &[]).err, "2 faults");
    let rows = |name| String::from_utf8(folder.read(name)).unwrap().replace(['\r', '"'], "");
    assert_eq!(
        rows("nets.csv"),
        "SIGNAL,ELEMENT,PIN,SYMBOL\nMID,R1,2,RESISTOR\nMID,R2,1,RESISTOR\n"
    );
    assert_eq!(rows("parts.csv"), "ITEM,COUNT,SYMBOL,VALUE,ELEMENTS\n1,2,RESISTOR,'=1k,R1 R2\n");
}
