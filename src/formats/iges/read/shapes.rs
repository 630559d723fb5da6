//! The shapes of the entities that are geometry, and hold no other entity of ours.

use anyhow::{Context, Result, ensure};

use super::curves::{copious_points, polyline, spline};
use crate::entity::{Body, Ray, Shape, Sort, Spline, Surface};
use crate::formats::iges::directory::{Directory, Entry};
use crate::formats::iges::parameters::Parameters;
use crate::formats::iges::vocabulary::kind;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, Sheet};
use crate::geometry::{Affine, Frame, Point, loops};

/// A face of a solid shows by its edges, and a lone surface by a few paths too.
pub const EDGES_ONLY: [u16; 2] = [2, 2];
const SOME_PATHS: [u16; 2] = [5, 5];

/// The plainest shape that is the path, in its own plane if it has one.
pub fn shape_of(path: &Path) -> Shape {
    let normal = path.spans.iter().find_map(|span| match span {
        Span::Arc(arc) => Some(arc.u.cross(&arc.v)),
        Span::Conic(conic) => Some(conic.u.cross(&conic.v)),
        _ => None,
    });
    let frame = normal.map_or(Some(Frame::MODEL), |normal| Frame::MODEL.or_about(normal));
    let is_level =
        |frame: &Frame| path.placed(&frame.model_to_local()).bounds().size().z <= path.tolerance();
    match path.bounds().diagonal() > 0.0 {
        true => Shape::of_path(path, frame.filter(is_level)),
        false => path.at(0.0).into(),
    }
}

pub fn shape_of_patch(patch: Patch, sort: Sort) -> Shape {
    match patch {
        Patch { sheet: Sheet::Spline(sheet), loops, .. } if loops.is_empty() => {
            Surface { sheet, paths: SOME_PATHS }.into()
        }
        patch if patch.loops.is_empty() && sort != Sort::TRIMMED => {
            Body { sort, patches: vec![patch], paths: SOME_PATHS }.into()
        }
        patch => Body { sort: Sort::TRIMMED, patches: vec![patch], paths: EDGES_ONLY }.into(),
    }
}

pub fn placed_patch(patch: Patch, by: &Affine) -> Result<Patch> {
    Ok(if *by == Affine::IDENTITY { patch } else { patch.stretched(by)? })
}

/// A composite curve may jump, which one curve of ours cannot.
fn unbroken(path: &Path) -> Vec<Shape> {
    let slack = 1e-5 * path.bounds().diagonal();
    let spans: Vec<Span> =
        path.spans.iter().filter(|span| span.bounds().diagonal() > 0.0).cloned().collect();
    if spans.is_empty() {
        return vec![path.at(0.0).into()];
    }
    let runs = spans.chunk_by(|span, next| (next.at(0.0) - span.at(1.0)).norm() <= slack);
    runs.map(|run| shape_of(&Path::of(run.to_vec()))).collect()
}

impl Directory {
    /// `None` for a type that is not one of these. `outer` places what holds it.
    pub(super) fn shapes(&self, entry: &Entry, outer: &Affine) -> Result<Option<Vec<Shape>>> {
        let by = outer.after(&self.placement(entry)?);
        Ok(Some(match entry.kind {
            kind::POINT => vec![by.point(self.within(entry, |it| it.point())?).into()],
            kind::LINE if entry.form != 0 => vec![self.ray(entry, outer)?],
            kind::COPIOUS if !matches!(entry.form, 11..=13 | 63) => {
                self.within(entry, |it| copious(it, entry.form, &by))?
            }
            kind::SPLINE => vec![self.spline_shape(entry, outer, &by)?],
            kind::ARC
            | kind::COMPOSITE
            | kind::CONIC
            | kind::COPIOUS
            | kind::LINE
            | kind::PARAMETRIC_CURVE
            | kind::CURVE_ON_SURFACE => unbroken(&self.curve_of(entry)?.path.placed(outer)),
            kind::BOUNDARY => self
                .edges(&self.boundary(entry)?)?
                .iter()
                .flat_map(|edge| unbroken(&edge.placed(&by)))
                .collect(),
            kind::PLANE => vec![self.plane_shape(entry, outer, &by)?],
            kind::PARAMETRIC_SURFACE
            | kind::RULED
            | kind::REVOLVED
            | kind::TABULATED
            | kind::SPLINE_SURFACE
            | kind::OFFSET_SURFACE
            | kind::SPHERE
            | kind::TORUS => {
                let carrier = self.carrier(entry, None)?;
                vec![shape_of_patch(placed_patch(carrier.patch, outer)?, carrier.sort)]
            }
            _ => return Ok(None),
        }))
    }

    fn ray(&self, entry: &Entry, outer: &Affine) -> Result<Shape> {
        let [origin, through] = self.curve_of(entry)?.path.placed(outer).ends();
        let direction = (through - origin).try_normalize(0.0).context("it has no direction")?;
        Ok(Ray { origin, direction, both_ways: entry.form == 2 }.into())
    }

    /// It keeps its knots and control points, unless only a part of it is used.
    fn spline_shape(&self, entry: &Entry, outer: &Affine, by: &Affine) -> Result<Shape> {
        let (curve, range) = self.within(entry, spline)?;
        if range != [curve.knots[curve.degree], curve.knots[curve.controls.len()]] {
            return Ok(shape_of(&self.curve_of(entry)?.path.placed(outer)));
        }
        let [start, end] = curve.ends();
        Ok(Spline { closed: start == end, ..curve.placed(by).into() }.into())
    }

    /// A face if it has a boundary; and otherwise a plane, drawn as its symbol is.
    fn plane_shape(&self, entry: &Entry, outer: &Affine, by: &Affine) -> Result<Shape> {
        let plane = self.plane(entry)?.context("it is not a plane")?;
        let (boundary, centre, side) =
            self.within(entry, |it| Ok((it.skip(4).integer()?, it.point()?, it.real()?)))?;
        if boundary == 0 {
            let centre = plane.projection().point(outer.undone().after(by).point(centre));
            let square = Body::square(centre, &plane.frame, if side > 0.0 { side } else { 1.0 });
            return Ok(Body {
                sort: Sort::plane(1),
                patches: vec![placed_patch(square, outer)?],
                paths: EDGES_ONLY,
            }
            .into());
        }
        let outline =
            loops::bridged(vec![self.curve(boundary)?.path.placed(&self.placement(entry)?)]);
        if entry.form < 0 {
            return Ok(shape_of(&outline.placed(outer)));
        }
        let face = Body::face_in(&plane, &[outline.placed(&plane.flattening())])?;
        Ok(shape_of_patch(placed_patch(face, outer)?, Sort::TRIMMED))
    }
}

/// The forms of copious data that are not one curve.
fn copious(parameters: &mut Parameters<'_>, form: i64, by: &Affine) -> Result<Vec<Shape>> {
    let mut points = copious_points(parameters)?;
    by.place_all(&mut points);
    let line = |points: &[Point]| Ok(shape_of(&polyline(points)?.path));
    match form {
        // Centerlines and section lining.
        20 | 21 | 31..=38 => points.chunks(2).map(line).collect(),
        // The first segment of a witness line is its gap.
        40 => points.get(1..).into_iter().map(line).collect(),
        _ => {
            ensure!(form <= 3, "form {form} is not one of copious data");
            Ok(points.into_iter().map(Shape::from).collect())
        }
    }
}
