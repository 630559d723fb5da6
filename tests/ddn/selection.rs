//! Selecting, at the prompt and in statements, and the constraints on it.

use crate::support::*;

/// A square of lines made out of order and direction, two holes, and a point far off.
const PLATE: &str = "\
BOTTOM = LINE/0, 0, 100, 0
TOP = LINE/0, 100, 100, 100
LEVEL/2
LEFT = LINE/0, 0, 0, 100
RIGHT = LINE/100, 0, 100, 100
LEVEL/5, COLOR, GREEN
LEVEL/5
HOLE1 = CIRCLE/25, 50, 10
COLOR/RED
PEN/3
FONT/DASHED
HOLE2 = CIRCLE/75, 50, 10
FAR = POINT/200, 200
";

/// Marks every entity, so that a list of attributes gives a selection in its order.
const MARK: &str = "ATTRIB/ADD, ALL, 'SEEN'";

fn names_in(listing: &str) -> String {
    let names = listing.lines().filter_map(|line| line.split_once(": SEEN"));
    names.map(|(start, _)| start.rsplit('│').next().unwrap()).collect::<Vec<_>>().join(" ")
}

fn by_statement(drawing: &str, then: &str, selection: &str) -> Ran {
    Folder::new().run(&format!("{drawing}\n{MARK}\n{then}\nATTRIB/LIST, {selection}"), &[])
}

#[track_caller]
fn selected(drawing: &str, then: &str, selection: &str) -> String {
    names_in(&by_statement(drawing, then, selection).succeeds())
}

fn on_plate(keys: &str, options: &[&str]) -> Ran {
    let folder = Folder::new();
    folder.write("plate.grapl", format!("{PLATE}{MARK}"));
    folder.replay(keys, &[&["--open", "plate.grapl"], options].concat())
}

#[track_caller]
fn chosen(replies: &str) -> String {
    names_in(&on_plate(&format!("F.5.4.4|{replies}|]"), &[]).succeeds())
}

#[test]
fn each_way_selects_the_same_from_the_list_by_its_word_and_in_a_statement() {
    let cases = [
        ("1|50,0", "chain bottom", "CHAIN, BOTTOM", "BOTTOM RIGHT TOP LEFT"),
        ("1|LEFT", "CHAIN|0,30", "CHAIN, LEFT", "LEFT TOP RIGHT BOTTOM"),
        ("2|TOP|LEFT", "2|#2|#3", "CHAIN, TOP, THRU, LEFT", "TOP LEFT"),
        ("3|10,10|DL=80,80", "inside 90,90,10,10", "INSIDE, 10, 90, 90, 10", "HOLE1 HOLE2"),
        ("4|-5,45|20,55", "CROSSING -5,45,20,55", "CROSSING, -5, 45, 20, 55", "LEFT HOLE1"),
        ("5|-5,-5|80,105", "OUTSIDE|-5,-5|80,105", "OUTSIDE, -5, -5, 80, 105", "RIGHT FAR"),
        (
            "6|1|0,0|90,0|9,9|[|0,150|]",
            "INSIDE 0,0,90,0,0,150",
            "INSIDE, POLYGON, 0, 0, 90, 0, 0, 150",
            "LEFT HOLE1",
        ),
        ("7|16|12|line", "ALL|REMOVE TYPE LINE", "ALL, REMOVE, TYPE, LINE", "HOLE1 HOLE2 FAR"),
        ("9|far, hole?", "FAR, H*", "NAMED, 'far, hole?'", "FAR HOLE1 HOLE2"),
        ("10|7, 2-3", "#7, #2-#3", "SEQUENCE, 7, SEQUENCE, 2, THRU, 3", "FAR TOP LEFT"),
        ("11|1-2", "LEVEL 2", "LEVEL, 1, THRU, 2", "LEFT RIGHT"),
        ("13|1|green", "COLOR 3", "COLOR, GREEN", "HOLE1"),
        ("13|pen|2-3", "PEN 3", "PEN, 3", "HOLE2 FAR"),
        ("13|3|2|17|12|circle", "FONT DASHED|ONLY H*", "FONT, 2, ONLY, HOLE1, HOLE2", "HOLE2"),
    ];
    for (by_number, by_word, statement, expected) in cases {
        assert_eq!(chosen(by_number), expected, "{by_number}");
        assert_eq!(chosen(by_word), expected, "{by_word}");
        assert_eq!(selected(PLATE, "", statement), expected, "{statement}");
    }
}

#[test]
fn reject_takes_back_one_step_and_leaves_a_way_without_losing_the_selection() {
    assert_eq!(chosen("FAR|CHAIN TOP|[|3|0,0|[|[|HOLE1"), "FAR HOLE1");
    assert_eq!(chosen("H*|HOLE1|REMOVE|HOLE2|ADD|TOP|[|["), "HOLE2");
    assert_has(&on_plate("F.13.1|H*|]|[", &[]).succeeds(), "2 SELECTED");
    assert_eq!(chosen("FAR|:P = POINT/1, 1|P|U"), "FAR");
}

#[test]
fn the_ways_are_all_on_a_small_screen_and_can_be_clicked() {
    let screen = on_plate("F.5.3.5", &["--size", "80x24"]).succeeds();
    for phrase in [" 1.CHAIN", " 3.INSIDE A BOX", "14.ATTRIBUTE", "17.ONLY", "] done  ? help"] {
        assert_has(&screen, phrase);
    }
    assert_has(&on_plate("F.3.1|TYPE", &[]).succeeds(), "LINE (4)");
    assert_has(&on_plate("F.3.1|TYPE|<Click 3,3>", &[]).succeeds(), "2 SELECTED");
    assert_has(&on_plate("F.3.1|?", &[]).succeeds(), "INSIDE 0,0,80,50");
}

#[test]
fn a_selection_stops_at_what_is_not_its_own() {
    let moved = |statement: &str| {
        let source = format!("{PLATE}{statement}\nPRINT/X(HOLE1), Y(HOLE1), Z(HOLE1), X(HOLE2)");
        numbers_in(&Folder::new().run(&source, &[]).succeeds())
    };
    for statement in [
        "TRANSLATE/INSIDE, 10, 10, 50, 90, 1, 2",
        "TRANSLATE/INSIDE, POLYGON, 0, 0, 90, 0, 0, 150, 0, 0, 1, 2",
        "TRANSLATE/INSIDE, POLYGON, 0, 0, 90, 0, 0, 150, FROM, 0, 0, TO, 1, 2",
        "TRANSLATE/LEVEL, 5, REMOVE, PEN, 3, 1, 2",
        "TRANSLATE/CHAIN, HOLE1, 1, 2",
        "RENAME/HOLE1, 'CHAIN'\nTRANSLATE/CHAIN, 1, 2\nRENAME/CHAIN, 'HOLE1'",
    ] {
        assert_near(&moved(statement), &[26.0, 52.0, 0.0, 75.0]);
    }
    assert_near(&moved("TRANSLATE/INSIDE, 10, 10, 50, 90, 1, 2, 3"), &[26.0, 52.0, 3.0, 75.0]);
}

#[test]
fn a_region_goes_by_the_curve_and_not_by_its_extents() {
    let drawing = "C = CIRCLE/0, 0, 10\nD = LINE/20, 0, 40, 20";
    let cases = [
        ("INSIDE, -10, -10, 10, 10", "C"),
        ("INSIDE, -10, -10, 10, 9.99", ""),
        ("CROSSING, -7, -7, 7, 7", ""),
        ("CROSSING, -7.1, -7.1, 7.1, 7.1", "C"),
        ("OUTSIDE, 31, 0, 40, 9", "C D"),
        ("CROSSING, 30, 0, 40, 10", "D"),
        ("INSIDE, POLYGON, 15, 0, 0, 15, -15, 0, 0, -15", "C"),
        // Both ends of the line are inside, and its middle is in the notch.
        ("INSIDE, POLYGON, 19, -1, 41, -1, 41, 21, 39, 21, 35, 5, 19, 1", ""),
    ];
    for (region, expected) in cases {
        assert_eq!(selected(drawing, "", region), expected, "{region}");
    }
    let upright = "A = LINE/0, 0, 50, 0, 0, 60\nB = LINE/0, 0, 0, 0, 0, 5";
    assert_eq!(selected(upright, "VIEW/RIGHT", "INSIDE, -70, -1, -40, 1"), "A");
}

#[test]
fn what_is_hidden_is_found_by_description_and_not_by_place() {
    let hiding = "BLANK/HOLE1\nBLANK/LEVEL, 2";
    assert_eq!(selected(PLATE, hiding, "INSIDE, -1, -1, 101, 101"), "BOTTOM TOP HOLE2");
    assert_eq!(selected(PLATE, hiding, "CHAIN, TOP"), "TOP");
    assert_eq!(selected(PLATE, hiding, "ALL, REMOVE, DISPLAYED"), "LEFT RIGHT HOLE1");
    assert_has(&on_plate("OF=2|F.3.1|ALL", &[]).succeeds(), "7 SELECTED, 2 OF THEM HIDDEN");
    assert_has(&on_plate("OF=2|F.3.3|H*|]", &[]).succeeds(), "5 DELETED, 2 OF THEM HIDDEN");
}

#[test]
fn unblanking_selects_among_what_is_blanked() {
    let blanking = "BLANK/ADD, LEVEL, 5, TOP";
    let after =
        |unblanking: &str| selected(PLATE, &format!("{blanking}\n{unblanking}"), "DISPLAYED");
    assert_eq!(after("UNBLANK/INSIDE, 0, 0, 50, 99"), "BOTTOM LEFT RIGHT HOLE1");
    assert_eq!(after("UNBLANK/ALL, REMOVE, TYPE, CIRCLE"), "BOTTOM TOP LEFT RIGHT FAR");
    let unblanking = format!(":{blanking}|F.2.4");
    assert_has(&on_plate(&unblanking, &[]).succeeds(), "4 BLANKED; ONLY THEY ARE SHOWN");
    on_plate(&format!("{unblanking}|50,0"), &[]).fails_with("none at that position");
    let screen = on_plate(&format!("{unblanking}|50,100|]|F.5.4.4|DISPLAYED|]"), &[]).succeeds();
    assert_eq!(names_in(&screen), "BOTTOM TOP LEFT RIGHT");
}

#[test]
fn an_open_chain_runs_from_end_to_end_through_arcs_and_strings() {
    let drawing = "A = LINE/0, 30, 0, 0\nB = LINE/0, 0, 30, 0\nC = LINE/30, 9, 30, 0\n\
                   F = FILLET/A, B, RADIUS, 5\nCIRCLE/25, 0, 5";
    assert_eq!(selected(drawing, "", "CHAIN, B"), "A F B C");
    assert_eq!(selected(drawing, "", "CHAIN, C"), "C B F A");
    let entities = "0 LINE 10 10 20 10 11 0 21 10 \
                    0 POLYLINE 66 1 0 VERTEX 10 0 20 0 0 VERTEX 10 10 20 0 42 -1 \
                    0 VERTEX 10 10 20 10 0 SEQEND";
    let folder = Folder::new();
    folder.write("in.dxf", dxf("", entities));
    assert_has(&folder.run("COUNT/CHAIN, #1", &["--open", "in.dxf"]).succeeds(), "TOTAL = 2");
}

#[test]
fn a_branch_or_a_gap_is_a_warning_at_the_prompt_and_a_mistake_in_a_statement() {
    let (spur, slip) = ("SPUR = LINE/100, 0, 120, -20", "TRANSLATE/TOP, 0, 0.01");
    let branch = "the chain stops at a branch: 3 curves meet at 100, 0, 0";
    let gap = "the chain stops at a gap of 0.01 between TOP and LEFT, at 0, 100.01, 0";
    for (edit, fault, count) in [(spur, branch, "4 CURVES"), (slip, gap, "3 CURVES")] {
        by_statement(PLATE, edit, "CHAIN, BOTTOM").fails_with(fault);
        let ran = on_plate(&format!(":{edit}|F.3.1|CHAIN BOTTOM"), &[]);
        assert_has(&ran.err, fault);
        assert_has(&ran.succeeds(), &format!("AN OPEN CHAIN OF {count}"));
    }
    let through = selected(&format!("{PLATE}{spur}"), "", "CHAIN, LEFT, THRU, SPUR");
    assert_eq!(through, "LEFT BOTTOM SPUR");
    let loosened = format!("{slip}\nCHAIN/TOLERANCE, 0.02");
    assert_eq!(selected(PLATE, &loosened, "CHAIN, BOTTOM"), "BOTTOM RIGHT TOP LEFT");
    by_statement(PLATE, slip, "CHAIN, LEFT, THRU, TOP").fails_with("no chain of displayed curves");
}

#[test]
fn a_long_chain_and_a_crowded_junction_take_no_longer_than_their_size() {
    let source = "FOR/I = 1, 30000\nLINE/I, 0, I + 1, 0\nLINE/0, 0, 1, I\nEOFI\n\
                  COUNT/CHAIN, #30001\nCOUNT/CHAIN, #2, THRU, #60000";
    let started = std::time::Instant::now();
    let counts = Folder::new().run(source, &[]).succeeds();
    assert_eq!(counts, "LINE = 30000\nTOTAL = 30000\nLINE = 2\nTOTAL = 2\n");
    // Comparing every pair would take many minutes.
    assert!(started.elapsed().as_secs() < 60);
}

#[test]
fn constraints_limit_every_way_and_the_crosshair() {
    let lines = "CONSTRAIN/INCLUDE, TYPE, LINE, POINT\nCONSTRAIN/EXCLUDE, LEVEL, '1-3'";
    assert_eq!(selected(PLATE, lines, "ALL"), "BOTTOM TOP FAR");
    assert_eq!(selected(PLATE, lines, "CROSSING, -1, -1, 99, 60, CHAIN, TOP"), "BOTTOM TOP");
    let kept = format!("{lines}\nDELETE/EXCEPT, TOP\nCONSTRAIN/OFF, ALL");
    assert_eq!(selected(PLATE, &kept, "ALL"), "TOP LEFT RIGHT HOLE1 HOLE2");
    by_statement(PLATE, lines, "LEFT").fails_with("kept out by the constraint EXCLUDE LEVEL 1-3");
    assert_eq!(chosen("0,1"), "LEFT");
    assert_eq!(chosen(":CONSTRAIN/EXCLUDE, LEVEL, 2|0,1"), "BOTTOM");
    assert_has(&on_plate("F.1.14.1|color|red|F.3.1", &[]).succeeds(), "(1.14): INCLUDE COLOR 1");
}

#[test]
fn constraint_sets_are_filed_with_the_part() {
    let folder = Folder::new();
    let constraints = "CONSTRAIN/INCLUDE, FONT, DASHED\nCONSTRAIN/EXCLUDE, TYPE, POINT\n\
                       CONSTRAIN/INCLUDE, COLOR, RED, '#102030'\nCONSTRAIN/INCLUDE, PEN, 3, '0.25 mm'\n\
                       CONSTRAIN/INCLUDE, LEVEL, 5, 999999999\nCONSTRAIN/SAVE, 'Odd one'\n\
                       CONSTRAIN/OFF, TYPE";
    folder.run(&format!("{PLATE}{MARK}\n{constraints}"), &["-o", "a.tape3"]).succeeds();
    let run = |source| folder.run(source, &["--open", "a.tape3"]);
    assert_eq!(names_in(&run("ATTRIB/LIST, ALL").succeeds()), "HOLE2 FAR");
    assert_eq!(names_in(&run("CONSTRAIN/RECALL, 'ODD ONE'\nATTRIB/LIST, ALL").succeeds()), "HOLE2");
    assert_has(
        &run("LIST/CONSTRAINTS").succeeds(),
        "SET Odd one: INCLUDE LEVEL 5, 999999999; INCLUDE PEN 3, 0.25 mm; \
         INCLUDE COLOR 1, #102030; EXCLUDE TYPE POINT; INCLUDE FONT DASHED",
    );
    assert_has(&folder.ddn(&["dump", "a.tape3"]).succeeds(), "exclude flag");
    run("CONSTRAIN/RECALL, 'Odd on'").fails_with("did you mean Odd one?");
}

#[test]
fn a_wrong_selection_says_why() {
    let statements = [
        ("TYPE, CIRCEL", "did you mean CIRCLE?"),
        ("LEVEL, WALLS", "no level is named WALLS"),
        ("NAMED, 'HOLE3'", "no entity is named HOLE3"),
        ("SEQUENCE, 99", "there is no entity #99"),
        ("SEQUENCE, 'x'", "expected a sequence number or a range"),
        ("PEN, 300", "expected a pen from 0 to 255"),
        ("CHAIN, FAR", "FAR is not one"),
        ("INSIDE, 0, 0, 0, 50", "the region has no area"),
        ("INSIDE, 0, 0, 50", "needs more arguments"),
        ("ATTRIBUTE, 'A, B>x'", "expected a number after >"),
        ("REMOVE, TOP", "ATTRIB/LIST, selection"),
    ];
    for (selection, phrase) in statements {
        by_statement(PLATE, "", selection).fails_with(phrase);
    }
    by_statement(PLATE, "DELETE/EXCEPT, NAMED, 'HOEL*'", "ALL").fails_with("nothing is selected");
    let replies = [
        ("18", "a sequence number is written #18"),
        ("INSIDE 1,2,3", "expected x, y for each of two corners"),
        ("6|1|0,0|5,5|]", "the region has no area"),
        ("ALL TOP", "takes nothing after it"),
        ("ADD REMOVE TOP", "only one of"),
    ];
    for (keys, phrase) in replies {
        on_plate(&format!("F.3.1|{keys}"), &[]).fails_with(phrase);
    }
    assert_has(&on_plate("F.3.1|X*", &[]).err, "no entity was found that way");
}
