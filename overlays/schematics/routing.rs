//! Square wires between pins. Each pin in turn joins the wires so far, by the shortest way that keeps
//! clear of the net's own elements.

use crate::geometry::{Bounds, Point2, Vector2};

pub type Wire = [Point2; 2];

pub struct Terminal {
    pub at: Point2,
    /// Of its element, in the same plane.
    pub body: Bounds,
}

impl Terminal {
    /// Where its wire first may turn: a step out from the nearest side of its element.
    fn stub(&self, step: f64) -> Point2 {
        let (low, high) = (self.at - self.body.min.xy(), self.body.max.xy() - self.at);
        let sides = [
            (low.x, -Vector2::x()),
            (high.x, Vector2::x()),
            (low.y, -Vector2::y()),
            (high.y, Vector2::y()),
        ];
        // At a corner, the side that is furthest from the middle.
        let remoteness =
            |(gap, way): &(f64, Vector2)| 1e3 * gap - way.dot(&(self.at - self.body.centre().xy()));
        let way =
            sides.iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).map(|it| it.1);
        self.at + way.unwrap_or_default() * step
    }
}

pub struct Route {
    pub wires: Vec<Wire>,
    pub junctions: Vec<Point2>,
}

pub fn route(terminals: &[Terminal], step: f64) -> Route {
    let stubs: Vec<Point2> = terminals.iter().map(|it| it.stub(step)).collect();
    // The places that the net has reached, and may branch from.
    let mut tree: Vec<Wire> = vec![[stubs[0]; 2]];
    for stub in &stubs[1..] {
        let target = tree.iter().map(|[a, b]| stub.sup(&a.inf(b)).inf(&a.sup(b)));
        let ways = target.flat_map(|target| ways(*stub, target, terminals, step));
        let best =
            ways.map(|way| (cost(&way, terminals, step), way)).min_by(|a, b| a.0.total_cmp(&b.0));
        tree.extend(best.iter().flat_map(|(_, way)| way.array_windows::<2>()));
    }
    tree.extend(terminals.iter().zip(&stubs).map(|(terminal, stub)| [terminal.at, *stub]));
    let slack = 1e-6 * step;
    tree.retain(|[a, b]| (a - b).norm() > slack);
    Route { junctions: junctions(&tree, slack), wires: tree }
}

/// With one bend, and with two round the sides of the elements at its ends.
fn ways(from: Point2, to: Point2, terminals: &[Terminal], step: f64) -> Vec<[Point2; 4]> {
    let is_at_end = |it: &&Terminal| [from, to].iter().any(|end| (it.at - end).norm() < 1.5 * step);
    let sides = terminals
        .iter()
        .filter(is_at_end)
        .flat_map(|it| [it.body.grown(step).min, it.body.grown(step).max]);
    let lanes = [from, to, from + (to - from) / 2.0].into_iter().chain(sides.map(|it| it.xy()));
    let both = |lane: Point2| {
        [
            [from, Point2::new(lane.x, from.y), Point2::new(lane.x, to.y), to],
            [from, Point2::new(from.x, lane.y), Point2::new(to.x, lane.y), to],
        ]
    };
    lanes.flat_map(both).collect()
}

fn cost(way: &[Point2; 4], terminals: &[Terminal], step: f64) -> f64 {
    let leg = |[a, b]: &[Point2; 2]| {
        let span = Bounds::around([a, b].map(|it| it.coords.push(0.0).into()));
        let crossed =
            terminals.iter().filter(|it| it.body.grown(0.9 * step).overlaps_in_plan(&span)).count();
        if a == b { 0.0 } else { (a - b).norm() + step * (1.0 + 1e4 * crossed as f64) }
    };
    way.array_windows().map(leg).sum()
}

/// Where wires leave a place in three directions or more.
fn junctions(wires: &[Wire], slack: f64) -> Vec<Point2> {
    let mut found: Vec<Point2> = Vec::new();
    for place in wires.as_flattened() {
        let is_on = |[a, b]: &&Wire| (place.sup(&a.inf(b)).inf(&a.sup(b)) - place).norm() <= slack;
        let ends = || wires.iter().filter(is_on).flatten();
        let ways = [Vector2::x(), -Vector2::x(), Vector2::y(), -Vector2::y()];
        let count =
            ways.iter().filter(|way| ends().any(|end| (end - place).dot(way) > slack)).count();
        if count >= 3 && found.iter().all(|known| (known - place).norm() > slack) {
            found.push(*place);
        }
    }
    found
}
