//! What a construction works on. It only reads COMMON, so that it can be done again at any time.

use anyhow::{Context, Result, bail, ensure};

use super::{Given, Pick, Value};
use crate::common::{Common, Flags, Pointer};
use crate::entity::steps::Step;
use crate::entity::{Circle, Coplanar, Detached, Entity, Line, Plane, Shape};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Point2, Vector, sin_cos, tolerance};
use crate::text::excerpt;

/// What a construction decides once and keeps to. The numbers are filed.
#[derive(Clone, Copy, Debug)]
pub enum Decision {
    /// Which kind of answer it took: one that stays the same as the curves move.
    Branch = 0,
    /// How far along the curves that answer was.
    Share = 1,
    /// The modal that it obeyed.
    Mode = 2,
    Side = 3,
    Size = 4,
    Angle = 5,
    /// Where its text is, from a place on what it refers to.
    OffsetAlong = 6,
    OffsetAcross = 7,
    /// Which place that is.
    Anchor = 8,
    /// As `Branch`, for the second entity.
    SecondBranch = 9,
    IsometricFace = 10,
    Slant = 11,
    Alignment = 12,
    /// How far `NEAR` was from its curve.
    Gap = 13,
    /// Whether a dimension is in a magnified detail.
    InDetail = 14,
}

impl Decision {
    /// Those that are a modal as it then was.
    pub const MODALS: [Self; 5] =
        [Self::Size, Self::Angle, Self::IsometricFace, Self::Slant, Self::Alignment];
}

pub struct Draft<'a> {
    pub common: &'a Common,
    /// The work plane.
    pub plane: Plane,
    /// The manual's form of what it makes.
    pub form: u8,
    /// Whether its alterations stand when what it made is deleted.
    pub outlives_outputs: bool,
    order: u32,
    /// Takes entities back to where they were when the step was first done.
    pub(super) back: Option<Affine>,
    pub is_first_time: bool,
    pub(super) decisions: Vec<(u8, f64)>,
    pub(super) made: Vec<Detached>,
    pub(super) altered: Vec<(Pointer, Shape)>,
    pub(super) warnings: Vec<String>,
    pub(super) implied: Given,
    /// Entities to be blanked, the first time only.
    pub blanked: Vec<Pointer>,
    /// Whether the line fonts of what it makes are part of its answer, and so are regenerated too.
    pub chooses_fonts: bool,
}

impl<'a> Draft<'a> {
    pub(super) fn of(common: &'a Common, step: &Step) -> Self {
        Self {
            common,
            plane: step.plane,
            form: 1,
            outlives_outputs: false,
            order: step.order,
            back: step.placement.map(|placement| placement.undone()),
            is_first_time: step.outputs.is_empty() && step.altered.is_empty(),
            decisions: step.decisions.clone(),
            made: Vec::new(),
            altered: Vec::new(),
            warnings: Vec::new(),
            implied: Given::default(),
            blanked: Vec::new(),
            chooses_fonts: false,
        }
    }

    pub fn view(&self) -> Frame {
        self.plane.frame
    }

    pub fn label(&self, pointer: Pointer) -> String {
        excerpt(&self.common.label(pointer))
    }

    pub fn shape(&self, pointer: Pointer) -> Result<Shape> {
        let shape = self.common.shape_before(pointer, self.order)?;
        Ok(if let Some(back) = &self.back { shape.placed(back) } else { shape })
    }

    pub fn path(&self, pointer: Pointer) -> Result<Path> {
        match (self.shape(pointer)?, &self.back) {
            (Shape::Composite(_), Some(back)) => Ok(self.common.path(pointer)?.placed(back)),
            (shape, _) => self.common.path_of(pointer, &shape),
        }
    }

    /// The shapes in a group or an array, or else its own.
    pub fn leaves(&self, pointer: Pointer) -> Result<Vec<(Pointer, Shape)>> {
        let shape = self.shape(pointer)?;
        if !self.common.entry(pointer)?.is_complex() || matches!(shape, Shape::Composite(_)) {
            return Ok(vec![(pointer, shape)]);
        }
        Ok(shape
            .owned()
            .iter()
            .map(|owned| self.leaves(*owned))
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    /// For a line with no end, some of it.
    pub fn line(&self, pick: Pick) -> Result<Line> {
        match self.path(pick.pointer)?.spans[..] {
            [Span::Line([start, end])] => Ok(Line { start, end }),
            _ => bail!("{} is not a line", self.label(pick.pointer)),
        }
    }

    /// In the work view if it is parallel to that, so that its angles are the ones that are seen.
    pub fn circle(&self, pick: Pick) -> Result<Circle> {
        let Shape::Circle(circle) = self.shape(pick.pointer)? else {
            bail!("{} is not a circle", self.label(pick.pointer))
        };
        let plane = Plane::through(self.view(), circle.centre());
        let seen = circle.plane.arc_in_space(&circle.arc).placed(&plane.flattening()).as_circular();
        let is_turned =
            circle.plane.frame != self.view() && self.view().faces(circle.plane.frame.z);
        Ok(seen.filter(|_| is_turned).map_or(circle, |arc| Circle::of_arc(plane, arc)))
    }

    pub fn point(&self, pointer: Pointer) -> Result<Point> {
        match self.shape(pointer)? {
            Shape::Point(point) => Ok(point),
            _ => bail!("{} is not a point", self.label(pointer)),
        }
    }

    /// The curves that were picked, and some positions, in the plane that they share.
    pub fn coplanar(&self, picks: &[Pick], positions: &[Point]) -> Result<Coplanar> {
        let is_repeated = picks.iter().skip(1).any(|pick| pick.pointer == picks[0].pointer);
        ensure!(!is_repeated, "that is the same entity twice; different curves are needed");
        let paths: Vec<Path> =
            picks.iter().map(|pick| self.path(pick.pointer)).collect::<Result<_>>()?;
        Coplanar::of(&paths, positions, &self.view())
    }

    /// Where a position is in the work view.
    pub fn seen(&self, point: Point) -> Point2 {
        self.plane.to_local(point)
    }

    /// The unit vector at an angle in the work view.
    pub fn direction(&self, angle: f64) -> Vector {
        let (sine, cosine) = sin_cos(angle);
        self.view().x * cosine + self.view().y * sine
    }

    /// A copy of an entity, with all that it owns.
    pub fn copy(&self, pointer: Pointer) -> Result<Detached> {
        let mut copy = self.common.detach(pointer)?;
        copy.entity.shape = self.common.shape_before(pointer, self.order)?;
        copy.entity.flags -= Flags::BLANKED;
        self.common.adopt(&mut copy.entity);
        Ok(if let Some(back) = &self.back { copy.placed(back) } else { copy })
    }

    /// Call for what is copied by a turn or a mirror.
    pub fn warn_of_dimensions(&mut self, originals: &[Pointer]) {
        let is_dimension = |it: &Pointer| {
            self.copy(*it).is_ok_and(|it| matches!(it.entity.shape, Shape::Dimension(_)))
        };
        if self.is_first_time && originals.iter().any(is_dimension) {
            self.warn("the copy of an imported dimension is only its picture, turned or mirrored with its text");
        }
    }

    /// Makes an entity with the current level, pen, colour and font.
    pub fn create(&mut self, shape: impl Into<Shape>) -> Result<()> {
        let flags = Flags::on_layout(self.common.modals.layout);
        let entity = Entity { flags, ..Entity::new(shape, self.common.modals.symbology) };
        self.add(Detached { entity, owned: None })
    }

    pub fn create_line(&mut self, start: Point, end: Point) -> Result<()> {
        let has_length = (end - start).norm() > tolerance(0.0, start.coords.amax());
        ensure!(has_length, "the start and the end are the same, so the line would have no length");
        self.create(Line { start, end })
    }

    /// Makes a line like another, with or without ends, but somewhere else.
    pub fn create_shifted(&mut self, line: Pick, offset: Vector) -> Result<()> {
        let shape = match self.shape(line.pointer)? {
            ray @ Shape::Ray(_) => ray,
            _ => self.line(line)?.into(),
        };
        self.create(shape.placed(&Affine::IDENTITY.moved(offset)))
    }

    /// Makes an entity that looks like another. What it points to becomes its members.
    pub fn create_like(&mut self, model: Pointer, shape: impl Into<Shape>) -> Result<()> {
        let entry = self.common.entry(model)?;
        let flags = Flags::on_layout(entry.flags.layout());
        self.add(Detached {
            entity: Entity { flags, ..Entity::new(shape, entry.symbology) },
            owned: None,
        })
    }

    pub fn add(&mut self, made: Detached) -> Result<()> {
        self.made.push(made);
        Ok(())
    }

    /// Changes the shape of a curve that the construction was given.
    pub fn alter(&mut self, pointer: Pointer, shape: Shape) -> Result<()> {
        let (entry, label) = (self.common.entry(pointer)?, self.label(pointer));
        ensure!(
            !entry.is_complex(),
            "{label} is a composite curve, which cannot be cut; explode it first"
        );
        self.altered.push((pointer, shape));
        Ok(())
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Notes an argument with which a statement would do, afresh, what this step has decided to.
    pub fn imply(&mut self, name: &'static str, value: Value) {
        self.implied.0.push((name, value));
    }

    pub fn decided(&self, decision: Decision) -> Option<f64> {
        self.decisions.iter().find(|(kind, _)| *kind == decision as u8).map(|(_, value)| *value)
    }

    /// What was decided before, or else what `decide` says now.
    pub fn decide(
        &mut self,
        decision: Decision,
        decide: impl FnOnce(&Self) -> Result<f64>,
    ) -> Result<f64> {
        if let Some(value) = self.decided(decision) {
            return Ok(value);
        }
        let value = decide(self)?;
        self.decisions.push((decision as u8, value));
        Ok(value)
    }
}

impl Given {
    pub fn picks<const N: usize>(&self, names: [&str; N]) -> Result<[Pick; N]> {
        let picks: Vec<Pick> = names.iter().map(|name| self.get(name)).collect::<Result<_>>()?;
        picks.try_into().ok().context("the function was given too few entities")
    }
}
