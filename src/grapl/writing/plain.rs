//! The statement for a shape that depends on nothing.

use super::spelling::{Speller, array, quoted, tidy};
use crate::common::drafting::{Alignment, IsometricFace};
use crate::common::{Common, Modals};
use crate::entity::stored::Words;
use crate::entity::{Circle, Ellipse, Plane, PointSet, Polyline, Shape};
use crate::function::Dispatcher;
use crate::geometry::planar::Curve;
use crate::geometry::{Frame, Point};
use crate::grapl::Program;
use crate::tape3::PartId;
use crate::text::exact_number;

/// The number of the view that has a frame.
pub fn view_of(common: &Common, frame: Frame) -> Option<u32> {
    common.views().find(|view| view.frame == frame).map(|view| view.number)
}

pub fn words(Words { integers, reals, .. }: &Words) -> String {
    format!(
        "'{}', {}",
        integers.iter().map(|word| format!("{word:x}")).collect::<Vec<_>>().join(" "),
        array(reals)
    )
}

/// Its members must be the entities that were made last.
pub fn stored(shape: &Shape, common: &Common) -> String {
    let own = shape.to_words();
    let axes: Vec<f64> = own
        .frame
        .filter(|it| *it != Frame::MODEL)
        .iter()
        .flat_map(|it| it.x.iter().chain(&it.y).chain(&it.z))
        .copied()
        .collect();
    let template = shape.placement().map(|it| format!(", {}", quoted(&common.label(it.template))));
    format!(
        "STORED/ENTITY, {}, {}, {}, {}, {}{}",
        own.kind,
        own.form,
        words(&own),
        array(&axes),
        shape.owned().len(),
        template.unwrap_or_default()
    )
}

/// A statement that people can read, and the modals that it needs, if there is one that gives this shape.
pub fn readable(
    shape: &Shape,
    current: &Modals,
    dispatcher: &Dispatcher,
    scratch: &mut Common,
) -> Option<(String, Modals)> {
    let mut modals = current.clone();
    if let Some(frame) = shape.frame() {
        modals.work_view = view_of(scratch, frame)?;
    }
    if let Shape::Body(body) = shape {
        modals.surface_paths = body.paths;
    }
    if let Shape::Note(note) = shape {
        (modals.text_size, modals.active_angle) =
            (Some(note.height).filter(|it| *it > 0.0), tidy(note.angle.to_degrees()));
        modals.drafting.slant = tidy(note.slant.to_degrees());
        modals.drafting.alignment = Alignment::at(f64::from(note.justification as u8));
        modals.drafting.isometric = IsometricFace::Off;
    }
    let speller = Speller {
        plane: Plane { frame: scratch.view(modals.work_view).ok()?.frame, depth: modals.depth },
        name: &|_| None,
    };
    let text = candidate(shape, &speller)?;
    if matches!(shape, Shape::Point(_) | Shape::Line(_)) {
        return (shape.length().is_none_or(|length| {
            length > 1e-9 * shape.path().map_or(0.0, |it| it.bounds().reach())
        }))
        .then_some((text, modals));
    }
    scratch.modals = Modals { last_sequence: scratch.modals.last_sequence, ..modals.clone() };
    let (effects, _) = Program::parse("", text.clone(), dispatcher, scratch)
        .ok()?
        .try_on(scratch, &PartId::default(), dispatcher, &[])
        .ok()?;
    let is_same =
        effects.warnings.is_empty() && scratch.entity(effects.created?).ok()?.shape.is_like(shape);
    is_same.then_some((text, modals))
}

fn candidate(shape: &Shape, speller: &Speller<'_>) -> Option<String> {
    Some(match shape {
        Shape::Point(point) => format!("POINT/{}", speller.position(*point)),
        Shape::Line(line) => {
            format!("LINE/{}, {}", speller.position(line.start), speller.position(line.end))
        }
        Shape::Ray(ray) => format!(
            "LINE/INFINITE, {}, {}",
            speller.position(ray.origin),
            speller.position(ray.origin + ray.direction)
        ),
        Shape::Circle(circle) => circle_statement(circle, speller),
        Shape::Ellipse(ellipse) => ellipse_statement(ellipse, speller),
        Shape::PointSet(set) => polygon_statement(set, shape.location(), speller)?,
        Shape::Polyline(string) => format!("STRING/{}", string_words(string, speller).join(", ")),
        Shape::CubicSpline(spline) => format!(
            "SPLINE/{}",
            positions(spline.points().into_iter().map(|it| spline.plane.to_model(it)), speller)
        ),
        Shape::SpaceCurve(curve) => format!("BEZIER/{}", in_brackets(&curve.poles()?)),
        Shape::Body(body) => {
            let net = body.net()?;
            format!("BEZSRF/COLUMNS, {}, POLES, {}", net.0[0].len(), in_brackets(&net.0.concat()))
        }
        Shape::Note(note) => format!(
            "NOTE/{}, {}",
            speller.position(note.plane.to_model(if note.is_justified() {
                note.anchor
            } else {
                note.origin
            })),
            quoted(&note.text)
        ),
        _ => return None,
    })
}

fn circle_statement(circle: &Circle, speller: &Speller<'_>) -> String {
    let (centre, arc) = (speller.position(circle.centre()), circle.arc);
    let radius = exact_number(arc.radius);
    let [start, end] = [arc.start, arc.start + arc.sweep].map(degrees);
    match arc.is_closed() {
        true => format!("CIRCLE/{centre}, {radius}"),
        false => {
            format!("CIRCLE/CENTER, {centre}, RADIUS, {radius}, GOANG, {start}, ENDANG, {end}")
        }
    }
}

fn ellipse_statement(ellipse: &Ellipse, speller: &Speller<'_>) -> String {
    let ([a, b], axis) = (ellipse.radii, degrees(ellipse.axis.y.atan2(ellipse.axis.x)));
    let [start, end] = [ellipse.start, ellipse.start + ellipse.sweep]
        .map(|t| degrees((b * t.sin()).atan2(a * t.cos())));
    let (centre, [a, b]) = (speller.position(ellipse.arc().centre), [a, b].map(exact_number));
    let whole = format!("ELLIPS/CENTER, {centre}, {a}, {b}, {axis}");
    if ellipse.arc().is_closed() {
        whole
    } else {
        format!("{whole}, GOANG, {start}, ENDANG, {end}")
    }
}

fn polygon_statement(
    set: &PointSet,
    centre: Option<Point>,
    speller: &Speller<'_>,
) -> Option<String> {
    let corners = set.corners.iter().map(|corner| set.plane.to_model(*corner));
    Some(match set.corners.len() {
        3 => format!("TRIANG/{}", positions(corners, speller)),
        4 => format!("RECT/{}", positions(corners.step_by(2), speller)),
        _ => {
            let centre = speller.position(centre?.map(tidy));
            let across = set.corners.first()? - set.corners.get(3)?;
            let (width, angle) = (exact_number(tidy(across.norm())), across.y.atan2(across.x));
            format!("HEXAGON/CENTER, {centre}, CORNERS, {width}, {}", degrees(angle))
        }
    })
}

fn degrees(radians: f64) -> String {
    exact_number(tidy(radians.to_degrees()))
}

fn positions(points: impl Iterator<Item = Point>, speller: &Speller<'_>) -> String {
    points.map(|it| speller.position(it)).collect::<Vec<_>>().join(", ")
}

fn in_brackets(points: &[Point]) -> String {
    points.iter().map(|point| array(point.coords.as_slice())).collect::<Vec<_>>().join(", ")
}

fn string_words(string: &Polyline, speller: &Speller<'_>) -> Vec<String> {
    let (position, mut words) = (|at| speller.position(string.plane.to_model(at)), Vec::new());
    for (from, piece) in string.pieces() {
        words.push(position(from.at));
        words.extend(
            matches!(piece, Curve::Arc(_)).then(|| format!("THRU, {}", position(piece.along(0.5)))),
        );
    }
    words.push(if string.closed {
        "CLOSE".to_owned()
    } else {
        position(string.vertices[string.vertices.len() - 1].at)
    });
    words
}
