//! How surfaces are shown: menus 15.1 and 8.8.

use anyhow::{Context, Result, bail};

use super::SURFACE;
use crate::common::HiddenLines;
use crate::entity::{MOST_PATHS, Shape};
use crate::function::{Function, Given, Kind, Parameter, Pick};
use crate::text::excerpt;

const COUNT: Kind = Kind::Integer { least: 2, most: MOST_PATHS as u32 };
const U_PATHS: Parameter = Parameter::new("u", COUNT, "PATHS OF CONSTANT U =")
    .defaulting_to(|common| common.modals.surface_paths[0].to_string());
const V_PATHS: Parameter = Parameter::new("v", COUNT, "PATHS OF CONSTANT V =")
    .defaulting_to(|common| common.modals.surface_paths[1].to_string());
const SWITCH: Parameter = Parameter::choice("state", &["ON", "OFF"], "ON OR OFF?");
const HOW: Parameter = Parameter::choice("how", &HiddenLines::WORDS, "HIDDEN LINES?");

fn counts(given: &Given) -> Result<[u16; 2]> {
    Ok([given.get::<u32>("u")? as u16, given.get::<u32>("v")? as u16])
}

fn how(given: &Given) -> Result<HiddenLines> {
    Ok(HiddenLines::ALL[given.get::<usize>("how")?])
}

pub const PATHS: Function = Function {
    key: "surface.paths",
    major: "PATHS",
    help: "How many curves of constant U, and of constant V, show a new surface. Its edges count.",
    example: "PATHS/7, 9",
    parameters: &[U_PATHS, V_PATHS],
    core: |work, given| counts(given).map(|counts| work.common.modals.surface_paths = counts),
    ..Function::PLAIN
};

pub const MODIFY_PATHS: Function = Function {
    key: "surface.modify-paths",
    help: "Likewise, for surfaces that there are already.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nPATHS/7, 9, S1",
    parameters: &[U_PATHS, V_PATHS, Parameter::selection("SELECT SURFACES")],
    core: |work, given| {
        for pointer in given.selection()? {
            let mut shape = work.common.entity(*pointer)?.shape;
            let paths = shape.paths_mut().with_context(|| {
                format!("{} has no paths", excerpt(&work.common.label(*pointer)))
            })?;
            *paths = counts(given)?;
            work.common.set_shape(*pointer, shape)?;
        }
        Ok(())
    },
    ..PATHS
};

pub const SILHOUETTES: Function = Function {
    key: "surface.silhouettes",
    help: "Whether surfaces have silhouettes in views that hide no lines. They always have in the others.",
    example: "PATHS/SILHOUETTES, OFF",
    parameters: &[SWITCH.after("SILHOUETTES")],
    core: |work, given| {
        given
            .get("state")
            .map(|state: usize| work.common.modals.viewing.has_silhouettes = state == 0)
    },
    ..PATHS
};

pub const REVERSE: Function = Function {
    key: "surface.reverse",
    major: "FLIP",
    help: "Makes the back of a surface or a plane its front, for the normals and offsets that are made from now on.",
    example: "L1 = LINE/0, 0, 40, 0\nE1 = TABCYL/L1, 0, 30\nFLIP/E1",
    parameters: &[SURFACE],
    build: Some(|draft, given| {
        let surface = given.get::<Pick>("surface")?.pointer;
        let Shape::Body(mut body) = draft.shape(surface)? else {
            bail!(
                "{} keeps the front that its file gave it; offset it by a negative distance instead",
                draft.label(surface)
            )
        };
        body.patches.iter_mut().for_each(|patch| patch.is_reversed ^= true);
        draft.outlives_outputs = true;
        draft.alter(surface, body.into())
    }),
    repeats: true,
    ..Function::PLAIN
};

pub const HIDDEN: Function = Function {
    key: "hidden.everywhere",
    major: "HIDDEN",
    help: "Whether the lines that are behind surfaces are shown, dropped or dashed, in every view and in plots.",
    example: "HIDDEN/DASH",
    parameters: &[HOW],
    core: |work, given| how(given).map(|how| work.common.modals.viewing.hide_everywhere(how)),
    ..Function::PLAIN
};

pub const HIDDEN_IN_VIEW: Function = Function {
    key: "hidden.in-view",
    help: "Likewise, in one view.",
    example: "HIDDEN/VIEW, 8, DROP",
    parameters: &[Parameter::view("VIEW =").after("VIEW"), HOW],
    core: |work, given| {
        let view = work.common.find_view(given.get("view")?)?.number;
        how(given).map(|how| _ = work.common.modals.viewing.hidden_lines_by_view.insert(view, how))
    },
    ..HIDDEN
};

pub const HIDDEN_PATHS: Function = Function {
    key: "hidden.paths",
    help: "Whether surfaces keep their paths where lines are hidden. Otherwise they show only \
           edges and silhouettes, as on a drawing.",
    example: "HIDDEN/PATHS, ON",
    parameters: &[SWITCH.after("PATHS")],
    core: |work, given| {
        given.get("state").map(|state: usize| work.common.modals.viewing.keeps_paths = state == 0)
    },
    ..HIDDEN
};
