//! Doing steps again, each after all that it depends on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering;

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashMap;

use super::constructing::{Built, build};
use super::{Draft, Function, Given, Position, Quantity, Value, Work};
use crate::common::{Common, Flags, Pointer, StepLink};
use crate::entity::steps::{Formula, Reference, Step};
use crate::entity::{Detached, Variable};
use crate::grapl;
use crate::text::{counted, excerpt, listed};

/// Failures that are named one by one. The rest are counted.
const MOST_REPORTED: usize = 20;

#[derive(Default)]
struct Node {
    successors: Vec<StepLink>,
    /// How many steps must be done before it.
    waiting: usize,
}

/// The stale steps and all that follow from them, in the order in which to do them.
pub(super) fn schedule(common: &Common, stale: Vec<StepLink>) -> Result<Vec<StepLink>> {
    let (mut graph, mut unseen): (FxHashMap<StepLink, Node>, Vec<StepLink>) = Default::default();
    for link in stale {
        unseen.extend(graph.insert(link, Node::default()).is_none().then_some(link));
    }
    while let Some(link) = unseen.pop() {
        let successors = common.successors(&common.step(link.step)?);
        for successor in &successors {
            let node = graph.entry(*successor).or_insert_with(|| {
                unseen.push(*successor);
                Node::default()
            });
            node.waiting += 1;
        }
        graph.entry(link).or_default().successors = successors;
    }
    let free = graph.iter().filter(|(_, node)| node.waiting == 0);
    let (mut ready, mut order): (BinaryHeap<_>, _) =
        (free.map(|(link, _)| Reverse(*link)).collect(), Vec::new());
    while let Some(Reverse(link)) = ready.pop() {
        order.push(link);
        for successor in graph.remove(&link).unwrap_or_default().successors {
            let node = graph.entry(successor).or_default();
            node.waiting -= 1;
            ready.extend((node.waiting == 0).then_some(Reverse(successor)));
        }
    }
    // A cycle can only have been closed by the newest step.
    match graph.keys().max_by_key(|link| link.step) {
        Some(link) => bail!(
            "{} would depend on itself, and a cycle is refused",
            subject(common, &common.step(link.step)?)
        ),
        None => Ok(order),
    }
}

fn subject(common: &Common, step: &Step) -> String {
    common.results(step).first().map(|pointer| excerpt(&common.label(*pointer))).unwrap_or_default()
}

impl Draft<'_> {
    fn evaluate(&self, formula: &Formula) -> Result<f64> {
        let value = |Reference { pointer, measure }: &Reference| match &**measure {
            "" => match self.common.record(*pointer)? {
                Variable::Number(value) => Ok(value),
                Variable::Text(_) => bail!("{} is not a number", self.label(*pointer)),
            },
            _ => grapl::measure(measure, &self.shape(*pointer)?, || self.label(*pointer)),
        };
        match grapl::evaluate(
            &formula.spelt(|it| value(it).map(Formula::number_in_brackets))?,
            self.common,
        )?[..]
        {
            [grapl::Datum::Number(value)] => Ok(value),
            _ => bail!("its formula is not a number"),
        }
    }

    fn refreshed(&self, value: &Value) -> Result<Value> {
        Ok(match value {
            Value::Position(Position { source: Some(source), .. }) => {
                Value::Position(Position { point: self.point(*source)?, source: Some(*source) })
            }
            Value::Traced(..) => {
                let mut numbers = value.numbers();
                for Quantity { value, formula } in &mut numbers {
                    *value =
                        formula.as_ref().map_or(Ok(*value), |formula| self.evaluate(formula))?;
                }
                value.with_numbers(numbers)
            }
            other => other.clone(),
        })
    }
}

impl Step {
    /// One of its arguments, as the variables and the points that gave it now are.
    pub fn value_now(&self, common: &Common, value: &Value) -> Result<Value> {
        Draft::of(common, self).refreshed(value)
    }

    pub fn given_now(&self, common: &Common, function: &Function) -> Result<Given> {
        let (draft, mut given) = (Draft::of(common, self), Given::default());
        for (name, value) in &self.arguments {
            let parameter = function.parameters.iter().find(|it| it.name == name);
            let (parameter, value) = (
                parameter.context("it was made by a later version of ddn")?,
                draft.refreshed(value)?,
            );
            parameter.check_value(&value).with_context(|| format!("its {name}"))?;
            given.0.push((parameter.name, value));
        }
        Ok(given)
    }

    /// Whether the number of a parameter grows when its step is scaled.
    pub fn is_length(parameter: &str) -> bool {
        [
            "radius",
            "distance",
            "length",
            "width",
            "step",
            "focus",
            "a",
            "b",
            "dx",
            "dy",
            "from",
            "to",
            "minor",
            "size",
            "end_radius",
            "tolerance",
            "depth",
            "spacing",
        ]
        .contains(&parameter)
    }
}

impl Work<'_> {
    /// What can no longer be built keeps its shape, and is reported. Fails if there is a cycle.
    pub fn regenerate(&mut self, stale: Vec<StepLink>) -> Result<()> {
        let (mut done, mut failed) = (0, 0);
        for link in schedule(self.common, stale)? {
            ensure!(!self.dispatcher.interrupt.load(Ordering::Relaxed), "interrupted");
            let step = self.common.step(link.step)?;
            if step.key == Step::STEERING {
                self.warn(steering(self.common, &step));
                continue;
            }
            match self.redo(link, step.clone()) {
                Ok(()) => done += 1,
                Err(why) => {
                    failed += 1;
                    if failed <= MOST_REPORTED {
                        self.warn(failure(self.common, &step, &why));
                    }
                    self.pass_over(&step)?;
                }
            }
        }
        if failed > MOST_REPORTED {
            self.warn(format!("{} more cannot be regenerated", failed - MOST_REPORTED));
        }
        if done > 0 {
            self.add_to_confirmation(format!(
                "{} REGENERATED",
                counted(done, "DEFINITION", "DEFINITIONS")
            ));
        }
        self.common.settle_deletions().map(drop)
    }

    /// Does one step again, and none that follow it. Returns why it cannot be done.
    pub fn redo(&mut self, link: StepLink, mut step: Step) -> Result<()> {
        if let (Step::ASSIGNMENT, [(_, value)], [variable]) =
            (&*step.key, &step.arguments[..], &step.outputs[..])
        {
            let number = step
                .value_now(self.common, value)?
                .numbers()
                .pop()
                .context("its value is not a number")?;
            self.common.record::<Variable>(*variable)?;
            return self
                .common
                .store_record(Some(*variable), &Variable::Number(number.value))
                .map(drop);
        }
        let located =
            self.dispatcher.by_key(&step.key).context("it was made by a later version of ddn")?;
        let given = step.given_now(self.common, located.function)?;
        let decided = step.decisions.len();
        let built = build(self.common, located.function, &given, &mut step)?;
        if step.decisions.len() > decided {
            self.common.rewrite_step(link.step, &step)?;
        }
        self.take_up(link, step, built)
    }

    fn take_up(&mut self, link: StepLink, mut step: Step, built: Built) -> Result<()> {
        let Built { made, altered, warnings, chooses_fonts, .. } = built;
        let is_as_before =
            altered.iter().all(|(curve, _)| step.altered.iter().any(|(known, _)| known == curve));
        ensure!(is_as_before, "it would have to cut a curve that it did not cut before");
        for warning in warnings {
            self.warn(format!("{}: {warning}", subject(self.common, &step)));
        }
        for (curve, before) in &step.altered {
            let after =
                altered.iter().find(|(known, _)| known == curve).map_or(before, |(_, shape)| shape);
            self.common.set_shape_after(*curve, step.order, after.clone())?;
        }
        let count_before = step.outputs.len();
        let fonts = Vec::from_iter(
            made.iter().filter(|_| chooses_fonts).map(|it| it.entity.symbology.font),
        );
        self.take_outputs(&mut step, made)?;
        for (output, font) in step.outputs.iter().zip(fonts) {
            if self.common.is_live(*output) {
                self.common.update(*output, |entry| entry.symbology.font = font)?;
            }
        }
        if step.outputs.len() != count_before {
            self.common.restate_step(link.step, &step)?;
        }
        Ok(())
    }

    /// There may be more than before, or fewer. New ones look like the first of the old.
    fn take_outputs(&mut self, step: &mut Step, made: Vec<Detached>) -> Result<()> {
        let model =
            self.common.results(step).first().map(|it| self.common.entry(*it)).transpose()?;
        for spare in step.outputs.split_off(made.len().min(step.outputs.len())) {
            if self.common.entry(spare).is_ok_and(|entry| !entry.flags.contains(Flags::MEMBER)) {
                self.warn(format!(
                    "{} is no longer made, and has been deleted",
                    excerpt(&self.common.label(spare))
                ));
                self.common.delete(spare)?;
            }
        }
        for (index, mut made) in made.into_iter().enumerate() {
            match (step.outputs.get(index), &model) {
                (Some(output), _) if self.common.is_live(*output) => {
                    self.give_shape(*output, made)?
                }
                (None, Some(model)) => {
                    made.entity.symbology = model.symbology;
                    made.entity.flags = Flags::on_layout(model.flags.layout());
                    step.outputs.push(self.attach(made)?);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The curves that a failed step would have cut stay whole, and its owners still hold their members.
    fn pass_over(&mut self, step: &Step) -> Result<()> {
        for (curve, before) in &step.altered {
            self.common.set_shape_after(*curve, step.order, before.clone())?;
        }
        step.outputs.iter().try_for_each(|output| self.mark_as_stale(*output))?;
        let is_owner =
            |pointer: &Pointer| self.common.entry(*pointer).is_ok_and(|entry| entry.is_complex());
        let owners: Vec<Pointer> = step.outputs.iter().copied().filter(is_owner).collect();
        owners.into_iter().try_for_each(|owner| self.common.refit(owner))
    }
}

fn failure(common: &Common, step: &Step, why: &anyhow::Error) -> String {
    let outputs = step.outputs.iter().filter(|output| common.is_live(**output));
    let labels: Vec<String> = outputs.map(|output| common.label(*output)).collect();
    match labels.len() {
        0 => format!(
            "{} can no longer be cut or extended, and is left whole: {why:#}",
            subject(common, step)
        ),
        _ => format!("{} cannot be regenerated, and stays as it was: {why:#}", listed(&labels)),
    }
}

fn steering(common: &Common, step: &Step) -> String {
    let name = step.reads().first().map(|it| excerpt(&common.label(*it))).unwrap_or_default();
    format!(
        "{name} also steered a loop, a test, a move, a text or an array of a macro; for that, run the macro again"
    )
}
