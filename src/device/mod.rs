//! Devices that the display file is drawn on.

mod braille;

pub use braille::{Braille, Grid};
