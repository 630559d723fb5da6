//! Surfaces and solids from the command line: analysis, refusals, files and plots.

use std::f64::consts::PI;

use crate::support::*;

fn lines(source: &str) -> String {
    source.replace(';', "\n")
}

fn printed(source: &str) -> String {
    Folder::new().run(&lines(source), &[]).succeeds()
}

#[track_caller]
fn assert_values(report: &str, name: &str, expected: &[f64]) {
    let found = values_of(report, name);
    let is_near = |(found, expected): (&f64, &f64)| {
        (found - expected).abs() <= 1e-6 * expected.abs().max(1.0)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{name} in {report}"
    );
}

#[test]
fn the_accumulator_adds_and_takes_away_and_is_filed() {
    let folder = Folder::new();
    let source = "B=HEXAHEDRON/0,0,0,40,30,20;C=CYLINDER/10,15,0,10,15,20,RADIUS,5,CAPPED;ANALYZE/PLUS,B,DENSITY,2;ANALYZE/MINUS,C,DENSITY,2";
    folder.run(&lines(source), &["-o", "a.tape3"]).succeeds();
    let report = folder.run("ANALYZE/TOTAL", &["--open", "a.tape3"]).succeeds();
    let (block, hole) = (48_000.0, 1000.0 * PI);
    assert_values(&report, "WEIGHT", &[block - hole]);
    assert_values(
        &report,
        "CENTER OF MASS",
        &[(20.0 * block - 10.0 * hole) / (block - hole), 15.0, 10.0],
    );
    let about_z = block * 2500.0 / 3.0 - hole * (12.5 + 325.0);
    assert!(
        (values_of(&report, "IXX, IYY, IZZ ABOUT ORIGIN")[2] / about_z - 1.0).abs() < 1e-8,
        "{report}"
    );
    assert_has(&folder.ddn(&["dump", "a.tape3"]).succeeds(), "spherical radius of gyration");
    folder
        .run("ANALYZE/CLEAR\nANALYZE/TOTAL", &["--open", "a.tape3"])
        .fails_with("the accumulator is empty");
}

#[test]
fn distances_thickness_and_curvature_match_closed_forms() {
    let ring = "T=TORUS/CENTER,0,0,0,RADIUS,30,8";
    let cases = [
        (format!("{ring};S=SPHERE/CENTER,0,0,40,RADIUS,5;ANALYZE/DISTANCE,T,S"), "DISTANCE", vec![37.0]),
        (format!("{ring};P=PLANE/0,0,1,-20,SIZE,1;ANALYZE/DISTANCE,T,P"), "DISTANCE", vec![12.0]),
        (format!("{ring};L=LINE/INFINITE,900,50,901,50;ANALYZE/DISTANCE,L,T"), "TO", vec![0.0, 38.0, 0.0]),
        (format!("{ring};C=CIRCLE/30,0,30;ANALYZE/DISTANCE,T,C"), "DISTANCE", vec![0.0]),
        // Some seven thousand facets each, with a corner at each pole.
        ("S=SPHERE/CENTER,0,0,0,RADIUS,10;T=SPHERE/CENTER,0,0,50,RADIUS,10;M=FACET/S,TOLERANCE,0.03;\
          N=FACET/T,TOLERANCE,0.03;ANALYZE/DISTANCE,M,N".to_owned(), "DISTANCE", vec![30.0]),
        ("A=LINE/0,0,0,9,0,0;B=LINE/4,-3,2,4,3,2;ANALYZE/DISTANCE,A,B".to_owned(), "FROM", vec![4.0, 0.0, 0.0]),
        (format!("{ring};ANALYZE/THICKNESS,T,AT,20,0,0"), "THICKNESS", vec![16.0]),
        ("A=SPHERE/CENTER,0,0,0,RADIUS,10;B=SPHERE/CENTER,1,0,0,RADIUS,7;ANALYZE/THICKNESS,A,B,AT,20,0,0".to_owned(), "THICKNESS", vec![2.0]),
        (format!("{ring};ANALYZE/BENDING,T,AT,10,0,0"), "PRINCIPAL CURVATURES", vec![1.0 / 8.0, -1.0 / 22.0]),
    ];
    for (source, name, expected) in cases {
        assert_values(&printed(&source), name, &expected);
    }
}

#[test]
fn what_cannot_be_built_or_measured_says_why() {
    let (ball, sheet) =
        ("S=SPHERE/CENTER,0,0,0,RADIUS,10", "L=LINE/0,0,40,0;A=TABCYL/L,0,20,0;B=TABCYL/L,0,0,20");
    let cases = [
        ("A=LINE/0,0,9,0;B=LINE/0,5,9,5;C=LINE/0,0,0,5;D=LINE/9,0,0,9,5,2;MESHSRF/A,B,ACROSS,C,D".to_owned(), "B and D do not meet: they pass 1.85"),
        (format!("{sheet};FILSRF/A,B,RADIUS,25"), "a fillet of radius 25 does not fit"),
        (format!("{sheet};FILSRF/A,B,RADIUS,5,TO,25"), "does not fit near"),
        (format!("{ball};P=PLANE/0,0,1,0;FILSRF/S,P,RADIUS,2"), "more than one place"),
        (format!("{ball};FLAT/S,AT,0,0"), "not developable"),
        ("A=LINE/0,0,0,30,0,0;B=LINE/0,20,0,30,20,15;DEVSRF/A,B".to_owned(), "no developable surface"),
        ("AX=LINE/0,0,0,9;P=STRING/5,0,5,9,9,14;E=REVSRF/P,AXIS,AX;FLAT/E,AT,0,0".to_owned(), "a crease that is curved"),
        ("C=CYLINDER/0,0,0,0,9,0,RADIUS,3;PRINT/VOLUME(C)".to_owned(), "C: the surface is open, so it has no volume: it has a free edge at"),
        (format!("{ball};OFFSRF/S,-12"), "bends more sharply"),
        ("B=HEXAHEDRON/0,0,0,1,1,1;OFFSRF/B,1".to_owned(), "a sharp edge"),
        (format!("{ball};T=SPHERE/CENTER,30,0,0,RADIUS,10;MCURVE/INTOF,S,T"), "S and T do not meet"),
        (format!("{ball};T=SPHERE/CENTER,0,0,0,RADIUS,10,AXIS,1,1,0;MCURVE/INTOF,S,T"), "lie on one another"),
        (format!("{ball};T=SPHERE/CENTER,30,0,0,RADIUS,10;COMPSRF/S,T"), "2 separate pieces"),
        (format!("{ball};FACET/S,TOLERANCE,1E-6"), "limit of 4000000 facets"),
        ("AX=LINE/0,0,0,9;C=CIRCLE/1,0,5;REVSRF/C,AXIS,AX".to_owned(), "crosses the axis"),
        ("AX=LINE/0,0,0,9;C=LINE/0,1,0,5;REVSRF/C,AXIS,AX".to_owned(), "would have no area"),
        ("C=CIRCLE/0,0,5;DRIVEN/ALONG,C,RADIUS,6".to_owned(), "bends too sharply"),
        ("R=RECT/0,0,9,9;DRIVEN/ALONG,R,RADIUS,1".to_owned(), "has a corner at"),
        ("C=CIRCLE/0,0,5;MCURVE/DRAFT,C,DEPTH,-9,ANGLE,-45".to_owned(), "closes in on itself"),
        ("HEXAHEDRON/0,0,0,10,10,10;HEXAHEDRON/5,5,5,15,15,15;ANALYZE/VOLUME,ALL".to_owned(), "two solids overlap"),
        ("R=RECT/0,0,40,30;C=CIRCLE/10,15,5;F=FACE/R,C;K=LINE/0,15,5,40,15,5;MCURVE/PROJECT,K,ONTO,F".to_owned(), "jumps"),
        ("TORUS/CENTER,0,0,0,RADIUS,5,6".to_owned(), "pass through itself"),
        ("HEXAHEDRON/0,0,4,5".to_owned(), "it would be flat"),
        ("BEZIER/0,0,0,1,2,3,4,4,4,9,0,0".to_owned(), "both in twos and in threes"),
        ("BEZIER/DEGREE,1,FIT,0,0,4,4,FIX,6,1,9,0".to_owned(), "cannot meet all those constraints"),
    ];
    for (source, phrase) in cases {
        Folder::new().run(&lines(&source), &[]).fails_with(phrase);
    }
}

#[test]
fn extents_hold_a_surface_between_its_paths() {
    let folder = Folder::new();
    folder
        .run("PATHS/2, 2\nSPHERE/CENTER, 1, 2, 3, RADIUS, 10, AXIS, 1, 2, 2", &["-o", "a.tape3"])
        .succeeds();
    assert_near(&extents(&folder.info("a.tape3")), &[-9.0, -8.0, -7.0, 11.0, 12.0, 13.0]);
}

#[test]
fn meshes_and_cones_from_files_are_measured_and_cut() {
    let folder = Folder::new();
    folder.run("B = HEXAHEDRON/0, 0, 0, 4, 5, 6", &["-o", "a.dxf"]).succeeds();
    let source = lines("P=PLANE/0,0,1,-2;E=SLICE/#1,BY,P;PRINT/AREA(#1),VOLUME(#1),AREA(E)");
    assert_near(
        &numbers_in(&folder.run(&source, &["--open", "a.dxf"]).succeeds()),
        &[148.0, 120.0, 20.0],
    );
    folder.write("b.dxf", dxf("", "0 CIRCLE 10 0 20 0 40 2 39 5"));
    assert_values(
        &folder.run("ANALYZE/VOLUME, ALL", &["--open", "b.dxf"]).succeeds(),
        "VOLUME",
        &[20.0 * PI],
    );
}

#[test]
fn a_plot_drops_or_dashes_what_is_hidden() {
    let folder = Folder::new();
    folder
        .run("HEXAHEDRON/-10, -10, 1, 10, 10, 5\nLINE/-30, 0, 30, 0", &["-o", "a.tape3"])
        .succeeds();
    let ink = |how: &str| {
        folder.ddn(&["convert", "a.tape3", "a.tek", "--hidden", how, "--view", "front"]).succeeds();
        let drawn = "ANALYZE/LENGTH, ALL";
        let (report, width) =
            (folder.run(drawn, &["--open", "a.tek"]).succeeds(), extents(&folder.info("a.tek")));
        values_of(&report, "LENGTH")[0] * 60.0 / (width[3] - width[0])
    };
    // The square at the back is drawn over the one at the front only if nothing is hidden.
    let [shown, dropped, dashed] = ["show", "drop", "dash"].map(ink);
    assert!((shown - 220.0).abs() < 0.5 && (dropped - 120.0).abs() < 0.5, "{shown} {dropped}");
    assert!((dashed - dropped - 20.0 * 2.0 / 3.0).abs() < 0.7, "{dashed}");
}

#[test]
fn a_sphere_is_picked_by_its_silhouette_and_the_drawing_of_it_is_dimensioned() {
    let keys = ":R = 10\n:S = SPHERE/CENTER, 0, 0, 0, RADIUS, R, AXIS, 1, 2, 2\nF.15.11\n6,8\n]\n1\n40,0\n\n]\n\
                F.16.3.7\n50,0\n60,10\n]\n:REDEF/R = 12\n:PRINT/'DIAMETER', VALUE(#3)";
    assert_has(&Folder::new().replay(keys, &[]).succeeds(), "DIAMETER 24");
}

#[test]
fn filed_surfaces_open_whole_and_still_regenerate() {
    let (folder, fixture) = (Folder::new(), format!("{ROOT}/tests/fixtures/surfaces.tape3"));
    folder.ddn(&["check", &fixture]).succeeds();
    let measures = "VOLUME(SHELL),LENGTH(CUT),VOLUME(TUBE),VOLUME(TENT),AREA(NET),AREA(SHEET),LENGTH(WIRE),LENGTH(ARROW)";
    let source = lines(&format!(
        "PRINT/'OLD =',{measures};REDEF/R=7.5;PRINT/'NEW =',LENGTH(CUT);ANALYZE/TOTAL"
    ));
    let report = folder.run(&source, &["--open", &fixture]).succeeds();
    assert_values(
        &report,
        "OLD",
        &[2304.0 * PI, 16.0 * PI, 540.0 * PI * PI, 12000.0 * PI, 45.0, 45.0, 13.0, 1.0],
    );
    assert_values(&report, "NEW", &[9.0 * PI]);
    assert_values(&report, "WEIGHT", &[48.0]);
}

#[test]
fn surfaces_come_back_from_a_design_file_as_surfaces() {
    let cases = [
        ("SPHERE/CENTER,0,0,0,RADIUS,10", 4000.0 * PI / 3.0),
        ("CONE/0,0,0,0,4,0,RADIUS,6,3,CAPPED", 84.0 * PI),
        ("HEXAHEDRON/0,0,0,4,5,6", 120.0),
        ("C=CIRCLE/0,0,5;TABCYL/C,1,0,8,CAPPED;DELETE/C", 200.0 * PI),
    ];
    for (source, volume) in cases {
        let folder = Folder::new();
        folder.run(&lines(source), &["-o", "a.dgn"]).succeeds();
        let found = values_of(
            &folder.run("ANALYZE/VOLUME, ALL", &["--open", "a.dgn"]).succeeds(),
            "VOLUME",
        )[0];
        assert!((found / volume - 1.0).abs() < 1e-4, "{found}: {source}");
    }
}

#[test]
fn a_surface_that_folds_over_on_itself_has_an_area() {
    // A circle that is swept round itself covers a disc of twice its radius twice.
    let source = "C = CIRCLE/0, 0, 5\nE = BEZSRF/C, ALONG, C\nPRINT/AREA(E)";
    let area = numbers_in(&Folder::new().run(source, &[]).succeeds())[0];
    assert!((area / (200.0 * std::f64::consts::PI) - 1.0).abs() < 1e-5, "{area}");
}
