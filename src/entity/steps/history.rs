//! The shapes that an entity has had, and the steps that depend on each.

use anyhow::{Context, Result};

use super::Step;
use crate::common::{Common, Pointer, Relation, StepLink};
use crate::entity::Shape;

/// The time of an entity's own definition, which comes before any alteration.
pub const AS_DEFINED: u32 = 0;

impl Common {
    pub fn definition(&self, pointer: Pointer) -> Option<StepLink> {
        self.steps_that(Relation::Defines, pointer).first().copied()
    }

    /// The entities and variables that its definition and its alterations read.
    pub fn parents(&self, pointer: Pointer) -> Result<Vec<Pointer>> {
        let (mut parents, mut seen) = (Vec::new(), rustc_hash::FxHashSet::from_iter([pointer]));
        for link in
            self.definition(pointer).into_iter().chain(self.steps_that(Relation::Alters, pointer))
        {
            parents.extend(self.step(link.step)?.reads().into_iter().filter(|it| seen.insert(*it)));
        }
        Ok(parents)
    }

    /// The first step to alter it after some time.
    fn next_alteration(&self, pointer: Pointer, after: u32) -> Option<StepLink> {
        self.steps_that(Relation::Alters, pointer).into_iter().find(|link| link.order > after)
    }

    /// Its shape as a step of some time found it.
    pub fn shape_before(&self, pointer: Pointer, order: u32) -> Result<Shape> {
        let Some(link) = self.next_alteration(pointer, order.saturating_sub(1)) else {
            return Ok(self.entity(pointer)?.shape);
        };
        let mut altered = self.step(link.step)?.altered.into_iter();
        Ok(altered.find(|(it, _)| *it == pointer).context("a step has lost a shape")?.1)
    }

    /// Gives it the shape that it is to have just after some time. Later alterations are not redone.
    pub fn set_shape_after(&mut self, pointer: Pointer, order: u32, shape: Shape) -> Result<()> {
        match self.next_alteration(pointer, order) {
            Some(link) if shape.owned().is_empty() && shape.placement().is_none() => {
                self.set_shape_before(link, pointer, &shape)
            }
            _ => self.set_shape(pointer, shape),
        }
    }

    pub(super) fn set_shape_before(
        &mut self,
        link: StepLink,
        pointer: Pointer,
        shape: &Shape,
    ) -> Result<()> {
        let mut step = self.step(link.step)?;
        step.altered
            .iter_mut()
            .filter(|(it, _)| *it == pointer)
            .for_each(|it| it.1 = shape.clone());
        self.rewrite_step(link.step, &step)
    }

    /// The steps that read it as it is just after some time.
    pub fn readers_after(&self, pointer: Pointer, order: u32) -> Vec<StepLink> {
        let until = self.next_alteration(pointer, order).map_or(u32::MAX, |link| link.order);
        let mut readers = self.steps_that(Relation::Reads, pointer);
        readers.retain(|link| link.order > order && link.order <= until);
        readers
    }

    /// The steps that must be done again after this one.
    pub fn successors(&self, step: &Step) -> Vec<StepLink> {
        let defined =
            step.outputs.iter().flat_map(|output| self.readers_after(*output, AS_DEFINED));
        let altered =
            step.altered.iter().flat_map(|(curve, _)| self.readers_after(*curve, step.order));
        defined.chain(altered).collect()
    }

    /// What a step defines or alters, as far as that is still there.
    pub fn results(&self, step: &Step) -> Vec<Pointer> {
        let all = step.outputs.iter().chain(step.altered.iter().map(|(pointer, _)| pointer));
        all.copied().filter(|pointer| self.is_live(*pointer)).collect()
    }
}
