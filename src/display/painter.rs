//! Painting entities on a device.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::duty::Duties;
use super::grid::SnapGrid;
use super::slab::Slab;
use super::tracer::Tracer;
use super::viewports::{Inset, Porthole};
use super::{Among, Device, Ink, Scene};
use crate::common::{Entry, Flags, Pointer, Symbology};
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::entity::{Shape, Stroke};
use crate::geometry::{Affine, Bounds, Vector2};

/// The arms of the cross that shows a point entity, in the pixels of a screen.
pub const POINT_MARK: f64 = 1.0;

pub struct Painter<'a, D> {
    scene: &'a Scene<'a>,
    device: &'a mut D,
    projection: Affine,
    /// In pixels.
    slab: Option<Slab>,
    highlighting: bool,
    travelled: f64,
    /// The type of the entity whose strokes are coming.
    kind: u8,
    duties: Duties,
    abandon: Option<&'a AtomicBool>,
}

impl<'a, D: Device> Painter<'a, D> {
    pub fn new(scene: &'a Scene<'a>, device: &'a mut D) -> Self {
        Self {
            scene,
            device,
            projection: scene.projection(),
            slab: scene.slab().map(|slab| slab.as_seen(scene.window.scale)),
            highlighting: false,
            travelled: 0.0,
            kind: 0,
            duties: Duties::default(),
            abandon: None,
        }
    }

    /// Painting stops soon after the flag is set.
    pub fn abandoned_by(self, flag: &'a AtomicBool) -> Self {
        Self { abandon: Some(flag), ..self }
    }

    /// The grid, if the modals say that it is shown.
    pub fn grid(&mut self) {
        if self.scene.common.modals.grid_shown {
            SnapGrid::of(self.scene).paint(self.scene, self.device);
        }
    }

    /// The model, or the layout that is being worked on.
    pub fn model(&mut self) -> Result<()> {
        self.highlighting = false;
        for (_, entry) in self.scene.common.in_hand() {
            self.entity(&entry)?;
            let is_blanked = entry.flags.contains(Flags::BLANKED);
            if entry.is_viewport() && !is_blanked && self.scene.among == Among::Shown {
                self.through_viewport(&entry)?;
            }
        }
        Ok(())
    }

    fn through_viewport(&mut self, entry: &Entry) -> Result<()> {
        let Shape::Viewport(viewport) = self.scene.common.decode(entry)?.shape else {
            return Ok(());
        };
        let Some(Porthole { window, projection, corner }) =
            Porthole::of(&viewport, &self.projection, &self.scene.window)
        else {
            return Ok(());
        };
        let scene = Scene::new(self.scene.common, window)?.freezing(&viewport.frozen);
        let mut device = Inset { device: self.device, corner };
        let mut painter =
            Painter { projection, abandon: self.abandon, ..Painter::new(&scene, &mut device) };
        scene.common.model().try_for_each(|(_, entry)| painter.entity(&entry))
    }

    /// Entities that have been deleted since they were chosen are passed over.
    pub fn highlight(&mut self, pointers: &[Pointer]) -> Result<()> {
        self.highlighting = true;
        let common = self.scene.common;
        let mut entries = pointers.iter().filter_map(|pointer| common.entry(*pointer).ok());
        entries.try_for_each(|entry| self.entity(&entry))
    }

    /// A highlighted stroke in model space that is no part of any entity, such as a rubber band.
    pub fn aid(&mut self, stroke: Stroke) {
        let stroke = stroke.placed(&self.projection);
        self.tracer(Ink::Highlight, &[]).stroke(&stroke);
    }

    fn entity(&mut self, entry: &Entry) -> Result<()> {
        Walk::new(self.scene.common, Some(self.projection)).entity(entry, self)
    }

    fn take_pen(&mut self, stroke: &Stroke, symbology: &Symbology) {
        if self.device.has_pens() {
            self.device.take_pen(self.scene.resolve(*symbology).pen, self.duties.of(stroke));
        }
    }

    fn draw(&mut self, stroke: Stroke, symbology: &Symbology) {
        let (ink, pattern) = self.scene.appearance(symbology, self.kind);
        self.take_pen(&stroke, symbology);
        let mark = self.device.point_mark();
        let mut tracer = self.tracer(ink, pattern);
        let Stroke::Dot(point) = stroke else { return tracer.stroke(&stroke) };
        for arm in [Vector2::x(), Vector2::y()].map(|axis| axis * mark) {
            tracer.solid(point.xy() - arm, point.xy() + arm);
        }
    }

    fn tracer<'t>(&'t mut self, ink: Ink, pattern: &'t [f64]) -> Tracer<'t, D> {
        let scale = self.scene.window.scale * self.scene.common.modals.font_scale;
        let pattern_scale = self.device.pattern_scale(pattern, scale);
        Tracer {
            device: self.device,
            window: &self.scene.window,
            ink: if self.highlighting { Ink::Highlight } else { ink },
            pattern,
            pattern_scale,
            travelled: &mut self.travelled,
        }
    }
}

/// Stretches a pattern a little if its gaps would otherwise close up between the pixels.
pub fn legible_scale(pattern: &[f64], scale: f64) -> f64 {
    const NARROWEST_GAP: f64 = 2.0;
    const MOST_STRETCH: f64 = 5.0;
    let gaps = pattern.iter().filter(|length| **length < 0.0);
    let wanted = gaps.fold(scale, |wanted, gap| wanted.max(NARROWEST_GAP / -gap));
    if wanted <= scale * MOST_STRETCH { wanted } else { scale }
}

impl<D: Device> Visitor for Painter<'_, D> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        // Extents hold a text's capitals; its tails and accents reach a little further.
        let size = visit.bounds.size().xy();
        let reach = visit.bounds.grown(POINT_MARK + size.min() / 2.0);
        if !reach.overlaps_in_plan(&self.scene.window.area())
            || !self.scene.shows(visit)
            || self.abandon.is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return false;
        }
        (self.travelled, self.kind) = (0.0, visit.entry.kind);
        if self.device.is_plotter() && !self.duties.enter(visit.entry, self.scene.common) {
            return false;
        }
        if size.max() >= 1.0 || visit.entry.is_point() || self.slab.is_some() {
            return true;
        }
        let (ink, _) = self.scene.appearance(&visit.symbology, self.kind);
        let speck = Stroke::Dot(visit.bounds.centre());
        self.take_pen(&speck, &visit.symbology);
        self.tracer(ink, &[]).stroke(&speck);
        false
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology) {
        match self.slab {
            Some(slab) => slab.cut(stroke).into_iter().for_each(|part| self.draw(part, symbology)),
            None => self.draw(stroke, symbology),
        }
    }

    fn handed_down(&self, instance: Symbology) -> Symbology {
        self.scene.resolve(instance)
    }
}

struct Outline<'a> {
    scene: &'a Scene<'a>,
    bounds: Bounds,
}

impl Visitor for Outline<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        !self.bounds.contains(&visit.bounds) && self.scene.shows(visit)
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        stroke.extend(&mut self.bounds);
    }
}

/// The tight box around all that is visible, in the view's coordinates.
pub fn picture_bounds(scene: &Scene<'_>) -> Result<Bounds> {
    let walk = Walk::new(scene.common, Some(scene.view.model_to_local()));
    let mut outline = Outline { scene, bounds: Bounds::EMPTY };
    for (_, entry) in scene.common.in_hand() {
        walk.entity(&entry, &mut outline)?;
    }
    Ok(outline.bounds)
}
