//! Type 15, the group: entities that are picked, moved and deleted as one. Its forms from 80 up are
//! ours, and are the complex elements of IGDS.

use anyhow::{Result, bail};
use nalgebra::Matrix3;

use super::Stroke;
use super::nc::Toolpath;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::Pointer;
use crate::geometry::{Affine, Point};
use crate::text::{number, numbers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grouping {
    /// Form 1.
    Plain,
    /// Form 80: lines of text, perhaps none yet. The placement takes a unit square to the box of a
    /// character at the node's origin.
    TextNode(Affine),
    /// Forms 81 and, if capped, 82: the sections and rule lines of a projected or rotated surface.
    Swept { capped: bool },
    /// Form 83: a solid hatch, and then the closed curve that it fills.
    Filled { area: f64 },
    /// Type 47, the composite toolpath. It has pointers where the manual has names.
    Toolpaths,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub grouping: Grouping,
    /// Dormant entities.
    pub members: Vec<Pointer>,
}

impl Figure for Group {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let members =
            words.list("count of entities", |words| words.pointer("pointer to entity"))?;
        let grouping = match heading.form {
            1 if heading.kind == Toolpath::COMPOSITE_TYPE_NUMBER => Grouping::Toolpaths,
            1 => Grouping::Plain,
            80 => {
                let mut axis = || words.vector("axis of character");
                let linear = Matrix3::from_columns(&[axis()?, axis()?, axis()?]);
                Grouping::TextNode(Affine { linear, translation: words.vector("origin")? })
            }
            81 | 82 => Grouping::Swept { capped: heading.form == 82 },
            83 => Grouping::Filled { area: words.real("area")? },
            other => bail!("form {other} is not one that this version of ddn knows"),
        };
        Ok(Self { grouping, members })
    }

    fn write(&self, words: &mut Writer) {
        words.pointers(&self.members);
        match &self.grouping {
            Grouping::TextNode(node) => words.reals(node.linear.iter().chain(&node.translation)),
            Grouping::Plain | Grouping::Swept { .. } | Grouping::Toolpaths => {}
            Grouping::Filled { area } => words.real(*area),
        }
    }

    fn type_name(&self) -> &'static str {
        match self.grouping {
            Grouping::Plain => "group",
            Grouping::Toolpaths => "composite_toolpath",
            Grouping::TextNode(_) => "text_node",
            Grouping::Swept { capped: false } => "swept_surface",
            Grouping::Swept { capped: true } => "solid",
            Grouping::Filled { .. } => "filled_shape",
        }
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = vec![("members", self.members.len().to_string())];
        if let Grouping::TextNode(node) = self.grouping {
            facts.push(("origin", numbers(&node.translation)));
            facts.push(("height", number(node.linear.column(1).norm())));
        }
        facts
    }

    /// A node with no text is a dot, so that it can be picked.
    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        if let Some(origin) = self.location().filter(|_| self.members.is_empty()) {
            draw(Stroke::Dot(origin));
        }
    }

    fn transform(&mut self, by: &Affine) {
        match &mut self.grouping {
            Grouping::TextNode(node) => *node = by.after(node),
            Grouping::Filled { area } => *area *= by.scale().powi(2),
            Grouping::Plain | Grouping::Swept { .. } | Grouping::Toolpaths => {}
        }
    }

    fn location(&self) -> Option<Point> {
        match self.grouping {
            Grouping::TextNode(node) => Some(node.translation.into()),
            _ => None,
        }
    }

    fn area(&self) -> Option<f64> {
        match self.grouping {
            Grouping::Filled { area } => Some(area),
            _ => None,
        }
    }

    fn own_type_number(&self) -> Option<u8> {
        (self.grouping == Grouping::Toolpaths).then_some(Toolpath::COMPOSITE_TYPE_NUMBER)
    }

    fn form(&self) -> Option<u8> {
        Some(match self.grouping {
            Grouping::Plain | Grouping::Toolpaths => 1,
            Grouping::TextNode(_) => 80,
            Grouping::Swept { capped } => 81 + u8::from(capped),
            Grouping::Filled { .. } => 83,
        })
    }

    fn owned(&self) -> &[Pointer] {
        &self.members
    }

    fn owned_mut(&mut self) -> Option<&mut Vec<Pointer>> {
        Some(&mut self.members)
    }

    fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        self.members.iter_mut().for_each(visit);
    }
}
