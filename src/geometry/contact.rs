//! Where paths in the XY plane cross, touch, and stand square to things.
//!
//! Lines and circular arcs have closed forms; other spans are searched. The ends of an open path are
//! extended, and each answer says whether it needed that.

use std::f64::consts::{PI, TAU};

use super::path::Path;
use super::planar::{CircularArc, Curve, Segment, left_of, meet};
use super::span::Span;
use super::{Bounds, Point2, Vector2, solve, tolerance};

/// A place on a path.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub station: f64,
    pub point: Point2,
    /// Of unit length.
    pub direction: Vector2,
    /// Positive where the path turns left.
    pub curvature: f64,
    /// On the path itself, and not on an extension.
    pub is_within: bool,
}

impl Spot {
    /// The place `distance` to the left of it.
    pub fn beside(&self, distance: f64) -> Point2 {
        self.point + left_of(self.direction) * distance
    }
}

/// A span, with what a search needs to know of its place in the path.
struct Stretch<'a> {
    span: &'a Span,
    index: usize,
    plain: Option<Curve>,
    /// The shares that belong to the path, and those that belong to it or its extensions.
    own: [f64; 2],
    extended: [f64; 2],
    bounds: Bounds,
}

impl<'a> Stretch<'a> {
    fn all(path: &'a Path) -> Vec<Self> {
        let is_open = !path.is_closed();
        let stretch = |(index, span): (usize, &'a Span)| {
            let is_outer = [index == 0, index + 1 == path.spans.len()];
            let shares = |goes_on: [bool; 2]| {
                [0, 1].map(|end| {
                    if goes_on[end] && is_outer[end] { span.reach()[end] } else { end as f64 }
                })
            };
            let (own, extended) = (shares(path.endless), shares([is_open; 2]));
            Self { span, index, plain: span.plain(), own, extended, bounds: span.bounds() }
        };
        path.spans.iter().enumerate().map(stretch).collect()
    }

    fn size(&self) -> f64 {
        self.bounds.size().norm()
    }

    /// What rounding alone can do to a distance from it.
    fn noise(&self) -> f64 {
        tolerance(self.size() * 1e-3, self.bounds.reach())
    }

    fn allows(&self, [least, most]: [f64; 2], share: f64) -> bool {
        let slack = 4.0 * tolerance(1.0, self.bounds.reach() / self.size());
        (least - slack..=most + slack).contains(&share)
    }

    fn spot(&self, share: f64) -> Spot {
        let jet = self.span.jet(share);
        Spot {
            station: self.index as f64 + share,
            point: jet.point.xy(),
            direction: jet.direction().xy(),
            curvature: jet.bending().z,
            is_within: self.allows(self.own, share),
        }
    }

    /// The spot at a point of its whole line or circle, if the path or an extension passes there.
    fn spot_at(&self, point: Point2) -> Option<Spot> {
        let shares = match self.plain? {
            Curve::Segment(segment) => [segment.share_at(point); 2],
            Curve::Arc(arc) => {
                let turn = arc.turn_to(point);
                let is_nearer_end = turn <= PI + arc.sweep.abs() / 2.0;
                let turns = if is_nearer_end { [turn, turn - TAU] } else { [turn - TAU, turn] };
                turns.map(|turn| turn / arc.sweep.abs())
            }
        };
        let share = shares.into_iter().find(|share| self.allows(self.extended, *share))?;
        Some(Spot { point, ..self.spot(share) })
    }

    /// Where a distance is zero. The extensions are searched apart, so that the span gets its steps.
    fn search(&self, distance: impl Fn(&Spot) -> f64) -> Vec<Spot> {
        let roots = |range| solve::roots(|share| distance(&self.spot(share)), range, self.noise());
        self.ranges().flat_map(roots).map(|share| self.spot(share)).collect()
    }

    fn ranges(&self) -> impl Iterator<Item = [f64; 2]> + use<> {
        let ranges = [[0.0, 1.0], [self.extended[0], 0.0], [1.0, self.extended[1]]];
        ranges.into_iter().filter(|[from, to]| from < to)
    }

    /// Where two distances are both zero, for spots on this and on another.
    fn search_with(
        &self,
        other: &Self,
        distances: impl Fn(&Spot, &Spot) -> Vector2,
    ) -> Vec<[Spot; 2]> {
        let spots = |shares: Vector2| [self.spot(shares.x), other.spot(shares.y)];
        let function = |shares| distances(&spots(shares)[0], &spots(shares)[1]);
        let steps =
            [self, other].map(|it| if matches!(it.span, Span::Bezier(_)) { 10 } else { 40 });
        let noise = 64.0 * self.noise().max(other.noise());
        let pairs = self.ranges().flat_map(|ours| other.ranges().map(move |theirs| [ours, theirs]));
        pairs.flat_map(|it| solve::roots_of_two(function, it, steps, noise)).map(spots).collect()
    }

    /// By a closed form for a line or an arc, and otherwise by a search.
    fn solve(
        &self,
        closed_form: impl Fn(Curve) -> Vec<Point2>,
        distance: impl Fn(&Spot) -> f64,
    ) -> Vec<Spot> {
        match self.plain {
            Some(curve) => {
                closed_form(curve).into_iter().filter_map(|it| self.spot_at(it)).collect()
            }
            None => self.search(distance),
        }
    }
}

/// Keeps one of the answers that neighbouring spans or searches both gave.
fn distinct<const N: usize>(mut found: Vec<[Spot; N]>, paths: [&Path; N]) -> Vec<[Spot; N]> {
    // Curves that only touch fix the place to half the usual digits.
    let same = paths.map(|path| path.tolerance().max(1e-7 * path.bounds().size().norm()));
    found.sort_by_key(|spots| spots.iter().filter(|spot| !spot.is_within).count());
    let mut kept: Vec<[Spot; N]> = Vec::new();
    for spots in found {
        let is_same = |known: &[Spot; N]| {
            (0..N).all(|index| (known[index].point - spots[index].point).norm() <= same[index])
        };
        if !kept.iter().any(is_same) {
            kept.push(spots);
        }
    }
    kept
}

fn on_each(path: &Path, solve: impl Fn(&Stretch<'_>) -> Vec<Spot>) -> Vec<Spot> {
    let found = Stretch::all(path).iter().flat_map(solve).map(|spot| [spot]).collect();
    distinct(found, [path]).concat()
}

/// `reach` is the furthest apart that two spans can be and yet give an answer.
fn on_each_pair(
    paths: [&Path; 2],
    reach: f64,
    solve: impl Fn(&Stretch<'_>, &Stretch<'_>) -> Vec<[Spot; 2]>,
) -> Vec<[Spot; 2]> {
    let [first, second] = paths.map(Stretch::all);
    let (blocks, mut found): (Vec<_>, _) =
        (second.chunks(second.len().isqrt()).map(|it| (extent(it), it)).collect(), Vec::new());
    for ours in &first {
        let margin = reach + 1e4 * ours.noise();
        let near = extent(std::slice::from_ref(ours))
            .filter(|_| reach.is_finite())
            .map(|it| it.grown(margin));
        let may_meet =
            |other: Option<Bounds>| near.zip(other).is_none_or(|(a, b)| a.overlaps_in_plan(&b));
        let candidates =
            blocks.iter().filter(|(bounds, _)| may_meet(*bounds)).flat_map(|(_, block)| *block);
        for theirs in candidates.filter(|it| may_meet(extent(std::slice::from_ref(it)))) {
            found.extend(solve(ours, theirs));
        }
    }
    distinct(found, paths)
}

/// `None` if one of them is extended.
fn extent(stretches: &[Stretch<'_>]) -> Option<Bounds> {
    stretches.iter().try_fold(Bounds::EMPTY, |mut bounds, stretch| {
        bounds.merge(&stretch.bounds);
        (stretch.extended == [0.0, 1.0]).then_some(bounds)
    })
}

fn swapped(pairs: Vec<[Spot; 2]>) -> Vec<[Spot; 2]> {
    pairs.into_iter().map(|[first, second]| [second, first]).collect()
}

fn opposite(arc: &CircularArc, point: Point2) -> Point2 {
    arc.centre + (arc.centre - point)
}

/// Where a line from `place` meets the path squarely.
pub fn feet(path: &Path, place: Point2) -> Vec<Spot> {
    let closed_form = |curve: Curve| match curve {
        Curve::Segment(_) => vec![curve.foot(place)],
        Curve::Arc(arc) if arc.centre == place => Vec::new(),
        Curve::Arc(arc) => vec![curve.foot(place), opposite(&arc, curve.foot(place))],
    };
    on_each(path, |it| it.solve(closed_form, |spot| (spot.point - place).dot(&spot.direction)))
}

/// Where a line from `place` touches the path.
pub fn tangents_from(path: &Path, place: Point2) -> Vec<Spot> {
    let closed_form = |curve: Curve| match curve {
        Curve::Segment(_) => Vec::new(),
        Curve::Arc(arc) => {
            let speck = CircularArc { centre: place, radius: 0.0, ..arc };
            circle_tangents(&speck, &arc).into_iter().map(|[_, touch]| touch).collect()
        }
    };
    on_each(path, |it| it.solve(closed_form, |spot| spot.direction.perp(&(place - spot.point))))
}

/// Where the path runs along a unit direction, or against it.
pub fn tangents_along(path: &Path, direction: Vector2) -> Vec<Spot> {
    let closed_form = |curve: Curve| match curve {
        Curve::Segment(_) => Vec::new(),
        Curve::Arc(arc) => {
            [arc.radius, -arc.radius].map(|reach| arc.centre + left_of(direction) * reach).to_vec()
        }
    };
    on_each(path, |it| it.solve(closed_form, |spot| spot.direction.perp(&direction) * it.size()))
}

/// Where up to four lines touch both circles.
fn circle_tangents(first: &CircularArc, second: &CircularArc) -> Vec<[Point2; 2]> {
    let between = second.centre - first.centre;
    let (distance, mut touches) = (between.norm(), Vec::new());
    for second_radius in [second.radius, -second.radius] {
        let difference = first.radius - second_radius;
        let slack = tolerance(second.radius, second.centre.coords.amax());
        if distance <= slack || difference.abs() > distance + slack {
            continue;
        }
        let length = ((distance - difference) * (distance + difference)).max(0.0).sqrt();
        for side in [length, -length] {
            let normal = (between * difference + left_of(between) * side) / (distance * distance);
            touches.push([
                first.centre + normal * first.radius,
                second.centre + normal * second_radius,
            ]);
        }
    }
    touches
}

/// Where a line touches both paths.
pub fn common_tangents(paths: [&Path; 2]) -> Vec<[Spot; 2]> {
    let mut found =
        on_each_pair(paths, f64::INFINITY, |first, second| match (first.plain, second.plain) {
            (Some(Curve::Segment(_)), _) | (_, Some(Curve::Segment(_))) => Vec::new(),
            (Some(Curve::Arc(ours)), Some(Curve::Arc(theirs))) => {
                let spots =
                    |[from, to]: [Point2; 2]| Some([first.spot_at(from)?, second.spot_at(to)?]);
                circle_tangents(&ours, &theirs).into_iter().filter_map(spots).collect()
            }
            (None, Some(Curve::Arc(arc))) => tangents_to_circle(first, second, &arc),
            (Some(Curve::Arc(arc)), None) => swapped(tangents_to_circle(second, first, &arc)),
            (None, None) => first.search_with(second, |ours, theirs| {
                let line = theirs.point - ours.point;
                Vector2::new(ours.direction.perp(&line), theirs.direction.perp(&line))
            }),
        });
    // Where the curves meet, the equations hold for a line of no length.
    let shortest = 1e-6 * paths[0].bounds().size().norm().min(paths[1].bounds().size().norm());
    found.retain(|[from, to]| (to.point - from.point).norm() > shortest);
    found
}

fn tangents_to_circle(
    free: &Stretch<'_>,
    round: &Stretch<'_>,
    arc: &CircularArc,
) -> Vec<[Spot; 2]> {
    let on_side = |reach: f64| {
        let spots = free.search(|spot| spot.direction.perp(&(arc.centre - spot.point)) - reach);
        let touch = move |spot: &Spot| round.spot_at(arc.centre - left_of(spot.direction) * reach);
        spots.into_iter().filter_map(move |spot| Some([spot, touch(&spot)?]))
    };
    [arc.radius, -arc.radius].into_iter().flat_map(on_side).collect()
}

pub fn crossings(paths: [&Path; 2]) -> Vec<[Spot; 2]> {
    offset_crossings(paths, [0.0; 2])
}

/// The spots from which the same place is reached, by going a distance to the left of each path.
pub fn offset_crossings(paths: [&Path; 2], distances: [f64; 2]) -> Vec<[Spot; 2]> {
    on_each_pair(paths, distances[0].abs() + distances[1].abs(), |first, second| {
        match [Parallel::of(first, distances[0]), Parallel::of(second, distances[1])] {
            [Some(ours), Some(theirs)] => {
                let spots = |place| Some([ours.spot_beside(place)?, theirs.spot_beside(place)?]);
                meet(&ours.curve, &theirs.curve).points().into_iter().filter_map(spots).collect()
            }
            [None, Some(theirs)] => theirs.crossed_by(first, distances[0]),
            [Some(ours), None] => swapped(ours.crossed_by(second, distances[1])),
            [None, None] => first.search_with(second, |ours, theirs| {
                ours.beside(distances[0]) - theirs.beside(distances[1])
            }),
        }
    })
}

/// The line or circle at a distance to the left of a plain stretch.
struct Parallel<'a> {
    stretch: &'a Stretch<'a>,
    curve: Curve,
    distance: f64,
}

impl<'a> Parallel<'a> {
    fn of(stretch: &'a Stretch<'a>, distance: f64) -> Option<Self> {
        let curve = match stretch.plain? {
            Curve::Segment(Segment { start, end }) => {
                let shift = left_of((end - start).normalize()) * distance;
                Curve::Segment(Segment { start: start + shift, end: end + shift })
            }
            Curve::Arc(arc) => {
                let radius = (arc.radius - distance * arc.sweep.signum()).abs();
                Curve::Arc(CircularArc { radius, ..arc })
            }
        };
        Some(Self { stretch, curve, distance })
    }

    fn spot_beside(&self, place: Point2) -> Option<Spot> {
        let original = self.stretch.plain?;
        self.stretch.spot_at(match original {
            _ if self.distance == 0.0 => place,
            // The distance has carried it past the centre.
            Curve::Arc(arc) if self.distance * arc.sweep.signum() > arc.radius => {
                opposite(&arc, original.foot(place))
            }
            _ => original.foot(place),
        })
    }

    fn crossed_by(&self, free: &Stretch<'_>, distance: f64) -> Vec<[Spot; 2]> {
        let spots = free.search(|spot| self.curve.side(spot.beside(distance)));
        let pair = |spot: Spot| Some([spot, self.spot_beside(spot.beside(distance))?]);
        spots.into_iter().filter_map(pair).collect()
    }
}

/// How far a place is to the left of a path, or of an extension of it.
pub fn side(path: &Path, place: Point2) -> f64 {
    if let Some(curve) = path.plain() {
        return curve.side(place)
            * if let Curve::Arc(arc) = curve { -arc.sweep.signum() } else { 1.0 };
    }
    // Either side of a corner, so that a place off its tip is judged by both spans.
    let station = path.nearest(place.coords.push(0.0).into());
    let direction = |nudge: f64| path.jet(station + nudge).direction().xy();
    (direction(-1e-9) + direction(1e-9)).normalize().perp(&(place - path.at(station).xy()))
}
