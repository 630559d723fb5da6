//! Questions about attributes, such as `BOLT*, SIZE=M8, LENGTH>20`.

use std::cmp::Ordering;

use anyhow::{Context, Result, bail, ensure};

use crate::entity::labels::{Label, NamedValue, is_reserved};
use crate::text::{excerpt, has_wildcard, matches_pattern};

/// A longer sign comes before any that starts it.
const COMPARISONS: [(&str, &[Ordering]); 4] = [
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

pub struct Query<'a> {
    name: &'a str,
    conditions: Vec<Condition<'a>>,
}

struct Condition<'a> {
    name: &'a str,
    test: Test<'a>,
}

enum Test<'a> {
    Is(&'a str),
    IsNot(&'a str),
    Compares(&'static [Ordering], f64),
}

impl<'a> Query<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let mut items = text.split(',').map(str::trim);
        let name = items.next().unwrap_or_default();
        ensure!(
            !name.is_empty() && !name.contains(['=', '<', '>']),
            "expected an attribute's name or * first, as in BOLT, SIZE=M8"
        );
        Ok(Self { name, conditions: items.map(Condition::parse).collect::<Result<_>>()? })
    }

    /// A wildcard passes over the attributes that file formats keep for themselves.
    pub fn finds_name(&self, name: &str) -> bool {
        matches_pattern(self.name, name) && !(has_wildcard(self.name) && is_reserved(name))
    }

    pub fn finds(&self, label: &Label) -> bool {
        let is_met = |condition: &Condition<'_>| label.values.iter().any(|it| condition.holds(it));
        self.finds_name(&label.name) && self.conditions.iter().all(is_met)
    }
}

impl<'a> Condition<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let (name, rest) = text.split_at(text.find(['=', '!', '<', '>']).unwrap_or(text.len()));
        let name = name.trim();
        ensure!(!name.is_empty(), "expected a sub-attribute's name, not '{}'", excerpt(text));
        Ok(Self { name, test: Test::parse(rest)? })
    }

    fn holds(&self, NamedValue { name, value }: &NamedValue) -> bool {
        matches_pattern(self.name, name)
            && match self.test {
                Test::Is(pattern) => matches_pattern(pattern, value),
                Test::IsNot(pattern) => !matches_pattern(pattern, value),
                Test::Compares(orders, limit) => {
                    let order = value.parse::<f64>().ok().and_then(|it| it.partial_cmp(&limit));
                    order.is_some_and(|order| orders.contains(&order))
                }
            }
    }
}

impl<'a> Test<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        if text.is_empty() {
            return Ok(Self::Is("*"));
        }
        if let Some(pattern) = text.strip_prefix("!=") {
            return Ok(Self::IsNot(pattern.trim()));
        }
        if let Some(pattern) = text.strip_prefix("==").or(text.strip_prefix('=')) {
            return Ok(Self::Is(pattern.trim()));
        }
        for (sign, orders) in COMPARISONS {
            if let Some(limit) = text.strip_prefix(sign).map(str::trim) {
                let why = || format!("expected a number after {sign}, not '{}'", excerpt(limit));
                return Ok(Self::Compares(orders, limit.parse().ok().with_context(why)?));
            }
        }
        bail!("expected =, !=, <, <=, > or >=, not '{}'", excerpt(text))
    }
}
