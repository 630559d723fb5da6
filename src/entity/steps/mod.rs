//! Type 50 form 84 (ours), the step: the record of one construction, from which it can be done again.
//!
//! A step *reads* entities and variables, *defines* new ones, and may *alter* a curve that it reads,
//! as a fillet does. It keeps the shape that such a curve had before, so each curve has a history:
//! what its definition gives, and then what each alteration in turn makes of that. A step sees a curve
//! as it was in the step's own time.

mod formula;
mod freeing;
mod history;
mod moving;
mod value;

pub use formula::{Formula, Quantity, Reference};
pub use history::AS_DEFINED;
pub use value::{Pick, Position, Value};

use anyhow::{Result, ensure};
use nalgebra::Matrix3;

use super::shape::Heading;
use super::words::{Meanings, Reader, Writer};
use super::{Plane, Shape};
use crate::common::{Common, Entry, Flags, Pointer, STEP_TYPE_AND_FORM, StepLink};
use crate::geometry::{Affine, Frame};

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// Its place in time, which outlasts its record.
    pub order: u32,
    /// That of its function.
    pub key: String,
    /// The work plane of its time.
    pub plane: Plane,
    /// How it has been moved since, with all that it reads and defines.
    pub placement: Option<Affine>,
    /// By the names of the function's parameters.
    pub arguments: Vec<(String, Value)>,
    /// What it decided when it was first done, each under a number that says what that is.
    pub decisions: Vec<(u8, f64)>,
    /// Some may have been deleted since, and one that has been freed is 0.
    pub outputs: Vec<Pointer>,
    /// Each with the shape that it had before.
    pub altered: Vec<(Pointer, Shape)>,
    /// Whether its alterations stand when its outputs are gone, as a break's do and a fillet's do not.
    pub outlives_outputs: bool,
}

impl Step {
    /// The key of a step that gives a variable the value of a formula.
    pub const ASSIGNMENT: &str = "variable";
    /// The key of a step that only names variables whose effect cannot be followed.
    pub const STEERING: &str = "steering";

    /// Later than every other, with nothing made yet.
    pub fn new(common: &Common, key: &str, arguments: Vec<(String, Value)>) -> Self {
        Self {
            order: common.entry_count() as u32 + 1,
            key: key.to_owned(),
            plane: Plane { frame: common.work_frame(), depth: common.modals.depth },
            placement: None,
            arguments,
            decisions: Vec::new(),
            outputs: Vec::new(),
            altered: Vec::new(),
            outlives_outputs: false,
        }
    }

    /// Each once, in the order of the arguments.
    pub fn reads(&self) -> Vec<Pointer> {
        let (mut reads, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for (_, value) in &self.arguments {
            value.clone().visit_pointers(&mut |it| reads.extend(seen.insert(*it).then_some(*it)));
        }
        reads
    }

    pub fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        self.arguments.iter_mut().for_each(|(_, value)| value.visit_pointers(visit));
        self.outputs
            .iter_mut()
            .chain(self.altered.iter_mut().map(|(pointer, _)| pointer))
            .for_each(visit);
    }

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        let order = words.integer("place in time")?;
        let mut pointers = |count| words.list(count, |words| words.pointer("pointer"));
        pointers("number that it reads")?;
        let (outputs, altered) =
            (pointers("number that it defines")?, pointers("number that it alters")?);
        Ok(Self {
            order,
            outputs,
            key: words.text("function")?,
            outlives_outputs: words.flag("outlives-outputs flag")?,
            plane: Plane { frame: read_frame(words)?, depth: words.real("depth")? },
            placement: words.flag("moved flag")?.then(|| read_placement(words)).transpose()?,
            arguments: words.list("number of arguments", |words| {
                Ok((words.text("parameter")?, Value::read(words)?))
            })?,
            decisions: words.list("number of decisions", |words| {
                Ok((words.integer("kind of decision")?, words.real("decision")?))
            })?,
            altered: altered
                .into_iter()
                .map(|it| Ok((it, read_shape(words)?)))
                .collect::<Result<_>>()?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.order);
        words.pointers(&self.reads());
        words.pointers(&self.outputs);
        words.pointers(&self.altered.iter().map(|(pointer, _)| *pointer).collect::<Vec<_>>());
        words.text(&self.key);
        words.integer(self.outlives_outputs);
        write_frame(&self.plane.frame, words);
        words.real(self.plane.depth);
        words.integer(self.placement.is_some());
        words.reals(self.placement.iter().flat_map(|it| it.linear.iter().chain(&it.translation)));
        words.count(self.arguments.len());
        for (name, value) in &self.arguments {
            words.text(name);
            value.write(words);
        }
        words.count(self.decisions.len());
        for (kind, decision) in &self.decisions {
            words.integer(*kind);
            words.real(*decision);
        }
        self.altered.iter().for_each(|(_, shape)| write_shape(shape, words));
    }
}

fn read_frame(words: &mut Reader<'_>) -> Result<Frame> {
    if !words.flag("tilted flag")? {
        return Ok(Frame::MODEL);
    }
    Ok(Frame {
        x: words.vector("XT axis")?,
        y: words.vector("YT axis")?,
        z: words.vector("ZT axis")?,
    })
}

fn write_frame(frame: &Frame, words: &mut Writer) {
    words.integer(*frame != Frame::MODEL);
    if *frame != Frame::MODEL {
        words.reals(frame.x.iter().chain(&frame.y).chain(&frame.z));
    }
}

fn read_placement(words: &mut Reader<'_>) -> Result<Affine> {
    let mut column = || words.vector("matrix of move");
    let linear = Matrix3::from_columns(&[column()?, column()?, column()?]);
    Ok(Affine { linear, translation: words.vector("translation of move")? })
}

fn read_shape(words: &mut Reader<'_>) -> Result<Shape> {
    let (kind, form) = (words.integer("type before")?, words.integer("form before")?);
    let heading = Heading { kind, form, frame: read_frame(words)? };
    let shape = Shape::read(words, &heading)?;
    ensure!(
        shape.owned().is_empty() && shape.placement().is_none(),
        "it alters what holds other entities"
    );
    Ok(shape)
}

fn write_shape(shape: &Shape, words: &mut Writer) {
    words.integer(shape.type_number());
    words.integer(shape.form().unwrap_or(1));
    write_frame(&shape.frame().unwrap_or(Frame::MODEL), words);
    shape.write(words);
}

impl Common {
    pub fn step(&self, pointer: Pointer) -> Result<Step> {
        self.decode_step(&self.entry(pointer)?, None)
    }

    pub(super) fn decode_step(
        &self,
        entry: &Entry,
        meanings: Option<&mut Meanings>,
    ) -> Result<Step> {
        ensure!((entry.kind, entry.form) == STEP_TYPE_AND_FORM, "it is not a step");
        let (integers, reals) = (self.integers(entry)?, self.reals(entry)?);
        Step::read(&mut Reader { integers: &integers, reals: &reals, meanings })
    }

    /// Every step, earliest first.
    pub fn steps(&self) -> Result<Vec<StepLink>> {
        let entries =
            self.all_entries().filter(|(_, entry)| (entry.kind, entry.form) == STEP_TYPE_AND_FORM);
        let link =
            |(step, entry)| Ok(StepLink { order: self.decode_step(&entry, None)?.order, step });
        let mut links: Vec<StepLink> = entries.map(link).collect::<Result<_>>()?;
        links.sort_unstable();
        Ok(links)
    }

    pub fn add_step(&mut self, step: &Step) -> Result<StepLink> {
        Ok(StepLink { order: step.order, step: self.store_step(None, step)? })
    }

    /// For a change that leaves alone what it reads, defines and alters.
    pub fn rewrite_step(&mut self, pointer: Pointer, step: &Step) -> Result<()> {
        self.store_step(Some(pointer), step).map(drop)
    }

    /// For any change. The step gets a new record, and keeps its place in time.
    pub fn restate_step(&mut self, pointer: Pointer, step: &Step) -> Result<StepLink> {
        self.remove(pointer)?;
        self.add_step(step)
    }

    fn store_step(&mut self, existing: Option<Pointer>, step: &Step) -> Result<Pointer> {
        let mut words = Writer::default();
        step.write(&mut words);
        let entry = Entry {
            flags: Flags::DORMANT,
            ..Entry::new(STEP_TYPE_AND_FORM.0, STEP_TYPE_AND_FORM.1)
        };
        super::codec::check_range(&entry, &words.reals)?;
        self.store(existing, entry, &words.integers, &words.reals)
    }
}
