//! From entities to the neutral display file, and from the screen back to entities.
//!
//! The display file is a stream: the painter hands each vector, area and label to a [`Device`] as
//! it is made, already projected, flattened, clipped and dashed.

mod clip;
mod culling;
mod duty;
mod exact;
pub mod fence;
mod grid;
pub mod hidden;
mod lens;
mod outline;
mod painter;
pub mod pick;
mod scene;
pub mod slab;
#[cfg(test)]
mod tests;
mod tracer;
mod trimmings;
mod viewports;
mod window;

pub use duty::Duty;
pub use outline::picture_bounds;
pub use painter::{Painter, legible_scale};
pub use scene::{Among, Scene};
pub use trimmings::Trimmings;
pub use viewports::Inset;
pub use window::Window;

use crate::common::{Colour, Pen};
use crate::geometry::region::Outline;
use crate::geometry::{EllipticArc, Point2, Vector2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    /// An indexed or RGB colour.
    Colour(Colour),
    /// Marks what is selected, pointed at or being placed.
    Highlight,
}

/// Coordinates are the window's: square pixels, from the lower left.
pub trait Device {
    /// A vector of no length is a dot.
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink);

    /// A solid region, within the window: what is inside an odd number of the outlines.
    fn area(&mut self, outlines: &[Outline], ink: Ink);

    /// The least capital height, in pixels, at which stroked text can be read.
    fn legible_height(&self) -> f64;

    /// Shows level text in the device's own characters, if it can in about `width` pixels from
    /// `start`, which is half-way up the capitals.
    fn label(&mut self, text: &str, start: Point2, width: f64, ink: Ink) -> bool;

    /// The length of the arms of the cross that shows a point entity, in pixels.
    fn point_mark(&self) -> f64 {
        painter::POINT_MARK
    }

    /// The width and height of the least mark that it makes, in pixels.
    fn dot_size(&self) -> Vector2 {
        Vector2::repeat(1.0)
    }

    /// The pixels for each unit of a line font's pattern.
    fn pattern_scale(&self, pattern: &[f64], true_scale: f64) -> f64 {
        painter::legible_scale(pattern, true_scale)
    }

    /// A plotter is given pens, whole arcs and every line of a hatch. A screen is given chords, and
    /// hatches that are thinned out, and neither `arc` nor `dense_hatch` is called for it.
    fn is_plotter(&self) -> bool {
        false
    }

    /// Whether `take_pen` is worth calling.
    fn has_pens(&self) -> bool {
        self.is_plotter()
    }

    /// For what is drawn next.
    fn take_pen(&mut self, _pen: Pen, _duty: Duty<'_>) {}

    /// An arc that is within the window, seen along Z.
    fn arc(&mut self, arc: &EllipticArc, ink: Ink) {
        let points = arc.flattened(tracer::CHORD_TOLERANCE);
        points.array_windows().for_each(|[from, to]| self.vector(from.xy(), to.xy(), ink));
    }

    /// A hatch that has too many lines to be ruled.
    fn dense_hatch(&mut self, outlines: &[Outline], ink: Ink) {
        self.area(outlines, ink);
    }
}
