//! Writing design files and cell libraries, with no seed file.

mod areas;
mod cells;
mod curves;
mod draft;
mod entities;
mod header;
mod library;
mod plane;
mod raster;
mod splines;
mod symbology;
mod text;

use std::io::Write;

use anyhow::{Result, ensure};

use self::draft::{Built, Draft, Heading};
use self::entities::Setting;
pub use self::library::write_library;
use self::symbology::{Colours, LevelNumbers};
use super::element::{self, Element};
use super::kept;
use super::palette::Palette;
use super::settings::DesignPlane;
use crate::common::{Common, Flags, Pointer};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::formats::Report;
use crate::text::number;

/// MicroStation before V8 opens nothing longer.
const LONGEST_FOR_MICROSTATION: usize = 32 << 20;
/// Cells are written out in full at each use, so a small part can make a vast file.
const LONGEST_FILE: usize = 2 << 30;
const BLOCK_BYTES: usize = 512;
/// The elements wait for the header in pieces, since one growing buffer would be copied again and again.
const PIECE_BYTES: usize = 1 << 18;

pub fn write_design(common: &Common, sink: &mut dyn Write, report: &mut Report) -> Result<()> {
    let runs = kept::elements(common);
    let (kept, _) = element::scan(runs.first().map_or(&[], Vec::as_slice));
    if runs.len() > 1 {
        report.lost("uninterpreted elements of design files after the first, skipped", "");
    }
    let model: Vec<Pointer> = common.model().map(|(pointer, _)| pointer).collect();
    let survey = plane::Survey::of_design(common, &model)?;
    let plane = survey.plane(kept.first(), common.modals.units)?;
    let mut writer = Writer::new(common, plane, Palette::among(&kept).unwrap_or_default(), report)?;
    writer.colours.is_open = kept.is_empty();
    writer.keeps_plane = plane::is_same(&plane, kept.first());

    let (mut body, mut latest) = (Vec::new(), writer.shared_definitions()?);
    let setting = Setting::of(plane);
    for pointer in model {
        writer.entity(pointer, &setting)?.iter().for_each(|built| latest.extend(&built.bytes));
        if latest.len() > PIECE_BYTES {
            body.push(latest.clone());
            latest.clear();
        }
    }
    body.push(latest);
    writer.report_omissions();
    let header = writer.header(&kept, &survey.bounds);
    writer.close(sink, &header, &body)
}

struct Writer<'a> {
    common: &'a Common,
    report: &'a mut Report,
    plane: DesignPlane,
    /// The plane is that of the file whose elements were kept, so their coordinates still hold.
    keeps_plane: bool,
    /// A nested cell is written as its name alone.
    in_library: bool,
    levels: Levels,
    fonts: Fonts,
    level_numbers: LevelNumbers,
    colours: Colours,
    cells: cells::Cells,
    text_nodes: u16,
    bytes_built: usize,
}

impl<'a> Writer<'a> {
    fn new(
        common: &'a Common,
        plane: DesignPlane,
        palette: Palette,
        report: &'a mut Report,
    ) -> Result<Self> {
        let levels = Levels::of(common)?;
        Ok(Self {
            common,
            plane,
            keeps_plane: false,
            in_library: false,
            fonts: Fonts::of(common)?,
            level_numbers: LevelNumbers::new(levels.in_use(common)),
            levels,
            colours: Colours::new(palette),
            cells: cells::Cells::of(common)?,
            text_nodes: 0,
            bytes_built: 0,
            report,
        })
    }

    fn draft(&self, kind: u8) -> Draft {
        Draft::new(kind, self.plane.is_3d)
    }

    /// Finishes an element, and reports what did not fit.
    fn finish(&mut self, draft: Draft, heading: &Heading) -> Built {
        if draft.strain.is_clamped {
            self.report.lost("elements with numbers too large for the design plane, cut down", "");
        } else if draft.strain.is_rounded {
            let step = Step(1.0 / self.plane.resolution);
            self.report.repaired("elements rounded to whole units of resolution", step);
        }
        let built = if draft.has_room_for(&heading.linkages) {
            draft.finish(heading)
        } else {
            self.report.lost("linkages that their element has no room for, left off", "");
            draft.finish(&Heading { linkages: Vec::new(), ..*heading })
        };
        self.bytes_built += built.bytes.len();
        built
    }

    /// Finishes a header, whose first field is left as zero for the length of its components.
    fn complex(&mut self, mut header: Draft, heading: &Heading, components: Built) -> Built {
        header.range.merge(&components.range);
        draft::attach(self.finish(header, heading), components)
    }

    /// Fails unless there is room for so many more bytes.
    fn check_room(&self, bytes: usize) -> Result<()> {
        let length = self.bytes_built.saturating_add(bytes);
        ensure!(length <= LONGEST_FILE, "it would be longer than {} GiB", LONGEST_FILE >> 30);
        Ok(())
    }

    fn report_omissions(&mut self) {
        for (_, entry) in self.common.drawn_entries() {
            if entry.flags.contains(Flags::PAPER_SPACE) && !entry.flags.contains(Flags::DORMANT) {
                self.report.lost("entities of paper space, skipped", entry.sequence);
            }
        }
        for name in self.cells.unwritten() {
            self.report.lost("templates with no instance, skipped (a .cel file keeps them)", name);
        }
    }

    fn close(&mut self, sink: &mut dyn Write, header: &[u8], body: &[Vec<u8>]) -> Result<()> {
        let length = header.len() + body.iter().map(Vec::len).sum::<usize>() + 2;
        if length > LONGEST_FOR_MICROSTATION {
            self.report.repaired("files longer than the 32 MB that MicroStation V7 opens", "");
        }
        let padding = vec![0; length.next_multiple_of(BLOCK_BYTES) - length];
        sink.write_all(header)?;
        body.iter().try_for_each(|piece| sink.write_all(piece))?;
        Ok(sink.write_all(&[&[0xFF, 0xFF], &padding[..]].concat())?)
    }
}

/// The size of a UOR, which is put in words only if it is reported.
struct Step(f64);

impl std::fmt::Display for Step {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "to the nearest {}", number(self.0))
    }
}

/// An element that is held in an entity's attribute; `None` unless it is one whole element.
fn held_element(bytes: &[u8]) -> Option<Element<'_>> {
    element::scan(bytes).0.first().copied().filter(|element| element.bytes.len() == bytes.len())
}
