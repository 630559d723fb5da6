//! A region of the work view, and which side of it an entity is on.

use anyhow::{Result, ensure};

use super::tracer::{Tracer, silhouette};
use super::{Device, Ink, Scene, Window};
use crate::common::{Entry, Symbology};
use crate::entity::Stroke;
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::geometry::region::{self, Outline};
use crate::geometry::{Bounds, Point2, Vector, Vector2};

/// Entities are traced as if on a screen this many pixels wide, which the region all but fills.
const PIXELS: f64 = 1e5;
/// What is within this many pixels of the fence is on it.
const ON_THE_FENCE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// No part of the entity is beyond the fence.
    Inside,
    /// Some part is within the fence, or touches it.
    Crossing,
    /// No part is.
    Outside,
}

impl Side {
    pub const ALL: [Self; 3] = [Self::Inside, Self::Crossing, Self::Outside];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["INSIDE", "CROSSING", "OUTSIDE"];
}

pub struct Fence {
    window: Window,
    /// In the window's pixels.
    outline: Outline,
}

impl Fence {
    /// Two corners give a box, and more a polygon.
    pub fn through(corners: &[Point2]) -> Result<Self> {
        let bounds = Bounds::around(corners.iter().map(|corner| corner.coords.push(0.0).into()));
        let window = Window { size: Vector2::repeat(PIXELS), ..Window::UNIT }.fitted(&bounds);
        let mut outline: Outline = corners.iter().map(|corner| window.to_pixel(*corner)).collect();
        if let [near, far] = outline[..] {
            outline = vec![near, Point2::new(far.x, near.y), far, Point2::new(near.x, far.y)];
        }
        let turns = |[from, to]: &[Point2; 2]| (from - outline[0]).perp(&(to - outline[0])).abs();
        let has_area = outline.array_windows().any(|edge| turns(edge) > ON_THE_FENCE);
        ensure!(has_area, "the region has no area: its corners are all in line");
        Ok(Self { window, outline })
    }

    /// What the scene does not show is on neither side.
    pub fn takes(&self, side: Side, entry: &Entry, scene: &Scene<'_>) -> Result<bool> {
        let mut survey = Survey { fence: self, scene, found: Found::default(), was_traced: false };
        let projection = self.window.projection(&scene.view);
        Walk::new(scene.common, Some(projection))
            .with(scene.surfaces(Vector::z()))
            .entity(entry, &mut survey)?;
        let Found { within, beyond } = survey.found;
        Ok(match side {
            Side::Inside => within && !beyond,
            Side::Crossing => within,
            Side::Outside => beyond && !within,
        })
    }

    fn edges(&self) -> impl Iterator<Item = (Point2, Point2)> {
        self.outline.iter().copied().zip(self.outline.iter().copied().cycle().skip(1))
    }

    fn holds(&self, point: Point2) -> bool {
        let is_on = |(from, to): (Point2, Point2)| {
            let share = (point - from).dot(&(to - from)) / (to - from).norm_squared();
            (from.lerp(&to, share.clamp(0.0, 1.0)) - point).norm() <= ON_THE_FENCE
        };
        region::contains(std::slice::from_ref(&self.outline), point) || self.edges().any(is_on)
    }

    /// The shares of a vector at which it crosses the lines of the edges, and its ends, in order.
    /// Between two of them it keeps to one side.
    fn cuts(&self, from: Point2, to: Point2) -> Vec<f64> {
        let share = |(start, end): (Point2, Point2)| {
            (start - from).perp(&(end - start)) / (to - from).perp(&(end - start))
        };
        let crossings = self.edges().map(share).filter(|share| (0.0..1.0).contains(share));
        let mut cuts: Vec<f64> = crossings.chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts
    }
}

/// Where the parts of an entity have been found so far.
#[derive(Default)]
struct Found {
    within: bool,
    beyond: bool,
}

/// Visits an entity's strokes, and is the device on which they are traced.
struct Survey<'a> {
    fence: &'a Fence,
    scene: &'a Scene<'a>,
    found: Found,
    /// Whether the stroke in hand has reached the window.
    was_traced: bool,
}

impl Survey<'_> {
    fn note(&mut self, point: Point2) {
        if self.fence.holds(point) { self.found.within = true } else { self.found.beyond = true }
    }
}

impl Visitor for Survey<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        if self.found.within && self.found.beyond || !self.scene.shows(visit) {
            return false;
        }
        let is_near = visit.bounds.overlaps_in_plan(&self.fence.window.area());
        self.found.beyond |= !is_near;
        is_near
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        let (stroke, window) = (silhouette(&stroke), self.fence.window);
        if let Stroke::Region { outlines, placement, .. } = &stroke {
            // One of its islands may be wholly off the window.
            outlines.iter().flatten().for_each(|at| self.note(placement.flat_point(*at).xy()));
        }
        self.was_traced = false;
        let (device, ink, travelled) = (&mut *self, Ink::Highlight, &mut 0.0);
        Tracer { device, window: &window, ink, pattern: &[], pattern_scale: 1.0, travelled }
            .stroke(&stroke);
        self.found.beyond |= !self.was_traced;
    }
}

impl Device for Survey<'_> {
    fn vector(&mut self, from: Point2, to: Point2, _: Ink) {
        self.was_traced = true;
        let cuts = self.fence.cuts(from, to);
        let middles = cuts.array_windows().map(|[first, second]| first.midpoint(*second));
        for share in middles.chain(cuts.iter().copied()) {
            self.note(from.lerp(&to, share));
        }
    }

    /// An area may cover the whole region, with no edge in it.
    fn area(&mut self, outlines: &[Outline], _: Ink) {
        self.found.within |= region::contains(outlines, self.fence.outline[0]);
    }

    fn legible_height(&self) -> f64 {
        0.0
    }

    fn label(&mut self, _: &str, _: Point2, _: f64, _: Ink) -> bool {
        false
    }
}
