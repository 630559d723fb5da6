//! Complex chains and shapes, surfaces and solids.

use anyhow::{Result, ensure};

use super::primitives::polyline;
use super::{Made, Reader};
use crate::common::{Flags, Pointer};
use crate::entity::{Composite, Group, Grouping, Link, Shape, Stroke};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Family, HEADER_BYTES, MOST_VERTICES, families, kind};
use crate::geometry::{EllipticArc, Point, Vector};

/// A curve as strokes, in the direction in which it is travelled.
pub fn travelled(shape: &Shape, reversed: bool) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    shape.strokes(&mut |stroke| {
        strokes.push(match stroke {
            Stroke::Arc(arc) if reversed => {
                Stroke::Arc(EllipticArc { start: arc.start + arc.sweep, sweep: -arc.sweep, ..arc })
            }
            other => other,
        });
    });
    strokes
}

/// The normal of a closed curve, as long as the area that it encloses. Gaps count as lines.
pub fn vector_area(strokes: &[Stroke]) -> Vector {
    let (mut twice, mut corners) = (Vector::zeros(), Vec::<Point>::new());
    for stroke in strokes {
        match stroke {
            Stroke::Segment(ends) => corners.extend(ends),
            Stroke::Arc(arc) => {
                corners.extend([arc.along(0.0), arc.along(1.0)]);
                twice += arc.u.cross(&arc.v) * (arc.sweep - arc.sweep.sin());
            }
            Stroke::Spline(curve) => {
                let ends = curve.ends();
                corners.extend(ends);
                twice += Vector::from_fn(|axis, _| {
                    curve.integrate(|point, derivative| (point - ends[0]).cross(&derivative)[axis])
                });
            }
            _ => {}
        }
    }
    let fan = |[from, to]: &[Point; 2]| (from - corners[0]).cross(&(to - corners[0]));
    (twice + corners.array_windows().map(fan).sum::<Vector>()) / 2.0
}

impl Reader {
    pub(super) fn chain(&mut self, family: Family<'_>, details: &Details) -> Result<Shape> {
        let closed = family.head.kind() == kind::COMPLEX_SHAPE;
        if let Some(points) = self.long_string(family, details) {
            return Ok(polyline(self.space.points(points), closed));
        }
        let (mut composite, mut strokes, mut reach) = (Composite::default(), Vec::new(), 0.0);
        for mut made in self.components(family)? {
            let reversed = std::mem::take(&mut made.details.reversed);
            reach += made.entity.shape.length().unwrap_or(0.0);
            if closed {
                strokes.extend(travelled(&made.entity.shape, reversed));
            }
            if let Some(curve) = self.add(&mut made, &[], Flags::DORMANT)? {
                composite.curves.push(curve);
                composite.links.push(Link {
                    reversed,
                    is_round: made.entity.shape.is_round(),
                    reach,
                });
            }
        }
        ensure!(!composite.curves.is_empty(), "it has no components");
        composite.enclosed = closed.then(|| vector_area(&strokes).norm());
        Ok(composite.into())
    }

    /// The points of a chain that is one string, split only because it was too long.
    fn long_string(&self, family: Family<'_>, details: &Details) -> Option<Vec<Point>> {
        let (head, mut points) = (family.head, Vec::<Point>::new());
        for (index, piece) in families(family.descendants).map(|child| child.head).enumerate() {
            let is_alike = (piece.kind(), piece.level(), piece.symbology())
                == (kind::LINE_STRING, head.level(), head.symbology());
            let is_plain =
                piece.linkages().is_empty() && piece.graphic_group() == details.graphic_group;
            let follows_full = index == 0 || points.len() == index * (MOST_VERTICES - 1) + 1;
            if !(is_alike && is_plain && follows_full) {
                return None;
            }
            let own = piece.fields_at(HEADER_BYTES, self.space.plane.is_3d).points().ok()?;
            if points.pop().is_some_and(|joint| own.first() != Some(&joint)) {
                return None;
            }
            points.extend(own);
        }
        (points.len() > MOST_VERTICES).then_some(points)
    }

    pub(super) fn swept(&mut self, family: Family<'_>, details: &mut Details) -> Result<Shape> {
        // How it was made, and how many elements a section has.
        details.fields = family.head.fields_at(40, true).bytes(2)?.to_vec();
        let components = self.components(family)?;
        let members = self.add_all(components)?;
        ensure!(!members.is_empty(), "it has no components");
        let grouping = Grouping::Swept { capped: family.head.kind() == kind::SOLID };
        Ok(Group { grouping, members }.into())
    }

    /// Adds components as dormant entities. The holes that follow a shape are holes in it.
    pub(super) fn add_all(&mut self, components: Vec<Made<'_>>) -> Result<Vec<Pointer>> {
        let mut pointers = Vec::new();
        let mut components = components.into_iter();
        while let Some(mut made) = components.next() {
            let following = if made.is_hole() { &[] } else { components.as_slice() };
            let holes = following.iter().take_while(|other| other.is_hole());
            let holes: Vec<Shape> = holes.map(|hole| hole.entity.shape.clone()).collect();
            pointers.extend(self.add(&mut made, &holes, Flags::DORMANT)?);
        }
        Ok(pointers)
    }
}
