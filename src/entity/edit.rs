//! Changes that reach the entities which an entity owns.

use anyhow::Result;

use super::Construction;
use crate::common::{Common, Pointer};
use crate::geometry::Vector;

impl Common {
    pub fn delete(&mut self, pointer: Pointer) -> Result<()> {
        for owned in self.entity(pointer)?.shape.owned() {
            self.delete(*owned)?;
        }
        self.remove(pointer)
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
