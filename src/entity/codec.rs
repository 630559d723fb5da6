//! Whole entities into the tables and out of them.
//!
//! An entity's words are those of its shape, then its construction, then an optional appendix of
//! tagged items. With an appendix, the last integer says how many of the integers it takes.

use std::cell::RefCell;

use anyhow::{Context, Result, bail, ensure};

use super::annotation::Kind;
use super::shape::Heading;
use super::words::{Meanings, Reader, Writer};
use super::{Attribute, Construction, Entity, Line, Shape, Subattribute};
use crate::common::{Common, Entry, Flags, Pointer, Sequence, Symbology};
use crate::geometry::Bounds;

/// Far beyond any real drawing, and small enough that squares and projections cannot overflow.
pub const LARGEST_COORDINATE: f64 = 1e30;

#[derive(Debug, thiserror::Error)]
#[error("its coordinates would pass the limit of {LARGEST_COORDINATE:e}")]
pub struct OutOfRange;

const THICKNESS_TAG: u8 = 1;
const ATTRIBUTE_TAG: u8 = 2;

thread_local! {
    /// Reused, because an import stores entities by the million.
    static SCRATCH: RefCell<Writer> = RefCell::default();
}

impl Entity {
    fn write(&self, words: &mut Writer) -> Flags {
        self.shape.write(words);
        self.construction.write(words);
        self.write_appendix(words)
    }

    pub(super) fn write_appendix(&self, words: &mut Writer) -> Flags {
        let appendix_start = words.integers.len();
        if let Some(thickness) = &self.thickness {
            words.integer(THICKNESS_TAG);
            words.reals(thickness);
        }
        for attribute in &self.attributes {
            words.integer(ATTRIBUTE_TAG);
            words.text(&attribute.name);
            Subattribute::write_list(&attribute.values, words);
        }
        match words.integers.len() - appendix_start {
            0 => self.flags - Flags::APPENDIX,
            length => {
                words.count(length + 1);
                self.flags | Flags::APPENDIX
            }
        }
    }

    pub(super) fn read_appendix(&mut self, words: &mut Reader<'_>) -> Result<()> {
        while words.integers.len() > 1 {
            match words.integer("appendix tag: thickness or attribute")? {
                THICKNESS_TAG => self.thickness = Some(words.vector("thickness")?),
                ATTRIBUTE_TAG => self.attributes.push(Attribute {
                    name: words.text("attribute name")?,
                    values: Subattribute::read_list(words)?,
                }),
                tag => bail!("appendix tag {tag} is not one that this version of ddn knows"),
            }
        }
        words.integer::<usize>("length of appendix").map(drop)
    }
}

impl Common {
    pub fn entity(&self, pointer: Pointer) -> Result<Entity> {
        self.decode(&self.entry(pointer)?)
    }

    pub fn decode(&self, entry: &Entry) -> Result<Entity> {
        self.decode_noting(entry, None)
    }

    pub(super) fn decode_noting(
        &self,
        entry: &Entry,
        meanings: Option<&mut Meanings>,
    ) -> Result<Entity> {
        let (integers, reals) = (self.integers(entry)?, self.reals(entry)?);
        let appendix_length = match integers.last() {
            Some(length) if entry.flags.contains(Flags::APPENDIX) => *length as usize,
            _ => 0,
        };
        let body_length = integers.len().checked_sub(appendix_length);
        let (body, appendix) = integers.split_at(body_length.context("its appendix is too long")?);
        let heading = Heading {
            kind: entry.kind,
            form: entry.form,
            frame: self.frame(entry.view_of_definition)?,
        };
        let mut words = Reader { integers: body, reals: &reals, meanings };
        let mut entity = Entity {
            shape: Shape::read(&mut words, &heading)?,
            construction: Construction::read(&mut words, entry.kind, entry.form)?,
            symbology: entry.symbology,
            flags: entry.flags - Flags::APPENDIX,
            thickness: None,
            attributes: Vec::new(),
        };
        ensure!(words.integers.is_empty(), "it has more integers than its type takes");
        if !appendix.is_empty() {
            words.integers = appendix;
            entity.read_appendix(&mut words)?;
        }
        Ok(entity)
    }

    /// Adds an entity under the next sequence number.
    pub fn add(&mut self, entity: &Entity) -> Result<Pointer> {
        self.add_measured(entity, entity.own_bounds())
    }

    /// Likewise, given its [`Entity::own_bounds`].
    pub fn add_measured(&mut self, entity: &Entity, own: Bounds) -> Result<Pointer> {
        let sequence = self.modals.last_sequence.saturating_add(1);
        let pointer = self.encode(None, entity, own, Sequence(sequence))?;
        self.modals.last_sequence = sequence;
        Ok(pointer)
    }

    /// As [`Self::add`] for a line with no more to it, and quicker.
    pub fn add_line(&mut self, line: &Line, symbology: Symbology, flags: Flags) -> Result<Pointer> {
        let sequence = Sequence(self.modals.last_sequence.saturating_add(1));
        let bounds = Bounds::around([line.start, line.end]);
        let view_of_definition = self.work_space(&self.work_frame());
        let blank = Entry::new(Line::TYPE_NUMBER, Construction::KEYED_IN);
        let entry = Entry { symbology, flags, sequence, bounds, view_of_definition, ..blank };
        let reals = line.reals().map(f64::to_bits);
        check_range(&entry, &reals)?;
        let pointer = self.store(None, entry, &[], &reals)?;
        self.modals.last_sequence = sequence.0;
        Ok(pointer)
    }

    /// Gives an entity new data. It keeps its pointer, sequence number and name.
    pub fn replace(&mut self, pointer: Pointer, entity: &Entity) -> Result<()> {
        let sequence = self.entry(pointer)?.sequence;
        self.encode(Some(pointer), entity, entity.own_bounds(), sequence).map(drop)
    }

    /// Gives an entity a new shape, perhaps of another type, and leaves the rest of it alone.
    pub fn set_shape(&mut self, pointer: Pointer, shape: Shape) -> Result<()> {
        let mut entity = self.entity(pointer)?;
        if shape.type_number() != entity.shape.type_number() {
            entity.construction = Construction::default();
        }
        self.replace(pointer, &Entity { shape, ..entity })
    }

    fn encode(
        &mut self,
        existing: Option<Pointer>,
        entity: &Entity,
        own_bounds: Bounds,
        sequence: Sequence,
    ) -> Result<Pointer> {
        let shape = &entity.shape;
        let form = shape.form().unwrap_or(entity.construction.form);
        let mut entry = Entry::new(shape.type_number(), form);
        self.modals.has_details |=
            matches!(shape, Shape::Annotation(it) if it.kind == Kind::Detail);
        entry.symbology = entity.symbology;
        entry.sequence = sequence;
        entry.bounds = self.rough_bounds(entity, own_bounds)?;
        SCRATCH.with_borrow_mut(|words| {
            words.integers.clear();
            words.reals.clear();
            entry.flags = entity.write(words);
            check_range(&entry, &words.reals)?;
            let frame = shape.frame().unwrap_or_else(|| self.work_frame());
            entry.view_of_definition = self.work_space(&frame);
            self.store(existing, entry, &words.integers, &words.reals)
        })
    }
}

pub(super) fn check_range(entry: &Entry, reals: &[u64]) -> Result<()> {
    let finite = reals.iter().all(|word| f64::from_bits(*word).is_finite());
    // The margin is for bounds that were rounded outwards.
    let within = entry.bounds.is_empty() || entry.bounds.reach() <= LARGEST_COORDINATE * 1.001;
    ensure!(finite && within, OutOfRange);
    Ok(())
}
