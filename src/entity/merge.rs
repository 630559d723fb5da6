//! Copying all of one part into another.

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fonts::Fonts;
use super::levels::{HIGHEST_LEVEL, LevelDefinition, Levels};
use super::templates::{self, Template};
use super::{Layout, Retained, Variable};
use crate::common::{Common, Flags, Font, Level, NameSpace, Pointer};
use crate::text::excerpt;

/// What is done with a name that both parts use.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Clash {
    /// The newcomer takes a number after its name.
    #[default]
    Rename,
    /// The newcomer has no name; or if it is a template, the target's own is used.
    Keep,
    /// The newcomer takes the name; or if it is a template, the place of the target's own.
    Replace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LevelRule {
    /// The target's own definitions stand.
    #[default]
    ByName,
    /// Added to each level's number.
    Offset(u32),
    Onto(Level),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    pub names: Clash,
    pub levels: LevelRule,
    /// Whether a template that is the same in both parts is no clash.
    pub shares_templates: bool,
}

impl Rules {
    pub const SHARING: Self =
        Self { names: Clash::Rename, levels: LevelRule::ByName, shares_templates: true };
}

/// Adds the entities of `source` to `target`. Levels and fonts are matched by name, and the
/// target's own definitions stand. Returns what the user should be told.
pub fn merge(target: &mut Common, source: &Common) -> Result<Vec<String>> {
    merge_by(target, source, Rules::default())
}

pub fn merge_by(target: &mut Common, source: &Common, rules: Rules) -> Result<Vec<String>> {
    let (pointers, shared) = Default::default();
    let mut merger = Merger { target, source, rules, pointers, shared, remarks: Vec::new() };
    let fonts = merger.fonts()?;
    let levels = match rules.levels {
        LevelRule::ByName => merger.levels(&fonts)?,
        LevelRule::Offset(offset) => {
            merger.renumbered_levels(|level| Level(level.0.saturating_add(offset)))?
        }
        LevelRule::Onto(level) => merger.renumbered_levels(|_| level)?,
    };
    merger.reserve_templates()?;
    let layouts = merger.layouts()?;
    let matches = Matches { levels, fonts, layouts };
    for (pointer, _) in source.drawn_entries() {
        if !merger.shared.contains(&pointer) {
            merger.entity(pointer, &matches)?;
        }
    }
    merger.steps()?;
    merger.fill_templates()?;
    merger.names();
    for retained in source.records::<Retained>()? {
        if merger.target.find(NameSpace::Retained, &retained.name).is_none() {
            merger.target.put_record(&retained.name, &retained.record)?;
        }
    }
    templates::settle(merger.target)?;
    Ok(merger.remarks)
}

/// From the source's numbers to the target's.
struct Matches {
    levels: FxHashMap<Level, Level>,
    fonts: FxHashMap<Font, Font>,
    layouts: FxHashMap<u8, u8>,
}

struct Merger<'a> {
    target: &'a mut Common,
    source: &'a Common,
    rules: Rules,
    /// The source's templates for which the target's own will do, and their members.
    shared: FxHashSet<Pointer>,
    /// From the source's to the target's.
    pointers: FxHashMap<Pointer, Pointer>,
    remarks: Vec<String>,
}

impl Merger<'_> {
    fn fonts(&mut self) -> Result<FxHashMap<Font, Font>> {
        let mut ours = Fonts::of(self.target)?;
        let mut matched = FxHashMap::default();
        for font in Fonts::of(self.source)?.all().filter(|font| font.is_defined) {
            let theirs = font.definition.clone();
            let own = match ours.named(self.target, &font.name) {
                Some(own) => own,
                None => ours.define(self.target, &font.name, theirs.description, theirs.pattern)?,
            };
            matched.insert(theirs.font, own);
        }
        Ok(matched)
    }

    fn levels(&mut self, fonts: &FxHashMap<Font, Font>) -> Result<FxHashMap<Level, Level>> {
        let (mut ours, theirs) = (Levels::of(self.target)?, Levels::of(self.source)?);
        // Recording every level in use keeps new names off the numbers that hold entities.
        for level in ours.in_use(self.target) {
            ours.define(self.target, ours.definition(level))?;
        }
        let mut matched = FxHashMap::default();
        for their_level in theirs.in_use(self.source) {
            let name = theirs.name(their_level);
            let is_new = self.target.find(NameSpace::Level, &name).is_none();
            let level = ours.find_or_make(self.target, &name)?;
            if is_new {
                let definition = theirs.definition(their_level);
                let font = fonts.get(&definition.font).copied().unwrap_or(definition.font);
                ours.define(self.target, LevelDefinition { level, font, ..definition })?;
            }
            matched.insert(their_level, level);
        }
        Ok(matched)
    }

    fn renumbered_levels(&self, new: impl Fn(Level) -> Level) -> Result<FxHashMap<Level, Level>> {
        let in_use = Levels::of(self.source)?.in_use(self.source);
        let fit = in_use.iter().all(|level| new(*level).0 <= HIGHEST_LEVEL);
        ensure!(fit, "the offset would take a level past {HIGHEST_LEVEL}");
        Ok(in_use.into_iter().map(|level| (level, new(level))).collect())
    }

    /// Each comes as a sheet of its own.
    fn layouts(&mut self) -> Result<FxHashMap<u8, u8>> {
        let highest = self
            .target
            .records::<Layout>()?
            .iter()
            .map(|layout| layout.record.0)
            .max()
            .unwrap_or(0);
        let mut matched = FxHashMap::default();
        for layout in self.source.records::<Layout>()? {
            let number =
                highest.checked_add(layout.record.0).context("a part holds at most 255 layouts")?;
            let name = self.target.unused_name(NameSpace::Layout, &layout.name);
            self.target.put_record(&name, &Layout(number))?;
            matched.insert(layout.record.0, number);
        }
        Ok(matched)
    }

    fn reserve_templates(&mut self) -> Result<()> {
        let mut renamed = Vec::new();
        for template in self.source.names(NameSpace::Template) {
            if self.settle_clash(&template.text, template.pointer)? {
                continue;
            }
            let name = self.target.unused_name(NameSpace::Template, &template.text);
            // Anonymous templates clash as a matter of course, and nobody knows them by name.
            if name != template.text && !name.starts_with('*') {
                renamed.push(format!("{} is now {}", excerpt(&template.text), excerpt(&name)));
            }
            let pointer = self.target.put_record(&name, &Template::default())?;
            self.pointers.insert(template.pointer, pointer);
        }
        if let Some(first) = renamed.first() {
            self.remarks.push(format!(
                "templates renamed, as the names were in use: {} ({first})",
                renamed.len()
            ));
        }
        Ok(())
    }

    /// True if the target's template of this name is to stand for the source's.
    fn settle_clash(&mut self, name: &str, theirs: Pointer) -> Result<bool> {
        let Some(ours) = self.target.find(NameSpace::Template, name) else { return Ok(false) };
        let rule = if name.starts_with('*') { Clash::Rename } else { self.rules.names };
        if rule == Clash::Keep
            || self.rules.shares_templates && are_alike((self.target, ours), (self.source, theirs))?
        {
            self.share(theirs)?;
        } else if rule == Clash::Replace {
            let members = self.target.record::<Template>(ours)?.members;
            members.into_iter().try_for_each(|member| self.target.delete(member))?;
        } else {
            return Ok(false);
        }
        self.pointers.insert(theirs, ours);
        Ok(true)
    }

    fn share(&mut self, pointer: Pointer) -> Result<()> {
        self.shared.insert(pointer);
        parts_of(self.source, pointer)?.into_iter().try_for_each(|part| self.share(part))
    }

    /// Its templates are reserved already, and what it owns is copied first.
    fn entity(&mut self, pointer: Pointer, matches: &Matches) -> Result<Pointer> {
        if let Some(copy) = self.pointers.get(&pointer) {
            return Ok(*copy);
        }
        let mut entity = self.source.entity(pointer)?;
        entity.shape.owned().iter().try_for_each(|owned| self.entity(*owned, matches).map(drop))?;
        if let Some(layout) = matches.layouts.get(&entity.flags.layout()) {
            entity.flags = (entity.flags - Flags::on_layout(u8::MAX)) | Flags::on_layout(*layout);
        }
        let symbology = &mut entity.symbology;
        // On level 0, a member takes the level of what holds it.
        let inherits = symbology.level == Level(0) && entity.flags.contains(Flags::DORMANT);
        if self.rules.levels == LevelRule::ByName || !inherits {
            symbology.level = matches.levels.get(&symbology.level).copied().unwrap_or_default();
        }
        symbology.font = matches.fonts.get(&symbology.font).copied().unwrap_or(symbology.font);
        entity.shape.visit_pointers(&mut |old| self.renumber(old));
        entity.construction.parents.iter_mut().for_each(|old| self.renumber(old));
        let copy = self.target.add(&entity)?;
        self.pointers.insert(pointer, copy);
        Ok(copy)
    }

    fn renumber(&self, old: &mut Pointer) {
        *old = self.pointers.get(old).copied().unwrap_or(Pointer(0));
    }

    /// They come after the target's own in time, and bring the variables that they use.
    fn steps(&mut self) -> Result<()> {
        for link in self.source.steps()? {
            let mut step = self.source.step(link.step)?;
            step.reads().iter().chain(&step.outputs).try_for_each(|it| self.variable(*it))?;
            step.visit_pointers(&mut |old| self.renumber(old));
            step.order = self.target.entry_count() as u32 + 1;
            self.target.add_step(&step)?;
        }
        Ok(())
    }

    /// Does nothing if it is no variable, or has been copied.
    fn variable(&mut self, pointer: Pointer) -> Result<()> {
        if self.pointers.contains_key(&pointer) || !self.source.is_live(pointer) {
            return Ok(());
        }
        let copy = self.target.store_record(None, &self.source.record::<Variable>(pointer)?)?;
        self.pointers.insert(pointer, copy);
        let Some(name) = self.source.name_of(pointer) else { return Ok(()) };
        let unused = self.unused_name(&name);
        if unused != name {
            self.remarks.push(format!(
                "variable {} is now {}, as its name was in use",
                excerpt(&name),
                excerpt(&unused)
            ));
        }
        self.target.set_name(NameSpace::Variable, &unused, copy);
        Ok(())
    }

    /// A macro cannot tell a variable from an entity of the same name.
    fn unused_name(&self, name: &str) -> String {
        let is_free = |name: &String| {
            [NameSpace::Variable, NameSpace::Entity]
                .iter()
                .all(|it| self.target.find(*it, name).is_none())
        };
        let numbered = (2u64..).map(|number| format!("{name}_{number}"));
        std::iter::once(name.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    fn fill_templates(&mut self) -> Result<()> {
        for mut template in self.source.records::<Template>()? {
            if self.shared.contains(&template.pointer) {
                continue;
            }
            for member in &mut template.record.members {
                *member = *self.pointers.get(member).context("a template has lost a member")?;
            }
            let name = self.target.label(self.pointers[&template.pointer]);
            self.target.put_record(&name, &template.record)?;
        }
        Ok(())
    }

    fn names(&mut self) {
        let mut renamed = 0;
        for name in self.source.names(NameSpace::Entity) {
            if let Some(pointer) = self.pointers.get(&name.pointer) {
                let unused = self.unused_name(&name.text);
                let is_variable = self.target.find(NameSpace::Variable, &name.text).is_some();
                let text = match self.rules.names {
                    Clash::Keep if unused != name.text => continue,
                    Clash::Replace if !is_variable => name.text.clone(),
                    _ => unused,
                };
                renamed += usize::from(text != name.text);
                self.target.set_name(NameSpace::Entity, &text, *pointer);
            }
        }
        if renamed > 0 {
            self.remarks.push(format!(
                "entities renamed with a number, as the names were in use: {renamed}"
            ));
        }
    }
}

/// A template's members, or what an entity owns.
fn parts_of(common: &Common, pointer: Pointer) -> Result<Vec<Pointer>> {
    Ok(match common.is_entity(pointer) {
        true => common.entity(pointer)?.shape.owned().to_vec(),
        false => common.record::<Template>(pointer)?.members,
    })
}

/// Whether two templates have the same shapes, colours and attributes, all the way down.
fn are_alike((ours, own): (&Common, Pointer), (theirs, their): (&Common, Pointer)) -> Result<bool> {
    let (mut waiting, mut seen) = (vec![(own, their)], FxHashSet::default());
    while let Some((own, their)) = waiting.pop() {
        if !seen.insert((own, their)) {
            continue;
        }
        let is_alike = if ours.is_entity(own) {
            let (a, b) = (ours.entity(own)?, theirs.entity(their)?);
            waiting.extend(
                a.shape.placement().zip(b.shape.placement()).map(|(a, b)| (a.template, b.template)),
            );
            a.shape.is_like(&b.shape)
                && (a.symbology.colour, a.thickness, a.attributes)
                    == (b.symbology.colour, b.thickness, b.attributes)
        } else {
            ours.record::<Template>(own)?.base == theirs.record::<Template>(their)?.base
        };
        let (own_parts, their_parts) = (parts_of(ours, own)?, parts_of(theirs, their)?);
        if !is_alike || own_parts.len() != their_parts.len() {
            return Ok(false);
        }
        waiting.extend(own_parts.into_iter().zip(their_parts));
    }
    Ok(true)
}
