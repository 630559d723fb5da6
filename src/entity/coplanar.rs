//! Curves and positions in the plane that they share, for constructions on them all.

use anyhow::{Result, bail, ensure};

use super::{Plane, describe_gap};
use crate::geometry::nurbs::unweighted;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Frame, Point, Vector, loops, section, tolerance};
use crate::text::numbers;

pub struct Coplanar {
    pub plane: Plane,
    /// In the plane's own coordinates, with Z zero.
    pub paths: Vec<Path>,
}

impl Coplanar {
    /// The plane is one of `view` if it can be, and otherwise faces that view's viewer.
    pub fn of(paths: &[Path], positions: &[Point], view: &Frame) -> Result<Self> {
        let spans = paths.iter().flat_map(|path| &path.spans);
        let points: Vec<Point> =
            spans.flat_map(witnesses).chain(positions.iter().copied()).collect();
        let bounds = Bounds::around(points.iter().copied());
        let slack = 10.0 * tolerance(bounds.size().norm(), bounds.reach());
        let holds = |frame: &Frame| {
            points.iter().all(|point| frame.z.dot(&(point - points[0])).abs() <= slack)
        };
        let frame = if holds(view) { *view } else { best_frame(&points, view, slack) };
        let what = if paths.is_empty() {
            "points"
        } else if positions.is_empty() {
            "curves"
        } else {
            "curves and positions"
        };
        ensure!(holds(&frame), "the {what} are not in one plane");
        let plane = Plane::through(frame, points[0]);
        let mut flattening: Affine = plane.flattening();
        flattening.linear.row_mut(2).fill(0.0);
        flattening.translation.z = 0.0;
        Ok(Self { plane, paths: paths.iter().map(|path| path.placed(&flattening)).collect() })
    }

    pub fn pair(&self) -> [&Path; 2] {
        [&self.paths[0], &self.paths[1]]
    }
}

/// Points that lie in a plane only if the span does.
fn witnesses(span: &Span) -> Vec<Point> {
    match span {
        Span::Line(ends) => ends.to_vec(),
        Span::Arc(arc) => vec![arc.centre, arc.centre + arc.u, arc.centre + arc.v],
        Span::Conic(_) => [0.0, 0.5, 1.0].map(|share| span.at(share)).to_vec(),
        Span::Bezier(bezier) => bezier.controls().iter().map(unweighted).collect(),
    }
}

/// That of the widest triangle on the first point. Points in a line lie in any plane through it.
fn best_frame(points: &[Point], view: &Frame, slack: f64) -> Frame {
    let longest = |vectors: &mut dyn Iterator<Item = Vector>| {
        vectors.max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default()
    };
    let along = longest(&mut points.iter().map(|point| point - points[0])).normalize();
    let normal = longest(&mut points.iter().map(|point| along.cross(&(point - points[0]))));
    let facing = view.z - along * along.dot(&view.z);
    let normal = match normal {
        _ if normal.norm() > slack => normal,
        _ if facing.norm() > 1e-6 => facing,
        _ => view.y,
    };
    view.or_about(normal).unwrap_or(*view)
}

/// A place where a flat path crosses itself.
pub fn crossing_of(path: &Path) -> Option<Point> {
    let Coplanar { plane, paths } =
        Coplanar::of(std::slice::from_ref(path), &[], &Frame::MODEL).ok()?;
    section::tangle(&paths).map(|place| plane.to_model(place))
}

/// A fault that has a place, to which the workstation moves the crosshair.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct FaultAt {
    pub place: Point,
    pub message: String,
}

impl Coplanar {
    /// The closed boundaries that some curves make, in any order. They must not cross.
    pub fn region(curves: &[Path], view: &Frame) -> Result<Self> {
        let chains = loops::chains(curves);
        if let Some([end, _]) = loops::narrowest_gap(&chains) {
            let place = chains.iter().find_map(|chain| chain.branch).unwrap_or(end);
            bail!(FaultAt {
                place,
                message: format!("the boundary is open: {}", describe_gap(&chains))
            });
        }
        let boundaries: Vec<Path> = chains.iter().map(|chain| chain.path(curves)).collect();
        let region = Self::of(&boundaries, &[], view)?;
        let crossing = section::tangle(&region.paths).map(|place| (place, "the boundaries cross"));
        let doubling = || {
            section::doubling(&region.paths).map(|place| (place, "two curves lie on one another"))
        };
        if let Some((place, fault)) = crossing.or_else(doubling) {
            let place = region.plane.to_model(place);
            bail!(FaultAt { place, message: format!("{fault} at {}", numbers(place.iter())) });
        }
        Ok(region)
    }
}
