//! Menus 5.4 and 5.8: the attributes and the names of entities.

mod bill;
mod edit;
mod names;

use crate::function::Overlay;

pub static MANAGEMENT: Overlay = Overlay {
    coreload: 35,
    name: "ATTRIBUTE MANAGEMENT",
    functions: &[
        &edit::ADD,
        &edit::CHANGE,
        &edit::REMOVE,
        &edit::LIST,
        &names::NAME,
        &names::RENAME,
        &names::REMOVE,
        &names::LIST,
    ],
};

pub static REPORT: Overlay =
    Overlay { coreload: 98, name: "ATTRIBUTE REPORT", functions: &[&bill::SHOW, &bill::WRITE] };
