//! Menu 16: drafting.

use anyhow::{Result, ensure};

use crate::entity::{Construction, Note, Plane};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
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
    core: note,
    creates: true,
    ..Function::PLAIN
};

fn note(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (origin, text): (Point, &str) = (given.get("origin")?, given.get("text")?);
    ensure!(!text.trim().is_empty(), "a note needs some text");
    let (plane, modals) = (Plane::through(work.common.work_view(), origin), &work.common.modals);
    let note = Note {
        angle: (modals.active_angle % 360.0).to_radians(),
        ..Note::new(plane, plane.to_local(origin), modals.text_height(), text.to_owned())
    };
    work.create(note, Construction::default())
}
