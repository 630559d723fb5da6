//! Entities, each in the coordinate system that the arbitrary-axis rule gives its normal.

use anyhow::{Context, Result};

use super::Writer;
use super::names::legal;
use super::output::{degrees, tidy};
use crate::common::{Colour, Flags, Font, Pen, Pointer};
use crate::entity::{Circle, Dimension, Entity, Fill, Instance, Note, Plane, Role, Shape};
use crate::formats::dxf::strings;
use crate::formats::dxf::vocabulary::{DIMENSION_POINTS_IN_PLANE, OWN_APPLICATION, colour_number};
use crate::geometry::{Frame, Point, Point2};

/// An entity on its way out.
pub(super) struct Subject<'a> {
    pointer: Pointer,
    pub entity: &'a Entity,
    /// Its DXF coordinate system, which may be turned from its view of definition.
    pub frame: Frame,
}

impl Subject<'_> {
    /// From a plane's coordinates to the entity's DXF ones.
    pub fn in_plane(&self, plane: &Plane, point: Point2) -> Point2 {
        if plane.frame == self.frame {
            point
        } else {
            self.frame.to_local(plane.to_model(point)).xy()
        }
    }

    /// An angle in a plane, as DXF degrees.
    fn angle(&self, plane: &Plane, angle: f64) -> f64 {
        let x_axis = self.frame.vector_to_local(plane.frame.x);
        degrees(angle + x_axis.y.atan2(x_axis.x))
    }
}

impl Writer<'_> {
    pub(super) fn entity(&mut self, pointer: Pointer) -> Result<()> {
        self.shape(pointer, &self.common.entity(pointer)?)
    }

    /// Writes what the entity owns, and then simpler shapes in its place.
    fn approximation(&mut self, subject: &Subject<'_>) -> Result<()> {
        let shape = &subject.entity.shape;
        shape.owned().iter().try_for_each(|owned| self.entity(*owned))?;
        let noun = shape.type_name();
        match shape.approximation() {
            Ok(shapes) if shapes.is_empty() && shape.owned().is_empty() => {
                self.report
                    .lost(format!("{noun} entities, which this DXF cannot hold, skipped"), "");
            }
            Ok(shapes) => {
                self.report.repaired(format!("{noun} entities, written as simpler ones"), "");
                for shape in shapes {
                    let Entity { symbology, flags, thickness, attributes, .. } =
                        subject.entity.clone();
                    self.shape(
                        subject.pointer,
                        &Entity { flags, thickness, attributes, ..Entity::new(shape, symbology) },
                    )?;
                }
            }
            Err(why) => {
                self.report.lost(format!("{noun} entities too intricate to write, skipped"), why)
            }
        }
        Ok(())
    }

    fn shape(&mut self, pointer: Pointer, entity: &Entity) -> Result<()> {
        let normal = entity.shape.frame().map(|frame| frame.z).or(entity.thickness);
        let frame = normal.filter(|normal| *normal != Frame::MODEL.z).and_then(Frame::about_normal);
        let subject = Subject { pointer, entity, frame: frame.unwrap_or(Frame::MODEL) };
        match &entity.shape {
            Shape::Point(point) => self.in_world(&subject, "POINT", &[*point]),
            Shape::Line(line) => self.in_world(&subject, "LINE", &[line.start, line.end]),
            Shape::Circle(circle) => self.circle(&subject, circle),
            Shape::Polyline(polyline) => self.string(&subject, polyline),
            Shape::SpacePolyline(polyline) => self.space_polyline(&subject, polyline),
            Shape::Mesh(mesh) => self.mesh(&subject, mesh),
            Shape::Fill(fill) => self.fill(&subject, fill),
            Shape::Note(note) if note.role == Role::Plain && note.text.contains('\n') => {
                note.lines().iter().for_each(|line| self.note(&subject, line));
            }
            Shape::Note(note) => self.note(&subject, note),
            Shape::Instance(instance) => self.insert(&subject, instance)?,
            Shape::Dimension(dimension) => self.dimension(&subject, dimension)?,
            _ => self.approximation(&subject)?,
        }
        Ok(self.out.flush_if_full()?)
    }

    /// Starts a record that belongs to an entity, such as one of its vertices.
    pub(super) fn begin_follower(&mut self, subject: &Subject<'_>, name: &str) {
        self.out.text(0, name);
        self.out
            .text(8, self.layers.get(&subject.entity.symbology.level).map_or("0", String::as_str));
        self.out.integer_unless_zero(67, subject.entity.flags.contains(Flags::PAPER_SPACE));
    }

    pub(super) fn begin(&mut self, subject: &Subject<'_>, name: &str) {
        let Entity { symbology, flags, thickness, .. } = subject.entity;
        self.begin_follower(subject, name);
        if let Some(line_type) =
            self.line_types.get(&symbology.font).filter(|_| symbology.font != Font::BY_LEVEL)
        {
            self.out.text(6, line_type);
        }
        if symbology.colour != Colour::ByLevel {
            self.out.integer(62, colour_number(symbology.colour));
        }
        // A group of Release 13. Without it a blanked entity would show, or have to be left out.
        self.out.integer_unless_zero(60, flags.contains(Flags::BLANKED));
        if let Some(thickness) = thickness {
            self.out.real(39, tidy(thickness.dot(&subject.frame.z)));
        }
    }

    /// Ends an entity's own record with its extrusion direction and extended data.
    pub(super) fn end(&mut self, subject: &Subject<'_>) {
        if subject.frame != Frame::MODEL {
            self.out.point(210, subject.frame.z.into());
        }
        for attribute in &subject.entity.attributes {
            self.out.text(1001, &legal(&attribute.name));
            self.out.retained(&attribute.values);
        }
        let symbology = subject.entity.symbology;
        let own = [
            self.common.name_of(subject.pointer).map(|name| format!("NAME={name}")),
            (symbology.pen != Pen::default()).then(|| format!("PEN={}", symbology.pen.0)),
            matches!(symbology.colour, Colour::Rgb(_))
                .then(|| format!("COLOUR={}", symbology.colour)),
        ];
        if own.iter().any(Option::is_some) {
            self.out.text(1001, OWN_APPLICATION);
            own.iter().flatten().for_each(|item| self.out.text(1000, item));
        }
    }

    fn in_world(&mut self, subject: &Subject<'_>, name: &str, points: &[Point]) {
        self.begin(subject, name);
        (10..).zip(points).for_each(|(code, point)| self.out.point(code, *point));
        self.end(subject);
    }

    fn circle(&mut self, subject: &Subject<'_>, Circle { plane, arc }: &Circle) {
        self.begin(subject, if arc.is_closed() { "CIRCLE" } else { "ARC" });
        self.out.point_at(10, subject.in_plane(plane, arc.centre), plane.depth);
        self.out.real(40, arc.radius);
        if !arc.is_closed() {
            self.out.real(50, subject.angle(plane, arc.start));
            self.out.real(51, subject.angle(plane, arc.start + arc.sweep));
        }
        self.end(subject);
    }

    fn fill(&mut self, subject: &Subject<'_>, fill: &Fill) {
        let [first, second, third, fourth] =
            fill.corners.map(|corner| subject.frame.to_local(corner));
        self.in_world(
            subject,
            if fill.is_trace { "TRACE" } else { "SOLID" },
            &[first, second, fourth, third],
        );
    }

    fn note(&mut self, subject: &Subject<'_>, note: &Note) {
        let (name, field) = match &note.role {
            Role::Plain => ("TEXT", None),
            Role::Symbol => ("SHAPE", None),
            // Outside an insert, an ATTRIB is an error.
            Role::Field(_) if !subject.entity.flags.contains(Flags::DORMANT) => ("TEXT", None),
            Role::Field(field) => ("ATTRIB", Some(field)),
            Role::FieldDefinition(field) => ("ATTDEF", Some(field)),
        };
        self.begin(subject, name);
        self.out.point_at(10, subject.in_plane(&note.plane, note.origin), note.plane.depth);
        self.out.real(40, note.height);
        self.out.text(if name == "SHAPE" { 2 } else { 1 }, &strings::contract_symbols(&note.text));
        if let Some(field) = field {
            if name == "ATTDEF" {
                self.out.text(3, &field.prompt);
            }
            self.out.text(2, &field.tag);
            self.out.integer(70, field.flags);
            self.out.integer_unless_zero(73, field.length as i16);
        }
        self.out.real_unless(50, subject.angle(&note.plane, note.angle), 0.0);
        self.out.real_unless(41, note.aspect, 1.0);
        self.out.real_unless(51, tidy(note.slant.to_degrees()), 0.0);
        if !note.style.is_empty() {
            self.out.text(7, &legal(&note.style));
        }
        self.out.integer_unless_zero(
            71,
            u8::from(note.backwards) << 1 | u8::from(note.upside_down) << 2,
        );
        if note.is_justified() {
            self.out.integer(72, note.justification as u8);
            self.out.integer(if field.is_some() { 74 } else { 73 }, note.elevation as u8);
            self.out.point_at(11, subject.in_plane(&note.plane, note.anchor), note.plane.depth);
        }
        self.end(subject);
    }

    fn insert(&mut self, subject: &Subject<'_>, instance: &Instance) -> Result<()> {
        let (frame, placement) = (subject.frame, &instance.placement);
        let axis =
            |index: usize| frame.vector_to_local(placement.matrix.linear.column(index).into());
        let (x_axis, y_axis) = (axis(0).xy(), axis(1).xy());
        // A mirror can be put in X or in Y; people put it in X.
        let x_scale = x_axis.norm() * x_axis.perp(&y_axis).signum();
        let along = x_axis / x_scale;
        self.begin(subject, "INSERT");
        self.out.integer_unless_zero(66, !instance.fields.is_empty());
        let block = self.blocks.get(&placement.template).context("an instance has no template")?;
        self.out.text(2, &block.name);
        self.out.point(10, frame.to_local(placement.matrix.point(block.base)).map(tidy));
        for (code, scale) in (41..).zip([x_scale, y_axis.norm(), axis(2).z]) {
            self.out.real_unless(code, tidy(scale), 1.0);
        }
        self.out.real_unless(50, degrees(along.y.atan2(along.x)), 0.0);
        if placement.copy_count() > 1 {
            let [columns, rows] = placement.array;
            self.out.integer(70, columns.count);
            self.out.integer(71, rows.count);
            self.out.real(44, tidy(along.dot(&frame.vector_to_local(columns.step).xy())));
            self.out.real(45, tidy(along.perp(&frame.vector_to_local(rows.step).xy())));
        }
        self.end(subject);
        if !instance.fields.is_empty() {
            instance.fields.iter().try_for_each(|field| self.entity(*field))?;
            self.begin_follower(subject, "SEQEND");
        }
        Ok(())
    }

    fn dimension(&mut self, subject: &Subject<'_>, dimension: &Dimension) -> Result<()> {
        self.begin(subject, "DIMENSION");
        self.out.text(
            2,
            &self.blocks.get(&dimension.picture).context("a dimension has no picture")?.name,
        );
        for (code, point) in &dimension.points {
            let in_plane = DIMENSION_POINTS_IN_PLANE.contains(&i16::from(*code));
            self.out.point(
                (*code).into(),
                if in_plane { subject.frame.to_local(*point) } else { *point },
            );
        }
        if dimension.offset.norm() > 0.0 {
            self.out.point(12, subject.frame.to_local(dimension.offset.into()));
        }
        // Bit 32 came with Release 13.
        self.out.integer(70, dimension.kind & !32);
        if !dimension.text.is_empty() {
            self.out.text(1, &dimension.text);
        }
        if !dimension.style.is_empty() {
            self.out.text(3, &legal(&dimension.style));
        }
        dimension.values.iter().for_each(|(code, value)| self.out.real((*code).into(), *value));
        self.end(subject);
        Ok(())
    }
}
