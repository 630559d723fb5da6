//! Dropping a milling cutter on to triangles, along Z.

use super::boxes::Boxes;
use super::{Bounds, Point, Point2, Vector, held_within};

/// A flat end if `corner` is zero, a ball if it is the radius, and a bull nose between.
#[derive(Clone, Copy, Debug)]
pub struct Cutter {
    pub radius: f64,
    pub corner: f64,
}

impl Cutter {
    /// The same with a skin, whose tip is lower by as much.
    pub fn grown(self, skin: f64) -> Self {
        Self { radius: self.radius + skin, corner: self.corner + skin }
    }

    /// How far a distance from its axis goes past the flat of its end.
    fn across_corner(&self, distance: f64) -> f64 {
        held_within(distance - (self.radius - self.corner), [0.0, self.corner])
    }

    /// How far above its tip it is, at a distance from its axis.
    fn height_at(&self, distance: f64) -> f64 {
        let into_corner = self.across_corner(distance);
        self.corner - (self.corner.powi(2) - into_corner.powi(2)).sqrt()
    }

    /// The height of its tip when it rests on a triangle, if that is above `floor`; and else `floor`.
    pub fn rest_on(&self, corners: &[Point; 3], at: Point2, floor: f64) -> f64 {
        let [first, second, third] = *corners;
        let normal =
            (second - first).cross(&(third - first)).try_normalize(0.0).unwrap_or_default();
        let normal = normal * normal.z.signum();
        if normal.z > 1e-6 {
            let downhill = normal.xy().try_normalize(1e-12).unwrap_or_default();
            let touch = at - downhill * (self.radius - self.corner) - normal.xy() * self.corner;
            let on_plane = first.z - normal.xy().dot(&(touch - first.xy())) / normal.z;
            let tip = on_plane - self.corner * (1.0 - normal.z);
            // It can rest no higher on the triangle than on its whole plane.
            if tip <= floor || holds(corners, touch) {
                return tip.max(floor);
            }
        }
        let edges = [[first, second], [second, third], [third, first]];
        edges.into_iter().fold(floor, |floor, ends| self.rest_on_edge(ends, at, floor))
    }

    fn rest_on_edge(&self, [from, to]: [Point; 2], at: Point2, floor: f64) -> f64 {
        let [low, high] = if from.z <= to.z { [from, to] } else { [to, from] };
        let Some(along) = (high - low).xy().try_normalize(1e-12 * self.radius) else {
            let distance = (high.xy() - at).norm();
            let is_under = distance <= self.radius;
            return if is_under { floor.max(high.z - self.height_at(distance)) } else { floor };
        };
        // Distances along the edge are from the foot of the axis.
        let (aside, start) = (along.perp(&(at - low.xy())).abs(), along.dot(&(low.xy() - at)));
        let (length, half_chord) =
            ((high - low).xy().norm(), (self.radius.powi(2) - aside * aside).sqrt());
        let (first, last) = (start.max(-half_chord), (start + length).min(half_chord));
        if aside > self.radius || first > last || high.z - self.height_at(aside) <= floor {
            return floor;
        }
        let slope = (high.z - low.z) / length;
        let touch = held_within(self.touch_along(aside, half_chord, slope), [first, last]);
        floor.max(low.z + slope * (touch - start) - self.height_at(aside.hypot(touch)))
    }

    /// How far uphill it touches an endless edge, which passes at a distance from its axis.
    fn touch_along(&self, aside: f64, half_chord: f64, slope: f64) -> f64 {
        if self.corner == 0.0 {
            return half_chord;
        }
        if self.corner == self.radius {
            return half_chord * slope / slope.hypot(1.0);
        }
        // The cutter is convex, so its own slope along the edge only grows.
        let is_steeper = |along: f64| {
            let distance = aside.hypot(along);
            let into_corner = self.across_corner(distance);
            into_corner * along
                > slope * distance * (self.corner.powi(2) - into_corner.powi(2)).sqrt()
        };
        let mut range = [0.0, half_chord];
        for _ in 0..24 {
            let middle = range[0].midpoint(range[1]);
            range[usize::from(is_steeper(middle))] = middle;
        }
        range[0]
    }
}

/// As it is seen along Z.
fn holds([first, second, third]: &[Point; 3], place: Point2) -> bool {
    let sides = [[first, second], [second, third], [third, first]]
        .map(|[from, to]| (to - from).xy().perp(&(place - from.xy())));
    sides.iter().all(|side| *side >= 0.0) || sides.iter().all(|side| *side <= 0.0)
}

/// Triangles that a cutter is not to go into.
pub struct Relief {
    pub triangles: Vec<[Point; 3]>,
    pub bounds: Bounds,
    boxes: Boxes,
}

impl Relief {
    pub fn of(triangles: Vec<[Point; 3]>) -> Self {
        let boxes =
            Boxes::in_plan(triangles.iter().map(|corners| Bounds::around(*corners)).collect());
        Self { bounds: boxes.all.iter().copied().collect(), triangles, boxes }
    }

    pub fn meeting(&self, bounds: &Bounds) -> Vec<usize> {
        self.boxes.meeting(bounds)
    }

    /// The height of a cutter's tip when it rests on them, or on the floor.
    pub fn rest(&self, cutter: &Cutter, at: Point2, floor: f64) -> f64 {
        let reach = Vector::new(cutter.radius, cutter.radius, 0.0);
        let column = Bounds {
            min: Point::new(at.x, at.y, floor) - reach,
            max: Point::new(at.x, at.y, self.bounds.max.z) + reach,
        };
        let highest_possible = |index: usize| {
            let Bounds { min, max } = self.boxes.all[index];
            let distance = (at - at.sup(&min.xy()).inf(&max.xy())).norm();
            (distance <= cutter.radius).then(|| (max.z - cutter.height_at(distance), index))
        };
        let mut near: Vec<_> =
            self.meeting(&column).into_iter().filter_map(highest_possible).collect();
        near.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut height = floor;
        for (possible, index) in near {
            if possible <= height {
                break;
            }
            height = cutter.rest_on(&self.triangles[index], at, height);
        }
        height
    }
}
