//! Editing Bezier curves and surfaces. An edit gives them poles of their own, and what depends on them follows.

use anyhow::{Context, Result, ensure};

use super::curves::{BEZIER, facing_ends};
use super::surfaces::SURFACE;
use super::{DEGREE, JOINTS};
use crate::common::Pointer;
use crate::entity::steps::Step;
use crate::entity::{Body, Shape, SpaceCurve};
use crate::function::{Build, Draft, Filter, Function, Given, Kind, Parameter, Pick, Work, build};
use crate::geometry::net::{HIGHEST_DEGREE, Net, curve_of, leaving};
use crate::geometry::surfaces::Sheet;
use crate::geometry::{Bounds, Point, least_by, steps};
use crate::text::number;

/// How far past its ends a polynomial may be extended, in its own parameter.
const FURTHEST: f64 = 2.0;

/// Forms of a Bezier curve.
const BY_POLYGON: u8 = 1;
const TRUNCATED: u8 = 5;

const OWN_CURVE: Parameter =
    Parameter::pick("bezier", Filter::of("a Bezier curve", &[31]), "INDICATE BEZIER CURVE");
const OWN_SURFACE: Parameter =
    Parameter::pick("bezier", Filter::of("a Bezier surface", &[26]), "INDICATE BEZIER SURFACE");
const AXIS: Parameter = Parameter::choice("axis", &["U", "V"], "IN WHICH PARAMETER?");
const FROM: Parameter = Parameter::number("first", "FROM PARAMETER =").after("FROM");
const TO: Parameter = Parameter::number("last", "TO PARAMETER =").after("TO");
const AT: Parameter = Parameter::number("share", "AT PARAMETER, 0 TO 1 =").after("AT");
const POLE_NUMBER: Kind = Kind::Integer { least: 1, most: HIGHEST_DEGREE as u32 + 1 };
const TARGET: Parameter = Parameter::position("target", "INDICATE NEW PLACE").after("TO");
const JOINT: Parameter = Parameter::choice("joint", &JOINTS, "MATCHED IN?");
const EDIT: Function = Function { major: "BEZIER", repeats: true, ..Function::PLAIN };

/// A Bezier curve or surface.
struct Subject {
    pointer: Pointer,
    shape: Shape,
    net: Net,
}

impl Subject {
    fn of(draft: &Draft<'_>, given: &Given, name: &str) -> Result<Self> {
        let pointer = given.get::<Pick>(name)?.pointer;
        let shape = draft.shape(pointer)?;
        let net = match &shape {
            Shape::SpaceCurve(curve) => curve.poles().map(|poles| Net(vec![poles])),
            Shape::Body(body) => body.net(),
            _ => None,
        };
        Ok(Self {
            net: net.with_context(|| {
                format!("{} is no longer a Bezier curve or surface", draft.label(pointer))
            })?,
            pointer,
            shape,
        })
    }

    fn with(&self, net: &Net, form: u8) -> Result<Shape> {
        let Shape::Body(body) = &self.shape else {
            return Ok(SpaceCurve::bezier(form, &net.0[0]).into());
        };
        let mut body: Body = body.clone();
        body.patches[0].sheet = Sheet::Spline(net.surface()?);
        Ok(body.into())
    }

    fn change_to(&self, draft: &mut Draft<'_>, net: &Net) -> Result<()> {
        draft.outlives_outputs = true;
        draft.alter(self.pointer, self.with(net, BY_POLYGON)?)
    }
}

/// The edit is worked out on a draft, as a split is, but leaves no step.
fn in_place(work: &mut Work<'_>, given: &Given, edit: Build) -> Result<()> {
    let (function, mut step) =
        (Function { build: Some(edit), ..Function::PLAIN }, Step::new(work.common, "", Vec::new()));
    let built = build(work.common, &function, given, &mut step)?;
    built.warnings.into_iter().for_each(|warning| work.warn(warning));
    work.confirm(format!("{} CHANGED", work.common.label(built.altered[0].0)))?;
    work.reshape(built.altered)
}

fn axis(given: &Given) -> usize {
    given.optional("axis").unwrap_or(0)
}

pub const CURVE_PORTION: Function = Function {
    key: "bezier.portion",
    help: "A copy of a Bezier curve between two parameters. Below 0 and above 1 it is extended.",
    example: "B1 = BEZIER/0, 0, 10, 20, 30, 20, 40, 0\nB2 = BEZIER/B1, FROM, 0.25, TO, 1.2",
    parameters: &[OWN_CURVE, FROM, TO],
    build: Some(portion),
    ..BEZIER
};

pub const SURFACE_PORTION: Function = Function {
    key: "bezier-surface.portion",
    help: "A copy of a Bezier surface between two values of U or of V. Below 0 and above 1 it is extended.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              L1 = LINE/0, 0, 0, 20\n\
              E1 = BEZSRF/B1, ALONG, L1\n\
              E2 = BEZSRF/E1, U, FROM, 0.25, TO, 1.2",
    parameters: &[OWN_SURFACE, AXIS, FROM, TO],
    build: Some(portion),
    ..SURFACE
};

fn portion(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (subject, range): (_, [f64; 2]) =
        (Subject::of(draft, given, "bezier")?, [given.get("first")?, given.get("last")?]);
    let is_near = range.iter().all(|share| (-FURTHEST..=1.0 + FURTHEST).contains(share));
    ensure!(
        is_near && (range[1] - range[0]).abs() > 1e-9,
        "the parameters must differ, and be from {} to {}",
        -FURTHEST,
        1.0 + FURTHEST
    );
    draft.create(subject.with(&subject.net.portion(axis(given), range)?, TRUNCATED)?)
}

pub const CURVE_DEGREE: Function = Function {
    key: "bezier.degree",
    help: "Changes the degree of a Bezier curve. A higher one keeps its shape; a lower one keeps \
           its ends, and says how far it strays.",
    example: "B1 = BEZIER/0, 0, 10, 20, 30, 20, 40, 0\nBEZIER/B1, DEGREE, 5",
    parameters: &[OWN_CURVE, DEGREE],
    core: |work, given| in_place(work, given, degree),
    ..EDIT
};

pub const SURFACE_DEGREE: Function = Function {
    key: "bezier-surface.degree",
    major: "BEZSRF",
    help: "Likewise for a Bezier surface, in U or in V.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              L1 = LINE/0, 0, 0, 20\n\
              E1 = BEZSRF/B1, ALONG, L1\n\
              BEZSRF/E1, V, DEGREE, 3",
    parameters: &[OWN_SURFACE, AXIS, DEGREE],
    ..CURVE_DEGREE
};

fn degree(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (subject, axis) = (Subject::of(draft, given, "bezier")?, axis(given));
    let net = subject.net.of_degree(axis, given.get("degree")?)?;
    let [old, new] =
        [&subject.net, &net].map(|net| if axis == 1 { net.transposed() } else { net.clone() });
    let stray = |(old, new): (&Vec<Point>, &Vec<Point>)| {
        let [old, new] = [old, new].map(|row| curve_of(row));
        steps([0.0, 1.0], 100)
            .map(|share| (old.jet(share).point - new.jet(share).point).norm())
            .fold(0.0, f64::max)
    };
    let worst = old.0.iter().zip(&new.0).map(stray).fold(0.0, f64::max);
    if worst > 1e-9 * Bounds::around(old.0.concat()).diagonal() {
        draft.warn(format!("at the lower degree it moves by up to {}", number(worst)));
    }
    subject.change_to(draft, &net)
}

pub const CURVE_SPLIT: Function = Function {
    key: "bezier.split",
    help: "Parts a Bezier curve into two at a parameter. The first keeps its name.",
    example: "B1 = BEZIER/0, 0, 10, 20, 30, 20, 40, 0\nB2 = BEZIER/SPLIT, B1, AT, 0.5",
    parameters: &[OWN_CURVE.after("SPLIT"), AT],
    build: Some(split),
    ..BEZIER
};

pub const SURFACE_SPLIT: Function = Function {
    key: "bezier-surface.split",
    help: "Likewise for a Bezier surface, at a value of U or of V.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              L1 = LINE/0, 0, 0, 20\n\
              E1 = BEZSRF/B1, ALONG, L1\n\
              E2 = BEZSRF/SPLIT, E1, U, AT, 0.5",
    parameters: &[OWN_SURFACE.after("SPLIT"), AXIS, AT],
    build: Some(split),
    ..SURFACE
};

fn split(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (subject, share): (_, f64) = (Subject::of(draft, given, "bezier")?, given.get("share")?);
    ensure!((1e-9..=1.0 - 1e-9).contains(&share), "the parameter must be between 0 and 1");
    subject.change_to(draft, &subject.net.portion(axis(given), [0.0, share])?)?;
    draft.create_like(
        subject.pointer,
        subject.with(&subject.net.portion(axis(given), [share, 1.0])?, BY_POLYGON)?,
    )
}

pub const CURVE_POLE: Function = Function {
    key: "bezier.pole",
    help: "Moves a pole of a Bezier curve, counted from 1. 9.10 shows the poles.",
    example: "B1 = BEZIER/0, 0, 10, 20, 30, 20, 40, 0\nBEZIER/B1, POLE, 2, TO, 10, 35",
    parameters: &[
        OWN_CURVE,
        Parameter::new("column", POLE_NUMBER, "NUMBER OF POLE =").after("POLE"),
        TARGET,
    ],
    core: |work, given| in_place(work, given, pole),
    ..EDIT
};

pub const SURFACE_POLE: Function = Function {
    key: "bezier-surface.pole",
    major: "BEZSRF",
    help: "Moves a pole of a Bezier surface, counted from 1 along U and along V. 14.4.1 lists the poles.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              L1 = LINE/0, 0, 0, 20\n\
              E1 = BEZSRF/B1, ALONG, L1\n\
              BEZSRF/E1, POLE, 2, 2, TO, 15, 20, -10",
    parameters: &[
        OWN_SURFACE,
        Parameter::new("column", POLE_NUMBER, "NUMBER ALONG U =").after("POLE"),
        Parameter::new("row", POLE_NUMBER, "NUMBER ALONG V ="),
        TARGET,
    ],
    ..CURVE_POLE
};

fn pole(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let subject = Subject::of(draft, given, "bezier")?;
    let (mut net, [columns, rows]) =
        (subject.net.clone(), subject.net.degrees().map(|degree| degree + 1));
    let (column, row): (usize, usize) = (given.get("column")?, given.optional("row").unwrap_or(1));
    let count = if rows == 1 { columns.to_string() } else { format!("{columns} by {rows}") };
    ensure!(column <= columns && row <= rows, "there is no such pole: it has {count}");
    net.0[row - 1][column - 1] = given.get("target")?;
    subject.change_to(draft, &net)
}

pub const CURVE_MATCH: Function = Function {
    key: "bezier.match",
    help: "Moves an end of a Bezier curve to the nearest end of any curve, with its direction or \
           its curvature too. The degree is raised if the other end would change.",
    example: "L1 = LINE/-20, 0, 0, 0\nB1 = BEZIER/2, 3, 10, 20, 30, 20, 40, 0\nBEZIER/MATCH, B1, TO, L1, TANGENT",
    parameters: &[OWN_CURVE.after("MATCH"), super::CURVE.after("TO"), JOINT],
    core: |work, given| in_place(work, given, match_end),
    ..EDIT
};

fn match_end(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (subject, other) =
        (Subject::of(draft, given, "bezier")?, given.get::<Pick>("curve")?.pointer);
    ensure!(other != subject.pointer, "that is the same curve twice");
    let (own, other, count) =
        (draft.path(subject.pointer)?, draft.finite_path(other)?, given.get::<usize>("joint")? + 1);
    let [is_own_start, is_other_start] = facing_ends(draft, [&own, &other])?;
    let other = if is_other_start { other.reversed() } else { other };
    let (way, degree) = (usize::from(!is_own_start), subject.net.degrees()[0].max(count + 1));
    let mut net = subject.net.of_degree(0, degree)?.turned(way);
    let spacing = (net.0[0][1] - net.0[0][0])
        .try_normalize(0.0)
        .map_or(own.length() / degree as f64, |_| (net.0[0][1] - net.0[0][0]).norm());
    net.0[0][..count].copy_from_slice(&leaving(
        &other.jet(other.last_station()),
        spacing,
        degree,
        count,
    ));
    subject.change_to(draft, &net.turned_back(way))
}

pub const SURFACE_MATCH: Function = Function {
    key: "bezier-surface.match",
    major: "BEZSRF",
    help: "Moves an edge of a Bezier surface to the nearest edge of another, with its tangent \
           plane or its curvature too. Degrees are raised as they need be.",
    example: "E1 = BEZSRF/COLUMNS, 2, POLES, 0, 0, 0, 20, 0, 5, 0, 20, 0, 20, 20, 5\n\
              E2 = BEZSRF/COLUMNS, 2, POLES, 22, 0, 0, 50, 0, 0, 22, 20, 0, 50, 20, 0\n\
              BEZSRF/MATCH, E2, TO, E1, TANGENT",
    parameters: &[
        OWN_SURFACE.after("MATCH"),
        Parameter { name: "other", prompt: "INDICATE SURFACE TO MATCH", ..OWN_SURFACE }.after("TO"),
        JOINT,
    ],
    core: |work, given| in_place(work, given, match_edge),
    ..EDIT
};

fn match_edge(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (subject, other) =
        (Subject::of(draft, given, "bezier")?, Subject::of(draft, given, "other")?);
    ensure!(other.pointer != subject.pointer, "that is the same surface twice");
    // Both are turned so that their first columns are the edges, and run the same way.
    let corners = |net: &Net| [net.0[0][0], net.0[net.0.len() - 1][0]];
    let pairs = subject
        .net
        .ways()
        .flat_map(|own| other.net.ways().map(move |theirs| (own.clone(), theirs)));
    let nearest = least_by(pairs, |(own, theirs)| {
        (0..2).map(|end| (corners(&own.1)[end] - corners(&theirs.1)[end]).norm()).sum()
    });
    let ((way, own), (_, theirs)) = nearest.context("it has no edges")?;
    let count = given.get::<usize>("joint")? + 1;
    let (across, along) = (
        own.degrees()[0].max(theirs.degrees()[0]).max(count + 1),
        own.degrees()[1].max(theirs.degrees()[1]),
    );
    let [own, theirs] = [own, theirs].map(|net| net.of_degree(0, across)?.of_degree(1, along));
    let (mut own, theirs) = (own?, theirs?);
    // The other's own continuation, at this one's pace, agrees with it to every order.
    let pace = |net: &Net| net.0.iter().map(|row| (row[1] - row[0]).norm()).sum::<f64>();
    let onwards = theirs.portion(0, [0.0, -(pace(&own) / pace(&theirs)).clamp(1e-3, 1e3)])?;
    own.0
        .iter_mut()
        .zip(&onwards.0)
        .for_each(|(row, wanted)| row[..count].copy_from_slice(&wanted[..count]));
    subject.change_to(draft, &own.turned_back(way))
}
