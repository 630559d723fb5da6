//! The geometry of each kind of entity. `frame` is the entity's own coordinate system.

use std::f64::consts::TAU;

use anyhow::Result;

use super::{Reader, annotations, blocks, curves};
use crate::common::Flags;
use crate::entity::{
    Circle, Elevation, Field, Fill, Justification, Line, Mesh, Note, Plane, Role, Shape,
};
use crate::formats::dxf::record::Record;
use crate::formats::dxf::strings;
use crate::geometry::planar::CircularArc;
use crate::geometry::{Affine, Frame, Point, sweep_between};
use crate::text::excerpt;

impl<'a> Reader<'a> {
    /// `None` if the entity was skipped, which has been reported.
    pub(super) fn shape(
        &mut self,
        record: &Record<'a>,
        frame: Frame,
        flags: Flags,
    ) -> Option<Shape> {
        let shape = match record.name.as_str() {
            "LINE" | "3DLINE" => return Some(self.line(record).into()),
            "POINT" => Ok(record.point(10).into()),
            "CIRCLE" | "ARC" => return Some(self.circle(record, frame).into()),
            "SOLID" | "TRACE" => Ok(fill(record, frame).into()),
            "3DFACE" => Ok(Mesh::of_one_face(corners(record), record.flags(70) as u8).into()),
            "TEXT" | "ATTRIB" | "ATTDEF" | "SHAPE" => Ok(self.note(record, frame).into()),
            "INSERT" => self.insert(record, frame).map(Shape::from),
            "DIMENSION" => self.dimension(record, frame).map(Shape::from),
            "POLYLINE" => return self.polyline(record, frame),
            "LWPOLYLINE" => curves::light_polyline(record, frame).map(Shape::from),
            "ELLIPSE" => Ok(curves::ellipse(record, frame).into()),
            "SPLINE" | "HELIX" => self.spline(record).map(Shape::from),
            "RAY" | "XLINE" => curves::ray(record).map(Shape::from),
            "MESH" => self.subdivision_mesh(record).map(Shape::from),
            "HATCH" => self.hatch(record, frame).map(Shape::from),
            "MTEXT" => Ok(self.paragraph(record, frame).into()),
            "VIEWPORT" => Ok(self.viewport(record, flags).into()),
            _ => self.as_plain_geometry(record, frame)?,
        };
        let what = || format!("malformed {} entities, skipped", record.name);
        shape.inspect_err(|why| self.report.lost(what(), format!("{}: {why:#}", record.place))).ok()
    }

    /// `None` for a kind of entity that is not read at all, which has been reported.
    fn as_plain_geometry(&mut self, record: &Record<'a>, frame: Frame) -> Option<Result<Shape>> {
        let shapes = match record.name.as_str() {
            "LEADER" => self.leader(record, frame),
            "MULTILEADER" | "MLEADER" => self.multileader(record),
            "MLINE" => annotations::multiline(record),
            "TOLERANCE" => Ok(self.tolerance(record, frame)),
            "ACAD_TABLE" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => {
                self.pictured(record, frame).map(|picture| vec![picture])
            }
            other => {
                let kind = match other {
                    "3DSOLID" | "REGION" | "BODY" => " (ACIS bodies)",
                    _ if other.ends_with("SURFACE") => " (ACIS bodies)",
                    "IMAGE" | "WIPEOUT" | "OLE2FRAME" => " (images)",
                    _ => "",
                };
                self.report.lost(
                    format!("{} entities{kind}, which ddn does not read, skipped", excerpt(other)),
                    record.place,
                );
                return None;
            }
        };
        let template = shapes.and_then(|shapes| self.anonymous_template(shapes));
        Some(template.map(|template| {
            self.report.repaired(
                format!("{} entities, read as blocks of plain geometry", record.name),
                record.place,
            );
            blocks::instance(template, Frame::MODEL, Affine::IDENTITY)
        }))
    }

    pub(super) fn text_height(&mut self, record: &Record<'a>) -> f64 {
        record.real(40).filter(|height| *height > 0.0).unwrap_or_else(|| {
            self.report.repaired("texts with no height, given a height of 1", record.place);
            1.0
        })
    }

    fn line(&mut self, record: &Record<'a>) -> Line {
        if record.real(11).or(record.real(21)).is_none() {
            self.report.repaired("lines with no end point, ended at the origin", record.place);
        }
        Line { start: record.point(10), end: record.point(11) }
    }

    fn circle(&mut self, record: &Record<'a>, frame: Frame) -> Circle {
        let centre = record.point(10);
        let radius = record.real(40).unwrap_or_else(|| {
            self.report.repaired("circles and arcs with no radius, given one of 0", record.place);
            0.0
        });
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
        let height = self.text_height(record);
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
