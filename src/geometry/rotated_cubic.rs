//! The rotated cubic spline, after Wilson and Fowler: each segment is a cubic in axes of its own,
//! along its chord and square to it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::bezier::Bezier;
use super::planar::left_of;
use super::{Point, Point2, solve};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub start: Point2,
    pub end: Point2,
    /// At its start and at its end, against its chord.
    pub slopes: [f64; 2],
}

impl Segment {
    pub fn length(&self) -> f64 {
        (self.end - self.start).norm()
    }

    pub fn rotation(&self) -> f64 {
        (self.end.y - self.start.y).atan2(self.end.x - self.start.x)
    }

    /// The same curve exactly. A share of it is that share of the chord.
    pub fn to_bezier(self) -> Bezier {
        let third = (self.end - self.start) / 3.0;
        let [leaving, arriving] = self.slopes.map(|slope| third + left_of(third) * slope);
        let controls = [self.start, self.start + leaving, self.end - arriving, self.end];
        Bezier::polynomial(controls.map(|point| Point::new(point.x, point.y, 0.0)))
    }
}

pub struct Fit {
    pub segments: Vec<Segment>,
    /// False if the points turn too sharply for any spline of this kind to have no jump in curvature.
    pub has_even_curvature: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoFit {
    /// The points go straight back at the one of this index.
    DoublesBack(usize),
    /// The direction given for the start (0) or the end (1) is a right angle or more from the chord.
    Steep(usize),
}

/// No two points in a row may be the same. It is closed if the last is the first. An end with no
/// direction has the slope of the other end of its segment, mirrored.
pub fn fit(points: &[Point2], directions: [Option<f64>; 2]) -> Result<Fit, NoFit> {
    let straight = |&[start, end]: &[Point2; 2]| Segment { start, end, slopes: [0.0; 2] };
    let segments: Vec<Segment> = points.array_windows().map(straight).collect();
    let is_periodic = points.first() == points.last() && directions == [None; 2];
    let mut solver = Solver { segments, is_periodic, is_free: [!is_periodic; 2] };
    for (end, index) in [0, points.len() - 2].into_iter().enumerate() {
        let Some(direction) = directions[end] else { continue };
        let angle = within_half_turn(direction - solver.segments[index].rotation());
        if angle.abs() > FRAC_PI_2 - 1e-3 {
            return Err(NoFit::Steep(end));
        }
        (solver.segments[index].slopes[end], solver.is_free[end]) = (angle.tan(), false);
    }
    if let Some(joint) = solver.joints().find(|joint| solver.turn_at(*joint).abs() > PI - 1e-3) {
        return Err(NoFit::DoublesBack(joint));
    }
    solver.relax(false);
    let roughly = solver.segments.clone();
    let has_even_curvature = solver.relax(true);
    Ok(Fit {
        segments: if has_even_curvature { solver.segments } else { roughly },
        has_even_curvature,
    })
}

fn within_half_turn(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}

struct Solver {
    segments: Vec<Segment>,
    is_periodic: bool,
    is_free: [bool; 2],
}

impl Solver {
    /// Each by the segment that leaves it.
    fn joints(&self) -> std::ops::Range<usize> {
        usize::from(!self.is_periodic)..self.segments.len()
    }

    fn before(&self, joint: usize) -> usize {
        joint.checked_sub(1).unwrap_or(self.segments.len() - 1)
    }

    fn turn_at(&self, joint: usize) -> f64 {
        within_half_turn(
            self.segments[joint].rotation() - self.segments[self.before(joint)].rotation(),
        )
    }

    /// Turns the tangent at each joint in turn, until the second derivatives agree there or, if
    /// `exactly`, the curvatures. Returns whether it settled.
    fn relax(&mut self, exactly: bool) -> bool {
        const MOST_SWEEPS: usize = 400;
        const STEEPEST: f64 = 8.0;
        for _ in 0..MOST_SWEEPS {
            let change = self.joints().map(|it| self.balance(it, exactly)).fold(0.0, f64::max);
            for (end, index) in [0, self.segments.len() - 1].into_iter().enumerate() {
                if self.is_free[end] {
                    self.segments[index].slopes[end] = -self.segments[index].slopes[1 - end];
                }
            }
            let is_steep = |segment: &Segment| segment.slopes.iter().any(|it| it.abs() > STEEPEST);
            if change < 1e-14 || exactly && self.segments.iter().any(is_steep) {
                return change < 1e-14;
            }
        }
        false
    }

    /// Returns the angle that the tangent has turned through.
    fn balance(&mut self, joint: usize, exactly: bool) -> f64 {
        let (before, turn) = (self.before(joint), self.turn_at(joint));
        let (arriving, leaving) = (self.segments[before], self.segments[joint]);
        // The factors that make a curvature of a second derivative are held while the tangent turns,
        // so that what is solved rises steadily and has one root.
        let weight = |segment: &Segment, end: usize| {
            let factor = if exactly { segment.slopes[end].hypot(1.0).powi(-3) } else { 1.0 };
            factor / segment.length()
        };
        let weights = [weight(&arriving, 1), weight(&leaving, 0)];
        let jump = |angle: f64| {
            weights[0] * (arriving.slopes[0] + 2.0 * angle.tan())
                + weights[1] * (2.0 * (angle - turn).tan() + leaving.slopes[1])
        };
        let limit = FRAC_PI_2 - 1e-6;
        let angle = solve::bisect(jump, [turn.max(0.0) - limit, turn.min(0.0) + limit]);
        self.segments[before].slopes[1] = angle.tan();
        self.segments[joint].slopes[0] = (angle - turn).tan();
        (angle - arriving.slopes[1].atan()).abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through(points: &[[f64; 2]], directions: [Option<f64>; 2]) -> Result<Fit, NoFit> {
        fit(&points.iter().copied().map(Point2::from).collect::<Vec<_>>(), directions)
    }

    /// The greatest jumps in direction and in curvature.
    fn jumps(fit: &Fit) -> [f64; 2] {
        fit.segments.array_windows().fold([0.0; 2], |[direction, curvature], [before, after]| {
            let (before, after) = (before.to_bezier().jet(1.0), after.to_bezier().jet(0.0));
            [
                direction.max((before.direction() - after.direction()).norm()),
                curvature.max((before.bending() - after.bending()).norm()),
            ]
        })
    }

    #[test]
    fn direction_and_curvature_are_continuous() {
        let wave = [[0.0, 0.0], [10.0, 10.0], [20.0, 0.0], [30.0, 10.0]];
        let uneven = [[0.0, 0.0], [3.0, 2.0], [11.0, 3.0], [15.0, 0.0], [16.0, -6.0]];
        for points in [&wave[..], &uneven] {
            let fit = through(points, [None; 2]).unwrap();
            assert!(fit.has_even_curvature && jumps(&fit).iter().all(|jump| *jump < 1e-11));
        }
    }

    #[test]
    fn a_closed_spline_through_a_square_leaves_each_corner_at_45_degrees() {
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        for Segment { slopes, .. } in through(&square, [None; 2]).unwrap().segments {
            assert!((slopes[0] + 1.0).abs() + (slopes[1] - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn a_sharp_turn_keeps_its_direction_continuous_and_a_reversal_is_refused() {
        let sharp =
            through(&[[0.0, 0.0], [10.0, 0.0], [7.0, 1.0], [20.0, 9.0]], [None; 2]).unwrap();
        assert!(jumps(&sharp)[0] < 1e-11);
        let back = [[0.0, 0.0], [2.0, 0.0], [1.0, 0.0]];
        assert_eq!(through(&back, [None; 2]).err(), Some(NoFit::DoublesBack(1)));
        assert_eq!(through(&back[..2], [None, Some(2.0)]).err(), Some(NoFit::Steep(1)));
    }
}
