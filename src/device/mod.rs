//! Devices that the display file is drawn on, and the surfaces that the plotter draws on.

mod braille;
mod canvas;
mod hpgl;
pub mod kitty;
mod pdf;
mod pens;
mod plotter;
mod raster;
mod registers;
pub mod sixel;
mod sketch;
mod spelling;
mod surface;
mod svg;
pub mod tektronix;
mod tube;

pub use braille::{Braille, Grid, likeness};
pub use canvas::{Canvas, Pixels};
pub use hpgl::Hpgl;
pub use pdf::{PdfPage, bind_pdf};
pub use plotter::{Framing, MOST_MARKS, PIXELS_PER_MILLIMETRE, Plotter, Shortfalls};
pub use raster::{Raster, Shades};
pub use sketch::Sketch;
pub use surface::{NoPaper, Rgb, Surface};
pub use svg::Svg;
pub use tube::Tube;
