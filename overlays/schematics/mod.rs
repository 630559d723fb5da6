//! Menus 5.5 and 5.7: symbols, character sets and schematics.

mod elements;
mod nets;
mod reports;
mod routing;
mod symbols;

use crate::function::Overlay;

pub use symbols::OVERLAY as SYMBOLS;

pub static OVERLAY: Overlay = Overlay {
    coreload: 158,
    name: "SCHEMATICS",
    functions: &[
        &elements::PIN,
        &elements::PLACE,
        &elements::RELABEL,
        &nets::BY_NAMES,
        &nets::BY_POINTING,
        &nets::NET,
        &reports::CHECK,
        &reports::NET_LIST,
        &reports::PARTS_LIST,
    ],
};
