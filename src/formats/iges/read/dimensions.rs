//! What a dimension measures, worked out from its leaders and its witness lines.

use anyhow::{Context, Result};

use super::curves::copious_points;
use super::drafting::Parts;
use crate::common::Pointer;
use crate::entity::{Dimension, Plane, Shape};
use crate::formats::iges::directory::Directory;
use crate::formats::iges::vocabulary::kind;
use crate::geometry::{Affine, Bounds, Frame, Point, Point2, Vector, Vector2, sweep_between};

/// A dimension is kept in DXF's terms. These are its types.
const LINEAR: u8 = 0;
const DIAMETER: u8 = 3;
const RADIUS: u8 = 4;
const ANGULAR: u8 = 5;
const OWNS_ITS_BLOCK: u8 = 32;

/// In the dimension's own coordinates.
pub struct Definition {
    kind: u8,
    /// By DXF's group codes.
    points: Vec<(u8, Point2)>,
    depth: f64,
    /// That in which a linear one measures.
    direction: Option<Vector2>,
}

impl Directory {
    fn tip(&self, leader: i64) -> Result<Point> {
        let entry = self.entry_of_kind(leader, kind::LEADER)?;
        let tip = self.within(entry, |parameters| {
            let depth = parameters.skip(3).real()?;
            parameters.point_at(depth)
        })?;
        Ok(self.placement(entry)?.point(tip))
    }

    fn foot(&self, witness: i64) -> Result<Point2> {
        let entry = self.entry_of_kind(witness, kind::COPIOUS)?;
        let first = self.within(entry, copious_points)?.first().copied();
        Ok(self.placement(entry)?.point(first.context("it has no points")?).xy())
    }

    /// `None` for a kind that measures nothing, or for one whose parts do not say what.
    pub(super) fn definition(&self, kind: i64, parts: &Parts) -> Option<Definition> {
        let tips: Vec<Point> = parts.leaders.iter().filter_map(|it| self.tip(*it).ok()).collect();
        let (depth, tips) = (tips.first()?.z, Vec::from_iter(tips.iter().map(Point::xy)));
        let foot = |end: usize| self.foot(parts.witnesses[end]).unwrap_or(tips[end]);
        let mut direction = None;
        let (kind, points) = match (kind, &tips[..], parts.centre) {
            (kind::LINEAR_DIMENSION, &[first, second], _) => {
                let along = *direction.insert((second - first).try_normalize(0.0)?);
                let level = |end: usize| foot(end) + along * along.dot(&(tips[end] - foot(end)));
                (LINEAR, vec![(10, second), (13, level(0)), (14, level(1))])
            }
            (kind::RADIUS_DIMENSION, &[tip, ..], Some(centre)) => {
                (RADIUS, vec![(10, centre), (15, tip)])
            }
            (kind::DIAMETER_DIMENSION, &[tip, ..], Some(centre)) => {
                (DIAMETER, vec![(10, centre + (centre - tip)), (15, tip)])
            }
            (kind::ANGULAR_DIMENSION, &[first, second], Some(vertex)) => {
                let arms =
                    [(first - vertex).try_normalize(0.0)?, (second - vertex).try_normalize(0.0)?];
                // The angle runs counter-clockwise from the first leader.
                let [start, end] = arms.map(|arm| arm.y.atan2(arm.x));
                let half = nalgebra::Rotation2::new(sweep_between(start, end) / 2.0);
                let on_arm = |end: usize| {
                    let own = arms[end].dot(&(foot(end) - vertex));
                    if own > 0.0 { vertex + arms[end] * own } else { tips[end] }
                };
                let middle = vertex + half * (first - vertex);
                (ANGULAR, vec![(10, middle), (13, on_arm(0)), (14, on_arm(1)), (15, vertex)])
            }
            _ => return None,
        };
        Some(Definition { kind, points, depth, direction })
    }
}

impl Definition {
    /// `shapes` are those of its picture, which `by` has placed.
    pub fn placed(self, by: &Affine, picture: Pointer, shapes: &[Shape]) -> Dimension {
        let place = |point: Point2| by.point(Point::new(point.x, point.y, self.depth));
        let frame = Frame::MODEL.or_about(by.vector(Vector::z())).unwrap_or(Frame::MODEL);
        let mut points: Vec<_> = self.points.iter().map(|(code, at)| (*code, place(*at))).collect();
        let (mut text_box, mut texts) = (Bounds::EMPTY, Vec::new());
        for shape in shapes {
            if let Shape::Note(note) = shape {
                shape.strokes(&mut |stroke| stroke.extend(&mut text_box));
                texts.push(note.text.as_str());
            }
        }
        let middle = if texts.is_empty() { points[0].1 } else { text_box.centre() };
        points.insert(1, (11, Plane::through(frame, points[0].1).projection().point(middle)));
        let direction = self.direction.map(|it| frame.vector_to_local(by.vector(it.push(0.0))));
        Dimension {
            frame,
            picture,
            offset: Vector::zeros(),
            kind: self.kind | OWNS_ITS_BLOCK,
            points,
            values: Vec::from_iter(direction.map(|it| (50, it.y.atan2(it.x).to_degrees()))),
            text: texts.join(" "),
            style: String::new(),
        }
    }
}
