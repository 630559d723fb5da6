//! Menu 11: circles, arcs and fillets. The chamfers of menu 10 are here too, with the fillets.

mod corners;
mod through;

use anyhow::{Context, Result, ensure};

use crate::entity::Circle;
use crate::function::{
    Band, Draft, Filter, Function, Given, NEAR, Overlay, Parameter, Pick, Position, WHICH,
};
use crate::geometry::{Frame, Point, sweep_between, tolerance};

pub static OVERLAY: Overlay = Overlay {
    coreload: 46,
    name: "CIRCLE & FILLET",
    functions: &[
        &KEY_IN,
        &SCREEN,
        &ABOUT_POINT,
        &ARC,
        &TANGENT_LINE,
        &TANGENT_CURVE,
        &TO_EDGE,
        &PART,
        &NORMAL,
        &through::CIRCLE_THROUGH,
        &through::ARC_THROUGH,
        &through::INSCRIBED,
        &corners::FILLET,
        &corners::ROUND_STRING,
        &corners::ROUND_ONE,
        &corners::CHAMFER,
        &corners::ANGLED_CHAMFER,
    ],
};

const CIRCLE: Function = Function { major: "CIRCLE", ..Function::CONSTRUCTION };
const CENTRE: Parameter = Parameter::position("center", "INDICATE CENTER").after("CENTER");
const RADIUS: Parameter = Parameter::length("radius", "RADIUS =").banded(Band::Circle);
const EDGE: Parameter =
    Parameter::position("edge", "INDICATE POINT ON EDGE").after("THRU").banded(Band::Circle);
const START_ANGLE: Parameter = Parameter::number("start", "START ANGLE =").after("GOANG");
const END_ANGLE: Parameter = Parameter::number("end", "END ANGLE =").after("ENDANG");

const KEY_IN: Function = Function {
    key: "circle.key-in",
    help: "A circle from a center and a radius that you type, parallel to the work view.",
    example: "C1 = CIRCLE/20, 10, 5",
    parameters: &[Parameter::position("center", "ENTER CENTER"), RADIUS],
    build: Some(|draft, given| {
        let centre: Position = given.get("center")?;
        draft.form += u8::from(centre.source.is_some());
        with_angles(draft, given, Circle::whole(draft.view(), centre.point, given.get("radius")?))
    }),
    ..CIRCLE
};

const SCREEN: Function = Function {
    key: "circle.screen",
    help: "A circle from its center and a position on it, both by the crosshair.",
    parameters: &[CENTRE.after(""), Parameter { prompt: "INDICATE EDGE, OR RADIUS =", ..RADIUS }],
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
    build: Some(|draft, given| {
        let centre = draft.point(given.get::<Pick>("point")?.pointer)?;
        draft.create(Circle::whole(draft.view(), centre, given.get("radius")?))
    }),
    manual_form: 2,
    ..CIRCLE
};

const ARC: Function = Function {
    key: "circle.arc",
    help: "An arc from a center, a radius and two angles. It runs counter-clockwise, in degrees from the work view's X axis.",
    example: "P1 = POINT/20, 10\nA1 = CIRCLE/CENTER, P1, RADIUS, 5, GOANG, 0, ENDANG, 90",
    parameters: &[
        CENTRE,
        RADIUS.after("RADIUS"),
        START_ANGLE.optional().defaulting_to(|_| "0".to_owned()),
        END_ANGLE.optional().defaulting_to(|_| "360".to_owned()),
    ],
    ..KEY_IN
};

fn with_angles(draft: &mut Draft<'_>, given: &Given, mut circle: Circle) -> Result<()> {
    let (start, end) =
        (given.optional("start").unwrap_or(0.0f64), given.optional("end").unwrap_or(360.0f64));
    ensure!(start != end, "the angles are the same, so the arc would have no length");
    circle.arc.start = start.rem_euclid(360.0).to_radians();
    circle.arc.sweep = sweep_between(circle.arc.start, end.rem_euclid(360.0).to_radians());
    draft.create(circle)
}

fn reaching(draft: &mut Draft<'_>, frame: Frame, centre: Point, edge: Point) -> Result<()> {
    let radius = (edge - centre).norm();
    ensure!(
        radius > 100.0 * tolerance(0.0, centre.coords.amax()),
        "the center is on the edge, so the circle would have no radius"
    );
    draft.create(Circle::whole(frame, centre, radius))
}

const TANGENT_LINE: Function = Function {
    key: "circle.tangent-line",
    help: "The circle about a center that touches a line, or its extension.",
    example: "L1 = LINE/0, 0, 40, 0\nP1 = POINT/20, 10\nC1 = CIRCLE/CENTER, P1, TANTO, L1",
    parameters: &[CENTRE, Parameter::pick("curve", Filter::LINE, "INDICATE LINE").after("TANTO")],
    build: Some(touching),
    manual_form: 3,
    ..CIRCLE
};

const TANGENT_CURVE: Function = Function {
    key: "circle.tangent-curve",
    help: "The circle about a center that touches a circle or any curve: near the pick, or else the smallest.",
    example: "C1 = CIRCLE/0, 0, 5\nP1 = POINT/20, 0\nC2 = CIRCLE/CENTER, P1, TANTO, C1",
    parameters: &[
        CENTRE,
        Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE, NEAR TANGENT").after("TANTO"),
        WHICH,
        NEAR,
    ],
    manual_form: 4,
    ..TANGENT_LINE
};

fn touching(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (centre, curve): (Point, Pick) = (given.get("center")?, given.get("curve")?);
    let (frame, foot) =
        (draft.coplanar(&[curve], &[centre])?.plane.frame, draft.foot(given, curve, centre)?);
    reaching(draft, frame, centre, foot)
}

const TO_EDGE: Function = Function {
    key: "circle.to-edge",
    help: "The circle about a center that passes through a point.",
    example: "P1 = POINT/20, 10\nP2 = POINT/23, 14\nC1 = CIRCLE/CENTER, P1, THRU, P2",
    parameters: &[CENTRE, EDGE],
    build: Some(|draft, given| {
        let (centre, edge) = (given.get("center")?, given.get("edge")?);
        reaching(draft, draft.coplanar(&[], &[centre, edge])?.plane.frame, centre, edge)
    }),
    manual_form: 5,
    ..CIRCLE
};

const PART: Function = Function {
    key: "circle.part",
    help: "The arc of a circle between two angles, as an entity of its own.",
    example: "C1 = CIRCLE/20, 10, 5\nA1 = CIRCLE/C1, GOANG, 30, ENDANG, 120",
    parameters: &[
        Parameter::pick("circle", Filter::CIRCLE, "INDICATE CIRCLE"),
        START_ANGLE,
        END_ANGLE,
    ],
    build: Some(|draft, given| with_angles(draft, given, draft.circle(given.get("circle")?)?)),
    manual_form: 7,
    ..CIRCLE
};

const NORMAL: Function = Function {
    key: "circle.normal",
    help: "The circle about a center and through a point that is seen edge-on in the work view.",
    example: "C1 = CIRCLE/NORMAL, CENTER, 20, 10, THRU, 23, 14",
    parameters: &[Parameter::word("NORMAL"), CENTRE, EDGE.banded(Band::Line)],
    build: Some(|draft, given| {
        let (centre, edge): (Point, Point) = (given.get("center")?, given.get("edge")?);
        let frame = Frame::about_normal((edge - centre).cross(&draft.view().z));
        reaching(draft, frame.context("the two positions are one in the work view")?, centre, edge)
    }),
    manual_form: 10,
    ..CIRCLE
};
