//! The width and the colour in which a stroke is plotted.

use super::plotter::PIXELS_PER_MILLIMETRE;
use super::surface::Rgb;
use crate::common::{Colour, Inks, Pen, PlotModals};
use crate::display::{Duty, Ink};

const FINEST: f64 = *PlotModals::PEN_WIDTHS.start();

/// In millimetres. The default pen suits itself to its duty.
pub fn width(pen: Pen, duty: Duty<'_>, modals: &PlotModals) -> f64 {
    let is_default = pen == Pen::default() || pen == Pen::BY_TEMPLATE;
    let own = modals.pen_width(if is_default { Pen::default() } else { pen });
    let width = match duty {
        // Enough to show an area that is seen edge on, and to close the seams between areas.
        Duty::Rim => FINEST,
        Duty::Annotation if is_default => own / 2.0,
        Duty::Annotation | Duty::Geometry => own,
        Duty::Lettering { height, .. } => {
            let height = height / PIXELS_PER_MILLIMETRE;
            // A tenth is ISO 3098's lettering B. Beyond a fifth, letters close up into blots.
            if is_default { (height / 10.0).min(2.0 * own) } else { own.min(height / 5.0) }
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
