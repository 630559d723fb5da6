//! IPARTD, global part files and pattern libraries, against the manual's layouts.

use crate::support::*;

const ENDINGS: [&str; 3] = ["ipartd", "gparts", "patlib"];
/// In CDC floating point: a biased exponent above a whole coefficient of 48 bits.
const ONE: u64 = 0o1720_4000_0000_0000_0000;
const TWO: u64 = 0o1721_4000_0000_0000_0000;
const MINUS_THREE: u64 = 0o6056_1777_7777_7777_7777;
/// In display code.
const BLANKS: u64 = 0o5555_5555_5555_5555_5555;
const AB: u64 = 0o0102_5555_5555_5555_5555;
const P1: u64 = 0o2034_5555_5555_5555_5555;
/// 1 January 1986: seven bits of year, four of month and five of day.
const DATE: u64 = 86 << 9 | 1 << 5 | 1;

/// Two words are fifteen bytes.
fn words(bytes: &[u8]) -> Vec<u64> {
    let bit = |place: usize| u64::from(bytes[place / 8] >> (7 - place % 8) & 1);
    let word = |first: usize| (first..first + 60).fold(0, |word, place| word << 1 | bit(place));
    (0..bytes.len() * 8 / 60).map(|index| word(60 * index)).collect()
}

fn tape_records(mut bytes: &[u8]) -> Vec<Vec<u64>> {
    let mut records = Vec::new();
    while let length @ 1.. = u32::from_le_bytes(bytes[..4].try_into().unwrap()) as usize {
        records.push(words(&bytes[4..4 + length]));
        bytes = &bytes[8 + length.next_multiple_of(2)..];
    }
    records
}

fn one_point(ending: &str) -> Vec<u8> {
    let (folder, name) = (Folder::new(), format!("out.{ending}"));
    folder.run("P1 = POINT/1, 2, -3", &["--part", "AB", "-o", &name]).succeeds();
    folder.read(&name)
}

fn part_name() -> Vec<u64> {
    [vec![AB], vec![BLANKS; 6]].concat()
}

#[test]
fn ipartd_has_the_words_of_the_manual() {
    let [part, directory] = &tape_records(&one_point("ipartd"))[..] else { panic!() };
    let (sheet, metric, release) = (1, 1, 1 << 8 | 60);
    assert_eq!(part[..10], [&[11][..], &part_name(), &[sheet, metric]].concat());
    assert!(part[10] <= 6 && part[11] == release);
    let (views, entity) = part[13..].split_at(part[12] as usize);
    assert_eq!(views.len(), 8 * 12);
    assert_eq!(views[..12], [ONE, 0, 0, 0, ONE, 0, 0, 0, ONE, 0, 0, 0]);

    // Type 1, form 1, view 1, no integers, three reals, sequence number 1.
    let mut tab1 = [0; 30];
    (tab1[0], tab1[1], tab1[3], tab1[7], tab1[12]) = (1, 1, 1, 3, 1);
    let expected = [&[4][..], &words(&tab1), &[0], &[3, ONE, TWO, MINUS_THREE], &[1, P1]].concat();
    assert_eq!(entity, expected);

    assert_eq!(directory.len(), 200);
    assert_eq!(directory[..2], [0o7700_0016_0000_0000_0000, 0o1120_0122_2404_0000_0000]);
    assert_eq!(directory[2..15], [0; 13]);
    assert_eq!(directory[15], 7 << 54 | 184);
    assert_eq!(directory[17], 3, "the part fills one unit of 64 words and some of another");
    assert_eq!(directory[18..21], [AB, 0o5555_5500_0100_0000_0001, 0]);
}

#[test]
fn a_global_part_file_and_a_pattern_library_begin_as_the_manual_says() {
    let part = &tape_records(&one_point("gparts"))[0];
    assert_eq!(part[..10], [&part_name()[..], &[1, 0, DATE]].concat());
    assert_eq!(part[12], part.len() as u64 / 64 + 1);
    assert!(part.windows(3).any(|three| three == [ONE, TWO, MINUS_THREE]));

    let library = words(&one_point("patlib"));
    assert_eq!(library[..2], [21845, 1]);
    assert_eq!(library[library[2] as usize - 1..][..2], [AB, 15]);
    assert_eq!(library[14..24], [&part_name()[..], &[DATE, 0, 1]].concat());
}

#[test]
fn every_example_survives_each_of_them() {
    let examples = std::fs::read_dir(format!("{ROOT}/examples")).unwrap();
    let paths = examples.map(|item| item.unwrap().path().to_str().unwrap().to_owned());
    for path in paths.filter(|path| path.ends_with(".grapl")) {
        let folder = Folder::new();
        let outputs = ["-o", "a.tape3", "-o", "a.ipartd", "-o", "a.gparts", "-o", "a.patlib"];
        folder.ddn(&[&["run", &path], &outputs[..]].concat()).succeeds();
        for ending in ENDINGS {
            let ran = folder.ddn(&["diff", "a.tape3", &format!("a.{ending}")]);
            assert!(ran.code == Some(0) && ran.err.is_empty(), "{path} as {ending}: {ran:?}");
        }
    }
}

#[test]
fn a_restored_part_keeps_its_names_and_regenerates() {
    for ending in ENDINGS {
        let (folder, name) = (Folder::new(), format!("a.{ending}"));
        let source = "R = 5\nLONG_NAMED_BORE = CIRCLE/0, 0, R\nNOTE/0, 9, 'Größe'";
        assert_has(&folder.run(source, &["-o", &name]).err, "only ddn reads");
        let printed = folder.run("R = 7\nPRINT/RADIUS(LONG_NAMED_BORE)", &["--open", &name]);
        assert_near(&numbers_in(&printed.succeeds()), &[7.0]);
    }
}

#[test]
fn the_files_of_the_first_release_open_whole() {
    for ending in ENDINGS {
        let (folder, fixtures) = (Folder::new(), format!("{ROOT}/tests/fixtures"));
        let stored = format!("{fixtures}/archive.{ending}");
        let ran = folder.ddn(&["diff", &format!("{fixtures}/archive.grapl"), &stored]);
        assert_has(&ran.succeeds(), "no differences");
    }
}

#[test]
fn parts_are_saved_together_and_restored_by_name() {
    let folder = Folder::new();
    folder.run("POINT/1, 1\nFILE/'A'\nPOINT/2, 2\nFILE/'B'", &[]).succeeds();
    folder.run("SAVE/GLOBAL, 'all.gparts', ALL", &[]).succeeds();
    folder.run("RESTORE/GLOBAL, 'all.gparts', 'B'", &[]).fails_with("B");
    std::fs::remove_file(folder.path("parts.tape3")).unwrap();
    folder.run("RESTORE/GLOBAL, 'all.gparts', 'B'", &[]).succeeds();
    assert_near(&extents(&folder.info("parts.tape3")), &[1.0, 1.0, 0.0, 2.0, 2.0, 0.0]);
}

#[test]
fn a_damaged_file_and_a_name_outside_display_code_are_refused() {
    let folder = Folder::new();
    let (mut global, independent) = (one_point("gparts"), one_point("ipartd"));
    global[200] ^= 1;
    folder.write("a.gparts", global).ddn(&["info", "a.gparts"]).fails_with("checksums");
    folder
        .write("a.ipartd", &independent[..300])
        .ddn(&["info", "a.ipartd"])
        .fails_with("cut short");
    folder.run("POINT/0, 0", &["--part", "Größe", "-o", "b.ipartd"]).fails_with("A to Z");
    assert!(!folder.path("b.ipartd").exists());
}
