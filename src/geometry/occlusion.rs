//! Which stretches of a line are behind triangles, as seen from far up the Z axis.

use super::boxes::Boxes;
use super::{Bounds, Point, Vector};

/// A triangle that is not seen edge-on.
struct Screen {
    /// Counter-clockwise.
    corners: [Point; 3],
    /// Towards the eye, and of unit length.
    normal: Vector,
    /// What is less far behind its plane may be on the surface that it stands for.
    bias: f64,
    /// Whether that surface is the plane itself.
    is_exact: bool,
}

#[derive(Default)]
pub struct Screens(Vec<Screen>);

impl Screens {
    pub fn add(&mut self, [a, b, c]: [Point; 3], bias: f64, is_exact: bool) {
        let normal =
            (b - a).cross(&(c - a)).try_normalize(0.0).filter(|normal| normal.z.abs() > 1e-9);
        self.0.extend(normal.map(|normal| match normal.z > 0.0 {
            true => Screen { corners: [a, b, c], normal, bias, is_exact },
            false => Screen { corners: [a, c, b], normal: -normal, bias, is_exact },
        }));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn indexed(self) -> Occluders {
        let bounds: Vec<Bounds> =
            self.0.iter().map(|screen| Bounds::around(screen.corners)).collect();
        let all: Bounds = bounds.iter().copied().collect();
        let overlap =
            if all.is_empty() { 0.0 } else { 10.0 * super::tolerance(all.diagonal(), all.reach()) };
        let typical =
            bounds.iter().map(|it| it.size().xy().norm()).sum::<f64>() / bounds.len().max(1) as f64;
        Occluders { boxes: Boxes::in_plan(bounds), screens: self.0, overlap, reach: 4.0 * typical }
    }
}

pub struct Occluders {
    screens: Vec<Screen>,
    boxes: Boxes,
    /// Each triangle is this much larger, so that nothing shows between two of them.
    overlap: f64,
    /// A longer line is looked up piece by piece, as its box would hold far more than it crosses.
    reach: f64,
}

/// Narrows some shares to where a quantity that goes evenly from one value to another is above zero.
fn narrowed([from, to]: [f64; 2], [first, last]: [f64; 2]) -> Option<[f64; 2]> {
    let zero = first / (first - last);
    let shares = match (first > 0.0, last > 0.0) {
        (true, true) => [from, to],
        (true, false) => [from, to.min(zero)],
        (false, true) => [from.max(zero), to],
        (false, false) => return None,
    };
    (shares[0] < shares[1]).then_some(shares)
}

impl Screen {
    fn covers(&self, ends: [Point; 2], overlap: f64) -> Option<[f64; 2]> {
        let depths = ends.map(|end| self.normal.dot(&(self.corners[0] - end)));
        let mut shares = narrowed(
            [0.0, 1.0],
            depths.map(|depth| if self.is_exact { depth } else { depth - self.bias }),
        )?;
        for side in 0..3 {
            let (from, along) =
                (self.corners[side].xy(), (self.corners[(side + 1) % 3] - self.corners[side]).xy());
            shares = narrowed(
                shares,
                ends.map(|end| along.perp(&(end.xy() - from)) + overlap * along.norm()),
            )?;
        }
        // A line that leaves a plane is hidden from the very place where it does.
        (depths[0].max(depths[1]) > self.bias).then_some(shares)
    }
}

impl Occluders {
    /// The shares between which a line is hidden, in order.
    pub fn hidden(&self, ends: [Point; 2]) -> Vec<[f64; 2]> {
        let pieces =
            ((ends[1] - ends[0]).xy().norm() / self.reach).ceil().clamp(1.0, 256.0).max(1.0);
        let mut near = Vec::new();
        for piece in 0..pieces as u32 {
            let mut bounds = Bounds::around(
                [piece, piece + 1].map(|it| ends[0].lerp(&ends[1], f64::from(it) / pieces)),
            );
            bounds.max.z = f64::INFINITY;
            near.extend(self.boxes.meeting(&bounds.grown(self.overlap)));
        }
        if pieces > 1.0 {
            near.sort_unstable();
            near.dedup();
        }
        joined(
            near.into_iter()
                .filter_map(|screen| self.screens[screen].covers(ends, self.overlap))
                .collect(),
            0.0,
        )
    }
}

/// In order, with those made one that are no further apart than `gap`.
pub fn joined(mut stretches: Vec<[f64; 2]>, gap: f64) -> Vec<[f64; 2]> {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches.dedup_by(|next, kept| {
        let meets = next[0] <= kept[1] + gap;
        kept[1] = if meets { kept[1].max(next[1]) } else { kept[1] };
        meets
    });
    stretches
}

/// What is left of a range without some stretches that are in order.
pub fn without([start, end]: [f64; 2], stretches: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let ends = [&[start], stretches.as_flattened(), &[end]].concat();
    ends.as_chunks()
        .0
        .iter()
        .map(|[from, to]| [from.max(start), to.min(end)])
        .filter(|[from, to]| from < to)
        .collect()
}
