//! The ends of curves, indexed by place so that a chain is followed in time that suits its length.

use rustc_hash::FxHashMap;

use crate::common::Pointer;
use crate::geometry::{self, Point};

#[derive(Clone, Copy, Debug)]
pub struct OpenCurve {
    pub pointer: Pointer,
    /// Its start, then its end.
    pub ends: [Point; 2],
    /// The diagonal of its extents.
    pub size: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    /// A place in [`Junctions::curves`].
    pub curve: usize,
    /// 0 for the start, and 1 for the end.
    pub side: usize,
}

impl End {
    pub fn opposite(self) -> Self {
        Self { side: 1 - self.side, ..self }
    }
}

/// The bits of three whole numbers of cells. Reals reach coordinates that integers would not.
type Cell = [u64; 3];

pub struct Junctions {
    pub curves: Vec<OpenCurve>,
    tolerance: f64,
    cells: FxHashMap<Cell, Vec<End>>,
}

impl Junctions {
    pub fn of(curves: Vec<OpenCurve>, tolerance: f64) -> Self {
        let mut junctions = Self { curves, tolerance, cells: FxHashMap::default() };
        for end in junctions.ends() {
            let cell = junctions.place(end).coords.map(|value| junctions.cell_number(value));
            junctions.cells.entry(cell.into()).or_default().push(end);
        }
        junctions
    }

    pub fn ends(&self) -> impl Iterator<Item = End> + use<> {
        (0..self.curves.len()).flat_map(|curve| [0, 1].map(|side| End { curve, side }))
    }

    pub fn place(&self, end: End) -> Point {
        self.curves[end.curve].ends[end.side]
    }

    /// The other ends that are at this one.
    pub fn meeting(&self, end: End) -> Vec<End> {
        let place = self.place(end);
        let cells = self.cells_about(place);
        let near = cells.iter().filter_map(|cell| self.cells.get(cell)).flatten().copied();
        near.filter(|other| *other != end && coincide(place, self.place(*other), self.tolerance))
            .collect()
    }

    /// As [`Self::meeting`], but each end is given only once, however many curves meet it.
    pub fn take_meeting(&mut self, end: End) -> Vec<End> {
        let (place, mut taken) = (self.place(end), Vec::new());
        for cell in self.cells_about(place) {
            let Some(ends) = self.cells.get_mut(&cell) else { continue };
            taken.extend(ends.extract_if(.., |other| {
                coincide(place, self.curves[other.curve].ends[other.side], self.tolerance)
            }));
        }
        taken
    }

    /// Cells are wide, so that the tolerance about most places lies in one of them.
    fn cell_number(&self, coordinate: f64) -> u64 {
        ((coordinate / (16.0 * self.tolerance)).round() + 0.0).to_bits()
    }

    fn cells_about(&self, place: Point) -> Vec<Cell> {
        let [xs, ys, zs] = [place.x, place.y, place.z].map(|value| {
            [value - self.tolerance, value + self.tolerance].map(|edge| self.cell_number(edge))
        });
        let mut cells: Vec<Cell> =
            (0..8).map(|corner| [xs[corner & 1], ys[corner >> 1 & 1], zs[corner >> 2]]).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}

pub fn coincide(first: Point, second: Point, tolerance: f64) -> bool {
    (second - first).norm() <= tolerance + geometry::tolerance(0.0, first.coords.amax())
}
