//! `ddn run`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::output::{self, WrongCall};
use super::script::Script;
use crate::function::{Dispatcher, Trace};
use crate::grapl::Program;
use crate::session::Job;

#[derive(Args)]
pub struct Run {
    #[arg(value_name = "MACRO")]
    file: PathBuf,
    /// Trace mode: log output to ddn.ot, coreloads to ddn.ct and statements to ddn.mt
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    script: Script,
}

impl Run {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        let mut workspace = self.script.begin(&self.file, "a macro", dispatcher)?;
        let (program, definitions) = (
            Program::read(&self.file, dispatcher, &workspace.common)?,
            &self.script.choices.definitions,
        );
        program.check_definitions(definitions).map_err(|why| WrongCall(why.to_string()))?;
        if self.trace {
            super::recording::begin_trace(dispatcher)?;
        }
        // With nothing else to write, a macro whose reader has gone may as well stop.
        let may_stop = self.script.outputs.is_empty() && !program.may_write();
        let print = &mut |line: &str| {
            dispatcher.trace(Trace::Output, line);
            if may_stop { output::print(line) } else { output::print_if_read(line) }
        };
        let effects = workspace.perform(
            Job { label: "MACRO", print, confined: true, dispatcher },
            |work| {
                program.run(work, definitions)?;
                self.script.add_outputs(&mut work.effects.outputs, work.id, work.common, dispatcher)
            },
        )?;
        effects.warnings.iter().for_each(|warning| output::warn(warning));
        Ok(())
    }
}
