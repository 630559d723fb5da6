//! Entities that a reader has built, with their members and names, before they go into the tables.

use std::sync::mpsc;

use anyhow::Result;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::common::{Common, Flags, NameSpace, Pointer, Symbology};
use crate::entity::templates::Template;
use crate::entity::{Entity, Group, Grouping, Instance, Placement, Shape};
use crate::geometry::{Affine, Bounds, Frame};

const LONGEST_NAME: usize = 240;

#[derive(Clone, Debug)]
pub struct Node {
    pub entity: Entity,
    pub name: Option<String>,
    /// Those of a group.
    pub members: Vec<Node>,
    /// Those of its shape alone, once they are known.
    bounds: Option<Bounds>,
}

impl Node {
    pub fn of(shape: Shape) -> Self {
        let entity = Entity::new(shape, Symbology::default());
        Self { entity, name: None, members: Vec::new(), bounds: None }
    }

    /// Finds their boxes on all cores, which is most of the work of adding surfaces. Their shapes must not change after it.
    fn measure(&mut self) {
        if self.bounds.is_none() {
            self.bounds = Some(self.entity.own_bounds());
            self.members.par_iter_mut().for_each(Self::measure);
        }
    }

    /// The nodes that `read` hands over, with their labels, in order. Surfaces are measured on other cores meanwhile.
    pub fn measured<Label: Send>(
        read: impl FnOnce(&mut dyn FnMut(Label, Self)) -> Result<()>,
    ) -> Result<Vec<(Label, Self)>> {
        let (sender, receiver) = mpsc::channel();
        rayon::in_place_scope(|scope| {
            let (sender, mut count) = (&sender, 0);
            read(&mut |label, mut node| {
                count += 1;
                let is_slow = matches!(node.entity.shape, Shape::Body(_) | Shape::Surface(_))
                    || !node.members.is_empty();
                let measure = move || {
                    node.measure();
                    _ = sender.send((count, (label, node)));
                };
                if is_slow { scope.spawn(|_| measure()) } else { measure() }
            })
        })?;
        let mut nodes: Vec<_> = receiver.try_iter().collect();
        nodes.sort_by_cached_key(|(place, _)| *place);
        Ok(nodes.into_iter().map(|(_, labelled)| labelled).collect())
    }

    pub fn instance(template: Pointer, matrix: Affine) -> Self {
        let placement = Placement::single(template, matrix);
        Self::of(Instance::of(Frame::MODEL, placement).into())
    }

    /// `None` if there are no members.
    pub fn group(members: Vec<Self>) -> Option<Self> {
        let shape = Group { grouping: Grouping::Plain, members: Vec::new() };
        (!members.is_empty()).then(|| Self { members, ..Self::of(shape.into()) })
    }

    /// The only one, or else a group of them.
    pub fn one_of(mut nodes: Vec<Self>) -> Option<Self> {
        if nodes.len() == 1 { nodes.pop() } else { Self::group(nodes) }
    }

    /// Gives it and all its members one symbology.
    pub fn dress(&mut self, symbology: Symbology) {
        self.entity.symbology = symbology;
        self.members.iter_mut().for_each(|member| member.dress(symbology));
    }

    pub fn into_shapes(self) -> Vec<Shape> {
        match self.members.is_empty() {
            true => vec![self.entity.shape],
            false => self.members.into_iter().flat_map(Self::into_shapes).collect(),
        }
    }
}

/// Puts nodes into a part. A name that is taken gets a number.
#[derive(Default)]
pub struct Grafter {
    uses: FxHashMap<(bool, String), usize>,
}

impl Grafter {
    pub fn add(
        &mut self,
        common: &mut Common,
        Node { mut entity, name, members, bounds }: Node,
    ) -> Result<Pointer> {
        if let Some(owned) = entity.shape.owned_mut() {
            *owned = self.add_dormant(common, members)?;
        }
        let pointer =
            common.add_measured(&entity, bounds.unwrap_or_else(|| entity.own_bounds()))?;
        if let Some(name) = name {
            let name = self.free_name(common, NameSpace::Entity, &name);
            common.set_name(NameSpace::Entity, &name, pointer);
        }
        Ok(pointer)
    }

    fn add_dormant(&mut self, common: &mut Common, nodes: Vec<Node>) -> Result<Vec<Pointer>> {
        let add = |mut node: Node| {
            node.entity.flags |= Flags::DORMANT;
            self.add(common, node)
        };
        nodes.into_iter().map(add).collect()
    }

    pub fn add_template(
        &mut self,
        common: &mut Common,
        name: &str,
        members: Vec<Node>,
    ) -> Result<Pointer> {
        let template =
            Template { members: self.add_dormant(common, members)?, ..Template::default() };
        let name = self.free_name(
            common,
            NameSpace::Template,
            if name.trim().is_empty() { "TEMPLATE" } else { name },
        );
        common.put_record(&name, &template)
    }

    fn free_name(&mut self, common: &Common, space: NameSpace, wanted: &str) -> String {
        let wanted: String = wanted
            .trim()
            .chars()
            .filter(|letter| !letter.is_control())
            .take(LONGEST_NAME)
            .collect();
        let uses =
            self.uses.entry((space == NameSpace::Template, wanted.to_uppercase())).or_default();
        *uses += 1;
        common.unused_name(space, &if *uses == 1 { wanted } else { format!("{wanted}_{uses}") })
    }
}
