//! Schematics: type 71, the net; and the pins of type 70, the element, which is an instance of a symbol.

use anyhow::Result;

use super::shape::{Fact, Figure, Heading};
use super::templates::Template;
use super::words::{Reader, Writer};
use super::{Circle, Entity, Instance, Line, Note, Shape, Stroke};
use crate::common::{Common, Entry};
use crate::geometry::{Affine, Frame, Point};
use crate::text::is_same_name;

/// The attribute that makes a point of a symbol a pin, and the tags of an element's fields.
pub const PIN: &str = "PIN";
pub const NAME: &str = "NAME";
pub const VALUE: &str = "VALUE";

/// The wires of one signal.
#[derive(Clone, Debug, PartialEq)]
pub struct Net {
    /// Its text is the signal's name, and its height sizes the junctions.
    pub label: Note,
    /// Where it ends on pins. A pin is on the net for as long as it is at one of these.
    pub terminals: Vec<Point>,
    pub wires: Vec<[Point; 2]>,
    pub junctions: Vec<Point>,
}

impl Net {
    fn shapes(&self) -> Vec<Shape> {
        let wires = self.wires.iter().map(|&[start, end]| Line { start, end }.into());
        let dot =
            |at: &Point| Circle::whole(self.label.plane.frame, *at, self.label.height / 6.0).into();
        let label = Some(self.label.clone().into()).filter(|_| !self.label.text.is_empty());
        wires.chain(self.junctions.iter().map(dot)).chain(label).collect()
    }
}

impl Figure for Net {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let end = |words: &mut Reader<'_>| words.point(["X", "Y", "Z"]);
        Ok(Self {
            terminals: words.points("number of pins in net")?,
            wires: words.list("number of wires", |words| Ok([end(words)?, end(words)?]))?,
            junctions: words.points("number of junctions")?,
            label: Note::read(words, heading)?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.points(&self.terminals);
        words.count(self.wires.len());
        self.wires.as_flattened().iter().for_each(|end| words.reals(end.iter()));
        words.points(&self.junctions);
        self.label.write(words);
    }

    fn type_name(&self) -> &'static str {
        "net"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![("signal", self.label.text.clone()), ("pins", self.terminals.len().to_string())]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.shapes().iter().for_each(|shape| shape.strokes(draw));
    }

    fn transform(&mut self, by: &Affine) {
        self.label.transform(by);
        for points in [&mut self.terminals[..], self.wires.as_flattened_mut(), &mut self.junctions]
        {
            by.place_all(points);
        }
    }

    fn length(&self) -> Option<f64> {
        Some(self.wires.iter().map(|[start, end]| (end - start).norm()).sum())
    }

    fn form(&self) -> Option<u8> {
        Some(1)
    }

    fn frame(&self) -> Option<Frame> {
        self.label.frame()
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(self.shapes())
    }
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub name: String,
    pub at: Point,
}

impl Pin {
    pub fn of(entity: &Entity) -> Option<Self> {
        let Shape::Point(at) = entity.shape else { return None };
        let label = entity.attributes.iter().find(|it| is_same_name(&it.name, PIN))?.label();
        Some(Self { name: label.values.into_iter().next()?.value, at })
    }
}

impl Common {
    /// In the template's own coordinates.
    pub fn pins_of_symbol(&self, template: &Template) -> Result<Vec<Pin>> {
        let entries =
            template.members.iter().map(|it| self.entry(*it)).collect::<Result<Vec<_>>>()?;
        let points =
            entries.iter().filter(|entry| entry.is_point()).map(|entry| self.decode(entry));
        Ok(points.collect::<Result<Vec<_>>>()?.iter().filter_map(Pin::of).collect())
    }

    pub fn pins(&self, instance: &Instance) -> Result<Vec<Pin>> {
        let pins = self.pins_of_symbol(&self.record(instance.placement.template)?)?;
        Ok(pins
            .into_iter()
            .map(|pin| Pin { at: instance.placement.matrix.point(pin.at), ..pin })
            .collect())
    }

    /// The text of an instance's field, or nothing.
    pub fn field(&self, entry: &Entry, tag: &str) -> Result<String> {
        let values = self.labels(entry)?.into_iter().rev().flat_map(|label| label.values);
        Ok(values
            .into_iter()
            .find(|it| is_same_name(&it.name, tag))
            .map(|it| it.value)
            .unwrap_or_default())
    }
}

/// Makes a point a pin.
pub fn pin_attribute(name: &str) -> Result<super::Attribute> {
    let mut attribute = super::Attribute { name: PIN.to_owned(), values: Vec::new() };
    attribute.set(&super::labels::NamedValue::checked(NAME, name)?)?;
    Ok(attribute)
}
