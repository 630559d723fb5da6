//! G-code, CL files and the CL print.

use anyhow::{Result, ensure};

use crate::common::ClLayout;
use crate::files;
use crate::formats::post::{BUILT_IN, Post};
use crate::formats::{Format, Program, Report, WriteOptions, print};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};

pub static OVERLAY: Overlay = Overlay {
    coreload: 122,
    name: "CLFILE USER INTERFACE",
    functions: &[&WRITE, &WRITE_SOME, &CHOOSE_POST, &COPY_POST, &LAYOUT, &CL_PRINT, &TIME],
};

const FILE: Parameter = Parameter::new("file", Kind::OutputFile, "FILE TO WRITE");
const TOOLPATHS: Parameter = Parameter::selection("SELECT TOOLPATHS");
const POST: Parameter = Parameter::new("post", Kind::Text, "POST: A NAME OR A FILE =")
    .listing(|_| BUILT_IN.iter().map(|(name, _)| (name.to_string(), String::new())).collect())
    .defaulting_to(|common| common.modals.machining.post_name().to_owned());

/// Those that are selected, or else all of them.
fn program(work: &mut Work<'_>, given: &Given) -> Result<Program> {
    let mut report = Report::default();
    let program = match given.selection() {
        Ok(selection) => Program::of(work.common, selection, &work.id.name, &mut report),
        Err(_) => Program::of_part(work.common, &work.id.name, &mut report),
    }?;
    report.warnings().into_iter().for_each(|warning| work.warn(warning));
    Ok(program)
}

const WRITE: Function = Function {
    key: "nc.post",
    major: "POST",
    help: "Writes all the toolpaths in order: as G-code (.nc), APT source (.apt) or a CL file (.cl).",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              POST/'out.nc'",
    parameters: &[FILE],
    core: write,
    ..Function::PLAIN
};

const WRITE_SOME: Function = Function {
    key: "nc.post-some",
    help: "Likewise, for some of them: one machine's, one set-up's or one tool's.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              POST/'out.cl', TP1",
    parameters: &[FILE, TOOLPATHS],
    ..WRITE
};

fn write(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = files::typed_path(given.get("file")?);
    ensure!(
        Format::for_output(&path).is_ok_and(Format::is_for_machines),
        "the file's name must end in .nc, .apt or .cl"
    );
    let program = program(work, given)?;
    let summary = print::summary(program.totals());
    let mut part = program.into_part()?;
    part.modals.machining = work.common.modals.machining.clone();
    work.export_other(&part, &path, WriteOptions::default())?;
    work.confirm(format!("WROTE {}: {summary}", files::shown(&path)))
}

const CHOOSE_POST: Function = Function {
    key: "nc.choose-post",
    major: "NCMODE",
    help: "The post-processor that writes G-code: one that is built in, or a file of your own.",
    example: "NCMODE/POST, 'grbl-mill'",
    parameters: &[POST.after("POST")],
    core: |work, given| {
        let name = given.get::<&str>("post")?.trim();
        let name = match Post::built_in(name) {
            Ok(_) => name.to_lowercase(),
            Err(_) => work.find_input(&files::typed_path(name)).to_string_lossy().into_owned(),
        };
        Post::named(&name)?;
        work.common.modals.machining.post = Some(name).filter(|name| name != BUILT_IN[0].0);
        Ok(())
    },
    ..Function::PLAIN
};

const COPY_POST: Function = Function {
    key: "nc.copy-post",
    help: "Writes a post-processor that is built in to a file, such as mine.post, for you to change.",
    example: "POST/COPY, 'grbl-laser', 'out.post'",
    parameters: &[POST.after("COPY"), FILE],
    core: |work, given| {
        let path = files::typed_path(given.get("file")?);
        work.write_file(&path, Post::built_in(given.get("post")?)?.as_bytes())?;
        work.confirm(format!("WROTE {}", files::shown(&path)))
    },
    ..WRITE
};

const LAYOUT: Function = Function {
    key: "nc.cl-layout",
    help: "The layout of CL files: APT IV, APT III in multiple records or a single one, IBM APT-360, or APT/AC.",
    example: "NCMODE/CL, IBM360",
    parameters: &[Parameter::choice("layout", ClLayout::WORDS, "WHICH LAYOUT?").after("CL")],
    core: |work, given| {
        given.get("layout").map(|it| work.common.modals.machining.cl_layout = ClLayout::at(it))
    },
    ..CHOOSE_POST
};

const CL_PRINT: Function = Function {
    key: "nc.cl-print",
    major: "CLPRNT",
    help: "Writes the CL print: every line of every toolpath, with their ranges, lengths and times.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              CLPRNT/'out.lst'",
    parameters: &[FILE],
    core: |work, given| {
        let (path, lines) =
            (files::typed_path(given.get("file")?), program(work, given)?.cl_print());
        work.write_file(&path, (lines.join("\n") + "\n").as_bytes())?;
        work.confirm(format!("WROTE {}", files::shown(&path)))
    },
    ..Function::PLAIN
};

const TIME: Function = Function {
    key: "nc.time",
    major: "NCTIME",
    help: "The lengths of cuts and of rapid moves, and the time that they take at their feeds.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCTIME/TP1",
    parameters: &[TOOLPATHS],
    core: |work, given| {
        let program = program(work, given)?;
        for operation in &program.operations {
            work.say(format!(
                "{}: {}",
                operation.label,
                print::summary(operation.toolpath.totals())
            ))?;
        }
        match program.operations.len() {
            1 => Ok(()),
            _ => work.say(format!("IN ALL: {}", print::summary(program.totals()))),
        }
    },
    ..Function::PLAIN
};
