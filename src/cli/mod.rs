//! The command line. Its names, flags, JSON keys and exit codes are a public contract.

mod check;
mod convert;
mod demo;
mod diff;
mod dump;
mod info;
mod machining;
mod manual;
mod output;
mod plotting;
mod preferences;
mod recording;
mod replay;
mod run;
mod script;
mod show;
mod source;
mod workstation;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use clap::{CommandFactory, Parser, Subcommand};

use self::output::WrongCall;
use crate::files;
use crate::function::{Dispatcher, Overlay};
use crate::text::suggestion;

/// A CAD workstation in a terminal, after Control Data's ICEM DDN.
///
/// With no command, opens the workstation: on FILE if one is given, and otherwise on the parts in
/// parts.tape3. Try `ddn demo`.
///
/// Preferences are read from ddn/config.toml in $XDG_CONFIG_HOME, or else in ~/.config.
#[derive(Parser)]
#[command(name = "ddn", version, args_conflicts_with_subcommands = true)]
struct Call {
    #[command(subcommand)]
    command: Option<Command>,
    /// A part file (.tape3), a drawing (DXF, DXB, DGN, IGES, STL, 3DMF, Tektronix 4014) or a macro (.grapl)
    file: Option<PathBuf>,
    /// Taken only to say what is wrong with it.
    #[arg(hide = true)]
    surplus: Vec<PathBuf>,
    #[command(flatten)]
    choices: source::Choices,
    #[command(flatten)]
    workstation: workstation::Options,
    /// Run the macro FILE again whenever it, or a file that it reads, is saved
    #[arg(long, requires = "file")]
    watch: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Open the workstation on a built-in sample part
    Demo(demo::Demo),
    /// Print a drawing, in pixels where the terminal has them
    Show(show::Show),
    /// Say what is in a file
    Info(info::Info),
    /// Convert a file, or many, to another format
    Convert(convert::Convert),
    /// Run a GRAPL macro with no terminal
    Run(run::Run),
    /// Feed a keystroke file to the workstation, and print the last screen
    Replay(replay::Replay),
    /// Say what was added, removed or changed from one drawing to another. Exits 0 for the same, 1 for different, 2 for trouble
    Diff(diff::Diff),
    /// Check the integrity of every part in a file
    Check(check::Check),
    /// List TAB1 to TAB5 word by word, with each word's meaning
    Dump(dump::Dump),
    /// Print a script that completes ddn's commands and options in a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

pub fn main(overlays: &'static [&'static Overlay]) -> ExitCode {
    let call = Call::parse();
    files::survive_size_limit();
    let dispatcher = Rc::new(Dispatcher::new(overlays));
    output::show_progress(&dispatcher);
    let outcome = match call.command {
        None if !call.surplus.is_empty() => {
            Err(not_a_command(&call.file.unwrap_or_default()).into())
        }
        None if let Some(path) = call.file.as_deref().filter(|_| call.watch) => {
            workstation::watch(path, &call.choices, &call.workstation, &dispatcher)
        }
        None => {
            workstation::open(call.file.as_deref(), &call.choices, &call.workstation, &dispatcher)
        }
        Some(Command::Demo(command)) => command.run(&dispatcher),
        Some(Command::Show(command)) => command.run(&dispatcher),
        Some(Command::Info(command)) => command.run(&dispatcher),
        Some(Command::Convert(command)) => command.run(overlays),
        Some(Command::Run(command)) => command.run(&dispatcher),
        Some(Command::Replay(command)) => command.run(&dispatcher),
        Some(Command::Diff(command)) => return command.run(overlays),
        Some(Command::Check(command)) => command.run(&dispatcher),
        Some(Command::Dump(command)) => command.run(&dispatcher),
        Some(Command::Completions(command)) => command.run(Call::command()),
        Some(Command::Man(command)) => command.run(Call::command()),
    };
    outcome.map_or_else(|error| output::fail(&error), |()| ExitCode::SUCCESS)
}

fn not_a_command(word: &Path) -> WrongCall {
    let (word, call) = (files::shown(word), Call::command());
    if call.find_subcommand(&word).is_some() {
        return WrongCall(format!("options go after the command: ddn {word} ..."));
    }
    let hint = suggestion(&word, call.get_subcommands().map(|command| command.get_name()));
    WrongCall(format!("{word} is not a command, and the workstation opens one file{hint}"))
}
