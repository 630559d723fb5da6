//! Terminals that cannot do what is wished, or do not say.

use std::io::Write;

use crate::pseudo_terminal::*;
use crate::support::*;

#[test]
fn a_silent_terminal_gets_braille_and_loses_no_keys_and_late_answers_are_not_typed() {
    let folder = Folder::new();
    let mut terminal = Terminal::of(Model::SILENT, &folder, &[PLAN], &[]);
    terminal.wait_until(|it| it.has_received("\x1b[c"));
    terminal.send(":PRINT/6", "KITCHEN");
    let late = "\x1b_Gi=31;OK\x1b\\\x1b]11;rgb:0/0/0\x07\x1b[6;17;8t\x1b[1;2R\x1b[?62;4c";
    terminal.send(&format!("{late}06*7\r"), "4242");
    assert!(terminal.braille_cells() > 150);
}

#[test]
fn keys_among_the_answers_are_kept_in_order() {
    let model = Model { answer: ":PRINT/6\x1b[1;2R06*\x1b[?62c7\r", ..Model::PLAIN };
    Terminal::of(model, &Folder::new(), &[PLAN], &[]).wait_for("4242");
}

#[test]
fn graphics_that_a_terminal_denies_give_way_to_braille_with_the_reason() {
    let model = Model { answer: "\x1b[?38;0$y\x1b[?62;22c", ..Model::PLAIN };
    for (kind, reason) in
        [("sixel", "no sixels"), ("kitty", "no kitty"), ("tek4014", "no Tektronix")]
    {
        let folder = Folder::new();
        let mut terminal = Terminal::of(model, &folder, &[PLAN, "--terminal", kind], &[]);
        terminal.wait_until(|it| it.text().contains(reason) && it.braille_cells() > 100);
    }
}

#[test]
fn under_tmux_nothing_is_asked_and_the_drawing_is_braille() {
    let folder = Folder::new();
    let mut terminal = Terminal::of(Model::SIXEL, &folder, &[PLAN], &[("TERM", "tmux-256color")]);
    terminal.wait_until(|it| it.braille_cells() > 150);
    assert!(!terminal.has_received("\x1b[c"));
}

#[test]
fn a_terminal_without_utf8_gets_ascii() {
    let latin = Model { answer: "\x1b[1;3R\x1b[?62c", ..Model::PLAIN };
    for (model, locale) in [(latin, "en_US.UTF-8"), (Model::PLAIN, "de_DE.ISO-8859-1")] {
        let folder = Folder::new();
        let mut terminal = Terminal::of(model, &folder, &[PLAN], &[("LANG", locale)]);
        terminal.wait_for("KITCHEN");
        terminal.type_and_settle(":PRINT/'図é'\r");
        assert!(terminal.text().is_ascii() && terminal.text().matches('|').count() > 40);
    }
}

#[test]
fn a_screen_that_is_too_small_says_so_until_it_grows() {
    let (folder, model) = (Folder::new(), Model { columns: 30, rows: 5, ..Model::SIXEL });
    let mut terminal = Terminal::of(model, &folder, &[PLAN], &[]);
    terminal.wait_for("Too small");
    assert!(!terminal.has_received("\x1bP"));
    terminal.resize(80, 24);
    terminal.wait_until(|it| it.has_received("\x1bP") && it.text().contains("10.LINE"));
    terminal.keyboard.write_all(b"F.4.7\rY\r").unwrap();
    assert_eq!(terminal.end(), 0);
}

#[test]
fn a_pipe_or_a_dumb_terminal_is_refused_in_plain_words() {
    let folder = Folder::new();
    for kind in ["auto", "tek4014", "sixel", "kitty"] {
        let ran = folder.ddn(&[PLAN, "--terminal", kind]);
        assert_eq!(ran.out, "");
        ran.fails_with("needs a terminal");
    }
    let mut terminal = Terminal::spawn(&folder, &[PLAN], &[("TERM", "dumb")]);
    assert_eq!(terminal.end(), 1);
    assert!(terminal.has_received("TERM is dumb") && !terminal.has_received("\x1b"));
}
