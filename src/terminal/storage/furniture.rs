//! What is on a page besides the drawing and the dialogue. A change in it takes a new page.

use super::dialogue::fits_column;
use super::places::{self, CELL, DRAWING_TOP_LEFT, FINENESS, address};
use crate::device::tektronix::{Address, Tektronix};
use crate::geometry::{Point2, Vector2};
use crate::session::{Layout, Station};

/// They go above the dialogue.
const HINTS: [&str; 7] = [
    "Type a reply, then Enter.",
    "[ back   ] done   F main menu",
    "? help   U undo   Z zoom   R repaint",
    "Ctrl-T tablet   F.4 file/exit",
    "When the crosshair shows, space or",
    "the left button picks, and the right",
    "button is ].",
];

#[derive(PartialEq)]
pub struct Furniture {
    layout: Layout,
    tablet: Vec<String>,
    /// A message that is too much for the column.
    panel: Vec<String>,
}

impl Furniture {
    pub fn of(station: &Station) -> Self {
        let mut tablet = station.tablet_lines();
        // The rest of the heading follows the pointer, and would have the page erased at every move.
        if let Some(heading) = tablet.first_mut() {
            heading.truncate(heading.find("  ").unwrap_or(heading.len()));
        }
        let panel = if fits_column(station) { Vec::new() } else { station.message_panel() };
        Self { layout: station.layout, tablet, panel: panel.into_iter().map(|it| it.1).collect() }
    }

    pub fn has_tablet(&self) -> bool {
        !self.tablet.is_empty()
    }

    pub fn draw(&self, beam: &mut Tektronix) {
        for (line, hint) in (-2 - HINTS.len() as i32..).zip(HINTS) {
            beam.text(address(places::in_column(line, 0)), hint);
        }
        let low = places::drawing_corner(&self.layout);
        let high = low + self.layout.drawing().size() * FINENESS;
        let corners = [low, Point2::new(high.x, low.y), high, Point2::new(low.x, high.y), low];
        corners.map(address).array_windows().for_each(|[from, to]| beam.vector(*from, *to));
        for (line, text) in self.tablet.iter().enumerate() {
            beam.text(address(places::tablet_line(&self.layout, line)), text.trim_end());
        }
        for (row, text) in (self.first_panel_row()..).zip(&self.panel) {
            let start = Point2::new(DRAWING_TOP_LEFT.x + CELL.x / 3.0, places::baseline(row));
            beam.text(address(start), text);
        }
    }

    fn first_panel_row(&self) -> usize {
        usize::from(self.layout.drawing().rows).saturating_sub(self.panel.len())
    }

    /// What of a vector is clear of the message, which could not be read through it.
    pub fn uncovered(&self, vector: [Address; 2]) -> Option<[Address; 2]> {
        if self.panel.is_empty() {
            return Some(vector);
        }
        let floor = places::baseline(self.first_panel_row()) + CELL.y;
        let [from, to] = vector.map(Address::point);
        let run: Vector2 = to - from;
        let raised = |end: Point2| match floor - end.y {
            ..=0.0 => end,
            depth => end + run * depth / run.y,
        };
        (from.y.max(to.y) >= floor).then(|| [from, to].map(raised).map(address))
    }
}
