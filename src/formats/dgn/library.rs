//! A cell library that is attached to a part: cells are taken from it one at a time.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::element::{self, Element, families, kind};
use super::numbers::radix_50;
use crate::common::Common;
use crate::files;
use crate::formats::{Format, Report, read_unless_part_file};

pub struct CellLibrary {
    bytes: Vec<u8>,
}

pub struct CellEntry {
    pub name: String,
    pub description: String,
    pub elements: usize,
}

/// The name in a library cell's header.
pub(super) fn name_of(header: &Element<'_>) -> String {
    radix_50(header.bytes.get(32..36).unwrap_or_default())
}

pub(super) fn description_of(header: &Element<'_>) -> String {
    radix_50(header.bytes.get(52..70).unwrap_or_default())
}

impl CellLibrary {
    pub fn open(path: &Path) -> Result<Self> {
        let read = || {
            let (format, bytes) = read_unless_part_file(path)?;
            ensure!(format == Format::Cel, "it is not a cell library; IMPORT adds its templates");
            Ok(Self { bytes: bytes.to_vec() })
        };
        read().with_context(|| files::shown(path))
    }

    pub fn cells(&self) -> Vec<CellEntry> {
        let (elements, _) = element::scan(&self.bytes);
        let cells = families(&elements).filter(|family| family.head.kind() == kind::LIBRARY_CELL);
        cells
            .map(|cell| CellEntry {
                name: name_of(&cell.head),
                description: description_of(&cell.head),
                elements: families(cell.descendants).count(),
            })
            .collect()
    }

    /// A part that holds only the cell and those nested in it, as templates to be merged into
    /// `host`, whose resolution and colours they take.
    pub fn extract(&self, name: &str, host: &Common) -> Result<(Common, Report)> {
        super::read::read_cell(&self.bytes, name, host)
    }
}
