//! Writing DXB, with its numbers as doubles.
//!
//! It has no blocks, text or tilted planes, so what does not fit goes out as the strokes of its picture.

use std::f64::consts::TAU;
use std::io::Write;

use anyhow::Result;

use super::items::{HEADER, code};
use crate::common::{Colour, Common, Flags, Font, Level, Symbology};
use crate::entity::levels::Levels;
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::entity::{
    CHORD_SHARE, Datum, Entity, Plane, Polyline, Retained, Shape, Stroke, Subattribute, Topology,
    extents,
};
use crate::formats::Report;
use crate::formats::dxf::{BASE_POINT, colour_number};
use crate::geometry::{Affine, Bounds, EllipticArc, Frame, Point, Point2, font, region};

pub fn write(common: &Common, sink: &mut dyn Write, report: &mut Report) -> Result<()> {
    let (levels, extents) = (Levels::of(common)?, extents::of_model(common)?);
    let mut writer = Writer {
        bytes: HEADER.to_vec(),
        sink,
        outcome: Ok(()),
        levels,
        extents,
        report,
        level: Level(0),
        colour: Colour::ByLevel,
    };
    writer.item(code::NUMBER_MODE, []);
    writer.bytes.extend(1i16.to_le_bytes());
    if let Some(Retained(groups)) = common.find_record(BASE_POINT)
        && let [
            Subattribute { datum: Datum::Real(x), .. },
            Subattribute { datum: Datum::Real(y), .. },
            ..,
        ] = groups[..]
    {
        writer.item(code::BLOCK_BASE, [x, y]);
    }
    for (_, entry) in
        common.drawn_entries().filter(|(_, entry)| !entry.flags.contains(Flags::DORMANT))
    {
        if entry.flags.intersects(Flags::PAPER_SPACE | Flags::BLANKED) {
            writer.report.lost(
                "blanked and paper-space entities, which DXB cannot hold, skipped",
                entry.sequence,
            );
            continue;
        }
        let mut entity = common.decode(&entry)?;
        entity.shape = entity.shape.equivalent().unwrap_or(entity.shape);
        if !entity.attributes.is_empty() {
            writer.report.lost("entities written without their attributes", entry.sequence);
        }
        if entry.bounds.is_empty() {
            writer.report.lost("entities with no picture, skipped", entry.sequence);
        } else if !writer.whole(&entity) {
            let noun = entity.shape.type_name();
            writer.report.repaired(
                format!("{noun} entities, written as the strokes of their pictures"),
                entry.sequence,
            );
            Walk::new(common, None).entity(&entry, &mut writer)?;
        }
        writer.flush();
    }
    writer.item(code::END, []);
    writer.flush();
    Ok(writer.outcome?)
}

struct Writer<'a> {
    bytes: Vec<u8>,
    sink: &'a mut dyn Write,
    /// The first failure to write, which a walk has no way to pass up.
    outcome: std::io::Result<()>,
    levels: Levels,
    extents: Bounds,
    report: &'a mut Report,
    /// Those in force in the file.
    level: Level,
    colour: Colour,
}

fn is_on_floor(points: &[Point]) -> bool {
    points.iter().all(|point| point.z == 0.0)
}

impl Writer<'_> {
    fn flush(&mut self) {
        if self.outcome.is_ok() {
            self.outcome = self.sink.write_all(&self.bytes);
        }
        self.bytes.clear();
    }

    fn item(&mut self, code: u8, numbers: impl IntoIterator<Item = f64>) {
        self.bytes.push(code);
        self.bytes.extend(numbers.into_iter().flat_map(f64::to_le_bytes));
    }

    fn flat(&mut self, code: u8, points: &[Point]) {
        self.item(code, points.iter().flat_map(|point| [point.x, point.y]));
    }

    fn in_space(&mut self, code: u8, points: &[Point]) {
        self.item(code, points.iter().flat_map(|point| [point.x, point.y, point.z]));
    }

    /// DXB has no layer table, so an entity takes its level's colour with it.
    fn dress(&mut self, symbology: &Symbology) {
        let level = self.levels.definition(symbology.level);
        if std::mem::replace(&mut self.level, symbology.level) != symbology.level {
            self.bytes.push(code::LAYER);
            self.bytes.extend(
                self.levels.name(symbology.level).bytes().filter(|byte| *byte != 0).chain([0]),
            );
        }
        let is_from_level =
            symbology.colour == Colour::ByLevel && level.colour != Colour::FOREGROUND;
        let colour = if is_from_level { level.colour } else { symbology.colour };
        if std::mem::replace(&mut self.colour, colour) != colour {
            self.bytes.push(code::COLOUR);
            self.bytes.extend((colour_number(colour) as i16).to_le_bytes());
        }
        let font = if symbology.font == Font::BY_LEVEL { level.font } else { symbology.font };
        if level.is_hidden() || font != Font::SOLID && font != Font::BY_TEMPLATE {
            self.report.repaired("dashed or hidden strokes, which will be shown solid", "");
        }
    }

    /// Writes an entity that DXB has an item for. False if it has none.
    fn whole(&mut self, entity: &Entity) -> bool {
        if entity.thickness.is_some() {
            return false;
        }
        self.dress(&entity.symbology);
        match &entity.shape {
            Shape::Point(_) | Shape::Line(_) | Shape::Circle(_) => {
                entity.strokes(&mut |stroke| self.draw(stroke))
            }
            Shape::Polyline(polyline)
                if polyline.plane.frame == Frame::MODEL && polyline.plane.depth == 0.0 =>
            {
                self.polyline(polyline)
            }
            Shape::Fill(fill) if is_on_floor(&fill.corners) => {
                self.solid(fill.corners, fill.is_trace)
            }
            Shape::Mesh(mesh)
                if let Topology::Faces(faces) = &mesh.topology
                    && faces.iter().all(|face| (3..=4).contains(&face.corners.len())) =>
            {
                for face in faces {
                    let corner = |index: usize| {
                        mesh.vertices
                            [face.corners[index.min(face.corners.len() - 1)].vertex as usize]
                    };
                    self.in_space(code::FACE, &[0, 1, 2, 3].map(corner));
                }
            }
            _ => return false,
        }
        true
    }

    fn polyline(&mut self, polyline: &Polyline) {
        self.item(code::POLYLINE, []);
        self.bytes.extend(i16::from(polyline.closed).to_le_bytes());
        let mut widths = [0.0; 2];
        for vertex in &polyline.vertices {
            self.item(code::VERTEX, [vertex.at.x, vertex.at.y]);
            if std::mem::replace(&mut widths, vertex.widths) != vertex.widths {
                self.item(code::WIDTH, widths);
            }
            if vertex.bulge != 0.0 {
                self.item(code::BULGE, [vertex.bulge]);
            }
        }
        self.item(code::SEQEND, []);
    }

    /// The corners are in order round the edge.
    fn solid(&mut self, corners @ [first, second, third, fourth]: [Point; 4], is_trace: bool) {
        if is_on_floor(&corners) {
            self.flat(
                if is_trace { code::TRACE } else { code::SOLID },
                &[first, second, fourth, third],
            );
        } else {
            self.in_space(code::FACE, &corners);
        }
    }

    /// Always as the item that has Z, since readers differ over whether the other does.
    fn chain(&mut self, points: &[Point]) {
        let (start, rest) = points.split_at(points.len().min(2));
        self.in_space(code::LINE_IN_SPACE, start);
        rest.iter().for_each(|point| self.in_space(code::EXTENSION_IN_SPACE, &[*point]));
    }

    fn arc(&mut self, arc: &EllipticArc) {
        let is_flat = is_on_floor(&[arc.centre, arc.u.into(), arc.v.into()]);
        let Some(round) = arc.as_circular().filter(|_| is_flat) else {
            self.report.repaired("arcs off the XY plane and ellipses, written as short lines", "");
            return self.chain(&arc.flattened(CHORD_SHARE * arc.u.norm().max(arc.v.norm())));
        };
        let start = round.start.min(round.start + round.sweep);
        let angles =
            [start, start + round.sweep.abs()].map(|angle| angle.rem_euclid(TAU).to_degrees());
        let numbers = [round.centre.x, round.centre.y, round.radius].into_iter();
        if round.is_closed() {
            self.item(code::CIRCLE, numbers)
        } else {
            self.item(code::ARC, numbers.chain(angles))
        }
    }

    fn fill(&mut self, outlines: &[region::Outline], placement: &Affine) {
        for corners in region::trapezia(outlines) {
            self.solid(corners.map(|corner| placement.flat_point(corner)), false);
        }
    }

    fn area(&mut self, corners: &[Point]) {
        let normal = corners
            .array_windows()
            .map(|[from, to]| (from - corners[0]).cross(&(to - corners[0])))
            .sum();
        let plane =
            Plane::through(Frame::MODEL.or_about(normal).unwrap_or(Frame::MODEL), corners[0]);
        self.fill(
            &[corners.iter().map(|corner| plane.to_local(*corner)).collect()],
            &plane.placement(),
        );
    }

    fn draw(&mut self, stroke: Stroke) {
        match stroke {
            Stroke::Dot(point) if point.z == 0.0 => self.flat(code::POINT, &[point]),
            Stroke::Dot(point) => self.chain(&[point; 2]),
            Stroke::Segment(ends) => self.chain(&ends),
            Stroke::Arc(arc) => self.arc(&arc),
            Stroke::Spline(curve) => self.chain(&curve.flattened(curve.usual_tolerance())),
            Stroke::Ray(ray) => self.chain(&ray.across(&self.extents)),
            Stroke::Area(corners) => self.area(&corners),
            Stroke::Region { outlines, rulings: None, placement } => {
                self.fill(&outlines, &placement)
            }
            Stroke::Region { outlines, rulings: Some(rulings), placement } => {
                match region::ruled_lines(&outlines, &rulings) {
                    Ok(lines) => lines
                        .iter()
                        .for_each(|ends| self.chain(&ends.map(|end| placement.flat_point(end)))),
                    Err(why) => {
                        self.report.lost("hatch entities too intricate to write, skipped", why)
                    }
                }
            }
            Stroke::Text { text, placement } => {
                font::strokes(&text).for_each(|ends: [Point2; 2]| {
                    self.chain(&ends.map(|end| placement.flat_point(end)))
                });
            }
        }
    }
}

impl Visitor for Writer<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        self.outcome.is_ok() && !visit.entry.flags.contains(Flags::BLANKED)
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology) {
        self.dress(symbology);
        self.draw(stroke);
        self.flush();
    }
}
