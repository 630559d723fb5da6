//! The display file as the 4014's vectors, kept so that one picture can be compared with the next.

use rustc_hash::FxHashSet;

use super::surface::shade;
use super::tektronix::Address;
use crate::display::{Device, Ink};
use crate::geometry::region::Outline;
use crate::geometry::{Point2, Vector2};

/// These are all in addresses.
const SHADING_SPACING: f64 = 4.0;
const POINT_MARK: f64 = 12.0;
/// The tube has one colour, so a highlighted line is made bold by another at each side of it.
const HIGHLIGHT_OFFSET: f64 = 3.0;

#[derive(Debug, Default)]
pub struct Sketch {
    /// The window's lower left, on the screen.
    corner: Vector2,
    /// In the order of drawing, and none twice.
    vectors: Vec<[Address; 2]>,
    known: FxHashSet<[Address; 2]>,
}

impl Sketch {
    pub fn at(corner: Vector2) -> Self {
        Self { corner, ..Self::default() }
    }

    pub fn vectors(&self) -> impl Iterator<Item = [Address; 2]> {
        self.vectors.iter().copied()
    }

    pub fn has(&self, vector: [Address; 2]) -> bool {
        self.known.contains(&vector)
    }

    fn add(&mut self, ends: [Point2; 2]) {
        let vector = ends.map(|end| Address::new(end.x + self.corner.x, end.y + self.corner.y));
        if self.known.insert(vector) {
            self.vectors.push(vector);
        }
    }

    fn highlight(&mut self, from: Point2, to: Point2) {
        let Some(along) = (to - from).try_normalize(1e-9) else {
            let arms = [Vector2::new(1.0, 1.0), Vector2::new(1.0, -1.0)].map(|it| it * POINT_MARK);
            return arms.into_iter().for_each(|arm| self.add([from - arm, from + arm]));
        };
        let aside = Vector2::new(-along.y, along.x) * HIGHLIGHT_OFFSET;
        for offset in [aside, Vector2::zeros(), -aside] {
            self.add([from + offset, to + offset]);
        }
    }
}

impl Device for Sketch {
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink) {
        if ink == Ink::Highlight { self.highlight(from, to) } else { self.add([from, to]) }
    }

    fn area(&mut self, outlines: &[Outline], _: Ink) {
        shade(outlines, SHADING_SPACING, |ends| self.add(ends));
    }

    fn legible_height(&self) -> f64 {
        16.0
    }

    fn label(&mut self, _: &str, _: Point2, _: f64, _: Ink) -> bool {
        false
    }

    fn point_mark(&self) -> f64 {
        POINT_MARK
    }

    /// A gap must be wider than the beam, which is several addresses across.
    fn pattern_scale(&self, pattern: &[f64], true_scale: f64) -> f64 {
        const BEAM: f64 = 6.0;
        BEAM * crate::display::legible_scale(pattern, true_scale / BEAM)
    }
}
