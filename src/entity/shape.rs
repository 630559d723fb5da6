//! What every entity type can do, and the list of types.
//!
//! To add a type: give it a file that implements [`Figure`], and a row in the table below.

use anyhow::{Result, bail};

use super::annotation::{Annotation, Kind};
use super::nc::{Tool, Toolpath};
use super::schematic::Net;
use super::words::{Reader, Writer};
use super::{
    Arrow, Body, Circle, CircularArray, Composite, Cone, Conic, CubicSpline, Dimension, Ellipse,
    Fill, Group, Hatch, Instance, Line, Mesh, Note, Placement, PointSet, PointString, Polyline,
    Raster, Ray, RectangularArray, Sort, SpaceCurve, SpacePolyline, Spline, Stroke, Surface,
    TrimmedSurface, Viewport,
};
use crate::common::{Entry, Pointer};
use crate::geometry::path::Path;
use crate::geometry::surfaces::Patch;
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Affine, Frame, Point};

/// What TAB1 adds to an entity's words.
#[derive(Clone, Copy, Debug)]
pub struct Heading {
    pub kind: u8,
    pub form: u8,
    pub frame: Frame,
}

/// A line of an entity's data, as shown to the user.
pub type Fact = (&'static str, String);

pub trait Figure {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self>
    where
        Self: Sized;

    fn write(&self, words: &mut Writer);

    /// The name of the type in reports and JSON.
    fn type_name(&self) -> &'static str;

    /// Its data, apart from its length and area.
    fn facts(&self) -> Vec<Fact>;

    /// Its own picture, without that of any entity it refers to.
    fn strokes(&self, draw: &mut dyn FnMut(Stroke));

    /// Moves it by a placement that does the same to all lengths. What it owns is not moved.
    fn transform(&mut self, by: &Affine);

    /// Its spans, if it is a curve in its own right.
    fn path(&self) -> Option<Path> {
        None
    }

    /// Its surface, where that is exact.
    fn patches(&self) -> Vec<Patch> {
        Vec::new()
    }

    /// Its surface, where that is flat faces.
    fn facets(&self) -> Facets {
        Facets::default()
    }

    /// Where it is, for types that have one place: a point, or a centre.
    fn location(&self) -> Option<Point> {
        None
    }

    fn radius(&self) -> Option<f64> {
        None
    }

    fn length(&self) -> Option<f64> {
        None
    }

    /// The area that it encloses.
    fn area(&self) -> Option<f64> {
        None
    }

    /// The type, for a shape that may be one of several.
    fn own_type_number(&self) -> Option<u8> {
        None
    }

    /// The form, for types in which that says what it is and not how it was constructed.
    fn form(&self) -> Option<u8> {
        None
    }

    /// The view of definition, for types whose words are in transform space.
    fn frame(&self) -> Option<Frame> {
        None
    }

    /// The template that it draws, and where.
    fn placement(&self) -> Option<Placement> {
        None
    }

    /// Dormant entities that are drawn, moved and deleted with it.
    fn owned(&self) -> &[Pointer] {
        &[]
    }

    fn owned_mut(&mut self) -> Option<&mut Vec<Pointer>> {
        None
    }

    /// The same curve exactly, as a type that other programs have.
    fn equivalent(&self) -> Option<Shape> {
        None
    }

    /// Simpler shapes that look the same, for a format that lacks this type. They may need
    /// approximating in turn. What it owns is not among them. Fails if there would be too many.
    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(Vec::new())
    }

    /// Visits every pointer in its words, to renumber them.
    fn visit_pointers(&mut self, _visit: &mut dyn FnMut(&mut Pointer)) {}
}

macro_rules! shapes {
    ($($number:literal $(if $test:path)? => $name:ident),* $(,)?) => {
        #[derive(Clone, Debug, PartialEq)]
        pub enum Shape {
            $($name($name),)*
            Annotation(Box<Annotation>),
            Tool(Box<Tool>),
        }

        impl Shape {
            pub fn type_number(&self) -> u8 {
                let usual = match self { $(Self::$name(_) => $number,)* Self::Annotation(_) => 0, Self::Tool(_) => Tool::TYPE_NUMBER };
                self.own_type_number().unwrap_or(usual)
            }

            pub(super) fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
                match heading.kind {
                    number if Kind::is_for(number, heading.form) => Box::read(words, heading).map(Self::Annotation),
                    Tool::TYPE_NUMBER => Tool::read(words, heading).map(|tool| Self::Tool(tool.into())),
                    Toolpath::COMPOSITE_TYPE_NUMBER => Group::read(words, heading).map(Self::Group),
                    Instance::ELEMENT_TYPE_NUMBER => Instance::read(words, heading).map(Self::Instance),
                    Hatch::SECTION_LINING => Hatch::read(words, heading).map(Self::Hatch),
                    number if Sort(number, heading.form).name().is_some() => Body::read(words, heading).map(Self::Body),
                    number if number == 31 || number == 10 && SpaceCurve::is_next(words) => {
                        SpaceCurve::read(words, heading).map(Self::SpaceCurve)
                    }
                    $($number $(if $test(words))? => $name::read(words, heading).map(Self::$name),)*
                    number => bail!("type {number} is not one that this version of ddn knows"),
                }
            }
        }

        impl std::ops::Deref for Shape {
            type Target = dyn Figure;

            fn deref(&self) -> &Self::Target {
                match self { $(Self::$name(figure) => figure,)* Self::Annotation(figure) => figure, Self::Tool(tool) => &**tool }
            }
        }

        impl std::ops::DerefMut for Shape {
            fn deref_mut(&mut self) -> &mut Self::Target {
                match self { $(Self::$name(figure) => figure,)* Self::Annotation(figure) => figure, Self::Tool(tool) => &mut **tool }
            }
        }

        $(impl From<$name> for Shape {
            fn from(figure: $name) -> Self {
                Self::$name(figure)
            }
        })*
    };
}

// Numbers below 80 are the manual's. `annotation::Kind` has those of the drafting entities, and `Sort` those of the
// surfaces and of the curves in space.
shapes! {
    1 => Point,
    2 => Line,
    3 => Circle,
    4 if Conic::is_next => Conic,
    4 => Ellipse,
    5 => CubicSpline,
    6 => Composite,
    7 => Arrow,
    8 => PointSet,
    9 => SpaceCurve,
    10 => SpacePolyline,
    11 => Polyline,
    12 => RectangularArray,
    13 => CircularArray,
    15 => Group,
    18 => Body,
    19 => Cone,
    37 => Note,
    41 => Instance,
    46 => Toolpath,
    71 => Net,
    80 => Spline,
    81 => Surface,
    82 => TrimmedSurface,
    83 => Mesh,
    84 => Fill,
    85 => Raster,
    86 => Dimension,
    87 => Hatch,
    88 => Ray,
    89 => Viewport,
    90 => PointString,
}

impl Shape {
    /// As [`Figure::transform`], but an imported dimension that is not merely moved becomes an
    /// instance of its picture.
    pub fn place(&mut self, by: &Affine) {
        if let (Self::Dimension(dimension), false) = (&*self, by.is_plain_move())
            && let Some(placement) = dimension.placement()
        {
            *self = Instance::of(dimension.frame, placement).into();
        }
        self.transform(by);
    }

    /// Where it is said to be: its location, or the origin of a note, a ray or an instance.
    pub fn anchor(&self) -> Option<Point> {
        match self {
            Self::Note(note) => Some(note.plane.to_model(note.origin)),
            Self::Ray(ray) => Some(ray.origin),
            Self::Instance(instance) => Some(instance.placement.matrix.translation.into()),
            _ => self.location(),
        }
    }

    /// Takes from the shape that it is to replace whatever its construction does not decide.
    pub fn inherit(&mut self, old: &Self) {
        match (self, old) {
            (Self::Annotation(new), Self::Annotation(old)) => new.inherit(old),
            (Self::Body(new), Self::Body(old)) => new.paths = old.paths,
            (Self::Toolpath(new), Self::Toolpath(old)) => {
                new.shown_line = old.shown_line.min(new.statements.len())
            }
            _ => {}
        }
    }

    /// How many paths of constant U and of constant V show it, if it is a surface that says.
    pub fn paths_mut(&mut self) -> Option<&mut [u16; 2]> {
        match self {
            Self::Body(body) => Some(&mut body.paths),
            Self::Surface(surface) => Some(&mut surface.paths),
            Self::TrimmedSurface(trimmed) => Some(&mut trimmed.surface.paths),
            _ => None,
        }
    }

    pub fn is_round(&self) -> bool {
        matches!(self, Self::Circle(_) | Self::Ellipse(_))
    }

    pub fn placed(mut self, by: &Affine) -> Self {
        self.place(by);
        self
    }
}

/// What can be told from TAB1 alone.
impl Entry {
    pub fn is_point(&self) -> bool {
        self.kind == 1
    }

    pub fn is_line(&self) -> bool {
        self.kind == 2
    }

    pub fn is_viewport(&self) -> bool {
        self.kind == 89
    }

    pub fn is_string(&self) -> bool {
        self.kind == 11
    }

    pub fn is_circle(&self) -> bool {
        self.kind == 3
    }

    /// Whether its picture is that of a template.
    pub fn draws_template(&self) -> bool {
        matches!(self.kind, 41 | 70 | 86) && self.sequence.0 != 0
    }

    /// Whether it is no more than the entities that it owns.
    pub fn is_complex(&self) -> bool {
        matches!(self.kind, 6 | 12 | 13 | 15 | 47) && !self.is_annotation()
    }

    pub fn is_annotation(&self) -> bool {
        Kind::is_for(self.kind, self.form)
    }

    pub fn draws_others(&self) -> bool {
        self.draws_template() || self.is_complex()
    }
}
