//! Menu 4, and the list of parts on file.

use anyhow::{Result, anyhow};

use crate::files;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Request, Value, Work};
use crate::session::{Dialogue, Expecting, Leave, Outcome, Prompt, Tone};
use crate::tape3::{self, PartId, Selector, Shelf};

pub static OVERLAY: Overlay = Overlay {
    coreload: 23,
    name: "PART LIST, FILE, & RETRIEVE",
    functions: &[
        &FILE,
        &FILE_GET,
        &FILE_QUIT,
        &FILE_SUSPEND,
        &REVERT,
        &GET,
        &QUIT,
        &SUSPEND,
        &LIST,
    ],
};

const NAME: Parameter = Parameter::PART_NAME;
const SHEET: Parameter = Parameter::SHEET;

fn file_then(work: &mut Work<'_>, next: Request) -> Result<()> {
    work.file(&Selector::default())?;
    work.request(next)
}

const FILE: Function = Function {
    key: "file.continue",
    major: "FILE",
    help: "Files (saves) the part in the part file, and carries on. A statement may give it another name or sheet.",
    example: "POINT/0, 0\nFILE",
    parameters: &[NAME.optional(), SHEET],
    core: |work, given| work.file(&given.selector()),
    dialogue: Some(|dialogue| Box::pin(file_and_continue(dialogue))),
    ..Function::PLAIN
};

/// A part is never filed over another of the same name unasked.
async fn ask_and_file(dialogue: &Dialogue) -> Outcome<()> {
    let mut id = dialogue.station().workspace.id.clone();
    loop {
        let would_overwrite = dialogue.station().workspace.would_overwrite(&id);
        let would_overwrite = would_overwrite.map_err(|why| dialogue.give_up(&why))?;
        if !needs_another_name(dialogue, &id)
            && (!would_overwrite
                || dialogue.safeguard(format!("ANOTHER {id} IS ON FILE. REPLACE IT?")).await?)
        {
            if id != dialogue.station().workspace.id {
                dialogue.station().for_recording =
                    Some(format!(":FILE/'{}'", id.name.replace('\'', "''")));
            }
            return dialogue.carry_out(&FILE, &Given(vec![("name", Value::Text(id.name))]));
        }
        let prompt = Prompt {
            is_safeguard: true,
            ..Prompt::new("FILE UNDER WHAT NAME?", Expecting::Value(Kind::Text))
        };
        id.name = dialogue
            .ask_for_name(prompt)
            .await
            .map_err(|_| dialogue.give_up(&anyhow!("the part was not filed")))?;
    }
}

/// With nobody there to give another, filing a released part is simply refused.
fn needs_another_name(dialogue: &Dialogue, id: &PartId) -> bool {
    let station = &mut *dialogue.station();
    let is_released = station.is_attended
        && *id == station.workspace.id
        && station.workspace.is_released().unwrap_or(false);
    if is_released {
        station.tell(Tone::Warning, &format!("{id} is released, and so is read-only"));
    }
    is_released
}

async fn file_and_continue(dialogue: &Dialogue) -> Outcome<()> {
    ask_and_file(dialogue).await?;
    Err(Leave::Jump(Vec::new()))
}

async fn file_and(dialogue: &Dialogue, next: &Function) -> Outcome<()> {
    ask_and_file(dialogue).await?;
    dialogue.carry_out(next, &Given::default())
}

const FILE_GET: Function = Function {
    key: "file.get",
    help: "Files the part, then opens another or starts a new one. In a macro, this is the last statement run.",
    example: "FILE/GET, 'COVER', 1",
    parameters: &[NAME.after("GET"), SHEET],
    core: |work, given| file_then(work, Request::Get(given.selector())),
    dialogue: Some(|dialogue| Box::pin(file_and_get(dialogue))),
    ..FILE
};

async fn file_and_get(dialogue: &Dialogue) -> Outcome<()> {
    ask_and_file(dialogue).await?;
    get(dialogue).await
}

const FILE_QUIT: Function = Function {
    key: "file.quit",
    help: "Files the part and ends the session.",
    example: "FILE/QUIT",
    parameters: &[Parameter::word("QUIT")],
    core: |work, _| file_then(work, Request::Quit),
    dialogue: Some(|dialogue| Box::pin(file_and(dialogue, &QUIT))),
    ..FILE
};

const FILE_SUSPEND: Function = Function {
    key: "file.suspend",
    help: "Files the part and suspends the session. The next start offers to resume it.",
    example: "FILE/SUSPEND",
    parameters: &[Parameter::word("SUSPEND")],
    core: |work, _| file_then(work, Request::Suspend),
    dialogue: Some(|dialogue| Box::pin(file_and(dialogue, &SUSPEND))),
    ..FILE
};

const REVERT: Function = Function {
    key: "nofile.continue",
    major: "NOFILE",
    help: "Drops the changes since the part was opened or last filed. U brings them back. \
           In a macro, this is the last statement run.",
    example: "POINT/0, 0\nNOFILE/REVERT",
    parameters: &[Parameter::word("REVERT")],
    core: |work, _| work.request(Request::Revert),
    ..Function::PLAIN
};

const GET: Function = Function {
    key: "nofile.get",
    help: "Opens another part or starts a new one, without filing this one. In a macro, this is the last statement run.",
    example: "NOFILE/GET, 'COVER'",
    parameters: &[NAME.after("GET"), SHEET],
    core: |work, given| work.request(Request::Get(given.selector())),
    dialogue: Some(|dialogue| Box::pin(get(dialogue))),
    ..REVERT
};

async fn get(dialogue: &Dialogue) -> Outcome<()> {
    dialogue.choose_part().await?;
    Err(Leave::Jump(Vec::new()))
}

const QUIT: Function = Function {
    key: "nofile.quit",
    help: "Ends the session without filing. Unfiled changes are lost.",
    example: "NOFILE/QUIT",
    parameters: &[Parameter::word("QUIT")],
    core: |work, _| work.request(Request::Quit),
    dialogue: Some(|dialogue| Box::pin(ask_and_quit(dialogue))),
    ..REVERT
};

async fn ask_and_quit(dialogue: &Dialogue) -> Outcome<()> {
    if dialogue
        .ask_yes_or_no(Prompt::new("QUIT SESSION WITHOUT FILING?", Expecting::YesOrNo))
        .await?
    {
        dialogue.carry_out(&QUIT, &Given::default())?;
    }
    Ok(())
}

const SUSPEND: Function = Function {
    key: "nofile.suspend",
    help: "Suspends the session without filing. The next start offers to resume it, unfiled changes and all.",
    example: "NOFILE/SUSPEND",
    parameters: &[Parameter::word("SUSPEND")],
    core: |work, _| work.request(Request::Suspend),
    ..REVERT
};

const LIST: Function = Function {
    key: "parts.list",
    major: "LIST",
    help: "Lists the parts in the part file. SIZE and LOC are in sectors; RL/RV is the format and the number of filings.",
    example: "LIST/PARTS",
    parameters: &[Parameter::word("PARTS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let index = work.index()?;
    let count = index.on(Shelf::Parts).count();
    work.say(format!("PARTS IN {}: {count}", files::shown(work.part_file)))?;
    let mut parts: Vec<_> =
        index.entries().filter(|it| it.shelf() == Shelf::Parts).cloned().collect();
    parts.sort_by_key(|part| part.is_deleted());
    tape3::index_table(&parts).into_iter().try_for_each(|line| work.say(line))
}
