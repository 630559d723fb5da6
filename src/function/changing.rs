//! Changing what other entities may depend on. Their dependants follow.

use anyhow::{Result, ensure};

use super::constructing::apart_from;
use super::{Quantity, Value, Work};
use crate::common::{Entry, NameSpace, Pointer, Relation};
use crate::entity::steps::Step;
use crate::entity::{Shape, Variable};
use crate::geometry::Affine;
use crate::text::{counted, excerpt, listed, number};

impl Work<'_> {
    /// Gives entities shapes of their own, free of their definitions.
    pub fn reshape(&mut self, shapes: Vec<(Pointer, Shape)>) -> Result<()> {
        self.reshape_and_move(shapes, &[], &Affine::IDENTITY)
    }

    /// The placement must do the same to all lengths.
    pub fn move_entities(&mut self, selection: &[Pointer], by: &Affine) -> Result<()> {
        self.reshape_and_move(Vec::new(), selection, by)
    }

    /// Both at once, so that no dependant sees one without the other.
    pub fn reshape_and_move(
        &mut self,
        shapes: Vec<(Pointer, Shape)>,
        selection: &[Pointer],
        by: &Affine,
    ) -> Result<()> {
        let reshaped: Vec<Pointer> = shapes.iter().map(|(pointer, _)| *pointer).collect();
        shapes
            .into_iter()
            .try_for_each(|(pointer, shape)| self.common.set_shape(pointer, shape))?;
        let freed = self.common.freeze(&reshaped)?;
        let mut moved = self.common.move_entities(selection, by)?;
        if moved.dimensions_lost > 0 {
            let count =
                counted(moved.dimensions_lost, "imported dimension is", "imported dimensions are");
            self.warn(format!("{count} now only a picture, with the text as it was"));
        }
        if !moved.adopted.is_empty() {
            let count =
                counted(moved.adopted.len(), "imported dimension is", "imported dimensions are");
            self.warn(format!("{count} drawn afresh, to the part's standard"));
        }
        self.warn_of_typed_values(&[&moved.adopted[..], &reshaped].concat());
        self.tell_of_freed(freed + moved.freed);
        moved
            .stale
            .extend(reshaped.iter().flat_map(|it| self.common.steps_that(Relation::Reads, *it)));
        self.regenerate(moved.stale)
    }

    /// For entities that have changed without being given new shapes.
    pub fn regenerate_readers(&mut self, changed: &[Pointer]) -> Result<()> {
        self.regenerate(
            changed.iter().flat_map(|it| self.common.steps_that(Relation::Reads, *it)).collect(),
        )
    }

    /// For entities that have changed, some of which may be dimensions that do not say so.
    pub fn warn_of_typed_values(&mut self, changed: &[Pointer]) {
        let is_typed = |pointer: &&Pointer| {
            let entity = self
                .common
                .entry(**pointer)
                .ok()
                .filter(Entry::is_annotation)
                .and_then(|it| self.common.decode(&it).ok());
            entity
                .is_some_and(|it| matches!(it.shape, Shape::Annotation(it) if it.has_typed_value()))
        };
        let labels: Vec<String> =
            changed.iter().filter(is_typed).map(|it| self.common.label(*it)).collect();
        if !labels.is_empty() {
            self.warn(format!("these dimensions state a fixed number, which does not follow what they measure: {}", listed(&labels)));
        }
    }

    /// Gives a variable a value, and keeps its formula. Nothing is regenerated.
    pub fn store_variable(
        &mut self,
        existing: Option<Pointer>,
        quantity: Quantity,
    ) -> Result<Pointer> {
        self.common.free(existing.as_slice())?;
        let pointer = self.common.store_record(existing, &Variable::Number(quantity.value))?;
        let value = apart_from(pointer, &quantity.into());
        if matches!(value, Value::Traced(..)) {
            let step = Step::new(self.common, Step::ASSIGNMENT, vec![("value".to_owned(), value)]);
            self.common.add_step(&Step { outputs: vec![pointer], ..step })?;
        }
        Ok(pointer)
    }

    /// Changes the variable of some name, or makes it. All that depends on it follows.
    pub fn set_variable(&mut self, name: &str, quantity: Quantity) -> Result<()> {
        let is_free = self.common.find(NameSpace::Entity, name).is_none();
        ensure!(is_free, "{} is an entity, and not a variable", excerpt(name));
        self.confirm(format!("{} = {}", excerpt(name), number(quantity.value)))?;
        let pointer = self.store_variable(self.common.find(NameSpace::Variable, name), quantity)?;
        self.common.set_name(NameSpace::Variable, name, pointer);
        self.effects.has_changed_variables = true;
        self.regenerate(self.common.steps_that(Relation::Reads, pointer))
    }
}
