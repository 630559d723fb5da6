//! How much room a picture takes.

use anyhow::Result;
use rayon::prelude::*;

use super::Scene;
use super::lens::Lens;
use crate::common::Symbology;
use crate::entity::walk::{Surfaces, Visit, Visitor, Walk};
use crate::entity::{Entity, Stroke};
use crate::geometry::{Affine, Bounds};

struct Outline<'a> {
    scene: &'a Scene<'a>,
    lens: Option<Lens>,
    bounds: Bounds,
}

impl Visitor for Outline<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        (self.lens.is_some() || !self.bounds.contains(&visit.bounds)) && self.scene.shows(visit)
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        if let (Some(lens), Some(by)) = (self.lens, placement) {
            let patches = self.scene.common.patches(entity)?;
            let silhouettes = patches.iter().flat_map(|patch| lens.silhouettes(patch, by));
            silhouettes.for_each(|path| self.bounds.merge(&path.bounds()));
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        match self.lens {
            Some(lens) => lens.strokes(stroke).iter().for_each(|it| it.extend(&mut self.bounds)),
            None => stroke.extend(&mut self.bounds),
        }
    }
}

/// The tight box around all that is visible, in the view's coordinates.
pub fn picture_bounds(scene: &Scene<'_>) -> Result<Bounds> {
    let (common, to_view) = (scene.common, scene.view.model_to_local());
    let (walk, lens) =
        (Walk::new(common, Some(to_view)).with(Surfaces::Measured), scene.lens(&to_view));
    let is_plan = to_view == Affine::IDENTITY;
    let in_view = |bounds: &Bounds| if is_plan { *bounds } else { bounds.placed(&to_view) };
    let shares = common.batches().try_fold(
        || Bounds::EMPTY,
        |bounds, batch| {
            let mut outline = Outline { scene, lens, bounds };
            for (_, entry) in batch.filter(|(_, entry)| common.is_in_hand(entry)) {
                if lens.is_some() || !outline.bounds.contains(&in_view(&entry.bounds)) {
                    walk.entity(&entry, &mut outline)?;
                }
            }
            Ok(outline.bounds)
        },
    );
    let mut bounds = Bounds::from_iter(shares.collect::<Result<Vec<_>>>()?);
    if let Some(lens) = lens.filter(|_| !bounds.is_empty()) {
        // The picture turns about its own plane.
        [bounds.min.z, bounds.max.z] = [lens.eye.z - lens.distance; 2];
    }
    Ok(bounds)
}
