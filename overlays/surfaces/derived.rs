//! Flat layouts, facets, and hidden-line drawings that are kept.

use anyhow::{Result, ensure};

use super::SURFACE;
use crate::common::{Flags, Font, Symbology};
use crate::entity::{Detached, Entity, Mesh, Shape};
use crate::function::{Draft, Function, Given, Parameter, Pick};
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Affine, Vector};
use crate::text::exact_number;

const DASHED: Font = Font(1);

/// From the XY plane to the work plane, with the origin at the position that was given.
fn on_work_plane(draft: &Draft<'_>, given: &Given) -> Result<Affine> {
    Ok(Affine::placing(&draft.view(), given.get("at")?, 0.0, Vector::repeat(1.0)))
}

pub const FLAT: Function = Function {
    key: "surface.flat",
    major: "FLAT",
    help: "The outline of a developable surface as it lies unrolled in the work plane, front up, \
           with its holes. A capped surface is laid out without its caps.",
    example: "C1 = CONE/0, 0, 0, 0, 30, 0, RADIUS, 12, 4\nS1 = FLAT/C1, AT, 40, 0",
    parameters: &[SURFACE, Parameter::position("at", "INDICATE FIRST CORNER").after("AT")],
    build: Some(|draft, given| {
        let surface = given.get::<Pick>("surface")?.pointer;
        let (patches, kind) = (draft.skin(surface)?.patches, draft.shape(surface)?.type_number());
        let is_one =
            patches.len() == 1 || !patches.is_empty() && !matches!(kind, 15 | 29 | 41 | 52);
        ensure!(
            is_one,
            "{} is made of several faces; explode it, and lay out each",
            draft.label(surface)
        );
        let by = on_work_plane(draft, given)?;
        patches[0].laid_flat()?.iter().try_for_each(|path| {
            draft.create(Shape::of_path(&path.placed(&by), Some(draft.view())))
        })
    }),
    ..Function::CONSTRUCTION
};

pub const FACET: Function = Function {
    key: "surface.facets",
    major: "FACET",
    help: "One mesh of triangles that is within a chord tolerance of some surfaces. If they are \
           closed, it is watertight.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nM1 = FACET/S1, TOLERANCE, 0.5",
    parameters: &[
        Parameter::selection("SELECT SURFACES"),
        Parameter::length("tolerance", "CHORD TOLERANCE =")
            .after("TOLERANCE")
            .defaulting_to(|common| exact_number(common.modals.length_of_millimetres(0.1))),
    ],
    build: Some(|draft, given| {
        let facets = Facets::of(&draft.skins(given.selection()?)?, given.get("tolerance")?)?;
        draft.create(Mesh::from(facets))
    }),
    ..Function::CONSTRUCTION
};

pub const DRAWING: Function = Function {
    key: "hidden.drawing",
    major: "HLVIEW",
    help: "Draws what a view sees of surfaces and curves as flat lines, arcs and splines in the \
           work plane, ready to be dimensioned. The model's origin goes to a position. They \
           follow the model.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nHLVIEW/B1, VIEW, 8, AT, 100, 0, DASH",
    parameters: &[
        Parameter::selection("SELECT SURFACES AND CURVES"),
        Parameter::view("SEEN IN VIEW =").after("VIEW"),
        Parameter::position("at", "INDICATE PLACE OF ORIGIN").after("AT"),
        Parameter::choice("hidden", &["DASH", "DROP"], "HIDDEN LINES?")
            .optional()
            .defaulting_to(|_| "DASH".to_owned()),
    ],
    build: Some(drawing),
    ..Function::CONSTRUCTION
};

fn drawing(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (view, by) =
        (draft.common.find_view(given.get("view")?)?.frame, on_work_plane(draft, given)?);
    let mut traces = draft.hidden_line_drawing(given.selection()?, &view)?;
    traces.retain(|trace| !trace.is_hidden || given.optional("hidden") != Some(1usize));
    ensure!(!traces.is_empty(), "that view sees them end-on, and has nothing to draw");
    draft.chooses_fonts = true;
    let modals = &draft.common.modals;
    let (symbology, flags) = (modals.symbology, Flags::on_layout(modals.layout));
    traces.into_iter().try_for_each(|trace| {
        let shape = Shape::of_path(&trace.path.placed(&by), Some(draft.view()));
        let font = if trace.is_hidden { DASHED } else { Font::SOLID };
        draft.add(Detached {
            entity: Entity { flags, ..Entity::new(shape, Symbology { font, ..symbology }) },
            owned: None,
        })
    })
}
