//! What is under the crosshair: the entity that a pick would take, and the place it would snap to.

use anyhow::Result;

use super::grid::SnapGrid;
use super::lens::Lens;
use super::tracer::{Tracer, silhouette};
use super::{Device, Ink, Scene};
use crate::common::{Entry, Pointer, Symbology};
use crate::entity::Stroke;
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::geometry::planar::{self, Curve, Segment};
use crate::geometry::region::{self, Outline};
use crate::geometry::{Affine, Bounds, Frame, Point, Point2};

/// How near is near enough, in pixels: a little over a character cell.
const APERTURE: f64 = 4.5;
/// How many of the nearest strokes are tried against each other for intersections.
const CROSSING_STROKES: usize = 8;
/// Of the entities that are smaller than a pixel, only so many of the nearest are looked at.
const MOST_SPECKS: usize = 100;
/// Enough for any real tangle, so that pointing at a pile of a million entities stays quick.
const MOST_STROKES: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SnapKind {
    Point,
    End,
    Intersection,
    Centre,
    Middle,
    Grid,
}

impl SnapKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "POINT",
            Self::End => "END",
            Self::Intersection => "INTERSECTION",
            Self::Centre => "CENTER",
            Self::Middle => "MIDDLE",
            Self::Grid => "GRID",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    pub kind: SnapKind,
    pub point: Point,
    /// The point entity that it is, if it is one.
    pub source: Option<Pointer>,
}

/// A stroke in model space, its entity, and how far it is from the crosshair in pixels.
struct Nearby {
    pointer: Pointer,
    stroke: Stroke,
    distance: f64,
}

/// Collects the strokes of entities whose boxes are near a pixel.
struct Probe<'a> {
    scene: &'a Scene<'a>,
    projection: Affine,
    lens: Option<Lens>,
    pixel: Point2,
    current: Option<Pointer>,
    found: Vec<Nearby>,
    strokes_left: usize,
}

impl Probe<'_> {
    fn around(
        scene: &Scene<'_>,
        pixel: Point2,
        accept: impl Fn(&Entry) -> bool,
    ) -> Result<Vec<Nearby>> {
        let projection = scene.projection();
        let mut probe = Probe {
            scene,
            projection,
            lens: scene.lens(&projection),
            pixel,
            current: None,
            found: Vec::new(),
            strokes_left: MOST_STROKES,
        };
        let walk = Walk::new(scene.common, None).with(scene.surfaces(scene.view.z));
        let near = scene.near_pixel(pixel, APERTURE, MOST_SPECKS);
        let is_crowded = near.as_ref().is_some_and(|near| near.len() > MOST_SPECKS);
        let entries = scene.common.in_hand_among(near).filter(|(_, entry)| accept(entry));
        let mut specks = Vec::new();
        for (pointer, entry) in entries {
            match is_crowded.then(|| probe.distance_of_speck(&entry)).flatten() {
                Some(_) if !scene.shows_entry(&entry) => {}
                Some(distance) => specks.push((distance, pointer)),
                None => probe.take(&walk, pointer, &entry)?,
            }
        }
        if specks.len() > MOST_SPECKS {
            specks.select_nth_unstable_by(MOST_SPECKS, |a, b| a.0.total_cmp(&b.0));
        }
        for (_, pointer) in specks.into_iter().take(MOST_SPECKS) {
            probe.take(&walk, pointer, &scene.common.entry(pointer)?)?;
        }
        probe.found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        Ok(probe.found)
    }

    fn take(&mut self, walk: &Walk<'_>, pointer: Pointer, entry: &Entry) -> Result<()> {
        self.current = Some(pointer);
        walk.entity(entry, self)
    }

    /// `None` for a point, and for what is larger than a pixel.
    fn distance_of_speck(&self, entry: &Entry) -> Option<f64> {
        let is_speck = entry.bounds.diagonal() * self.scene.window.scale < 1.0 && !entry.is_point();
        is_speck.then(|| (self.projection.point(entry.bounds.centre()).xy() - self.pixel).norm())
    }

    fn measure(&mut self, stroke: Stroke) {
        let (seen, to) =
            (stroke.clone().placed(&self.projection), |it: &_| distance_in_pixels(it, self.pixel));
        let distance = match self.lens {
            Some(lens) => lens.strokes(seen).iter().map(to).fold(f64::INFINITY, f64::min),
            None => to(&seen),
        };
        let is_centred = matches!(&stroke, Stroke::Arc(arc) if self.is_near(arc.centre));
        if let Some(pointer) = self.current.filter(|_| distance <= APERTURE || is_centred) {
            self.found.push(Nearby { pointer, stroke, distance });
        }
    }

    fn is_near(&self, point: Point) -> bool {
        (self.scene.to_pixel(point) - self.pixel).norm() <= APERTURE
    }
}

impl Visitor for Probe<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        let on_screen = visit.bounds.placed(&self.projection);
        let on_screen = self.lens.map_or(on_screen, |lens| lens.bounds(&on_screen));
        // An arc's centre can be snapped to, and may lie outside its box.
        let margin = if visit.entry.is_circle() { on_screen.size().max() } else { 0.0 };
        let pixel = self.pixel.coords.push(0.0).into();
        let is_near =
            on_screen.grown(APERTURE + margin).overlaps_in_plan(&Bounds { min: pixel, max: pixel });
        is_near && self.strokes_left > 0 && self.scene.shows(visit)
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        self.strokes_left = self.strokes_left.saturating_sub(1);
        match self.scene.slab() {
            Some(slab) => slab.cut(stroke).into_iter().for_each(|part| self.measure(part)),
            None => self.measure(stroke),
        }
    }
}

/// A device that only measures, so that picking sees the very vectors that are drawn.
struct Ruler {
    pixel: Point2,
    nearest: f64,
}

impl Device for Ruler {
    fn vector(&mut self, start: Point2, end: Point2, _: Ink) {
        self.nearest =
            self.nearest.min(Curve::Segment(Segment { start, end }).distance(self.pixel));
    }

    fn area(&mut self, outlines: &[Outline], _: Ink) {
        if region::contains(outlines, self.pixel) {
            // Not zero, so that a line drawn over an area can still be picked.
            self.nearest = self.nearest.min(APERTURE / 2.0);
        }
    }

    fn legible_height(&self) -> f64 {
        0.0
    }

    fn label(&mut self, _: &str, _: Point2, _: f64, _: Ink) -> bool {
        false
    }
}

fn distance_in_pixels(stroke: &Stroke, pixel: Point2) -> f64 {
    // A window of its own around the pixel, which may be off the screen if it was typed.
    let window = super::Window { centre: pixel, scale: 1.0, size: [2.0 * APERTURE; 2].into() };
    let stroke = silhouette(stroke);
    let mut ruler = Ruler { pixel: window.middle(), nearest: f64::INFINITY };
    let (device, ink, travelled) = (&mut ruler, Ink::Highlight, &mut 0.0);
    let mut tracer =
        Tracer { device, window: &window, ink, pattern: &[], pattern_scale: 1.0, travelled };
    tracer.stroke(&stroke.placed(&window.projection(&Frame::MODEL)));
    ruler.nearest
}

/// The nearest visible entity that `accept` takes. A point wins over the curve that it lies on.
pub fn pick(
    scene: &Scene<'_>,
    pixel: Point2,
    accept: impl Fn(&Entry) -> bool,
) -> Result<Option<Pointer>> {
    let mut near = Probe::around(scene, pixel, accept)?;
    near.retain(|nearby| nearby.distance <= APERTURE);
    let is_close_point = |nearby: &&Nearby| {
        matches!(nearby.stroke, Stroke::Dot(_))
            && nearby.distance <= near[0].distance + APERTURE / 2.0
    };
    Ok(near.iter().find(is_close_point).or(near.first()).map(|nearby| nearby.pointer))
}

/// The nearest feature of the drawing, or failing that the nearest node of the grid.
pub fn snap(scene: &Scene<'_>, pixel: Point2) -> Result<Snap> {
    let near = Probe::around(scene, pixel, |_| true)?;
    let mut snaps: Vec<Snap> = near.iter().flat_map(|nearby| features(scene, nearby)).collect();
    let nearest = &near[..near.len().min(CROSSING_STROKES)];
    for (index, first) in nearest.iter().enumerate() {
        for second in &nearest[index + 1..] {
            let crossings = crossings(&scene.view, &first.stroke, &second.stroke).into_iter();
            snaps.extend(crossings.map(|point| Snap {
                kind: SnapKind::Intersection,
                point,
                source: None,
            }));
        }
    }
    let distance = |snap: &Snap| (scene.to_pixel(snap.point) - pixel).norm();
    // Where several coincide, the earlier kind is the more exact and the more telling.
    let rank = |snap: &Snap| distance(snap) + 0.01 * f64::from(snap.kind as u8);
    let best = snaps
        .into_iter()
        .filter(|snap| distance(snap) <= APERTURE)
        .min_by(|a, b| rank(a).total_cmp(&rank(b)));
    Ok(best.unwrap_or_else(|| grid_node(scene, pixel)))
}

fn features(scene: &Scene<'_>, nearby: &Nearby) -> Vec<Snap> {
    let at = |kind, point| Snap { kind, point, source: None };
    let (end, middle) = (SnapKind::End, SnapKind::Middle);
    match &nearby.stroke {
        Stroke::Dot(point) => {
            let is_own_entity =
                scene.common.entry(nearby.pointer).is_ok_and(|entry| entry.is_point());
            vec![Snap {
                source: is_own_entity.then_some(nearby.pointer),
                ..at(SnapKind::Point, *point)
            }]
        }
        Stroke::Segment([from, to]) => {
            vec![at(end, *from), at(end, *to), at(middle, nalgebra::center(from, to))]
        }
        Stroke::Arc(arc) if arc.is_closed() => vec![at(SnapKind::Centre, arc.centre)],
        Stroke::Arc(arc) => vec![
            at(SnapKind::Centre, arc.centre),
            at(end, arc.along(0.0)),
            at(end, arc.along(1.0)),
            at(middle, arc.along(0.5)),
        ],
        Stroke::Area(corners) => corners.iter().map(|corner| at(end, *corner)).collect(),
        Stroke::Spline(curve) => curve.ends().map(|point| at(end, point)).to_vec(),
        Stroke::Ray(ray) => vec![at(end, ray.origin)],
        Stroke::Region { .. } | Stroke::Text { .. } => Vec::new(),
    }
}

/// Where two strokes are seen to cross, on the first of them.
fn crossings(view: &Frame, first: &Stroke, second: &Stroke) -> Vec<Point> {
    let (Some(first_curve), Some(second_curve)) = (as_seen(view, first), as_seen(view, second))
    else {
        return Vec::new();
    };
    let on_first = |seen: Point2| match (first, first_curve) {
        (Stroke::Segment([from, to]), Curve::Segment(segment)) => {
            Some(from.lerp(to, segment.share_at(seen)))
        }
        (Stroke::Arc(arc), _) => Some(view.to_model(seen, view.to_local(arc.centre).z)),
        _ => None,
    };
    planar::crossings(&first_curve, &second_curve).into_iter().filter_map(on_first).collect()
}

/// A stroke in a view's XT and YT, if it is a line or a circular arc there.
fn as_seen(view: &Frame, stroke: &Stroke) -> Option<Curve> {
    match stroke.clone().placed(&view.model_to_local()) {
        Stroke::Segment([start, end]) => {
            Some(Curve::Segment(Segment { start: start.xy(), end: end.xy() }))
        }
        Stroke::Arc(arc) => arc.as_circular().map(Curve::Arc),
        _ => None,
    }
}

fn grid_node(scene: &Scene<'_>, pixel: Point2) -> Snap {
    let node = SnapGrid::of(scene).nearest_node(scene.behind(pixel));
    Snap { kind: SnapKind::Grid, point: scene.plane.to_model(node), source: None }
}
