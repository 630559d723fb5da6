//! What the drawing area shows, for any terminal to paint on a device of its own.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::pane::Pane;
use super::screen::Aids;
use super::station::Station;
use super::viewport::Viewport;
use crate::common::{Colour, Common, Pen, Pointer};
use crate::device::Grid;
use crate::display::{Among, Device, Duty, Ink, Inset, Painter, Trimmings};
use crate::text::number;

/// All that a picture depends on. The crosshair is not among it.
#[derive(Clone, PartialEq)]
pub struct Sight {
    pub grid: Grid,
    edition: u64,
    panes: Vec<Pane>,
    work_pane: usize,
    among: Among,
    chosen: Arc<Vec<Pointer>>,
}

impl Sight {
    pub fn of(station: &Station) -> Self {
        Self {
            edition: station.edition,
            chosen: station.prompt.chosen.clone(),
            ..Self::through(&station.viewport)
        }
    }

    /// The whole of a part, with no session.
    pub fn fitted(grid: Grid, common: &Common) -> Result<Self> {
        Ok(Self::through(&Viewport::fitted(grid, common)?))
    }

    fn through(Viewport { grid, panes, work_pane, among, .. }: &Viewport) -> Self {
        Self {
            grid: *grid,
            edition: 0,
            panes: panes.clone(),
            work_pane: *work_pane,
            among: *among,
            chosen: Arc::default(),
        }
    }

    /// The device has `fineness` pixels for each of the grid's. Painting stops once `abandon` is set.
    pub fn paint(
        &self,
        common: &Common,
        device: &mut impl Device,
        fineness: f64,
        abandon: &AtomicBool,
    ) -> Result<()> {
        let viewing = &common.modals.viewing;
        for (index, pane) in self.panes.iter().enumerate() {
            let has_work_plane = index == self.work_pane || viewing.work_space.is_some();
            let scene = pane.scene(common, self.among, has_work_plane)?.refined(fineness);
            let device = &mut Inset { device, corner: pane.corner * fineness };
            device.take_pen(Pen::default(), Duty::Rim);
            let mut trimmings = Trimmings { scene: &scene, device };
            if viewing.has_borders && self.panes.len() > 1 {
                trimmings.border();
            }
            if let Some((name, ink)) = self.name(index, common).filter(|_| viewing.has_names) {
                trimmings.name(&name, ink);
            }
            if viewing.has_axes {
                trimmings.axes();
            }
            let mut painter = Painter::new(&scene, device).abandoned_by(abandon);
            painter.grid();
            painter.model()?;
            painter.highlight(&self.chosen)?;
        }
        Ok(())
    }

    /// `None` for a single view that is just as the header says.
    fn name(&self, index: usize, common: &Common) -> Option<(String, Ink)> {
        let (pane, is_single) = (&self.panes[index], self.panes.len() == 1);
        let view = common.view(pane.area.view).ok()?;
        let [across, up] = pane.turn.map(|degrees| number((degrees * 10.0).round() / 10.0));
        let turn =
            if pane.turn == [0.0; 2] { String::new() } else { format!(" TURNED {across},{up}") };
        let remarks =
            turn + if view.clip.is_some() && common.modals.layout == 0 { " CLIPPED" } else { "" };
        let (mark, ink) = match index == self.work_pane && !is_single {
            true => ("*", Ink::Highlight),
            false => ("", Ink::Colour(Colour::FOREGROUND)),
        };
        (!is_single || !remarks.is_empty())
            .then(|| (format!("{mark}{} {}{remarks}", view.number, view.name), ink))
    }
}

impl Station {
    /// The rubber band and the entity that a pick would take, on a device as for [`Sight::paint`].
    pub fn paint_aids(&self, aids: &Aids, device: &mut impl Device, fineness: f64) -> Result<()> {
        for (index, pane) in self.viewport.panes.iter().enumerate() {
            let scene = self.scene(index)?.refined(fineness);
            let device = &mut Inset { device, corner: pane.corner * fineness };
            let mut painter = Painter::new(&scene, device);
            aids.strokes.iter().for_each(|stroke| painter.aid(stroke.clone()));
            painter.highlight(aids.candidate.as_slice())?;
        }
        Ok(())
    }
}
