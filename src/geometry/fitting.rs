//! From a function or a row of points to a path: a line or an arc where it is one, and else cubics.

use std::f64::consts::TAU;

use anyhow::{Result, bail};

use super::bezier::Bezier;
use super::nurbs::{Nurbs, Weighted, unweighted, weighted};
use super::path::Path;
use super::span::Span;
use super::{Bounds, EllipticArc, Point, Vector, steps, tolerance};
use crate::text::numbers;

const MOST_PIECES: usize = 20_000;
/// A piece that is still wrong when it is this narrow holds a jump.
const NARROWEST: f64 = 1e-11;
/// In radians: a sharper turn in a row of points is a corner.
const CORNER: f64 = 0.6;

/// A cubic for each of several curves, between two parameters.
pub struct Cubics {
    pub range: [f64; 2],
    pub rows: Vec<Bezier>,
}

/// Fits several rational curves at once, with pieces that end at each of `breaks`.
pub fn cubics(
    function: &dyn Fn(f64) -> Result<Vec<Weighted>>,
    breaks: &[f64],
    tolerance: f64,
) -> Result<Vec<Cubics>> {
    let mut waiting: Vec<_> = breaks.array_windows().rev().map(|ends| (*ends, vec![])).collect();
    let mut pieces = Vec::new();
    while let Some((range @ [from, to], thirds)) = waiting.pop() {
        // The thirds of a half were among the sixths of the whole.
        let mut known = thirds.into_iter();
        let sample = |(sixth, at): (usize, f64)| {
            let known = if sixth % 2 == 0 { known.next() } else { None };
            known.map_or_else(|| function(at), Ok)
        };
        let mut samples: Vec<_> = steps(range, 6).enumerate().map(sample).collect::<Result<_>>()?;
        let row = |row: usize| through_thirds([0, 2, 4, 6].map(|sample| samples[sample][row]));
        let rows: Vec<Bezier> = (0..samples[0].len()).map(row).collect();
        let holds = |sample: usize| {
            let mut pairs = rows.iter().zip(&samples[sample]);
            pairs.all(|(row, wanted)| {
                row.controls().iter().all(|control| control.w > 0.0)
                    && (row.at(sample as f64 / 6.0) - unweighted(wanted)).norm() <= tolerance
            })
        };
        if [1, 3, 5].into_iter().all(holds) {
            pieces.push(Cubics { range, rows });
        } else if to - from < NARROWEST || pieces.len() >= MOST_PIECES {
            let place = numbers(unweighted(&samples[0][0]).iter());
            bail!(
                "the curve jumps or is too intricate near {place}, and its fit does not converge \
                 within the limit of {MOST_PIECES} cubics"
            );
        } else {
            let (middle, later) = (from.midpoint(to), samples.split_off(3));
            samples.push(later[0].clone());
            waiting.extend([([middle, to], later), ([from, middle], samples)]);
        }
    }
    Ok(pieces)
}

/// The cubic with four points at even steps of its parameter.
pub fn through_thirds([start, first, second, end]: [Weighted; 4]) -> Bezier {
    let inner = |near: Weighted, own: Weighted, other: Weighted, far: Weighted| {
        near + (18.0 * (own - near) - 9.0 * (other - near) + 2.0 * (far - near)) / 6.0
    };
    Bezier::rational(vec![
        start,
        inner(start, first, second, end),
        inner(end, second, first, start),
        end,
    ])
}

/// The curve of a function that is smooth between its breaks, to a share of its size. `None` if it is a point.
pub fn traced(
    function: &dyn Fn(f64) -> Result<Point>,
    breaks: &[f64],
    share: f64,
) -> Result<Option<Path>> {
    let sampled = |range: &[f64; 2]| steps(*range, 12).map(function).collect::<Result<Vec<_>>>();
    let samples: Vec<Vec<Point>> = breaks.array_windows().map(sampled).collect::<Result<_>>()?;
    let bounds = Bounds::around(samples.concat());
    let exact = 4.0 * tolerance(bounds.diagonal(), bounds.reach());
    if bounds.diagonal() <= exact {
        return Ok(None);
    }
    if let Some(span) = plain(&samples.concat(), exact) {
        return Ok(Some(span.into()));
    }
    let (row, mut spans) = (|at| Ok(vec![weighted(function(at)?, 1.0)]), Vec::new());
    for (range, points) in breaks.array_windows::<2>().zip(&samples) {
        if points.iter().all(|point| (point - points[0]).norm() <= exact) {
            continue;
        }
        match plain(points, exact) {
            Some(span) => spans.push(span),
            None => {
                let pieces = cubics(&row, range, share * bounds.diagonal() + exact)?;
                spans.extend(pieces.into_iter().flat_map(|piece| piece.rows).map(Span::Bezier));
            }
        }
    }
    Ok(Path::collected(spans.into_iter()))
}

/// The line or the circular arc that some points follow in order, if there is one.
pub fn plain(points: &[Point], tolerance: f64) -> Option<Span> {
    line_through(points, tolerance).or_else(|| arc_through(points, tolerance))
}

fn line_through(points: &[Point], tolerance: f64) -> Option<Span> {
    let (start, end) = (*points.first()?, *points.last()?);
    let along = (end - start).try_normalize(tolerance)?;
    let is_on = points.iter().all(|point| along.cross(&(point - start)).norm() <= tolerance);
    let goes_on = points.array_windows().all(|[from, to]| along.dot(&(to - from)) >= -tolerance);
    (is_on && goes_on).then_some(Span::Line([start, end]))
}

fn arc_through(points: &[Point], tolerance: f64) -> Option<Span> {
    if points.len() < 5 {
        return None;
    }
    let start = points[0];
    // Every fourth point of a fitted path is one that it was fitted through.
    let stride = if points.len() > 24 { 4 } else { 1 };
    let [near, far] =
        [1, 2].map(|third| points[third * points.len() / 3 / stride * stride] - start);
    let normal = near.cross(&far);
    let outwards = (near * far.norm_squared() - far * near.norm_squared()).cross(&normal);
    let u = outwards / (2.0 * normal.norm_squared());
    let (centre, axis) = (start - u, normal.try_normalize(0.0)?);
    let (radius, mut sweep) = (u.norm(), 0.0);
    for [from, to] in points.array_windows().map(|ends| ends.map(|end| end - centre)) {
        let turn = axis.dot(&from.cross(&to)).atan2(from.dot(&to));
        let stray = (to.norm() - radius).abs().max(axis.dot(&to).abs()).max(-turn * radius);
        (stray <= tolerance).then(|| sweep += turn)?;
    }
    let sweep = if (sweep - TAU).abs() * radius <= 4.0 * tolerance { TAU } else { sweep };
    // The centre of a very slight arc is too far off to be exact.
    let arc = EllipticArc { centre, u, v: axis.cross(&u), start: 0.0, sweep };
    (1e-3..=TAU).contains(&sweep).then_some(Span::Arc(arc))
}

/// A line or an arc in place of a path that is one, within a tolerance.
pub fn simplified(path: Path, tolerance: f64) -> Path {
    let on = |span: &Span| [0.0, 0.25, 0.5, 0.75].map(|share| span.at(share));
    let points: Vec<Point> = path.spans.iter().flat_map(on).chain([path.ends()[1]]).collect();
    let is_plain = matches!(path.spans[..], [Span::Line(_) | Span::Arc(_)]);
    plain(&points, tolerance).filter(|_| !is_plain).map_or(path, Path::from)
}

/// The curve through points that lie closely along it, with its corners. `None` if they are all one.
pub fn through(points: &[Point], tolerance: f64) -> Option<Path> {
    let mut points = points.to_vec();
    points.dedup_by(|point, kept| (*point - *kept).norm() <= 10.0 * tolerance);
    let is_corner = |index: &usize| {
        let [before, own, after] = [index - 1, *index, index + 1].map(|index| points[index]);
        (own - before).angle(&(after - own)) > CORNER
    };
    let last = points.len().checked_sub(1).filter(|last| *last > 0)?;
    let ends: Vec<usize> =
        [0].into_iter().chain((1..last).filter(is_corner)).chain([last]).collect();
    let stretches = ends.array_windows().map(|[from, to]| &points[*from..=*to]);
    Path::collected(stretches.flat_map(|stretch| smooth(stretch, tolerance)))
}

fn smooth(points: &[Point], tolerance: f64) -> Vec<Span> {
    if let Some(span) = plain(points, tolerance) {
        return vec![span];
    }
    let start = points.first_chunk().map(|three| leaving(*three));
    let end = points.last_chunk().map(|&[first, second, third]| -leaving([third, second, first]));
    let curve = Nurbs::through(points, [start, end]);
    curve.iter().flat_map(Nurbs::pieces).map(Span::Bezier).collect()
}

/// The direction at the start of the parabola through three points.
fn leaving([first, second, third]: [Point; 3]) -> Vector {
    let (near, far) = (second - first, third - second);
    let bend = (far.normalize() - near.normalize()) / (near.norm() + far.norm());
    near.normalize() - bend * near.norm()
}

/// The stretches of a path where a test holds. It must not change twice within half a span or a chord.
pub fn kept(path: &Path, holds: &dyn Fn(Point) -> bool) -> Vec<Path> {
    let count = (2 * path.spans.len()).max(64);
    let stations: Vec<f64> = steps([0.0, path.last_station()], count).collect();
    let verdicts: Vec<bool> = stations.iter().map(|station| holds(path.at(*station))).collect();
    let mut ends = Vec::from_iter(verdicts[0].then_some(0.0));
    for step in (0..count).filter(|step| verdicts[*step] != verdicts[step + 1]) {
        let sign = |station: f64| f64::from(holds(path.at(station)));
        ends.push(super::solve::bisect(sign, [stations[step], stations[step + 1]]));
    }
    ends.extend(verdicts[count].then_some(path.last_station()));
    let stretches = ends.as_chunks().0.iter().filter(|[from, to]| to - from > 1e-6);
    stretches.map(|[from, to]| path.portion(*from, *to)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_is_refused_past_the_limit_of_cubics() {
        // One cubic cannot follow a whole wave, so each takes two at the least. They quicken, or
        // the samples could keep step with them.
        let fit = |waves: f64| {
            let point = |at: f64| Point::new(at, (TAU * waves * at * at).sin(), 0.0);
            cubics(&|at| Ok(vec![weighted(point(at), 1.0)]), &[0.0, 1.0], 1e-3)
        };
        assert!(fit(100.3).unwrap().len() > 200);
        let refusal = fit(10_000.3).err().unwrap().to_string();
        assert!(refusal.contains("limit of 20000 cubics"), "{refusal}");
    }
}
