//! The grid, feet and inches, levels, and the measures of menu 14.

use crate::support::*;

#[track_caller]
fn printed(source: &str) -> String {
    Folder::new().run(source, &[]).succeeds()
}

#[track_caller]
fn screen(keys: &str) -> String {
    Folder::new().replay(keys, &[]).succeeds()
}

#[test]
fn the_crosshair_snaps_to_a_grid_with_its_own_dx_dy_and_origin() {
    let grid = "F.1.16.1|10|4|F.1.16.2|2.5,1|:ZOOM/CENTER, 31, 22|F.9.1";
    assert_has(&screen(grid), "GRID X=32.50 Y=21.00");
    assert_has(&screen(&format!("{grid}|:GRID/7")), "GRID X=30.50 Y=22.00");
}

#[test]
fn the_grid_shows_a_dot_for_each_node_and_thins_out_when_they_crowd() {
    let dots = |keys: &str| {
        let screen = screen(&format!(":ZOOM/WINDOW, 5, 5, 195, 145|{keys}|R"));
        screen.chars().filter(|character| ('⠁'..='⣿').contains(character)).count()
    };
    assert_eq!(dots(":GRID/20, 50"), 0);
    // X is 20 to 180 and Y is 50 and 100; the window's margin takes in X = 0 and 200, and Y = 0 and 150.
    assert_eq!(dots(":GRID/20, 50|F.1.16.3|ON"), 11 * 4);
    assert_eq!(dots(":GRID/1E-9|F.1.16.3|ON"), dots(":GRID/10|F.1.16.3|ON"));
    assert_eq!(dots(":GRID/1E30|:GRID/ORIGIN, 1E29, 0|F.1.16.3|ON"), 0);
}

#[test]
fn feet_and_inches_are_a_length_in_any_units() {
    let lengths =
        r#"PRINT/5'6", 5'-6 1/2", 5'6, -5' 6", 3/4", 6-1/2", 1.5', 5'-1', 5' - 6", 2*5’6”"#;
    let inches = [66.0, 66.5, 66.0, -66.0, 0.75, 6.5, 18.0, 48.0, 54.0, 132.0];
    for (units, inch) in [("FTIN", 1.0), ("INCH", 1.0), ("MM", 25.4), ("FOOT", 1.0 / 12.0)] {
        let values = numbers_in(&printed(&format!("UNITS/{units}\n{lengths}")));
        assert_near(&values, &inches.map(|value| value * inch));
    }
    assert_eq!(printed("PRINT/6-1/2, 3/4, 5, 'it''s'"), "5.5 0.75 5 it's\n");
    let folder = Folder::new();
    folder.write("in.dxf", dxf("", ""));
    folder.run("PRINT/5'", &["--open", "in.dxf"]).fails_with("while UNITS are not stated");
}

#[test]
fn a_space_within_a_length_does_not_make_two_numbers_of_it_at_a_prompt() {
    let keys = r#"F.19.1|FTIN|AZ=1' 6"|F.11.2|10' 2'-3 1/4"|6 1/2"|]|F.14.1|#1"#;
    let screen = screen(keys);
    for phrase in [
        r#"D=1'-6""#,
        "ft-in",
        r#"CENTER = 10'-0", 2'-3 1/4", 1'-6""#,
        r#"RADIUS = 0'-6 1/2""#,
        r#"LENGTH = 3'-4.840704496667""#,
        r#"X=10'-0" Y=2'-3 1/4""#,
    ] {
        assert_has(&screen, phrase);
    }
    assert_has(&printed("UNITS/FTIN\nDISTANCE/0, 0, 3', -4'"), r#"DISTANCE = 5'-0""#);
    assert_has(&printed("UNITS/FTIN\nUNITS/INCH\nDISTANCE/0, 0, 3', -4'"), "DISTANCE = 60");
}

#[test]
fn the_modals_are_filed_and_listed() {
    let folder = Folder::new();
    let source = "UNITS/FTIN\nGRID/1', 6\nGRID/ORIGIN, 1, 2\nGRID/DISPLAY, ON\nCOLOR/BY, PEN\n\
                  CHAIN/TOLERANCE, 1/64\nCONSTRAIN/EXCLUDE, TYPE, HATCH";
    folder.run(source, &["-o", "a.tape3"]).succeeds();
    let listed = folder.run("LIST/MODALS", &["--open", "a.tape3"]).succeeds();
    for line in [
        "UNITS = ft-in",
        r#"GRID = 1'-0", 0'-6""#,
        r#"GRID ORIGIN = 0'-1", 0'-2""#,
        "GRID DISPLAY = ON",
        "COLOR BY = PEN",
        r#"CHAIN TOLERANCE = 0'-0 1/64""#,
        "CONSTRAINTS = EXCLUDE TYPE HATCH",
    ] {
        assert_has(&listed, line);
    }
    assert_eq!(folder.info("a.tape3")["units"], "inch");
}

/// The rows of the list of levels, with single spaces.
fn levels_after(source: &str) -> Vec<String> {
    let drawing = "POINT/0, 0\nLEVEL/NEW, 'A-WALL'\nPOINT/1, 0\nPOINT/2, 0\n\
                   LEVEL/NEW, 'A-DOOR'\nCIRCLE/0, 0, 5";
    let listed = printed(&format!("{drawing}\n{source}\nLIST/LEVELS"));
    let rows = listed.lines().skip(1);
    rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn levels_are_started_isolated_merged_and_purged() {
    assert_eq!(
        levels_after("LEVEL/ONLY, 'a-*'\nLEVEL/2, PEN, 4\nRELEVEL/#2, TO, 'A-DOOR'"),
        ["0 OFF 1 7 0 SOLID 0", "1 ON 1 7 0 SOLID A-WALL", "2 ON 2 7 4 SOLID A-DOOR"]
    );
    assert_eq!(
        levels_after(
            "LEVEL/'A-WALL', INTO, 9\nLEVEL/2, UNNAME\nPURGE/LEVELS\nLEVEL/OF, #2\nPOINT/5, 5"
        ),
        ["0 ON 1 7 0 SOLID 0", "2 ON 1 7 0 SOLID 2", "9 ON 3 7 0 SOLID 9"]
    );
    for (source, phrase) in [
        ("LEVEL/NEW, 'A'\nLEVEL/NEW, 'a'", "a already stands for level 1"),
        ("LEVEL/NEW, 'A,B'", "cannot have a comma"),
        ("LEVEL/3, INTO, 3", "into itself"),
        ("LEVEL/ONLY, 'B-*'", "no level has a name like B-*"),
    ] {
        Folder::new().run(source, &[]).fails_with(phrase);
    }
}

#[test]
fn an_angle_is_between_the_arms_that_are_pointed_at_or_else_the_longer_ones() {
    let lines = ":A = LINE/-20, 0, 100, 0|:B = LINE/60, 60, -30, -30|F.14.3";
    assert_has(&screen(&format!("{lines}|A|B")), "ANGLE = 45");
    assert_has(&screen(&format!("{lines}|50,0|-20,-20")), "ANGLE = 135");
    let skew = "A = LINE/0, 0, 0, 9, 0, 0\nB = LINE/0, 0, 5, 1, SQRT(3), 5\nANGLE/A, B";
    assert_eq!(printed(skew), "ANGLE = 60\nSUPPLEMENT = 120\n");
    let parallel = "A = LINE/0, 0, 4, 3\nB = LINE/4, 8, 0, 5\nANGLE/A, B";
    assert_eq!(printed(parallel), "ANGLE = 0\nPARALLEL, AT A DISTANCE OF 4\n");
    assert_eq!(printed("ANGLE/AT, 1,1,1, 2,1,1, 1,1,7"), "ANGLE = 90\nREFLEX ANGLE = 270\n");
    Folder::new().run("ANGLE/AT, 1,1, 1,1, 2,2", &[]).fails_with("the vertex itself");
}
