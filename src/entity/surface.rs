//! Types 81 and 82 (ours): the rational B-spline surface, whole and trimmed.
//! Its display paths are worked out as they are drawn, and never stored.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{MOST_PATHS, Shape, Spline, Stroke};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::region::{self, Outline};
use crate::geometry::surface::NurbsSurface;
use crate::geometry::surfaces::{Patch, Sheet, Skin};
use crate::geometry::{Affine, Point, Point2};

/// The chords in a trimmed path that runs the whole way across.
const CHORDS_ACROSS: f64 = 64.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    pub sheet: NurbsSurface,
    /// How many curves of constant U, and of constant V, show it. The edges count.
    pub paths: [u16; 2],
}

impl Surface {
    /// The parameter that is fixed on each path, and its share.
    fn path_places(&self) -> impl Iterator<Item = (usize, f64)> {
        self.paths.into_iter().enumerate().flat_map(|(fixed, count)| {
            let gaps = count.clamp(2, MOST_PATHS) - 1;
            (0..=gaps).map(move |path| (fixed, f64::from(path) / f64::from(gaps)))
        })
    }

    fn curves(&self) -> impl Iterator<Item = Nurbs> {
        self.path_places().map(|(fixed, share)| self.sheet.path(fixed, share))
    }
}

impl Figure for Surface {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        let paths = [words.integer("number of U paths")?, words.integer("number of V paths")?];
        Ok(Self { sheet: NurbsSurface::read(words)?, paths })
    }

    fn write(&self, words: &mut Writer) {
        self.paths.iter().for_each(|count| words.integer(*count));
        self.sheet.write(words);
    }

    fn type_name(&self) -> &'static str {
        "surface"
    }

    fn facts(&self) -> Vec<Fact> {
        let [u, v] = &self.sheet.bases;
        vec![
            ("degrees", format!("{}, {}", u.degree, v.degree)),
            ("control points", format!("{} by {}", u.count(), v.count())),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.curves().for_each(|curve| draw(Stroke::Spline(curve)));
    }

    fn transform(&mut self, by: &Affine) {
        by.place_all(&mut self.sheet.controls);
    }

    fn patches(&self) -> Vec<Patch> {
        vec![Sheet::Spline(self.sheet.clone()).into()]
    }

    fn area(&self) -> Option<f64> {
        Skin::from(self.patches()).area().ok()
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(self.curves().map(|curve| Spline::from(curve).into()).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TrimmedSurface {
    pub surface: Surface,
    /// Polygons, in shares of U and V.
    pub boundaries: Vec<Outline>,
    /// Whether what is inside the boundaries is the surface, and not holes in it.
    pub keeps_inside: bool,
}

impl TrimmedSurface {
    /// What is left of the line at `height`, among outlines that have that parameter for their Y.
    fn stretches(&self, outlines: &[Outline], height: f64) -> Vec<[f64; 2]> {
        // A boundary that runs along an edge must count as crossed there.
        let height = height.clamp(1e-6, 1.0 - 1e-6);
        let mut ends: Vec<f64> = region::level_crossings(outlines, height).collect();
        ends.extend([0.0, 1.0].iter().filter(|_| !self.keeps_inside));
        ends.sort_by(f64::total_cmp);
        ends.as_chunks().0.iter().copied().filter(|[from, to]| to - from > 1e-6).collect()
    }

    /// The curve on the surface that follows a polyline in its parameters.
    fn traced(&self, places: &[Point2]) -> Vec<Point> {
        let between = |[from, to]: &[Point2; 2]| {
            let (from, to) = (*from, *to);
            let chords = ((to - from).amax() * CHORDS_ACROSS).ceil();
            (1..=chords as u32).map(move |chord| from.lerp(&to, f64::from(chord) / chords))
        };
        let all =
            places.first().copied().into_iter().chain(places.array_windows().flat_map(between));
        all.map(|place| self.surface.sheet.at(place)).collect()
    }

    fn polylines(&self) -> Vec<Vec<Point>> {
        let closed = |corners: &Outline| self.traced(&[&corners[..], &corners[..1]].concat());
        let mut polylines: Vec<Vec<Point>> = self.boundaries.iter().map(closed).collect();
        let swap = |corners: &Outline| corners.iter().map(|corner| corner.yx()).collect();
        let swapped: Vec<Outline> = self.boundaries.iter().map(swap).collect();
        for (fixed, share) in self.surface.path_places() {
            let (outlines, place): (_, fn(f64, f64) -> Point2) = match fixed {
                0 => (&swapped, |share, along| Point2::new(share, along)),
                _ => (&self.boundaries, |share, along| Point2::new(along, share)),
            };
            for ends in self.stretches(outlines, share) {
                polylines.push(self.traced(&ends.map(|along| place(share, along))));
            }
        }
        polylines
    }
}

impl Figure for TrimmedSurface {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let surface = Surface::read(words, heading)?;
        let keeps_inside = words.flag("keep-inside flag")?;
        let boundaries = words.list("number of boundaries", |words| {
            let corners = words.list("number of corners", |words| words.point2(["U", "V"]))?;
            let is_on = |corner: &Point2| corner.iter().all(|share| (0.0..=1.0).contains(share));
            ensure!(!corners.is_empty(), "a boundary has no corners");
            ensure!(corners.iter().all(is_on), "a boundary leaves the surface");
            Ok(corners)
        })?;
        Ok(Self { surface, boundaries, keeps_inside })
    }

    fn write(&self, words: &mut Writer) {
        self.surface.write(words);
        words.integer(self.keeps_inside);
        words.count(self.boundaries.len());
        for corners in &self.boundaries {
            words.count(corners.len());
            words.reals(corners.iter().flat_map(|corner| corner.iter()));
        }
    }

    fn type_name(&self) -> &'static str {
        "trimmed_surface"
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = self.surface.facts();
        facts.push(("boundaries", self.boundaries.len().to_string()));
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        for points in self.polylines() {
            points.array_windows().for_each(|ends| draw(Stroke::Segment(*ends)));
        }
    }

    fn transform(&mut self, by: &Affine) {
        self.surface.transform(by);
    }

    fn patches(&self) -> Vec<Patch> {
        let polygon = |corners: &Outline| {
            let mut corners: Vec<Point> =
                corners.iter().map(|it| Point::new(it.x, it.y, 0.0)).collect();
            corners.dedup();
            corners.truncate(corners.len() - usize::from(corners.first() == corners.last()));
            (corners.len() > 2).then(|| Path::polygon(&corners))
        };
        let loops: Vec<Path> = self
            .boundaries
            .iter()
            .filter_map(polygon)
            .chain((!self.keeps_inside).then(Patch::rim))
            .collect();
        Vec::from_iter(
            (!loops.is_empty())
                .then(|| Patch::trimmed(Sheet::Spline(self.surface.sheet.clone()), &loops)),
        )
    }

    fn area(&self) -> Option<f64> {
        Skin::from(self.patches()).area().ok()
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        let polylines = self.polylines().into_iter();
        Ok(polylines.map(|points| Shape::polyline_through(points, None)).collect())
    }
}
