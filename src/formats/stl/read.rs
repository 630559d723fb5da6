//! Reading STL, binary or text.

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashMap;

use super::{FACET_BYTES, HEADER_BYTES};
use crate::common::{Common, Symbology};
use crate::entity::{Entity, Mesh};
use crate::formats::progress::Meter;
use crate::formats::{ReadOptions, Report};
use crate::geometry::Point;
use crate::geometry::surfaces::facets::Facets;
use crate::text::excerpt;

pub fn is_stl(start: &[u8]) -> bool {
    is_text(start) || is_binary(start)
}

/// Many binary files start with "solid" too, but their count holds a zero byte.
fn is_text(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    start.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']).starts_with("solid")
        && !start.contains('\0')
        && (start.contains("facet") || start.contains("endsolid"))
}

/// It has no signature, so it is known by a likely count and likely coordinates.
fn is_binary(start: &[u8]) -> bool {
    let Some((count, facets)) = binary_parts(start) else { return false };
    let is_likely = |value: &f64| *value == 0.0 || (1e-38..1e15).contains(&value.abs());
    let corners: Vec<Point> = facets.iter().take(count).flat_map(corners_of).collect();
    count < 1 << 27
        && corners.iter().any(|corner| *corner != corners[0])
        && corners.iter().all(|corner| corner.iter().all(is_likely))
}

fn binary_parts(bytes: &[u8]) -> Option<(usize, &[[u8; FACET_BYTES]])> {
    let (header, rest) = bytes.split_first_chunk::<HEADER_BYTES>()?;
    Some((u32::from_le_bytes(*header.last_chunk()?) as usize, rest.as_chunks().0))
}

fn corners_of(facet: &[u8; FACET_BYTES]) -> [Point; 3] {
    let value = |index: usize| f64::from(f32::from_le_bytes(facet.as_chunks().0[index]));
    [3, 6, 9].map(|first| Point::new(value(first), value(first + 1), value(first + 2)))
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let mut builder = Builder {
        common: Common::new(),
        report: Report::default(),
        meter: options.progress.over(bytes.len()),
        facets: Facets::default(),
        numbers: FxHashMap::default(),
    };
    builder.common.modals.units = None;
    if is_text(bytes) { builder.text(bytes) } else { builder.binary(bytes) }?;
    builder.end_solid()?;
    Ok((builder.common, builder.report))
}

struct Builder {
    common: Common,
    report: Report,
    meter: Meter,
    facets: Facets,
    /// Of the vertices so far, by the bits of their coordinates.
    numbers: FxHashMap<[u64; 3], u32>,
}

impl Builder {
    fn binary(&mut self, bytes: &[u8]) -> Result<()> {
        let (count, facets) = binary_parts(bytes).context("it ends within its header")?;
        if count != facets.len() {
            let place = format!("it says {count} and holds {}", facets.len());
            self.report.lost("counts of facets that do not match the file's length", place);
        }
        for (index, facet) in facets.iter().take(count).enumerate() {
            self.meter.reach(index * FACET_BYTES)?;
            if facet[FACET_BYTES - 2..] != [0, 0] {
                self.report
                    .lost("facets read without their colors", format_args!("facet {}", index + 1));
            }
            self.add(corners_of(facet), format_args!("facet {}", index + 1));
        }
        Ok(())
    }

    fn text(&mut self, bytes: &[u8]) -> Result<()> {
        let text = String::from_utf8_lossy(bytes);
        let line_end = if text.contains('\n') { '\n' } else { '\r' };
        let (mut corners, mut offset, mut is_ended) = (Vec::new(), 0, false);
        for (number, line) in (1..).zip(text.trim_matches(['\u{FEFF}', '\x1A']).split(line_end)) {
            offset += line.len();
            self.meter.reach(offset)?;
            self.line(line, number, &mut corners, &mut is_ended)
                .with_context(|| format!("line {number}"))?;
        }
        if !is_ended {
            self.report.lost("files cut short, read as far as they were whole", "no endsolid");
        }
        Ok(())
    }

    fn line(
        &mut self,
        line: &str,
        number: usize,
        corners: &mut Vec<Point>,
        is_ended: &mut bool,
    ) -> Result<()> {
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("vertex") {
                let mut next = || coordinate(words.next());
                corners.push(Point::new(next()?, next()?, next()?));
            } else if is("endloop") {
                let [first, second, third] = corners[..] else {
                    bail!("a facet has {} corners, not 3", corners.len())
                };
                self.add([first, second, third], format_args!("line {number}"));
                corners.clear();
            } else if is("normal") {
                // The order of the corners says the same, and is more often right.
                words.nth(2);
            } else if is("solid") || is("endsolid") {
                *is_ended = is("endsolid");
                return self.end_solid();
            } else {
                let is_known = ["facet", "outer", "loop", "endfacet"].into_iter().any(is);
                ensure!(is_known, "{} is not a word of STL", excerpt(word));
            }
        }
        Ok(())
    }

    fn add(&mut self, corners: [Point; 3], place: std::fmt::Arguments<'_>) {
        let [first, second, third] = corners;
        if !corners.iter().all(|corner| corner.coords.sum().is_finite()) {
            return self.report.lost("facets whose corners are not numbers, skipped", place);
        }
        if first == second || second == third || third == first {
            return self.report.repaired("facets with two corners in one place, dropped", place);
        }
        let triangle = corners.map(|corner| {
            // Adding zero makes the two zeros alike.
            let bits = corner.map(|value| (value + 0.0).to_bits()).into();
            *self.numbers.entry(bits).or_insert_with(|| {
                self.facets.vertices.push(corner);
                self.facets.vertices.len() as u32 - 1
            })
        });
        self.facets.triangles.push(triangle);
    }

    fn end_solid(&mut self) -> Result<()> {
        self.numbers.clear();
        let facets = std::mem::take(&mut self.facets);
        if !facets.triangles.is_empty() {
            self.common.add(&Entity::new(Mesh::from(facets), Symbology::default()))?;
        }
        Ok(())
    }
}

fn coordinate(word: Option<&str>) -> Result<f64> {
    let word = word.context("a vertex needs three coordinates")?;
    // Commas part nothing in STL, so one can only be a decimal sign.
    let value = fast_float2::parse(word).or_else(|_| fast_float2::parse(word.replace(',', ".")));
    value.ok().with_context(|| format!("{} is not a number", excerpt(word)))
}
