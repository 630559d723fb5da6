//! Entities as the marks that they make, which are the same whatever format they came in.

use anyhow::{Result, ensure};

use super::looks::{Looks, Register};
use crate::common::{Common, Flags, Pointer, Symbology};
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::entity::{Entity, Shape, Stroke};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, Skin, picture};
use crate::geometry::{Affine, Bounds, Point, font};

/// Of each part, among the entities that are not the same word for word.
const MOST_MARKS: usize = 10_000_000;
/// Each way, on which a surface is sampled.
const SURFACE_PATHS: u16 = 7;

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Dot,
    Ray,
    Text(String),
    Curve,
    /// The edge of something that is filled.
    Border,
    Surface,
}

pub struct Mark {
    /// The entity that stands in its own right, and makes it.
    pub owner: Pointer,
    pub look: u32,
    pub form: Form,
    /// They fix it, in this order or for a curve in the other.
    pub points: Vec<Point>,
    pub path: Option<Path>,
    pub patch: Option<Box<Patch>>,
}

impl Mark {
    pub fn bounds(&self) -> Bounds {
        match (&self.path, &self.patch) {
            (Some(path), _) => path.bounds(),
            (_, Some(patch)) => Skin::from(vec![Patch::clone(patch)]).rough_bounds(),
            _ => Bounds::around(self.points.iter().copied()),
        }
    }
}

pub fn of(
    common: &Common,
    entities: &[Pointer],
    scale: Option<Affine>,
    looks: &mut Looks,
    register: &mut Register,
) -> Result<Vec<Mark>> {
    // Marks are large, so an array of too many is refused before any is made.
    let (walk, mut strokes) = (Walk::new(common, None), StrokeCount(0));
    entities.iter().try_for_each(|pointer| walk.entity(&common.entry(*pointer)?, &mut strokes))?;
    let mut marker = Marker {
        common,
        looks,
        register,
        marks: Vec::new(),
        owner: (Pointer(0), Flags::empty()),
        look: 0,
        is_marked: false,
    };
    for pointer in entities {
        let entry = common.entry(*pointer)?;
        marker.owner = (*pointer, entry.flags);
        Walk::new(common, scale).entity(&entry, &mut marker)?;
    }
    Ok(marker.marks)
}

fn check_count(count: usize) -> Result<()> {
    ensure!(count < MOST_MARKS, "the entities that differ draw more than {MOST_MARKS} lines");
    Ok(())
}

struct StrokeCount(usize);

impl Visitor for StrokeCount {
    fn enter(&mut self, _: &Visit<'_>) -> bool {
        true
    }

    fn entity(&mut self, _: &Entity, _: Option<&Affine>) -> Result<()> {
        check_count(self.0)
    }

    fn stroke(&mut self, _: Stroke, _: &Symbology) {
        self.0 += 1;
    }
}

struct Marker<'a> {
    common: &'a Common,
    looks: &'a mut Looks,
    register: &'a mut Register,
    marks: Vec<Mark>,
    owner: (Pointer, Flags),
    look: u32,
    /// Whether the entity in hand has been marked in some other way than by its strokes.
    is_marked: bool,
}

impl Visitor for Marker<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        self.look =
            self.looks.number(visit.symbology, visit.entry.flags | self.owner.1, self.register);
        true
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        check_count(self.marks.len())?;
        let by = placement.unwrap_or(&Affine::IDENTITY);
        let is_surface = entity.shape.owned().is_empty()
            && entity.thickness.is_none()
            && !entity.shape.is_plane();
        let patches = if is_surface { self.common.patches(entity)? } else { Vec::new() };
        self.is_marked = !patches.is_empty();
        for patch in patches {
            self.surface(patch.stretched(by)?)?;
        }
        // Some formats hold only the lines of a hatch.
        if matches!(&entity.shape, Shape::Hatch(hatch) if hatch.pattern.is_some())
            && let Ok(lines) = entity.shape.approximation()
        {
            lines.iter().for_each(|line| line.strokes(&mut |stroke| self.mark(stroke.placed(by))));
            self.is_marked = true;
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        if !self.is_marked {
            self.mark(stroke);
        }
    }
}

impl Marker<'_> {
    fn push(&mut self, form: Form, points: Vec<Point>) -> &mut Mark {
        self.marks.push_mut(Mark {
            owner: self.owner.0,
            look: self.look,
            form,
            points,
            path: None,
            patch: None,
        })
    }

    fn mark(&mut self, stroke: Stroke) {
        match stroke {
            Stroke::Dot(point) => {
                self.push(Form::Dot, vec![point]);
            }
            Stroke::Ray(ray) => {
                self.push(Form::Ray, vec![ray.origin, ray.origin + ray.direction.normalize()]);
            }
            Stroke::Text { text, placement } => {
                let corners = [[0.0, 0.0], [font::width(&text), 0.0], [0.0, 1.0]];
                self.push(
                    Form::Text(text),
                    corners.map(|it| placement.flat_point(it.into())).into(),
                );
            }
            Stroke::Area(corners) => self.border(&corners),
            Stroke::Region { outlines, placement, .. } => {
                for outline in outlines {
                    self.border(
                        &outline.iter().map(|it| placement.flat_point(*it)).collect::<Vec<_>>(),
                    );
                }
            }
            curve => curve.path().into_iter().for_each(|path| self.curve(Form::Curve, path)),
        }
    }

    fn border(&mut self, corners: &[Point]) {
        for (from, to) in
            corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to)
        {
            self.curve(Form::Border, Span::Line([*from, *to]).into());
        }
    }

    fn curve(&mut self, form: Form, path: Path) {
        let points = match &path.spans[..] {
            [Span::Line(ends)] => ends.to_vec(),
            _ => samples(&path),
        };
        self.push(form, points).path = Some(path);
    }

    fn surface(&mut self, patch: Patch) -> Result<()> {
        let paths = picture(std::slice::from_ref(&patch), Some([SURFACE_PATHS; 2]))?;
        let sample =
            |path: &Path| [0.1, 0.3, 0.5, 0.7, 0.9].map(|it| path.at(it * path.last_station()));
        let points: Vec<Point> = paths.iter().flat_map(sample).collect();
        if !points.is_empty() {
            self.push(Form::Surface, points).patch = Some(patch.into());
        }
        Ok(())
    }
}

/// Five to a span, and the end.
pub fn samples(path: &Path) -> Vec<Point> {
    (0..=5 * path.spans.len()).map(|fifth| path.at(fifth as f64 / 5.0)).collect()
}
