//! The part of a view that is on the screen.

use nalgebra::Matrix3;

use crate::geometry::{Affine, Bounds, Frame, Point, Point2, Vector2, held_within};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// In the view's XT and YT.
    pub centre: Point2,
    /// Pixels for each unit of length.
    pub scale: f64,
    /// In square pixels.
    pub size: Vector2,
}

impl Window {
    /// For a scene that is asked what it shows, and not drawn.
    pub const UNIT: Self =
        Self { centre: Point2::new(0.0, 0.0), scale: 1.0, size: Vector2::new(1.0, 1.0) };

    /// The smallest window of this size that shows all of `bounds`, with a small margin.
    /// A box with no size keeps the scale of `self`.
    pub fn fitted(self, bounds: &Bounds) -> Self {
        let room = self.room();
        let scale = (room.x / bounds.size().x).min(room.y / bounds.size().y);
        let scale = if scale.is_finite() { scale } else { self.scale };
        Self { centre: bounds.centre().xy(), ..self }.at_scale(scale)
    }

    /// The pixels that a fit fills.
    pub fn room(&self) -> Vector2 {
        (self.size * 0.96).map(|pixels| (pixels - 2.0).max(1.0))
    }

    /// Magnifies by `factor`, keeping what is under `pixel` in place.
    pub fn zoomed(self, factor: f64, pixel: Point2) -> Self {
        let zoomed = self.at_scale(self.scale * factor);
        Self { centre: self.centre + (self.to_view(pixel) - zoomed.to_view(pixel)), ..zoomed }
    }

    /// Stops where a pixel would be lost in rounding, or the window would pass any coordinate.
    pub fn at_scale(self, scale: f64) -> Self {
        let finest_pixel = (self.centre.coords.amax() * 1e-14).clamp(1e-20, 1e29);
        Self { scale: held_within(scale, [1e-30, 1.0 / finest_pixel]), ..self }
    }

    /// Moves the window over the drawing, by pixels.
    pub fn panned(self, by: Vector2) -> Self {
        Self { centre: self.centre + by / self.scale, ..self }
    }

    pub fn middle(&self) -> Point2 {
        (self.size / 2.0).into()
    }

    pub fn to_view(self, pixel: Point2) -> Point2 {
        self.centre + (pixel - self.middle()) / self.scale
    }

    pub fn to_pixel(self, view: Point2) -> Point2 {
        self.middle() + (view - self.centre) * self.scale
    }

    /// From model space to pixels, with depth to the same scale.
    pub fn projection(&self, view: &Frame) -> Affine {
        let rows = [view.x, view.y, view.z].map(|axis| axis.transpose() * self.scale);
        Affine {
            linear: Matrix3::from_rows(&rows),
            translation: self.to_pixel(Point2::origin()).coords.push(0.0),
        }
    }

    /// The screen, in pixels.
    pub fn area(&self) -> Bounds {
        Bounds { min: Point::origin(), max: self.size.push(0.0).into() }
    }
}
