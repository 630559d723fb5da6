//! TAB4, the view definition table: the eight standard views, then the work spaces in which
//! tilted entities are defined.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;

use super::{Common, Table};
use crate::geometry::{Frame, Vector};

/// The manual's block size. Its words for zoom, clipping and layout are zero.
pub const VIEW_WORDS: usize = 36;
const MATRIX_WORDS: usize = 9;
const NUMBER_WORD: usize = 29;

/// A block's place in TAB4, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewPointer(pub u32);

impl ViewPointer {
    pub const MODEL: Self = Self(0);
}

/// Views 1 to 8, each as the direction towards the eye and the direction that is up.
const STANDARD_VIEWS: [(Vector, Vector); 8] = [
    (Vector::new(0.0, 0.0, 1.0), Frame::MODEL.y),
    (Vector::new(0.0, 1.0, 0.0), Vector::new(0.0, 0.0, -1.0)),
    (Vector::new(1.0, 0.0, 0.0), Frame::MODEL.y),
    (Vector::new(0.0, -1.0, 0.0), Frame::MODEL.z),
    (Vector::new(-1.0, 0.0, 0.0), Frame::MODEL.y),
    (Vector::new(0.0, 0.0, -1.0), Frame::MODEL.y),
    (Vector::new(1.0, -1.0, 1.0), Frame::MODEL.z),
    (Vector::new(1.0, 1.0, 1.0), Frame::MODEL.y),
];

pub fn view_word_meaning(offset: usize) -> &'static str {
    match offset {
        0..3 => "XT axis, in model space",
        3..6 => "YT axis, in model space",
        6..MATRIX_WORDS => "ZT axis, in model space",
        MATRIX_WORDS..12 => "translation",
        NUMBER_WORD => "view number (0 for a work space)",
        _ => "reserved",
    }
}

/// TAB4 decoded, and searchable by orientation. Derived, and never filed.
#[derive(Clone, Debug, Default)]
pub(super) struct ViewIndex {
    frames: Vec<Frame>,
    by_matrix: FxHashMap<[u64; MATRIX_WORDS], ViewPointer>,
}

impl ViewIndex {
    pub fn of(table: &Table) -> Self {
        let mut index = Self::default();
        for start in (0..table.len()).step_by(VIEW_WORDS) {
            if let Some(block) = table.read(start, VIEW_WORDS) {
                let axis = |at: usize| Vector::from_fn(|row, _| f64::from_bits(block[at + row]));
                index.push(Frame { x: axis(0), y: axis(3), z: axis(6) });
            }
        }
        index
    }

    fn push(&mut self, frame: Frame) -> ViewPointer {
        let pointer = ViewPointer(self.frames.len() as u32);
        self.frames.push(frame);
        self.by_matrix.entry(matrix_words(&frame)).or_insert(pointer);
        pointer
    }

    pub fn check(&self, table: &Table) -> Result<()> {
        let whole = table.len() == self.frames.len() * VIEW_WORDS;
        ensure!(whole && self.frames.len() >= STANDARD_VIEWS.len(), "TAB4 is cut short");
        for (index, Frame { x, y, z }) in self.frames.iter().enumerate() {
            let error = (x.cross(y) - z).norm() + (x.norm() - 1.0).abs() + (y.norm() - 1.0).abs();
            ensure!(error < 1e-6, "the axes of TAB4 block {index} are not a rotation");
        }
        Ok(())
    }
}

fn matrix_words(frame: &Frame) -> [u64; MATRIX_WORDS] {
    let axes = [frame.x, frame.y, frame.z];
    // Adding zero turns -0 into 0, so that equal frames have equal words.
    std::array::from_fn(|word| (axes[word / 3][word % 3] + 0.0).to_bits())
}

impl Common {
    pub(super) fn define_standard_views(&mut self) {
        for (number, (eye, up)) in (1..).zip(STANDARD_VIEWS) {
            self.define_view(&Frame::looking_from(eye, up), number);
        }
    }

    fn define_view(&mut self, frame: &Frame, number: u32) -> ViewPointer {
        let mut block = [0; VIEW_WORDS];
        block[..MATRIX_WORDS].copy_from_slice(&matrix_words(frame));
        block[NUMBER_WORD] = f64::from(number).to_bits();
        self.tables.tab4.append(&block);
        Arc::make_mut(&mut self.views).push(*frame)
    }

    /// The view or work space with this orientation, defined now if there is none.
    pub fn work_space(&mut self, frame: &Frame) -> ViewPointer {
        if *frame == Frame::MODEL {
            return ViewPointer::MODEL;
        }
        match self.views.by_matrix.get(&matrix_words(frame)) {
            Some(pointer) => *pointer,
            None => self.define_view(frame, 0),
        }
    }

    pub fn frame(&self, pointer: ViewPointer) -> Result<Frame> {
        let frame = self.views.frames.get(pointer.0 as usize).copied();
        frame.with_context(|| format!("TAB4 has no block {}", pointer.0))
    }

    pub fn view(&self, number: u32) -> Result<Frame> {
        let last = STANDARD_VIEWS.len() as u32;
        ensure!(
            (1..=last).contains(&number),
            "there is no view {number}: the views are 1 to {last}"
        );
        self.frame(ViewPointer(number - 1))
    }

    pub fn work_view(&self) -> Frame {
        self.view(self.modals.work_view).unwrap_or(Frame::MODEL)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn view_eight_has_y_up_and_x_and_z_thirty_degrees_below_the_horizontal() {
        let view = Common::new().view(8).unwrap();
        let degrees = |axis| {
            let seen = view.vector_to_local(axis);
            seen.y.atan2(seen.x).to_degrees()
        };
        assert!((degrees(Vector::x()) + 30.0).abs() < 1e-12);
        assert!((degrees(Vector::y()) - 90.0).abs() < 1e-12);
        assert!((degrees(Vector::z()) + 150.0).abs() < 1e-12);
    }

    #[test]
    fn a_work_space_is_defined_once() {
        let mut common = Common::new();
        let tilted = Frame::about_normal(Vector::new(1.0, 2.0, 3.0)).unwrap();
        assert_eq!(common.work_space(&tilted), ViewPointer(8));
        assert_eq!(common.work_space(&tilted), ViewPointer(8));
        assert_eq!(common.frame(ViewPointer(8)).unwrap(), tilted);
    }
}
