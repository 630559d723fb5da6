//! From entities to the neutral display file, and from the screen back to entities.
//!
//! The display file is a stream: the painter hands each vector, area and label to a [`Device`] as
//! it is made, already projected, flattened, clipped and dashed.

mod clip;
pub mod fence;
mod grid;
mod painter;
pub mod pick;
mod scene;
mod tracer;
mod viewports;
mod window;

pub use painter::{Painter, picture_bounds};
pub use scene::{Among, Scene};
pub use window::Window;

use crate::common::Colour;
use crate::geometry::Point2;
use crate::geometry::region::Outline;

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
}
