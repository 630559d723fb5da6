//! Surfaces that can be made from a flat sheet: finding one between two curves, and laying one flat.

use anyhow::{Context, Result, bail, ensure};

use super::contours::{contours, refined};
use super::grid::Flatness;
use super::lines::line_between;
use super::track::started_at;
use super::{Face, Patch, Track, Warp};
use crate::geometry::path::Path;
use crate::geometry::span::{Jet, Span};
use crate::geometry::{Point, Point2, Vector, Vector2, fitting, least_by, solve, steps};
use crate::text::{number, numbers};

/// The sine by which the normal may turn along a ruling.
const GREATEST_TWIST: f64 = 1e-3;

/// The sine between the planes that the two tangents make with the ruling at some shares, and its cosine.
fn twist(curves: &[Track; 2], shares: Point2) -> (f64, f64) {
    let [first, second] = [0, 1].map(|curve| curves[curve].jet(shares[curve]));
    let ruling = (second.point - first.point).try_normalize(0.0).unwrap_or_default();
    let [near, far] = [first, second].map(|jet| {
        jet.first.cross(&ruling).try_normalize(1e-9 * jet.first.norm()).unwrap_or_default()
    });
    (near.cross(&far).dot(&ruling), near.dot(&far))
}

fn worst_twist(curves: &[Track; 2]) -> f64 {
    steps([0.0, 1.0], 509)
        .map(|share| twist(curves, Point2::new(share, share)).0.abs())
        .fold(0.0, f64::max)
}

/// Gives two curves the parameters at which they share a tangent plane. Also returns whether that takes the whole of both.
pub fn rulings(mut curves: [Track; 2]) -> Result<([Track; 2], bool)> {
    const NONE: &str = "no developable surface joins the curves, as their tangents share no planes; a ruled surface will join them";
    if worst_twist(&curves) < 1e-8 {
        return Ok((curves, true));
    }
    if curves.iter().all(|curve| curve.path.is_closed()) {
        let is_polygon =
            |curve: &Track| curve.path.spans.iter().all(|span| matches!(span, Span::Line(_)));
        if let Some(side) =
            (0..2).find(|side| is_polygon(&curves[*side]) && !is_polygon(&curves[1 - side]))
        {
            let mut rails = transition(&curves[side].path, &curves[1 - side].path).context(NONE)?;
            rails.rotate_left(side);
            ensure!(worst_twist(&rails) <= GREATEST_TWIST, "{NONE}");
            return Ok((rails, true));
        }
        let starts =
            solve::roots(|share| twist(&curves, Point2::new(0.0, share)).0, [0.0, 1.0], 1e-12);
        let starts =
            starts.into_iter().filter(|share| twist(&curves, Point2::new(0.0, *share)).1 > 0.0);
        let start =
            curves[1].jet(least_by(starts, |share| share.min(1.0 - share)).context(NONE)?).point;
        curves[1] = started_at(&curves[1].path, curves[1].path.nearest(start)).into();
    }
    let field = |shares: Point2| twist(&curves, shares).0;
    let grid = [127, 128].map(|count| steps([0.0, 1.0], count).collect());
    let found =
        contours(&field, &grid).into_iter().map(|contour| refined(&field, &contour, &|_| false));
    let stretches = found.flat_map(|contour| rising_stretches(&curves, contour));
    let reach = |stretch: &Vec<Point2>| (stretch[stretch.len() - 1] - stretch[0]).product();
    let mut pairs = least_by(stretches, |stretch| -reach(stretch))
        .filter(|it| reach(it) > 0.01)
        .context(NONE)?;
    complete(&mut pairs, &field);
    let is_whole = reach(&pairs) > 1.0 - 1e-6;
    let total = (pairs[pairs.len() - 1] - pairs[0]).sum();
    for (axis, curve) in curves.iter_mut().enumerate() {
        curve.warp = Warp::through(
            &pairs.iter().map(|it| [(it - pairs[0]).sum() / total, it[axis]]).collect::<Vec<_>>(),
        );
    }
    ensure!(worst_twist(&curves) <= GREATEST_TWIST, "{NONE}");
    Ok((curves, is_whole))
}

/// From a polygon to a round curve: a triangle on each side, and a cone from each corner.
fn transition(polygon: &Path, round: &Path) -> Option<[Track; 2]> {
    let track = Track::from(round.clone());
    let apex = |side: &Span| {
        let (pair, at) = ([side.clone().into(), track.clone()], |share| Point2::new(0.5, share));
        let shares = solve::roots(|share| twist(&pair, at(share)).0, [0.0, 1.0], 1e-12);
        let onwards = shares
            .into_iter()
            .filter(|share| twist(&pair, at(*share)).1 > 0.0)
            .map(|share| track.jet(share).point);
        least_by(onwards, |point| (point - side.at(0.5)).norm())
    };
    let apexes: Vec<Point> = polygon.spans.iter().map(apex).collect::<Option<_>>()?;
    let round = started_at(round, round.nearest(apexes[0]));
    let later = apexes[1..].iter().map(|apex| round.nearest(*apex));
    let stations: Vec<f64> = [0.0].into_iter().chain(later).chain([round.last_station()]).collect();
    stations.is_sorted_by(|a, b| a < b).then_some(())?;
    let mut spans = [Vec::new(), Vec::new()];
    for (side, [from, to]) in polygon.spans.iter().zip(stations.array_windows()) {
        let arcs = round.portion(*from, *to).spans;
        spans[0].push(side.clone());
        spans[0].extend(arcs.iter().map(|_| Span::Line([side.at(1.0); 2])));
        spans[1].push(Span::Line([round.at(*from); 2]));
        spans[1].extend(arcs);
    }
    Some(spans.map(|spans| Track {
        joints: steps([0.0, 1.0], spans.len()).collect(),
        path: Path::of(spans),
        warp: Warp::default(),
    }))
}

/// Those along which both shares rise, and the surface does not fold back.
fn rising_stretches(curves: &[Track; 2], mut contour: Vec<Point2>) -> Vec<Vec<Point2>> {
    if (contour[contour.len() - 1] - contour[0]).sum() < 0.0 {
        contour.reverse();
    }
    contour.dedup_by(|place, kept| (*place - *kept).norm() < 2e-4);
    let goes_on =
        |from: &Point2, to: &Point2| (to - from).min() > 0.0 && twist(curves, *to).1 > 0.0;
    contour.chunk_by(goes_on).filter(|stretch| stretch.len() > 1).map(<[_]>::to_vec).collect()
}

/// A contour that ends at a corner of the grid stops a little short of it.
fn complete(pairs: &mut Vec<Point2>, field: &dyn Fn(Point2) -> f64) {
    let is_near = |place: Point2, corner: Point2| {
        (place - corner).norm() < 0.02 && field(corner).abs() < 1e-7
    };
    let (start, end) = (Point2::origin(), Point2::new(1.0, 1.0));
    if is_near(pairs[0], start) {
        pairs.retain(|place| place.coords.min() > 1e-4);
        pairs.insert(0, start);
    }
    if is_near(pairs[pairs.len() - 1], end) {
        pairs.retain(|place| place.coords.max() < 1.0 - 1e-4);
        pairs.push(end);
    }
}

/// A plane that is rolled over a face without slipping or spinning.
#[derive(Clone, Copy)]
struct Roller {
    /// The point of the plane that touches.
    flat: Point2,
    /// The plane's X axis, in space.
    x: Vector,
    normal: Vector,
}

impl Roller {
    fn turn_to(&mut self, normal: Vector) {
        let middle = self.normal + normal;
        self.x -= middle * (2.0 * normal.dot(&self.x) / middle.norm_squared());
        self.normal = normal;
    }

    /// Along a span in U and V. Returns the points that it passes, which are in the XY plane.
    fn follow(
        &mut self,
        face: &Face<'_>,
        span: &Span,
        cells: &[usize; 2],
        side: f64,
    ) -> Vec<Point> {
        const STEPS: usize = 48;
        let mut points = vec![Point::new(self.flat.x, self.flat.y, 0.0)];
        let shares = face.shares_along(span, cells, f64::INFINITY);
        for range in shares.array_windows().flat_map(|range| {
            Vec::from_iter(steps(*range, 4)).array_windows().copied().collect::<Vec<[f64; 2]>>()
        }) {
            let width = (range[1] - range[0]) / STEPS as f64;
            for share in (0..STEPS).map(|step| range[0] + (step as f64 + 0.5) * width) {
                self.turn_to(face.normal(span.at(share).xy()) * side);
                let step = face.jet_along(span, share).first * width;
                self.flat += Vector2::new(step.dot(&self.x), step.dot(&self.normal.cross(&self.x)));
            }
            points.push(Point::new(self.flat.x, self.flat.y, 0.0));
        }
        points
    }
}

impl Patch {
    /// Its edges as they lie when it is unrolled in the XY plane, front up, with its first corner at the origin. Each loop is a path.
    pub fn laid_flat(&self) -> Result<Vec<Path>> {
        let (face, side) = (self.whole(1e-4), self.side());
        let size = face.rough_bounds().diagonal();
        self.check_developable(size)?;
        let cells = face.grid(Flatness::by_turn(0.1)).map(|lines| lines.len() - 1);
        let loops = if self.loops.is_empty() { vec![Self::rim()] } else { self.loops.clone() };
        let home = loops[0].at(0.0).xy();
        let (tangent, normal) = (face.tangent(home), face.normal(home) * side);
        let x = tangent.along[0].try_normalize(1e-9 * size).unwrap_or(tangent.along[1].normalize());
        let outline = |path: &Path| {
            let mut roller = Roller { flat: Point2::origin(), x, normal };
            roller.follow(&face, &line_between([home, path.at(0.0).xy()]), &cells, side);
            let (start, spans) =
                (roller.flat, path.spans.iter().flat_map(|span| between_corners(&face, span)));
            let mut sides: Vec<Vec<Point>> =
                spans.map(|span| roller.follow(&face, &span, &cells, side)).collect();
            let gap = (roller.flat - start).norm();
            ensure!(
                gap <= 1e-4 * size,
                "it cannot be unfolded about a crease that is curved: its edges would part by {}",
                number(gap)
            );
            close(&mut sides, (start - roller.flat).push(0.0));
            let spans = sides
                .iter()
                .filter_map(|points| fitting::through(points, 1e-6 * size))
                .flat_map(|it| it.spans);
            Path::collected(spans).context("it has no area")
        };
        loops.iter().map(outline).collect()
    }

    fn check_developable(&self, size: f64) -> Result<()> {
        for face in self.faces() {
            for place in
                face.cells().iter().map(|cell| cell.start()).filter(|place| face.holds(*place))
            {
                let [(greater, _), (lesser, _)] = face.curvatures(place);
                if lesser.abs() > GREATEST_TWIST.powi(2).max(1e-4 * greater.abs() * size) / size {
                    bail!(
                        "the surface is not developable: at {} it bends both ways, with radii of {} and {}",
                        numbers(face.point(place).iter()),
                        number(greater.abs().recip()),
                        number(lesser.abs().recip())
                    );
                }
            }
        }
        Ok(())
    }
}

/// A span in U and V, parted wherever its curve in space has a corner, or starts or stops being a pole.
fn between_corners(face: &Face<'_>, span: &Span) -> Vec<Span> {
    let is_corner = |share: &f64| {
        let [before, after] = [-2e-9, 2e-9].map(|hair| face.jet_along(span, share + hair).first);
        let [before, after] = [before, after]
            .map(|it| it.try_normalize(1e-6 * before.norm().max(after.norm())).unwrap_or_default());
        (after - before).norm() > Jet::SMOOTH
    };
    let mut shares = face.breaks_along(span);
    shares.retain(|share| share.fract() == 0.0 || is_corner(share));
    shares.array_windows().map(|[from, to]| span.portion(*from, *to)).collect()
}

/// Spreads what rounding has left between the end and the start over all the points.
fn close(sides: &mut [Vec<Point>], gap: Vector) {
    let (count, mut passed) =
        (sides.iter().map(|points| points.len() - 1).sum::<usize>() as f64, 0);
    for points in sides {
        (passed..)
            .zip(points.iter_mut())
            .for_each(|(step, point)| *point += gap * (step as f64 / count));
        passed += points.len() - 1;
    }
}
