//! The drafting symbols of the manual's Table 1-1, in capital heights from the start of the baseline.

use super::planar::{CircularArc, Curve, Segment};
use super::{Point2, Vector2};

pub const DIAMETER: char = '⌀';

pub struct Symbol {
    pub character: char,
    /// What is typed for it, in braces.
    pub name: &'static str,
    pub advance: f64,
    /// Each is X and Y of one point after another.
    strings: &'static [&'static [f64]],
    /// X, Y, the radius, and the start and the sweep in degrees.
    arcs: &'static [[f64; 5]],
    /// One that stands within it.
    pub letter: Option<char>,
}

const fn symbol(
    character: char,
    name: &'static str,
    advance: f64,
    strings: &'static [&'static [f64]],
    arcs: &'static [[f64; 5]],
) -> Symbol {
    Symbol { character, name, advance, strings, arcs, letter: None }
}

const fn ringed(character: char, name: &'static str, letter: char) -> Symbol {
    Symbol {
        letter: Some(letter),
        ..symbol(character, name, 1.8, &[], &[[0.9, 0.5, 0.72, 0.0, 360.0]])
    }
}

/// The first fourteen are the geometric characteristics, in the order of the manual's codes.
#[rustfmt::skip]
pub static SYMBOLS: [Symbol; 24] = [
    symbol('⏤', "STRAIGHTNESS", 1.8, &[&[0.15, 0.5, 1.65, 0.5]], &[]),
    symbol('⏥', "FLATNESS", 1.9, &[&[0.15, 0.05, 1.25, 0.05, 1.75, 0.95, 0.65, 0.95, 0.15, 0.05]], &[]),
    symbol('○', "CIRCULARITY", 1.6, &[], &[[0.8, 0.5, 0.62, 0.0, 360.0]]),
    symbol('⌭', "CYLINDRICITY", 2.1, &[&[0.124, -0.15, 0.875, 1.15], &[1.225, -0.15, 1.976, 1.15]], &[[1.05, 0.5, 0.477, 0.0, 360.0]]),
    symbol('⌒', "LINEPROFILE", 1.9, &[], &[[0.95, 0.1, 0.8, 0.0, 180.0]]),
    symbol('⌓', "SURFACEPROFILE", 1.9, &[&[0.15, 0.1, 1.75, 0.1]], &[[0.95, 0.1, 0.8, 0.0, 180.0]]),
    symbol('∠', "ANGULARITY", 1.8, &[&[1.65, 0.05, 0.15, 0.05, 1.65, 0.92]], &[]),
    symbol('⊥', "PERPENDICULARITY", 1.8, &[&[0.15, -0.1, 1.65, -0.1], &[0.9, -0.1, 0.9, 1.15]], &[]),
    symbol('∥', "PARALLELISM", 1.6, &[&[0.15, -0.1, 0.85, 1.1], &[0.75, -0.1, 1.45, 1.1]], &[]),
    symbol('⌖', "POSITION", 1.7, &[&[0.15, 0.5, 1.55, 0.5], &[0.85, -0.2, 0.85, 1.2]], &[[0.85, 0.5, 0.46, 0.0, 360.0]]),
    symbol('◎', "CONCENTRICITY", 1.6, &[], &[[0.8, 0.5, 0.65, 0.0, 360.0], [0.8, 0.5, 0.38, 0.0, 360.0]]),
    symbol('⌯', "SYMMETRY", 1.9, &[&[0.15, 0.5, 1.75, 0.5], &[0.5, 0.9, 1.4, 0.9], &[0.5, 0.1, 1.4, 0.1]], &[]),
    symbol('↗', "RUNOUT", 1.5, &[&[0.15, -0.1, 1.35, 1.1], &[0.72, 0.75, 1.35, 1.1, 1.0, 0.47, 0.72, 0.75]], &[]),
    symbol('⌰', "TOTALRUNOUT", 2.3, &[
        &[1.35, 1.1, 0.15, -0.1, 0.95, -0.1, 2.15, 1.1],
        &[0.72, 0.75, 1.35, 1.1, 1.0, 0.47, 0.72, 0.75],
        &[1.52, 0.75, 2.15, 1.1, 1.8, 0.47, 1.52, 0.75],
    ], &[]),
    ringed('Ⓜ', "MMC", 'M'),
    ringed('Ⓢ', "RFS", 'S'),
    ringed('Ⓛ', "LMC", 'L'),
    ringed('Ⓟ', "PROJECTED", 'P'),
    symbol('↧', "DEPTH", 1.3, &[&[0.15, 1.0, 1.15, 1.0], &[0.65, 1.0, 0.65, 0.0], &[0.3, 0.55, 0.65, 0.0, 1.0, 0.55]], &[]),
    symbol('⌴', "CBORE", 1.9, &[&[0.15, 1.0, 0.15, 0.0, 1.75, 0.0, 1.75, 1.0]], &[]),
    symbol('⌵', "CSINK", 1.9, &[&[0.15, 0.9, 0.95, 0.1, 1.75, 0.9]], &[]),
    symbol('□', "SQUARE", 1.3, &[&[0.15, 0.0, 1.1, 0.0, 1.1, 0.95, 0.15, 0.95, 0.15, 0.0]], &[]),
    symbol('⌲', "TAPER", 2.3, &[&[0.35, 0.0, 2.0, 0.5, 0.35, 1.0, 0.35, 0.0], &[0.1, 0.5, 2.2, 0.5]], &[]),
    symbol('⌳', "SLOPE", 2.1, &[&[0.15, 0.0, 1.9, 0.0, 0.15, 0.9, 0.15, 0.0]], &[]),
];

/// Other programs' fonts have this one, so it stays text. Our font's own is too small beside digits.
pub static DIAMETER_SIGN: Symbol =
    symbol(DIAMETER, "DIA", 1.15, &[&[0.3, -0.08, 0.85, 1.08]], &[[0.575, 0.5, 0.42, 0.0, 360.0]]);

pub const CHARACTERISTICS: [&str; 14] = {
    let (mut names, mut index) = ([""; 14], 0);
    while index < names.len() {
        names[index] = SYMBOLS[index].name;
        index += 1;
    }
    names
};

pub fn find(character: char) -> Option<&'static Symbol> {
    SYMBOLS.iter().find(|symbol| symbol.character == character)
}

impl Symbol {
    pub const LETTER_HEIGHT: f64 = 0.75;

    pub fn curves(&self) -> impl Iterator<Item = Curve> {
        let segments =
            self.strings.iter().flat_map(|string| string.as_chunks::<2>().0.array_windows());
        let segment = |[start, end]: &[[f64; 2]; 2]| {
            Curve::Segment(Segment { start: (*start).into(), end: (*end).into() })
        };
        let arc = |&[x, y, radius, start, sweep]: &[f64; 5]| {
            let (start, sweep) = (start.to_radians(), sweep.to_radians());
            Curve::Arc(CircularArc { centre: Point2::new(x, y), radius, start, sweep })
        };
        segments.map(segment).chain(self.arcs.iter().map(arc))
    }

    /// Where its letter starts, given the width that the letter would have at full size.
    pub fn letter_origin(&self, width: f64) -> Vector2 {
        Vector2::new(self.advance - width * Self::LETTER_HEIGHT, 1.0 - Self::LETTER_HEIGHT) / 2.0
    }
}

/// Puts a character in place of each name in braces, such as `{DIA}`. Other braces stay as they are.
pub fn expand(text: &str) -> String {
    const OTHERS: [(&str, char); 4] = [("DIA", DIAMETER), ("DEG", '°'), ("PM", '±'), ("NL", '\n')];
    let named = |name: &str| {
        let mut known = SYMBOLS.iter().map(|it| (it.name, it.character)).chain(OTHERS);
        known.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, character)| character)
    };
    let mut pieces = text.split('{');
    let mut expanded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (character, rest) = piece
            .split_once('}')
            .and_then(|(name, rest)| Some((named(name)?, rest)))
            .unwrap_or(('{', piece));
        expanded.push(character);
        expanded += rest;
    }
    expanded
}
