//! Menu 16.13: changing drafting entities that have been made.

use anyhow::{Context, Result, bail, ensure};

use super::placing::AT;
use crate::common::drafting::Drafting;
use crate::common::{DraftingStandard, Pointer, Relation};
use crate::entity::annotation::{Kind as Form, Style};
use crate::entity::{Note, Role, Shape};
use crate::function::{
    Decision, Filter, Function, Given, Overlay, Parameter, Pick, Position, Value, Work,
};
use crate::geometry::Point;
use crate::text::{excerpt, listed};

pub static OVERLAY: Overlay = Overlay {
    coreload: 65,
    name: "MODIFY DRAFTING ENTITY",
    functions: &[&MOVE_TEXT, &SIZE, &STANDARD, &ADOPT],
};

pub const SELECTION: Parameter = Parameter::selection("SELECT DRAFTING ENTITIES");
/// The settings that bear on more than dimensions.
const FOR_NOTES: [&str; 3] = ["TEXT", "SLANT", "SIZE"];
const FOR_ALL_DRAFTING: [&str; 2] = ["HEAD", "STANDARD"];

type Change<'a> = &'a dyn Fn(&mut Style) -> Result<()>;

/// `word` names the setting. An imported dimension becomes ours first.
pub fn restyle(work: &mut Work<'_>, given: &Given, word: &str, change: Change<'_>) -> Result<()> {
    let (selection, mut others, mut notes, mut stale) =
        (given.selection()?, Vec::new(), Vec::new(), Vec::new());
    for pointer in selection {
        let mut entity = work.common.entity(*pointer)?;
        work.common.adopt(&mut entity);
        match &mut entity.shape {
            Shape::Note(note) if FOR_NOTES.contains(&word) => {
                notes.push((*pointer, restyled_note(work, note.clone(), change)?.into()))
            }
            Shape::Annotation(it) if takes(it.kind, word) => {
                change(&mut it.style)?;
                work.common.replace(*pointer, &entity)?;
                stale.extend(work.common.steps_that(Relation::Reads, *pointer));
            }
            _ => others.push(work.common.label(*pointer)),
        }
    }
    ensure!(
        others.len() < selection.len(),
        "{word} is not a setting of {}",
        if others.is_empty() { "nothing".to_owned() } else { listed(&others) }
    );
    work.confirm(format!("{} CHANGED", selection.len() - others.len()))?;
    if !others.is_empty() {
        work.warn(format!("{word} is not a setting of {}, which did not change", listed(&others)));
    }
    work.reshape(notes)?;
    work.regenerate(stale)
}

fn takes(kind: Form, word: &str) -> bool {
    match kind {
        Form::Sheet => ["STANDARD", "SLANT"].contains(&word),
        Form::FeatureFrame
        | Form::CompositeFrame
        | Form::Centreline
        | Form::HoleCentres
        | Form::BoltCircle
            if word == "TEXT" =>
        {
            false
        }
        _ => kind.is_dimension() || FOR_NOTES.contains(&word) || FOR_ALL_DRAFTING.contains(&word),
    }
}

fn restyled_note(work: &Work<'_>, mut note: Note, change: Change<'_>) -> Result<Note> {
    let drafting = Drafting { slant: note.slant.to_degrees(), ..Drafting::default() };
    let mut style = Style { size: note.height, drafting, ..Style::of(&work.common.modals, false) };
    change(&mut style)?;
    if style.drafting.slant != note.slant.to_degrees() {
        note.slant = style.drafting.slant.to_radians();
    }
    (note.height, note.text) =
        (style.size, style.drafting.text.replacen(Drafting::VALUE, &note.text, 1));
    if let Role::Paragraph(paragraph) = &mut note.role {
        // The old text, with its formatting, would be written to DXF in place of the new.
        paragraph.formatted.clear();
    }
    Ok(note)
}

const SIZE: Function = Function {
    key: "modify.size",
    major: "MODIFY",
    help: "Changes the text size of notes and drafting entities. Their arrows and gaps keep in proportion.",
    example: "D1 = LINDIM/HORIZ, 0, 0, 40, 0, AT, 20, 10\nMODIFY/D1, SIZE, 5",
    parameters: &[SELECTION, Parameter::length("height", "TEXT SIZE =").after("SIZE")],
    core: |work, given| {
        restyle(work, given, "SIZE", &|style| given.get("height").map(|height| style.size = height))
    },
    ..Function::PLAIN
};

const STANDARD: Function = Function {
    key: "modify.standard",
    help: "Draws drafting entities again to another standard.",
    example: "D1 = LINDIM/HORIZ, 0, 0, 40, 0, AT, 20, 10\nMODIFY/D1, STANDARD, DIN",
    parameters: &[
        SELECTION,
        Parameter::choice("standard", &DraftingStandard::NAMES, "DRAFTING STANDARD =")
            .after("STANDARD"),
    ],
    core: |work, given| {
        let standard = DraftingStandard::ALL[given.get::<usize>("standard")?];
        restyle(work, given, "STANDARD", &|style| {
            style.standard = standard;
            Ok(())
        })
    },
    ..SIZE
};

const ADOPT: Function = Function {
    key: "modify.adopt",
    major: "ADOPT",
    help: "Makes imported dimensions ours, drawn to the part's standard and saying what they said. Changing, turning or stretching one does that too.",
    example: "IMPORT/'plan.dxf'\nADOPT/TYPE, DIMENSION",
    parameters: &[Parameter::selection("SELECT IMPORTED DIMENSIONS")],
    core: adopt,
    ..Function::PLAIN
};

fn adopt(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (mut count, mut kept) = (0, Vec::new());
    for pointer in given.selection()? {
        let mut entity = work.common.entity(*pointer)?;
        if work.common.adopt(&mut entity) {
            work.common.replace(*pointer, &entity)?;
            count += 1;
        } else if matches!(entity.shape, Shape::Dimension(_)) {
            kept.push(work.common.label(*pointer));
        }
    }
    ensure!(
        count + kept.len() > 0,
        "no imported dimension was selected; one on a paper layout needs that shown by 8.6.1, and one in a block needs that exploded"
    );
    work.warn_of_typed_values(given.selection()?);
    if !kept.is_empty() {
        work.warn(format!(
            "these keep their pictures, being oblique or not fully defined: {}",
            listed(&kept)
        ));
    }
    work.confirm(format!("{count} ADOPTED"))
}

const MOVE_TEXT: Function = Function {
    key: "modify.position",
    help: "Moves the text of a dimension or another drafting entity, with its dimension line or its leader. It goes on following what it refers to.",
    example: "D1 = LINDIM/HORIZ, 0, 0, 40, 0, AT, 20, 10\nMODIFY/D1, AT, 55, 20",
    parameters: &[
        Parameter::pick(
            "entity",
            Filter::of("a drafting entity", &[15, 32, 33, 34, 35, 36, 37, 38, 40, 86]),
            "INDICATE DRAFTING ENTITY",
        ),
        AT,
    ],
    core: move_text,
    repeats: true,
    ..SIZE
};

fn move_text(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (pointer, at) = (
        given.get::<Pick>("entity")?.pointer,
        given.all("at").next().context("no position was given")?,
    );
    if move_in_definition(work, pointer, at)? {
        return Ok(());
    }
    let (mut entity, at): (_, Point) = (work.common.entity(pointer)?, given.get("at")?);
    work.common.adopt(&mut entity);
    work.common.replace(pointer, &entity)?;
    match &mut entity.shape {
        Shape::Annotation(it) if it.kind.code().0 != Form::Centreline.code().0 => {
            it.at = it.plane.to_local(at)
        }
        Shape::Note(note) => {
            let shift = note.plane.to_local(at)
                - if note.is_justified() { note.anchor } else { note.origin };
            (note.origin, note.anchor) = (note.origin + shift, note.anchor + shift);
        }
        _ => bail!(
            "{} has no text that can be moved by itself",
            excerpt(&work.common.label(pointer))
        ),
    }
    work.reshape(vec![(pointer, entity.shape)])
}

/// False if it has no definition with a position for its text.
fn move_in_definition(work: &mut Work<'_>, pointer: Pointer, at: &Value) -> Result<bool> {
    const OF_OLD_PLACE: [Decision; 4] =
        [Decision::OffsetAlong, Decision::OffsetAcross, Decision::Anchor, Decision::Side];
    let Some(link) = work.common.definition(pointer) else { return Ok(false) };
    let mut step = work.common.step(link.step)?;
    if !work
        .dispatcher
        .by_key(&step.key)
        .is_some_and(|it| it.function.parameters.iter().any(|it| it.name == AT.name))
    {
        return Ok(false);
    }
    let at = match step.placement.zip(at.point()) {
        Some((by, point)) => Value::Position(Position::at(by.undone().point(point))),
        None => at.clone(),
    };
    step.arguments.retain(|(name, _)| name != AT.name);
    step.arguments.push((AT.name.to_owned(), at));
    step.decisions.retain(|(kind, _)| OF_OLD_PLACE.iter().all(|it| *it as u8 != *kind));
    let link = work.common.restate_step(link.step, &step)?;
    // It is done once by itself, so that a position that will not do is refused and not just reported.
    work.redo(link, step)?;
    work.regenerate(vec![link]).map(|()| true)
}
