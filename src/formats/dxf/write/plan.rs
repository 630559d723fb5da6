//! What a file must name and number before its first entity is written.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::names::NameTable;
use super::output::{Handle, Output};
use super::{Release, WriteOptions, drafting};
use crate::common::{Common, Flags, Font, Level, Pointer};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::templates::Template;
use crate::entity::{Layout, Named, Retained, Shape, Subattribute, extents};
use crate::formats::Report;
use crate::formats::dxf::vocabulary::OWN_APPLICATION;
use crate::geometry::{Bounds, Point};

/// What the entities refer to by name, and so what the tables must define.
#[derive(Default)]
pub struct Usage {
    fonts: BTreeSet<Font>,
    /// Entities that need a block, each with the kind of name for one.
    stand_ins: Vec<(Pointer, &'static str)>,
    pub styles: BTreeSet<String>,
    pub dimension_styles: BTreeSet<String>,
    pub own_dimension_styles: BTreeMap<String, Vec<Subattribute>>,
    pub applications: BTreeSet<String>,
}

impl Usage {
    fn of(common: &Common, options: WriteOptions) -> Result<Self> {
        let mut usage = Self::default();
        usage.styles.insert("STANDARD".to_owned());
        usage.dimension_styles.insert("STANDARD".to_owned());
        usage.applications.extend(["ACAD", OWN_APPLICATION].map(str::to_owned));
        for (pointer, entry) in common.drawn_entries() {
            usage.fonts.insert(entry.symbology.font);
            // These name nothing else, unless they have attributes.
            let is_plain =
                entry.is_point() || entry.is_line() || entry.is_circle() || entry.is_string();
            if is_plain && !entry.flags.contains(Flags::APPENDIX) {
                continue;
            }
            let entity = common.decode(&entry)?;
            usage
                .applications
                .extend(entity.attributes.into_iter().map(|attribute| attribute.name));
            match entity.shape {
                Shape::Note(note) => usage.styles.extend([note.style]),
                Shape::Dimension(dimension) => usage.dimension_styles.extend([dimension.style]),
                Shape::Annotation(it) if drafting::is_dimension(&it) => {
                    usage
                        .own_dimension_styles
                        .extend([drafting::style_of(&it, options.release == Release::R2000)]);
                    usage.stand_ins.push((pointer, "*D"));
                }
                Shape::Annotation(_) => usage.stand_ins.push((pointer, "*U")),
                _ if options.release == Release::R2000 => {}
                Shape::Hatch(_) => usage.stand_ins.push((pointer, "*X")),
                Shape::Ellipse(ellipse)
                    if !options.polylines && ellipse.radii.iter().all(|radius| *radius > 0.0) =>
                {
                    usage.stand_ins.push((pointer, "*U"));
                }
                _ => {}
            }
        }
        Ok(usage)
    }
}

pub struct Layer {
    pub name: String,
    pub handle: Handle,
}

pub struct Block {
    pub name: String,
    pub base: Point,
    /// Of its record, which owns its entities.
    pub handle: Handle,
}

/// The model, or a paper layout.
pub struct Space {
    pub number: u8,
    pub name: String,
    pub block: Block,
    /// Of its LAYOUT object.
    pub handle: Handle,
}

pub struct Plan {
    pub levels: Levels,
    pub fonts: Fonts,
    pub usage: Usage,
    pub retained: Vec<Named<Retained>>,
    pub extents: Bounds,
    pub layers: BTreeMap<Level, Layer>,
    pub line_types: BTreeMap<Font, String>,
    /// One for each template and drafting entity and, in Release 12, for each hatch and ellipse.
    pub blocks: BTreeMap<Pointer, Block>,
    /// The model, the layout that is to be open, and then the other layouts.
    pub spaces: Vec<Space>,
    /// The plot style that every layer must name.
    pub plot_style: Handle,
}

impl Plan {
    pub fn of(common: &Common, out: &mut Output<'_>, report: &mut Report) -> Result<Self> {
        let mut plan = Self {
            levels: Levels::of(common)?,
            fonts: Fonts::of(common)?,
            usage: Usage::of(common, out.options)?,
            retained: common.records()?,
            extents: extents::of_model(common)?,
            layers: BTreeMap::new(),
            line_types: BTreeMap::new(),
            blocks: BTreeMap::new(),
            spaces: spaces(common, out, report)?,
            plot_style: out.new_handle(),
        };
        let mut table = NameTable::default();
        for level in
            plan.levels.in_use(common).into_iter().chain([Level(0)]).collect::<BTreeSet<Level>>()
        {
            plan.layers.insert(
                level,
                Layer {
                    name: table.claim(&plan.levels.name(level), report),
                    handle: out.new_handle(),
                },
            );
        }
        plan.name_line_types(report);
        plan.name_blocks(common, out, report)?;
        Ok(plan)
    }

    fn name_line_types(&mut self, report: &mut Report) {
        let mut table = NameTable::default();
        for (font, name) in [
            (Font::SOLID, "CONTINUOUS"),
            (Font::BY_LEVEL, "BYLAYER"),
            (Font::BY_TEMPLATE, "BYBLOCK"),
        ] {
            self.line_types.insert(font, table.claim(name, report));
        }
        self.usage
            .fonts
            .extend(self.layers.keys().map(|level| self.levels.definition(*level).font));
        for font in self
            .fonts
            .all()
            .filter(|font| font.is_defined || self.usage.fonts.contains(&font.definition.font))
        {
            self.line_types
                .entry(font.definition.font)
                .or_insert_with(|| table.claim(&font.name, report));
        }
    }

    fn name_blocks(
        &mut self,
        common: &Common,
        out: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let templates = common
            .records::<Template>()?
            .into_iter()
            .map(|it| (it.pointer, it.name, it.record.base));
        let stand_ins = self
            .usage
            .stand_ins
            .iter()
            .map(|(pointer, name)| (*pointer, (*name).to_owned(), Point::origin()));
        let mut table = NameTable::default();
        for (pointer, name, base) in templates.chain(stand_ins) {
            self.blocks.insert(
                pointer,
                Block { name: table.claim_block(&name, report), base, handle: out.new_handle() },
            );
        }
        Ok(())
    }
}

/// There is always a paper layout, if only an empty one. Release 12 has room for just one, and
/// gets the fullest.
fn spaces(common: &Common, out: &mut Output<'_>, report: &mut Report) -> Result<Vec<Space>> {
    let mut layouts: Vec<(u8, String)> =
        common.records::<Layout>()?.into_iter().map(|it| (it.record.0, it.name)).collect();
    if layouts.is_empty() {
        layouts.push((1, "Layout1".to_owned()));
    } else if !out.is_2000() {
        let mut counts = [0usize; 256];
        common
            .drawn_entries()
            .for_each(|(_, entry)| counts[usize::from(entry.flags.layout())] += 1);
        layouts.sort_by_key(|(number, _)| std::cmp::Reverse(counts[usize::from(*number)]));
        layouts.truncate(1);
    }
    let mut names = NameTable::default();
    let space = |(index, (number, name)): (usize, (u8, String))| {
        let block = match index {
            0 => "*Model_Space".to_owned(),
            1 => "*Paper_Space".to_owned(),
            _ => format!("*Paper_Space{}", index - 2),
        };
        let block = Block { name: block, base: Point::origin(), handle: out.new_handle() };
        Space { number, name: names.claim(&name, report), block, handle: out.new_handle() }
    };
    Ok(std::iter::once((0, "Model".to_owned())).chain(layouts).enumerate().map(space).collect())
}
