//! The pages that a part lays out for itself.

use anyhow::Result;

use crate::common::Common;
use crate::geometry::{Bounds, Vector2};

/// A window of the view, made as large as it can be on a sheet of paper.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    /// In the XT and YT of the work view.
    pub window: Bounds,
    /// In millimetres, as it lies.
    pub paper: Vector2,
    /// What is left bare on every side, in millimetres.
    pub margin: f64,
}

/// The drawing sheets in the model or layout that `common` has in hand, seen in its work view.
/// They are plotted unless the user gives a paper, a scale or a window. No entity type is one yet.
pub fn sheets_on(_common: &Common) -> Result<Vec<Page>> {
    Ok(Vec::new())
}
