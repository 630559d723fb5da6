//! The marks of which an entity's picture is made.

use super::Ray;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::region::{Outline, Ruling};
use crate::geometry::{Affine, Bounds, EllipticArc, Point, font};

/// Extents, display, picking and snapping all work from these.
#[derive(Clone, Debug)]
pub enum Stroke {
    Dot(Point),
    Segment([Point; 2]),
    Arc(EllipticArc),
    Spline(Nurbs),
    Ray(Ray),
    /// A solid, flat polygon.
    Area(Vec<Point>),
    /// A region of the placement's XY plane: ruled, or solid if `rulings` is `None`.
    Region {
        outlines: Vec<Outline>,
        rulings: Option<Vec<Ruling>>,
        placement: Affine,
    },
    /// One line of text. The placement takes the font's own coordinates to their place.
    Text {
        text: String,
        placement: Affine,
    },
}

impl Stroke {
    pub fn placed(self, by: &Affine) -> Self {
        match self {
            Self::Dot(point) => Self::Dot(by.point(point)),
            Self::Segment(ends) => Self::Segment(ends.map(|end| by.point(end))),
            Self::Arc(arc) => Self::Arc(arc.placed(by)),
            Self::Spline(curve) => Self::Spline(curve.placed(by)),
            Self::Ray(ray) => Self::Ray(Ray {
                origin: by.point(ray.origin),
                direction: by.vector(ray.direction),
                ..ray
            }),
            Self::Area(corners) => Self::Area(corners.into_iter().map(|at| by.point(at)).collect()),
            Self::Region { outlines, rulings, placement } => {
                Self::Region { outlines, rulings, placement: by.after(&placement) }
            }
            Self::Text { text, placement } => Self::Text { text, placement: by.after(&placement) },
        }
    }

    /// Grows `bounds` to hold the stroke. Text counts as the box of its capitals, and a ray as its origin.
    pub fn extend(&self, bounds: &mut Bounds) {
        match self {
            Self::Dot(point) | Self::Ray(Ray { origin: point, .. }) => bounds.include(*point),
            Self::Segment(ends) => ends.iter().for_each(|end| bounds.include(*end)),
            Self::Arc(arc) => arc.extend(bounds),
            Self::Spline(curve) => curve.extend(bounds),
            Self::Area(corners) => corners.iter().for_each(|corner| bounds.include(*corner)),
            Self::Region { outlines, placement, .. } => {
                outlines
                    .iter()
                    .flatten()
                    .for_each(|corner| bounds.include(placement.flat_point(*corner)));
            }
            Self::Text { text, placement } => {
                let max = Point::new(font::width(text), 1.0, 0.0);
                bounds.merge(&Bounds { min: Point::origin(), max }.placed(placement));
            }
        }
    }
}
