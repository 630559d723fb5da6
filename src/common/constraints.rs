//! Classes of entities, and the constraints that limit a selection to them.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Colour, Font, Level, Pen};

/// What entities can be told apart by. The order is that of the manual's ENTSEL(3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Level,
    Pen,
    Colour,
    Type,
    Font,
}

impl Aspect {
    pub const ALL: [Self; 5] = [Self::Level, Self::Pen, Self::Colour, Self::Type, Self::Font];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 5] = ["LEVEL", "PEN", "COLOR", "TYPE", "FONT"];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }
}

/// The entities that have any of some values of one aspect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Class {
    Levels(BTreeSet<Level>),
    Pens(Vec<Pen>),
    Colours(Vec<Colour>),
    /// By the names that reports use, which tell an arc from a circle.
    Types(Vec<String>),
    Fonts(Vec<Font>),
}

impl Class {
    pub fn aspect(&self) -> Aspect {
        match self {
            Self::Levels(_) => Aspect::Level,
            Self::Pens(_) => Aspect::Pen,
            Self::Colours(_) => Aspect::Colour,
            Self::Types(_) => Aspect::Type,
            Self::Fonts(_) => Aspect::Font,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constraint {
    pub class: Class,
    /// Whether the class is what cannot be selected, and not all that can.
    pub excludes: bool,
}

/// At most one constraint on each aspect, in the order of the aspects. An entity must meet them all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ConstraintSet(Vec<Constraint>);

impl ConstraintSet {
    pub fn iter(&self) -> impl Iterator<Item = &Constraint> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes the place of any constraint on the same aspect.
    pub fn impose(&mut self, constraint: Constraint) {
        self.lift(constraint.class.aspect());
        self.0.push(constraint);
        self.0.sort_by_key(|constraint| constraint.class.aspect());
    }

    pub fn lift(&mut self, aspect: Aspect) {
        self.0.retain(|constraint| constraint.class.aspect() != aspect);
    }
}
