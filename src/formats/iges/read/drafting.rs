//! Notes, leaders and dimensions, as the shapes of their pictures in their own coordinates.

use std::f64::consts::{FRAC_PI_2, PI};

use anyhow::{Result, bail, ensure};

use super::curves::{polyline, round};
use super::shapes::shape_of;
use crate::entity::{Fill, Note, Plane, Shape};
use crate::formats::CodePage;
use crate::formats::iges::parameters::Parameters;
use crate::formats::iges::vocabulary::{arrowhead, kind};
use crate::geometry::path::Path;
use crate::geometry::{Frame, Point, Point2, Vector, font};

/// A note for each of its strings.
pub fn notes(parameters: &mut Parameters<'_>, encoding: Option<CodePage>) -> Result<Vec<Shape>> {
    let notes = parameters.counted(|parameters| {
        let [width, height] = parameters.skip(1).reals()?;
        let (font, slant, angle) =
            (parameters.integer()?, parameters.real_or(FRAC_PI_2)?, parameters.real()?);
        let (mirror, is_vertical, origin) =
            (parameters.integer()?, parameters.integer()? == 1, parameters.point()?);
        let text: String =
            parameters.text(encoding).chars().map(|letter| symbol(font, letter)).collect();
        if text.trim().is_empty() {
            return Ok(None);
        }
        ensure!(height > 0.0, "its text has no height");
        let count = text.chars().count() as f64;
        let (text, height, natural) = match is_vertical {
            true => (
                text.chars().map(String::from).collect::<Vec<_>>().join("\n"),
                0.6 * height / count,
                0.0,
            ),
            false => (text.clone(), height, height * font::width(&text)),
        };
        // Files give a right angle to few digits, and some give zero for it.
        let lean = Some(FRAC_PI_2 - slant).filter(|lean| (1e-3..1.5).contains(&lean.abs()));
        Ok(Some(Note {
            angle,
            aspect: Some(width / natural)
                .filter(|aspect| aspect.is_normal() && *aspect > 0.0)
                .unwrap_or(1.0),
            slant: lean.unwrap_or(0.0),
            backwards: mirror == 1,
            upside_down: mirror == 2,
            ..Note::new(Plane::through(Frame::MODEL, origin), origin.xy(), height, text)
        }))
    })?;
    Ok(notes.into_iter().flatten().map(Shape::from).collect())
}

/// The symbol fonts have the signs of dimensions in the places of some letters.
fn symbol(font: i64, letter: char) -> char {
    match (font, letter) {
        (1001 | 1003, 'n') => 'Ø',
        (1002, '#') => '±',
        (1002, '$') => '°',
        _ => letter,
    }
}

/// Given the vertex of an angle, its first segment is an arc about that.
pub fn leader(
    parameters: &mut Parameters<'_>,
    form: i64,
    vertex: Option<Point2>,
) -> Result<Vec<Shape>> {
    let (count, [length, width, depth]) = (parameters.count()?, parameters.reals()?);
    let points = parameters.list(count + 1, |parameters| parameters.point_at(depth))?;
    let mut path = polyline(&points)?.path;
    if let Some(vertex) = vertex {
        let centre = Point::new(vertex.x, vertex.y, depth);
        let arms = [points[0] - centre, points[1] - centre];
        let axes = [Vector::x(), Vector::y()].map(|axis| axis * arms[0].norm());
        let [from, to] = arms.map(|arm| arm.y.atan2(arm.x));
        let arc = match (to - from).rem_euclid(2.0 * PI) < PI {
            true => round(centre, axes, [from, to]).path,
            false => round(centre, axes, [to, from]).path.reversed(),
        };
        path.spans.splice(..1, arc.spans);
    }
    let head = head_outline(form, points[0], path.jet(0.0).direction(), [length, width]);
    let head = head.map(|outline| match form {
        arrowhead::FILLED => {
            let corners = [0.0, 1.0, 2.0, 2.0].map(|station| outline.at(station));
            Fill { frame: Frame::MODEL, corners, is_trace: false }.into()
        }
        _ => shape_of(&outline),
    });
    Ok([shape_of(&path)].into_iter().chain(head).collect())
}

fn head_outline(form: i64, tip: Point, back: Vector, [length, width]: [f64; 2]) -> Option<Path> {
    let (along, across) = (back * length, Vector::z().cross(&back) * width / 2.0);
    if form == arrowhead::NONE || !(along.norm() > 0.0 && across.norm() > 0.0) {
        return None;
    }
    let barbs = [tip + along + across, tip, tip + along - across];
    Some(match form {
        arrowhead::CLOSED | arrowhead::FILLED => Path::polygon(&barbs),
        5 | 6 => {
            round(tip, [Vector::x(), Vector::y()].map(|axis| axis * length / 2.0), [0.0; 2]).path
        }
        7 | 8 => Path::polygon(&[tip + across, barbs[0], barbs[2], tip - across]),
        9 | 10 => polyline(&[tip + along / 2.0 + across, tip - along / 2.0 - across]).ok()?.path,
        _ => polyline(&barbs).ok()?.path,
    })
}

/// What a dimension, a label or a symbol is drawn with. A number of zero stands for nothing.
#[derive(Default)]
pub struct Parts {
    pub leaders: Vec<i64>,
    pub witnesses: Vec<i64>,
    others: Vec<i64>,
    /// That of an arc, or the vertex of an angle.
    pub centre: Option<Point2>,
}

impl Parts {
    pub fn of(kind: i64, form: i64, parameters: &mut Parameters<'_>) -> Result<Self> {
        let pointers = |parameters: &mut Parameters<'_>, count: usize| {
            (0..count).map(|_| parameters.integer()).collect::<Result<Vec<_>>>()
        };
        let note = parameters.skip(if kind == kind::FLAG_NOTE { 4 } else { 0 }).integer()?;
        let mut parts = Self { others: vec![note], ..Self::default() };
        match kind {
            kind::ANGULAR_DIMENSION => {
                parts.witnesses = pointers(parameters, 2)?;
                parts.centre = Some(parameters.flat_point()?);
                parts.leaders = pointers(parameters.skip(1), 2)?;
            }
            kind::CURVE_DIMENSION => parts.others.extend(pointers(parameters.skip(2), 4)?),
            kind::LINEAR_DIMENSION => {
                parts.leaders = pointers(parameters, 2)?;
                parts.witnesses = pointers(parameters, 2)?;
            }
            kind::DIAMETER_DIMENSION | kind::RADIUS_DIMENSION => {
                let is_radius = kind == kind::RADIUS_DIMENSION;
                parts.leaders = pointers(parameters, if is_radius { 1 } else { 2 })?;
                parts.centre = Some(parameters.flat_point()?);
                parts.others.extend(pointers(parameters, usize::from(is_radius && form == 1))?);
            }
            kind::POINT_DIMENSION => parts.others.extend(pointers(parameters, 2)?),
            kind::ORDINATE_DIMENSION => {
                parts.others.extend(pointers(parameters, 1 + usize::from(form == 1))?)
            }
            kind::SYMBOL => {
                parts.others.extend(parameters.counted(Parameters::integer)?);
                parts.leaders = parameters.counted(Parameters::integer)?;
            }
            kind::FLAG_NOTE | kind::LABEL => {
                parts.leaders = parameters.counted(Parameters::integer)?
            }
            _ => bail!("it is not a kind of dimension that ddn reads"),
        }
        Ok(parts)
    }

    pub fn numbers(&self) -> impl Iterator<Item = i64> {
        let all = self.others.iter().chain(&self.witnesses).chain(&self.leaders);
        all.copied().filter(|number| *number != 0)
    }
}
