//! Menus 1, 5.3 and 19: modals and levels.

mod construction;
mod levels;
mod resize;
mod settings;
mod symbology;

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
        &symbology::FONT,
        &symbology::APPLY,
        &settings::FONT_SCALE,
        &settings::SNAPPING,
        &settings::GRID,
        &settings::ANGLE,
        &settings::SCALE,
        &settings::TEXT_SIZE,
        &settings::STANDARD,
        &settings::LIST,
        &levels::LIST,
        &levels::NAME,
        &levels::COLOUR,
        &levels::FONT,
    ],
};

pub static UNITS: Overlay = Overlay {
    coreload: 21,
    name: "SI/US/RESIZE",
    functions: &[&settings::UNITS, &resize::CONVERT, &resize::RESIZE],
};
