//! `ddn completions` and `ddn man`, both made from the command line's own declaration.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, Command};
use clap_complete::Shell;

use crate::files;

#[derive(Args)]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(&self, mut call: Command) -> Result<()> {
        // The generator panics if it cannot write, as to a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut call, "ddn", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}

#[derive(Args)]
pub struct Man {
    /// Write ddn.1 and a page for each command in this folder, such as ~/.local/share/man/man1
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

impl Man {
    pub fn run(&self, call: Command) -> Result<()> {
        let Some(folder) = &self.out_dir else {
            return Ok(clap_mangen::Man::new(call).render(&mut io::stdout())?);
        };
        std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(call, folder))
            .with_context(|| format!("cannot write in {}", files::shown(folder)))
    }
}
