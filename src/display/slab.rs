//! Z-clip: keeping what lies between two depths.

use super::clip::portions_within;
use crate::entity::Stroke;
use crate::geometry::{Bounds, EllipticArc, Point, Vector, region};

#[derive(Clone, Copy, Debug)]
pub struct Slab {
    /// Depth is measured along it.
    pub axis: Vector,
    /// The least and the greatest.
    pub depths: [f64; 2],
}

impl Slab {
    /// For coordinates that are already along a view's axes, and are so many times larger.
    pub fn as_seen(self, scale: f64) -> Self {
        Self { axis: Vector::z(), depths: self.depths.map(|depth| depth * scale) }
    }

    /// How far within each face a point is. What lies in a face is kept, whatever the rounding.
    fn margins(&self, point: Point) -> [f64; 2] {
        let ([least, most], depth) = (self.depths, self.axis.dot(&point.coords));
        let slack = 1e-12 * (least.abs().max(most.abs()) + point.coords.amax());
        [depth - least + slack, most - depth + slack]
    }

    fn holds(&self, point: Point) -> bool {
        self.margins(point).iter().all(|margin| *margin >= 0.0)
    }

    fn segment(&self, [from, to]: [Point; 2]) -> Option<Stroke> {
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for (first, last) in self.margins(from).into_iter().zip(self.margins(to)) {
            match (first < 0.0, last < 0.0) {
                (true, true) => return None,
                (true, false) => enters = enters.max(first / (first - last)),
                (false, true) => leaves = leaves.min(first / (first - last)),
                (false, false) => {}
            }
        }
        (enters <= leaves)
            .then(|| Stroke::Segment([enters, leaves].map(|share| from.lerp(&to, share))))
    }

    fn arcs(&self, arc: &EllipticArc) -> Vec<Stroke> {
        let faces = self.depths.map(|depth| (self.axis, depth));
        let portion = |[from, to]: [f64; 2]| EllipticArc {
            start: arc.start + from * arc.sweep,
            sweep: (to - from) * arc.sweep,
            ..*arc
        };
        portions_within(arc, &faces, |point| self.holds(point))
            .into_iter()
            .map(portion)
            .map(Stroke::Arc)
            .collect()
    }

    pub fn polygon(&self, corners: Vec<Point>) -> Vec<Point> {
        (0..2).fold(corners, |corners, face| {
            region::cut(corners, |corner| self.margins(corner)[face])
        })
    }

    /// The parts of a stroke that are within it. Text goes by where it starts.
    pub fn cut(&self, stroke: Stroke) -> Vec<Stroke> {
        match stroke {
            Stroke::Dot(point) => Vec::from_iter(self.holds(point).then_some(stroke)),
            Stroke::Text { ref placement, .. } => {
                Vec::from_iter(self.holds(placement.translation.into()).then_some(stroke))
            }
            Stroke::Segment(ends) => Vec::from_iter(self.segment(ends)),
            Stroke::Arc(arc) => self.arcs(&arc),
            Stroke::Spline(ref curve) if curve.controls.iter().all(|it| self.holds(*it)) => {
                vec![stroke]
            }
            Stroke::Spline(curve) => {
                let tolerance = 1e-5 * Bounds::around(curve.controls.iter().copied()).size().norm();
                curve
                    .flattened(tolerance)
                    .array_windows()
                    .filter_map(|ends| self.segment(*ends))
                    .collect()
            }
            Stroke::Ray(ray) => {
                let steepness = self.axis.dot(&ray.direction).abs() / ray.direction.norm();
                let furthest = self
                    .margins(ray.origin)
                    .into_iter()
                    .fold(0.0, |most: f64, it| most.max(it.abs()));
                match steepness > 1e-9 {
                    true => Vec::from_iter(
                        ray.near(ray.origin, furthest / steepness)
                            .and_then(|ends| self.segment(ends)),
                    ),
                    false => Vec::from_iter(self.holds(ray.origin).then_some(stroke)),
                }
            }
            Stroke::Area(corners) => Vec::from_iter(
                Some(self.polygon(corners)).filter(|it| it.len() > 2).map(Stroke::Area),
            ),
            Stroke::Region { outlines, rulings, placement } => {
                let cut = |outline| {
                    (0..2).fold(outline, |outline, face| {
                        region::cut(outline, |corner| {
                            self.margins(placement.flat_point(corner))[face]
                        })
                    })
                };
                let outlines: Vec<_> =
                    outlines.into_iter().map(cut).filter(|it| it.len() > 2).collect();
                Vec::from_iter((!outlines.is_empty()).then_some(Stroke::Region {
                    outlines,
                    rulings,
                    placement,
                }))
            }
        }
    }
}
