//! `--record` and `--trace`.

use std::fs::File;
use std::io::{LineWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::files;
use crate::formats::Format;
use crate::function::{Dispatcher, Trace};
use crate::grapl::Journal;

/// The manual's IT file.
const INPUT_TRACE: &str = "ddn.it";

#[derive(Args)]
pub struct Recording {
    /// Record the session: as a macro in a .grapl file, or else as keystrokes for ddn replay
    #[arg(long, value_name = "OUT.keys|OUT.grapl")]
    record: Vec<PathBuf>,
    /// Trace mode: log input to ddn.it, output to ddn.ot, coreloads to ddn.ct and functions to ddn.mt
    #[arg(long)]
    trace: bool,
}

fn create(path: &Path) -> Result<Box<dyn Write>> {
    Ok(Box::new(LineWriter::new(
        File::create(path).with_context(|| format!("cannot write {}", files::shown(path)))?,
    )))
}

pub fn begin_trace(dispatcher: &Dispatcher) -> Result<()> {
    dispatcher.trace_to(
        Trace::WRITTEN_HERE.iter().map(|name| create(Path::new(name))).collect::<Result<_>>()?,
    );
    Ok(())
}

impl Recording {
    pub fn journal(&self) -> Option<PathBuf> {
        self.record.iter().rfind(|path| files::extension(path) == Format::Grapl.name()).cloned()
    }

    /// Turns trace mode on if it is wanted, and opens the files that are to get the keystrokes.
    /// `source` is a file that the session is reading.
    pub fn begin(
        &self,
        source: Option<&Path>,
        dispatcher: &Dispatcher,
    ) -> Result<Vec<Box<dyn Write>>> {
        let is_source = |path: &Path| {
            source.is_some_and(|it| same_file::is_same_file(it, path).unwrap_or(false))
        };
        for path in &self.record {
            ensure!(
                Format::of_file(path).is_none(),
                "{} is a drawing; record to another file",
                files::shown(path)
            );
            let is_own = |text: String| text.starts_with(Journal::HEADING);
            ensure!(
                files::extension(path) != Format::Grapl.name()
                    || files::read_script(path).ok().is_none_or(is_own),
                "{} is a macro that was not recorded; record to another file, or delete it first",
                files::shown(path)
            );
            ensure!(
                !is_source(path),
                "{} is being read; record to another file",
                files::shown(path)
            );
        }
        let keys = self
            .record
            .iter()
            .map(PathBuf::as_path)
            .filter(|path| files::extension(path) != Format::Grapl.name());
        let traced = Some(Path::new(INPUT_TRACE)).filter(|path| self.trace && !is_source(path));
        if self.trace {
            begin_trace(dispatcher)?;
        }
        keys.chain(traced).map(create).collect()
    }
}
