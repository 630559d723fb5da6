//! From entities to paths, and from paths back to shapes.

use std::f64::consts::TAU;

use anyhow::{Context, Result};

use super::{Circle, Conic, Ellipse, Line, Plane, Polyline, Ray, Shape, Smoothing, Spline, Vertex};
use crate::common::{Common, Pointer};
use crate::geometry::path::Path;
use crate::geometry::planar::{CircularArc, Curve};
use crate::geometry::span::Span;
use crate::geometry::{Frame, Point, loops};
use crate::text::{excerpt, number, numbers};

impl Common {
    pub fn path(&self, pointer: Pointer) -> Result<Path> {
        self.path_of(pointer, &self.entity(pointer)?.shape)
    }

    /// Where a curve starts and ends, which is one place if it is closed. `None` for other entities.
    pub fn ends(&self, pointer: Pointer) -> Result<Option<[Point; 2]>> {
        let path = self.path_of(pointer, &self.entity(pointer)?.shape).ok();
        Ok(path.filter(|path| !path.is_endless()).map(|path| path.ends()))
    }

    /// `shape` is one that the entity at `pointer` has or had.
    pub fn path_of(&self, pointer: Pointer, shape: &Shape) -> Result<Path> {
        let path = if let Shape::Composite(composite) = shape {
            let mut spans = Vec::new();
            for (curve, link) in composite.curves.iter().zip(&composite.links) {
                let Ok(path) = self.path(*curve) else { continue };
                spans.extend(if link.reversed { path.reversed() } else { path }.spans);
            }
            Path::collected(spans.into_iter())
        } else {
            shape.path()
        };
        path.with_context(|| {
            format!("{} is not a curve, or has no length", excerpt(&self.label(pointer)))
        })
    }
}

impl Shape {
    /// The plainest shape that is the path. With a frame, the path must lie in one of its planes.
    pub fn of_path(path: &Path, frame: Option<Frame>) -> Self {
        let plane = frame.map(|frame| Plane::through(frame, path.at(0.0)));
        match (&path.spans[..], plane) {
            ([Span::Line([start, end])], _) => Line { start: *start, end: *end }.into(),
            ([Span::Conic(curve)], Some(plane)) => Conic::of_curve(plane.frame, *curve).into(),
            ([Span::Arc(arc)], Some(plane)) => {
                match arc.placed(&plane.flattening()).as_circular() {
                    Some(arc) => Circle::of_arc(plane, arc).into(),
                    None => Ellipse::of_arc(plane.frame, arc).into(),
                }
            }
            (_, Some(plane)) if let Some(string) = Polyline::of_path(path, plane) => string.into(),
            (spans, _) if spans.iter().all(|span| matches!(span, Span::Line(_))) => {
                let starts = spans.iter().map(|span| span.at(0.0));
                Self::polyline_through(starts.chain([path.ends()[1]]).collect(), None)
            }
            _ => Spline { closed: path.is_closed(), ..path.to_nurbs().into() }.into(),
        }
    }

    /// What lies between two stations of its path. For a line with no end, one may be infinite.
    pub fn portion(&self, path: &Path, [from, to]: [f64; 2]) -> Self {
        if from.is_infinite() || to.is_infinite() {
            let (station, way) = if from.is_infinite() { (to, -1.0) } else { (from, 1.0) };
            let direction = path.jet(0.0).direction() * way;
            return Ray { origin: path.at(station), direction, both_ways: false }.into();
        }
        let portion = path.portion(from, to);
        match self {
            // Made directly, so that the centre and the radius stay exactly as they were.
            Self::Circle(Circle { plane, arc }) => {
                let (start, sweep) = (arc.start + arc.sweep * from, arc.sweep * (to - from));
                Circle::of_arc(*plane, CircularArc { start, sweep, ..*arc }).into()
            }
            Self::Polyline(whole)
                if let Some(mut string) = Polyline::of_path(&portion, whole.plane) =>
            {
                string.take_widths(whole, [from, to]);
                string.into()
            }
            _ => Self::of_path(&portion, self.frame()),
        }
    }
}

impl Circle {
    /// From an arc that may run clockwise.
    pub fn of_arc(plane: Plane, arc: CircularArc) -> Self {
        let start = arc.start.min(arc.start + arc.sweep).rem_euclid(TAU);
        Self { plane, arc: CircularArc { start, sweep: arc.sweep.abs().min(TAU), ..arc } }
    }
}

impl Polyline {
    /// `None` unless the path is all lines and circular arcs.
    pub fn of_path(path: &Path, plane: Plane) -> Option<Self> {
        let mut flat = path.placed(&plane.flattening());
        // No bulge stands for a whole turn.
        let halved = |span: Span| match span {
            Span::Arc(arc) if arc.sweep.abs() > 0.999 * TAU => {
                vec![span.portion(0.0, 0.5), span.portion(0.5, 1.0)]
            }
            _ => vec![span],
        };
        flat.spans = flat.spans.into_iter().flat_map(halved).collect();
        let pieces: Vec<Curve> = flat.spans.iter().map(Span::plain).collect::<Option<_>>()?;
        let vertex = |piece: &Curve| Vertex {
            at: piece.along(0.0),
            bulge: if let Curve::Arc(arc) = piece { (arc.sweep / 4.0).tan() } else { 0.0 },
            ..Vertex::default()
        };
        let mut vertices: Vec<Vertex> = pieces.iter().map(vertex).collect();
        let closed = pieces.len() > 1 && loops::is_nearly_closed(path);
        vertices.extend((!closed).then(|| Vertex { at: flat.ends()[1].xy(), ..Vertex::default() }));
        Some(Self { plane, vertices, closed, smoothing: Smoothing::default() })
    }

    /// This is the portion of `whole` between two stations.
    fn take_widths(&mut self, whole: &Self, [from, to]: [f64; 2]) {
        let pieces = whole.pieces().filter(|(_, piece)| piece.length() > 0.0);
        let widths: Vec<[f64; 2]> = pieces.map(|(vertex, _)| vertex.widths).collect();
        let limit = if whole.closed { usize::MAX } else { widths.len() - 1 };
        let count = self.vertices.len() - usize::from(!self.closed);
        for (index, vertex) in
            (((from + 1e-9) as usize).min(limit)..).zip(&mut self.vertices[..count])
        {
            let [start, end] = widths[index % widths.len()];
            let at =
                |station: f64| start + (end - start) * (station - index as f64).clamp(0.0, 1.0);
            vertex.widths = [at(from), at(to)];
        }
    }
}

/// Where chains fail to meet, in words.
pub fn describe_gap(chains: &[loops::Chain]) -> String {
    match (chains.iter().find_map(|chain| chain.branch), loops::narrowest_gap(chains)) {
        (Some(at), _) => format!("the curves branch at {}", numbers(at.iter())),
        (_, Some([from, to])) => {
            let (gap, from, to) =
                (number((to - from).norm()), numbers(from.iter()), numbers(to.iter()));
            format!("there is a gap of {gap} between {from} and {to}")
        }
        (None, None) => format!("the curves make {} separate loops", chains.len()),
    }
}
