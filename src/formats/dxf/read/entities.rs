//! What all entities have: symbology, extrusion, extended data, and an owner.

use anyhow::Result;

use super::Reader;
use super::blocks::Owner;
use super::paper::OPEN_LAYOUT;
use crate::common::{Colour, Flags, NameSpace, Pen, Pointer, Symbology};
use crate::entity::{Attribute, Datum, Entity, LARGEST_COORDINATE, Line, OutOfRange, Shape};
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::{
    OWN_APPLICATION, colour_from_number, pen_from_weight, polyline_flag, true_colour,
};
use crate::geometry::{Frame, Vector};
use crate::text::excerpt;

impl<'a> Reader<'a> {
    pub(super) fn entity(&mut self, record: &Record<'a>) -> Result<()> {
        let flags = match &self.blocks.owner {
            Owner::Block { .. } => Flags::DORMANT,
            Owner::Paper(block) => self.layout_flags(&block.clone()),
            Owner::Drawing if record.flags(67) == 1 || record.name == "VIEWPORT" => {
                self.layout_flags(OPEN_LAYOUT)
            }
            Owner::Drawing => Flags::empty(),
        };
        let added = self.add_entity(record, flags)?;
        if let Owner::Block { template, .. } = &mut self.blocks.owner {
            template.members.extend(added);
        }
        Ok(())
    }

    /// Whether the record can be believed. If not, that has been reported.
    pub(super) fn is_whole(&mut self, record: &Record<'a>) -> bool {
        match &record.fault {
            Some(fault) => self
                .report
                .lost(format!("malformed {} entities, skipped", excerpt(&record.name)), fault),
            None if record.is_last => {
                self.report.lost("entities that the file ends within, skipped", record.place)
            }
            None => return true,
        }
        false
    }

    /// `None` if the entity was skipped, which has been reported.
    pub(super) fn add_entity(
        &mut self,
        record: &Record<'a>,
        flags: Flags,
    ) -> Result<Option<Pointer>> {
        if !self.is_whole(record) {
            while self.records.next_is("VERTEX") && self.records.read(&mut self.follower) {}
            return Ok(None);
        }
        if let Some(pointer) = self.add_plain_line(record, flags) {
            return Ok(Some(pointer));
        }
        let frame = self.extrusion(record);
        let Some(shape) = self.shape(record, frame, flags) else { return Ok(None) };
        let mut entity = Entity::new(shape, self.symbology(record)?);
        entity.flags = flags;
        entity.flags.set(Flags::BLANKED, record.flags(60) == 1);
        if matches!(entity.shape, Shape::Polyline(_)) {
            entity
                .flags
                .set(Flags::UNBROKEN_FONT, record.flags(70) & polyline_flag::UNBROKEN_FONT != 0);
        }
        if !matches!(
            entity.shape,
            Shape::Instance(_) | Shape::Dimension(_) | Shape::Mesh(_) | Shape::Viewport(_)
        ) {
            entity.thickness =
                record.real(39).filter(|thickness| *thickness != 0.0).map(|by| frame.z * by);
        }
        let name = self.extended_data(record, &mut entity);
        let pointer = match self.common.add(&entity) {
            Err(error) if error.is::<OutOfRange>() => {
                let what =
                    format!("entities with coordinates beyond {LARGEST_COORDINATE:e}, skipped");
                self.report.lost(what, record.place);
                return Ok(None);
            }
            added => added?,
        };
        if let Some(name) = name {
            self.common.set_name(NameSpace::Entity, &name, pointer);
        }
        match entity.shape {
            Shape::Instance(_) => self.blocks.instances.push(pointer),
            Shape::Note(_) if record.name == "ATTDEF" => self.handles.note_entity(record, pointer),
            _ => {}
        }
        Ok(Some(pointer))
    }

    /// The quick way for most of any drawing. `None` if there is more to the line, or anything amiss.
    fn add_plain_line(&mut self, record: &Record<'a>, flags: Flags) -> Option<Pointer> {
        let is_plain =
            record.extended.is_empty() && record.real(39).is_none() && record.flags(60) == 0;
        let end = (record.name == "LINE" && is_plain).then(|| record.optional_point(11))??;
        let symbology = self.symbology(record).ok()?;
        self.common.add_line(&Line { start: record.point(10), end }, symbology, flags).ok()
    }

    /// The entity's own coordinate system. This is the only place where an extrusion is read.
    fn extrusion(&mut self, record: &Record<'a>) -> Frame {
        if [210, 220, 230].iter().all(|code| record.real(*code).is_none()) {
            return Frame::MODEL;
        }
        let component = |code, default| record.real(code).unwrap_or(default);
        let normal = Vector::new(component(210, 0.0), component(220, 0.0), component(230, 1.0));
        Frame::about_normal(normal).unwrap_or_else(|| {
            self.report.repaired("extrusion directions of no length, read as +Z", record.place);
            Frame::MODEL
        })
    }

    fn symbology(&mut self, record: &Record<'a>) -> Result<Symbology> {
        Ok(Symbology {
            level: self.level_of(record)?,
            pen: record.integer(370).map(pen_from_weight).unwrap_or_default(),
            colour: record
                .integer(420)
                .map(true_colour)
                .or(record.integer(62).map(colour_from_number))
                .unwrap_or_default(),
            font: self.font_named(record.bytes(6))?,
        })
    }

    /// Makes an attribute of each application's data. Returns the entity's name, if ours gives one.
    fn extended_data(&mut self, record: &Record<'a>, entity: &mut Entity) -> Option<String> {
        let mut entity_name = None;
        for groups in record.extended.chunk_by(|_, next| next.code != 1001) {
            let name = self.decode(groups[0].value.bytes().unwrap_or_default()).trim().to_owned();
            if record.name == "VIEWPORT"
                && groups.get(1).is_some_and(|first| first.value.is("MVIEW"))
            {
                continue;
            }
            let values = self.subattributes(&groups[1..]);
            if name != OWN_APPLICATION {
                entity.attributes.push(Attribute { name, values });
                continue;
            }
            for value in values {
                let Datum::Text(text) = value.datum else { continue };
                let symbology = &mut entity.symbology;
                match text.split_once('=') {
                    Some(("NAME", name)) => entity_name = Some(name.to_owned()),
                    Some(("PEN", pen)) => symbology.pen = Pen(pen.parse().unwrap_or(0)),
                    Some(("COLOUR", rgb)) => {
                        // Another program may have changed the index since, and then that stands.
                        let unchanged = |exact: &Colour| {
                            Colour::Index(exact.nearest_index()) == symbology.colour
                        };
                        symbology.colour = Colour::from_hexadecimal(rgb)
                            .filter(unchanged)
                            .unwrap_or(symbology.colour);
                    }
                    _ => {}
                }
            }
        }
        entity_name
    }
}
