//! Entities that 3DMF has nothing like, as what they draw.

use anyhow::Result;

use super::{Writer, curves, meshes, one_of, surfaces};
use crate::common::{Colour, Flags, Pointer, Symbology};
use crate::entity::walk::{Visit, Visitor, Walk, inherit};
use crate::entity::{Entity, Stroke};
use crate::formats::metafile::colours::{self, Rgb};
use crate::formats::metafile::object::{Object, Shared};
use crate::geometry::path::Path;
use crate::geometry::region::{self, Outline};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point, Point2, font};

/// Neighbouring marks of one colour.
struct Run {
    colour: Option<Rgb>,
    /// They are joined into polylines last.
    lines: Vec<Span>,
    others: Vec<Object>,
}

struct Picture<'a, 'b> {
    writer: &'a mut Writer<'b>,
    /// That of the entity, with what it inherits.
    symbology: Symbology,
    /// That of the member in hand.
    current: Symbology,
    /// Whether that was written as a surface, so that its strokes are not wanted.
    is_surface: bool,
    runs: Vec<Run>,
}

impl Writer<'_> {
    pub(super) fn picture(&mut self, pointer: Pointer, entity: &Entity) -> Result<Vec<Shared>> {
        let (common, entry, symbology) =
            (self.common, self.common.entry(pointer)?, entity.symbology);
        let what = format!("{} entities, written as what they draw", entity.shape.type_name());
        self.report.repaired(what, entry.sequence);
        let mut picture = Picture {
            writer: self,
            symbology,
            current: symbology,
            is_surface: false,
            runs: Vec::new(),
        };
        Walk::new(common, None).entity(&entry, &mut picture)?;
        let object = |Run { colour, lines, mut others }: Run| {
            others.extend(Path::collected(lines.into_iter()).iter().flat_map(curves::of_path));
            one_of(others, colour.map(colours::set_of)).map(Object::shared)
        };
        Ok(picture.runs.into_iter().filter_map(object).collect())
    }
}

impl Picture<'_, '_> {
    fn run(&mut self, symbology: &Symbology) -> &mut Run {
        let colour = self.writer.colour(&inherit(*symbology, &self.symbology));
        if self.runs.last().is_none_or(|run| run.colour != colour) {
            self.runs.push(Run { colour, lines: Vec::new(), others: Vec::new() });
        }
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }
}

fn in_space(ends: [Point2; 2], placement: &Affine) -> Span {
    Span::Line(ends.map(|end| placement.flat_point(end)))
}

fn solid(outlines: &[Outline], placement: &Affine) -> Object {
    let placed = |corners: &Outline| corners.iter().map(|it| placement.flat_point(*it)).collect();
    meshes::polygon(&outlines.iter().map(placed).collect::<Vec<Vec<Point>>>())
}

impl Visitor for Picture<'_, '_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        self.current = visit.symbology;
        self.runs.is_empty() || !visit.entry.flags.contains(Flags::BLANKED | Flags::DORMANT)
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        let (skin, symbology) = (self.writer.common.skin(entity)?, self.current);
        self.is_surface = !skin.is_empty();
        if self.is_surface {
            let by = placement.unwrap_or(&Affine::IDENTITY);
            let pieces = surfaces::of_skin(&entity.shape, &skin, self.writer.report)?;
            let placed = pieces.into_iter().map(|piece| super::placed(piece.shared(), by));
            self.run(&symbology).others.extend(placed.map(|object| object.unshared()));
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, symbology: &Symbology) {
        let (mut lines, mut others) = (Vec::new(), Vec::new());
        match &stroke {
            _ if self.is_surface => {}
            Stroke::Dot(point) => others.push(curves::point(*point)),
            Stroke::Segment(ends) => lines.push(Span::Line(*ends)),
            Stroke::Ray(ray) => others.push(curves::line(ray.across(&self.writer.extents))),
            Stroke::Spline(curve) => others.push(curves::spline(curve)),
            Stroke::Arc(arc) => others.extend(curves::of_path(&Span::Arc(*arc).into())),
            Stroke::Area(corners) => others.push(meshes::polygon(std::slice::from_ref(corners))),
            Stroke::Text { text, placement } => {
                self.writer
                    .report
                    .lost("lines of text, written as strokes", crate::text::excerpt(text));
                lines.extend(font::strokes(text).map(|ends| in_space(ends, placement)));
            }
            Stroke::Region { outlines, rulings: None, placement } => {
                others.push(solid(outlines, placement))
            }
            Stroke::Region { outlines, rulings: Some(rulings), placement } => {
                match region::ruled_lines(outlines, rulings) {
                    Ok(ruled) => {
                        lines.extend(ruled.into_iter().map(|ends| in_space(ends, placement)))
                    }
                    Err(_) => {
                        self.writer.report.lost("very dense hatches, written as solid", "");
                        others.push(solid(outlines, placement));
                    }
                }
            }
        }
        let run = self.run(symbology);
        run.lines.append(&mut lines);
        run.others.append(&mut others);
    }

    fn handed_down(&self, instance: Symbology) -> Symbology {
        let colour = self.writer.colour(&inherit(instance, &self.symbology));
        Symbology { colour: colour.map_or(Colour::ByTemplate, Colour::Rgb), ..instance }
    }
}
