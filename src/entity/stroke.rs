//! The marks of which an entity's picture is made.

use super::Ray;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::region::{Outline, Ruling};
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, picture};
use crate::geometry::{Affine, Bounds, EllipticArc, Point, font};

/// Of a surface, each way. More would only blot the picture.
pub const MOST_PATHS: u16 = 32;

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
    pub fn of_path(path: &Path, draw: &mut dyn FnMut(Self)) {
        let is_curvy = |span: &Span| matches!(span, Span::Bezier(_) | Span::Conic(_));
        for spans in path.spans.chunk_by(|a, b| is_curvy(a) && is_curvy(b)) {
            draw(match spans[0] {
                Span::Line(ends) => Self::Segment(ends),
                Span::Arc(arc) => Self::Arc(arc),
                _ => Self::Spline(Path::of(spans.to_vec()).to_nurbs()),
            });
        }
    }

    /// The edges of a surface and, given their counts, its paths. One that cannot be traced is a dot, so that it can be picked.
    pub fn of_patches(patches: &[Patch], counts: Option<[u16; 2]>, draw: &mut dyn FnMut(Self)) {
        match picture(patches, counts.map(|counts| counts.map(|count| count.min(MOST_PATHS)))) {
            Ok(paths) => paths.iter().for_each(|path| Self::of_path(path, draw)),
            Err(_) => draw(Self::Dot(patches[0].sheet.tangent([0.5, 0.5].into()).point)),
        }
    }

    /// `None` unless it is a curve with ends.
    pub fn path(&self) -> Option<Path> {
        match self {
            Self::Segment(ends) => Some(Span::Line(*ends).into()),
            Self::Arc(arc) => Some(Span::Arc(*arc).into()),
            Self::Spline(curve) => Path::collected(curve.pieces().map(Span::Bezier)),
            _ => None,
        }
    }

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
