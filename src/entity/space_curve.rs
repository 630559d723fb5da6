//! Types 9, 10 and 31: the 3-D spline, the machining curve that is smooth between its points, and the Bezier curve.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Coplanar, Shape, Sort, Stroke};
use crate::geometry::bezier::Bezier;
use crate::geometry::least_squares::Datum;
use crate::geometry::net::{curve_of, poles_of};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::solve::{Row, cyclic};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Vector, section};
use crate::text::{number, numbers};

impl Sort {
    pub const SPLINE: Self = Self(9, 11);
    pub const SURFACE_EDGE: Self = Self(10, 1);
    pub const INTERSECTION: Self = Self(10, 2);
    pub const DRAFT_TO_DEPTH: Self = Self(10, 3);
    pub const DRAFT_TO_SURFACE: Self = Self(10, 4);

    /// Forms 1 to 5: by polygon, fitted, blended, converted, and truncated or extended.
    pub const fn bezier_curve(form: u8) -> Self {
        Self(31, form)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SpaceCurve {
    pub sort: Sort,
    pub path: Path,
    /// What a Bezier curve was fitted to: the manual's data point set (type 60) and data structure set (type 61).
    pub data: Vec<Datum>,
}

impl SpaceCurve {
    pub fn new(sort: Sort, path: Path) -> Self {
        Self { sort, path, data: Vec::new() }
    }

    pub fn bezier(form: u8, poles: &[Point]) -> Self {
        Self::new(Sort::bezier_curve(form), Span::Bezier(curve_of(poles)).into())
    }

    /// With continuous curvature, by chord length. If it ends where it starts and is given no direction, it is smooth there too.
    pub fn spline(points: &[Point], directions: [Option<Vector>; 2]) -> Result<Self> {
        ensure!(points.len() >= 2, "a spline needs at least two points");
        if let Some([point, _]) = points.array_windows().find(|[from, to]| from == to) {
            anyhow::bail!("the point {} is given twice running", numbers(point.iter()));
        }
        let pieces = match points.first() == points.last() && directions == [None; 2] {
            true => closed_spline(points)?,
            false => Nurbs::through(points, directions)?.pieces().collect(),
        };
        Ok(Self::new(Sort::SPLINE, Path::of(pieces.into_iter().map(Span::Bezier).collect())))
    }

    /// Those of a Bezier curve.
    pub fn poles(&self) -> Option<Vec<Point>> {
        match (&self.path.spans[..], self.sort) {
            ([Span::Bezier(bezier)], Sort(31, _)) => Some(poles_of(bezier)),
            _ => None,
        }
    }

    /// A polyline in space, which is type 10 too, starts with a zero.
    pub(super) fn is_next(words: &Reader<'_>) -> bool {
        words.integers.first().is_some_and(|count| *count != 0)
    }

    /// How far the curve is from its data, at worst.
    pub fn deviation(&self) -> f64 {
        let miss =
            |datum: &Datum| (self.path.at(self.path.nearest(datum.point)) - datum.point).norm();
        self.data.iter().map(miss).fold(0.0, f64::max)
    }
}

fn closed_spline(points: &[Point]) -> Result<Vec<Bezier>> {
    ensure!(points.len() >= 4, "a closed spline needs at least three points");
    let chords: Vec<Vector> = points.array_windows().map(|[from, to]| to - from).collect();
    let count = chords.len();
    let slopes = [0, 1, 2].map(|axis| {
        let row = |index: usize| {
            let (before, after) = (chords[(index + count - 1) % count], chords[index]);
            let (left, right) = (before.norm(), after.norm());
            Row {
                factors: [right, 2.0 * (left + right), left],
                value: 3.0 * (before[axis] * right / left + after[axis] * left / right),
            }
        };
        cyclic(&(0..count).map(row).collect::<Vec<_>>())
    });
    let piece = |index: usize| {
        let slope = |end: usize| {
            Vector::from_fn(|axis, _| slopes[axis][end % count]) * chords[index].norm()
        };
        Bezier::hermite([points[index], points[index + 1]], [slope(index), slope(index + 1)])
    };
    Ok((0..count).map(piece).collect())
}

impl Figure for SpaceCurve {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let datum = |words: &mut Reader<'_>| {
            Ok(Datum {
                point: words.point(["data point X", "data point Y", "data point Z"])?,
                is_fixed: words.flag("fixed point constraint flag (type 61)")?,
                direction: words
                    .flag("tangent constraint flag (type 61)")?
                    .then(|| words.vector("tangent"))
                    .transpose()?,
            })
        };
        let (sort, path) = (Sort(heading.kind, heading.form), Path::read(words)?);
        Ok(Self { sort, path, data: words.list("number of data points (type 60)", datum)? })
    }

    fn write(&self, words: &mut Writer) {
        self.path.write(words);
        words.count(self.data.len());
        for Datum { point, is_fixed, direction } in &self.data {
            words.reals(point.iter().chain(direction.iter().flatten()));
            words.integer(*is_fixed);
            words.integer(direction.is_some());
        }
    }

    fn type_name(&self) -> &'static str {
        match self.sort.0 {
            9 => "spline_3d",
            10 => "machining_curve",
            _ => "bezier",
        }
    }

    fn facts(&self) -> Vec<Fact> {
        let [start, end] = self.path.ends();
        let mut facts = vec![("start", numbers(start.iter())), ("end", numbers(end.iter()))];
        facts.extend(self.poles().map(|poles| ("degree", (poles.len() - 1).to_string())));
        facts.extend(self.radius().map(|radius| ("radius", number(radius))));
        if !self.data.is_empty() {
            facts.extend([
                ("data points", self.data.len().to_string()),
                ("deviation", number(self.deviation())),
            ]);
        }
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        Stroke::of_path(&self.path, draw);
    }

    fn transform(&mut self, by: &Affine) {
        self.path = self.path.placed(by);
        for datum in &mut self.data {
            (datum.point, datum.direction) =
                (by.point(datum.point), datum.direction.map(|it| by.vector(it) / by.scale()));
        }
    }

    fn path(&self) -> Option<Path> {
        Some(self.path.clone())
    }

    fn location(&self) -> Option<Point> {
        if let [Span::Arc(arc)] = &self.path.spans[..] { Some(arc.centre) } else { None }
    }

    fn radius(&self) -> Option<f64> {
        if let [Span::Arc(arc)] = &self.path.spans[..] {
            arc.is_circular().then(|| arc.u.norm())
        } else {
            None
        }
    }

    fn length(&self) -> Option<f64> {
        Some(self.path.length())
    }

    fn area(&self) -> Option<f64> {
        crate::geometry::loops::is_nearly_closed(&self.path)
            .then(|| section::area_in_space(&self.path))
    }

    fn own_type_number(&self) -> Option<u8> {
        Some(self.sort.0)
    }

    fn form(&self) -> Option<u8> {
        Some(self.sort.1)
    }

    fn equivalent(&self) -> Option<Shape> {
        Some(Shape::plainest(&self.path, &Frame::MODEL))
    }
}

impl Shape {
    /// As [`Self::of_path`], in its own plane if it has one. That faces `view` as nearly as it can.
    pub fn plainest(path: &Path, view: &Frame) -> Self {
        let flat = Coplanar::of(std::slice::from_ref(path), &[], view);
        Self::of_path(path, flat.ok().map(|flat| flat.plane.frame))
    }
}
