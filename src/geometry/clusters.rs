//! Finding which of many boxes are within a distance of another, however great the distance.

use super::Bounds;

const FEW: usize = 8;

pub struct Cluster {
    bounds: Bounds,
    contents: Contents,
}

enum Contents {
    Few(Vec<(Bounds, usize)>),
    Halves(Box<[Cluster; 2]>),
}

impl Cluster {
    /// Each box comes with its place in some list.
    pub fn of(boxes: &mut [(Bounds, usize)]) -> Self {
        let bounds: Bounds = boxes.iter().map(|(bounds, _)| *bounds).collect();
        if boxes.len() <= FEW {
            return Self { bounds, contents: Contents::Few(boxes.to_vec()) };
        }
        let (axis, half) = (bounds.size().imax(), boxes.len() / 2);
        let along = |(bounds, _): &(Bounds, usize)| bounds.centre()[axis];
        boxes.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
        let (low, high) = boxes.split_at_mut(half);
        Self { bounds, contents: Contents::Halves([Self::of(low), Self::of(high)].into()) }
    }

    /// Adds the gap and the place of each box that is nearer than `most`, in no order.
    pub fn gather(&self, near: &Bounds, most: f64, found: &mut Vec<(f64, usize)>) {
        match &self.contents {
            _ if self.bounds.gap_to(near) >= most => {}
            Contents::Few(boxes) => {
                let gaps = boxes.iter().map(|(bounds, place)| (bounds.gap_to(near), *place));
                found.extend(gaps.filter(|(gap, _)| *gap < most));
            }
            Contents::Halves(halves) => halves.iter().for_each(|it| it.gather(near, most, found)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn it_finds_the_lattice_points_within_a_ball() {
        let at = |it: usize| Point::from([it % 11, it / 11 % 11, it / 121].map(|it| it as f64));
        let mut boxes: Vec<_> = (0..1331).map(|it| (Bounds::around([at(it)]), it)).collect();
        let mut found = Vec::new();
        Cluster::of(&mut boxes).gather(&Bounds::around([[5.0; 3].into()]), 3.01, &mut found);
        // The sums of three squares up to 9: 1 + 6 + 12 + 8 + 6 + 24 + 24 + 0 + 12 + 30.
        assert_eq!(found.len(), 123);
    }
}
