//! What follows when a parent or a variable changes, and what does not.

use std::f64::consts::PI;

use crate::support::*;

/// In `source`, `;` parts the lines. Returns the warnings.
#[track_caller]
pub fn prints(source: &str, expected: &[f64]) -> String {
    let ran = Folder::new().run(&source.replace(';', "\n"), &[]);
    let warnings = ran.err.clone();
    assert_near(&numbers_in(&ran.succeeds()), expected);
    warnings
}

#[track_caller]
pub fn quietly_prints(source: &str, expected: &[f64]) {
    assert_eq!(prints(source, expected), "");
}

#[track_caller]
pub fn refuses(source: &str, cause: &str) {
    Folder::new().run(&source.replace(';', "\n"), &[]).fails_with(cause);
}

const CORNER: &str =
    "P = POINT/0,0;Q = POINT/40,0;R = POINT/0,30;A = LINE/P,Q;B = LINE/P,R;F = FILLET/A,B,RADIUS,5";

#[test]
fn a_gasket_drawn_by_keystrokes_follows_its_span() {
    let folder = Folder::new();
    let keys = std::fs::read_to_string(format!("{ROOT}/examples/gasket.keys")).unwrap();
    // The tangents of circles of 45 and 15 whose centres are `reach` apart lean by `lean`.
    let area = |reach: f64| {
        let (lean, tangent) = ((30.0 / reach).asin(), (reach * reach - 900.0).sqrt());
        let quarter =
            30.0 * tangent + 45.0 * 45.0 * lean / 2.0 + 15.0 * 15.0 * (PI / 2.0 - lean) / 2.0;
        4.0 * quarter - PI * (625.0 + 2.0 * 36.0 + 6.0 * 9.0)
    };
    for (more, reach) in [("", 75.0), ("U\n", 60.0), ("U\n<C-y>\n", 75.0)] {
        folder.write("gasket.keys", keys.clone() + more);
        folder.ddn(&["replay", "gasket.keys", "-o", "gasket.tape3"]).succeeds();
        assert_near(
            &extents(&folder.info("gasket.tape3")),
            &[-reach - 15.0, -45.0, 0.0, reach + 15.0, 45.0, 0.0],
        );
        let report = folder.run("ANALYZE/SECTION, ALL", &["--open", "gasket.tape3"]).succeeds();
        assert_near(&values_of(&report, "AREA"), &[area(reach)]);
        assert_eq!(values_of(&report, "HOLES"), [9.0]);
    }
    let after_filing =
        folder.run("REDEF/SPAN = 200\nANALYZE/SECTION, ALL", &["--open", "gasket.tape3"]);
    assert_near(&values_of(&after_filing.succeeds(), "AREA"), &[area(100.0)]);
}

#[test]
fn a_fillet_and_its_trimmed_lines_follow_a_redefined_point() {
    let cut = 5.0 / (PI / 8.0).tan();
    quietly_prints(
        &format!("{CORNER};REDEF/R = POINT/30,30;PRINT/X(F),Y(F),LENGTH(A),LENGTH(B)"),
        &[cut, 5.0, 40.0 - cut, 1800f64.sqrt() - cut],
    );
}

#[test]
fn dependants_are_built_after_their_parents_whichever_was_made_first() {
    let source = "P = POINT/0,0;C = CIRCLE/CENTER,P,RADIUS,2;W = 10;Q = POINT/W,1
        REDEF/P = POINT/Q,DELTA,1,0;E = POINT/C,ATANGL,0;REDEF/W = 20;PRINT/X(C),X(E)";
    quietly_prints(source, &[21.0, 23.0]);
}

#[test]
fn variables_follow_one_another_and_loops_carry_their_formulas() {
    let source = "PARAM/W = 10;H = W/2;FOR/I = 1,3;A = -H * I ** 2;P = POINT/A, 2 - (W - I);EOFI
        REDEF/W = 30;PRINT/H,A,X(P),Y(P),Y(#1)";
    quietly_prints(source, &[15.0, -135.0, -135.0, -25.0, -27.0]);
}

#[test]
fn assigning_again_starts_afresh_but_in_a_macro_that_makes_nothing_it_changes_the_part() {
    quietly_prints(
        "R = 1;A = CIRCLE/0,0,R;R = 2;B = CIRCLE/0,0,R;REDEF/R = R + 1;PRINT/RADIUS(A),RADIUS(B)",
        &[1.0, 3.0],
    );
    let folder = Folder::new();
    folder.run("R = 1\nA = CIRCLE/0,0,R", &["-o", "part.tape3"]).succeeds();
    let on_part = |source| folder.run(source, &["--open", "part.tape3"]);
    assert_eq!(on_part("R = 5\nPRINT/RADIUS(A)").succeeds(), "5\n");
    let afresh = on_part("R = 5\nCIRCLE/0,0,R\nPRINT/RADIUS(A)");
    assert_has(&afresh.err, "REDEF/R");
    assert_eq!(afresh.succeeds(), "1\n");
}

#[test]
fn a_measure_is_followed_in_a_statement_and_is_a_reading_in_a_variable() {
    let source = "C = CIRCLE/0,0,2;R = RADIUS(C);D = CIRCLE/9,0,RADIUS(C) * 2;CANON/C,'radius',3;PRINT/R,RADIUS(D)";
    quietly_prints(source, &[2.0, 6.0]);
}

#[test]
fn key_ins_keep_their_variables_and_their_base_point() {
    let folder = Folder::new();
    let keys = ":W = 10|:P = POINT/1,1|F.12.14|P|DL=W|DI=W/2,W*9|]|:W = 20|:REDEF/P = POINT/5,0";
    folder.replay(keys, &["-o", "out.dxf"]).succeeds();
    let string = folder.entities("out.dxf").into_iter().filter(|it| it.name == "VERTEX");
    let corners: Vec<f64> = string.flat_map(|vertex| vertex.numbers(&[10, 20])).collect();
    assert_near(&corners, &[5.0, 0.0, 25.0, 0.0, 15.0, 0.0]);
}

#[test]
fn a_variable_that_counted_a_loop_says_that_the_loop_is_not_run_again() {
    let warnings = prints("N = 2;FOR/I = 1,N;P = POINT/I/N,0;EOFI;REDEF/N = 4;PRINT/X(P)", &[0.5]);
    assert_has(&warnings, "N also steered a loop");
    let warnings = prints(
        "D = 1;S = 0;FOR/I = 1,500;S = S + D;EOFI;P = POINT/S,0;REDEF/D = 2;PRINT/D",
        &[2.0],
    );
    assert_has(&warnings, "D also steered");
}

#[test]
fn what_cannot_be_built_keeps_its_shape_is_reported_and_recovers() {
    let source = format!(
        "{CORNER};M = POINT/CENTER,F;REDEF/R = POINT/0,3;PRINT/X(F),X(M),LENGTH(A),LENGTH(B)
        REDEF/R = POINT/0,-20;PRINT/Y(M),LENGTH(B)"
    );
    let warnings = prints(&source, &[5.0, 5.0, 40.0, 3.0, -5.0, 15.0]);
    assert_has(&warnings, "F cannot be regenerated, and stays as it was: the radius is too large");
    assert_eq!(warnings.lines().count(), 1);
    let warnings = prints("R = 2;C = CIRCLE/0,0,R;REDEF/R = -1;PRINT/RADIUS(C)", &[2.0]);
    assert_has(&warnings, "its radius: expected a length above zero");
}

#[test]
fn an_answer_keeps_to_its_branch_as_its_curves_move_past_it() {
    let source = "S = 0;C = CIRCLE/S,0,5;L = LINE/-99,3,99,3;P = POINT/INTOF,L,C,NEAR,4,3;REDEF/S = 50;PRINT/X(P)";
    quietly_prints(source, &[54.0]);
}

#[test]
fn deleting_a_parent_frees_its_children_where_they_are() {
    quietly_prints(
        &format!("{CORNER};DELETE/B;REDEF/Q = POINT/50,9;REGEN;PRINT/X(F),LENGTH(A)"),
        &[5.0, 35.0],
    );
    quietly_prints(
        "W = 9;L = LINE/0,0,W,0;B = LINE/4,-1,4,1;TRIM/L,BY,B,XLARGE;DELETE/B;REDEF/W = 20;PRINT/LENGTH(L)",
        &[4.0],
    );
    let verified = Folder::new()
        .run("P = POINT/0,0\nC = CIRCLE/CENTER,P,RADIUS,2\nVERIFY/C\nDELETE/P\nVERIFY/C", &[])
        .succeeds();
    assert_eq!(verified.matches("MADE AS = center point and radius\n  DEPENDS ON = P").count(), 1);
}

#[test]
fn the_corner_comes_back_when_a_deleted_fillets_lines_regenerate_but_a_break_stays() {
    quietly_prints(
        &format!("{CORNER};DELETE/F;PRINT/LENGTH(A);REDEF/Q = POINT/50,0;PRINT/LENGTH(A)"),
        &[35.0, 50.0],
    );
    quietly_prints(
        "W = 9;L = LINE/0,0,W,0;M = BREAK/L,AT,W/3,0;DELETE/M;REDEF/W = 30;PRINT/LENGTH(L)",
        &[10.0],
    );
}

#[test]
fn a_cycle_is_refused() {
    let cycle = "would depend on itself";
    refuses("P = POINT/0,0;C = CIRCLE/CENTER,P,RADIUS,2;REDEF/P = POINT/C,ATANGL,0", cycle);
    refuses("P = POINT/0,0;REDEF/P = POINT/P,DELTA,1,0", cycle);
    refuses("W = 1;H = W/2;REDEF/W = H", cycle);
    refuses(&format!("{CORNER};REDEF/Q = POINT/YSMALL,ENDOF,B"), cycle);
    refuses("C = CIRCLE/0,0,1;G = GROUP/C;REDEF/C = GROUP/G", cycle);
    quietly_prints("P = POINT/1,0;REDEF/P = POINT/X(P) + 1,0;REGEN;PRINT/X(P)", &[2.0]);
}

#[test]
fn a_change_and_all_that_follows_is_one_undo_step() {
    let folder = Folder::new();
    let keys = format!(":{}", CORNER.replace(';', "|:"));
    folder.replay(&keys, &["-o", "before.dxf"]).succeeds();
    folder.replay(&format!("{keys}|F.13.12|R||30,30|U"), &["-o", "undone.dxf"]).succeeds();
    assert_eq!(folder.entities("undone.dxf"), folder.entities("before.dxf"));
    // What was undone must not be taken for a dependant of what is made in its place.
    let screen = folder
        .replay(&format!("{keys}|U|:G = POINT/9,9|:REDEF/R = POINT/0,9|:DEPENDS/R"), &[])
        .succeeds();
    assert_has(&screen, "DEPENDANTS = B\n");
}

#[test]
fn a_moved_entity_takes_its_definition_along_only_with_all_its_parents() {
    let parts = "W = 10;P = POINT/0,0;Q = POINT/W,0;L = LINE/P,Q;M = POINT/L,PARAM,0.5";
    quietly_prints(
        &format!("{parts};ROTATE/ALL,ABOUT,0,0,ANGLE,90;REDEF/W = 30;PRINT/X(M),Y(M)"),
        &[0.0, 15.0],
    );
    quietly_prints(
        &format!("{parts};TRANSLATE/Q,2,0;PRINT/X(M);REDEF/W = 30;PRINT/X(M)"),
        &[6.0, 16.0],
    );
    quietly_prints(&format!("{parts};TRANSLATE/L,0,7;REDEF/W = 30;PRINT/X(M),Y(M)"), &[5.0, 7.0]);
    quietly_prints(&format!("{CORNER};TRANSLATE/A,0,2;PRINT/Y(F),LENGTH(B)"), &[7.0, 23.0]);
}

#[test]
fn counts_follow_their_variables() {
    let folder = Folder::new();
    let source =
        "N = 4\nC = CIRCLE/9,0,1\nARRAY/C,ABOUT,0,0,COUNT,N\nL = LINE/0,0,9,0\nPOINT/INCR,L,N";
    folder.run(source, &["-o", "part.tape3"]).succeeds();
    for count in [7, 2] {
        folder
            .run(
                &format!("REDEF/N = {count}"),
                &["--open", "part.tape3", "-o", "part.tape3", "-o", "out.dxf"],
            )
            .succeeds();
        let types = &folder.info("out.dxf")["types"];
        assert_eq!((&types["circle"], &types["point"]), (&count.into(), &count.into()));
        folder.ddn(&["check", "part.tape3"]).succeeds();
    }
}

#[test]
fn members_of_a_composite_go_on_following_and_so_does_its_offset() {
    let source = format!(
        "{CORNER};H = LINE/Q,R;K = COMPOS/A,B,F,H;O = OFFSET/K,OUTSIDE,1
        REDEF/Q = POINT/72,0;PRINT/AREA(K),LENGTH(O)"
    );
    quietly_prints(&source, &[1080.0 - 25.0 + 6.25 * PI, 170.0 + 4.5 * PI]);
    refuses(&format!("{CORNER};K = COMPOS/A,F;DELETE/A"), "A is a member");
}

#[test]
fn canonical_data_changes_the_definition_or_else_frees_the_entity() {
    quietly_prints(
        &format!("{CORNER};CANON/F,'RADIUS',8;REDEF/Q = POINT/50,0;PRINT/RADIUS(F),LENGTH(A)"),
        &[8.0, 42.0],
    );
    quietly_prints(
        &format!("{CORNER};CANON/A,'X2',20;REDEF/Q = POINT/50,0;PRINT/LENGTH(A)"),
        &[15.0],
    );
    quietly_prints(
        "L = LINE/0,0,9,0;EXTEND/L,BY,1,XLARGE;CANON/L,'X1',2;REGEN;PRINT/LENGTH(L)",
        &[8.0],
    );
    refuses(&format!("{CORNER};CANON/F,'RADIUS',80"), "too large");
    refuses(&format!("{CORNER};CANON/P,'RADIUS',8"), "it has X, Y, Z");
    let shown = Folder::new()
        .run("W = 4\nC = CIRCLE/1,2,(W + 2) / 2\nREDEF/W = 8\nCANON/C", &[])
        .succeeds();
    assert_has(&shown, "*RADIUS = 5 = (W + 2) / 2\n X = 1\n Y = 2");
}

#[test]
fn an_imported_part_brings_its_definitions_and_variables() {
    let folder = Folder::new();
    folder
        .run(
            "N = 2\nC = CIRCLE/9,0,N\nA = ARRAY/C,ABOUT,0,0,COUNT,N\nREDEF/N = 3",
            &["-o", "ring.tape3"],
        )
        .succeeds();
    let ran = folder
        .run("N = 7\nIMPORT/'ring.tape3'\nREDEF/N_2 = 4\nPRINT/N, RADIUS(C)", &["-o", "out.dxf"]);
    assert_has(&ran.err, "variable N is now N_2");
    assert_eq!(ran.succeeds(), "7 4\n");
    assert_eq!(folder.info("out.dxf")["types"]["circle"], 4);
}

#[test]
fn a_chain_of_any_length_regenerates() {
    quietly_prints(
        "W = 0;P = POINT/W,0;FOR/I = 1,20000;P = POINT/P,DELTA,1,0;EOFI;REDEF/W = 5;PRINT/X(P)",
        &[20005.0],
    );
}
