//! The built-in library of symbols.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;

use super::schematic::pin_attribute;
use super::templates::{self, Template};
use super::{Circle, Entity, Plane, Shape};
use crate::common::{Common, Flags, Pointer, Symbology};
use crate::geometry::{Affine, Frame, Point};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Symbol {
    strings: Vec<Vec<f64>>,
    arcs: Vec<[f64; 5]>,
    pub pins: Vec<(String, f64, f64)>,
}

/// By name, in capitals.
pub fn built_in() -> Result<BTreeMap<String, Symbol>> {
    Ok(toml::from_str(include_str!("../../symbols/symbols.toml"))?)
}

impl Symbol {
    /// Makes it a template of a part, in the part's units.
    pub fn add_to(&self, common: &mut Common, name: &str) -> Result<Pointer> {
        let scaling = Affine::scaling(Point::origin(), common.modals.length_of_millimetres(1.0));
        let member = |shape: Shape| Entity {
            flags: Flags::DORMANT,
            ..Entity::new(shape.placed(&scaling), Symbology::BY_TEMPLATE)
        };
        let mut members = Vec::new();
        for shape in self.shapes() {
            members.push(common.add(&member(shape))?);
        }
        for (name, x, y) in &self.pins {
            let attributes = vec![pin_attribute(name)?];
            members.push(
                common.add(&Entity { attributes, ..member(Point::new(*x, *y, 0.0).into()) })?,
            );
        }
        let template = common.put_record(name, &Template { members, ..Template::default() })?;
        templates::settle(common).map(|()| template)
    }

    fn shapes(&self) -> impl Iterator<Item = Shape> {
        let string = |numbers: &Vec<f64>| {
            let points = numbers.as_chunks().0.iter().map(|[x, y]| Point::new(*x, *y, 0.0));
            Shape::polyline_through(
                points.collect(),
                Some(Plane::through(Frame::MODEL, Point::origin())),
            )
        };
        let arc = |&[x, y, radius, start, sweep]: &[f64; 5]| {
            let mut circle = Circle::whole(Frame::MODEL, Point::new(x, y, 0.0), radius);
            (circle.arc.start, circle.arc.sweep) = (start.to_radians(), sweep.to_radians());
            circle.into()
        };
        self.strings.iter().map(string).chain(self.arcs.iter().map(arc))
    }
}
