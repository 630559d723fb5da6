//! An entity outside the tables, with copies of all that it owns.

use anyhow::Result;

use super::{Construction, Entity, Shape};
use crate::common::{Common, Flags, Pointer};
use crate::geometry::Affine;

#[derive(Clone, Debug)]
pub struct Detached {
    pub entity: Entity,
    /// `None` if what the shape points to is in the tables already, and is to become its members.
    pub owned: Option<Vec<Detached>>,
}

impl Detached {
    pub fn placed(mut self, by: &Affine) -> Self {
        self.entity.place(by);
        Self {
            owned: self.owned.map(|owned| owned.into_iter().map(|it| it.placed(by)).collect()),
            ..self
        }
    }

    /// It and all that it owns.
    pub fn count(&self) -> usize {
        1 + self.owned.iter().flatten().map(Self::count).sum::<usize>()
    }

    pub fn draws_template(&self) -> bool {
        self.entity.shape.placement().is_some()
            || self.owned.iter().flatten().any(Self::draws_template)
    }
}

impl Common {
    /// A copy that depends on nothing.
    pub fn detach(&self, pointer: Pointer) -> Result<Detached> {
        let mut entity = self.entity(pointer)?;
        entity.construction = Construction::default();
        entity.flags -= Flags::DORMANT | Flags::MEMBER;
        let owned = entity.shape.owned().iter().map(|owned| self.detach(*owned));
        Ok(Detached { owned: Some(owned.collect::<Result<_>>()?), entity })
    }

    pub fn attach(&mut self, Detached { mut entity, owned }: Detached) -> Result<Pointer> {
        self.attach_owned(&mut entity.shape, owned, &[])?;
        self.add(&entity)
    }

    /// Gives an entity the shape of another. It keeps its symbology and its attributes. The copies
    /// that it owns keep their symbology.
    pub fn reattach(
        &mut self,
        pointer: Pointer,
        Detached { entity: mut new, owned }: Detached,
    ) -> Result<()> {
        let old = self.entity(pointer)?;
        self.attach_owned(&mut new.shape, owned, old.shape.owned())?;
        new.shape.inherit(&old.shape);
        let (shape, construction, thickness) =
            (new.shape, new.construction, new.thickness.or(old.thickness));
        self.replace(pointer, &Entity { shape, construction, thickness, ..old })
    }

    fn reattach_copy(
        &mut self,
        pointer: Pointer,
        Detached { mut entity, owned }: Detached,
    ) -> Result<()> {
        let old = self.entity(pointer)?;
        self.attach_owned(&mut entity.shape, owned, old.shape.owned())?;
        self.replace(pointer, &Entity { symbology: old.symbology, flags: old.flags, ..entity })
    }

    fn attach_owned(
        &mut self,
        shape: &mut Shape,
        owned: Option<Vec<Detached>>,
        old: &[Pointer],
    ) -> Result<()> {
        let mut reusable = Vec::new();
        for pointer in old {
            let is_member = self.entry(*pointer)?.flags.contains(Flags::MEMBER);
            if is_member { self.set_membership(*pointer, false)? } else { reusable.push(*pointer) }
        }
        let mut reusable = reusable.into_iter();
        if let Some(owned) = owned {
            let mut pointers = Vec::new();
            for mut copy in owned {
                copy.entity.flags |= Flags::DORMANT;
                pointers.push(match reusable.next() {
                    Some(pointer) => self.reattach_copy(pointer, copy).map(|()| pointer)?,
                    None => self.attach(copy)?,
                });
            }
            shape.owned_mut().into_iter().for_each(|owned| *owned = std::mem::take(&mut pointers));
        } else {
            shape.owned().iter().try_for_each(|member| self.set_membership(*member, true))?;
        }
        reusable.try_for_each(|spare| self.delete(spare))
    }

    /// Removes a group or a composite curve that has taken in members, and lets them go.
    pub fn disband(&mut self, pointer: Pointer) -> Result<()> {
        let members =
            self.entity(pointer).map(|entity| entity.shape.owned().to_vec()).unwrap_or_default();
        if members.first().is_none_or(|first| {
            self.entry(*first).is_ok_and(|it| !it.flags.contains(Flags::MEMBER))
        }) {
            return Ok(());
        }
        members.iter().try_for_each(|member| self.set_membership(*member, false))?;
        self.remove(pointer)
    }

    fn set_membership(&mut self, pointer: Pointer, is_member: bool) -> Result<()> {
        self.update(pointer, |entry| entry.flags.set(Flags::DORMANT | Flags::MEMBER, is_member))
    }

    /// How many owners stand one within another, counting this entity if it is one.
    pub fn nesting(&self, pointer: Pointer) -> Result<usize> {
        if !self.entry(pointer)?.is_complex() {
            return Ok(0);
        }
        let shape = self.entity(pointer)?.shape;
        shape
            .owned()
            .iter()
            .try_fold(1, |deepest, owned| Ok(deepest.max(1 + self.nesting(*owned)?)))
    }
}
