//! `ddn run`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::output::{self, WrongCall};
use super::source::{Choices, Writing, check_is_script, check_outputs, read_macro};
use crate::function::Dispatcher;
use crate::grapl::Definition;
use crate::session::Job;

#[derive(Args)]
pub struct Run {
    #[arg(value_name = "MACRO")]
    file: PathBuf,
    /// Run it on this part file or drawing, and not on a new part
    #[arg(long, value_name = "FILE")]
    open: Option<PathBuf>,
    /// Give a PARAM of the macro this value
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = definition)]
    definitions: Vec<Definition>,
    /// Write the resulting part to this file
    #[arg(short, long = "output", value_name = "OUT")]
    outputs: Vec<PathBuf>,
    /// Log each coreload on standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    writing: Writing,
}

fn definition(text: &str) -> Result<Definition> {
    let (name, value) = text.split_once('=').context("expected NAME=VALUE")?;
    Ok(Definition { name: name.trim().to_uppercase(), value: value.to_owned() })
}

impl Run {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        check_outputs(&self.outputs)?;
        check_is_script(&self.file, "a macro")?;
        if self.trace {
            dispatcher.trace_to(Box::new(std::io::stderr()));
        }
        let mut workspace = self.choices.workspace(self.open.as_deref(), &self.file, dispatcher)?;
        let program = read_macro(&self.file, dispatcher, &workspace.common)?;
        program.check_definitions(&self.definitions).map_err(|why| WrongCall(why.to_string()))?;
        // With nothing else to write, a macro whose reader has gone may as well stop.
        let print = &mut if self.outputs.is_empty() && !program.may_write() {
            output::print
        } else {
            output::print_if_read
        };
        let effects = workspace.perform(
            Job { label: "MACRO", print, confined: true, progress: dispatcher.progress() },
            |work| {
                program.run(work, dispatcher, &self.definitions)?;
                self.writing.add(&mut work.effects.outputs, &self.outputs, work.id, work.common)
            },
        )?;
        effects.warnings.iter().for_each(|warning| output::warn(warning));
        Ok(())
    }
}
