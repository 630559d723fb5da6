//! What the drafting functions share: their plane, the places that they refer to, and where their text goes.

use anyhow::{Context, Result, ensure};
use nalgebra::Matrix2;

use crate::common::Pointer;
use crate::common::drafting::IsometricFace;
use crate::entity::annotation::{Annotation, Kind as Form, Style};
use crate::entity::{Plane, Shape};
use crate::function::{
    Band, Decision, Draft, Filter, Given, Kind, Parameter, Pick, Position, Value,
};
use crate::geometry::planar::left_of;
use crate::geometry::{Point, Point2, Vector2, symbols};

pub const AT: Parameter =
    Parameter::position("at", "INDICATE TEXT POSITION").after("AT").banded(Band::Line);
pub const FEATURE: Filter =
    Filter::of("a point or a curve", &[1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 31, 80, 90]);
/// As [`FEATURE`], or an array or a group of such.
pub const FEATURES: Filter = Filter::of(
    "a point, a curve or an array",
    &[1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 15, 31, 80, 90],
);
pub const POINTED_AT: Parameter = Parameter::pick("curve", FEATURE, "INDICATE ENTITY TO POINT AT");
pub const TEXT: Parameter = Parameter::new("text", Kind::Text, "TEXT =");

/// A text, with its symbols in place of their names.
pub fn text_of(given: &Given, name: &str) -> Result<String> {
    let text = symbols::expand(given.get(name)?);
    ensure!(!text.trim().is_empty(), "the {name} is empty");
    Ok(text)
}

pub fn axes(draft: &mut Draft<'_>) -> Result<Matrix2<f64>> {
    let face = draft.decide(Decision::IsometricFace, |draft| {
        Ok(f64::from(draft.common.modals.drafting.isometric as u8))
    })?;
    Ok(IsometricFace::at(face).axes())
}

/// A drafting entity that is being made.
pub struct Sketch {
    pub plane: Plane,
    pub kind: Form,
    pub points: Vec<Point2>,
    pub texts: Vec<String>,
}

impl Sketch {
    pub fn new(plane: Plane, kind: Form, points: Vec<Point2>) -> Self {
        Self { plane, kind, points, texts: Vec::new() }
    }

    pub fn annotation(self, draft: &mut Draft<'_>, at: Point2) -> Result<Annotation> {
        let Self { plane, kind, points, texts } = self;
        // A circle is measured as it is drawn, on any face.
        let is_round = matches!(
            kind,
            Form::Radius
                | Form::Diameter
                | Form::ArcLength
                | Form::Detail
                | Form::Sheet
                | Form::ArcNote
        );
        let axes = if is_round { Matrix2::identity() } else { axes(draft)? };
        let magnification = if kind.is_dimension() {
            magnification(draft, plane.to_model(points[usize::from(is_round)]))?
        } else {
            1.0
        };
        let style = Style::of(&draft.common.modals, kind.is_dimension());
        Ok(Annotation { plane, kind, at, points, texts, axes, magnification, style })
    }

    pub fn finish(self, draft: &mut Draft<'_>, at: Point2) -> Result<()> {
        let annotation = self.annotation(draft, at)?;
        draft.create(annotation)
    }
}

/// That of the detail which a point is in. One that is put over a dimension later does not count.
fn magnification(draft: &mut Draft<'_>, point: Point) -> Result<f64> {
    let now = magnification_at(draft, point)?;
    let is_in_detail = draft.decide(Decision::InDetail, |_| Ok(f64::from(now != 1.0)))?;
    Ok(if is_in_detail == 0.0 { 1.0 } else { now })
}

fn magnification_at(draft: &Draft<'_>, point: Point) -> Result<f64> {
    if !draft.common.modals.has_details {
        return Ok(1.0);
    }
    let (kind, form, _) = Form::Detail.code();
    for (pointer, _) in draft.common.in_hand().filter(|(_, it)| (it.kind, it.form) == (kind, form))
    {
        if let Shape::Annotation(detail) = draft.shape(pointer)? {
            let (small, large) = (
                (detail.points[1] - detail.points[0]).norm(),
                (detail.points[2] - detail.at).norm(),
            );
            if (detail.plane.to_model(detail.at) - point).norm() <= large * (1.0 + 1e-9) {
                return Ok(large / small);
            }
        }
    }
    Ok(1.0)
}

/// Where the text was put, as it was given.
pub fn given_place(given: &Given, plane: Plane) -> Result<Point2> {
    given.get("at").map(|at| plane.to_local(at))
}

/// Where the text is to be. It keeps its offset from `anchor`, along a unit `direction` and across that,
/// unless its position has a formula of its own.
pub fn follow(
    draft: &mut Draft<'_>,
    given: &Given,
    plane: Plane,
    anchor: Point2,
    direction: Vector2,
) -> Result<Point2> {
    let (position, at): (Point, _) = (given.get("at")?, given_place(given, plane)?);
    if given.all("at").any(Value::has_source) {
        return Ok(at);
    }
    let along = draft.decide(Decision::OffsetAlong, |_| Ok(direction.dot(&(at - anchor))))?;
    let across = draft.decide(Decision::OffsetAcross, |_| Ok(direction.perp(&(at - anchor))))?;
    let moved = anchor + direction * along + left_of(direction) * across;
    if (moved - at).norm() <= 1e-13 * at.coords.amax().max(anchor.coords.amax()) {
        return Ok(at);
    }
    draft.imply(
        "at",
        Value::Position(Position::at(
            position + plane.frame.vector_to_model((moved - at).push(0.0)),
        )),
    );
    Ok(moved)
}

/// Where a leader touches what was picked, in its plane, with the normal there; and where its text is.
pub struct Leader {
    pub plane: Plane,
    pub points: Vec<Point2>,
    pub at: Point2,
}

impl Leader {
    pub fn to_entity(draft: &mut Draft<'_>, given: &Given) -> Result<Self> {
        let pick: Pick = given.get("curve")?;
        let (tip, direction) = match draft.shape(pick.pointer)? {
            Shape::Point(point) => (point, None),
            _ => place_on(draft, given, pick).map(|(tip, direction)| (tip, Some(direction)))?,
        };
        let plane = Plane::through(draft.view(), tip);
        let (tip, wanted) = (plane.to_local(tip), given_place(given, plane)?);
        let along = direction.and_then(|it| it.try_normalize(1e-9)).unwrap_or(Vector2::x());
        let at = follow(draft, given, plane, tip, along)?;
        ensure!(at != tip, "the text cannot be just where the leader points");
        let side = draft.decide(Decision::Side, |_| Ok(along.perp(&(wanted - tip)).signum()))?;
        Ok(Self { plane, points: vec![tip, tip + left_of(along) * side * (at - tip).norm()], at })
    }

    pub fn to_position(draft: &mut Draft<'_>, given: &Given) -> Result<Self> {
        let plane = Plane::through(draft.view(), given.get("tip")?);
        let tip = plane.to_local(given.get("tip")?);
        Ok(Self { plane, points: vec![tip], at: follow(draft, given, plane, tip, Vector2::x())? })
    }

    pub fn finish(self, draft: &mut Draft<'_>, kind: Form, texts: Vec<String>) -> Result<()> {
        Sketch { plane: self.plane, kind, points: self.points, texts }.finish(draft, self.at)
    }
}

/// The point of a curve that is nearest to NEAR, the pick or the text; and its direction in the view.
pub fn place_on(draft: &mut Draft<'_>, given: &Given, pick: Pick) -> Result<(Point, Vector2)> {
    let (path, plane) = (draft.path(pick.pointer)?, draft.plane);
    let wanted = given.optional("near").or(pick.at).map_or_else(|| given.get("at"), Ok)?;
    let mut flat = plane.flattening();
    flat.linear.row_mut(2).fill(0.0);
    let (seen, wanted) = (path.placed(&flat), flat.point(wanted));
    let station = seen.nearest(wanted);
    let (nearest, gap) = (station / path.last_station(), (seen.at(station) - wanted).norm());
    let kept = draft.decide(Decision::Share, |_| Ok(nearest))?;
    // A formula leads only while it stays by the curve, which may have been moved by other means.
    let is_led = given.all("near").any(Value::has_source)
        && gap
            <= 2.0 * draft.decide(Decision::Gap, |_| Ok(gap))? + 1e-3 * seen.bounds().size().norm();
    let share = if is_led { nearest } else { kept };
    let jet = path.jet(share * path.last_station());
    if !is_led {
        draft.imply("near", Value::Position(Position::at(jet.point)));
    }
    Ok((jet.point, plane.frame.vector_to_local(jet.direction()).xy()))
}

/// One of the two things that a dimension is between.
pub struct End {
    pub entity: &'static str,
    pub vertex: &'static str,
    decision: Decision,
}

pub const FIRST_END: End = End { entity: "a", vertex: "vertex_a", decision: Decision::Branch };
pub const SECOND_END: End =
    End { entity: "b", vertex: "vertex_b", decision: Decision::SecondBranch };

/// The places of an entity that can be dimensioned, each with where it is pointed at.
fn vertices(draft: &Draft<'_>, pointer: Pointer) -> Result<Vec<[Point; 2]>> {
    let shape = draft.shape(pointer)?;
    if let Shape::Point(point) = shape {
        return Ok(vec![[point; 2]]);
    }
    if matches!(shape, Shape::RectangularArray(_) | Shape::CircularArray(_) | Shape::Group(_)) {
        let mut all = Vec::new();
        for (leaf, shape) in draft.leaves(pointer)? {
            let own = vertices(draft, leaf)?;
            let is_hole = shape.is_round() && own.len() > 3;
            all.extend(own.into_iter().take(if is_hole { 1 } else { usize::MAX }));
        }
        return Ok(all);
    }
    let path = draft.path(pointer)?;
    let centre = shape.location().filter(|_| shape.is_round());
    if let Some(centre) = centre.filter(|_| path.is_closed()) {
        // Wherever a circle is pointed at, its centre is meant.
        let quarters = [0.0, 0.25, 0.5, 0.75].map(|share| [path.at(share), centre]);
        return Ok([[centre; 2]].into_iter().chain(quarters).collect());
    }
    let starts = path.spans.iter().map(|span| span.at(0.0));
    let corners =
        starts.chain((!path.is_closed()).then(|| path.ends()[1])).map(|corner| [corner; 2]);
    Ok(corners.chain(centre.map(|centre| [centre, path.at(0.5)])).collect())
}

impl End {
    pub const fn parameter(&self) -> Parameter {
        Parameter::count(self.vertex, 1, "VERTEX NUMBER =").after("VERTEX").optional()
    }

    /// With no pick and no VERTEX, it is a centre, or else the end that is nearest to `otherwise`.
    pub fn point(&self, draft: &mut Draft<'_>, given: &Given, otherwise: Point) -> Result<Point> {
        let pick: Pick = given.get(self.entity)?;
        let (vertices, label) = (vertices(draft, pick.pointer)?, draft.label(pick.pointer));
        let is_round = draft.shape(pick.pointer)?.is_round();
        let nearest = |draft: &Draft<'_>| {
            let distance = |index: &usize| {
                (draft.seen(vertices[*index][1]) - draft.seen(pick.at.unwrap_or(otherwise))).norm()
            };
            let is_arc = is_round && vertices.len() == 3;
            let nearest =
                (0..vertices.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            Ok(if is_arc && pick.at.is_none() { 3.0 } else { nearest as f64 + 1.0 })
        };
        let number = match given.optional(self.vertex) {
            Some(number) => number,
            None => draft.decide(self.decision, nearest)?,
        };
        if vertices.len() > 1
            && !(is_round && vertices.len() > 3 && number == 1.0)
            && given.optional::<f64>(self.vertex).is_none()
        {
            draft.imply(self.vertex, Value::Number(number));
        }
        let vertex = vertices.get((number as usize).wrapping_sub(1));
        vertex.map(|it| it[0]).with_context(|| {
            format!("{label} has {} vertices, and no vertex {number}", vertices.len())
        })
    }
}
