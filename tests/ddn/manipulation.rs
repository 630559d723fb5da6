//! Menus 13, 18 and 19, against closed forms.

use std::f64::consts::PI;

use crate::regeneration::{prints, quietly_prints, refuses};
use crate::support::*;

const DESIGN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/plan.dgn");

const EVERY_CURVE: &str = "R = RECT/0,0,9,4;S = SPLINE/0,5,3,9,8,6;E = ELLIPS/CENTER,20,0,5,2,30,GOANG,10,ENDANG,200
    P = PARAB/30,0,1,-2,5,45;H = HYPERB/CENTER,40,0,2,1,-1,3;T = STRING/0,20,5,20,ARC,5,26;N = NOTE/0,-9,'TEXT'
    A = LINE/50,0,60,0;B = LINE/50,0,50,9;F = FILLET/A,B,RADIUS,3;K = COMPOS/A,B,F
    C = CIRCLE/70,0,1;ARRAY/C,ABOUT,73,0,COUNT,3;ARRAY/C,COLUMNS,1,0,ROWS,2,9;GROUP/R,S";

fn report(source: &str) -> String {
    Folder::new().run(&source.replace(';', "\n"), &[]).succeeds()
}

#[test]
fn every_kind_of_entity_turns_scales_and_mirrors() {
    let folder = Folder::new();
    folder.run(&EVERY_CURVE.replace(';', "\n"), &["-o", "curves.tape3"]).succeeds();
    // A dimension is laid out afresh, and so has other extents.
    folder.run("DELETE/TYPE, DIMENSION", &["--open", PLAN, "-o", "plan.tape3"]).succeeds();
    for drawing in ["plan.tape3", DESIGN, "curves.tape3"] {
        let [x1, y1, z1, x2, y2, z2] = extents(&folder.info(drawing))[..] else { panic!() };
        let moves = [
            ("ROTATE/ALL, ABOUT, 0, 0, ANGLE, 90", [-y2, x1, z1, -y1, x2, z2]),
            ("SCALE/ALL, ABOUT, 0, 0, BY, 3", [x1, y1, z1, x2, y2, z2].map(|it| 3.0 * it)),
            ("MIRROR/ALL, ABOUT, 0, 0, 1, 0, MOVE", [x1, -y2, z1, x2, -y1, z2]),
            ("VIEW/RIGHT\nROTATE/ALL, ABOUT, 0, 0, ANGLE, 90", [x1, -z2, y1, x2, -z1, y2]),
        ];
        for (statement, expected) in moves {
            folder.run(statement, &["--open", drawing, "-o", "moved.tape3"]).succeeds();
            assert_near(&extents(&folder.info("moved.tape3")), &expected);
            std::fs::remove_file(folder.path("moved.tape3")).unwrap();
        }
    }
}

#[test]
fn the_new_curves_keep_their_lengths_in_other_formats() {
    let folder = Folder::new();
    let source = EVERY_CURVE.replace(';', "\n") + "\nEXPORT/'out.dgn'\nANALYZE/LENGTH, ALL";
    let length = values_of(
        &folder.run(&source, &["-o", "out.dxf", "--dxf-version", "r2000"]).succeeds(),
        "LENGTH",
    );
    let reopened = |name| {
        values_of(
            &folder.run("EXPLODE/ALL\nANALYZE/LENGTH, ALL", &["--open", name]).succeeds(),
            "LENGTH",
        )
    };
    assert_near(&reopened("out.dxf"), &length);
    let in_cells =
        folder.run("EXPLODE/ALL\nANALYZE/LENGTH, ALL", &["--open", "out.dgn"]).succeeds();
    assert!((values_of(&in_cells, "LENGTH")[0] - length[0]).abs() < 1e-3, "{in_cells}");
}

#[test]
fn mirrored_text_is_readable_and_in_the_mirrored_place() {
    let folder = Folder::new();
    folder.run("NOTE/10, 0, 'WIDE TEXT'", &["-o", "text.tape3"]).succeeds();
    let before = extents(&folder.info("text.tape3"));
    folder
        .run("MIRROR/ALL, ABOUT, 0, 0, 0, 1, MOVE", &["--open", "text.tape3", "-o", "out.dxf"])
        .succeeds();
    assert_near(
        &folder.entities("out.dxf")[0].numbers(&[10, 20, 50, 71]),
        &[-before[3], 0.0, 0.0, 0.0],
    );
}

#[test]
fn duplicates_are_independent_and_mirror_images_follow() {
    let source =
        "R = 1;C = CIRCLE/5,0,R;D = DUPLICATE/C,0,4,COUNT,3;M = MIRROR/C,ABOUT,0,0,0,1;REDEF/R = 2
        PRINT/RADIUS(D),Y(#4),RADIUS(M),X(M)";
    quietly_prints(source, &[1.0, 12.0, 2.0, -5.0]);
}

#[test]
fn stretching_moves_the_ends_in_the_box_and_fillets_follow() {
    let source = "A = LINE/0,0,40,0;B = LINE/40,0,40,30;F = FILLET/A,B,RADIUS,5;C = CIRCLE/38,20,1;D = CIRCLE/2,20,1
        R = RECT/0,9,36,12;M = POINT/CENTER,R;STRETCH/ALL,BOX,30,-1,50,31,BY,10,0
        PRINT/LENGTH(A),LENGTH(B),X(F),X(C),X(D),AREA(R),X(M)";
    quietly_prints(source, &[45.0, 25.0, 45.0, 48.0, 2.0, 138.0, 23.0]);
    quietly_prints(
        "P = POINT/0,0;Q = POINT/9,0;L = LINE/P,Q;STRETCH/ALL,BOX,8,-1,10,1,BY,1,0;REDEF/P = POINT/5,0;PRINT/LENGTH(L)",
        &[5.0],
    );
    quietly_prints(
        "A = CIRCLE/ARC,0,0,2,2,4,0;STRETCH/A,BOX,3,-1,5,1,BY,2,0;PRINT/RADIUS(A),X(A)",
        &[3.0, 3.0],
    );
}

#[test]
fn a_list_that_leaves_out_position_one_blanks_the_base() {
    assert_has(&report("C = CIRCLE/5,0,1;ARRAY/C,ABOUT,0,0,COUNT,4,DO,'2-3';VERIFY/C"), "BLANKED");
    assert_eq!(
        values_of(
            &report("C = CIRCLE/5,0,1;A = ARRAY/C,ABOUT,0,0,COUNT,9,DONT,'2-3',9;VERIFY/A"),
            "COPIES"
        ),
        [5.0]
    );
}

#[test]
fn exploding_keeps_the_picture_and_the_members_definitions() {
    let folder = Folder::new();
    folder
        .run("EXPLODE/TYPE, 'STRING,DIMENSION'", &["--open", PLAN, "-o", "flat.tape3"])
        .succeeds();
    assert_near(&extents(&folder.info("flat.tape3")), &extents(&folder.info(PLAN)));
    assert!(folder.info("flat.tape3")["types"]["string"].is_null());
    quietly_prints(
        "W = 2;C = CIRCLE/0,0,W;G = GROUP/C;TRANSLATE/G,5,0;EXPLODE/G;REDEF/W = 3;TRANSLATE/C,1,0;PRINT/X(C),RADIUS(C)",
        &[6.0, 3.0],
    );
    assert_has(
        &prints("R = RECT/0,0,4,3;P = POINT/0,0;EXPLODE/R,P;PRINT/LENGTH(#4)", &[3.0]),
        "stayed whole: P",
    );
}

#[test]
fn converting_units_keeps_the_real_size_and_the_definitions() {
    quietly_prints(
        "W = 254;L = LINE/0,0,W,0;BLANK/L;CONVERT/INCH;PRINT/LENGTH(L);REDEF/W = 127;PRINT/LENGTH(L);RESIZE/2;PRINT/LENGTH(L)",
        &[10.0, 5.0, 10.0],
    );
    assert_has(&report("L = LINE/0,0,1000,0;CONVERT/FTIN;DISTANCE/0,0,INT(LENGTH(L)),0"), "3'-3\"");
}

#[test]
fn the_trim_mode_says_what_a_fillet_cuts() {
    for (mode, lengths) in [("AUTO", [8.0, 8.0]), ("NONE", [10.0, 10.0]), ("FIXED", [10.0, 8.0])] {
        let source = format!(
            "TRIMMODE/{mode};A = LINE/0,0,10,0;B = LINE/0,0,0,10;FILLET/A,B,RADIUS,2;TRIMMODE/AUTO;REGEN;PRINT/LENGTH(A),LENGTH(B)"
        );
        quietly_prints(&source, &lengths);
    }
    let keys = "F.1.15.1.2|:A = LINE/0,0,10,0|:B = LINE/0,0,0,10|F.11.9|A|B|2|first|]|:PRINT/LENGTH(A), LENGTH(B)";
    assert_has(&Folder::new().replay(keys, &[]).succeeds(), "8 10");
}

#[test]
fn the_section_of_a_plate_with_a_hole_matches_the_textbook() {
    let shown = report(
        "A = LINE/0,0,40,0;B = STRING/0,0,0,30,40,30,40,0;C = CIRCLE/10,10,5;ANALYZE/SECTION,C,B,A",
    );
    let (hole, own) = (25.0 * PI, PI * 625.0 / 4.0);
    let area = 1200.0 - hole;
    let [x, y] = [20.0, 15.0].map(|middle| (1200.0 * middle - hole * 10.0) / area);
    let moment = |whole: f64, middle: f64, centroid: f64| {
        whole + 1200.0 * (middle - centroid).powi(2) - own - hole * (10.0 - centroid).powi(2)
    };
    assert_near(&values_of(&shown, "AREA"), &[area]);
    assert_near(&values_of(&shown, "PERIMETER"), &[140.0 + 10.0 * PI]);
    assert_near(&values_of(&shown, "CENTROID"), &[x, y, 0.0]);
    assert_near(&values_of(&shown, "IXX"), &[moment(90000.0, 15.0, y)]);
    assert_near(&values_of(&shown, "IYY"), &[moment(160000.0, 20.0, x)]);
    assert_near(
        &values_of(&shown, "IXY"),
        &[1200.0 * (20.0 - x) * (15.0 - y) - hole * (10.0 - x) * (10.0 - y)],
    );
}

#[test]
fn a_tilted_ellipse_far_off_has_its_principal_moments_and_curvatures() {
    let shown = report(
        "VIEW/8;E = ELLIPS/CENTER,1E5,0,5,3,120;ANALYZE/SECTION,E;ANALYZE/CURVATURE,E,NEAR,1E5 + COS(30),0.5",
    );
    assert_near(
        &values_of(&shown, "PRINCIPAL MOMENTS"),
        &[PI * 125.0 * 3.0 / 4.0, PI * 5.0 * 27.0 / 4.0],
    );
    assert_near(&values_of(&shown, "PRINCIPAL ANGLE"), &[30.0]);
    assert_near(&values_of(&shown, "RADIUS"), &[25.0 / 3.0]);
    assert_near(&values_of(&shown, "LEAST RADIUS"), &[9.0 / 5.0]);
}

#[test]
fn an_offset_parts_at_a_narrow_neck() {
    let dumbbell =
        "S = STRING/0,0,10,0,10,4.5,20,4.5,20,0,40,0,40,10,20,10,20,5.5,10,5.5,10,10,0,10,CLOSE";
    // Each part bulges into the neck between two arcs of radius 1, whose centres are 1 apart.
    let bulge = 1.0 - 3f64.sqrt() / 4.0 - PI / 6.0;
    quietly_prints(
        &format!("{dumbbell};O = OFFSET/S,INSIDE,1;PRINT/AREA(O),AREA(#3)"),
        &[144.0 + bulge, 64.0 + bulge],
    );
}

#[test]
fn spherical_coordinates_start_from_the_work_views_axes() {
    quietly_prints(
        "P = POINT/SPHERICAL,4,60,90;PRINT/X(P),Y(P),Z(P);DEPTH/3;Q = POINT/ORIGIN;PRINT/Z(Q)",
        &[0.0, 12f64.sqrt(), 2.0, 3.0],
    );
}

#[test]
fn what_cannot_be_done_says_why() {
    let given =
        "A = LINE/0,0,9,0;B = LINE/0,1,9,1;V = LINE/0,0,0,9;C = CIRCLE/0,0,5;R = RECT/0,0,9,4;";
    let cases = [
        ("COMPOS/A,B", "a gap of 1 between 0, 0, 0 and 0, 1, 0"),
        ("W = LINE/0,0,-3,-3;COMPOS/A,V,W", "branch at 0, 0, 0"),
        (
            "S = STRING/0,0,9,0,9,9,0,0.5;ANALYZE/SECTION,S",
            "open: there is a gap of 0.5 between 0, 0, 0 and 0, 0.5, 0",
        ),
        ("ANALYZE/SECTION,C,R", "the boundaries cross at"),
        ("CHAMFER/A,B,1", "parallel"),
        ("CHAMFER/A,V,10", "too large"),
        ("W = LINE/0,2,9,2;CIRCLE/TANTO,A,B,W", "parallel"),
        ("W = LINE/0,0,9,9;CIRCLE/TANTO,A,V,W", "meet at one point"),
        ("LINE/1,1,LEFT,TANTO,C", "inside it"),
        ("LINE/9,9,TANTO,C", "LEFT or RIGHT"),
        ("D = CIRCLE/1,0,1;LINE/LEFT,TANTO,C,LEFT,TANTO,D", "within the other"),
        ("OFFSET/C,INSIDE,5", "cannot fit"),
        ("OFFSET/R,INSIDE,3", "nothing would be left"),
        ("OFFSET/A,INSIDE,3", "no inside"),
        ("S = STRING/0,0,9,9,9,0,0,5,CLOSE;OFFSET/S,LEFT,1", "crosses itself"),
        ("FILLET/R,RADIUS,3", "cannot fit the corner at"),
        ("TRIANG/0,0,1,1,2,2", "collinear"),
        ("CONIC/0,0,1,1,2,2,RHO,0.5", "collinear"),
        ("RECT/0,0,0,5", "no area"),
        ("SPLINE/0,0,1,1,1,1", "points 2 and 3"),
        ("STRING/0,0,ARC,1,1", "needs a piece before it"),
        ("TRIM/A,BY,B", "no boundary crosses"),
        ("EXTEND/A,TO,B,XLARGE", "does not meet"),
        ("BREAK/C,AT,5,0", "two places"),
        ("POINT/ENDOF,C", "has no ends"),
        ("ARRAY/C,ABOUT,9,0,COUNT,4,DO,5", "not a position from 1 to 4"),
        ("ARRAY/C,COLUMNS,1E6,1,ROWS,1E6,1", "the limit is 1000000"),
        ("G = GROUP/C;FOR/I = 1,200;G = GROUP/G;EOFI", "nested more than 100 deep"),
        ("SCALE/C,ABOUT,0,0,BY,0", "a factor"),
        ("REDEF/A = POINT/INCR,B,3", "makes 3 entities"),
        ("REDEF/NOSUCH = 3", "NOSUCH is not defined"),
    ];
    cases.into_iter().for_each(|(statement, cause)| refuses(&format!("{given}{statement}"), cause));
}

#[test]
fn parallel_lines_are_joined_by_half_a_circle() {
    for second in ["0,6,12,6", "12,6,0,6"] {
        let source = format!(
            "A = LINE/0,0,10,0;B = LINE/{second};F = FILLET/A,B,RADIUS,3,NEAR,10,3;PRINT/EXTENTS(F), LENGTH(B)"
        );
        assert_near(&numbers_in(&report(&source)), &[10.0, 0.0, 0.0, 13.0, 6.0, 0.0, 10.0]);
    }
}

#[test]
fn the_offset_of_a_dense_rounded_string_is_one_closed_curve() {
    let source = "P = [];FOR/I = 1, 5000;P[I] = [ROUND(100 * COS(0.072 * I), 2), ROUND(100 * SIN(0.072 * I), 2)];EOFI
        S = STRING/P, CLOSE;O = OFFSET/S, INSIDE, 30;ALL = SELECT/ALL;PRINT/SIZE(ALL), CLOSED(O), ROUND(LENGTH(O) / (2 * PI), 1)";
    assert_eq!(report(source), "2 1 70\n");
}

#[test]
fn what_would_give_a_meaningless_answer_is_refused_or_warned_of() {
    let run = |source: &str| Folder::new().run(&source.replace(';', "\n"), &[]);
    run("RECT/0,0,9,9;CIRCLE/4,4,1;CIRCLE/4,4,1;ANALYZE/SECTION,ALL")
        .fails_with("lie on one another");
    run("S = STRING/0,0,4,4,4,0,0,4,CLOSE;PRINT/AREA(S)").fails_with("crosses itself at 2, 2, 0");
    run("R = RECT/0,0,9,4;OFFSET/R,INSIDE,2").fails_with("nothing would be left");
    let warnings = [
        ("S = SPLINE/0,0,10,0,7,1,20,9;ASSERT/LENGTH(S) < 32", "this is a B-spline"),
        ("STRING/0,0,4,4,4,0;STRING/4,0,0,4,0,0;COMPOS/ALL", "crosses itself"),
        ("W = 0;STRING/0,0,4,4,4,0;LINE/4,0,W,0;COMPOS/ALL;REDEF/W = 1", "no longer closed"),
        (
            "A = LINE/1,0,9,0;B = LINE/9,0,9,9;MIRROR/A,ABOUT,0,0,0,1;FILLET/A,B,RADIUS,1",
            "its copies do not get",
        ),
    ];
    for (source, warning) in warnings {
        let ran = run(source);
        assert_has(&ran.err, warning);
        ran.succeeds();
    }
}

#[test]
fn a_bill_counts_the_copies_in_arrays_and_the_members_of_groups() {
    let source = "C = CIRCLE/9,0,1;A = ARRAY/C,ABOUT,0,0,COUNT,6;ATTRIB/ADD,ALL,'BOLT';G = GROUP/C,A;ATTRIB/ADD,G,'FLANGE';REPORT/ALL,'*'";
    assert_has(&report(source), "1      1 FLANGE\n   2      6 BOLT\n");
}

const HALF_DISC: &str = "0 HATCH 8 0 2 SOLID 70 1 71 0 91 1 92 1 93 2 72 1 10 8 20 0 11 12 21 0
    72 2 10 10 20 0 40 2 50 0 51 180 73 1 97 0 75 0 76 1 98 0";
const TRIANGLE: &str = "0 HATCH 8 0 2 SOLID 70 1 71 0 91 1 92 2 72 0 73 1 93 3 10 0 20 0 10 4 20 0 10 0 20 3 97 0 75 0 76 1 98 0";

#[test]
fn hatching_is_mirrored_and_stretched_with_its_edges() {
    let folder = Folder::new();
    folder.write("disc.dxf", dxf("", HALF_DISC)).write("triangle.dxf", dxf("", TRIANGLE));
    let mirror = "MIRROR/ALL, ABOUT, 0, 0, 1, 0, MOVE\nEXPORT/R2000, 'mirrored.dxf'";
    folder.run(mirror, &["--open", "disc.dxf"]).succeeds();
    assert_near(&extents(&folder.info("mirrored.dxf")), &[8.0, -2.0, 0.0, 12.0, 0.0, 0.0]);
    let stretch = "STRETCH/ALL, BOX, 3, -1, 11, 9, BY, 4, 0\nPRINT/AREA(#1)";
    assert_eq!(folder.run(stretch, &["--open", "triangle.dxf"]).succeeds(), "12\n");
    assert_has(&folder.run(stretch, &["--open", "disc.dxf"]).err, "moved whole or not at all");
}
