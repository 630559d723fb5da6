//! Section lining.

use anyhow::{Result, ensure};

use crate::common::Pointer;
use crate::entity::{Coplanar, Edge, Hatch, Islands, MATERIALS, Pattern};
use crate::function::{Decision, Draft, Filter, Function, Given, Parameter, Value};
use crate::geometry::path::Path;
use crate::geometry::{Bounds, region, section};
use crate::text::number;

/// Of lines and dashes. A whole A0 sheet of the densest material, at the usual spacing, has some 60,000.
const MOST_LINES: f64 = 200_000.0;
/// In capital heights: 3 mm for the usual text.
const USUAL_SPACING: f64 = 3.0 / 3.5;

const MATERIAL: Parameter = Parameter::choice("material", &MATERIALS, "WHICH MATERIAL?")
    .optional()
    .defaulting_to(|_| MATERIALS[0].to_owned());
const ANGLE: Parameter = Parameter::number("angle", "ANGLE OF LINES =")
    .after("ATANGL")
    .optional()
    .defaulting_to(|_| "45".to_owned());
const SPACING: Parameter = Parameter::number("distance", "SPACING; 0 SUITS THE TEXT =")
    .after("SPACING")
    .optional()
    .defaulting_to(|_| "0".to_owned());

pub const OF_BOUNDARY: Function = Function {
    key: "lining.boundary",
    major: "HATCH",
    help: "Section lining within one closed curve, which it follows. A statement may add islands.",
    example: "R1 = RECT/0, 0, 40, 30\nH1 = HATCH/R1, STEEL",
    parameters: &[
        Parameter::pick("boundary", Filter::CURVE, "INDICATE CLOSED BOUNDARY"),
        Parameter::pick("island", Filter::ANY_OR_MEMBER, "INDICATE ISLAND")
            .after("ISLAND")
            .optional()
            .many(&[]),
        MATERIAL,
        ANGLE,
        SPACING,
    ],
    build: Some(|draft, given| {
        let picks = given.all("boundary").chain(given.all("island")).filter_map(Value::pick);
        lining(draft, given, &picks.map(|pick| pick.pointer).collect::<Vec<_>>())
    }),
    ..Function::CONSTRUCTION
};

pub const OF_CURVES: Function = Function {
    key: "lining.curves",
    help: "Section lining of the region that curves enclose, which it follows. They may come in any order, and a loop within another is an island.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/20, 15, 6\nH1 = HATCH/R1, C1, BRONZE, ATANGL, 135, SPACING, 2",
    parameters: &[Parameter::selection("SELECT BOUNDARY AND ISLANDS"), MATERIAL, ANGLE, SPACING],
    build: Some(|draft, given| lining(draft, given, given.selection()?)),
    ..OF_BOUNDARY
};

fn lining(draft: &mut Draft<'_>, given: &Given, selection: &[Pointer]) -> Result<()> {
    let Coplanar { plane, paths } =
        Coplanar::region(&draft.boundary_curves(selection)?, &draft.view())?;
    ensure!(
        paths.iter().all(|it| section::signed_area(it).abs() > 1e-12 * it.length().powi(2)),
        "a boundary encloses no area"
    );
    let are_islands = given.all("island").next().is_none()
        || section::holes(&paths)[1..].iter().all(|is_hole| *is_hole);
    ensure!(are_islands, "each island must be inside the boundary, and outside the others");
    let spacing = match given.optional("distance").unwrap_or(0.0) {
        0.0 => {
            USUAL_SPACING
                * draft.decide(Decision::Size, |draft| Ok(draft.common.modals.text_height()))?
        }
        spacing => spacing,
    };
    ensure!(spacing > 0.0, "the spacing cannot be negative");
    let pattern = Pattern::of_material(
        given.optional("material").unwrap_or(0),
        given.optional("angle").unwrap_or(45.0) % 360.0,
        spacing,
    );
    let count = line_count(&pattern, &paths);
    ensure!(
        count <= MOST_LINES,
        "a spacing of {} would make some {count:.0} lines, and the limit is {MOST_LINES}",
        number(spacing)
    );
    let boundaries = paths.iter().map(|path| path.spans.iter().map(Edge::of).collect()).collect();
    draft.create(Hatch { plane, boundaries, islands: Islands::Alternate, pattern: Some(pattern) })
}

/// Roughly.
fn line_count(pattern: &Pattern, paths: &[Path]) -> f64 {
    let mut bounds = Bounds::EMPTY;
    paths.iter().for_each(|path| bounds.merge(&path.bounds()));
    let count = |ruling: &region::Ruling| {
        let lines = bounds.size().norm() / ruling.spacing().abs();
        match region::period(&ruling.dashes) {
            0.0 => lines,
            period => {
                lines
                    + bounds.size().xy().product() / ruling.spacing().abs() / period
                        * ruling.dashes.len() as f64
                        / 2.0
            }
        }
    };
    pattern.rulings.iter().map(count).sum()
}
