//! Detail magnification.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::placing::{AT, Sketch, text_of};
use super::projection::plainest;
use crate::common::Pointer;
use crate::entity::annotation::Kind as Form;
use crate::entity::{Edge, Hatch, Islands, Plane, Shape};
use crate::function::{Band, Draft, Function, Given, Kind, Overlay, Parameter};
use crate::geometry::path::Path;
use crate::geometry::planar::{CircularArc, Curve};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point, Point2, Vector2, contact, region};
use crate::text::listed;

pub static OVERLAY: Overlay =
    Overlay { coreload: 72, name: "DETAIL MAGNIFICATION", functions: &[&DETAIL] };

const DETAIL: Function = Function {
    key: "detail.magnify",
    major: "DETAIL",
    help: "A larger copy of the curves and the section lining that are within a circle, with its \
           letter and its scale. It follows them, and dimensions in it state true sizes.",
    example: "R1 = RECT/0, 0, 40, 30\nDETAIL/R1, CENTER, 40, 30, RADIUS, 5, AT, 80, 30, SCALE, 4, 'A'",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO MAGNIFY"),
        Parameter::position("center", "INDICATE CENTER OF DETAIL").after("CENTER"),
        Parameter::length("radius", "RADIUS =").after("RADIUS").banded(Band::Circle),
        Parameter { prompt: "INDICATE CENTER OF THE COPY", ..AT },
        Parameter::new("factor", Kind::Factor, "MAGNIFICATION =").after("SCALE"),
        Parameter::new("letter", Kind::Text, "DETAIL LETTER ="),
    ],
    build: Some(detail),
    ..Function::CONSTRUCTION
};

struct Lens {
    plane: Plane,
    circle: CircularArc,
    /// From the plane, to the copy.
    by: Affine,
}

fn detail(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (centre, radius, factor): (Point, f64, f64) =
        (given.get("center")?, given.get("radius")?, given.get("factor")?);
    let plane = Plane::through(draft.view(), centre);
    let (from, to) = (plane.to_local(centre), plane.to_local(given.get("at")?));
    ensure!(
        (to - from).norm() >= radius * (1.0 + factor),
        "the copy would overlap what it is a copy of; put it further off"
    );
    let points = vec![from, from + Vector2::x() * radius, to + Vector2::x() * radius * factor];
    Sketch { plane, kind: Form::Detail, points, texts: vec![text_of(given, "letter")?] }
        .finish(draft, to)?;
    let by = Affine::scaling(centre, factor).moved(plane.to_model(to) - centre);
    let lens =
        Lens { plane, circle: CircularArc { centre: from, radius, start: 0.0, sweep: TAU }, by };
    let (mut count, mut others) = (0, Vec::new());
    for (pointer, shape) in
        given.selection()?.iter().map(|it| draft.leaves(*it)).collect::<Result<Vec<_>>>()?.concat()
    {
        match lens.copies(draft, pointer, &shape) {
            Some(copies) => {
                count += copies.len();
                copies.into_iter().try_for_each(|copy| draft.create_like(pointer, copy))?
            }
            None => others.push(draft.label(pointer)),
        }
    }
    ensure!(count > 0, "none of the selected curves is within the circle");
    if !others.is_empty() && draft.is_first_time {
        draft.warn(format!("not magnified, as they must be exploded first: {}", listed(&others)));
    }
    Ok(())
}

impl Lens {
    fn contains(&self, point: Point2) -> bool {
        (point - self.circle.centre).norm() < self.circle.radius
    }

    /// `None` for what cannot be copied. Text and drafting entities are not wanted in a detail.
    fn copies(&self, draft: &Draft<'_>, pointer: Pointer, shape: &Shape) -> Option<Vec<Shape>> {
        Some(match shape {
            Shape::Annotation(_) | Shape::Note(_) | Shape::Dimension(_) => Vec::new(),
            Shape::Point(point) => {
                let copy = self.by.point(self.plane.projection().point(*point));
                self.contains(self.plane.to_local(*point))
                    .then(|| copy.into())
                    .into_iter()
                    .collect()
            }
            Shape::Hatch(hatch) => self.lining(hatch).into_iter().collect(),
            _ => {
                let flat = draft
                    .path(pointer)
                    .ok()?
                    .placed(&self.plane.flattening().after(&self.plane.projection()));
                let placement = self.by.after(&self.plane.placement());
                self.pieces(&flat)
                    .iter()
                    .map(|piece| plainest(&piece.placed(&placement), self.plane))
                    .collect()
            }
        })
    }

    fn pieces(&self, path: &Path) -> Vec<Path> {
        let (rim, last) = (Path::from(Span::flat(&Curve::Arc(self.circle))), path.last_station());
        let crossings =
            contact::crossings([path, &rim]).into_iter().filter(|[spot, _]| spot.is_within);
        let mut stations: Vec<f64> = crossings.map(|[spot, _]| spot.station).collect();
        stations.sort_by(f64::total_cmp);
        match stations.first() {
            Some(first) if path.is_closed() => stations.push(first + last),
            _ => stations.extend(
                [0, 1].into_iter().filter(|end| !path.endless[*end]).map(|end| end as f64 * last),
            ),
        }
        stations.sort_by(f64::total_cmp);
        let wrapped = |station: f64| if path.is_closed() { station % last } else { station };
        let is_inside = |[from, to]: &&[f64; 2]| {
            to - from > 1e-9 && self.contains(path.at(wrapped(from.midpoint(*to))).xy())
        };
        stations
            .array_windows()
            .filter(is_inside)
            .map(|[from, to]| path.portion(*from, *to))
            .collect()
    }

    /// Its lines keep their spacing.
    fn lining(&self, hatch: &Hatch) -> Option<Shape> {
        const SIDES: u32 = 180;
        let rim: Vec<Point2> = (0..SIDES)
            .map(|side| self.circle.at(TAU * f64::from(side) / f64::from(SIDES)))
            .collect();
        let magnified =
            |point: &Point2| self.plane.to_local(self.by.point(self.plane.to_model(*point)));
        let boundary = |outline: region::Outline| {
            let seen = outline
                .into_iter()
                .map(|corner| self.plane.to_local(hatch.plane.to_model(corner)))
                .collect();
            let corners: Vec<Point2> =
                region::within_convex(seen, &rim).iter().map(magnified).collect();
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            (corners.len() > 2).then(|| sides.map(|(from, to)| Edge::Line([*from, *to])).collect())
        };
        let boundaries: Vec<Vec<Edge>> =
            hatch.outlines().into_iter().filter_map(boundary).collect();
        (!boundaries.is_empty()).then(|| {
            Hatch {
                plane: self.plane,
                boundaries,
                islands: Islands::Alternate,
                pattern: hatch.pattern.clone(),
            }
            .into()
        })
    }
}
