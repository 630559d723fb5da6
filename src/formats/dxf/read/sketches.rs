//! A plain picture for a dimension that came without one, from its definition points.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};

use super::Reader;
use super::annotations::{Setting, arrowed};
use crate::entity::{Circle, Line, Plane, Shape};
use crate::formats::dxf::record::Record;
use crate::geometry::planar::{CircularArc, Curve, meet};
use crate::geometry::{Frame, Point2, Vector2, sin_cos};
use crate::text::number;

/// Drawn in the dimension's own plane.
struct Sketch {
    plane: Plane,
    arrow_size: f64,
    shapes: Vec<Shape>,
}

/// What is measured, how it is written, and the direction in which that is set.
struct Measure {
    value: f64,
    prefix: &'static str,
    is_angle: bool,
    direction: Vector2,
}

impl Measure {
    fn length(value: f64, prefix: &'static str, direction: Vector2) -> Self {
        Self { value, prefix, is_angle: false, direction }
    }
}

impl Sketch {
    fn line(&mut self, from: Point2, to: Point2) {
        self.shapes
            .push(Line { start: self.plane.to_model(from), end: self.plane.to_model(to) }.into());
    }

    fn arrow(&mut self, tip: Point2, tail: Point2) -> Result<()> {
        let points = [tip, tail].map(|point| self.plane.to_model(point));
        self.shapes.extend(arrowed(&points, false, self.arrow_size, self.plane.frame)?);
        Ok(())
    }

    fn both_ways(&mut self, [first, second]: [Point2; 2]) -> Result<()> {
        let middle = nalgebra::center(&first, &second);
        self.arrow(first, middle)?;
        self.arrow(second, middle)
    }

    fn linear(
        &mut self,
        features: [Point2; 2],
        through: Point2,
        along: Vector2,
    ) -> Result<Measure> {
        let ends = features.map(|feature| through + along * along.dot(&(feature - through)));
        features.into_iter().zip(ends).for_each(|(feature, end)| self.line(feature, end));
        self.both_ways(ends)?;
        Ok(Measure::length((ends[1] - ends[0]).norm(), "", along))
    }

    /// The arc about `vertex` through `through`, between the two of `arms` that enclose it.
    fn angular(&mut self, vertex: Point2, arms: &[Vector2], through: Point2) -> Measure {
        let bearing = |arm: &Vector2| arm.y.atan2(arm.x);
        let middle = bearing(&(through - vertex));
        let nearest = |sign: f64| {
            arms.iter()
                .map(|arm| (sign * (bearing(arm) - middle)).rem_euclid(TAU))
                .fold(TAU, f64::min)
        };
        let (before, after) = (nearest(-1.0), nearest(1.0));
        let sweep = (before + after).min(TAU);
        let arc = CircularArc {
            centre: vertex,
            radius: (through - vertex).norm(),
            start: middle - before,
            sweep,
        };
        self.shapes.push(Circle { plane: self.plane, arc }.into());
        Measure { value: sweep * 180.0 / PI, prefix: "", is_angle: true, direction: Vector2::x() }
    }

    fn draw(&mut self, record: &Record<'_>) -> Result<Measure> {
        let plane = self.plane;
        let [base, first, second, third] =
            [10, 13, 14, 15].map(|code| plane.to_local(record.point(code)));
        match record.flags(70) & 0x0F {
            0 => {
                let (sine, cosine) = sin_cos(record.angle(50));
                self.linear([first, second], base, Vector2::new(cosine, sine))
            }
            1 => self.linear(
                [first, second],
                base,
                (second - first).try_normalize(0.0).unwrap_or(Vector2::x()),
            ),
            2 => {
                let meeting =
                    meet(&Curve::bulged(first, second, 0.0), &Curve::bulged(third, base, 0.0));
                let vertex =
                    meeting.points().pop().context("the lines of its angle are parallel")?;
                Ok(self.angular(
                    vertex,
                    &[second - first, first - second, base - third, third - base],
                    record.point2(16),
                ))
            }
            3 => self
                .both_ways([base, third])
                .map(|()| Measure::length((third - base).norm(), "%%c", third - base)),
            4 => self
                .arrow(third, base)
                .map(|()| Measure::length((third - base).norm(), "R", third - base)),
            5 => Ok(self.angular(third, &[first - third, second - third], base)),
            _ => {
                self.line(first, second);
                let axis = usize::from(record.flags(70) & 64 == 0);
                Ok(Measure::length((first - base)[axis].abs(), "", second - first))
            }
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn sketch_dimension(
        &mut self,
        record: &Record<'a>,
        frame: Frame,
    ) -> Result<Vec<Shape>> {
        let plane = Plane::through(frame, record.point(10));
        let mut sketch =
            Sketch { plane, arrow_size: self.dimension_size(record, 41), shapes: Vec::new() };
        let Measure { value, prefix, is_angle, direction } = sketch.draw(record)?;
        let style = self.name(record, 3);
        let factor =
            self.retained_real("DIMSTYLE", &style, 144).filter(|factor| *factor > 0.0 && !is_angle);
        let figures = number((value * factor.unwrap_or(1.0) * 1e3).round() / 1e3);
        let given = self.string(record, 1);
        let prefix = if given.contains(&format!("{prefix}<>")) { "" } else { prefix };
        let measured = format!("{prefix}{figures}{}", if is_angle { "%%d" } else { "" });
        let text = if given.is_empty() { measured } else { given.replace("<>", &measured) };
        // Text reads from the bottom or the right.
        let upright = if direction.x < -1e-9 * direction.norm() { -direction } else { direction };
        let setting = Setting {
            frame,
            at: plane.to_model(record.point2(11)),
            direction: frame.vector_to_model(upright.push(0.0)),
            height: self.dimension_size(record, 140),
            width: 0.0,
            attachment: 5,
        };
        sketch.shapes.push(setting.note(text).into());
        Ok(sketch.shapes)
    }
}
