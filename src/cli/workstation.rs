//! `ddn [FILE]`.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, ensure};
use clap::Args;

use super::output::{self, Signalled, WrongCall};
use super::preferences::Preferences;
use super::recording::Recording;
use super::source::{Choices, macro_at};
use crate::files;
use crate::formats::{Format, Opened};
use crate::function::Dispatcher;
use crate::session::{
    DEFAULT_PART_FILE, Ending, Session, Settings, Showing, Start, Tone, Workspace,
};
use crate::tape3::{Library, PartId};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    preferences: Preferences,
    #[command(flatten)]
    recording: Recording,
}

pub fn open(
    file: Option<&Path>,
    choices: &Choices,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    let path = file.unwrap_or(Path::new(DEFAULT_PART_FILE));
    choices.set_limits(dispatcher);
    if file.is_some()
        && path.is_file()
        && macro_at(path, dispatcher)?.is_some_and(|program| program.may_ask())
    {
        return open_macro(path, false, choices, options, dispatcher);
    }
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
            Opening::at(start, vec![(Tone::Plain, "NEW PART ASSUMED".to_owned())]),
            options,
            dispatcher,
        );
    }
    serve(workspace, Opening::at(Start::Ask, Vec::new()), options, dispatcher)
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
    serve(Workspace::of(opened, source), Opening::at(start, message), options, dispatcher)
}

pub fn watch(
    path: &Path,
    choices: &Choices,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    ensure!(
        Format::of_file(path).is_none(),
        WrongCall(format!("--watch follows a macro, and {} is a drawing", files::shown(path)))
    );
    files::read_script(path)?;
    choices.set_limits(dispatcher);
    open_macro(path, true, choices, options, dispatcher)
}

/// The macro is run once the workstation is up, so that it can ask, and so that a mistake does not end it.
fn open_macro(
    path: &Path,
    is_watched: bool,
    choices: &Choices,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    let workspace = choices.new_workspace(PartId::after(path), Path::new(DEFAULT_PART_FILE));
    let opening = Opening {
        showing: Some(choices.showing(path)),
        is_watched,
        ..Opening::at(Start::NamedPart, Vec::new())
    };
    serve(workspace, opening, options, dispatcher)
}

struct Opening {
    start: Start,
    message: Vec<(Tone, String)>,
    showing: Option<Showing>,
    is_watched: bool,
}

impl Opening {
    fn at(start: Start, message: Vec<(Tone, String)>) -> Self {
        Self { start, message, showing: None, is_watched: false }
    }
}

fn serve(
    workspace: Workspace,
    Opening { start, message, showing, is_watched }: Opening,
    options: &Options,
    dispatcher: &Rc<Dispatcher>,
) -> Result<()> {
    let wishes = options.preferences.wishes(true)?;
    terminal::check_is_terminal(&wishes)?;
    let source = dispatcher.inputs.lock().ok().and_then(|inputs| inputs.first().cloned());
    let record_to = options
        .recording
        .begin(showing.as_ref().map(|it| &*it.path).or(source.as_deref()), dispatcher)?;
    let settings = Settings {
        screen: terminal::screen_size().unwrap_or(terminal::USUAL_SCREEN),
        start,
        is_attended: true,
        message,
        record_to,
        journal: options.recording.journal(),
        showing,
    };
    let mut session = Session::new(workspace, dispatcher.clone(), settings)?;
    if let Some(signal) = terminal::run(&mut session, &wishes, is_watched)? {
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
    session.stop_journal();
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
