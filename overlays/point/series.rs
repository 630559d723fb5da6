//! Several points at once.

use anyhow::{Context, Result, bail, ensure};

use super::POINT;
use crate::entity::Shape;
use crate::function::{Draft, Filter, Function, Given, Parameter, Pick};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Point, Point2, contact};
use crate::text::number;

const CURVE: Parameter = Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE");

pub const DEFINING: Function = Function {
    key: "point.defining",
    help: "A point at each of the points that a spline passes through, at each corner of a \
           string, or at the data or the poles of a Bezier curve.",
    example: "S1 = SPLINE/0, 0, 10, 10, 20, 0\nPOINT/POINTS, S1",
    parameters: &[Parameter { prompt: "INDICATE SPLINE OR STRING", ..CURVE }.after("POINTS")],
    build: Some(defining),
    manual_form: 9,
    ..POINT
};

fn defining(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let curve = given.get::<Pick>("curve")?.pointer;
    let points = match draft.shape(curve)? {
        Shape::Spline(spline) if !spline.fit_points.is_empty() => spline.fit_points,
        Shape::SpaceCurve(curve) if !curve.data.is_empty() => {
            curve.data.iter().map(|datum| datum.point).collect()
        }
        Shape::SpaceCurve(curve) if let Some(poles) = curve.poles() => poles,
        _ => {
            let path = finite(draft, given)?;
            let last = (!path.is_closed()).then(|| path.ends()[1]);
            path.spans.iter().map(|span| span.at(0.0)).chain(last).collect()
        }
    };
    points.into_iter().try_for_each(|point| draft.create(point))
}

fn finite(draft: &Draft<'_>, given: &Given) -> Result<Path> {
    let path = draft.path(given.get::<Pick>("curve")?.pointer)?;
    ensure!(!path.is_endless(), "the line has no end, so there would be no end to the points");
    Ok(path)
}

pub const FAN: Function = Function {
    key: "point.fan",
    help: "Points where a fan of rays from a position, at even angles, first meets a curve.",
    example: "L1 = LINE/-20, 10, 20, 10\nPOINT/FAN, L1, 0, 0, GOANG, 45, ENDANG, 135, 3",
    parameters: &[
        CURVE.after("FAN"),
        Parameter::position("center", "INDICATE CENTER OF FAN"),
        Parameter::number("start", "START ANGLE =").after("GOANG"),
        Parameter::number("end", "END ANGLE =").after("ENDANG"),
        Parameter::count("count", 2, "NUMBER OF POINTS ="),
    ],
    build: Some(fan),
    ..POINT
};

fn fan(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (centre, count): (Point, u32) = (given.get("center")?, given.get("count")?);
    let curves = draft.coplanar(&[given.get("curve")?], &[centre])?;
    let (path, from) = (&curves.paths[0], curves.plane.to_local(centre));
    let (start, end): (f64, f64) = (given.get("start")?, given.get("end")?);
    // The last ray of a whole turn would be the first again.
    let gaps = count - u32::from((end - start).abs() != 360.0);
    for index in 0..count {
        let degrees = start + (end - start) * f64::from(index) / f64::from(gaps);
        let hit = first_hit(path, from, (degrees % 360.0).to_radians());
        let hit = hit
            .with_context(|| format!("the ray at {} degrees misses the curve", number(degrees)))?;
        draft.create(curves.plane.to_model(hit))?;
    }
    Ok(())
}

fn first_hit(path: &Path, from: Point2, angle: f64) -> Option<Point2> {
    let (start, (sine, cosine)) =
        (Point::new(from.x, from.y, 0.0), crate::geometry::sin_cos(angle));
    let reach = path.bounds().size().norm() + (path.at(0.0) - start).norm();
    let ray = Path {
        endless: [false, true],
        ..Span::Line([start, start + Point::new(cosine, sine, 0.0).coords * reach]).into()
    };
    let hits = contact::crossings([&ray, path])
        .into_iter()
        .filter(|[ours, theirs]| ours.station > 1e-9 && theirs.is_within);
    hits.min_by(|a, b| a[0].station.total_cmp(&b[0].station)).map(|[_, spot]| spot.point)
}

pub const BY_COUNT: Function = Function {
    key: "point.incremental",
    help: "A number of points at even distances along a curve, from its start to its end.",
    example: "L1 = LINE/0, 0, 30, 40\nPOINT/INCR, L1, 6",
    parameters: &[CURVE.after("INCR"), Parameter::count("count", 2, "NUMBER OF POINTS =")],
    build: Some(|draft, given| {
        let (path, count): (Path, u32) = (finite(draft, given)?, given.get("count")?);
        spaced(draft, &path, path.length() / f64::from(count - u32::from(!path.is_closed())), count)
    }),
    ..POINT
};

pub const BY_DISTANCE: Function = Function {
    key: "point.stepped",
    help: "Points along a curve from its start, a given length apart.",
    example: "L1 = LINE/0, 0, 30, 40\nPOINT/INCR, L1, STEP, 15",
    parameters: &[
        CURVE.after("INCR"),
        Parameter::length("step", "LENGTH BETWEEN POINTS =").after("STEP"),
    ],
    build: Some(by_distance),
    ..POINT
};

fn by_distance(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (path, step): (Path, f64) = (finite(draft, given)?, given.get("step")?);
    let allowance = if path.is_closed() { -1e-9 } else { 1e-9 };
    let count = (path.length() / step + allowance).floor().max(0.0) + 1.0;
    if count > f64::from(Parameter::MOST_COPIES) {
        bail!(
            "that would be {} points, and the limit is {}",
            number(count),
            Parameter::MOST_COPIES
        );
    }
    spaced(draft, &path, step, count as u32)
}

fn spaced(draft: &mut Draft<'_>, path: &Path, step: f64, count: u32) -> Result<()> {
    let stations = path.stations_at((0..count).map(|index| step * f64::from(index)));
    stations.into_iter().try_for_each(|station| draft.create(path.at(station)))
}
