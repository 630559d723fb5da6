//! A screen of pixels: the display file on a canvas, in pens and colours that suit its background.

use super::canvas::Canvas;
use super::surface::{Nib, Piece, Rgb, Surface, Trail};
use crate::common::{Pen, PlotModals};
use crate::display::{Device, Duty, Ink};
use crate::geometry::Point2;
use crate::geometry::region::Outline;

/// The width in millimetres of the pen that draws the finest line of a screen.
const FINEST_PEN: f64 = 0.35;
/// A long path is slow to stroke where it crosses itself.
const LONGEST_TRAIL: usize = 256;

/// The colours of a screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shades {
    pub background: Rgb,
    pub foreground: Rgb,
    pub highlight: Rgb,
    /// Otherwise every colour is the foreground, and a grey is a dimmer one.
    pub has_hues: bool,
}

fn luma(colour: Rgb) -> f64 {
    let [red, green, blue] = colour.map(f64::from);
    0.299 * red + 0.587 * green + 0.114 * blue
}

fn mixed(from: Rgb, to: Rgb, share: f64) -> Rgb {
    let channel = |index: usize| {
        let [from, to] = [from[index], to[index]].map(f64::from);
        (from + (to - from) * share).round() as u8
    };
    std::array::from_fn(channel)
}

impl Shades {
    fn of(&self, ink: Ink) -> Rgb {
        let Ink::Colour(colour) = ink else { return self.visible(self.highlight) };
        let rgb = colour.rgb();
        let (least, most) = (rgb[0].min(rgb[1]).min(rgb[2]), rgb[0].max(rgb[1]).max(rgb[2]));
        match (most - least < 24, self.has_hues) {
            (true, _) if (64..208).contains(&most) => {
                mixed(self.background, self.foreground, f64::from(most) / 255.0)
            }
            (false, true) => self.visible(rgb),
            _ => self.foreground,
        }
    }

    /// The same hue, made paler or darker until it stands out from the background.
    fn visible(&self, colour: Rgb) -> Rgb {
        const LEAST_CONTRAST: f64 = 100.0;
        let (own, ground) = (luma(colour), luma(self.background));
        let (extreme, wanted) = match ground < 128.0 {
            true => ([u8::MAX; 3], own.max(ground + 0.75 * LEAST_CONTRAST)),
            false => ([0; 3], own.min(ground - LEAST_CONTRAST)),
        };
        if wanted == own {
            return colour;
        }
        mixed(colour, extreme, (wanted - own) / (luma(extreme) - own))
    }
}

pub struct Raster<'a> {
    canvas: Canvas,
    shades: Shades,
    pens: &'a PlotModals,
    /// The width of the finest line, in pixels.
    hairline: f64,
    /// That of the pen that was last taken.
    width: f64,
    trail: Trail,
    /// How the trail so far was drawn, and where it ends.
    drawn_with: Option<(Ink, f64)>,
    position: Point2,
}

impl<'a> Raster<'a> {
    pub fn on(canvas: Canvas, shades: Shades, pens: &'a PlotModals, hairline: f64) -> Self {
        Self {
            canvas,
            shades,
            pens,
            hairline,
            width: hairline,
            trail: Trail::default(),
            drawn_with: None,
            position: Point2::origin(),
        }
    }

    pub fn finish(mut self) -> Canvas {
        self.lift_pen();
        self.canvas
    }

    fn lift_pen(&mut self) {
        if let Some((ink, width)) = self.drawn_with.take() {
            self.canvas.stroke(&self.trail, Nib { colour: self.shades.of(ink), width });
            self.trail.pieces.clear();
        }
    }

    /// A level or upright line goes along the pixels, so that it is not smeared over two rows.
    fn sharpened(&self, from: Point2, to: Point2) -> [Point2; 2] {
        const SHORTEST: f64 = 6.0;
        let (mut ends, run) = ([from, to], (to - from).abs());
        let middle = if self.width.round() % 2.0 == 0.0 { 0.0 } else { 0.5 };
        for (across, along) in [(0, 1), (1, 0)] {
            if run[across] < 1e-6 && !(1e-6..SHORTEST).contains(&run[along]) {
                let sharp = (from[across] - middle).round() + middle;
                ends.iter_mut().for_each(|end| end[across] = sharp);
            }
        }
        ends
    }
}

impl Device for Raster<'_> {
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink) {
        let [from, to] = self.sharpened(from, to);
        let width = self.width + if ink == Ink::Highlight { self.hairline / 2.0 } else { 0.0 };
        let carries_on = self.drawn_with == Some((ink, width))
            && (from - self.position).amax() < 1e-3
            && self.trail.pieces.len() < LONGEST_TRAIL;
        if !carries_on {
            self.lift_pen();
            (self.trail.start, self.drawn_with) = (from, Some((ink, width)));
        }
        self.trail.pieces.push(Piece::LineTo(to));
        self.position = to;
    }

    fn area(&mut self, outlines: &[Outline], ink: Ink) {
        let outlines: Vec<Outline> =
            outlines.iter().filter(|corners| corners.len() >= 3).cloned().collect();
        self.lift_pen();
        self.canvas.fill(&outlines, self.shades.of(ink));
    }

    fn legible_height(&self) -> f64 {
        5.0 * self.hairline
    }

    fn label(&mut self, _: &str, _: Point2, _: f64, _: Ink) -> bool {
        false
    }

    fn point_mark(&self) -> f64 {
        3.0 * self.hairline
    }

    fn has_pens(&self) -> bool {
        true
    }

    fn take_pen(&mut self, pen: Pen, duty: Duty<'_>) {
        let pen = if pen == Pen::BY_TEMPLATE { Pen::default() } else { pen };
        let own = self.hairline * self.pens.pen_width(pen) / FINEST_PEN;
        let width = match duty {
            Duty::Rim => 0.0,
            Duty::Lettering { height, .. } => own.min(height / 8.0),
            Duty::Annotation | Duty::Geometry => own,
        };
        self.width = width.max(self.hairline);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::Colour;

    #[test]
    fn no_colour_is_lost_against_a_dark_or_a_light_background() {
        for (background, foreground) in [([0; 3], [255; 3]), ([255; 3], [0; 3])] {
            let shades = Shades { background, foreground, highlight: foreground, has_hues: true };
            for index in 1..=u8::MAX {
                let shown = shades.of(Ink::Colour(Colour::Index(index)));
                assert!((luma(shown) - luma(background)).abs() >= 60.0, "{index}");
            }
            assert_eq!(shades.of(Ink::Colour(Colour::Index(1))), [255, 0, 0]);
        }
    }
}
