//! Menu 8: views, work spaces, view areas, clipping and zooms.

use crate::picture::{dots, shown, width_and_height};
use crate::support::*;

fn run(source: &str) -> Ran {
    Folder::new().run(&source.replace(';', "\n"), &[])
}

#[track_caller]
fn assert_prints(source: &str, expected: &[f64]) {
    assert_near(&numbers_in(&run(source).succeeds()), expected);
}

/// What a statement prints of the part that some keystrokes leave.
fn after(keys: &str, query: &str) -> Vec<f64> {
    let folder = Folder::new();
    folder.replay(keys, &["--size", "127x43", "-o", "a.tape3"]).succeeds();
    numbers_in(&folder.run(&format!("PRINT/{query}"), &["--open", "a.tape3"]).succeeds())
}

fn screen(keys: &str) -> String {
    Folder::new().replay(keys, &["--size", "127x43"]).succeeds()
}

fn place_of(screen: &str, text: &str) -> (usize, usize) {
    let find = |(row, line): (usize, &str)| Some((line[..line.find(text)?].chars().count(), row));
    screen.lines().enumerate().find_map(find).unwrap_or_else(|| panic!("no {text} in\n{screen}"))
}

#[test]
fn each_way_of_defining_a_view_gives_its_closed_form() {
    // The point is 10 along XT and 20 along YT, at the depth that the view leaves.
    let (half, third) = (0.5f64.sqrt(), 3f64.sqrt().recip());
    let cases = [
        ("VIEW/DEFINE,'A',TURN,90,0", [0.0, 20.0, -10.0]),
        ("VIEW/DEFINE,'A',TURN,0,90", [10.0, 0.0, -20.0]),
        ("VIEW/DEFINE,'A',EYE,0,-1,0,UP,0,0,1", [10.0, 0.0, 20.0]),
        ("VIEW/DEFINE,'A',THRU,0,5,5,9,5,5,0,6,4", [10.0, 5.0 + 20.0 * half, 5.0 - 20.0 * half]),
        ("L = LINE/0,7,50,7;VIEW/DEFINE,'A',SQUARE,L,FROM,0,99", [10.0, 7.0, -20.0]),
        ("L = LINE/7,0,7,50;VIEW/DEFINE,'A',SQUARE,L,FROM,99,0", [7.0, 20.0, -10.0]),
        ("WSPACE/TOP;VIEW/8", [10.0, 0.0, -20.0]),
        ("WSPACE/DEFINE,'A',THRU,3,0,0,3,1,0,3,0,1", [3.0, 10.0, 20.0]),
    ];
    for (definition, expected) in cases {
        assert_prints(
            &format!("{definition};P = POINT/10,20;PRINT/EXTENTS(P)"),
            &[expected, expected].concat(),
        );
    }
    let facing = "C = CIRCLE/9,0,0,0,9,0,0,0,9;VIEW/DEFINE,'A',OF,C;P = POINT/0,0;PRINT/EXTENTS(P)";
    assert_prints(facing, &[9.0 * third * third; 6]);
}

#[test]
fn what_was_drawn_in_a_view_outlives_it() {
    let source = "VIEW/DEFINE,'A',EYE,1,0,0;C = CIRCLE/0,0,5;AREAS/SPLIT,TOP,'A';VIEW/DELETE,'A';VIEW/DEFINE,'B',EYE,0,1,1;REGEN;PRINT/EXTENTS(C)";
    assert_prints(source, &[0.0, -5.0, -5.0, 0.0, 5.0, 5.0]);
}

#[test]
fn the_standard_arrangements_are_in_first_or_third_angle() {
    for (setting, sign) in [
        (":AREAS/SIX, THIRD_ANGLE", 1),
        (":AREAS/SIX, FIRST_ANGLE", -1),
        (":STANDARD/DIN|:AREAS/SIX", -1),
    ] {
        let screen = screen(setting);
        let front = place_of(&screen, "1 FRONT");
        let side = |name| {
            let (column, row) = place_of(&screen, name);
            [(column as i32 - front.0 as i32) / 10, front.1 as i32 - row as i32]
                .map(|it| sign * it.signum())
        };
        assert_eq!(
            ["2 TOP", "3 RIGHT", "4 BOTTOM", "5 LEFT"].map(side),
            [[0, 1], [1, 0], [0, -1], [-1, 0]]
        );
    }
}

#[test]
fn the_faces_are_to_one_scale_and_in_line() {
    let source = "LINE/0,0,0,40,20,10\nAREAS/LEFT_RIGHT\nAREAS/BORDERS,OFF\nAREAS/NAMES,OFF";
    let (front, right): (Vec<_>, Vec<_>) =
        dots(&shown(source, &["--size", "100x30"])).into_iter().partition(|(x, _)| *x < 100.0);
    let rows = |dots: &[(f64, f64)]| {
        dots.iter().fold((1e9f64, 0f64), |(top, foot), (_, y)| (top.min(*y), foot.max(*y)))
    };
    assert!(front.len() > 80 && rows(&front) == rows(&right));
}

/// Four areas of 50 by 20 cells, with the top view's middle at column 52, row 10.
const BOX: &str = ":LINE/0,0,0,40,20,-10|:AREAS/FOUR|:GRID/5";

#[test]
fn a_construction_lies_in_the_area_that_is_clicked_in_first() {
    let extents = after(&format!("{BOX}|F.11.2|<Click 52,10>|3"), "EXTENTS(#2)");
    // The click snaps to the middle of the line, and the circle is level.
    assert_near(&extents, &[17.0, 10.0, -8.0, 23.0, 10.0, -2.0]);
}

#[test]
fn a_later_position_in_another_area_is_as_deep_as_the_first() {
    let ends = after(&format!("{BOX}|F.10.2|0,7,0|<Click 40,4>"), "END(#2)");
    assert_eq!((ends[1], ends[0] % 5.0), (7.0, 0.0));
    assert!(ends[2] < -10.0);
}

#[test]
fn a_pick_works_in_any_area_and_a_recording_of_it_rebuilds_the_part() {
    let folder = Folder::new();
    let keys = format!("{BOX}|F.11.2|<Click 52,10>|3|F.3.1|#1|]");
    let ran = folder.replay(&keys, &["--size", "127x43", "--record", "a.grapl"]);
    assert_eq!(ran.err, "");
    assert_has(&String::from_utf8(folder.read("a.grapl")).unwrap(), "AREAS/WORK, 1");
    assert_has(&screen(&format!("{BOX}|F.3.1|<Click 102,10>|]")), "1 DELETED");
}

#[test]
fn a_turned_view_is_still_worked_in_its_own_plane() {
    let keys = ":RECT/0,0,80,50|<C-Right><C-Right><C-Up>|F.9.1|<Click 70,15>";
    assert_has(&screen(keys), "1 FRONT TURNED 30,15");
    assert_eq!(after(keys, "EXTENTS(#2)")[2], 0.0);
    // Eight steps of the mouse are 20 degrees, and Enter takes that for the new view.
    let kept =
        after(":POINT/0,0|<Move 70,20>|<Turn 62,20>|F.8.4.3|A|||:P = POINT/1,0", "EXTENTS(P)");
    assert_near(&kept[..3], &[20f64.to_radians().cos(), 0.0, -20f64.to_radians().sin()]);
}

#[test]
fn z_clip_cuts_lines_and_arcs_where_they_leave_the_slab() {
    let line = |clip: &str| {
        width_and_height(&shown(&format!("AREAS/NAMES,OFF\nLINE/0,0,0,80,0,40\n{clip}"), &[])).0
    };
    assert!((line("ZCLIP/10,20") / line("") - 0.25).abs() < 0.02);
    // From above, the part of a circle that is over half its radius high is 0.866 of its width.
    let circle = |clip: &str| {
        width_and_height(&shown(&format!("AREAS/NAMES,OFF\nCIRCLE/0,0,10\nVIEW/TOP\n{clip}"), &[]))
            .0
    };
    assert!((circle("ZCLIP/5,99") / circle("") - 0.75f64.sqrt()).abs() < 0.02);
    Folder::new()
        .replay(":LINE/0,0,0,80,0,40|:ZCLIP/10,20|F.14.1|70,0", &[])
        .fails_with("none at that position");
}

#[test]
fn blanking_by_view_leaves_the_other_views_alone() {
    let source = "A = LINE/0,0,0,40,0,0\nB = LINE/0,0,0,0,20,20\nBLANK/VIEW,1,B";
    assert_eq!(width_and_height(&shown(source, &[])).1, 0.0);
    assert!(width_and_height(&shown(source, &["--view", "2"])).1 > 50.0);
    assert!(width_and_height(&shown(&format!("{source}\nUNBLANK/ALL"), &[])).1 > 50.0);
}

#[test]
fn a_zoom_can_be_saved_restored_and_gone_back_from() {
    let picture = |keys: &str| dots(&screen(&format!(":CIRCLE/0,0,50|:LINE/0,0,40,30|{keys}|R")));
    let window = "Z|2|10,5|40,30";
    assert_eq!(picture(&format!("{window}|Z|7|HUB|:VIEW/8|Z|8|hub")), picture(window));
    assert_eq!(picture(&format!("{window}|<PgUp><PgUp>|<S-Up>|Z|5|Z|5")), picture(window));
    assert_ne!(picture("<Home>"), picture(window));
    // A character is 2.117 mm wide, and two dots.
    let (width, _) = width_and_height(&screen(":LINE/0,0,127,0|Z|6|1|R"));
    assert!((width - 120.0).abs() <= 1.0, "{width}");
}

#[test]
fn a_changed_colour_is_listed_in_each_model_and_plotted() {
    let folder = Folder::new();
    let source = "PALETTE/3,HLS,330,40,50\nPALETTE/MODEL,CMY\nLIST/PALETTE\nCOLOR/3\nLINE/0,0,9,9";
    assert_has(&folder.run(source, &["-o", "a.svg"]).succeeds(), "* 3 CMY 80, 60, 40");
    assert_has(&String::from_utf8(folder.read("a.svg")).unwrap(), "#336699");
}

#[test]
fn all_of_it_comes_back_from_a_part_file_and_from_grapl() {
    let source = "VIEW/DEFINE,'GONE',EYE,1,1,0;VIEW/DEFINE,'Mine',EYE,1,2,3;C = CIRCLE/0,0,9;L = LINE/0,0,9,9;VIEW/DELETE,9;ZCLIP/-1,1
        BLANK/VIEW,2,L;ZOOM/SAVE,'Z',0,0,5,5;AREAS/EIGHT;AREAS/SAVE,'ALL';AREAS/FOUR;AREAS/WORK,2;VIEW/'Mine';WSPACE/3;AREAS/AXES,ON;PALETTE/1,RGB,10,20,30";
    let folder = Folder::new();
    folder.run(&source.replace(';', "\n"), &["-o", "a.tape3", "-o", "a.grapl"]).succeeds();
    let query = "LIST/VIEWS\nLIST/AREAS\nLIST/PALETTE\nLIST/MODALS\nAREAS/RECALL,'all'\nLIST/AREAS\nZOOM/RESTORE,'z'\nLIST/AREAS";
    let [filed, written] =
        ["a.tape3", "a.grapl"].map(|name| folder.run(query, &["--open", name]).succeeds());
    assert_eq!(filed, written);
    assert_has(&filed, " 10 Mine      EYE 0.2673, 0.5345, 0.8018; CLIP -1, 1");
    assert_has(&filed, "* 2 VIEW 10 AT 50, 50, 100, 100");
}

#[test]
fn what_makes_no_view_or_layout_is_refused_with_its_cause() {
    let faults = [
        ("VIEW/9", "there is no view 9"),
        ("VIEW/DEFINE,'top',EYE,1,1,1", "named top already"),
        ("VIEW/DEFINE,'7UP',EYE,1,1,1", "starts with a letter"),
        ("VIEW/DEFINE,'A',EYE,0,0,0", "no length"),
        ("VIEW/DEFINE,'A',THRU,0,0,1,1,2,2", "in line"),
        ("L = LINE/0,0,0,0,0,9;VIEW/DEFINE,'A',SQUARE,L,FROM,1,1", "end-on"),
        ("VIEW/DELETE,8", "cannot be deleted"),
        ("AREAS/COLUMNS,6,ROWS,6", "at most 32"),
        ("AREAS/FOUR;AREAS/ADD,5,40,40,60,60", "would overlap"),
        ("AREAS/RESIZE,1,0,0,120,50", "between 0 and 100"),
        ("AREAS/WORK,2", "no view area 2"),
        ("ZOOM/RESTORE,'A'", "nothing is saved as A"),
        ("PALETTE/1,RGB,0,0,255", "from 0 to 100"),
    ];
    faults.into_iter().for_each(|(source, cause)| drop(run(source).fails_with(cause)));
}
