//! Constructions against closed forms, and the ones that must be refused.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::support::*;

#[track_caller]
fn assert_prints(source: &str, expected: &[f64]) {
    assert_near(&numbers_in(&Folder::new().run(source, &[]).succeeds()), expected);
}

#[test]
fn minor_words_choose_among_intersections() {
    let source = "A = CIRCLE/0,0,5\nB = CIRCLE/8,0,5\nL = LINE/0,3,1,3
        P = POINT/YLARGE, INTOF, A, B\nQ = POINT/YSMALL, INTOF, A, B\nR = POINT/XSMALL, INTOF, L, A
        PRINT/X(P), Y(P), Y(Q), X(R)";
    assert_prints(source, &[4.0, 3.0, -3.0, -4.0]);
}

#[test]
fn lines_meet_in_space_and_beyond_their_ends() {
    let source = "A = LINE/0,0,0, 1,1,1\nB = LINE/4,4,0, 3,3,1\nP = POINT/INTOF, A, B\nPRINT/X(P), Y(P), Z(P)";
    assert_prints(source, &[2.0, 2.0, 2.0]);
}

#[test]
fn a_three_point_circle_lies_in_the_plane_of_its_points() {
    let source = "C = CIRCLE/3,0,0, 0,3,0, 0,0,3\nPRINT/X(C), Y(C), Z(C), RADIUS(C)";
    assert_prints(source, &[1.0, 1.0, 1.0, 6f64.sqrt()]);
}

#[test]
fn a_fillet_trims_both_lines_in_any_view_and_far_from_the_origin() {
    // At 60 degrees, a fillet of radius r touches each line r * sqrt(3) from the corner.
    let trimmed = 20.0 - 2.0 * 3f64.sqrt();
    for view in 1..=8 {
        for far in [0.0, 1e5] {
            let source = format!(
                "VIEW/{view}\nDEPTH/7\nS = {far}\nA = LINE/S,S, S+20,S\nB = LINE/S+20*COS(60),S+20*SIN(60), S,S
                 F = FILLET/A, B, RADIUS, 2\nPRINT/LENGTH(A), LENGTH(B), LENGTH(F)"
            );
            assert_prints(&source, &[trimmed, trimmed, 4.0 * PI / 3.0]);
        }
    }
}

#[test]
fn an_arc_whose_normal_points_away_is_filleted_like_any_other() {
    // The quarter circle from (8, 0) to (0, 8), defined from behind.
    let source = "VIEW/BACK\nA = CIRCLE/CENTER, 0, 0, RADIUS, 8, GOANG, 90, ENDANG, 180\nVIEW/1
        B = CIRCLE/CENTER, 16, 0, RADIUS, 8, GOANG, 90, ENDANG, 180\nF = FILLET/B, A, RADIUS, 2
        PRINT/X(F), Y(F), LENGTH(A), LENGTH(B)";
    let kept = 8.0 * (PI / 2.0 - 0.75f64.atan());
    assert_prints(source, &[8.0, 6.0, kept, kept]);
}

#[test]
fn two_numbers_are_on_the_work_plane_and_three_in_model_space() {
    let source =
        "VIEW/RIGHT\nDEPTH/5\nP = POINT/1, 2\nQ = POINT/1, 2, 3\nVIEW/8\nDEPTH/0\nR = POINT/1, 0
        PRINT/X(P), Y(P), Z(P), X(Q), Z(Q), X(R), Z(R)";
    assert_prints(source, &[5.0, 2.0, -1.0, 1.0, 3.0, FRAC_1_SQRT_2, -FRAC_1_SQRT_2]);
}

#[test]
fn translation_moves_every_kind_of_entity() {
    let folder = Folder::new();
    folder.run("TRANSLATE/ALL, 1000, 2000, 3000", &["--open", PLAN, "-o", "moved.dxf"]).succeeds();
    let offsets = [1000.0, 2000.0, 3000.0].into_iter().cycle();
    let expected: Vec<f64> =
        extents(&folder.info(PLAN)).into_iter().zip(offsets).map(|(a, b)| a + b).collect();
    assert_near(&extents(&folder.info("moved.dxf")), &expected);
}

#[test]
fn a_degenerate_construction_says_why() {
    let lines = "A = LINE/0,0,9,0\nB = LINE/0,1,9,1\nV = LINE/0,0,0,9\nC = CIRCLE/0,0,5\n";
    let cases = [
        ("LINE/1,1,1,1", "no length"),
        ("CIRCLE/0,0,0", "above zero"),
        ("CIRCLE/0,0, 1,1, 3,3", "collinear"),
        ("POINT/INTOF, A, B", "parallel"),
        ("POINT/INTOF, A, A", "same entity"),
        ("S = LINE/0,-1,1, 0,1,1\nPOINT/INTOF, A, S", "not in one plane"),
        ("D = CIRCLE/0,0,3\nPOINT/INTOF, C, D", "concentric"),
        ("D = CIRCLE/20,0,3\nPOINT/INTOF, C, D", "do not meet"),
        ("D = LINE/-9,0,9,0\nPOINT/INTOF, C, D", "XSMALL"),
        ("POINT/YLARGE, INTOF, A, C", "other axis"),
        ("FILLET/A, B, RADIUS, 1", "parallel"),
        ("FILLET/A, V, RADIUS, 10", "too large"),
        ("POINT/1E31, 0", "limit"),
    ];
    for (statement, cause) in cases {
        Folder::new().run(&format!("{lines}{statement}"), &[]).fails_with(cause);
    }
}
