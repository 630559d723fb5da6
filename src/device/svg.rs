//! SVG, in which one unit is a millimetre. It holds numbers only, and never a user's text.

use std::f64::consts::FRAC_PI_2;
use std::io::{self, Write};

use super::spelling::{decimal, push_decimal};
use super::surface::{Nib, Piece, Rgb, Surface, Trail, chords, divided};
use crate::geometry::region::Outline;
use crate::geometry::{EllipticArc, Point2, Vector2};

/// Trails share a path until it has this many bytes; XML parsers limit both attributes and elements.
const LONGEST_PATH: usize = 1 << 15;
/// The least ratio of an ellipse's axes at which its rounded ends still fix its center.
const THINNEST_ELLIPSE: f64 = 0.05;
const CHORD_TOLERANCE: f64 = 0.005;

pub struct Svg<'a> {
    out: &'a mut dyn Write,
    /// Of writing so far.
    outcome: io::Result<()>,
    /// What has yet to be written.
    text: String,
    height: f64,
    /// The nib of the path that is being written.
    open_path: Option<Nib>,
}

impl<'a> Svg<'a> {
    pub fn new(paper: Vector2, out: &'a mut dyn Write) -> Self {
        let (width, height) = (decimal(paper.x), decimal(paper.y));
        let text = format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" fill="#ffffff"/>
<g fill="none" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round">
"##
        );
        Self { out, outcome: Ok(()), text, height: paper.y, open_path: None }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.close_path();
        self.outcome?;
        self.out.write_all(b"</g>\n</svg>\n")
    }

    fn close_path(&mut self) {
        if self.open_path.take().is_some() {
            self.text += "\"/>\n";
        }
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(self.text.as_bytes());
        }
        self.text.clear();
    }

    /// SVG's Y runs downwards.
    fn point(&mut self, before: char, point: Point2) {
        self.text.push(before);
        push_decimal(&mut self.text, point.x);
        self.text.push(' ');
        push_decimal(&mut self.text, self.height - point.y);
    }

    /// In quarters, since the ends of a longer arc fix its center poorly.
    fn arc(&mut self, arc: &EllipticArc) {
        let Axes { major, minor, tilt } = Axes::of(arc);
        if minor < major * THINNEST_ELLIPSE {
            return chords(arc, CHORD_TOLERANCE).for_each(|end| self.point('L', end));
        }
        let is_clockwise = arc.u.xy().perp(&arc.v.xy()) * arc.sweep < 0.0;
        for part in divided(arc, FRAC_PI_2) {
            self.text.push('A');
            for number in [major, minor, -tilt.to_degrees()] {
                push_decimal(&mut self.text, number);
                self.text.push(' ');
            }
            self.text += if is_clockwise { "0 1" } else { "0 0" };
            self.point(' ', part.along(1.0).xy());
        }
    }
}

/// The semi-axes of an ellipse, and the angle of the longer.
struct Axes {
    major: f64,
    minor: f64,
    tilt: f64,
}

impl Axes {
    /// An ellipse is the sum of two circular motions, one each way round.
    fn of(EllipticArc { u, v, .. }: &EllipticArc) -> Self {
        let forwards = Vector2::new(u.x + v.y, u.y - v.x) / 2.0;
        let backwards = Vector2::new(u.x - v.y, u.y + v.x) / 2.0;
        let (first, second) = (forwards.norm(), backwards.norm());
        let is_circle = first.min(second) < 1e-6;
        let angle = |motion: Vector2| motion.y.atan2(motion.x);
        let tilt = if is_circle { 0.0 } else { angle(forwards).midpoint(angle(backwards)) };
        Self { major: first + second, minor: (first - second).abs(), tilt }
    }
}

fn hexadecimal([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Surface for Svg<'_> {
    fn stroke(&mut self, trail: &Trail, nib: Nib) {
        if self.open_path != Some(nib) || self.text.len() >= LONGEST_PATH {
            self.close_path();
            self.open_path = Some(nib);
            let (colour, width) = (hexadecimal(nib.colour), decimal(nib.width));
            self.text += &format!(r#"<path stroke="{colour}" stroke-width="{width}" d=""#);
        }
        self.point('M', trail.start);
        for piece in &trail.pieces {
            match piece {
                Piece::LineTo(end) => self.point('L', *end),
                Piece::Arc(arc) => self.arc(arc),
            }
        }
    }

    fn fill(&mut self, outlines: &[Outline], colour: Rgb) {
        self.close_path();
        self.text += &format!(r#"<path fill="{}" d=""#, hexadecimal(colour));
        for corners in outlines {
            self.point('M', corners[0]);
            corners[1..].iter().for_each(|corner| self.point('L', *corner));
            self.text.push('Z');
        }
        self.text += "\"/>\n";
    }
}
