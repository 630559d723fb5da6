//! The workstation on a Tektronix 4014.

use std::collections::HashSet;
use std::io::Write;

use memchr::memmem;

use crate::pixel_readers::{FIGURE, Pixel, assert_is_figure};
use crate::plot_readers::tektronix_addresses;
use crate::pseudo_terminal::*;
use crate::support::*;

const ERASE: &[u8] = b"\x1b\x0c";
const CROSSHAIR: &[u8] = b"\x1b\x1a";
const LEAVE: &[u8] = b"\x1b\x03";
const LEFT_BUTTON: u8 = b'l' | 0x80;

/// What the tube has stored since it was last erased.
#[derive(Default)]
struct Page {
    vectors: Vec<[[u16; 2]; 2]>,
    texts: Vec<([u16; 2], String)>,
}

impl Page {
    fn of(bytes: &[u8]) -> Self {
        let mut page = Self::default();
        let stored = &bytes[memmem::rfind(bytes, ERASE).unwrap_or(bytes.len())..];
        for run in stored.split(|byte| *byte == 0x1D).skip(1) {
            let mut parts = run.split(|byte| matches!(byte, 0x1F | 0x1B));
            let stops = tektronix_addresses(parts.next().unwrap());
            page.vectors.extend(stops.array_windows());
            let text = parts.next().map(|text| String::from_utf8(text.to_vec()).unwrap());
            page.texts.extend(stops.last().copied().zip(text));
        }
        page
    }

    fn place_of(&self, phrase: &str) -> Option<[u16; 2]> {
        self.texts.iter().rfind(|(_, text)| text.contains(phrase)).map(|(place, _)| *place)
    }

    /// The vectors within the frame of the drawing area.
    fn drawing(&self) -> Vec<[[u16; 2]; 2]> {
        let is_inside = |[x, _]: &[u16; 2]| (1210..4070).contains(x);
        self.vectors.iter().copied().filter(|ends| ends.iter().all(is_inside)).collect()
    }

    fn marks(&self) -> usize {
        self.vectors.iter().filter(|[from, to]| from[0] > 1140 && to[0] < 1200).count()
    }
}

/// Each address is a pixel.
fn ink(vectors: &[[[u16; 2]; 2]]) -> HashSet<Pixel> {
    let along = |[from, to]: &[[u16; 2]; 2]| {
        let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1);
        let [from, to] = [from, to].map(|end| end.map(f64::from));
        (0..=steps).map(move |step| {
            let share = f64::from(step) / f64::from(steps);
            let [x, y] = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
            [x.round() as i32, -y.round() as i32]
        })
    };
    vectors.iter().flat_map(along).collect()
}

struct Tube(Terminal);

impl Tube {
    fn start(folder: &Folder, options: &[&str]) -> Self {
        let arguments = [&["a.grapl", "--terminal", "tek4014"], options].concat();
        Self(Terminal::spawn(folder.write("a.grapl", FIGURE), &arguments, &[]))
    }

    fn showing_figure(folder: &Folder) -> Self {
        let mut tube = Self::start(folder, &[]);
        tube.wait_for_page(|page| page.drawing().len() > 5);
        // The echo of a space shows that the whole picture has come.
        tube.send(b" ", b"\x1f \x1d");
        tube
    }

    fn page(&self) -> Page {
        Page::of(&self.0.received)
    }

    fn erasures(&self) -> usize {
        memmem::find_iter(&self.0.received, ERASE).count()
    }

    #[track_caller]
    fn wait_for_page(&mut self, is_ready: impl Fn(&Page) -> bool) {
        self.0.wait_until(|it| is_ready(&Page::of(&it.received)));
    }

    #[track_caller]
    fn send(&mut self, keys: &[u8], then_expect: &[u8]) {
        let start = self.0.received.len();
        self.0.keyboard.write_all(keys).unwrap();
        self.0.wait_until(|it| memmem::find(&it.received[start..], then_expect).is_some());
    }

    /// Presses a key once the crosshair is up, as a terminal that is strapped to add CR.
    #[track_caller]
    fn report(&mut self, key: u8, [x, y]: [u16; 2], then_expect: &[u8]) {
        self.0.wait_until(|it| it.received.ends_with(CROSSHAIR));
        let address = [x >> 7, x >> 2 & 31, y >> 7, y >> 2 & 31].map(|bits| 0x20 | bits as u8);
        self.send(&[&[key], &address[..], b"\r"].concat(), then_expect);
    }
}

#[test]
fn a_printed_picture_is_the_drawing_within_an_address() {
    let folder = Folder::new();
    let printed =
        folder.write("a.grapl", FIGURE).ddn(&["show", "a.grapl", "--terminal", "tek4014"]);
    assert_is_figure(&ink(&Page::of(printed.succeeds().as_bytes()).vectors));
}

#[test]
fn the_dialogue_is_stacked_as_the_originals_and_a_line_is_added_by_crosshair_without_erasing() {
    let folder = Folder::new();
    let mut tube = Tube::showing_figure(&folder);
    let page = tube.page();
    assert_is_figure(&ink(&page.drawing()));
    assert_eq!(page.place_of("a/1 mm"), Some([5, 2655]));
    assert_eq!(page.place_of("10.LINE"), Some([5, 2655 - 11 * 41]));
    assert!(tube.0.has_received("\x1b[?38h") && tube.0.has_received("\x1b;"));

    let [lower_left, _] = page.drawing()[0];
    let [_, upper_right] = page.drawing()[1];
    tube.send(b"99\r", b"no choice");
    tube.send(b"F.10.1\r", b"START POSITION");
    tube.report(LEFT_BUTTON, lower_left.map(|it| it + 12), b"END POSITION");
    tube.report(b' ', upper_right.map(|it| it - 12), b"LINE #7 DEFINED");
    tube.wait_for_page(|page| page.drawing().contains(&[lower_left, upper_right]));
    let after = tube.page();
    // The line, and the two strokes of the cross at its start.
    assert_eq!(after.drawing().len(), page.drawing().len() + 3);
    assert_eq!((tube.erasures(), after.marks()), (1, 3));

    tube.report(b'U', lower_left, b"U");
    tube.send(b"\r", ERASE);
    tube.wait_for_page(|it| it.drawing() == page.drawing() && it.place_of("UNDONE").is_some());
    tube.report(b'r' | 0x80, lower_left, b"CHOICE");
    tube.send(b"F.4.7\rY\r", LEAVE);
    assert_eq!(tube.0.end(), 0);
}

#[test]
fn a_full_column_is_erased_and_the_drawing_repainted() {
    let folder = Folder::new();
    let mut tube = Tube::showing_figure(&folder);
    let drawing = tube.page().drawing();
    // The column has 65 lines, and each of these menus takes about twenty.
    tube.send(b"10\r", b"--- LINE");
    assert!(tube.erasures() == 1 && tube.page().place_of("10.LINE").is_some());
    tube.send(b"F.11\r", b"--- ARC");
    tube.send(b"F.10\r", b"--- LINE");
    tube.wait_for_page(|page| page.drawing() == drawing);
    assert!(tube.erasures() == 2 && tube.page().place_of("10.LINE").is_none());
}

#[test]
fn a_deleted_character_is_struck_out_and_long_help_clears_its_own_ground() {
    let folder = Folder::new();
    let mut tube = Tube::showing_figure(&folder);
    tube.send(b"x", b"\x1fx");
    let [x, y] = tube.page().place_of("x").unwrap();
    tube.0.keyboard.write_all(b"\x7f").unwrap();
    tube.wait_for_page(|page| page.vectors.contains(&[[x, y + 14], [x + 31, y + 14]]));
    tube.send(b":LINE/40,-90,40,50\r", ERASE);
    tube.send(b" ", b"\x1f \x1d");
    let whole = tube.page().drawing();
    tube.send(b"?\r", ERASE);
    tube.send(b" ", b"\x1f \x1d");
    let [_, top] = tube.page().place_of("Type a number").unwrap();
    assert!(whole.as_flattened().iter().any(|[_, y]| *y < top));
    assert!(tube.page().drawing().as_flattened().iter().all(|[_, y]| *y > top));
    tube.send(b"10\r", ERASE);
    tube.wait_for_page(|page| page.drawing() == whole);
}

#[test]
fn the_guide_and_the_tablet_show_and_their_squares_and_menus_can_be_pointed_at() {
    let folder = Folder::new();
    let mut tube = Tube::showing_figure(&folder);
    tube.send(b"F.5.9\r", b"GUIDE 1 OF");
    tube.send(b"F\r\x14", b"--- TABLET");
    tube.wait_for_page(|page| page.place_of("GUIDE 1 OF").is_some() && page.drawing().len() > 5);
    let [x, y] = tube.page().place_of("10.LINE").unwrap();
    tube.report(LEFT_BUTTON, [x + 100, y + 12], b"--- LINE");
    let [x, y] = tube.page().place_of(" 3|CIRCLE").unwrap();
    tube.report(LEFT_BUTTON, [x + 150, y + 12], b"--- ARC");
}

#[test]
fn a_slow_line_does_not_hold_up_a_signal_and_the_window_is_left() {
    let folder = Folder::new();
    let mut tube = Tube::start(&folder, &["--baud", "50"]);
    tube.0.wait_until(|it| it.has_received(ERASE));
    tube.0.signal("TERM");
    assert_eq!(tube.0.end(), 128 + 15);
    // At five bytes a second, the menu is minutes away.
    assert!(tube.0.has_received(LEAVE) && !tube.0.has_received("CHOICE"));
}

#[test]
fn a_real_4014_is_asked_nothing_and_sent_no_ansi() {
    let folder = Folder::new();
    let mut terminal = Terminal::spawn(&folder, &["demo"], &[("TERM", "tek4014")]);
    terminal.wait_until(|it| it.has_received("CHOICE"));
    terminal.keyboard.write_all(":PRINT/'é'\rF.4.7\rY\r".as_bytes()).unwrap();
    assert_eq!(terminal.end(), 0);
    assert!(terminal.received.is_ascii() && !terminal.has_received("\x1b["));
    assert!(!terminal.has_received(LEAVE));
}
