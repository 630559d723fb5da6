//! Menu 16: drafting.

use anyhow::{Result, ensure};

use crate::entity::{Note, Plane};
use crate::function::{Decision, Draft, Function, Given, Kind, Overlay, Parameter};
use crate::geometry::Point;

pub static NOTES: Overlay = Overlay { coreload: 62, name: "NOTE", functions: &[&NOTE] };

const NOTE: Function = Function {
    key: "note.standard",
    major: "NOTE",
    help: "A line of text that starts at a position, at the text size (TX=) and the active angle (AA=).",
    example: "NOTE/10, 5, 'BREAK ALL EDGES'",
    parameters: &[
        Parameter::position("origin", "INDICATE TEXT ORIGIN"),
        Parameter::new("text", Kind::Text, "TEXT ="),
    ],
    build: Some(note),
    ..Function::CONSTRUCTION
};

fn note(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (origin, text): (Point, &str) = (given.get("origin")?, given.get("text")?);
    ensure!(!text.trim().is_empty(), "a note needs some text");
    let height = draft.decide(Decision::Size, |draft| Ok(draft.common.modals.text_height()))?;
    let angle = draft.decide(Decision::Angle, |draft| {
        Ok((draft.common.modals.active_angle % 360.0).to_radians())
    })?;
    let plane = Plane::through(draft.view(), origin);
    draft
        .create(Note { angle, ..Note::new(plane, plane.to_local(origin), height, text.to_owned()) })
}
