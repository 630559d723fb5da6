//! The functions of expressions, each declared with its help and an example that must be true.

mod entities;
mod numbers;
mod solids;
mod texts;

use anyhow::{Context, Result, bail, ensure};

use super::datum::{Datum, List};
use crate::common::{Common, Entry, Pointer};
use crate::entity::{Shape, crossing_of};
use crate::geometry::surfaces::solid::Mass;
use crate::text::{self, excerpt, suggestion};

/// Each with its heading in the reference.
pub static FAMILIES: [(&str, &[Builtin]); 4] = [
    ("Numbers", numbers::ALL),
    ("Texts and arrays", texts::ALL),
    ("Measures and queries", entities::ALL),
    ("Surfaces and solids", solids::ALL),
];

#[derive(Debug)]
pub enum Action {
    /// Not a number, or infinite, where the arguments are outside its domain.
    Compute(fn(&[f64]) -> f64),
    /// With what it measures; `None` for any other entity.
    Measure(&'static str, fn(&Shape) -> Option<f64>),
    /// One whose result a formula cannot follow.
    Other(fn(&Arguments<'_>) -> Result<Datum>),
}

#[derive(Debug)]
pub struct Builtin {
    /// Such as `SUBSTR(text, from [, count])`, which also says how many arguments it takes.
    pub form: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "the reference is made by a test"))]
    pub help: &'static str,
    pub example: &'static str,
    pub action: Action,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.form.split_once('(').map_or(self.form, |(name, _)| name)
    }

    pub(super) fn measure(&self, shape: &Shape, label: impl Fn() -> String) -> Result<f64> {
        let name = self.name();
        let Action::Measure(what, how) = self.action else { bail!("{name} is not a measure") };
        if name == "VOLUME" && !shape.is_plane() && !shape.skin().is_empty() {
            return Ok(Mass::of(&[shape.skin()]).with_context(label)?.volume);
        }
        let value = how(shape)
            .with_context(|| format!("{name} measures {what}, and {} is not one", label()))?;
        if name == "AREA"
            && let Some(place) = shape.path().as_ref().and_then(crossing_of)
        {
            bail!(
                "{} crosses itself at {}, so it has no area",
                label(),
                text::numbers(place.iter())
            );
        }
        Ok(value)
    }

    fn takes(&self, count: usize) -> bool {
        let required =
            self.form.split(['[', '.']).next().unwrap_or_default().trim_end_matches([',', ' ']);
        let most =
            if self.form.contains("...") { usize::MAX } else { 1 + self.form.matches(',').count() };
        (1 + required.matches(',').count()..=most).contains(&count)
    }
}

const fn builtin(
    form: &'static str,
    help: &'static str,
    example: &'static str,
    action: Action,
) -> Builtin {
    Builtin { form, help, example, action }
}

pub struct Arguments<'a> {
    pub values: &'a [Datum],
    pub common: &'a Common,
    /// The entries of TAB1 that the last statement to make anything added.
    pub made: std::ops::Range<usize>,
}

impl<'a> Arguments<'a> {
    fn wrong<T>(&self, index: usize, wanted: &str) -> Result<T> {
        bail!(
            "expected {wanted} for argument {}, and found {}",
            index + 1,
            self.values[index].noun()
        )
    }

    fn number(&self, index: usize) -> Result<f64> {
        if let Datum::Number(value) = self.values[index] {
            Ok(value)
        } else {
            self.wrong(index, "a number")
        }
    }

    /// Of an entity, or of those in an array.
    fn entries(&self, index: usize) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        self.values[index].for_each_leaf(&mut |leaf| {
            entries.push(match leaf {
                Datum::Entity(pointer) => self.common.entry(*pointer),
                _ => self.wrong(index, "entities"),
            });
        });
        entries.into_iter().collect()
    }

    fn count(&self, index: usize) -> Result<usize> {
        let value = self.number(index)?;
        if value >= 0.0 && value.fract() == 0.0 {
            Ok(value as usize)
        } else {
            bail!("argument {} must be a whole number, and not negative", index + 1)
        }
    }

    fn text(&self, index: usize) -> Result<&'a str> {
        if let Datum::Text(text) = &self.values[index] {
            Ok(text)
        } else {
            self.wrong(index, "text")
        }
    }

    fn list(&self, index: usize) -> Result<&'a List> {
        if let Datum::List(list) = &self.values[index] {
            Ok(list)
        } else {
            self.wrong(index, "an array")
        }
    }

    fn entity(&self, index: usize) -> Result<Pointer> {
        let Datum::Entity(pointer) = self.values[index] else {
            return self.wrong(index, "an entity");
        };
        self.common.entry(pointer).map(|_| pointer)
    }
}

fn all() -> impl Iterator<Item = &'static Builtin> {
    FAMILIES.iter().flat_map(|(_, builtins)| *builtins)
}

pub fn find(name: &str, count: usize) -> Result<&'static Builtin> {
    let is_it = |builtin: &&Builtin| {
        builtin.form.strip_prefix(name).is_some_and(|rest| rest.starts_with('('))
    };
    let Some(builtin) = all().find(is_it) else {
        let hint = suggestion(name, all().map(Builtin::name));
        let hint = if hint.is_empty() {
            format!("; an item of an array is {}[...]", excerpt(name))
        } else {
            hint
        };
        bail!("{} is not a function{hint}", excerpt(name));
    };
    ensure!(
        builtin.takes(count),
        "{name} does not take {count} arguments: it is {}, as in {}",
        builtin.form,
        builtin.example
    );
    Ok(builtin)
}

/// What a measure such as `RADIUS` makes of a shape.
pub fn measure(name: &str, shape: &Shape, label: impl Fn() -> String) -> Result<f64> {
    find(name, 1)?.measure(shape, label)
}
