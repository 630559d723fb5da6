//! One view area, as it is on the screen.

use anyhow::Result;

use crate::common::{Area, Common};
use crate::device::Grid;
use crate::display::{Among, Scene, Window, picture_bounds};
use crate::entity::Plane;
use crate::geometry::{Bounds, Frame, Point, Point2, Vector2};

/// What an empty part shows, in millimetres.
const BLANK_SHEET: [f64; 2] = [200.0, 150.0];
/// The cosine below which a plane is too nearly edge-on to be pointed at.
const EDGE_ON: f64 = 0.05;

#[derive(Clone, Debug, PartialEq)]
pub struct Pane {
    pub area: Area,
    /// That of its view.
    unturned: Frame,
    /// Round and up, in degrees.
    pub turn: [f64; 2],
    /// Its lower left, in the pixels of the drawing area.
    pub corner: Vector2,
    pub window: Window,
    /// ZT of the place that it turns about.
    pivot_depth: f64,
    /// The user has not zoomed or panned since the last fit, so the window follows the drawing.
    pub is_automatic: bool,
}

impl Pane {
    /// Its sides lie between character cells.
    pub fn new(area: Area, grid: Grid, common: &Common) -> Self {
        let cells = Vector2::new(grid.columns.into(), grid.rows.into());
        let place = |x: f64, y: f64| {
            (cells.component_mul(&Vector2::new(x, y)) / 100.0)
                .map(f64::round)
                .component_mul(&grid.cell_size())
        };
        let [left, bottom, right, top] = area.sides;
        let corner = place(left, bottom);
        Self {
            area,
            unturned: common.view(area.view).map_or(Frame::MODEL, |view| view.frame),
            turn: [0.0; 2],
            corner,
            window: Window {
                size: (place(right, top) - corner).sup(&Vector2::repeat(1.0)),
                ..Window::UNIT
            },
            pivot_depth: 0.0,
            is_automatic: true,
        }
    }

    pub fn is_same_view(&self, other: &Self) -> bool {
        (self.area, self.unturned) == (other.area, other.unturned)
    }

    /// Takes the zoom and the turn of another, which may be of a different size.
    pub fn look_as(&mut self, other: &Self) {
        let window = Window { size: self.window.size, ..other.window };
        *self = Self { corner: self.corner, window, ..other.clone() };
    }

    pub fn frame(&self) -> Frame {
        self.unturned.turned(self.turn.map(f64::to_radians))
    }

    pub fn holds(&self, pixel: Point2) -> bool {
        (Point2::origin()..=self.window.size.into()).contains(&(pixel - self.corner))
    }

    /// Positions lie on the work plane if it `has_work_plane` and can see that, and otherwise in a plane that faces it.
    pub fn scene<'a>(
        &self,
        common: &'a Common,
        among: Among,
        has_work_plane: bool,
    ) -> Result<Scene<'a>> {
        let mut scene = Scene::new(common, self.window)?
            .in_view(self.area.view)
            .seen_along(self.frame())
            .among(among);
        if !has_work_plane || scene.plane.frame.z.dot(&scene.view.z).abs() < EDGE_ON {
            scene.plane = Plane { frame: scene.view, ..scene.plane };
        }
        Ok(scene)
    }

    pub fn fit(&mut self, common: &Common, among: Among) -> Result<()> {
        let [width, height] = BLANK_SHEET.map(|side| common.modals.length_of_millimetres(side));
        let mut bounds = picture_bounds(&self.scene(common, Among::Shown, false)?)?;
        if among != Among::Shown {
            bounds.merge(&picture_bounds(&self.scene(common, among, false)?)?);
        }
        self.window = self
            .window
            .fitted(&Bounds { min: Point::origin(), max: Point::new(width, height, 0.0) });
        if !bounds.is_empty() {
            (self.window, self.pivot_depth) = (self.window.fitted(&bounds), bounds.centre().z);
        }
        self.is_automatic = true;
        Ok(())
    }

    pub fn set(&mut self, window: Window) {
        (self.window, self.is_automatic) = (window, false);
    }

    /// What is in the middle stays there.
    pub fn turn_to(&mut self, turn: [f64; 2]) {
        let pivot = self.frame().to_model(self.window.centre, self.pivot_depth);
        self.turn = turn.map(|degrees| 180.0 - (180.0 - degrees).rem_euclid(360.0));
        let seen = self.frame().to_local(pivot);
        (self.window.centre, self.pivot_depth) = (seen.xy(), seen.z);
    }

    pub fn shows_all_of(&self, bounds: &Bounds) -> bool {
        let mut on_screen = bounds.placed(&self.window.projection(&self.frame()));
        (on_screen.min.z, on_screen.max.z) = (0.0, 0.0);
        bounds.is_empty() || self.window.area().contains(&on_screen)
    }

    /// One of the six faces of the box, which are drawn to one scale.
    pub fn is_orthographic(&self) -> bool {
        self.area.view <= 6 && self.turn == [0.0; 2]
    }
}
