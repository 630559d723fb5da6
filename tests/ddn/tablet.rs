//! The tablet, the function keys and the guide.

use crate::support::*;

fn text_of(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn a_square_is_pressed_by_a_click_its_place_its_label_or_a_function_key() {
    for press in ["<C-t>|<Click 5,14>", "@3,1", "@r3c1", "@circle", "<F4>", "F.16.2.1|0,0|<F4>"] {
        let folder = Folder::new();
        let keys = format!("{press}|0,0|5");
        folder
            .replay(&keys, &["--size", "80x24", "-o", "a.tape3", "--record", "b.keys"])
            .succeeds();
        assert_near(&extents(&folder.info("a.tape3")), &[-5.0, -5.0, 0.0, 5.0, 5.0, 0.0]);
        assert_has(&text_of(&folder, "b.keys"), "\nF.11.2\n0,0\n5\n");
    }
}

#[test]
fn every_square_of_the_usual_page_works() {
    let listed = Folder::new().run("LIST/TABLET", &[]).succeeds();
    let squares = listed.lines().skip(1).map(|line| line.split(' ').next().unwrap());
    let keys: Vec<String> =
        squares.map(|square| format!(":POINT/0,0|<PgUp>|@{square}|<C-c>|<Esc>")).collect();
    assert!(keys.len() > 90);
    Folder::new().replay(&keys.join("|"), &[]).succeeds();
}

#[test]
fn a_narrow_screen_shows_half_a_page_at_a_time() {
    let screen = |keys, size| Folder::new().replay(keys, &["--size", size]).succeeds();
    assert_has(&screen("<C-t>", "80x24"), " 2|LINE  |JOIN  |");
    assert_has(&screen("<C-t><C-t>", "80x24"), "|11    |12    |");
    assert_has(&screen("<C-t>|<Move 5,13>", "80x24"), "R2C1 LINE: F.10.1");
    assert!(!screen("<C-t><C-t><C-t>", "80x24").contains("TABLET"));
    assert!(!screen("<C-t><C-t>", "160x50").contains("TABLET"));
}

#[test]
fn the_editor_binds_keys_and_macros_and_keeps_the_users_comments() {
    let folder = Folder::new();
    folder.write("TFILE", "# mine\n[pages.OLD]\nr1c1 = { label = 'X', keys = 'U' } # was here\nR1C2 = { keys = 'R' } # stays\n");
    folder.write("ring.grapl", "CIRCLE/0, 0, 7");
    let edits = "<C-t>|F.5.6.2|<Click 5,12>|NOTE|F.16.2.1;0,9;a\\;b;]|F.5.6.5|new|F.5.6.3|<F11>|RING|ring.grapl|F.5.6.5|old";
    folder.replay(edits, &["--size", "80x24"]).succeeds();
    let file = text_of(&folder, "TFILE");
    assert!(
        file.contains("# mine") && file.contains("# stays") && file.contains("[pages.NEW]"),
        "{file}"
    );
    folder.replay("@note|<F11>", &["-o", "a.dxf"]).succeeds();
    let records = folder.entities("a.dxf");
    assert_eq!((records[0].text(1), records[1].numbers(&[40])), (Some("a;b"), vec![7.0]));
}

#[test]
fn a_faulty_tablet_file_is_named_with_its_line_and_is_never_written_over() {
    let faults = [
        ("\n[pages.A]\nR11C1 = { keys = 'U' }", "TFILE: line 3: expected a square"),
        ("[pages.A]\nR1C1 = { keys = '<Entre>' }", "line 2: <Entre> is not the name of a key"),
        ("[pages.A]\nR1C1 = { keys = '@1,1' }", "cannot press another square"),
        ("[pages.A]\nR1C1 = { label = 'X' }", "either keys or a macro"),
        ("[pages.A]\nF1 = { keys = 'U' }", "F1 is in the wrong table"),
        ("page = 'B'\n[pages.A]", "there is no tablet page B"),
        ("version = 2", "needs a later ddn"),
    ];
    for (file, cause) in faults {
        let folder = Folder::new();
        folder.write("TFILE", file).replay("<F1>", &[]).fails_with(cause);
        folder.run("TABLET/CLEAR, 'F1'", &[]).fails_with(cause);
        assert_eq!(text_of(&folder, "TFILE"), file);
    }
}

#[test]
fn a_tablet_file_of_the_first_version_is_read() {
    let folder = Folder::new();
    folder.write("TFILE", std::fs::read(format!("{ROOT}/tests/fixtures/tablet-1.toml")).unwrap());
    let listed = folder.run("LIST/TABLET", &[]).succeeds();
    assert_eq!(
        listed,
        "PAGE PIPING OF MAIN, PIPING\nF12    GEAR     MACRO gear.grapl\nR10C20 M6       F.11.2;DL=0,0;3\n"
    );
}

#[test]
fn doing_what_the_guide_says_ends_in_a_filed_drawing() {
    let (folder, mut keys) = (Folder::new(), "5.9".to_owned());
    for lesson in 1..=7 {
        let screen = folder.replay(&keys, &["--size", "240x50"]).succeeds();
        let words = screen.split_once(&format!("GUIDE {lesson} OF 7")).expect(&screen).1;
        keys.extend(words.split('`').skip(1).step_by(2).map(|reply| format!("|{reply}")));
        keys += if words.contains("two places") { "|<Click 90,20>|<Click 150,30>" } else { "" };
    }
    assert_has(&folder.replay(&keys, &["--size", "240x50"]).succeeds(), "That is a filed drawing.");
    assert_eq!(folder.info("parts.tape3")["entities"], 3);
}
