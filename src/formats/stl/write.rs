//! Writing STL, binary or text.

use std::io::Write;

use anyhow::{Result, ensure};

use super::HEADER_BYTES;
use crate::common::{Common, Flags};
use crate::formats::{Report, WriteOptions};
use crate::geometry::surfaces::Skin;
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Bounds, Point, Vector};

/// The chord tolerance, as a share of the size of all the surfaces, unless one is given.
const USUAL_SHARE: f64 = 1e-4;

pub fn write(
    common: &Common,
    options: WriteOptions,
    sink: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let (closed, rest) = skins(common, report)?;
    let size = closed.iter().chain([&rest]).map(Skin::rough_bounds).collect::<Bounds>();
    ensure!(
        !closed.is_empty() || !rest.is_empty(),
        "STL holds only surfaces, and the part shows none"
    );
    let tolerance = options.tolerance.unwrap_or(USUAL_SHARE * size.diagonal());
    let mut facets = Facets::default();
    for skin in closed.iter().chain(Some(&rest).filter(|rest| !rest.is_empty())) {
        facets.merge(Facets::of(skin, tolerance)?);
    }
    if options.text {
        return text(&facets, sink);
    }
    let stray = |vertex: &Point| (vertex - vertex.map(|value| f64::from(value as f32))).norm();
    if facets.vertices.iter().any(|vertex| stray(vertex) > tolerance) {
        report.lost(
            "meshes too far from the origin for binary STL's seven digits, which --text would keep",
            "",
        );
    }
    binary(&facets, sink)
}

/// Each solid stays apart, so that two that touch are not sewn together. The open surfaces are sewn as one.
fn skins(common: &Common, report: &mut Report) -> Result<(Vec<Skin>, Skin)> {
    let (mut closed, mut rest) = (Vec::new(), Skin::default());
    for (_, entry) in
        common.drawn_entries().filter(|(_, entry)| !entry.flags.contains(Flags::DORMANT))
    {
        let is_shown = !entry.flags.intersects(Flags::PAPER_SPACE | Flags::BLANKED);
        let skins = if is_shown { common.skins(&entry, None)? } else { Vec::new() };
        if skins.is_empty() {
            report.lost("entities that are blanked or are not surfaces, skipped", entry.sequence);
        }
        for skin in skins {
            if skin.is_closed() { closed.push(skin) } else { rest.merge(skin) }
        }
    }
    Ok((closed, rest))
}

fn normal([first, second, third]: [Point; 3]) -> Vector {
    (second - first).cross(&(third - first)).try_normalize(0.0).unwrap_or_default()
}

fn binary(facets: &Facets, sink: &mut dyn Write) -> Result<()> {
    write!(sink, "{:1$}", "Binary STL from ddn", HEADER_BYTES - 4)?;
    sink.write_all(&u32::try_from(facets.triangles.len())?.to_le_bytes())?;
    for corners in facets.corners() {
        let vectors = [normal(corners), corners[0].coords, corners[1].coords, corners[2].coords];
        for value in vectors.iter().flatten() {
            sink.write_all(&(*value as f32).to_le_bytes())?;
        }
        sink.write_all(&[0, 0])?;
    }
    Ok(())
}

fn text(facets: &Facets, sink: &mut dyn Write) -> Result<()> {
    let spelled = |vector: Vector| format!("{:e} {:e} {:e}", vector.x, vector.y, vector.z);
    writeln!(sink, "solid part")?;
    for corners in facets.corners() {
        writeln!(sink, " facet normal {}\n  outer loop", spelled(normal(corners)))?;
        for corner in corners {
            writeln!(sink, "   vertex {}", spelled(corner.coords))?;
        }
        writeln!(sink, "  endloop\n endfacet")?;
    }
    Ok(writeln!(sink, "endsolid part")?)
}
