//! Feature control frames and datum features.

use anyhow::{Result, ensure};

use super::placing::{AT, Leader, POINTED_AT, Sketch, text_of};
use crate::entity::Plane;
use crate::entity::annotation::Kind as Form;
use crate::function::{Draft, Function, Given, Kind, NEAR, Parameter};
use crate::geometry::symbols::{CHARACTERISTICS, SYMBOLS};

const PLACE: Parameter = Parameter { prompt: "INDICATE LEFT SIDE OF FRAME", ..AT };
const ELBOW: Parameter = Parameter { prompt: "INDICATE END OF LEADER", ..AT };
const CHARACTERISTIC: Parameter =
    Parameter::choice("characteristic", &CHARACTERISTICS, "WHICH CHARACTERISTIC?");
const ROW: Parameter = Parameter::new("row", Kind::Text, "TOLERANCE|DATUM|... =");
const SECOND_ROW: Parameter = Parameter::new("second", Kind::Text, "SECOND ROW =");

pub const FREE: Function = Function {
    key: "frame.free",
    major: "FRAME",
    help: "A feature control frame with no leader, as under a dimension. Bars part its cells. {DIA}, {MMC}, {LMC}, {RFS} and {PROJECTED} are symbols.",
    example: "F1 = FRAME/AT, 10, 20, POSITION, '{DIA}0.1{MMC}|A|B'",
    parameters: &[PLACE, CHARACTERISTIC, ROW],
    build: Some(frame),
    ..Function::CONSTRUCTION
};

pub const LED: Function = Function {
    key: "frame.led",
    help: "A feature control frame, with a leader to an entity.",
    example: "L1 = LINE/0, 0, 40, 0\nF1 = FRAME/L1, AT, 20, 12, FLATNESS, '0.05'",
    parameters: &[POINTED_AT, ELBOW, CHARACTERISTIC, ROW, NEAR],
    ..FREE
};

pub const COMPOSITE_FREE: Function = Function {
    key: "frame.composite-free",
    help: "A composite frame, whose two rows share one characteristic, with no leader.",
    example: "F1 = FRAME/AT, 10, 20, POSITION, '{DIA}0.5|A|B|C', '{DIA}0.1|A'",
    parameters: &[PLACE, CHARACTERISTIC, ROW, SECOND_ROW],
    ..FREE
};

pub const COMPOSITE_LED: Function = Function {
    key: "frame.composite-led",
    help: "A composite frame, with a leader to an entity.",
    example: "L1 = LINE/0, 0, 40, 0\nF1 = FRAME/L1, AT, 20, 16, SURFACEPROFILE, '0.5|A|B', '0.1|A'",
    parameters: &[POINTED_AT, ELBOW, CHARACTERISTIC, ROW, SECOND_ROW, NEAR],
    ..FREE
};

fn frame(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let is_composite = given.all("second").next().is_some();
    let mut texts = vec![
        SYMBOLS[given.get::<usize>("characteristic")?].character.to_string(),
        text_of(given, "row")?,
    ];
    texts.extend(is_composite.then(|| text_of(given, "second")).transpose()?);
    ensure!(
        texts[1..].iter().flat_map(|row| row.split('|')).all(|cell| !cell.trim().is_empty()),
        "a cell of the frame is empty"
    );
    let kind = if is_composite { Form::CompositeFrame } else { Form::FeatureFrame };
    if given.all("curve").next().is_some() {
        return Leader::to_entity(draft, given)?.finish(draft, kind, texts);
    }
    let plane = Plane::through(draft.view(), given.get("at")?);
    Sketch { plane, kind, points: Vec::new(), texts }
        .finish(draft, plane.to_local(given.get("at")?))
}

pub const DATUM: Function = Function {
    key: "frame.datum",
    major: "DATUM",
    help: "A datum feature symbol: a letter in a frame, joined to an entity as the standard has it.",
    example: "L1 = LINE/0, 0, 40, 0\nF1 = DATUM/L1, AT, 10, -10, 'A'",
    parameters: &[POINTED_AT, ELBOW, Parameter::new("letter", Kind::Text, "DATUM LETTER ="), NEAR],
    build: Some(|draft, given| {
        Leader::to_entity(draft, given)?.finish(
            draft,
            Form::DatumFeature,
            vec![text_of(given, "letter")?],
        )
    }),
    ..Function::CONSTRUCTION
};
