//! What the menus do. Each overlay has its coreload number from chapter 1 of the manual.
//! No overlay calls another: what two of them need belongs in the resident.

mod attributes;
mod circle;
mod display;
mod drafting;
mod entities;
mod line;
mod modals;
mod parts;
mod point;
#[cfg(test)]
mod tests;
mod verify;

use crate::function::Overlay;

pub static TABLE: &[&Overlay] = &[
    &entities::DELETE,
    &display::ZOOM_AND_DEPTH,
    &display::VIEW_CONTROL,
    &entities::TRANSLATE,
    &verify::OVERLAY,
    &modals::MODALS,
    &modals::UNITS,
    &modals::LEVELS,
    &modals::CONSTRAINTS,
    &attributes::MANAGEMENT,
    &attributes::REPORT,
    &parts::FILING,
    &point::OVERLAY,
    &line::OVERLAY,
    &circle::OVERLAY,
    &drafting::NOTES,
    &parts::EXCHANGE,
    &display::LAYOUT_CONTROL,
    &entities::BLANK,
    &parts::TEMPLATES,
];
