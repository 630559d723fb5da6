//! What `cargo fuzz` calls. It is compiled for nothing else. `fuzz/run` says how to use it.

use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use crate::common::Common;
use crate::device::{Braille, Grid};
use crate::entity::integrity;
use crate::formats::{self, Format, ReadOptions};
use crate::function::Dispatcher;
use crate::grapl::{Limits, Program};
use crate::overlays::TABLE;
use crate::session::{Session, Settings, Sight, Start, Workspace, keystrokes};
use crate::tape3::{PartId, Salvage};

const SCREEN: Grid = Grid { columns: 80, rows: 24, cell_aspect: Grid::USUAL_ASPECT };
/// Small, so that a long loop is not taken for a hang.
const LIMITS: Limits = Limits { statements: 300, depth: 20, entities: 2000 };

/// `parser` is `grapl`, `keys`, or the names of some formats with `+` between them.
pub fn run(parser: &str, bytes: &[u8]) {
    let part = match parser {
        "grapl" => of_macro(&String::from_utf8_lossy(bytes)),
        "keys" => of_keystrokes(&String::from_utf8_lossy(bytes)),
        formats => of_file(formats, bytes),
    };
    if let Some(part) = part {
        integrity::check(&part).expect("a part that was read is sound");
        let paint = |sight: Sight| {
            sight.paint(&part, &mut Braille::new(SCREEN), 1.0, &AtomicBool::new(false))
        };
        let _ = Sight::fitted(SCREEN, &part).and_then(paint);
    }
}

fn of_file(formats: &str, bytes: &[u8]) -> Option<Common> {
    let path = Path::new("input");
    std::fs::write(path, bytes).ok()?;
    let format =
        Format::of_file(path).filter(|it| formats.split('+').any(|name| name == it.name()))?;
    match formats::open(path, &ReadOptions::default()) {
        Err(_) if format == Format::Tape3 => Some(Salvage::of(path).ok()?.parts.pop()?.1),
        opened => Some(opened.ok()?.common),
    }
}

fn dispatcher() -> Dispatcher {
    let dispatcher = Dispatcher::new(TABLE);
    dispatcher.limits.set(LIMITS);
    dispatcher
}

fn of_macro(source: &str) -> Option<Common> {
    let (dispatcher, mut part) = (dispatcher(), Common::new());
    let program = Program::parse("input", source.to_owned(), &dispatcher, &part).ok()?;
    program.try_on(&mut part, &PartId::default(), &dispatcher, &[]).ok()?;
    part.settle_deletions().ok().map(|_| part)
}

fn of_keystrokes(source: &str) -> Option<Common> {
    let lines = source.lines().map(|line| keystrokes::parse_line(line).ok());
    let events = lines.collect::<Option<Vec<_>>>()?.concat();
    let folder = tempfile::tempdir_in(".").ok()?;
    let workspace =
        Workspace::new(PartId::after(Path::new("input")), &folder.path().join("parts.tape3"));
    let settings = Settings::unattended(SCREEN, Start::NamedPart);
    let mut session = Session::new(workspace, Rc::new(dispatcher()), settings).ok()?;
    for event in events {
        if !session.is_over() {
            session.feed(event);
        }
    }
    let _ = crate::terminal::screen_as_text(&session);
    Some(session.into_workspace().common)
}
