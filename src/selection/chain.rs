//! Chain selection: following displayed curves from end to end.

use std::collections::VecDeque;

use anyhow::{Context, Result, bail, ensure};

use super::junctions::{End, Junctions, OpenCurve, coincide};
use super::pool::Pool;
use crate::common::{Common, Pointer};
use crate::text::excerpt;

/// Free ends that are apart by less than this share of the smaller curve were meant to meet.
const GAP_SHARE: f64 = 0.01;

pub struct Chain {
    /// In order, running the way of the curve that was given.
    pub curves: Vec<Pointer>,
    pub is_closed: bool,
    /// A sentence for each branch or gap at which it stopped.
    pub faults: Vec<String>,
}

/// Why a chain goes no further than one of its ends.
enum Stop {
    Closed,
    Free(End),
    Branch(End),
}

impl Pool<'_> {
    /// Both ways from a curve, for as long as there is exactly one curve to go on to.
    pub fn chain(&self, first: Pointer) -> Result<Chain> {
        let (common, junctions) = (self.scene.common, self.junctions()?);
        let Some(start) = self.place_among(&junctions, first)? else {
            return Ok(Chain { curves: vec![first], is_closed: true, faults: Vec::new() });
        };
        let mut is_taken = vec![false; junctions.curves.len()];
        is_taken[start] = true;
        let (ahead, last_stop) = follow(&junctions, End { curve: start, side: 1 }, &mut is_taken);
        let (behind, first_stop) = follow(&junctions, End { curve: start, side: 0 }, &mut is_taken);
        let order = behind.into_iter().rev().chain([start]).chain(ahead);
        let stops = [first_stop, last_stop];
        let mut faults: Vec<String> =
            stops.iter().filter_map(|stop| fault(common, &junctions, stop)).collect();
        faults.dedup();
        Ok(Chain {
            curves: order.map(|curve| junctions.curves[curve].pointer).collect(),
            is_closed: matches!(stops, [Stop::Closed, Stop::Closed]),
            faults,
        })
    }

    /// The fewest curves that lead from one to another, through any branches.
    pub fn chain_between(&self, first: Pointer, last: Pointer) -> Result<Vec<Pointer>> {
        let mut junctions = self.junctions()?;
        let places = self.place_among(&junctions, first)?.zip(self.place_among(&junctions, last)?);
        let route = places.and_then(|(start, goal)| route(&mut junctions, start, goal));
        let curves = route.map(|it| it.iter().map(|at| junctions.curves[*at].pointer).collect());
        curves.or((first == last).then(|| vec![first])).with_context(|| {
            let [first, last] = [first, last].map(|it| excerpt(&self.scene.common.label(it)));
            format!("no chain of displayed curves leads from {first} to {last}")
        })
    }

    /// Closed curves lead nowhere, so they are left out.
    fn junctions(&self) -> Result<Junctions> {
        let common = self.scene.common;
        let (tolerance, mut curves) = (common.modals.chain_tolerance, Vec::new());
        for pointer in self.displayed()? {
            let is_open = |ends: &[_; 2]| !coincide(ends[0], ends[1], tolerance);
            if let Some(ends) = common.ends(pointer)?.filter(is_open) {
                let size = common.entry(pointer)?.bounds.size().norm();
                curves.push(OpenCurve { pointer, ends, size });
            }
        }
        Ok(Junctions::of(curves, tolerance))
    }

    /// `None` for a closed curve.
    fn place_among(&self, junctions: &Junctions, pointer: Pointer) -> Result<Option<usize>> {
        let common = self.scene.common;
        let label = excerpt(&common.label(pointer));
        self.check(pointer)?;
        ensure!(common.ends(pointer)?.is_some(), "a chain is of curves, and {label} is not one");
        if !self.scene.shows_entry(&common.entry(pointer)?) {
            bail!("a chain is of displayed curves, and {label} is not displayed");
        }
        Ok(junctions.curves.iter().position(|curve| curve.pointer == pointer))
    }
}

/// The curves beyond an end.
fn follow(junctions: &Junctions, mut end: End, is_taken: &mut [bool]) -> (Vec<usize>, Stop) {
    let mut curves = Vec::new();
    loop {
        match junctions.meeting(end)[..] {
            [] => return (curves, Stop::Free(end)),
            [next] if is_taken[next.curve] => return (curves, Stop::Closed),
            [next] => {
                is_taken[next.curve] = true;
                curves.push(next.curve);
                end = next.opposite();
            }
            _ => return (curves, Stop::Branch(end)),
        }
    }
}

/// A breadth-first search. Of two ways that are as short, it takes the one that runs forwards.
fn route(junctions: &mut Junctions, start: usize, goal: usize) -> Option<Vec<usize>> {
    let mut reached_from = vec![None; junctions.curves.len()];
    let mut frontier = VecDeque::from([1, 0].map(|side| End { curve: start, side }));
    while goal != start && reached_from[goal].is_none() {
        let end = frontier.pop_front()?;
        for next in junctions.take_meeting(end) {
            if next.curve != start && reached_from[next.curve].is_none() {
                reached_from[next.curve] = Some(end.curve);
                frontier.push_back(next.opposite());
            }
        }
    }
    let mut route: Vec<usize> = std::iter::successors(Some(goal), |it| reached_from[*it]).collect();
    route.reverse();
    Some(route)
}

fn fault(common: &Common, junctions: &Junctions, stop: &Stop) -> Option<String> {
    let label = |end: End| excerpt(&common.label(junctions.curves[end.curve].pointer));
    let place = |end: End| common.modals.lengths(junctions.place(end).iter());
    match *stop {
        Stop::Closed => None,
        Stop::Branch(end) => {
            let count = junctions.meeting(end).len() + 1;
            Some(format!("the chain stops at a branch: {count} curves meet at {}", place(end)))
        }
        Stop::Free(end) => {
            let (other, width) = gap_at(junctions, end)?;
            // In one order, so that a gap in a loop reads the same from both of its sides.
            let [first, second] = if end.curve < other.curve { [end, other] } else { [other, end] };
            Some(format!(
                "the chain stops at a gap of {} between {} and {}, at {}",
                common.modals.length(to_three_digits(width)),
                label(first),
                label(second),
                place(first)
            ))
        }
    }
}

/// The nearest end of another curve and how far it is, if that is near enough to be a slip.
fn gap_at(junctions: &Junctions, end: End) -> Option<(End, f64)> {
    let size = |end: End| junctions.curves[end.curve].size;
    let others = junctions.ends().filter(|other| other.curve != end.curve);
    others
        .map(|other| (other, (junctions.place(other) - junctions.place(end)).norm()))
        .filter(|(other, width)| *width <= GAP_SHARE * size(end).min(size(*other)))
        .min_by(|(_, first), (_, second)| first.total_cmp(second))
}

fn to_three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
