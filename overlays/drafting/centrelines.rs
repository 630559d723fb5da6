//! Centrelines and section arrows.

use anyhow::{Context, Result, ensure};

use super::placing::{AT, Sketch, follow, text_of};
use crate::entity::annotation::Kind as Form;
use crate::entity::{Circle, Plane, Shape};
use crate::function::{Band, Draft, Function, Given, Kind, Overlay, Parameter, Value};
use crate::geometry::planar::circumcentre;
use crate::geometry::{Point, Point2, Vector2};

pub static CENTRELINES: Overlay = Overlay {
    coreload: 67,
    name: "CENTERLINES",
    functions: &[&THROUGH_POINTS, &THROUGH_CIRCLES, &BOLT_CIRCLE],
};
pub static ARROWS: Overlay =
    Overlay { coreload: 171, name: "SECTION ARROWS", functions: &[&SECTION] };

const POINTS: Parameter =
    Parameter::position("point", "INDICATE POSITION; ] ENDS").many(&[]).banded(Band::Trail);
const CIRCLES: Parameter = Parameter::selection("SELECT CIRCLES");

fn points(draft: &Draft<'_>, given: &Given) -> Result<(Plane, Vec<Point2>)> {
    let points: Vec<Point> = given.all("point").filter_map(Value::point).collect();
    let plane = Plane::through(draft.view(), points[0]);
    let mut points: Vec<Point2> = points.into_iter().map(|point| plane.to_local(point)).collect();
    points.dedup();
    ensure!(points.len() >= 2, "it needs at least two different positions");
    Ok((plane, points))
}

const THROUGH_POINTS: Function = Function {
    key: "centreline.points",
    major: "CLINE",
    help: "A centerline through positions, and a little past the first and the last.",
    example: "L1 = CLINE/0, 0, 60, 0",
    parameters: &[POINTS],
    build: Some(|draft, given| {
        let (plane, points) = points(draft, given)?;
        let at = points[0];
        Sketch::new(plane, Form::Centreline, points).finish(draft, at)
    }),
    ..Function::CONSTRUCTION
};

/// The centre of each circle and a point of it, in order from left to right.
fn holes(draft: &mut Draft<'_>, given: &Given) -> Result<(Plane, Vec<[Point2; 2]>)> {
    let leaves =
        given.selection()?.iter().map(|it| draft.leaves(*it)).collect::<Result<Vec<_>>>()?.concat();
    let circles: Vec<_> = leaves
        .iter()
        .filter_map(|(_, it)| if let Shape::Circle(circle) = it { Some(circle) } else { None })
        .collect();
    let plane = Plane::through(
        draft.view(),
        circles.first().context("no circle or arc was selected")?.centre(),
    );
    if circles.len() < leaves.len() {
        draft.warn("what is no circle or arc was left out of the centerline");
    }
    let hole = |circle: &&Circle| {
        [0.0, circle.arc.radius].map(|reach| plane.to_local(circle.centre()) + Vector2::x() * reach)
    };
    let mut holes: Vec<[Point2; 2]> = circles.iter().map(hole).collect();
    holes.sort_by(|a, b| (a[0] - b[0]).dot(&Vector2::new(1.0, 1e-3)).total_cmp(&0.0));
    Ok((plane, holes))
}

const THROUGH_CIRCLES: Function = Function {
    key: "centreline.circles",
    help: "The centerlines of circles and arcs, which they follow. Those in a row share one line, and others each get a cross.",
    example: "C1 = CIRCLE/0, 0, 8\nC2 = CIRCLE/40, 0, 5\nL1 = CLINE/C1, C2",
    parameters: &[CIRCLES],
    build: Some(|draft, given| {
        let (plane, holes) = holes(draft, given)?;
        Sketch::new(plane, Form::HoleCentres, holes.concat()).finish(draft, holes[0][0])
    }),
    ..THROUGH_POINTS
};

const BOLT_CIRCLE: Function = Function {
    key: "centreline.bolt-circle",
    help: "The circle through the centers of holes, with a line across each. It follows them, and an array of them. Two holes are taken to be opposite.",
    example: "C1 = CIRCLE/30, 0, 4\nA1 = ARRAY/C1, ABOUT, 0, 0, COUNT, 6\nL1 = CLINE/BOLT, C1, A1",
    parameters: &[CIRCLES.after("BOLT")],
    build: Some(bolt_circle),
    ..THROUGH_POINTS
};

fn bolt_circle(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (plane, holes) = holes(draft, given)?;
    let mut centres: Vec<Point2> = holes.iter().map(|hole| hole[0]).collect();
    centres.dedup_by(|a, b| (*a - *b).norm() <= 1e-9 * (holes[0][1] - holes[0][0]).norm());
    let centre = match centres[..] {
        [first, second] => Some(first.lerp(&second, 0.5)),
        [first, .., last] => circumcentre([first, centres[centres.len() / 2], last]),
        _ => None,
    };
    let centre = centre.context("a bolt circle needs two holes, or more that are not in a line")?;
    let radius = (centres[0] - centre).norm();
    ensure!(
        centres.iter().all(|it| ((it - centre).norm() - radius).abs() <= 1e-4 * radius),
        "the holes are not on one circle"
    );
    Sketch::new(plane, Form::BoltCircle, [&[centre][..], &holes.concat()].concat())
        .finish(draft, centre)
}

const SECTION: Function = Function {
    key: "section.arrows",
    major: "SECTION",
    help: "A cutting plane through positions, with its letter and an arrow at each end that looks towards one side.",
    example: "S1 = SECTION/0, -30, 0, 30, AT, 10, 0, 'A'",
    parameters: &[
        POINTS,
        Parameter { prompt: "INDICATE SIDE TO LOOK TOWARDS", band: Band::None, ..AT },
        Parameter::new("letter", Kind::Text, "SECTION LETTER ="),
    ],
    build: Some(|draft, given| {
        let (plane, points) = points(draft, given)?;
        let chord = (points[points.len() - 1] - points[0])
            .try_normalize(0.0)
            .context("a cutting plane cannot end where it starts")?;
        let at = follow(draft, given, plane, points[0], chord)?;
        ensure!(
            chord.perp(&(at - points[0])) != 0.0,
            "that position is on the cutting plane, and on neither side"
        );
        Sketch { plane, kind: Form::SectionArrows, points, texts: vec![text_of(given, "letter")?] }
            .finish(draft, at)
    }),
    ..Function::CONSTRUCTION
};
