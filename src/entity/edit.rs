//! Changes that reach the entities which an entity owns.

use anyhow::Result;

use super::{Composite, Link, Shape};
use crate::common::{Common, Pointer, Symbology};

impl Common {
    pub fn delete(&mut self, pointer: Pointer) -> Result<()> {
        for owned in self.entity(pointer)?.shape.owned() {
            self.delete(*owned)?;
        }
        self.remove(pointer)
    }

    /// Changes how an entity looks; the members of a group or a composite curve change with it.
    pub fn restyle(&mut self, pointer: Pointer, change: &dyn Fn(&mut Symbology)) -> Result<()> {
        if self.entry(pointer)?.is_complex() {
            for member in self.entity(pointer)?.shape.owned() {
                self.restyle(*member, change)?;
            }
        }
        self.update(pointer, |entry| change(&mut entry.symbology))
    }

    /// Brings an owner up to date with its members, when their shapes have changed.
    pub fn refit(&mut self, pointer: Pointer) -> Result<()> {
        let mut entity = self.entity(pointer)?;
        if let Shape::Composite(composite) = &entity.shape {
            let link =
                |(curve, link): (&Pointer, &Link)| Ok((*curve, self.path(*curve)?, link.reversed));
            if let Ok(links) =
                composite.curves.iter().zip(&composite.links).map(link).collect::<Result<Vec<_>>>()
            {
                entity.shape = Composite::of(self, &links).into();
            }
        }
        self.replace(pointer, &entity)
    }
}
