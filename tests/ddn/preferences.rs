//! The configuration file, the choice of view to show, completions and manual pages.

use crate::pseudo_terminal::*;
use crate::support::*;

fn configured(text: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("ddn")).unwrap();
    folder.write("ddn/config.toml", text);
    folder
}

#[test]
fn the_file_is_followed_on_a_terminal_unless_a_flag_overrides_it() {
    let folder = configured(
        "\u{FEFF}# mine\r\nterminal = 'ASCII'\r\nscheme = \"phosphor\"\r\nmouse = false\r\n",
    );
    let mut terminal = Terminal::start(&folder, &[PLAN]);
    terminal.wait_for("KITCHEN");
    let screen = terminal.parser.screen();
    assert!(terminal.text().is_ascii());
    assert_eq!(screen.cell(1, 1).unwrap().fgcolor(), vt100::Color::Idx(83));
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    Terminal::start(&folder, &[PLAN, "--terminal", "braille"])
        .wait_until(|it| it.braille_cells() > 150);
    assert_eq!(
        folder.ddn(&["show", PLAN]).succeeds(),
        Folder::new().ddn(&["show", PLAN]).succeeds()
    );
}

#[test]
fn a_bad_line_is_named() {
    let faults = [
        ("termnal = 'sixel'", "did you mean terminal?"),
        ("terminal = 'sixl'", "did you mean sixel?"),
        ("terminal = sixel", "a line looks like"),
        ("baud = 0", "from 50 to"),
        ("mouse = 'no'", "true or false"),
        ("[\"\\u001b[2J\"]", "is not a preference"),
    ];
    for (line, advice) in faults {
        let folder = configured(format!("scheme = 'phosphor'\n\n{line}\n"));
        let message = folder.ddn(&["show", PLAN]).fails_with("config.toml: line 3: ");
        assert_has(&message, advice);
        assert!(!message.contains('\x1b'));
    }
}

#[test]
fn baud_is_only_for_a_4014() {
    let ran = Folder::new().ddn(&["show", PLAN, "--baud", "1200"]);
    assert_eq!(ran.code, Some(2));
    assert_has(&ran.err, "--terminal tek4014");
}

#[test]
fn show_takes_any_view_by_number_or_name_and_shows_it_alone() {
    let folder = Folder::new();
    let part = "LINE/0,0,0, 30,20,10\nCIRCLE/9,9,5\nVIEW/DEFINE, 'BORE', OF, #2\n";
    folder
        .write("plain.grapl", format!("{part}VIEW/1"))
        .write("four.grapl", format!("{part}AREAS/FOUR"));
    let shown = |file: &str, view: &str| folder.ddn(&["show", file, "--view", view]);
    // The circle lies in XY, so the view that faces it is the front's twin.
    let front = folder.ddn(&["show", "plain.grapl"]).succeeds();
    assert_ne!(folder.ddn(&["show", "four.grapl"]).succeeds(), front);
    for view in ["1", "9", "bore"] {
        assert_eq!(shown("four.grapl", view).succeeds(), front);
    }
    assert_ne!(shown("four.grapl", "top").succeeds(), front);
    assert_has(&shown("four.grapl", "10").err, "there is no view 10");
}

#[test]
fn completions_and_manual_pages_know_the_commands_and_their_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.ddn(&["completions", shell]).succeeds();
        assert!(["convert", "baud", "tek4014"].iter().all(|word| script.contains(word)), "{shell}");
    }
    assert_has(&folder.ddn(&["man"]).succeeds(), ".TH ddn 1");
    folder.ddn(&["man", "--out-dir", "man1"]).succeeds();
    assert_has(&String::from_utf8(folder.read("man1/ddn-show.1")).unwrap(), "\\-\\-view");
}
