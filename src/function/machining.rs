//! What toolpaths need of a draft, and how one that cannot follow its geometry is marked.

use anyhow::{Context, Result, ensure};

use super::{Draft, Work};
use crate::common::{Modals, Pointer, Setting};
use crate::entity::Shape;
use crate::entity::nc::Toolpath;
use crate::entity::steps::Step;
use crate::machining::Generation;
use crate::text::excerpt;

/// The numbers under which a step keeps its generation parameters. They are filed.
const UNIT_DECISION: u8 = 99;
const FIRST_SETTING: u8 = 100;

impl Step {
    pub fn is_generation_parameter(decision: u8) -> bool {
        decision >= UNIT_DECISION
    }

    /// As it is kept. `None` if the step makes no toolpath.
    pub fn setting(&self, setting: Setting) -> Option<f64> {
        self.decisions
            .iter()
            .find(|(kind, _)| *kind == FIRST_SETTING + setting as u8)
            .map(|it| it.1)
    }

    /// Sets the N/C modals as it found them.
    pub fn restore_settings(&self, modals: &mut Modals) {
        for setting in Setting::ALL {
            self.setting(*setting).inspect(|kept| modals.machining.set(*setting, *kept));
        }
    }
}

impl Draft<'_> {
    /// The N/C modals, as they were when it was first done.
    pub fn generation(&mut self) -> Result<Generation> {
        let modals = &self.common.modals;
        let mut decide = |kind: u8, value: f64| {
            let known = self.decisions.iter().find(|(own, _)| *own == kind).map(|it| it.1);
            self.decisions.extend(known.is_none().then_some((kind, value)));
            known.unwrap_or(value)
        };
        let millimetres = decide(UNIT_DECISION, modals.millimetres());
        let setting =
            |it: &Setting| it.check(decide(FIRST_SETTING + *it as u8, modals.machining.get(*it)));
        let settings = Setting::ALL.iter().map(setting).collect::<Result<_>>()?;
        ensure!(millimetres > 0.0, "it has no unit");
        Ok(Generation { settings, millimetres })
    }
}

impl Work<'_> {
    /// Makes a toolpath again, with one of its generation parameters changed.
    pub fn change_setting(&mut self, toolpath: Pointer, setting: Setting, kept: f64) -> Result<()> {
        let label = excerpt(&self.common.label(toolpath));
        let definition = self
            .common
            .definition(toolpath)
            .and_then(|link| Some((link, self.common.step(link.step).ok()?)));
        let (link, mut step) = definition
            .filter(|(_, step)| step.decisions.iter().any(|(kind, _)| *kind == UNIT_DECISION))
            .with_context(|| {
                format!("{label} has no generation parameters: it was read, copied or edited")
            })?;
        step.decisions.retain(|(kind, _)| *kind != FIRST_SETTING + setting as u8);
        step.decisions.push((FIRST_SETTING + setting as u8, kept));
        self.common.rewrite_step(link.step, &step)?;
        self.redo(link, step.clone()).context(label)?;
        self.regenerate(self.common.successors(&step))
    }

    /// A toolpath that stays as it was would cut the wrong shape, and so must not be posted.
    pub(super) fn mark_as_stale(&mut self, pointer: Pointer) -> Result<()> {
        if self.common.entry(pointer).is_ok_and(|entry| entry.kind == Toolpath::TYPE_NUMBER)
            && let Shape::Toolpath(toolpath) = self.common.entity(pointer)?.shape
        {
            self.common.set_shape(pointer, Toolpath { is_stale: true, ..toolpath }.into())?;
        }
        Ok(())
    }
}
