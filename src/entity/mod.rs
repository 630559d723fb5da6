//! A typed view of each entity type. Only this module knows the order of words in TAB2 and TAB3.

mod accumulator;
pub mod annotation;
mod array;
mod arrow;
mod attribute;
mod basic;
mod body;
mod canon;
mod codec;
mod composite;
mod cone;
mod conic;
mod constraints;
mod construction;
mod coplanar;
mod cubic_spline;
mod curves;
mod describe;
mod detached;
mod dimension;
pub mod dump;
mod edit;
mod ellipse;
mod excerpt;
pub mod extents;
mod fill;
pub mod fonts;
mod group;
mod hatch;
mod instance;
pub mod integrity;
pub mod labels;
mod layouts;
pub mod levels;
mod materials;
pub mod mending;
pub mod merge;
mod mesh;
pub mod nc;
mod note;
mod place;
mod plane;
mod point_set;
mod point_string;
mod polyline;
mod raster;
mod ray;
mod record;
pub mod schematic;
mod shape;
mod sheet_words;
mod skins;
mod space_curve;
mod space_polyline;
mod spline;
pub mod steps;
pub mod stored;
mod stretch;
mod stroke;
mod surface;
pub mod symbols;
pub mod templates;
pub mod walk;
mod words;

pub use array::{Array, CircularArray, Lattice, RectangularArray, Ring};
pub use arrow::Arrow;
pub use attribute::{Attribute, Datum, Subattribute};
pub use basic::{Circle, Line};
pub use body::{Body, Sort};
pub use codec::{LARGEST_COORDINATE, OutOfRange};
pub use composite::{Composite, Link};
pub use cone::Cone;
pub use conic::Conic;
pub use construction::Construction;
pub use coplanar::{Coplanar, FaultAt, crossing_of};
pub use cubic_spline::CubicSpline;
pub use curves::describe_gap;
pub use detached::Detached;
pub use dimension::Dimension;
pub use ellipse::Ellipse;
pub use fill::Fill;
pub use group::{Group, Grouping};
pub use hatch::{Edge, Hatch, Islands, Pattern, outline as outline_of};
pub use instance::{Instance, Placement, Repeat};
pub use layouts::{Layout, Viewport};
pub use materials::MATERIALS;
pub use mesh::{Corner, Face, Grid, Mesh, Topology};
pub use note::{
    Elevation, Field, Justification, LINE_SPACING, Note, OVERLINE, Paragraph, Role, UNDERLINE,
};
pub use place::Place;
pub use plane::Plane;
pub use point_set::PointSet;
pub use point_string::{PointString, Station};
pub use polyline::{Polyline, Smoothing, Vertex};
pub use raster::{PixelRun, Raster};
pub use ray::Ray;
pub use record::{Named, Retained, Variable};
pub use shape::Shape;
pub use space_curve::SpaceCurve;
pub use space_polyline::SpacePolyline;
pub use spline::Spline;
pub use stretch::Stretched;
pub use stroke::{MOST_PATHS, Stroke};
pub use surface::{Surface, TrimmedSurface};

use crate::common::{Flags, Symbology};
use crate::geometry::{Affine, Vector};

/// Where chords must stand in for a curve, they stray by no more than this share of its radius.
pub const CHORD_SHARE: f64 = 1e-4;

/// An entity read out of the tables, or on its way in.
#[derive(Clone, Debug, PartialEq)]
pub struct Entity {
    pub shape: Shape,
    pub symbology: Symbology,
    pub flags: Flags,
    pub construction: Construction,
    /// How far the shape is swept to make a wall of it.
    pub thickness: Option<Vector>,
    pub attributes: Vec<Attribute>,
}

impl Entity {
    pub fn new(shape: impl Into<Shape>, symbology: Symbology) -> Self {
        Self {
            shape: shape.into(),
            symbology,
            flags: Flags::empty(),
            construction: Construction::default(),
            thickness: None,
            attributes: Vec::new(),
        }
    }

    pub fn place(&mut self, by: &Affine) {
        self.shape.place(by);
        self.thickness = self.thickness.map(|thickness| by.vector(thickness));
    }

    /// The shape's strokes and, if it has thickness, its top and upright edges.
    pub fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let Some(thickness) = self.thickness else {
            return self.shape.strokes(draw);
        };
        self.shape.strokes(&mut |stroke| {
            let feet = match &stroke {
                Stroke::Dot(point) => vec![*point],
                Stroke::Segment(ends) => ends.to_vec(),
                Stroke::Arc(arc) if arc.is_closed() => {
                    [0.0, 0.25, 0.5, 0.75].map(|share| arc.along(share)).to_vec()
                }
                Stroke::Arc(arc) => vec![arc.along(0.0), arc.along(1.0)],
                Stroke::Area(corners) => corners.clone(),
                Stroke::Spline(curve) => curve.ends().to_vec(),
                Stroke::Ray(_) | Stroke::Region { .. } | Stroke::Text { .. } => Vec::new(),
            };
            feet.into_iter().for_each(|foot| draw(Stroke::Segment([foot, foot + thickness])));
            draw(stroke.clone().placed(&Affine::IDENTITY.moved(thickness)));
            draw(stroke);
        });
    }
}
