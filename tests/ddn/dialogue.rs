//! Replies, key-ins and keys, through keystroke files.

use crate::support::*;

/// The entities that the keys draw.
#[track_caller]
fn drawn(keys: &str) -> Vec<Record> {
    let folder = Folder::new();
    folder.replay(keys, &["-o", "out.dxf"]).succeeds();
    folder.entities("out.dxf")
}

#[track_caller]
fn assert_points(keys: &str, expected: &[f64]) {
    let points: Vec<f64> = drawn(keys)
        .iter()
        .filter(|it| it.name == "POINT")
        .flat_map(|it| it.numbers(&[10, 20, 30]))
        .collect();
    assert_near(&points, expected);
}

#[test]
fn a_line_and_a_circle() {
    let entities = drawn("$$ a comment|F.10.2|0,0|DI=50,30|]|F.11.2|20,10|5|]");
    assert_near(&entities[0].numbers(&[10, 20, 11, 21]), &[0.0, 0.0, 25.0 * 3f64.sqrt(), 25.0]);
    assert_near(&entities[1].numbers(&[10, 20, 40]), &[20.0, 10.0, 5.0]);
}

#[test]
fn positions_are_numbers_expressions_or_key_ins() {
    let keys = ":W = 80|9|2|30 -20|W/2, 25.4*3, 1|MAX(1, 2) 3|xy=1,2|dl=,5|DX=1,1,1";
    let expected = [
        [30.0, -20.0, 0.0],
        [40.0, 76.2, 1.0],
        [2.0, 3.0, 0.0],
        [1.0, 2.0, 0.0],
        [1.0, 7.0, 0.0],
        [2.0, 8.0, 1.0],
    ];
    assert_points(keys, expected.as_flattened());
}

#[test]
fn dl_is_along_the_models_axes_and_dx_along_the_views() {
    assert_points("F.8.3|RIGHT|F.9.2|DL=1,0|DX=1,0", &[1.0, 0.0, 0.0, 1.0, 0.0, -1.0]);
}

#[test]
fn commands_and_key_ins_return_to_the_prompt_that_they_interrupt() {
    let keys =
        "F.10.2|1,2|LV=7|CO=3|LC=2|WT=4|Z|2|50,50|90,90|D|5|R|M|?|/fillet|:W = 9|DL=W,0|3,3|4,4";
    let entities = drawn(keys);
    assert_near(
        &entities[0].numbers(&[10, 20, 30, 11, 21, 31, 8, 62]),
        &[1.0, 2.0, 0.0, 10.0, 2.0, 0.0, 7.0, 3.0],
    );
    assert_eq!((entities[0].text(6), entities[0].text(1000)), (Some("DASHED"), Some("PEN=4")));
    assert_near(&entities[1].numbers(&[30]), &[5.0]);
}

#[test]
fn a_variable_wins_over_a_letter_and_a_letter_is_text_at_a_text_prompt() {
    let entities = drawn(":R = 7|F.11.2|0,0|R|]|TX=4|AA=90|F.16.2.1|0,0|F");
    assert_near(&entities[0].numbers(&[40]), &[7.0]);
    assert_eq!((entities[1].text(1), entities[1].numbers(&[40, 50])), (Some("F"), vec![4.0, 90.0]));
}

#[test]
fn reject_goes_back_one_prompt_and_then_one_menu() {
    let entities = drawn("10.2|9,9|[|1,1|2,2|<Esc>|[|9.2|5,5");
    assert_near(&entities[0].numbers(&[10, 11]), &[1.0, 2.0]);
    assert_eq!(entities[1].name, "POINT");
}

#[test]
fn a_selection_is_added_to_and_taken_from() {
    let three = ":A = POINT/10,10|:B = POINT/50,10|:C = POINT/90,10";
    assert_points(&format!("{three}|F.3.1|A, #2|90,10|B|]"), &[50.0, 10.0, 0.0]);
    assert_points(&format!("{three}|F.3.1|A, B|ALL|[|]"), &[90.0, 10.0, 0.0]);
    assert_points(
        &format!("{three}|F.13.1|A|B|]|[|]|0,5|F.3.1|C|]"),
        &[10.0, 15.0, 0.0, 50.0, 15.0, 0.0],
    );
}

#[test]
fn the_crosshair_snaps_to_ends_middles_centres_intersections_and_the_grid() {
    let drawing = ":LINE/10.1,10.1,70.1,10.1|:LINE/23.3,0,23.3,90|:CIRCLE/100.7,50.7,30|F.9.1";
    let cases = [
        ("71,11", "END", [70.1, 10.1]),
        ("41,9", "MIDDLE", [40.1, 10.1]),
        ("100,50", "CENTER", [100.7, 50.7]),
        ("24,11", "INTERSECTION", [23.3, 10.1]),
        ("60.4,79.9", "GRID", [60.0, 80.0]),
    ];
    for (near, kind, [x, y]) in cases {
        let keys = format!("{drawing}|:ZOOM/CENTER, {near}");
        assert_has(
            &Folder::new().replay(&keys, &[]).succeeds(),
            &format!("{kind} X={x:.2} Y={y:.2}"),
        );
        assert_points(&format!("{keys}|<Enter>"), &[x, y, 0.0]);
    }
}

#[test]
fn the_mouse_chooses_from_the_menu_and_picks() {
    // Row 3 of the main menu is DELETE, and the middle of the drawing is at 73,19.
    let keys =
        ":POINT/0,0|:POINT/500,500|:ZOOM/CENTER,500,500|<Click 5,3>|<Click 5,2>|<Click 73,19>|]";
    assert_points(keys, &[0.0, 0.0, 0.0]);
}

#[test]
fn zooming_keeps_what_is_under_the_pointer_and_dragging_carries_it() {
    let start = ":POINT/500.5,500.5|:ZOOM/CENTER,500.5,500.5|<Move 73,19>|<Drag 60,10>";
    let keys = format!("{start}|<WheelUp 60,10>|<WheelDown 60,10>|<WheelUp 60,10>|<Up><Down>");
    assert_has(&Folder::new().replay(&keys, &[]).succeeds(), "POINT #1 X=500.50");
}

#[test]
fn blanked_entities_and_levels_that_are_off_cannot_be_picked() {
    for hiding in [":BLANK/#1", "OF=0"] {
        Folder::new()
            .replay(&format!(":POINT/5,5|{hiding}|F.14.1|5,5"), &[])
            .fails_with("none at that position");
    }
    assert_has(
        &Folder::new().replay(":POINT/5,5|OF=0|ON=ALL|F.14.1|5,5", &[]).succeeds(),
        "POSITION = 5, 5, 0",
    );
}

#[test]
fn a_template_is_placed_by_its_base_point_at_the_active_angle_and_scale() {
    let folder = Folder::new();
    folder
        .replay("F.3.1|ALL|]|AA=90|AS=2|AC=door|100,100|]", &["--open", PLAN, "-o", "out.dxf"])
        .succeeds();
    assert_near(
        &folder.entities("out.dxf")[0].numbers(&[10, 20, 41, 42, 50]),
        &[100.0, 100.0, 2.0, 2.0, 90.0],
    );
    assert_near(&extents(&folder.info("out.dxf")), &[60.0, 100.0, 0.0, 100.0, 140.0, 0.0]);
}

#[test]
fn a_wrong_reply_stops_a_replay_with_its_line_and_what_was_expected() {
    let cases = [
        ("99", "line 1: '99' was refused: the main menu has no choice 99"),
        ("25", "has no choice 25"),
        ("F.10.2|0,0|banana", "line 3: 'banana' was refused: expected a position"),
        ("F.10.2|1,5 2,5", "use a point for decimals"),
        ("F.11.2|0,0|-5", "expected a length above zero"),
        (":A = LINE/0,0,1,1|F.10.3|A", "expected a point"),
        ("CO=999", "expected a color from 0 to 255"),
        ("QQ=1", "not a key-in"),
        ("F.4.7|maybe", "expected Y or N"),
        ("F.4.7|Y|9", "the session has ended"),
        ("<Entre>", "line 1: <Entre> is not the name of a key"),
    ];
    for (keys, phrase) in cases {
        let folder = Folder::new();
        folder.replay(keys, &["-o", "out.dxf"]).fails_with(phrase);
        assert_eq!(folder.names(), ["test.keys"]);
    }
}

#[test]
fn the_screen_has_the_header_the_menu_and_the_state_of_the_part() {
    let folder = Folder::new();
    let screen = folder.replay("LV=3|AZ=2.5|/fillet", &["--size", "80x24"]).succeeds();
    assert!(screen.starts_with("DDN L=3    V=1  D=2.50    P=0  C=0"));
    assert_eq!(screen.lines().count(), 24);
    for phrase in
        ["*UNFILED", " 1.MODALS & FONTS", "19.SI/US/RESIZE", "F.11.9    ARC/CIRCLE/FILLET > FILLET"]
    {
        assert_has(&screen, phrase);
    }
    assert!(!folder.replay("LV=3|U", &[]).succeeds().contains("UNFILED"));
    assert_has(&folder.replay("14.2|0,0|30,40|]", &[]).succeeds(), "DISTANCE = 50");
}

#[test]
fn any_size_of_screen_is_survived() {
    for size in ["1x1", "39x7", "40x8", "300x9"] {
        let screen = Folder::new().replay(
            "?|<PgDn>|F.10.1|<Click 30,2>|<Right>|<Home>",
            &["--size", size, "--open", PLAN],
        );
        assert_eq!(screen.succeeds().lines().count().to_string(), size.split_once('x').unwrap().1);
    }
}
