//! What trimming leaves of the square of U and V.

use crate::geometry::boxes::Boxes;
use crate::geometry::path::Path;
use crate::geometry::planar::{Curve, Segment};
use crate::geometry::span::Span;
use crate::geometry::{Bounds, Point, Point2, Vector};

/// What is inside an odd number of polygons.
pub struct Domain {
    edges: Vec<[Point2; 2]>,
    boxes: Boxes,
    /// What is this near an edge is inside.
    margin: f64,
}

fn around(corners: [Point2; 2]) -> Bounds {
    Bounds::around(corners.map(|corner| Point::new(corner.x, corner.y, 0.0)))
}

impl Domain {
    /// Tolerances for drawing, and for constructions.
    pub const COARSE: f64 = 1e-4;
    pub const FINE: f64 = 2e-8;

    pub fn within(loops: &[Path], tolerance: f64) -> Self {
        let polygon = |path: &Path| path.flattened(tolerance).iter().map(Point::xy).collect();
        let is_exact =
            loops.iter().flat_map(|path| &path.spans).all(|span| matches!(span, Span::Line(_)));
        Self::of_polygons(loops.iter().map(polygon), if is_exact { 1e-9 } else { 2.0 * tolerance })
    }

    pub fn of_polygons(polygons: impl Iterator<Item = Vec<Point2>>, margin: f64) -> Self {
        let mut edges = Vec::new();
        for corners in polygons {
            edges.extend(
                corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| [*from, *to]),
            );
        }
        Self { boxes: Boxes::in_plan(edges.iter().copied().map(around).collect()), edges, margin }
    }

    fn edges_near(&self, bounds: Bounds) -> impl Iterator<Item = [Point2; 2]> {
        self.boxes.meeting(&bounds).into_iter().map(|edge| self.edges[edge])
    }

    pub fn holds(&self, place: Point2) -> bool {
        let mut rightwards = around([place; 2]);
        rightwards.max += Vector::x() * 1e9;
        let crosses = |[from, to]: &[Point2; 2]| {
            (from.y > place.y) != (to.y > place.y)
                && ((to - from).perp(&(place - from)) > 0.0) == (to.y > from.y)
        };
        self.edges_near(rightwards).filter(crosses).count() % 2 == 1
            || self.is_near_edge(place, self.margin)
    }

    pub fn is_near_edge(&self, place: Point2, distance: f64) -> bool {
        let mut near = self.edges_near(around([place; 2]).grown(distance));
        near.any(|[start, end]| Curve::Segment(Segment { start, end }).distance(place) <= distance)
    }

    /// The shares of a straight line between which it is inside.
    pub fn stretches(&self, [from, to]: [Point2; 2]) -> Vec<[f64; 2]> {
        let crossing = |[start, end]: [Point2; 2]| {
            let [before, after] = [start, end].map(|corner| (to - from).perp(&(corner - from)));
            let place = start.lerp(&end, before / (before - after));
            let share = (place - from).dot(&(to - from)) / (to - from).norm_squared();
            (before * after <= 0.0 && share > 0.0 && share < 1.0).then_some(share)
        };
        let mut shares: Vec<f64> =
            self.edges_near(around([from, to])).filter_map(crossing).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for &[start, end] in shares.array_windows() {
            match stretches.last_mut() {
                _ if end == start || !self.holds(from.lerp(&to, start.midpoint(end))) => {}
                Some(last) if last[1] == start => last[1] = end,
                _ => stretches.push([start, end]),
            }
        }
        stretches
    }
}
