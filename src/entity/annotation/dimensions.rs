//! Laying out each kind of dimension.

use std::f64::consts::{PI, TAU};

use super::picture::Picture;
use super::track::{CLEARANCE, DimensionLine, Track, reading};
use super::{Annotation, Kind, angle_of, towards, unit};
use crate::geometry::planar::{CircularArc, Curve, left_of};
use crate::geometry::{Point2, Vector2, held_within};

impl Annotation {
    fn dimension_line(&self, track: Track, length: f64, wanted: f64) -> DimensionLine {
        let drafting = &self.style.drafting;
        DimensionLine {
            track,
            length,
            wanted,
            halves: drafting.dimension_lines.ends(),
            is_radius: self.kind == Kind::Radius,
            shuns_middle: self.kind == Kind::Diameter,
            arrows: drafting.arrows,
        }
    }

    /// Each is from a point of the part to one of the dimension line.
    fn extension_lines(&self, lines: [[Point2; 2]; 2], picture: &mut Picture) {
        let drawn = lines.into_iter().zip(self.style.drafting.extension_lines.ends());
        drawn
            .filter(|(_, is_drawn)| *is_drawn)
            .for_each(|([from, to], _)| picture.extension_line(from, to));
    }

    /// The dimension line round an arc, whose text is wanted in the direction of `at`.
    fn round_line(&self, arc: CircularArc, is_reversed: bool, picture: &mut Picture) {
        let from_middle =
            (arc.angle_of(self.at) - arc.start - arc.sweep / 2.0 + PI).rem_euclid(TAU) - PI;
        let wanted = (arc.sweep / 2.0 + from_middle) * arc.radius;
        let mut line = self.dimension_line(Track::Round(arc), arc.sweep * arc.radius, wanted);
        if is_reversed {
            line.halves.reverse();
        }
        line.draw(self.legend(), picture);
    }
}

pub fn linear(dimension: &Annotation, picture: &mut Picture) {
    let (first, second, at) = (dimension.points[0], dimension.points[1], dimension.at);
    let direction = reading(unit(dimension.points[2] - first));
    let ends = [first, second].map(|point| at + direction * direction.dot(&(point - at)));
    dimension.extension_lines([[first, ends[0]], [second, ends[1]]], picture);
    let length = direction.dot(&(second - first));
    let origin = ends[usize::from(length < 0.0)];
    let track = Track::Straight { origin, direction };
    let wanted = direction.dot(&(at - origin));
    // Text in the very middle gives way towards the first point, since a chain goes on from the second.
    let is_in_middle = (wanted - length.abs() / 2.0).abs() < 1e-8 * length.abs();
    let wanted = if is_in_middle { wanted - 1e-6 * length } else { wanted };
    let mut line = dimension.dimension_line(track, length.abs(), wanted);
    if length < 0.0 {
        line.halves.reverse();
    }
    match dimension.points.get(3) {
        Some(aside) => line.draw_in_chain(dimension.legend(), *aside, picture),
        None => line.draw(dimension.legend(), picture),
    }
}

/// A line square to the axis, with a jog if the text is to one side, and the text beyond its end.
pub fn coordinate(dimension: &Annotation, picture: &mut Picture) {
    let (point, at, size) = (dimension.points[0], dimension.at, picture.size);
    let axis = unit(dimension.points[2] - dimension.points[1]);
    let outwards = left_of(axis) * left_of(axis).dot(&(at - point)).signum();
    let (reach, aside) = (outwards.dot(&(at - point)), axis.dot(&(at - point)));
    let aside = if aside.abs() < size / 2.0 { 0.0 } else { aside };
    let place = |out: f64, aside: f64| point + outwards * out + axis * aside;
    let start = picture.rules.extension_gap * size;
    let end = reach.max(start + size);
    if aside == 0.0 {
        picture.line(place(start, 0.0), place(end, 0.0));
    } else {
        let straight = size.min((end - start) / 3.0);
        picture.string(&[
            place(start, 0.0),
            place(end - 2.0 * straight, 0.0),
            place(end - straight, aside),
            place(end, aside),
        ]);
    }
    let legend = dimension.legend();
    let centre = place(end + (CLEARANCE + legend.size.x / 2.0) * size, aside);
    picture.put(legend, centre, angle_of(reading(outwards)));
}

pub fn radial(dimension: &Annotation, picture: &mut Picture) {
    let (arc, at) = (dimension.arc(), dimension.at);
    let (direction, distance) = (unit(at - arc.centre), (at - arc.centre).norm());
    let tip = dimension.radial_tip();
    let is_through_centre = direction.dot(&(tip - arc.centre)) < 0.0;
    extend_to(arc, tip, picture);
    let is_radius = dimension.kind == Kind::Radius;
    let (origin, before) = if is_radius {
        (arc.centre, 0.0)
    } else {
        (arc.centre - direction * arc.radius, arc.radius)
    };
    let (legend, size) = (dimension.legend(), picture.size);
    // From the inside of a fillet, the line goes through the centre and on to the arc.
    let distance = if is_through_centre { distance + 2.0 * arc.radius } else { distance };
    let is_outside = distance > arc.radius;
    if !picture.rules.is_text_aligned {
        let needed = (direction.abs().dot(&legend.size) + 2.0 * CLEARANCE) * size
            + 2.6 * picture.arrow_length();
        if is_outside || before + arc.radius < needed {
            let elbow = tip + direction * (distance - arc.radius).max(2.0 * picture.arrow_length());
            return picture.label(tip, elbow, legend);
        }
    } else if is_outside && is_radius {
        let width = legend.size.x * size;
        let end = tip
            + direction
                * (distance - arc.radius + width / 2.0).max(1.7 * picture.arrow_length() + width);
        let (along, lift) = (reading(direction), (CLEARANCE + legend.size.y / 2.0) * size);
        picture.line(tip, end);
        picture.arrow(tip, end);
        return picture.put(
            legend,
            end - direction * width / 2.0 + left_of(along) * lift,
            angle_of(along),
        );
    }
    if !is_radius {
        extend_to(arc, origin, picture);
    }
    let track = Track::Straight { origin, direction };
    dimension.dimension_line(track, before + arc.radius, before + distance).draw(legend, picture);
}

/// Carries an arc on to a little past a point of its circle, if it does not reach that.
fn extend_to(arc: CircularArc, point: Point2, picture: &mut Picture) {
    let turn = arc.turn_to(point);
    if arc.is_closed() || turn <= arc.sweep + 1e-9 || turn > TAU - 1e-9 {
        return;
    }
    let [gap, past] = [picture.rules.extension_gap, picture.rules.extension_past]
        .map(|it| it * picture.size / arc.radius);
    let (start, sweep) = match turn - arc.sweep < TAU - turn {
        true => (arc.sweep + gap, turn - arc.sweep - gap + past),
        false => (turn - past, TAU - turn + past - gap),
    };
    picture.curve(Curve::Arc(CircularArc {
        start: arc.start + start,
        sweep: held_within(sweep, [0.0, TAU - arc.sweep]),
        ..arc
    }));
}

impl Annotation {
    /// Where the arrow of a radius or a diameter touches: towards its text, unless only the far side is on the arc.
    pub fn radial_tip(&self) -> Point2 {
        let arc = self.arc();
        let reach = unit(self.at - arc.centre) * arc.radius;
        let is_on_arc = |point: Point2| arc.is_closed() || arc.turn_to(point) <= arc.sweep + 1e-9;
        let is_opposite = self.kind == Kind::Radius
            && !is_on_arc(arc.centre + reach)
            && is_on_arc(arc.centre - reach);
        if is_opposite { arc.centre - reach } else { arc.centre + reach }
    }

    pub fn radius_of_angle(&self) -> f64 {
        (self.at - self.points[0]).norm().max(self.style.size)
    }

    /// How far from the vertex an angle's first or second extension line leaves the part.
    pub fn foot_of_extension(&self, arm: usize) -> f64 {
        let (vertex, ends) = (self.points[0], &self.points[4 + 2 * arm..]);
        let direction = unit(self.points[1 + 2 * arm] - vertex);
        let [a, b] = [ends[0], ends[1]].map(|end| direction.dot(&(end - vertex)));
        held_within(self.radius_of_angle(), [a.min(b), a.max(b)])
    }
}

pub fn angular(dimension: &Annotation, picture: &mut Picture) {
    let (points, span) = (&dimension.points, dimension.arc());
    let (vertex, radius) = (span.centre, dimension.radius_of_angle());
    let extension = |arm: usize| {
        let direction = unit(points[1 + 2 * arm] - vertex);
        [dimension.foot_of_extension(arm), radius].map(|distance| vertex + direction * distance)
    };
    dimension.extension_lines([0, 1].map(extension), picture);
    let is_reversed = (unit(points[1] - vertex) - towards(span.start)).norm() > 1e-9;
    dimension.round_line(CircularArc { radius, ..span }, is_reversed, picture);
}

/// The extension lines of an arc of up to a right angle are parallel, and those of a longer one radial.
pub fn arc_length(dimension: &Annotation, picture: &mut Picture) {
    let arc = dimension.arc();
    let outwards: Vector2 = towards(arc.start + arc.sweep / 2.0);
    let distance = (dimension.at - arc.centre).norm().max(picture.size);
    let line = match arc.sweep <= PI / 2.0 + 1e-9 {
        true => CircularArc { centre: arc.centre + outwards * (distance - arc.radius), ..arc },
        false => CircularArc { radius: distance, ..arc },
    };
    let ends = |angle: f64| [arc.at(angle), line.at(angle)];
    dimension.extension_lines([ends(arc.start), ends(arc.start + arc.sweep)], picture);
    dimension.round_line(line, false, picture);
}
