//! Measures of surfaces, and of what they enclose.

use anyhow::{Result, ensure};

use super::Action::{Measure, Other};
use super::{Arguments, Builtin, builtin};
use crate::geometry::surfaces::solid::Mass;
use crate::geometry::{Point, Vector};
use crate::grapl::datum::Datum;

pub const ALL: &[Builtin] = &[
    // `Builtin::measure` works it out, so that it can say where a surface is open.
    builtin(
        "VOLUME(closed surface)",
        "What it encloses.",
        "ROUND(VOLUME(B), 9) == 48",
        Measure("a closed surface", |_| None),
    ),
    builtin(
        "CENTROID(closed surface or array)",
        "The center of what they enclose, as an array of X, Y and Z.",
        "ROUND(CENTROID(B)[3], 9) == 3",
        Other(|it| Datum::point(mass(it)?.centre)),
    ),
    builtin(
        "INERTIA(closed surface or array)",
        "IXX, IYY and IZZ, then the products IXY, IXZ and IYZ, about the centroid and at a density of 1.",
        "ROUND(INERTIA(B)[3], 9) == 80",
        Other(|it| {
            let mass = mass(it)?;
            let (moments, spread) = (mass.inertia_about(mass.centre).diagonal(), mass.spread);
            Datum::list(
                moments
                    .iter()
                    .copied()
                    .chain([spread.m12, spread.m13, spread.m23])
                    .map(Datum::Number),
            )
        }),
    ),
    builtin(
        "ONSURF(surface, u, v)",
        "Its point at parameters from 0 to 1.",
        "ONSURF(B, 0, 0) == [0, 0, 0]",
        Other(|it| Datum::point(at_parameters(it)?.0)),
    ),
    builtin(
        "NORMAL(surface, u, v)",
        "Its unit normal there.",
        "NORMAL(B, 0.1, 0.5) == [-1, 0, 0]",
        Other(|it| Datum::point(at_parameters(it)?.1.into())),
    ),
];

fn mass(arguments: &Arguments<'_>) -> Result<Mass> {
    let mut skins = Vec::new();
    for entry in arguments.entries(0)? {
        let own = arguments.common.skins(&entry, None)?;
        ensure!(!own.is_empty(), "{} is not a surface, and holds none", entry.sequence);
        skins.extend(own);
    }
    Mass::of(&skins)
}

fn at_parameters(arguments: &Arguments<'_>) -> Result<(Point, Vector)> {
    let shape = arguments.common.entity(arguments.entity(0)?)?.shape;
    shape.at_parameters([arguments.number(1)?, arguments.number(2)?])
}
