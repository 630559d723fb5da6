//! What all entities have. Each is written in the coordinate system that the arbitrary-axis rule
//! gives its normal.

use anyhow::Result;

use super::Writer;
use super::names::legal;
use super::output::{Handle, degrees, tidy};
use crate::common::{Colour, Flags, Font, Pen, Pointer, Symbology};
use crate::entity::{Circle, Entity, Fill, Plane, Shape};
use crate::formats::dxf::vocabulary::{
    OWN_APPLICATION, colour_number, true_colour_number, weight_of,
};
use crate::geometry::{Frame, Point, Point2};

/// An entity on its way out.
pub(super) struct Subject<'a> {
    pub pointer: Pointer,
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
    pub fn angle(&self, plane: &Plane, angle: f64) -> f64 {
        let x_axis = self.frame.vector_to_local(plane.frame.x);
        degrees(angle + if plane.frame == self.frame { 0.0 } else { x_axis.y.atan2(x_axis.x) })
    }
}

impl Writer<'_> {
    pub(super) fn entity(&mut self, pointer: Pointer) -> Result<()> {
        self.shape(pointer, &self.common.entity(pointer)?)
    }

    pub(super) fn shape(&mut self, pointer: Pointer, entity: &Entity) -> Result<()> {
        let normal = entity.shape.frame().map(|frame| frame.z).or(entity.thickness);
        let frame = normal.filter(|normal| *normal != Frame::MODEL.z).and_then(Frame::about_normal);
        let subject = &Subject { pointer, entity, frame: frame.unwrap_or(Frame::MODEL) };
        let is_2000 = self.out.is_2000();
        match &entity.shape {
            Shape::Point(point) => self.of_points(subject, ["POINT", "AcDbPoint"], &[*point]),
            Shape::Line(line) => {
                self.of_points(subject, ["LINE", "AcDbLine"], &[line.start, line.end])
            }
            Shape::Circle(circle) => self.circle(subject, circle),
            Shape::Polyline(polyline) => self.string(subject, polyline),
            Shape::SpacePolyline(polyline) => self.space_polyline(subject, polyline),
            Shape::Mesh(mesh) => self.mesh(subject, mesh),
            Shape::Fill(fill) => self.fill(subject, fill),
            Shape::Note(note) => self.note(subject, note),
            Shape::Instance(instance) => self.insert(subject, instance)?,
            Shape::Dimension(dimension) => self.dimension(subject, dimension)?,
            Shape::Annotation(annotation) => self.annotation(subject, annotation)?,
            Shape::Viewport(viewport) => self.viewport(subject, viewport),
            Shape::Ray(ray) => self.ray(subject, ray),
            Shape::Ellipse(ellipse) if is_2000 => self.ellipse(subject, ellipse),
            Shape::Spline(spline) if is_2000 => self.spline(subject, spline),
            Shape::Hatch(hatch) if is_2000 => self.hatch(subject, hatch),
            other if let Some(shape) = other.equivalent() => {
                self.shape(pointer, &Entity { shape, ..entity.clone() })?
            }
            _ if self.plan.blocks.contains_key(&pointer) => self.insert_stand_in(subject)?,
            _ => self.approximation(subject, entity)?,
        }
        Ok(self.out.flush_if_full()?)
    }

    /// Writes what the entity owns, and then simpler shapes in its place, which look like `model`.
    pub(super) fn approximation(&mut self, subject: &Subject<'_>, model: &Entity) -> Result<()> {
        let shape = &subject.entity.shape;
        self.owned(subject)?;
        let noun = shape.type_name();
        match shape.approximation() {
            Ok(shapes)
                if shapes.is_empty()
                    && shape.owned().is_empty()
                    && !matches!(shape, Shape::Hatch(_)) =>
            {
                self.report.lost(format!("{noun} entities, which DXF cannot hold, skipped"), "");
            }
            Ok(shapes) => {
                let is_kept_later =
                    matches!(shape, Shape::Ellipse(_) | Shape::Spline(_) | Shape::Hatch(_));
                let advice = if is_kept_later { " (--dxf-version r2000 keeps them)" } else { "" };
                self.report.repaired(
                    format!("{} entities, written as simpler ones{advice}", noun.replace('_', " ")),
                    "",
                );
                for shape in shapes {
                    let (flags, thickness, attributes) =
                        (model.flags, model.thickness, model.attributes.clone());
                    self.shape(
                        subject.pointer,
                        &Entity {
                            flags,
                            thickness,
                            attributes,
                            ..Entity::new(shape, model.symbology)
                        },
                    )?;
                }
            }
            Err(why) => {
                self.report.lost(format!("{noun} entities too intricate to write, skipped"), why)
            }
        }
        Ok(())
    }

    /// They are on their owner's layout, and are blanked with it.
    pub(super) fn owned(&mut self, subject: &Subject<'_>) -> Result<()> {
        for pointer in subject.entity.shape.owned() {
            let mut entity = self.common.entity(*pointer)?;
            entity.flags |= subject.entity.flags;
            self.shape(*pointer, &entity)?;
        }
        Ok(())
    }

    /// Starts a record that belongs to an entity, such as one of its vertices.
    pub(super) fn begin_follower(
        &mut self,
        subject: &Subject<'_>,
        name: &str,
        owner: Handle,
    ) -> Handle {
        let handle = self.out.new_handle();
        self.out.object(name, handle, owner);
        self.out.subclass("AcDbEntity");
        self.out.integer_unless_zero(67, subject.entity.flags.contains(Flags::PAPER_SPACE));
        self.out.text(
            8,
            self.plan.layers.get(&subject.entity.symbology.level).map_or("0", |layer| &layer.name),
        );
        handle
    }

    /// For an entity that has no thickness, and puts its normal in a place of its own.
    pub(super) fn begin_plain(&mut self, subject: &Subject<'_>, [name, subclass]: [&str; 2]) {
        let Symbology { pen, colour, font, .. } = subject.entity.symbology;
        self.latest = self.begin_follower(subject, name, self.owner);
        if font != Font::BY_LEVEL
            && let Some(line_type) = self.plan.line_types.get(&font)
        {
            self.out.text(6, line_type);
        }
        if colour != Colour::ByLevel {
            self.out.integer(62, colour_number(colour));
        }
        if self.out.is_2000() {
            weight_of(pen).inspect(|weight| self.out.integer(370, *weight));
            true_colour_number(colour).inspect(|number| self.out.integer(420, *number));
        }
        // A group of Release 13. Without it a blanked entity would show, or have to be left out.
        self.out.integer_unless_zero(60, subject.entity.flags.contains(Flags::BLANKED));
        self.out.subclass(subclass);
    }

    /// Takes the record's name and its subclass's.
    pub(super) fn begin(&mut self, subject: &Subject<'_>, names: [&str; 2]) {
        self.begin_plain(subject, names);
        self.extrusion(subject);
    }

    pub(super) fn extrusion(&mut self, subject: &Subject<'_>) {
        if let Some(thickness) = subject.entity.thickness {
            self.out.real(39, tidy(thickness.dot(&subject.frame.z)));
        }
        if subject.frame != Frame::MODEL {
            self.out.point(210, subject.frame.z.into());
        }
    }

    /// Ends an entity's own record with its extended data.
    pub(super) fn end(&mut self, subject: &Subject<'_>) {
        for attribute in &subject.entity.attributes {
            self.out.text(1001, &legal(&attribute.name));
            self.out.retained(&attribute.values);
        }
        let (Symbology { pen, colour, .. }, is_2000) =
            (subject.entity.symbology, self.out.is_2000());
        let is_pen_written =
            pen == Pen::default() || pen == Pen::BY_TEMPLATE || is_2000 && pen.width().is_some();
        let own = [
            self.common.name_of(subject.pointer).map(|name| format!("NAME={name}")),
            (!is_pen_written).then(|| format!("PEN={}", pen.0)),
            (!is_2000 && matches!(colour, Colour::Rgb(_))).then(|| format!("COLOUR={colour}")),
        ];
        if own.iter().any(Option::is_some) {
            self.out.text(1001, OWN_APPLICATION);
            own.iter().flatten().for_each(|item| self.out.text(1000, item));
        }
    }

    pub(super) fn of_points(&mut self, subject: &Subject<'_>, names: [&str; 2], points: &[Point]) {
        self.begin(subject, names);
        (10..).zip(points).for_each(|(code, point)| self.out.point(code, *point));
        self.end(subject);
    }

    fn circle(&mut self, subject: &Subject<'_>, Circle { plane, arc }: &Circle) {
        self.begin(subject, [if arc.is_closed() { "CIRCLE" } else { "ARC" }, "AcDbCircle"]);
        self.out.point_at(10, subject.in_plane(plane, arc.centre), plane.depth);
        self.out.real(40, arc.radius);
        if !arc.is_closed() {
            self.out.subclass("AcDbArc");
            self.out.real(50, subject.angle(plane, arc.start));
            self.out.real(51, subject.angle(plane, arc.start + arc.sweep));
        }
        self.end(subject);
    }

    fn fill(&mut self, subject: &Subject<'_>, fill: &Fill) {
        let [first, second, third, fourth] =
            fill.corners.map(|corner| subject.frame.to_local(corner));
        self.of_points(
            subject,
            [if fill.is_trace { "TRACE" } else { "SOLID" }, "AcDbTrace"],
            &[first, second, fourth, third],
        );
    }
}
