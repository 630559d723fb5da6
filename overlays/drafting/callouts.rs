//! What has a leader: labels, balloons, chamfers, tapers, surface texture and datum targets.

use anyhow::{Result, ensure};

use super::placing::{self, AT, Leader, POINTED_AT, TEXT, text_of};
use crate::entity::annotation::{Kind as Form, Texture};
use crate::function::{Draft, Filter, Function, Given, Kind, NEAR, Parameter, Pick};
use crate::geometry::{Vector2, symbols};

const TIP: Parameter = Parameter::position("tip", "INDICATE PLACE TO POINT AT");
const LINE: Parameter = Parameter::pick("curve", Filter::LINE, "INDICATE LINE");
const ELBOW: Parameter = Parameter { prompt: "INDICATE END OF LEADER", ..AT };

pub const LABEL: Function = Function {
    key: "label.entity",
    major: "LABEL",
    help: "Text on a leader, whose arrow touches an entity where that is picked, and follows it.",
    example: "C1 = CIRCLE/0, 0, 10\nN1 = LABEL/C1, AT, 16, 12, '{DIA}20 {DEPTH}8'",
    parameters: &[POINTED_AT, ELBOW, TEXT, NEAR],
    build: Some(|draft, given| {
        Leader::to_entity(draft, given)?.finish(draft, Form::Label, vec![text_of(given, "text")?])
    }),
    ..Function::CONSTRUCTION
};

pub const LABEL_AT_POSITION: Function = Function {
    key: "label.position",
    help: "Text on a leader that ends in a dot, as one does within an outline.",
    example: "N1 = LABEL/5, 5, AT, 16, 12, 'KNURL'",
    parameters: &[TIP, ELBOW, TEXT],
    build: Some(|draft, given| {
        Leader::to_position(draft, given)?.finish(draft, Form::Label, vec![text_of(given, "text")?])
    }),
    ..LABEL
};

const CENTRE: Parameter = Parameter { prompt: "INDICATE CENTER OF BALLOON", ..AT };

pub const BALLOON: Function = Function {
    key: "balloon.entity",
    major: "BALLOON",
    help: "An item's number in a circle, with an arrow to an entity.",
    example: "C1 = CIRCLE/0, 0, 10\nB1 = BALLOON/C1, AT, 24, 18, '7'",
    parameters: &[POINTED_AT, CENTRE, TEXT, NEAR],
    build: Some(|draft, given| {
        Leader::to_entity(draft, given)?.finish(draft, Form::Balloon, vec![text_of(given, "text")?])
    }),
    ..Function::CONSTRUCTION
};

pub const BALLOON_AT_POSITION: Function = Function {
    key: "balloon.position",
    help: "An item's number in a circle, with a leader that ends in a dot. With its center at that place, it has no leader.",
    example: "B1 = BALLOON/5, 5, AT, 24, 18, '7'",
    parameters: &[TIP, CENTRE, TEXT],
    build: Some(|draft, given| {
        Leader::to_position(draft, given)?.finish(
            draft,
            Form::Balloon,
            vec![text_of(given, "text")?],
        )
    }),
    ..BALLOON
};

/// A text that may be left out, or given as `-`.
fn optional_text(given: &Given, name: &str) -> String {
    symbols::expand(given.optional(name).filter(|text| *text != "-").unwrap_or_default())
}

const fn or_none(name: &'static str, prompt: &'static str) -> Parameter {
    Parameter::new(name, Kind::Text, prompt).optional().defaulting_to(|_| "-".to_owned())
}

pub const TARGET: Function = Function {
    key: "frame.target",
    major: "TARGET",
    help: "A datum target: a cross at a position, and a circle with its name below and the size of its area above.",
    example: "T1 = TARGET/5, 5, AT, 24, 18, 'A1', '{DIA}6'",
    parameters: &[
        TIP,
        CENTRE,
        Parameter::new("name", Kind::Text, "TARGET NAME ="),
        or_none("area", "SIZE OF AREA; - IS NONE ="),
    ],
    build: Some(|draft, given| {
        let texts = vec![text_of(given, "name")?, optional_text(given, "area")];
        Leader::to_position(draft, given)?.finish(draft, Form::DatumTarget, texts)
    }),
    ..Function::CONSTRUCTION
};

pub const TEXTURE: Function = Function {
    key: "symbol.texture",
    major: "FINISH",
    help: "A surface texture symbol. It stands on the surface if it is put close by and can be read there, and otherwise is on a leader.",
    example: "L1 = LINE/0, 0, 40, 0\nF1 = FINISH/L1, AT, 20, 2, MACHINED, '1.6', 'GROUND'",
    parameters: &[
        Parameter { prompt: "INDICATE SURFACE", ..POINTED_AT },
        Parameter { prompt: "INDICATE SIDE, OR END OF LEADER", ..AT },
        Parameter::choice("removal", &["ANY", "MACHINED", "UNMACHINED"], "IS MATERIAL REMOVED?"),
        or_none("roughness", "ROUGHNESS; - IS NONE ="),
        or_none("process", "PROCESS OR LAY; - IS NONE ="),
        NEAR,
    ],
    build: Some(|draft, given| {
        let removal = [Texture::Any, Texture::Machined, Texture::Unmachined]
            [given.get::<usize>("removal")?];
        let texts = ["roughness", "process"].map(|name| optional_text(given, name)).to_vec();
        Leader::to_entity(draft, given)?.finish(draft, Form::SurfaceTexture(removal), texts)
    }),
    ..Function::CONSTRUCTION
};

pub const CHAMFER: Function = Function {
    key: "dimension.chamfer",
    major: "CHAMDIM",
    help: "A chamfer's size along X, and its angle to that, on a leader.",
    example: "L1 = LINE/0, 0, 3, 3\nD1 = CHAMDIM/L1, AT, -6.5, 9.5",
    parameters: &[Parameter { prompt: "INDICATE CHAMFER", ..LINE }, ELBOW, NEAR],
    build: Some(chamfer),
    ..Function::CONSTRUCTION
};

fn chamfer(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (line, mut leader) = (draft.line(given.get("curve")?)?, Leader::to_entity(draft, given)?);
    let [start, end] = [line.start, line.end].map(|end| leader.plane.to_local(end));
    let axis: Vector2 = placing::axes(draft)?.column(0) * (end - start).norm();
    let is_sloping = axis.perp(&(end - start)).abs().min(axis.dot(&(end - start)).abs())
        > 1e-9 * axis.norm_squared();
    ensure!(is_sloping, "that line is horizontal or vertical, and so is no chamfer");
    leader.points.splice(1.., [start, end, start + axis]);
    leader.finish(draft, Form::Chamfer, Vec::new())
}

pub const TAPER: Function = Function {
    key: "dimension.taper",
    major: "TAPER",
    help: "The taper of a cone between its two sides, or the slope of a flat against its base, on a leader to the first line.",
    example: "L1 = LINE/0, 10, 50, 7.5\nL2 = LINE/0, -10, 50, -7.5\nD1 = TAPER/CONICAL, L1, L2, AT, 20.5, 19",
    parameters: &[
        Parameter::choice("kind", &["CONICAL", "FLAT"], "WHICH KIND OF TAPER?"),
        LINE,
        Parameter::pick("other", Filter::LINE, "INDICATE OTHER SIDE, OR BASE"),
        ELBOW,
        NEAR,
    ],
    build: Some(taper),
    ..Function::CONSTRUCTION
};

fn taper(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let mut leader = Leader::to_entity(draft, given)?;
    let span = |pick: Pick| {
        draft
            .line(pick)
            .map(|line| leader.plane.to_local(line.end) - leader.plane.to_local(line.start))
    };
    let (first, second, tip) =
        (span(given.get("curve")?)?, span(given.get("other")?)?, leader.points[0]);
    let least = 1e-9 * first.norm() * second.norm();
    ensure!(first.perp(&second).abs() > least, "the lines are parallel, so there is no taper");
    ensure!(
        first.dot(&second).abs() > least,
        "the lines are square to one another, so there is no taper"
    );
    leader.points = vec![tip, tip + first, tip + second];
    leader.finish(
        draft,
        [Form::ConicalTaper, Form::FlatTaper][given.get::<usize>("kind")?],
        Vec::new(),
    )
}
