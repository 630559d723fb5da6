//! From the items of a file to trees: groups take their members, containers give their children to
//! their roots, and references become what they refer to.

use anyhow::{Result, bail, ensure};
use rustc_hash::FxHashMap;

use super::{Faults, Item, check_depth};
use crate::formats::metafile::object::{Field, Object, Place, Shared};
use crate::formats::metafile::vocabulary::{Class, Kind};

/// The reference measures offsets from the end of the header, and real files from its start.
const HEADER_BYTES: u64 = 24;
const MOST_COPIED: u64 = 256 << 20;

pub fn link(items: Vec<Item>, faults: &mut Faults) -> Result<Vec<Shared>> {
    if items.first().is_none_or(|first| first.object.kind != Kind::Header) {
        bail!("{}", faults.first.as_deref().unwrap_or("it has no header"));
    }
    let items = grouped(items, 0, faults)?;
    let mut index = Index::default();
    index.add(&items);
    let targets = index.targets(&items[0].object, faults);
    Linker { targets, made: FxHashMap::default(), copied: 0, faults }.list(&items, 0)
}

/// Moves what is between the beginning and the end of each group into it.
fn grouped(items: Vec<Item>, depth: usize, faults: &mut Faults) -> Result<Vec<Item>> {
    let (mut outermost, mut open): (Vec<Item>, Vec<Item>) = Default::default();
    for mut item in items {
        let (kind, place, depth) = (item.object.kind, item.object.place, depth + open.len());
        item.inner = grouped(item.inner, depth + 1, faults)?;
        let finished = match kind {
            Kind::BeginGroup => {
                check_depth(depth + 1, place)?;
                open.push(item);
                continue;
            }
            Kind::EndGroup => open.pop(),
            _ => Some(item),
        };
        if finished.is_none() {
            faults.report.repaired("ends of groups that had not begun, passed over", place);
        }
        open.last_mut().map_or(&mut outermost, |group| &mut group.members).extend(finished);
    }
    while let Some(group) = open.pop() {
        faults.report.repaired("groups with no end, closed", group.object.place);
        open.last_mut().map_or(&mut outermost, |group| &mut group.members).push(group);
    }
    Ok(outermost)
}

#[derive(Default)]
struct Index<'a> {
    addressed: FxHashMap<u64, &'a Item>,
    tables: Vec<&'a Object>,
}

impl<'a> Index<'a> {
    fn add(&mut self, items: &'a [Item]) {
        for item in items {
            self.addressed.extend(item.addresses.iter().map(|address| (*address, item)));
            self.tables.extend((item.object.kind == Kind::Contents).then_some(&item.object));
            self.add(&item.inner);
            self.add(&item.members);
        }
    }

    /// By their reference numbers. Every table counts, whether or not anything points to it.
    fn targets(&self, header: &Object, faults: &mut Faults) -> FxHashMap<u32, &'a Item> {
        let is_table = |address: u64| {
            self.addressed.get(&address).is_some_and(|item| item.object.kind == Kind::Contents)
        };
        let first = pointer(header, 2);
        let is_relative = !is_table(first) && is_table(first.wrapping_add(HEADER_BYTES));
        let shift = if is_relative { HEADER_BYTES } else { 0 };
        let links = self.tables.iter().map(|table| (*table, pointer(table, 0)));
        for (holder, address) in links.chain([(header, first)]) {
            // In text, a pointer to no label is how the chain ends.
            let is_idle = address == 0
                || matches!(holder.place, Place::Line(_)) && !self.addressed.contains_key(&address);
            if !is_idle && !is_table(address.wrapping_add(shift)) {
                let what = "pointers that lead to no table of contents, passed over";
                faults.report.repaired(what, holder.describe());
            }
        }
        let mut targets = FxHashMap::default();
        for table in &self.tables {
            for field in (1..table.fields.len()).step_by(2) {
                let (number, address) = (table.wholes(field)[0], pointer(table, field + 1));
                match self.addressed.get(&address.wrapping_add(shift)) {
                    Some(item) => _ = targets.insert(number, *item),
                    None => faults.report.repaired(
                        "entries of tables of contents that point to no object, passed over",
                        format_args!("entry {number} of {}", table.describe()),
                    ),
                }
            }
        }
        targets
    }
}

fn pointer(object: &Object, field: usize) -> u64 {
    if let Some(Field::Pointer(address)) = object.fields.get(field) { *address } else { 0 }
}

enum Making {
    UnderWay,
    Done(Option<Shared>),
}

struct Linker<'a> {
    targets: FxHashMap<u32, &'a Item>,
    /// Each item that has an address is made once, however often it is referred to.
    made: FxHashMap<*const Item, Making>,
    /// In bytes.
    copied: u64,
    faults: &'a mut Faults,
}

impl Linker<'_> {
    fn list(&mut self, items: &[Item], depth: usize) -> Result<Vec<Shared>> {
        items.iter().filter_map(|item| self.item(item, depth).transpose()).collect()
    }

    /// `None` if it is nothing in the scene.
    fn item(&mut self, item: &Item, depth: usize) -> Result<Option<Shared>> {
        check_depth(depth, item.object.place)?;
        if self.targets.is_empty() || item.addresses.is_empty() {
            return self.make(item, depth);
        }
        if let Some(Making::Done(made)) = self.made.get(&std::ptr::from_ref(item)) {
            let inner = made.as_ref().map_or(0, |made| made.summary().depth - 1);
            return check_depth(depth + inner, item.object.place).map(|()| made.clone());
        }
        self.made.insert(item, Making::UnderWay);
        let made = self.make(item, depth)?;
        self.made.insert(item, Making::Done(made.clone()));
        Ok(made)
    }

    fn make(&mut self, item: &Item, depth: usize) -> Result<Option<Shared>> {
        Ok(match item.object.kind {
            Kind::Header | Kind::Contents => None,
            Kind::Reference => self.follow(&item.object, depth)?,
            Kind::Container => self.container(&item.inner, depth + 1)?.map(Object::shared),
            Kind::BeginGroup => {
                let mut group = match self.container(&item.inner, depth + 1)? {
                    Some(root) if root.class() == Class::Group => root,
                    other => Object::holding(
                        Kind::DisplayGroup,
                        Vec::from_iter(other.map(Object::shared)),
                    ),
                };
                group.members = self.list(&item.members, depth + 1)?;
                Some(Object { place: item.object.place, ..group }.shared())
            }
            _ => Some(item.object.clone().shared()),
        })
    }

    fn container(&mut self, inner: &[Item], depth: usize) -> Result<Option<Object>> {
        let Some((root, rest)) = inner.split_first() else { return Ok(None) };
        let children = self.list(rest, depth)?;
        let is_path = |child: &Shared| matches!(child.kind, Kind::UnixPath | Kind::MacintoshPath);
        let is_external = root.object.kind == Kind::Reference && children.iter().any(is_path);
        let root = match root.object.kind {
            Kind::Reference if is_external => Some(root.object.clone()),
            _ => self.item(root, depth)?.map(|made| self.copy(&made, root)).transpose()?,
        };
        Ok(root.map(|mut root| {
            root.children.extend(children);
            root
        }))
    }

    /// A root takes children of its own, so one that is referred to is copied.
    fn copy(&mut self, made: &Shared, root: &Item) -> Result<Object> {
        if root.object.kind == Kind::Reference {
            self.copied +=
                made.own_weight() + 8 * (made.children.len() + made.members.len()) as u64;
            let place = root.object.place;
            ensure!(
                self.copied <= MOST_COPIED,
                "{place}: references in containers repeat more than 256 MiB of data"
            );
        }
        Ok(made.unshared())
    }

    fn follow(&mut self, reference: &Object, depth: usize) -> Result<Option<Shared>> {
        let (number, place) = (reference.wholes(0)[0], reference.place);
        let (what, cause) = match self.targets.get(&number).copied() {
            None => ("references to nothing, skipped", "no table of contents leads to its object"),
            Some(target) => match self.made.get(&std::ptr::from_ref(target)) {
                Some(Making::UnderWay) => (
                    "references that make a cycle, skipped",
                    "it is inside the object that it refers to",
                ),
                _ => return self.item(target, depth + 1),
            },
        };
        self.faults.skip(what, format!("Reference {number} at {place}: {cause}"));
        Ok(None)
    }
}
