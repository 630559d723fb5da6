//! Menu 11: circles, arcs and fillets.

mod fillet;

use anyhow::{Context, Result, ensure};

use crate::entity::{Circle, Form, Plane};
use crate::function::{
    Band, Filter, Function, Given, Kind, Overlay, Parameter, Pick, Position, Work,
};
use crate::geometry::planar::circumcentre;
use crate::geometry::{Point, sweep_between};

pub static OVERLAY: Overlay = Overlay {
    coreload: 46,
    name: "CIRCLE & FILLET",
    functions: &[&KEY_IN, &SCREEN, &ABOUT_POINT, &ARC, &THREE_POINTS, &fillet::FILLET],
};

const CENTRE: Parameter = Parameter::position("center", "ENTER CENTER");
const RADIUS: Parameter = Parameter::new("radius", Kind::Length, "RADIUS =").banded(Band::Circle);

const KEY_IN: Function = Function {
    key: "circle.key-in",
    major: "CIRCLE",
    help: "A circle from a center and a radius that you type, parallel to the work view.",
    example: "C1 = CIRCLE/20, 10, 5",
    parameters: &[CENTRE, RADIUS],
    core: |work, given| about(work, given.get("center")?, given),
    creates: true,
    ..Function::PLAIN
};

const SCREEN: Function = Function {
    key: "circle.screen",
    help: "A circle from its center and a position on it, both by the crosshair.",
    parameters: &[
        Parameter { prompt: "INDICATE CENTER", ..CENTRE },
        Parameter { prompt: "INDICATE EDGE, OR RADIUS =", ..RADIUS },
    ],
    ..KEY_IN
};

const ABOUT_POINT: Function = Function {
    key: "circle.about-point",
    help: "A circle about a point of the part.",
    example: "P1 = POINT/20, 10\nC1 = CIRCLE/CENTER, P1, RADIUS, 5",
    parameters: &[
        Parameter::pick("point", Filter::POINT, "INDICATE CENTER POINT").after("CENTER"),
        RADIUS.after("RADIUS").banded(Band::None),
    ],
    core: |work, given| {
        about(work, Position::of_entity(work.common, given.get::<Pick>("point")?.pointer)?, given)
    },
    ..KEY_IN
};

const ARC: Function = Function {
    key: "circle.arc",
    help: "An arc from a center, a radius and two angles. It runs counter-clockwise, in degrees from the work view's X axis.",
    example: "P1 = POINT/20, 10\nA1 = CIRCLE/CENTER, P1, RADIUS, 5, GOANG, 0, ENDANG, 90",
    parameters: &[
        CENTRE.after("CENTER"),
        RADIUS.after("RADIUS"),
        Parameter::new("start", Kind::Number, "START ANGLE =").after("GOANG"),
        Parameter::new("end", Kind::Number, "END ANGLE =").after("ENDANG"),
    ],
    ..KEY_IN
};

fn about(work: &mut Work<'_>, centre: Position, given: &Given) -> Result<()> {
    let mut circle = Circle::whole(work.common.work_view(), centre.point, given.get("radius")?);
    if let (Some(start), Some(end)) = (given.optional::<f64>("start"), given.optional::<f64>("end"))
    {
        ensure!(start != end, "the angles are the same, so the arc would have no length");
        circle.arc.start = start.rem_euclid(360.0).to_radians();
        circle.arc.sweep = sweep_between(circle.arc.start, end.rem_euclid(360.0).to_radians());
    }
    work.create(circle, Position::construction(Form::CIRCLE_ABOUT_POINT, &[centre]))
}

const THREE_POINTS: Function = Function {
    key: "circle.three-points",
    help: "The circle through three points or positions, in their plane.",
    example: "P1 = POINT/0, 0\nP2 = POINT/6, 0\nP3 = POINT/0, 8\nC1 = CIRCLE/P1, P2, P3",
    parameters: &[
        Parameter::position("p1", "INDICATE FIRST POINT"),
        Parameter::position("p2", "INDICATE SECOND POINT").banded(Band::Line),
        Parameter::position("p3", "INDICATE THIRD POINT").banded(Band::CircleThrough),
    ],
    core: three_points,
    ..KEY_IN
};

fn three_points(work: &mut Work<'_>, given: &Given) -> Result<()> {
    const IN_LINE: &str = "the points are collinear or coincide, so no circle passes through them";
    let positions: [Position; 3] = [given.get("p1")?, given.get("p2")?, given.get("p3")?];
    let [first, second, third]: [Point; 3] = positions.map(|position| position.point);
    let frame = work
        .common
        .work_view()
        .or_about((second - first).cross(&(third - first)))
        .context(IN_LINE)?;
    let plane = Plane::through(frame, first);
    let centre =
        circumcentre([first, second, third].map(|point| plane.to_local(point))).context(IN_LINE)?;
    let circle =
        Circle::whole(frame, plane.to_model(centre), (plane.to_local(first) - centre).norm());
    work.create(circle, Position::construction(Form::CIRCLE_THROUGH_POINTS, &positions))
}
