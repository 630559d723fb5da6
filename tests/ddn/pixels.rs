//! Sixel and kitty graphics, printed and in the workstation.

use std::io::Write;

use crate::pixel_readers::*;
use crate::pseudo_terminal::*;
use crate::support::*;

const PROTOCOLS: [(&str, Model); 2] = [("sixel", Model::SIXEL), ("kitty", Model::KITTY)];

fn is_red([red, green, _]: Rgb) -> bool {
    red > 100 && green < 60
}

fn shown(source: &str, options: &[&str]) -> Glass {
    let folder = Folder::new();
    let arguments = [&["show", "a.grapl", "--size", "48x16"], options].concat();
    Glass::after(folder.write("a.grapl", source).ddn(&arguments).succeeds().as_bytes(), [0; 2])
}

/// Waits for the part as well as the crosshair.
fn start(model: Model, folder: &Folder) -> Terminal {
    let mut terminal = Terminal::of(model, folder.write("a.grapl", FIGURE), &["a.grapl"], &[]);
    terminal.wait_until(|it| has_red(it, model));
    terminal
}

fn has_red(terminal: &Terminal, model: Model) -> bool {
    terminal.received.ends_with(b"\x1b[?2026l")
        && !Glass::after(&terminal.received, model.cell).ink(is_red).is_empty()
}

#[test]
fn a_printed_picture_is_the_drawing_with_smooth_edges() {
    for (name, _) in PROTOCOLS {
        let glass = shown(FIGURE, &["--terminal", name]);
        assert_eq!(bounds(&glass.ink(|_| true))[1][0], 479);
        assert_is_figure(&glass.ink(is_red));
        assert!(glass.ink(|[red, ..]| (40..200).contains(&red)).len() > 200);
    }
}

#[test]
fn pens_have_their_widths_and_areas_are_filled() {
    let folder = Folder::new();
    let wide_line = "0 LINE 62 1 370 140 10 0 20 0 11 80 21 0";
    let solid = "0 SOLID 62 3 10 0 20 10 11 40 21 10 12 0 22 30 13 40 23 30";
    folder.write("a.dxf", dxf("", &format!("{wide_line} {solid}")));
    let printed = folder.ddn(&["show", "a.dxf", "--size", "40x12", "--terminal", "sixel"]);
    let glass = Glass::after(printed.succeeds().as_bytes(), [0; 2]);
    // 1.4 mm is four times the usual pen.
    assert_eq!(glass.ink(is_red).iter().filter(|[x, _]| *x == 200).count(), 4);
    let green = glass.ink(|colour| colour == [0, 255, 0]);
    let [[left, top], [right, bottom]] = bounds(&green);
    assert!((right - left - 2 * (bottom - top)).abs() <= 2 && right - left > 180);
    assert!(green.len() as i32 >= (right - left) * (bottom - top));
}

#[test]
fn phosphor_is_all_green() {
    let glass = shown(FIGURE, &["--terminal", "kitty", "--scheme", "phosphor"]);
    assert!(glass.ink(|[red, green, blue]| green <= red.max(blue)).is_empty());
    assert_is_figure(&glass.ink(|[_, green, _]| green > 110));
}

#[test]
fn the_workstation_chooses_pixels_and_sends_only_what_the_crosshair_touches() {
    for (name, model) in PROTOCOLS {
        let folder = Folder::new();
        let mut terminal = start(model, &folder);
        terminal.type_and_settle("");
        let first = Glass::after(&terminal.received, model.cell);
        assert_is_figure(&first.ink(is_red));
        assert_eq!(bounds(&first.ink(|_| true))[0], [27 * 8, 17]);
        assert_eq!(terminal.has_received("\x1bP"), name == "sixel");
        assert!(terminal.text().contains("10.LINE") && terminal.braille_cells() == 0);
        for arrow in ["\x1b[A", "\x1b[B"] {
            let sent = terminal.type_and_settle(arrow);
            let touched = Glass::after(&sent, model.cell).0.len();
            assert!(sent.len() < 2048 && (1..first.0.len() / 3).contains(&touched), "{name}");
        }
        terminal.type_and_settle("?\r");
        let under_help = Glass::after(&terminal.received, model.cell).ink(is_red);
        assert!(under_help.len() < first.ink(is_red).len() / 2, "{name}");
        terminal.type_and_settle("10\r");
        assert_is_figure(&Glass::after(&terminal.received, model.cell).ink(is_red));
        assert!(terminal.stays_silent());
        terminal.keyboard.write_all(b"F.4.7\rY\r").unwrap();
        assert_eq!(terminal.end(), 0);
        assert_eq!(terminal.has_received("\x1b_Ga=d"), name == "kitty");
    }
}

#[test]
fn a_mouse_that_reports_pixels_points_finer_than_a_cell() {
    let model = Model { answer: "\x1b[?1016;2$y\x1b[?62;4c", ..Model::SIXEL };
    let folder = Folder::new();
    let mut terminal = start(model, &folder);
    assert!(terminal.has_received("\x1b[?1016h"));
    terminal.type_and_settle("\x1b[<35;331;101M");
    let is_white = |colour: Rgb| colour[1] > 200;
    let [low, high] = bounds(&Glass::after(&terminal.received, model.cell).ink(is_white));
    let middle = [0, 1].map(|axis| (low[axis] + high[axis]) / 2);
    assert!((middle[0] - 330).abs() <= 1 && (middle[1] - 100).abs() <= 1, "{middle:?}");
}

#[test]
fn a_sixel_picture_keeps_to_the_terminals_registers_size_and_background() {
    let answer = "\x1b]11;rgb:ffff/ffff/ffff\x07\x1b[?1;0;4S\x1b[?2;0;400;400S\x1b[?62;4c";
    let (model, folder) = (Model { answer, ..Model::SIXEL }, Folder::new());
    let mut terminal =
        Terminal::of(model, folder.write("a.grapl", FIGURE), &["show", "a.grapl"], &[]);
    assert_eq!(terminal.end(), 0);
    let glass = Glass::after(&terminal.received, model.cell);
    assert_eq!((bounds(&glass.ink(|_| true))[1][0], glass.0[&[0, 0]]), (399, [255; 3]));
    assert!(terminal.has_received("#3;2;") && !terminal.has_received("#4;2;"));
}
