//! Finding which of many boxes meet another.

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Bounds, Point, Vector2};

/// Boxes in space are indexed by their shadows. Those of a surface pile up little, as long as the
/// light falls along no axis.
const SLANT: Vector2 = Vector2::new(0.37, 0.61);

pub struct Boxes {
    pub all: Vec<Bounds>,
    slant: Vector2,
    index: Option<StaticAABB2DIndex<f64>>,
}

impl Boxes {
    pub fn in_space(all: Vec<Bounds>) -> Self {
        Self::shadowed(all, SLANT)
    }

    /// For asking what lies along Z from something.
    pub fn in_plan(all: Vec<Bounds>) -> Self {
        Self::shadowed(all, Vector2::zeros())
    }

    fn shadowed(all: Vec<Bounds>, slant: Vector2) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(all.len());
        for [left, bottom, right, top] in all.iter().map(|bounds| shadow(bounds, slant)) {
            builder.add(left, bottom, right, top);
        }
        Self { index: builder.build().ok(), all, slant }
    }

    /// The places of those that overlap a box, in no order.
    pub fn meeting(&self, bounds: &Bounds) -> Vec<usize> {
        let [left, bottom, right, top] = shadow(bounds, self.slant);
        // No index can be built on numbers that are not finite.
        let mut found = match &self.index {
            Some(index) => index.query(left, bottom, right, top),
            None => (0..self.all.len()).collect(),
        };
        found.retain(|place| {
            let other = &self.all[*place];
            other.min.z <= bounds.max.z
                && bounds.min.z <= other.max.z
                && other.overlaps_in_plan(bounds)
        });
        found
    }
}

fn shadow(Bounds { min, max }: &Bounds, slant: Vector2) -> [f64; 4] {
    // A box that is looked up in plan may go up for ever.
    let cast =
        |corner: &Point| if slant.x == 0.0 { corner.xy() } else { corner.xy() + slant * corner.z };
    let [low, high] = [min, max].map(cast);
    [low.x, low.y, high.x, high.y]
}
