//! The grid: where the crosshair snaps to when nothing else is near, and the dots that show it.

use super::{Device, Ink, Scene};
use crate::common::Colour;
use crate::geometry::{Bounds, Point2, Vector2};

/// In pixels: the least spacing of a grid that suits the zoom, and of the dots that show any grid.
const FINEST_AUTOMATIC: f64 = 4.5;
const FINEST_SHOWN: f64 = 6.0;
pub(super) const GREY: Ink = Ink::Colour(Colour::Index(8));

/// In the XT and YT of a scene's plane.
pub struct SnapGrid {
    origin: Point2,
    spacing: Vector2,
}

impl SnapGrid {
    pub fn of(scene: &Scene<'_>) -> Self {
        let modals = &scene.common.modals;
        let least = FINEST_AUTOMATIC * scene.fineness / scene.window.scale;
        let automatic =
            || if modals.is_in_feet_and_inches() { round_inches(least) } else { round_up(least) };
        let across = modals.grid.unwrap_or_else(automatic);
        let spacing = Vector2::new(across, modals.grid_dy.unwrap_or(across));
        Self { origin: modals.grid_origin.into(), spacing }
    }

    pub fn nearest_node(&self, place: Point2) -> Point2 {
        // Dividing by 10 gives 0.3, where multiplying by 0.1 would not.
        let node = |offset: f64, spacing: f64| match (offset / spacing).round() {
            steps if spacing < 1.0 => steps / (1.0 / spacing),
            steps => steps * spacing,
        };
        self.origin + (place - self.origin).zip_map(&self.spacing, node)
    }

    /// Where the nodes are too close to tell apart, every second, fifth or tenth is shown, and so on.
    pub fn paint(&self, scene: &Scene<'_>, device: &mut impl Device) {
        let window = scene.window;
        let foreshortening = scene.plane.frame.z.dot(&scene.view.z).abs();
        let finest = FINEST_SHOWN * scene.fineness / window.scale / foreshortening;
        let thinned = |spacing: f64| spacing * round_up(finest / spacing).max(1.0);
        let shown = Self { spacing: self.spacing.map(thinned), ..*self };
        let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]
            .map(|shares| window.size.component_mul(&Vector2::from(shares)));
        let seen = Bounds::around(
            corners.map(|corner| scene.behind(corner.into()).coords.push(0.0).into()),
        );
        let first = shown.nearest_node(seen.min.xy());
        let along = |axis: usize| {
            let (step, count) = (shown.spacing[axis], seen.size()[axis] / shown.spacing[axis]);
            (0..count.min(window.size.norm()) as u32 + 2)
                .map(move |count| first[axis] + step * f64::from(count))
        };
        for node in along(0).flat_map(|x| along(1).map(move |y| Point2::new(x, y))) {
            let pixel = scene.to_pixel(scene.plane.to_model(node));
            if (0..2).all(|axis| (0.0..window.size[axis]).contains(&pixel[axis])) {
                device.vector(pixel, pixel, GREY);
            }
        }
    }
}

/// The first of 1, 2, 5, 10, 20 ... times a power of ten that is at least `least`.
fn round_up(least: f64) -> f64 {
    let decade = 10f64.powi(least.log10().floor() as i32);
    let steps = [1.0, 2.0, 5.0].map(|step| step * decade);
    steps.into_iter().find(|spacing| *spacing >= least).unwrap_or(10.0 * decade)
}

/// Halves of an inch, then parts of a foot, then round numbers of feet.
fn round_inches(least: f64) -> f64 {
    if least <= 1.0 {
        return least.log2().ceil().exp2();
    }
    let parts_of_a_foot = [2.0, 3.0, 6.0, 12.0].into_iter().find(|spacing| *spacing >= least);
    parts_of_a_foot.unwrap_or_else(|| 12.0 * round_up(least / 12.0))
}
