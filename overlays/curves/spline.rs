//! The rotated cubic spline.

use anyhow::{Result, ensure};

use crate::entity::{CubicSpline, SpaceCurve};
use crate::function::{Band, Draft, Function, Given, Overlay, Parameter, Value};
use crate::geometry::{Point, Point2};

pub static OVERLAY: Overlay =
    Overlay { coreload: 49, name: "SPLINE", functions: &[&FREE, &DIRECTED] };

const POINTS: Parameter = Parameter::position("point", "INDICATE POINT; ] OR CLOSE ENDS")
    .banded(Band::Trail)
    .many(&[Parameter::CLOSE]);

const FREE: Function = Function {
    key: "spline.free",
    major: "SPLINE",
    help: "The smooth curve through points; a 3-D spline if they are not in one plane. CLOSE \
           takes it smoothly back to the first.",
    example: "S1 = SPLINE/0, 0, 10, 10, 20, 0, 30, 10",
    parameters: &[POINTS],
    build: Some(spline),
    ..Function::CONSTRUCTION
};

const DIRECTED: Function = Function {
    key: "spline.directed",
    help: "A spline that starts and ends at given angles.",
    example: "S1 = SPLINE/0, 0, 10, 10, 20, 0, GOANG, 90, ENDANG, -90",
    parameters: &[
        POINTS,
        Parameter::number("start", "START ANGLE =").after("GOANG"),
        Parameter::number("end", "END ANGLE =").after("ENDANG"),
    ],
    ..FREE
};

fn spline(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let values: Vec<&Value> = given.all("point").collect();
    let mut points: Vec<Point> = values.iter().map_while(|value| value.point()).collect();
    ensure!(points.len() >= 2, "a spline needs at least two points");
    ensure!(points.len() + 1 >= values.len(), "CLOSE must come last");
    if points.len() < values.len() && points.first() != points.last() {
        points.push(points[0]);
    }
    let plane = match draft.coplanar(&[], &points) {
        Err(_) if given.all("start").next().is_none() => {
            return draft.create(SpaceCurve::spline(&points, [None; 2])?);
        }
        flat => flat?.plane,
    };
    let points: Vec<Point2> = points.into_iter().map(|point| plane.to_local(point)).collect();
    let directions =
        ["start", "end"].map(|name| given.optional::<f64>(name).map(|_| given.angle(name)));
    let (spline, remark) = CubicSpline::or_else(plane, &points, directions)?;
    remark.into_iter().for_each(|remark| draft.warn(remark));
    draft.create(spline)
}
