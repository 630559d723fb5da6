//! What the crosshair means, in whichever view area it is.

use anyhow::Result;

use super::station::Station;
use crate::display::Scene;
use crate::display::pick::{self, Snap};
use crate::entity::Plane;
use crate::function::{Filter, Pick, Position};
use crate::geometry::{Point, Point2};
use crate::grapl::Deed;

impl Station {
    /// That of one pane. Away from the work plane, a position is as deep as the one before it.
    pub(super) fn scene(&self, index: usize) -> Result<Scene<'_>> {
        let (common, viewport) = (&self.workspace.common, &self.viewport);
        let has_work_plane =
            index == viewport.work_pane || common.modals.viewing.work_space.is_some();
        let mut scene = viewport.panes[index].scene(common, viewport.among, has_work_plane)?;
        if let Some(last) =
            self.prompt.anchors.last().filter(|_| scene.plane.frame != common.work_frame())
        {
            scene.plane.depth = scene.view.to_local(*last).z;
        }
        Ok(scene)
    }

    /// The scene that the crosshair is in, and its pixel there.
    pub(super) fn aim(&self) -> Result<(Scene<'_>, Point2)> {
        let index = self.viewport.pointed();
        Ok((
            self.scene(index)?,
            self.viewport.crosshair_pixel() - self.viewport.panes[index].corner,
        ))
    }

    /// Where the crosshair is, and what it has snapped to.
    pub fn crosshair(&self) -> Result<(Position, Option<Snap>)> {
        let (scene, pixel) = self.aim()?;
        if !self.workspace.common.modals.snapping {
            return Ok((Position::at(scene.plane.to_model(scene.behind(pixel))), None));
        }
        let snap = pick::snap(&scene, pixel)?;
        Ok((Position { point: snap.point, source: snap.source }, Some(snap)))
    }

    pub fn pick_at_crosshair(&self, filter: Filter) -> Result<Option<Pick>> {
        let (scene, pixel) = self.aim()?;
        self.pick_in(&scene, pixel, filter)
    }

    /// What is seen at a position, in the work pane.
    pub(super) fn pick_at(&self, point: Point, filter: Filter) -> Result<Option<Pick>> {
        let scene = self.scene(self.viewport.work_pane)?;
        self.pick_in(&scene, scene.to_pixel(point), filter)
    }

    fn pick_in(&self, scene: &Scene<'_>, pixel: Point2, filter: Filter) -> Result<Option<Pick>> {
        let pool = self.prompt.is_selecting.then(|| self.pool()).transpose()?;
        let is_allowed =
            |entry: &_| pool.as_ref().is_none_or(|it| it.holds(entry).unwrap_or(false));
        let pointer = pick::pick(scene, pixel, |entry| filter.accepts(entry) && is_allowed(entry))?;
        let at = |pointer| {
            // Seen obliquely, a curve that is off the work plane is not where the plane is behind it.
            let middle = self
                .workspace
                .common
                .entry(pointer)
                .ok()
                .filter(|_| scene.plane.frame != scene.view)
                .map(|it| it.bounds.centre());
            let plane =
                middle.map_or(scene.plane, |middle| Plane::through(scene.plane.frame, middle));
            plane.to_model(plane.seen_from(&scene.view, scene.plane.to_model(scene.behind(pixel))))
        };
        Ok(pointer.map(|pointer| Pick { pointer, at: Some(at(pointer)) }))
    }

    /// The first thing that a function is shown makes its area the work area.
    pub(super) fn enter_pointed_area(&mut self) -> Result<()> {
        let (area, prompt) = (self.viewport.pointed(), &self.prompt);
        let is_first = prompt.anchors.is_empty() && prompt.chosen.is_empty();
        if area == self.viewport.work_pane
            || !is_first
            || !prompt.is_pointed_at()
            || self.parked.is_some()
        {
            return Ok(());
        }
        let statement = format!("AREAS/WORK, {}", area + 1);
        let done = self.perform("WORK AREA", Deed::Statement(&statement, &[]), |work| {
            work.common.lay_out(work.common.view_areas(), area)
        });
        done.map(drop)
    }
}
