//! Joining loose curves, end to start.

use super::{Strand, raised};
use crate::geometry::boxes::Boxes;
use crate::geometry::planar::Curve;
use crate::geometry::{Bounds, Point2, least_by};

struct Loose<'a> {
    curves: &'a [Curve],
    /// Of their starts, and of their ends.
    places: [Boxes; 2],
    is_used: Vec<bool>,
    reach: f64,
}

impl Loose<'_> {
    /// The unused curve whose start (0) or end (1) is nearest to a place, and how far off that is.
    fn nearest(&self, end: usize, place: Point2) -> Option<(usize, f64)> {
        let mut near =
            self.places[end].meeting(&Bounds::around([raised(place, 0.0)]).grown(self.reach));
        near.retain(|index| !self.is_used[*index]);
        near.sort_unstable();
        let gaps =
            near.into_iter().map(|it| (it, (self.curves[it].along(end as f64) - place).norm()));
        least_by(gaps, |(_, gap)| *gap)
    }

    /// The places of its curves, and whether it closes.
    fn chain_from(&mut self, first: usize) -> (Vec<usize>, bool) {
        let (mut chain, start) = (vec![first], self.curves[first].along(0.0));
        let mut length = self.curves[first].length();
        self.is_used[first] = true;
        loop {
            let end = self.curves[chain[chain.len() - 1]].along(1.0);
            let closing =
                Some((end - start).norm()).filter(|gap| *gap <= self.reach.min(length / 4.0));
            match self.nearest(0, end) {
                Some((next, gap)) if closing.is_none_or(|closing| gap < closing) => {
                    self.is_used[next] = true;
                    length += self.curves[next].length();
                    chain.push(next);
                }
                _ if closing.is_some() => return (chain, true),
                _ => break,
            }
        }
        chain.reverse();
        while let Some((before, _)) =
            self.nearest(1, self.curves[chain[chain.len() - 1]].along(0.0))
        {
            self.is_used[before] = true;
            chain.push(before);
        }
        chain.reverse();
        (chain, false)
    }
}

/// Gaps up to `reach` are closed, and scraps of about that size are thrown away.
pub fn stitched(curves: &[Curve], reach: f64) -> Vec<Strand> {
    let at = |share: f64| {
        Boxes::in_plan(
            curves.iter().map(|it| Bounds::around([raised(it.along(share), 0.0)])).collect(),
        )
    };
    let mut loose =
        Loose { curves, places: [at(0.0), at(1.0)], is_used: vec![false; curves.len()], reach };
    let mut strands = Vec::new();
    for first in 0..curves.len() {
        if loose.is_used[first] {
            continue;
        }
        let (chain, is_closed) = loose.chain_from(first);
        let corners: Vec<_> =
            chain.iter().map(|it| (curves[*it].along(0.0), curves[*it].bulge())).collect();
        let end = if is_closed { corners[0].0 } else { curves[chain[chain.len() - 1]].along(1.0) };
        let strand = Strand::through(&corners, end, is_closed, reach / 100.0);
        strands.extend(strand.filter(|it| it.length() > 4.0 * reach));
    }
    strands
}
