//! `ddn [FILE]`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use super::output::{self, Signalled};
use super::source::Choices;
use crate::device::Grid;
use crate::files;
use crate::formats::{Format, Opened};
use crate::function::Dispatcher;
use crate::session::{DEFAULT_PART_FILE, Ending, Session, Settings, Start, Tone, Workspace};
use crate::tape3::{Library, PartId};
use crate::terminal;

const TRACE_FILE: &str = "ddn.ct";

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum TerminalKind {
    /// The best that the terminal can show
    #[default]
    Auto,
    /// Braille characters as pixels
    Braille,
}

#[derive(Args)]
pub struct Options {
    /// How to draw
    #[arg(long, value_name = "KIND", default_value = "auto")]
    terminal: TerminalKind,
    /// Record the session as a keystroke file, for ddn replay
    #[arg(long, value_name = "OUT.keys")]
    record: Option<PathBuf>,
    /// Log each coreload to ddn.ct
    #[arg(long)]
    trace: bool,
}

pub fn open(
    file: Option<&Path>,
    choices: &Choices,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    let path = file.unwrap_or(Path::new(DEFAULT_PART_FILE));
    let is_blank = files::extension(path) == Format::Tape3.name() && Library::at(path).is_blank();
    if file.is_some() && !is_blank && Format::of_file(path) != Some(Format::Tape3) {
        return open_on(
            choices.read(path, dispatcher)?,
            path,
            Start::NamedPart,
            options,
            dispatcher,
        );
    }
    let (selector, parts) = (choices.selector(), Library::at(path).list()?.parts);
    let matches = parts.iter().filter(|part| selector.matches(&part.id)).count();
    let start = if selector.name.is_some() { Start::NamedPart } else { Start::OnlyPart };
    if matches == 1 && (file.is_some() || selector.name.is_some()) {
        return open_on(choices.read(path, dispatcher)?, path, start, options, dispatcher);
    }
    let workspace = choices.new_workspace(PartId { name: "PART1".to_owned(), sheet: 1 }, path);
    if matches == 0 && selector.name.is_some() {
        workspace.id.check()?;
        return serve(
            workspace,
            start,
            vec![(Tone::Plain, "NEW PART ASSUMED".to_owned())],
            options,
            dispatcher,
        );
    }
    serve(workspace, Start::Ask, Vec::new(), options, dispatcher)
}

pub fn open_on(
    opened: Opened,
    source: &Path,
    start: Start,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    let printed = opened.printed.iter().map(|line| (Tone::Plain, line.clone()));
    let message = printed
        .chain(opened.report.warnings().into_iter().map(|line| (Tone::Warning, line)))
        .collect();
    serve(Workspace::of(opened, source), start, message, options, dispatcher)
}

fn create(path: &Path) -> Result<Box<dyn Write>> {
    Ok(Box::new(
        File::create(path).with_context(|| format!("cannot write {}", files::shown(path)))?,
    ))
}

fn serve(
    workspace: Workspace,
    start: Start,
    message: Vec<(Tone, String)>,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    terminal::check_is_terminal()?;
    if options.trace {
        dispatcher.trace_to(create(Path::new(TRACE_FILE))?);
    }
    if let Some(path) = &options.record {
        anyhow::ensure!(
            Format::of_file(path).is_none(),
            "{} is a drawing; record to another file",
            files::shown(path)
        );
    }
    let settings = Settings {
        screen: terminal::screen_size().unwrap_or(Grid {
            columns: 80,
            rows: 24,
            cell_aspect: Grid::USUAL_ASPECT,
        }),
        start,
        is_attended: true,
        message,
        record_to: options.record.as_deref().map(create).transpose()?,
    };
    let mut session = Session::new(workspace, dispatcher.clone(), settings)?;
    if let Some(signal) = terminal::run(&mut session)? {
        let station = session.station();
        match (station.workspace.has_unfiled_changes(), station.is_work_at_risk) {
            (true, false) => {
                output::remark("the unfiled work will be offered back at the next start")
            }
            (true, true) => output::remark("the latest unfiled work could not be kept"),
            (false, _) => {}
        }
        return Err(Signalled(signal).into());
    }
    let station = session.station();
    station.message.iter().try_for_each(|(_, line)| output::print(line))?;
    if station.ending == Some(Ending::Suspended) {
        let part_file = Some(station.workspace.library.path())
            .filter(|path| *path != Path::new(DEFAULT_PART_FILE));
        let argument = part_file.map(|path| format!(" {}", files::shown(path))).unwrap_or_default();
        output::print(&format!("SESSION SUSPENDED. To resume it, run: ddn{argument}"))?;
    }
    Ok(())
}
