//! Boxes around entities and parts.

use anyhow::Result;

use super::walk::{Visit, Visitor, Walk};
use super::{Entity, Stroke};
use crate::common::{Common, Symbology};
use crate::geometry::{Bounds, Point, font};

impl Stroke {
    /// Grows `bounds` to hold the stroke. Text counts as the box of its capitals.
    pub fn extend(&self, bounds: &mut Bounds) {
        match self {
            Self::Dot(point) => bounds.include(*point),
            Self::Segment(ends) => ends.iter().for_each(|end| bounds.include(*end)),
            Self::Arc(arc) => arc.extend(bounds),
            Self::Area(corners) => corners.iter().for_each(|corner| bounds.include(*corner)),
            Self::Text { text, placement } => {
                let max = Point::new(font::width(text), 1.0, 0.0);
                bounds.merge(&Bounds { min: Point::origin(), max }.placed(placement));
            }
        }
    }
}

impl Common {
    /// A box that holds an entity: tight, but for the templates that it draws.
    pub(super) fn rough_bounds(&self, entity: &Entity) -> Result<Bounds> {
        let mut bounds = Bounds::EMPTY;
        entity.strokes(&mut |stroke| stroke.extend(&mut bounds));
        if let Some(placement) = entity.shape.placement() {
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
    let (walk, mut tight) = (Walk::new(common, None), Tight(Bounds::EMPTY));
    for (_, entry) in common.model() {
        walk.entity(&entry, &mut tight)?;
    }
    Ok(tight.0)
}
