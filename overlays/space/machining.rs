//! The 3-D spline, and the curves that surfaces give.

use anyhow::{Result, bail, ensure};

use super::SURFACE;
use crate::entity::{Body, Plane, Shape, Sort, SpaceCurve};
use crate::function::{
    Band, Draft, Filter, Function, Given, Kind, Needs, Numbers, Parameter, Pick,
};
use crate::geometry::path::Path;
use crate::geometry::surfaces::crossing::{Meeting, meet};
use crate::geometry::surfaces::{EXACT, distinct};

pub const MACHINING: Function = Function { major: "MCURVE", ..Function::CONSTRUCTION };

pub fn create_all(draft: &mut Draft<'_>, sort: Sort, paths: Vec<Path>) -> Result<()> {
    paths.into_iter().try_for_each(|path| draft.create(SpaceCurve::new(sort, path)))
}

pub const SPLINE: Function = Function {
    key: "spline.space",
    major: "SPLINE3",
    numbers: Numbers::InThrees,
    help: "The smooth curve through points in space. After the first or the last, TOWARD and a \
           position give its direction. CLOSE takes it smoothly back to the first.",
    example: "S1 = SPLINE3/0, 0, 0, TOWARD, 1, 0, 0, 20, 10, 5, 20, 30, 20",
    parameters: &[Parameter::position("point", "POINT OR TOWARD; ] OR CLOSE ENDS")
        .banded(Band::Trail)
        .many(&[Given::TOWARD, Parameter::CLOSE])],
    build: Some(|draft, given| {
        let data = given.data("point")?;
        let [first, inner @ .., last] = &data[..] else {
            bail!("a spline needs at least two points")
        };
        ensure!(
            inner.iter().all(|datum| datum.direction.is_none()),
            "only the first point and the last take a direction"
        );
        let points: Vec<_> = data.iter().map(|datum| datum.point).collect();
        draft.create(SpaceCurve::spline(&points, [first.direction, last.direction])?)
    }),
    ..Function::CONSTRUCTION
};

pub const EDGES: Function = Function {
    key: "machining.edges",
    help: "A curve on each edge of a surface.",
    example: "S1 = CYLINDER/0, 0, 0, 0, 30, 0, RADIUS, 10\nMCURVE/EDGES, S1",
    parameters: &[SURFACE.after("EDGES")],
    build: Some(|draft, given| {
        let surface: Pick = given.get("surface")?;
        let edges = draft
            .patches(surface)?
            .iter()
            .map(|patch| patch.edges(EXACT, false))
            .collect::<Result<Vec<_>>>()?
            .concat();
        ensure!(!edges.is_empty(), "{} has no edges", draft.label(surface.pointer));
        create_all(draft, Sort::SURFACE_EDGE, distinct(edges))
    }),
    ..MACHINING
};

pub const PATH: Function = Function {
    key: "machining.path",
    help: "The curve of a surface on which U or V is fixed. At 0 and at 1 it is an edge.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nC1 = MCURVE/S1, U, 0.25",
    parameters: &[
        SURFACE,
        Parameter::choice("fixed", &["U", "V"], "WHICH IS FIXED?"),
        Parameter::number("share", "VALUE, 0 TO 1 ="),
    ],
    build: Some(|draft, given| {
        let (axis, share): (usize, f64) = (given.get("fixed")?, given.get("share")?);
        ensure!((0.0..=1.0).contains(&share), "U and V run from 0 to 1");
        let patches = draft.skin(given.get::<Pick>("surface")?.pointer)?.patches;
        let paths = patches
            .first()
            .map(|patch| patch.paths_at(axis, share, EXACT))
            .transpose()?
            .unwrap_or_default();
        ensure!(
            !paths.is_empty(),
            "the surface has no curve there: it is a pole, or has been trimmed away"
        );
        create_all(draft, Sort::SURFACE_EDGE, paths)
    }),
    ..MACHINING
};

pub const INTERSECTION: Function = Function {
    key: "machining.intersection",
    help: "A curve for each branch in which two surfaces meet, the longest first; and a point \
           wherever they only touch.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\n\
              S2 = SPHERE/CENTER, 12, 0, 0, RADIUS, 10\n\
              C1 = MCURVE/INTOF, S1, S2",
    parameters: &[
        SURFACE.after("INTOF"),
        Parameter::pick("second", Filter::SURFACE, "INDICATE SECOND SURFACE"),
    ],
    build: Some(intersection),
    ..MACHINING
};

fn intersection(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let mut picks = given.picks(["surface", "second"])?;
    ensure!(picks[0].pointer != picks[1].pointer, "that is the same surface twice");
    let [first, second] = picks.map(|pick| draft.label(pick.pointer));
    if draft.plane_of(picks[0]).is_ok() && draft.plane_of(picks[1]).is_err() {
        picks.reverse();
    }
    let skin = draft.skin(picks[0].pointer)?;
    let other = draft.patches_over(picks[1], &skin.rough_bounds())?;
    let Meeting { mut curves, points, overlaps } = meet(&skin.into_patches(), &other)?;
    match (curves.is_empty() && points.is_empty(), overlaps) {
        (true, true) => bail!("{first} and {second} lie on one another, so they meet in no curve"),
        (true, false) => bail!("{first} and {second} do not meet"),
        (false, true) => {
            draft.warn(format!("{first} and {second} also lie on one another in places"))
        }
        (false, false) => {}
    }
    let whole: f64 = curves.iter().map(Path::length).sum();
    curves.sort_by_cached_key(|curve| {
        std::cmp::Reverse((1e5 * curve.length() / whole).round() as u32)
    });
    create_all(draft, Sort::INTERSECTION, curves)?;
    points.into_iter().try_for_each(|point| draft.create(point))
}

pub const SLICES: Function = Function {
    key: "machining.slices",
    major: "SLICE",
    help: "The curves in which a plane cuts surfaces, and so on for parallel planes in front of \
           it. They are lines, circles, strings or splines.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nPL1 = PLANE/0, 0, 1, 6\nSLICE/S1, BY, PL1, COUNT, 3, STEP, 6",
    parameters: &[
        Parameter::selection("SELECT SURFACES"),
        Parameter::pick("plane", Filter::PLANE, "INDICATE FIRST PLANE").after("BY"),
        Parameter::new("count", Kind::Integer { least: 1, most: 10_000 }, "NUMBER OF PLANES =")
            .after("COUNT")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
        Parameter::number("step", "DISTANCE BETWEEN THEM =").after("STEP").optional(),
    ],
    build: Some(slices),
    ..Function::CONSTRUCTION
};

fn slices(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (plane, count): (Pick, u32) = (given.get("plane")?, given.optional("count").unwrap_or(1));
    let step = given.optional::<f64>("step").or((count == 1).then_some(0.0));
    let Some(step) = step.filter(|step| count == 1 || *step != 0.0) else {
        bail!(Needs { parameter: "step", reason: "several planes need a STEP that is not zero" })
    };
    let surfaces: Vec<_> =
        given.selection()?.iter().copied().filter(|it| *it != plane.pointer).collect();
    let (skin, (point, frame)) = (draft.skins(&surfaces)?, draft.plane_of(plane)?);
    let (bounds, mut has_cut) = (skin.rough_bounds(), false);
    for slice in 0..count {
        let origin = point + frame.z * step * f64::from(slice);
        let knife = Body::plane_over(origin, &frame, &bounds.grown(bounds.diagonal() / 4.0));
        let flat = Plane::through(draft.view().or_about(frame.z).unwrap_or(frame), origin);
        for curve in meet(&skin.patches, &[knife])?
            .curves
            .into_iter()
            .chain(skin.facets.section(origin, frame.z))
        {
            draft.create(Shape::of_path(&curve.placed(&flat.projection()), Some(flat.frame)))?;
            has_cut = true;
        }
    }
    ensure!(has_cut, "no plane cuts the surfaces");
    Ok(())
}
