//! Rasters: in run lengths if they have two colours, and otherwise a byte to a pixel.

use super::Writer;
use super::draft::{Built, Draft, Heading};
use super::entities::Subject;
use crate::entity::Raster;
use crate::formats::dgn::element::kind;
use crate::geometry::{Bounds, Point, Vector};

const HORIZONTAL_BIT: u16 = 4;
const TRANSPARENT_BIT: u16 = 0x200;
const BYTE_FORMAT: u16 = 2;
const RUN_LENGTH_FORMAT: u16 = 9;
/// Each pixel may need a word, and an element has 768.
const PIXELS_IN_AN_ELEMENT: usize = 720;

/// What the header and the scan lines have in common.
struct Layout {
    format: u16,
    flags: u16,
    foreground: u8,
    background: u8,
    /// The top left corner, and the size of a pixel, in UORs.
    corner: Point,
    pixel: f64,
}

impl Layout {
    fn begin(&self, draft: &mut Draft, column: usize, row: u16, [columns, rows]: [usize; 2]) {
        let at = |across: usize, down: usize| {
            self.corner + Vector::new(across as f64, -(down as f64), 0.0) * self.pixel
        };
        draft.range =
            Bounds::around([at(column, row.into()), at(column + columns, usize::from(row) + rows)]);
        draft.word(self.flags | self.format << 3);
        draft.bytes(&[self.foreground, self.background]);
    }
}

impl Writer<'_> {
    /// `None` unless it is upright and its pixels are square.
    pub(super) fn raster(&mut self, raster: &Raster, subject: &Subject<'_>) -> Option<Built> {
        let in_file = subject.setting.to_file.after(&raster.plane.placement());
        let [across, up] =
            [Vector::x(), Vector::y()].map(|axis| in_file.vector(axis) * raster.pixel_size);
        let pixel = across.x;
        if (across - Vector::x() * pixel).norm() + (up - Vector::y() * pixel).norm() >= 1e-9 * pixel
        {
            return None;
        }
        let mut number = |colour| self.colours.number(colour, None, self.report);
        let background = number(raster.background);
        let mut runs: Vec<_> = raster.runs.iter().map(|run| (*run, number(run.colour))).collect();
        runs.sort_by_key(|(run, _)| run.row);
        let foreground = runs.first().map_or(0, |(_, number)| *number);
        let has_two_colours = runs.iter().all(|(_, number)| *number == foreground);
        let former =
            subject.details.fields.first_chunk().map_or(0, |flags| u16::from_le_bytes(*flags));
        let layout = Layout {
            format: if has_two_colours { RUN_LENGTH_FORMAT } else { BYTE_FORMAT },
            flags: HORIZONTAL_BIT | former & TRANSPARENT_BIT,
            foreground,
            background,
            corner: in_file.flat_point(raster.corner),
            pixel,
        };
        let (mut lines, mut runs) = (Vec::new(), runs.into_iter().peekable());
        // A row that is all background needs no scan line.
        while let Some(row) = runs.peek().map(|(run, _)| run.row) {
            self.check_room(0).ok()?;
            let mut pixels = vec![background; raster.columns.into()];
            while let Some((run, number)) = runs.next_if(|(run, _)| run.row == row) {
                pixels[run.column.into()..][..run.length.into()].fill(number);
            }
            lines.extend(self.scan_lines(&layout, row, &pixels, &subject.heading.of_component()));
        }
        let header = self.raster_header(raster, &layout);
        Some(self.complex(header, &subject.heading, Built::joined(lines)))
    }

    fn raster_header(&self, raster: &Raster, layout: &Layout) -> Draft {
        let mut header = self.draft(kind::RASTER);
        header.long(0.0);
        layout.begin(&mut header, 0, 0, [raster.columns.into(), raster.rows.into()]);
        header.word(raster.columns);
        header.word(raster.rows);
        header.bytes(&[0; 12]);
        header.double(layout.pixel);
        let origin = layout.corner + Vector::new(0.5, -0.5, 0.0) * layout.pixel;
        origin.iter().for_each(|coordinate| header.long(*coordinate));
        // It has no clipping polygon.
        header.word(0);
        header
    }

    fn scan_lines(
        &mut self,
        layout: &Layout,
        row: u16,
        pixels: &[u8],
        heading: &Heading,
    ) -> Vec<Built> {
        let line = |(index, pixels): (usize, &[u8])| {
            let column = index * PIXELS_IN_AN_ELEMENT;
            let mut draft = self.draft(kind::SCAN_LINE);
            layout.begin(&mut draft, column, row, [pixels.len(), 1]);
            [column as u16, row, pixels.len() as u16].into_iter().for_each(|word| draft.word(word));
            if layout.format == BYTE_FORMAT {
                draft.bytes(pixels);
            } else {
                // The first run is of the background.
                let empty = (pixels[0] != layout.background).then_some(0);
                let lengths = pixels.chunk_by(u8::eq).map(|run| run.len() as u16);
                empty.into_iter().chain(lengths).for_each(|length| draft.word(length));
            }
            self.finish(draft, heading)
        };
        pixels.chunks(PIXELS_IN_AN_ELEMENT).enumerate().map(line).collect()
    }
}
