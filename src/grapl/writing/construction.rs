//! One step of a part as its statement, with the modals before it and the changes after it.

use anyhow::{Context, Result};

use super::modals;
use super::part::{UNSET_LEVEL, Writer};
use super::planning::Plan;
use super::script::{Line, mark};
use super::spelling::{array, tidy};
use crate::common::drafting::{Alignment, Drafting, IsometricFace};
use crate::common::{Entry, Flags, Modals, Pointer, Symbology};
use crate::entity::annotation::Style;
use crate::entity::nc::Toolpath;
use crate::entity::steps::Step;
use crate::entity::{Detached, Entity, Plane, Shape};
use crate::function::Decision;
use crate::geometry::Affine;
use crate::text::exact_number;

impl Writer<'_> {
    pub(super) fn construction(&mut self, plan: &Plan) -> Result<()> {
        let Plan { step, function, given, built, .. } = plan;
        let result = *self.part.results(step).first().context("a step has no results")?;
        let result = self.part.entry(result)?;
        let shape = step.outputs.first().and_then(|it| Some(self.part.entity(*it).ok()?.shape));
        self.set_modals(self.modals_for(plan, &result, shape.as_ref()))?;

        let made = |output: &Pointer| self.part.is_live(*output).then(|| self.made(*output));
        self.lines.push(Line {
            text: self.speller()?.statement(function, given, self.part),
            made: step.outputs.iter().map(made).map(Option::transpose).collect::<Result<_>>()?,
            takes_name: function.creates,
            is_parameter: false,
        });
        if let Some(Shape::Annotation(it)) = shape {
            let as_made = Style::of(&self.modals, it.kind.is_dimension());
            let changes = modals::drafting(&as_made.drafting, &it.style.drafting);
            changes.for_each(|words| self.say(format!("MODIFY/MADE(1), {words}")));
        }
        if let Shape::Toolpath(Toolpath { shown_line: line @ 1.., .. }) =
            self.part.decode(&result)?.shape
        {
            self.say(format!("NCSHOW/MADE(1), {line}"));
        }
        if let Some(by) = step.placement.filter(|_| plan.is_moved_after) {
            self.moves(&by, &step.plane);
        }
        self.dress_outputs(step, &built.made)?;
        // A list that leaves out position 1 blanks its base, which may have been unblanked since.
        for base in &built.blanked {
            if self.part.entry(*base).is_ok_and(|it| !it.flags.contains(Flags::BLANKED)) {
                self.say(format!("UNBLANK/{}", mark(*base)));
            }
        }
        Ok(())
    }

    /// `shape` is that of the first thing that the step made.
    fn modals_for(&self, plan: &Plan, result: &Entry, shape: Option<&Shape>) -> Modals {
        let mut modals = Modals {
            work_view: plan.view,
            depth: plan.step.plane.depth,
            layout: result.flags.layout(),
            ..self.modals.clone()
        };
        if plan.built.made.iter().any(|made| made.entity.symbology.level == UNSET_LEVEL) {
            modals.symbology = result.symbology;
        }
        take_decisions(&mut modals, &plan.step);
        match shape {
            Some(Shape::Body(body)) => modals.surface_paths = body.paths,
            Some(Shape::Annotation(it)) => {
                let placement = plan.step.placement.filter(|_| plan.is_moved_after);
                modals.text_size = Some(it.style.size / placement.map_or(1.0, |by| by.scale()));
                modals.drafting_standard = it.style.standard;
                let Drafting { alignment, isometric, slant, arrowhead, .. } = modals.drafting;
                modals.drafting = match it.kind.is_dimension() {
                    true => Drafting { alignment, isometric, ..it.style.drafting.clone() },
                    false => Drafting { slant, arrowhead, ..modals.drafting },
                };
            }
            _ => {}
        }
        modals
    }

    /// Gives each the look that it has in the part, and deletes those that have gone from it.
    fn dress_outputs(&mut self, step: &Step, as_built: &[Detached]) -> Result<()> {
        let (current, mut gone) = (self.modals.symbology, Vec::new());
        for (index, (output, made)) in step.outputs.iter().zip(as_built).enumerate() {
            let (reference, own) = (format!("MADE({})", index + 1), made.entity.symbology);
            if !self.part.is_live(*output) {
                gone.push(reference);
                continue;
            }
            let symbology: Symbology = if own.level == UNSET_LEVEL { current } else { own };
            let entity = Entity { symbology, ..made.entity.clone() };
            self.dress(*output, &reference, &entity)?;
            self.restyle(*output, &reference, &Detached { entity, ..made.clone() })?;
        }
        if !gone.is_empty() {
            self.say(format!("DELETE/{}", gone.join(", ")));
        }
        Ok(())
    }

    /// Moves what was just made, by a placement that leaves the normal of its plane as it is.
    fn moves(&mut self, by: &Affine, plane: &Plane) {
        let seen = plane.frame.vector_to_local(by.vector(plane.frame.x));
        let (turn, scale) = (tidy(seen.y.atan2(seen.x).to_degrees()), by.scale());
        let lines = [
            (by.linear.determinant() < 0.0)
                .then(|| "MIRROR/MADE(0), ABOUT, 0, 0, 1, 0, MOVE".to_owned()),
            (turn != 0.0)
                .then(|| format!("ROTATE/MADE(0), ABOUT, 0, 0, ANGLE, {}", exact_number(turn))),
            (scale != 1.0)
                .then(|| format!("SCALE/MADE(0), ABOUT, [0, 0, 0], BY, {}", exact_number(scale))),
            (by.translation.amax() > 0.0)
                .then(|| format!("TRANSLATE/MADE(0), {}", array(by.translation.as_slice()))),
        ];
        lines.into_iter().flatten().for_each(|line| self.say(line));
    }
}

/// Sets the modals as a step found them.
fn take_decisions(modals: &mut Modals, step: &Step) {
    let decided = |decision: Decision| {
        step.decisions.iter().find(|(kind, _)| *kind == decision as u8).map(|it| it.1)
    };
    step.restore_settings(modals);
    let own = &mut modals.drafting;
    modals.text_size = decided(Decision::Size).or(modals.text_size);
    modals.active_angle =
        decided(Decision::Angle).map_or(modals.active_angle, |angle| tidy(angle.to_degrees()));
    own.slant = decided(Decision::Slant).unwrap_or(own.slant);
    own.alignment = decided(Decision::Alignment).map_or(own.alignment, Alignment::at);
    own.isometric = decided(Decision::IsometricFace).map_or(own.isometric, IsometricFace::at);
}
