//! What `ddn run` and `ddn replay` share: a part to work on, and files to write it to.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;

use super::output;
use super::source::{Choices, Writing};
use crate::common::Common;
use crate::files;
use crate::formats::Format;
use crate::function::{Dispatcher, Outputs};
use crate::session::Workspace;
use crate::tape3::PartId;

#[derive(Args)]
pub struct Script {
    /// Start on this part file or drawing, and not on a new part
    #[arg(long, value_name = "FILE")]
    open: Option<PathBuf>,
    /// Write the resulting part to this file
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
    #[command(flatten)]
    pub choices: Choices,
    #[command(flatten)]
    writing: Writing,
}

impl Script {
    /// Checks the call, and opens the part. `kind` is what `file` should be, with its article.
    pub fn begin(&self, file: &Path, kind: &str, dispatcher: &Dispatcher) -> Result<Workspace> {
        self.writing.check_outputs(&self.outputs)?;
        if let Some(format) = Format::of_file(file) {
            let format = format.name().to_uppercase();
            bail!("{} is a {format} file, not {kind}; give it with --open", files::shown(file));
        }
        self.choices.set_limits(dispatcher);
        self.choices.workspace(self.open.as_deref(), file, dispatcher)
    }

    pub fn add_outputs(
        &self,
        outputs: &mut Outputs,
        id: &PartId,
        common: &Common,
        dispatcher: &Dispatcher,
    ) -> Result<()> {
        for path in &self.outputs {
            output::warn_of(path, &self.writing.add(outputs, path, id, common, dispatcher)?);
        }
        Ok(())
    }
}
