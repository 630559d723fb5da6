//! The parabola and the hyperbola, which are two kinds of type 4, the conic.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape, Spline, Stroke};
use crate::geometry::conic::{OpenConic, Opening};
use crate::geometry::path::Path;
use crate::geometry::planar::left_of;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Point2, Vector2};
use crate::text::{number, numbers};

/// The manual's types of conic.
const PARABOLA: u64 = 3;
const HYPERBOLA: u64 = 4;

/// In its own axes a parabola is `(t² / k1, t)`, and a hyperbola `(k1 cosh t, k2 sinh t)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conic {
    pub plane: Plane,
    pub opening: Opening,
    /// The vertex of a parabola, or the centre of a hyperbola.
    pub origin: Point2,
    /// The direction in which it opens, of unit length.
    pub axis: Vector2,
    /// k1 and k2. A parabola's k1 is four times its focal length, and its k2 is zero.
    pub coefficients: [f64; 2],
    /// `t` at its start and at its end.
    pub range: [f64; 2],
}

impl Conic {
    pub(super) fn is_next(words: &Reader<'_>) -> bool {
        matches!(words.integers.first(), Some(&(PARABOLA | HYPERBOLA)))
    }

    /// It must lie in a plane of `frame`.
    pub fn of_curve(frame: Frame, curve: OpenConic) -> Self {
        let OpenConic { opening, origin, u, v, range } = curve.on_its_axes();
        let [u, v] = [u, v].map(|axis| frame.vector_to_local(axis).xy());
        let (plane, across) = (Plane::through(frame, origin), u.normalize().perp(&v));
        let (coefficients, rate) = match opening {
            Opening::Parabola => ([across * across / u.norm(), 0.0], across),
            Opening::Hyperbola => ([u.norm(), across.abs()], across.signum()),
        };
        let (origin, range) = (plane.to_local(origin), range.map(|t| t * rate));
        Self { plane, opening, origin, axis: u.normalize(), coefficients, range }
    }

    pub fn curve(&self) -> OpenConic {
        let [first, second] = self.coefficients;
        let [along, across] = match self.opening {
            Opening::Parabola => [1.0 / first, 1.0],
            Opening::Hyperbola => [first, second],
        };
        let in_space = |axis: Vector2| self.plane.frame.vector_to_model(axis.push(0.0));
        OpenConic {
            opening: self.opening,
            origin: self.plane.to_model(self.origin),
            u: in_space(self.axis * along),
            v: in_space(left_of(self.axis) * across),
            range: self.range,
        }
    }
}

impl Figure for Conic {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let is_parabola = words.integer::<u64>("type of conic")? == PARABOLA;
        words.integer::<u64>("points to draw it with (not used)")?;
        words.point2(["initial parameter", "final parameter"])?;
        let depth = words.real("ZT")?;
        words.point2(["XT1", "YT1"])?;
        words.point2(["XT2", "YT2"])?;
        let conic = Self {
            plane: Plane { frame: heading.frame, depth },
            opening: if is_parabola { Opening::Parabola } else { Opening::Hyperbola },
            origin: words.point2(["origin XT", "origin YT"])?,
            coefficients: words.point2(["k1", "k2"])?.into(),
            axis: words.point2(["sine of rotation", "cosine of rotation"])?.coords.yx(),
            range: words.point2(["exact initial parameter", "exact final parameter"])?.into(),
        };
        ensure!(conic.coefficients[0] > 0.0, "its k1 is not above zero");
        Ok(conic)
    }

    /// The manual's hyperbola is `(k1 / cos t, k2 tan t)`, whose `t` loses digits far along it.
    fn write(&self, words: &mut Writer) {
        let (kind, range) = match self.opening {
            Opening::Parabola => (PARABOLA, self.range),
            Opening::Hyperbola => (HYPERBOLA, self.range.map(|t| t.sinh().atan())),
        };
        words.integers.extend([kind, 0]);
        words.reals(range.iter().chain(&[self.plane.depth]));
        for share in [0.0, 1.0] {
            words.reals(self.plane.to_local(self.curve().jet(share).point).iter());
        }
        words.reals(self.origin.iter().chain(&self.coefficients));
        words.reals([self.axis.y, self.axis.x].iter().chain(&self.range));
    }

    fn type_name(&self) -> &'static str {
        match self.opening {
            Opening::Parabola => "parabola",
            Opening::Hyperbola => "hyperbola",
        }
    }

    fn facts(&self) -> Vec<Fact> {
        let (curve, [first, second]) = (self.curve(), self.coefficients);
        let origin = numbers(curve.origin.iter());
        let mut facts = match self.opening {
            Opening::Parabola => vec![("vertex", origin), ("focal length", number(first / 4.0))],
            Opening::Hyperbola => {
                vec![("center", origin), ("semi-axes", numbers(&[first, second]))]
            }
        };
        facts.push(("rotation", number(self.axis.y.atan2(self.axis.x).to_degrees())));
        facts.push(("start", numbers(curve.jet(0.0).point.iter())));
        facts.push(("end", numbers(curve.jet(1.0).point.iter())));
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Spline(self.curve().to_nurbs()));
    }

    fn path(&self) -> Option<Path> {
        (self.range[0] != self.range[1]).then(|| Span::Conic(self.curve()).into())
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        let stretch = if self.opening == Opening::Parabola { by.scale() } else { 1.0 };
        self.origin = within.point(self.origin);
        self.axis = within.vector(self.axis) / by.scale();
        self.coefficients = self.coefficients.map(|it| it * by.scale());
        self.range = self.range.map(|t| if within.mirrors() { -t * stretch } else { t * stretch });
    }

    fn location(&self) -> Option<Point> {
        Some(self.curve().origin)
    }

    fn length(&self) -> Option<f64> {
        Some(self.path()?.length())
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn equivalent(&self) -> Option<Shape> {
        Some(Spline::from(self.curve().to_nurbs()).into())
    }
}
