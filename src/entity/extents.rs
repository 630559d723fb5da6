//! Boxes around entities and parts.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::walk::{Surfaces, Visit, Visitor, Walk};
use super::{Entity, LARGEST_COORDINATE, OutOfRange, Shape, Stroke};
use crate::common::{Common, Entry, Symbology};
use crate::geometry::{Bounds, Point, Vector, least_by};

/// What counts as everywhere, in the box of something with no end.
const ENDLESS: f64 = 1e20;

impl Entity {
    /// The tight box around its own picture and surface, without what it owns or refers to.
    pub fn own_bounds(&self) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        let mut include = |stroke: Stroke| {
            stroke.extend(&mut bounds);
            if matches!(stroke, Stroke::Ray(_)) {
                bounds.merge(&Bounds::around([Point::origin()]).grown(ENDLESS));
            }
        };
        match &self.shape {
            // The paths across a surface go no further than its edges and its extremes.
            Shape::Body(body) if self.thickness.is_none() => {
                Stroke::of_patches(&body.patches, Some([2; 2]), &mut include)
            }
            _ => self.strokes(&mut include),
        }
        for patch in self.shape.patches() {
            let axes = [Vector::x(), Vector::y(), Vector::z()];
            patch.extremes(&axes).into_iter().for_each(|point| bounds.include(point));
        }
        bounds
    }
}

impl Common {
    /// A box that holds an entity, given its own: tight, but for the templates that it draws.
    pub(super) fn rough_bounds(&self, entity: &Entity, mut bounds: Bounds) -> Result<Bounds> {
        if let Some(placement) = entity.shape.placement() {
            // The template may have no extents yet, but the placement can be judged alone.
            let matrix = placement.matrix;
            ensure!(
                matrix.linear.amax().max(matrix.translation.amax()) <= LARGEST_COORDINATE,
                OutOfRange
            );
            bounds.merge(&placement.bounds(&self.entry(placement.template)?.bounds));
        }
        for owned in entity.shape.owned() {
            bounds.merge(&self.entry(*owned)?.bounds);
        }
        Ok(bounds)
    }
}

struct Tight(Bounds);

impl Visitor for Tight {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        !self.0.contains(&visit.bounds)
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        stroke.extend(&mut self.0);
    }
}

/// The tight box around the model, hidden entities included.
pub fn of_model(common: &Common) -> Result<Bounds> {
    let shares = common.batches().try_fold(
        || Bounds::EMPTY,
        |bounds, batch| grown(common, bounds, batch.map(|it| it.1).filter(Entry::in_model)),
    );
    Ok(shares.collect::<Result<Vec<_>>>()?.into_iter().collect())
}

pub fn of(common: &Common, entries: impl IntoIterator<Item = Entry>) -> Result<Bounds> {
    grown(common, Bounds::EMPTY, entries.into_iter())
}

fn grown(common: &Common, bounds: Bounds, entries: impl Iterator<Item = Entry>) -> Result<Bounds> {
    let (walk, mut tight) = (Walk::new(common, None).with(Surfaces::Measured), Tight(bounds));
    let mut surfaces = Vec::new();
    for entry in entries {
        match tight.0.contains(&entry.bounds) {
            true => {}
            false if entry.is_surface() => surfaces.push(entry),
            false if let Some(faces) = faces_of(common, &entry) => surfaces.extend(faces),
            false => walk.entity(&entry, &mut tight)?,
        }
    }
    // Surfaces are slow to measure. Once the outermost have been, few others need be.
    let lowest = (0..3).flat_map(|axis| least_by(&surfaces, |it| it.bounds.min[axis]));
    let highest = (0..3).flat_map(|axis| least_by(&surfaces, |it| -it.bounds.max[axis]));
    let outermost: BTreeSet<_> = lowest.chain(highest).map(|it| it.sequence).collect();
    let (first, rest): (Vec<_>, _) =
        surfaces.iter().partition(|it| outermost.contains(&it.sequence));
    [first, rest]
        .iter()
        .try_fold(tight.0, |bounds, surfaces| grown_at_once(common, bounds, surfaces))
}

/// The members of a group that holds only surfaces.
fn faces_of(common: &Common, entry: &Entry) -> Option<Vec<Entry>> {
    let shape = entry.is_complex().then(|| common.decode(entry).ok())??.shape;
    let Shape::Group(group) = shape else { return None };
    group.members.iter().map(|it| common.entry(*it).ok().filter(Entry::is_surface)).collect()
}

fn grown_at_once(common: &Common, bounds: Bounds, entries: &[&Entry]) -> Result<Bounds> {
    let measured = entries.par_iter().filter(|it| !bounds.contains(&it.bounds)).map(|entry| {
        let mut tight = Tight(bounds);
        Walk::new(common, None).with(Surfaces::Measured).entity(entry, &mut tight).map(|()| tight.0)
    });
    Ok(measured.collect::<Result<Vec<_>>>()?.into_iter().chain([bounds]).collect())
}
