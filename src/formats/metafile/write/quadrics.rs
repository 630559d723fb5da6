//! Recognising boxes, disks, cylinders, cones, ellipsoids and tori among surfaces.

use std::f64::consts::{PI, TAU};

use super::curves::limits;
use crate::entity::{Body, Cone, Shape, Sort};
use crate::formats::metafile::object::{Field, Object};
use crate::formats::metafile::vocabulary::{CAPS, Kind, cap};
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, Revolution};
use crate::geometry::{
    Affine, EllipticArc, Frame, Point, Point2, Vector, Vector2, is_full_turn, least_by, steps,
};

/// As a share of a size.
const SLACK: f64 = 1e-9;

fn quadric(kind: Kind, vectors: &[Vector], rest: &[f64]) -> Object {
    Object::new(kind, vec![Field::reals(vectors.iter().flatten().chain(rest).copied(), 3)])
}

/// The one object that is all of a shape of several patches.
pub fn whole(shape: &Shape) -> Option<Object> {
    match shape {
        Shape::Body(body) if body.sort == Sort::HEXAHEDRON => hexahedron(&body.patches),
        Shape::Body(body) => Body::cone(body).as_ref().and_then(cone),
        Shape::Cone(own) => cone(own),
        _ => None,
    }
}

/// Its first two faces are opposite each other.
fn hexahedron(faces: &[Patch]) -> Option<Object> {
    let [near, far, _, _, _, _] = faces else { return None };
    let [near, far] = [near, far].map(|face| face.sheet.tangent(Point2::origin()));
    let ([major, minor], orientation) = (near.along, far.point - near.point);
    let is_right_handed = major.cross(&minor).dot(&orientation) > 0.0;
    let [major, minor] = if is_right_handed { [major, minor] } else { [minor, major] };
    Some(quadric(Kind::Box, &[orientation, major, minor, near.point.coords], &[]))
}

fn cone(own: &Cone) -> Option<Object> {
    let ends = [0, 1].map(|end| (own.centres[end], own.radii[end]));
    let mut object = conical(ends, [own.frame.x, own.frame.y], 1.0)?;
    let caps =
        cap::BOTTOM | if own.radii.iter().all(|radius| *radius > 0.0) { cap::TOP } else { 0 };
    object.children.extend(own.capped.then(|| Object::choosing(Kind::Caps, caps, &CAPS).shared()));
    Some(object)
}

/// Between two circles, each a center and a radius, for a share of a turn from X towards Y.
fn conical(mut ends: [(Point, f64); 2], [x, y]: [Vector; 2], share: f64) -> Option<Object> {
    let is_cylinder = (ends[0].1 - ends[1].1).abs() <= SLACK * ends[0].1;
    let rises = x.cross(&y).dot(&(ends[1].0 - ends[0].0));
    let is_upside_down = if is_cylinder { rises < 0.0 } else { ends[1].1 > ends[0].1 };
    if is_upside_down {
        ends.reverse();
    }
    let [(base, radius), (top, top_radius)] = ends;
    let (kind, height) =
        if is_cylinder { (Kind::Cylinder, 1.0) } else { (Kind::Cone, 1.0 - top_radius / radius) };
    let is_left_handed = x.cross(&y).dot(&(top - base)) < 0.0;
    let y = if is_left_handed && share == 1.0 { -y } else { y };
    let vectors = [(top - base) / height, x * radius, y * radius, base.coords];
    (radius > 0.0 && rises != 0.0).then(|| quadric(kind, &vectors, &[0.0, share, 0.0, height]))
}

/// The half plane of a profile, whose X is out from the axis and whose Y is along it.
struct Meridian<'a> {
    own: &'a Revolution,
    /// Where the profile lies.
    outwards: Vector,
    /// Outwards and onwards, where the turn starts.
    radii: [Vector; 2],
    /// Of a whole turn.
    share: f64,
}

/// If its profile is one line or arc, in a plane through its axis.
pub fn revolved(own: &Revolution) -> Option<Object> {
    let [span] = &own.profile.path.spans[..] else { return None };
    let arms: Vec<Vector> = steps([0.0, 1.0], 8).map(|share| span.at(share) - own.origin).collect();
    let onwards = least_by(arms.iter().map(|it| own.axis.cross(it)), |it| -it.norm())?;
    let (slack, onwards) = (SLACK * onwards.norm(), onwards.try_normalize(0.0)?);
    let outwards = onwards.cross(&own.axis);
    if arms.iter().any(|arm| arm.dot(&onwards).abs() > slack || arm.dot(&outwards) < -slack) {
        return None;
    }
    let start = own.start + own.sweep.min(0.0);
    let to_start = Affine::turning(&Frame::about_normal(own.axis)?, Point::origin(), start);
    let share = if is_full_turn(own.sweep) { 1.0 } else { own.sweep.abs() / TAU };
    let meridian =
        Meridian { own, outwards, radii: [outwards, onwards].map(|it| to_start.vector(it)), share };
    match span {
        Span::Line(ends) => meridian.straight(ends),
        Span::Arc(arc) => meridian.curved(arc),
        _ => None,
    }
}

impl Meridian<'_> {
    fn flat(&self, vector: Vector) -> Vector2 {
        Vector2::new(vector.dot(&self.outwards), vector.dot(&self.own.axis))
    }

    fn on_axis(&self, height: f64) -> Point {
        self.own.origin + self.own.axis * height
    }

    fn straight(&self, ends: &[Point; 2]) -> Option<Object> {
        let [first, second] = ends.map(|end| self.flat(end - self.own.origin));
        let (inner, outer) = (first.x.min(second.x).max(0.0), first.x.max(second.x));
        if (first.y - second.y).abs() > SLACK * outer {
            let ends = [first, second].map(|end| (self.on_axis(end.y), end.x.max(0.0)));
            return conical(ends, self.radii, self.share);
        }
        let vectors = [self.radii[0] * outer, self.radii[1] * outer, self.on_axis(first.y).coords];
        Some(quadric(Kind::Disk, &vectors, &[0.0, self.share, inner / outer, 1.0]))
    }

    /// The arc's own axes must be along the axis and square to it.
    fn curved(&self, arc: &EllipticArc) -> Option<Object> {
        let [u, v, centre] = [arc.u, arc.v, arc.centre - self.own.origin].map(|it| self.flat(it));
        let (width, height) = (u.x.hypot(v.x), u.y.hypot(v.y));
        if (u.x * u.y + v.x * v.y).abs() >= SLACK * width * height || centre.x < -SLACK * width {
            return None;
        }
        // The end from which it runs up the outside.
        let end = self.flat(arc.along(f64::from(u.perp(&v) * arc.sweep < 0.0)) - arc.centre);
        let (start, sweep) = ((end.y / height).atan2(end.x / width), arc.sweep.abs());
        let vectors = |radius: f64| {
            let [major, minor] = self.radii.map(|direction| direction * radius);
            [self.own.axis * height, major, minor, self.on_axis(centre.y).coords]
        };
        Some(if centre.x <= SLACK * width {
            let [bottom, top] =
                [start, start + sweep].map(|angle| ((angle / PI + 0.5) * 1e12).round() / 1e12);
            quadric(Kind::Ellipsoid, &vectors(width), &[0.0, self.share, bottom, top])
        } else {
            let [first, last] = limits(start - PI, sweep);
            quadric(
                Kind::Torus,
                &vectors(centre.x),
                &[width / height, 0.0, self.share, first, last],
            )
        })
    }
}
