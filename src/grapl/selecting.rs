//! A selection among a statement's arguments.

use std::collections::HashSet;

use super::matching::{Matcher, Misfit};
use crate::common::Pointer;
use crate::function::{Filter, Value};

impl Matcher<'_> {
    pub fn selection(&mut self) -> Result<Vec<Pointer>, Misfit> {
        let (mut selection, mut seen) = (Vec::new(), HashSet::new());
        while let Ok(pointer) = self.entity() {
            self.checked(Filter::ANY.check(self.common, pointer))?;
            selection.extend(seen.insert(pointer).then_some(pointer));
        }
        if selection.is_empty() {
            self.minor(&["ALL"])?;
            return Ok(Value::everything(self.common));
        }
        Ok(selection)
    }
}
