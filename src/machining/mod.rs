//! Generating toolpaths. Everything here is in the coordinates of the work view, whose ZT is the spindle of a mill.

pub mod holes;
mod job;
pub mod lathe;
mod milling;
pub mod multiaxis;
pub mod nesting;
mod outlines;
pub mod pocket;
pub mod profile;
pub mod reversal;
pub mod sheet;
pub mod surface;
pub mod threading;

pub use job::{Generation, Job};
pub use outlines::{Outlines, Side};
