//! Writing DXF: Release 12 or AutoCAD 2000, as text or in binary.

mod batches;
mod curves;
mod drafting;
mod entities;
mod instances;
mod names;
mod notes;
mod objects;
mod output;
mod plan;
mod polylines;
mod tables;
mod viewports;

use std::io::Write;

use anyhow::Result;

use self::output::{Handle, Output};
use self::plan::{Block, Plan, Space};
use super::vocabulary::{RETAINED_HEADER, UNITS};
use crate::common::{Common, Flags, Pointer};
use crate::entity::templates::Template;
use crate::entity::{Named, Role, Shape};
use crate::formats::{Report, WriteOptions};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Release {
    /// What every program reads; it has no ellipses, splines or hatches of its own
    #[default]
    #[value(alias = "12", alias = "ac1009")]
    R12,
    /// Keeps ellipses, splines, hatches, paragraphs and layouts as they are
    #[value(alias = "2000", alias = "ac1015")]
    R2000,
}

pub fn write(
    common: &Common,
    options: WriteOptions,
    sink: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let mut out = Output::new(sink, options);
    let plan = &Plan::of(common, &mut out, report)?;
    let mut writer = Writer::new(common, plan, out, report);
    writer.out.sentinel();
    writer.section("HEADER", Writer::header)?;
    if writer.out.is_2000() {
        writer.section("CLASSES", |_| Ok(()))?;
    }
    writer.section("TABLES", Writer::tables)?;
    writer.section("BLOCKS", Writer::blocks)?;
    writer.section("ENTITIES", Writer::entities)?;
    if writer.out.is_2000() {
        writer.section("OBJECTS", Writer::objects)?;
    }
    writer.out.text(0, "EOF");
    Ok(writer.out.flush()?)
}

struct Writer<'a> {
    common: &'a Common,
    plan: &'a Plan,
    out: Output<'a>,
    report: &'a mut Report,
    /// Of the entities that are being written.
    owner: Handle,
    /// Of the entity that was begun last, which owns its vertices and attributes.
    latest: Handle,
    /// How many the present layout has had, besides its overall one.
    viewports: i64,
}

impl<'a> Writer<'a> {
    fn new(common: &'a Common, plan: &'a Plan, out: Output<'a>, report: &'a mut Report) -> Self {
        let (owner, latest) = Default::default();
        Self { common, plan, out, report, owner, latest, viewports: 0 }
    }

    fn section(
        &mut self,
        name: &str,
        contents: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.out.text(0, "SECTION");
        self.out.text(2, name);
        contents(self)?;
        self.out.text(0, "ENDSEC");
        Ok(())
    }

    fn header(&mut self) -> Result<()> {
        let (out, modals, extents) = (&mut self.out, &self.common.modals, self.plan.extents);
        out.text(9, "$ACADVER");
        out.text(1, if out.is_2000() { "AC1015" } else { "AC1009" });
        out.text(9, "$DWGCODEPAGE");
        out.text(3, "ANSI_1252");
        if out.is_2000() {
            out.text(9, "$HANDSEED");
            out.handle(5, Output::HANDLE_SEED);
        }
        if !extents.is_empty() {
            out.text(9, "$EXTMIN");
            out.point(10, extents.min);
            out.text(9, "$EXTMAX");
            out.point(10, extents.max);
        }
        out.text(9, "$LTSCALE");
        out.real(40, modals.font_scale);
        // Later than Release 12, but readers pass over variables that they do not know.
        let units =
            UNITS.iter().find(|(_, units)| Some(*units) == modals.units).map(|(number, _)| *number);
        if let Some(number) = units.or(out.is_2000().then_some(0)) {
            out.text(9, "$INSUNITS");
            out.integer(70, number);
        }
        for Named { name, record, .. } in &self.plan.retained {
            if let Some(variable) = name.strip_prefix(RETAINED_HEADER) {
                out.text(9, variable);
                out.retained(&record.0);
            }
        }
        Ok(())
    }

    fn blocks(&mut self) -> Result<()> {
        let plan = self.plan;
        if self.out.is_2000() {
            // The entities of the first two are in the ENTITIES section.
            for (index, space) in plan.spaces.iter().enumerate() {
                self.block(&space.block, 0, "", |writer| {
                    if index < 2 { Ok(()) } else { writer.space(space) }
                })?;
            }
        }
        for (pointer, block) in &plan.blocks {
            match self.common.record::<Template>(*pointer) {
                Ok(template) => self.template(block, &template)?,
                Err(_) => self.block(block, 1, "", |writer| writer.stand_in(*pointer))?,
            }
        }
        Ok(())
    }

    fn template(
        &mut self,
        block: &Block,
        Template { members, external, .. }: &Template,
    ) -> Result<()> {
        let is_field = |member: &Pointer| {
            let shape = self.common.entity(*member).map(|entity| entity.shape);
            matches!(shape, Ok(Shape::Note(note)) if matches!(note.role, Role::FieldDefinition(_)))
        };
        let [anonymous, has_fields, is_external] =
            [block.name.starts_with('*'), members.iter().any(is_field), !external.is_empty()]
                .map(u8::from);
        let flags = anonymous | has_fields << 1 | is_external << 2;
        self.block(block, flags, external, |writer| {
            members.iter().try_for_each(|member| writer.entity(*member))
        })
    }

    fn block(
        &mut self,
        block: &Block,
        flags: u8,
        external: &str,
        contents: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let marker = |out: &mut Output<'_>, name, subclass| {
            let handle = out.new_handle();
            out.object(name, handle, block.handle);
            out.subclass("AcDbEntity");
            out.text(8, "0");
            out.subclass(subclass);
        };
        marker(&mut self.out, "BLOCK", "AcDbBlockBegin");
        self.out.text(2, &block.name);
        self.out.integer(70, flags);
        self.out.point(10, block.base);
        self.out.text(3, &block.name);
        self.out.text(1, external);
        self.owner = block.handle;
        contents(self)?;
        marker(&mut self.out, "ENDBLK", "AcDbBlockEnd");
        Ok(())
    }

    fn entities(&mut self) -> Result<()> {
        let plan = self.plan;
        plan.spaces[..2].iter().try_for_each(|space| self.space(space))?;
        for (_, entry) in self.common.drawn_entries() {
            if plan.spaces.iter().all(|space| space.number != entry.flags.layout()) {
                self.report.lost(
                    "entities of further layouts, which Release 12 cannot hold, skipped",
                    "see --dxf-version",
                );
            }
        }
        Ok(())
    }

    fn space(&mut self, space: &Space) -> Result<()> {
        (self.owner, self.viewports) = (space.block.handle, 0);
        let own = self.common.drawn_entries().filter(|(_, entry)| {
            entry.flags.layout() == space.number && !entry.flags.contains(Flags::DORMANT)
        });
        self.many(&Vec::from_iter(own.map(|(pointer, _)| pointer)))
    }
}
