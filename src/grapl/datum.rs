//! The values of expressions.

use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::Variable;
use crate::geometry::Point;
use crate::text::{counted, number};

/// With those of the arrays in it. Sixteen characters of text count as one more.
pub const MOST_ITEMS: usize = 10_000_000;
const DEEPEST_LIST: usize = 32;
pub const LONGEST_TEXT: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Number(f64),
    Text(Rc<str>),
    Entity(Pointer),
    /// An array is a value like any other: it is shared only until it is changed.
    List(Rc<List>),
}

#[derive(Clone, Debug, Default)]
pub struct List {
    items: Vec<Datum>,
    weight: usize,
    depth: usize,
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl List {
    pub fn items(&self) -> &[Datum] {
        &self.items
    }

    /// Counted from 1, as a macro counts. One past the end is allowed if `may_add`.
    pub fn place(&self, index: f64, may_add: bool) -> Result<usize> {
        let (size, last) = (self.items.len(), self.items.len() + usize::from(may_add));
        let is_place = index.fract() == 0.0 && (1.0..=last as f64).contains(&index);
        ensure!(
            is_place,
            "the array has {}, counted from 1, and no item {}",
            counted(size, "item", "items"),
            number(index)
        );
        Ok(index as usize - 1)
    }

    /// `place` may be just past the end.
    fn put(&mut self, place: usize, item: Datum) -> Result<()> {
        self.weight = self.weight + item.weight() - self.items.get(place).map_or(0, Datum::weight);
        self.depth = self.depth.max(1 + item.depth());
        ensure!(self.weight <= MOST_ITEMS, "an array holds at most {MOST_ITEMS} items");
        ensure!(self.depth <= DEEPEST_LIST, "arrays are at most {DEEPEST_LIST} deep");
        match self.items.get_mut(place) {
            Some(old) => *old = item,
            None => self.items.push(item),
        }
        Ok(())
    }
}

impl From<f64> for Datum {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<bool> for Datum {
    fn from(is_true: bool) -> Self {
        Self::Number(is_true.into())
    }
}

impl Datum {
    pub fn text(text: impl AsRef<str>) -> Result<Self> {
        ensure!(text.as_ref().len() <= LONGEST_TEXT, "a text holds at most {LONGEST_TEXT} bytes");
        Ok(Self::Text(text.as_ref().into()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut list = List::default();
        items.into_iter().enumerate().try_for_each(|(place, item)| list.put(place, item))?;
        Ok(Self::List(list.into()))
    }

    pub fn point(point: Point) -> Result<Self> {
        Self::list(point.iter().copied().map(Self::Number))
    }

    fn weight(&self) -> usize {
        match self {
            Self::Text(text) => 1 + text.len() / 16,
            Self::List(list) => 1 + list.weight,
            _ => 1,
        }
    }

    fn depth(&self) -> usize {
        if let Self::List(list) = self { list.depth } else { 0 }
    }

    pub fn as_list(&self) -> Result<&List> {
        let Self::List(list) = self else { bail!("expected an array, and found {}", self.noun()) };
        Ok(list)
    }

    /// Changes an item, or an item of an item and so on.
    pub fn set(&mut self, indices: &[f64], value: Self) -> Result<()> {
        let Some((index, inner)) = indices.split_first() else {
            *self = value;
            return Ok(());
        };
        let place = self.as_list()?.place(*index, inner.is_empty())?;
        let Self::List(list) = self else { return Ok(()) };
        let list = Rc::make_mut(list);
        if inner.is_empty() {
            return list.put(place, value);
        }
        // Taken out meanwhile, so that it is not shared and need not be copied.
        let mut item = list.items.get(place).cloned().context("there is no such item")?;
        list.put(place, Self::Number(0.0))?;
        item.set(inner, value)?;
        list.put(place, item)
    }

    /// Visits it, or every item in it that is no array.
    pub fn for_each_leaf(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::List(list) => list.items.iter().for_each(|item| item.for_each_leaf(visit)),
            leaf => visit(leaf),
        }
    }

    /// As PRINT shows it.
    pub fn spelt(&self, common: &Common) -> String {
        match self {
            Self::Number(value) => number(*value),
            Self::Text(text) => text.to_string(),
            Self::Entity(pointer) => common.label(*pointer),
            Self::List(list) => {
                list.items.iter().map(|item| item.spelt(common)).collect::<Vec<_>>().join(" ")
            }
        }
    }

    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Text(_) => "text",
            Self::Entity(_) => "an entity",
            Self::List(_) => "an array",
        }
    }

    /// What a name stands for in the part.
    pub fn named(common: &Common, name: &str) -> Option<Self> {
        match common.find_record(name) {
            Some(Variable::Number(value)) => Some(Self::Number(value)),
            Some(Variable::Text(text)) => Some(Self::Text(text.into())),
            None => common.find(NameSpace::Entity, name).map(Self::Entity),
        }
    }
}
