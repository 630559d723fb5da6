//! Menus 6.1 and 6.5: the parts on file, and the user technology file.

use crate::support::*;

const PARTS: &str = "parts.tape3";

/// A is a circle of radius 5, and B is that and a line.
fn two_parts() -> Folder {
    let folder = Folder::new();
    folder.run("C = CIRCLE/0, 0, 5\nFILE/'A'\nLINE/0, 0, 30, 0\nFILE/'B'", &[]).succeeds();
    folder
}

fn count_in(folder: &Folder, file: &str, part: &str) -> u64 {
    let printed = folder.ddn(&["info", "--json", file, "--part", part]).succeeds();
    serde_json::from_str::<serde_json::Value>(&printed).unwrap()["entities"].as_u64().unwrap()
}

fn size(folder: &Folder) -> usize {
    folder.read(PARTS).len()
}

#[test]
fn a_delete_is_taken_back_until_the_file_is_packed() {
    let folder = two_parts();
    folder.run("PART/DELETE, 'B'", &[]).succeeds();
    folder.ddn(&["info", PARTS, "--part", "B"]).fails_with("no part named");
    folder.run("PART/UNDELETE, 'B'", &[]).succeeds();
    assert_eq!(count_in(&folder, PARTS, "B"), 2);
    let before = size(&folder);
    folder.run("PART/DELETE, 'B'\nPACK", &[]).succeeds();
    folder.run("PART/UNDELETE, 'B'", &[]).fails_with("B");
    assert!(size(&folder) < before && count_in(&folder, PARTS, "A") == 1);
    assert_eq!(folder.names(), [PARTS, "test.grapl"]);
}

#[test]
fn a_released_part_cannot_be_changed_but_its_copy_can() {
    let folder = two_parts();
    folder.run("PART/STATUS, 'A', RELEASED", &[]).succeeds();
    let (before, open) = (folder.read(PARTS), ["--open", PARTS, "--part", "A"]);
    for change in [
        "POINT/1, 1\nFILE",
        "PART/DELETE, 'A'",
        "PART/RENAME, 'Z'",
        "PART/COPY, 'B', TO, 'A', OVERWRITE, YES",
    ] {
        folder.run(change, &open).fails_with("released");
    }
    folder.ddn(&["convert", PLAN, PARTS, "--part", "A"]).fails_with("released");
    assert!(folder.read(PARTS) == before);
    folder.run("PART/COPY, 'A', TO, 'C'", &[]).succeeds();
    folder.run("POINT/1, 1\nFILE", &["--open", PARTS, "--part", "C"]).succeeds();
    assert_eq!(["A", "C"].map(|part| count_in(&folder, PARTS, part)), [1, 2]);
}

#[test]
fn overwriting_asks_or_follows_the_modal() {
    let folder = two_parts();
    folder.run("PART/COPY, 'B', TO, 'A'", &[]).fails_with("A");
    folder.run("PART/OVERWRITE, NEVER\nPART/COPY, 'B', TO, 'A'", &[]).succeeds();
    folder.replay("F.6.1.13|B|A||no", &[]).succeeds();
    assert_eq!(count_in(&folder, PARTS, "A"), 1);
    folder.replay("F.6.1.13|B|A||yes", &[]).succeeds();
    assert_eq!(count_in(&folder, PARTS, "A"), 2);
}

#[test]
fn a_macro_that_fails_leaves_the_part_file_alone() {
    let folder = two_parts();
    let before = folder.read(PARTS);
    folder.run("PART/DELETE, 'A'\nPACK\nCIRCLE/0, 0, -1", &[]).fails_with("radius");
    assert!(folder.read(PARTS) == before);
}

#[test]
fn a_merge_follows_its_rules_for_names_and_levels() {
    let folder = two_parts();
    for (rule, radius) in [("RENAME", 9.0), ("KEEP", 9.0), ("REPLACE", 5.0)] {
        let source = format!("C = CIRCLE/0, 0, 9\nMERGE/'A', NAMES, {rule}, LEVELS, OFFSET, 100");
        folder.run(&source, &["-o", "merged.tape3"]).succeeds();
        let printed = folder.run("PRINT/RADIUS(C)", &["--open", "merged.tape3"]).succeeds();
        assert_near(&numbers_in(&printed), &[radius]);
        let info = folder.info("merged.tape3");
        assert_eq!(info["entities"], 2);
        assert_has(&info["levels"].to_string(), "\"100\"");
    }
}

#[test]
fn a_thousand_filings_leave_the_file_under_twice_its_packed_size() {
    let folder = Folder::new();
    let source = "FOR/I = 1, 1000\nLINE/I, 0, I, 9\nEOFI\nC = CIRCLE/0, 0, 5";
    folder.run(source, &["-o", PARTS]).succeeds();
    let cycle = "F.13.1|C|]|1,0|F.10.2|0,0|5,5|F.3.2|F.4.1\n".replace('|', "\n");
    folder.write("cycles.keys", cycle.repeat(1000));
    // Not through `Folder::ddn`, which would do it all twice.
    let ran = folder.command(&["replay", "cycles.keys", "--open", PARTS]).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    let worn = size(&folder);
    assert_near(&numbers_in(&folder.run("PRINT/X(C)", &["--open", PARTS]).succeeds()), &[1000.0]);
    folder.run("PACK", &[]).succeeds();
    assert!(worn < 2 * size(&folder), "{worn} bytes, and {} when packed", size(&folder));
}

#[test]
fn two_processes_that_file_and_pack_at_once_lose_nothing() {
    let folder = Folder::new();
    std::thread::scope(|scope| {
        for side in ["L", "R"] {
            let (folder, name) = (&folder, format!("{side}.grapl"));
            scope.spawn(move || {
                for turn in 0..15 {
                    let pack = if turn % 3 == 0 { "PACK" } else { "" };
                    folder.write(&name, format!("POINT/{turn}, 0\nFILE/'{side}{turn}'\n{pack}"));
                    folder.ddn(&["run", &name]).succeeds();
                }
            });
        }
    });
    for part in (0..15).flat_map(|turn| [format!("L{turn}"), format!("R{turn}")]) {
        assert_eq!(count_in(&folder, PARTS, &part), 1);
    }
    folder.ddn(&["check", PARTS]).succeeds();
}

#[test]
fn a_second_writer_is_told_who_holds_the_file_and_can_read_it() {
    let folder = two_parts();
    let held = std::fs::File::open(folder.path(PARTS)).unwrap();
    held.lock().unwrap();
    folder.write(".parts.tape3.holder", "ann, process 7");
    folder.run("FILE/'C'", &[]).fails_with("ann, process 7");
    assert_eq!(count_in(&folder, PARTS, "B"), 2);
}

#[test]
fn salvage_saves_the_sound_parts_and_pages_whichever_sector_is_lost() {
    let folder = Folder::new();
    let source = "CIRCLE/0, 0, 5\nFILE/'A'\nFOR/I = 1, 300\nLINE/I, 0, I, 9\nEOFI\nFILE/'B'";
    folder.run(source, &[]).succeeds();
    let (sound, mut partly) = (folder.read(PARTS), 0);
    for sector in 2..sound.len() / 4096 - 1 {
        let (mut bytes, new) = (sound.clone(), format!("new{sector}.tape3"));
        bytes[4096 * sector..][..4096].fill(0x55);
        let ran = folder.write("bad.tape3", &bytes).ddn(&["check", "bad.tape3", "--salvage", &new]);
        assert!(folder.read("bad.tape3") == bytes);
        let account = ran.out + &ran.err;
        assert!(
            account.contains("1 entity") || account.contains("301"),
            "sector {sector}: {account}"
        );
        folder.ddn(&["check", &new]).succeeds();
        if account.contains("saved") && account.contains("A sheet 1: whole") {
            // A page holds 64 entries, or the reals of 86 lines.
            partly += usize::from((301 - 87..301).contains(&count_in(&folder, &new, "B")));
        }
    }
    assert!(partly >= 8, "{partly}");
}

#[test]
fn the_technology_file_serves_other_parts_and_other_files() {
    let folder = Folder::new();
    folder.write("disc.grapl", "PARAM/R = 1\nDISC = CIRCLE/0, 0, R");
    let keeping = "W = 40\nT = TRIANG/0, 0, 6, 0, 3, 5\nMASTER/'FLAG', T, AT, 0, 0\n\
                   UTF/PUT, VARIABLES, 'SIZES'\nUTF/PUT, TEMPLATE, 'FLAG'\nUTF/PUT, MACRO, 'disc.grapl'\n\
                   UTF/EXPORT, 'shop.tape3'";
    folder.run(keeping, &[]).succeeds();
    ["disc.grapl", PARTS].iter().for_each(|name| std::fs::remove_file(folder.path(name)).unwrap());
    let using = "UTF/IMPORT, 'shop.tape3'\nUTF/GET, VARIABLES, 'SIZES'\nUTF/GET, TEMPLATE, 'FLAG'\n\
                 UTF/RUN, 'DISC', 'R=3'\nPLACE/'FLAG', W, 0";
    folder.run(using, &["-o", "out.dxf"]).succeeds();
    assert_near(&extents(&folder.info("out.dxf")), &[-3.0, -3.0, 0.0, 46.0, 5.0, 0.0]);
    let listed = folder.run("LIST/UTF", &[]).succeeds();
    ["SIZES", "FLAG", "DISC"].iter().for_each(|name| assert_has(&listed, name));
}
