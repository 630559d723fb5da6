//! The arc of a given radius that is tangent to two curves, and what is left of them.

use std::f64::consts::{PI, TAU};

use super::Point2;
use super::planar::{CircularArc, Curve, Meeting, Segment, left_of, meet};

/// What tells the wanted fillet from the up to eight that touch two curves.
#[derive(Clone, Copy, Debug)]
pub enum Hint {
    /// The corner where the curves' ends come closest.
    Corner,
    /// A place in the corner to be rounded.
    Near(Point2),
    /// A place on the part of each curve that is to stay.
    Picks([Point2; 2]),
}

#[derive(Clone, Copy, Debug)]
pub struct Fillet {
    /// Counter-clockwise, and at most half a turn.
    pub arc: CircularArc,
    /// Each curve, shortened or lengthened to the arc. A full circle stays whole.
    pub trimmed: [Curve; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum NoFillet {
    #[error("the lines are parallel, so they make no corner")]
    Parallel,
    #[error("no arc of that radius touches both curves")]
    OutOfReach,
    #[error("the radius is too large: the fillet would run past the end of a curve")]
    TooLarge,
}

pub fn fillet(curves: [Curve; 2], radius: f64, hint: Hint) -> Result<Fillet, NoFillet> {
    let [first, second] = &curves;
    if meet(first, second) == Meeting::Parallel {
        return Err(NoFillet::Parallel);
    }
    let mut ranked = Vec::new();
    for first_offset in offsets(first, radius) {
        for second_offset in offsets(second, radius) {
            for centre in meet(&first_offset, &second_offset).points() {
                let fillet = about_centre(&curves, centre, radius);
                ranked.push((rank(&curves, centre, fillet.is_some(), hint), fillet));
            }
        }
    }
    let best = ranked
        .into_iter()
        .min_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    best.ok_or(NoFillet::OutOfReach)?.1.ok_or(NoFillet::TooLarge)
}

/// The two paths on which the centre of a tangent circle can lie.
fn offsets(curve: &Curve, distance: f64) -> [Curve; 2] {
    [distance, -distance].map(|distance| match *curve {
        Curve::Segment(segment) => {
            let shift = left_of(segment.span().normalize()) * distance;
            Curve::Segment(Segment { start: segment.start + shift, end: segment.end + shift })
        }
        Curve::Arc(arc) => Curve::Arc(CircularArc { radius: (arc.radius + distance).abs(), ..arc }),
    })
}

/// Lower is better, field by field. The hinted corner wins even if the radius does not fit there,
/// so that the user is told so and no other corner is rounded in its place.
#[derive(PartialEq, PartialOrd)]
struct Rank {
    no_such_corner: bool,
    sides_against_hint: usize,
    does_not_fit: bool,
    distance: f64,
}

fn rank(curves: &[Curve; 2], centre: Point2, fits: bool, hint: Hint) -> Rank {
    let tolerance = curves[0].tolerance_with(&curves[1]);
    // Whether a place is on the same side of the *other* curve as the centre is.
    let with_centre = |index: usize, place: Point2| {
        let other = &curves[1 - index];
        other.side(place) * other.side(centre).signum() > tolerance
    };
    let reaches_corner = |index: usize| {
        [0.0, 0.5, 1.0].iter().any(|share| with_centre(index, curves[index].along(*share)))
    };
    let (sides, places) = match hint {
        Hint::Corner => (curves.map(|curve| curve.along(0.5)), closest_ends(curves)),
        Hint::Near(place) => ([place; 2], [place; 2]),
        Hint::Picks(places) => (places, places),
    };
    let distance_from = |index: usize| (curves[index].foot(centre) - places[index]).norm();
    Rank {
        no_such_corner: !(fits || reaches_corner(0) && reaches_corner(1)),
        sides_against_hint: (0..2).filter(|index| !with_centre(*index, sides[*index])).count(),
        does_not_fit: !fits,
        distance: distance_from(0) + distance_from(1),
    }
}

fn closest_ends([first, second]: &[Curve; 2]) -> [Point2; 2] {
    let ([a, b], [c, d]) = (first.ends(), second.ends());
    let gap = |[from, to]: &[Point2; 2]| (to - from).norm();
    [[a, d], [b, c], [b, d]]
        .into_iter()
        .fold([a, c], |best, pair| if gap(&pair) < gap(&best) { pair } else { best })
}

/// Where a circle touches a curve that it is tangent to. If it encloses the curve's own circle,
/// that is on the far side.
fn tangent_point(curve: &Curve, centre: Point2, radius: f64) -> Point2 {
    let near = curve.foot(centre);
    let Curve::Arc(arc) = curve else { return near };
    let far = arc.centre + (arc.centre - near);
    let error = |point: Point2| ((point - centre).norm() - radius).abs();
    if error(far) < error(near) { far } else { near }
}

fn about_centre(curves: &[Curve; 2], centre: Point2, radius: f64) -> Option<Fillet> {
    let touches = curves.map(|curve| tangent_point(&curve, centre, radius));
    let radials = touches.map(|touch| touch - centre);
    let turn = radials[0].perp(&radials[1]).atan2(radials[0].dot(&radials[1]));
    let tolerance = curves[0].tolerance_with(&curves[1]);
    if turn.abs() * radius <= tolerance {
        return None;
    }
    // Each curve carries on from its end of the arc, in the direction that the arc was going.
    let onwards = [-left_of(radials[0]), left_of(radials[1])].map(|way| way * turn.signum());
    let trim = |index: usize| match curves[index] {
        Curve::Segment(segment) => {
            let forwards = segment.span().dot(&onwards[index]) > 0.0;
            trim_segment(segment, touches[index], forwards, tolerance)
        }
        Curve::Arc(arc) => {
            let tangent = left_of(touches[index] - arc.centre) * arc.sweep.signum();
            trim_arc(arc, touches[index], tangent.dot(&onwards[index]) > 0.0, tolerance)
        }
    };
    let first_radial = radials[usize::from(turn < 0.0)];
    Some(Fillet {
        arc: CircularArc {
            centre,
            radius,
            start: first_radial.y.atan2(first_radial.x).rem_euclid(TAU),
            sweep: turn.abs(),
        },
        trimmed: [trim(0)?, trim(1)?],
    })
}

fn trim_segment(segment: Segment, at: Point2, keeps_end: bool, tolerance: f64) -> Option<Curve> {
    let kept =
        if keeps_end { Segment { start: at, ..segment } } else { Segment { end: at, ..segment } };
    (kept.span().dot(&segment.span().normalize()) > tolerance).then_some(Curve::Segment(kept))
}

fn trim_arc(arc: CircularArc, at: Point2, keeps_end: bool, tolerance: f64) -> Option<Curve> {
    if arc.is_closed() {
        return Some(Curve::Arc(arc));
    }
    // A place in the arc's gap counts as an extension of whichever end is nearer.
    let (whole, direction) = (arc.sweep.abs(), arc.sweep.signum());
    let mut turn = arc.turn_to(at);
    if turn > PI + whole / 2.0 {
        turn -= TAU;
    }
    let (skipped, kept) = if keeps_end { (turn, whole - turn) } else { (0.0, turn) };
    (kept * arc.radius > tolerance).then_some(Curve::Arc(CircularArc {
        start: arc.start + skipped * direction,
        sweep: kept * direction,
        ..arc
    }))
}

#[cfg(test)]
mod tests {
    use super::super::planar::tests::{circle, line};
    use super::*;

    fn assert_near(point: Point2, x: f64, y: f64) {
        assert!((point - Point2::new(x, y)).norm() < 1e-9, "{point}");
    }

    #[test]
    fn a_corner_is_rounded_whichever_way_its_lines_run() {
        for across in [line(0.0, 0.0, 10.0, 0.0), line(10.0, 0.0, 3.0, 0.0)] {
            for up in [line(0.0, -1.0, 0.0, 8.0), line(0.0, 8.0, 0.0, 0.0)] {
                let fillet = fillet([across, up], 2.0, Hint::Corner).unwrap();
                assert_near(fillet.arc.centre, 2.0, 2.0);
                assert_near(Curve::Arc(fillet.arc).along(0.0), 0.0, 2.0);
                assert_near(fillet.trimmed[0].along(0.5), 6.0, 0.0);
                assert_near(fillet.trimmed[1].along(0.5), 0.0, 5.0);
            }
        }
    }

    #[test]
    fn hints_choose_among_the_corners_of_a_cross() {
        let cross = [line(-9.0, 0.0, 9.0, 0.0), line(0.0, -9.0, 0.0, 9.0)];
        let near = Hint::Near(Point2::new(-0.1, 0.1));
        assert_near(fillet(cross, 2.0, near).unwrap().arc.centre, -2.0, 2.0);
        let picks = Hint::Picks([Point2::new(1.0, 0.0), Point2::new(0.0, -5.0)]);
        assert_near(fillet(cross, 2.0, picks).unwrap().arc.centre, 2.0, -2.0);
    }

    #[test]
    fn a_radius_too_large_for_the_hinted_corner_does_not_move_to_another() {
        let tee = [line(-1.0, 0.0, 9.0, 0.0), line(0.0, 0.0, 0.0, 9.0)];
        let short_side = Hint::Near(Point2::new(-1.0, 1.0));
        assert_eq!(fillet(tee, 2.0, short_side).unwrap_err(), NoFillet::TooLarge);
    }

    #[test]
    fn a_line_and_a_circle_take_a_fillet_and_the_circle_stays_whole() {
        let curves = [line(0.0, 0.0, 30.0, 0.0), circle(0.0, 0.0, 8.0)];
        let fillet = fillet(curves, 5.0, Hint::Near(Point2::new(11.0, 3.0))).unwrap();
        assert_near(fillet.arc.centre, 12.0, 5.0);
        assert_near(fillet.trimmed[0].along(0.0), 12.0, 0.0);
        assert_eq!(fillet.trimmed[1], curves[1]);
    }

    #[test]
    fn an_arc_is_trimmed_to_its_tangent_point() {
        let quarter = Curve::bulged(Point2::new(8.0, 0.0), Point2::new(0.0, 8.0), (PI / 8.0).tan());
        let fillet = fillet([line(8.0, 0.0, 30.0, 0.0), quarter], 5.0, Hint::Corner).unwrap();
        assert_near(fillet.trimmed[1].along(0.0), 96.0 / 13.0, 40.0 / 13.0);
        assert_near(fillet.trimmed[1].along(1.0), 0.0, 8.0);
    }

    #[test]
    fn impossible_fillets_say_why() {
        let base = line(0.0, 0.0, 5.0, 0.0);
        let why = |other, radius| fillet([base, other], radius, Hint::Corner).unwrap_err();
        assert_eq!(why(line(0.0, 1.0, 5.0, 1.0), 0.5), NoFillet::Parallel);
        assert_eq!(why(line(0.0, 0.0, 0.0, 5.0), 6.0), NoFillet::TooLarge);
        assert_eq!(why(circle(0.0, 20.0, 1.0), 2.0), NoFillet::OutOfReach);
    }
}
