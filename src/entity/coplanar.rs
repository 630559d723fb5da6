//! Two entities as lines and arcs in the plane that they share, for constructions on both.

use anyhow::{Context, Result, bail, ensure};

use super::{Plane, Shape};
use crate::common::{Common, Pointer};
use crate::geometry::planar::{CircularArc, Curve, Segment};
use crate::geometry::{ANGLE_TOLERANCE, Frame, Point, Vector, tolerance};

pub struct Coplanar {
    pub plane: Plane,
    /// The pieces of each, in order. Neither list is empty.
    pub curves: [Vec<Curve>; 2],
}

const NOT_COPLANAR: &str = "the curves are not in one plane";

impl Coplanar {
    pub fn of(common: &Common, [first, second]: [Pointer; 2]) -> Result<Self> {
        ensure!(first != second, "that is the same entity twice; two different curves are needed");
        let shapes = [common.entity(first)?.shape, common.entity(second)?.shape];
        let plane = shared_plane(&shapes, &common.work_view())?;
        let curves = [pieces(&shapes[0], &plane)?, pieces(&shapes[1], &plane)?];
        ensure!(
            curves.iter().all(|pieces| !pieces.is_empty()),
            "a curve of no length cannot be used"
        );
        Ok(Self { plane, curves })
    }
}

fn shared_plane(shapes: &[Shape; 2], view: &Frame) -> Result<Plane> {
    match shapes {
        [Shape::Line(first), Shape::Line(second)] => {
            let (along, other) = (first.end - first.start, second.end - second.start);
            let is_parallel =
                along.cross(&other).norm() <= ANGLE_TOLERANCE * along.norm() * other.norm();
            // Lines that are one and the same lie in any plane through them.
            let across = [second.start - first.start, Vector::x(), Vector::y()];
            let across = if is_parallel { &across[..] } else { &[other] };
            let frame = across.iter().find_map(|across| view.or_about(along.cross(across)));
            Ok(Plane::through(frame.unwrap_or(*view), first.start))
        }
        [Shape::Circle(circle), _] | [_, Shape::Circle(circle)] => Ok(circle.plane),
        [Shape::Polyline(string), _] | [_, Shape::Polyline(string)] => Ok(string.plane),
        _ => bail!("only lines, circles and strings can be used"),
    }
}

fn pieces(shape: &Shape, plane: &Plane) -> Result<Vec<Curve>> {
    let size = shape.length().unwrap_or(0.0);
    let flatten = |point: Point| {
        let height = plane.frame.to_local(point).z - plane.depth;
        ensure!(height.abs() <= 10.0 * tolerance(size, point.coords.amax()), NOT_COPLANAR);
        Ok(plane.to_local(point))
    };
    let carried = |own: &Plane, curve: Curve| match curve {
        _ if own == plane => Ok(curve),
        Curve::Segment(Segment { start, end }) => Ok(Curve::Segment(Segment {
            start: flatten(own.to_model(start))?,
            end: flatten(own.to_model(end))?,
        })),
        Curve::Arc(arc) => {
            ensure!(plane.frame.faces(own.frame.z), NOT_COPLANAR);
            // Seen from behind, an arc runs the other way.
            let (x_axis, turning) = (
                plane.frame.vector_to_local(own.frame.x),
                plane.frame.z.dot(&own.frame.z).signum(),
            );
            let (centre, start) = (
                flatten(own.to_model(arc.centre))?,
                x_axis.y.atan2(x_axis.x) + turning * arc.start,
            );
            Ok(Curve::Arc(CircularArc { centre, start, sweep: turning * arc.sweep, ..arc }))
        }
    };
    let pieces: Option<Result<Vec<Curve>>> = match shape {
        Shape::Line(line) => Some(Ok(vec![Curve::Segment(Segment {
            start: flatten(line.start)?,
            end: flatten(line.end)?,
        })])),
        Shape::Circle(circle) => {
            Some(carried(&circle.plane, Curve::Arc(circle.arc)).map(|arc| vec![arc]))
        }
        Shape::Polyline(string) => {
            Some(string.pieces().map(|(_, piece)| carried(&string.plane, piece)).collect())
        }
        _ => None,
    };
    let mut pieces = pieces.context("only lines, circles and strings can be used")??;
    pieces.retain(|piece| piece.length() > 0.0);
    Ok(pieces)
}
