//! Making a dimension of our own from one that was imported, so that it can be changed.
//!
//! Its definition gives the geometry, and its picture the size of its text. `restating` sees to the wording.

use nalgebra::Matrix2;

use super::restating::{DxfStyle, joined};
use super::{Annotation, Kind, Orientation, Style, angle_of, towards, unit};
use crate::common::drafting::Drafting;
use crate::common::{Common, DraftingStandard, Modals};
use crate::entity::templates::Template;
use crate::entity::{Dimension, Entity, Note, Plane, Shape};
use crate::geometry::planar::{Curve, Segment, meet};
use crate::geometry::{Point2, Vector2, sweep_between};

/// DXF's flag for a coordinate dimension that measures X.
const IS_ALONG_X: u8 = 64;

impl Annotation {
    /// The points of the angle between two lines that has `inside` in it. `None` if they are parallel.
    pub fn angle_between(lines: [[Point2; 2]; 2], inside: Point2) -> Option<Vec<Point2>> {
        let [first, second] = lines.map(|[start, end]| Curve::Segment(Segment { start, end }));
        let vertex = *meet(&first, &second).points().first()?;
        let [a, b] = lines.map(|[start, end]| end - start);
        let (towards_inside, turn) = (inside - vertex, a.perp(&b));
        let arms = [
            a * (towards_inside.perp(&b) * turn).signum(),
            b * (a.perp(&towards_inside) * turn).signum(),
        ];
        let (reach, [a, b]) = (a.norm(), arms.map(unit));
        let arc = [Vector2::zeros(), a, unit(a + b), b].map(|way| vertex + way * reach);
        Some(arc.into_iter().chain(lines.into_iter().flatten()).collect())
    }

    /// The points of the angle at a vertex, between two others, that has `inside` in it.
    pub fn angle_at(vertex: Point2, [first, second]: [Point2; 2], inside: Point2) -> Vec<Point2> {
        let [start, end, within] = [first, second, inside].map(|point| angle_of(point - vertex));
        let half = sweep_between(start, end) / 2.0;
        let way = if sweep_between(start, within) <= 2.0 * half { 1.0 } else { -1.0 };
        let on_arc = |direction: Vector2| vertex + direction * (first - vertex).norm();
        vec![
            vertex,
            first,
            on_arc(towards(start + half) * way),
            on_arc(towards(end)),
            vertex,
            first,
            vertex,
            second,
        ]
    }

    fn whole_circle(centre: Point2, rim: Point2) -> Vec<Point2> {
        vec![centre, rim, centre + (centre - rim), rim]
    }
}

/// The place on the line through a centre and an arrowhead that is level with the text.
fn on_radial(centre: Point2, tip: Point2, text: Point2) -> Point2 {
    let direction = unit(tip - centre);
    let along = direction.dot(&(text - centre));
    centre + direction * along.abs().max(1e-3 * (tip - centre).norm()).copysign(along)
}

impl Dimension {
    /// What its definition measures, with no regard to its text or its scale.
    pub fn value(&self) -> Option<f64> {
        self.as_defined()?.value()
    }

    /// One of ours with the same geometry, and no text or style to speak of.
    pub fn as_defined(&self) -> Option<Annotation> {
        self.plainly(Style { size: 0.0, ..Style::of(&Modals::default(), true) })
    }

    fn plainly(&self, style: Style) -> Option<Annotation> {
        let plane = Plane::through(self.frame, self.points.last()?.1);
        let (kind, points, at) = self.definition(plane)?;
        Some(Annotation {
            plane,
            kind,
            at,
            points,
            texts: Vec::new(),
            axes: Matrix2::identity(),
            magnification: 1.0,
            style,
        })
    }

    /// Its kind, its points, and a place on its dimension line.
    fn definition(&self, plane: Plane) -> Option<(Kind, Vec<Point2>, Point2)> {
        let point =
            |code: u8| self.points.iter().find(|it| it.0 == code).map(|it| plane.to_local(it.1));
        let value = |code: u8| self.values.iter().find(|it| it.0 == code).map_or(0.0, |it| it.1);
        let (main, text) = (point(10).unwrap_or_default(), point(11));
        // An oblique extension line is beyond ours.
        (value(52) == 0.0).then_some(())?;
        Some(match self.kind & 0x0F {
            kind @ (0 | 1) => {
                let (first, second) = (point(13)?, point(14)?);
                let direction =
                    if kind == 1 { unit(second - first) } else { towards(value(50).to_radians()) };
                let orientation = match direction {
                    _ if kind == 0 && direction.y == 0.0 => Orientation::Horizontal,
                    _ if kind == 0 && direction.x == 0.0 => Orientation::Vertical,
                    _ => Orientation::Parallel,
                };
                let at = main
                    + direction * direction.dot(&(text.unwrap_or(first.lerp(&second, 0.5)) - main));
                (
                    Kind::Linear(orientation),
                    vec![first, second, first + direction * (second - first).norm()],
                    at,
                )
            }
            2 => (
                Kind::Angular,
                Annotation::angle_between(
                    [[point(13)?, point(14)?], [point(15)?, main]],
                    point(16)?,
                )?,
                point(16)?,
            ),
            3 => (
                Kind::Diameter,
                Annotation::whole_circle(main.lerp(&point(15)?, 0.5), point(15)?),
                on_radial(main.lerp(&point(15)?, 0.5), point(15)?, text?),
            ),
            4 => (
                Kind::Radius,
                Annotation::whole_circle(main, point(15)?),
                on_radial(main, point(15)?, text?),
            ),
            5 => {
                let mut points = Annotation::angle_at(point(15)?, [point(13)?, point(14)?], main);
                // Its extension lines start at those two points, and no line need join them to the vertex.
                (points[4], points[6]) = (points[5], points[7]);
                (Kind::Angular, points, main)
            }
            6 => {
                let axis = towards(
                    -value(51).to_radians()
                        + if self.kind & IS_ALONG_X == 0 { 90f64.to_radians() } else { 0.0 },
                );
                (
                    Kind::Coordinate,
                    vec![point(13)?, main, main + axis * (point(14)? - point(13)?).norm()],
                    point(14)?,
                )
            }
            _ => return None,
        })
    }
}

impl Common {
    /// Makes an imported dimension ours, if its definition allows that. Returns whether it did.
    pub fn adopt(&self, entity: &mut Entity) -> bool {
        let Some(adopted) = self.adopted(entity) else { return false };
        entity.shape = adopted.into();
        // These hold its old style, and would overrule the new one in other programs.
        entity.attributes.retain(|attribute| !attribute.name.starts_with("ACAD"));
        true
    }

    /// `None` if it is no imported dimension, or its definition does not allow it.
    fn adopted(&self, entity: &Entity) -> Option<Annotation> {
        let Shape::Dimension(dimension) = &entity.shape else { return None };
        let members = self.record::<Template>(dimension.picture).ok()?.members;
        let note = |member: &_| {
            if let Shape::Note(note) = self.entity(*member).ok()?.shape { Some(note) } else { None }
        };
        let notes: Vec<Note> = members.iter().filter_map(note).collect();
        let text = joined(&notes);
        let mut style = Style {
            size: notes.first().filter(|it| it.height > 0.0)?.height,
            drafting: Drafting::default(),
            ..Style::of(&self.modals, true)
        };
        if style.standard == DraftingStandard::Ansi1973 {
            // Its symbols follow the value, and those in the text would be doubled.
            style.standard = DraftingStandard::Ansi1982;
        }
        let mut adopted = dimension.plainly(style)?;
        adopted.restate(
            &text,
            &dimension.text,
            &DxfStyle::of(self, &dimension.style, &entity.attributes),
        );
        Some(adopted)
    }
}
