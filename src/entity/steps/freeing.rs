//! Parting entities from their steps. What is freed keeps the shape that it has.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::Step;
use crate::common::{Common, Pointer, Relation};
use crate::entity::{Construction, Entity};

impl Common {
    /// Sees to the steps of whatever has been deleted. Returns how many entities that freed.
    pub fn settle_deletions(&mut self) -> Result<usize> {
        let (mut orphaned, mut bereft) = (BTreeSet::new(), BTreeSet::new());
        for pointer in self.take_removed() {
            orphaned.extend(self.steps_that(Relation::Reads, pointer));
            bereft.extend(self.definition(pointer));
        }
        let mut freed = Vec::new();
        for link in &orphaned {
            freed.extend(self.dissolve(link.step)?);
        }
        for link in bereft {
            if self.is_live(link.step) && self.is_spent(&self.step(link.step)?) {
                self.remove(link.step)?;
            }
        }
        self.take_removed();
        Ok(FxHashSet::from_iter(freed).len())
    }

    fn is_spent(&self, step: &Step) -> bool {
        let has_effect = step.outlives_outputs && !step.altered.is_empty();
        !has_effect && !step.outputs.iter().any(|output| self.is_live(*output))
    }

    /// Removes a step, and frees what it defined and what it altered. Returns those.
    pub fn dissolve(&mut self, pointer: Pointer) -> Result<Vec<Pointer>> {
        if !self.is_live(pointer) {
            return Ok(Vec::new());
        }
        let step = self.step(pointer)?;
        let was_needed = step.outlives_outputs || !self.is_spent(&step);
        self.remove(pointer)?;
        if !was_needed {
            return Ok(Vec::new());
        }
        step.outputs.iter().try_for_each(|output| self.forget_construction(*output))?;
        // If a trimmed curve went on following its definition, it would grow back.
        let altered: Vec<Pointer> =
            step.altered.iter().map(|it| it.0).filter(|it| self.is_live(*it)).collect();
        self.freeze(&altered)?;
        Ok(self.results(&step))
    }

    /// Parts entities or variables from their definitions. Returns how many had one.
    pub fn free(&mut self, pointers: &[Pointer]) -> Result<usize> {
        let mut by_step: BTreeMap<Pointer, FxHashSet<Pointer>> = BTreeMap::new();
        for pointer in pointers {
            if let Some(link) = self.definition(*pointer) {
                by_step.entry(link.step).or_default().insert(*pointer);
                self.forget_construction(*pointer)?;
            }
        }
        for (pointer, freed) in &by_step {
            let mut step = self.step(*pointer)?;
            step.outputs.iter_mut().filter(|it| freed.contains(it)).for_each(|it| *it = Pointer(0));
            if self.is_spent(&step) {
                self.remove(*pointer)?;
            } else {
                self.restate_step(*pointer, &step)?;
            }
        }
        Ok(by_step.values().map(FxHashSet::len).sum())
    }

    /// Frees entities, and makes the shapes that they have now the start of their histories. A trim is
    /// then part of the shape, while a fillet goes on following it.
    pub fn freeze(&mut self, pointers: &[Pointer]) -> Result<usize> {
        for pointer in pointers {
            for link in self.steps_that(Relation::Alters, *pointer) {
                let step = self.step(link.step)?;
                if step.outlives_outputs {
                    self.remove(link.step)?;
                } else {
                    self.set_shape_before(link, *pointer, &self.entity(*pointer)?.shape)?;
                }
            }
        }
        self.free(pointers)
    }

    fn forget_construction(&mut self, pointer: Pointer) -> Result<()> {
        if self.is_entity(pointer) {
            let entity = self.entity(pointer)?;
            if entity.construction != Construction::default() {
                self.replace(pointer, &Entity { construction: Construction::default(), ..entity })?;
            }
        }
        Ok(())
    }

    /// Takes a variable's name from it. It stays for as long as anything depends on it, and then
    /// returns true.
    pub fn retire_variable(&mut self, pointer: Pointer) -> Result<bool> {
        let is_in_use = !self.steps_that(Relation::Reads, pointer).is_empty();
        if is_in_use {
            self.drop_name(pointer)
        } else {
            self.remove(pointer)?
        }
        Ok(is_in_use)
    }
}
