//! Walking an entity down through its templates to the strokes of its picture.

use anyhow::Result;

use super::skins::is_curved_rule;
use super::templates::{Template, shows_in_instances};
use super::{Entity, Stroke};
use crate::common::{Colour, Common, Entry, Font, Level, Pen, Symbology};
use crate::geometry::{Affine, Bounds, Vector};

/// An entity met on the way down.
#[derive(Clone, Copy, Debug)]
pub struct Visit<'a> {
    pub entry: &'a Entry,
    /// A box that holds it, in the coordinates of the walk.
    pub bounds: Bounds,
    /// Its own, but for what it takes from the instance that holds it.
    pub symbology: Symbology,
}

/// What a walk gives of a surface besides its own strokes, in the coordinates of the walk.
#[derive(Clone, Copy, Debug)]
pub enum Surfaces {
    Plain,
    /// A dot wherever it reaches furthest along an axis, so that a box round its strokes holds it.
    Measured,
    /// Its silhouettes, if there is a direction to the eye. Without its paths, it has only its edges.
    Seen {
        eye: Option<Vector>,
        has_paths: bool,
    },
}

pub trait Visitor {
    /// False for one that only looks at entities, so that no strokes need be made.
    const TAKES_STROKES: bool = true;

    /// Whether to go into an entity. Nothing but its TAB1 entry has been read yet.
    fn enter(&mut self, visit: &Visit<'_>) -> bool;

    /// Before its strokes, with what takes it to the coordinates of the walk.
    fn entity(&mut self, _entity: &Entity, _placement: Option<&Affine>) -> Result<()> {
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology);

    /// The symbology that an instance hands down to the members that ask for it.
    fn handed_down(&self, instance: Symbology) -> Symbology {
        instance
    }
}

/// A member on level 0 takes its instance's level, and one by template its colour or font.
pub fn inherit(mut own: Symbology, instance: &Symbology) -> Symbology {
    if own.level == Level(0) {
        own.level = instance.level;
    }
    if own.colour == Colour::ByTemplate {
        own.colour = instance.colour;
    }
    if own.pen == Pen::BY_TEMPLATE {
        own.pen = instance.pen;
    }
    if own.font == Font::BY_TEMPLATE {
        own.font = instance.font;
    }
    own
}

pub struct Walk<'a> {
    common: &'a Common,
    /// From the entities' coordinates to the walk's; `None` if they are the same.
    placement: Option<Affine>,
    instance: Option<Symbology>,
    surfaces: Surfaces,
}

impl<'a> Walk<'a> {
    pub fn new(common: &'a Common, placement: Option<Affine>) -> Self {
        Self { common, placement, instance: None, surfaces: Surfaces::Plain }
    }

    pub fn with(self, surfaces: Surfaces) -> Self {
        Self { surfaces, ..self }
    }

    fn strokes(&self, entry: &Entry, entity: &Entity, draw: &mut dyn FnMut(Stroke)) -> Result<()> {
        let may_curve = entry.is_surface() || entity.thickness.is_some();
        if !may_curve || matches!(self.surfaces, Surfaces::Plain) {
            entity.strokes(draw);
            return Ok(());
        }
        let (patches, linear) =
            (self.common.patches(entity)?, self.placement.unwrap_or(Affine::IDENTITY).linear);
        let is_own = entity.thickness.is_none() && !entry.is_complex() && !patches.is_empty();
        match self.surfaces {
            Surfaces::Seen { has_paths: false, .. } if is_own => {
                Stroke::of_patches(&patches, None, draw)
            }
            _ => entity.strokes(draw),
        }
        match self.surfaces {
            Surfaces::Seen { eye, .. } => {
                let eye = eye.and_then(|eye| Some(linear.try_inverse()? * eye));
                let silhouettes = eye
                    .iter()
                    .flat_map(|eye| patches.iter().flat_map(|patch| patch.silhouettes(*eye)));
                silhouettes.for_each(|path| Stroke::of_path(&path, draw));
            }
            _ => {
                let axes = [0, 1, 2].map(|axis| {
                    linear.row(axis).transpose().try_normalize(0.0).unwrap_or_default()
                });
                patches
                    .iter()
                    .flat_map(|patch| patch.extremes(&axes))
                    .map(Stroke::Dot)
                    .for_each(draw);
            }
        }
        Ok(())
    }

    pub fn entity<V: Visitor>(&self, entry: &Entry, visitor: &mut V) -> Result<()> {
        let symbology =
            self.instance.map_or(entry.symbology, |outer| inherit(entry.symbology, &outer));
        let bounds = self.placement.as_ref().map_or(entry.bounds, |by| entry.bounds.placed(by));
        if entry.bounds.is_empty() || !visitor.enter(&Visit { entry, bounds, symbology }) {
            return Ok(());
        }
        let entity = self.common.decode(entry)?;
        if self.instance.is_some() && !shows_in_instances(&entity) {
            return Ok(());
        }
        visitor.entity(&entity, self.placement.as_ref())?;
        if V::TAKES_STROKES {
            self.strokes(entry, &entity, &mut |stroke| match &self.placement {
                Some(by) => visitor.stroke(stroke.placed(by), &symbology),
                None => visitor.stroke(stroke, &symbology),
            })?;
        }
        if !entry.draws_others() {
            return Ok(());
        }
        let mut inner = Self { instance: Some(visitor.handed_down(symbology)), ..*self };
        let drops_rules =
            entry.is_surface() && matches!(self.surfaces, Surfaces::Seen { has_paths: false, .. });
        for owned in entity.shape.owned() {
            if !(drops_rules && is_curved_rule(&self.common.entity(*owned)?)) {
                inner.entity(&self.common.entry(*owned)?, visitor)?;
            }
        }
        let Some(placement) = entity.shape.placement() else { return Ok(()) };
        let master = self.common.entry(placement.template)?;
        let members = self.common.record::<Template>(placement.template)?.members;
        for copy in placement.copies() {
            let copy = self.placement.map_or(copy, |outer| outer.after(&copy));
            let bounds = master.bounds.placed(&copy);
            if visitor.enter(&Visit { entry, bounds, symbology }) {
                inner.placement = Some(copy);
                for member in &members {
                    inner.entity(&self.common.entry(*member)?, visitor)?;
                }
            }
        }
        Ok(())
    }
}
