//! Finding a point that two faces share.

use nalgebra::Matrix3;

use super::face::principal;
use super::{Face, Tangent};
use crate::geometry::{Bounds, Point, Point2, Vector};

/// Faces whose normals part by a smaller sine are tangent.
pub const TANGENT_SINE: f64 = 1e-4;
/// Of a parameter: no step of Newton's method is longer.
const LONGEST_STEP: f64 = 0.25;

/// A point of both faces, and the direction of their common curve there.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub point: Point,
    pub places: [Point2; 2],
    pub direction: Vector,
}

/// The plane in which a node is looked for.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub point: Point,
    /// Of unit length.
    pub normal: Vector,
}

/// How two faces meet at a point.
pub enum Contact {
    Crossing(Node),
    /// They are tangent along a curve.
    Touching(Node),
    /// They are tangent there, and apart all round it.
    Point(Node),
    /// They are tangent and bend alike.
    Overlap,
}

pub struct Pair<'a> {
    pub faces: [&'a Face<'a>; 2],
    /// That of the smaller.
    pub size: f64,
    /// What rounding alone can leave between two points.
    noise: f64,
}

/// Both faces, each at a place.
struct Look {
    places: [Point2; 2],
    tangents: [Tangent; 2],
    normals: [Vector; 2],
}

impl Look {
    fn gap(&self) -> Vector {
        self.tangents[1].point - self.tangents[0].point
    }

    fn crossing(&self) -> Vector {
        self.normals[0].cross(&self.normals[1])
    }

    fn middle(&self) -> Point {
        self.tangents[0].point + self.gap() / 2.0
    }

    fn node(&self, direction: Vector) -> Node {
        Node { point: self.middle(), places: self.places, direction }
    }

    /// Where the two tangent planes and a gate meet.
    fn aim(&self, gate: &Gate) -> Option<Point> {
        let (origin, crossing) = (self.tangents[0].point, self.crossing());
        let step = gate.normal.cross(&self.normals[0]) * self.normals[1].dot(&self.gap())
            + crossing * gate.normal.dot(&(gate.point - origin));
        let determinant = gate.normal.dot(&crossing);
        (determinant.abs() > 1e-3 * crossing.norm()).then(|| origin + step / determinant)
    }
}

impl<'a> Pair<'a> {
    pub fn new(faces: [&'a Face<'a>; 2], bounds: [Bounds; 2]) -> Self {
        let size = bounds[0].diagonal().min(bounds[1].diagonal());
        let noise = 1e-13 * size + 16.0 * f64::EPSILON * bounds[0].reach().max(bounds[1].reach());
        Self { faces, size, noise }
    }

    /// What an edge that was itself fitted may miss the other face by.
    pub fn slack(&self) -> f64 {
        2e-8 * self.size + 4.0 * self.noise
    }

    pub fn rounding(&self) -> f64 {
        self.noise
    }

    fn look(&self, places: [Point2; 2]) -> Look {
        let [first, second] = [0, 1].map(|side| self.faces[side].look(places[side]));
        Look { places, tangents: [first.0, second.0], normals: [first.1, second.1] }
    }

    pub fn sine_at(&self, node: &Node) -> f64 {
        self.look(node.places).crossing().norm()
    }

    fn towards(&self, look: &Look, target: Point) -> Look {
        self.look([0, 1].map(|side| {
            let step = look.tangents[side].step(target - look.tangents[side].point);
            self.faces[side]
                .settled(look.places[side] + step.map(|it| it.clamp(-LONGEST_STEP, LONGEST_STEP)))
        }))
    }

    /// The edge that a face is at, and would have to pass to reach a target.
    fn barrier(&self, look: &Look, target: Point) -> Option<Gate> {
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find_map(|(side, axis)| {
            let (face, tangent, share) =
                (self.faces[side], look.tangents[side], look.places[side][axis]);
            let ([low, high], along) = (face.range[axis], tangent.along);
            let onwards = tangent.step(target - tangent.point)[axis] * along[axis].norm();
            let is_barred =
                share <= low && onwards < -self.slack() || share >= high && onwards > self.slack();
            let edge =
                look.normals[side].cross(&along[1 - axis]).try_normalize(1e-9 * along[axis].norm());
            let normal = edge.or(along[axis].try_normalize(0.0))?;
            (is_barred && !face.wraps[axis]).then_some(Gate { point: tangent.point, normal })
        })
    }

    /// Newton's method, to a gate or to an edge that comes before it. With no gate it takes the shortest way,
    /// and stops where the faces become tangent.
    fn close_in(&self, places: [Point2; 2], gate: Option<Gate>, most_steps: usize) -> (Look, bool) {
        let mut look = self.look(places);
        for step in 1..=most_steps {
            let Some(along) =
                look.crossing().try_normalize(if gate.is_some() { 1e-8 } else { TANGENT_SINE })
            else {
                break;
            };
            let Some(target) =
                look.aim(&gate.unwrap_or(Gate { point: look.middle(), normal: along }))
            else {
                break;
            };
            let target =
                self.barrier(&look, target).and_then(|edge| look.aim(&edge)).unwrap_or(target);
            let is_there = (target - look.middle()).norm()
                <= self.slack() / along.dot(&look.crossing()).max(1e-2);
            let is_enough = step == most_steps && look.crossing().norm() > 1e-2;
            if is_there && look.gap().norm() <= if is_enough { self.slack() } else { self.noise } {
                return (look, true);
            }
            look = self.towards(&look, target);
        }
        (look, false)
    }

    /// Where they cross in a gate, or at an edge short of it. Its direction is the gate's, as nearly as can be.
    pub fn crossing_in(&self, gate: Gate, places: [Point2; 2]) -> Option<Node> {
        let (look, has_converged) = self.close_in(places, Some(gate), 12);
        let along = look.crossing().try_normalize(1e-7).filter(|_| has_converged)?;
        Some(look.node(along * along.dot(&gate.normal).signum()))
    }

    /// What is found from two places that are near one another.
    pub fn contact_near(&self, places: [Point2; 2]) -> Option<Contact> {
        let (look, has_converged) = self.close_in(places, None, 30);
        match look.crossing().try_normalize(TANGENT_SINE) {
            Some(along) => has_converged.then(|| Contact::Crossing(look.node(along))),
            None => self.tangency_near(look),
        }
    }

    /// How the gap between the faces bends, and its slope.
    fn gap_form(&self, look: &Look) -> ([(f64, Vector); 2], Vector) {
        let sense = look.normals[0].dot(&look.normals[1]).signum();
        let [first, second]: [Matrix3<f64>; 2] =
            [0, 1].map(|side| self.faces[side].bending(look.places[side]));
        let slope = look.normals[0] - (look.normals[1] - second * look.gap()) * sense;
        let flat = 1e-4 * (first.norm() + second.norm() + 1.0 / self.size);
        let bends = principal(&(first - second * sense), look.normals[0]);
        (bends.map(|(bend, along)| (if bend.abs() <= flat { 0.0 } else { bend }, along)), slope)
    }

    fn tangency_near(&self, mut look: Look) -> Option<Contact> {
        for _ in 0..8 {
            let (bends, slope) = self.gap_form(&look);
            let bent = bends.iter().filter(|(bend, _)| *bend != 0.0);
            let step: Vector = bent.map(|(bend, along)| along * (along.dot(&slope) / bend)).sum();
            look = self.towards(&look, look.tangents[0].point - step);
            if step.norm() <= self.slack()
                && look.gap().cross(&look.normals[0]).norm() <= self.slack()
            {
                break;
            }
        }
        (look.gap().norm() <= self.slack() && look.crossing().norm() <= 10.0 * TANGENT_SINE)
            .then_some(())?;
        match self.gap_form(&look).0 {
            [(0.0, _), _] => Some(Contact::Overlap),
            [_, (0.0, along)] => Some(Contact::Touching(look.node(along))),
            [(first, along), (second, _)] if first * second > 0.0 => {
                Some(Contact::Point(look.node(along)))
            }
            // Two branches cross here, and each is found from elsewhere.
            _ => None,
        }
    }

    /// As [`Self::crossing_in`], along a curve on which they are tangent.
    pub fn touching_in(&self, gate: Gate, places: [Point2; 2]) -> Option<Node> {
        let mut look = self.towards(&self.look(places), gate.point);
        for steps_left in (0..10).rev() {
            let ([(bend, across), (_, along)], slope) = self.gap_form(&look);
            let from = look.tangents[0].point - across * (across.dot(&slope) / bend);
            let target =
                from + along * (gate.normal.dot(&(gate.point - from)) / gate.normal.dot(&along));
            let miss = (target - look.tangents[0].point).norm();
            let allowed = if steps_left == 0 { 50.0 * self.slack() } else { self.slack() / 20.0 };
            if miss <= allowed && look.gap().norm() <= allowed.min(5.0 * self.slack()) {
                return Some(look.node(along * along.dot(&gate.normal).signum()));
            }
            look = self.towards(&look, Some(target).filter(|_| miss < self.size)?);
        }
        None
    }

    pub fn holds(&self, places: [Point2; 2]) -> bool {
        (0..2).all(|side| self.faces[side].contains(places[side]))
    }

    /// Shares of the way from one node to another at which trimming may leave both faces: one between each two of its edges.
    pub fn untrimmed_shares(&self, from: &Node, to: &Node) -> Vec<f64> {
        let stretches = |side: usize| {
            self.faces[side]
                .domain
                .iter()
                .flat_map(move |it| it.stretches([from.places[side], to.places[side]]))
        };
        let mut ends: Vec<f64> = (0..2).flat_map(stretches).flatten().collect();
        ends.sort_by(f64::total_cmp);
        ends.array_windows().map(|[start, end]| start.midpoint(*end)).collect()
    }

    /// Whether trimming leaves all the way from one node to another.
    pub fn holds_between(&self, from: &Node, to: &Node) -> bool {
        (0..2).all(|side| {
            let domain = self.faces[side].domain.as_ref();
            domain.is_none_or(|it| {
                it.holds(to.places[side])
                    && it.stretches([from.places[side], to.places[side]]) == [[0.0, 1.0]]
            })
        })
    }

    pub fn is_at_edge(&self, node: &Node) -> bool {
        const NEAR: f64 = 1e-3;
        self.faces.iter().zip(node.places).any(|(face, place)| {
            let is_at_end =
                |axis: usize| face.range[axis].iter().any(|end| (place[axis] - end).abs() < NEAR);
            is_at_end(0)
                || is_at_end(1)
                || face.domain.as_ref().is_some_and(|it| it.is_near_edge(place, NEAR))
        })
    }
}
