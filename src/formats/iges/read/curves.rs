//! Curves, each with the parameter that IGES gives it, since surfaces are trimmed by that.

use std::f64::consts::TAU;

use anyhow::{Context, Result, bail, ensure};

use crate::formats::iges::directory::{Directory, Entry};
use crate::formats::iges::parameters::Parameters;
use crate::formats::iges::vocabulary::kind;
use crate::geometry::bezier::Bezier;
use crate::geometry::conic::{OpenConic, Opening};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Track, Warp};
use crate::geometry::{Affine, EllipticArc, Point, Point2, Vector, Vector2, sweep_between};

pub struct Curve {
    pub path: Path,
    /// The parameter where each span starts, and then at the end.
    pub knots: Vec<f64>,
}

impl Curve {
    fn single(span: Span, range: [f64; 2]) -> Self {
        Self { path: span.into(), knots: range.to_vec() }
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[0], self.knots[self.knots.len() - 1]]
    }

    pub fn track(self) -> Result<Track> {
        let [low, high] = self.range();
        let joints = self.knots.iter().map(|knot| (knot - low) / (high - low)).collect();
        let track = Track { path: self.path, joints, warp: Warp::default() };
        track.check().map(|()| track)
    }

    pub fn reversed(self) -> Self {
        Self {
            path: self.path.reversed(),
            knots: self.knots.iter().rev().map(|knot| -knot).collect(),
        }
    }
}

impl Directory {
    /// In the coordinates of what holds it.
    pub(super) fn curve(&self, number: i64) -> Result<Curve> {
        self.curve_of(self.entry(number)?)
    }

    pub(super) fn curve_of(&self, entry: &Entry) -> Result<Curve> {
        let curve = self.within(entry, |parameters| match entry.kind {
            kind::ARC => arc(parameters),
            kind::COMPOSITE => self.composite(parameters),
            kind::CONIC => conic(parameters),
            kind::COPIOUS => polyline(&copious_points(parameters)?),
            kind::LINE => polyline(&parameters.list(2, Parameters::point)?),
            kind::PARAMETRIC_CURVE => parametric(parameters),
            kind::SPLINE => spline(parameters).map(|(curve, range)| pieces_within(&curve, range)),
            kind::CURVE_ON_SURFACE => self.curve_on_surface(parameters),
            _ => bail!("it is not a curve that ddn reads"),
        })?;
        let placement = self.placement(entry)?;
        Ok(if placement == Affine::IDENTITY {
            curve
        } else {
            Curve { path: curve.path.placed(&placement), ..curve }
        })
    }

    fn composite(&self, parameters: &mut Parameters<'_>) -> Result<Curve> {
        let (mut spans, mut knots) = (Vec::new(), vec![0.0]);
        for number in parameters.counted(Parameters::integer)? {
            // A point may stand among the curves, and adds nothing to them.
            if self.entry(number)?.kind == kind::POINT {
                continue;
            }
            let curve = self.curve(number)?;
            let shift = knots[knots.len() - 1] - curve.knots[0];
            knots.extend(curve.knots[1..].iter().map(|knot| knot + shift));
            spans.extend(curve.path.spans);
        }
        ensure!(!spans.is_empty(), "it holds no curve");
        Ok(Curve { path: Path::of(spans), knots })
    }
}

fn arc(parameters: &mut Parameters<'_>) -> Result<Curve> {
    let depth = parameters.real()?;
    let points = parameters.list(3, |parameters| parameters.point_at(depth))?;
    let (centre, arms) = (points[0], [points[1] - points[0], points[2] - points[0]]);
    let radius = arms[0].norm();
    ensure!(radius > 0.0, "its radius is zero");
    let angles = arms.map(|arm| arm.y.atan2(arm.x));
    Ok(round(centre, [Vector::x() * radius, Vector::y() * radius], angles))
}

/// Counter-clockwise between two angles, and all the way round if they are the same.
pub fn round(centre: Point, [u, v]: [Vector; 2], [start, end]: [f64; 2]) -> Curve {
    let sweep = Some(sweep_between(start, end)).filter(|sweep| *sweep > 1e-9).unwrap_or(TAU);
    // An angle that rounding has put just below zero does not start a turn later.
    let start = if start < -1e-9 { start + TAU } else { start };
    Curve::single(Span::Arc(EllipticArc { centre, u, v, start, sweep }), [start, start + sweep])
}

/// From the coefficients of `A x² + B xy + C y² + D x + E y + F = 0`. Old files have them in any position.
fn conic(parameters: &mut Parameters<'_>) -> Result<Curve> {
    let [a, b, c, d, e, constant, depth] = parameters.reals()?;
    let ends = [parameters.flat_point()?, parameters.flat_point()?];
    let turn = if b == 0.0 { 0.0 } else { b.atan2(a - c) / 2.0 };
    let axes = [Vector2::new(turn.cos(), turn.sin()), Vector2::new(-turn.sin(), turn.cos())];
    let conic = Aligned {
        squares: axes.map(|axis| a * axis.x * axis.x + b * axis.x * axis.y + c * axis.y * axis.y),
        slopes: axes.map(|axis| d * axis.x + e * axis.y),
        constant,
        ends: ends.map(|end| axes.map(|axis| axis.dot(&end.coords)).into()),
    };
    let [x, y] = conic.squares.map(f64::abs);
    let curve = if x.min(y) <= 1e-12 * x.max(y) {
        conic.parabola(usize::from(y < x))
    } else {
        conic.central()
    };
    let curve = curve.filter(|curve| {
        curve.path.bounds().diagonal().is_finite() && curve.knots[0] < curve.knots[1]
    });
    let curve = curve.context("its coefficients and ends describe no arc of a conic")?;
    let frame = crate::geometry::Frame::MODEL;
    let placement = Affine::placing(&frame, Point::new(0.0, 0.0, depth), turn, Vector::repeat(1.0));
    Ok(Curve { path: curve.path.placed(&placement), ..curve })
}

/// A conic in axes that leave it no term in xy.
struct Aligned {
    squares: [f64; 2],
    slopes: [f64; 2],
    constant: f64,
    ends: [Point2; 2],
}

impl Aligned {
    fn open(conic: OpenConic) -> Curve {
        let [from, to] = conic.range;
        Curve::single(Span::Conic(conic), if from < to { [from, to] } else { [-from, -to] })
    }

    /// It opens along one axis.
    fn parabola(&self, along: usize) -> Option<Curve> {
        let across = 1 - along;
        let (square, slope) = (self.squares[across], self.slopes[along]);
        let middle = -self.slopes[across] / (2.0 * square);
        let vertex = (square * middle * middle - self.constant) / slope;
        let conic = OpenConic {
            opening: Opening::Parabola,
            origin: (Vector::ith(across, middle) + Vector::ith(along, vertex)).into(),
            u: Vector::ith(along, -square / slope),
            v: Vector::ith(across, 1.0),
            range: self.ends.map(|end| end[across] - middle),
        };
        vertex.is_finite().then(|| Self::open(conic))
    }

    fn central(&self) -> Option<Curve> {
        let centre = Vector2::from_fn(|axis, _| -self.slopes[axis] / (2.0 * self.squares[axis]));
        let level = self.squares[0] * centre.x * centre.x + self.squares[1] * centre.y * centre.y
            - self.constant;
        let squares = self.squares.map(|square| level / square);
        let radii = Vector2::from(squares.map(|square| square.abs().sqrt()));
        let ends = self.ends.map(|end| (end.coords - centre).component_div(&radii));
        let (origin, axes) =
            (centre.push(0.0).into(), [0, 1].map(|axis| Vector::ith(axis, radii[axis])));
        let along = squares.iter().position(|square| square.is_normal() && *square > 0.0)?;
        if squares.iter().all(|square| *square > 0.0) {
            return Some(round(origin, axes, ends.map(|end| end.y.atan2(end.x))));
        }
        Some(Self::open(OpenConic {
            opening: Opening::Hyperbola,
            origin,
            u: axes[along] * ends[0][along].signum(),
            v: axes[1 - along],
            range: ends.map(|end| end[1 - along].asinh()),
        }))
    }
}

pub fn copious_points(parameters: &mut Parameters<'_>) -> Result<Vec<Point>> {
    let (layout, count) = (parameters.integer()?, parameters.count()?);
    let depth = if layout == 1 { parameters.real()? } else { 0.0 };
    parameters.list(count, |parameters| match layout {
        1 => parameters.point_at(depth),
        2 => parameters.point(),
        3 => parameters.reals::<6>().map(|[x, y, z, ..]| Point::new(x, y, z)),
        _ => bail!("its layout is {layout}, not 1, 2 or 3"),
    })
}

pub fn polyline(points: &[Point]) -> Result<Curve> {
    ensure!(points.len() > 1, "it has fewer than two points");
    let spans = points.array_windows().map(|ends| Span::Line(*ends)).collect();
    Ok(Curve {
        path: Path::of(spans),
        knots: (0..points.len()).map(|index| index as f64).collect(),
    })
}

/// The Bezier points of a cubic that is given by its powers, over some width of its parameter.
pub fn cubic_controls([constant, linear, square, cube]: [Vector; 4], width: f64) -> [Vector; 4] {
    let (linear, square, cube) = (linear * width, square * width.powi(2), cube * width.powi(3));
    [
        constant,
        constant + linear / 3.0,
        constant + (2.0 * linear + square) / 3.0,
        constant + linear + square + cube,
    ]
}

fn parametric(parameters: &mut Parameters<'_>) -> Result<Curve> {
    let count = parameters.skip(3).count()?;
    let knots = parameters.list(count + 1, Parameters::real)?;
    ensure!(count > 0 && knots.is_sorted_by(|a, b| a < b), "its break points do not rise");
    let piece = |(powers, [from, to]): (&[f64; 12], &[f64; 2])| {
        let powers = [0, 1, 2, 3].map(|power| Vector::from_fn(|axis, _| powers[4 * axis + power]));
        Span::Bezier(Bezier::polynomial(cubic_controls(powers, to - from).map(Point::from)))
    };
    let spans = parameters
        .list(count, Parameters::reals)?
        .iter()
        .zip(knots.array_windows())
        .map(piece)
        .collect();
    Ok(Curve { path: Path::of(spans), knots })
}

/// Empty if they are all the same, so that it is not rational.
pub fn weights(parameters: &mut Parameters<'_>, count: usize) -> Result<Vec<f64>> {
    let weights = parameters.list(count, Parameters::real)?;
    Ok(if weights.iter().all(|weight| *weight == weights[0]) { Vec::new() } else { weights })
}

/// The part of its knots' range that a B-spline says it uses, unless it says nothing of use.
pub fn used_range(parameters: &mut Parameters<'_>, [low, high]: [f64; 2]) -> Result<[f64; 2]> {
    let slack = 1e-7 * (high - low);
    let [from, to] = parameters.reals()?;
    let range =
        [if from < low + slack { low } else { from }, if to > high - slack { high } else { to }];
    Ok(if range[0] < range[1] { range } else { [low, high] })
}

pub fn spline(parameters: &mut Parameters<'_>) -> Result<(Nurbs, [f64; 2])> {
    let (count, degree) = (parameters.count()? + 1, parameters.count()?);
    let knots = parameters.skip(4).list(count + degree + 1, Parameters::real)?;
    let weights = weights(parameters, count)?;
    let curve = Nurbs::new(degree, knots, parameters.list(count, Parameters::point)?, weights)?;
    let range = used_range(parameters, [curve.knots[degree], curve.knots[count]])?;
    Ok((curve, range))
}

fn pieces_within(curve: &Nurbs, [from, to]: [f64; 2]) -> Curve {
    let ranges = curve.knots[curve.degree..=curve.controls.len()]
        .array_windows()
        .filter(|[low, high]| low < high);
    let (mut spans, mut knots) = (Vec::new(), vec![from]);
    for (piece, &[low, high]) in
        curve.pieces().zip(ranges).filter(|(_, [low, high])| *high > from && *low < to)
    {
        let span = match curve.degree == 1 && curve.weights.is_empty() {
            true => Span::Line(piece.ends()),
            false => Span::Bezier(piece),
        };
        let [start, end] = [from, to].map(|end| ((end - low) / (high - low)).clamp(0.0, 1.0));
        spans.push(if [start, end] == [0.0, 1.0] { span } else { span.portion(start, end) });
        knots.push(high.min(to));
    }
    Curve { path: Path::of(spans), knots }
}
