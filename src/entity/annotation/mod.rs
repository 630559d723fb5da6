//! Drafting entities: types 32 to 36, 38 and 40, and the drafting forms of types 15 and 37.
//!
//! One holds only what it refers to and how it is to look. Its lines, arrowheads and text are laid out
//! from those whenever they are wanted, by the rules of its standard.

mod adoption;
mod callouts;
mod centrelines;
mod dimensions;
mod frames;
mod kind;
mod legend;
mod numerals;
mod picture;
mod restating;
mod sheet;
mod standards;
mod style;
mod track;

pub use kind::{Kind, Orientation, Texture};
pub use sheet::{PAPERS, TITLE_ATTRIBUTE, TITLE_FIELDS};
pub use standards::Rules;
pub use style::Style;

use anyhow::{Context, Result, ensure};
use nalgebra::Matrix2;

use self::picture::Picture;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape, Stroke};
use crate::common::drafting::IsometricFace;
use crate::geometry::planar::CircularArc;
use crate::geometry::{Affine, Frame, Point, Point2, Vector2, sin_cos, sweep_between};
use crate::text::{number, numbers};

/// Is boxed in a [`Shape`], to keep the others small.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    pub plane: Plane,
    pub kind: Kind,
    /// Where its text is wanted.
    pub at: Point2,
    /// What it refers to. [`Kind`] says what each is.
    pub points: Vec<Point2>,
    pub texts: Vec<String>,
    /// Its own X and Y, of unit length. They are not square to one another on an isometric face.
    pub axes: Matrix2<f64>,
    /// That of the detail which it is in, or 1.
    pub magnification: f64,
    pub style: Style,
}

impl IsometricFace {
    pub fn axes(self) -> Matrix2<f64> {
        let degrees = match self {
            Self::Off => return Matrix2::identity(),
            Self::Left => [-30.0, 90.0],
            Self::Top => [-30.0, 30.0],
            Self::Right => [30.0, 90.0],
        };
        Matrix2::from_columns(&degrees.map(|angle: f64| towards(angle.to_radians())))
    }
}

fn towards(angle: f64) -> Vector2 {
    let (sine, cosine) = sin_cos(angle);
    Vector2::new(cosine, sine)
}

fn angle_of(vector: Vector2) -> f64 {
    vector.y.atan2(vector.x)
}

/// Along X if it has no length.
fn unit(vector: Vector2) -> Vector2 {
    vector.try_normalize(0.0).unwrap_or(Vector2::x())
}

/// The counter-clockwise arc, from a centre and three points along it in either order.
fn arc_through(points: &[Point2]) -> CircularArc {
    let [start, middle, end] = [1, 2, 3].map(|index| angle_of(points[index] - points[0]));
    let (centre, radius) = (points[0], (points[1] - points[0]).norm());
    let is_forwards =
        points[1] == points[3] || sweep_between(start, middle) < sweep_between(start, end);
    let [start, end] = if is_forwards { [start, end] } else { [end, start] };
    CircularArc { centre, radius, start, sweep: sweep_between(start, end) }
}

impl Annotation {
    /// The same in the coordinates of its own axes, in which it is measured and laid out.
    fn upright(&self) -> Self {
        let back = self.axes.try_inverse().unwrap_or_else(Matrix2::identity);
        let points = self.points.iter().map(|point| back * point).collect();
        Self { at: back * self.at, points, axes: Matrix2::identity(), ..self.clone() }
    }

    pub fn is_isometric(&self) -> bool {
        self.axes.column(0).dot(&self.axes.column(1)).abs() > 1e-9
    }

    /// For a radius, a diameter, an arc length or an angle.
    pub fn arc(&self) -> CircularArc {
        arc_through(&self.points)
    }

    /// What a dimension measures: a length, an angle in degrees, or a taper as a ratio.
    pub fn value(&self) -> Option<f64> {
        let own = self.upright();
        let from = |start: usize, end: usize| own.points[end] - own.points[start];
        let between =
            || from(0, 1).perp(&from(0, 2)).abs().atan2(from(0, 1).dot(&from(0, 2)).abs());
        let length = match self.kind {
            Kind::Linear(_) => from(0, 1).dot(&unit(from(0, 2))).abs(),
            Kind::Coordinate => from(1, 0).dot(&unit(from(1, 2))).abs(),
            Kind::Radius => own.arc().radius,
            Kind::Diameter => 2.0 * own.arc().radius,
            Kind::ArcLength => own.arc().radius * own.arc().sweep,
            Kind::Chamfer => from(1, 2).dot(&unit(from(1, 3))).abs(),
            Kind::Angular => return Some(own.arc().sweep.to_degrees()),
            Kind::ConicalTaper => return Some(2.0 * (between() / 2.0).tan()),
            Kind::FlatTaper => return Some(between().tan()),
            _ => return None,
        };
        Some(length * self.length_factor())
    }

    /// From a length as it is drawn to that which is stated.
    pub fn length_factor(&self) -> f64 {
        self.style.drafting.scale / self.magnification
    }

    /// Its text, as it reads.
    pub fn wording(&self) -> String {
        match self.value() {
            Some(_) => self.upright().legend().wording,
            None => self
                .texts
                .iter()
                .filter(|it| !it.is_empty())
                .cloned()
                .collect::<Vec<_>>()
                .join(" / "),
        }
    }

    /// Where the middle of its text has been put.
    pub fn text_centre(&self) -> Point2 {
        self.picture().text_centre.map_or(self.at, |centre| self.axes * centre)
    }

    /// Takes from the entity that it is to replace all that its construction does not decide.
    pub fn inherit(&mut self, old: &Self) {
        if self.kind == Kind::Sheet && old.kind == Kind::Sheet {
            self.texts.clone_from(&old.texts);
            self.style = Style { size: self.style.size, ..old.style.clone() };
        } else if self.kind.is_dimension() == old.kind.is_dimension() && self.kind != Kind::Sheet {
            self.style = old.style.clone();
        }
    }

    fn picture(&self) -> Picture {
        let (own, mut picture) = (self.upright(), Picture::new(&self.style));
        let draw = match self.kind {
            Kind::Linear(_) => dimensions::linear,
            Kind::Coordinate => dimensions::coordinate,
            Kind::Radius | Kind::Diameter => dimensions::radial,
            Kind::Angular => dimensions::angular,
            Kind::ArcLength => dimensions::arc_length,
            Kind::Label | Kind::Chamfer | Kind::ConicalTaper | Kind::FlatTaper => callouts::label,
            Kind::ArcNote => callouts::arc_note,
            Kind::Balloon | Kind::DatumTarget => callouts::balloon,
            Kind::SurfaceTexture(_) => callouts::surface_texture,
            Kind::Detail => callouts::detail,
            Kind::FeatureFrame | Kind::CompositeFrame => frames::feature_frame,
            Kind::DatumFeature => frames::datum_feature,
            Kind::Centreline => centrelines::through_points,
            Kind::HoleCentres => centrelines::through_circles,
            Kind::BoltCircle => centrelines::bolt_circle,
            Kind::SectionArrows => centrelines::section_arrows,
            Kind::Sheet => sheet::sheet,
        };
        draw(&own, &mut picture);
        picture
    }

    fn shapes(&self) -> Vec<Shape> {
        self.picture().shapes(self.plane, self.axes)
    }
}

impl From<Annotation> for Shape {
    fn from(annotation: Annotation) -> Self {
        Self::Annotation(annotation.into())
    }
}

impl Figure for Box<Annotation> {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let code =
            (heading.kind, heading.form, words.integer("orientation, or kind within the form")?);
        let annotation = Annotation {
            kind: Kind::of_code(code)
                .context("its form is not one that this version of ddn knows")?,
            at: words.point2(["text origin XT", "text origin YT"])?,
            style: Style::read(words)?,
            plane: Plane { frame: heading.frame, depth: words.real("depth")? },
            points: words.list("number of points", |words| words.point2(["XT", "YT"]))?,
            texts: words.list("number of texts", |words| words.text("text"))?,
            axes: Matrix2::from_columns(&[
                words.point2(["X axis"; 2])?.coords,
                words.point2(["Y axis"; 2])?.coords,
            ]),
            magnification: words.real("magnification")?,
        };
        let Annotation { kind, points, texts, axes, magnification, .. } = &annotation;
        let [least_points, least_texts] = kind.least_counts();
        ensure!(
            points.len() >= least_points && texts.len() >= least_texts,
            "it has too few points or texts"
        );
        ensure!(
            axes.determinant() > 0.1 && *magnification > 0.0,
            "its axes or its scale are impossible"
        );
        Ok(annotation.into())
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.kind.code().2);
        words.reals(self.at.iter());
        self.style.write(words);
        words.real(self.plane.depth);
        words.count(self.points.len());
        words.reals(self.points.iter().flat_map(|point| point.iter()));
        words.count(self.texts.len());
        self.texts.iter().for_each(|text| words.text(text));
        words.reals(self.axes.iter().chain(&[self.magnification]));
    }

    fn type_name(&self) -> &'static str {
        self.kind.type_name()
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = vec![("kind", self.kind.name().to_owned())];
        facts.extend(self.value().map(|value| ("value", number(value))));
        facts.extend(
            Some(("text", self.wording().replace('\n', " / "))).filter(|it| !it.1.is_empty()),
        );
        facts.push(("at", numbers(self.plane.to_model(self.at).iter())));
        facts.push(("standard", self.style.standard.word().to_owned()));
        facts.push(("text size", number(self.style.size)));
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.shapes().iter().for_each(|shape| shape.strokes(draw));
    }

    /// Text is laid out afresh, and so stays level and readable. Only a sheet or an isometric face turns.
    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        if self.is_isometric() || self.kind == Kind::Sheet && !within.mirrors() {
            let [x, y] = [0, 1].map(|axis| unit(within.vector(self.axes.column(axis).into())));
            self.axes = Matrix2::from_columns(&[if within.mirrors() { -x } else { x }, y]);
        }
        self.points
            .iter_mut()
            .chain([&mut self.at])
            .for_each(|point| *point = within.point(*point));
        self.style.size *= by.scale();
    }

    fn location(&self) -> Option<Point> {
        Some(self.plane.to_model(self.at))
    }

    fn own_type_number(&self) -> Option<u8> {
        Some(self.kind.code().0)
    }

    fn form(&self) -> Option<u8> {
        Some(self.kind.code().1)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(self.shapes())
    }
}
