//! What IGES has no entity for, written as the things that it draws.

use anyhow::Result;

use super::Writer;
use super::output::Heading;
use crate::common::{Common, Entry, Symbology};
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::entity::{Entity, Shape, Stroke};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::Skin;
use crate::geometry::{Affine, Point2, region};

impl Writer<'_> {
    pub(super) fn picture(
        &mut self,
        entry: &Entry,
        entity: &Entity,
        heading: Heading,
    ) -> Result<Option<usize>> {
        let mut picture = Picture { common: self.common, strokes: Vec::new(), skins: Vec::new() };
        Walk::new(self.common, None).entity(entry, &mut picture)?;
        if let ([(stroke @ Stroke::Text { .. }, _)], Shape::Note(_)) =
            (&picture.strokes[..], &entity.shape)
        {
            return Ok(self.stroke(stroke, heading).pop());
        }
        if let Some(number) = self.dimension(entity, &picture, heading) {
            return Ok(Some(number));
        }
        if entry.bounds.is_empty() {
            self.report.lost("entities with no picture, skipped", entry.sequence);
        } else if !matches!(entity.shape, Shape::Note(_)) {
            let what = format!(
                "{} entities, written as groups of what they draw",
                entity.shape.type_name()
            );
            self.report.repaired(what, entry.sequence);
        }
        let (standing, mut numbers) = (Self::member_standing(heading), Vec::new());
        for (stroke, symbology) in &picture.strokes {
            let own = self.heading(symbology, standing);
            numbers.extend(self.stroke(stroke, own));
        }
        for skin in &picture.skins {
            numbers.push(self.skin(skin, Heading { standing, name: 0, ..heading })?);
        }
        Ok((!numbers.is_empty()).then(|| self.output.group(heading, &numbers)))
    }

    /// It is in a group with whatever else it draws, such as a frame round its text.
    fn dimension(
        &mut self,
        entity: &Entity,
        picture: &Picture<'_>,
        heading: Heading,
    ) -> Option<usize> {
        let definition = match &entity.shape {
            Shape::Annotation(own) => (**own).clone(),
            Shape::Dimension(imported) => imported.as_defined()?,
            _ => return None,
        };
        let strokes: Vec<Stroke> = picture.strokes.iter().map(|it| it.0.clone()).collect();
        let made = self.output.dimension(heading.part(), &definition, &strokes)?;
        for stroke in &strokes {
            if let Stroke::Text { text, .. } = stroke {
                self.check_letters(text);
            }
        }
        let member = Heading { standing: Self::member_standing(heading), name: 0, ..heading };
        let own = if made.left_over.is_empty() { heading } else { member };
        let own = self.output.transformed(own, &definition.plane.placement());
        let mut numbers = vec![self.output.add((made.kind, 0), own, made.fields)];
        numbers.extend(made.left_over.iter().flat_map(|stroke| self.stroke(stroke, member)));
        Some(if let [only] = numbers[..] { only } else { self.output.group(heading, &numbers) })
    }

    fn stroke(&mut self, stroke: &Stroke, heading: Heading) -> Vec<usize> {
        match stroke {
            Stroke::Dot(point) => vec![self.output.point(heading, *point)],
            Stroke::Spline(curve) => vec![self.output.spline(heading, curve)],
            Stroke::Area(corners) => vec![self.output.curve(heading, &Path::polygon(corners))],
            Stroke::Text { text, placement } => {
                self.check_letters(text);
                self.output.text(heading, text, placement).into_iter().collect()
            }
            Stroke::Region { outlines, rulings, placement } => {
                let lines = rulings
                    .as_ref()
                    .and_then(|rulings| region::ruled_lines(outlines, rulings).ok());
                let lines = lines.unwrap_or_else(|| {
                    self.report.lost("solid and very dense hatches, written as their outlines", "");
                    outlines
                        .iter()
                        .flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)))
                        .map(|(from, to)| [*from, *to])
                        .collect()
                });
                let line = |ends: [Point2; 2]| {
                    Span::Line(ends.map(|end| placement.flat_point(end))).into()
                };
                lines.into_iter().map(|ends| self.output.curve(heading, &line(ends))).collect()
            }
            Stroke::Ray(ray) => vec![self.ray(ray, heading)],
            _ => stroke.path().iter().map(|path| self.output.curve(heading, path)).collect(),
        }
    }
}

/// All that an entity draws, in model space.
struct Picture<'a> {
    common: &'a Common,
    strokes: Vec<(Stroke, Symbology)>,
    skins: Vec<Skin>,
}

impl Visitor for Picture<'_> {
    fn enter(&mut self, _: &Visit<'_>) -> bool {
        true
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        let skin = self.common.skin(entity)?;
        if !skin.is_empty() {
            self.skins.push(skin.placed(placement.unwrap_or(&Affine::IDENTITY))?);
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology) {
        self.strokes.push((stroke, *symbology));
    }
}
