//! The standard arrangements of view areas.

use anyhow::{Result, ensure};

use crate::common::{Area, Common};
use crate::entity::annotation::Rules;
use crate::function::{Function, Given, Kind, Parameter, Work};

const NAMES: [&str; 7] = ["SINGLE", "TOP_BOTTOM", "LEFT_RIGHT", "THREE", "FOUR", "SIX", "EIGHT"];
const ANGLES: [&str; 2] = ["FIRST_ANGLE", "THIRD_ANGLE"];

/// View numbers in rows from the top, in third angle. A 0 is left empty.
const ARRANGEMENTS: [&[&[u32]]; 7] = [
    &[&[0]],
    &[&[2], &[1]],
    &[&[1, 3]],
    &[&[2, 0], &[1, 3]],
    &[&[2, 8], &[1, 3]],
    &[&[0, 2, 0, 0], &[5, 1, 3, 6], &[0, 4, 0, 0]],
    &[&[7, 2, 8, 0], &[5, 1, 3, 6], &[0, 4, 0, 0]],
];

fn usual_angle(common: &Common) -> usize {
    Rules::of(common.modals.drafting_standard).is_third_angle.into()
}

fn in_rows(rows: &[Vec<u32>]) -> Vec<Area> {
    let mut areas = Vec::new();
    for (row, views) in rows.iter().enumerate() {
        let (across, up) = (
            |column: usize| 100.0 * column as f64 / views.len() as f64,
            |row: usize| 100.0 * (rows.len() - row) as f64 / rows.len() as f64,
        );
        for (column, view) in views.iter().enumerate().filter(|(_, view)| **view != 0) {
            areas.push(Area {
                view: *view,
                sides: [across(column), up(row + 1), across(column + 1), up(row)],
            });
        }
    }
    areas
}

/// The work view stays that if it is among them.
pub fn lay_out(areas: Vec<Area>, common: &mut Common) -> Result<()> {
    let showing = |view: u32| areas.iter().position(|area| area.view == view);
    let work_area = showing(common.modals.work_view).or(showing(1)).unwrap_or(0);
    common.lay_out(areas, work_area)
}

pub const STANDARD: Function = Function {
    key: "areas.standard",
    major: "AREAS",
    help: "Shows several views at once, placed about the front view in first or third angle. \
           SINGLE shows the work view alone.",
    example: "AREAS/FOUR, THIRD_ANGLE",
    parameters: &[
        Parameter::choice("arrangement", &NAMES, "WHICH ARRANGEMENT?"),
        Parameter::choice("angle", &ANGLES, "WHICH PROJECTION?")
            .optional()
            .defaulting_to(|common| ANGLES[usual_angle(common)].to_owned()),
    ],
    core: standard,
    ..Function::PLAIN
};

fn standard(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let mut rows: Vec<Vec<u32>> = match given.get("arrangement")? {
        0 => vec![vec![work.common.modals.work_view]],
        index => ARRANGEMENTS[index].iter().map(|row| row.to_vec()).collect(),
    };
    // In first angle, each view lies on the far side of the front view from its eye.
    if given.optional("angle").unwrap_or(usual_angle(work.common)) == 0 {
        rows.reverse();
        let about_front = rows[0].len().min(3);
        rows.iter_mut().for_each(|row| row[..about_front].reverse());
    }
    lay_out(in_rows(&rows), work.common)
}

pub const GRID: Function = Function {
    key: "areas.grid",
    help: "Divides the screen into equal areas, up to 32, which show the views in the order of their numbers.",
    example: "AREAS/COLUMNS, 3, ROWS, 2",
    parameters: &[
        Parameter::new("columns", Kind::Integer { least: 1, most: Area::MOST as u32 }, "COLUMNS =")
            .after("COLUMNS"),
        Parameter::new("rows", Kind::Integer { least: 1, most: Area::MOST as u32 }, "ROWS =")
            .after("ROWS"),
    ],
    core: |work, given| {
        let (columns, rows): (usize, usize) = (given.get("columns")?, given.get("rows")?);
        ensure!(columns * rows <= Area::MOST, "a layout has at most {} view areas", Area::MOST);
        let known: Vec<u32> = work.common.views().map(|view| view.number).collect();
        let views: Vec<u32> = known.into_iter().cycle().take(columns * rows).collect();
        let rows: Vec<Vec<u32>> = views.chunks(columns).map(<[u32]>::to_vec).collect();
        lay_out(in_rows(&rows), work.common)
    },
    ..STANDARD
};
