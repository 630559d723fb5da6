//! Lines of U and V between which a face is nearly flat.

use super::Tangent;
use super::face::{Face, place};
use crate::geometry::{Bounds, Point, Point2, Vector, Vector2};

/// No interval is cut up more often, whatever the surface does.
const DEEPEST: u32 = 7;
/// No real face turns enough to need more. One whose normals are mostly rounding error would go on for ever.
const LINES_TO_A_SPAN: usize = 16;
const SPARE_LINES: usize = 256;
/// In radians: how far a face may turn across a cell in which a search starts.
const CELL_TURN: f64 = 0.45;

/// How nearly flat a cell must be.
#[derive(Clone, Copy, Debug)]
pub struct Flatness {
    /// The distance of a line of U or V from its chord.
    pub sag: f64,
    pub turn: f64,
}

impl Flatness {
    pub fn by_turn(turn: f64) -> Self {
        Self { sag: f64::INFINITY, turn }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub bounds: Bounds,
    /// Its lowest and its highest place.
    pub corners: [Point2; 2],
}

impl Cell {
    /// A little off its middle, where a symmetric search would stand still.
    pub fn start(&self) -> Point2 {
        let [low, high] = self.corners;
        low + (high - low).component_mul(&Vector2::new(0.46, 0.43))
    }
}

/// Zero if either is null.
fn turn(first: Vector, second: Vector) -> f64 {
    first.cross(&second).norm().atan2(first.dot(&second))
}

impl Face<'_> {
    /// For U, and for V.
    pub(super) fn grid(&self, flatness: Flatness) -> [Vec<f64>; 2] {
        [0, 1].map(|axis| {
            let breaks = self.breaks(axis);
            let most = match flatness.sag.is_finite() {
                true => usize::MAX,
                false => SPARE_LINES + LINES_TO_A_SPAN * breaks.len(),
            };
            let lines = |deepest: u32| self.lines(axis, &breaks, flatness, deepest, most);
            (0..=DEEPEST).rev().find_map(lines).unwrap_or(breaks)
        })
    }

    /// `None` if there would be more than `most`.
    fn lines(
        &self,
        axis: usize,
        breaks: &[f64],
        flatness: Flatness,
        deepest: u32,
        most: usize,
    ) -> Option<Vec<f64>> {
        let (probes, mut lines) = (self.probes(1 - axis), vec![self.range[axis][0]]);
        let mut waiting: Vec<_> = breaks.array_windows().rev().map(|range| (*range, 0)).collect();
        while let Some((range @ [from, to], depth)) = waiting.pop() {
            let excess = |other: &f64| self.excess(axis, range, *other, flatness);
            let parts = probes.iter().map(excess).fold(1.0, f64::max).ceil().min(4.0);
            if parts == 1.0 || depth >= deepest || to - from < 1e-6 {
                (lines.len() < most).then(|| lines.push(to))?;
                continue;
            }
            let ends: Vec<f64> = crate::geometry::steps(range, parts as usize).collect();
            waiting.extend(ends.array_windows().rev().map(|range| (*range, depth + 1)));
        }
        Some(lines)
    }

    /// Into how many parts a stretch of a line of U or V should be cut.
    fn excess(&self, axis: usize, [from, to]: [f64; 2], other: f64, flatness: Flatness) -> f64 {
        // A hair within, as the ends may be on a crease. An offset turns as its sheet does, whose derivatives are exact.
        let places =
            [1e-5, 0.5, 1.0 - 1e-5].map(|share| place(axis, from + (to - from) * share, other));
        let [start, middle, end] = places.map(|place| {
            let own = self.on_sheet(place);
            let normal = own.normal().unwrap_or_else(|| self.normal(place));
            (Tangent { point: own.point + normal * self.offset, ..own }, normal)
        });
        let is_pole = middle.0.along[axis].norm() < 1e-6 * middle.0.along[1 - axis].norm();
        let turns = [start, end].map(|(tangent, normal)| {
            let bend = if is_pole { 0.0 } else { turn(tangent.along[axis], middle.0.along[axis]) };
            (bend, turn(normal, middle.1))
        });
        let (bend, twist) = (2.0 * turns[0].0.max(turns[1].0), 2.0 * turns[0].1.max(turns[1].1));
        let length =
            (middle.0.point - start.0.point).norm() + (end.0.point - middle.0.point).norm();
        (bend.max(twist) / flatness.turn).max((length * bend / 8.0 / flatness.sag).sqrt())
    }

    /// Together they hold the face.
    pub(super) fn cells(&self) -> Vec<Cell> {
        let [us, vs] = self.grid(Flatness::by_turn(CELL_TURN)).map(|lines| halved(&lines));
        let row = |v: &f64| us.iter().map(|u| self.point(Point2::new(*u, *v))).collect();
        let points: Vec<Vec<Point>> = vs.iter().map(row).collect();
        let cell = |column: usize, row: usize| {
            let at = |across: usize, up: usize| points[row + up][column + across];
            let sag = |ends: [Point; 3]| (ends[1] - nalgebra::center(&ends[0], &ends[2])).norm();
            let sags = (0..3).flat_map(|line| {
                [[0, 1, 2].map(|it| at(it, line)), [0, 1, 2].map(|it| at(line, it))]
            });
            let bounds = Bounds::around((0..9).map(|index| at(index % 3, index / 3)));
            Cell {
                bounds: bounds
                    .grown(1.5 * sags.map(sag).fold(0.0, f64::max) + 1e-6 * bounds.diagonal()),
                corners: [0, 2].map(|step| Point2::new(us[column + step], vs[row + step])),
            }
        };
        let starts = |lines: &[f64]| (0..lines.len() - 1).step_by(2);
        starts(&vs)
            .flat_map(|row| starts(&us).map(move |column| (column, row)))
            .map(|(column, row)| cell(column, row))
            .collect()
    }
}

/// With one more between each two.
pub(super) fn halved(lines: &[f64]) -> Vec<f64> {
    let pairs = lines.array_windows().flat_map(|[from, to]| [*from, from.midpoint(*to)]);
    pairs.chain(lines.last().copied()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::surface::{Basis, NurbsSurface};
    use crate::geometry::surfaces::domain::Domain;
    use crate::geometry::surfaces::{Patch, Sheet};

    #[test]
    fn a_wild_control_point_does_not_make_an_endless_grid() {
        let knots = vec![0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 3.0];
        let mut controls: Vec<Point> = (0..36)
            .map(|it| Point::new(f64::from(it % 6), f64::from(it / 6), f64::from(it % 5)))
            .collect();
        controls[14] = Point::new(1e21, 2.0, 5e17);
        let bases = [0, 1].map(|_| Basis { degree: 3, knots: knots.clone() });
        let patch = Patch::from(Sheet::Spline(NurbsSurface::new(bases, controls, vec![]).unwrap()));
        let lines = patch.whole(Domain::COARSE).grid(Flatness::by_turn(0.1));
        assert!(lines.iter().all(|it| (4..=320).contains(&it.len())), "{}", lines[0].len());
    }
}
