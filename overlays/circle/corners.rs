//! Rounding and bevelling the corner between two curves.

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::common::TrimMode;
use crate::entity::{Circle, Coplanar, Shape};
use crate::function::{Decision, Draft, Filter, Function, Given, NEAR, Needs, Parameter, Pick};
use crate::geometry::fillet::{self, Corner, Hint, Wanted};
use crate::geometry::path::Path;
use crate::geometry::planar::Curve;
use crate::geometry::span::Span;
use crate::geometry::{Point, loops};
use crate::text::numbers;

const TRIMS: [&str; 4] = ["BOTH", "FIRST", "SECOND", "NONE"];
const TRIM: Parameter = Parameter::choice("trim", &TRIMS, "TRIM WHICH?").after("TRIM").optional();
const IN_CORNER: Parameter = Parameter { prompt: "INDICATE CORNER", ..NEAR };
const SIDE_OF_FIRST: Parameter =
    Parameter::choice("hand_a", &["LEFT", "RIGHT"], "ON WHICH SIDE OF FIRST?").optional();
const SIDE_OF_SECOND: Parameter =
    Parameter { name: "hand_b", prompt: "ON WHICH SIDE OF SECOND?", ..SIDE_OF_FIRST };
const FURTHEST: Parameter =
    Parameter::choice("which", &["XSMALL", "XLARGE", "YSMALL", "YLARGE"], "WHICH CORNER?")
        .optional();
const RADIUS: Parameter = Parameter::length("radius", "FILLET RADIUS =").after("RADIUS");
const FIRST_LINE: Parameter = Parameter::pick("a", Filter::LINE, "INDICATE FIRST LINE");
const SECOND_LINE: Parameter = Parameter::pick("b", Filter::LINE, "INDICATE SECOND LINE");
const DISTANCE: Parameter = Parameter::length("distance", "DISTANCE FROM CORNER =");

pub const FILLET: Function = Function {
    key: "circle.fillet",
    major: "FILLET",
    help: "An arc tangent to two curves, which are trimmed to it as the trim mode (1.15.1) says. Pick each on the \
           part that is to stay. If they are named, it rounds the corner where they meet, the one that NEAR is in, or the one to the LEFT or RIGHT of each.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 0, 30\nA1 = FILLET/L1, L2, RADIUS, 5",
    parameters: &[
        SIDE_OF_FIRST,
        Parameter::pick("a", Filter::CURVE, "INDICATE FIRST CURVE"),
        SIDE_OF_SECOND,
        Parameter::pick("b", Filter::CURVE, "INDICATE SECOND CURVE"),
        RADIUS,
        FURTHEST,
        IN_CORNER,
        TRIM,
    ],
    build: Some(round),
    manual_form: 8,
    ..Function::CONSTRUCTION
};

fn round(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curves, wanted) = wanted(draft, given)?;
    let radius = given.get("radius")?;
    let corner = fillet::fillet(curves.pair(), radius, wanted)?;
    trim(draft, given, &curves, &corner)?;
    draft.create(Circle { plane: curves.plane, arc: corner.arc(radius) })
}

pub const CHAMFER: Function = Function {
    key: "line.chamfer",
    major: "CHAMFER",
    help: "The line across the corner of two lines, the same distance along each. They are picked and trimmed as for a fillet.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 0, 30\nL3 = CHAMFER/L1, L2, 5",
    parameters: &[
        SIDE_OF_FIRST,
        FIRST_LINE,
        SIDE_OF_SECOND,
        SECOND_LINE,
        DISTANCE,
        IN_CORNER,
        TRIM,
    ],
    build: Some(bevel),
    manual_form: 16,
    ..Function::CONSTRUCTION
};

pub const ANGLED_CHAMFER: Function = Function {
    key: "line.angled-chamfer",
    help: "A chamfer that starts a distance from the corner along the first line, and makes an angle with that line.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 0, 30\nL3 = CHAMFER/L1, L2, 5, ATANGL, 30",
    parameters: &[
        SIDE_OF_FIRST,
        FIRST_LINE,
        SIDE_OF_SECOND,
        SECOND_LINE,
        DISTANCE,
        Parameter::length("angle", "ANGLE TO FIRST LINE =").after("ATANGL"),
        IN_CORNER,
        TRIM,
    ],
    ..CHAMFER
};

fn bevel(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curves, wanted) = wanted(draft, given)?;
    ensure!(curves.paths.iter().all(Path::is_straight), "a chamfer needs two lines");
    let angle = given.optional::<f64>("angle").map(f64::to_radians);
    let corner = fillet::chamfer(curves.pair(), given.get("distance")?, angle, wanted)?;
    trim(draft, given, &curves, &corner)?;
    let [start, end] = corner.cuts.map(|cut| curves.plane.to_model(cut.spot.point));
    draft.create_line(start, end)
}

fn wanted(draft: &Draft<'_>, given: &Given) -> Result<(Coplanar, Wanted)> {
    let picks = given.picks(["a", "b"])?;
    let curves = draft.coplanar(&picks, &[])?;
    let seen = |point: Point| curves.plane.seen_from(&draft.view(), point);
    let on_curve = |index: usize| {
        let path = &curves.paths[index];
        let station = picks[index].at.map(|at| path.nearest(seen(at).coords.push(0.0).into()));
        path.at(station.unwrap_or(path.last_station() / 2.0)).xy()
    };
    let hint = match given.optional("near") {
        Some(near) => Hint::Near(seen(near)),
        None if picks.iter().all(|pick| pick.at.is_none()) => Hint::Corner,
        None => Hint::Picks([on_curve(0), on_curve(1)]),
    };
    let branch = draft.decided(Decision::Branch).map(|branch| branch as i64);
    let sides =
        ["hand_a", "hand_b"].map(|name| given.optional(name).map(|word: f64| 1.0 - 2.0 * word));
    let towards = given.optional("which").map(|word: usize| {
        let axis = [draft.view().x, draft.view().y][word / 2]
            * if word.is_multiple_of(2) { -1.0 } else { 1.0 };
        curves.plane.frame.vector_to_local(axis).xy()
    });
    Ok((curves, Wanted { hint, branch, sides, towards }))
}

fn trim(draft: &mut Draft<'_>, given: &Given, curves: &Coplanar, corner: &Corner) -> Result<()> {
    draft.decide(Decision::Branch, |_| Ok(corner.branch as f64))?;
    // The bits of a word's place in TRIMS are set for the second curve, and the first, to be spared.
    let spared = draft.decide(Decision::Mode, |draft| {
        match (given.optional("trim"), draft.common.modals.trim_mode) {
            (Some(word), _) => Ok(word),
            (_, TrimMode::Auto) => Ok(0.0),
            (_, TrimMode::FixedLine) => Ok(2.0),
            (_, TrimMode::None) => Ok(3.0),
            (_, TrimMode::Selective) => bail!(Needs {
                parameter: "trim",
                reason: "the trim mode is SELECT, so add TRIM and BOTH, FIRST, SECOND or NONE"
            }),
        }
    })? as u8;
    for (index, Pick { pointer, .. }) in given.picks(["a", "b"])?.into_iter().enumerate() {
        if let Some(kept) =
            corner.cuts[index].kept(&curves.paths[index]).filter(|_| spared & (2 >> index) == 0)
        {
            draft.alter(pointer, draft.shape(pointer)?.portion(&draft.path(pointer)?, kept))?;
        }
    }
    Ok(())
}

pub const ROUND_STRING: Function = Function {
    key: "circle.round-string",
    major: "FILLET",
    help: "Rounds every corner of a string, a triangle, a rectangle or a hexagon.",
    example: "R1 = RECT/0, 0, 40, 30\nFILLET/R1, RADIUS, 5",
    parameters: &[
        Parameter::pick("string", Filter::of("a string or a polygon", &[8, 11]), "INDICATE STRING"),
        RADIUS,
    ],
    build: Some(round_string),
    repeats: true,
    ..Function::PLAIN
};

pub const ROUND_ONE: Function = Function {
    key: "circle.round-one",
    help: "Rounds one corner of a string, a triangle, a rectangle or a hexagon.",
    example: "R1 = RECT/0, 0, 40, 30\nFILLET/R1, RADIUS, 5, NEAR, 38, 28",
    parameters: &[ROUND_STRING.parameters[0], RADIUS, Parameter { optional: false, ..IN_CORNER }],
    ..ROUND_STRING
};

fn round_string(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let pick: Pick = given.get("string")?;
    let Coplanar { plane, paths } = draft.coplanar(&[pick], &[])?;
    let pieces: Option<Vec<Curve>> = paths[0].spans.iter().map(Span::plain).collect();
    let (pieces, is_closed) =
        (pieces.context("it is not a string")?, loops::is_nearly_closed(&paths[0]));
    let nearest = |draft: &Draft<'_>, near| {
        let distance = |index: &usize| {
            (pieces[*index].along(1.0) - plane.seen_from(&draft.view(), near)).norm()
        };
        let corners = 0..pieces.len() - usize::from(!is_closed);
        Ok(corners.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0) as f64)
    };
    let only = given
        .optional("near")
        .map(|near| draft.decide(Decision::Branch, |draft| nearest(draft, near)))
        .transpose()?;
    let is_chosen = |corner: usize| only.is_none_or(|only| only as usize == corner);
    let rounded = fillet::round_corners(&pieces, is_closed, given.get("radius")?, is_chosen)
        .map_err(|corner| {
            anyhow!(
                "the radius cannot fit the corner at {}",
                numbers(plane.to_model(corner).iter())
            )
        })?;
    let (path, whole) = (Path::of(rounded.iter().map(Span::flat).collect()), paths[0].length());
    ensure!((path.length() - whole).abs() > 1e-12 * whole, "there is no sharp corner to round");
    draft.outlives_outputs = true;
    draft.alter(pick.pointer, Shape::of_path(&path.placed(&plane.placement()), Some(plane.frame)))
}
