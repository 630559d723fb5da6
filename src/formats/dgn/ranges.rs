//! Every element holds the box that its author found around it, which is a free check on a reader.

use std::path::Path;

use anyhow::Result;

use super::element::{self, Element, families};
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
    pub inside: usize,
    /// Headers whose ranges do not hold those that the file gives their own components.
    pub stale: usize,
    /// A line for each other element that is drawn outside its range.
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

/// Whether the ranges of a header's components are themselves outside its own.
fn is_stale(elements: &[Element<'_>], slack: f64) -> Result<bool> {
    let Some(family) = families(elements).next() else { return Ok(false) };
    let whole = family.head.range()?.grown(slack);
    Ok(family.descendants.iter().any(|it| it.range().is_ok_and(|range| !whole.contains(&range))))
}

/// Compares the picture of each element, components and headers alike, with its stored range.
pub fn check_ranges(path: &Path, options: &ReadOptions) -> Result<RangeCheck> {
    let (_, bytes) = crate::formats::read_unless_part_file(path)?;
    let (common, mut all) = read_noting_ranges(&bytes, path, options)?;
    // A filled shape is noted twice: as its outline, and then as the whole.
    all.dedup_by_key(|placed| placed.offset);
    let (elements, _) = element::scan(&bytes);
    let mut check = RangeCheck::default();
    for placed in all {
        let Some(excess) = excess(&common, &placed)? else { continue };
        let size = placed.range.size();
        let diagonal = if placed.is_3d { size.norm() } else { size.xy().norm() };
        let slack = SLACK_IN_UORS + SLACK_IN_DIAGONALS * diagonal;
        let onwards =
            &elements[elements.partition_point(|element| element.offset < placed.offset)..];
        if excess <= slack {
            check.inside += 1;
        } else if is_stale(onwards, slack)? {
            check.stale += 1;
        } else {
            check.strays.push(format!(
                "{}: {excess:.0} UORs outside a range {diagonal:.0} across",
                onwards[0]
            ));
        }
    }
    Ok(check)
}
