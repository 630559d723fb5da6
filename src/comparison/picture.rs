//! A comparison as one drawing, with a level and a colour for each thing that can have become of an entity.

use anyhow::Result;

use super::Comparison;
use crate::common::{Colour, ColourMode, Common, Flags, Inks, Level, Pointer};
use crate::entity::levels::{LevelDefinition, Levels};
use crate::entity::merge::merge;
use crate::geometry::Affine;

const SAME: (&str, [u8; 3]) = ("SAME", [170, 170, 170]);
const REMOVED: (&str, [u8; 3]) = ("REMOVED", [220, 0, 0]);
const ADDED: (&str, [u8; 3]) = ("ADDED", [0, 160, 0]);
const BEFORE: (&str, [u8; 3]) = ("CHANGED_FROM", [255, 150, 0]);
const AFTER: (&str, [u8; 3]) = ("CHANGED_TO", [0, 80, 255]);

impl Comparison {
    /// Of the models, in the old part's units. What differs is drawn last, over the rest.
    pub fn picture(&self, old: &Common, new: &Common) -> Result<Common> {
        let among = |is_new: bool, is_paired: bool| -> Vec<Pointer> {
            let wanted = self.differences.iter().filter(|it| it.changes.is_empty() != is_paired);
            wanted.filter_map(|it| if is_new { it.new } else { it.old }).collect()
        };
        let differing: rustc_hash::FxHashSet<Pointer> =
            self.differences.iter().filter_map(|it| it.old).collect();
        let same = old.model().map(|it| it.0).filter(|it| !differing.contains(it)).collect();
        let mut picture = old.blank_like();
        (picture.modals.plot.inks, picture.modals.colour_mode) = (Inks::Colour, ColourMode::Entity);
        for (level, part, pointers, scale) in [
            (SAME, old, same, 1.0),
            (REMOVED, old, among(false, false), 1.0),
            (BEFORE, old, among(false, true), 1.0),
            (ADDED, new, among(true, false), self.scale),
            (AFTER, new, among(true, true), self.scale),
        ] {
            merge(&mut picture, &painted(part, pointers, level, scale)?)?;
        }
        Ok(picture)
    }
}

fn painted(
    part: &Common,
    mut pointers: Vec<Pointer>,
    (name, rgb): (&str, [u8; 3]),
    scale: f64,
) -> Result<Common> {
    pointers.retain(|it| part.entry(*it).is_ok_and(|entry| entry.in_model()));
    let mut part = part.excerpt(&pointers)?;
    let level = Levels::of(&part)?.first_unused(&part);
    let definition = LevelDefinition { colour: Colour::Rgb(rgb), ..LevelDefinition::plain(level) };
    for (pointer, _) in part.drawn_entries().collect::<Vec<_>>() {
        part.update(pointer, |entry| {
            let is_held = entry.flags.contains(Flags::DORMANT);
            (entry.symbology.level, entry.symbology.colour) =
                (if is_held { Level(0) } else { level }, Colour::ByLevel);
        })?;
    }
    Levels::of(&part)?.purge(&mut part)?;
    let mut levels = Levels::of(&part)?;
    levels.define(&mut part, LevelDefinition::plain(Level(0)))?;
    levels.define(&mut part, definition)?;
    levels.rename(&mut part, level, name)?;
    if scale != 1.0 {
        let model: Vec<Pointer> = part.model().map(|it| it.0).collect();
        part.move_entities(&model, &Affine::scaling(Default::default(), scale))?;
    }
    Ok(part)
}
