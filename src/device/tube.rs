//! A page on the 4014's storage tube, which has one colour and one width of line.

use super::surface::{Nib, Piece, Rgb, Surface, Trail, chords, shade};
use super::tektronix::{Address, Tektronix};
use crate::geometry::region::Outline;
use crate::geometry::{Point2, Vector2};

/// In addresses.
const BEAM_WIDTH: f64 = 3.0;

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

    fn address(&self, point: Point2) -> Address {
        let place = point * self.scale + self.corner;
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
        shade(outlines, self.shading_spacing(), |ends| {
            let [from, to] = ends.map(|end| self.address(end));
            self.terminal.vector(from, to);
        });
    }

    fn shading_spacing(&self) -> f64 {
        BEAM_WIDTH / self.scale
    }
}
