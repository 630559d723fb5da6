//! Nesting parts on a sheet, the largest first.

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};

use crate::geometry::nesting::Sheet;
use crate::geometry::path::Path;
use crate::geometry::strands::{Offsetter, Strand};
use crate::geometry::{Affine, Bounds, Frame, Point, Point2, least_by, section};

const MOST_PARTS: usize = 2000;

pub struct Nesting {
    pub sheet: Bounds,
    /// Between parts. Half of it is kept from the sheet's edge.
    pub gap: f64,
    pub copies: usize,
    /// How many evenly spaced ways a part may lie.
    pub turns: usize,
}

/// An outline with its holes.
struct Part<'a> {
    loops: Vec<&'a Path>,
    area: f64,
}

fn parts(loops: &[Path]) -> Vec<Part<'_>> {
    let (holes, outers): (Vec<_>, Vec<_>) =
        loops.iter().zip(section::holes(loops)).partition(|(_, is_hole)| *is_hole);
    let part = |(outer, _)| Part { loops: vec![outer], area: section::signed_area(outer).abs() };
    let mut parts = Vec::from_iter(outers.into_iter().map(part));
    parts.sort_by(|a, b| b.area.total_cmp(&a.area));
    for (hole, _) in holes {
        let around = |part: &&mut Part<'_>| {
            part.area > section::signed_area(hole).abs()
                && section::encloses(part.loops[0], hole.at(0.377).xy())
        };
        parts.iter_mut().rfind(around).into_iter().for_each(|part| part.loops.push(hole));
    }
    parts
}

impl Nesting {
    /// A polygon that holds an outline and half the gap.
    fn envelope(&self, outline: &Path) -> Result<Vec<Point>> {
        let tolerance = 2e-5 * outline.bounds().diagonal();
        let strand =
            Strand::of_path(outline, true, tolerance).context("an outline has no length")?;
        let strands = [if strand.signed_area() > 0.0 { strand.reversed() } else { strand }];
        let grown = Offsetter::of(&strands, tolerance).at(self.gap / 2.0 + 3.0 * tolerance);
        let outer = grown
            .and_then(|all| least_by(all, Strand::signed_area))
            .context("an outline's offset will not close")?;
        Ok(outer.path().flattened(tolerance))
    }

    /// The closed curves of some parts, as they lie on the sheet.
    pub fn lay(&self, loops: &[Path]) -> Result<Vec<Path>> {
        let (parts, size) = (parts(loops), self.sheet.size().xy());
        let count = parts.len() * self.copies;
        ensure!(count <= MOST_PARTS, "that is {count} parts, and the limit is {MOST_PARTS}");
        ensure!(size.min() > 0.0, "the sheet has no area");
        let turn = |way: usize| {
            Affine::turning(&Frame::MODEL, Point::origin(), TAU * way as f64 / self.turns as f64)
        };
        let (mut sheet, mut laid, mut done) = (Sheet::of_size(size), Vec::new(), 0);
        for part in &parts {
            let envelope = self.envelope(part.loops[0])?;
            let turned =
                |by: Affine| Vec::<Point2>::from_iter(envelope.iter().map(|it| by.point(*it).xy()));
            let choices = Vec::from_iter((0..self.turns).map(turn).map(turned));
            for _ in 0..self.copies {
                let (way, shift) = sheet.lay(&choices).with_context(|| {
                    format!("only {done} of the {count} parts fit on the sheet")
                })?;
                let by = turn(way).moved((self.sheet.min.xy().coords + shift).push(0.0));
                laid.extend(part.loops.iter().map(|path| path.placed(&by)));
                done += 1;
            }
        }
        Ok(laid)
    }
}
