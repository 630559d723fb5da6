//! Type 86 (ours): a dimension from another system, drawn by the picture that came with it.

use anyhow::Result;

use super::Placement;
use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::Pointer;
use crate::geometry::{Affine, Frame, Point, Vector};

#[derive(Clone, Debug, PartialEq)]
pub struct Dimension {
    pub frame: Frame,
    /// The template that holds its lines, arrows and text.
    pub picture: Pointer,
    /// How far it has moved since the picture was made.
    pub offset: Vector,
    /// DXF's dimension type, with its flag bits.
    pub kind: u8,
    /// What it measures, in model space, each under its DXF group code.
    pub points: Vec<(u8, Point)>,
    /// Its leader length and angles in degrees, likewise.
    pub values: Vec<(u8, f64)>,
    /// Replaces the measurement, for which `<>` stands; empty for the measurement alone.
    pub text: String,
    pub style: String,
}

impl Figure for Dimension {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        Ok(Self {
            frame: heading.frame,
            picture: words.pointer("pointer to picture")?,
            offset: words.vector("offset of picture")?,
            kind: words.integer("kind of dimension")?,
            points: words.list("number of points", |words| {
                Ok((words.integer("role of point")?, words.point(["X", "Y", "Z"])?))
            })?,
            values: words.list("number of values", |words| {
                Ok((words.integer("role of value")?, words.real("value")?))
            })?,
            text: words.text("text")?,
            style: words.text("style name")?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.pointer(self.picture);
        words.reals(&self.offset);
        words.integer(self.kind);
        words.count(self.points.len());
        for (role, point) in &self.points {
            words.integer(*role);
            words.reals(point.iter());
        }
        words.count(self.values.len());
        for (role, value) in &self.values {
            words.integer(*role);
            words.real(*value);
        }
        words.text(&self.text);
        words.text(&self.style);
    }

    fn type_name(&self) -> &'static str {
        "dimension"
    }

    fn facts(&self) -> Vec<Fact> {
        let kind = match self.kind & 0x0F {
            0 => "linear",
            1 => "parallel",
            2 | 5 => "angular",
            3 => "diameter",
            4 => "radius",
            6 => "coordinate",
            _ => "other",
        };
        let mut facts = vec![("kind", kind.to_owned())];
        facts.extend((!self.text.is_empty()).then(|| ("text", self.text.clone())));
        facts
    }

    fn strokes(&self, _: &mut dyn FnMut(Stroke)) {}

    /// Its picture can only be moved. [`super::Shape::place`] sees to the rest.
    fn transform(&mut self, by: &Affine) {
        self.offset += by.translation;
        self.points.iter_mut().for_each(|(_, point)| *point += by.translation);
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.frame)
    }

    fn placement(&self) -> Option<Placement> {
        Some(Placement::single(self.picture, Affine::IDENTITY.moved(self.offset)))
    }

    fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        visit(&mut self.picture);
    }
}
