//! Every element holds the box that its author found around it, which is a free check on a reader.

use std::path::Path;

use anyhow::Result;

use super::read::{Placed, read_noting_ranges};
use crate::common::{Common, Symbology};
use crate::entity::Stroke;
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::formats::ReadOptions;
use crate::geometry::Bounds;

/// Authors rounded to UORs, and found the ranges of curves from chords.
const SLACK_IN_UORS: f64 = 2.0;
const SLACK_IN_DIAGONALS: f64 = 0.01;

#[derive(Debug, Default)]
pub struct RangeCheck {
    pub drawn: usize,
    /// A line for each element that is drawn outside its range.
    pub strays: Vec<String>,
}

struct Drawn(Bounds);

impl Visitor for Drawn {
    fn enter(&mut self, _: &Visit<'_>) -> bool {
        true
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        stroke.extend(&mut self.0);
    }
}

/// How far the picture reaches past the range, in UORs; `None` if there is no picture.
fn excess(common: &Common, placed: &Placed) -> Result<Option<f64>> {
    let mut drawn = Drawn(Bounds::EMPTY);
    Walk::new(common, Some(placed.to_file)).entity(&common.entry(placed.pointer)?, &mut drawn)?;
    let past = (placed.range.min - drawn.0.min).sup(&(drawn.0.max - placed.range.max));
    Ok((!drawn.0.is_empty()).then(|| if placed.is_3d { past.max() } else { past.xy().max() }))
}

/// Compares the picture of each element, components and headers alike, with its stored range.
pub fn check_ranges(path: &Path, options: &ReadOptions) -> Result<RangeCheck> {
    let (_, bytes) = crate::formats::read_unless_part_file(path)?;
    let (common, all) = read_noting_ranges(&bytes, path, options)?;
    let mut check = RangeCheck::default();
    for placed in all {
        let Some(excess) = excess(&common, &placed)? else { continue };
        let size = placed.range.size();
        let diagonal = if placed.is_3d { size.norm() } else { size.xy().norm() };
        check.drawn += 1;
        if excess > SLACK_IN_UORS + SLACK_IN_DIAGONALS * diagonal {
            let place = &placed.place;
            check
                .strays
                .push(format!("{place}: {excess:.0} UORs outside a range {diagonal:.0} across"));
        }
    }
    Ok(check)
}
