//! Writing DXF Release 12, in ASCII.

mod entities;
mod names;
mod output;
mod polylines;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use anyhow::Result;
use rustc_hash::FxHashMap;

use self::names::NameTable;
use self::output::Output;
use super::vocabulary::{OWN_APPLICATION, RETAINED_HEADER, RETAINED_VIEWPORT, UNITS};
use crate::common::{Common, Flags, Font, Level, Pointer};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::templates::Template;
use crate::entity::{Named, Retained, Role, Shape, extents};
use crate::formats::Report;
use crate::geometry::{Bounds, Point};

pub fn write(common: &Common, sink: &mut dyn Write, report: &mut Report) -> Result<()> {
    let mut writer = Writer {
        common,
        out: Output::new(sink),
        report,
        retained: common.records()?,
        extents: extents::of_model(common)?,
        layers: BTreeMap::new(),
        line_types: BTreeMap::new(),
        blocks: FxHashMap::default(),
    };
    let (levels, fonts, templates) = (Levels::of(common)?, Fonts::of(common)?, common.records()?);
    let usage = Usage::of(common)?;
    writer.choose_names(&levels, &fonts, &templates, &usage);
    writer.section("HEADER", Writer::header)?;
    writer.section("TABLES", |writer| writer.tables(&levels, &fonts, &usage))?;
    writer.section("BLOCKS", |writer| {
        templates.iter().try_for_each(|template| writer.block(template))
    })?;
    writer.section("ENTITIES", Writer::entities)?;
    writer.out.text(0, "EOF");
    Ok(writer.out.flush()?)
}

/// What the entities refer to by name, and so what the tables must define.
#[derive(Default)]
struct Usage {
    fonts: BTreeSet<Font>,
    styles: BTreeSet<String>,
    dimension_styles: BTreeSet<String>,
    applications: BTreeSet<String>,
}

impl Usage {
    fn of(common: &Common) -> Result<Self> {
        let mut usage = Self::default();
        usage.styles.insert("STANDARD".to_owned());
        usage.applications.extend(["ACAD", OWN_APPLICATION].map(str::to_owned));
        for (_, entry) in common.drawn_entries() {
            usage.fonts.insert(entry.symbology.font);
            // Points, lines and circles name nothing else, unless they have attributes.
            if entry.kind <= 3 && !entry.flags.contains(Flags::APPENDIX) {
                continue;
            }
            let entity = common.decode(&entry)?;
            usage
                .applications
                .extend(entity.attributes.into_iter().map(|attribute| attribute.name));
            match entity.shape {
                Shape::Note(note) => usage.styles.insert(note.style),
                Shape::Dimension(dimension) => usage.dimension_styles.insert(dimension.style),
                _ => false,
            };
        }
        Ok(usage)
    }
}

struct Block {
    name: String,
    base: Point,
}

struct Writer<'a> {
    common: &'a Common,
    out: Output<'a>,
    report: &'a mut Report,
    retained: Vec<Named<Retained>>,
    extents: Bounds,
    layers: BTreeMap<Level, String>,
    line_types: BTreeMap<Font, String>,
    blocks: FxHashMap<Pointer, Block>,
}

impl Writer<'_> {
    fn choose_names(
        &mut self,
        levels: &Levels,
        fonts: &Fonts,
        templates: &[Named<Template>],
        usage: &Usage,
    ) {
        let mut table = NameTable::default();
        let in_use: BTreeSet<Level> =
            levels.in_use(self.common).into_iter().chain([Level(0)]).collect();
        for level in in_use {
            self.layers.insert(level, table.claim(&levels.name(level), self.report));
        }
        let mut table = NameTable::default();
        for (font, name) in [
            (Font::SOLID, "CONTINUOUS"),
            (Font::BY_LEVEL, "BYLAYER"),
            (Font::BY_TEMPLATE, "BYBLOCK"),
        ] {
            self.line_types.insert(font, table.claim(name, self.report));
        }
        let of_layers: BTreeSet<Font> =
            self.layers.keys().map(|level| levels.definition(*level).font).collect();
        for font in fonts.all() {
            let number = font.definition.font;
            if font.is_defined || usage.fonts.contains(&number) || of_layers.contains(&number) {
                self.line_types
                    .entry(number)
                    .or_insert_with(|| table.claim(&font.name, self.report));
            }
        }
        let mut table = NameTable::default();
        for Named { pointer, name, record } in templates {
            self.blocks.insert(
                *pointer,
                Block { name: table.claim_block(name, self.report), base: record.base },
            );
        }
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
        let (out, modals) = (&mut self.out, &self.common.modals);
        out.text(9, "$ACADVER");
        out.text(1, "AC1009");
        out.text(9, "$DWGCODEPAGE");
        out.text(3, "ANSI_1252");
        if !self.extents.is_empty() {
            out.text(9, "$EXTMIN");
            out.point(10, self.extents.min);
            out.text(9, "$EXTMAX");
            out.point(10, self.extents.max);
        }
        out.text(9, "$LTSCALE");
        out.real(40, modals.font_scale);
        // Later than Release 12, but readers pass over variables that they do not know.
        if let Some((number, _)) = UNITS.iter().find(|(_, units)| Some(*units) == modals.units) {
            out.text(9, "$INSUNITS");
            out.integer(70, *number);
        }
        for Named { name, record, .. } in &self.retained {
            if let Some(variable) = name.strip_prefix(RETAINED_HEADER) {
                out.text(9, variable);
                out.retained(&record.0);
            }
        }
        Ok(())
    }

    fn block(&mut self, template: &Named<Template>) -> Result<()> {
        let Template { members, base, external } = &template.record;
        let has_fields = members.iter().any(|member| {
            let is_field = |shape| matches!(shape, Shape::Note(note) if matches!(note.role, Role::FieldDefinition(_)));
            self.common.entity(*member).is_ok_and(|entity| is_field(entity.shape))
        });
        let name = &self.blocks[&template.pointer].name;
        let flags = u8::from(name.starts_with('*'))
            | u8::from(has_fields) << 1
            | u8::from(!external.is_empty()) << 2;
        self.out.text(0, "BLOCK");
        self.out.text(8, "0");
        self.out.text(2, name);
        self.out.integer(70, flags);
        self.out.point(10, *base);
        self.out.text(3, name);
        self.out.text(1, external);
        members.iter().try_for_each(|member| self.entity(*member))?;
        self.out.text(0, "ENDBLK");
        self.out.text(8, "0");
        Ok(())
    }

    fn entities(&mut self) -> Result<()> {
        for (pointer, entry) in self.common.drawn_entries() {
            if !entry.flags.contains(Flags::DORMANT) {
                self.entity(pointer)?;
            }
        }
        for viewport in
            self.retained.iter().filter(|retained| retained.name.starts_with(RETAINED_VIEWPORT))
        {
            self.out.text(0, "VIEWPORT");
            self.out.retained(&viewport.record.0);
        }
        Ok(())
    }
}
