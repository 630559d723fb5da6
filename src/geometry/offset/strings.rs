//! Offsets of lines and arcs, with the parts that come too near the original cut away.

use cavalier_contours::polyline::{
    PlineCreation, PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline,
};
use cavalier_contours::shape_algorithms::{Shape, ShapeOffsetOptions};

use crate::geometry::path::Path;
use crate::geometry::planar::{Curve, left_of, meet};
use crate::geometry::section::signed_area;
use crate::geometry::span::Span;
use crate::geometry::strands::bulges;
use crate::geometry::{Bounds, Point2, loops};

/// The offsetter's tolerances are absolute, so everything is scaled to about one of these sizes for it.
/// The first suits most curves. The wrinkles of a dense string may need the finer tolerances of another.
const WORKING_SIZES: [f64; 4] = [1024.0, 16_384.0, 262_144.0, 4_194_304.0];
/// The furthest that a sharp corner may reach, as a multiple of the distance.
const LONGEST_POINT: f64 = 20.0;

struct Scaling {
    origin: Point2,
    factor: f64,
    arc_tolerance: f64,
}

/// `None` if the offset of a closed path could not be made to close.
pub fn offset(paths: &[Path], distance: f64) -> Option<Vec<Path>> {
    let (is_closed, mut best) = (loops::is_nearly_closed(&paths[0]), None);
    for working_size in WORKING_SIZES {
        let strings = offset_at_size(paths, distance, working_size);
        let mut results: Vec<Path> = strings
            .iter()
            .map(|pieces| Path::of(pieces.iter().map(Span::flat).collect()))
            .collect();
        if is_closed && !results.iter().all(loops::is_nearly_closed) {
            continue;
        }
        // Where a region just vanishes, its two sides lie on one another.
        results.retain(|it| !is_closed || signed_area(it).abs() > 1e-10 * it.length().powi(2));
        if results.len() <= paths.len() {
            return Some(results);
        }
        best = best.filter(|best: &Vec<Path>| best.len() <= results.len()).or(Some(results));
    }
    best
}

fn offset_at_size(paths: &[Path], distance: f64, working_size: f64) -> Vec<Vec<Curve>> {
    let mut bounds = Bounds::EMPTY;
    paths.iter().for_each(|path| bounds.merge(&path.bounds()));
    let size = bounds.size().norm();
    let scaling = Scaling {
        origin: paths[0].at(0.0).xy(),
        // A power of two, so that round numbers stay round.
        factor: (working_size / size.max(distance.abs() / 100.0)).log2().round().exp2(),
        arc_tolerance: super::ARC_SHARE * size,
    };
    let polylines: Vec<Polyline> = paths.iter().map(|path| scaling.polyline(path)).collect();
    let (ends, distance) = (exact_ends(&paths[0], distance), distance * scaling.factor);
    let results = if let [only] = &polylines[..] {
        let handle_self_intersects = !only.is_closed();
        only.parallel_offset_opt(
            distance,
            &PlineOffsetOptions { handle_self_intersects, ..Default::default() },
        )
    } else {
        let region =
            Shape::from_plines(polylines).parallel_offset(distance, &ShapeOffsetOptions::new());
        region.ccw_plines.into_iter().chain(region.cw_plines).map(|it| it.polyline).collect()
    };
    let mut strings: Vec<Vec<Curve>> = results.iter().map(|it| scaling.pieces(it)).collect();
    strings.retain(|pieces| !pieces.is_empty());
    for pieces in strings.iter_mut().filter(|_| !loops::is_nearly_closed(&paths[0])) {
        put_ends_right(pieces, ends, 1e-6 * size);
    }
    strings
}

fn exact_ends(path: &Path, distance: f64) -> [Point2; 2] {
    [0.0, path.last_station()].map(|station| {
        path.at(station).xy() + left_of(path.jet(station).direction().xy()) * distance
    })
}

/// The offsetter finds an open curve's ends as tangencies, and so to only half the usual digits.
fn put_ends_right(pieces: &mut [Curve], [start, end]: [Point2; 2], slack: f64) {
    if let Some(first) = pieces.first_mut().filter(|it| (it.along(0.0) - start).norm() < slack) {
        *first = first.reversed().ending_at(start).reversed();
    }
    if let Some(last) = pieces.last_mut().filter(|it| (it.along(1.0) - end).norm() < slack) {
        *last = last.ending_at(end);
    }
}

impl Scaling {
    fn polyline(&self, path: &Path) -> Polyline {
        let mut vertices = Vec::new();
        path.spans
            .iter()
            .for_each(|span| bulges(span, [0.0, 1.0], self.arc_tolerance, &mut vertices));
        let is_closed = loops::is_nearly_closed(path);
        vertices.extend((!is_closed).then(|| (path.ends()[1].xy(), 0.0)));
        let mut polyline = Polyline::with_capacity(vertices.len(), is_closed);
        for (at, bulge) in vertices {
            let at = (at - self.origin) * self.factor;
            polyline.add(at.x, at.y, bulge);
        }
        polyline.remove_repeat_pos(1e-5).unwrap_or(polyline)
    }

    fn pieces(&self, polyline: &Polyline) -> Vec<Curve> {
        let place = |x: f64, y: f64| self.origin + Point2::new(x, y).coords / self.factor;
        let merged = polyline.remove_redundant(1e-7);
        let pieces =
            merged.as_ref().unwrap_or(polyline).iter_segments().map(|(from, to)| {
                Curve::bulged(place(from.x, from.y), place(to.x, to.y), from.bulge)
            });
        pieces.filter(|piece| piece.length() > 0.0).collect()
    }
}

/// Puts a point in place of each arc that rounds a corner, by carrying its neighbours on until they meet.
pub fn pointed(path: &Path, is_corner: impl Fn(&Curve) -> bool) -> Path {
    let mut pieces: Vec<Option<Curve>> = path.spans.iter().map(Span::plain).collect();
    let count = pieces.len();
    let inner = if path.is_closed() && count > 2 { 0..count } else { 1..count - 1 };
    for index in inner {
        let (before, after) = ((index + count - 1) % count, (index + 1) % count);
        let [Some(arriving), Some(corner), Some(leaving)] =
            [before, index, after].map(|it| pieces[it])
        else {
            continue;
        };
        let is_between_sides = is_corner(&corner) && !is_corner(&arriving) && !is_corner(&leaving);
        if is_between_sides
            && let Some([arriving, leaving]) = carried_on(arriving, &corner, leaving)
        {
            (pieces[before], pieces[index], pieces[after]) = (Some(arriving), None, Some(leaving));
        }
    }
    Path::of(pieces.iter().flatten().map(Span::flat).collect())
}

fn carried_on(arriving: Curve, corner: &Curve, leaving: Curve) -> Option<[Curve; 2]> {
    let Curve::Arc(round) = corner else { return None };
    let direction = |piece: &Curve, share: f64| Span::flat(piece).jet(share).direction();
    let jump = (direction(&arriving, 1.0) - direction(corner, 0.0)).norm()
        + (direction(corner, 1.0) - direction(&leaving, 0.0)).norm();
    let distance = |point: &Point2| (point - corner.along(0.5)).norm();
    let tip = meet(&arriving, &leaving)
        .points()
        .into_iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    if jump > 1e-3 || distance(&tip) > LONGEST_POINT * round.radius {
        return None;
    }
    Some([arriving.ending_at(tip), leaving.reversed().ending_at(tip).reversed()])
}
