//! Type 41 form 1, the template master: what DXF calls a block and IGDS a cell.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::record::Record;
use super::words::{Reader, Writer};
use super::{Entity, Role, Shape};
use crate::common::{Common, Entry, Flags, NameSpace, Pointer};
use crate::geometry::{Bounds, Point};
use crate::text::excerpt;

pub const DEEPEST_NESTING: usize = 100;
/// Entities drawn, counting each once for every copy of its template.
pub const LARGEST_EXPANSION: u64 = 100_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    /// Dormant entities, in the template's own coordinates.
    pub members: Vec<Pointer>,
    /// The point by which it is placed.
    pub base: Point,
    /// The file that holds its entities, if they are not here.
    pub external: String,
}

impl Record for Template {
    const TYPE_AND_FORM: (u8, u8) = (41, 1);
    const SPACE: NameSpace = NameSpace::Template;
    const NOUN: &'static str = "template";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            members: words
                .list("number of base entities", |words| words.pointer("pointer to entity"))?,
            base: words.point(["base X", "base Y", "base Z"])?,
            external: words.text("external file")?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.pointers(&self.members);
        words.reals(self.base.iter());
        words.text(&self.external);
    }
}

/// A field definition is a blank to be filled in, and instances show their own value for it.
pub fn shows_in_instances(member: &Entity) -> bool {
    match &member.shape {
        Shape::Note(note) => match &note.role {
            Role::FieldDefinition(field) => field.is_constant() && !field.is_invisible(),
            _ => true,
        },
        _ => true,
    }
}

#[derive(Clone, Copy, Debug)]
struct Expansion {
    entities: u64,
    nesting: usize,
}

/// Measures templates from the innermost out.
struct Survey<'a> {
    common: &'a Common,
    /// `None` while a template's members are being surveyed.
    seen: FxHashMap<Pointer, Option<Expansion>>,
    /// Each may have only one owner, which also rules out cycles.
    owned: FxHashSet<Pointer>,
    /// Templates and instances, each after all that it draws.
    order: Vec<Pointer>,
}

impl Survey<'_> {
    fn template(&mut self, pointer: Pointer, depth: usize) -> Result<Expansion> {
        let name = || excerpt(&self.common.label(pointer));
        let too_deep =
            || format!("templates are nested more than {DEEPEST_NESTING} deep, at {}", name());
        match self.seen.get(&pointer) {
            Some(Some(known)) if depth + known.nesting > DEEPEST_NESTING => bail!(too_deep()),
            Some(Some(known)) => return Ok(*known),
            Some(None) => bail!("template (block) {} contains itself", name()),
            None => ensure!(depth < DEEPEST_NESTING, too_deep()),
        }
        self.seen.insert(pointer, None);
        let mut whole = Expansion { entities: 1, nesting: 1 };
        for member in self.common.record::<Template>(pointer)?.members {
            let part = self.entity(member, &self.common.entry(member)?, depth + 1)?;
            whole.entities = whole.entities.saturating_add(part.entities);
            whole.nesting = whole.nesting.max(part.nesting + 1);
        }
        self.seen.insert(pointer, Some(whole));
        self.order.push(pointer);
        Ok(whole)
    }

    fn entity(&mut self, pointer: Pointer, entry: &Entry, depth: usize) -> Result<Expansion> {
        let mut whole = Expansion { entities: 1, nesting: 0 };
        if !entry.draws_others() {
            // A mesh or a long string costs as much to draw as many lines.
            whole.entities += entry.reals.count as u64 / 32;
            return Ok(whole);
        }
        let shape = self.common.decode(entry)?.shape;
        if let Some(placement) = shape.placement() {
            whole = self.template(placement.template, depth)?;
            whole.entities = whole.entities.saturating_mul(placement.copy_count());
        }
        for owned in shape.owned() {
            let is_sound = depth < DEEPEST_NESTING && self.owned.insert(*owned);
            ensure!(is_sound, "entity {} shares a member, or is nested too deep", entry.sequence);
            let part = self.entity(*owned, &self.common.entry(*owned)?, depth + 1)?;
            whole.entities = whole.entities.saturating_add(part.entities);
            whole.nesting = whole.nesting.max(part.nesting + 1);
        }
        self.order.push(pointer);
        Ok(whole)
    }
}

/// Refuses a part whose templates contain themselves, or pass the limits on nesting or expansion.
/// Returns the templates and instances, each after all that it draws.
pub fn survey(common: &Common) -> Result<Vec<Pointer>> {
    let mut survey = Survey {
        common,
        seen: FxHashMap::default(),
        owned: FxHashSet::default(),
        order: Vec::new(),
    };
    let mut drawn = 0u64;
    let is_template = |entry: &Entry| (entry.kind, entry.form) == Template::TYPE_AND_FORM;
    let matters = |(_, entry): &(Pointer, Entry)| is_template(entry) || entry.draws_others();
    let pointers = common.batches().flat_map_iter(|batch| batch.filter(matters).map(|it| it.0));
    for pointer in pointers.collect::<Vec<_>>() {
        let entry = common.entry(pointer)?;
        if is_template(&entry) {
            survey.template(pointer, 0)?;
        } else if !entry.flags.contains(Flags::DORMANT) {
            drawn = drawn.saturating_add(survey.entity(pointer, &entry, 0)?.entities);
            ensure!(
                drawn <= LARGEST_EXPANSION,
                "its instances (inserts) would expand to more than {LARGEST_EXPANSION} entities"
            );
        }
    }
    Ok(survey.order)
}

/// Brings the extents of templates and instances up to date. Call it after changing a template.
pub fn settle(common: &mut Common) -> Result<()> {
    if common.names(NameSpace::Template).is_empty() {
        return Ok(());
    }
    measure_owners(common)
}

/// Works out the extents of every entity, for a part whose words were stored as they came.
pub fn measure_all(common: &mut Common) -> Result<()> {
    let plain: Vec<_> = common.drawn_entries().filter(|(_, it)| !it.draws_others()).collect();
    for (pointer, entry) in plain {
        let entity = common.decode(&entry)?;
        let bounds = common.rough_bounds(&entity, entity.own_bounds())?;
        common.update(pointer, |stored| stored.bounds = bounds)?;
    }
    measure_owners(common)
}

fn measure_owners(common: &mut Common) -> Result<()> {
    for pointer in survey(common)? {
        let mut entry = common.entry(pointer)?;
        entry.bounds = Bounds::EMPTY;
        if let Ok(template) = common.record::<Template>(pointer) {
            for member in template.members {
                entry.bounds.merge(&common.entry(member)?.bounds);
            }
        } else {
            let entity = common.decode(&entry)?;
            entry.bounds = common.rough_bounds(&entity, entity.own_bounds())?;
        }
        super::codec::check_range(&entry, &[])
            .with_context(|| format!("template or instance {}", excerpt(&common.label(pointer))))?;
        common.update(pointer, |stored| *stored = entry)?;
    }
    Ok(())
}

/// That of the template which is a character of a set. Names ignore case, so it holds the character's number.
pub fn character_name(set: &str, character: char) -> String {
    format!("{set}_U{:04X}", u32::from(character))
}

pub fn character_set(common: &Common, set: &str) -> std::collections::BTreeMap<char, Pointer> {
    let start = format!("{}_U", set.to_uppercase());
    let character =
        |name: &str| char::from_u32(u32::from_str_radix(name.strip_prefix(&start)?, 16).ok()?);
    let names = common.names(NameSpace::Template).into_iter();
    names.filter_map(|name| Some((character(&name.text.to_uppercase())?, name.pointer))).collect()
}
