//! Placements: any mix of rotation, scale, mirror and translation.

use nalgebra::Matrix3;

use super::{Frame, Point, Point2, Vector, sin_cos};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    pub linear: Matrix3<f64>,
    pub translation: Vector,
}

impl Affine {
    pub const IDENTITY: Self = Self {
        linear: Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0),
        translation: Vector::new(0.0, 0.0, 0.0),
    };

    /// Scales about the origin, turns by `angle` within `frame`, and carries the origin to `at`.
    pub fn placing(frame: &Frame, at: Point, angle: f64, scale: Vector) -> Self {
        let (sine, cosine) = sin_cos(angle);
        let x = frame.x * cosine + frame.y * sine;
        let y = frame.y * cosine - frame.x * sine;
        Self {
            linear: Matrix3::from_columns(&[x * scale.x, y * scale.y, frame.z * scale.z]),
            translation: at.coords,
        }
    }

    pub fn point(&self, point: Point) -> Point {
        (self.linear * point.coords + self.translation).into()
    }

    /// A point of the XY plane.
    pub fn flat_point(&self, point: Point2) -> Point {
        self.point(point.coords.push(0.0).into())
    }

    pub fn vector(&self, vector: Vector) -> Vector {
        self.linear * vector
    }

    /// The placement that does `inner` first and then this one.
    pub fn after(&self, inner: &Self) -> Self {
        Self {
            linear: self.linear * inner.linear,
            translation: self.linear * inner.translation + self.translation,
        }
    }

    pub fn moved(&self, offset: Vector) -> Self {
        Self { linear: self.linear, translation: self.translation + offset }
    }
}
