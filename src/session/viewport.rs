//! The window on the drawing, and the crosshair in it.

use anyhow::Result;

use super::event::{Direction, Spot};
use crate::common::Common;
use crate::device::Grid;
use crate::display::{Among, Scene, Window, picture_bounds};
use crate::function::WindowChange;
use crate::geometry::{Bounds, Point, Point2, Vector2};

/// What an empty part shows, in millimetres.
const BLANK_SHEET: [f64; 2] = [200.0, 150.0];

pub struct Viewport {
    pub grid: Grid,
    pub window: Window,
    pub crosshair: Spot,
    /// The user has not zoomed or panned since the last fit, so the window follows the drawing.
    pub is_automatic: bool,
    pub among: Among,
}

impl Direction {
    /// Columns to the right, and rows down.
    fn step(self) -> [i16; 2] {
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
        let window = Window { centre: Point2::origin(), scale: 1.0, size: grid.size() };
        let crosshair = Spot::cell(grid.columns / 2, grid.rows / 2);
        let mut viewport =
            Self { grid, window, crosshair, is_automatic: true, among: Among::Shown };
        viewport.fit(common)?;
        Ok(viewport)
    }

    pub fn fit(&mut self, common: &Common) -> Result<()> {
        let [width, height] = BLANK_SHEET.map(|side| common.modals.length_of_millimetres(side));
        let mut bounds = picture_bounds(&Scene::new(common, self.window)?)?;
        if self.among == Among::Blanked {
            bounds.merge(&picture_bounds(&Scene::new(common, self.window)?.among(self.among))?);
        }
        self.window = self
            .window
            .fitted(&Bounds { min: Point::origin(), max: Point::new(width, height, 0.0) });
        if !bounds.is_empty() {
            self.window = self.window.fitted(&bounds);
        }
        self.is_automatic = true;
        Ok(())
    }

    pub fn resize(&mut self, grid: Grid, common: &Common) -> Result<()> {
        let Self { window: kept, is_automatic: was_automatic, among, .. } = *self;
        *self = Self::fitted(grid, common)?;
        self.show_among(among, common)?;
        if !was_automatic {
            self.set(Window { size: grid.size(), ..kept });
        }
        Ok(())
    }

    /// Brings blanked entities into sight, unless the user chose the window.
    pub fn show_among(&mut self, among: Among, common: &Common) -> Result<()> {
        self.among = among;
        if among == Among::Blanked && self.is_automatic { self.fit(common) } else { Ok(()) }
    }

    pub fn set(&mut self, window: Window) {
        (self.window, self.is_automatic) = (window, false);
    }

    pub fn change(&mut self, change: WindowChange, common: &Common) -> Result<()> {
        let (window, view) = (self.window, common.work_view());
        match change {
            WindowChange::Fit => self.fit(common)?,
            WindowChange::Magnify(factor) => self.set(window.zoomed(factor, window.middle())),
            WindowChange::Centre(point) => {
                self.set(Window { centre: view.to_local(point).xy(), ..window })
            }
            WindowChange::Corners(corners) => {
                let [first, second] = corners.map(|corner| view.to_local(corner));
                self.set(
                    window.fitted(&Bounds { min: first.inf(&second), max: first.sup(&second) }),
                );
            }
        }
        Ok(())
    }

    /// Fits the drawing if something new would be out of sight, unless the user chose the window.
    pub fn follow(&mut self, added: &Bounds, common: &Common) -> Result<()> {
        let mut on_screen = added.placed(&self.window.projection(&common.work_view()));
        (on_screen.min.z, on_screen.max.z) = (0.0, 0.0);
        if self.is_automatic && !added.is_empty() && !self.window.area().contains(&on_screen) {
            self.fit(common)?;
        }
        Ok(())
    }

    pub fn crosshair_pixel(&self) -> Point2 {
        let [right, down] = self.crosshair.nudge.map(|hundredths| f64::from(hundredths) / 100.0);
        let nudge = Vector2::new(right, -down).component_mul(&self.grid.cell_size());
        self.grid.middle_of(self.crosshair.column, self.crosshair.row) + nudge
    }

    /// Brings a place of the view to the middle of the window, under the crosshair.
    pub fn point_at(&mut self, place: Point2) {
        self.crosshair = Spot::cell(self.grid.columns / 2, self.grid.rows / 2);
        let offset = self.window.to_pixel(place) - self.crosshair_pixel();
        self.set(self.window.panned(offset));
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

    pub fn pan(&mut self, direction: Direction) {
        let [right, down] = direction.step().map(f64::from);
        let quarter = |cells: u16| f64::from(cells.div_ceil(4));
        self.pan_by_cells(right * quarter(self.grid.columns), down * quarter(self.grid.rows));
    }

    pub fn pan_by_cells(&mut self, right: f64, down: f64) {
        self.set(
            self.window.panned(Vector2::new(right, -down).component_mul(&self.grid.cell_size())),
        );
    }

    pub fn zoom_about_crosshair(&mut self, factor: f64) {
        self.set(self.window.zoomed(factor, self.crosshair_pixel()));
    }
}
