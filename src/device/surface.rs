//! What a pen draws on, and the trails that it leaves.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use crate::geometry::region::{Outline, level_crossings};
use crate::geometry::{EllipticArc, Point2, sin_cos};

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// Lengths are from the lower left, and on paper are millimetres.
pub trait Surface {
    fn stroke(&mut self, trail: &Trail, nib: Nib);

    /// Fills what is inside an odd number of the outlines, each of which has three corners or more.
    fn fill(&mut self, outlines: &[Outline], colour: Rgb);

    /// How far apart the lines are with which it fills, if it does so with lines.
    fn shading_spacing(&self) -> f64 {
        f64::INFINITY
    }
}

/// Keeps nothing.
pub struct NoPaper {
    pub shading_spacing: f64,
}

impl Surface for NoPaper {
    fn stroke(&mut self, _: &Trail, _: Nib) {}

    fn fill(&mut self, _: &[Outline], _: Rgb) {}

    fn shading_spacing(&self) -> f64 {
        self.shading_spacing
    }
}

/// The round tip of a pen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Nib {
    pub colour: Rgb,
    pub width: f64,
}

/// What is drawn without lifting the pen. A line of no length is a dot.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    pub start: Point2,
    pub pieces: Vec<Piece>,
}

/// Each starts where the last ended.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    LineTo(Point2),
    /// Seen along Z.
    Arc(EllipticArc),
}

/// The arc in equal parts, none of which sweeps more than `widest`.
pub fn divided(arc: &EllipticArc, widest: f64) -> impl Iterator<Item = EllipticArc> {
    let parts = (arc.sweep.abs() / widest - 1e-9).ceil().max(1.0);
    let sweep = arc.sweep / parts;
    (0..parts as u32).map(move |part| EllipticArc {
        start: arc.start + sweep * f64::from(part),
        sweep,
        ..*arc
    })
}

/// Cubic Beziers that follow the arc, each as its two inner control points and its end.
pub fn cubics(arc: &EllipticArc) -> impl Iterator<Item = [Point2; 3]> {
    // A quarter turn strays by 0.03% of the radius, and an eighth by 0.0004%.
    let is_small = arc.u.xy().norm().max(arc.v.xy().norm()) < 10.0;
    divided(arc, if is_small { FRAC_PI_2 } else { FRAC_PI_4 }).map(|part| {
        let handle = |parameter: f64| {
            let (sine, cosine) = sin_cos(parameter);
            (part.v * cosine - part.u * sine).xy() * (4.0 / 3.0 * (part.sweep / 4.0).tan())
        };
        let (first, last) = (part.start, part.start + part.sweep);
        let end = part.at(last).xy();
        [part.at(first).xy() + handle(first), end - handle(last), end]
    })
}

/// The far end of each chord, for a surface that cannot draw the arc.
pub fn chords(arc: &EllipticArc, tolerance: f64) -> impl Iterator<Item = Point2> {
    arc.flattened(tolerance).into_iter().skip(1).map(|point| point.xy())
}

/// The least and the greatest Y.
pub fn heights(outlines: &[Outline]) -> [f64; 2] {
    let heights = outlines.iter().flatten().map(|corner| corner.y);
    [heights.clone().fold(f64::INFINITY, f64::min), heights.fold(f64::NEG_INFINITY, f64::max)]
}

/// Level lines that cover an area, to and fro so that the pen has little way to go between them.
pub fn shade(outlines: &[Outline], spacing: f64, mut line: impl FnMut([Point2; 2])) {
    let [bottom, top] = heights(outlines).map(|height| (height / spacing).ceil() as u16);
    for row in bottom..top {
        let y = f64::from(row) * spacing;
        let mut crossings: Vec<f64> = level_crossings(outlines, y).collect();
        crossings.sort_by(f64::total_cmp);
        if row % 2 == 1 {
            crossings.reverse();
        }
        crossings.as_chunks().0.iter().for_each(|ends| line(ends.map(|x| Point2::new(x, y))));
    }
}
