//! Projected entities, and circles on isometric faces.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::placing;
use crate::entity::{Ellipse, Line, Plane, Shape};
use crate::function::{Band, Draft, Function, Given, Kind, Parameter};
use crate::geometry::path::Path;
use crate::geometry::{EllipticArc, Point, Vector, tolerance};
use crate::text::listed;

pub const PROJECT: Function = Function {
    key: "projected.entities",
    major: "PROJECT",
    help: "Flat copies of points and curves as the work view sees them, on the work plane and \
           moved by an offset. They follow the originals.",
    example: "L1 = LINE/0, 0, 0, 30, 40, 50\nL2 = PROJECT/L1, BY, 60, 0",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO PROJECT"),
        Parameter::new("offset", Kind::Offset, "DX, DY =")
            .after("BY")
            .optional()
            .defaulting_to(|_| "0, 0".to_owned()),
    ],
    build: Some(project),
    ..Function::CONSTRUCTION
};

fn project(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let by = draft.plane.projection().moved(given.optional("offset").unwrap_or(Vector::zeros()));
    let (leaves, mut others) = (
        given.selection()?.iter().map(|it| draft.leaves(*it)).collect::<Result<Vec<_>>>()?.concat(),
        Vec::new(),
    );
    for (pointer, shape) in &leaves {
        match (shape, draft.path(*pointer)) {
            (Shape::Point(point), _) => draft.create(by.point(*point))?,
            (_, Ok(path)) if !path.is_endless() => {
                draft.create(plainest(&path.placed(&by), draft.plane))?
            }
            _ => others.push(draft.label(*pointer)),
        }
    }
    ensure!(others.len() < leaves.len(), "no point, and no curve with ends, was selected");
    if !others.is_empty() && draft.is_first_time {
        draft.warn(format!(
            "not projected, as they are not points or curves with ends: {}",
            listed(&others)
        ));
    }
    Ok(())
}

/// A curve that is seen edge-on is a line, and a line that is seen end-on is a point.
pub fn plainest(path: &Path, plane: Plane) -> Shape {
    let samples: Vec<Point> = path
        .spans
        .iter()
        .flat_map(|span| [0.0, 0.3, 0.6, 1.0].map(|share| span.at(share)))
        .collect();
    let (start, bounds) = (samples[0], path.bounds());
    let slack = tolerance(bounds.size().norm(), bounds.reach());
    let furthest = samples
        .iter()
        .map(|it| it - start)
        .max_by(|a, b| a.norm().total_cmp(&b.norm()))
        .unwrap_or_default();
    let Some(direction) = furthest.try_normalize(slack) else { return start.into() };
    if path.is_straight() || samples.iter().any(|it| direction.cross(&(it - start)).norm() > slack)
    {
        return Shape::of_path(path, Some(plane.frame));
    }
    let half = bounds.size().zip_map(&direction, f64::copysign) / 2.0;
    Line { start: bounds.centre() - half, end: bounds.centre() + half }.into()
}

pub const ISOMETRIC_CIRCLE: Function = Function {
    key: "isometric.circle",
    major: "ISOCIRCLE",
    help: "The ellipse that stands for a circle on the isometric face that 16.15.1 has chosen.",
    example: "DRAFT/ISOMETRIC, TOP\nE1 = ISOCIRCLE/20, 10, 8",
    parameters: &[
        Parameter::position("center", "INDICATE CENTER"),
        Parameter::length("radius", "RADIUS =").banded(Band::Circle),
    ],
    build: Some(|draft, given| {
        let (axes, radius, view) =
            (placing::axes(draft)?, given.get::<f64>("radius")?, draft.view());
        ensure!(
            !axes.is_identity(0.0),
            "choose an isometric face first, by 16.15.1 or DRAFT/ISOMETRIC"
        );
        let [u, v] = [0, 1].map(|axis| view.vector_to_model(axes.column(axis).push(0.0)) * radius);
        draft.create(Ellipse::of_arc(
            view,
            &EllipticArc { centre: given.get("center")?, u, v, start: 0.0, sweep: TAU },
        ))
    }),
    ..Function::CONSTRUCTION
};
