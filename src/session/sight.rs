//! What the drawing area shows, for any terminal to paint on a device of its own.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::screen::Aids;
use super::station::Station;
use crate::common::{Common, Pointer};
use crate::device::Grid;
use crate::display::{Among, Device, Painter, Scene, Window};

/// All that a picture depends on. The crosshair is not among it.
#[derive(Clone, PartialEq)]
pub struct Sight {
    pub grid: Grid,
    edition: u64,
    window: Window,
    among: Among,
    chosen: Arc<Vec<Pointer>>,
}

impl Sight {
    pub fn of(station: &Station) -> Self {
        Self {
            grid: station.viewport.grid,
            edition: station.edition,
            window: station.viewport.window,
            among: station.viewport.among,
            chosen: station.prompt.chosen.clone(),
        }
    }

    /// The whole of a part, with no session.
    pub fn fitted(grid: Grid, common: &Common) -> Result<Self> {
        let window = super::Viewport::fitted(grid, common)?.window;
        Ok(Self { grid, edition: 0, window, among: Among::Shown, chosen: Arc::default() })
    }

    /// The device has `fineness` pixels for each of the grid's. Painting stops once `abandon` is set.
    pub fn paint(
        &self,
        common: &Common,
        device: &mut impl Device,
        fineness: f64,
        abandon: &AtomicBool,
    ) -> Result<()> {
        let scene = Scene::new(common, self.window)?.among(self.among).refined(fineness);
        let mut painter = Painter::new(&scene, device).abandoned_by(abandon);
        painter.grid();
        painter.model()?;
        painter.highlight(&self.chosen)
    }
}

impl Station {
    /// The rubber band and the entity that a pick would take, on a device as for [`Sight::paint`].
    pub fn paint_aids(&self, aids: &Aids, device: &mut impl Device, fineness: f64) -> Result<()> {
        let scene = self.scene()?.refined(fineness);
        let mut painter = Painter::new(&scene, device);
        aids.strokes.iter().for_each(|stroke| painter.aid(stroke.clone()));
        painter.highlight(aids.candidate.as_slice())
    }
}
