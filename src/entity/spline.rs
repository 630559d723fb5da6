//! Type 80 (ours): the rational B-spline curve.

use anyhow::Result;

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::{Path, station_among};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Frame, Point, Vector};
use crate::text::numbers;

#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    /// In model space. This alone gives the shape.
    pub curve: Nurbs,
    /// Its source called it closed or periodic.
    pub closed: bool,
    /// The points that it was fitted through, if its source gave them.
    pub fit_points: Vec<Point>,
    /// The directions at the ends of that fit; zero where none was given.
    pub fit_directions: [Vector; 2],
}

impl From<Nurbs> for Spline {
    fn from(curve: Nurbs) -> Self {
        Self { curve, closed: false, fit_points: Vec::new(), fit_directions: [Vector::zeros(); 2] }
    }
}

impl Nurbs {
    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let degree = words.integer("degree")?;
        let knots = words.list("number of knots", |words| words.real("knot"))?;
        let controls = words.points("number of control points")?;
        Self::new(
            degree,
            knots,
            controls,
            words.list("number of weights", |words| words.real("weight"))?,
        )
    }

    pub(super) fn write(&self, words: &mut Writer) {
        words.count(self.degree);
        words.counted_reals(&self.knots);
        words.points(&self.controls);
        words.counted_reals(&self.weights);
    }

    /// The chord tolerance at which a polyline may stand in for it.
    pub fn usual_tolerance(&self) -> f64 {
        let hull = Bounds::around(self.controls.iter().copied());
        (super::CHORD_SHARE * hull.size().norm() / 2.0)
            .max(crate::geometry::tolerance(0.0, hull.reach()))
    }
}

impl Spline {
    /// The station at a share of its parameter.
    pub fn station_at(&self, share: f64) -> f64 {
        let knots = &self.curve.knots[self.curve.degree..=self.curve.controls.len()];
        let widths = knots.array_windows().map(|[from, to]| to - from).filter(|width| *width > 0.0);
        let widths =
            widths.zip(self.curve.pieces()).filter(|(_, piece)| piece.hull().size().norm() > 0.0);
        station_among(&widths.map(|(width, _)| width).collect::<Vec<_>>(), share)
    }

    /// The model's XY plane at some depth, if the curve lies in one.
    pub fn level_plane(&self) -> Option<Plane> {
        let depth = self.curve.controls[0].z;
        self.curve
            .controls
            .iter()
            .all(|point| point.z == depth)
            .then_some(Plane { frame: Frame::MODEL, depth })
    }
}

impl Figure for Spline {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        Ok(Self {
            curve: Nurbs::read(words)?,
            closed: words.flag("closed flag")?,
            fit_points: words.points("number of fit points")?,
            fit_directions: [words.vector("start direction")?, words.vector("end direction")?],
        })
    }

    fn write(&self, words: &mut Writer) {
        self.curve.write(words);
        words.integer(self.closed);
        words.points(&self.fit_points);
        words.reals(self.fit_directions.iter().flatten());
    }

    fn type_name(&self) -> &'static str {
        "spline"
    }

    fn facts(&self) -> Vec<Fact> {
        let [start, end] = self.curve.ends();
        vec![
            ("start", numbers(start.iter())),
            ("end", numbers(end.iter())),
            ("degree", self.curve.degree.to_string()),
            ("control points", self.curve.controls.len().to_string()),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Spline(self.curve.clone()));
    }

    fn path(&self) -> Option<Path> {
        Path::collected(
            self.curve.pieces().filter(|piece| piece.hull().size().norm() > 0.0).map(Span::Bezier),
        )
    }

    fn transform(&mut self, by: &Affine) {
        by.place_all(&mut self.curve.controls);
        by.place_all(&mut self.fit_points);
        self.fit_directions =
            self.fit_directions.map(|direction| by.vector(direction) / by.scale());
    }

    fn length(&self) -> Option<f64> {
        Some(self.curve.integrate(|_, derivative| derivative.norm()))
    }

    /// For a curve that is not flat, the greatest area that it shows from any direction.
    fn area(&self) -> Option<f64> {
        let [start, end] = self.curve.ends();
        let swept = |axis: usize| {
            self.curve.integrate(|point, derivative| (point - start).cross(&derivative)[axis])
        };
        let is_closed = (end - start).norm() <= 1e-4 * self.curve.usual_tolerance();
        is_closed.then(|| Vector::from_fn(|axis, _| swept(axis)).norm() / 2.0)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(vec![Shape::polyline_through(
            self.curve.flattened(self.curve.usual_tolerance()),
            self.level_plane(),
        )])
    }
}
