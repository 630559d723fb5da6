//! Which entities are near a place, without a look at all the others. Derived, and never filed.
//!
//! The tree is of TAB1 as it once was. The pages that have changed since are searched one by one, so neither
//! an edit nor its undo has to keep the tree up.

use std::sync::{Arc, Mutex, PoisonError};

use nalgebra::Point3;
use rayon::prelude::*;

use super::{Common, ENTRY_WORDS, Entry, Flags, Level, PAGE_WORDS, Pointer, Symbology, Table};
use crate::geometry::Bounds;

const ENTRIES_IN_PAGE: usize = PAGE_WORDS / ENTRY_WORDS;
/// With fewer entries, looking at them all is as quick.
const LEAST_ENTRIES: usize = 2000;
const MOST_IN_LEAF: usize = 16;
/// An item's reach, in diagonals of its entity's box.
const REACH: f64 = 1.5;
/// A share of all entries, past which sorting those that were found costs more than the tree saves.
const MOST_FOUND: usize = 8;

/// A part and all its snapshots share this.
#[derive(Debug, Default)]
pub(super) struct Places(Mutex<State>);

#[derive(Debug, Default)]
enum State {
    #[default]
    NeverAsked,
    /// A command that draws one picture asks no more, and would gain nothing by a tree.
    AskedOnce,
    Grown(Arc<Tree>),
}

#[derive(Debug)]
struct Tree {
    tab1: Table,
    items: Vec<Item>,
    root: Node,
}

/// A cube that holds an entity, and all within its own size of it: the centre of an arc, and the tails of letters.
#[derive(Debug)]
pub struct Item {
    pub pointer: Pointer,
    pub centre: Point3<f32>,
    /// Half the side of the cube.
    reach: f32,
    kind: u8,
    form: u8,
    flags: Flags,
    level: Level,
}

/// Its halves are of the first half of its items and of the second.
#[derive(Debug)]
struct Node {
    bounds: Bounds,
    halves: Option<Box<(Node, Node)>>,
}

impl Item {
    fn of((pointer, entry): (Pointer, Entry)) -> Option<Self> {
        let bounds = entry.bounds;
        let rounding = 1e-6 * bounds.reach();
        let reach = (REACH * bounds.diagonal() + rounding) as f32;
        (!entry.is_deleted() && !bounds.is_empty()).then(|| Self {
            pointer,
            centre: bounds.centre().cast(),
            reach,
            kind: entry.kind,
            form: entry.form,
            flags: entry.flags,
            level: entry.symbology.level,
        })
    }

    /// As much of its entry as says what it is, and whether it is shown in most views.
    #[inline(always)]
    pub fn outline(&self) -> Entry {
        let symbology = Symbology { level: self.level, ..Symbology::default() };
        Entry { flags: self.flags, symbology, ..Entry::new(self.kind, self.form) }
    }

    /// No less than the diagonal of the entity's box.
    #[inline]
    pub fn size(&self) -> f32 {
        self.reach * (1.0 / REACH as f32)
    }

    fn bounds(&self) -> Bounds {
        let centre = self.centre.cast();
        Bounds { min: centre, max: centre }.grown(self.reach.into())
    }
}

impl Node {
    /// `cell` holds the centres of the items.
    fn of(items: &mut [Item], cell: Bounds) -> Self {
        if items.len() <= MOST_IN_LEAF {
            return Self { bounds: items.iter().map(Item::bounds).collect(), halves: None };
        }
        let (axis, middle) = (cell.size().imax(), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
        let (mut low, mut high) = (cell, cell);
        [low.max[axis], high.min[axis]] = [items[middle].centre[axis].into(); 2];
        let (first, second) = items.split_at_mut(middle);
        let halves = rayon::join(|| Self::of(first, low), || Self::of(second, high));
        Self {
            bounds: [halves.0.bounds, halves.1.bounds].into_iter().collect(),
            halves: Some(halves.into()),
        }
    }

    /// How many of its items are in the branches of some thousand that meet a region.
    fn roughly_meeting(&self, count: usize, meets: &impl Fn(&Bounds) -> bool) -> usize {
        match self.halves.as_deref() {
            _ if !meets(&self.bounds) => 0,
            Some((low, high)) if count > 1000 => {
                low.roughly_meeting(count / 2, meets) + high.roughly_meeting(count / 2, meets)
            }
            _ => count,
        }
    }

    /// Gives up once it has found more than `most`.
    fn search(
        &self,
        items: &[Item],
        meets: &impl Fn(&Bounds) -> bool,
        found: &mut Vec<Pointer>,
        most: usize,
    ) {
        match self.halves.as_deref() {
            _ if found.len() > most || !meets(&self.bounds) => {}
            None => {
                found.extend(items.iter().filter(|it| meets(&it.bounds())).map(|it| it.pointer))
            }
            Some((low, high)) => {
                let (first, second) = items.split_at(items.len() / 2);
                low.search(first, meets, found, most);
                high.search(second, meets, found, most);
            }
        }
    }
}

impl Tree {
    fn of(common: &Common) -> Self {
        let mut items: Vec<Item> =
            common.batches().flat_map_iter(|batch| batch.filter_map(Item::of)).collect();
        let cell = Bounds::around(items.iter().map(|item| item.centre.cast()));
        Self { tab1: common.tables.tab1.clone(), root: Node::of(&mut items, cell), items }
    }

    fn is_outgrown_by(&self, tab1: &Table) -> bool {
        tab1.pages_apart_from(&self.tab1).nth(32 + tab1.page_count() / 16).is_some()
    }
}

fn pointers_of(page: usize) -> impl Iterator<Item = Pointer> {
    (1..=ENTRIES_IN_PAGE).map(move |place| Pointer((page * ENTRIES_IN_PAGE + place) as u32))
}

/// The whole part in under half the memory of TAB1, for a look at all of it.
pub struct Overview {
    tree: Arc<Tree>,
    /// For each page of TAB1, whether its items are out of date.
    has_changed: Vec<bool>,
}

impl Overview {
    /// For all cores to work through.
    pub fn batches(
        &self,
    ) -> impl IndexedParallelIterator<Item = impl Iterator<Item = &Item> + Send> {
        let is_current = |item: &&Item| {
            self.has_changed.get((item.pointer.0 as usize - 1) / ENTRIES_IN_PAGE) == Some(&false)
        };
        self.tree.items.par_chunks(1 << 14).map(move |items| items.iter().filter(is_current))
    }

    /// The entries that the batches leave out.
    pub fn changed(&self) -> Vec<Pointer> {
        let pages = self.has_changed.iter().enumerate().filter(|(_, has_changed)| **has_changed);
        pages.flat_map(|(page, _)| pointers_of(page)).collect()
    }
}

impl Common {
    /// `None` unless the part has a tree that is fit to use.
    pub fn overview(&self) -> Option<Overview> {
        let tab1 = &self.tables.tab1;
        let tree = match &*self.places.0.lock().unwrap_or_else(PoisonError::into_inner) {
            State::Grown(tree) if !tree.is_outgrown_by(tab1) => tree.clone(),
            _ => return None,
        };
        let mut has_changed = vec![false; tab1.page_count()];
        tab1.pages_apart_from(&tree.tab1).for_each(|page| has_changed[page] = true);
        Some(Overview { tree, has_changed })
    }

    fn tree(&self) -> Option<Arc<Tree>> {
        let mut state = self.places.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*state {
            State::NeverAsked => *state = State::AskedOnce,
            State::Grown(tree) if !tree.is_outgrown_by(&self.tables.tab1) => {}
            _ => *state = State::Grown(Tree::of(self).into()),
        }
        if let State::Grown(tree) = &*state { Some(tree.clone()) } else { None }
    }

    /// In order, every entity that is within its own size of a region, and some others. `meets` says whether a
    /// box meets the region. `None` if it is quicker to look at them all.
    pub fn near(&self, meets: impl Fn(&Bounds) -> bool) -> Option<Vec<Pointer>> {
        let tree = (self.entry_count() >= LEAST_ENTRIES).then(|| self.tree())??;
        let (mut found, most) = (Vec::new(), self.entry_count() / MOST_FOUND);
        (most < LEAST_ENTRIES || tree.root.roughly_meeting(tree.items.len(), &meets) <= 4 * most)
            .then_some(())?;
        tree.root.search(&tree.items, &meets, &mut found, most);
        (found.len() <= most).then_some(())?;
        found.extend(self.tables.tab1.pages_apart_from(&tree.tab1).flat_map(pointers_of));
        found.sort_unstable();
        found.dedup();
        Some(found)
    }

    /// Those of `pointers` that are in hand, or with `None` all that are.
    pub fn in_hand_among(
        &self,
        pointers: Option<Vec<Pointer>>,
    ) -> impl Iterator<Item = (Pointer, Entry)> {
        let all = pointers.is_none().then(|| self.all_entries());
        let entry = |pointer: Pointer| Some((pointer, self.any_entry(pointer.0 as usize - 1)?));
        let some = pointers.into_iter().flatten().filter_map(entry);
        some.chain(all.into_iter().flatten()).filter(|(_, entry)| self.is_in_hand(entry))
    }
}
