//! Painting entities on a device.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::duty::{Duties, Duty};
use super::grid::SnapGrid;
use super::hidden::{Gatherer, Hider};
use super::lens::Lens;
use super::slab::Slab;
use super::tracer::Tracer;
use super::viewports::{Inset, Porthole};
use super::{Among, Device, Ink, Scene};
use crate::common::{Entry, Flags, HiddenLines, Pen, Pointer, Symbology};
use crate::device::PIXELS_PER_MILLIMETRE;
use crate::entity::walk::{Surfaces, Visit, Visitor, Walk};
use crate::entity::{Entity, Shape, Stroke};
use crate::geometry::overdraw::Trace;
use crate::geometry::{Affine, Point, Vector, Vector2};

/// The arms of the cross that shows a point entity, in the pixels of a screen.
pub const POINT_MARK: f64 = 1.0;
/// In pixels: how far a facet that hides lines may be from its surface.
const HIDING_TOLERANCE: f64 = 0.5;
/// In millimetres of paper, whatever the scale.
const HIDDEN_PATTERN: [f64; 2] = [2.0, -1.0];

pub struct Painter<'a, D> {
    scene: &'a Scene<'a>,
    device: &'a mut D,
    projection: Affine,
    /// In pixels.
    slab: Option<Slab>,
    lens: Option<Lens>,
    /// That of the entity in hand, if its silhouettes must be found through the lens.
    outlined: Option<Symbology>,
    highlighting: bool,
    travelled: f64,
    /// The type of the entity whose strokes are coming.
    kind: u8,
    is_drafting: bool,
    duties: Duties,
    abandon: Option<&'a AtomicBool>,
    /// While the model is painted without its hidden lines.
    hider: Option<Hider>,
    /// Hidden lines are dashed last, so that none is drawn twice or over a visible one.
    traces: Vec<Trace<(Ink, Pen)>>,
}

impl<'a, D: Device> Painter<'a, D> {
    pub fn new(scene: &'a Scene<'a>, device: &'a mut D) -> Self {
        Self {
            scene,
            device,
            projection: scene.projection(),
            slab: scene.slab().map(|slab| slab.as_seen(scene.window.scale)),
            lens: scene.lens(&scene.projection()),
            outlined: None,
            highlighting: false,
            travelled: 0.0,
            kind: 0,
            is_drafting: false,
            duties: Duties::default(),
            abandon: None,
            hider: None,
            traces: Vec::new(),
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
        self.find_what_hides(self.scene.common.in_hand())?;
        for (_, entry) in self.scene.common.in_hand_among(self.worth_painting()) {
            if self.is_abandoned() {
                break;
            }
            self.entity(&entry)?;
            let is_blanked = entry.flags.contains(Flags::BLANKED);
            if entry.is_viewport() && !is_blanked && self.scene.among == Among::Shown {
                self.through_viewport(&entry)?;
            }
        }
        self.dash_hidden_lines();
        Ok(())
    }

    /// `None` for all. A plotter draws everything, once.
    fn worth_painting(&self) -> Option<Vec<Pointer>> {
        let (scene, dot) = (self.scene, self.device.dot_size());
        let near = || scene.near(&scene.window.area().grown(POINT_MARK));
        (!self.device.is_plotter()).then(|| near().or_else(|| scene.sifted(dot, self.abandon)))?
    }

    fn is_abandoned(&self) -> bool {
        self.abandon.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn find_what_hides(&mut self, entries: impl Iterator<Item = (Pointer, Entry)>) -> Result<()> {
        if self.scene.hidden_lines != HiddenLines::Shown {
            let (scene, abandon, lens) = (self.scene, self.abandon, self.lens);
            let is_wanted = |visit: &Visit<'_>| {
                let goes_on = abandon.is_none_or(|flag| !flag.load(Ordering::Relaxed));
                let bounds = lens.map_or(visit.bounds, |lens| lens.bounds(&visit.bounds));
                goes_on && bounds.overlaps_in_plan(&scene.window.area()) && scene.shows(visit)
            };
            let gatherer =
                Gatherer::new(scene.common, &is_wanted, self.slab, HIDING_TOLERANCE).through(lens);
            self.hider = Some(gatherer.hider(entries.map(|(_, entry)| entry), self.projection)?);
        }
        Ok(())
    }

    /// What is not a curve or a point is never hidden, and neither is drafting.
    fn draw_visible(&mut self, stroke: Stroke, symbology: &Symbology) {
        let Some(hider) = self.hider.as_ref().filter(|_| !self.is_drafting) else {
            return self.draw(stroke, symbology);
        };
        let Some(path) = stroke.path() else {
            let is_hidden = matches!(stroke, Stroke::Dot(point) if hider.hides(point));
            return if !is_hidden {
                self.draw(stroke, symbology)
            };
        };
        let tag =
            (self.scene.appearance(symbology, self.kind).0, self.scene.resolve(*symbology).pen);
        for (path, is_hidden) in hider.split(&path) {
            if !is_hidden {
                Stroke::of_path(&path, &mut |stroke| self.draw(stroke, symbology));
            }
            if self.scene.hidden_lines == HiddenLines::Dashed {
                self.traces.push(Trace { path, is_hidden, tag });
            }
        }
    }

    fn dash_hidden_lines(&mut self) {
        let traces = std::mem::take(&mut self.traces);
        if self.hider.take().is_none() || self.is_abandoned() {
            return;
        }
        let unit = if self.device.is_plotter() {
            PIXELS_PER_MILLIMETRE
        } else {
            2.0 * self.scene.fineness.sqrt()
        };
        for Trace { path, tag: (ink, pen), .. } in
            Hider::flat_drawing(traces, HIDING_TOLERANCE / 2.0)
                .into_iter()
                .filter(|it| it.is_hidden)
        {
            if self.device.has_pens() {
                self.device.take_pen(pen, Duty::Annotation);
            }
            self.travelled = 0.0;
            let mut tracer = Tracer { pattern_scale: unit, ..self.tracer(ink, &HIDDEN_PATTERN) };
            Stroke::of_path(&path, &mut |stroke| tracer.stroke(&stroke));
        }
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
        painter.find_what_hides(scene.common.model())?;
        scene.common.model().try_for_each(|(_, entry)| painter.entity(&entry))?;
        painter.dash_hidden_lines();
        Ok(())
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
        for part in
            self.lens.map_or_else(|| vec![stroke.clone()], |lens| lens.strokes(stroke.clone()))
        {
            self.tracer(Ink::Highlight, &[]).stroke(&part);
        }
    }

    pub(super) fn entity(&mut self, entry: &Entry) -> Result<()> {
        let surfaces = match self.scene.surfaces(Vector::z()) {
            Surfaces::Seen { eye: Some(_), has_paths } if self.lens.is_some() => {
                self.outlined = Some(entry.symbology);
                Surfaces::Seen { eye: None, has_paths }
            }
            parallel => parallel,
        };
        Walk::new(self.scene.common, Some(self.projection)).with(surfaces).entity(entry, self)
    }

    fn draw_seen(&mut self, stroke: Stroke, symbology: &Symbology) {
        match self.lens {
            Some(lens) => {
                lens.strokes(stroke).into_iter().for_each(|part| self.draw_visible(part, symbology))
            }
            None => self.draw_visible(stroke, symbology),
        }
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
        let bounds = self.lens.map_or(visit.bounds, |lens| lens.bounds(&visit.bounds));
        // Extents hold a text's capitals; its tails and accents reach a little further.
        let size = bounds.size().xy();
        let reach = bounds.grown(POINT_MARK + size.min() / 2.0);
        if bounds.is_empty()
            || !reach.overlaps_in_plan(&self.scene.window.area())
            || !self.scene.shows(visit)
            || self.is_abandoned()
        {
            return false;
        }
        (self.travelled, self.kind) = (0.0, visit.entry.kind);
        self.outlined = self.outlined.map(|_| visit.symbology);
        self.is_drafting = visit.entry.is_annotation() || matches!(self.kind, 32..=40 | 86 | 87);
        if self.device.is_plotter() && !self.duties.enter(visit.entry, self.scene.common) {
            return false;
        }
        if size.max() >= 1.0 || visit.entry.is_point() || self.slab.is_some() {
            return true;
        }
        let (ink, _) = self.scene.appearance(&visit.symbology, self.kind);
        let speck = Stroke::Dot(bounds.centre());
        if self.hider.as_ref().is_some_and(|hider| hider.hides(bounds.centre())) {
            return false;
        }
        self.take_pen(&speck, &visit.symbology);
        self.tracer(ink, &[]).stroke(&speck);
        false
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        let (Some(lens), Some(symbology), Some(by)) = (self.lens, self.outlined, placement) else {
            return Ok(());
        };
        let slab = self.slab.map(|slab| Slab {
            depths: slab.depths.map(|depth| lens.point(Point::new(0.0, 0.0, depth)).z),
            ..slab
        });
        for path in
            self.scene.common.patches(entity)?.iter().flat_map(|it| lens.silhouettes(it, by))
        {
            Stroke::of_path(&path, &mut |stroke| {
                let parts =
                    slab.map_or_else(|| vec![stroke.clone()], |slab| slab.cut(stroke.clone()));
                parts.into_iter().for_each(|part| self.draw_visible(part, &symbology));
            });
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology) {
        match self.slab {
            Some(slab) => {
                slab.cut(stroke).into_iter().for_each(|part| self.draw_seen(part, symbology))
            }
            None => self.draw_seen(stroke, symbology),
        }
    }

    fn handed_down(&self, instance: Symbology) -> Symbology {
        self.scene.resolve(instance)
    }
}
