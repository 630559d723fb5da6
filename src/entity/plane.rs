//! The plane of a flat entity.

use std::f64::consts::TAU;

use nalgebra::Matrix2;

use crate::geometry::planar::CircularArc;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2, Vector, Vector2};

/// The plane in which a flat entity lies: a view of definition, and a depth in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub frame: Frame,
    pub depth: f64,
}

impl Plane {
    pub fn through(frame: Frame, point: Point) -> Self {
        Self { frame, depth: frame.to_local(point).z }
    }

    pub fn to_model(self, local: Point2) -> Point {
        self.frame.to_model(local, self.depth)
    }

    pub fn to_local(self, model: Point) -> Point2 {
        self.frame.to_local(model).xy()
    }

    /// The place in the plane that lies behind `point` in a view. If the view is edge-on, the nearest.
    pub fn seen_from(&self, view: &Frame, point: Point) -> Point2 {
        let (local, sight) = (self.frame.to_local(point), self.frame.vector_to_local(view.z));
        let reach = if sight.z.abs() > 1e-6 { (self.depth - local.z) / sight.z } else { 0.0 };
        (local + sight * reach).xy()
    }

    /// From XT and YT to model space.
    pub fn placement(&self) -> Affine {
        Affine::placing(&self.frame, self.to_model(Point2::origin()), 0.0, Vector::repeat(1.0))
    }

    pub fn arc_in_space(&self, arc: &CircularArc) -> EllipticArc {
        EllipticArc {
            centre: self.to_model(arc.centre),
            u: self.frame.x * arc.radius,
            v: self.frame.y * arc.radius,
            start: arc.start,
            sweep: arc.sweep,
        }
    }

    /// From model space to XT, YT and the height above the plane.
    pub fn flattening(&self) -> Affine {
        self.frame.model_to_local().moved(-Vector::z() * self.depth)
    }

    /// Along its normal, on to it.
    pub fn projection(&self) -> Affine {
        let mut flat = self.flattening();
        flat.linear.row_mut(2).fill(0.0);
        flat.translation.z = 0.0;
        self.placement().after(&flat)
    }

    /// Moves the plane, and returns what the move does to coordinates in it.
    pub fn transform(&mut self, by: &Affine) -> Within {
        let placement = by.after(&self.placement());
        *self = Self::through(self.frame.following(by), placement.translation.into());
        let whole = self.flattening().after(&placement);
        let linear: Matrix2<f64> = whole.linear.fixed_view::<2, 2>(0, 0).into();
        // A plain move must leave angles exactly as they were, however the plane is tilted.
        let is_plain = (linear - Matrix2::identity()).amax() < 1e-14;
        Within {
            linear: if is_plain { Matrix2::identity() } else { linear },
            offset: whole.translation.xy(),
        }
    }
}

/// From a plane's coordinates before a move to those after it.
#[derive(Clone, Copy, Debug)]
pub struct Within {
    linear: Matrix2<f64>,
    offset: Vector2,
}

impl Within {
    pub fn point(&self, point: Point2) -> Point2 {
        self.linear * point + self.offset
    }

    pub fn vector(&self, vector: Vector2) -> Vector2 {
        self.linear * vector
    }

    pub fn mirrors(&self) -> bool {
        self.linear.determinant() < 0.0
    }

    pub fn angle(&self, angle: f64) -> f64 {
        match (self.linear.m21.atan2(self.linear.m11), self.mirrors()) {
            (0.0, false) => angle,
            (turn, false) => (turn + angle).rem_euclid(TAU),
            (turn, true) => (turn - angle).rem_euclid(TAU),
        }
    }

    /// For points whose Z is zero.
    pub fn in_space(&self) -> Affine {
        Affine { linear: self.linear.to_homogeneous(), translation: self.offset.push(0.0) }
    }
}
