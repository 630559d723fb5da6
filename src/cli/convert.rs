//! `ddn convert`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::output::{self, WrongCall};
use super::source::{Choices, Writing};
use crate::files;
use crate::formats::{Format, Opened, PlotFormat, Report};
use crate::function::{Dispatcher, Outputs, Overlay};

#[derive(Args)]
#[command(
    override_usage = "ddn convert [OPTIONS] IN OUT\n       ddn convert [OPTIONS] --to EXT --out-dir DIR IN..."
)]
pub struct Convert {
    /// IN and OUT, whose extension says what to write; with --to, the files to convert
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Convert every FILE to this format, on all cores
    #[arg(long, value_name = "EXT", requires = "out_dir", value_parser = extension)]
    to: Option<String>,
    /// The folder for them, made if need be
    #[arg(long, value_name = "DIR", requires = "to")]
    out_dir: Option<PathBuf>,
    /// Fail, and write nothing, if anything would be skipped
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    writing: Writing,
}

fn extension(typed: &str) -> Result<String> {
    let extension = typed.trim_start_matches('.').to_lowercase();
    Format::for_extension(&extension).map(|_| extension)
}

impl Convert {
    pub fn run(&self, overlays: &'static [&'static Overlay]) -> Result<()> {
        match (&self.to, &self.out_dir, &self.files[..]) {
            (Some(extension), Some(folder), _) => self.batch(extension, folder, overlays),
            (_, _, [source, target]) => {
                self.writing.check_outputs(std::slice::from_ref(target))?;
                self.one(source, target, &Dispatcher::new(overlays), &output::warn_of)
            }
            _ => bail!(WrongCall(
                "convert takes IN and OUT, or else --to EXT --out-dir DIR IN...".to_owned()
            )),
        }
    }

    fn one(
        &self,
        source: &Path,
        target: &Path,
        dispatcher: &Dispatcher,
        warn: &dyn Fn(&Path, &Report),
    ) -> Result<()> {
        let sheets = match Format::for_output(target)? {
            Format::Plot(PlotFormat::Pdf) => self.choices.read_sheets(source, dispatcher)?,
            _ => vec![self.choices.read(source, dispatcher)?],
        };
        let opened = &sheets[0];
        let is_own_source =
            opened.entry.is_none() && same_file::is_same_file(source, target).unwrap_or(false);
        ensure!(
            !is_own_source,
            "{}: it would be written over its own source; name another file",
            files::shown(target)
        );
        warn(source, &opened.report);
        let mut outputs = Outputs::default();
        let plotted = |sheet: &Opened| self.writing.plotting.applied_to(&sheet.common);
        let written = match sheets.len() {
            1 => self.writing.add(&mut outputs, target, &opened.id, &opened.common, dispatcher)?,
            _ => outputs
                .add_sheets(target, &sheets.iter().map(plotted).collect::<Result<Vec<_>>>()?)?,
        };
        warn(target, &written);
        let has_losses = opened.report.has_losses() || written.has_losses();
        ensure!(
            !(self.strict && has_losses),
            "{}: something would be skipped, so --strict wrote nothing",
            files::shown(source)
        );
        outputs.commit(None)
    }

    fn batch(
        &self,
        extension: &str,
        folder: &Path,
        overlays: &'static [&'static Overlay],
    ) -> Result<()> {
        self.writing.plotting.check_use(std::iter::once(Format::for_extension(extension)?))?;
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make {}", files::shown(folder)))?;
        let target_of = |source: &Path| folder.join(format!("{}.{extension}", files::stem(source)));
        let first_source: HashMap<PathBuf, usize> = self
            .files
            .iter()
            .enumerate()
            .rev()
            .map(|(index, source)| (target_of(source), index))
            .collect();
        let progress = ProgressBar::new(self.files.len() as u64);
        let warn =
            |path: &Path, report: &Report| progress.suspend(|| output::warn_of(path, report));
        let convert = |index: usize, source: &Path| {
            let target = target_of(source);
            let first = first_source[&target];
            ensure!(
                first == index,
                "{}: {} is being made from {}",
                files::shown(source),
                files::shown(&target),
                files::shown(&self.files[first])
            );
            self.one(source, &target, &Dispatcher::new(overlays), &warn)
        };
        let fails = |(index, source): &(usize, &PathBuf)| {
            let outcome = convert(*index, source);
            progress.inc(1);
            outcome
                .inspect_err(|why| progress.suspend(|| output::remark(&format!("{why:#}"))))
                .is_err()
        };
        let failures = self.files.par_iter().enumerate().filter(fails).count();
        progress.finish_and_clear();
        ensure!(failures == 0, "{failures} of {} files could not be converted", self.files.len());
        Ok(())
    }
}
