//! Rasters: a header, and an element for each scan line or piece of one.

use anyhow::{Result, bail, ensure};

use super::Reader;
use crate::entity::{PixelRun, Plane, Raster, Shape};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Element, Family, HEADER_BYTES, kind};
use crate::geometry::{Frame, Vector2};

const RIGHT_BIT: u16 = 1;
const LOWER_BIT: u16 = 2;

/// After a scan line's flags and colours.
const OFFSETS_AT: usize = HEADER_BYTES + 4;

/// The length and the colour number of each run in a scan line.
fn runs_of(line: &Element<'_>, header: &Header) -> Result<Vec<(u16, u8)>> {
    let mut fields = line.fields_at(OFFSETS_AT + 4, false);
    let pixels = fields.word()?;
    let inks = [header.background, header.foreground];
    let numbers: Vec<u8> = match header.flags >> 3 & 0x1F {
        1 => {
            let bytes = fields.bytes(usize::from(pixels).div_ceil(8))?;
            let ink = |pixel: usize| inks[usize::from(bytes[pixel / 8] >> (7 - pixel % 8) & 1)];
            (0..usize::from(pixels)).map(ink).collect()
        }
        2 => fields.bytes(pixels.into())?.to_vec(),
        9 => {
            let (mut runs, mut left) = (Vec::new(), pixels);
            while let (1.., Ok(length)) = (left, fields.word()) {
                runs.push((length.min(left), inks[runs.len() % 2]));
                left = left.saturating_sub(length);
            }
            return Ok(runs);
        }
        other => bail!("its pixels are in format {other}, and not 1, 2 or 9"),
    };
    Ok(numbers.chunk_by(u8::eq).map(|run| (run.len() as u16, run[0])).collect())
}

struct Header {
    flags: u16,
    foreground: u8,
    background: u8,
}

impl Reader {
    pub(super) fn raster(&mut self, family: Family<'_>, details: &mut Details) -> Result<Shape> {
        let mut fields = family.head.fields_at(HEADER_BYTES + 4, true);
        let (flags, [foreground, background]) = (fields.word()?, fields.array()?);
        let (columns, rows) = (fields.word()?, fields.word()?);
        fields.bytes(12)?;
        let (pixel_size, mut origin) = (self.space.length(fields.double()?), fields.point()?);
        ensure!(pixel_size > 0.0, "its pixels have no size");
        if !self.space.plane.is_3d {
            origin.z = 0.0;
        }
        details.fields = flags.to_le_bytes().to_vec();
        let origin = self.space.point(origin);
        let plane = Plane::through(self.space.frame(Frame::MODEL), origin);
        // The origin is the middle of a corner pixel.
        let to_edge = |bit, count: u16| if flags & bit != 0 { f64::from(count) - 0.5 } else { 0.5 };
        let to_corner = Vector2::new(-to_edge(RIGHT_BIT, columns), to_edge(LOWER_BIT, rows));
        let mut raster = Raster {
            plane,
            corner: plane.to_local(origin) + to_corner * pixel_size,
            pixel_size,
            columns,
            rows,
            background: self.source.colour(background).0,
            runs: Vec::new(),
        };
        let header = Header { flags, foreground, background };
        for line in family.descendants.iter().filter(|element| element.kind() == kind::SCAN_LINE) {
            self.scan_line(line, &header, &mut raster)?;
        }
        Ok(raster.into())
    }

    fn scan_line(
        &mut self,
        line: &Element<'_>,
        header: &Header,
        raster: &mut Raster,
    ) -> Result<()> {
        let (mut start, row) = (line.word(OFFSETS_AT), line.word(OFFSETS_AT + 2));
        for (length, number) in runs_of(line, header)? {
            let fits = |end: &u16| *end <= raster.columns && row < raster.rows;
            let Some(end) = start.checked_add(length).filter(fits) else {
                self.report.lost("scan lines that leave their raster, cut short", line);
                break;
            };
            if number != header.background && length > 0 {
                raster.runs.push(PixelRun {
                    row: if header.flags & LOWER_BIT != 0 { raster.rows - 1 - row } else { row },
                    column: if header.flags & RIGHT_BIT != 0 {
                        raster.columns - end
                    } else {
                        start
                    },
                    length,
                    colour: self.source.colour(number).0,
                });
            }
            start = end;
        }
        Ok(())
    }
}
