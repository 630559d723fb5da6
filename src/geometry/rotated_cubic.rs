//! The rotated cubic spline, after Wilson and Fowler: each segment is a cubic in axes of its own,
//! along its chord and square to it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::bezier::Bezier;
use super::planar::left_of;
use super::solve::Row;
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
    solver.relax(1.0);
    let roughly = solver.segments.clone();
    let has_even_curvature = solver.even_out_curvature() && is_near(&solver.segments, &roughly);
    if !has_even_curvature {
        // Ends with no curvature keep nearer to their chords.
        solver.segments = roughly;
        solver.relax(0.5);
    }
    Ok(Fit { segments: solver.segments, has_even_curvature })
}

/// Curvature can also be evened out by tangents that swing wide, which nobody wants.
fn is_near(segments: &[Segment], others: &[Segment]) -> bool {
    let steepest = |segment: &Segment| segment.slopes[0].abs().max(segment.slopes[1].abs());
    segments.iter().zip(others).all(|(ours, other)| steepest(ours) <= steepest(other) + 0.3)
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

    /// Turns the tangent at each joint in turn, until the second derivatives agree there. A free end has
    /// `end_share` of the slope at the other end of its segment.
    fn relax(&mut self, end_share: f64) {
        const MOST_SWEEPS: usize = 200;
        for _ in 0..MOST_SWEEPS {
            self.mirror_free_ends(end_share);
            let change = self.joints().map(|joint| self.balance(joint)).fold(0.0, f64::max);
            if change < 1e-12 {
                break;
            }
        }
        self.mirror_free_ends(end_share);
    }

    fn mirror_free_ends(&mut self, share: f64) {
        for (end, index) in [0, self.segments.len() - 1].into_iter().enumerate() {
            if self.is_free[end] {
                self.segments[index].slopes[end] = -share * self.segments[index].slopes[1 - end];
            }
        }
    }

    /// Returns the angle that the tangent has turned through.
    fn balance(&mut self, joint: usize) -> f64 {
        let (arriving, leaving) = (self.segments[self.before(joint)], self.segments[joint]);
        let turn = self.turn_at(joint);
        let jump = |angle: f64| {
            (arriving.slopes[0] + 2.0 * angle.tan()) / arriving.length()
                + (2.0 * (angle - turn).tan() + leaving.slopes[1]) / leaving.length()
        };
        let limit = FRAC_PI_2 - 1e-6;
        let angle = solve::bisect(jump, [turn.max(0.0) - limit, turn.min(0.0) + limit]);
        self.set_tangent(joint, angle);
        (angle - arriving.slopes[1].atan()).abs()
    }

    /// The angle is from the chord that arrives.
    fn set_tangent(&mut self, joint: usize, angle: f64) {
        let (before, turn) = (self.before(joint), self.turn_at(joint));
        self.segments[before].slopes[1] = angle.tan();
        self.segments[joint].slopes[0] = (angle - turn).tan();
    }

    /// Newton's method on all the joints at once, since one at a time diverges at steep slopes.
    /// Returns whether it settled.
    fn even_out_curvature(&mut self) -> bool {
        const MOST_STEPS: usize = 60;
        const LARGEST_TURN: f64 = 0.15;
        for _ in 0..MOST_STEPS {
            let rows: Vec<Row> = self.joints().map(|joint| self.row(joint)).collect();
            let turns =
                if self.is_periodic { solve::cyclic(&rows) } else { solve::tridiagonal(&rows) };
            let largest = turns.iter().fold(0.0f64, |most, turn| most.max(turn.abs()));
            if !turns.iter().all(|turn| turn.is_finite()) {
                return false;
            }
            for (joint, turn) in self.joints().zip(turns) {
                let angle = self.segments[self.before(joint)].slopes[1].atan();
                self.set_tangent(joint, angle - turn * (LARGEST_TURN / largest).min(1.0));
            }
            self.mirror_free_ends(1.0);
            if largest < 1e-12 {
                return true;
            }
        }
        false
    }

    /// The jump in curvature at a joint, and how it changes with the tangents there and on either side.
    fn row(&self, joint: usize) -> Row {
        let side = |index: usize, end: usize| {
            let (segment, is_outer) =
                (self.segments[index], index == [self.segments.len() - 1, 0][end]);
            let (near, far) = (segment.slopes[end], segment.slopes[1 - end]);
            let weight = near.hypot(1.0).powi(-3) / segment.length();
            let by_near = weight * (2.0 * (1.0 + near * near) - 3.0 * near * (far + 2.0 * near));
            let by_far = weight * (1.0 + far * far);
            let by_near =
                if is_outer && self.is_free[1 - end] { by_near - by_far } else { by_near };
            (weight * (far + 2.0 * near), by_near, by_far)
        };
        let (arriving, leaving) = (side(self.before(joint), 1), side(joint, 0));
        Row {
            factors: [arriving.2, arriving.1 + leaving.1, leaving.2],
            value: arriving.0 + leaving.0,
        }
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
        let wave = [[0.0, 0.0], [10.0, 2.0], [20.0, 0.0], [30.0, 2.0]];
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
    fn it_does_not_swing_wide_for_the_sake_of_its_curvature() {
        let open = [[11.0, 18.0], [33.0, 2.0], [45.0, 9.0], [52.0, 7.0], [59.0, 8.0]];
        let closed = [[49.0, 0.0], [0.0, 59.0], [-51.0, 0.0], [0.0, -31.0], [49.0, 0.0]];
        let wave = [[0.0, 0.0], [10.0, 10.0], [20.0, 0.0], [30.0, 10.0], [40.0, 0.0]];
        // A cubic strays from its chord by at most a quarter of its greater slope.
        for points in [open, closed, wave] {
            let segments = through(&points, [None; 2]).unwrap().segments;
            assert!(
                segments.iter().flat_map(|it| it.slopes).all(|it| it.abs() < 1.6),
                "{segments:?}"
            );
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
