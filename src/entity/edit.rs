//! Changes that reach the entities which an entity owns.

use anyhow::Result;

use super::Construction;
use crate::common::{Common, Pointer, Symbology};
use crate::geometry::Vector;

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

    /// Moves an entity. It keeps its construction only if `moves` holds for all its parents,
    /// since otherwise it is no longer what they define.
    pub fn translate(
        &mut self,
        pointer: Pointer,
        offset: Vector,
        moves: &dyn Fn(&Pointer) -> bool,
    ) -> Result<()> {
        let mut entity = self.entity(pointer)?;
        for owned in entity.shape.owned() {
            self.translate(*owned, offset, moves)?;
        }
        entity.shape.translate(offset);
        if !entity.construction.parents.iter().all(moves) {
            entity.construction = Construction::default();
        }
        self.replace(pointer, &entity)
    }
}
