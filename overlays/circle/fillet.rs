//! Rounding the corner between two curves.

use anyhow::{Result, bail};

use crate::common::Pointer;
use crate::entity::{Circle, Construction, Coplanar, Form, Plane, Shape};
use crate::function::{Filter, Function, Given, Kind, Parameter, Pick, Work};
use crate::geometry::Point;
use crate::geometry::fillet::{Hint, fillet};
use crate::geometry::planar::Curve;

pub const FILLET: Function = Function {
    key: "circle.fillet",
    major: "FILLET",
    help: "An arc tangent to two lines or arcs, which are trimmed to it. Pick each on the part that is to stay. \
           If they are named, it rounds the corner where they meet, or the one that NEAR is in.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/0, 0, 0, 30\nA1 = FILLET/L1, L2, RADIUS, 5",
    parameters: &[
        Parameter::pick("a", Filter::LINE_OR_CIRCLE, "INDICATE FIRST CURVE"),
        Parameter::pick("b", Filter::LINE_OR_CIRCLE, "INDICATE SECOND CURVE"),
        Parameter::new("radius", Kind::Length, "FILLET RADIUS =").after("RADIUS"),
        Parameter::position("position", "INDICATE CORNER").after("NEAR").optional(),
    ],
    core: round_corner,
    creates: true,
    ..Function::PLAIN
};

fn round_corner(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let picks: [Pick; 2] = [given.get("a")?, given.get("b")?];
    let parents = picks.map(|pick| pick.pointer);
    let Coplanar { plane, curves } = Coplanar::of(work.common, parents)?;
    let curves = curves.map(|pieces| pieces[0]);
    let seen = |point: Point| plane.seen_from(&work.common.work_view(), point);
    let hint = match (given.optional("position"), picks.map(|pick| pick.at)) {
        (Some(near), _) => Hint::Near(seen(near)),
        (None, [None, None]) => Hint::Corner,
        (None, places) => Hint::Picks([0, 1].map(|index| {
            let curve = curves[index];
            places[index].map_or(curve.along(0.5), |at| curve.foot(seen(at)))
        })),
    };
    let rounded = fillet(curves, given.get("radius")?, hint)?;
    for index in 0..2 {
        trim(work, parents[index], &plane, &curves[index], &rounded.trimmed[index])?;
    }
    // The manual's indicators: both curves were trimmed, and which side of each the centre is on.
    let [first_side, second_side] =
        curves.map(|curve| curve.side(rounded.arc.centre).signum() as i64);
    let construction =
        Construction::of(Form::FILLET, &parents).indicating(&[1, 1, first_side, second_side]);
    work.create(Circle { plane, arc: rounded.arc }, construction)
}

/// Moves only the end that has changed, so that the other stays exactly where it was.
fn trim(
    work: &mut Work<'_>,
    pointer: Pointer,
    plane: &Plane,
    old: &Curve,
    new: &Curve,
) -> Result<()> {
    let mut entity = work.common.entity(pointer)?;
    match (&mut entity.shape, old, new) {
        (Shape::Line(line), Curve::Segment(old), Curve::Segment(new)) if old.start == new.start => {
            line.end = plane.to_model(new.end);
        }
        (Shape::Line(line), _, Curve::Segment(new)) => line.start = plane.to_model(new.start),
        (Shape::Circle(circle), Curve::Arc(old), Curve::Arc(new)) => {
            circle.arc.start += (new.start - old.start) * old.sweep.signum();
            circle.arc.sweep = new.sweep.abs();
        }
        _ => bail!("only lines and arcs can be trimmed"),
    }
    work.common.replace(pointer, &entity)
}
