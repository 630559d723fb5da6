//! Notes.

use anyhow::{Context, Result};

use super::placing::{self, AT, Sketch, TEXT, follow, text_of};
use super::round::beside_arc;
use crate::entity::annotation::Kind as Form;
use crate::entity::{Circle, Justification, Note, Plane};
use crate::function::{Decision, Draft, Filter, Function, Given, Kind, Parameter, Value};
use crate::geometry::planar::left_of;
use crate::geometry::{Point2, Vector2, font, sin_cos, symbols};

const ORIGIN: Parameter = Parameter::position("origin", "INDICATE TEXT ORIGIN");

pub const STANDARD: Function = Function {
    key: "note.standard",
    major: "NOTE",
    help: "Text at a position, with the text size (TX=), the active angle (AA=), and the slant and justification of 16.1. {NL} starts a new line.",
    example: "NOTE/10, 5, 'BREAK ALL EDGES'",
    parameters: &[ORIGIN, TEXT],
    build: Some(standard),
    ..Function::CONSTRUCTION
};

pub const SEVERAL_LINES: Function = Function {
    key: "note.lines",
    help: "A note of several lines, given one after another.",
    example: "NOTE/10, 5, 'NOTES:', '1. DEBURR', '2. ANODIZE'",
    parameters: &[ORIGIN, TEXT, Parameter::new("line", Kind::Text, "NEXT LINE; ] ENDS").many(&[])],
    ..STANDARD
};

fn standard(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let more = given.all("line").filter_map(Value::text).map(symbols::expand);
    let text = std::iter::once(text_of(given, "text")?).chain(more).collect::<Vec<_>>().join("\n");
    let angle = draft.decide(Decision::Angle, |draft| {
        Ok((draft.common.modals.active_angle % 360.0).to_radians())
    })?;
    let plane = Plane::through(draft.view(), given.get("origin")?);
    note(draft, plane, plane.to_local(given.get("origin")?), angle, text)
}

/// On an isometric face, the angle is from that face's X.
fn note(
    draft: &mut Draft<'_>,
    plane: Plane,
    anchor: Point2,
    angle: f64,
    text: String,
) -> Result<()> {
    let height = draft.decide(Decision::Size, |draft| Ok(draft.common.modals.text_height()))?;
    let slant = draft.decide(Decision::Slant, |draft| Ok(draft.common.modals.drafting.slant))?;
    let alignment = draft.decide(Decision::Alignment, |draft| {
        Ok(f64::from(draft.common.modals.drafting.alignment as u8))
    })?;
    let (axes, (sine, cosine)) = (placing::axes(draft)?, sin_cos(angle));
    let along = Vector2::new(cosine, sine);
    let mut note =
        Note { angle, slant: slant.to_radians(), ..Note::new(plane, anchor, height, text) };
    if !axes.is_identity(0.0) {
        note.lay_along(axes * along, axes * (left_of(along) + along * note.slant.tan()));
    }
    note.justification = Justification::ALL[(alignment as usize).min(2)];
    let width = font::width(note.text.lines().next().unwrap_or_default()) * height;
    note.origin -= axes * along * width * alignment / 2.0;
    draft.create(note)
}

pub const ALONG_LINE: Function = Function {
    key: "note.line",
    help: "Text at a position, parallel to a line and the right way up. It follows the line.",
    example: "L1 = LINE/0, 0, 40, 30\nNOTE/PARLEL, L1, AT, 6, 7, 'BEND LINE'",
    parameters: &[Parameter::pick("line", Filter::LINE, "INDICATE LINE").after("PARLEL"), AT, TEXT],
    build: Some(along_line),
    ..STANDARD
};

fn along_line(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let line = draft.line(given.get("line")?)?;
    let plane = Plane::through(draft.view(), line.start);
    let start = plane.to_local(line.start);
    let direction = (plane.to_local(line.end) - start)
        .try_normalize(0.0)
        .context("the line has no length in the view")?;
    let at = follow(draft, given, plane, start, direction)?;
    let own = placing::axes(draft)?.try_inverse().unwrap_or_default() * direction;
    let angle = if own.x.abs() < 1e-9 { 90f64.to_radians() } else { (own.y / own.x).atan() };
    note(draft, plane, at, angle, text_of(given, "text")?)
}

pub const ALONG_ARC: Function = Function {
    key: "note.arc",
    help: "Text that curves about a circle's center, with its middle at a position. It reads from left to right, and follows the circle.",
    example: "C1 = CIRCLE/0, 0, 30\nNOTE/ARC, C1, AT, 0, 33, 'THIS WAY UP'",
    parameters: &[
        Parameter::pick("circle", Filter::CIRCLE, "INDICATE CIRCLE OR ARC").after("ARC"),
        AT,
        TEXT,
    ],
    build: Some(|draft, given| {
        let Circle { plane, arc } = draft.circle(given.get("circle")?)?;
        let at = beside_arc(draft, given, plane, arc)?;
        Sketch {
            plane,
            kind: Form::ArcNote,
            points: vec![arc.centre],
            texts: vec![text_of(given, "text")?],
        }
        .finish(draft, at)
    }),
    ..STANDARD
};
