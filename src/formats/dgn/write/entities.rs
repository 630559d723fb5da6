//! From each type of entity to the elements that stand for it.

use anyhow::Result;

use super::Writer;
use super::curves::Piece;
use super::draft::{self, Built, Heading};
use crate::common::{Flags, Pointer, Symbology};
use crate::entity::{Body, Composite, Entity, Grouping, Shape, Stroke};
use crate::formats::dgn::details::{ATTRIBUTE_NAME, Details};
use crate::formats::dgn::element::kind;
use crate::formats::dgn::settings::DesignPlane;
use crate::geometry::{Affine, Vector};

pub const PATTERN_CLASS: u16 = 1;
pub const DIMENSION_CLASS: u16 = 3;
const RULE_CLASS: u16 = 4;

/// What an entity takes from those that hold it.
#[derive(Clone, Copy)]
pub struct Setting {
    /// From its own coordinates to UORs.
    pub to_file: Affine,
    pub outer: Option<Symbology>,
    pub is_blanked: bool,
    pub class: Option<u16>,
    /// Whether it is a link of a complex chain, and if so whether it is travelled backwards.
    pub link: Option<bool>,
}

impl Setting {
    pub fn of(plane: DesignPlane) -> Self {
        Self { to_file: plane.placement(), outer: None, is_blanked: false, class: None, link: None }
    }
}

/// An entity on its way out.
#[derive(Clone)]
pub struct Subject<'a> {
    pub heading: Heading,
    pub details: &'a Details,
    pub setting: Setting,
    /// For what it owns or draws.
    pub inner: Setting,
}

impl Subject<'_> {
    pub fn with_heading(&self, heading: Heading) -> Self {
        Self { heading, ..self.clone() }
    }
}

impl Writer<'_> {
    pub(super) fn entity(&mut self, pointer: Pointer, setting: &Setting) -> Result<Vec<Built>> {
        if let Some(name) = self.common.name_of(pointer) {
            self.report.lost("names of entities, which DGN has no place for, left off", name);
        }
        self.decoded(&self.common.entity(pointer)?, setting, &[])
    }

    pub(super) fn entities(
        &mut self,
        pointers: &[Pointer],
        setting: &Setting,
    ) -> Result<Vec<Built>> {
        let mut all = Vec::new();
        for pointer in pointers {
            all.extend(self.entity(*pointer, setting)?);
        }
        Ok(all)
    }

    /// `linkage` is one to go before the entity's own.
    pub(super) fn decoded(
        &mut self,
        entity: &Entity,
        setting: &Setting,
        linkage: &[u8],
    ) -> Result<Vec<Built>> {
        self.check_room(0)?;
        if let Some(other) = entity.attributes.iter().find(|it| it.name != ATTRIBUTE_NAME) {
            self.report.lost("attributes (extended data) of entities, left off", &other.name);
        }
        let mut details = Details::of(entity);
        if let Shape::Instance(instance) = &entity.shape
            && let Some(attachment) = self.attachment(entity, instance, &details, setting)
        {
            return Ok(vec![attachment]);
        }
        details.linkages.splice(..0, linkage.iter().copied());
        let inner = Setting {
            outer: Some(self.resolved(entity, setting)),
            is_blanked: setting.is_blanked || entity.flags.contains(Flags::BLANKED),
            link: None,
            ..*setting
        };
        let heading = self.heading(entity, &details, setting);
        let subject = Subject { heading, details: &details, setting: *setting, inner };
        match entity.thickness.filter(|thickness| thickness.norm() > 0.0) {
            Some(thickness) => self.wall(entity, thickness, &subject),
            None => self.shape(&entity.shape, &subject),
        }
    }

    pub(super) fn shape(&mut self, shape: &Shape, subject: &Subject<'_>) -> Result<Vec<Built>> {
        Ok(match shape {
            Shape::Point(point) => vec![self.line([*point; 2], subject)],
            Shape::Line(line) => vec![self.line([line.start, line.end], subject)],
            Shape::Ray(ray) => vec![self.ray(ray, subject)],
            Shape::Circle(circle) => {
                vec![self.conic(&circle.plane.arc_in_space(&circle.arc), subject)]
            }
            Shape::Ellipse(ellipse) => vec![self.conic(&ellipse.arc(), subject)],
            Shape::Polyline(polyline) => self.string(shape, polyline.closed, subject),
            Shape::SpacePolyline(polyline) => self.string(shape, polyline.closed, subject),
            Shape::PointString(string) => self.point_string(string, subject),
            Shape::Spline(spline) => self.spline(spline, subject),
            Shape::Note(note) => self.note(note, subject),
            Shape::Fill(fill) => self.fill(fill, subject),
            Shape::Mesh(mesh) => self.mesh(mesh, subject),
            Shape::Composite(composite) => self.composite(composite, subject)?,
            Shape::Group(group) => match group.grouping {
                Grouping::Plain | Grouping::Toolpaths => self.approximation(shape, subject)?,
                Grouping::TextNode(node) => self.text_node(&node, &group.members, subject)?,
                Grouping::Filled { .. } => self.filled(&group.members, subject)?,
                Grouping::Swept { capped } => {
                    let members = self.entities(&group.members, &subject.inner)?;
                    self.swept(members, capped, &subject.details.fields, &subject.heading)
                }
            },
            _ if let Some(same) = shape.equivalent() => self.shape(&same, subject)?,
            _ if shape.placement().is_some() => self.cells(shape, subject)?,
            _ => match self.if_it_fits(shape, subject) {
                Some(built) => built,
                None => self.approximation(shape, subject)?,
            },
        })
    }

    /// The types that DGN holds only in some forms.
    fn if_it_fits(&mut self, shape: &Shape, subject: &Subject<'_>) -> Option<Vec<Built>> {
        let built = match shape {
            Shape::Hatch(hatch) if hatch.pattern.is_none() => {
                return Some(self.solid_hatch(hatch, subject));
            }
            Shape::Cone(cone) => self.cone(cone, subject),
            Shape::Body(body) if let Some(cone) = body.cone() => self.cone(&cone, subject),
            Shape::Body(body) if body.plane().is_none() => {
                return self.spline_surfaces(body, subject);
            }
            Shape::Surface(surface) => self.surface(surface, &[], subject),
            Shape::TrimmedSurface(trimmed) => {
                let subject =
                    subject.with_heading(subject.heading.flagged_as_hole(trimmed.keeps_inside));
                self.surface(&trimmed.surface, &trimmed.boundaries, &subject)
            }
            Shape::Raster(raster) => self.raster(raster, subject),
            _ => None,
        };
        built.map(|built| vec![built])
    }

    /// Several are together in a cell with no name.
    fn spline_surfaces(&mut self, body: &Body, subject: &Subject<'_>) -> Option<Vec<Built>> {
        const SHARE: f64 = 2e-6;
        let is_one = body.patches.len() == 1;
        let part = Subject {
            heading: subject.heading.of_component(),
            details: &Details::default(),
            ..*subject
        };
        let splines = body.splines(SHARE).ok()?;
        let built = splines
            .iter()
            .map(|spline| self.if_it_fits(spline, if is_one { subject } else { &part }));
        let built: Vec<Built> = built.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
        self.report.repaired("surfaces, written as B-spline surfaces", "");
        Some(if is_one { built } else { self.orphan_cells(built, &subject.heading) })
    }

    /// What the entity owns, and simpler shapes in its place, together in a cell with no name.
    fn approximation(&mut self, shape: &Shape, subject: &Subject<'_>) -> Result<Vec<Built>> {
        let noun = shape.type_name();
        let mut built = self.entities(shape.owned(), &subject.inner)?;
        let mut heading = subject.heading.of_component();
        if matches!(shape, Shape::Hatch(_)) {
            heading = heading.in_class(PATTERN_CLASS);
        }
        match shape.approximation() {
            Ok(shapes) if shapes.is_empty() && built.is_empty() => {
                self.report.lost(format!("{noun} entities, which DGN cannot hold, skipped"), "");
            }
            Ok(shapes) => {
                self.report.repaired(
                    format!("{} entities, written as simpler ones", noun.replace('_', " ")),
                    "",
                );
                let part = Subject { heading, details: &Details::default(), ..*subject };
                for shape in &shapes {
                    built.extend(self.shape(shape, &part)?);
                }
            }
            Err(why) => {
                self.report.lost(format!("{noun} entities too intricate to write, skipped"), why)
            }
        }
        Ok(self.orphan_cells(built, &subject.heading))
    }

    fn composite(&mut self, composite: &Composite, subject: &Subject<'_>) -> Result<Vec<Built>> {
        let mut links = Vec::new();
        for (curve, link) in composite.curves.iter().zip(&composite.links) {
            links.extend(
                self.entity(*curve, &Setting { link: Some(link.reversed), ..subject.inner })?,
            );
        }
        Ok(self.chains(links, composite.enclosed.is_some(), &subject.heading))
    }

    /// Components under as many headers as they need. `fields` follow the count of components.
    pub(super) fn counted(
        &mut self,
        kind: u8,
        fields: &[u8],
        components: Vec<Built>,
        heading: &Heading,
    ) -> Vec<Built> {
        let mut heading = heading.clone();
        if heading.linkages.is_empty() {
            // Some of Intergraph's programs need an element to be at least 24 words long.
            heading.linkages = vec![0; 8];
        }
        let mut all = Vec::new();
        for batch in self.batches(components).into_iter().filter(|batch| !batch.is_empty()) {
            if !draft::fits_under_header(&batch) {
                all.extend(batch);
                continue;
            }
            let (components, mut header) = (Built::joined(batch), self.draft(kind));
            header.word(0);
            header.word(components.elements as u16);
            header.bytes(fields);
            all.push(self.complex(header, &heading, components));
        }
        all
    }

    pub(super) fn batches(&mut self, components: Vec<Built>) -> Vec<Vec<Built>> {
        let batches = draft::batches(components);
        if batches.len() > 1 {
            self.report.repaired("entities of more than 65,535 words, split into several", "");
        }
        batches
    }

    fn swept(
        &mut self,
        members: Vec<Built>,
        capped: bool,
        fields: &[u8],
        heading: &Heading,
    ) -> Vec<Built> {
        let kind = if capped { kind::SOLID } else { kind::SURFACE };
        self.counted(kind, fields.first_chunk().unwrap_or(&[0, 0]), members, heading)
    }

    /// An entity with thickness is a surface of projection: its foot, its top, and rule lines.
    fn wall(
        &mut self,
        entity: &Entity,
        thickness: Vector,
        subject: &Subject<'_>,
    ) -> Result<Vec<Built>> {
        let (mut foot, mut feet) = (Vec::new(), Vec::new());
        let mut is_curve = entity.shape.owned().is_empty() && entity.shape.placement().is_none();
        entity.shape.strokes(&mut |stroke| match &stroke {
            Stroke::Dot(point) => feet.push(*point),
            Stroke::Segment(_) | Stroke::Arc(_) => Piece::push(&mut foot, stroke),
            _ => is_curve = false,
        });
        if !is_curve || !self.plane.is_3d {
            self.report.lost("thickness of text, fills and wide strings, left off", "");
            return self.shape(&entity.shape, subject);
        }
        feet.extend(foot.iter().flat_map(Piece::corners));
        feet.dedup();
        let (to_file, heading) = (subject.setting.to_file, subject.heading.of_component());
        let mut members = self.pieces(&foot, &to_file, &heading);
        let in_section = members.len();
        members.extend(self.pieces(&foot, &to_file.moved(to_file.vector(thickness)), &heading));
        let rule = subject.with_heading(if foot.is_empty() {
            heading
        } else {
            heading.in_class(RULE_CLASS)
        });
        members.extend(feet.into_iter().map(|foot| self.line([foot, foot + thickness], &rule)));
        Ok(match u8::try_from(in_section.wrapping_sub(1)) {
            Ok(more_than_one) => self.swept(members, false, &[0, more_than_one], &subject.heading),
            Err(_) => self.orphan_cells(members, &subject.heading),
        })
    }
}
