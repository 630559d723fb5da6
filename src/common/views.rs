//! TAB4, the view definition table: the eight standard views, then the user's own, and the work spaces in
//! which tilted entities are defined. Entities point to blocks, so a block's axes never change.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Common, Table, pack_text, unpack_text};
use crate::geometry::{Frame, Vector};
use crate::text::{excerpt, is_same_name, listed};

/// The manual's block size. Its words for zoom and layout are zero.
pub const VIEW_WORDS: usize = 36;
const MATRIX_WORDS: usize = 9;
const FLAGS_WORD: usize = 17;
/// The front, and then the back.
const CLIP_WORDS: [usize; 2] = [18, 19];
const NUMBER_WORD: usize = 29;
const NAME_WORDS: std::ops::Range<usize> = 30..34;
const IS_CLIPPED: u64 = 1;
const IS_NAMED: u64 = 1 << 4;

/// A view, as the user knows it.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub number: u32,
    pub name: String,
    pub frame: Frame,
    /// The least and the greatest ZT that it shows.
    pub clip: Option<[f64; 2]>,
    block: ViewPointer,
}

impl View {
    pub const STANDARD_NAMES: [&str; 8] =
        ["FRONT", "TOP", "RIGHT", "BOTTOM", "LEFT", "BACK", "ISO_Z_UP", "ISO_Y_UP"];
    pub const HIGHEST_NUMBER: u32 = 9999;
    pub const LONGEST_NAME: usize = 32;

    pub fn is_standard(&self) -> bool {
        self.number as usize <= STANDARD_VIEWS.len()
    }

    /// `None` for a work space, or a view that has been deleted.
    fn read(words: &[u64], frame: Frame, block: ViewPointer) -> Option<Self> {
        let number =
            Some(f64::from_bits(words[NUMBER_WORD]) as u32).filter(|number| *number > 0)?;
        let own = || unpack_text(&words[NAME_WORDS], Self::LONGEST_NAME).unwrap_or_default();
        let name =
            Self::STANDARD_NAMES.get(number as usize - 1).map_or_else(own, |it| it.to_string());
        let [front, back] = CLIP_WORDS.map(|word| f64::from_bits(words[word]));
        let is_clipped = f64::from_bits(words[FLAGS_WORD]) as u64 & IS_CLIPPED != 0;
        let clip = is_clipped.then_some([back, front]);
        Some(Self { number, name: name.trim_end_matches('\0').to_owned(), frame, clip, block })
    }

    fn words(&self) -> [u64; VIEW_WORDS] {
        let mut words = [0; VIEW_WORDS];
        words[..MATRIX_WORDS].copy_from_slice(&matrix_words(&self.frame));
        let name = if self.is_standard() { "" } else { &self.name };
        let flags =
            IS_CLIPPED * u64::from(self.clip.is_some()) + IS_NAMED * u64::from(!name.is_empty());
        let [back, front] = self.clip.unwrap_or_default();
        let reals = [
            (FLAGS_WORD, flags as f64),
            (CLIP_WORDS[0], front),
            (CLIP_WORDS[1], back),
            (NUMBER_WORD, self.number.into()),
        ];
        reals.into_iter().for_each(|(word, real)| words[word] = real.to_bits());
        NAME_WORDS.zip(pack_text(name)).for_each(|(word, packed)| words[word] = packed);
        words
    }
}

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
        FLAGS_WORD => "flags: 1 Z-clip, 16 named",
        18 => "+ZT for Z-clip",
        19 => "-ZT for Z-clip",
        NUMBER_WORD => "view number (0 for a work space)",
        30..34 => "view name",
        _ => "reserved",
    }
}

/// TAB4 decoded, and searchable by orientation. Derived, and never filed.
#[derive(Clone, Debug, Default)]
pub(super) struct ViewIndex {
    frames: Vec<Frame>,
    by_matrix: FxHashMap<[u64; MATRIX_WORDS], ViewPointer>,
    numbered: BTreeMap<u32, View>,
}

impl ViewIndex {
    pub fn of(table: &Table) -> Self {
        let mut index = Self::default();
        for start in (0..table.len()).step_by(VIEW_WORDS) {
            if let Some(block) = table.read(start, VIEW_WORDS) {
                let axis = |at: usize| Vector::from_fn(|row, _| f64::from_bits(block[at + row]));
                index.push(Frame { x: axis(0), y: axis(3), z: axis(6) }, &block);
            }
        }
        index
    }

    fn push(&mut self, frame: Frame, words: &[u64]) -> ViewPointer {
        let pointer = ViewPointer(self.frames.len() as u32);
        self.frames.push(frame);
        self.numbered.extend(View::read(words, frame, pointer).map(|view| (view.number, view)));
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
            self.append_block(&Frame::looking_from(eye, up), number, "");
        }
    }

    fn append_block(&mut self, frame: &Frame, number: u32, name: &str) -> ViewPointer {
        let view = View {
            number,
            name: name.to_owned(),
            frame: *frame,
            clip: None,
            block: ViewPointer::MODEL,
        };
        self.tables.tab4.append(&view.words());
        Arc::make_mut(&mut self.views).push(*frame, &view.words())
    }

    /// With no number, it takes the first that is free. Returns the number.
    pub fn define_view(&mut self, name: &str, frame: &Frame, number: Option<u32>) -> Result<u32> {
        self.check_view_name(name)?;
        let is_free = |number: &u32| !self.views.numbered.contains_key(number);
        let number = number.or_else(|| (1..=View::HIGHEST_NUMBER).find(is_free));
        let number = number
            .with_context(|| format!("a part holds at most {} views", View::HIGHEST_NUMBER))?;
        ensure!(is_free(&number), "there is a view {number} already");
        self.append_block(frame, number, name);
        Ok(number)
    }

    pub fn check_view_name(&self, name: &str) -> Result<()> {
        let is_plain = name.starts_with(char::is_alphabetic) && !name.contains(char::is_control);
        ensure!(
            is_plain && name.len() <= View::LONGEST_NAME,
            "a view's name starts with a letter, and has at most {} bytes",
            View::LONGEST_NAME
        );
        let is_taken = self.views().any(|view| is_same_name(&view.name, name));
        ensure!(!is_taken, "there is a view named {} already", excerpt(name));
        Ok(())
    }

    /// `wanted` if that is free, and otherwise the first of `wanted_2`, `wanted_3` ... that is, cut to fit.
    pub fn unused_view_name(&self, wanted: &str) -> String {
        let taken: FxHashSet<String> = self.views().map(|view| view.name.to_uppercase()).collect();
        let stem = &wanted[..wanted.floor_char_boundary(View::LONGEST_NAME - "_9999".len())];
        let numbered = (2u32..).map(|number| format!("{stem}_{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| !taken.contains(&name.to_uppercase())).unwrap_or_default()
    }

    /// Stores a change of name or of clipping. A number of 0 deletes it, and leaves its axes as a work space.
    pub fn update_view(&mut self, view: &View) {
        self.tables.tab4.write(view.block.0 as usize * VIEW_WORDS, &view.words());
        self.index_views();
    }

    /// The view or work space with this orientation, defined now if there is none.
    pub fn work_space(&mut self, frame: &Frame) -> ViewPointer {
        if *frame == Frame::MODEL {
            return ViewPointer::MODEL;
        }
        match self.views.by_matrix.get(&matrix_words(frame)) {
            Some(pointer) => *pointer,
            None => self.append_block(frame, 0, ""),
        }
    }

    pub fn frame(&self, pointer: ViewPointer) -> Result<Frame> {
        let frame = self.views.frames.get(pointer.0 as usize).copied();
        frame.with_context(|| format!("TAB4 has no block {}", pointer.0))
    }

    /// In the order of their numbers.
    pub fn views(&self) -> impl Iterator<Item = &View> {
        self.views.numbered.values()
    }

    pub fn view(&self, number: u32) -> Result<&View> {
        self.views.numbered.get(&number).with_context(|| self.no_view(&number.to_string()))
    }

    /// By its number, its name, or as much of that as tells it from the others.
    pub fn find_view(&self, word: &str) -> Result<&View> {
        if let Ok(number) = word.parse() {
            return self.view(number);
        }
        let upper = word.to_uppercase();
        let starting: Vec<&View> =
            self.views().filter(|it| it.name.to_uppercase().starts_with(&upper)).collect();
        let exact = starting.iter().find(|view| is_same_name(&view.name, word));
        exact
            .or(starting.first().filter(|_| starting.len() == 1))
            .copied()
            .with_context(|| self.no_view(word))
    }

    fn no_view(&self, word: &str) -> String {
        let known: Vec<String> =
            self.views().map(|it| format!("{} {}", it.number, excerpt(&it.name))).collect();
        format!("there is no view {}; the views are {}", excerpt(word), listed(&known))
    }

    /// The axes along which the work view is seen.
    pub fn sight(&self) -> Frame {
        self.view(self.modals.work_view).map_or(Frame::MODEL, |view| view.frame)
    }

    /// The axes along which positions are given and curves are built: the work space's, or else the work view's.
    pub fn work_frame(&self) -> Frame {
        let space = self.modals.viewing.work_space.filter(|_| self.modals.layout == 0);
        self.view(space.unwrap_or(self.modals.work_view)).map_or(Frame::MODEL, |view| view.frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn view_eight_has_y_up_and_x_and_z_thirty_degrees_below_the_horizontal() {
        let view = Common::new().view(8).unwrap().frame;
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
