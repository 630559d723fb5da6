//! The Intergraph Standard File Formats: design files (DGN V7) and cell libraries.
//!
//! Coordinates in a file are in units of resolution (UORs). A word is 16 bits.

mod curve;
mod details;
mod element;
mod kept;
mod knots;
mod library;
mod linkage;
mod numbers;
mod palette;
mod ranges;
mod read;
mod settings;
mod views;
mod write;

pub use library::CellLibrary;
pub use ranges::check_ranges;
pub use read::read;
pub use views::named_views;
pub use write::{write_design, write_library};

/// Whether the file starts with the settings of a design file, which are 768 words long.
pub fn is_design(start: &[u8]) -> bool {
    matches!(start, [0x08 | 0x48 | 0xC8, element::kind::SETTINGS, 0xFE, 0x02, ..])
}

/// Whether the file starts with the header of a cell library.
pub fn is_library(start: &[u8]) -> bool {
    matches!(start, [0x08 | 0x48 | 0xC8, element::kind::GROUP_DATA, _, 0..=2, ..])
}
