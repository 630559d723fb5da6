//! Toolpaths against closed forms, what they refuse, and how they follow their geometry.

use std::f64::consts::PI;

use crate::gcode::*;
use crate::support::*;

const PLATE: &str = "R = RECT/0, 0, 40, 30\nT = TOOL/MILL, DIA, 6\n";

fn cuts(program: &str) -> Vec<Leg> {
    legs(program).into_iter().filter(|leg| !leg.is_rapid).collect()
}

/// The length that is cut at a height, and the area that it goes round.
fn at_level(program: &str, height: f64) -> [f64; 2] {
    let level =
        || cuts(program).into_iter().filter(|leg| leg.from[2] == height && leg.to[2] == height);
    [
        level().map(|leg| leg.length()).sum(),
        level().map(|it| (it.from[0] * it.to[1] - it.from[1] * it.to[0]) / 2.0).sum(),
    ]
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], slack: f64) {
    let is_close = found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= slack);
    assert!(is_close, "{found:?} is not {expected:?}");
}

fn numbers_of(listed: &str) -> Vec<f64> {
    numbers_in(&listed.replace(',', " "))
}

fn bottoms(program: &str) -> Vec<f64> {
    cuts(program).iter().map(|leg| leg.to[2]).collect()
}

#[test]
fn a_profile_has_true_arcs_and_runs_the_way_that_the_modals_say() {
    let cases = [
        ("", "OUTSIDE", [140.0 + 6.0 * PI, -(1620.0 + 9.0 * PI)]),
        ("", "INSIDE", [116.0, 816.0]),
        ("NCMODE/MILLING, CONVENTIONAL", "INSIDE", [116.0, -816.0]),
        ("NCMODE/ROTATION, CCLW", "INSIDE", [116.0, -816.0]),
        ("NCMODE/STOCK, 1", "INSIDE", [108.0, 704.0]),
        ("", "ON", [140.0, 1200.0]),
    ];
    for (modal, side, expected) in cases {
        let program = program(&format!("{PLATE}{modal}\nPROFIL/R, {side}, TOOL, T, DEPTH, 3"), &[]);
        assert_close(&at_level(&program, -3.0), &expected, 0.02);
        assert_eq!(program.contains("\nG2 "), side == "OUTSIDE");
    }
}

#[test]
fn an_open_profile_is_cut_on_its_side_at_each_level_and_no_ramp_is_steeper_than_the_modal() {
    let source = "S = STRING/0, 0, 30, 0, 30, 20\nT = TOOL/MILL, DIA, 6\nNCMODE/DOWN, 2\nNCMODE/BASE, 1\nPROFIL/S, LEFT, TOOL, T, DEPTH, 5";
    let program = program(source, &[]);
    assert_close(&[at_level(&program, -2.0)[0], at_level(&program, -4.0)[0]], &[44.0; 2], 1e-3);
    for leg in cuts(&program).iter().filter(|leg| leg.from[..2] != leg.to[..2]) {
        assert!(
            (leg.from[2] - leg.to[2]) / leg.length() <= 5f64.to_radians().sin() + 1e-4,
            "{leg:?}"
        );
    }
}

#[test]
fn a_spline_whose_arcs_are_nearly_straight_is_offset() {
    let points = "39.719503700803855, 0.16158998482475348, 32.625657280443754, 30.594969263662588, \
        7.1483723894027875, 41.98564036199934, -29.079676640499354, 30.507854288447763, \
        -29.7943035819776, 0.0019111966349732883, -34.968970365173554, -17.634657067650657, \
        -12.497539631692947, -27.565549504926842, 10.606623704254952, -40.800617951899355, \
        37.83245273893306, -15.677946952723204, 39.719503700803855, 0.16158998482475348";
    let made = format!("B = SPLINE/{points}\nT = TOOL/MILL, DIA, 24\n");
    let legs = cuts(&program(&format!("{made}PROFIL/B, INSIDE, TOOL, T, DEPTH, 1"), &[]));
    let check = |leg: &Leg| format!("ASSERT/ABS(DISTANCE({:?}, B) - 12) < 0.01\n", &leg.to[..2]);
    Folder::new()
        .run(&(made + &String::from_iter(legs.iter().step_by(9).map(check))), &[])
        .succeeds();
}

#[test]
fn the_tool_lifts_between_the_ends_of_an_open_profile() {
    let source = "S = STRING/0, 0, 0, 20, 12, 20, 12, 0\nT = TOOL/MILL, DIA, 6\nNCMODE/DOWN, 2\nPROFIL/S, LEFT, TOOL, T, DEPTH, 4";
    assert!(
        cuts(&program(source, &[])).iter().all(|leg| leg.to[1] >= 20.0 || leg.from[0] == leg.to[0])
    );
}

#[test]
fn a_slot_as_wide_as_the_tool_is_cut_and_corners_that_are_left_are_reported() {
    let folder = Folder::new();
    let ran = folder.run(
        "R = RECT/0, 0, 40, 6\nT = TOOL/MILL, DIA, 6\nPOCKET/R, TOOL, T, DEPTH, 1, STEP, 3",
        &["-o", "a.nc"],
    );
    assert_has(&ran.err, "cannot reach the material in 4 places; it leaves up to 1.2426");
    assert_close(
        &at_level(&String::from_utf8(folder.read("a.nc")).unwrap(), -1.0),
        &[68.0, 0.0],
        1e-3,
    );
    let rounded = folder
        .run(&format!("{PLATE}FILLET/R, RADIUS, 3\nPOCKET/R, TOOL, T, DEPTH, 1, STEP, 5"), &[]);
    assert_eq!((rounded.code, &*rounded.err), (Some(0), ""));
}

#[test]
fn what_cannot_be_done_safely_is_named_and_nothing_is_written() {
    let cases = [
        (
            "S = STRING/0, 0, 9, 0, 9, 9\nPOCKET/S, TOOL, T, DEPTH, 1, STEP, 3",
            "the boundary is open",
        ),
        ("C = CIRCLE/9, 9, 2\nPOCKET/C, TOOL, T, DEPTH, 1, STEP, 3", "too large for the feature"),
        (
            "C = CIRCLE/9, 9, 2\nPROFIL/R, C, OUTSIDE, TOOL, T, DEPTH, 1",
            "too large for the feature at 11, 9",
        ),
        ("C = CIRCLE/9, 9, 2\nDRILL/C, TOOL, T, DEPTH, 1", "too large for the hole"),
        (
            "C = CIRCLE/90, 9, 9\nPOCKET/R, ISLAND, C, TOOL, T, DEPTH, 1, STEP, 3",
            "each island must be inside",
        ),
        ("POCKET/R, TOOL, T, DEPTH, 1, STEP, 6.5", "wider than the tool"),
        ("NCMODE/FEED, 0\nPROFIL/R, INSIDE, TOOL, T, DEPTH, 1", "no feed has been set"),
        (
            "U = TOOL/MILL, DIA, 6, LENGTH, 5\nPROFIL/R, INSIDE, TOOL, U, DEPTH, 8",
            "the tool cuts only 5",
        ),
        ("U = TOOL/DRILL, DIA, 6\nPROFIL/R, INSIDE, TOOL, U, DEPTH, 8", "needs a MILL tool"),
        ("VIEW/2\nPROFIL/R, INSIDE, TOOL, T, DEPTH, 1", "not parallel to the work plane"),
        ("MOVES/TOOL, T, [0, 0, -1], RAPID, [9, 0, -1]", "not above the stock"),
        ("P = PROFIL/R, INSIDE, TOOL, T, DEPTH, 1\nSCALE/P, ABOUT, 0, 0, BY, 2", "has been scaled"),
        ("P = PROFIL/R, INSIDE, TOOL, T, DEPTH, 1\nREDEF/R = RECT/0, 0, 4, 4", "could not follow"),
        ("P = MOVES/TOOL, T, [0, 0, -1], [9, 0, -1]\nNCEDIT/DELETE, P, 10, 10", "it has no feed"),
        ("P = MOVES/TOOL, T, [0, 0, -1], [9, 0, -1]\nNCEDIT/DELETE, P, 5, 5", "spindle stopped"),
        (
            "P = MOVES/TOOL, T, [0, 0, -1], [9, 0, -1]\nNCEDIT/DELETE, P, 14, 15",
            "ends with the tool in the work",
        ),
        (
            "P = MOVES/TOOL, T, [0, 0, -1], [9, 0, -1]\nNCEDIT/INSERT, P, AFTER, 12, 'RAPID'",
            "could run through stock",
        ),
        (
            "P = MOVES/TOOL, T, [0, 0, -1]\nNCEDIT/INSERT, P, AFTER, 1, 'WOBBLE/3'",
            "does not know this statement",
        ),
        (
            "P = PROFIL/R, ON, TOOL, T, DEPTH, 1\nQ = RECT/[0, 0, 30], [9, 9, 30]\nPROFIL/Q, ON, TOOL, T, DEPTH, 1",
            "stock reaches 30",
        ),
        (
            "U = TOOL/MILL, DIA, 3, NUMBER, 1\nPROFIL/R, ON, TOOL, T, DEPTH, 1\nPROFIL/R, ON, TOOL, U, DEPTH, 1",
            "has the number of",
        ),
        ("FLAME/R, OUTSIDE, KERF, 1", "choose linuxcnc-sheet or grbl-laser"),
        (
            "NCMODE/POST, 'grbl-mill'\nU = TOOL/TAP, DIA, 6, PITCH, 1\nP = POINT/0, 0\nDRILL/P, TOOL, U, DEPTH, 5",
            "no block tap",
        ),
        ("", "there is no toolpath"),
    ];
    for (source, complaint) in cases {
        let folder = Folder::new();
        folder
            .run(&format!("{PLATE}{source}"), &["-o", "a.dxf", "-o", "a.nc"])
            .fails_with(complaint);
        assert_eq!(folder.names(), ["test.grapl"]);
    }
}

#[test]
fn holes_have_the_depths_and_the_pecks_that_their_tools_give() {
    let tip = 2.5 / 59f64.to_radians().tan();
    let cases: [(&str, &str, &[f64]); 7] = [
        ("DRILL, DIA, 5", "DEPTH, 7", &[-7.0]),
        ("DRILL, DIA, 5\nNCMODE/REFERENCE, LIP", "TO, -7", &[-7.0 - tip]),
        ("DRILL, DIA, 5\nNCMODE/RELIEF, WITHDRAW\nNCMODE/PECK, 3", "DEPTH, 7", &[-3.0, -6.0, -7.0]),
        ("REAM, DIA, 5", "DEPTH, 7", &[-7.0, 2.0]),
        ("CSINK, DIA, 12", "CSINK, 9", &[-4.5]),
        ("CSINK, DIA, 12", "DEPTH, 1, PILOT, 5", &[-3.5]),
        ("CDRILL, DIA, 2, PILOT, 2.5, BODY, 5", "CSINK, 4", &[-2.5 - 3f64.sqrt()]),
    ];
    for (tool, depth, expected) in cases {
        let program =
            program(&format!("P = POINT/3, 4\nT = TOOL/{tool}\nDRILL/P, TOOL, T, {depth}"), &[]);
        assert_close(&bottoms(&program), expected, 1e-4);
    }
}

#[test]
fn cycles_are_canned_where_the_post_has_them_and_are_the_same_moves_where_it_has_not() {
    let source = |cycles: &str| {
        format!(
            "P = POINT/3, 4\nT = TOOL/DRILL, DIA, 5\nNCMODE/RELIEF, WITHDRAW\nNCMODE/CYCLES, {cycles}\nDRILL/P, TOOL, T, DEPTH, 12"
        )
    };
    assert_has(&program(&source("ON"), &[]), "G98 G83 X3.0 Y4.0 Z-12.0 R2.0 Q5.0 F200.0\nG80");
    assert_eq!(
        program(&source("ON"), &["--post", "grbl-mill"]),
        program(&source("OFF"), &["--post", "grbl-mill"])
    );
    assert_has(
        &program("P = POINT/0, 0\nT = TOOL/LIBRARY, 'M8'\nDRILL/P, TOOL, T, DEPTH, 9", &[]),
        "G33.1 Z-9.0 K1.25",
    );
}

#[test]
fn holes_on_a_line_are_drilled_along_it_whatever_their_order() {
    let points: String =
        [0, 70, 20, 90, 10, 50, 30, 80, 40, 60, 20].map(|x| format!("POINT/{x}, 0\n")).concat();
    let program = program(
        &format!("{points}T = TOOL/DRILL, DIA, 5\nDRILL/TYPE, POINT, TOOL, T, DEPTH, 1"),
        &[],
    );
    assert_eq!(
        Vec::from_iter(cuts(&program).iter().map(|leg| leg.to[0] as u32)),
        [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
    );
}

#[test]
fn a_toolpath_follows_its_boundary_and_its_tool_and_keeps_its_own_parameters() {
    let made = "W = 40\nR = RECT/0, 0, W, 30\nT = TOOL/MILL, DIA, 6\nP = PROFIL/R, INSIDE, TOOL, T, DEPTH, 3\nNCMODE/STOCK, 2\n";
    let cases = [
        ("REDEF/W = 50", 136.0),
        ("REDEF/T = TOOL/MILL, DIA, 4", 124.0),
        ("NCMODE/P, STOCK, 1", 108.0),
        ("ROTATE/R, P, ABOUT, 5, 5, ANGLE, 30\nREDEF/W = 50", 136.0),
        ("REDEF/W = 4\nREDEF/W = 50", 136.0),
        ("Q = NCJOIN/P\nREDEF/W = 50", 136.0),
        ("CONVERT/M", 116.0),
    ];
    for (change, length) in cases {
        let folder = Folder::new();
        folder.run(made, &["-o", "a.tape3"]).succeeds();
        folder.run(change, &["--open", "a.tape3", "-o", "a.grapl"]).succeeds();
        folder.ddn(&["convert", "a.grapl", "a.nc"]).succeeds();
        assert_close(
            &at_level(&String::from_utf8(folder.read("a.nc")).unwrap(), -3.0)[..1],
            &[length],
            1e-2,
        );
    }
}

#[test]
fn a_part_in_inches_is_posted_in_inches() {
    let program = program(
        &format!("{PLATE}NCMODE/FEED, 254\nPROFIL/R, INSIDE, TOOL, T, DEPTH, 2.54\nCONVERT/INCH"),
        &[],
    );
    assert_has(&program, "G20");
    assert_close(
        &[at_level(&program, -0.1)[0], cuts(&program).last().unwrap().feed],
        &[116.0 / 25.4, 10.0],
        1e-4,
    );
}

#[test]
fn toolpaths_are_reversed_mirrored_copied_and_joined() {
    let made = format!("{PLATE}NCMODE/DOWN, 2\nP = PROFIL/R, OUTSIDE, TOOL, T, DEPTH, 4\n");
    let (length, area) = (140.0 + 6.0 * PI, 1620.0 + 9.0 * PI);
    let reversed = program(&format!("{made}NCEDIT/REVERSE, P"), &[]);
    assert_close(&at_level(&reversed, -4.0), &[length, area], 0.02);
    assert!(bottoms(&reversed).is_sorted_by(|above, below| above >= below));
    assert_close(
        &at_level(&program(&format!("{made}MIRROR/P, ABOUT, 0, 0, 0, 1, MOVE"), &[]), -4.0),
        &[length, area],
        0.02,
    );
    let copied = program(&format!("{made}ARRAY/P, COLUMNS, 3, 60, ROWS, 1, 0"), &[]);
    assert_close(&at_level(&copied, -4.0), &[3.0 * length, -3.0 * area], 0.06);
    let joined = program(&format!("{made}Q = PROFIL/R, ON, TOOL, T, DEPTH, 1\nNCJOIN/Q, P"), &[]);
    assert!(
        joined.find("TOOLPATH Q").unwrap() < joined.find("TOOLPATH P").unwrap()
            && joined.matches("TOOLPATH").count() == 2
    );
}

#[test]
fn length_and_time_are_those_of_the_moves() {
    let source = "T = TOOL/MILL, DIA, 6\nNCMODE/FEED, 120\nNCMODE/RAPID, 600\nP = MOVES/TOOL, T, [0, 0, -1], [60, 80, -1]\nNCTIME/P\nPRINT/LENGTH(P)";
    // 3 down at 60 and 100 along at 120; 8 down and 11 up at 600.
    assert_eq!(
        Folder::new().run(source, &[]).succeeds(),
        "P: CUT 103.000, RAPID 19.000, TIME 0:00:55\n103\n"
    );
}

#[test]
fn no_name_or_note_gets_out_of_its_comment() {
    let note = "MSG, a) M3 S9 (b; % ! ? ~ é' + CHAR(10) + 'G0 Z-9";
    let source = format!(
        "T = TOOL/MILL, DIA, 6\nP = MOVES/TOOL, T, [0, 0, -1]\nNCEDIT/INSERT, P, AFTER, 0, 'PPRINT {note}'"
    );
    for post in ["linuxcnc-mill", "grbl-mill"] {
        let program = program(&source, &["--post", post]);
        assert_has(&program, "\n(* MSG, a_ M3 S9 _b_ _ _ _ _ _ G0 Z-9)\n");
        assert_eq!(bottoms(&program), [-1.0]);
    }
}

#[test]
fn a_post_can_be_copied_and_changed_and_its_faults_are_named() {
    let (folder, source) = (Folder::new(), "T = TOOL/MILL, DIA, 6\nMOVES/TOOL, T, [0, 0, -1]");
    folder.run("POST/COPY, 'linuxcnc-mill', 'mine.post'", &[]).succeeds();
    let own = String::from_utf8(folder.read("mine.post")).unwrap();
    let with = |from: &str, to: &str| {
        folder
            .write("mine.post", own.replace(from, to))
            .run(source, &["-o", "a.nc", "--post", "mine.post"])
    };
    with("G1 ", "G01 ").succeeds();
    assert_has(&String::from_utf8(folder.read("a.nc")).unwrap(), "\nG01 Z-1.0 F100.0\n");
    with("{F:feed}", "{F:fead}").fails_with("it cannot use {F:fead}");
    with("\nline =", "\nlime =").fails_with("did you mean line");
}

#[test]
fn a_torch_cuts_holes_first_and_pierces_in_the_scrap() {
    let program = program(
        "R = RECT/0, 0, 40, 30\nC = CIRCLE/20, 15, 8\nFLAME/R, C, OUTSIDE, KERF, 1",
        &["--post", "grbl-laser"],
    );
    let (legs, from_centre) = (cuts(&program), |at: Place| (at[0] - 20.0).hypot(at[1] - 15.0));
    let (hole, rim) =
        legs.split_at(legs.iter().position(|leg| from_centre(leg.from) > 8.0).unwrap());
    assert!(from_centre(hole[0].from) < 6.0 && hole.iter().all(|leg| from_centre(leg.to) < 7.501));
    let lengths = [hole, rim].map(|legs| legs.iter().map(Leg::length).sum::<f64>() - 1.5 * PI);
    assert_close(&lengths, &[15.0 * PI, 140.0 + PI], 0.01);
    assert_eq!(program.matches("M4 S1000").count(), 2);
}

#[test]
fn nibbling_hits_every_corner_and_a_notch_runs_from_end_to_end() {
    let hits = |source: &str| {
        let folder = Folder::new();
        folder.run(source, &["-o", "a.apt"]).succeeds();
        Vec::from_iter(
            String::from_utf8(folder.read("a.apt"))
                .unwrap()
                .lines()
                .filter_map(|it| it.strip_prefix("GOTO/"))
                .map(numbers_of),
        )
    };
    let nibbled =
        hits("R = RECT/0, 0, 40, 30\nT = TOOL/NIBBLE, DIA, 6\nNIBBLE/R, INSIDE, TOOL, T, STEP, 2");
    assert!(
        nibbled.len() == 58
            && [[3.0, 3.0, 0.0], [37.0, 27.0, 0.0]].iter().all(|it| nibbled.contains(&it.to_vec()))
    );
    let notched = hits(
        "L = LINE/0, 0, 50, 0\nT = TOOL/NOTCH, WIDTH, 4, LENGTH, 20\nNIBBLE/L, RIGHT, TOOL, T, STEP, 18",
    );
    assert_eq!(notched, [[40.0, -2.0, 0.0], [25.0, -2.0, 0.0], [10.0, -2.0, 0.0]]);
}

#[test]
fn nested_parts_keep_their_gap_and_their_holes_and_stay_on_the_sheet() {
    let parts = "S = STRING/0, 0, 40, 0, 0, 30, CLOSE\nC = CIRCLE/9, 9, 4\nNEST/S, C, SHEET, 100, 0, 200, 80, GAP, 2, COPIES";
    let checks = "ALL_OF = MADE(0)\nBOX = EXTENTS(ALL_OF)\nASSERT/BOX[1] >= 101 AND BOX[2] >= 1 AND BOX[4] <= 199 AND BOX[5] <= 79\n\
        FOR/I = 1, 11, 2\nASSERT/ABS(DISTANCE(ALL_OF[I], ALL_OF[I + 1]) - 5) < 1e-6\n\
        FOR/J = I + 2, 11, 2\nASSERT/DISTANCE(ALL_OF[I], ALL_OF[J]) >= 2\nEOFI\nEOFI";
    // Only four of their boxes would fit.
    Folder::new().run(&format!("{parts}, 6\n{checks}"), &[]).succeeds();
    Folder::new().run(&format!("{parts}, 14"), &[]).fails_with("of the 14 parts fit");
}

#[test]
fn a_threads_passes_take_equal_areas_down_to_its_depth() {
    let source = "L = LINE/0, 5, -15, 5\nT = TOOL/THREAD\nNCMODE/DOWN, 0.4\nNCMODE/SPRING, 1\nLATHE/THREAD, L, OUTSIDE, TOOL, T, PITCH, 1.5, DEPTH, 0.8";
    let program = program(source, &["--post", "linuxcnc-lathe"]);
    let depths = Vec::from_iter(cuts(&program).iter().map(|leg| 5.0 - leg.to[1]));
    assert_close(&depths, &[1.0, 2.0, 3.0, 4.0, 4.0].map(|pass: f64| 0.4 * pass.sqrt()), 1e-4);
    assert_eq!(program.matches("Z-15.0 K1.5").count(), 5);
}

#[test]
fn five_axis_moves_are_on_the_surface_and_along_its_normal() {
    let folder = Folder::new();
    let source = "VIEW/2\nA = CIRCLE/CENTER, 0, 0, RADIUS, 20, GOANG, 280, ENDANG, 340\nL = LINE/0, 0, 0, 1\nVIEW/1\nS = REVSRF/A, AXIS, L\n\
                  T = TOOL/MILL, DIA, 6\nMULTAX/S, TOOL, T, STEP, 4";
    folder.run(source, &["-o", "a.apt"]).succeeds();
    folder.run(source, &["-o", "a.nc"]).fails_with("it is a multiaxis toolpath");
    let text = String::from_utf8(folder.read("a.apt")).unwrap().replace(" $\n", "");
    let moves =
        Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix("GOTO/")).map(numbers_of));
    assert!(moves.len() > 500);
    for values in &moves[2..moves.len() - 2] {
        assert_close(&values[..3], &[3, 4, 5].map(|axis| 20.0 * values[axis]), 1e-4);
    }
}

#[test]
fn a_library_keeps_every_form_of_tool_and_gives_it_in_the_parts_units() {
    let folder = Folder::new();
    let made = "R = RECT/0, 0, 12, 4\nH = TOOL/HOLDER, DIA, 30, LENGTH, 40\nBIG = TOOL/MILL, DIA, 12.7, GAGE, 50.8, NUMBER, 7, HOLDER, H\n\
                SLOT = TOOL/PUNCH, R\nTOOLS/SAVE, 'shop.csv'";
    folder.run(made, &[]).succeeds();
    let taken = "UNITS/INCH\nA = TOOL/LIBRARY, 'big', 'shop.csv'\n\
                 B = TOOL/LIBRARY, 'SLOT', 'shop.csv'\nTOOL/B, AT, 0, 0\nTOOLS/LIST\n\
                 PRINT/EXTENTS(B)[4] * 25.4";
    let listed = folder.run(taken, &[]).succeeds();
    assert!(
        listed.starts_with("A: T7 MILL, DIA 0.5, GAGE 2, HOLDER_DIA 1.18")
            && listed.ends_with("B: T8 PUNCH\n6\n"),
        "{listed}"
    );
    folder
        .write("shop.csv", "NAME,FORM,UNITS,DIA\nbig,MILL,mm,six\n")
        .run(taken, &[])
        .fails_with("line 2: its DIA is not a number");
}

#[test]
fn filed_toolpaths_open_whole_and_still_regenerate() {
    let fixture = format!("{ROOT}/tests/fixtures/toolpaths.tape3");
    Folder::new().ddn(&["check", &fixture]).succeeds();
    for (source, length) in [("", 140.0), ("REDEF/W = 50", 160.0)] {
        let program = program(
            &format!("{source}\nNCMODE/HOLE, CYCLES, OFF"),
            &["--open", &fixture, "--post", "linuxcnc-mill"],
        );
        assert_close(
            &[bottoms(&program)[0], at_level(&program, -3.0)[0]],
            &[-9.0, length + 8.0 * PI],
            1e-2,
        );
    }
}
