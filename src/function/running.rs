//! Running one macro from a function.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{Given, Kind, Parameter, Request, Value, WindowChange, Work};
use crate::files;
use crate::grapl::{Definition, Program};
use crate::text::excerpt;

impl Parameter {
    /// Each is `NAME=value`. A dialogue asks the macro's own questions in their place.
    pub const DEFINITIONS: Self = Self::new("definition", Kind::Text, "").optional().many(&[]);
}

impl Work<'_> {
    /// Its extension may be left off.
    pub fn find_macro(&self, typed: &str) -> PathBuf {
        let path = self.find_input(&files::typed_path(typed));
        if path.exists() || path.extension().is_some() {
            path
        } else {
            self.find_input(&path.with_extension("grapl"))
        }
    }

    /// `given` holds its [`Parameter::DEFINITIONS`].
    pub fn run_macro(&mut self, program: &Program, given: &Given, name: &str) -> Result<()> {
        let definition = |text: &str| text.parse().with_context(|| format!("'{}'", excerpt(text)));
        let definitions: Vec<Definition> = given
            .all("definition")
            .filter_map(Value::text)
            .map(definition)
            .collect::<Result<_>>()?;
        program.check_definitions(&definitions)?;
        let (was_confined, was_empty) =
            (std::mem::replace(&mut self.confined, true), self.common.modals.last_sequence == 0);
        program.run(self, &definitions)?;
        (self.confined, self.effects.created, self.effects.has_changed_variables) =
            (was_confined, None, true);
        if was_empty && !self.effects.leaves_part() {
            self.request(Request::Window(WindowChange::Fit))?;
        }
        self.confirm(format!("RAN {name}"))
    }
}
