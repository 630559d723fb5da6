//! The pages that a part lays out for itself.

use anyhow::Result;

use crate::common::Common;
use crate::display::{Scene, Window};
use crate::entity::Shape;
use crate::entity::annotation::Kind;
use crate::formats::Report;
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
/// They are plotted unless the user gives a paper, a scale or a window.
pub fn sheets_on(common: &Common) -> Result<Vec<Page>> {
    let (scene, mut pages) = (Scene::new(common, Window::UNIT)?, Vec::new());
    for (_, entry) in common.in_hand().filter(|(_, it)| it.is_annotation() && scene.shows_entry(it))
    {
        if let Shape::Annotation(sheet) = common.decode(&entry)?.shape
            && sheet.kind == Kind::Sheet
            && sheet.plane.frame == scene.view
            && sheet.axes.is_identity(1e-12)
        {
            let window = Bounds::around(
                [sheet.points[0], sheet.at].map(|corner| corner.coords.push(0.0).into()),
            );
            pages.push(Page { window, paper: sheet.paper(), margin: 0.0 });
        }
    }
    Ok(pages)
}

/// Tells of each entity that is shown, and is not wholly on one of the sheets.
pub fn report_strays(common: &Common, sheets: &[Page], report: &mut Report) -> Result<()> {
    let scene = Scene::new(common, Window::UNIT)?;
    for (pointer, entry) in common.in_hand().filter(|(_, entry)| scene.shows_entry(entry)) {
        let mut seen = entry.bounds.placed(&scene.view.model_to_local());
        (seen.min.z, seen.max.z) = (0.0, 0.0);
        let holds = |sheet: &Page| sheet.window.grown(1e-6 * sheet.window.size().x).contains(&seen);
        if !seen.is_empty() && !sheets.iter().any(holds) {
            report.lost(
                "entities that are not wholly on a drawing sheet, cut off",
                common.label(pointer),
            );
        }
    }
    Ok(())
}
