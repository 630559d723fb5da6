//! `ddn run`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::output::{self, WrongCall};
use super::script::Script;
use super::source::read_macro;
use crate::function::Dispatcher;
use crate::grapl::Definition;
use crate::session::Job;

#[derive(Args)]
pub struct Run {
    #[arg(value_name = "MACRO")]
    file: PathBuf,
    /// Give a PARAM of the macro this value
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = definition)]
    definitions: Vec<Definition>,
    #[command(flatten)]
    script: Script,
}

fn definition(text: &str) -> Result<Definition> {
    let (name, value) = text.split_once('=').context("expected NAME=VALUE")?;
    Ok(Definition { name: name.trim().to_uppercase(), value: value.to_owned() })
}

impl Run {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        let mut workspace = self.script.begin(&self.file, "a macro", dispatcher)?;
        let program = read_macro(&self.file, dispatcher, &workspace.common)?;
        program.check_definitions(&self.definitions).map_err(|why| WrongCall(why.to_string()))?;
        // With nothing else to write, a macro whose reader has gone may as well stop.
        let print = &mut if self.script.outputs.is_empty() && !program.may_write() {
            output::print
        } else {
            output::print_if_read
        };
        let effects = workspace.perform(
            Job { label: "MACRO", print, confined: true, dispatcher },
            |work| {
                program.run(work, &self.definitions)?;
                self.script.add_outputs(&mut work.effects.outputs, work.id, work.common)
            },
        )?;
        effects.warnings.iter().for_each(|warning| output::warn(warning));
        Ok(())
    }
}
