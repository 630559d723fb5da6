//! How far the questions of one function have got.

use crate::function::{Function, Given, Needs, Parameter, Value};

pub struct Form {
    function: &'static Function,
    /// Those that are always asked for, and then those that the core has needed.
    asked: Vec<&'static Parameter>,
    required: usize,
    next: usize,
    pub given: Given,
    /// The place in `asked` of each answer that can be taken back.
    answered: Vec<usize>,
}

impl Form {
    pub fn new(function: &'static Function, preset: &Given) -> Self {
        let asked: Vec<&Parameter> =
            function.parameters.iter().filter(|it| it.is_asked()).collect();
        Self {
            function,
            required: asked.len(),
            asked,
            next: preset.0.len(),
            given: preset.clone(),
            answered: Vec::new(),
        }
    }

    pub fn next_parameter(&self) -> Option<&'static Parameter> {
        self.asked.get(self.next).copied()
    }

    pub fn answer(&mut self, value: Value) {
        let parameter = self.asked[self.next];
        let goes_on = parameter.many && value != Value::Text(Parameter::CLOSE.to_owned());
        self.given.0.push((parameter.name, value));
        self.answered.push(self.next);
        self.next += usize::from(!goes_on);
    }

    /// Goes on from a parameter that takes many values. False unless it has had one.
    pub fn end_list(&mut self) -> bool {
        let has_begun = self.answered.last() == Some(&self.next);
        self.next += usize::from(has_begun);
        has_begun
    }

    /// Takes back the last answer.
    pub fn withdraw(&mut self) -> Option<Value> {
        self.next = self.answered.pop()?;
        self.asked.truncate(self.required.max(self.next + 1));
        self.given.0.pop().map(|(_, value)| value)
    }

    /// Adds the optional parameter that a failed core has asked for. False if it asked for none.
    pub fn add_needed(&mut self, why: &anyhow::Error) -> bool {
        let name = why.downcast_ref::<Needs>().map(|needs| needs.parameter);
        let name = name.filter(|name| self.given.all(name).next().is_none());
        let parameter =
            self.function.parameters.iter().find(|parameter| Some(parameter.name) == name);
        self.asked.extend(parameter);
        parameter.is_some()
    }
}
