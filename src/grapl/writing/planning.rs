//! Which statement repeats each step of a part, and in what order they must come.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::explicit::{Trial, is_like, places};
use super::plain::view_of;
use super::spelling::tidy;
use crate::common::{Common, Flags, Pointer, Relation, StepLink};
use crate::entity::steps::{AS_DEFINED, Quantity, Step};
use crate::entity::{Detached, Shape};
use crate::function::{Built, Decision, Dispatcher, Function, Given, Pick, Position, Value, build};
use crate::geometry::Affine;

/// How to make a step again.
pub struct Plan {
    pub step: Step,
    pub function: &'static Function,
    pub given: Given,
    pub view: u32,
    /// What the statement makes, before any move.
    pub built: Built,
    /// Whether the step's move must follow the statement, as its arguments could not take it in.
    pub is_moved_after: bool,
}

/// What a step left: `None` for an output that has gone since.
struct Results {
    made: Vec<Option<Detached>>,
    altered: Vec<(Pointer, Shape)>,
}

impl Results {
    fn of(common: &Common, step: &Step) -> Result<Self> {
        let as_made = |output: &Pointer| {
            let mut made = common.detach(*output).ok()?;
            made.entity.shape = common.shape_before(*output, AS_DEFINED).ok()?;
            Some(made)
        };
        let after =
            |(curve, _): &(Pointer, _)| Ok((*curve, common.shape_before(*curve, step.order + 1)?));
        Ok(Self {
            made: step.outputs.iter().map(as_made).collect(),
            altered: step.altered.iter().map(after).collect::<Result<_>>()?,
        })
    }

    fn matches(&self, built: &Built, by: Option<&Affine>) -> bool {
        let is_made = |(wanted, made): (&Option<Detached>, &Detached)| {
            wanted.as_ref().is_none_or(|wanted| {
                let mut made = by.map_or_else(|| made.clone(), |by| made.clone().placed(by));
                made.entity.shape.inherit(&wanted.entity.shape);
                is_like(&made, wanted)
            })
        };
        (self.made.len(), self.altered.len()) == (built.made.len(), built.altered.len())
            && self.made.iter().zip(&built.made).all(is_made)
            && self.altered.iter().zip(&built.altered).all(|(a, b)| a.0 == b.0 && a.1.is_like(&b.1))
    }
}

/// `None` if no statement gives what the step has left.
pub fn plan(common: &Common, step: Step, dispatcher: &Dispatcher) -> Option<Plan> {
    let (function, view) =
        (dispatcher.by_key(&step.key)?.function, view_of(common, step.plane.frame)?);
    let (results, mut given) =
        (Results::of(common, &step).ok()?, step.given_now(common, function).ok()?);
    if let Ok(built) = build(common, function, &given, &mut step.clone()) {
        given = given.overridden(&built.implied);
    }
    let mode =
        step.decisions.iter().find(|(kind, value)| *kind == Decision::Mode as u8 && *value != 0.0);
    if let (Some((_, mode)), Some(parameter)) =
        (mode, function.parameters.iter().find(|it| ["trim", "corners"].contains(&it.name)))
    {
        given.0.retain(|(name, _)| *name != parameter.name);
        given.0.push((parameter.name, Value::Number(*mode)));
    }
    let mut setting =
        Step { placement: None, outputs: Vec::new(), altered: Vec::new(), ..step.clone() };
    setting.decisions.retain(|(kind, _)| {
        Decision::MODALS.iter().any(|it| *it as u8 == *kind) || Step::is_generation_parameter(*kind)
    });
    let trial = Trial { common, function, setting };
    let near = || {
        places(
            results
                .made
                .iter()
                .flatten()
                .map(|it| &it.entity.shape)
                .chain(results.altered.iter().map(|it| &it.1)),
        )
    };
    let stands_alone = step.reads().iter().all(|parent| !common.is_entity(*parent));
    let taken_in = [false, true].into_iter().map(|turns| {
        (step.placement.map_or(given.clone(), |by| moved(&given, &by, &step, turns)), false)
    });
    let (given, is_moved_after) = taken_in
        .chain(stands_alone.then(|| (given.clone(), true)))
        .find_map(|(given, is_after)| {
            let by = step.placement.filter(|_| is_after);
            let is_flat = by.is_none_or(|by| {
                (by.vector(step.plane.frame.z) - step.plane.frame.z * by.scale()).amax()
                    < 1e-12 * by.scale()
            });
            Some((
                trial.explicit(&given, near(), |built| {
                    is_flat && results.matches(built, by.as_ref())
                })?,
                is_after,
            ))
        })?;
    Some(Plan { built: trial.build(&given).ok()?, step, function, given, view, is_moved_after })
}

/// The arguments that would have built a step where it has been moved to. Minor words are dropped, to be
/// found afresh. An angle may be a direction, which turns, or be between two things, which does not.
fn moved(given: &Given, by: &Affine, step: &Step, turns_angles: bool) -> Given {
    let seen = step.plane.frame.vector_to_local(by.vector(step.plane.frame.x));
    let (turn, hand) = (tidy(seen.y.atan2(seen.x).to_degrees()), by.linear.determinant().signum());
    let mapped = |value: &Value, offset: [f64; 3]| {
        let row = |axis: usize| {
            let parts = value
                .numbers()
                .into_iter()
                .enumerate()
                .map(|(column, it)| it.times(by.linear[(axis, column)].into()));
            parts.fold(Quantity::default(), Quantity::plus).plus(offset[axis].into())
        };
        value.with_numbers((0..3).map(row).collect())
    };
    let argument = |(name, value): &(&'static str, Value)| {
        let number = || value.numbers().remove(0);
        let value = match value.plain() {
            Value::Position(Position { source: None, .. }) => mapped(value, by.translation.into()),
            Value::Position(position) => {
                Value::Position(Position { point: by.point(position.point), ..*position })
            }
            Value::Offset(_) => mapped(value, [0.0; 3]),
            Value::Pick(pick) => Value::Pick(Pick { at: pick.at.map(|at| by.point(at)), ..*pick }),
            Value::Number(_) if Step::is_length(name) => number().times(by.scale().into()).into(),
            Value::Number(_) if turns_angles && ["angle", "start", "end"].contains(name) => {
                number().times(hand.into()).plus(turn.into()).into()
            }
            _ => value.clone(),
        };
        (*name, value)
    };
    let is_kept = |(name, _): &&(&str, Value)| {
        by.is_plain_move() || !["which", "side", "hand", "hand_a", "hand_b"].contains(name)
    };
    Given(given.0.iter().filter(is_kept).map(argument).collect())
}

/// Something that one statement makes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// An entity or a variable that has no definition.
    Plain(Pointer),
    Step(StepLink),
}

impl Item {
    fn time(self) -> u32 {
        match self {
            Self::Plain(pointer) => pointer.0,
            Self::Step(link) => link.order,
        }
    }

    /// What must come after it: what reads its results, and what cuts the curves that it reads.
    fn followers(self, common: &Common) -> Result<Vec<StepLink>> {
        let link = match self {
            Self::Plain(pointer) => return Ok(common.readers_after(pointer, AS_DEFINED)),
            Self::Step(link) => link,
        };
        let step = common.step(link.step)?;
        let cuts =
            step.reads().into_iter().flat_map(|curve| common.steps_that(Relation::Alters, curve));
        Ok(cuts.filter(|cut| cut.order > link.order).chain(common.successors(&step)).collect())
    }
}

/// As nearly in the order of their making as they can be. Also returns the steps that fit in no order.
pub fn in_order(common: &Common) -> Result<(Vec<Item>, Vec<StepLink>)> {
    let is_own = |flags: Flags, kind: u8| {
        kind == 16 || !flags.contains(Flags::DORMANT) || flags.contains(Flags::MEMBER)
    };
    let plain = common.all_entries().filter(|(pointer, it)| {
        !it.is_deleted() && is_own(it.flags, it.kind) && common.definition(*pointer).is_none()
    });
    let items: Vec<Item> = plain
        .map(|(pointer, _)| Item::Plain(pointer))
        .chain(common.steps()?.into_iter().map(Item::Step))
        .collect();
    let mut waiting: FxHashMap<StepLink, usize> = FxHashMap::default();
    for item in &items {
        item.followers(common)?.into_iter().for_each(|link| *waiting.entry(link).or_default() += 1);
    }
    // Variables come first, as they are the parameters.
    let entry = |item: Item| {
        Reverse((!matches!(item, Item::Plain(it) if !common.is_entity(it)), item.time(), item))
    };
    let is_ready = |item: &Item| !matches!(item, Item::Step(link) if waiting.contains_key(link));
    let (mut ready, mut order): (BinaryHeap<_>, _) =
        (items.into_iter().filter(is_ready).map(entry).collect(), Vec::new());
    while let Some(Reverse((.., item))) = ready.pop() {
        order.push(item);
        for link in item.followers(common)? {
            let count = waiting.entry(link).or_default();
            *count -= 1;
            ready.extend((*count == 0).then(|| entry(Item::Step(link))));
        }
    }
    Ok((order, waiting.into_iter().filter(|(_, count)| *count > 0).map(|(link, _)| link).collect()))
}
