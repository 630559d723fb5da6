//! Turning one stroke, already in pixels, into vectors.

use std::f64::consts::FRAC_PI_2;

use super::clip::visible_span;
use super::{Device, Ink, Window};
use crate::entity::{Ray, Stroke};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::region::{self, Outline, Ruling};
use crate::geometry::{Affine, Bounds, EllipticArc, Point, Point2, font};

/// How far a chord may stray from its curve, in pixels.
pub const CHORD_TOLERANCE: f64 = 0.2;
/// A pattern that repeats in fewer pixels than this would only blur, and is drawn solid.
const SHORTEST_PERIOD: f64 = 4.0;

/// How close the lines of a hatch may be drawn, in pixels.
const CLOSEST_RULING: f64 = 3.0;

/// What can be pointed at: text is its box, and a hatch is solid.
pub fn silhouette(stroke: &Stroke) -> Stroke {
    match stroke {
        Stroke::Text { text, placement } => {
            let width = font::width(text);
            let corners = [[0.0, 0.0, 0.0], [width, 0.0, 0.0], [width, 1.0, 0.0], [0.0, 1.0, 0.0]];
            Stroke::Area(corners.map(|corner| placement.point(corner.into())).to_vec())
        }
        Stroke::Region { outlines, placement, .. } => {
            Stroke::Region { outlines: outlines.clone(), rulings: None, placement: *placement }
        }
        other => other.clone(),
    }
}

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
            Stroke::Spline(curve) => self.spline(curve),
            Stroke::Ray(ray) => self.ray(ray),
            Stroke::Area(corners) => {
                self.area(vec![corners.iter().map(|corner| corner.xy()).collect()])
            }
            Stroke::Region { outlines, rulings, placement } => {
                self.region(outlines, rulings.as_deref(), placement)
            }
            Stroke::Text { text, placement } => self.text(text, placement),
        }
    }

    pub fn solid(&mut self, from: Point2, to: Point2) {
        if let Some((enters, leaves)) = visible_span(from, to, self.window.size) {
            self.device.vector(from.lerp(&to, enters), from.lerp(&to, leaves), self.ink);
        }
    }

    /// The length in which the pattern repeats, in pixels; `None` if it is drawn solid.
    pub(super) fn period(&self) -> Option<f64> {
        let period = region::period(self.pattern) * self.pattern_scale;
        let shortest = SHORTEST_PERIOD.max(self.pattern.len() as f64 / 2.0);
        (period >= shortest && period.is_finite()).then_some(period)
    }

    /// Clips before it dashes, so that the cost follows what is seen however deep the zoom.
    fn vector(&mut self, from: Point2, to: Point2) {
        let Some(period) = self.period() else { return self.solid(from, to) };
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
        region::for_each_dash(self.pattern, self.pattern_scale, phase, length, |start, end| {
            self.solid(at(start), at(end))
        });
    }

    fn ray(&mut self, ray: &Ray) {
        let flat = Ray {
            origin: ray.origin.xy().coords.push(0.0).into(),
            direction: ray.direction.xy().push(0.0),
            ..*ray
        };
        let [from, to] = flat
            .near(self.window.area().centre(), self.window.size.norm())
            .unwrap_or([flat.origin; 2]);
        self.vector(from.xy(), to.xy());
    }

    fn spline(&mut self, curve: &Nurbs) {
        let mut flat = curve.clone();
        flat.controls.iter_mut().for_each(|point| point.z = 0.0);
        for piece in flat.pieces() {
            piece.descend(&mut |part| {
                let is_done = !part.hull().overlaps_in_plan(&self.window.area())
                    || part.bow() <= CHORD_TOLERANCE;
                if is_done {
                    let [from, to] = part.ends();
                    self.vector(from.xy(), to.xy());
                }
                !is_done
            });
        }
    }

    fn arc(&mut self, arc: &EllipticArc) {
        if self.device.is_plotter() && self.exact_arc(arc) {
            return;
        }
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

    fn area(&mut self, outlines: Vec<Outline>) {
        // The outline keeps a thin area from falling between the pixels.
        for corners in &outlines {
            for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                self.solid(*from, *to);
            }
        }
        let size = self.window.size;
        let visible: Vec<Outline> =
            outlines.into_iter().map(|corners| region::clipped(corners, size)).collect();
        self.device.area(&visible, self.ink);
    }

    fn region(&mut self, outlines: &[Outline], rulings: Option<&[Ruling]>, placement: &Affine) {
        let seen = |point: Point2| placement.flat_point(point).xy();
        let outlines = outlines.iter().map(|corners| corners.iter().copied().map(seen).collect());
        let Some(rulings) = rulings else { return self.area(outlines.collect()) };
        let visible: Vec<Outline> =
            outlines.map(|corners| region::clipped(corners, self.window.size)).collect();
        let placed = |Ruling { origin, direction, step, dashes }: &Ruling| {
            let [direction, step] =
                [direction, step].map(|vector| placement.vector(vector.push(0.0)).xy());
            Ruling { origin: seen(*origin), direction, step, dashes: dashes.clone() }
        };
        let rulings: Vec<Ruling> = rulings.iter().map(placed).collect();
        if self.device.is_plotter() {
            return self.exact_rulings(&visible, rulings);
        }
        rulings.iter().for_each(|ruling| self.ruling(&visible, ruling, rulings.len()));
    }

    /// Lines too close to tell apart are thinned out, which also bounds the work.
    fn ruling(&mut self, outlines: &[Outline], ruling: &Ruling, rulings: usize) {
        let stride = (CLOSEST_RULING * (rulings as f64).sqrt() / ruling.spacing().abs()).ceil();
        if !stride.is_finite() || stride < 1.0 {
            return;
        }
        let (first, last) = ruling.lines_among(outlines.iter().flatten().copied());
        let first = (first / stride).ceil() * stride;
        let count = ((last - first) / stride + 1.0).min(self.window.size.norm()) as u32;
        let (along, pattern_scale) = (ruling.direction.normalize(), ruling.direction.norm());
        let period = region::period(&ruling.dashes) * pattern_scale;
        ruling.stretches(
            outlines,
            (0..count).map(|line| first + stride * f64::from(line)),
            |stretch| {
                let travelled =
                    &mut if period > 0.0 { stretch.from.rem_euclid(period) } else { 0.0 };
                let (device, window, ink) = (&mut *self.device, self.window, self.ink);
                Tracer { device, window, ink, pattern: &ruling.dashes, pattern_scale, travelled }
                    .vector(
                        stretch.origin + along * stretch.from,
                        stretch.origin + along * stretch.to,
                    );
            },
        );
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
        font::strokes(text)
            .for_each(|[from, to]| self.solid(place(from.x, from.y), place(to.x, to.y)));
    }
}
