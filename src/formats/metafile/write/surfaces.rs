//! Surfaces: as quadrics and polygons where they are those, and otherwise as NURB patches.

use anyhow::Result;

use super::{curves, meshes, quadrics};
use crate::entity::Shape;
use crate::formats::Report;
use crate::formats::metafile::geometry::{axes, reverse_u, swept, to_parameters, turned};
use crate::formats::metafile::object::{Field, Object};
use crate::formats::metafile::vocabulary::Kind;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::surfaces::{Patch, Sheet, Skin, Track};
use crate::geometry::{Affine, Point, Point2, Vector};

/// How near, as a share of its size, a patch is to a surface that has no exact one.
const FITTED_SHARE: f64 = 2e-6;

pub fn of_skin(shape: &Shape, skin: &Skin, report: &mut Report) -> Result<Vec<Object>> {
    if let Some(whole) = quadrics::whole(shape) {
        return Ok(vec![whole]);
    }
    let mut objects: Vec<Object> =
        skin.patches.iter().map(|it| of_patch(it, report)).collect::<Result<_>>()?;
    let facets = Some(&skin.facets).filter(|facets| !facets.triangles.is_empty());
    objects.extend(facets.map(|it| meshes::trimesh(&it.vertices, it.triangles.concat(), None)));
    Ok(objects)
}

fn of_patch(patch: &Patch, report: &mut Report) -> Result<Object> {
    let is_whole = patch.loops.is_empty();
    let sheet = match &patch.sheet {
        Sheet::Revolved(own) if is_whole && let Some(quadric) = quadrics::revolved(own) => {
            return Ok(quadric);
        }
        Sheet::Revolved(own) if is_whole => turned(own)?,
        Sheet::Extruded { curve, .. }
            if is_straight(curve)
                && let Some(flat) = flat(patch) =>
        {
            return Ok(flat);
        }
        Sheet::Extruded { curve, offset } if is_whole || is_straight(curve) => {
            let copies = [Affine::IDENTITY, Affine::IDENTITY.moved(*offset)].map(|by| (by, 1.0));
            swept(&curve.path.to_nurbs(), Basis::of_pieces(1, &[0.0, 1.0]), &copies)?
        }
        Sheet::Ruled(rails) if is_whole && let Some(sheet) = ruled(rails) => sheet,
        Sheet::Spline(own) => own.clone(),
        other => {
            report.repaired(
                "surfaces that 3DMF has no exact form for, written as fitted NURB patches",
                "",
            );
            other.fitted(FITTED_SHARE)?
        }
    };
    Ok(nurb_patch(sheet, patch))
}

fn is_straight(track: &Track) -> bool {
    track.warp.0.is_empty() && matches!(track.path.spans[..], [Span::Line(_)])
}

/// Exact if the rails have the same knots and weights, as two lines or two like arcs do.
fn ruled(rails: &[Track; 2]) -> Option<NurbsSurface> {
    let [first, second] = rails.each_ref().map(|rail| rail.path.to_nurbs());
    let kinds =
        |rail: &Track| rail.path.spans.iter().map(std::mem::discriminant).collect::<Vec<_>>();
    let are_alike = rails.iter().all(|rail| rail.warp.0.is_empty())
        && (&rails[0].joints, kinds(&rails[0])) == (&rails[1].joints, kinds(&rails[1]))
        && (&first.knots, &first.weights) == (&second.knots, &second.weights);
    let bases =
        [Basis { degree: first.degree, knots: first.knots }, Basis::of_pieces(1, &[0.0, 1.0])];
    let (points, weights) =
        ([first.controls, second.controls].concat(), [first.weights, second.weights].concat());
    NurbsSurface::new(bases, points, weights).ok().filter(|_| are_alike)
}

/// A polygon or a disk, for a patch of a parallelogram.
fn flat(patch: &Patch) -> Option<Object> {
    let corner = patch.sheet.tangent(Point2::origin());
    let to_model = axes([corner.along[0], corner.along[1], Vector::zeros()], corner.point);
    let rim = patch.loops.is_empty().then(Patch::rim);
    let in_model = |outline: &Path| {
        let placed = outline.placed(&to_model);
        if patch.is_reversed { placed.reversed() } else { placed }
    };
    let loops: Vec<Path> = patch.loops.iter().chain(&rim).map(in_model).collect();
    if let [Path { spans, .. }] = &loops[..]
        && let [Span::Arc(arc)] = &spans[..]
    {
        let data = curves::ellipse_data(arc)?.into_iter().chain([0.0, 1.0]);
        return Some(Object::new(Kind::Disk, vec![Field::reals(data, 3)]));
    }
    let start = |span: &Span| if let Span::Line([start, _]) = span { Some(*start) } else { None };
    let contours = loops.iter().map(|outline| outline.spans.iter().map(start).collect());
    Some(meshes::polygon(&contours.collect::<Option<Vec<Vec<Point>>>>()?))
}

/// If the patch is trimmed, the sheet has the same point as it at each place.
fn nurb_patch(mut sheet: NurbsSurface, patch: &Patch) -> Object {
    let mut loops = patch.loops.clone();
    if patch.is_reversed {
        let mirror = Affine::mirroring(Point::new(0.5, 0.0, 0.0), Vector::x());
        loops = loops.iter().map(|outline| outline.placed(&mirror).reversed()).collect();
        reverse_u(&mut sheet);
    }
    let trim_loop = |outline: &Path| {
        let curve = outline.placed(&to_parameters(&sheet)).to_nurbs();
        Object::holding(Kind::TrimLoop, vec![curves::trim_curve(&curve).shared()]).shared()
    };
    let [u, v] = &sheet.bases;
    let fields = vec![
        Field::counts(&[u.degree + 1, v.degree + 1, v.count(), u.count()]),
        curves::controls(&sheet.controls, &sheet.weights, true),
        curves::knots(&u.knots),
        curves::knots(&v.knots),
    ];
    Object { children: loops.iter().map(trim_loop).collect(), ..Object::new(Kind::Patch, fields) }
}
