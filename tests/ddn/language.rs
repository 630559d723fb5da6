//! GRAPL beyond its core: subprograms, arrays, files, questions, limits, and the examples.

use std::f64::consts::PI;

use crate::support::*;

/// In `source`, `;` parts the lines.
fn run(source: &str, options: &[&str]) -> Ran {
    Folder::new().run(&source.replace(';', "\n"), options)
}

#[test]
fn a_subprogram_has_its_own_names_in_each_call() {
    let source = "PROC/FIB, N;IF/N < 2;RETURN/N;ENDIF;A = CALL/FIB, N - 1;B = CALL/FIB, N - 2;RETURN/A + B;ENDPROC
        A = 7;N = CALL/FIB, 15;PRINT/N, A";
    assert_eq!(run(source, &[]).succeeds(), "610 7\n");
}

#[test]
fn an_array_is_a_value_and_may_hold_entities() {
    let source = "A = [1, [2, 3]];B = A;B[2][1] = 9;PRINT/A, '|', B
        HOLES = [];FOR/I = 1, 3;HOLES[I] = CIRCLE/10 * I, 0, I;EOFI;DELETE/HOLES[2];ALL = SELECT/TYPE, CIRCLE
        PRINT/SIZE(ALL), RADIUS(ALL[2])";
    assert_eq!(run(source, &[]).succeeds(), "1 2 3 | 1 9 3\n2 3\n");
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let mistakes = [
        ("A = [1, 2];PRINT/A[3]", ":2:", "no item 3"),
        ("GOTO/FINSH;FINISH: STOP", ":1:", "did you mean FINISH?"),
        ("GOTO/IN;FOR/I = 1, 2;IN: PRINT/I;EOFI", ":1:", "loop"),
        ("CALL/HOEL;PROC/HOLE;ENDPROC", ":1:", "did you mean HOLE?"),
        ("CALL/P, 1;PROC/P;ENDPROC", ":1:", "takes"),
        ("A = CALL/P;PROC/P;ENDPROC", ":1:", "returned no value"),
        ("PROC/P;PRINT/1 / 0;ENDPROC;CALL/P", ":2:", "in P, called from test.grapl:4"),
        ("WIDTH = 1;PRINT/WIDHT", ":2:7", "did you mean WIDTH?"),
        ("PRINT/SQTR(2)", ":1:7", "did you mean SQRT?"),
        ("ASSERT/1 > 2, 'TOO', 'SMALL'", ":1:1", "TOO SMALL"),
        ("EXIT", ":1:1", "loop"),
        ("INCLUDE/'test.grapl'", ":1:", "includes itself"),
        ("T = READ/'none.csv'", ":1:", "none.csv"),
    ];
    for (source, place, cause) in mistakes {
        assert_has(&run(source, &[]).fails_with(cause), &format!("test.grapl{place}"));
    }
}

#[test]
fn a_runaway_meets_a_limit_that_a_flag_raises() {
    let deep = "PROC/DOWN, N;IF/N > 0;CALL/DOWN, N - 1;ENDIF;ENDPROC;CALL/DOWN, 20000";
    run(deep, &[]).fails_with("--max-depth raises it");
    run(deep, &["--max-depth", "30000"]).succeeds();
    run("AGAIN: GOTO/AGAIN", &["--max-statements", "999"]).fails_with("999 statements");
    run("WHILE/1;POINT/0, 0;EOWH", &["--max-entities", "99"]).fails_with("--max-entities");
    run("A = 'AB';WHILE/1;A = A + A;EOWH", &[]).fails_with("a text holds at most");
    run("A = [1];WHILE/1;A = [A, A];EOWH", &[]).fails_with("an array holds at most");
    run("RUN/'test.grapl'", &[]).fails_with("at most 16 deep");
    run(&format!("A = {}1", "(".repeat(100_000)), &[]).fails_with("deep");
}

#[test]
fn with_no_terminal_a_question_takes_a_definition_or_its_default_or_fails() {
    let source =
        "C = CIRCLE/0, 0, 7;N = ASK/NUMBER, 'HOW MANY?';T = ASK/TEXT, 'TITLE?', DEFAULT, 'none'
        OK = ASK/YESNO, 'SURE?', DEFAULT, NO;FIT = ASK/CHOICE, 'FIT?', 'Close', 'Free', DEFAULT, 1
        AT = ASK/POSITION, 'WHERE?', DEFAULT, 1, 2;E = ASK/ENTITY, 'WHICH?', DEFAULT, C
        PRINT/N, T, OK, FIT, AT, RADIUS(E)";
    run(source, &[]).fails_with("'HOW MANY?', and it has no default; answer with -D N=");
    assert_eq!(run(source, &["-DN=3"]).succeeds(), "3 none 0 1 1 2 0 7\n");
    let all = ["-DN=2*2", "-DT=it's", "-DOK=y", "-DFIT=free", "-DAT=5,6,7", "-DE=#1"];
    assert_eq!(run(source, &all).succeeds(), "4 it's 1 2 5 6 7 7\n");
    run(source, &["-DN=3", "-DFIT=9"]).fails_with("expected 1 to 2");
}

#[test]
fn at_the_workstation_a_macro_asks_at_the_prompt_and_is_one_undo_step() {
    let folder = Folder::new();
    let source =
        "PARAM/R = 5\nC = CIRCLE/0, 0, R\nAT = ASK/POSITION, 'WHERE?'\nE = ASK/ENTITY, 'WHICH?'
        FIT = ASK/CHOICE, 'FIT?', 'CLOSE', 'FREE'\nCIRCLE/AT, RADIUS(E) + FIT";
    folder.write("ask.grapl", source);
    assert_has(&folder.replay("F.5.1.1|ask|8", &[]).succeeds(), "WHERE?");
    let keys = "F.5.1.1|ask|8|99,99|[|30,0|0,8|2";
    folder.replay(keys, &["-o", "a.dxf"]).succeeds();
    assert_near(&extents(&folder.info("a.dxf")), &[-8.0, -10.0, 0.0, 40.0, 10.0, 0.0]);
    for taken_back in [&format!("{keys}|U"), "F.5.1.1|ask|8|30,0|]"] {
        folder.replay(taken_back, &["-o", "b.dxf"]).succeeds();
        assert!(folder.entities("b.dxf").is_empty());
    }
}

#[test]
fn written_text_stays_text_and_stays_below_the_current_folder() {
    let folder = Folder::new();
    folder.run("WRITE/'a.csv', '=1+1', 'a,\"b', -2\nWRITE/'a.txt', 'X', 1.5", &[]).succeeds();
    assert_eq!(folder.read("a.csv"), b"\"'=1+1\",\"a,\"\"b\",-2\r\n");
    assert_eq!(folder.read("a.txt"), b"X 1.5\n");
    folder.run("WRITE/'../a.txt', 1", &[]).fails_with("only below the current folder");
    for name in [".bashrc", "run.sh", "Makefile"] {
        folder.run(&format!("WRITE/'{name}', 1"), &[]).fails_with(name);
    }
    folder.run("WRITE/'a.txt', 2\nASSERT/0", &[]).fails_with("assertion");
    assert_eq!(folder.read("a.txt"), b"X 1.5\n");
}

#[test]
fn a_macro_from_a_word_processor_on_windows_runs() {
    let source = "\u{FEFF}A =\u{A0}2\r\nPRINT/‘it’’s’, $\r\n A\r\n";
    let wide: Vec<u8> = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [source.as_bytes(), &wide] {
        let printed = Folder::new().write("a.grapl", bytes).ddn(&["run", "a.grapl"]).succeeds();
        assert!(printed.starts_with("it") && printed.ends_with("s 2\n"), "{printed}");
    }
}

/// What an example prints, when some statements follow it.
fn example(name: &str, then: &str, options: &[&str]) -> Vec<f64> {
    let printed =
        run(&format!("INCLUDE/'{ROOT}/examples/{name}.grapl';{then}"), options).succeeds();
    numbers_in(printed.lines().last().unwrap())
}

#[test]
fn the_gears_flank_is_an_involute() {
    // At the pitch circle a tooth is half a pitch thick, and its normal touches the base circle.
    let then = "A = 90 / TEETH;PRINT/DISTANCE([PITCH * COS(A), PITCH * SIN(A)], OUTLINE), $
        DISTANCE([BASE * COS(A - 20), BASE * SIN(A - 20)], [PITCH * COS(A), PITCH * SIN(A)]), CLOSED(OUTLINE)";
    for teeth in [12.0, 60.0] {
        let found = example("gear", then, &[&format!("-DTEETH={teeth}")]);
        assert!(found[0] < 1e-3, "{found:?}");
        assert_near(&found[1..], &[1.5 * teeth * 20f64.to_radians().sin(), 1.0]);
    }
}

#[test]
fn the_other_examples_match_their_closed_forms() {
    let cam = example(
        "cam",
        "PRINT/DISTANCE([0, 0], PROFILE), DISTANCE([55 * COS(150), 55 * SIN(150)], PROFILE)",
        &[],
    );
    assert!((cam[0] - 34.0).abs() < 1e-2 && (cam[1] - 6.0).abs() < 1e-3, "{cam:?}");

    let triangle = 3f64.sqrt() / 4.0 * 8100.0;
    let flake = example("snowflake", "PRINT/LENGTH(FLAKE), AREA(FLAKE)", &[]);
    assert_near(&flake, &[640.0, triangle * (8.0 - 3.0 * (4.0f64 / 9.0).powi(3)) / 5.0]);

    // The integral of the thickness polynomial.
    let section =
        10.0 * (0.2969 * 2.0 / 3.0 - 0.126 / 2.0 - 0.3516 / 3.0 + 0.2843 / 4.0 - 0.1015 / 5.0);
    let rib = example("airfoil", "PRINT/AREA(RIB) / (0.12 * 250 ** 2)", &["-DNACA=0012"]);
    assert!((rib[0] - section).abs() < 1e-4, "{rib:?}");

    let table = format!("-DTABLE={ROOT}/examples/flanges.csv");
    let flange = example("flanges", "PRINT/AREA(#1)", &["-DONLY=dn50", &table]);
    assert_near(&flange, &[PI * 82.5 * 82.5]);
}

#[test]
fn a_parts_list_is_read_with_every_row_and_its_texts() {
    let tables = [
        ("Name,Size\nBolt,M8\nWasher,M8\nNut,10\nPin,M4", "Bolt|M8\nWasher|M8\nNut|10\nPin|M4\n"),
        ("Name,Material\nBolt,Steel", "Bolt|Steel\n"),
        ("Number,Note,Mass\n007,\"1,2\",3.5\n12,,\n13,a,1.5", "007|1,2\n12|\n13|a\n"),
    ];
    for (table, rows) in tables {
        let source = "T = READ/'a.csv', DATA\nFOREACH/ROW, T\nPRINT/ROW[1] + '|' + ROW[2]\nEOFI";
        assert_eq!(Folder::new().write("a.csv", table).run(source, &[]).succeeds(), rows);
    }
}

#[test]
fn a_macro_that_only_reports_leaves_the_part_alone() {
    let folder = Folder::new();
    folder.run("A = 4\nC = CIRCLE/0, 0, A", &["-o", "a.tape3"]).succeeds();
    let radius = |source| folder.run(source, &["--open", "a.tape3"]).succeeds();
    assert_eq!(radius("A = AREA(C)\nPRINT/RADIUS(C)"), "4\n");
    assert_eq!(radius("A = 2 * 3\nPRINT/RADIUS(C)"), "6\n");
}

#[test]
fn halves_round_outwards_a_level_equals_its_number_and_a_move_that_cannot_follow_says_so() {
    let source = "LEVEL/2;W = 1;P = POINT/0, 0;TRANSLATE/P, W, 0;REDEF/W = 2;PRINT/FORMAT(0.125, 'F0.2'), LEVEL(P) == 2";
    let ran = run(source, &[]);
    assert_has(&ran.err, "W also steered");
    assert_eq!(ran.succeeds(), "0.13 1\n");
}
