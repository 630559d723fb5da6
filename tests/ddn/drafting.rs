//! Menu 16: what dimensions say, where their marks go, and how they follow the part.

use std::f64::consts::PI;

use crate::support::*;

const STANDARDS: [&str; 7] = ["ANSI82", "ANSI73", "DIN", "FRENCH", "BRITISH", "SWEDISH", "JIS"];

/// In `source`, `;` parts the lines.
fn run(source: &str) -> Ran {
    Folder::new().run(&source.replace(';', "\n"), &[])
}

#[track_caller]
fn assert_prints(source: &str, expected: &[f64]) {
    let ran = run(source);
    assert_eq!(ran.err, "");
    assert_near(&numbers_in(&ran.succeeds()), expected);
}

/// The records of the picture of the last entity that is made.
fn picture(source: &str) -> Vec<Record> {
    let folder = Folder::new();
    let source = format!("{source};LAST_MADE = MADE(1);DELETE/EXCEPT, LAST_MADE;EXPLODE/ALL");
    folder.run(&source.replace(';', "\n"), &["-o", "a.dxf"]).succeeds();
    folder.entities("a.dxf")
}

fn of_kind(records: &[Record], name: &str, codes: &[i32]) -> Vec<f64> {
    records.iter().filter(|it| it.name == name).flat_map(|it| it.numbers(codes)).collect()
}

#[test]
fn each_dimension_measures_its_closed_form_in_any_view_and_after_any_move() {
    let shapes = "L = LINE/0,0,30,40;M = LINE/0,0,50,0;C = CIRCLE/100,0,20;I = CIRCLE/100,0,16
        A = CIRCLE/CENTER,0,100,RADIUS,30,GOANG,20,ENDANG,140;U = LINE/0,210,50,207.5;V = LINE/0,190,50,192.5";
    let dimensions = [
        ("LINDIM/HORIZ,L,AT,15,-9", 30.0),
        ("LINDIM/VERT,L,AT,-9,20", 40.0),
        ("LINDIM/PARLEL,L,AT,5,30", 50.0),
        ("LINDIM/HORIZ,L,VERTEX,2,C,AT,60,50", 70.0),
        ("LINDIM/HORIZ,C,VERTEX,4,C,VERTEX,2,AT,100,30", 40.0),
        ("LINDIM/THICK,C,I,AT,130,9", 4.0),
        ("ORDDIM/Y,0,-5,A,AT,-50,100", 105.0),
        ("RADDIM/A,AT,0,140", 30.0),
        ("DIADIM/C,AT,130,30", 40.0),
        ("ARCDIM/A,AT,0,150", 20.0 * PI),
        ("ANGDIM/L,M,AT,20,9", 4f64.atan2(3.0).to_degrees()),
        ("ANGDIM/L,M,AT,-20,9", 4f64.atan2(-3.0).to_degrees()),
        ("ANGDIM/0,0,9,0,0,9,AT,-20,-9", 270.0),
        ("CHAMDIM/L,AT,-9,40", 30.0),
        ("TAPER/CONICAL,U,V,AT,30,230", 0.1),
        ("TAPER/FLAT,U,M,AT,30,230", 0.05),
    ];
    let made: String =
        (1..).zip(dimensions).map(|(n, (statement, _))| format!("D{n} = {statement};")).collect();
    let values: Vec<String> = (1..=dimensions.len()).map(|n| format!("VALUE(D{n})")).collect();
    let moves = [
        "REGEN",
        "ROTATE/ALL,ABOUT,3,4,ANGLE,117;REGEN",
        "MIRROR/ALL,ABOUT,0,0,1,2,MOVE",
        "TRANSLATE/ALL,1E5,-3E4,9;REGEN",
    ];
    for (view, then) in [1, 3, 8, 1].into_iter().zip(moves) {
        let source =
            format!("VIEW/{view};DEPTH/7;{shapes};{made}{then};PRINT/{}", values.join(","));
        assert_prints(&source, &dimensions.map(|it| it.1));
    }
}

#[test]
fn a_value_is_stated_as_its_settings_say() {
    let cases = [
        ("", 12.5, "12.5"),
        ("", 12.0, "12"),
        ("", 1.005, "1.01"),
        ("DRAFT/DECIMALS,3", 0.5, "0.500"),
        ("UNITS/INCH", 0.5, ".500"),
        ("UNITS/INCH;STANDARD/BRITISH", 0.5, "0.500"),
        ("STANDARD/DIN;DRAFT/TOLERANCE,0.1", 12.5, "12,5±0,1"),
        ("DRAFT/TOLERANCE,0.025,0", 35.0, "35 +0.025\n 0"),
        ("DRAFT/TOLERANCE,-0.1,-0.25", 35.0, "35 -0.10\n-0.25"),
        ("DRAFT/TOLERANCE,0.2,-0.15;DRAFT/SHOW,LIMITS", 35.0, "35.20\n34.85"),
        ("DRAFT/SHOW,REFERENCE;DRAFT/SYMBOL,DIA", 35.0, "(⌀35)"),
        ("STANDARD/ANSI73;DRAFT/SHOW,REFERENCE;DRAFT/SYMBOL,DIA", 35.0, "35 DIA REF"),
        ("DRAFT/DUAL,BRACKETS", 25.4, "25.4 [1.000]"),
        ("UNITS/INCH;DRAFT/DUAL,BELOW", 1.5, "1.500\n38.1"),
        ("UNITS/INCH;DRAFT/NOTATION,FRACTION;DRAFT/FRACTION,16", 2.38, "2 3/8"),
        ("UNITS/FTIN", 66.5, "5'-6 1/2\""),
        ("UNITS/FTIN", 23.999, "2'-0\""),
        ("UNITS/FTIN", 12.25, "1'-0 1/4\""),
        ("DRAFT/DECIMALS,3;DRAFT/ZEROS,DROP", 0.25, "0.25"),
        ("UNITS/INCH;DRAFT/NOTATION,FRACTION;DRAFT/TOLERANCE,.005", 2.25, "2.250±.005"),
        ("DRAFT/NOTATION,FRACTION;DRAFT/FRACTION,16;DRAFT/TOLERANCE,1/64", 2.0, "2±1/64"),
        ("DRAFT/TOLERANCE,0.1;DRAFT/SHOW,LIMITS", 50.125, "50.225\n50.025"),
        ("DRAFT/TOLERANCE,0.1;DRAFT/SHOW,LIMITS", 50.1257, "50.225\n50.026"),
        ("DRAFT/TOLERANCE,0.1;DRAFT/DUAL,BRACKETS", 25.4, "25.4±0.1 [1.0000±.0039]"),
        ("UNITS/INCH;DRAFT/TOLERANCE,.005,0", 2.0, "2.000 +.005\n-.000"),
        ("DRAFT/SCALE,0.5;DRAFT/TEXT,'4X <> {DEPTH}3'", 20.0, "4X 10 ↧3"),
    ];
    for (settings, length, text) in cases {
        let source = format!(
            "{settings};D = LINDIM/HORIZ,0,0,{length},0,AT,0,9;PRINT/TEXT(D) == '{}'",
            text.replace('\'', "''").replace('\n', "' + CHAR(10) + '")
        );
        assert_eq!(
            run(&format!("{source}, TEXT(D)")).succeeds().chars().next(),
            Some('1'),
            "{text}: {:?}",
            run(&format!("{source}, TEXT(D)"))
        );
    }
    let angle = "ANGDIM/0,0,9,0,9 * COS(29.9999),9 * SIN(29.9999),AT,20,5";
    let angles = format!(
        "DRAFT/ANGLES,SECONDS;A = {angle};B = ANGDIM/0,0,4,0,4,3,AT,20,5;PRINT/TEXT(A), TEXT(B)"
    );
    assert_eq!(run(&angles).succeeds(), "30°0'0\" 36°52'12\"\n");
}

#[test]
fn the_standards_differ_in_their_symbols() {
    let source = "C = CIRCLE/0,0,6.25;L = LINE/20,0,22,2;U = LINE/0,30,50,32.5;V = LINE/0,20,50,17.5
        D = DIADIM/C,AT,20,20;E = CHAMDIM/L,AT,15,9;T = TAPER/CONICAL,U,V,AT,30,40;PRINT/TEXT(D), '|', TEXT(E), '|', TEXT(T)";
    let iso = "⌀12,5 | 2×45° | ⌲ 1:10\n";
    let expected = [
        "⌀12.5 | 2 X 45° | ⌲ 0.1:1\n",
        "12.5 DIA | 2 X 45° | ⌲ 0.1:1\n",
        iso,
        iso,
        "⌀12.5 | 2×45° | ⌲ 1:10\n",
        iso,
        "⌀12.5 | C2 | ⌲ 1:10\n",
    ];
    for (standard, expected) in STANDARDS.into_iter().zip(expected) {
        assert_eq!(run(&format!("STANDARD/{standard};{source}")).succeeds(), expected);
    }
}

#[test]
fn arrowheads_touch_the_extension_lines_and_text_sits_where_its_standard_puts_it() {
    let ansi = picture("LINDIM/HORIZ,0,0,40,0,AT,21,10");
    assert_near(&of_kind(&ansi, "SOLID", &[10, 20, 11]), &[0.0, 10.0, 3.5, 40.0, 10.0, 36.5]);
    assert_near(
        &of_kind(&ansi, "LINE", &[10, 20, 11, 21])[..4],
        &[0.0, 0.45 * 3.5, 0.0, 10.0 + 0.85 * 3.5],
    );
    assert_near(&of_kind(&ansi, "TEXT", &[11, 21, 50]), &[20.0, 10.0 - 1.75, 0.0]);

    let din = picture("STANDARD/DIN;LINDIM/VERT,0,0,0,40,AT,-10,19");
    assert_near(
        &of_kind(&din, "LINE", &[10, 20, 11, 21]),
        &[0.0, 0.0, -12.1, 0.0, 0.0, 40.0, -12.1, 40.0, -10.0, 0.0, -10.0, 40.0],
    );
    assert_near(&of_kind(&din, "TEXT", &[11, 21, 50]), &[-10.0 - 0.45 * 3.5, 20.0, 90.0]);

    let bare = picture("DRAFT/EXTENSION,SECOND;DRAFT/ENDS,SECOND;LINDIM/HORIZ,0,0,40,0,AT,20,10");
    assert!(
        of_kind(&bare, "LINE", &[10, 11])
            .into_iter()
            .chain(of_kind(&bare, "SOLID", &[10]))
            .all(|x| x > 20.0)
    );
}

/// Whether a segment enters the box of a text's capitals, taken as no wider than digits are.
fn crosses(line: &[f64], text: &Record) -> bool {
    let [x, y, height, angle] = text.numbers(&[11, 21, 40, 50])[..] else { panic!() };
    let half = (text.numbers(&[10])[0] - x).hypot(text.numbers(&[20])[0] - y);
    let (sine, cosine) = angle.to_radians().sin_cos();
    (0..=200).any(|step| {
        let along =
            |axis: usize| line[axis] + (line[axis + 2] - line[axis]) * f64::from(step) / 200.0;
        let (dx, dy) = (along(0) - x, along(1) - y);
        (dx * cosine + dy * sine).abs() < half && (0.0..height).contains(&(dy * cosine - dx * sine))
    })
}

#[test]
fn no_text_is_on_a_line_of_its_own_dimension_whatever_the_size_or_the_direction() {
    let source = "DRAFT/TOLERANCE,0.1,-0.05;N = 0;FOREACH/SIZE,[1,6,12,19,27,60];FOR/A = 10,350,68;FOREACH/T,[-0.3,0.1,0.5]
        N = N + 1;X = 400 * N;LINDIM/PARLEL,X,0,X + SIZE * COS(A),SIZE * SIN(A),AT,X + T * SIZE * COS(A) - 14 * SIN(A),T * SIZE * SIN(A) + 14 * COS(A)
        C = CIRCLE/X,200,SIZE;RADDIM/C,AT,X + (1 - T) * SIZE * COS(A),200 + (1 - T) * SIZE * SIN(A)
        C = CIRCLE/X,400,SIZE;DIADIM/C,AT,X + (1 - T) * SIZE * COS(A),400 + (1 - T) * SIZE * SIN(A);EOFI;EOFI;EOFI;EXPLODE/TYPE,DIMENSION";
    for standard in ["ANSI82", "DIN"] {
        let folder = Folder::new();
        folder
            .run(&format!("STANDARD/{standard};{source}").replace(';', "\n"), &["-o", "a.dxf"])
            .succeeds();
        let records = folder.entities("a.dxf");
        let lines = of_kind(&records, "LINE", &[10, 20, 11, 21]);
        for text in records.iter().filter(|it| it.name == "TEXT") {
            let mut near =
                lines.chunks(4).filter(|line| (line[0] - text.numbers(&[10])[0]).abs() < 200.0);
            assert!(!near.any(|line| crosses(line, text)), "{standard}: {text:?}");
        }
    }
}

#[test]
fn text_that_does_not_fit_goes_outside_with_the_arrows() {
    let small = picture("LINDIM/HORIZ,0,0,2.5,0,AT,1.3,10");
    assert_near(&of_kind(&small, "SOLID", &[10, 11]), &[0.0, -3.5, 2.5, 6.0]);
    assert!(of_kind(&small, "TEXT", &[10])[0] > 6.0);
}

#[test]
fn one_parameter_moves_the_geometry_the_dimensions_their_values_and_the_hatching() {
    let source = "W = 40;R = RECT/0,0,W,30;C = CIRCLE/W / 2,15,W / 8;H = HATCH/R,ISLAND,C,STEEL
        D = LINDIM/VERT,R,VERTEX,2,R,VERTEX,3,AT,50,15;E = LINDIM/HORIZ,R,VERTEX,1,C,AT,10,-10;F = LINDIM/CHAIN,E,R,VERTEX,2
        MODIFY/F,TOLERANCE,0.1;MODIFY/E,AT,10,-12;G = DIADIM/C,AT,20,25;L = CLINE/C;REDEF/W = 80";
    let then = "PRINT/X(D), VALUE(E), X(E), Y(F), VALUE(G), Y(G), X(L), ROUND(AREA(H))";
    assert_prints(
        &format!("{source};{then}"),
        &[90.0, 40.0, 20.0, -12.0, 20.0, 30.0, 40.0, (2400.0 - 100.0 * PI).round()],
    );
    assert_eq!(run(&format!("{source};PRINT/TEXT(F)")).succeeds(), "40±0.1\n");
}

#[test]
fn a_dimension_that_was_picked_from_the_menus_follows_and_one_undo_takes_the_change_back() {
    let keys = "F.5.2.1|W|40|F.12.12|0,0|W,30|]|F.16.3.1|1|3,0|37,0|20,-10|]|:W = 64";
    for (then, value) in [("", "64"), ("|U", "40")] {
        assert_has(
            &Folder::new().replay(&format!("{keys}{then}|:PRINT/'IS', VALUE(#2)"), &[]).succeeds(),
            &format!("IS {value}"),
        );
    }
}

#[test]
fn iron_is_lined_at_its_spacing_round_an_island() {
    let lines =
        picture("R = RECT/0,1,10,9;I = RECT/4,3,6,5;HATCH/R,ISLAND,I,IRON,ATANGL,0,SPACING,4");
    let expected = [[0.0, 4.0, 4.0, 4.0], [6.0, 4.0, 10.0, 4.0], [0.0, 8.0, 10.0, 8.0]];
    assert_near(&of_kind(&lines, "LINE", &[10, 20, 11, 21]), expected.as_flattened());
}

#[test]
fn a_detail_is_a_magnified_copy_in_which_dimensions_are_true() {
    let source =
        "W = 40;R = RECT/0,0,W,30;DETAIL/R,CENTER,W,30,RADIUS,5,AT,100,30,SCALE,4,'A';S = MADE(2)
        D = LINDIM/HORIZ,S,AT,90,60;REDEF/W = 50;PRINT/LENGTH(S), VALUE(D), EXTENTS(S)";
    assert_prints(source, &[40.0, 5.0, 80.0, 10.0, 0.0, 100.0, 30.0, 0.0]);
}

#[test]
fn projected_entities_are_flat_and_isometric_dimensions_measure_along_the_axes() {
    let projected = "L = LINE/0,0,0,30,40,50;VIEW/RIGHT;C = CIRCLE/0,0,5;VIEW/1;A = PROJECT/L,BY,60,0;B = PROJECT/C;PRINT/END(A), LENGTH(B)";
    assert_prints(projected, &[90.0, 40.0, 0.0, 10.0]);
    let isometric = "DRAFT/ISOMETRIC,RIGHT;D = LINDIM/HORIZ,0,0,30 * COS(30),15 + 7,AT,20,-9;E = ISOCIRCLE/0,0,10;PRINT/VALUE(D), AREA(E)";
    assert_prints(isometric, &[30.0, 100.0 * PI * 3f64.sqrt() / 2.0]);
}

#[test]
fn a_sheet_shows_its_attributes_and_is_plotted_at_its_own_size_and_scale() {
    let (folder, source) = (
        Folder::new(),
        "S = SHEET/A3, SCALE, 1 / 50\nATTRIB/ADD, S, 'TITLE, NAME=SHED, DRAWN=AB'\nN = NOTE/0, 0, 'A'",
    );
    let printed = folder
        .run(&format!("{source}\nPRINT/EXTENTS(S), CANON(N, 'HEIGHT')"), &["-o", "a.svg"])
        .succeeds();
    assert_near(&numbers_in(&printed), &[0.0, 0.0, 0.0, 21000.0, 14850.0, 0.0, 175.0]);
    assert_has(
        &String::from_utf8(folder.read("a.svg")).unwrap(),
        r#"width="420mm" height="297mm""#,
    );
    let records = picture(&source.replace("N = NOTE/0, 0, 'A'", "REGEN"));
    let texts: Vec<&str> = records.iter().filter_map(|it| it.text(1)).collect();
    assert!(["SHED", "AB", "1:50", "A3 mm"].iter().all(|text| texts.contains(text)), "{texts:?}");
}

#[test]
fn converting_the_units_converts_a_tolerance_inwards() {
    let source = "D = LINDIM/HORIZ,0,0,50.8,0,AT,20,9;MODIFY/D,TOLERANCE,0.1;CONVERT/INCH;REGEN;PRINT/TEXT(D)";
    assert_eq!(run(source).succeeds(), "2.0000±.0039\n");
}

#[test]
fn dxf_gets_real_dimensions_which_become_ours_again_when_they_are_changed() {
    let source = "C = CIRCLE/0,0,6.25;LINDIM/HORIZ,0,0,40,9,AT,20,20;MODIFY/MADE(1),TEXT,'2X <>';DIADIM/C,AT,20,-20
        RADDIM/C,AT,-20,9;ANGDIM/50,0,60,0,60,10,AT,70,9;ORDDIM/X,0,0,25,9,AT,25,40;HATCH/C";
    for (release, hatch) in [("r12", "INSERT"), ("r2000", "HATCH")] {
        let folder = Folder::new();
        folder
            .run(&source.replace(';', "\n"), &["-o", "a.dxf", "--dxf-version", release])
            .succeeds();
        let records = folder.entities("a.dxf");
        let types: Vec<f64> =
            of_kind(&records, "DIMENSION", &[70]).into_iter().map(|flags| flags % 16.0).collect();
        assert_eq!((&types[..], &*records[6].name), (&[0.0, 3.0, 4.0, 5.0, 6.0][..], hatch));
        assert_near(
            &records[1].numbers(&[10, 20, 13, 23, 14, 24]),
            &[40.0, 20.0, 0.0, 0.0, 40.0, 9.0],
        );
        let doubled =
            "SCALE/ALL, ABOUT, 0, 0, BY, 2\nFOREACH/D, TYPE, DIMENSION\nPRINT/TEXT(D)\nEOFI";
        let ran = folder.run(doubled, &["--open", "a.dxf"]);
        assert_has(&ran.err, "5 imported dimensions are drawn afresh");
        assert_eq!(ran.out, "2X 80\n⌀25\nR12.5\n45°\n50\n");
    }
}

#[test]
fn a_dimension_keeps_its_manner_through_dxf_and_a_typed_number_is_warned_of() {
    let cases = [
        ("DRAFT/TOLERANCE,0.1;DRAFT/SHOW,LIMITS", "75.1\n74.9"),
        ("DRAFT/TOLERANCE,0.2,-0.1;DRAFT/SYMBOL,SQUARE", "□75 +0.2\n-0.1"),
        ("DRAFT/DUAL,BRACKETS", "75 [2.953]"),
        ("UNITS/FTIN", "6'-3\""),
        ("DRAFT/TEXT,'49'", "49"),
    ];
    for (release, (settings, text)) in
        ["r12", "r2000"].into_iter().flat_map(|it| cases.map(|case| (it, case)))
    {
        let (folder, source) = (Folder::new(), format!("{settings};LINDIM/HORIZ,0,0,50,0,AT,25,9"));
        folder
            .run(&source.replace(';', "\n"), &["-o", "a.dxf", "--dxf-version", release])
            .succeeds();
        let ran = folder.run(
            "SCALE/ALL, ABOUT, 0, 0, BY, 1.5\nFOREACH/D, TYPE, DIMENSION\nPRINT/TEXT(D)\nEOFI",
            &["--open", "a.dxf"],
        );
        assert_eq!(ran.err.contains("state a fixed number"), text == "49", "{}", ran.err);
        assert_eq!(
            ran.out.trim_end().replace(char::REPLACEMENT_CHARACTER, "\n"),
            text,
            "{settings} by {release}"
        );
    }
}

#[test]
fn a_leader_keeps_to_its_face_when_its_formula_no_longer_finds_that() {
    let source = "PARAM/W = 60;R = RECT/0,0,W,40;LABEL/R,AT,70,15,'A',NEAR,W,15;L = MADE(1);TRANSLATE/R,100,0;PRINT/EXTENTS(L)";
    assert_near(&numbers_in(&run(source).succeeds())[..1], &[160.0]);
}

#[test]
fn arcs_of_strings_and_holes_of_arrays_can_be_dimensioned_and_left_unhatched() {
    let source = "R = RECT/0,0,60,40;FILLET/R,RADIUS,4,NEAR,60,40;C = CIRCLE/10,20,2;A = ARRAY/C,COLUMNS,3,15,ROWS,1,9
        D = RADDIM/R,AT,70,50;E = LINDIM/HORIZ,R,VERTEX,1,A,AT,45,-9;HATCH/R,ISLAND,A;PRINT/VALUE(D), VALUE(E)";
    assert_prints(source, &[4.0, 40.0]);
}

#[test]
fn short_links_of_a_chain_keep_their_texts_over_their_own_spans() {
    for standard in ["ANSI82", "DIN"] {
        let source =
            format!("STANDARD/{standard};A = LINDIM/HORIZ,0,0,30,0,AT,15,10;LINDIM/CHAIN,A,34,0");
        assert_near(&of_kind(&picture(&source), "TEXT", &[11]), &[32.0]);
    }
}

#[test]
fn what_a_conversion_or_a_sheet_leaves_out_is_warned_of() {
    assert_has(
        &run("F = FRAME/AT,0,0,FLATNESS,'0.1';CONVERT/INCH").err,
        "still in the old units, in notes and in F",
    );
    let ran = Folder::new().run("SHEET/A4\nCIRCLE/500,100,20", &["-o", "a.svg"]);
    assert_has(&ran.err, "not wholly on a drawing sheet");
}

#[test]
fn what_cannot_be_drafted_is_refused_with_its_cause() {
    let faults = [
        ("S = STRING/0,0,9,0,9,9,0,1;HATCH/S", "the boundary is open: there is a gap of 1 between"),
        ("S = STRING/0,0,4,4,4,0,0,4,CLOSE;HATCH/S", "cross at 2, 2, 0"),
        ("R = RECT/0,0,9,9;C = CIRCLE/20,0,1;HATCH/R,ISLAND,C", "must be inside"),
        ("R = RECT/0,0,900,900;HATCH/R,SPACING,1E-4", "the limit is 200000"),
        ("LINDIM/HORIZ,0,0,0,9,AT,5,5", "the distance is zero"),
        ("A = LINE/0,0,9,0;B = LINE/0,1,9,1;ANGDIM/A,B,AT,5,5", "parallel"),
        ("A = LINE/0,0,9,0;LINDIM/HORIZ,A,VERTEX,3,A,AT,5,5", "no vertex 3"),
        ("A = LINE/0,0,9,0;CHAMDIM/A,AT,5,5", "no chamfer"),
        ("FRAME/AT,0,0,POSITION,'0.1||A'", "a cell of the frame is empty"),
        ("DRAFT/TOLERANCE,0.1,0.2", "give each its sign"),
        ("A = LINE/0,0,9,0;MODIFY/A,DECIMALS,1", "DECIMALS is not a setting of A"),
    ];
    faults.into_iter().for_each(|(source, cause)| drop(run(source).fails_with(cause)));
}

#[test]
fn the_crosshair_shows_where_a_boundary_is_open() {
    let ran = Folder::new().replay(":S = STRING/0,0,90,0,90,90,0,90,0,20|F.16.7.1|S|||", &[]);
    assert_has(&ran.out, "X=0.00 Y=0.00");
    ran.fails_with("a gap of 20");
}

#[test]
fn the_examples_come_back_whole_from_grapl_and_from_a_part_file() {
    for example in ["housing", "sampler"] {
        let (folder, source) = (Folder::new(), format!("{ROOT}/examples/{example}.grapl"));
        assert_eq!(
            folder.ddn(&["run", &source, "-o", "a.svg", "-o", "a.tape3", "-o", "a.grapl"]).err,
            ""
        );
        for (from, to) in [("a.tape3", "b.svg"), ("a.grapl", "c.svg")] {
            folder.ddn(&["convert", from, to]).succeeds();
            assert_eq!(folder.read("a.svg").len(), folder.read(to).len(), "{example} by {from}");
        }
        // Only the sampler's isometric circle and note have no statement.
        let stored = String::from_utf8(folder.read("a.grapl")).unwrap().matches("STORED").count();
        assert_eq!(stored, if example == "sampler" { 2 } else { 0 });
    }
}
