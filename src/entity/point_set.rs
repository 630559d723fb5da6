//! Type 8, the point set: a triangle, a rectangle or a hexagon.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Polyline, Shape, Smoothing, Stroke, Vertex};
use crate::geometry::path::Path;
use crate::geometry::{Affine, Frame, Point, Point2, Vector2};
use crate::text::numbers;

#[derive(Clone, Debug, PartialEq)]
pub struct PointSet {
    pub plane: Plane,
    /// Three, four or six, in order round it.
    pub corners: Vec<Point2>,
}

impl PointSet {
    /// A string, if its corners have moved so that it is no longer what its name says.
    pub fn or_string(self) -> Shape {
        let is_near = |a: Vector2, b: Vector2| (a - b).norm() <= 1e-9 * a.norm();
        let is_true = match self.corners[..] {
            [_, _, _] => true,
            [a, b, c, d] => {
                is_near(b - a, c - d) && (b - a).normalize().dot(&(d - a).normalize()).abs() < 1e-9
            }
            _ => false,
        };
        if is_true { self.into() } else { self.string().into() }
    }

    pub fn string(&self) -> Polyline {
        let vertices =
            self.corners.iter().map(|at| Vertex { at: *at, ..Vertex::default() }).collect();
        Polyline { plane: self.plane, vertices, closed: true, smoothing: Smoothing::default() }
    }
}

impl Figure for PointSet {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let depth = words.point(["start parameter", "end parameter", "ZT"])?.z;
        let mut corners = words.list("number of points", |words| words.point2(["XT", "YT"]))?;
        corners.pop();
        ensure!(
            matches!(corners.len(), 3 | 4 | 6),
            "it is not a triangle, a rectangle or a hexagon"
        );
        Ok(Self { plane: Plane { frame: heading.frame, depth }, corners })
    }

    fn write(&self, words: &mut Writer) {
        let count = self.corners.len() + 1;
        words.count(count);
        words.reals(&[1.0, count as f64, self.plane.depth]);
        self.corners.iter().cycle().take(count).for_each(|corner| words.reals(corner.iter()));
    }

    fn type_name(&self) -> &'static str {
        match self.corners.len() {
            3 => "triangle",
            4 => "rectangle",
            _ => "hexagon",
        }
    }

    fn facts(&self) -> Vec<Fact> {
        self.corners.iter().map(|at| ("corner", numbers(self.plane.to_model(*at).iter()))).collect()
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.string().strokes(draw);
    }

    fn path(&self) -> Option<Path> {
        self.string().path()
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        self.corners.iter_mut().for_each(|corner| *corner = within.point(*corner));
    }

    fn location(&self) -> Option<Point> {
        let sum: Vector2 = self.corners.iter().map(|corner| corner.coords).sum();
        Some(self.plane.to_model((sum / self.corners.len() as f64).into()))
    }

    fn length(&self) -> Option<f64> {
        self.string().length()
    }

    fn area(&self) -> Option<f64> {
        self.string().area()
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn equivalent(&self) -> Option<Shape> {
        Some(self.string().into())
    }
}
