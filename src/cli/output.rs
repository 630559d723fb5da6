//! Results to standard output, warnings and errors to standard error, and exit codes.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish};

use crate::files;
use crate::formats::Report;
use crate::function::Dispatcher;
use crate::text::printable;

/// A mistake in the command line that clap could not see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// The workstation was stopped by this signal.
#[derive(Debug, thiserror::Error)]
#[error("stopped by signal {0}")]
pub struct Signalled(pub i32);

/// A line of results, which may hold text from a file.
pub fn print(line: &str) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", printable(line))?)
}

/// As [`print`], for commands that must still write their files if nobody is reading.
pub fn print_if_read(line: &str) -> Result<()> {
    print(line).or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}

/// There is nowhere to report a failure to write to standard error.
pub fn remark(text: &str) {
    let lines: Vec<_> = text.split('\n').map(printable).collect();
    let _ = writeln!(io::stderr(), "ddn: {}", lines.join("\n"));
}

pub fn warn(warning: &str) {
    remark(&format!("warning: {warning}"));
}

pub fn warn_of(path: &Path, report: &Report) {
    report
        .warnings()
        .iter()
        .for_each(|warning| warn(&format!("{}: {warning}", files::shown(path))));
}

/// A bar on standard error for long reads, if that is a terminal.
pub fn show_progress(dispatcher: &Dispatcher) {
    let bar = RefCell::new(None);
    dispatcher.show_progress(move |share| {
        if share < 1.0 {
            let start = || ProgressBar::new(100).with_finish(ProgressFinish::AndClear);
            bar.borrow_mut().get_or_insert_with(start).set_position((share * 100.0) as u64);
        } else {
            bar.take();
        }
    });
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

pub fn fail(error: &anyhow::Error) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    remark(&format!("{error:#}"));
    ExitCode::from(match error.downcast_ref() {
        Some(Signalled(signal)) => 128 + *signal as u8,
        None if error.is::<WrongCall>() => 2,
        None => 1,
    })
}
