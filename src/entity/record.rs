//! Records: entities that are known by name and never drawn, such as levels and variables.
//!
//! Keeping them in the tables gives them undo, filing and the dump with no code of their own.

use anyhow::{Context, Result, ensure};

use super::fonts::FontDefinition;
use super::levels::LevelDefinition;
use super::templates::Template;
use super::words::{Meanings, Reader, Writer};
use super::{Layout, Subattribute};
use crate::common::{
    Common, ConstraintSet, Entry, Flags, Name, NameSpace, Pointer, STEP_TYPE_AND_FORM,
};
use crate::geometry::surfaces::solid::Mass;

/// The manual's systems entity. Its forms from 80 up are ours.
pub(super) const SYSTEMS_TYPE: u8 = 50;

pub trait Record: Sized {
    const TYPE_AND_FORM: (u8, u8);
    const SPACE: NameSpace;
    const NOUN: &'static str;

    fn read(words: &mut Reader<'_>) -> Result<Self>;
    fn write(&self, words: &mut Writer);
}

/// Type 16: a GRAPL variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Variable {
    Number(f64),
    Text(String),
}

impl Record for Variable {
    const TYPE_AND_FORM: (u8, u8) = (16, 1);
    const SPACE: NameSpace = NameSpace::Variable;
    const NOUN: &'static str = "variable";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        if words.flag("text flag")? {
            words.text("value").map(Self::Text)
        } else {
            words.real("value").map(Self::Number)
        }
    }

    fn write(&self, words: &mut Writer) {
        words.integer(matches!(self, Self::Text(_)));
        match self {
            Self::Number(value) => words.real(*value),
            Self::Text(text) => words.text(text),
        }
    }
}

/// Something from another system's file that means nothing here, kept to be written back.
/// Its name starts with the name of the format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Retained(pub Vec<Subattribute>);

impl Record for Retained {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 82);
    const SPACE: NameSpace = NameSpace::Retained;
    const NOUN: &'static str = "retained record";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Subattribute::read_list(words).map(Self)
    }

    fn write(&self, words: &mut Writer) {
        Subattribute::write_list(&self.0, words);
    }
}

#[derive(Clone, Debug)]
pub struct Named<R> {
    pub pointer: Pointer,
    pub name: String,
    pub record: R,
}

impl Common {
    pub fn record<R: Record>(&self, pointer: Pointer) -> Result<R> {
        self.decode_record(&self.entry(pointer)?, None)
    }

    pub fn find_record<R: Record>(&self, name: &str) -> Option<R> {
        self.record(self.find(R::SPACE, name)?).ok()
    }

    /// In the order in which they were first made.
    pub fn records<R: Record>(&self) -> Result<Vec<Named<R>>> {
        let read = |name: Name| {
            let record = self.record(name.pointer);
            let record = record.with_context(|| format!("{} {}", R::NOUN, name.text))?;
            Ok(Named { pointer: name.pointer, name: name.text, record })
        };
        self.names(R::SPACE).into_iter().map(read).collect()
    }

    /// Stores a record, in place of any of that name.
    pub fn put_record<R: Record>(&mut self, name: &str, record: &R) -> Result<Pointer> {
        let pointer = self.store_record(self.find(R::SPACE, name), record)?;
        self.set_name(R::SPACE, name, pointer);
        Ok(pointer)
    }

    /// Stores a record with no name, or in place of another.
    pub fn store_record<R: Record>(
        &mut self,
        existing: Option<Pointer>,
        record: &R,
    ) -> Result<Pointer> {
        let mut words = Writer::default();
        record.write(&mut words);
        let (kind, form) = R::TYPE_AND_FORM;
        let entry = Entry { flags: Flags::DORMANT, ..Entry::new(kind, form) };
        super::codec::check_range(&entry, &words.reals)?;
        self.store(existing, entry, &words.integers, &words.reals)
    }

    fn decode_record<R: Record>(
        &self,
        entry: &Entry,
        meanings: Option<&mut Meanings>,
    ) -> Result<R> {
        ensure!((entry.kind, entry.form) == R::TYPE_AND_FORM, "it is not a {}", R::NOUN);
        let (integers, reals) = (self.integers(entry)?, self.reals(entry)?);
        R::read(&mut Reader { integers: &integers, reals: &reals, meanings })
    }

    /// Decodes any entry, record or not, for the sake of checking its words; says what it is.
    pub fn inspect(&self, entry: &Entry, meanings: Option<&mut Meanings>) -> Result<&'static str> {
        fn noun<R: Record>(_: R) -> &'static str {
            R::NOUN
        }
        match (entry.kind, entry.form) {
            Variable::TYPE_AND_FORM => self.decode_record::<Variable>(entry, meanings).map(noun),
            STEP_TYPE_AND_FORM => self.decode_step(entry, meanings).map(|_| "step"),
            Retained::TYPE_AND_FORM => self.decode_record::<Retained>(entry, meanings).map(noun),
            Mass::TYPE_AND_FORM => self.decode_record::<Mass>(entry, meanings).map(noun),
            Layout::TYPE_AND_FORM => self.decode_record::<Layout>(entry, meanings).map(noun),
            Template::TYPE_AND_FORM => self.decode_record::<Template>(entry, meanings).map(noun),
            ConstraintSet::TYPE_AND_FORM => {
                self.decode_record::<ConstraintSet>(entry, meanings).map(noun)
            }
            LevelDefinition::TYPE_AND_FORM => {
                self.decode_record::<LevelDefinition>(entry, meanings).map(noun)
            }
            FontDefinition::TYPE_AND_FORM => {
                self.decode_record::<FontDefinition>(entry, meanings).map(noun)
            }
            _ => Ok(self.decode_noting(entry, meanings)?.shape.type_name()),
        }
    }
}

impl Retained {
    /// That of the record for an entry in one of DXF's tables.
    pub fn name(table: &str, entry: &str) -> String {
        format!("DXF {table} {entry}")
    }
}
