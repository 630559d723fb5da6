//! `ddn dump`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::source::Choices;
use crate::entity::dump;
use crate::function::Dispatcher;

#[derive(Args)]
pub struct Dump {
    file: PathBuf,
    #[command(flatten)]
    choices: Choices,
}

impl Dump {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        let opened = self.choices.open(&self.file, dispatcher)?;
        let mut out = BufWriter::new(io::stdout().lock());
        dump::write(&opened.common, &mut out)?;
        Ok(out.flush()?)
    }
}
