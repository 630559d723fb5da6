//! Putting curves in order, end to end.

use super::path::Path;
use super::span::Span;
use super::{Bounds, Point, tolerance};

/// Ends meet if they are within this share of the size of all the curves. It allows for drawings
/// that were saved with six or seven digits.
const JOINING_SHARE: f64 = 1e-6;

fn joining_distance(path: &Path) -> f64 {
    JOINING_SHARE * path.bounds().size().norm() + path.tolerance()
}

/// Whether its ends are near enough to be joined.
pub fn is_nearly_closed(path: &Path) -> bool {
    let [start, end] = path.ends();
    (end - start).norm() <= joining_distance(path)
}

/// Whether every span is joined to the next, and the last to the first.
pub fn is_unbroken_loop(path: &Path) -> bool {
    let (slack, following) = (joining_distance(path), path.spans.iter().cycle().skip(1));
    path.spans
        .iter()
        .zip(following)
        .all(|(span, next)| (next.at(0.0) - span.at(1.0)).norm() <= slack)
}

/// One loop of curves that are in order, as a file gives them. One that plainly runs backwards is turned round, and
/// lines fill the gaps. There is at least one.
pub fn bridged(mut paths: Vec<Path>) -> Path {
    let size = paths.iter().map(Path::bounds).collect::<Bounds>().diagonal();
    let meet = |first: Point, second: Point| (first - second).norm() <= 1e-4 * size;
    for index in 0..paths.len() {
        let [start, end] = paths[index].ends();
        let is_backwards = match (index, paths.get(1).map(Path::ends)) {
            (0, next) => next.is_some_and(|next| {
                next.iter().any(|it| meet(*it, start)) && !next.iter().any(|it| meet(*it, end))
            }),
            _ => [start, end].map(|own| meet(paths[index - 1].ends()[1], own)) == [false, true],
        };
        if is_backwards {
            paths[index] = paths[index].reversed();
        }
    }
    let mut spans: Vec<Span> = paths.into_iter().flat_map(|path| path.spans).collect();
    if size > 0.0 {
        spans.retain(|span| span.bounds().diagonal() > 1e-12 * size);
    }
    let following = spans.iter().cycle().skip(1);
    let with_bridge = |(span, next): (&Span, &Span)| {
        let gap = [span.at(1.0), next.at(0.0)];
        [
            Some(span.clone()),
            ((gap[1] - gap[0]).norm() > JOINING_SHARE * size).then_some(Span::Line(gap)),
        ]
    };
    let spans: Vec<Span> = spans.iter().zip(following).flat_map(with_bridge).flatten().collect();
    if spans.is_empty() { Span::Line([Point::origin(); 2]).into() } else { Path::of(spans) }
}

/// Curves that follow one another.
#[derive(Clone, Debug)]
pub struct Chain {
    /// Each curve's index, and whether it is travelled backwards.
    pub links: Vec<(usize, bool)>,
    pub ends: [Point; 2],
    pub is_closed: bool,
    /// An end at which it runs into the middle of another chain.
    pub branch: Option<Point>,
}

impl Chain {
    pub fn path(&self, paths: &[Path]) -> Path {
        let spans = |&(index, reversed): &(usize, bool)| {
            if reversed { paths[index].reversed().spans } else { paths[index].spans.clone() }
        };
        Path::of(self.links.iter().flat_map(spans).collect())
    }
}

/// The ends of the curves, sorted along a line that drawings seldom line up with.
struct Ends {
    places: Vec<[Point; 2]>,
    sorted: Vec<(f64, usize, usize)>,
    is_used: Vec<bool>,
    slack: f64,
}

fn sort_key(point: Point) -> f64 {
    0.6 * point.x + 0.37 * point.y + 0.03 * point.z
}

impl Ends {
    /// Each curve that has an end at `place`, and which end that is.
    fn at(&self, place: Point) -> impl Iterator<Item = (usize, usize)> {
        let first = self.sorted.partition_point(|end| end.0 < sort_key(place) - self.slack);
        let near = self.sorted[first..]
            .iter()
            .take_while(move |end| end.0 <= sort_key(place) + self.slack);
        let ends = near.map(|&(_, curve, end)| (curve, end));
        ends.filter(move |&(curve, end)| (self.places[curve][end] - place).norm() <= self.slack)
    }

    /// Takes the earliest of those that is unused.
    fn take_at(&mut self, place: Point) -> Option<(usize, usize)> {
        let (curve, end) = self.at(place).filter(|(curve, _)| !self.is_used[*curve]).min()?;
        self.is_used[curve] = true;
        Some((curve, end))
    }

    fn chain_from(&mut self, first: usize) -> Chain {
        let (mut links, mut ends) =
            (std::collections::VecDeque::from([(first, false)]), self.places[first]);
        let slack = self.slack;
        let is_closed = |ends: [Point; 2]| (ends[1] - ends[0]).norm() <= slack;
        self.is_used[first] = true;
        for side in [1, 0] {
            while !is_closed(ends)
                && let Some((curve, end)) = self.take_at(ends[side])
            {
                ends[side] = self.places[curve][1 - end];
                let link = (curve, end == side);
                if side == 1 { links.push_back(link) } else { links.push_front(link) }
            }
        }
        let branch =
            ends.into_iter().find(|end| !is_closed(ends) && self.at(*end).nth(1).is_some());
        Chain { links: links.into(), ends, is_closed: is_closed(ends), branch }
    }
}

/// Each chain runs the way that its earliest curve does.
pub fn chains(paths: &[Path]) -> Vec<Chain> {
    let mut bounds = Bounds::EMPTY;
    paths.iter().for_each(|path| bounds.merge(&path.bounds()));
    let places: Vec<[Point; 2]> = paths.iter().map(Path::ends).collect();
    let both = |curve: usize| [0, 1].map(|end| (sort_key(places[curve][end]), curve, end));
    let mut sorted: Vec<_> = (0..paths.len()).flat_map(both).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let slack = JOINING_SHARE * bounds.size().norm() + tolerance(0.0, bounds.reach());
    let mut ends = Ends { places, sorted, is_used: vec![false; paths.len()], slack };
    let mut chains = Vec::new();
    for first in 0..paths.len() {
        if !ends.is_used[first] {
            chains.push(ends.chain_from(first));
        }
    }
    chains
}

/// The two loose ends that are nearest each other, preferring those of different chains if there
/// are several. `None` if every chain is closed.
pub fn narrowest_gap(chains: &[Chain]) -> Option<[Point; 2]> {
    /// Enough to find a gap worth naming, however many chains there are.
    const MOST_COMPARED: usize = 500;
    let open: Vec<&Chain> = chains.iter().filter(|it| !it.is_closed).take(MOST_COMPARED).collect();
    let mut gaps: Vec<[Point; 2]> =
        open.iter().filter(|_| open.len() == 1).map(|it| it.ends).collect();
    for (index, first) in open.iter().enumerate() {
        for second in &open[index + 1..] {
            gaps.extend(first.ends.iter().flat_map(|from| second.ends.map(|to| [*from, to])));
        }
    }
    gaps.into_iter().min_by(|a, b| (a[1] - a[0]).norm().total_cmp(&(b[1] - b[0]).norm()))
}
