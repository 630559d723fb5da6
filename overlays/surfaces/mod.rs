//! Menu 15: surfaces and solids, their modals, and what is made from them.

mod derived;
mod fillets;
mod joined;
mod modals;
mod solids;
mod swept;

use anyhow::Result;

use crate::entity::{Body, Sort};
use crate::function::{Draft, Filter, Given, Overlay, Parameter};
use crate::geometry::surfaces::{Patch, Sheet, Skin};

pub static SURFACES: Overlay = Overlay {
    coreload: 81,
    name: "SURFACES",
    functions: &[
        &swept::REVOLVED,
        &swept::TABULATED,
        &swept::RULED,
        &swept::DEVELOPABLE,
        &swept::MESH,
        &swept::TUBE,
        &swept::DRIVEN,
        &fillets::CONSTANT,
        &fillets::VARYING,
        &joined::OFFSET,
        &joined::COMPOSITE,
        &joined::FACE,
        &joined::TRIMMED,
        &joined::CAPPED,
    ],
};

pub static SOLIDS: Overlay = Overlay {
    coreload: 90,
    name: "EXPLICIT SURFACES",
    functions: &[
        &solids::SPHERE,
        &solids::CYLINDER,
        &solids::CYLINDER_ABOUT,
        &solids::CYLINDER_ON_ARC,
        &solids::CONE,
        &solids::TORUS,
        &solids::BOX,
        &solids::HEXAHEDRON,
    ],
};

pub static LAYOUT: Overlay =
    Overlay { coreload: 89, name: "DEVELOPABLE SURFACE LAYOUT", functions: &[&derived::FLAT] };

pub static FACETS: Overlay =
    Overlay { coreload: 329, name: "SURFACE FACETTING", functions: &[&derived::FACET] };

pub static HIDDEN_LINES: Overlay = Overlay {
    coreload: 185,
    name: "HIDDEN LINE REMOVAL",
    functions: &[
        &modals::HIDDEN_IN_VIEW,
        &modals::HIDDEN_PATHS,
        &modals::HIDDEN,
        &derived::DRAWING,
    ],
};

pub static PATHS: Overlay = Overlay {
    coreload: 460,
    name: "MODIFY SURFACE PATHS",
    functions: &[&modals::SILHOUETTES, &modals::PATHS, &modals::MODIFY_PATHS, &modals::REVERSE],
};

const SURFACE: Parameter = Parameter::pick("surface", Filter::SURFACE, "INDICATE SURFACE");
const CURVE: Parameter = Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE");
const RADIUS: Parameter = Parameter::length("radius", "RADIUS =").after("RADIUS");
const ENDS: Parameter = Parameter::choice("ends", &["OPEN", "CAPPED"], "ENDS OPEN OR CAPPED?")
    .optional()
    .defaulting_to(|_| "OPEN".to_owned());

/// For a function that may take [`ENDS`]. If it is closed, its front is outside.
fn create(draft: &mut Draft<'_>, given: &Given, sort: Sort, sheet: Sheet) -> Result<()> {
    let mut skin = Skin::from(draft.body(sort, vec![Patch::from(sheet)])?.patches);
    match given.optional("ends") {
        Some(1usize) => skin.patches = Body::capped(skin.patches)?,
        _ => drop(skin.orient()?),
    }
    draft.create_surface(sort, skin.patches)
}
