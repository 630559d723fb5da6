//! Menu 18: lengths, curvature, and the properties of sections and of solids.

pub mod solids;

use anyhow::{Result, ensure};

use crate::common::{Common, Pointer};
use crate::entity::{Coplanar, Shape};
use crate::function::{Filter, Function, Given, NEAR, Overlay, Parameter, Pick, Work};
use crate::geometry::Point;
use crate::geometry::path::Path;
use crate::geometry::section::Section;
use crate::text::{excerpt, listed, number, numbers};

pub static OVERLAY: Overlay =
    Overlay { coreload: 36, name: "ANALYSIS", functions: &[&LENGTH, &CURVATURE, &SECTION] };

const ANALYSIS: Function = Function { major: "ANALYZE", repeats: true, ..Function::PLAIN };

/// The paths of curves, and of the curves in groups and arrays.
fn paths_in(common: &Common, selection: &[Pointer], paths: &mut Vec<Path>) -> Result<()> {
    for pointer in selection {
        match common.entity(*pointer)?.shape {
            Shape::Group(group) => paths_in(common, &group.members, paths)?,
            Shape::RectangularArray(array) => paths_in(common, &array.copies, paths)?,
            Shape::CircularArray(array) => paths_in(common, &array.copies, paths)?,
            shape if shape.length().is_some() => {
                paths.extend(common.path_of(*pointer, &shape).ok())
            }
            _ => {}
        }
    }
    Ok(())
}

/// Warns of what was selected and has no length.
fn selected_paths(work: &mut Work<'_>, given: &Given) -> Result<Vec<Path>> {
    let (mut paths, mut others) = (Vec::new(), Vec::new());
    for pointer in given.selection()? {
        let before = paths.len();
        paths_in(work.common, &[*pointer], &mut paths)?;
        others.extend((paths.len() == before).then(|| work.common.label(*pointer)));
    }
    ensure!(!paths.is_empty(), "no curve with a length was selected");
    if !others.is_empty() {
        work.warn(format!("left out, as they are not curves with a length: {}", listed(&others)));
    }
    Ok(paths)
}

const LENGTH: Function = Function {
    key: "analysis.length",
    help: "Adds up the lengths of curves.",
    example: "L1 = LINE/0, 0, 30, 40\nC1 = CIRCLE/0, 0, 5\nANALYZE/LENGTH, L1, C1",
    parameters: &[Parameter::selection("SELECT CURVES").after("LENGTH")],
    core: |work, given| {
        let paths = selected_paths(work, given)?;
        work.say(format!("CURVES = {}", paths.len()))?;
        work.say(format!("LENGTH = {}", number(paths.iter().map(Path::length).sum())))
    },
    ..ANALYSIS
};

const CURVATURE: Function = Function {
    key: "analysis.curvature",
    help: "Shows the tangent, the curvature and its center where a curve is picked, and the least \
           radius anywhere on it.",
    example: "E1 = ELLIPS/CENTER, 0, 0, 20, 10\nANALYZE/CURVATURE, E1, NEAR, 0, 10",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE PLACE ON CURVE").after("CURVATURE"),
        NEAR,
    ],
    core: curvature,
    ..ANALYSIS
};

fn curvature(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let curve: Pick = given.get("curve")?;
    let (path, view) =
        (work.common.path(curve.pointer)?, work.common.work_frame().model_to_local());
    if let Some(place) = given.optional::<Point>("near").or(curve.at) {
        let mut seen = view;
        seen.linear.row_mut(2).fill(0.0);
        let jet = path.jet(path.placed(&seen).nearest(seen.point(place)));
        let curvature = jet.bending().norm();
        work.say(format!("AT = {}", numbers(jet.point.iter())))?;
        work.say(format!("TANGENT = {}", numbers(&jet.direction())))?;
        work.say(format!("CURVATURE = {}", number(curvature)))?;
        if curvature * path.length() > 1e-12 {
            work.say(format!("RADIUS = {}", number(curvature.recip())))?;
            let centre = jet.point + jet.bending().cross(&jet.direction()) / curvature.powi(2);
            work.say(format!("CENTER = {}", numbers(centre.iter())))?;
        }
    }
    match path.greatest_curvature() {
        most if most * path.length() > 1e-12 => {
            work.say(format!("LEAST RADIUS = {}", number(most.recip())))
        }
        _ => work.say(format!("{} DOES NOT BEND", excerpt(&work.common.label(curve.pointer)))),
    }
}

const SECTION: Function = Function {
    key: "analysis.section",
    help: "The area, perimeter, centroid and second moments of the region that curves enclose. \
           They may come in any order, and a loop within another is a hole.",
    example: "R1 = RECT/0, 0, 40, 30\nC1 = CIRCLE/10, 15, 5\nANALYZE/SECTION, R1, C1",
    parameters: &[Parameter::selection("SELECT BOUNDARY AND HOLES").after("SECTION")],
    core: section,
    ..ANALYSIS
};

fn section(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let curves = selected_paths(work, given)?;
    let Coplanar { plane, paths } = Coplanar::region(&curves, &work.common.work_frame())?;
    let section = Section::of(&paths);
    ensure!(section.area > 1e-12 * section.perimeter.powi(2), "the boundary encloses no area");
    let ([greatest, least], angle) = section.principal();
    // What is left of a zero is rounding, and would only puzzle.
    let shown = |value: f64, size: f64| if value.abs() <= 1e-12 * size { 0.0 } else { value };
    let [about_x, about_y, product] = section.second_moments;
    let centroid = plane.to_model(section.centroid).map(|it| shown(it, section.perimeter));
    let lines = [
        ("AREA", vec![section.area]),
        ("PERIMETER", vec![section.perimeter]),
        ("HOLES", vec![section.holes as f64]),
        ("CENTROID", centroid.coords.as_slice().to_vec()),
        ("IXX", vec![about_x]),
        ("IYY", vec![about_y]),
        ("IXY", vec![shown(product, greatest)]),
        ("POLAR MOMENT", vec![about_x + about_y]),
        ("PRINCIPAL MOMENTS", vec![greatest, least]),
        ("PRINCIPAL ANGLE", vec![angle.to_degrees()]),
        (
            "RADII OF GYRATION",
            vec![(about_x / section.area).sqrt(), (about_y / section.area).sqrt()],
        ),
    ];
    lines.iter().try_for_each(|(name, values)| work.say(format!("{name} = {}", numbers(values))))
}
