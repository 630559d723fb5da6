//! Blocks become templates, and inserts and dimensions their instances.

use std::collections::BTreeMap;

use anyhow::Result;

use super::Reader;
use super::paper::OPEN_LAYOUT;
use crate::common::{Flags, NameSpace, Pointer, Symbology};
use crate::entity::templates::{self, Template};
use crate::entity::{Dimension, Entity, Instance, Placement, Repeat, Shape};
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::DIMENSION_POINTS_IN_PLANE;
use crate::geometry::{Affine, Frame, Point, Vector};
use crate::text::excerpt;

/// Where the entities that are being read belong.
#[derive(Default)]
pub(super) enum Owner {
    #[default]
    Drawing,
    /// The name of a layout's block, in capitals and without its first character.
    Paper(String),
    Block {
        name: String,
        template: Template,
    },
}

#[derive(Default)]
pub(super) struct Blocks {
    pub owner: Owner,
    /// The base point of each template, or `None` while it is used but not defined.
    bases: BTreeMap<Pointer, Option<Point>>,
    /// Instances. Base points are allowed for at the end, since a block may follow its use.
    pub instances: Vec<Pointer>,
}

impl<'a> Reader<'a> {
    pub(super) fn begin_block(&mut self, record: &Record<'a>) -> Result<()> {
        self.end_block()?;
        if let Some(fault) = &record.fault {
            self.report.repaired("malformed values in blocks' headings, read as 0", fault);
        }
        let name = self.name(record, if record.bytes(2).is_some() { 2 } else { 3 });
        let layout = name.strip_prefix(['*', '$']).unwrap_or_default().to_ascii_uppercase();
        self.blocks.owner = if layout == "MODEL_SPACE" {
            Owner::Drawing
        } else if layout.starts_with(OPEN_LAYOUT) {
            Owner::Paper(layout)
        } else {
            let is_external = record.flags(70) & 4 != 0;
            let external = if is_external { self.name(record, 1) } else { String::new() };
            let template = Template { members: Vec::new(), base: record.point(10), external };
            if !template.external.is_empty() {
                self.report.repaired(
                    "external references, kept but not drawn",
                    excerpt(&template.external),
                );
            }
            Owner::Block { name, template }
        };
        Ok(())
    }

    pub(super) fn end_block(&mut self) -> Result<()> {
        let Owner::Block { mut name, template } = std::mem::take(&mut self.blocks.owner) else {
            return Ok(());
        };
        let earlier = self.common.find(NameSpace::Template, &name);
        if earlier.is_some_and(|pointer| self.blocks.bases[&pointer].is_some()) {
            self.report.repaired("blocks defined twice, the later renamed", excerpt(&name));
            name = format!("{name}_{}", self.blocks.bases.len());
            name = self.common.unused_name(NameSpace::Template, &name);
        }
        let pointer = self.common.put_record(&name, &template)?;
        self.blocks.bases.insert(pointer, Some(template.base));
        Ok(())
    }

    pub(super) fn finish_blocks(&mut self) -> Result<()> {
        self.end_block()?;
        for (pointer, _) in self.blocks.bases.iter().filter(|(_, base)| base.is_none()) {
            self.report.lost(
                "blocks used but not defined, so not drawn",
                excerpt(&self.common.label(*pointer)),
            );
        }
        for pointer in std::mem::take(&mut self.blocks.instances) {
            let mut entity = self.common.entity(pointer)?;
            if let Shape::Instance(Instance { placement, .. }) = &mut entity.shape
                && let Some(base) =
                    self.blocks.bases[&placement.template].filter(|base| *base != Point::origin())
            {
                placement.matrix = placement.matrix.moved(-placement.matrix.vector(base.coords));
                self.common.replace(pointer, &entity)?;
            }
        }
        templates::settle(&mut self.common)
    }

    /// A template of plain geometry, which takes its looks from the instance.
    pub(super) fn anonymous_template(&mut self, shapes: Vec<Shape>) -> Result<Pointer> {
        let mut template = Template::default();
        for shape in shapes {
            let member =
                Entity { flags: Flags::DORMANT, ..Entity::new(shape, Symbology::BY_TEMPLATE) };
            let pointer = self.common.add(&member)?;
            self.blocks.instances.extend(member.shape.placement().map(|_| pointer));
            template.members.push(pointer);
        }
        let name = self
            .common
            .unused_name(NameSpace::Template, &format!("*U_{}", self.blocks.bases.len()));
        let pointer = self.common.put_record(&name, &template)?;
        self.blocks.bases.insert(pointer, Some(Point::origin()));
        Ok(pointer)
    }

    /// A table, or a dimension of a kind that came after Release 12.
    pub(super) fn pictured(&mut self, record: &Record<'a>, frame: Frame) -> Result<Shape> {
        let name = self.name(record, 2);
        let mut matrix = Affine::IDENTITY;
        if record.name == "ACAD_TABLE" {
            let along = frame.vector_to_local(record.point(11).coords);
            matrix = Affine::placing(
                &frame,
                record.point(10),
                along.y.atan2(along.x),
                Vector::repeat(1.0),
            );
        }
        Ok(instance(
            self.template_named(&name)?,
            if matrix == Affine::IDENTITY { Frame::MODEL } else { frame },
            matrix,
        ))
    }

    pub(super) fn template_named(&mut self, name: &str) -> Result<Pointer> {
        if let Some(pointer) = self.common.find(NameSpace::Template, name) {
            return Ok(pointer);
        }
        let pointer = self.common.put_record(name, &Template::default())?;
        self.blocks.bases.insert(pointer, None);
        Ok(pointer)
    }

    pub(super) fn insert(&mut self, record: &Record<'a>, frame: Frame) -> Result<Instance> {
        let name = self.name(record, 2);
        let at = record.point(10);
        let scale =
            [41, 42, 43].map(|code| record.real(code).filter(|scale| *scale != 0.0).unwrap_or(1.0));
        let placing =
            |scale| Affine::placing(&frame, frame.to_model(at.xy(), at.z), record.angle(50), scale);
        // An array turns with the insert, but is not scaled by it.
        let turned = placing(Vector::repeat(1.0));
        let repeat = |count: i16, spacing: i16, axis: Vector| Repeat {
            count: record.integer(count).unwrap_or(1).clamp(1, u32::MAX.into()) as u32,
            step: turned.vector(axis) * record.real(spacing).unwrap_or(0.0),
        };
        let placement = Placement {
            template: self.template_named(&name)?,
            matrix: placing(scale.into()),
            array: [repeat(70, 44, Vector::x()), repeat(71, 45, Vector::y())],
        };
        Ok(Instance { fields: self.fields()?, ..Instance::of(frame, placement) })
    }

    fn fields(&mut self) -> Result<Vec<Pointer>> {
        let (mut fields, mut record) = (Vec::new(), Record::empty());
        while self.records.next_is("ATTRIB") && self.records.read(&mut record) {
            fields.extend(self.add_entity(&record, Flags::DORMANT)?);
        }
        Ok(fields)
    }

    pub(super) fn dimension(&mut self, record: &Record<'a>, frame: Frame) -> Result<Dimension> {
        let name = self.name(record, 2);
        // Within a block, the picture's own block may be still to come.
        let may_come = matches!(self.blocks.owner, Owner::Block { .. }) && !name.is_empty();
        let picture = if may_come || self.common.find(NameSpace::Template, &name).is_some() {
            self.template_named(&name)?
        } else {
            self.report
                .repaired("dimensions that came with no picture, given a plain one", record.place);
            let shapes = self.sketch_dimension(record, frame)?;
            self.anonymous_template(shapes)?
        };
        let in_model = |point: Point| frame.to_model(point.xy(), point.z);
        let point = |code: i16| {
            let point = record.optional_point(code)?;
            Some((
                code as u8,
                if DIMENSION_POINTS_IN_PLANE.contains(&code) { in_model(point) } else { point },
            ))
        };
        let value = |code: i16| Some((code as u8, record.real(code)?));
        Ok(Dimension {
            frame,
            picture,
            offset: record.real(12).map_or_else(Vector::zeros, |_| {
                frame.to_model(record.point2(12), record.real(32).unwrap_or(0.0)).coords
            }),
            kind: record.flags(70) as u8,
            points: [10, 11, 13, 14, 15, 16].into_iter().filter_map(point).collect(),
            values: [40, 50, 51, 52, 53].into_iter().filter_map(value).collect(),
            text: self.string(record, 1).into_owned(),
            style: self.name(record, 3),
        })
    }
}

pub(super) fn instance(template: Pointer, frame: Frame, matrix: Affine) -> Shape {
    Instance::of(frame, Placement::single(template, matrix)).into()
}
