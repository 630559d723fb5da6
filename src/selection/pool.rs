//! The entities that can be selected, and the ways of finding some of them.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashSet;

use super::classes::{class, is_member, spell_constraint};
use super::query::Query;
use crate::common::{Aspect, Common, Constraint, Entry, Flags, NameSpace, Pointer, Sequence};
use crate::display::fence::{Fence, Side};
use crate::display::{Among, Scene, Window};
use crate::function::Filter;
use crate::geometry::{Frame, Point2};
use crate::text::{excerpt, has_wildcard, matches_pattern, suggestion};

/// A way of selecting that takes one text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Description {
    Named,
    Sequence,
    Attribute,
    By(Aspect),
}

impl Description {
    pub const ALL: [Self; 8] = [
        Self::Named,
        Self::Sequence,
        Self::Attribute,
        Self::By(Aspect::Level),
        Self::By(Aspect::Pen),
        Self::By(Aspect::Colour),
        Self::By(Aspect::Type),
        Self::By(Aspect::Font),
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Named => "NAMED",
            Self::Sequence => "SEQUENCE",
            Self::Attribute => "ATTRIBUTE",
            Self::By(aspect) => aspect.word(),
        }
    }
}

/// The entities in hand that meet the part's constraints.
pub struct Pool<'a> {
    pub(super) scene: Scene<'a>,
}

impl<'a> Pool<'a> {
    pub fn new(common: &'a Common, among: Among) -> Result<Self> {
        Ok(Self {
            scene: Scene::new(common, Window::UNIT)?.among(among).seen_along(common.work_frame()),
        })
    }

    /// For a region that is drawn on the screen, and not in the work plane.
    pub fn seen_along(self, view: Frame) -> Self {
        Self { scene: self.scene.seen_along(view) }
    }

    fn unmet_constraint(&self, entry: &Entry) -> Result<Option<&Constraint>> {
        for constraint in self.scene.common.modals.constraints.iter() {
            if is_member(&constraint.class, entry, &self.scene)? == constraint.excludes {
                return Ok(Some(constraint));
            }
        }
        Ok(None)
    }

    pub fn holds(&self, entry: &Entry) -> Result<bool> {
        let mut by_view = self.scene.common.modals.viewing.blanked.values();
        let is_wanted = match self.scene.among {
            Among::Shown => true,
            Among::Blanked => entry.flags.contains(Flags::BLANKED),
            Among::BlankedInView => by_view.any(|set| set.contains(&entry.sequence.0)),
        };
        Ok(is_wanted
            && self.scene.common.is_in_hand(entry)
            && self.unmet_constraint(entry)?.is_none())
    }

    /// An entity that is asked for by its own name is never passed over, but refused.
    pub fn check(&self, pointer: Pointer) -> Result<()> {
        let common = self.scene.common;
        Filter::ANY.check(common, pointer)?;
        match self.unmet_constraint(&common.entry(pointer)?)? {
            Some(constraint) => bail!(
                "{} is kept out by the constraint {}; 1.14.3 or CONSTRAIN/OFF lifts it",
                excerpt(&common.label(pointer)),
                excerpt(&spell_constraint(common, constraint)?)
            ),
            None => Ok(()),
        }
    }

    /// In the order in which they were made.
    pub(super) fn those(
        &self,
        mut is_wanted: impl FnMut(Pointer, &Entry) -> Result<bool>,
    ) -> Result<Vec<Pointer>> {
        let mut found = Vec::new();
        for (pointer, entry) in self.scene.common.in_hand() {
            if self.holds(&entry)? && is_wanted(pointer, &entry)? {
                found.push(pointer);
            }
        }
        Ok(found)
    }

    pub fn all(&self) -> Result<Vec<Pointer>> {
        self.those(|_, _| Ok(true))
    }

    pub fn all_but(&self, kept: &[Pointer]) -> Result<Vec<Pointer>> {
        let kept: FxHashSet<&Pointer> = kept.iter().collect();
        self.those(|pointer, _| Ok(!kept.contains(&pointer)))
    }

    pub fn displayed(&self) -> Result<Vec<Pointer>> {
        self.those(|_, entry| Ok(self.scene.shows_entry(entry)))
    }

    /// How many of these the screen does not show.
    pub fn count_hidden(&self, pointers: &[Pointer]) -> usize {
        let entries = pointers.iter().filter_map(|pointer| self.scene.common.entry(*pointer).ok());
        entries.filter(|entry| !self.scene.shows_entry(entry)).count()
    }

    /// The corners are in the work view: two for a box, and more for a polygon.
    pub fn in_region(&self, side: Side, corners: &[Point2]) -> Result<Vec<Pointer>> {
        let fence = Fence::through(corners)?;
        self.those(|_, entry| fence.takes(side, entry, &self.scene))
    }

    /// But for an attribute's, the text may be a list, parted by commas.
    pub fn described(&self, description: Description, text: &str) -> Result<Vec<Pointer>> {
        let common = self.scene.common;
        let items = text.split(',').map(str::trim);
        let lists: Result<Vec<Vec<Pointer>>> = match description {
            Description::Named => items.map(|name| self.named(name)).collect(),
            Description::Sequence => items.map(|range| self.numbered(range)).collect(),
            Description::Attribute => {
                let query = Query::parse(text)?;
                return self
                    .those(|_, entry| Ok(common.labels(entry)?.iter().any(|it| query.finds(it))));
            }
            Description::By(aspect) => {
                let class = class(common, aspect, text)?;
                return self.those(|_, entry| is_member(&class, entry, &self.scene));
            }
        };
        Ok(lists?.concat())
    }

    fn named(&self, pattern: &str) -> Result<Vec<Pointer>> {
        let common = self.scene.common;
        ensure!(!pattern.is_empty(), "expected a name, or a pattern such as HOLE*");
        if has_wildcard(pattern) {
            let fits = |name: String| matches_pattern(pattern, &name);
            return self.those(|pointer, _| Ok(common.name_of(pointer).is_some_and(fits)));
        }
        let pointer = common.find(NameSpace::Entity, pattern).with_context(|| {
            let names = common.names(NameSpace::Entity).into_iter().map(|name| name.text);
            format!("no entity is named {}{}", excerpt(pattern), suggestion(pattern, names))
        })?;
        self.check(pointer).map(|()| vec![pointer])
    }

    /// A range takes the entities that there are, but a single number must be one.
    fn numbered(&self, text: &str) -> Result<Vec<Pointer>> {
        let Some(range) = sequence_range(text) else {
            bail!("expected a sequence number or a range such as 5-9, not '{}'", excerpt(text));
        };
        if text.contains('-') {
            return self.those(|_, entry| Ok(range.contains(&entry.sequence)));
        }
        let pointer = self.scene.common.with_sequence(*range.start());
        let pointer = pointer.with_context(|| format!("there is no entity {}", range.start()))?;
        self.check(pointer).map(|()| vec![pointer])
    }
}

/// `5`, `5-9` or `#5-#9`.
fn sequence_range(text: &str) -> Option<RangeInclusive<Sequence>> {
    let read = |number: &str| number.trim().trim_start_matches('#').parse().ok().map(Sequence);
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (read(first)?, read(last)?);
    Some(first.min(last)..=first.max(last))
}
