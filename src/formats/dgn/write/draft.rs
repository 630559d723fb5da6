//! Elements in the making. Everything here is in UORs.

use nalgebra::Matrix3;

use crate::formats::dgn::element::{COMPONENT_BIT, HEADER_BYTES, kind, property};
use crate::formats::dgn::numbers::{self, PER_DEGREE, WHOLE};
use crate::formats::dgn::palette::Look;
use crate::geometry::{Bounds, Frame, Point};

pub const LONGEST_ELEMENT_BYTES: usize = 2 * 768;
/// With its header and all its components.
const LONGEST_COMPLEX_BYTES: usize = 2 * 65_535;

/// What the header of every graphic element holds, but for its range.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub level: u8,
    pub graphic_group: u16,
    pub properties: u16,
    pub look: Look,
    pub linkages: Vec<u8>,
}

impl Heading {
    /// For the components that one entity is split into: linkages and flags stay on the header.
    pub fn of_component(&self) -> Self {
        Self { properties: self.properties & property::CLASS, linkages: Vec::new(), ..*self }
    }

    pub fn flagged_as_hole(&self, is_hole: bool) -> Self {
        let hole = if is_hole { property::HOLE } else { 0 };
        Self { properties: self.properties & !property::HOLE | hole, ..self.clone() }
    }

    pub fn in_class(&self, class: u16) -> Self {
        Self { properties: self.properties & !property::CLASS | class, ..self.clone() }
    }
}

/// A whole element, with its components if it has any.
#[derive(Clone, Debug)]
pub struct Built {
    pub bytes: Vec<u8>,
    pub range: Bounds,
    /// Itself and its descendants.
    pub elements: usize,
    /// A bit for each level, and for each class, that it uses.
    pub levels: u64,
    pub classes: u16,
}

impl Built {
    /// An element that is as it was read.
    pub fn verbatim(bytes: Vec<u8>, range: Bounds) -> Self {
        Self { bytes, range, elements: 1, levels: 0, classes: 0 }
    }

    pub fn kind(&self) -> u8 {
        self.bytes[1]
    }

    /// Components one after another, as one run.
    pub fn joined(components: Vec<Self>) -> Self {
        let mut all = Self { elements: 0, ..Self::verbatim(Vec::new(), Bounds::EMPTY) };
        for mut component in components {
            component.bytes[0] |= COMPONENT_BIT;
            all.bytes.extend(component.bytes);
            all.range.merge(&component.range);
            all.elements += component.elements;
            all.levels |= component.levels;
            all.classes |= component.classes;
        }
        all
    }
}

/// Parts components into runs that each fit under one header. One that is too long to go under any
/// is a run of its own, which [`fits_under_header`] then refuses.
pub fn batches(components: Vec<Built>) -> Vec<Vec<Built>> {
    let (mut batches, mut batch, mut length) = (Vec::new(), Vec::new(), 0);
    for component in components {
        if length > 0 && !fits(length + component.bytes.len()) {
            batches.push(std::mem::take(&mut batch));
            length = 0;
        }
        length += component.bytes.len();
        batch.push(component);
    }
    batches.push(batch);
    batches
}

pub fn fits_under_header(components: &[Built]) -> bool {
    fits(components.iter().map(|component| component.bytes.len()).sum())
}

fn fits(bytes: usize) -> bool {
    bytes + LONGEST_ELEMENT_BYTES <= LONGEST_COMPLEX_BYTES
}

/// What did not go into an element as it was given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strain {
    pub is_rounded: bool,
    pub is_clamped: bool,
}

pub struct Draft {
    bytes: Vec<u8>,
    is_3d: bool,
    /// Grown by each point that is put in.
    pub range: Bounds,
    pub strain: Strain,
}

impl Draft {
    pub fn new(kind: u8, is_3d: bool) -> Self {
        let mut bytes = vec![0; HEADER_BYTES];
        bytes[1] = kind;
        Self { bytes, is_3d, range: Bounds::EMPTY, strain: Strain::default() }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    pub fn word(&mut self, word: u16) {
        self.bytes(&word.to_le_bytes());
    }

    fn whole(&mut self, value: f64) -> i32 {
        self.strain.is_clamped |= !(-WHOLE - 1.0..=WHOLE).contains(&value.round());
        value.round() as i32
    }

    pub fn long(&mut self, value: f64) {
        let whole = self.whole(value);
        self.bytes(&numbers::long_bytes(whole));
    }

    pub fn plain_long(&mut self, value: f64) {
        let whole = self.whole(value);
        self.bytes(&whole.to_le_bytes());
    }

    pub fn double(&mut self, value: f64) {
        self.bytes(&numbers::double_bytes(value));
    }

    pub fn fraction(&mut self, value: f64) {
        self.long(value.clamp(-1.0, 1.0) * WHOLE);
    }

    pub fn angle(&mut self, radians: f64) {
        self.long((radians.to_degrees() * PER_DEGREE).round().rem_euclid(360.0 * PER_DEGREE));
    }

    fn axes(&self) -> usize {
        2 + usize::from(self.is_3d)
    }

    /// A point that is no part of the picture.
    pub fn hidden_point(&mut self, point: Point) {
        (0..self.axes()).for_each(|axis| self.long(point[axis]));
    }

    pub fn point(&mut self, point: Point) {
        let rounded = point.map(f64::round);
        self.strain.is_rounded |= (point - rounded).amax() > 1e-3;
        self.range.include(rounded);
        self.hidden_point(point);
    }

    pub fn points(&mut self, points: &[Point]) {
        self.word(points.len() as u16);
        points.iter().for_each(|point| self.point(*point));
    }

    pub fn double_point(&mut self, point: Point) {
        (0..self.axes()).for_each(|axis| self.double(point[axis]));
    }

    pub fn orientation(&mut self, frame: &Frame) {
        if self.is_3d {
            numbers::quaternion_of_frame(frame).into_iter().for_each(|part| self.fraction(part));
        } else {
            self.angle(frame.x.y.atan2(frame.x.x));
        }
    }

    /// Row by row, in longs of which `unit` stands for 1.
    pub fn matrix(&mut self, matrix: &Matrix3<f64>, unit: f64) {
        let size = self.axes();
        (0..size * size).for_each(|index| self.long(matrix[(index / size, index % size)] * unit));
    }

    /// Nine doubles, row by row. In the plane only the first four are used.
    pub fn double_matrix(&mut self, matrix: &Matrix3<f64>) {
        let size = self.axes();
        let value =
            |index| if index < size * size { matrix[(index / size, index % size)] } else { 0.0 };
        (0..9).for_each(|index| self.double(value(index)));
    }

    pub fn has_room_for(&self, linkages: &[u8]) -> bool {
        self.bytes.len() + linkages.len() <= LONGEST_ELEMENT_BYTES
    }

    fn range_bytes(&self) -> Vec<u8> {
        let mut range =
            if self.range.is_empty() { Bounds::around([Point::origin()]) } else { self.range };
        if !self.is_3d {
            (range.min.z, range.max.z) = (f64::MIN, f64::MAX);
        }
        let (low, high) =
            (range.min.map(|it| (it + 1e-3).floor()), range.max.map(|it| (it - 1e-3).ceil()));
        let offset_binary = |value: &f64| numbers::long_bytes(*value as i32 ^ i32::MIN);
        low.iter().chain(high.iter()).flat_map(offset_binary).collect()
    }

    pub fn finish(mut self, heading: &Heading) -> Built {
        self.bytes.resize(self.bytes.len().next_multiple_of(2), 0);
        let to_linkages = (self.bytes.len() - 32) / 2;
        self.bytes.extend(&heading.linkages);
        self.bytes.resize(self.bytes.len().next_multiple_of(2), 0);
        let flag = if heading.linkages.is_empty() { 0 } else { property::HAS_LINKAGES };
        let properties = heading.properties | property::NEW | flag;
        let display = [heading.graphic_group, to_linkages as u16, properties, heading.look.word()];
        let to_follow = (self.bytes.len() / 2 - 2) as u16;
        let range = self.range_bytes();
        self.bytes[0] = heading.level;
        self.bytes[2..4].copy_from_slice(&to_follow.to_le_bytes());
        self.bytes[4..28].copy_from_slice(&range);
        self.bytes[28..36].copy_from_slice(display.map(u16::to_le_bytes).as_flattened());
        let (levels, classes) = (1 << heading.level >> 1, 1 << (properties & property::CLASS));
        Built { levels, classes, ..Built::verbatim(self.bytes, self.range) }
    }
}

/// Puts components after their header, and their length in the place that it has left for that.
pub fn attach(mut header: Built, components: Built) -> Built {
    header.bytes.extend(components.bytes);
    let words = header.bytes.len() / 2;
    if matches!(header.kind(), kind::SPLINE | kind::SPLINE_SURFACE | kind::RASTER) {
        header.bytes[36..40].copy_from_slice(&numbers::long_bytes(words as i32 - 20));
    } else {
        header.bytes[36..38].copy_from_slice(&((words - 19) as u16).to_le_bytes());
    }
    header.elements += components.elements;
    header.levels |= components.levels;
    header.classes |= components.classes;
    header
}
