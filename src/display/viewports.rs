//! Painting the model through the viewports of a paper layout.

use super::{Device, Duty, Ink, Window};
use crate::common::Pen;
use crate::entity::Viewport;
use crate::geometry::region::Outline;
use crate::geometry::{Affine, Bounds, EllipticArc, Point2, Vector2};

/// The part of the screen that a viewport takes, as a window of its own.
pub struct Porthole {
    pub window: Window,
    /// From model space to that window's pixels.
    pub projection: Affine,
    /// Its lower left corner, on the screen.
    pub corner: Vector2,
}

impl Porthole {
    /// `None` if it shows nothing, or is off the screen. `paper` takes the sheet to the screen.
    pub fn of(viewport: &Viewport, paper: &Affine, screen: &Window) -> Option<Self> {
        let on_screen = Bounds::around(viewport.corners().map(|corner| paper.point(corner)));
        let corner = on_screen.min.xy().coords.sup(&Vector2::zeros());
        let size = on_screen.max.xy().coords.inf(&screen.size) - corner;
        let projection = paper.after(&viewport.projection()?).moved(-corner.push(0.0));
        let scale = screen.scale * viewport.size.y / viewport.view_height;
        (size.min() > 0.0).then_some(Self {
            window: Window { size, scale, ..*screen },
            projection,
            corner,
        })
    }
}

/// A device whose origin is somewhere on another.
pub struct Inset<'a> {
    pub device: &'a mut dyn Device,
    pub corner: Vector2,
}

impl Inset<'_> {
    fn moved(&self, outlines: &[Outline]) -> Vec<Outline> {
        let moved = |corners: &Outline| corners.iter().map(|point| point + self.corner).collect();
        outlines.iter().map(moved).collect()
    }
}

impl Device for Inset<'_> {
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink) {
        self.device.vector(from + self.corner, to + self.corner, ink);
    }

    fn area(&mut self, outlines: &[Outline], ink: Ink) {
        self.device.area(&self.moved(outlines), ink);
    }

    fn dot_size(&self) -> Vector2 {
        self.device.dot_size()
    }

    fn legible_height(&self) -> f64 {
        self.device.legible_height()
    }

    fn label(&mut self, text: &str, start: Point2, width: f64, ink: Ink) -> bool {
        self.device.label(text, start + self.corner, width, ink)
    }

    fn point_mark(&self) -> f64 {
        self.device.point_mark()
    }

    fn pattern_scale(&self, pattern: &[f64], true_scale: f64) -> f64 {
        self.device.pattern_scale(pattern, true_scale)
    }

    fn is_plotter(&self) -> bool {
        self.device.is_plotter()
    }

    fn has_pens(&self) -> bool {
        self.device.has_pens()
    }

    fn take_pen(&mut self, pen: Pen, duty: Duty<'_>) {
        self.device.take_pen(pen, duty);
    }

    fn arc(&mut self, arc: &EllipticArc, ink: Ink) {
        self.device.arc(&EllipticArc { centre: arc.centre + self.corner.push(0.0), ..*arc }, ink);
    }

    fn dense_hatch(&mut self, outlines: &[Outline], ink: Ink) {
        self.device.dense_hatch(&self.moved(outlines), ink);
    }
}
