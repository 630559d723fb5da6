//! A curve with one parameter from 0 to 1, as a surface is built on it. This is the manual's ECURV.

use anyhow::{Result, ensure};

use crate::geometry::path::Path;
use crate::geometry::solve::bisect;
use crate::geometry::span::{Jet, Span};
use crate::geometry::{Affine, Point, Vector, least_by};

#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    pub path: Path,
    /// Where each span starts, and then 1.
    pub joints: Vec<f64>,
    /// Is applied to the parameter first.
    pub warp: Warp,
}

/// A change of parameter that rises smoothly. With no knots it changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Warp(pub Vec<Knot>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub share: f64,
    pub value: f64,
    pub slope: f64,
}

/// The interval among rising numbers that holds a value, or else the nearest.
pub(super) fn interval<T>(items: &[T], value: f64, key: impl Fn(&T) -> f64) -> usize {
    items[1..items.len() - 1].partition_point(|item| key(item) <= value)
}

/// The cubic from 0 to 1 with given ends and slopes: its value and two derivatives.
pub(super) fn hermite<T>([from, to]: [T; 2], [leaving, arriving]: [T; 2], share: f64) -> [T; 3]
where
    T: Copy
        + std::ops::Add<Output = T>
        + std::ops::Sub<Output = T>
        + std::ops::Mul<f64, Output = T>,
{
    let square = (to - from) * 3.0 - leaving * 2.0 - arriving;
    let cube = leaving + arriving - (to - from) * 2.0;
    [
        from + (leaving + (square + cube * share) * share) * share,
        leaving + (square * 2.0 + cube * (3.0 * share)) * share,
        square * 2.0 + cube * (6.0 * share),
    ]
}

impl Warp {
    /// Through pairs of a share and a value. There are two or more, and the shares rise.
    pub fn through(pairs: &[[f64; 2]]) -> Self {
        let secant = |index: usize| {
            let ([share, value], [next_share, next_value]) = (pairs[index], pairs[index + 1]);
            (next_share - share, (next_value - value) / (next_share - share))
        };
        let knot = |(index, &[share, value]): (usize, &[f64; 2])| {
            let first = index.saturating_sub(1).min(pairs.len().saturating_sub(3));
            let [(left, before), (right, after)] =
                [first, (first + 1).min(pairs.len() - 2)].map(secant);
            // That of the parabola through three knots, kept within what cannot overshoot.
            let slope = before
                + (after - before) * (2.0 * (share - pairs[first][0]) - left) / (left + right);
            let gentlest =
                [index.saturating_sub(1), index.min(pairs.len() - 2)].map(|it| secant(it).1);
            let gentlest = gentlest[0].min(gentlest[1]);
            Knot { share, value, slope: slope.max(0.2 * gentlest).min(2.5 * gentlest) }
        };
        Self(pairs.iter().enumerate().map(knot).collect())
    }

    fn at(&self, share: f64) -> [f64; 3] {
        if self.0.is_empty() {
            return [share, 1.0, 0.0];
        }
        let index = interval(&self.0, share, |knot| knot.share);
        let (from, to) = (self.0[index], self.0[index + 1]);
        let width = to.share - from.share;
        let slopes = [from.slope * width, to.slope * width];
        let [value, first, second] =
            hermite([from.value, to.value], slopes, (share - from.share) / width);
        [value, first / width, second / width.powi(2)]
    }
}

impl From<Point> for Track {
    fn from(point: Point) -> Self {
        Span::Line([point; 2]).into()
    }
}

impl From<Span> for Track {
    fn from(span: Span) -> Self {
        Self { path: span.into(), joints: vec![0.0, 1.0], warp: Warp::default() }
    }
}

impl From<Path> for Track {
    /// Where spans join smoothly the speed is kept, so that a surface gets no crease there. A B-spline
    /// so gets its own parameter back. Elsewhere it goes by length.
    fn from(path: Path) -> Self {
        let lengths: Vec<f64> = path.spans.iter().map(|span| span.length_to(1.0)).collect();
        let (mut joints, mut width) = (vec![0.0, 1.0], 1.0);
        for (index, [span, next]) in path.spans.array_windows().enumerate() {
            let (end, start) = (span.jet(1.0), next.jet(0.0));
            let by_speed = width * start.first.norm() / end.first.norm();
            let by_length = lengths[index + 1] / lengths[0];
            let is_smooth = end.turn_to(&start) <= Jet::SMOOTH;
            let is_sane = (1e-3..1e3).contains(&(by_speed / by_length));
            width = if is_smooth && is_sane { by_speed } else { by_length };
            width = if width.is_finite() { width.max(1e-9 * joints[index + 1]) } else { 1.0 };
            joints.push(joints[index + 1] + width);
        }
        let whole = joints[path.spans.len()];
        let joints = joints.iter().map(|joint| joint / whole).collect();
        Self { path: Path::of(path.spans), joints, warp: Warp::default() }
    }
}

impl Track {
    pub fn check(&self) -> Result<()> {
        let rises = |shares: &[f64]| {
            shares.first() == Some(&0.0)
                && shares.last() == Some(&1.0)
                && shares.is_sorted_by(|a, b| a < b)
        };
        let knots: Vec<f64> = self.warp.0.iter().map(|knot| knot.share).collect();
        let is_whole = self.joints.len() == self.path.spans.len() + 1;
        ensure!(
            is_whole && rises(&self.joints) && (knots.is_empty() || rises(&knots)),
            "its parameters do not rise from 0 to 1"
        );
        Ok(())
    }

    pub fn jet(&self, share: f64) -> Jet {
        let [value, rate, acceleration] = self.warp.at(share);
        let index = interval(&self.joints, value, |joint| *joint);
        let width = self.joints[index + 1] - self.joints[index];
        let jet =
            self.path.spans[index].jet(((value - self.joints[index]) / width).clamp(0.0, 1.0));
        let (first, second) = (jet.first / width, jet.second / width.powi(2));
        Jet {
            point: jet.point,
            first: first * rate,
            second: second * rate.powi(2) + first * acceleration,
        }
    }

    /// Of a station of its path, before any warp.
    pub fn share_at(&self, station: f64) -> f64 {
        let index = (station as usize).min(self.path.spans.len() - 1);
        self.joints[index]
            + (self.joints[index + 1] - self.joints[index]) * (station - index as f64)
    }

    /// The shares between which it is smooth, in no order.
    pub fn breaks(&self) -> Vec<f64> {
        if self.warp.0.is_empty() {
            return self.joints.clone();
        }
        let reached = self.warp.at(0.0)[0]..self.warp.at(1.0)[0];
        let joints = self.joints.iter().filter(|joint| reached.contains(joint));
        let unwarped =
            joints.map(|joint| bisect(|share| self.warp.at(share)[0] - joint, [0.0, 1.0]));
        unwarped.chain(self.warp.0.iter().map(|knot| knot.share)).collect()
    }

    pub fn placed(&self, by: &Affine) -> Self {
        Self { path: self.path.placed(by), joints: self.joints.clone(), warp: self.warp.clone() }
    }

    /// The second is turned round, and if it is closed started afresh, so that lines between the two twist least.
    pub fn aligned(first: Path, second: Path) -> [Self; 2] {
        let second = match first.is_closed() && second.is_closed() {
            true => going_round_with(&first, second),
            false => {
                let [[start, end], [own_start, own_end]] = [&first, &second].map(Path::ends);
                let (kept, turned) = (
                    (own_start - start).norm() + (own_end - end).norm(),
                    (own_end - start).norm() + (own_start - end).norm(),
                );
                if turned < kept * (1.0 - 1e-9) { second.reversed() } else { second }
            }
        };
        Self::paired(first, second)
    }

    /// Corner goes with corner, if they have as many spans.
    pub fn paired(first: Path, second: Path) -> [Self; 2] {
        let are_alike = are_alike(&first, &second);
        let [first, mut second] = [first, second].map(Self::from);
        if are_alike {
            second.joints = first.joints.clone();
        }
        [first, second]
    }
}

fn are_alike(first: &Path, second: &Path) -> bool {
    first.spans.len() == second.spans.len() && first.corner().is_some() && second.corner().is_some()
}

/// The middle of a closed path, and its normal.
fn middle_and_normal(path: &Path) -> (Point, Vector) {
    let points = path.flattened(1e-3 * path.bounds().diagonal());
    let middle = path.bounds().centre();
    (middle, points.array_windows().map(|[from, to]| (from - middle).cross(&(to - middle))).sum())
}

fn going_round_with(first: &Path, second: Path) -> Path {
    let [(middle, normal), (own_middle, own_normal)] = [first, &second].map(middle_and_normal);
    let second = if normal.dot(&own_normal) < 0.0 { second.reversed() } else { second };
    let scale = second.bounds().diagonal() / first.bounds().diagonal();
    let wanted = own_middle + (first.at(0.0) - middle) * scale;
    let corners =
        (0..second.spans.len()).map(|span| span as f64).filter(|_| are_alike(first, &second));
    let corner = least_by(corners, |station| (second.at(*station) - wanted).norm());
    started_at(&second, corner.unwrap_or_else(|| second.nearest(wanted)))
}

/// A closed path, once round from a station.
pub(super) fn started_at(path: &Path, station: f64) -> Path {
    let is_start = station.min(path.last_station() - station) < 1e-9;
    if is_start { path.clone() } else { path.portion(station, station + path.last_station()) }
}
