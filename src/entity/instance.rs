//! Type 41 form 2, an instance of a template; and type 70, a schematic element, which has the same words.

use anyhow::{Result, ensure};
use nalgebra::Matrix3;

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::Pointer;
use crate::geometry::{Affine, Bounds, Frame, Vector};
use crate::text::numbers;

/// Copies at even steps along one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    /// At least 1.
    pub count: u32,
    pub step: Vector,
}

impl Repeat {
    pub const ONCE: Self = Self { count: 1, step: Vector::new(0.0, 0.0, 0.0) };
}

/// Where a template is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub template: Pointer,
    /// From the template's own coordinates, so it allows for the base point.
    pub matrix: Affine,
    /// Columns, then rows.
    pub array: [Repeat; 2],
}

impl Placement {
    pub fn single(template: Pointer, matrix: Affine) -> Self {
        Self { template, matrix, array: [Repeat::ONCE; 2] }
    }

    pub fn copy_count(&self) -> u64 {
        self.array.iter().map(|repeat| u64::from(repeat.count)).product()
    }

    fn copy(&self, column: u32, row: u32) -> Affine {
        let [columns, rows] = self.array;
        self.matrix.moved(columns.step * f64::from(column) + rows.step * f64::from(row))
    }

    pub fn copies(&self) -> impl Iterator<Item = Affine> {
        let [columns, rows] = self.array.map(|repeat| repeat.count);
        (0..rows).flat_map(move |row| (0..columns).map(move |column| self.copy(column, row)))
    }

    /// A box around every copy, given one around the template.
    pub fn bounds(&self, template: &Bounds) -> Bounds {
        let [last_column, last_row] = self.array.map(|repeat| repeat.count - 1);
        let mut bounds = Bounds::EMPTY;
        for (column, row) in [(0, 0), (last_column, 0), (0, last_row), (last_column, last_row)] {
            bounds.merge(&template.placed(&self.copy(column, row)));
        }
        bounds
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// The plane in which it was turned.
    pub frame: Frame,
    pub placement: Placement,
    /// Notes that fill in the template's fields. They are already in place.
    pub fields: Vec<Pointer>,
    pub is_element: bool,
}

impl Instance {
    pub(super) const ELEMENT_TYPE_NUMBER: u8 = 70;

    pub fn of(frame: Frame, placement: Placement) -> Self {
        Self { frame, placement, fields: Vec::new(), is_element: false }
    }
}

impl Figure for Instance {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let template = words.pointer("pointer to master")?;
        let mut column = || words.vector("rotation and scaling matrix");
        let matrix = Affine {
            linear: Matrix3::from_columns(&[column()?, column()?, column()?]),
            translation: words.vector("translation")?,
        };
        let mut repeat = |meaning| {
            let count = words.integer(meaning)?;
            ensure!(count > 0, "its {meaning} is 0");
            Ok(Repeat { count, step: words.vector("step between copies")? })
        };
        let array = [repeat("number of columns")?, repeat("number of rows")?];
        Ok(Self {
            frame: heading.frame,
            is_element: heading.kind == Self::ELEMENT_TYPE_NUMBER,
            placement: Placement { template, matrix, array },
            fields: words.list("number of fields", |words| words.pointer("pointer to field"))?,
        })
    }

    fn write(&self, words: &mut Writer) {
        let Placement { template, matrix, array } = &self.placement;
        words.pointer(*template);
        words.reals(&matrix.linear);
        words.reals(&matrix.translation);
        for repeat in array {
            words.integer(repeat.count);
            words.reals(&repeat.step);
        }
        words.pointers(&self.fields);
    }

    fn type_name(&self) -> &'static str {
        if self.is_element { "element" } else { "instance" }
    }

    fn own_type_number(&self) -> Option<u8> {
        self.is_element.then_some(Self::ELEMENT_TYPE_NUMBER)
    }

    fn facts(&self) -> Vec<Fact> {
        let Placement { matrix, array, .. } = &self.placement;
        let scales: Vec<f64> = matrix.linear.column_iter().map(|axis| axis.norm()).collect();
        vec![
            ("origin", numbers(&matrix.translation)),
            ("scale", numbers(&scales)),
            ("columns and rows", format!("{}, {}", array[0].count, array[1].count)),
        ]
    }

    fn strokes(&self, _: &mut dyn FnMut(Stroke)) {}

    fn transform(&mut self, by: &Affine) {
        self.frame = self.frame.following(by);
        self.placement.matrix = by.after(&self.placement.matrix);
        self.placement.array.iter_mut().for_each(|repeat| repeat.step = by.vector(repeat.step));
    }

    fn form(&self) -> Option<u8> {
        Some(2)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.frame)
    }

    fn placement(&self) -> Option<Placement> {
        Some(self.placement)
    }

    fn owned(&self) -> &[Pointer] {
        &self.fields
    }

    fn owned_mut(&mut self) -> Option<&mut Vec<Pointer>> {
        Some(&mut self.fields)
    }

    fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        visit(&mut self.placement.template);
        self.fields.iter_mut().for_each(visit);
    }
}
