//! Menu 18 in three dimensions.

use anyhow::{Context, Result, ensure};

use crate::function::{Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::surfaces::solid::Mass;
use crate::geometry::surfaces::{Patch, Skin};
use crate::geometry::{Point, least_by};
use crate::text::{excerpt, listed, number, numbers};

use super::ANALYSIS;

pub static OVERLAY: Overlay = Overlay {
    coreload: 95,
    name: "WEIGHT AND VOLUME ANALYSIS",
    functions: &[
        &AREA, &VOLUME, &MASS, &CURVATURE, &DISTANCE, &THICKNESS, &ADD, &SUBTRACT, &TOTAL, &CLEAR,
    ],
};

const SURFACES: Parameter = Parameter::selection("SELECT SURFACES");
const DENSITY: Parameter = Parameter::length("density", "WEIGHT OF A CUBIC UNIT =")
    .after("DENSITY")
    .optional()
    .defaulting_to(|_| "1".to_owned());
const AT: Parameter = Parameter::position("at", "INDICATE POSITION").after("AT");

/// Warns of what was selected and has no surface.
fn skins(work: &mut Work<'_>, given: &Given) -> Result<Vec<Skin>> {
    let (mut skins, mut others) = (Vec::new(), Vec::new());
    for pointer in given.selection()? {
        let own = work.common.skins(&work.common.entry(*pointer)?, None)?;
        others.extend(own.is_empty().then(|| work.common.label(*pointer)));
        skins.extend(own);
    }
    ensure!(!skins.is_empty(), "no surface was selected");
    if !others.is_empty() {
        work.warn(format!("left out, as they are not surfaces with an area: {}", listed(&others)));
    }
    Ok(skins)
}

fn mass(work: &mut Work<'_>, given: &Given) -> Result<Mass> {
    Ok(Mass::of(&skins(work, given)?)?.at_density(given.optional("density").unwrap_or(1.0)))
}

/// To ten digits of `size`, which is as many as an integral has.
fn rounded(value: f64, size: f64) -> f64 {
    let unit = 10f64.powi(size.abs().max(f64::MIN_POSITIVE.sqrt()).log10().floor() as i32 - 9);
    (value / unit).round() * unit + 0.0
}

fn say(work: &mut Work<'_>, name: &str, values: &[f64], size: f64) -> Result<()> {
    work.say(format!(
        "{name} = {}",
        numbers(&values.iter().map(|value| rounded(*value, size)).collect::<Vec<_>>())
    ))
}

fn report(work: &mut Work<'_>, mass: &Mass) -> Result<()> {
    for (name, value) in [("AREA", mass.area), ("VOLUME", mass.volume), ("WEIGHT", mass.weight)] {
        say(work, name, &[value], value)?;
    }
    let size = mass.gyration(mass.spread.trace());
    say(work, "CENTER OF MASS", mass.centre.coords.as_slice(), size)?;
    for (place, about) in [("CENTER", mass.centre), ("ORIGIN", Point::origin())] {
        let (spread, moments) = (mass.spread_about(about), mass.inertia_about(about).diagonal());
        say(work, &format!("IXX, IYY, IZZ ABOUT {place}"), moments.as_slice(), moments.max())?;
        say(
            work,
            &format!("IXY, IXZ, IYZ ABOUT {place}"),
            &[spread.m12, spread.m13, spread.m23],
            moments.max(),
        )?;
        say(
            work,
            &format!("RADII OF GYRATION ABOUT {place}"),
            moments.map(|it| mass.gyration(it)).as_slice(),
            size,
        )?;
        say(work, &format!("SPHERICAL MOMENT ABOUT {place}"), &[spread.trace()], moments.max())?;
    }
    let principal = mass.inertia_about(mass.centre).try_symmetric_eigen(f64::EPSILON, 1000);
    let mut moments: [f64; 3] =
        principal.context("the principal moments do not converge")?.eigenvalues.into();
    moments.sort_by(|a, b| b.total_cmp(a));
    say(work, "PRINCIPAL MOMENTS", &moments, moments[0])
}

const AREA: Function = Function {
    key: "analysis.area",
    help: "Adds up the areas of surfaces.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nANALYZE/AREA, S1",
    parameters: &[SURFACES.after("AREA")],
    core: |work, given| {
        let skins = skins(work, given)?;
        let area = skins.iter().map(Skin::area).sum::<Result<f64>>()?;
        work.say(format!("SURFACES = {}", skins.len()))?;
        say(work, "AREA", &[area], area)
    },
    ..ANALYSIS
};

const VOLUME: Function = Function {
    key: "analysis.volume",
    help: "The volume that surfaces enclose between them. A closed surface within another is a hollow.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nANALYZE/VOLUME, S1",
    parameters: &[SURFACES.after("VOLUME")],
    core: |work, given| {
        mass(work, given).and_then(|mass| say(work, "VOLUME", &[mass.volume], mass.volume))
    },
    ..ANALYSIS
};

const MASS: Function = Function {
    key: "analysis.mass",
    help: "The weight, the center of mass, the moments and products of inertia and the radii of \
           gyration of what surfaces enclose, along the model's axes.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nANALYZE/MASS, B1, DENSITY, 0.00785",
    parameters: &[SURFACES.after("MASS"), DENSITY],
    core: |work, given| mass(work, given).and_then(|mass| report(work, &mass)),
    ..ANALYSIS
};

fn accumulate(work: &mut Work<'_>, more: Mass) -> Result<()> {
    let total = work.common.accumulator().unwrap_or_default().plus(&more)?;
    work.common.set_accumulator(Some(total))?;
    work.confirm(format!("TOTAL WEIGHT = {}", number(rounded(total.weight, total.weight))))
}

const ADD: Function = Function {
    key: "accumulator.add",
    help: "Adds what surfaces enclose to the accumulator, which is filed with the part. Each \
           solid can have its own density.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nANALYZE/PLUS, B1, DENSITY, 2",
    parameters: &[SURFACES.after("PLUS"), DENSITY],
    core: |work, given| mass(work, given).and_then(|mass| accumulate(work, mass)),
    ..ANALYSIS
};

const SUBTRACT: Function = Function {
    key: "accumulator.subtract",
    help: "Takes it from the accumulator, as for a hole. Its area is added.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\n\
              C1 = CYLINDER/20, 15, 0, 20, 15, 20, RADIUS, 5, CAPPED\n\
              ANALYZE/PLUS, B1\n\
              ANALYZE/MINUS, C1",
    parameters: &[SURFACES.after("MINUS"), DENSITY],
    core: |work, given| mass(work, given).and_then(|mass| accumulate(work, mass.taken_away())),
    ..ANALYSIS
};

const TOTAL: Function = Function {
    key: "accumulator.show",
    help: "The mass properties of all that is in the accumulator.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nANALYZE/PLUS, B1\nANALYZE/TOTAL",
    parameters: &[Parameter::word("TOTAL")],
    core: |work, _| {
        report(
            work,
            &work.common.accumulator().context("the accumulator is empty; 18.10.1 adds to it")?,
        )
    },
    ..ANALYSIS
};

const CLEAR: Function = Function {
    key: "accumulator.clear",
    help: "Empties the accumulator.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nANALYZE/PLUS, B1\nANALYZE/CLEAR",
    parameters: &[Parameter::word("CLEAR")],
    core: |work, _| work.common.set_accumulator(None),
    ..ANALYSIS
};

fn patches(work: &mut Work<'_>, given: &Given) -> Result<Vec<Patch>> {
    Ok(skins(work, given)?.into_iter().flat_map(Skin::into_patches).collect())
}

const CURVATURE: Function = Function {
    key: "analysis.surface-curvature",
    help: "The normal and the curvatures of surfaces, at their point that is nearest to a \
           position. A curvature is positive where the front is convex.",
    example: "T1 = TORUS/CENTER, 0, 0, 0, RADIUS, 30, 8\nANALYZE/BENDING, T1, AT, 40, 0, 0",
    parameters: &[SURFACES.after("BENDING"), AT],
    core: |work, given| {
        let patches = patches(work, given)?;
        let target = Target::of_patches(&patches);
        let (spot, size) = (target.nearest_to(given.get("at")?)?, target.bounds().diagonal());
        let patch = &patches[spot.part];
        let [greater, lesser] = patch.curvatures(spot.place);
        let sharpest = greater.abs().max(size.recip());
        say(work, "AT", spot.point.coords.as_slice(), size)?;
        say(work, "U, V", spot.place.coords.as_slice(), 100.0)?;
        say(work, "NORMAL", patch.at(spot.place).1.as_slice(), 100.0)?;
        // They come from differences, and have six digits.
        say(work, "PRINCIPAL CURVATURES", &[greater, lesser], 1e4 * sharpest)?;
        say(work, "MEAN CURVATURE", &[greater.midpoint(lesser)], 1e4 * sharpest)?;
        say(work, "GAUSSIAN CURVATURE", &[greater * lesser], 1e4 * sharpest.powi(2))
    },
    ..ANALYSIS
};

const DISTANCE: Function = Function {
    key: "analysis.distance",
    help: "The least distance between any two points, curves, planes or surfaces, and where it is.",
    example: "S1 = SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nL1 = LINE/-30, 25, 30, 25\nANALYZE/DISTANCE, S1, L1",
    parameters: &[
        Parameter::pick("first", Filter::ANY_OR_MEMBER, "INDICATE FIRST ENTITY").after("DISTANCE"),
        Parameter::pick("second", Filter::ANY_OR_MEMBER, "INDICATE SECOND ENTITY"),
    ],
    core: |work, given| {
        let [first, second] = given.picks(["first", "second"])?.map(|Pick { pointer, .. }| pointer);
        ensure!(first != second, "that is {} twice", excerpt(&work.common.label(first)));
        let [from, to] = work.common.place(first)?.nearest(&work.common.place(second)?)?;
        let size = (to - from).norm().max(from.coords.amax() * 1e-2);
        say(work, "DISTANCE", &[(to - from).norm()], size)?;
        say(work, "FROM", from.coords.as_slice(), 100.0 * size)?;
        say(work, "TO", to.coords.as_slice(), 100.0 * size)
    },
    ..ANALYSIS
};

const THICKNESS: Function = Function {
    key: "analysis.thickness",
    help: "The thickness of a wall: from the point of some surfaces that is nearest to a \
           position, along the normal to the next of them. In a solid it goes inwards.",
    example: "B1 = HEXAHEDRON/0, 0, 0, 40, 30, 20\nANALYZE/THICKNESS, B1, AT, 10, 10, 25",
    parameters: &[SURFACES.after("THICKNESS"), AT],
    core: thickness,
    ..ANALYSIS
};

fn thickness(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let patches = patches(work, given)?;
    let target = Target::of_patches(&patches);
    let (spot, size) = (target.nearest_to(given.get("at")?)?, target.bounds().diagonal());
    let hits = target.pierced(spot.point, patches[spot.part].at(spot.place).1);
    let sides = [1.0, -1.0].map(|way| {
        Vec::from_iter(hits.iter().filter(|(distance, _)| distance * way > 1e-6 * size))
    });
    // The material is on the side from which the line comes out after an odd number of walls.
    let inner: Vec<_> = sides.iter().filter(|side| side.len() % 2 == 1).collect();
    let candidates = if inner.len() == 1 { inner[0].clone() } else { sides.concat() };
    let (distance, far) =
        least_by(candidates, |(distance, _)| distance.abs()).with_context(|| {
            format!(
                "the normal at {} meets no other wall; select both sides",
                numbers(spot.point.iter())
            )
        })?;
    say(work, "THICKNESS", &[distance.abs()], size)?;
    say(work, "FROM", spot.point.coords.as_slice(), 10.0 * size)?;
    say(work, "TO", far.point.coords.as_slice(), 10.0 * size)
}
