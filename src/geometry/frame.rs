//! The orientation of a view or a work space.

use nalgebra::Rotation3;

use super::{ANGLE_TOLERANCE, Affine, Point, Point2, Vector};

/// Three right-handed unit axes through the model's origin. Coordinates along them are the
/// manual's transform space: XT to the right, YT up, and ZT (depth) towards the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub x: Vector,
    pub y: Vector,
    pub z: Vector,
}

impl Frame {
    pub const MODEL: Self = Self {
        x: Vector::new(1.0, 0.0, 0.0),
        y: Vector::new(0.0, 1.0, 0.0),
        z: Vector::new(0.0, 0.0, 1.0),
    };

    /// The frame seen from the direction `eye`, with `up` upright. They must not be parallel.
    pub fn looking_from(eye: Vector, up: Vector) -> Self {
        let z = eye.normalize();
        let x = up.cross(&z).normalize();
        Self { x, y: z.cross(&x), z }
    }

    /// The frame that DXF's arbitrary-axis rule gives a normal; `None` for a null normal.
    pub fn about_normal(normal: Vector) -> Option<Self> {
        const POLAR_CAP: f64 = 1.0 / 64.0;
        let z = normal.try_normalize(1e-100).filter(|z| z.norm() > 0.5)?;
        let near_pole = z.x.abs() < POLAR_CAP && z.y.abs() < POLAR_CAP;
        let up = if near_pole { Vector::y() } else { Vector::z() };
        Some(Self::looking_from(z, up))
    }

    /// This frame if `normal` lies along its Z axis, and otherwise one about the normal, turned
    /// towards this frame's viewer. `None` for a null normal.
    pub fn or_about(self, normal: Vector) -> Option<Self> {
        let tilted = Self::about_normal(normal * normal.dot(&self.z).signum())?;
        Some(if self.faces(normal) { self } else { tilted })
    }

    pub fn to_model(self, local: Point2, depth: f64) -> Point {
        (self.x * local.x + self.y * local.y + self.z * depth).into()
    }

    pub fn vector_to_model(&self, local: Vector) -> Vector {
        self.x * local.x + self.y * local.y + self.z * local.z
    }

    pub fn vector_to_local(&self, model: Vector) -> Vector {
        Vector::new(self.x.dot(&model), self.y.dot(&model), self.z.dot(&model))
    }

    pub fn to_local(self, model: Point) -> Point {
        self.vector_to_local(model.coords).into()
    }

    pub fn model_to_local(&self) -> Affine {
        let linear = nalgebra::Matrix3::from_columns(&[self.x, self.y, self.z]).transpose();
        Affine { linear, ..Affine::IDENTITY }
    }

    /// The frame in which what lay in this one lies once placed: this one still, if it can be.
    pub fn following(self, by: &Affine) -> Self {
        let normal = by.vector(self.z);
        let is_unchanged = self.faces(normal) && normal.dot(&self.z) > 0.0;
        Self::about_normal(normal).filter(|_| !is_unchanged).unwrap_or(self)
    }

    /// As seen after going round the model axis that is most nearly upright, and then over the top. In radians.
    pub fn turned(self, [across, up]: [f64; 2]) -> Self {
        if [across, up] == [0.0; 2] {
            return self;
        }
        let upright = self.y.iamax();
        let pole = Vector::ith(upright, self.y[upright].signum());
        let round = Rotation3::new(pole * across);
        let both = Rotation3::new(round * self.x * -up) * round;
        Self { x: both * self.x, y: both * self.y, z: both * self.z }
    }

    /// Whether `direction` lies along this frame's Z axis, either way.
    pub fn faces(&self, direction: Vector) -> bool {
        self.z.cross(&direction).norm() <= ANGLE_TOLERANCE * direction.norm()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_downward_normal_mirrors_x() {
        let frame = Frame::about_normal(-Vector::z()).unwrap();
        assert_eq!((frame.x, frame.y), (-Vector::x(), Vector::y()));
    }

    #[test]
    fn a_sideways_normal_keeps_z_up() {
        let frame = Frame::about_normal(Vector::new(3.0, 0.0, 0.0)).unwrap();
        assert_eq!((frame.x, frame.y), (Vector::y(), Vector::z()));
        assert_eq!(Frame::about_normal(Vector::zeros()), None);
    }
}
