//! Attributes as users know them: a name, and sub-attributes that each have a name and a value.
//!
//! A sub-attribute is stored as the text `NAME=value`, which DXF carries as extended data.

use anyhow::{Context, Result, bail, ensure};

use super::{Attribute, Datum, Role, Shape, Subattribute};
use crate::common::{Common, Entry, Flags, Pointer};
use crate::text::{excerpt, is_same_name};

/// DXF's group code for text in extended data.
const TEXT_CODE: i16 = 1000;
/// In characters. These two are what DXF can carry.
const LONGEST_NAME: usize = 240;
const LONGEST_SUBATTRIBUTE: usize = 255;
/// Each has a meaning in a query, or is refused in a DXF name.
const NOT_IN_NAMES: &str = "<>/\\\":;?*|,=!`";

/// An attribute, spelt out.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub name: String,
    pub values: Vec<NamedValue>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedValue {
    pub name: String,
    pub value: String,
}

/// Whether an attribute is one in which a file format keeps its own affairs.
pub fn is_reserved(name: &str) -> bool {
    let name = name.to_uppercase();
    matches!(&*name, "DDN" | "IGDS" | "3DMF" | "ACAD") || name.starts_with("ACAD_")
}

fn check_name(name: &str, noun: &str) -> Result<()> {
    let length = name.chars().count();
    ensure!(
        (1..=LONGEST_NAME).contains(&length),
        "the name of {noun} is 1 to {LONGEST_NAME} characters long"
    );
    let is_forbidden =
        |character: &char| character.is_control() || NOT_IN_NAMES.contains(*character);
    match name.chars().find(is_forbidden) {
        Some(character) => bail!(
            "'{}' cannot be the name of {noun}, as it has '{}' in it",
            excerpt(name),
            excerpt(&character.to_string())
        ),
        None => Ok(()),
    }
}

impl NamedValue {
    pub fn checked(name: &str, value: &str) -> Result<Self> {
        let (name, value) = (name.trim().to_owned(), value.trim().to_owned());
        check_name(&name, "a sub-attribute")?;
        ensure!(!value.contains(char::is_control), "the value of {name} has a control character");
        let named = Self { name, value };
        ensure!(
            named.to_string().chars().count() <= LONGEST_SUBATTRIBUTE,
            "{}=value is past the limit of {LONGEST_SUBATTRIBUTE} characters",
            excerpt(&named.name)
        );
        Ok(named)
    }

    /// Another program's data has no names, so each item is known by its place, from 1.
    fn of(index: usize, subattribute: &Subattribute) -> Self {
        let text = subattribute.datum.to_string();
        match text.split_once('=').filter(|(name, _)| check_name(name, "").is_ok()) {
            Some((name, value)) => Self { name: name.to_owned(), value: value.to_owned() },
            None => Self { name: (index + 1).to_string(), value: text },
        }
    }
}

impl std::fmt::Display for NamedValue {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}={}", self.name, self.value)
    }
}

impl Label {
    /// From `BOLT, SIZE=M8, LENGTH=20`.
    pub fn parse(text: &str) -> Result<Self> {
        let mut items = text.split(',');
        let name = items.next().unwrap_or_default().trim().to_owned();
        Self::check_name(&name)?;
        let named_value = |item: &str| {
            let (name, value) = item.split_once('=').with_context(|| {
                format!(
                    "expected NAME=value, not '{}'; a value with a comma is given by 5.4.2",
                    excerpt(item.trim())
                )
            })?;
            NamedValue::checked(name, value)
        };
        Ok(Self { name, values: items.map(named_value).collect::<Result<_>>()? })
    }

    pub fn check_name(name: &str) -> Result<()> {
        ensure!(!is_reserved(name), "the attribute {} is kept for file formats", excerpt(name));
        check_name(name, "an attribute")
    }
}

impl std::fmt::Display for Label {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.name)?;
        self.values.iter().try_for_each(|value| write!(out, ", {value}"))
    }
}

impl Attribute {
    pub fn label(&self) -> Label {
        let values = self.values.iter().enumerate().map(|(index, it)| NamedValue::of(index, it));
        Label { name: self.name.clone(), values: values.collect() }
    }

    /// As it is typed at 5.4.1, if that would give exactly this attribute.
    pub fn as_typed(&self) -> Option<String> {
        let text = self.label().to_string();
        let Label { name, values } = Label::parse(&text).ok()?;
        let mut typed = Self { name, values: Vec::new() };
        values.iter().try_for_each(|value| typed.set(value)).ok()?;
        (typed == *self).then_some(text)
    }

    /// Adds a sub-attribute, or changes the one of that name.
    pub fn set(&mut self, new: &NamedValue) -> Result<()> {
        let named = Subattribute { code: TEXT_CODE, datum: Datum::Text(new.to_string()) };
        let old = self.label().values;
        let Some(index) = old.iter().position(|old| is_same_name(&old.name, &new.name)) else {
            self.values.push(named);
            return Ok(());
        };
        ensure!(
            self.values[index].datum == Datum::Text(old[index].to_string()),
            "item {} of {} is another program's data, and can only be removed",
            new.name,
            excerpt(&self.name)
        );
        self.values[index] = named;
        Ok(())
    }

    /// Removes the sub-attributes whose names are unwanted.
    pub fn remove(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        let mut names = self.label().values.into_iter().map(|value| value.name);
        self.values.retain(|_| !names.next().is_some_and(|name| is_unwanted(&name)));
    }
}

impl Common {
    /// An entity's attributes. The filled-in fields of an instance count as one more, which has
    /// the name of its template.
    pub fn labels(&self, entry: &Entry) -> Result<Vec<Label>> {
        if !entry.flags.contains(Flags::APPENDIX) && !entry.draws_template() {
            return Ok(Vec::new());
        }
        let entity = self.decode(entry)?;
        let mut labels: Vec<Label> = entity.attributes.iter().map(Attribute::label).collect();
        if let Shape::Instance(instance) = &entity.shape {
            let values = self.field_values(&instance.fields)?;
            if !values.is_empty() {
                labels.push(Label { name: self.label(instance.placement.template), values });
            }
        }
        Ok(labels)
    }

    fn field_values(&self, fields: &[Pointer]) -> Result<Vec<NamedValue>> {
        let mut values = Vec::new();
        for field in fields {
            if let Shape::Note(note) = self.entity(*field)?.shape
                && let Role::Field(field) = note.role
            {
                values.push(NamedValue { name: field.tag, value: note.text });
            }
        }
        Ok(values)
    }

    /// Edits an entity's attributes and nothing else. Returns whether they changed.
    pub fn edit_attributes(
        &mut self,
        pointer: Pointer,
        edit: impl FnOnce(&mut Vec<Attribute>) -> Result<()>,
    ) -> Result<bool> {
        let (entry, mut entity) = (self.entry(pointer)?, self.entity(pointer)?);
        let before = entity.attributes.clone();
        edit(&mut entity.attributes).with_context(|| excerpt(&self.label(pointer)))?;
        if entity.attributes == before {
            return Ok(false);
        }
        entity.fill_title_block();
        self.replace(pointer, &entity)?;
        // Storing a line again would make the work view its view of definition.
        self.update(pointer, |stored| stored.view_of_definition = entry.view_of_definition)?;
        Ok(true)
    }
}
