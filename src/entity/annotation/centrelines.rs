//! Laying out centrelines and cutting planes. Their dashes are fitted, so that they cross at short
//! dashes and end on long ones.

use std::f64::consts::TAU;

use super::picture::Picture;
use super::track::Track;
use super::{Annotation, angle_of, unit};
use crate::common::drafting::Arrowhead;
use crate::geometry::planar::{CircularArc, left_of};
use crate::geometry::{Point2, Vector2};

/// In capital heights.
const SHORT_DASH: f64 = 0.7;
const GAP: f64 = 0.35;
const LONG_DASH: f64 = 6.0;
const OVERSHOOT: f64 = 0.9;
const MOST_DASHES: f64 = 500.0;

impl Picture {
    /// Starts and ends with a long dash.
    fn chain(&mut self, track: Track, from: f64, to: f64) {
        let (short, gap) = (SHORT_DASH * self.size, GAP * self.size);
        let between = short + 2.0 * gap;
        let count = ((to - from + between) / (LONG_DASH * self.size + between))
            .round()
            .clamp(1.0, MOST_DASHES);
        let pitch = (to - from + between) / count;
        for index in 0..count as u32 {
            let start = from + pitch * f64::from(index);
            self.curve(track.between(start, start + pitch - between));
            if index > 0 {
                self.curve(track.between(start - gap - short, start - gap));
            }
        }
    }

    /// A chain with a short dash on each of some distances, which are in order.
    fn chain_through(&mut self, track: Track, [from, to]: [f64; 2], centres: &[f64]) {
        let (half, clear) = (SHORT_DASH * self.size / 2.0, (SHORT_DASH / 2.0 + GAP) * self.size);
        let (mut pen, least) = (from, self.size);
        for (index, centre) in centres.iter().enumerate() {
            let next = centres.get(index + 1).map_or(to, |next| next - clear);
            // Where there is no room for the gaps, the line is solid.
            if centre - clear - pen >= least && next - centre - clear >= least {
                self.chain(track, pen, centre - clear);
                self.curve(track.between(centre - half, centre + half));
                pen = centre + clear;
            }
        }
        self.chain(track, pen, to);
    }

    /// Across a hole.
    fn tick(&mut self, origin: Point2, direction: Vector2, radius: f64) {
        let reach = radius + OVERSHOOT * self.size;
        self.chain_through(Track::Straight { origin, direction }, [-reach, reach], &[0.0]);
    }
}

pub fn through_points(line: &Annotation, picture: &mut Picture) {
    let last = line.points.len() - 2;
    for (index, [from, to]) in line.points.array_windows().enumerate() {
        let [before, after] =
            [index == 0, index == last].map(|is_end| f64::from(is_end) * OVERSHOOT * picture.size);
        picture.chain(
            Track::Straight { origin: *from, direction: unit(to - from) },
            -before,
            (to - from).norm() + after,
        );
    }
}

/// Of each circle, its centre and its radius. Of circles about one centre, only the largest.
fn holes(points: &[Point2], size: f64) -> Vec<(Point2, f64)> {
    let mut holes: Vec<(Point2, f64)> = Vec::new();
    for [centre, rim] in points.as_chunks().0 {
        match holes.last_mut().filter(|last| (last.0 - centre).norm() < 1e-6 * size) {
            Some(last) => last.1 = last.1.max((rim - centre).norm()),
            None => holes.push((*centre, (rim - centre).norm())),
        }
    }
    holes
}

/// Holes in a row share a line. Others each get a cross.
pub fn through_circles(line: &Annotation, picture: &mut Picture) {
    let holes = holes(&line.points, picture.size);
    let ((origin, first), (end, last)) = (holes[0], holes[holes.len() - 1]);
    let direction = unit(end - origin);
    let is_on = |(centre, _): &(Point2, f64)| {
        direction.perp(&(centre - origin)).abs() < 1e-3 * picture.size
    };
    if holes.len() == 1 || !holes.iter().all(is_on) {
        let across = unit(line.points[1] - line.points[0]);
        return holes.into_iter().for_each(|(centre, radius)| {
            [across, left_of(across)].into_iter().for_each(|way| picture.tick(centre, way, radius))
        });
    }
    let centres: Vec<f64> =
        holes.iter().map(|(centre, _)| direction.dot(&(centre - origin))).collect();
    let overshoot = OVERSHOOT * picture.size;
    let ends = [-first - overshoot, (end - origin).norm() + last + overshoot];
    picture.chain_through(Track::Straight { origin, direction }, ends, &centres);
    holes.into_iter().for_each(|(centre, radius)| picture.tick(centre, left_of(direction), radius));
}

pub fn bolt_circle(circle: &Annotation, picture: &mut Picture) {
    let (centre, holes) = (circle.points[0], holes(&circle.points[1..], picture.size));
    let radius = (holes[0].0 - centre).norm().max(f64::MIN_POSITIVE);
    let mut angles: Vec<f64> = holes.iter().map(|(hole, _)| angle_of(hole - centre)).collect();
    angles.sort_by(f64::total_cmp);
    // The chain starts and ends half-way between two holes.
    let start = angles[0].midpoint(angles[angles.len() - 1] - TAU);
    let centres: Vec<f64> = angles.iter().map(|angle| (angle - start) * radius).collect();
    picture.chain_through(
        Track::Round(CircularArc { centre, radius, start, sweep: TAU }),
        [0.0, TAU * radius],
        &centres,
    );
    holes.into_iter().for_each(|(hole, radius)| picture.tick(hole, unit(hole - centre), radius));
}

pub fn section_arrows(section: &Annotation, picture: &mut Picture) {
    let (points, size) = (&section.points, picture.size);
    for [from, to] in points.array_windows() {
        let (length, direction) = ((to - from).norm(), unit(to - from));
        picture.chain(Track::Straight { origin: *from, direction }, 0.0, length);
        // The ends and the corners of a cutting plane are thick.
        let (along, across) =
            (direction * (1.8 * size).min(length / 3.0), left_of(direction) * 0.09 * size);
        for (end, inner) in [(from, from + along), (to, to - along)] {
            picture.solid([end - across, inner - across, inner + across, end + across]);
        }
    }
    let last = points.len() - 1;
    let side = (points[last] - points[0]).perp(&(section.at - points[0])).signum();
    for (end, inner, hand) in
        [(points[0], points[1], -side), (points[last], points[last - 1], side)]
    {
        let outwards = unit(end - inner);
        section_arrow(section, end, outwards, left_of(outwards) * hand, picture);
    }
}

/// An ANSI arrow leads away from the end of the plane, and an ISO one comes up to it.
fn section_arrow(
    section: &Annotation,
    end: Point2,
    outwards: Vector2,
    sight: Vector2,
    picture: &mut Picture,
) {
    let (size, letter) = (picture.size, section.legend().scaled(1.4));
    let (foot, way) = if picture.rules.is_text_aligned {
        (end - outwards * size / 2.0, -sight)
    } else {
        (end, sight)
    };
    let far = foot + way * 2.8 * size;
    let [tip, tail] = if picture.rules.is_text_aligned { [foot, far] } else { [far, foot] };
    picture.line(tip, tail);
    (picture.size, picture.arrowhead) = (1.5 * size, Arrowhead::Filled);
    picture.arrow(tip, tail);
    picture.size = size;
    let clear = outwards.abs().dot(&letter.size) / 2.0 + 0.7;
    picture.put(letter, foot + (way * 2.0 + outwards * clear) * size, 0.0);
}
