//! The geometry of each kind of entity. `frame` is the entity's own coordinate system.

use std::f64::consts::TAU;

use anyhow::Result;

use super::Reader;
use crate::common::Colour;
use crate::entity::{
    Circle, Corner, Elevation, Face, Field, Fill, Justification, Line, Mesh, Note, Plane, Role,
    Shape, Topology,
};
use crate::formats::dxf::record::Record;
use crate::formats::dxf::strings;
use crate::geometry::planar::CircularArc;
use crate::geometry::{Frame, Point, sweep_between};
use crate::text::excerpt;

impl<'a> Reader<'a> {
    /// `None` if the entity was skipped, which has been reported.
    pub(super) fn shape(&mut self, record: &Record<'a>, frame: Frame) -> Result<Option<Shape>> {
        Ok(Some(match record.name.as_str() {
            "LINE" | "3DLINE" => Line { start: record.point(10), end: record.point(11) }.into(),
            "POINT" => record.point(10).into(),
            "CIRCLE" | "ARC" => self.circle(record, frame).into(),
            "SOLID" | "TRACE" => fill(record, frame).into(),
            "3DFACE" => face(record).into(),
            "TEXT" | "ATTRIB" | "ATTDEF" | "SHAPE" => self.note(record, frame).into(),
            "INSERT" => self.insert(record, frame)?.into(),
            "DIMENSION" => self.dimension(record, frame)?.into(),
            "POLYLINE" => return Ok(self.polyline(record, frame)),
            other => {
                self.report.lost(
                    format!("{} entities, which ddn does not read, skipped", excerpt(other)),
                    record.place,
                );
                return Ok(None);
            }
        }))
    }

    fn circle(&mut self, record: &Record<'a>, frame: Frame) -> Circle {
        let centre = record.point(10);
        let radius = record.real(40).unwrap_or(0.0);
        if radius < 0.0 {
            self.report.repaired("negative radii, read as positive", record.place);
        }
        let (start, sweep) = match record.name.as_str() {
            "CIRCLE" => (0.0, TAU),
            _ if record.real(50).is_some() && record.real(50) == record.real(51) => {
                (record.angle(50), 0.0)
            }
            _ => (record.angle(50), sweep_between(record.angle(50), record.angle(51))),
        };
        Circle {
            plane: Plane { frame, depth: centre.z },
            arc: CircularArc { centre: centre.xy(), radius: radius.abs(), start, sweep },
        }
    }

    fn note(&mut self, record: &Record<'a>, frame: Frame) -> Note {
        let role = self.role(record);
        let text = match role {
            Role::Symbol => self.name(record, 2),
            _ => strings::expand_symbols(self.string(record, 1)).into_owned(),
        };
        let origin = record.point(10);
        let height = record.real(40).filter(|height| *height > 0.0).unwrap_or_else(|| {
            self.report.repaired("texts with no height, given a height of 1", record.place);
            1.0
        });
        let choice = |code| usize::try_from(record.flags(code)).unwrap_or(0);
        let elevation = choice(if role == Role::Plain { 73 } else { 74 });
        Note {
            anchor: record.optional_point(11).unwrap_or(origin).xy(),
            angle: record.angle(50),
            aspect: record.real(41).filter(|aspect| *aspect != 0.0).unwrap_or(1.0),
            slant: record.angle(51),
            justification: Justification::ALL.get(choice(72)).copied().unwrap_or_default(),
            elevation: Elevation::ALL.get(elevation).copied().unwrap_or_default(),
            backwards: record.flags(71) & 2 != 0,
            upside_down: record.flags(71) & 4 != 0,
            style: self.name(record, 7),
            role,
            ..Note::new(Plane { frame, depth: origin.z }, origin.xy(), height, text)
        }
    }

    fn role(&mut self, record: &Record<'a>) -> Role {
        let mut field = || Field {
            tag: self.name(record, 2),
            prompt: self.string(record, 3).into_owned(),
            flags: record.flags(70) as u8,
            length: record.flags(73) as u16,
        };
        match record.name.as_str() {
            "ATTRIB" => Role::Field(field()),
            "ATTDEF" => Role::FieldDefinition(field()),
            "SHAPE" => {
                self.report.repaired(
                    "SHAPE entities, kept but drawn as boxes for want of their font",
                    record.place,
                );
                Role::Symbol
            }
            _ => Role::Plain,
        }
    }
}

/// With no fourth corner, the third is repeated.
fn corners(record: &Record<'_>) -> [Point; 4] {
    let third = record.point(12);
    [record.point(10), record.point(11), third, record.optional_point(13).unwrap_or(third)]
}

fn fill(record: &Record<'_>, frame: Frame) -> Fill {
    // The file gives the corners in zigzag order.
    let [first, second, fourth, third] =
        corners(record).map(|corner| frame.to_model(corner.xy(), corner.z));
    Fill { frame, corners: [first, second, third, fourth], is_trace: record.name == "TRACE" }
}

fn face(record: &Record<'_>) -> Mesh {
    let corner =
        |vertex: u32| Corner { vertex, edge_hidden: record.flags(70) & (1 << vertex) != 0 };
    let face = Face { corners: (0..4).map(corner).collect(), colour: Colour::ByLevel };
    Mesh { vertices: corners(record).to_vec(), topology: Topology::Faces(vec![face]) }
}
