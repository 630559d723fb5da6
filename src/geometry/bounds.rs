//! Axis-aligned boxes.

use super::{Affine, Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl FromIterator<Self> for Bounds {
    fn from_iter<I: IntoIterator<Item = Self>>(boxes: I) -> Self {
        let mut all = Self::EMPTY;
        boxes.into_iter().for_each(|bounds| all.merge(&bounds));
        all
    }
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut bounds = Self::EMPTY;
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    pub fn include(&mut self, point: Point) {
        self.min = self.min.inf(&point);
        self.max = self.max.sup(&point);
    }

    pub fn merge(&mut self, other: &Self) {
        self.min = self.min.inf(&other.min);
        self.max = self.max.sup(&other.max);
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min - Vector::repeat(margin), max: self.max + Vector::repeat(margin) }
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.min[axis] && other.max[axis] <= self.max[axis])
    }

    /// Whether the two overlap when seen along Z.
    pub fn overlaps_in_plan(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The least distance between them; zero if they overlap.
    pub fn gap_to(&self, other: &Self) -> f64 {
        (self.min - other.max).sup(&(other.min - self.max)).sup(&Vector::zeros()).norm()
    }

    pub fn diagonal(&self) -> f64 {
        self.size().norm()
    }

    pub fn centre(&self) -> Point {
        nalgebra::center(&self.min, &self.max)
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    /// The largest coordinate, ignoring its sign.
    pub fn reach(&self) -> f64 {
        self.min.coords.amax().max(self.max.coords.amax())
    }

    /// A box around this box once placed; looser than its contents need if it turns.
    #[inline]
    pub fn placed(&self, placement: &Affine) -> Self {
        if self.is_empty() {
            return *self;
        }
        let centre = placement.point(self.centre());
        let half = placement.linear.abs() * self.size() / 2.0;
        Self { min: centre - half, max: centre + half }
    }
}
