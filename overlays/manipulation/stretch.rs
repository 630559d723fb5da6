//! Moving what is in a box, and stretching what crosses its edge.

use anyhow::{Context, Result, ensure};

use crate::common::{Common, Pointer};
use crate::entity::{Shape, Stretched};
use crate::function::{Band, Function, Given, Kind, Parameter, Work};
use crate::geometry::{Affine, Point, Vector};
use crate::text::{excerpt, listed};

pub const STRETCH: Function = Function {
    key: "move.stretch",
    major: "STRETCH",
    help: "Moves the ends and corners of entities that are in a box, and leaves their others. \
           An entity whose parents move follows its definition instead.",
    example: "R1 = RECT/0, 0, 40, 30\nSTRETCH/R1, BOX, 30, -5, 50, 35, BY, 10, 0",
    parameters: &[
        Parameter::selection("SELECT ENTITIES TO STRETCH"),
        Parameter::position("corner", "INDICATE CORNER OF BOX").after("BOX"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Box),
        Parameter::new("offset", Kind::Offset, "DX, DY =").after("BY"),
    ],
    core: stretch,
    ..Function::PLAIN
};

/// What is to become of one entity.
struct Plan {
    pointer: Pointer,
    before: Shape,
    /// `None` if it moves whole.
    after: Option<Shape>,
}

struct Planner<'a> {
    common: &'a Common,
    is_inside: &'a dyn Fn(Point) -> bool,
    offset: Vector,
    plans: Vec<Plan>,
    /// Groups and composite curves, each after its members.
    owners: Vec<Pointer>,
    /// The labels of what crosses the edge of the box, and should have stretched.
    rigid: Vec<String>,
}

impl Planner<'_> {
    fn visit(&mut self, pointer: Pointer) -> Result<()> {
        let (entry, mut entity) = (self.common.entry(pointer)?, self.common.entity(pointer)?);
        self.common.adopt(&mut entity);
        let before = entity.shape;
        if matches!(before, Shape::Composite(_) | Shape::Group(_)) && before.location().is_none() {
            before.owned().iter().try_for_each(|member| self.visit(*member))?;
            self.owners.push(pointer);
            return Ok(());
        }
        let (low, high) = (entry.bounds.min, entry.bounds.max);
        let corners =
            [low, high, Point::new(low.x, high.y, low.z), Point::new(high.x, low.y, high.z)];
        let inside = corners.into_iter().filter(|corner| (self.is_inside)(*corner)).count();
        if before.would_be_left_wrong()
            && (1..4).contains(&inside)
            && !has_parent(self.common, pointer)
        {
            self.rigid.push(self.common.label(pointer));
        }
        let stretched = before.stretched(self.is_inside, self.offset, entry.bounds.centre());
        match stretched.with_context(|| {
            format!("{} cannot be stretched", excerpt(&self.common.label(pointer)))
        })? {
            Stretched::Untouched => {}
            Stretched::Whole => self.plans.push(Plan { pointer, before, after: None }),
            Stretched::Changed(shape) => {
                self.plans.push(Plan { pointer, before, after: Some(*shape) })
            }
        }
        Ok(())
    }
}

fn stretch(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (view, offset) = (work.common.work_frame(), given.get("offset")?);
    let [a, b] =
        [given.get("corner")?, given.get("opposite")?].map(|corner| view.to_local(corner).xy());
    let is_inside = &|point: Point| (a.inf(&b)..=a.sup(&b)).contains(&view.to_local(point).xy());
    let mut planner = Planner {
        common: work.common,
        is_inside,
        offset,
        plans: Vec::new(),
        owners: Vec::new(),
        rigid: Vec::new(),
    };
    given.selection()?.iter().try_for_each(|pointer| planner.visit(*pointer))?;
    let Planner { mut plans, owners, rigid, .. } = planner;
    if !rigid.is_empty() {
        work.warn(format!(
            "dimensions that are not linear, and hatching with curved edges, are moved whole or not at all: {}",
            listed(&rigid)
        ));
    }
    ensure!(!plans.is_empty(), "no end, corner or center of what was selected is in the box");
    work.confirm(format!("{} STRETCHED", plans.len()))?;
    plans.sort_by_key(|plan| plan.pointer);
    let (derived, independent): (Vec<Plan>, Vec<Plan>) =
        plans.into_iter().partition(|plan| has_parent(work.common, plan.pointer));
    carry_out(work, independent, offset)?;
    for plan in derived {
        if work.common.entity(plan.pointer).is_ok_and(|entity| entity.shape == plan.before) {
            carry_out(work, vec![plan], offset)?;
        }
    }
    owners.into_iter().try_for_each(|owner| work.common.refit(owner))
}

/// Whether it is defined from another entity.
fn has_parent(common: &Common, pointer: Pointer) -> bool {
    let step = common.definition(pointer).and_then(|link| common.step(link.step).ok());
    step.is_some_and(|step| step.reads().iter().any(|parent| common.is_entity(*parent)))
}

fn carry_out(work: &mut Work<'_>, plans: Vec<Plan>, offset: Vector) -> Result<()> {
    let whole: Vec<Pointer> =
        plans.iter().filter(|plan| plan.after.is_none()).map(|plan| plan.pointer).collect();
    let shapes = plans.into_iter().filter_map(|plan| Some((plan.pointer, plan.after?))).collect();
    work.reshape_and_move(shapes, &whole, &Affine::IDENTITY.moved(offset))
}
