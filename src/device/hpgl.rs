//! HP-GL, with the pen widths and colours of HP-GL/2. Text is strokes, so there are no labels.

use super::spelling::{decimal, push_integer};
use super::surface::{Nib, Piece, Rgb, Surface, Trail, chords, shade};
use crate::common::colour_distance;
use crate::geometry::planar::CircularArc;
use crate::geometry::region::Outline;
use crate::geometry::{EllipticArc, Point2, Vector2};

const UNITS_PER_MILLIMETRE: f64 = 40.0;
/// In millimetres: half a plotter unit.
const CHORD_TOLERANCE: f64 = 0.0125;
/// In millimetres. Whole plotter units cannot place the center of a smaller arc.
const SMALLEST_RADIUS: f64 = 0.25;
/// In millimetres: a little less than the finest real pen.
const SHADING_SPACING: f64 = 0.1;
/// HP-GL/2's pens 1 to 7. A plotter with real pens draws with the nearest of them.
const CAROUSEL: [Rgb; 7] =
    [[0, 0, 0], [255, 0, 0], [0, 255, 0], [255, 255, 0], [0, 0, 255], [255, 0, 255], [0, 255, 255]];

pub struct Hpgl {
    text: String,
    nib: Option<Nib>,
    /// What each pen is known to hold. Readers agree only that the first starts black.
    inks: [Option<Rgb>; CAROUSEL.len()],
}

impl Hpgl {
    pub fn new(paper: Vector2) -> Self {
        let (length, width) = (units(paper.max()), units(paper.min()));
        // A plotter's X runs along the longer side of its paper.
        let turn = if paper.y > paper.x { "RO90;" } else { "" };
        let inks = std::array::from_fn(|index| (index == 0).then_some(CAROUSEL[0]));
        Self { text: format!("IN;PS{length},{width};{turn}LA1,4,2,4;PA;\n"), nib: None, inks }
    }

    pub fn finish(self) -> Vec<u8> {
        (self.text + "PU;SP0;PG;\n").into_bytes()
    }

    fn take(&mut self, nib: Nib) {
        if self.nib.replace(nib) != Some(nib) {
            let (pen, [red, green, blue]) = (nearest_pen(nib.colour), nib.colour);
            if self.inks[pen - 1].replace(nib.colour) != Some(nib.colour) {
                self.text += &format!("PC{pen},{red},{green},{blue};");
            }
            self.text += &format!("PW{},{pen};SP{pen};\n", decimal(nib.width));
        }
    }

    fn instruct(&mut self, mnemonic: &str, point: Point2) {
        self.text += mnemonic;
        push_integer(&mut self.text, units(point.x));
        self.text.push(',');
        push_integer(&mut self.text, units(point.y));
    }

    fn move_to(&mut self, point: Point2) {
        self.instruct("PU", point);
        self.text.push(';');
    }

    /// Consecutive lines share one instruction, which `end_lines` ends.
    fn line_to(&mut self, point: Point2) {
        self.instruct(if self.text.ends_with(';') { "PD" } else { "," }, point);
    }

    fn end_lines(&mut self) {
        if !self.text.ends_with(';') {
            self.text.push(';');
        }
    }

    fn arc(&mut self, arc: &EllipticArc) {
        let Some(circular) = circular(arc) else {
            return chords(arc, CHORD_TOLERANCE).for_each(|end| self.line_to(end));
        };
        self.end_lines();
        self.instruct("PD;AA", circular.centre);
        let (sweep, chord) = (decimal(circular.sweep.to_degrees()), chord_angle(&circular));
        self.text += &format!(",{sweep},{chord};");
    }

    fn circle(&mut self, circle: &CircularArc) {
        self.move_to(circle.centre);
        self.text += &format!("CI{},{};\n", units(circle.radius), chord_angle(circle));
    }
}

fn units(millimetres: f64) -> i64 {
    (millimetres * UNITS_PER_MILLIMETRE).round() as i64
}

/// By hue, so that a dark red takes the red pen and any grey the black.
fn nearest_pen(colour: Rgb) -> usize {
    /// Channels that differ by much less than this make a grey.
    const LEAST_RANGE: u8 = 64;
    let [red, green, blue] = colour;
    let least = red.min(green).min(blue);
    let range = (red.max(green).max(blue) - least).max(LEAST_RANGE);
    let vivid = colour.map(|channel| (f64::from(channel - least) * 255.0 / f64::from(range)) as u8);
    (1..)
        .zip(CAROUSEL)
        .min_by_key(|(_, pen)| colour_distance(*pen, vivid))
        .map_or(1, |(pen, _)| pen)
}

fn circular(arc: &EllipticArc) -> Option<CircularArc> {
    arc.as_circular().filter(|circular| circular.radius >= SMALLEST_RADIUS)
}

/// In degrees. The plotter's own five would show as facets on a large arc.
fn chord_angle(arc: &CircularArc) -> String {
    let degrees = (8.0 * CHORD_TOLERANCE / arc.radius).sqrt().to_degrees();
    decimal((degrees.clamp(0.5, 15.0) * 2.0).floor() / 2.0)
}

impl Surface for Hpgl {
    fn stroke(&mut self, trail: &Trail, nib: Nib) {
        self.take(nib);
        if let [Piece::Arc(arc)] = &trail.pieces[..]
            && let Some(circle) = circular(arc).filter(|_| arc.is_closed())
        {
            return self.circle(&circle);
        }
        self.move_to(trail.start);
        for piece in &trail.pieces {
            match piece {
                Piece::LineTo(end) => self.line_to(*end),
                Piece::Arc(arc) => self.arc(arc),
            }
        }
        self.end_lines();
        self.text.push('\n');
    }

    /// Polygon mode is missing from many plotters, and has a small buffer in the rest.
    fn fill(&mut self, outlines: &[Outline], colour: Rgb) {
        self.take(Nib { colour, width: 1.5 * SHADING_SPACING });
        shade(outlines, SHADING_SPACING, |[from, to]| {
            self.move_to(from);
            self.line_to(to);
            self.text += ";\n";
        });
    }

    fn shading_spacing(&self) -> f64 {
        SHADING_SPACING
    }
}
