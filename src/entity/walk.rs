//! Walking an entity down through its templates to the strokes of its picture.

use anyhow::Result;

use super::Stroke;
use super::templates::{Template, shows_in_instances};
use crate::common::{Colour, Common, Entry, Font, Level, Pen, Symbology};
use crate::geometry::{Affine, Bounds};

/// An entity met on the way down.
#[derive(Clone, Copy, Debug)]
pub struct Visit<'a> {
    pub entry: &'a Entry,
    /// A box that holds it, in the coordinates of the walk.
    pub bounds: Bounds,
    /// Its own, but for what it takes from the instance that holds it.
    pub symbology: Symbology,
}

pub trait Visitor {
    /// Whether to go into an entity. Nothing but its TAB1 entry has been read yet.
    fn enter(&mut self, visit: &Visit<'_>) -> bool;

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
}

impl<'a> Walk<'a> {
    pub fn new(common: &'a Common, placement: Option<Affine>) -> Self {
        Self { common, placement, instance: None }
    }

    pub fn entity(&self, entry: &Entry, visitor: &mut impl Visitor) -> Result<()> {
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
        entity.strokes(&mut |stroke| match &self.placement {
            Some(by) => visitor.stroke(stroke.placed(by), &symbology),
            None => visitor.stroke(stroke, &symbology),
        });
        if !entry.draws_others() {
            return Ok(());
        }
        let mut inner = Self { instance: Some(visitor.handed_down(symbology)), ..*self };
        for owned in entity.shape.owned() {
            inner.entity(&self.common.entry(*owned)?, visitor)?;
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
