//! Moving entities, and what that does to their steps.
//!
//! A step moves along if all the entities that it reads and defines do. An entity that moves without
//! its parents is freed from them, and one that stays while a parent moves is regenerated.

use std::collections::BTreeSet;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::Step;
use crate::common::{Common, Pointer, Relation, StepLink};
use crate::entity::Shape;
use crate::entity::nc::Tool;
use crate::geometry::Affine;

#[derive(Debug, Default)]
pub struct Moved {
    /// The steps that must be done again.
    pub stale: Vec<StepLink>,
    pub freed: usize,
    /// Imported dimensions that are now only their pictures.
    pub dimensions_lost: usize,
    /// Those that have become ours.
    pub adopted: Vec<Pointer>,
}

impl Common {
    pub fn move_entities(&mut self, selection: &[Pointer], by: &Affine) -> Result<Moved> {
        let (mut report, mut moved) = (Moved::default(), Vec::new());
        for pointer in selection {
            self.move_one(*pointer, by, &mut moved, &mut report)?;
        }
        let relations = [Relation::Defines, Relation::Reads];
        let touched: BTreeSet<StepLink> = moved
            .iter()
            .flat_map(|it| relations.map(|relation| self.steps_that(relation, *it)))
            .flatten()
            .collect();
        let is_moved: FxHashSet<Pointer> =
            if touched.is_empty() { FxHashSet::default() } else { moved.iter().copied().collect() };
        let (mut carried, mut leaving, mut lone_trims) =
            (FxHashSet::default(), Vec::new(), Vec::new());
        for link in &touched {
            let mut step = self.step(link.step)?;
            let curves = step.altered.iter_mut().filter(|(curve, _)| is_moved.contains(curve));
            let has_moved_curve = curves.map(|(_, shape)| shape.place(by)).count() > 0;
            if self.moves_whole(&step, &is_moved, by) {
                step.placement = Some(step.placement.map_or(*by, |earlier| by.after(&earlier)));
                carried.insert(link.order);
            } else if has_moved_curve && step.outlives_outputs {
                lone_trims.push(link.step);
            } else {
                leaving.extend(step.outputs.iter().filter(|output| is_moved.contains(output)));
            }
            self.rewrite_step(link.step, &step)?;
        }
        for step in lone_trims {
            report.freed += self.dissolve(step)?.len();
        }
        report.freed += self.free(&leaving)?;
        if carried.len() < touched.len() {
            let readers =
                moved.iter().flat_map(|pointer| self.steps_that(Relation::Reads, *pointer));
            report.stale = readers.filter(|link| !carried.contains(&link.order)).collect();
        }
        Ok(report)
    }

    fn moves_whole(&self, step: &Step, moved: &FxHashSet<Pointer>, by: &Affine) -> bool {
        // It is nothing to a toolpath where its tool is, but only how large.
        let is_tool = |pointer: &Pointer| {
            (by.scale() - 1.0).abs() < 1e-12
                && self.entry(*pointer).is_ok_and(|it| it.kind == Tool::TYPE_NUMBER)
        };
        let follows = |pointer: &Pointer| moved.contains(pointer) || !self.is_entity(*pointer);
        step.reads().iter().all(|it| follows(it) || is_tool(it)) && step.outputs.iter().all(follows)
    }

    fn move_one(
        &mut self,
        pointer: Pointer,
        by: &Affine,
        moved: &mut Vec<Pointer>,
        report: &mut Moved,
    ) -> Result<()> {
        let mut entity = self.entity(pointer)?;
        for owned in entity.shape.owned() {
            self.move_one(*owned, by, moved, report)?;
        }
        if !by.is_plain_move() {
            report.adopted.extend(self.adopt(&mut entity).then_some(pointer));
        }
        report.dimensions_lost +=
            usize::from(matches!(entity.shape, Shape::Dimension(_)) && !by.is_plain_move());
        entity.place(by);
        moved.push(pointer);
        self.replace(pointer, &entity)
    }
}
