//! Perspective. It takes what is in front of an eye to a space in which the eye is far off along Z.
//! Lines stay lines and planes stay planes there, so that all else treats it as a parallel view.

use super::slab::Slab;
use crate::entity::Stroke;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::surfaces::{Patch, Sheet};
use crate::geometry::{Affine, Bounds, Point, Point2, Vector, font, region};

/// Nothing is drawn that is nearer than this share of the way to the picture plane.
const NEAREST: f64 = 0.01;
/// A ray is drawn to so many times that way.
const FURTHEST: f64 = 1e4;
/// As a share of a surface's size: how closely its silhouette is followed.
const SILHOUETTE_SHARE: f64 = 1e-4;

/// Its coordinates are along a view's axes. What is in the picture plane stays where it is.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub eye: Point,
    /// From the eye to the picture plane.
    pub distance: f64,
}

impl Lens {
    /// As a share of the way to the picture plane.
    fn depth(&self, point: Point) -> f64 {
        (self.eye.z - point.z) / self.distance
    }

    pub fn point(&self, point: Point) -> Point {
        let depth = self.depth(point).max(NEAREST / 2.0);
        let seen = self.eye.xy() + (point.xy() - self.eye.xy()) / depth;
        Point::new(seen.x, seen.y, self.distance / depth)
    }

    fn in_front(&self) -> Slab {
        let depths = [100.0 * FURTHEST, NEAREST].map(|share| self.eye.z - share * self.distance);
        Slab { axis: Vector::z(), depths }
    }

    pub fn polygon(&self, corners: Vec<Point>) -> Vec<Point> {
        self.in_front().polygon(corners).into_iter().map(|corner| self.point(corner)).collect()
    }

    /// A box that holds all that is seen of another.
    pub fn bounds(&self, bounds: &Bounds) -> Bounds {
        let front = bounds.max.z.min(self.in_front().depths[1]);
        let corner = |bits: u8| {
            let [x, y] =
                [0, 1].map(
                    |axis| if bits >> axis & 1 == 0 { bounds.min[axis] } else { bounds.max[axis] },
                );
            self.point(Point::new(x, y, if bits < 4 { bounds.min.z } else { front }))
        };
        Bounds::around((0..8).filter(|_| bounds.min.z <= front).map(corner))
    }

    /// A rational curve or surface is seen as another exactly, if its control points are in front.
    fn take_controls(&self, controls: &mut [Point], weights: &mut Vec<f64>) {
        weights.resize(controls.len(), 1.0);
        for (control, weight) in controls.iter_mut().zip(weights) {
            (*control, *weight) = (self.point(*control), *weight * self.depth(*control));
        }
    }

    fn holds(&self, controls: &[Point]) -> bool {
        controls.iter().all(|control| self.depth(*control) >= NEAREST)
    }

    /// Dots, segments, splines, areas and solid regions.
    pub fn strokes(&self, stroke: Stroke) -> Vec<Stroke> {
        let segments = |lines: Vec<[Point2; 2]>, by: &Affine| {
            let placed =
                lines.into_iter().map(|ends| Stroke::Segment(ends.map(|end| by.flat_point(end))));
            placed.flat_map(|segment| self.strokes(segment)).collect()
        };
        match stroke {
            Stroke::Arc(arc) => self.strokes(Stroke::Spline(arc.to_nurbs())),
            Stroke::Text { text, placement } => {
                segments(font::strokes(&text).collect(), &placement)
            }
            Stroke::Ray(ray) => {
                let ends = ray.near(self.eye, FURTHEST * self.distance);
                ends.map_or(Vec::new(), |ends| self.strokes(Stroke::Segment(ends)))
            }
            Stroke::Region { ref outlines, rulings: Some(ref rulings), placement }
                if let Ok(lines) = region::ruled_lines(outlines, rulings) =>
            {
                segments(lines, &placement)
            }
            other => self.in_front().cut(other).into_iter().map(|part| self.seen(part)).collect(),
        }
    }

    fn seen(&self, stroke: Stroke) -> Stroke {
        match stroke {
            Stroke::Dot(point) => Stroke::Dot(self.point(point)),
            Stroke::Segment(ends) => Stroke::Segment(ends.map(|end| self.point(end))),
            Stroke::Area(corners) => {
                Stroke::Area(corners.into_iter().map(|it| self.point(it)).collect())
            }
            Stroke::Spline(Nurbs { degree, knots, mut controls, mut weights }) => {
                self.take_controls(&mut controls, &mut weights);
                Stroke::Spline(Nurbs { degree, knots, controls, weights })
            }
            Stroke::Region { mut outlines, placement, .. } => {
                let corners = outlines.iter_mut().flatten();
                corners.for_each(|corner| *corner = self.point(placement.flat_point(*corner)).xy());
                Stroke::Region { outlines, rulings: None, placement: Affine::IDENTITY }
            }
            other => other,
        }
    }

    /// As they are seen. A surface that reaches behind the eye has none.
    pub fn silhouettes(&self, patch: &Patch, placement: &Affine) -> Vec<Path> {
        let sheet = match &patch.sheet {
            Sheet::Extruded { curve, .. } if curve.path.is_straight() => None,
            Sheet::Spline(own) => Some(own.clone()),
            other => other.fitted(SILHOUETTE_SHARE).ok(),
        };
        let Some(mut sheet) = sheet else { return Vec::new() };
        placement.place_all(&mut sheet.controls);
        if !self.holds(&sheet.controls) {
            return Vec::new();
        }
        self.take_controls(&mut sheet.controls, &mut sheet.weights);
        Patch { loops: patch.loops.clone(), ..Sheet::Spline(sheet).into() }.silhouettes(Vector::z())
    }
}
