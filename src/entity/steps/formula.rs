//! How a number follows from variables and from measures of entities.

use anyhow::{Result, ensure};

use crate::common::{Common, Pointer};
use crate::entity::words::{Reader, Writer};

const PLACEHOLDER: char = '?';

/// How tightly the operators of GRAPL bind, as far as a formula needs to know.
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const SIGN: u8 = 7;
const ATOM: u8 = u8::MAX;

#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub pointer: Pointer,
    /// The function that measures an entity, such as `RADIUS`; empty for a variable.
    pub measure: String,
}

/// A GRAPL expression in which `?` stands for each reference in turn, so that names may change.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    text: String,
    pub references: Vec<Reference>,
    /// How tightly its outermost operator binds, so that it gets no needless brackets.
    binding: u8,
}

impl Formula {
    pub fn constant(value: f64) -> Self {
        let text = crate::text::exact_number(value);
        Self {
            text,
            references: Vec::new(),
            binding: if value.is_sign_negative() { SIGN } else { ATOM },
        }
    }

    pub fn variable(pointer: Pointer) -> Self {
        Self::measure("", pointer)
    }

    pub fn measure(measure: &str, pointer: Pointer) -> Self {
        let references = vec![Reference { pointer, measure: measure.to_owned() }];
        Self { text: PLACEHOLDER.into(), references, binding: ATOM }
    }

    pub fn call(function: &str, arguments: Vec<Self>) -> Self {
        let texts: Vec<&str> = arguments.iter().map(|argument| &*argument.text).collect();
        let text = format!("{function}({})", texts.join(", "));
        Self {
            text,
            references: arguments.into_iter().flat_map(|it| it.references).collect(),
            binding: ATOM,
        }
    }

    pub fn prefixed(self, symbol: &str, binding: u8) -> Self {
        Self { text: format!("{symbol}{}", self.within(binding)), binding, ..self }
    }

    /// Operators that bind alike are done from the left.
    pub fn joined(mut self, symbol: &str, binding: u8, right: Self) -> Self {
        let left = self.within(binding + u8::from(binding > SIGN));
        self.references.extend_from_slice(&right.references);
        Self { text: format!("{left} {symbol} {}", right.within(binding + 1)), binding, ..self }
    }

    fn within(&self, binding: u8) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn length(&self) -> usize {
        self.text.len()
    }

    /// With some text in place of each reference.
    pub fn spelt(&self, mut spell: impl FnMut(&Reference) -> Result<String>) -> Result<String> {
        let mut parts = self.text.split(PLACEHOLDER);
        let mut text = parts.next().unwrap_or_default().to_owned();
        for (reference, part) in self.references.iter().zip(parts) {
            text += &spell(reference)?;
            text += part;
        }
        Ok(text)
    }

    /// As it would be typed.
    pub fn shown(&self, common: &Common) -> String {
        let spell = |Reference { pointer, measure }: &Reference| {
            let name = common.label(*pointer);
            Ok(if measure.is_empty() { name } else { format!("{measure}({name})") })
        };
        self.spelt(spell).unwrap_or_default()
    }

    pub fn number_in_brackets(value: f64) -> String {
        Self::constant(value).within(ATOM)
    }

    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let text = words.text("formula")?;
        let references = words.list("number of references", |words| {
            Ok(Reference {
                pointer: words.pointer("pointer to variable or entity")?,
                measure: words.text("measure")?,
            })
        })?;
        ensure!(
            text.matches(PLACEHOLDER).count() == references.len(),
            "a formula has lost a reference"
        );
        Ok(Self { text, references, binding: 0 })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        words.text(&self.text);
        words.count(self.references.len());
        for Reference { pointer, measure } in &self.references {
            words.pointer(*pointer);
            words.text(measure);
        }
    }
}

/// A number, with its formula if it is not a constant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub formula: Option<Formula>,
}

impl From<f64> for Quantity {
    fn from(value: f64) -> Self {
        Self { value, formula: None }
    }
}

impl Quantity {
    pub fn into_formula(self) -> Formula {
        self.formula.unwrap_or_else(|| Formula::constant(self.value))
    }

    /// As a constant, if it was measured from an entity.
    pub fn without_measures(mut self) -> Self {
        self.formula.take_if(|formula| formula.references.iter().any(|it| !it.measure.is_empty()));
        self
    }

    fn is(&self, constant: f64) -> bool {
        self.formula.is_none() && self.value == constant
    }

    fn joined(self, symbol: &str, binding: u8, right: Self, value: f64) -> Self {
        let is_constant = self.formula.is_none() && right.formula.is_none();
        Self {
            value,
            formula: (!is_constant)
                .then(|| self.into_formula().joined(symbol, binding, right.into_formula())),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        let value = self.value + other.value;
        match (self.is(0.0), other.is(0.0)) {
            (true, _) => other,
            (_, true) => self,
            _ => self.joined("+", SUM, other, value),
        }
    }

    pub fn times(self, other: Self) -> Self {
        let value = self.value * other.value;
        match other.is(1.0) {
            true => self,
            false if self.is(0.0) || other.is(0.0) => 0.0.into(),
            false => self.joined("*", PRODUCT, other, value),
        }
    }

    /// `value` is what the function makes of it.
    pub fn through(&self, function: &str, value: f64) -> Self {
        Self { value, formula: self.formula.clone().map(|it| Formula::call(function, vec![it])) }
    }
}
