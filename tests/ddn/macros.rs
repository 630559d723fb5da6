//! GRAPL: control, parameters and mistakes.

use std::f64::consts::PI;

use crate::support::*;

#[test]
fn the_flange_takes_its_parameters_from_the_command_line() {
    let (folder, flange) = (Folder::new(), format!("{ROOT}/examples/flange.grapl"));
    let printed =
        folder.ddn(&["run", &flange, "-D", "holes=2*2", "-DBORE=40", "-o", "a.dxf"]).succeeds();
    let area = PI * (82.3f64.powi(2) - 400.0 - 4.0 * 81.0);
    assert_near(&numbers_in(printed.strip_prefix("FACE AREA").unwrap()), &[area]);
    assert_eq!(folder.info("a.dxf")["types"]["circle"], 7);
    let misspelt = folder.ddn(&["run", &flange, "-D", "BROE=4"]);
    assert!(misspelt.code == Some(2) && misspelt.err.contains("did you mean BORE?"));
    folder.ddn(&["run", &flange, "-D", "HOLES=many"]).fails_with("expected a number");
}

#[test]
fn control_words_nest() {
    let source = "
        for/i = 1, 0.6, -0.2   $$ counts down, and reaches its end
          If/i .GT. 0.9
            print/'first', i
          ELSE
            n = 0
            WHILE/n < 2
              n = n + 1
            EOWH
            PRINT/i, $
               n
          ENDIF
        EOFI
        FOR/I = 2, 1
          PRINT/'never'
        EOFI
        STOP
        PRINT/'nor this'";
    assert_eq!(Folder::new().run(source, &[]).succeeds(), "first 1\n0.8 2\n0.6 2\n");
}

#[test]
fn a_variable_may_share_its_name_with_a_major_or_minor_word() {
    let source = "POINT = 8\nRADIUS = 3\nHALF = POINT/2\nP = POINT/HALF, 0\nC = CIRCLE/CENTER, P, RADIUS, RADIUS
        PRINT/X(C), RADIUS(C)";
    assert_eq!(Folder::new().run(source, &[]).succeeds(), "4 3\n");
}

#[test]
fn a_name_moves_to_the_newer_entity_and_names_and_variables_are_filed() {
    let folder = Folder::new();
    folder.run("P = POINT/1, 0\nP = POINT/2, 0\nW = 80", &["-o", "a.tape3"]).succeeds();
    assert_eq!(
        folder.run("PRINT/X(P), X(#1), #1, #2, W", &["--open", "a.tape3"]).succeeds(),
        "2 1 #1 P 80\n"
    );
}

#[test]
fn every_syntax_error_is_found_before_anything_runs() {
    let ran = Folder::new()
        .run("PRINT/'ran'\nCIRCEL/1,2,3\nFOR/I = 1, 2\nA = (1 +\nIF/A = 1\nENDIF\nLINE/1,2,3", &[]);
    assert_eq!(ran.out, "");
    let errors = ran.fails_with("test.grapl:2:1: CIRCEL is not a statement; did you mean CIRCLE?");
    for phrase in [
        ":3:1: this FOR has no EOFI",
        ":4:9: expected a value",
        ":5:6: to compare",
        "| A = (1 +",
        ":7:1: LINE needs more",
    ] {
        assert_has(&errors, phrase);
    }
}

#[test]
fn a_statement_that_fits_no_form_shows_the_forms() {
    let errors = Folder::new()
        .run("P = POINT/0,0\nCIRCLE/CENTRE, P, RADIUS, 5", &[])
        .fails_with("test.grapl:2:8:");
    assert_has(&errors, "did you mean CENTER?");
    assert_has(&errors, "CIRCLE/CENTER, point, RADIUS, radius");
}

#[test]
fn a_macro_that_fails_leaves_every_file_as_it_was() {
    let folder = Folder::new();
    let source = "POINT/0,0\nEXPORT/'a.dxf'\nFILE\nA = 1/0";
    folder.write("a.dxf", "old").run(source, &["-o", "b.dxf"]).fails_with("division by zero");
    folder.run("POINT/0,0", &["-o", "a.dxf", "-o", "no/folder.dxf"]).fails_with("no/folder.dxf");
    assert_eq!(folder.read("a.dxf"), b"old");
    assert_eq!(folder.names(), ["a.dxf", "test.grapl"]);
}

#[test]
fn a_macro_writes_only_below_the_current_folder_and_only_when_it_is_run() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    folder
        .run(&format!("EXPORT/'{}'", elsewhere.path("a.dxf").display()), &[])
        .fails_with("only below the current folder");
    assert!(elsewhere.names().is_empty());
    assert_has(
        &folder.write("test.grapl", "EXPORT/'a.dxf'").ddn(&["show", "test.grapl"]).err,
        "not written",
    );
    assert_eq!(folder.names(), ["test.grapl"]);
}
