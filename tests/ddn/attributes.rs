//! Attributes, the bill of materials, and the names of entities.

use crate::support::*;

const FLANGE: &str = "\
FOR/I = 1, 3
  CIRCLE/20 * I, 0, 4
EOFI
ATTRIB/ADD, ALL, 'BOLT, SIZE=M8, LENGTH=20'
ATTRIB/SET, #2, 'bolt', 'length', 20 + 15
SEAL = CIRCLE/0, 0, 90
ATTRIB/ADD, SEAL, 'Gasket'
ATTRIB/SET, SEAL, 'GASKET', 'Material', 'cork, \"soft\"'
";

fn after_flange(source: &str) -> Ran {
    Folder::new().run(&format!("{FLANGE}{source}"), &[])
}

fn rows(folder: &Folder, name: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_path(folder.path(name));
    reader.unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn attributes_are_added_changed_and_removed() {
    let edits = "ATTRIB/ADD, #1, 'BOLT, GRADE=8.8, SIZE=M10'\nATTRIB/REMOVE, #2, 'BOLT, S*'\n\
                 ATTRIB/REMOVE, #3, SEAL, 'B*'\nATTRIB/LIST, ALL";
    assert_eq!(
        after_flange(edits).succeeds(),
        "#1: BOLT, SIZE=M10, LENGTH=20, GRADE=8.8\n#2: BOLT, length=35\n\
         SEAL: Gasket, Material=cork, \"soft\"\n"
    );
}

#[test]
fn entities_are_selected_by_attribute_and_sub_attribute() {
    let cases = [
        ("bolt", 3),
        ("*", 4),
        ("*, MATERIAL", 1),
        ("*, MATERIAL=CORK*", 1),
        ("BOLT, LENGTH>20", 1),
        ("BOLT, LENGTH<=20, SIZE=m8", 2),
        ("BOLT, LENGTH!=20", 1),
        ("BOLT, SIZE>0", 0),
    ];
    for (query, count) in cases {
        let counts = after_flange(&format!("COUNT/ATTRIBUTE, '{query}'")).succeeds();
        assert!(counts.ends_with(&format!("TOTAL = {count}\n")), "{query}: {counts}");
    }
}

#[test]
fn a_value_in_inches_is_not_taken_for_a_length() {
    let keys = r#":POINT/0,0|F.5.4.1|ALL|]|PIPE, BORE=1 1/2"|F.3.1|ATTRIBUTE PIPE, BORE=1 1/2""#;
    assert_has(&Folder::new().replay(keys, &[]).succeeds(), "1 SELECTED");
}

#[test]
fn the_bill_counts_what_is_alike_and_survives_filing_and_dxf() {
    let folder = Folder::new();
    folder.run(FLANGE, &["-o", "a.tape3", "-o", "a.dxf"]).succeeds();
    for part in ["a.tape3", "a.dxf"] {
        folder.run("REPORT/ALL, '*', 'bill.csv'", &["--open", part]).succeeds();
        let expected = [
            ["ITEM", "COUNT", "ATTRIBUTE", "SIZE", "LENGTH", "Material"],
            ["1", "2", "BOLT", "M8", "20", ""],
            ["2", "1", "BOLT", "M8", "35", ""],
            ["3", "1", "Gasket", "", "", "cork, \"soft\""],
        ];
        assert_eq!(rows(&folder, "bill.csv"), expected);
    }
    assert_has(&after_flange("REPORT/ALL, 'BOLT'").succeeds(), "1      2 BOLT, SIZE=M8, LENGTH=20");
}

#[test]
fn no_cell_of_the_bill_is_a_formula() {
    let folder = Folder::new();
    let attribute = "@X, +Y==1+1, B=-2+3, C=-2.5, D=007, E=Größe, F=-inf";
    let source = format!("POINT/0, 0\nATTRIB/ADD, ALL, '{attribute}'\nREPORT/ALL, '*', 'a.csv'");
    folder.run(&source, &[]).succeeds();
    let rows = rows(&folder, "a.csv");
    assert_eq!(rows[0][3], "'+Y");
    assert_eq!(rows[1][2..], ["'@X", "'=1+1", "'-2+3", "-2.5", "007", "Größe", "'-inf"]);
}

#[test]
fn a_bill_is_written_only_by_a_macro_that_succeeds_and_only_below_its_folder() {
    let outer = Folder::new();
    std::fs::create_dir(outer.path("inner")).unwrap();
    outer.write("inner/a.grapl", format!("{FLANGE}REPORT/ALL, '*', '../bill.csv'"));
    let mut command = outer.command(&["run", "a.grapl"]);
    let refusal = command.current_dir(outer.path("inner")).output().unwrap().stderr;
    assert_has(&String::from_utf8(refusal).unwrap(), "writes only below the current folder");
    assert_eq!(outer.names(), ["inner"]);

    let folder = Folder::new();
    folder.write("bill.csv", "old");
    let source = format!("{FLANGE}REPORT/ALL, '*', 'bill.csv'");
    folder.run(&format!("{source}\nPRINT/1 / 0"), &[]).fails_with("division by zero");
    folder.run(&source, &["--open", "missing.dxf"]).fails_with("missing.dxf");
    folder.ddn(&["info", "test.grapl"]).succeeds();
    assert_eq!(folder.read("bill.csv"), b"old");
    assert_eq!(folder.names(), ["bill.csv", "test.grapl"]);
}

#[test]
fn the_fields_of_instances_and_other_programs_data_are_attributes_too() {
    let block = "0 BLOCK 2 DOOR 10 0 20 0 0 LINE 10 0 20 0 11 1 21 1 0 ENDBLK";
    let door = |array: &str| {
        format!(
            "0 INSERT 2 DOOR 66 1 10 0 20 0 {array} 0 ATTRIB 10 0 20 0 40 1 1 900 2 WIDTH 0 SEQEND"
        )
    };
    let point = "0 POINT 10 0 20 0 1001 SURVEY 1040 2.5 1001 ACAD 1000 OWN";
    let folder = Folder::new();
    folder.write("in.dxf", dxf(block, &format!("{} {} {point}", door(""), door("70 3 44 5"))));
    let run = |source| folder.run(source, &["--open", "in.dxf"]);
    assert_eq!(
        run("ATTRIB/REMOVE, ALL, 'A*'\nREPORT/ALL, '*'\nREPORT/ALL, 'ACAD'").succeeds(),
        "ITEM  COUNT ATTRIBUTE\n   1      4 DOOR, WIDTH=900\n   2      1 SURVEY, 1=2.5\n\
         ITEM  COUNT ATTRIBUTE\n   1      1 ACAD, 1=OWN\n"
    );
    run("ATTRIB/SET, ALL, 'SURVEY', '1', 3").fails_with("another program's data");
}

#[test]
fn names_are_given_changed_removed_and_listed() {
    let source = "FOR/I = 1, 10\nPOINT/I, 0\nEOFI\nNAME/TYPE, POINT, 'Pin'\nUNNAME/SEQUENCE, '7-13'\n\
                  NAME/PIN2, PIN1, 'Pin'\nRENAME/SEAL, 'Ring'\nLIST/NAMES\nLIST/NAMES, 'R*'";
    let listed = after_flange(source).succeeds();
    let lines: Vec<String> =
        listed.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let (heading, ring) = ("NAME NUMBER TYPE LEVEL", "Ring #4 CIRCLE 0");
    let pins = ["Pin1 #6 POINT 0", "Pin2 #5 POINT 0", "Pin10 #14 POINT 0"];
    assert_eq!(lines, [&[heading], &pins[..], &[ring, heading, ring]].concat());
}

#[test]
fn a_name_that_a_macro_gave_and_removed_stays_removed() {
    let folder = Folder::new();
    folder.run("P = POINT/1, 2\nUNNAME/P", &["-o", "a.tape3"]).succeeds();
    folder.run("PRINT/X(P)", &["--open", "a.tape3"]).fails_with("P is not defined");
}

#[test]
fn a_wrong_attribute_or_name_says_why() {
    let long = format!("ATTRIB/SET, ALL, 'BOLT', 'NOTE', '{}'", "x".repeat(251));
    let cases = [
        ("ATTRIB/ADD, ALL, ''", "1 to 240 characters"),
        ("ATTRIB/ADD, ALL, 'SIZE=M8'", "as it has '=' in it"),
        ("ATTRIB/ADD, ALL, 'BOLT, M8'", "expected NAME=value, not 'M8'"),
        ("ATTRIB/ADD, ALL, 'igds'", "kept for file formats"),
        ("ATTRIB/SET, ALL, 'NUT', 'SIZE', 8", "has been given the attribute NUT"),
        (&long, "limit of 255 characters"),
        ("REPORT/ALL, '*', 'parts.tape3'", "ends in .csv"),
        ("NAME/#1, 'seal'", "seal is the name of #4 already"),
        ("NAME/#1, '2B'", "a name is a letter"),
        ("RENAME/SEAL, 'or'", "is an operator"),
    ];
    for (statement, phrase) in cases {
        after_flange(statement).fails_with(phrase);
    }
    Folder::new().replay(":W = 5|:POINT/0,0|F.5.8.1|#1|]|w", &[]).fails_with("w is a variable");
}
