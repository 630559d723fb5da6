//! Rectangular and circular arrays.

use std::f64::consts::{FRAC_PI_2, TAU};

use anyhow::{Context, Result, bail, ensure};

use crate::common::Flags;
use crate::entity::{Array, Detached, Entity, Lattice, Ring, Shape};
use crate::function::{Draft, Function, Given, Kind, Needs, Parameter, check_size};
use crate::geometry::Affine;
use crate::text::excerpt;

const BASE: Parameter = Parameter::selection("SELECT ENTITIES TO REPEAT");
const LIST: Parameter = Parameter::choice("list", &["ALL", "DO", "DONT"], "AT WHICH POSITIONS?")
    .optional()
    .defaulting_to(|_| "ALL".to_owned());
const POSITIONS: Parameter =
    Parameter::new("positions", Kind::Words, "POSITIONS, AS 2,5-7 =").optional();

pub const RECTANGULAR: Function = Function {
    key: "array.rectangular",
    major: "ARRAY",
    help: "Copies of entities in columns and rows, as one entity that follows them. They themselves are position 1, \
           and the others are numbered along each row in turn. DO or DONT lists the positions to fill or to leave empty.",
    example: "C1 = CIRCLE/0, 0, 2\nA1 = ARRAY/C1, COLUMNS, 4, 10, ROWS, 3, 8, ATANGL, 0, DONT, 6, 7",
    parameters: &[
        BASE,
        Parameter::count("columns", 1, "NUMBER OF COLUMNS =").after("COLUMNS"),
        Parameter::number("dx", "DISTANCE BETWEEN COLUMNS ="),
        Parameter::count("rows", 1, "NUMBER OF ROWS =").after("ROWS"),
        Parameter::number("dy", "DISTANCE BETWEEN ROWS ="),
        Parameter::number("angle", "ANGLE OF ROWS =")
            .after("ATANGL")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        LIST,
        POSITIONS,
    ],
    build: Some(rectangular),
    ..Function::CONSTRUCTION
};

fn rectangular(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (counts, angle): ([u32; 2], f64) =
        ([given.get("columns")?, given.get("rows")?], given.angle("angle"));
    let steps = [
        draft.direction(angle) * given.get::<f64>("dx")?,
        draft.direction(angle + FRAC_PI_2) * given.get::<f64>("dy")?,
    ];
    ensure!(
        (0..2).all(|axis| counts[axis] == 1 || steps[axis].norm() > 0.0),
        "a distance of 0 would put copies on top of one another"
    );
    let [columns, rows] = counts.map(u64::from);
    let placement = |index: u64| {
        Affine::IDENTITY
            .moved(steps[0] * (index % columns) as f64 + steps[1] * (index / columns) as f64)
    };
    let shape = Array { pattern: Lattice { counts, steps }, copies: Vec::new() };
    fill(draft, given, shape.into(), columns * rows, placement)
}

pub const CIRCULAR: Function = Function {
    key: "array.circular",
    major: "ARRAY",
    help: "Copies of entities turned about a center, as one entity that follows them. They themselves are position 1. \
           An angle of 0 spreads the positions evenly round. DO or DONT lists the positions to fill or to leave empty.",
    example: "C1 = CIRCLE/30, 0, 3\nA1 = ARRAY/C1, ABOUT, 0, 0, COUNT, 6",
    parameters: &[
        BASE,
        Parameter::position("center", "INDICATE CENTER").after("ABOUT"),
        Parameter::count("count", 2, "NUMBER OF POSITIONS =").after("COUNT"),
        Parameter::number("angle", "ANGLE BETWEEN; 0 IS EVEN =")
            .after("ANGLE")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        LIST,
        POSITIONS,
    ],
    build: Some(circular),
    ..Function::CONSTRUCTION
};

fn circular(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (view, centre, count): (_, _, u32) =
        (draft.view(), given.get("center")?, given.get("count")?);
    let step =
        Some(given.angle("angle")).filter(|angle| *angle != 0.0).unwrap_or(TAU / f64::from(count));
    draft.warn_of_dimensions(given.selection()?);
    let shape = Array { pattern: Ring { count, centre, step }, copies: Vec::new() };
    fill(draft, given, shape.into(), count.into(), |index| {
        Affine::turning(&view, centre, step * index as f64)
    })
}

/// Positions are counted from 0 here, and from 1 by the user.
fn fill(
    draft: &mut Draft<'_>,
    given: &Given,
    shape: Shape,
    count: u64,
    placement: impl Fn(u64) -> Affine,
) -> Result<()> {
    let bases = given.selection()?;
    check_size(draft.common, bases, count)?;
    let is_filled = filled_positions(given, count as usize, draft.is_first_time)?;
    let originals: Vec<Detached> =
        bases.iter().map(|base| draft.copy(*base)).collect::<Result<_>>()?;
    let mut copies = Vec::new();
    for by in (1..count).filter(|index| is_filled[*index as usize]).map(placement) {
        copies.extend(originals.iter().map(|original| original.clone().placed(&by)));
    }
    let model = &copies.first().context("the array would have no copies")?.entity;
    let entity = Entity {
        flags: Flags::on_layout(model.flags.layout()),
        ..Entity::new(shape, model.symbology)
    };
    if !is_filled[0] {
        draft.blanked = bases.to_vec();
    }
    draft.add(Detached { entity, owned: Some(copies) })
}

/// A list may name positions that a later change of count has taken away.
fn filled_positions(given: &Given, count: usize, is_strict: bool) -> Result<Vec<bool>> {
    let (is_do, list) =
        match (given.optional::<usize>("list").unwrap_or(0), given.optional::<&str>("positions")) {
            (0, None) => return Ok(vec![true; count]),
            (0, Some(_)) => bail!("say DO or DONT before the positions"),
            (_, None) => bail!(Needs {
                parameter: "positions",
                reason: "DO and DONT need a list of positions"
            }),
            (word, Some(list)) => (word == 1, list),
        };
    let mut is_filled = vec![!is_do; count];
    for item in list.split([',', ' ']).filter(|item| !item.is_empty()) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let range = first.parse::<usize>().ok().zip(last.parse::<usize>().ok());
        let range = range
            .filter(|&(first, last)| 1 <= first && first <= last && (last <= count || !is_strict));
        let (first, last) = range.with_context(|| {
            format!(
                "{} is not a position from 1 to {count}, nor a range such as '2-5'",
                excerpt(item)
            )
        })?;
        is_filled.iter_mut().take(last).skip(first - 1).for_each(|it| *it = is_do);
    }
    Ok(is_filled)
}
