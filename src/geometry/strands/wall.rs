//! Strands, indexed so that distances from them are quick to find.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::Strand;
use crate::geometry::planar::Curve;
use crate::geometry::{Bounds, Point2};

pub struct Wall {
    /// Each with the place of its strand, and its own place in that.
    pieces: Vec<(Curve, [usize; 2])>,
    /// `None` if there is nothing, or a number is not finite.
    index: Option<StaticAABB2DIndex<f64>>,
}

/// The nearest place on a wall to some point.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub strand: usize,
    pub piece: usize,
    pub share: f64,
    pub point: Point2,
    pub distance: f64,
}

impl Wall {
    pub fn of(strands: &[Strand]) -> Self {
        let numbered = strands.iter().enumerate().flat_map(|(strand, it)| {
            it.pieces.iter().enumerate().map(move |(piece, curve)| (*curve, [strand, piece]))
        });
        let pieces: Vec<_> = numbered.collect();
        let mut builder = StaticAABB2DIndexBuilder::new(pieces.len());
        for Bounds { min, max } in pieces.iter().map(|(curve, _)| curve.bounds()) {
            builder.add(min.x, min.y, max.x, max.y);
        }
        Self { index: builder.build().ok(), pieces }
    }

    /// `None` if nothing is nearer than `reach`. It stops looking once something is nearer than `enough`.
    fn search(&self, place: Point2, mut reach: f64, enough: f64) -> Option<usize> {
        let mut nearest = None;
        let _ = self.index.as_ref()?.visit_neighbors(
            place.x,
            place.y,
            &mut |item: usize, squared: f64| {
                if squared >= reach * reach {
                    return Control::Break(());
                }
                let distance = self.pieces[item].0.distance(place);
                if distance < reach {
                    (nearest, reach) = (Some(item), distance);
                }
                if reach < enough { Control::Break(()) } else { Control::Continue }
            },
        );
        nearest
    }

    pub fn nearest_within(&self, place: Point2, reach: f64) -> Option<Spot> {
        let (curve, [strand, piece]) = self.pieces[self.search(place, reach, 0.0)?];
        let share = curve.share_at(place).clamp(0.0, 1.0);
        let point = curve.along(share);
        Some(Spot { strand, piece, share, point, distance: (point - place).norm() })
    }

    pub fn nearest(&self, place: Point2) -> Option<Spot> {
        self.nearest_within(place, f64::INFINITY)
    }

    pub fn is_within(&self, place: Point2, distance: f64) -> bool {
        self.search(place, distance, distance).is_some()
    }

    /// The pieces whose boxes come within a distance of that of a curve.
    fn around(&self, curve: &Curve, distance: f64) -> impl Iterator<Item = &Curve> {
        let Bounds { min, max } = curve.bounds().grown(distance);
        let found = self.index.iter().flat_map(move |it| it.query(min.x, min.y, max.x, max.y));
        found.map(|item| &self.pieces[item].0)
    }

    /// Whether all of a curve keeps at least a distance from it.
    pub fn clears(&self, curve: &Curve, distance: f64) -> bool {
        let (middle, reach) = (curve.along(0.5), distance + curve.length() / 2.0);
        let is_clear =
            |piece: &Curve| piece.distance(middle) >= reach || curve.gap_to(piece) >= distance;
        self.index.is_some() && self.around(curve, distance).all(is_clear)
    }

    /// The shares of a curve at which it crosses the wall, in order.
    pub fn crossings(&self, curve: &Curve) -> Vec<f64> {
        let both = self.around(curve, 0.0).flat_map(|piece| curve.crossings(piece, 0.0));
        let mut shares: Vec<f64> = both.map(|[own, _]| own).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }
}
