//! Menu 14.4: showing and changing the numbers that fix an entity.

use anyhow::{Context, Result, bail};

use super::ENTITY;
use crate::common::{Pointer, StepLink};
use crate::entity::steps::Step;
use crate::function::{Function, Given, Kind, Needs, Overlay, Parameter, Pick, Quantity, Work};
use crate::text::{excerpt, listed, number};

pub static OVERLAY: Overlay = Overlay { coreload: 19, name: "CANON", functions: &[&SHOW, &EDIT] };

const SHOW: Function = Function {
    key: "canon.show",
    major: "CANON",
    help: "Lists the numbers that fix an entity. Those marked * are of its definition, and are shown with their formulas.",
    example: "C1 = CIRCLE/20, 10, 5\nCANON/C1",
    parameters: &[ENTITY],
    core: |work, given| Canon::of(work, given)?.show(work),
    repeats: true,
    ..Function::PLAIN
};

const EDIT: Function = Function {
    key: "canon.edit",
    help: "Changes one of those numbers, and all that depends on the entity follows. \
           To change one that is not marked * frees the entity from its definition.",
    example: "C1 = CIRCLE/20, 10, 5\nCANON/C1, 'RADIUS', 8",
    spelling: Some("CANON/entity, 'item', value"),
    parameters: &[
        ENTITY,
        Parameter::new("item", Kind::Text, "ITEM TO CHANGE =").optional(),
        Parameter::number("value", "NEW VALUE =").optional(),
    ],
    core: edit,
    ..SHOW
};

struct Item {
    name: String,
    quantity: Quantity,
    /// Its place among the arguments of the definition, and its parameter.
    argument: Option<(usize, &'static Parameter)>,
}

struct Canon {
    pointer: Pointer,
    definition: Option<(StepLink, Step)>,
    items: Vec<Item>,
}

/// What a move has done to the lengths that a step was given.
fn scale_of(step: &Step, parameter: &Parameter) -> f64 {
    step.placement
        .filter(|_| Step::is_length(parameter.name))
        .map_or(1.0, |placement| placement.scale())
}

impl Canon {
    fn of(work: &Work<'_>, given: &Given) -> Result<Self> {
        let pointer = given.get::<Pick>("entity")?.pointer;
        let definition = work
            .common
            .definition(pointer)
            .map(|link| anyhow::Ok((link, work.common.step(link.step)?)))
            .transpose()?;
        let mut items =
            definition.as_ref().map(|(_, step)| Self::arguments(work, step)).unwrap_or_default();
        let defined = items.len();
        for (name, value) in work.common.entity(pointer)?.shape.canon() {
            if items[..defined].iter().all(|item| item.name != name) {
                items.push(Item { name, quantity: value.into(), argument: None });
            }
        }
        if items.is_empty() {
            bail!(
                "{} has no canonical data; move it, or explode it",
                excerpt(&work.common.label(pointer))
            );
        }
        Ok(Self { pointer, definition, items })
    }

    fn arguments(work: &Work<'_>, step: &Step) -> Vec<Item> {
        let parameters =
            work.dispatcher.by_key(&step.key).map_or(&[][..], |it| it.function.parameters);
        let item = |(index, (name, value)): (usize, &(String, _))| {
            let is_number = |it: &&Parameter| {
                matches!(it.kind, Kind::Number | Kind::Length | Kind::Integer { .. })
            };
            let parameter = parameters.iter().filter(is_number).find(|it| it.name == name)?;
            let current = step.value_now(work.common, value).ok()?.numbers().pop()?;
            let quantity = current.times(scale_of(step, parameter).into());
            Some(Item { name: name.to_uppercase(), quantity, argument: Some((index, parameter)) })
        };
        step.arguments.iter().enumerate().filter_map(item).collect()
    }

    fn show(&self, work: &mut Work<'_>) -> Result<()> {
        for Item { name, quantity, argument } in &self.items {
            let mark = if argument.is_some() { '*' } else { ' ' };
            let formula =
                quantity.formula.as_ref().map(|it| format!(" = {}", it.shown(work.common)));
            work.say(format!(
                "{mark}{name} = {}{}",
                number(quantity.value),
                formula.unwrap_or_default()
            ))?;
        }
        Ok(())
    }

    fn item(&self, name: &str) -> Result<&Item> {
        let names = || listed(&self.items.iter().map(|item| item.name.clone()).collect::<Vec<_>>());
        let item = self.items.iter().find(|item| item.name.eq_ignore_ascii_case(name.trim()));
        item.with_context(|| format!("it has no item {}; it has {}", excerpt(name), names()))
    }
}

fn edit(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let canon = Canon::of(work, given)?;
    let Some(name) = given.optional("item") else {
        canon.show(work)?;
        bail!(Needs { parameter: "item", reason: "name the item to change" })
    };
    let item = canon.item(name)?;
    let new = given.all("value").flat_map(|value| value.numbers()).next();
    let new = new.ok_or(Needs { parameter: "value", reason: "give the item a new value" })?;
    work.confirm(format!("{} = {}", item.name, number(new.value)))?;
    let (Some((index, parameter)), Some((link, mut step))) =
        (item.argument, canon.definition.clone())
    else {
        let shape = work.common.entity(canon.pointer)?.shape.with_canon(&item.name, new.value)?;
        return work.reshape(vec![(canon.pointer, shape)]);
    };
    step.arguments[index].1 = new.times(scale_of(&step, parameter).recip().into()).into();
    let link = work.common.restate_step(link.step, &step)?;
    // Done once by itself, so that a value which will not do is refused.
    work.redo(link, step)?;
    work.regenerate(work.common.definition(canon.pointer).into_iter().collect())
}
