//! Copying all of one part into another.

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use super::fonts::Fonts;
use super::levels::{LevelDefinition, Levels};
use super::templates::{self, Template};
use super::{Layout, Retained, Variable};
use crate::common::{Common, Flags, Font, Level, NameSpace, Pointer};
use crate::text::excerpt;

/// Adds the entities of `source` to `target`. Levels and fonts are matched by name, and the
/// target's own definitions stand. Returns what the user should be told.
pub fn merge(target: &mut Common, source: &Common) -> Result<Vec<String>> {
    let mut merger = Merger { target, source, pointers: FxHashMap::default(), remarks: Vec::new() };
    let fonts = merger.fonts()?;
    let levels = merger.levels(&fonts)?;
    merger.reserve_templates()?;
    let layouts = merger.layouts()?;
    let matches = Matches { levels, fonts, layouts };
    source
        .drawn_entries()
        .try_for_each(|(pointer, _)| merger.entity(pointer, &matches).map(drop))?;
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
        symbology.level = matches.levels.get(&symbology.level).copied().unwrap_or_default();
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
                renamed += usize::from(unused != name.text);
                self.target.set_name(NameSpace::Entity, &unused, *pointer);
            }
        }
        if renamed > 0 {
            self.remarks.push(format!(
                "entities renamed with a number, as the names were in use: {renamed}"
            ));
        }
    }
}
