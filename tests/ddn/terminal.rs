//! The workstation in braille, on a real pseudo-terminal.

use std::io::Write;

use crate::pseudo_terminal::*;
use crate::support::*;

const PAGE_UP: &str = "\x1b[5~";
const HOME: &str = "\x1b[H";

#[test]
fn open_a_drawing_zoom_pick_draw_undo_file_quit_and_reopen() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &[PLAN, "--record", "session.keys"]);
    terminal.wait_for("KITCHEN");
    assert!(terminal.text().contains("10.LINE") && terminal.braille_cells() > 150);

    terminal.keyboard.write_all(PAGE_UP.repeat(3).as_bytes()).unwrap();
    terminal.wait_until(|terminal| !terminal.text().contains("KITCHEN"));
    terminal.send(HOME, "KITCHEN");
    terminal.send("F.14.1\r48,75\r", "RADIUS = 8");
    terminal.send(&format!("]F.10.1\r{}{}", click(35, 15), click(45, 17)), "DEFINED");
    terminal.send("0,0\roops\r", "expected a position");
    terminal.send("DI=10,90\r5,5\r6,6\r\x1a", "UNDONE");
    terminal.send("]F.4.1\r", "FILED plan sheet 1");
    assert_eq!(terminal.finish("F.4.7\rY\r"), 0);
    assert_eq!(folder.names(), ["parts.tape3", "session.keys"]);

    folder.ddn(&["convert", "parts.tape3", "filed.dxf"]).succeeds();
    let entities = folder.entities("filed.dxf");
    assert_near(&entities.last().unwrap().numbers(&[10, 20, 11, 21]), &[0.0, 0.0, 0.0, 10.0]);
    assert_eq!(folder.info("filed.dxf")["entities"], 14);

    let mut terminal = Terminal::start(&folder, &[]);
    terminal.wait_for("ENTER PART NAME [plan]");
    terminal.send("\r", "SHEET NUMBER = [1]");
    terminal.send("\r", "KITCHEN");
    assert_eq!(terminal.finish("\x03Y\r"), 0);

    folder.ddn(&["replay", "session.keys", "--open", PLAN, "-o", "replayed.dxf"]).succeeds();
    assert_eq!(folder.entities("replayed.dxf"), entities);
}

#[test]
fn a_new_part_is_assumed_and_its_units_are_recorded() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &["--record", "a.keys"]);
    terminal.send("WIDGET\r\r", "NEW PART ASSUMED");
    terminal.send("2\r\r", "WIDGET/1 inch");
    assert_eq!(terminal.finish("9.1\r\r]F.4.7\rY\r"), 0);
    assert_eq!(folder.names(), ["a.keys"]);
    folder.ddn(&["replay", "a.keys", "-o", "a.tape3"]).succeeds();
    let info = folder.info("a.tape3");
    assert_eq!((&info["units"], &info["part"]), (&"inch".into(), &"WIDGET".into()));
}

#[test]
fn unfiled_work_is_offered_back_after_a_kill_or_a_dropped_connection() {
    for signal in ["KILL", "HUP", "TERM"] {
        let folder = Folder::new();
        let mut terminal = Terminal::start(&folder, &[PLAN]);
        terminal.send(":SAVED = POINT/3,4\r", "SAVED DEFINED");
        terminal.signal(signal);
        if signal == "KILL" {
            terminal.child.wait().unwrap();
        } else {
            assert!(terminal.finish("") > 128);
        }
        let mut terminal = Terminal::start(&folder, &[]);
        terminal.wait_for("RECOVER WORKING PART plan sheet 1?");
        terminal.send("\r", "*UNFILED");
        assert_eq!(terminal.finish("F.4.3\r"), 0);
        assert_eq!(folder.names(), ["parts.tape3"]);
        assert_eq!(folder.run("PRINT/Y(SAVED)", &["--open", "parts.tape3"]).succeeds(), "4\n");
    }
}

#[test]
fn a_suspended_session_is_resumed_or_discarded() {
    let folder = Folder::new();
    assert_eq!(Terminal::start(&folder, &["demo"]).finish(":KEPT = 42\rF.4.8\r"), 0);
    let mut terminal = Terminal::start(&folder, &[]);
    terminal.wait_for("RESUME WORKING PART bracket");
    terminal.send("Y\r:PRINT/KEPT * 101\r", "4242");
    assert_eq!(terminal.finish("F.4.8\r"), 0);
    let mut terminal = Terminal::start(&folder, &[]);
    terminal.send("N\r", "ENTER PART NAME");
    assert_eq!(terminal.finish("\x03"), 0);
    assert!(folder.names().is_empty());
}

#[test]
fn a_second_session_may_read_but_not_file_and_is_not_offered_the_first_ones_work() {
    let folder = Folder::new();
    folder.ddn(&["convert", PLAN, "a.tape3"]).succeeds();
    let mut first = Terminal::start(&folder, &["a.tape3"]);
    first.send(":POINT/1,1\r", "DEFINED");
    let mut second = Terminal::start(&folder, &["a.tape3"]);
    second.wait_for("opened to read only");
    second.send(":POINT/2,2\r:POINT/3,3\rF.4.1\r", "cannot file");
    assert_eq!(first.finish("F.4.3\r"), 0);
    second.send("F.4.1\r", "REPLACE IT?");
    second.send("N\rcopy\r", "FILED copy");
    let checked = folder.ddn(&["check", "a.tape3"]).succeeds();
    assert_eq!(checked, "plan sheet 1: sound, 13 entities\ncopy sheet 1: sound, 14 entities\n");
}

#[test]
fn export_asks_before_it_overwrites() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.write("precious.dxf", "mine"), &["demo"]);
    terminal.send("F.7.2\rprec\t\r", "REPLACE WHAT IS IN precious.dxf?");
    terminal.send("\r", "nothing was written");
    assert_eq!(folder.read("precious.dxf"), b"mine");
}

#[test]
fn the_screen_follows_a_resize() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &[PLAN]);
    terminal.wait_for("KITCHEN");
    let before = terminal.braille_cells();
    terminal.resize(160, 50);
    terminal.wait_until(|terminal| terminal.braille_cells() > 2 * before);
    terminal.wait_until(|terminal| {
        terminal.text().lines().nth(48).is_some_and(|line| line.starts_with("CHOICE"))
    });
}

#[test]
fn colours_are_used_unless_no_color_is_set() {
    for (variables, expected) in [(&[][..], true), (&[("NO_COLOR", "1")], false)] {
        let folder = Folder::new();
        let mut terminal = Terminal::start_with(&folder, &[PLAN], variables);
        terminal.wait_for("KITCHEN");
        terminal.wait_for("Home zoom");
        let mut cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        let is_coloured = |(row, column)| {
            terminal.parser.screen().cell(row, column).unwrap().fgcolor() != vt100::Color::Default
        };
        assert_eq!(cells.any(is_coloured), expected);
    }
}

#[test]
fn a_recording_files_under_the_names_that_the_session_did() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    folder.ddn(&["convert", PLAN, "parts.tape3"]).succeeds();
    elsewhere.write("parts.tape3", folder.read("parts.tape3"));
    let mut terminal = Terminal::start(&folder, &[PLAN, "--record", "a.keys"]);
    terminal.send(":POINT/1,1\rF.4.3\r", "REPLACE IT?");
    assert_eq!(terminal.finish("N\rOTHER\r"), 0);
    elsewhere
        .write("a.keys", folder.read("a.keys"))
        .ddn(&["replay", "a.keys", "--open", PLAN])
        .succeeds();
    for place in [folder, elsewhere] {
        let checked = place.ddn(&["check", "parts.tape3"]).succeeds();
        assert_eq!(
            checked,
            "plan sheet 1: sound, 12 entities\nOTHER sheet 1: sound, 13 entities\n"
        );
    }
}

#[test]
fn stopping_gives_the_terminal_back_and_continuing_takes_it_again() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &[PLAN]);
    terminal.wait_for("KITCHEN");
    terminal.signal("TSTP");
    terminal.wait_until(|terminal| !terminal.parser.screen().alternate_screen());
    // The signal to continue is lost if it comes before the process has stopped itself.
    let state = format!("/proc/{}/status", terminal.child.process_id().unwrap());
    while std::fs::read_to_string(&state).is_ok_and(|status| !status.contains("(stopped)")) {
        std::thread::yield_now();
    }
    terminal.signal("CONT");
    terminal.wait_for("KITCHEN");
    assert_eq!(terminal.finish("F.4.7\rY\r"), 0);
}

#[test]
fn the_drawing_is_coloured_by_entity_pen_level_or_type() {
    let folder = Folder::new();
    folder.write("a.grapl", "COLOR/RED\nPEN/4\nLEVEL/5\nCIRCLE/0, 0, 9");
    let mut terminal = Terminal::start(&folder, &["a.grapl"]);
    let is_drawn_in = |terminal: &Terminal, colour: u8| {
        let screen = terminal.parser.screen();
        let mut cells = (27..80).filter_map(|column| screen.cell(11, column));
        cells.any(|cell| cell.fgcolor() == vt100::Color::Idx(colour))
    };
    // The terminal's numbers for cyan, blue, green and red.
    for (mode, colour) in [("PEN", 6), ("LEVEL", 4), ("TYPE", 2), ("ENTITY", 1)] {
        terminal.send(&format!("F.1.13\r{mode}\r"), "CHOICE =");
        terminal.wait_until(|terminal| is_drawn_in(terminal, colour));
    }
    let mut shown = Terminal::spawn(&folder, &["show", "a.grapl", "--color-by", "level"], &[]);
    shown.wait_until(|terminal| is_drawn_in(terminal, 4));
}

#[test]
fn a_bill_of_materials_does_not_replace_a_file_unasked() {
    let folder = Folder::new();
    folder.write("a.grapl", "POINT/0, 0\nATTRIB/ADD, ALL, 'PIN'").write("bill.csv", "old");
    let mut terminal = Terminal::start(&folder, &["a.grapl"]);
    terminal.send("F.5.4.6\rALL\r]\rbill.csv\r", "REPLACE WHAT IS IN bill.csv?");
    assert_eq!(folder.read("bill.csv"), b"old");
    terminal.send("Y\r", "WROTE 1 ITEM TO bill.csv");
}

#[test]
fn a_watched_macro_is_followed_and_an_error_shows_over_the_last_good_picture() {
    let folder = Folder::new();
    folder.write("a.grapl", "INCLUDE/'size.grapl'\nCIRCLE/0, 0, R\nPRINT/'RADIUS', R");
    let mut terminal =
        Terminal::start(folder.write("size.grapl", "R = 10"), &["a.grapl", "--watch"]);
    terminal.wait_until(|it| it.text().contains("RADIUS 10") && it.braille_cells() > 40);
    let large = terminal.braille_cells();
    folder.write("size.grapl", "R = 2");
    // The view is kept, so the circle looks smaller.
    terminal.wait_until(|it| it.text().contains("RADIUS 2") && it.braille_cells() < large / 2);
    folder.write("a.grapl", "CIRCEL/0, 0, 5");
    terminal.wait_for("CIRCEL is not a statement");
    assert!(terminal.braille_cells() > 0);
}

#[test]
fn moving_the_crosshair_sends_little_and_an_idle_workstation_nothing() {
    let folder = Folder::new();
    let model = Model { columns: 120, rows: 40, ..Model::PLAIN };
    let mut terminal = Terminal::of(model, &folder, &[PLAN], &[]);
    terminal.wait_for("KITCHEN");
    let is_braille = |character: &char| ('⠁'..='⣿').contains(character);
    // Over entities that light up, and then with a rubber band.
    for keys in ["", "F.10.1\r\r"] {
        terminal.type_and_settle(keys);
        for arrow in ["\x1b[C"; 12].into_iter().chain(["\x1b[A"; 8]) {
            let sent = terminal.type_and_settle(arrow);
            let sent = String::from_utf8_lossy(&sent);
            assert!(sent.contains('┼') && sent.len() < 2048, "{} bytes", sent.len());
            assert!(sent.chars().filter(is_braille).count() < terminal.braille_cells() / 3);
        }
    }
    assert!(terminal.stays_silent());
}
