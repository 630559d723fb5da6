//! Following the curve that two faces share, from one point of it.

use anyhow::{Result, ensure};

use super::EXACT;
use super::pair::{Gate, Node, Pair};
use crate::geometry::bezier::Bezier;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Bounds, Point};
use crate::text::numbers;

const MOST_TRIES: usize = 200_000;
/// In radians, for one step.
const GREATEST_TURN: f64 = 0.35;
/// Where a step is checked. In its middle, the cubic is exactly on any circle.
const PROBE: f64 = 0.27;
/// A step that fails is shortened, and one that succeeds is lengthened. The factors are unlike, so that
/// steps do not close in on a point where two branches cross, but pass over it.
const SHORTER: f64 = 0.47;
const LONGER: f64 = 1.37;

/// A stretch of the curve that two faces share. It has at least one node.
#[derive(Clone, Debug)]
pub struct Run {
    pub nodes: Vec<Node>,
    /// Which face of each surface.
    pub faces: [usize; 2],
    pub is_touching: bool,
    pub bounds: Bounds,
}

/// The cubic that keeps nearest to a circle.
pub fn span_between(from: &Node, to: &Node) -> Span {
    let half_cosine = (from.direction + to.direction).norm() / 2.0;
    let speed = 2.0 * (to.point - from.point).norm() / (1.0 + half_cosine);
    Span::Bezier(Bezier::hermite(
        [from.point, to.point],
        [from.direction * speed, to.direction * speed],
    ))
}

/// From the cubic between two nodes; infinite if the point is not beside it.
fn distance(from: &Node, to: &Node, point: Point, margin: f64) -> f64 {
    let chord = to.point - from.point;
    if (point - from.point).norm() + (point - to.point).norm() > 1.05 * chord.norm() + 2.0 * margin
    {
        return f64::INFINITY;
    }
    let (span, mut share) = (span_between(from, to), 0.5f64);
    for _ in 0..4 {
        let jet = span.jet(share);
        share = (share + jet.first.dot(&(point - jet.point)) / jet.first.norm_squared())
            .clamp(0.0, 1.0);
    }
    (span.at(share) - point).norm()
}

impl Run {
    /// `None` if it is one point.
    pub fn path(&self) -> Option<Path> {
        Path::collected(self.nodes.array_windows().map(|[from, to]| span_between(from, to)))
    }

    pub fn passes(&self, point: Point, margin: f64) -> bool {
        self.bounds.gap_to(&Bounds::around([point])) <= margin
            && ((point - self.nodes[0].point).norm() <= margin
                || self
                    .nodes
                    .array_windows()
                    .any(|[from, to]| distance(from, to, point, margin) <= margin))
    }
}

pub struct March<'a> {
    pub pair: &'a Pair<'a>,
    pub is_touching: bool,
}

impl March<'_> {
    /// Both ways from a node.
    pub fn run_through(&self, start: Node, faces: [usize; 2]) -> Result<Run> {
        let turned = |node: &Node| Node { direction: -node.direction, ..*node };
        let (mut nodes, is_closed) = self.onwards(start)?;
        if !is_closed {
            let (back, _) = self.onwards(turned(&start))?;
            nodes.splice(..0, back[1..].iter().rev().map(turned));
        }
        let bounds = nodes.array_windows().map(|[from, to]| span_between(from, to).bounds());
        let bounds = bounds.chain([Bounds::around([start.point])]).collect();
        Ok(Run { nodes, faces, is_touching: self.is_touching, bounds })
    }

    /// A node in each stretch that trimming leaves of a run.
    pub fn seeds_along(&self, run: &Run) -> Vec<Node> {
        let between = |[from, to]: &[Node; 2]| {
            let node = |share: f64| {
                let (jet, places) = (
                    span_between(from, to).jet(share),
                    [0, 1].map(|it| from.places[it].lerp(&to.places[it], share)),
                );
                self.node_in(
                    Gate { point: jet.point, normal: jet.direction() },
                    &Node { places, ..*from },
                )
            };
            self.pair.untrimmed_shares(from, to).into_iter().filter_map(node).collect::<Vec<_>>()
        };
        run.nodes.array_windows().flat_map(between).collect()
    }

    fn node_in(&self, gate: Gate, near: &Node) -> Option<Node> {
        match self.is_touching {
            true => self.pair.touching_in(gate, near.places),
            false => self.pair.crossing_in(gate, near.places),
        }
    }

    /// Whether the cubic between two nodes follows the true curve.
    fn fits(&self, from: &Node, to: &Node) -> bool {
        let allowed = if self.is_touching { 10.0 } else { 1.0 } * EXACT * self.pair.size
            + 64.0 * self.pair.rounding();
        let (guess, length) = (span_between(from, to).jet(PROBE), (to.point - from.point).norm());
        let is_near = |middle: Node| {
            // The second test is for an error that happens to be zero there.
            let slant =
                if self.is_touching { 0.0 } else { (middle.direction - guess.direction()).norm() };
            (middle.point - guess.point).norm().max(slant * length / 6.0) <= allowed
        };
        (to.direction - from.direction).norm() <= GREATEST_TURN
            && self.pair.holds_between(from, to)
            && self
                .node_in(Gate { point: guess.point, normal: guess.direction() }, from)
                .is_some_and(is_near)
    }

    /// Until it leaves a face or comes back to its start, which is then its last node too.
    fn onwards(&self, start: Node) -> Result<(Vec<Node>, bool)> {
        let (mut nodes, mut step) = (vec![start], self.pair.size / 29.0);
        let least = self.pair.slack() / 4.0;
        for _ in 0..MOST_TRIES {
            let last = nodes[nodes.len() - 1];
            if step < least {
                return self.check_end(&last).map(|()| (nodes, false));
            }
            let gate = Gate { point: last.point + last.direction * step, normal: last.direction };
            match self.node_in(gate, &last) {
                // An edge bars the way.
                Some(next) if last.direction.dot(&(next.point - last.point)) < least / 2.0 => {
                    step /= 100.0
                }
                Some(next) if self.fits(&last, &next) => {
                    let is_home = nodes.len() > 2
                        && start.direction.dot(&next.direction) > 0.9
                        && distance(&last, &next, start.point, 0.0) <= 50.0 * self.pair.slack();
                    self.add(&mut nodes, if is_home { start } else { next });
                    if is_home {
                        return Ok((nodes, true));
                    }
                    step = (step * LONGER).min(self.pair.size / 7.0);
                }
                _ => step *= SHORTER,
            }
        }
        anyhow::bail!(
            "the intersection does not converge near {} within the limit of {MOST_TRIES} tries",
            numbers(nodes[nodes.len() - 1].point.iter())
        )
    }

    /// Steps dwindle towards an end, and leave no nodes that are not needed.
    fn add(&self, nodes: &mut Vec<Node>, next: Node) {
        if let [.., before, last] = nodes[..] {
            let (old, new) = ((last.point - before.point).norm(), (next.point - last.point).norm());
            if new < old / 2.0 && (new < 1e-3 * old || self.fits(&before, &next)) {
                nodes.pop();
            }
        }
        nodes.push(next);
    }

    /// A crossing can end only at an edge, or where the faces become tangent.
    fn check_end(&self, end: &Node) -> Result<()> {
        let may_end =
            self.is_touching || self.pair.is_at_edge(end) || self.pair.sine_at(end) < 0.03;
        ensure!(may_end, "the intersection does not converge near {}", numbers(end.point.iter()));
        Ok(())
    }
}
