//! Devices that the display file is drawn on, and the surfaces that the plotter draws on.

mod braille;
mod canvas;
mod hpgl;
mod pdf;
mod pens;
mod plotter;
mod spelling;
mod surface;
mod svg;
mod tektronix;
mod tube;

pub use braille::{Braille, Grid};
pub use canvas::Canvas;
pub use hpgl::Hpgl;
pub use pdf::{PdfPage, bind_pdf};
pub use plotter::{Framing, MOST_MARKS, PIXELS_PER_MILLIMETRE, Plotter, Shortfalls};
pub use surface::Surface;
pub use svg::Svg;
pub use tube::Tube;
