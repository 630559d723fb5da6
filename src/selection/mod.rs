//! Selecting entities (the manual's coreloads 4 and 5), for prompts and statements alike.
//! `docs/selection.md` describes it.

mod chain;
mod classes;
mod junctions;
mod pool;
mod query;

use rustc_hash::FxHashSet;

pub use chain::Chain;
pub use classes::{class, spell_constraint};
pub use pool::{Description, Pool};
pub use query::Query;

use crate::common::Pointer;

/// What the entities that are found next do to a selection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Add,
    Remove,
    /// Drops all others.
    Only,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Add, Self::Remove, Self::Only];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["ADD", "REMOVE", "ONLY"];

    /// A selection holds each entity once, in the order in which they were added.
    pub fn apply(self, selection: &mut Vec<Pointer>, found: Vec<Pointer>) {
        if self == Self::Add {
            let mut seen: FxHashSet<Pointer> = selection.iter().copied().collect();
            return selection.extend(found.into_iter().filter(|pointer| seen.insert(*pointer)));
        }
        let found: FxHashSet<Pointer> = found.into_iter().collect();
        selection.retain(|pointer| found.contains(pointer) == (self == Self::Only));
    }
}
