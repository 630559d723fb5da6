//! Making a dimension of our own from one that was imported, so that it can be changed.
//!
//! Its definition gives the geometry. Its size and its text are read from its picture, which is what
//! its author saw, whatever style drew that.

use nalgebra::Matrix2;

use super::{Annotation, Kind, Orientation, Style, angle_of, towards, unit};
use crate::common::drafting::{Drafting, Notation};
use crate::common::{Common, DraftingStandard, Modals};
use crate::entity::shape::Figure;
use crate::entity::templates::Template;
use crate::entity::{Dimension, Entity, Note, Plane, Shape, Stroke};
use crate::geometry::planar::{Curve, Segment, meet};
use crate::geometry::{Point2, Vector2, font, sweep_between};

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

impl Dimension {
    /// What its definition measures, with no regard to its text or its scale.
    pub fn value(&self) -> Option<f64> {
        self.plainly(Style::of(&Modals::default(), true))?.value()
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
                text?,
            ),
            4 => (Kind::Radius, Annotation::whole_circle(main, point(15)?), text?),
            5 => (
                Kind::Angular,
                Annotation::angle_at(point(15)?, [point(13)?, point(14)?], main),
                main,
            ),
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

/// The texts of a picture, with a space between any that do not run on.
fn joined(notes: &[Note]) -> String {
    let (mut whole, mut pen) = (String::new(), None);
    for note in notes {
        note.strokes(&mut |stroke| {
            let Stroke::Text { text, placement } = stroke else { return };
            let [start, end] =
                [0.0, font::width(&text)].map(|x| placement.flat_point(Point2::new(x, 0.0)));
            whole.extend(
                pen.replace(end)
                    .filter(|pen| (start - pen).norm() > 0.15 * note.height)
                    .map(|_| ' '),
            );
            whole += text.trim();
        });
    }
    whole
}

/// Each number in a text, with where it is and its count of decimal places.
fn numerals_in(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, f64, u8)> {
    let pieces = text.split(|it: char| !it.is_ascii_digit() && !matches!(it, '.' | ','));
    pieces.filter_map(move |piece| {
        let start = piece.as_ptr().addr() - text.as_ptr().addr();
        let places = piece.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let value = piece
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|_| places <= Drafting::MOST_DECIMALS.into())?;
        Some((start..start + piece.len(), value, places as u8))
    })
}

impl Annotation {
    /// Makes it say `text`, following its value wherever that is sure to be what the text states.
    fn take_text(&mut self, text: &str, is_automatic: bool) {
        let (measured, form) = (self.value().unwrap_or(0.0), self.symbol_form());
        let states = |value: f64, places: u8, factor: f64| {
            (measured * factor - value).abs() <= 0.5001 * 10f64.powi(-i32::from(places))
        };
        let round_factor = |value: f64| {
            format!("{:.2e}", value / measured).parse().ok().filter(|it: &f64| it.is_normal())
        };
        let exact = numerals_in(text)
            .find(|(_, value, places)| states(*value, *places, 1.0))
            .map(|it| (it, 1.0));
        let scaled = || {
            let only = numerals_in(text).next().filter(|_| {
                is_automatic && numerals_in(text).count() == 1 && self.kind != Kind::Angular
            })?;
            let factor = round_factor(only.1).filter(|factor| states(only.1, only.2, *factor))?;
            Some((only, factor))
        };
        let is_decimal = !text.contains(['/', '\'']);
        let found = exact.or_else(scaled).filter(|_| is_decimal);
        let drafting = &mut self.style.drafting;
        (drafting.text, drafting.notation) = (text.to_owned(), Notation::Decimal);
        if let Some(((range, _, places), factor)) = found {
            let (sign, _) = form.split_once(Drafting::VALUE).unwrap_or_default();
            let (before, after) = (&text[..range.start], &text[range.end..]);
            let before = if sign.is_empty() {
                before
            } else {
                before.trim_end_matches(['R', '⌀', 'Ø', 'ø', '∅'])
            };
            let after =
                if self.kind == Kind::Angular { after.trim_start_matches('°') } else { after };
            (drafting.text, drafting.decimals, drafting.scale) =
                (format!("{before}<>{after}"), Some(places), factor);
        }
    }
}

impl Common {
    /// Makes an imported dimension ours, if its definition allows that. Returns whether it did.
    pub fn adopt(&self, entity: &mut Entity) -> bool {
        let Some(adopted) = self.adopted(&entity.shape) else { return false };
        entity.shape = adopted.into();
        // These hold its old style, and would overrule the new one in other programs.
        entity.attributes.retain(|attribute| !attribute.name.starts_with("ACAD"));
        true
    }

    /// `None` if it is no imported dimension, or its definition does not allow it.
    fn adopted(&self, shape: &Shape) -> Option<Annotation> {
        let Shape::Dimension(dimension) = shape else { return None };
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
        adopted.take_text(
            &text,
            dimension.text.is_empty() || dimension.text.contains(Drafting::VALUE),
        );
        Some(adopted)
    }
}
