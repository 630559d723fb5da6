//! What the menus do. Each overlay has its coreload number from chapter 1 of the manual.
//! No overlay calls another: what two of them need belongs in the resident.

mod analysis;
mod attributes;
mod bezier;
mod bulk;
mod circle;
mod curves;
mod data;
mod definitions;
mod display;
mod drafting;
mod entities;
mod line;
mod manipulation;
mod modals;
mod nc;
mod parts;
mod plot;
mod point;
mod programs;
mod schematics;
mod space;
mod surfaces;
mod tablet;
#[cfg(test)]
mod tests;
mod verify;

use crate::function::Overlay;

pub static TABLE: &[&Overlay] = &[
    &entities::DELETE,
    &display::ZOOM_AND_DEPTH,
    &display::VIEW_CONTROL,
    &manipulation::ARRAYS,
    &manipulation::TRANSLATE,
    &manipulation::MIRROR,
    &definitions::CANON,
    &verify::OVERLAY,
    &modals::MODALS,
    &modals::UNITS,
    &modals::LEVELS,
    &modals::CONSTRAINTS,
    &attributes::MANAGEMENT,
    &attributes::REPORT,
    &parts::FILING,
    &analysis::OVERLAY,
    &definitions::VARIABLES,
    &point::OVERLAY,
    &line::OVERLAY,
    &circle::OVERLAY,
    &curves::CONICS,
    &curves::SPLINE,
    &curves::OFFSET,
    &curves::TRIM,
    &curves::STRING,
    &definitions::REGENERATION,
    &drafting::BALLOONS,
    &drafting::NOTES,
    &drafting::LINING,
    &drafting::MODIFY,
    &drafting::CENTRELINES,
    &drafting::SYMBOLS,
    &drafting::DETAIL,
    &drafting::ARROWS,
    &drafting::MODALS,
    &curves::POLYGONS,
    &curves::COMPOSITE,
    &surfaces::SURFACES,
    &space::POINTS,
    &surfaces::LAYOUT,
    &surfaces::SOLIDS,
    &analysis::solids::OVERLAY,
    &space::VECTORS,
    &nc::HOLES,
    &nc::MODALS,
    &nc::CONTOURS,
    &nc::SURFACES,
    &nc::LATHE,
    &nc::ABSOLUTE,
    &nc::OUTPUT,
    &nc::FLAME_CUTTING,
    &nc::NESTING,
    &nc::TOOLS,
    &nc::EDITING,
    &nc::PUNCHING,
    &programs::OVERLAY,
    &plot::OVERLAY,
    &parts::EXCHANGE,
    &bulk::OVERLAY,
    &display::LAYOUT_CONTROL,
    &display::VIEWING_MODALS,
    &entities::BLANK,
    &surfaces::HIDDEN_LINES,
    &display::CLIP,
    &space::DRAFTS,
    &tablet::OVERLAY,
    &bezier::CURVES,
    &bezier::CURVE_EDITS,
    &display::WORK_SPACES,
    &surfaces::FACETS,
    &bezier::SURFACES,
    &bezier::SURFACE_EDITS,
    &parts::TEMPLATES,
    &space::CURVES,
    &surfaces::PATHS,
    &data::PARTS,
    &data::ARCHIVES,
    &data::PATTERNS,
    &data::PATTERN_LIBRARIES,
    &data::TECHNOLOGY,
    &data::MERGING,
    &data::PACKING,
    &data::DUMP,
    &data::INTEGRITY,
    &schematics::OVERLAY,
    &schematics::SYMBOLS,
];
