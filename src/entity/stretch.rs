//! Moving some of the points of a shape and not others.

use anyhow::{Result, ensure};

use super::annotation::{Annotation, Kind, Orientation};
use super::hatch::Edge;
use super::{Circle, CubicSpline, Plane, PointSet, Shape};
use crate::geometry::planar::Curve;
use crate::geometry::{Point, Point2, Vector};

pub enum Stretched {
    Untouched,
    /// All of it is to move.
    Whole,
    Changed(Box<Shape>),
}

impl Shape {
    /// The points by which it is stretched; none if it can only move as a whole.
    fn grips(&self) -> Vec<Point> {
        let in_space =
            |plane: Plane, points: &[Point2]| points.iter().map(|it| plane.to_model(*it)).collect();
        match self {
            Self::Line(line) => vec![line.start, line.end],
            Self::Circle(Circle { plane, arc }) if !arc.is_closed() => {
                in_space(*plane, &Curve::Arc(*arc).ends())
            }
            Self::Polyline(string) => {
                string.vertices.iter().map(|it| string.plane.to_model(it.at)).collect()
            }
            Self::PointSet(set) => in_space(set.plane, &set.corners),
            Self::CubicSpline(spline) => in_space(spline.plane, &spline.points()),
            Self::Spline(spline) => spline.curve.controls.clone(),
            Self::SpacePolyline(polyline) => polyline.points.clone(),
            Self::Mesh(mesh) => mesh.vertices.clone(),
            Self::Fill(fill) => fill.corners.to_vec(),
            Self::Annotation(it) if matches!(it.kind, Kind::Linear(_)) => {
                in_space(it.plane, &[it.points[0], it.points[1], it.at])
            }
            Self::Annotation(it) if it.kind == Kind::Centreline => in_space(it.plane, &it.points),
            Self::Hatch(hatch) => {
                let ends =
                    |edge: &Edge| if let Edge::Line(ends) = edge { Some(*ends) } else { None };
                let ends: Option<Vec<_>> = hatch.boundaries.iter().flatten().map(ends).collect();
                in_space(hatch.plane, ends.unwrap_or_default().as_flattened())
            }
            _ => Vec::new(),
        }
    }

    /// Whether it stands for a size, and yet cannot be stretched.
    pub fn would_be_left_wrong(&self) -> bool {
        let is_dimension = matches!(self, Self::Annotation(it) if it.kind.is_dimension());
        (is_dimension || matches!(self, Self::Hatch(_) | Self::Dimension(_)))
            && self.grips().is_empty()
    }

    /// `middle` stands for a shape that has neither grips nor a place of its own.
    pub fn stretched(
        &self,
        is_inside: &dyn Fn(Point) -> bool,
        offset: Vector,
        middle: Point,
    ) -> Result<Stretched> {
        let mut grips = self.grips();
        grips.extend(grips.is_empty().then(|| self.anchor().unwrap_or(middle)));
        match grips.iter().filter(|grip| is_inside(**grip)).count() {
            0 => return Ok(Stretched::Untouched),
            count if count == grips.len() => return Ok(Stretched::Whole),
            _ => {}
        }
        let stays_flat =
            self.frame().is_none_or(|frame| frame.z.dot(&offset).abs() <= 1e-9 * offset.norm());
        ensure!(stays_flat, "it is flat, and the offset would take part of it out of its plane");
        grips.iter_mut().filter(|grip| is_inside(**grip)).for_each(|grip| *grip += offset);
        Ok(Stretched::Changed(self.with_grips(grips)?.into()))
    }

    fn with_grips(&self, grips: Vec<Point>) -> Result<Self> {
        let flat = |plane: Plane| grips.iter().map(move |grip| plane.to_local(*grip));
        let mut shape = self.clone();
        match &mut shape {
            Self::Line(line) => (line.start, line.end) = (grips[0], grips[1]),
            Self::Circle(Circle { plane, arc }) => {
                // It keeps the angle that it turns through.
                match Curve::bulged(
                    plane.to_local(grips[0]),
                    plane.to_local(grips[1]),
                    (arc.sweep / 4.0).tan(),
                ) {
                    Curve::Arc(stretched) => *arc = stretched,
                    Curve::Segment(_) => arc.sweep = 0.0,
                }
            }
            Self::Polyline(string) => {
                string.vertices.iter_mut().zip(flat(string.plane)).for_each(|(it, at)| it.at = at)
            }
            Self::PointSet(set) => {
                return Ok(
                    PointSet { plane: set.plane, corners: flat(set.plane).collect() }.or_string()
                );
            }
            Self::CubicSpline(spline) => {
                *spline = CubicSpline::through(
                    spline.plane,
                    &flat(spline.plane).collect::<Vec<_>>(),
                    [None; 2],
                )?
                .0
            }
            Self::Spline(spline) => {
                (spline.curve.controls, spline.fit_points) = (grips, Vec::new())
            }
            Self::SpacePolyline(polyline) => polyline.points = grips,
            Self::Mesh(mesh) => mesh.vertices = grips,
            Self::Fill(fill) => fill.corners.copy_from_slice(&grips),
            Self::Annotation(it) => it.take_grips(flat(it.plane).collect()),
            Self::Hatch(hatch) => {
                let ends: Vec<Point2> = flat(hatch.plane).collect();
                let edges = hatch.boundaries.iter_mut().flatten();
                edges.zip(ends.as_chunks().0).for_each(|(edge, ends)| *edge = Edge::Line(*ends));
            }
            _ => {}
        }
        ensure!(shape.length() != Some(0.0), "it would have no length");
        Ok(shape)
    }
}

impl Annotation {
    fn take_grips(&mut self, grips: Vec<Point2>) {
        let (Kind::Linear(orientation), &[first, second, at]) = (self.kind, &grips[..]) else {
            (self.at, self.points) = (grips[0], grips);
            return;
        };
        let (span, direction) = (self.points[1] - self.points[0], self.points[2] - self.points[0]);
        let is_aligned = orientation == Orientation::Parallel
            && span.perp(&direction).abs() <= 1e-9 * span.norm_squared();
        // Text that was left behind keeps to the middle, if that is where it was.
        let shift = ((first - self.points[0]) + (second - self.points[1])) / 2.0;
        let along = direction.try_normalize(0.0).unwrap_or_default();
        self.at = if at == self.at { at + along * along.dot(&shift) } else { at };
        self.points = vec![first, second, if is_aligned { second } else { first + direction }];
    }
}
