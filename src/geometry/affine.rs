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

    pub fn place_all(&self, points: &mut [Point]) {
        points.iter_mut().for_each(|point| *point = self.point(*point));
    }

    pub fn is_plain_move(&self) -> bool {
        self.linear == Self::IDENTITY.linear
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

    /// The placement that leaves `centre` where it is.
    pub fn about(centre: Point, linear: Matrix3<f64>) -> Self {
        Self { linear, translation: centre.coords - linear * centre.coords }
    }

    /// A turn about the Z axis of `frame`, through `centre`.
    pub fn turning(frame: &Frame, centre: Point, angle: f64) -> Self {
        let turned = Self::placing(frame, Point::origin(), angle, Vector::repeat(1.0));
        Self::about(centre, turned.linear * frame.model_to_local().linear)
    }

    pub fn scaling(centre: Point, factor: f64) -> Self {
        Self::about(centre, Matrix3::identity() * factor)
    }

    /// In the plane through `point` that is square to `normal`.
    pub fn mirroring(point: Point, normal: Vector) -> Self {
        let across = 2.0 * normal * normal.transpose() / normal.norm_squared();
        Self::about(point, Matrix3::identity() - across)
    }

    /// What it does to lengths, if it does the same to all.
    pub fn scale(&self) -> f64 {
        let scale = self.linear.column(0).norm();
        // A turn must leave a radius exactly as it was.
        if (scale - 1.0).abs() < 1e-14 { 1.0 } else { scale }
    }

    /// Whether it does the same to all lengths.
    pub fn is_similarity(&self) -> bool {
        let squares = self.linear.transpose() * self.linear / self.scale().powi(2);
        (squares - Matrix3::identity()).amax() < 1e-9
    }

    /// For a placement that does the same to all lengths.
    pub fn undone(&self) -> Self {
        let linear = self.linear.transpose() / self.scale().powi(2);
        Self { linear, translation: -(linear * self.translation) }
    }

    pub fn moved(&self, offset: Vector) -> Self {
        Self { linear: self.linear, translation: self.translation + offset }
    }
}
