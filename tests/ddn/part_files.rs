//! TAPE3 files from the outside: several parts, locks, damage, and every released format.

use std::fs::File;

use crate::support::*;

#[test]
fn a_part_file_holds_several_parts_and_sheets_and_replaces_only_the_one_named() {
    let folder = Folder::new();
    for (count, part, sheet) in [(1, "A", "1"), (2, "A", "2"), (3, "B", "1"), (4, "a", "1")] {
        let source = format!("FOR/I = 1, {count}\nPOINT/I, 0\nEOFI");
        folder.run(&source, &["--part", part, "--sheet", sheet, "-o", "parts.tape3"]).succeeds();
    }
    let checked = folder.ddn(&["check", "parts.tape3"]).succeeds();
    assert_eq!(
        checked,
        "a sheet 1: sound, 4 entities\nA sheet 2: sound, 2 entities\nB sheet 1: sound, 3 entities\n"
    );
    assert_has(
        &folder.ddn(&["info", "--json", "parts.tape3", "--part", "b"]).succeeds(),
        r#""entities":3"#,
    );
    folder.ddn(&["show", "parts.tape3", "--part", "A"]).fails_with("--sheet");
    folder.ddn(&["show", "parts.tape3", "--part", "C"]).fails_with("no part named C");
    let listing = folder.replay("F.6.1.3", &[]).succeeds();
    assert_has(&listing, "DATE       TIME   SIZE   LOC RL/RV SHEET NAME");
    assert_has(&listing, "1986-01-01 00:00");
}

#[test]
fn filing_an_imported_drawing_makes_a_part_and_leaves_the_source_alone() {
    let (folder, plan) = (Folder::new(), std::fs::read(PLAN).unwrap());
    folder
        .write("house.dxf", &plan)
        .replay(
            ":POINT/0,0|F.4.1|:POINT/1,1|F.4.5|F.4.7|Y",
            &["--open", "house.dxf", "-o", "end.dxf"],
        )
        .succeeds();
    assert!(folder.read("house.dxf") == plan);
    let info = folder.info("parts.tape3");
    assert_eq!((&info["part"], &info["entities"]), (&"house".into(), &13.into()));
    assert_eq!(folder.info("end.dxf")["entities"], 13);
}

#[test]
fn another_part_is_got_by_a_partial_name() {
    let folder = Folder::new();
    folder
        .replay(":POINT/7,7|F.4.2|COVER|3|2|3|:POINT/1,1|F.4.2|te|Y|", &["-o", "last.dxf"])
        .succeeds();
    assert_near(&extents(&folder.info("last.dxf"))[..2], &[7.0, 7.0]);
    let cover = folder
        .run("LIST/MODALS", &["--open", "parts.tape3", "--part", "cover", "--sheet", "3"])
        .succeeds();
    assert_has(&cover, "UNITS = inch\nSTANDARD = DIN");
}

#[test]
fn a_locked_damaged_or_foreign_file_is_refused_by_cause_and_left_untouched() {
    let folder = Folder::new();
    folder.ddn(&["convert", PLAN, "a.tape3"]).succeeds();
    let sound = folder.read("a.tape3");
    let holder = File::open(folder.path("a.tape3")).unwrap();
    holder.lock().unwrap();
    folder.run("POINT/0,0", &["-o", "a.tape3"]).fails_with("locked by another process");
    assert!(folder.read("a.tape3") == sound);
    assert_eq!(folder.info("a.tape3")["entities"], 12);

    let mut damaged = sound;
    damaged[2 * 4096 + 100] ^= 4;
    for (contents, cause) in [
        (damaged, "damaged: sector 2, which holds TAB1 of plan sheet 1"),
        (b"my notes".to_vec(), "not a TAPE3"),
    ] {
        folder.write("b.tape3", &contents).run("POINT/0,0", &["-o", "b.tape3"]).fails_with(cause);
        assert_eq!(folder.ddn(&["check", "b.tape3"]).code, Some(1));
        assert!(folder.read("b.tape3") == contents);
    }
}

#[test]
fn writers_that_start_together_lose_nothing() {
    let folder = Folder::new();
    let start =
        |part| folder.command(&["convert", PLAN, "all.tape3", "--part", part]).spawn().unwrap();
    for mut writer in ["A", "B", "C", "D", "E", "F"].map(start) {
        assert!(writer.wait().unwrap().success());
    }
    assert_eq!(
        folder.ddn(&["check", "all.tape3"]).succeeds().matches("sound, 12 entities").count(),
        6
    );
    assert_eq!(folder.names(), ["all.tape3"]);
}

#[test]
fn format_1_opens_whole_and_can_be_filed_to() {
    let folder = Folder::new();
    folder.write(
        "old.tape3",
        std::fs::read(format!("{ROOT}/tests/fixtures/format-1.tape3")).unwrap(),
    );
    let source = "PRINT/WIDTH, TITLE, X(MIDDLE), Y(MIDDLE), LENGTH(L1), RADIUS(ROUND)\n\
                  VERIFY/TILTED\nVERIFY/P3\nLIST/MODALS\nREDEF/WIDTH = 60\n\
                  PRINT/AREA(PLATE), Y(PLATE) * 2, LENGTH(L1) - 1";
    let printed =
        folder.run(source, &["--open", "old.tape3", "-o", "old.tape3", "-o", "old.dxf"]).succeeds();
    let phrases = [
        "40 Größe 20 15 35 5",
        "ON LEVEL EXTRA",
        "NORMAL = 0.57735026918963, 0.57735026918963, 0.57735026918963",
        "center point and radius\n  DEPENDS ON = P2",
        "600 20 54",
        "3, #102030, PHANTOM",
        "BLANKED",
        "VIEW = 8",
    ];
    phrases.into_iter().for_each(|phrase| assert_has(&printed, phrase));
    assert_eq!(folder.info("old.tape3")["entities"], 25);
    folder.ddn(&["convert", PLAN, "plan.dxf"]).succeeds();
    let plan = folder.entities("plan.dxf");
    assert_eq!(folder.entities("old.dxf")[..plan.len()], plan);
}

#[cfg(unix)]
#[test]
fn a_file_that_may_not_grow_keeps_the_old_part() {
    let folder = Folder::new();
    folder.ddn(&["convert", PLAN, "a.tape3"]).succeeds();
    let old = folder.write("many.grapl", "FOR/I = 1, 9000\nPOINT/I, I\nEOFI").read("a.tape3");
    let script = "ulimit -f 256; exec \"$0\" run many.grapl --open a.tape3 -o a.tape3";
    let output = std::process::Command::new("sh")
        .args(["-c", script, DDN])
        .current_dir(folder.root())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_has(&String::from_utf8_lossy(&output.stderr), "cannot file to a.tape3");
    assert!(folder.read("a.tape3") == old);
}
