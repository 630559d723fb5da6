//! The values that a function is given, whether they were asked for or written in a statement.

use anyhow::{Result, bail};

use super::formula::{Formula, Quantity};
use crate::common::Pointer;
use crate::entity::words::{Reader, Writer};
use crate::geometry::{Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// In model space.
    pub point: Point,
    /// The point entity that gave it, if one did.
    pub source: Option<Pointer>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub pointer: Pointer,
    /// Where it was pointed at, on the work plane; `None` if it was named.
    pub at: Option<Point>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(String),
    Position(Position),
    Offset(Vector),
    Pick(Pick),
    Selection(Vec<Pointer>),
    /// A number, a position or an offset, with a formula for at least one of its numbers.
    Traced(Box<Value>, Vec<Option<Formula>>),
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        Self::Number(0.0).with_numbers(vec![quantity])
    }
}

impl Value {
    pub fn plain(&self) -> &Self {
        if let Self::Traced(value, _) = self { value } else { self }
    }

    /// Its one number, or its three along the model's axes.
    pub fn numbers(&self) -> Vec<Quantity> {
        let values: &[f64] = match self.plain() {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Position(position) => position.point.coords.as_slice(),
            Self::Offset(offset) => offset.as_slice(),
            _ => &[],
        };
        let formula = |index: usize| match self {
            Self::Traced(_, formulas) => formulas.get(index).cloned().flatten(),
            Self::Position(position) => {
                Some(Formula::measure(["X", "Y", "Z"][index], position.source?))
            }
            _ => None,
        };
        values
            .iter()
            .enumerate()
            .map(|(index, value)| Quantity { value: *value, formula: formula(index) })
            .collect()
    }

    /// The same kind of value, with as many other numbers.
    pub fn with_numbers(&self, numbers: Vec<Quantity>) -> Self {
        let vector = || Vector::from_fn(|axis, _| numbers[axis].value);
        let plain = match self.plain() {
            Self::Number(_) => Self::Number(numbers[0].value),
            Self::Position(_) => Self::Position(Position { point: vector().into(), source: None }),
            Self::Offset(_) => Self::Offset(vector()),
            other => return other.clone(),
        };
        match numbers.iter().any(|number| number.formula.is_some()) {
            true => Self::Traced(plain.into(), numbers.into_iter().map(|it| it.formula).collect()),
            false => plain,
        }
    }

    /// Visits every entity and variable that it depends on.
    /// Whether it comes from an entity or a variable.
    pub fn has_source(&self) -> bool {
        match self {
            Self::Position(position) => position.source.is_some(),
            Self::Pick(_) | Self::Selection(_) | Self::Traced(..) => true,
            Self::Number(_) | Self::Text(_) | Self::Offset(_) => false,
        }
    }

    pub fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        match self {
            Self::Position(position) => position.source.iter_mut().for_each(visit),
            Self::Pick(pick) => visit(&mut pick.pointer),
            Self::Selection(pointers) => pointers.iter_mut().for_each(visit),
            Self::Traced(_, formulas) => {
                let references = formulas.iter_mut().flatten().flat_map(|it| &mut it.references);
                references.for_each(|reference| visit(&mut reference.pointer));
            }
            Self::Number(_) | Self::Text(_) | Self::Offset(_) => {}
        }
    }

    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let value = match words.integer::<u8>("kind of argument")? {
            0 => Self::Number(words.real("number")?),
            1 => Self::Text(words.text("text")?),
            2 => Self::Position(Position {
                point: words.point(["X", "Y", "Z"])?,
                source: Some(words.pointer("pointer to point, or 0")?).filter(|it| it.0 != 0),
            }),
            3 => Self::Offset(words.vector("offset")?),
            4 => Self::Pick(Pick {
                pointer: words.pointer("pointer to entity")?,
                at: words
                    .flag("pointed-at flag")?
                    .then(|| words.point(["X", "Y", "Z"]))
                    .transpose()?,
            }),
            5 => Self::Selection(
                words.list("number of entities", |words| words.pointer("pointer to entity"))?,
            ),
            other => bail!("{other} is not a kind of argument"),
        };
        let formulas = words.list("number of formulas", |words| {
            words.flag("formula flag")?.then(|| Formula::read(words)).transpose()
        })?;
        Ok(if formulas.is_empty() { value } else { Self::Traced(value.into(), formulas) })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        self.write_plain(words);
        let formulas = if let Self::Traced(_, formulas) = self { &formulas[..] } else { &[] };
        words.count(formulas.len());
        for formula in formulas {
            words.integer(formula.is_some());
            formula.iter().for_each(|formula| formula.write(words));
        }
    }

    fn write_plain(&self, words: &mut Writer) {
        match self {
            Self::Number(number) => {
                words.integer(0);
                words.real(*number);
            }
            Self::Text(text) => {
                words.integer(1);
                words.text(text);
            }
            Self::Position(Position { point, source }) => {
                words.integer(2);
                words.reals(point.iter());
                words.pointer(source.unwrap_or(Pointer(0)));
            }
            Self::Offset(offset) => {
                words.integer(3);
                words.reals(offset);
            }
            Self::Pick(Pick { pointer, at }) => {
                words.integer(4);
                words.pointer(*pointer);
                words.integer(at.is_some());
                words.reals(at.iter().flat_map(|at| at.iter()));
            }
            Self::Selection(pointers) => {
                words.integer(5);
                words.pointers(pointers);
            }
            Self::Traced(value, _) => value.write_plain(words),
        }
    }
}
