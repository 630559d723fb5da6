//! Turning one stroke, already in pixels, into vectors.

use std::f64::consts::FRAC_PI_2;

use super::clip::visible_span;
use super::{Device, Ink, Window};
use crate::entity::Stroke;
use crate::geometry::{Affine, Bounds, EllipticArc, Point, Point2, font};

/// How far a chord may stray from its curve, in pixels.
const CHORD_TOLERANCE: f64 = 0.2;
/// A pattern that repeats in fewer pixels than this would only blur, and is drawn solid.
const SHORTEST_PERIOD: f64 = 4.0;

pub struct Tracer<'a, D> {
    pub device: &'a mut D,
    pub window: &'a Window,
    pub ink: Ink,
    /// Dashes (positive), gaps (negative) and dots; empty for solid.
    pub pattern: &'a [f64],
    /// Pixels for each unit of the pattern.
    pub pattern_scale: f64,
    /// How far along the entity the pen is, in pixels, so that dashes carry on round corners.
    pub travelled: &'a mut f64,
}

impl<D: Device> Tracer<'_, D> {
    pub fn stroke(&mut self, stroke: &Stroke) {
        match stroke {
            Stroke::Dot(point) => self.solid(point.xy(), point.xy()),
            Stroke::Segment([from, to]) => self.vector(from.xy(), to.xy()),
            Stroke::Arc(arc) => self.arc(arc),
            Stroke::Area(corners) => self.area(corners),
            Stroke::Text { text, placement } => self.text(text, placement),
        }
    }

    pub fn solid(&mut self, from: Point2, to: Point2) {
        if let Some((enters, leaves)) = visible_span(from, to, self.window.size) {
            self.device.vector(from.lerp(&to, enters), from.lerp(&to, leaves), self.ink);
        }
    }

    /// Clips before it dashes, so that the cost follows what is seen however deep the zoom.
    fn vector(&mut self, from: Point2, to: Point2) {
        let period =
            self.pattern.iter().map(|length| length.abs()).sum::<f64>() * self.pattern_scale;
        if period < SHORTEST_PERIOD.max(self.pattern.len() as f64 / 2.0) || !period.is_finite() {
            return self.solid(from, to);
        }
        let length = (to - from).norm();
        if let Some((enters, leaves)) = visible_span(from, to, self.window.size) {
            let phase = (*self.travelled + enters * length) % period;
            self.dashes(from.lerp(&to, enters), from.lerp(&to, leaves), phase);
        }
        *self.travelled += length;
    }

    fn dashes(&mut self, from: Point2, to: Point2, phase: f64) {
        let length = (to - from).norm().min(self.window.size.norm());
        let at = |distance: f64| from.lerp(&to, (distance / length.max(1e-9)).clamp(0.0, 1.0));
        let mut start = -phase;
        for element in self.pattern.iter().cycle() {
            if start > length || start.is_nan() {
                break;
            }
            let end = start + element.abs() * self.pattern_scale;
            if *element >= 0.0 && end >= 0.0 {
                self.solid(at(start), at(end));
            }
            start = end;
        }
    }

    fn arc(&mut self, arc: &EllipticArc) {
        let pieces = (arc.sweep.abs() / FRAC_PI_2).ceil().clamp(1.0, 8.0);
        let sweep = arc.sweep / pieces;
        for piece in 0..pieces as u32 {
            let start = arc.start + sweep * f64::from(piece);
            self.bisect(arc, start, sweep, [arc.at(start), arc.at(start + sweep)]);
        }
    }

    /// Halves a piece of an arc until it is straight enough, or is seen to be off the screen.
    fn bisect(&mut self, arc: &EllipticArc, start: f64, sweep: f64, [from, to]: [Point; 2]) {
        let middle = arc.at(start + sweep / 2.0);
        let bow = (middle - nalgebra::center(&from, &to)).xy().norm();
        let hull = Bounds { min: from.inf(&to), max: from.sup(&to) }.grown(bow);
        if !hull.overlaps_in_plan(&self.window.area()) {
            *self.travelled += (to - from).xy().norm() + bow * sweep.abs() / 3.0;
        } else if bow <= CHORD_TOLERANCE || sweep.abs() < 1e-9 {
            self.vector(from.xy(), to.xy());
        } else {
            self.bisect(arc, start, sweep / 2.0, [from, middle]);
            self.bisect(arc, start + sweep / 2.0, sweep / 2.0, [middle, to]);
        }
    }

    fn area(&mut self, corners: &[Point]) {
        let corners: Vec<Point2> = corners.iter().map(|corner| corner.xy()).collect();
        self.device.area(&corners, self.ink);
        // The outline keeps a thin area from falling between the pixels.
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.solid(*from, *to);
        }
    }

    fn text(&mut self, text: &str, placement: &Affine) {
        let place = |x: f64, y: f64| placement.point(Point::new(x, y, 0.0)).xy();
        let (start, end) = (place(0.0, 0.5), place(font::width(text), 0.5));
        let height = (place(0.0, 1.0) - place(0.0, 0.0)).norm();
        if text.trim().is_empty() {
            return;
        }
        if height < self.device.legible_height() {
            let run = end - start;
            if run.y.abs() < run.x / 8.0 && self.device.label(text, start, run.x, self.ink) {
                return;
            }
            if height < self.device.legible_height() / 2.0 {
                return self.solid(start, end);
            }
        }
        let mut pen = 0.0;
        for glyph in text.chars().map(font::glyph) {
            for [from, to] in &glyph.strokes {
                self.solid(place(pen + from.x, from.y), place(pen + to.x, to.y));
            }
            pen += glyph.advance;
        }
    }
}
