//! Menu 5.1: running macros, and recording them.

use anyhow::{Result, ensure};

use crate::files;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Request, Work};
use crate::grapl::Program;

pub static OVERLAY: Overlay =
    Overlay { coreload: 30, name: "GRAPL", functions: &[&RUN, &STOP, &RECORD] };

const RUN: Function = Function {
    key: "macro.run",
    major: "RUN",
    help: "Runs a macro on the part, as one undo step. The menu asks for its parameters; a statement gives them as 'NAME=value'.",
    example: "RUN/'plan.grapl', 'W=50'",
    parameters: &[Parameter::new("file", Kind::InputFile, "MACRO TO RUN"), Parameter::DEFINITIONS],
    core: run,
    dialogue: Some(|dialogue| Box::pin(dialogue.run_macro(&RUN))),
    ..Function::PLAIN
};

fn run(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = work.find_macro(given.get("file")?);
    let program = Program::read(&path, work.dispatcher, work.common)?;
    work.run_macro(&program, given, &files::shown(&path))
}

const RECORD: Function = Function {
    key: "macro.record",
    major: "RECORD",
    help: "Starts to record what you do to the part as a macro, with names and minor words for your picks. What you undo is left out.",
    example: "RECORD/'out.grapl'",
    parameters: &[Parameter::new("file", Kind::OutputFile, "RECORD IN WHICH .grapl FILE?")],
    core: |work, given| {
        let path = files::typed_path(given.get("file")?);
        ensure!(files::extension(&path) == "grapl", "the name of a macro ends in .grapl");
        ensure!(!work.confined, "only the workstation records, and not a macro");
        work.request(Request::Record(Some(path)))
    },
    ..Function::PLAIN
};

const STOP: Function = Function {
    key: "macro.stop",
    help: "Stops recording, and checks that the macro rebuilds the part.",
    example: "RECORD/'out.grapl'\nPOINT/0, 0\nRECORD/OFF",
    parameters: &[Parameter::word("OFF")],
    core: |work, _| {
        ensure!(!work.confined, "only the workstation records, and not a macro");
        work.request(Request::Record(None))
    },
    ..RECORD
};
