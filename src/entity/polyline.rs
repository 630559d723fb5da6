//! Type 11, the string: connected lines and arcs in a plane.

use anyhow::{Result, ensure};

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape, SpacePolyline};
use crate::geometry::path::Path;
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Frame, Point, Point2};
use crate::text::numbers;

/// A vertex, and the piece that leaves it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vertex {
    pub at: Point2,
    /// The tangent of a quarter of the angle that the piece turns through; 0 for a line.
    pub bulge: f64,
    /// At the start and at the end of the piece.
    pub widths: [f64; 2],
}

/// The smooth curve that a polyline or a mesh approximates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Smoothing {
    /// 0 for none, 2 or 3 for a B-spline of that degree, 1 for a Bezier.
    pub kind: u8,
    /// In model space. Kept, and not drawn.
    pub control_points: Vec<Point>,
}

impl Smoothing {
    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            kind: words.integer("kind of smoothing")?,
            control_points: words.points("number of control points")?,
        })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        words.integer(self.kind);
        words.points(&self.control_points);
    }

    pub(super) fn transform(&mut self, by: &Affine) {
        by.place_all(&mut self.control_points);
    }
}

/// Has at least one vertex.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline {
    pub plane: Plane,
    pub vertices: Vec<Vertex>,
    pub closed: bool,
    pub smoothing: Smoothing,
}

impl Polyline {
    pub(super) const TYPE_NAME: &str = "string";

    /// Each piece with the vertex that it leaves, the closing piece last.
    pub fn pieces(&self) -> impl Iterator<Item = (&Vertex, Curve)> {
        let ends =
            self.vertices.iter().skip(1).chain(self.vertices.first().filter(|_| self.closed));
        let piece = |from: &Vertex, to: &Vertex| Curve::bulged(from.at, to.at, from.bulge);
        self.vertices.iter().zip(ends).map(move |(from, to)| (from, piece(from, to)))
    }

    /// The manual's clusters: runs of lines counted up from zero, and runs of arcs counted down.
    fn clusters(&self) -> Vec<i64> {
        let mut clusters: Vec<i64> = Vec::new();
        for (_, piece) in self.pieces() {
            let step = if matches!(piece, Curve::Arc(_)) { -1 } else { 1 };
            match clusters.last_mut() {
                Some(count) if count.signum() == step => *count += step,
                _ => clusters.push(step),
            }
        }
        clusters
    }

    /// Returns whether there are lines and nothing else.
    fn write_clusters(&self, words: &mut Writer) -> bool {
        let clusters = self.clusters();
        words.count(clusters.len());
        clusters.iter().for_each(|count| words.integer(*count));
        words.real(self.plane.depth);
        let mut in_lines = false;
        for (_, piece) in self.pieces() {
            match piece {
                Curve::Segment(segment) => {
                    if !in_lines {
                        words.reals(segment.start.iter());
                    }
                    words.reals(segment.end.iter());
                }
                Curve::Arc(arc) => {
                    words.reals(&[arc.start.to_degrees(), (arc.start + arc.sweep).to_degrees()]);
                    words.reals(&[arc.centre.x, arc.centre.y, arc.radius]);
                }
            }
            in_lines = matches!(piece, Curve::Segment(_));
        }
        clusters.len() == 1 && in_lines
    }

    /// The band that a wide piece fills.
    fn band(&self, piece: &Curve, widths: [f64; 2]) -> Vec<Point> {
        let steps = match piece {
            Curve::Segment(_) => 1,
            Curve::Arc(arc) => (arc.sweep.abs().to_degrees() / 5.0).ceil() as u32,
        };
        let edge = |step: u32, side: f64| {
            let share = f64::from(step) / f64::from(steps);
            let across = match piece {
                Curve::Segment(segment) => left_of(segment.span()),
                Curve::Arc(arc) => piece.along(share) - arc.centre,
            };
            let across = across.try_normalize(0.0).unwrap_or_default();
            let width = widths[0] + (widths[1] - widths[0]) * share;
            self.plane.to_model(piece.along(share) + across * width * side)
        };
        let back = (0..=steps).rev().map(|step| edge(step, -0.5));
        (0..=steps).map(|step| edge(step, 0.5)).chain(back).collect()
    }
}

impl Shape {
    /// A string if the points are known to lie in a plane, and otherwise a polyline in space.
    /// It is closed if it ends where it starts. There must be at least one point.
    pub fn polyline_through(mut points: Vec<Point>, plane: Option<Plane>) -> Self {
        let size = Bounds::around(points.iter().copied()).size().norm();
        let closed =
            points.len() > 3 && (points[points.len() - 1] - points[0]).norm() <= 1e-12 * size;
        points.truncate(points.len() - usize::from(closed));
        let smoothing = Smoothing::default();
        let Some(plane) = plane else { return SpacePolyline { points, closed, smoothing }.into() };
        let vertex = |point| Vertex { at: plane.to_local(point), ..Vertex::default() };
        Polyline { plane, vertices: points.into_iter().map(vertex).collect(), closed, smoothing }
            .into()
    }
}

/// The depth, and the points of the line clusters.
fn read_clusters(words: &mut Reader<'_>) -> Result<(f64, Vec<Vertex>)> {
    let clusters: Vec<i32> = words
        .list("number of clusters", |words| words.integer("lines, or minus arcs, in cluster"))?;
    let depth = words.real("depth")?;
    let mut vertices = Vec::with_capacity(words.reals.len() / 2);
    for count in clusters {
        for _ in count..0 {
            words.point2(["start angle in degrees", "end angle in degrees"])?;
            words.point(["centre XT", "centre YT", "radius"])?;
        }
        for _ in 0..=count {
            let at = words.point2(["XT", "YT"])?;
            vertices.push(Vertex { at, ..Vertex::default() });
        }
    }
    Ok((depth, vertices))
}

impl Figure for Polyline {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let (depth, mut vertices) = read_clusters(words)?;
        let closed = words.flag("closed flag")?;
        let exact = words.list("number of exact vertices", |words| {
            Ok(Vertex {
                at: words.point2(["vertex XT", "vertex YT"])?,
                bulge: words.real("bulge")?,
                widths: [words.real("start width")?, words.real("end width")?],
            })
        })?;
        if !exact.is_empty() {
            vertices = exact;
        } else if closed {
            vertices.pop();
        }
        ensure!(!vertices.is_empty(), "it has no vertices");
        Ok(Self {
            plane: Plane { frame: heading.frame, depth },
            vertices,
            closed,
            smoothing: Smoothing::read(words)?,
        })
    }

    /// The manual's words hold no widths, and give a shallow arc's ends only roughly. So unless the
    /// string is all plain lines, its exact vertices follow them.
    fn write(&self, words: &mut Writer) {
        let only_lines = self.write_clusters(words);
        words.integer(self.closed);
        let plain = |vertex: &Vertex| vertex.bulge == 0.0 && vertex.widths == [0.0; 2];
        let exact =
            if only_lines && self.vertices.iter().all(plain) { &[] } else { &self.vertices[..] };
        words.count(exact.len());
        for Vertex { at, bulge, widths } in exact {
            words.reals(&[at.x, at.y, *bulge, widths[0], widths[1]]);
        }
        self.smoothing.write(words);
    }

    fn type_name(&self) -> &'static str {
        Self::TYPE_NAME
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("start", numbers(self.plane.to_model(self.vertices[0].at).iter())),
            ("vertices", self.vertices.len().to_string()),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        if let [only] = &self.vertices[..] {
            return draw(Stroke::Dot(self.plane.to_model(only.at)));
        }
        for (from, piece) in self.pieces() {
            draw(match piece {
                Curve::Segment(line) => {
                    Stroke::Segment([line.start, line.end].map(|end| self.plane.to_model(end)))
                }
                Curve::Arc(arc) => Stroke::Arc(self.plane.arc_in_space(&arc)),
            });
            if from.widths != [0.0; 2] {
                draw(Stroke::Area(self.band(&piece, from.widths)));
            }
        }
    }

    fn path(&self) -> Option<Path> {
        let spans = self
            .pieces()
            .filter(|(_, piece)| piece.length() > 0.0)
            .map(|(_, piece)| Span::flat(&piece));
        Some(Path::collected(spans)?.placed(&self.plane.placement()))
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        for vertex in &mut self.vertices {
            vertex.at = within.point(vertex.at);
            vertex.widths = vertex.widths.map(|width| width * by.scale());
            if within.mirrors() {
                vertex.bulge = 0.0 - vertex.bulge;
            }
        }
        self.smoothing.transform(by);
    }

    fn length(&self) -> Option<f64> {
        Some(self.pieces().map(|(_, piece)| piece.length()).sum())
    }

    fn area(&self) -> Option<f64> {
        let (first, last) = (self.vertices.first()?.at, self.vertices.last()?.at);
        let twice = |(_, piece): (&Vertex, Curve)| {
            let [start, end] = piece.ends();
            let cap = match piece {
                Curve::Arc(arc) => arc.radius.powi(2) * (arc.sweep - arc.sweep.sin()),
                Curve::Segment(_) => 0.0,
            };
            (start - first).perp(&(end - first)) + cap
        };
        (self.closed || first == last).then(|| self.pieces().map(twice).sum::<f64>().abs() / 2.0)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }
}
