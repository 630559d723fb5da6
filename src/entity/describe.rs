//! An entity in words.

use anyhow::Result;

use super::fonts::Fonts;
use super::levels::Levels;
use super::{Circle, Line, Polyline, Role, Shape};
use crate::common::{Common, Entry, Flags, Pointer};
use crate::geometry::Frame;
use crate::text::{listed, number, numbers};

impl Common {
    /// How an entity is called in messages: its name if it has one, or else `#12`.
    pub fn label(&self, pointer: Pointer) -> String {
        let numbered = || match self.entry(pointer) {
            Ok(entry) if entry.sequence.0 == 0 => "a variable that has lost its name".to_owned(),
            Ok(entry) => entry.sequence.to_string(),
            Err(_) => "a deleted entity".to_owned(),
        };
        self.name_of(pointer).unwrap_or_else(numbered)
    }

    /// Decodes none of the commonest types, since this is asked of every entity in turn.
    pub fn type_name(&self, entry: &Entry) -> Result<&'static str> {
        Ok(match entry {
            _ if entry.is_line() => Line::TYPE_NAME,
            _ if entry.is_string() => Polyline::TYPE_NAME,
            _ if entry.is_circle() => Circle::type_name_of(&self.reals(entry)?),
            _ => self.decode(entry)?.shape.type_name(),
        })
    }

    /// A line that says what it is, then a line for each fact about it.
    pub fn describe(&self, pointer: Pointer) -> Result<Vec<String>> {
        let (entry, entity) = (self.entry(pointer)?, self.entity(pointer)?);
        let (shape, symbology) = (&entity.shape, entity.symbology);
        let name = self.name_of(pointer).map(|name| format!(" {name}")).unwrap_or_default();
        let level = Levels::of(self)?.name(symbology.level);
        let blanked = if entry.flags.contains(Flags::BLANKED) { ", BLANKED" } else { "" };
        let heading = format!(
            "{} {}{name} ON LEVEL {level}{blanked}",
            shape.type_name().to_uppercase(),
            entry.sequence
        );

        let mut facts = shape.facts();
        facts.extend(shape.length().map(|length| ("length", number(length))));
        facts.extend(shape.area().map(|area| ("area", number(area))));
        facts.extend(
            shape
                .frame()
                .filter(|frame| frame.z != Frame::MODEL.z)
                .map(|frame| ("normal", numbers(&frame.z))),
        );
        facts.extend(entity.thickness.map(|thickness| ("thickness", numbers(&thickness))));
        facts.extend(
            shape.placement().map(|placement| ("template", self.label(placement.template))),
        );
        for field in shape.owned() {
            if let Shape::Note(note) = self.entity(*field)?.shape
                && let Role::Field(field) = note.role
            {
                facts.push(("field", format!("{} = {}", field.tag, note.text)));
            }
        }
        for attribute in &entity.attributes {
            let values: Vec<String> =
                attribute.values.iter().map(|value| value.datum.to_string()).collect();
            facts.push(("attribute", format!("{}: {}", attribute.name, values.join(", "))));
        }
        facts.extend(entity.construction.name(entry.kind).map(|form| ("made as", form.to_owned())));
        let parents: Vec<String> =
            self.parents(pointer)?.iter().map(|it| self.label(*it)).collect();
        facts.extend((!parents.is_empty()).then(|| ("depends on", listed(&parents))));
        let font = Fonts::of(self)?.name(symbology.font).to_owned();
        facts
            .push(("pen, color, font", format!("{}, {}, {font}", symbology.pen, symbology.colour)));
        facts.push(("type, form", format!("{}, {}", entry.kind, entry.form)));
        let lines =
            facts.into_iter().map(|(label, value)| format!("  {} = {value}", label.to_uppercase()));
        Ok(std::iter::once(heading).chain(lines).collect())
    }
}
