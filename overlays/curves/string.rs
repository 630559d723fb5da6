//! Strings of lines and arcs.

use anyhow::{Context, Result, bail, ensure};

use crate::entity::{Polyline, Smoothing, Vertex};
use crate::function::{Band, Draft, Function, Given, Overlay, Parameter, Value};
use crate::geometry::planar::{Curve, circumcentre};
use crate::geometry::span::Span;
use crate::geometry::{Point, Point2, Vector2};

pub static OVERLAY: Overlay = Overlay { coreload: 52, name: "STRING", functions: &[&STRING] };

const STRING: Function = Function {
    key: "string.lines-and-arcs",
    major: "STRING",
    help: "Lines and arcs joined end to end, as one curve. After ARC, a tangent arc goes to the next position. \
           After THRU, an arc goes through the next position to the one after. CLOSE stands for the first position.",
    example: "S1 = STRING/0, 0, 40, 0, ARC, 40, 20, 0, 20, THRU, -5, 10, CLOSE",
    parameters: &[Parameter::position("point", "POSITION, ARC, THRU, CLOSE OR ]")
        .banded(Band::Trail)
        .many(&["ARC", "THRU", Parameter::CLOSE])],
    build: Some(string),
    ..Function::CONSTRUCTION
};

/// What the next position will do.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Line,
    TangentArc,
    /// It is on the way.
    Middle,
    ArcThrough(Point2),
}

fn string(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let points: Vec<Point> = given.all("point").filter_map(Value::point).collect();
    ensure!(points.len() >= 2, "a string needs at least two positions");
    let plane = draft.coplanar(&[], &points)?.plane;
    let (mut vertices, mut pending) = (Vec::new(), Pending::Line);
    for (number, value) in (1..).zip(given.all("point")) {
        let place = match (value, pending) {
            (Value::Text(word), _) if word == Parameter::CLOSE => plane.to_local(points[0]),
            (Value::Text(word), Pending::Line) if !vertices.is_empty() => {
                pending = if word == "ARC" { Pending::TangentArc } else { Pending::Middle };
                continue;
            }
            (Value::Text(word), _) => bail!("{word} must follow the end of a piece"),
            _ => plane.to_local(value.point().context("expected a position")?),
        };
        if pending == Pending::Middle {
            pending = Pending::ArcThrough(place);
            continue;
        }
        go_to(&mut vertices, place, pending)
            .with_context(|| format!("item {number} of the string"))?;
        pending = Pending::Line;
    }
    ensure!(pending == Pending::Line, "the string ends before its last arc does");
    let closed = vertices.len() > 2 && vertices[0].at == vertices[vertices.len() - 1].at;
    vertices.truncate(vertices.len() - usize::from(closed));
    draft.create(Polyline { plane, vertices, closed, smoothing: Smoothing::default() })
}

fn go_to(vertices: &mut Vec<Vertex>, place: Point2, how: Pending) -> Result<()> {
    // The bulge is the tangent of half the angle between the arc and its chord.
    let bulge_of = |from: Vector2, to: Vector2| (from.perp(&to).atan2(from.dot(&to)) / 2.0).tan();
    let bulge = match (&vertices[..], how) {
        ([.., last], _) if last.at == place => bail!("it is the same as the position before"),
        ([.., before, last], Pending::TangentArc) => {
            let heading =
                Span::flat(&Curve::bulged(before.at, last.at, before.bulge)).jet(1.0).direction();
            bulge_of(heading.xy(), place - last.at)
        }
        (_, Pending::TangentArc) => bail!("a tangent arc needs a piece before it; use THRU"),
        ([.., last], Pending::ArcThrough(middle)) => {
            ensure!(
                circumcentre([last.at, middle, place]).is_some(),
                "the positions of the arc are collinear"
            );
            bulge_of(middle - last.at, place - middle)
        }
        _ => 0.0,
    };
    ensure!(bulge.abs() < 1e6, "no tangent arc goes straight back");
    vertices.last_mut().into_iter().for_each(|last| last.bulge = bulge);
    vertices.push(Vertex { at: place, ..Vertex::default() });
    Ok(())
}
