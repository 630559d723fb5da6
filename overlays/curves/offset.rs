//! Curves at a distance from others.

use anyhow::{Context, Result, bail, ensure};

use crate::entity::{Circle, Coplanar, Shape, describe_gap};
use crate::function::{
    Decision, Draft, Filter, Function, Given, ON_SIDE, Overlay, Parameter, Pick, SIDE, Value,
};
use crate::geometry::path::Path;
use crate::geometry::planar::{CircularArc, Curve};
use crate::geometry::{loops, offset, section};
use crate::text::{counted, number, numbers};

pub static OVERLAY: Overlay =
    Overlay { coreload: 50, name: "OFFSET CURVE", functions: &[&CURVE, &REGION] };

const DISTANCE: Parameter = Parameter::length("distance", "OFFSET DISTANCE =");
const CORNERS: Parameter = Parameter::choice("corners", &["ROUND", "SHARP"], "CORNERS?").optional();

const CURVE: Function = Function {
    key: "offset.curve",
    major: "OFFSET",
    help: "The curve at a distance to one side of another. Convex corners are round or sharp, as the modal (1.15.2) says. \
           What would come too near the original is cut away, so it may part at a neck; a name goes to the longest part.",
    example: "R1 = RECT/0, 0, 40, 30\nS1 = OFFSET/R1, OUTSIDE, 5",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE"),
        SIDE,
        DISTANCE,
        CORNERS,
        ON_SIDE,
    ],
    build: Some(offset_curves),
    ..Function::CONSTRUCTION
};

const REGION: Function = Function {
    key: "offset.region",
    help: "The edges of a region with islands, when it is shrunk or grown by a distance. Edges that meet are merged.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/20, 15, 5\nOFFSET/R1, INSIDE, 2, ISLAND, C1",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE OUTER BOUNDARY"),
        SIDE,
        DISTANCE,
        Parameter::pick("island", Filter::CURVE, "INDICATE ISLAND; ] ENDS")
            .after("ISLAND")
            .many(&[]),
        CORNERS,
        ON_SIDE,
    ],
    ..CURVE
};

fn offset_curves(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks: Vec<Pick> =
        given.all("curve").chain(given.all("island")).filter_map(Value::pick).collect();
    let curves = draft.coplanar(&picks, &[])?;
    let distance = draft.side(given, &curves)? * given.get::<f64>("distance")?;
    let is_sharp = draft.decide(Decision::Mode, |draft| {
        Ok(given.optional("corners").unwrap_or(draft.common.modals.sharp_corners.into()))
    })? != 0.0;
    match curves.paths[0].plain().filter(|_| picks.len() == 1) {
        Some(Curve::Segment(_)) => {
            let left = curves.plane.frame.z.cross(&draft.line(picks[0])?.direction());
            draft.create_shifted(picks[0], left * distance)
        }
        Some(Curve::Arc(arc)) => {
            let radius = arc.radius - distance * arc.sweep.signum();
            ensure!(
                radius > curves.paths[0].tolerance(),
                "the distance cannot fit within a radius of {}",
                number(arc.radius)
            );
            draft.create(Circle::of_arc(curves.plane, CircularArc { radius, ..arc }))
        }
        None => offset_paths(draft, curves, distance, is_sharp),
    }
}

fn offset_paths(
    draft: &mut Draft<'_>,
    mut curves: Coplanar,
    mut distance: f64,
    is_sharp: bool,
) -> Result<()> {
    let plane = curves.plane;
    if curves.paths.len() > 1 {
        distance *= section::signed_area(&curves.paths[0]).signum();
        orient_region(&mut curves)?;
    }
    if loops::is_nearly_closed(&curves.paths[0])
        && let Some(place) = section::tangle(&curves.paths)
    {
        bail!(
            "the boundary crosses itself or an island at {}",
            numbers(plane.to_model(place).iter())
        );
    }
    let result = offset::offset(&curves.paths, distance, is_sharp).context(
        "the offset will not close, as the curve has wrinkles too fine for this distance",
    )?;
    ensure!(
        !result.paths.is_empty(),
        "the distance cannot fit: nothing would be left of the curve"
    );
    if result.is_approximate {
        draft.warn(format!(
            "the offset is made of arcs, to within {:e} of the curve's size",
            offset::ARC_SHARE
        ));
    }
    if result.blunt_corners > 0 {
        draft.warn(format!(
            "{} left round, for want of room for a point",
            counted(result.blunt_corners, "corner is", "corners are")
        ));
    }
    result.paths.iter().try_for_each(|path| {
        draft.create(Shape::of_path(&path.placed(&plane.placement()), Some(plane.frame)))
    })
}

/// Makes each boundary run with the region on its left.
fn orient_region(Coplanar { plane, paths }: &mut Coplanar) -> Result<()> {
    if let Some(open) = paths.iter().find(|path| !loops::is_nearly_closed(path)) {
        bail!(
            "a boundary is open: {}",
            describe_gap(&loops::chains(&[open.placed(&plane.placement())]))
        );
    }
    let holes = section::holes(paths);
    ensure!(
        !holes[0] && holes[1..].iter().all(|is_hole| *is_hole),
        "each island must be inside the boundary, and outside the others"
    );
    for (path, is_hole) in paths.iter_mut().zip(holes) {
        if (section::signed_area(path) > 0.0) == is_hole {
            *path = Path::reversed(path);
        }
    }
    Ok(())
}
