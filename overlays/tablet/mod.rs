//! Menu 5.6, the tablet's editor, and the guide. The tablet is a file of its own, so undo leaves it be.

use anyhow::{Result, ensure};

use crate::files;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Request, Work};
use crate::session::tablet::{Action, Binding, Square, Tablet};

pub static OVERLAY: Overlay = Overlay {
    coreload: 251,
    name: "CREATE USER TABLET PAGES",
    functions: &[&SHOW, &KEYS, &MACRO, &CLEAR, &PAGE, &DELETE_PAGE, &LIST, &FILE, &GUIDE],
};

const SQUARE: Parameter = Parameter::SQUARE.checked_by(|_, text| text.parse::<Square>().map(drop));
const LABEL: Parameter = Parameter::new("label", Kind::Text, "LABEL =");
const PAGE_NAME: Parameter = Parameter::new("page", Kind::Text, "PAGE NAME =");

const SHOW: Function = Function {
    key: "tablet.show",
    major: "TABLET",
    help: "Shows the tablet under the drawing, or puts it away. Ctrl-T does too.",
    example: "TABLET/ON",
    parameters: &[Parameter::choice("state", &["ON", "OFF"], "TABLET ON OR OFF?")],
    core: |work, given| work.request(Request::Tablet(given.get::<usize>("state")? == 0)),
    ..Function::PLAIN
};

fn bind(work: &mut Work<'_>, given: &Given, action: Option<Action>) -> Result<()> {
    let (square, label): (Square, Option<&str>) =
        (given.get::<&str>("square")?.parse()?, given.optional("label"));
    work.confirm(format!("{square} {}", if action.is_some() { "BOUND" } else { "CLEARED" }))?;
    let binding =
        label.zip(action).map(|(label, action)| Binding { label: label.trim().to_owned(), action });
    work.edit_tablet(|tablet| tablet.bind(square, binding))
}

const KEYS: Function = Function {
    key: "tablet.keys",
    help: "Binds a square of the page in use, or a function key, to replies and keys as in a \
           keystroke file, parted by semicolons.",
    example: "TABLET/KEYS, 'R10C1', 'M6', 'F.11.2;DL=0,0;3'",
    parameters: &[
        SQUARE.after("KEYS"),
        LABEL,
        Parameter::new("keys", Kind::Text, "REPLY;REPLY;... ="),
    ],
    core: |work, given| {
        bind(work, given, Some(Action::Keys(given.get::<&str>("keys")?.to_owned())))
    },
    ..SHOW
};

const MACRO: Function = Function {
    key: "tablet.macro",
    help: "Binds a square or a function key to a macro, which then runs as from 5.1.1.",
    example: "TABLET/MACRO, 'F12', 'PLAN', 'plan.grapl'",
    parameters: &[SQUARE.after("MACRO"), LABEL, Parameter::new("file", Kind::InputFile, "MACRO =")],
    core: |work, given| {
        // The tablet is used from other folders too.
        let path = std::path::absolute(work.find_input(&files::typed_path(given.get("file")?)))?;
        ensure!(path.is_file(), "there is no file {}", files::shown(&path));
        bind(work, given, Some(Action::Macro(path.to_string_lossy().into_owned())))
    },
    ..SHOW
};

const CLEAR: Function = Function {
    key: "tablet.clear",
    help: "Empties a square or a function key.",
    example: "TABLET/CLEAR, 'R1C10'",
    parameters: &[SQUARE.after("CLEAR")],
    core: |work, given| bind(work, given, None),
    ..SHOW
};

const PAGE: Function = Function {
    key: "tablet.page",
    help: "Turns to a page of the tablet, or starts an empty one of that name.",
    example: "TABLET/PAGE, 'PIPING'",
    parameters: &[PAGE_NAME.after("PAGE")],
    core: |work, given| {
        work.edit_tablet(|tablet| tablet.turn_to(given.get::<&str>("page")?.trim()))
    },
    ..SHOW
};

const DELETE_PAGE: Function = Function {
    key: "tablet.delete",
    help: "Deletes a page of the tablet, with all its squares. Undo does not bring it back.",
    example: "TABLET/PAGE, 'PIPING'\nTABLET/DELETE, 'PIPING'",
    parameters: &[PAGE_NAME.after("DELETE")],
    core: |work, given| {
        work.edit_tablet(|tablet| tablet.delete_page(given.get::<&str>("page")?.trim()))
    },
    ..SHOW
};

const LIST: Function = Function {
    key: "tablet.list",
    major: "LIST",
    help: "Lists the tablet's pages, the function keys, and the squares of the page in use.",
    example: "LIST/TABLET",
    parameters: &[Parameter::word("TABLET")],
    core: |work, _| {
        let tablet = work.tablet()?;
        work.say(format!(
            "PAGE {} OF {}",
            tablet.page(),
            tablet.page_names().collect::<Vec<_>>().join(", ")
        ))?;
        tablet.bindings().try_for_each(|(square, Binding { label, action })| {
            work.say(format!("{:6} {label:8} {action}", square.to_string()))
        })
    },
    ..Function::PLAIN
};

const FILE: Function = Function {
    key: "tablet.file",
    help: "Uses and edits another tablet file until the end of the session. A new one starts with the usual page.",
    example: "TABLET/FILE, 'out.toml'",
    parameters: &[Parameter::new("file", Kind::InputFile, "TABLET FILE =").after("FILE")],
    core: |work, given| {
        ensure!(!work.confined, "only the workstation chooses the tablet file, and not a macro");
        let path = files::typed_path(given.get("file")?);
        work.confirm(format!("TABLET PAGE {}", Tablet::read(&path)?.page()))?;
        work.dispatcher.tablet_file.replace(Some(path));
        Ok(())
    },
    ..SHOW
};

const GUIDE: Function = Function {
    key: "guide.switch",
    major: "GUIDE",
    help: "Leads you through a first drawing, step by step. Choosing it again stops it.",
    example: "GUIDE",
    core: |work, _| work.request(Request::Guide),
    ..Function::PLAIN
};
