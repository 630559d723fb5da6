//! Rounding or bevelling the corner between two paths in the XY plane.

use std::f64::consts::{PI, TAU};

use super::contact::{self, Spot};
use super::path::Path;
use super::planar::{CircularArc, Curve, Meeting, left_of, meet};
use super::{ANGLE_TOLERANCE, Point2, Vector2};

/// What tells the wanted corner from the others that two curves make.
#[derive(Clone, Copy, Debug)]
pub enum Hint {
    /// The corner where the curves' ends come closest.
    Corner,
    /// A place in the corner.
    Near(Point2),
    /// A place on the part of each curve that is to stay.
    Picks([Point2; 2]),
}

/// Where a fillet or a chamfer leaves a curve.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub spot: Spot,
    /// Whether what stays is from there to the curve's end, and not from its start.
    pub keeps_end: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub cuts: [Cut; 2],
    /// A place within it, clear of both curves: a fillet's centre.
    pub inside: Point2,
    /// Tells it from the other corners, however the curves move.
    pub branch: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum NoCorner {
    #[error("the lines are parallel, so they make no corner")]
    Parallel,
    #[error("the lines are parallel, so only a radius of half their distance can join them")]
    NotHalfway,
    #[error("the radius cannot fit: no arc of that size touches both curves")]
    OutOfReach,
    #[error("the radius is too large: the fillet would reach or pass the far end of a curve")]
    TooLarge,
    #[error(
        "the chamfer is too large, or its angle too steep: it would run past the end of a line"
    )]
    ChamferTooLarge,
}

impl Cut {
    /// The stations between which the curve stays; `None` if it is closed or has no ends.
    pub fn kept(&self, path: &Path) -> Option<[f64; 2]> {
        let (station, last) = (self.spot.station, path.last_station());
        let is_whole = path.is_closed() || path.is_endless();
        (!is_whole).then_some(if self.keeps_end { [station, last] } else { [0.0, station] })
    }

    fn fits(&self, path: &Path) -> bool {
        let far_end = path.ends()[usize::from(self.keeps_end)].xy();
        let has_length = (far_end - self.spot.point).norm() > path.tolerance();
        self.kept(path).is_none_or(|[from, to]| from < to && has_length)
    }
}

impl Corner {
    fn new(cuts: [Cut; 2], inside: Point2) -> Self {
        let bits = |Cut { spot, keeps_end }: Cut| {
            let is_in_bend = spot.curvature * spot.direction.perp(&(inside - spot.point)) > 0.0;
            let is_plainly_bent = (spot.curvature * (inside - spot.point).norm()).abs() > 1e-9;
            i64::from(keeps_end) + 2 * i64::from(is_in_bend && is_plainly_bent)
        };
        Self { cuts, inside, branch: bits(cuts[0]) + 4 * bits(cuts[1]) }
    }

    /// The fillet: counter-clockwise, and at most half a turn.
    pub fn arc(&self, radius: f64) -> CircularArc {
        let radials = self.cuts.map(|cut| cut.spot.point - self.inside);
        let turn = radials[0].perp(&radials[1]).atan2(radials[0].dot(&radials[1]));
        // The curve that stays runs away from the arc. This holds for half a turn too.
        let Cut { spot, keeps_end } = self.cuts[0];
        let ends_at_first = (radials[0].perp(&spot.direction) > 0.0) == keeps_end;
        let first = radials[usize::from(ends_at_first)];
        let start = first.y.atan2(first.x).rem_euclid(TAU);
        CircularArc { centre: self.inside, radius, start, sweep: turn.abs() }
    }
}

/// What is known of the corner that is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub hint: Hint,
    /// That of the corner that was taken before.
    pub branch: Option<i64>,
    /// The side of each curve that it is on: 1 for the left, and -1 for the right.
    pub sides: [Option<f64>; 2],
    /// It is the furthest in this direction.
    pub towards: Option<Vector2>,
}

/// The half circles that join parallel lines, at the ends of the first.
fn caps(paths: [&Path; 2], radius: f64) -> Vec<Corner> {
    let cap = |keeps_end: bool| {
        let end = paths[0].ends()[usize::from(!keeps_end)].xy();
        let [ours, theirs] = paths.map(|path| contact::feet(path, end).first().copied());
        let (ours, theirs) = (ours?, theirs?);
        let is_same_way = ours.direction.dot(&theirs.direction) > 0.0;
        let cuts = [
            Cut { spot: ours, keeps_end },
            Cut { spot: theirs, keeps_end: keeps_end == is_same_way },
        ];
        let fits = ((theirs.point - end).norm() - 2.0 * radius).abs() <= 4.0 * paths[0].tolerance();
        fits.then(|| Corner::new(cuts, nalgebra::center(&ours.point, &theirs.point)))
    };
    [true, false].into_iter().filter_map(cap).collect()
}

pub fn fillet(paths: [&Path; 2], radius: f64, wanted: Wanted) -> Result<Corner, NoCorner> {
    if let [Some(a), Some(b)] = paths.map(Path::plain)
        && meet(&a, &b) == Meeting::Parallel
    {
        let cap = choose(paths, caps(paths, radius), wanted).filter(|it| fits(paths, it));
        return cap.ok_or(NoCorner::NotHalfway);
    }
    let mut corners = Vec::new();
    for distances in [[radius, radius], [radius, -radius], [-radius, radius], [-radius, -radius]] {
        for spots in contact::offset_crossings(paths, distances) {
            let centre = spots[0].beside(distances[0]);
            let radials = spots.map(|spot| spot.point - centre);
            if (radials[1] - radials[0]).norm() <= paths[0].tolerance() {
                continue;
            }
            // Each curve carries on from its end of the arc, the way that the arc was going.
            let turning = radials[0].perp(&radials[1]).signum();
            let onwards = [-left_of(radials[0]), left_of(radials[1])].map(|way| way * turning);
            let cut = |index: usize| Cut {
                spot: spots[index],
                keeps_end: spots[index].direction.dot(&onwards[index]) > 0.0,
            };
            corners.push(Corner::new([cut(0), cut(1)], centre));
        }
    }
    let best = choose(paths, corners, wanted).ok_or(NoCorner::OutOfReach)?;
    fits(paths, &best).then_some(best).ok_or(NoCorner::TooLarge)
}

/// The chamfer of two lines that starts `distance` from the corner along the first. It is at `angle`
/// to that line, or with no angle ends as far along the second.
pub fn chamfer(
    paths: [&Path; 2],
    distance: f64,
    angle: Option<f64>,
    wanted: Wanted,
) -> Result<Corner, NoCorner> {
    let tip = *contact::crossings(paths).first().ok_or(NoCorner::Parallel)?;
    let corner_of = |keeps_end: [bool; 2], distances: [f64; 2]| {
        let cut = |index: usize| {
            let (spot, keeps_end) = (tip[index], keeps_end[index]);
            let along = if keeps_end { distances[index] } else { -distances[index] };
            let station = spot.station + along / paths[index].length();
            Cut {
                spot: Spot { station, point: spot.point + spot.direction * along, ..spot },
                keeps_end,
            }
        };
        let cuts = [cut(0), cut(1)];
        Corner::new(cuts, nalgebra::center(&cuts[0].spot.point, &cuts[1].spot.point))
    };
    let ways = [[true, true], [true, false], [false, true], [false, false]];
    let even = ways.map(|keeps_end| corner_of(keeps_end, [distance; 2])).to_vec();
    let mut best = choose(paths, even, wanted).ok_or(NoCorner::Parallel)?;
    if let Some(angle) = angle {
        let [first, second] = best.cuts.map(|cut| cut.spot.point - tip[0].point);
        let third_angle = PI - angle - first.perp(&second).abs().atan2(first.dot(&second));
        if third_angle <= ANGLE_TOLERANCE {
            return Err(NoCorner::ChamferTooLarge);
        }
        let distances = [distance, distance * angle.sin() / third_angle.sin()];
        best = corner_of(best.cuts.map(|cut| cut.keeps_end), distances);
    }
    fits(paths, &best).then_some(best).ok_or(NoCorner::ChamferTooLarge)
}

fn fits(paths: [&Path; 2], corner: &Corner) -> bool {
    corner.cuts[0].fits(paths[0]) && corner.cuts[1].fits(paths[1])
}

/// Lower is better, field by field. The hinted corner wins even if the size does not fit there, so
/// that the user is told so and no other corner is taken in its place.
#[derive(PartialEq, PartialOrd)]
struct Rank {
    no_such_corner: bool,
    sides_against_hint: usize,
    does_not_fit: bool,
    distance: f64,
}

fn choose(paths: [&Path; 2], mut corners: Vec<Corner>, wanted: Wanted) -> Option<Corner> {
    corners.retain(|corner| wanted.branch.is_none_or(|branch| branch == corner.branch));
    corners.retain(|corner| {
        let side =
            |Cut { spot, .. }: &Cut| spot.direction.perp(&(corner.inside - spot.point)).signum();
        corner
            .cuts
            .iter()
            .zip(wanted.sides)
            .all(|(cut, wanted)| wanted.is_none_or(|it| it == side(cut)))
    });
    if let Some(way) = wanted.towards {
        return corners.into_iter().max_by(|a, b| (a.inside - b.inside).dot(&way).total_cmp(&0.0));
    }
    let ranked = corners.into_iter().map(|corner| (rank(paths, &corner, wanted.hint), corner));
    let best = ranked.min_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    best.map(|(_, corner)| corner)
}

fn rank(paths: [&Path; 2], corner: &Corner, hint: Hint) -> Rank {
    let (tolerance, fits) = (paths[0].tolerance().max(paths[1].tolerance()), fits(paths, corner));
    let along =
        |index: usize, share: f64| paths[index].at(share * paths[index].last_station()).xy();
    // Whether a place is on the same side of the *other* curve as the corner is.
    let is_with_corner = |index: usize, place: Point2| {
        let Spot { point, direction, .. } = corner.cuts[1 - index].spot;
        let corner_side = direction.perp(&(corner.inside - point)).signum();
        contact::side(paths[1 - index], place) * corner_side > tolerance
    };
    let reaches_corner =
        |index| [0.0, 0.5, 1.0].iter().any(|share| is_with_corner(index, along(index, *share)));
    let (sides, places) = match hint {
        Hint::Corner => ([along(0, 0.5), along(1, 0.5)], closest_ends(paths)),
        Hint::Near(place) => ([place; 2], [place; 2]),
        Hint::Picks(places) => (places, places),
    };
    let distance_from = |index: usize| (corner.cuts[index].spot.point - places[index]).norm();
    Rank {
        no_such_corner: !(fits || reaches_corner(0) && reaches_corner(1)),
        sides_against_hint: (0..2).filter(|index| !is_with_corner(*index, sides[*index])).count(),
        does_not_fit: !fits,
        distance: distance_from(0) + distance_from(1),
    }
}

fn closest_ends(paths: [&Path; 2]) -> [Point2; 2] {
    let [[a, b], [c, d]] = paths.map(|path| path.ends().map(|end| end.xy()));
    let gap = |[from, to]: &[Point2; 2]| (to - from).norm();
    let pairs = [[a, d], [b, c], [b, d]].into_iter();
    pairs.fold([a, c], |best, pair| if gap(&pair) < gap(&best) { pair } else { best })
}

/// Rounds the corners between `pieces` for which `is_chosen` holds, each numbered by the piece that
/// arrives at it. Fails with the place of a corner that the radius does not fit.
pub fn round_corners(
    pieces: &[Curve],
    is_closed: bool,
    radius: f64,
    is_chosen: impl Fn(usize) -> bool,
) -> Result<Vec<Curve>, Point2> {
    let paths: Vec<Path> = pieces.iter().map(|it| super::span::Span::flat(it).into()).collect();
    let (mut kept, mut arcs) = (vec![[0.0, 1.0]; pieces.len()], vec![None; pieces.len()]);
    for before in (0..pieces.len() - usize::from(!is_closed)).filter(|it| is_chosen(*it)) {
        let (after, tip) = ((before + 1) % pieces.len(), pieces[before].along(1.0));
        let [arriving, leaving] = [paths[before].jet(1.0), paths[after].jet(0.0)];
        let turn = arriving.direction().xy().perp(&leaving.direction().xy());
        if turn.abs() < 1e-7 {
            continue;
        }
        let distance = radius * turn.signum();
        let mut touches = contact::offset_crossings([&paths[before], &paths[after]], [distance; 2]);
        touches.retain(|spots| spots.iter().all(|spot| spot.is_within));
        let spots = touches.into_iter().max_by(|a, b| a[0].station.total_cmp(&b[0].station));
        let [from, to] = spots.ok_or(tip)?;
        (kept[before][1], kept[after][0]) = (from.station, to.station);
        let sweep = from.direction.perp(&to.direction).atan2(from.direction.dot(&to.direction));
        arcs[before] = Some(Curve::bulged(from.point, to.point, (sweep / 4.0).tan()));
    }
    let mut rounded = Vec::new();
    for ((path, [from, to]), arc) in paths.iter().zip(kept).zip(arcs) {
        if to < from - 1e-9 {
            return Err(path.at(1.0).xy());
        }
        rounded.extend(path.spans[0].portion(from, to).plain().filter(|_| to > from + 1e-9));
        rounded.extend(arc);
    }
    Ok(rounded)
}

#[cfg(test)]
mod tests {
    use super::super::planar::tests::{circle, line};
    use super::super::span::Span;
    use super::*;

    fn round(curves: [Curve; 2], radius: f64, hint: Hint) -> Result<Corner, NoCorner> {
        let [first, second] = curves.map(|curve| Path::from(Span::flat(&curve)));
        fillet(
            [&first, &second],
            radius,
            Wanted { hint, branch: None, sides: [None; 2], towards: None },
        )
    }

    fn assert_near(point: Point2, x: f64, y: f64) {
        assert!((point - Point2::new(x, y)).norm() < 1e-9, "{point}");
    }

    #[test]
    fn a_corner_is_rounded_whichever_way_its_lines_run() {
        let acrosses = [(line(0.0, 0.0, 10.0, 0.0), true), (line(10.0, 0.0, 3.0, 0.0), false)];
        for (across, keeps_end) in acrosses {
            for up in [line(0.0, -1.0, 0.0, 8.0), line(0.0, 8.0, 0.0, 0.0)] {
                let corner = round([across, up], 2.0, Hint::Corner).unwrap();
                assert_near(corner.inside, 2.0, 2.0);
                assert_near(Curve::Arc(corner.arc(2.0)).along(0.0), 0.0, 2.0);
                assert_eq!(corner.cuts[0].keeps_end, keeps_end);
            }
        }
    }

    #[test]
    fn hints_choose_among_the_corners_of_a_cross() {
        let cross = [line(-9.0, 0.0, 9.0, 0.0), line(0.0, -9.0, 0.0, 9.0)];
        let near = Hint::Near(Point2::new(-0.1, 0.1));
        assert_near(round(cross, 2.0, near).unwrap().inside, -2.0, 2.0);
        let picks = Hint::Picks([Point2::new(1.0, 0.0), Point2::new(0.0, -5.0)]);
        assert_near(round(cross, 2.0, picks).unwrap().inside, 2.0, -2.0);
    }

    #[test]
    fn a_radius_too_large_for_the_hinted_corner_does_not_move_to_another() {
        let tee = [line(-1.0, 0.0, 9.0, 0.0), line(0.0, 0.0, 0.0, 9.0)];
        let short_side = Hint::Near(Point2::new(-1.0, 1.0));
        assert_eq!(round(tee, 2.0, short_side).unwrap_err(), NoCorner::TooLarge);
    }

    #[test]
    fn a_line_and_an_arc_are_cut_where_the_fillet_touches() {
        let quarter = Curve::bulged(Point2::new(8.0, 0.0), Point2::new(0.0, 8.0), (PI / 8.0).tan());
        let corner = round([line(8.0, 0.0, 30.0, 0.0), quarter], 5.0, Hint::Corner).unwrap();
        assert_near(corner.cuts[0].spot.point, 12.0, 0.0);
        assert_near(corner.cuts[1].spot.point, 96.0 / 13.0, 40.0 / 13.0);
        assert!(corner.cuts[1].keeps_end);
    }

    #[test]
    fn impossible_fillets_say_why() {
        let base = line(0.0, 0.0, 5.0, 0.0);
        let why = |other, radius| round([base, other], radius, Hint::Corner).unwrap_err();
        assert_eq!(why(line(0.0, 1.0, 5.0, 1.0), 0.4), NoCorner::NotHalfway);
        assert_eq!(why(line(0.0, 0.0, 0.0, 5.0), 6.0), NoCorner::TooLarge);
        assert_eq!(why(circle(0.0, 20.0, 1.0), 2.0), NoCorner::OutOfReach);
    }
}
