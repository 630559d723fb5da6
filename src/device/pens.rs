//! The width and the colour in which a stroke is plotted.

use super::plotter::PIXELS_PER_MILLIMETRE;
use super::surface::Rgb;
use crate::common::{Colour, Inks, Pen, PlotModals};
use crate::display::{Duty, Ink};

const FINEST: f64 = *PlotModals::PEN_WIDTHS.start();

/// In millimetres. A pen that was chosen is used as it is; the default one suits itself to its duty.
pub fn width(pen: Pen, duty: Duty<'_>, modals: &PlotModals) -> f64 {
    let usual = || modals.pen_width(Pen::default());
    let width = match duty {
        // Enough to show an area that is seen edge on, and to close the seams between areas.
        Duty::Rim => FINEST,
        _ if pen != Pen::default() && pen != Pen::BY_TEMPLATE => modals.pen_width(pen),
        Duty::Geometry => usual(),
        Duty::Annotation => usual() / 2.0,
        // ISO 3098 lettering B.
        Duty::Lettering { height, .. } => {
            (height / PIXELS_PER_MILLIMETRE / 10.0).min(2.0 * usual())
        }
    };
    (width.max(FINEST) * 1000.0).round() / 1000.0
}

#[derive(Clone, Copy)]
pub enum Coverage {
    Line,
    Area,
}

/// Colours were chosen against a dark screen, so the palest are darkened to show on white paper.
pub fn colour(ink: Ink, inks: Inks, coverage: Coverage) -> Rgb {
    let rgb = match (ink, inks) {
        (Ink::Colour(colour), Inks::Colour) if colour != Colour::FOREGROUND => colour.rgb(),
        _ => return [0; 3],
    };
    let [red, green, blue] = rgb.map(f64::from);
    let luma = (0.2126 * red + 0.7152 * green + 0.0722 * blue) / 255.0;
    let palest = match coverage {
        Coverage::Line => 0.55,
        Coverage::Area => 0.9,
    };
    rgb.map(|channel| (f64::from(channel) * (palest / luma).min(1.0)).round() as u8)
}
