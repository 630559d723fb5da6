//! Cell libraries: a cell for each named template, and one for the model.

use std::io::Write;

use anyhow::{Result, ensure};

use super::draft::{self, Built, Heading};
use super::entities::Setting;
use super::plane::Survey;
use super::{Writer, held_element};
use crate::common::{Common, NameSpace, Pointer};
use crate::entity::Named;
use crate::entity::templates::Template;
use crate::formats::Report;
use crate::formats::dgn::element::{self, kind, property};
use crate::formats::dgn::library::description_of;
use crate::formats::dgn::numbers::{double_bytes, radix_50_bytes};
use crate::formats::dgn::palette::Palette;
use crate::formats::dgn::settings::letters_of;
use crate::formats::dgn::{kept, linkage};
use crate::geometry::Affine;
use crate::text::excerpt;

const HEADER_WORDS: u8 = 25;
const DESCRIPTION_WORDS: usize = 9;

fn from_base(template: &Template) -> Affine {
    Affine::IDENTITY.moved(-template.base.coords)
}

/// The model's cell is named `name`, and has the model's origin for its own.
pub fn write_library(
    common: &Common,
    name: &str,
    sink: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let mut cells = common.records::<Template>()?;
    cells.retain(|template| !template.name.starts_with('*'));
    let members: Vec<Pointer> = common.model().map(|(pointer, _)| pointer).collect();
    if !members.is_empty() {
        let name = common.unused_name(NameSpace::Template, name);
        cells.push(Named {
            pointer: Pointer(0),
            name,
            record: Template { members, ..Template::default() },
        });
    }
    let mut survey = Survey::new();
    for cell in &cells {
        survey.include(common, &cell.record.members, Some(from_base(&cell.record)))?;
    }
    let run = kept::elements(common).into_iter().next().unwrap_or_default();
    let (kept, _) = element::scan(&run);
    // Cells from a design file must keep its resolution, to be the right size in its fellows.
    let plane = survey.plane_about_zero(kept.first(), common.modals.units)?;
    let mut writer = Writer::new(common, plane, Palette::among(&kept).unwrap_or_default(), report)?;
    writer.in_library = true;
    writer.cells.share_none();
    let mut body = Vec::new();
    for cell in &cells {
        body.extend(writer.library_cell(cell)?.bytes);
    }
    writer.report_omissions();
    let mut header =
        vec![if plane.is_3d { 0xC8 } else { 0x08 }, kind::GROUP_DATA, HEADER_WORDS - 2, 0];
    header.resize(2 * usize::from(HEADER_WORDS), 0);
    writer.close(sink, &header, &[body])
}

impl Writer<'_> {
    fn library_cell(&mut self, cell: &Named<Template>) -> Result<Built> {
        let to_file = self.plane.placement().after(&from_base(&cell.record));
        let components = self.members(cell, &Setting { to_file, ..Setting::of(self.plane) })?;
        let fits = draft::fits_under_header(&components);
        ensure!(
            fits,
            "cell {} would pass the limit of 65,535 words; write a .dgn file",
            excerpt(&cell.name)
        );

        let components = Built::joined(components);
        let former =
            kept::definition(self.common, &cell.name, kind::LIBRARY_CELL).unwrap_or_default();
        let former = held_element(&former);
        let mut header = self.draft(kind::LIBRARY_CELL);
        // The count of words, the properties, the symbology and the class.
        [0, property::HAS_LINKAGES, 0, 0].into_iter().for_each(|word| header.word(word));
        header.bytes(&components.levels.to_le_bytes());
        let description =
            former.map_or_else(|| cell.name.clone(), |former| description_of(&former));
        header.bytes(&radix_50_bytes(&description, DESCRIPTION_WORDS));
        let units =
            [&double_bytes(self.plane.resolution)[..], &letters_of(self.plane.units)].concat();
        // Its type is where other elements have their graphic group.
        let graphic_group = former.map_or(0, |former| former.graphic_group());
        let linkages = linkage::new(linkage::CELL_UNITS, &units);
        let mut built = self.complex(
            header,
            &Heading { graphic_group, linkages, ..Heading::default() },
            components,
        );
        built.bytes[32..36].copy_from_slice(&radix_50_bytes(&self.short_name(&cell.name), 2));
        Ok(built)
    }
}
