//! Menus 1, 5.3 and 19: modals and levels.

mod constraints;
mod construction;
mod grid;
mod level_contents;
mod levels;
mod resize;
mod settings;
mod symbology;

pub use constraints::OVERLAY as CONSTRAINTS;

use crate::function::Overlay;

pub static MODALS: Overlay = Overlay {
    coreload: 20,
    name: "MODALS",
    functions: &[
        &construction::TRIM_MODE,
        &construction::CORNERS,
        &symbology::LEVEL,
        &symbology::PEN,
        &symbology::COLOUR,
        &symbology::COLOUR_MODE,
        &symbology::FONT,
        &symbology::APPLY,
        &settings::FONT_SCALE,
        &settings::SNAPPING,
        &grid::SQUARE,
        &grid::SPACING,
        &grid::ORIGIN,
        &grid::DISPLAY,
        &settings::ANGLE,
        &settings::SCALE,
        &settings::TEXT_SIZE,
        &settings::STANDARD,
        &settings::LIST,
    ],
};

pub static LEVELS: Overlay = Overlay {
    coreload: 478,
    name: "LEVEL MANAGEMENT",
    functions: &[
        &levels::LIST,
        &levels::NAME,
        &levels::COLOUR,
        &levels::FONT,
        &levels::PEN,
        &levels::NEW,
        &levels::UNNAME,
        &levels::PURGE,
        &level_contents::MOVE,
        &level_contents::MERGE,
        &level_contents::ISOLATE,
        &level_contents::OF_ENTITY,
    ],
};

pub static UNITS: Overlay = Overlay {
    coreload: 21,
    name: "SI/US/RESIZE",
    functions: &[&settings::UNITS, &resize::CONVERT, &resize::RESIZE],
};
