//! Surfaces that are made from others, and flat faces.

use anyhow::{Result, bail, ensure};

use super::SURFACE;
use crate::common::Pointer;
use crate::entity::{Body, Sort, describe_gap};
use crate::function::{Draft, Function, Given, Kind, Parameter, Pick};
use crate::geometry::loops;
use crate::geometry::path::Path;
use crate::geometry::surfaces::sewing::Sewn;
use crate::geometry::surfaces::{Face, Patch, Skin};
use crate::text::{number, numbers};

/// A plane and a mesh have none that could be kept.
fn own_patches(draft: &Draft<'_>, surface: Pointer) -> Result<Vec<Patch>> {
    let skin = draft.skin(surface)?;
    ensure!(
        skin.facets.triangles.is_empty(),
        "{} is a mesh, and has no exact surface",
        draft.label(surface)
    );
    Ok(skin.patches)
}

pub const OFFSET: Function = Function {
    key: "surface.offset",
    major: "OFFSRF",
    help: "The surface at a distance in front of another, or by a negative one behind it. The \
           front of a closed surface is its outside.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nS2 = OFFSRF/S1, 2",
    parameters: &[SURFACE, Parameter::number("distance", "DISTANCE =")],
    build: Some(offset),
    ..Function::CONSTRUCTION
};

fn offset(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (base, distance) =
        (own_patches(draft, given.get::<Pick>("surface")?.pointer)?, given.get::<f64>("distance")?);
    ensure!(distance != 0.0, "the distance is zero");
    let moved = |patch: &Patch| Patch {
        sheet: patch.sheet.clone().offset(distance * patch.side()),
        ..patch.clone()
    };
    let patches: Vec<Patch> = base.iter().map(moved).collect();
    let has_crease =
        |patch: &Patch| (0..2).any(|axis| !Face::whole(&patch.sheet).creases(axis).is_empty());
    let openings = |patches: &[Patch]| {
        anyhow::Ok(loops::chains(&Sewn::of(&Skin::from(patches.to_vec())).free_edges()?).len())
    };
    if let Some(place) = patches.iter().find_map(Patch::fold) {
        bail!(
            "near {} the surface bends more sharply than an offset of {} allows",
            numbers(place.iter()),
            number(distance)
        );
    }
    let is_smooth = !base.iter().any(has_crease)
        && (base.len() == 1 || openings(&patches)? == openings(&base)?);
    ensure!(
        is_smooth,
        "the surface has a sharp edge within it, at which its offset would part or cross"
    );
    draft.create_surface(Sort::OFFSET, patches)
}

pub const COMPOSITE: Function = Function {
    key: "surface.composite",
    major: "COMPSRF",
    help: "One surface from several that meet at their edges, all facing one way. They are \
           blanked, and it follows them.",
    example: "L1 = LINE/0, 0, 40, 0\nE1 = TABCYL/L1, 0, 20, 0\nE2 = TABCYL/L1, 0, 0, 20\nE3 = COMPSRF/E1, E2",
    parameters: &[Parameter::selection("SELECT SURFACES TO JOIN")],
    build: Some(|draft, given| {
        let selection = given.selection()?;
        ensure!(selection.len() >= 2, "a composite surface needs at least two");
        let mut skin = Skin::from(
            selection
                .iter()
                .map(|it| own_patches(draft, *it))
                .collect::<Result<Vec<_>>>()?
                .concat(),
        );
        let pieces = skin.orient()?;
        ensure!(
            pieces == 1,
            "the surfaces make {pieces} separate pieces; each must share an edge with another"
        );
        draft.blanked.extend(selection);
        draft.create_surface(Sort::COMPOSITE, skin.patches)
    }),
    ..Function::CONSTRUCTION
};

pub const CAPPED: Function = Function {
    key: "surface.capped",
    major: "CAP",
    help: "A closed surface, from one whose openings are flat. That one is blanked.",
    example: "C1 = CONE/0, 0, 0, 0, 30, 0, RADIUS, 12, 4\nE1 = CAP/C1",
    parameters: &[SURFACE],
    build: Some(|draft, given| {
        let surface = given.get::<Pick>("surface")?.pointer;
        let open = own_patches(draft, surface)?;
        let (count, patches) = (open.len(), Body::capped(open)?);
        ensure!(patches.len() > count, "{} is closed already", draft.label(surface));
        draft.blanked.push(surface);
        draft.create_surface(Sort::COMPOSITE, patches)
    }),
    ..Function::CONSTRUCTION
};

pub const FACE: Function = Function {
    key: "surface.face",
    major: "FACE",
    help: "The flat face that curves enclose. They may come in any order, and a loop within another is a hole.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/10, 15, 5\nE1 = FACE/R1, C1",
    parameters: &[Parameter::selection("SELECT BOUNDARY AND HOLES")],
    build: Some(|draft, given| {
        let patches =
            vec![Body::flat_face(&draft.finite_paths(given.selection()?)?, &draft.view())?];
        draft.create(Body { paths: [2, 2], ..draft.body(Sort::TRIMMED, patches)? })
    }),
    ..Function::CONSTRUCTION
};

pub const TRIMMED: Function = Function {
    key: "surface.trimmed",
    major: "TRIMSRF",
    help: "What is inside, or outside, closed curves that lie on a surface. Inside one that goes \
           round a cylinder is towards its top, and inside two is between them. The whole surface \
           is blanked.",
    example: "L1 = LINE/0, 0, 40, 0\nE1 = TABCYL/L1, 0, 30\nC1 = CIRCLE/20, 15, 5\nE2 = TRIMSRF/E1, BY, C1, OUTSIDE",
    parameters: &[
        SURFACE,
        Parameter::new("curves", Kind::Selection, "SELECT CLOSED CURVES ON IT").after("BY"),
        Parameter::choice("kept", &["INSIDE", "OUTSIDE"], "KEEP WHICH?"),
    ],
    build: Some(trimmed),
    ..Function::CONSTRUCTION
};

fn trimmed(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (surface, curves) =
        (given.get::<Pick>("surface")?.pointer, draft.finite_paths(given.get("curves")?)?);
    let patches = own_patches(draft, surface)?;
    let [patch] = &patches[..] else {
        bail!("{} has several patches; trim one before they are joined", draft.label(surface))
    };
    let chains = loops::chains(&curves);
    ensure!(
        chains.iter().all(|chain| chain.is_closed),
        "the boundary is open: {}",
        describe_gap(&chains)
    );
    let boundaries: Vec<Path> = chains.iter().map(|chain| chain.path(&curves)).collect();
    draft.blanked.push(surface);
    draft.create_surface(
        Sort::TRIMMED,
        vec![patch.trimmed_by(&boundaries, given.get::<usize>("kept")? == 1)?],
    )
}
