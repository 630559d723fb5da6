//! Canonical data: the few numbers that fix a shape, each under a name by which it can be changed.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::{CubicSpline, Plane, Shape, SpaceCurve};
use crate::geometry::conic::Opening;
use crate::geometry::surfaces::Sheet;
use crate::geometry::{Point, Point2, Vector2, sin_cos, sweep_between};

struct Items<'a>(&'a mut dyn FnMut(&str, &mut f64));

impl Items<'_> {
    fn number(&mut self, name: &str, value: &mut f64) {
        self.0(name, value);
    }

    fn point(&mut self, suffix: &str, point: &mut Point) {
        ["X", "Y", "Z"]
            .into_iter()
            .zip(point.iter_mut())
            .for_each(|(axis, it)| self.number(&format!("{axis}{suffix}"), it));
    }

    fn points(&mut self, points: &mut [Point]) {
        (1..)
            .zip(points)
            .for_each(|(number, point): (usize, _)| self.point(&number.to_string(), point));
    }

    /// In the shape's view of definition.
    fn place(&mut self, point: &mut Point2, plane: &mut Plane) {
        self.number("X", &mut point.x);
        self.number("Y", &mut point.y);
        self.number("Z", &mut plane.depth);
    }

    fn flat_points<'p>(&mut self, points: impl Iterator<Item = &'p mut Point2>, plane: &mut Plane) {
        for (number, point) in (1usize..).zip(points) {
            self.number(&format!("X{number}"), &mut point.x);
            self.number(&format!("Y{number}"), &mut point.y);
        }
        self.number("Z", &mut plane.depth);
    }

    /// Shown in degrees. Returns the new angle, if it was changed.
    fn angle(&mut self, name: &str, radians: f64) -> Option<f64> {
        let mut degrees = radians.to_degrees();
        self.number(name, &mut degrees);
        (degrees != radians.to_degrees()).then(|| degrees.rem_euclid(360.0).to_radians())
    }

    fn axis(&mut self, axis: &mut Vector2) {
        if let Some((sine, cosine)) = self.angle("ANGLE", axis.y.atan2(axis.x)).map(sin_cos) {
            *axis = Vector2::new(cosine, sine);
        }
    }

    fn limits(&mut self, start: &mut f64, sweep: &mut f64) {
        let end = if *start + *sweep > TAU { *start + *sweep - TAU } else { *start + *sweep };
        let changed = [self.angle("START", *start), self.angle("END", end)];
        if changed != [None; 2] {
            *start = changed[0].unwrap_or(*start);
            *sweep = sweep_between(*start, changed[1].unwrap_or(end));
        }
    }
}

impl Shape {
    /// Empty for a type that has none.
    pub fn canon(&self) -> Vec<(String, f64)> {
        let mut items = Vec::new();
        // Nothing is changed, so nothing can be refused.
        let _ = self
            .clone()
            .visit_canon(&mut Items(&mut |name, value| items.push((name.to_owned(), *value))));
        items
    }

    pub fn with_canon(mut self, name: &str, new: f64) -> Result<Self> {
        let is_size = ["RADIUS", "A", "B", "K1", "K2", "HEIGHT"].contains(&name);
        ensure!(new > 0.0 || !is_size, "its {name} must be above zero");
        self.visit_canon(&mut Items(&mut |known, value| {
            *value = if known == name { new } else { *value }
        }))?;
        ensure!(self.length() != Some(0.0), "it would have no length");
        Ok(if let Self::PointSet(set) = self { set.or_string() } else { self })
    }

    fn visit_canon(&mut self, items: &mut Items<'_>) -> Result<()> {
        match self {
            Self::Point(point) => items.point("", point),
            Self::Line(line) => {
                items.point("1", &mut line.start);
                items.point("2", &mut line.end);
            }
            Self::Arrow(arrow) => {
                items.point("1", &mut arrow.tail);
                items.point("2", &mut arrow.head);
            }
            Self::SpaceCurve(curve) if let Some(mut poles) = curve.poles() => {
                items.points(&mut poles);
                *curve = SpaceCurve::bezier(curve.sort.1, &poles);
            }
            Self::Body(body) if let Some(net) = body.net() => {
                let mut surface = net.surface()?;
                items.points(&mut surface.controls);
                body.patches[0].sheet = Sheet::Spline(surface);
            }
            Self::Ray(ray) => items.point("", &mut ray.origin),
            Self::Circle(circle) => {
                items.place(&mut circle.arc.centre, &mut circle.plane);
                items.number("RADIUS", &mut circle.arc.radius);
                items.limits(&mut circle.arc.start, &mut circle.arc.sweep);
            }
            Self::Ellipse(ellipse) => {
                items.place(&mut ellipse.centre, &mut ellipse.plane);
                ["A", "B"]
                    .into_iter()
                    .zip(&mut ellipse.radii)
                    .for_each(|(name, it)| items.number(name, it));
                items.axis(&mut ellipse.axis);
            }
            Self::Conic(conic) => {
                items.place(&mut conic.origin, &mut conic.plane);
                let names =
                    if conic.opening == Opening::Parabola { &["K1"][..] } else { &["K1", "K2"] };
                names
                    .iter()
                    .zip(&mut conic.coefficients)
                    .for_each(|(name, it)| items.number(name, it));
                items.axis(&mut conic.axis);
            }
            Self::CubicSpline(spline) => visit_spline(spline, items)?,
            Self::PointSet(set) => items.flat_points(set.corners.iter_mut(), &mut set.plane),
            Self::Polyline(string) => {
                items.flat_points(
                    string.vertices.iter_mut().map(|it| &mut it.at),
                    &mut string.plane,
                );
                let arcs =
                    (1usize..).zip(&mut string.vertices).filter(|(_, vertex)| vertex.bulge != 0.0);
                arcs.for_each(|(number, vertex)| {
                    items.number(&format!("BULGE{number}"), &mut vertex.bulge)
                });
            }
            Self::SpacePolyline(polyline) => items.points(&mut polyline.points),
            Self::Spline(spline) => {
                spline.fit_points.clear();
                items.points(&mut spline.curve.controls);
            }
            Self::Note(note) => {
                let origin = note.origin;
                items.place(&mut note.origin, &mut note.plane);
                note.anchor += note.origin - origin;
                items.number("HEIGHT", &mut note.height);
                note.angle = items.angle("ANGLE", note.angle).unwrap_or(note.angle);
            }
            _ => {}
        }
        Ok(())
    }
}

/// A closed spline stays closed.
fn visit_spline(spline: &mut CubicSpline, items: &mut Items<'_>) -> Result<()> {
    let mut points = spline.points();
    let (count, is_closed) = (points.len(), points.first() == points.last());
    items.flat_points(points.iter_mut().take(count - usize::from(is_closed)), &mut spline.plane);
    if is_closed {
        points[count - 1] = points[0];
    }
    if points != spline.points() {
        *spline = CubicSpline::through(spline.plane, &points, [None; 2])?.0;
    }
    Ok(())
}
