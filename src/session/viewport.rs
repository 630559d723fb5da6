//! The drawing area: its panes, and the crosshair over them.

use anyhow::{Context, Result};

use super::event::{Direction, Spot};
use super::pane::Pane;
use crate::common::Common;
use crate::device::Grid;
use crate::display::{Among, Window};
use crate::function::{Glimpse, WindowChange};
use crate::geometry::{Bounds, Point, Point2, Vector2};

/// Half the width of a character that is 8 dots wide, at 96 dots to the inch.
const PIXEL_MILLIMETRES: f64 = 4.0 * 25.4 / 96.0;
const MOST_EARLIER_ZOOMS: usize = 100;

/// A run of the same one is taken back in one step.
#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    Pan,
    Zoom,
    Turn,
}

pub struct Viewport {
    pub grid: Grid,
    /// At least one.
    pub panes: Vec<Pane>,
    pub work_pane: usize,
    pub crosshair: Spot,
    pub among: Among,
    earlier: Vec<Vec<Pane>>,
    gesture: Option<Gesture>,
}

impl Direction {
    /// Columns to the right, and rows down.
    pub(super) fn step(self) -> [i16; 2] {
        match self {
            Self::Up => [0, -1],
            Self::Down => [0, 1],
            Self::Left => [-1, 0],
            Self::Right => [1, 0],
        }
    }
}

impl Viewport {
    pub fn fitted(grid: Grid, common: &Common) -> Result<Self> {
        let mut viewport = Self {
            grid,
            panes: Vec::new(),
            work_pane: 0,
            crosshair: Spot::default(),
            among: Among::Shown,
            earlier: Vec::new(),
            gesture: None,
        };
        viewport.lay_out(common)?;
        viewport.centre_crosshair();
        Ok(viewport)
    }

    pub fn work(&self) -> &Pane {
        &self.panes[self.work_pane]
    }

    pub fn work_mut(&mut self) -> &mut Pane {
        &mut self.panes[self.work_pane]
    }

    /// The place of the pane that the crosshair is in; if it is in none, of the work pane.
    pub fn pointed(&self) -> usize {
        self.panes
            .iter()
            .position(|pane| pane.holds(self.crosshair_pixel()))
            .unwrap_or(self.work_pane)
    }

    /// Follows the part's view areas. A pane that has not changed keeps its window.
    pub fn lay_out(&mut self, common: &Common) -> Result<()> {
        let mut panes: Vec<Pane> = common
            .view_areas()
            .into_iter()
            .map(|area| Pane::new(area, self.grid, common))
            .collect();
        let mut is_any_new = false;
        for pane in &mut panes {
            match self.panes.iter().find(|old| old.is_same_view(pane)) {
                Some(old) => pane.look_as(old),
                None => is_any_new = true,
            }
        }
        (self.panes, self.work_pane) = (panes, common.work_area());
        if is_any_new { self.refit(common) } else { Ok(()) }
    }

    pub fn fit(&mut self, common: &Common) -> Result<()> {
        self.lay_out(common)?;
        self.panes.iter_mut().for_each(|pane| pane.is_automatic = true);
        self.refit(common)
    }

    /// Fits the panes whose windows the user has not chosen.
    pub fn refit(&mut self, common: &Common) -> Result<()> {
        let among = self.among;
        self.panes
            .iter_mut()
            .filter(|pane| pane.is_automatic)
            .try_for_each(|pane| pane.fit(common, among))?;
        let mut faces: Vec<&mut Pane> = self
            .panes
            .iter_mut()
            .filter(|pane| pane.is_automatic && pane.is_orthographic())
            .collect();
        let scale = faces.iter().map(|pane| pane.window.scale).fold(f64::INFINITY, f64::min);
        faces.iter_mut().for_each(|pane| pane.window.scale = scale);
        Ok(())
    }

    pub fn resize(&mut self, grid: Grid, common: &Common) -> Result<()> {
        self.grid = grid;
        self.lay_out(common)?;
        self.centre_crosshair();
        self.refit(common)
    }

    /// Brings blanked entities into sight, unless the user chose the window.
    pub fn show_among(&mut self, among: Among, common: &Common) -> Result<()> {
        self.among = among;
        if among == Among::Shown { Ok(()) } else { self.refit(common) }
    }

    /// Fits the drawing if something new would be out of sight, unless the user chose the window.
    pub fn follow(&mut self, added: &Bounds, common: &Common) -> Result<()> {
        let is_lost = self.panes.iter().any(|pane| pane.is_automatic && !pane.shows_all_of(added));
        if is_lost { self.refit(common) } else { Ok(()) }
    }

    fn remember(&mut self, gesture: Option<Gesture>) {
        let goes_on = std::mem::replace(&mut self.gesture, gesture) == gesture && gesture.is_some();
        if !goes_on && self.earlier.last() != Some(&self.panes) {
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_EARLIER_ZOOMS - 1));
            self.earlier.push(self.panes.clone());
        }
    }

    /// Zooms of views that have left the screen are passed over.
    fn go_back(&mut self) -> Result<()> {
        let now = self.panes.clone();
        self.gesture = None;
        while self.panes == now {
            for old in self.earlier.pop().context("there is no earlier zoom")? {
                self.panes
                    .iter_mut()
                    .filter(|pane| pane.is_same_view(&old))
                    .for_each(|pane| pane.look_as(&old));
            }
        }
        Ok(())
    }

    /// All but a fit are of the work pane.
    pub fn change(&mut self, change: WindowChange, common: &Common) -> Result<()> {
        if !matches!(change, WindowChange::Previous) {
            self.remember(None);
        }
        let (window, view) = (self.work().window, self.work().frame());
        let window = match change {
            WindowChange::Fit => return self.fit(common),
            WindowChange::Previous => return self.go_back(),
            WindowChange::Turn(turn) if turn == self.work().turn => return Ok(()),
            WindowChange::Turn(turn) => {
                self.work_mut().turn_to(turn);
                return self.refit(common);
            }
            WindowChange::Magnify(factor) => window.zoomed(factor, window.middle()),
            WindowChange::Scale(scale) => {
                window.at_scale(scale / common.modals.length_of_millimetres(PIXEL_MILLIMETRES))
            }
            WindowChange::Centre(point) => Window { centre: view.to_local(point).xy(), ..window },
            WindowChange::Corners(corners) => {
                window.fitted(&Bounds::around(corners.map(|corner| view.to_local(corner))))
            }
        };
        self.work_mut().set(window);
        Ok(())
    }

    pub fn glimpse(&self) -> Glimpse {
        let (pane, window) = (self.work(), self.work().window);
        let corner = |side: f64| {
            pane.frame().to_model(window.centre + window.room() * side / window.scale, 0.0)
        };
        Glimpse { corners: [-0.5, 0.5].map(corner), turn: pane.turn }
    }

    pub fn crosshair_pixel(&self) -> Point2 {
        let [right, down] = self.crosshair.nudge.map(|hundredths| f64::from(hundredths) / 100.0);
        let nudge = Vector2::new(right, -down).component_mul(&self.grid.cell_size());
        self.grid.middle_of(self.crosshair.column, self.crosshair.row) + nudge
    }

    fn centre_crosshair(&mut self) {
        let middle = self.work().window.middle() + self.work().corner;
        let (column, row) = self.grid.cell_at(middle).unwrap_or_default();
        self.crosshair = Spot::cell(column, row);
    }

    /// Brings a place to the middle of the work pane, under the crosshair.
    pub fn point_at(&mut self, place: Point) {
        self.remember(None);
        self.centre_crosshair();
        let (pixel, pane) = (self.crosshair_pixel(), self.work_mut());
        let offset = pane.window.to_pixel(pane.frame().to_local(place).xy()) + pane.corner - pixel;
        pane.set(pane.window.panned(offset));
    }

    /// At the edge, the drawing moves instead.
    pub fn move_crosshair(&mut self, direction: Direction) {
        let [right, down] = direction.step();
        let column = self
            .crosshair
            .column
            .checked_add_signed(right)
            .filter(|column| *column < self.grid.columns);
        let row = self.crosshair.row.checked_add_signed(down).filter(|row| *row < self.grid.rows);
        match (column, row) {
            (Some(column), Some(row)) => self.crosshair = Spot::cell(column, row),
            _ => self.pan_by_cells(right.into(), down.into()),
        }
    }

    /// The pane under the crosshair, which is about to be changed.
    fn take_hold(&mut self, gesture: Gesture) -> &mut Pane {
        self.remember(Some(gesture));
        let pointed = self.pointed();
        &mut self.panes[pointed]
    }

    pub fn pan(&mut self, direction: Direction) {
        let [right, down] = direction.step().map(f64::from);
        let cells = self.panes[self.pointed()].window.size.component_div(&self.grid.cell_size());
        let quarter = cells.map(|cells| (cells.round() / 4.0).ceil());
        self.pan_by_cells(right * quarter.x, down * quarter.y);
    }

    pub fn pan_by_cells(&mut self, right: f64, down: f64) {
        let by = Vector2::new(right, -down).component_mul(&self.grid.cell_size());
        let pane = self.take_hold(Gesture::Pan);
        pane.set(pane.window.panned(by));
    }

    pub fn zoom_about_crosshair(&mut self, factor: f64) {
        let (pixel, pane) = (self.crosshair_pixel(), self.take_hold(Gesture::Zoom));
        pane.set(pane.window.zoomed(factor, pixel - pane.corner));
    }

    /// The eye goes round to the right, and down, by degrees.
    pub fn turn(&mut self, right: f64, down: f64) {
        let pane = self.take_hold(Gesture::Turn);
        pane.turn_to([pane.turn[0] + right, pane.turn[1] - down]);
    }
}
