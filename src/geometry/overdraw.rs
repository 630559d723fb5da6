//! Making a flat drawing in which nothing is drawn twice, and no hidden line lies under a visible one.

use std::f64::consts::TAU;

use nalgebra::Matrix2;

use super::boxes::Boxes;
use super::fitting::simplified;
use super::occlusion::{joined, without};
use super::path::Path;
use super::span::Span;
use super::surfaces::sewing::welded;
use super::{Bounds, EllipticArc, Point, Vector, least_by};

/// A curve of a drawing, with whatever its owner needs to know of it.
#[derive(Clone, Debug)]
pub struct Trace<T> {
    pub path: Path,
    pub is_hidden: bool,
    pub tag: T,
}

/// The curves are in the XY plane, and those within `slack` of one another are one. Lines and arcs that
/// continue one another are joined. The visible come first.
pub fn tidied<T: Copy>(traces: Vec<Trace<T>>, slack: f64) -> Vec<Trace<T>> {
    let size = traces.iter().map(|trace| trace.path.bounds()).collect::<Bounds>();
    let (mut lines, mut arcs, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for trace in traces.iter().flat_map(|trace| pieces(trace, slack)) {
        match trace.path.spans[0] {
            Span::Line(_) => lines.push(trace),
            Span::Arc(_) => arcs.push(trace),
            _ => others.push(trace),
        }
    }
    let mut all = uncovered(others, slack);
    for family in [lines, arcs] {
        let keys: Vec<Point> =
            family.iter().map(|trace| key(&trace.path.spans[0], &size)).collect();
        let mut numbered: Vec<_> = welded(&keys, slack).1.into_iter().zip(family).collect();
        numbered.sort_by_key(|(carrier, _)| *carrier);
        all.extend(numbered.chunk_by(|a, b| a.0 == b.0).flat_map(|group| merged(group, slack)));
    }
    all.sort_by_key(|trace| trace.is_hidden);
    all
}

/// Each line and each arc alone. A curve that is seen edge-on is a line, and one that is seen round is an arc.
fn pieces<T: Copy>(trace: &Trace<T>, slack: f64) -> Vec<Trace<T>> {
    let is_curvy = |span: &Span| matches!(span, Span::Bezier(_) | Span::Conic(_));
    let runs = trace
        .path
        .spans
        .chunk_by(|a, b| is_curvy(a) && is_curvy(b))
        .map(|spans| Path::of(spans.to_vec()));
    let long = runs.filter(|path| path.bounds().diagonal() > slack);
    long.map(|path| Trace {
        path: edge_on(&path, slack).map_or_else(|| simplified(path, slack / 4.0), Path::from),
        ..*trace
    })
    .collect()
}

fn edge_on(path: &Path, slack: f64) -> Option<Span> {
    let on = |span: &Span| [0.0, 0.3, 0.6, 1.0].map(|share| span.at(share));
    let points: Vec<Point> = path.spans.iter().flat_map(on).collect();
    let along = (least_by(&points, |point| -(*point - points[0]).norm())? - points[0])
        .try_normalize(0.0)?;
    // Any short enough stretch is nearly straight.
    let is_flat = match &path.spans[..] {
        [Span::Line(_)] => false,
        [Span::Arc(EllipticArc { u, v, .. })] => {
            u.cross(v).norm() <= slack * u.norm().max(v.norm())
        }
        _ => points.iter().all(|point| {
            along.cross(&(point - points[0])).norm() <= (1e-5 * path.bounds().diagonal()).min(slack)
        }),
    };
    if !is_flat {
        return None;
    }
    let mut bounds = Bounds::EMPTY;
    match &path.spans[..] {
        [Span::Arc(arc)] => arc.extend(&mut bounds),
        _ => path.to_nurbs().extend(&mut bounds),
    }
    let half = bounds.size().zip_map(&along, f64::copysign) / 2.0;
    Some(Span::Line([bounds.centre() - half, bounds.centre() + half]))
}

/// One of the two ways along a line, which rounding does not change for any usual slope.
fn direction([start, end]: &[Point; 2]) -> Vector {
    let along = (end - start).normalize();
    along * along.dot(&Vector::new(0.83, 0.31, 0.0)).signum()
}

/// A point that is the same for all the stretches of one line, or of one ellipse.
fn key(span: &Span, drawing: &Bounds) -> Point {
    match span {
        Span::Arc(EllipticArc { centre, u, v, .. }) => {
            let form = u * u.transpose() + v * v.transpose();
            Point::new(centre.x, centre.y, (form.m11 + 0.618 * form.m22 + 0.377 * form.m12).sqrt())
        }
        _ => {
            let along = direction(&[span.at(0.0), span.at(1.0)]);
            (along * drawing.diagonal() + along.cross(&(span.at(0.0) - drawing.centre()))).into()
        }
    }
}

/// The stations between which a span lies on another of the same line or ellipse.
fn stretches_on(carrier: &Span, span: &Span) -> Vec<[f64; 2]> {
    let (Span::Arc(whole), Span::Arc(arc)) = (carrier, span) else {
        let jet = carrier.jet(0.0);
        let [from, to] = [0.0, 1.0]
            .map(|end| jet.first.dot(&(span.at(end) - jet.point)) / jet.first.norm_squared());
        return vec![[from.min(to), from.max(to)]];
    };
    let is_onwards = (arc.u.cross(&arc.v).z * arc.sweep > 0.0) == (whole.u.cross(&whole.v).z > 0.0);
    let axes =
        Matrix2::from_columns(&[whole.u.xy(), whole.v.xy()]).try_inverse().unwrap_or_default();
    let start = axes * (span.at(f64::from(!is_onwards)) - whole.centre).xy();
    let from = (start.y.atan2(start.x) / TAU).rem_euclid(1.0);
    // Once in each of three turns, so that what passes the start is seen whole.
    [-1.0, 0.0, 1.0].map(|turn| [from + turn, from + turn + arc.sweep.abs() / TAU]).to_vec()
}

fn merged<T: Copy>(group: &[(u32, Trace<T>)], slack: f64) -> Vec<Trace<T>> {
    let carrier = match &group[0].1.path.spans[0] {
        Span::Arc(arc) => Span::Arc(EllipticArc { start: 0.0, sweep: TAU, ..*arc }),
        line => {
            let ends = [line.at(0.0), line.at(1.0)];
            Span::Line(if direction(&ends).dot(&(ends[1] - ends[0])) > 0.0 {
                ends
            } else {
                [ends[1], ends[0]]
            })
        }
    };
    let (gap, is_round) = (4.0 * slack / carrier.length_to(1.0), matches!(carrier, Span::Arc(_)));
    let of_kind = |is_hidden: bool| {
        group.iter().map(|(_, trace)| trace).filter(move |trace| trace.is_hidden == is_hidden)
    };
    let [visible, hidden] = [false, true].map(|it| {
        joined(of_kind(it).flat_map(|it| stretches_on(&carrier, &it.path.spans[0])).collect(), gap)
    });
    let hidden = hidden.iter().flat_map(|range| without(*range, &visible)).collect();
    let mut traces = Vec::new();
    for (is_hidden, stretches) in [(false, visible), (true, hidden)] {
        for [from, to] in stretches.into_iter().filter(|[from, to]| to - from > gap) {
            let range = match is_round {
                true if to - from >= 1.0 => [0.0, 1.0],
                true if !(-1e-9..1.0 - 1e-9).contains(&from) => continue,
                _ => [from, to],
            };
            let path = Path::from(carrier.portion(range[0], range[1]));
            traces.extend(of_kind(is_hidden).next().map(|first| Trace {
                path,
                is_hidden,
                tag: first.tag,
            }));
        }
    }
    traces
}

/// Leaves out the curves that lie wholly on longer ones, or on visible ones.
fn uncovered<T>(mut traces: Vec<Trace<T>>, slack: f64) -> Vec<Trace<T>> {
    let rank = |trace: &Trace<T>| {
        (trace.is_hidden, std::cmp::Reverse((trace.path.length() / slack / 100.0) as u64))
    };
    traces.sort_by_cached_key(rank);
    let boxes =
        Boxes::in_plan(traces.iter().map(|trace| trace.path.bounds().grown(slack)).collect());
    let is_on = |point: Point, other: &Path| {
        let mut near = other
            .spans
            .iter()
            .filter(|span| span.bounds().gap_to(&Bounds::around([point])) <= 4.0 * slack);
        near.any(|span| {
            (span.at(Path::from(span.clone()).nearest(point)) - point).norm() <= 4.0 * slack
        })
    };
    let is_covered = |index: usize| {
        [0.5, 0.02, 0.27, 0.76, 0.98].into_iter().all(|share| {
            let point = traces[index].path.at(share * traces[index].path.last_station());
            boxes
                .meeting(&Bounds::around([point]))
                .into_iter()
                .any(|other| other < index && is_on(point, &traces[other].path))
        })
    };
    let covered: Vec<bool> = (0..traces.len()).map(is_covered).collect();
    traces
        .into_iter()
        .zip(covered)
        .filter_map(|(trace, is_covered)| (!is_covered).then_some(trace))
        .collect()
}
