//! Some of a part, as a part of its own.

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::fonts::FontDefinition;
use super::levels::Levels;
use super::merge::merge;
use super::templates::Template;
use super::{Construction, Entity};
use crate::common::{Common, Flags, NameSpace, Pointer};

impl Common {
    /// Entities and templates, with all that they draw.
    pub fn reach(&self, roots: &[Pointer]) -> Result<FxHashSet<Pointer>> {
        let (mut reached, mut waiting) = (FxHashSet::default(), roots.to_vec());
        while let Some(pointer) = waiting.pop() {
            let entry = self.entry(pointer)?;
            if !reached.insert(pointer) {
                continue;
            }
            if entry.sequence.0 == 0 {
                waiting.extend(self.record::<Template>(pointer)?.members);
            } else if entry.draws_others() {
                let shape = self.decode(&entry)?.shape;
                waiting.extend(shape.owned());
                waiting.extend(shape.placement().map(|placement| placement.template));
            }
        }
        Ok(reached)
    }

    /// Those entities and templates, with their names and the levels and fonts that they use. The entities
    /// are in the model, and depend on nothing.
    pub fn excerpt(&self, roots: &[Pointer]) -> Result<Self> {
        let kept = self.reach(roots)?;
        let mut pruned = self.pruned_to(&kept)?;
        for pointer in kept.into_iter().filter(|it| self.is_entity(*it)) {
            let entity = pruned.entity(pointer)?;
            let flags = entity.flags - Flags::on_layout(u8::MAX);
            if entity.construction != Construction::default() || flags != entity.flags {
                pruned.replace(
                    pointer,
                    &Entity { construction: Construction::default(), flags, ..entity },
                )?;
            }
        }
        for root in roots.iter().filter(|it| self.is_entity(**it)) {
            pruned.update(*root, |entry| entry.flags -= Flags::DORMANT | Flags::MEMBER)?;
        }
        pruned.drop_unused_definitions()?;
        let mut part = self.blank_like();
        merge(&mut part, &pruned)?;
        Ok(part)
    }

    /// An empty part in the same units.
    pub fn blank_like(&self) -> Self {
        let mut part = Self::new();
        (part.modals.units, part.modals.font_scale) = (self.modals.units, self.modals.font_scale);
        part
    }

    fn pruned_to(&self, kept: &FxHashSet<Pointer>) -> Result<Self> {
        let mut pruned = self.clone();
        let definitions = [NameSpace::Level, NameSpace::Font].map(|space| self.names(space));
        let definitions: FxHashSet<Pointer> =
            definitions.iter().flatten().map(|it| it.pointer).collect();
        for (pointer, entry) in self.all_entries() {
            if !entry.is_deleted() && !kept.contains(&pointer) && !definitions.contains(&pointer) {
                pruned.remove(pointer)?;
            }
        }
        pruned.modals.symbology = Default::default();
        Ok(pruned)
    }

    fn drop_unused_definitions(&mut self) -> Result<()> {
        Levels::of(self)?.purge(self)?;
        let levels = Levels::of(self)?;
        let symbologies = self.drawn_entries().map(|(_, entry)| entry.symbology);
        let used: FxHashSet<_> =
            symbologies.flat_map(|it| [it.font, levels.definition(it.level).font]).collect();
        let fonts = self.records::<FontDefinition>()?;
        fonts
            .iter()
            .filter(|it| !used.contains(&it.record.font))
            .try_for_each(|it| self.remove(it.pointer))
    }
}
