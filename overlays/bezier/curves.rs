//! Defining Bezier curves.

use anyhow::{Context, Result, ensure};

use super::{CURVE, DEGREE, JOINTS, poles};
use crate::entity::SpaceCurve;
use crate::function::{Band, Decision, Draft, Filter, Function, Given, Numbers, Parameter, Pick};
use crate::geometry::least_squares::{Datum, chordal_shares, fit};
use crate::geometry::net::{check_degree, converted, leaving};
use crate::geometry::path::Path;
use crate::geometry::{Point, least_by};
use crate::text::number;

/// Each is three rows of a dense system.
const MOST_DATA: usize = 20_000;

pub const BEZIER: Function =
    Function { major: "BEZIER", numbers: Numbers::Neither, ..Function::CONSTRUCTION };
const DATA: Parameter = Parameter::position("point", "POINT, FIX OR TOWARD; ] ENDS")
    .banded(Band::Trail)
    .many(&[Given::FIX, Given::TOWARD]);

pub const POLYGON: Function = Function {
    key: "bezier.polygon",
    help: "The Bezier curve with given poles. Its degree is one less than their number.",
    example: "B1 = BEZIER/0, 0, 10, 20, 30, 20, 40, 0",
    parameters: &[Parameter::position("pole", "INDICATE POLE; ] ENDS")
        .banded(Band::Trail)
        .many(&[])],
    build: Some(|draft, given| {
        let poles: Vec<Point> = given.data("pole")?.iter().map(|datum| datum.point).collect();
        ensure!(chordal_shares(&poles).is_some(), "a Bezier curve needs two different poles");
        check_degree(poles.len() - 1)?;
        draft.create(SpaceCurve::bezier(1, &poles))
    }),
    ..BEZIER
};

pub const THROUGH: Function = Function {
    key: "bezier.through",
    help: "The Bezier curve of the lowest degree that passes through points. After a point, \
           TOWARD and a position give its direction there.",
    example: "B1 = BEZIER/THRU, 0, 0, TOWARD, 0, 1, 15, 12, 40, 0",
    parameters: &[DATA.after("THRU")],
    build: Some(|draft, given| {
        let data: Vec<Datum> =
            given.data("point")?.iter().map(|datum| Datum { is_fixed: true, ..*datum }).collect();
        let directions = data.iter().filter(|datum| datum.direction.is_some()).count();
        fitted(draft, data.clone(), (data.len() + directions).max(2) - 1)
    }),
    ..BEZIER
};

pub const FITTED: Function = Function {
    key: "bezier.fitted",
    help: "The Bezier curve of a degree that is nearest to points, by least squares. It passes \
           through the first, the last, and each that FIX follows; TOWARD gives a direction. 14.1 \
           shows how far it strays.",
    example: "B1 = BEZIER/DEGREE, 3, FIT, 0, 0, 10, 8, FIX, 20, 11, 30, 9, 40, 4, 50, 0",
    parameters: &[DEGREE, DATA.after("FIT")],
    build: Some(|draft, given| fitted(draft, given.data("point")?, given.get("degree")?)),
    ..BEZIER
};

fn fitted(draft: &mut Draft<'_>, data: Vec<Datum>, degree: usize) -> Result<()> {
    check_degree(degree)?;
    ensure!(data.len() <= MOST_DATA, "a curve is fitted to at most {MOST_DATA} points");
    let shares = chordal_shares(&data.iter().map(|datum| datum.point).collect::<Vec<_>>());
    let poles = fit(&data, &shares.context("a curve needs two different points")?, degree)?;
    draft.create(SpaceCurve { data, ..SpaceCurve::bezier(2, &poles) })
}

/// Each curve runs up to the end of it that is nearer the other. Which ends those are is decided once.
pub fn facing_ends(draft: &mut Draft<'_>, paths: [&Path; 2]) -> Result<[bool; 2]> {
    let gap = |ends: &u8| {
        (paths[0].ends()[usize::from(ends & 1)] - paths[1].ends()[usize::from(ends >> 1)]).norm()
    };
    let ends = draft
        .decide(Decision::Branch, |_| Ok(least_by([1, 0, 2, 3], gap).unwrap_or(1).into()))?
        as u8;
    Ok([ends & 1 == 0, ends & 2 == 0])
}

pub const BLEND: Function = Function {
    key: "bezier.blend",
    help: "The Bezier curve that joins the nearest ends of two curves, and goes on from each with \
           its direction, or its curvature too.",
    example: "L1 = LINE/0, 0, 20, 0\nL2 = LINE/40, 20, 40, 40\nB1 = BEZIER/BLEND, L1, TANGENT, L2, CURVATURE",
    parameters: &[
        CURVE.after("BLEND"),
        Parameter::choice("joint", &JOINTS, "JOINED IN?"),
        Parameter::pick("second", Filter::CURVE, "INDICATE SECOND CURVE"),
        Parameter::choice("second_joint", &JOINTS, "JOINED IN?"),
    ],
    build: Some(blend),
    ..BEZIER
};

fn blend(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let [first, second] =
        given.picks(["curve", "second"])?.map(|pick| draft.finite_path(pick.pointer));
    let paths = [first?, second?];
    let is_at_start = facing_ends(draft, [&paths[0], &paths[1]])?;
    let ends = [0, 1].map(|it| {
        let path = if is_at_start[it] { paths[it].reversed() } else { paths[it].clone() };
        path.jet(path.last_station())
    });
    let counts = [given.get::<usize>("joint")? + 1, given.get::<usize>("second_joint")? + 1];
    let (degree, gap) = (counts[0] + counts[1] - 1, (ends[1].point - ends[0].point).norm());
    ensure!(gap > paths[0].tolerance(), "the curves meet already, and leave no gap to blend");
    let [near, far] = [0, 1].map(|it| leaving(&ends[it], gap / degree as f64, degree, counts[it]));
    draft.create(SpaceCurve::bezier(
        3,
        &near.into_iter().chain(far.into_iter().rev()).collect::<Vec<_>>(),
    ))
}

pub const CONVERTED: Function = Function {
    key: "bezier.converted",
    help: "The Bezier curve that follows any curve to a millionth of its size; or, if a statement \
           gives a degree, as nearly as that can.",
    example: "A1 = CIRCLE/CENTER, 0, 0, RADIUS, 20, GOANG, 0, ENDANG, 90\nB1 = BEZIER/CONVERT, A1",
    parameters: &[CURVE.after("CONVERT"), DEGREE.optional()],
    build: Some(|draft, given| {
        let curve = given.get::<Pick>("curve")?.pointer;
        let path = draft.finite_path(curve)?;
        let Some(degree) = given.optional("degree") else {
            return poles(draft, curve, &path)
                .and_then(|poles| draft.create(SpaceCurve::bezier(4, &poles)));
        };
        let (poles, deviation) = converted(&path, degree)?;
        if deviation > 1e-3 * path.bounds().diagonal() {
            draft.warn(format!("at degree {degree} it strays by {}", number(deviation)));
        }
        draft.create(SpaceCurve::bezier(4, &poles))
    }),
    ..BEZIER
};
