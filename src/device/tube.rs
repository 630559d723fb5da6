//! A page on the 4014's storage tube, which has one colour and one width of line.

use super::surface::{Nib, Piece, Rgb, Surface, Trail, chords};
use super::tektronix::{Address, Tektronix};
use crate::geometry::region::{Outline, level_crossings};
use crate::geometry::{Point2, Vector2};

/// In addresses: about the width of the beam.
const FILL_SPACING: usize = 3;

pub struct Tube {
    terminal: Tektronix,
    /// Addresses for each millimetre.
    scale: f64,
    /// The paper's lower left corner, in addresses.
    corner: Vector2,
}

impl Tube {
    /// The paper is made as large as the screen allows, in its middle.
    pub fn new(paper: Vector2) -> Self {
        let screen =
            Vector2::from([Address::COLUMNS, Address::ROWS].map(|count| f64::from(count - 1)));
        let scale = screen.component_div(&paper).min();
        let mut terminal = Tektronix::default();
        terminal.erase();
        Self { terminal, scale, corner: (screen - paper * scale) / 2.0 }
    }

    /// Leaves the terminal ready for a prompt at its top left.
    pub fn finish(mut self) -> Vec<u8> {
        const LINE_HEIGHT: u16 = 88;
        self.terminal.text(Address::new(0.0, (Address::ROWS - LINE_HEIGHT).into()), "");
        self.terminal.take_bytes()
    }

    fn on_screen(&self, point: Point2) -> Point2 {
        point * self.scale + self.corner
    }

    fn address(&self, point: Point2) -> Address {
        let place = self.on_screen(point);
        Address::new(place.x, place.y)
    }
}

impl Surface for Tube {
    fn stroke(&mut self, trail: &Trail, _: Nib) {
        let mut stops = vec![self.address(trail.start)];
        for piece in &trail.pieces {
            match piece {
                Piece::LineTo(end) => stops.push(self.address(*end)),
                Piece::Arc(arc) => {
                    stops.extend(chords(arc, 0.5 / self.scale).map(|end| self.address(end)))
                }
            }
        }
        stops.dedup();
        if let [dot] = stops[..] {
            self.terminal.vector(dot, dot);
        }
        stops.array_windows().for_each(|[from, to]| self.terminal.vector(*from, *to));
    }

    fn fill(&mut self, outlines: &[Outline], _: Rgb) {
        let placed = |corners: &Outline| corners.iter().map(|at| self.on_screen(*at)).collect();
        let outlines: Vec<Outline> = outlines.iter().map(placed).collect();
        let heights = outlines.iter().flatten().map(|corner| corner.y as u16);
        let (bottom, top) = (heights.clone().min().unwrap_or(0), heights.max().unwrap_or(0));
        for y in (bottom..=top).step_by(FILL_SPACING).map(f64::from) {
            let mut crossings: Vec<f64> = level_crossings(&outlines, y).collect();
            crossings.sort_by(f64::total_cmp);
            for [left, right] in crossings.as_chunks().0 {
                self.terminal.vector(Address::new(*left, y), Address::new(*right, y));
            }
        }
    }
}
