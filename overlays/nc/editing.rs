//! Display and edit. An edited toolpath no longer follows its geometry.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use super::{TOOLPATH, toolpaths};
use crate::common::{Entry, Pointer};
use crate::entity::nc::{Action, Toolpath};
use crate::entity::{Group, Grouping, Shape};
use crate::files;
use crate::formats::{macros, print, statements_of};
use crate::function::{Filter, Function, Given, Kind, Overlay, Parameter, Pick, Value, Work};
use crate::geometry::{Affine, Vector};
use crate::machining::reversal;

pub static OVERLAY: Overlay = Overlay {
    coreload: 178,
    name: "MODIFY TOOL PATH",
    functions: &[
        &LIST, &SHOW, &STEP, &INSERT, &DELETE, &REPLACE, &COPY, &TRANSLATE, &REVERSE, &MACRO,
        &COMPOSITE,
    ],
};

const fn line(name: &'static str, least: u32, prompt: &'static str) -> Parameter {
    Parameter::new(name, Kind::Integer { least, most: Toolpath::MOST_STATEMENTS as u32 }, prompt)
}

const FIRST: Parameter = line("first", 1, "FIRST LINE =");
const LAST: Parameter = line("last", 1, "LAST LINE =");
const AFTER: Parameter = line("after", 0, "AFTER LINE =").after("AFTER");
const STATEMENTS: Parameter =
    Parameter::new("statement", Kind::Text, "APT STATEMENT; ] ENDS").many(&[]);
const OFFSET: Parameter = Parameter::new("offset", Kind::Offset, "OFFSET =");

fn picked(work: &Work<'_>, given: &Given) -> Result<(Pointer, Toolpath)> {
    let pointer = given.get::<Pick>("toolpath")?.pointer;
    let Shape::Toolpath(toolpath) = work.common.entity(pointer)?.shape else {
        bail!("expected a toolpath")
    };
    Ok((pointer, toolpath))
}

fn line_of(toolpath: &Toolpath, given: &Given, name: &str) -> Result<usize> {
    let (line, count) = (given.get(name)?, toolpath.statements.len());
    ensure!(line <= count, "the toolpath has no line {line}: its last is {count}");
    Ok(line)
}

/// The places of the statements from the first line to the last.
fn lines_of(toolpath: &Toolpath, given: &Given) -> Result<Range<usize>> {
    let (first, last) = (line_of(toolpath, given, "first")?, line_of(toolpath, given, "last")?);
    ensure!(first <= last, "the last line comes before the first");
    Ok(first - 1..last)
}

const LIST: Function = Function {
    key: "nc.list",
    major: "NCLIST",
    help: "Lists the statements of a toolpath. A last line of 0 is its end.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCLIST/TP1, 2, 6",
    parameters: &[
        TOOLPATH,
        FIRST.optional().defaulting_to(|_| "1".to_owned()),
        line("last", 0, "LAST LINE; 0 IS THE END =").optional().defaulting_to(|_| "0".to_owned()),
    ],
    core: |work, given| {
        let (_, toolpath) = picked(work, given)?;
        let first = if given.all("first").next().is_some() {
            line_of(&toolpath, given, "first")?
        } else {
            1
        };
        let last = given
            .optional("last")
            .filter(|last| *last > 0)
            .unwrap_or(usize::MAX)
            .min(toolpath.statements.len());
        (first..=last).try_for_each(|number| work.say(print::line(&toolpath, number)))
    },
    ..Function::PLAIN
};

const SHOW: Function = Function {
    key: "nc.show",
    major: "NCSHOW",
    help: "Draws the tool where it is after a line of a toolpath. Line 0 takes the tool away.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCSHOW/TP1, 9",
    parameters: &[TOOLPATH, line("line", 0, "SHOW THE TOOL AT LINE =")],
    core: |work, given| {
        let (pointer, toolpath) = picked(work, given)?;
        let line = line_of(&toolpath, given, "line")?;
        for (other, toolpath) in shown(work)?.into_iter().filter(|(other, _)| *other != pointer) {
            show(work, other, toolpath, 0)?;
        }
        show(work, pointer, toolpath, line)
    },
    ..Function::PLAIN
};

const STEP: Function = Function {
    key: "nc.step",
    help: "Takes the tool that is shown on by some moves, or back by a negative number. Enter alone is one move.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCSHOW/TP1, 9\nNCSHOW/STEP, 2",
    parameters: &[Parameter::number("moves", "MOVES TO STEP; ] ENDS =")
        .after("STEP")
        .defaulting_to(|_| "1".to_owned())],
    core: |work, given| {
        let (pointer, toolpath) =
            shown(work)?.pop().context("no tool is shown on a toolpath; 17.12.2 shows one")?;
        let moves = toolpath.lines_of_moves();
        let done = moves.partition_point(|line| *line <= toolpath.shown_line) as f64;
        let next = (done + given.get::<f64>("moves")? - 1.0).max(0.0) as usize;
        let line = moves.get(next).or(moves.last()).copied().unwrap_or(0);
        show(work, pointer, toolpath, line)
    },
    repeats: true,
    ..SHOW
};

fn shown(work: &Work<'_>) -> Result<Vec<(Pointer, Toolpath)>> {
    let mut all = Vec::new();
    for (pointer, entry) in
        work.common.drawn_entries().filter(|(_, it)| it.kind == Toolpath::TYPE_NUMBER)
    {
        if let Shape::Toolpath(toolpath @ Toolpath { shown_line: 1.., .. }) =
            work.common.decode(&entry)?.shape
        {
            all.push((pointer, toolpath));
        }
    }
    Ok(all)
}

/// This is no edit, so the toolpath keeps its definition.
fn show(
    work: &mut Work<'_>,
    pointer: Pointer,
    toolpath: Toolpath,
    shown_line: usize,
) -> Result<()> {
    if shown_line > 0 {
        work.confirm(print::line(&toolpath, shown_line).trim_start())?;
    }
    work.common.set_shape(pointer, Toolpath { shown_line, ..toolpath }.into())?;
    // A composite's box must hold the image too.
    let is_composite = |entry: &Entry| entry.kind == Toolpath::COMPOSITE_TYPE_NUMBER;
    let owners =
        Vec::from_iter(work.common.drawn_entries().filter(|(_, entry)| is_composite(entry)));
    owners.into_iter().try_for_each(|(owner, _)| work.common.refit(owner))
}

/// Refuses an edit that leaves a line which cannot be run, unless there was one before.
fn edit(
    work: &mut Work<'_>,
    given: &Given,
    change: impl FnOnce(&mut Toolpath) -> Result<()>,
) -> Result<()> {
    let (pointer, mut toolpath) = picked(work, given)?;
    let check = |toolpath: &Toolpath| {
        toolpath.perform(&mut |_, action| match action {
            Action::Unknown => {
                bail!("ddn does not know this statement; INSERT passes code on as it is")
            }
            _ => Ok(()),
        })
    };
    let was_sound = check(&toolpath).is_ok();
    change(&mut toolpath)?;
    let count = toolpath.statements.len();
    ensure!(
        toolpath.poses().next().is_some(),
        "it would have no moves; delete the toolpath instead"
    );
    ensure!(
        count <= Toolpath::MOST_STATEMENTS,
        "it would pass the limit of {} lines",
        Toolpath::MOST_STATEMENTS
    );
    if was_sound {
        check(&toolpath)?;
    }
    toolpath.shown_line = toolpath.shown_line.min(count);
    work.confirm(format!("{} HAS {count} LINES", work.common.label(pointer)))?;
    work.reshape(vec![(pointer, toolpath.into())])
}

/// Puts statements in the place of others, of which there may be none.
fn splice(toolpath: &mut Toolpath, place: Range<usize>, lines: &[String]) -> Result<()> {
    let statements = statements_of(lines, toolpath, place.start)?;
    toolpath.statements.splice(place, statements);
    Ok(())
}

fn typed(given: &Given) -> Vec<String> {
    given.all("statement").filter_map(Value::text).map(str::to_owned).collect()
}

const INSERT: Function = Function {
    key: "nc.insert",
    major: "NCEDIT",
    help: "Puts APT statements into a toolpath, after a line.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/INSERT, TP1, AFTER, 5, 'COOLNT/MIST', 'DELAY/2'",
    parameters: &[TOOLPATH.after("INSERT"), AFTER, STATEMENTS],
    core: |work, given| {
        edit(work, given, |toolpath| {
            line_of(toolpath, given, "after").and_then(|at| splice(toolpath, at..at, &typed(given)))
        })
    },
    ..Function::PLAIN
};

const DELETE: Function = Function {
    key: "nc.delete",
    help: "Takes some lines out of a toolpath.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/DELETE, TP1, 3, 4",
    parameters: &[TOOLPATH.after("DELETE"), FIRST, LAST],
    core: replace,
    ..INSERT
};

const REPLACE: Function = Function {
    key: "nc.replace",
    help: "Puts APT statements in the place of some lines.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/REPLACE, TP1, 5, 5, 'SPINDL/2400, RPM, CLW'",
    parameters: &[TOOLPATH.after("REPLACE"), FIRST, LAST, STATEMENTS],
    core: replace,
    ..INSERT
};

fn replace(work: &mut Work<'_>, given: &Given) -> Result<()> {
    edit(work, given, |toolpath| {
        lines_of(toolpath, given).and_then(|place| splice(toolpath, place, &typed(given)))
    })
}

fn shift(toolpath: &Toolpath, given: &Given) -> Result<Affine> {
    Ok(Affine::IDENTITY.moved(toolpath.frame.vector_to_local(given.get::<Vector>("offset")?)))
}

const COPY: Function = Function {
    key: "nc.copy",
    help: "Copies some lines, with their moves shifted by an offset. Menu 13 copies, turns and mirrors whole toolpaths.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/COPY, TP1, 6, 15, AFTER, 15, 0, 20",
    parameters: &[TOOLPATH.after("COPY"), FIRST, LAST, AFTER, OFFSET],
    core: |work, given| {
        edit(work, given, |toolpath| {
            let (by, after) = (shift(toolpath, given)?, line_of(toolpath, given, "after")?);
            let mut copies = toolpath.statements[lines_of(toolpath, given)?].to_vec();
            copies.iter_mut().for_each(|statement| statement.place(&by));
            toolpath.statements.splice(after..after, copies);
            Ok(())
        })
    },
    ..INSERT
};

const TRANSLATE: Function = Function {
    key: "nc.translate",
    help: "Shifts the moves of some lines by an offset.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/TRANSLATE, TP1, 6, 15, 0, 20",
    parameters: &[TOOLPATH.after("TRANSLATE"), FIRST, LAST, OFFSET],
    core: |work, given| {
        edit(work, given, |toolpath| {
            let (by, lines) = (shift(toolpath, given)?, lines_of(toolpath, given)?);
            toolpath.statements[lines].iter_mut().for_each(|statement| statement.place(&by));
            Ok(())
        })
    },
    ..INSERT
};

const REVERSE: Function = Function {
    key: "nc.reverse",
    help: "Turns each cut of a milling toolpath round. They keep their order, and each is entered by a plunge.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/REVERSE, TP1",
    parameters: &[TOOLPATH.after("REVERSE")],
    core: |work, given| {
        edit(work, given, |toolpath| reversal::reversed(toolpath).map(|it| *toolpath = it))
    },
    ..INSERT
};

const MACRO: Function = Function {
    key: "nc.macro",
    help: "Puts the statements of an APT macro from a file into a toolpath. The call is its name, and then NAME = value for each parameter.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCEDIT/MACRO, TP1, AFTER, 15, 'plan.mac', 'PARK, HEIGHT = 60'",
    parameters: &[
        TOOLPATH.after("MACRO"),
        AFTER,
        Parameter::new("file", Kind::InputFile, "FILE OF MACROS"),
        Parameter::new("call", Kind::Text, "NAME, AND PARAMETER = VALUE"),
    ],
    core: |work, given| {
        let (path, call) =
            (work.find_input(&files::typed_path(given.get("file")?)), given.get("call")?);
        let lines = files::read_script(&path).and_then(|text| macros::expanded(&text, call));
        let lines = lines.with_context(|| files::shown(&path))?;
        edit(work, given, |toolpath| {
            line_of(toolpath, given, "after").and_then(|at| splice(toolpath, at..at, &lines))
        })
    },
    ..INSERT
};

const COMPOSITE: Function = Function {
    key: "nc.composite",
    major: "NCJOIN",
    help: "Makes toolpaths one, to be run in the order given. They go on following their geometry, and EXPLODE parts them again.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              TP2 = MOVES/TOOL, T1, [0, 20, -1], [40, 20, -1]\nTP3 = NCJOIN/TP2, TP1",
    parameters: &[Parameter::pick("toolpath", WHOLE_TOOLPATH, "INDICATE NEXT TOOLPATH; ] ENDS")
        .listing(toolpaths)
        .many(&[])],
    build: Some(|draft, given| {
        let members =
            Vec::from_iter(given.all("toolpath").filter_map(Value::pick).map(|pick| pick.pointer));
        if let Some(twice) =
            members.iter().enumerate().find(|(index, it)| members[..*index].contains(it))
        {
            bail!("{} is given twice; copy it instead", draft.label(*twice.1));
        }
        draft.create_like(members[0], Group { grouping: Grouping::Toolpaths, members })
    }),
    ..Function::CONSTRUCTION
};

const WHOLE_TOOLPATH: Filter = Filter {
    takes_members: false,
    ..Filter::of("a toolpath", &[Toolpath::TYPE_NUMBER, Toolpath::COMPOSITE_TYPE_NUMBER])
};
