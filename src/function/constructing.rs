//! Running a function, and keeping the step of a construction.

use anyhow::{Context, Result, ensure};

use super::{Draft, Function, Given, Parameter, Value, Work};
use crate::common::{Common, Flags, Pointer, Relation, StepLink};
use crate::entity::steps::{AS_DEFINED, Step};
use crate::entity::{Construction, Detached, Shape, annotation, templates};
use crate::text::{counted, excerpt};

/// What a construction came to, in the place where its step now is.
pub struct Built {
    pub made: Vec<Detached>,
    pub altered: Vec<(Pointer, Shape)>,
    pub blanked: Vec<Pointer>,
    pub warnings: Vec<String>,
    pub implied: Given,
    pub chooses_fonts: bool,
}

/// Runs a construction, and notes in its step what it decides.
pub fn build(
    common: &Common,
    function: &Function,
    given: &Given,
    step: &mut Step,
) -> Result<Built> {
    let mut draft = Draft::of(common, step);
    draft.form = function.manual_form;
    function.build.context("it is not a construction")?(&mut draft, given)?;
    (step.decisions, step.outlives_outputs) = (draft.decisions, draft.outlives_outputs);
    let mut built = Built {
        made: draft.made,
        altered: draft.altered,
        blanked: draft.blanked,
        warnings: draft.warnings,
        implied: draft.implied,
        chooses_fonts: draft.chooses_fonts,
    };
    let count: usize = built.made.iter().map(Detached::count).sum();
    ensure!(
        count <= 2 * Parameter::MOST_COPIES as usize,
        "it would make {count} entities, which is past the limit"
    );
    let mut parents = Vec::new();
    for (_, value) in
        given.0.iter().filter(|(_, it)| matches!(it, Value::Pick(_) | Value::Position(_)))
    {
        value.clone().visit_pointers(&mut |pointer| parents.push(*pointer));
    }
    for made in &mut built.made {
        made.entity.construction =
            Construction::of(made.entity.shape.type_number(), draft.form, &parents);
    }
    if let Some(placement) = &step.placement {
        built.made = built.made.into_iter().map(|made| made.placed(placement)).collect();
        built.altered.iter_mut().for_each(|(_, shape)| shape.place(placement));
    }
    Ok(built)
}

/// An entity cannot depend on itself, so a number that was measured from it stays as it is.
pub(super) fn apart_from(target: Pointer, value: &Value) -> Value {
    if !matches!(value, Value::Traced(..)) {
        return value.clone();
    }
    let mut numbers = value.numbers();
    for number in &mut numbers {
        number.formula.take_if(|formula| formula.references.iter().any(|it| it.pointer == target));
    }
    value.with_numbers(numbers)
}

impl Work<'_> {
    pub fn call(&mut self, function: &Function, given: &Given) -> Result<()> {
        match function.build {
            Some(_) => self.construct(function, given)?,
            None => (function.core)(self, given)?,
        }
        let freed = self.common.settle_deletions()?;
        self.tell_of_freed(freed);
        Ok(())
    }

    pub(super) fn tell_of_freed(&mut self, count: usize) {
        if count > 0 {
            self.add_to_confirmation(format!("{} FREED", counted(count, "ENTITY", "ENTITIES")));
        }
    }

    pub(super) fn add_to_confirmation(&mut self, more: String) {
        let so_far = self.effects.confirmation.take().map(|line| line + "; ");
        self.effects.confirmation = Some(so_far.unwrap_or_default() + &more);
    }

    /// Builds for the first time, and makes the alterations.
    fn begin_step(&mut self, function: &Function, given: &Given) -> Result<(Step, Vec<Detached>)> {
        let mut step = Step::new(self.common, function.key, Vec::new());
        let built = build(self.common, function, given, &mut step)?;
        // Only a step that is kept needs them. That of a drafting entity always is, so that its text can move; and
        // so is that of a surface or a curve in space, which no other statement would spell.
        if given.0.iter().any(|(_, value)| value.has_source())
            || built.made.iter().any(|made| {
                matches!(
                    made.entity.shape,
                    Shape::Annotation(_)
                        | Shape::Body(_)
                        | Shape::SpaceCurve(_)
                        | Shape::Arrow(_)
                        | Shape::Tool(_)
                )
            })
        {
            step.arguments =
                given.0.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        }
        built.warnings.into_iter().for_each(|warning| self.warn(warning));
        for pointer in built.blanked {
            self.common.update(pointer, |entry| entry.flags |= Flags::BLANKED)?;
        }
        for (pointer, shape) in built.altered {
            let is_member = self.common.entry(pointer)?.flags.contains(Flags::MEMBER);
            ensure!(
                !is_member,
                "{} is a member of a group or a composite curve, and cannot be cut; explode that first",
                excerpt(&self.common.label(pointer))
            );
            self.warn_of_copies(pointer);
            step.altered.push((pointer, self.common.entity(pointer)?.shape));
            self.common.set_shape(pointer, shape)?;
        }
        Ok((step, built.made))
    }

    /// To cut them too would open their outlines, as a fillet is not copied with its curves.
    fn warn_of_copies(&mut self, curve: Pointer) {
        let is_copying = |link: &StepLink| {
            let key = self.common.step(link.step).map(|step| step.key).unwrap_or_default();
            key.starts_with("array.") || key.starts_with("mirror.")
        };
        if self.common.steps_that(Relation::Reads, curve).iter().any(is_copying) {
            let label = excerpt(&self.common.label(curve));
            self.warn(format!(
                "{label} was mirrored or arrayed before this cut, which its copies do not get"
            ));
        }
    }

    fn construct(&mut self, function: &Function, given: &Given) -> Result<()> {
        let (mut step, made) = self.begin_step(function, given)?;
        for made in made {
            self.suit_text_to(&made.entity.shape);
            step.outputs.push(self.attach(made)?);
        }
        self.effects.created = step.outputs.first().copied();
        match step.outputs.len() {
            0 => self.confirm(format!("{} CHANGED", self.common.label(step.altered[0].0)))?,
            1 => {}
            count => self.confirm(format!("{count} ENTITIES MADE"))?,
        }
        if !step.arguments.is_empty() {
            self.common.add_step(&step)?;
        }
        Ok(())
    }

    /// On a sheet that is not at full size, text must be larger or smaller to be plotted at the usual one.
    fn suit_text_to(&mut self, shape: &Shape) {
        let modals = &mut self.common.modals;
        if let Shape::Annotation(sheet) = shape
            && sheet.kind == annotation::Kind::Sheet
            && !(0.8..1.25).contains(&(sheet.style.size / modals.text_height()))
        {
            modals.text_size.get_or_insert(sheet.style.size);
        }
    }

    pub fn attach(&mut self, made: Detached) -> Result<Pointer> {
        self.effects.has_placed |= made.draws_template();
        let pointer = self.common.attach(made)?;
        self.check_nesting(pointer).map(|()| pointer)
    }

    pub fn check_nesting(&self, pointer: Pointer) -> Result<()> {
        let limit = templates::DEEPEST_NESTING;
        ensure!(
            self.common.nesting(pointer)? <= limit,
            "groups and arrays would be nested more than {limit} deep"
        );
        Ok(())
    }

    /// Gives an entity what a construction makes, in place of making a new one.
    pub fn redefine(&mut self, target: Pointer, function: &Function, given: &Given) -> Result<()> {
        ensure!(
            function.build.is_some(),
            "{} is not a construction, so it cannot redefine",
            function.major
        );
        let given =
            Given(given.0.iter().map(|(name, value)| (*name, apart_from(target, value))).collect());
        let (mut step, mut made) = self.begin_step(function, &given)?;
        let label = excerpt(&self.common.label(target));
        ensure!(
            !step.reads().contains(&target),
            "{label} would depend on itself, and a cycle is refused"
        );
        ensure!(made.len() == 1, "that makes {} entities, and {label} is one", made.len());
        let was_curve = self.common.entity(target)?.shape.path().is_some();
        let is_member = self.common.entry(target)?.flags.contains(Flags::MEMBER);
        self.common.free(&[target])?;
        step.outputs.push(target);
        if !step.arguments.is_empty() {
            // Before the shape is given, as an owner that owned itself could not even be looked at.
            let link = self.common.add_step(&step)?;
            super::regeneration::schedule(self.common, vec![link])?;
        }
        let stays_curve = !(is_member && was_curve) || made[0].entity.shape.path().is_some();
        ensure!(
            stays_curve,
            "{label} is a member of a group or a composite curve, so it must stay a simple curve"
        );
        self.give_shape(target, made.remove(0))?;
        self.confirm(format!("{label} REDEFINED"))?;
        self.regenerate(self.common.readers_after(target, AS_DEFINED))
    }

    /// As its definition gives it, before any alteration.
    pub(super) fn give_shape(&mut self, pointer: Pointer, made: Detached) -> Result<()> {
        if !self.common.steps_that(Relation::Alters, pointer).is_empty() {
            ensure!(
                made.entity.shape.path().is_some() || matches!(made.entity.shape, Shape::Body(_)),
                "it has been cut or edited, so it must stay a simple curve or a surface"
            );
            return self.common.set_shape_after(pointer, AS_DEFINED, made.entity.shape);
        }
        self.effects.has_placed |= made.draws_template();
        self.common.reattach(pointer, made)?;
        self.check_nesting(pointer)
    }
}
