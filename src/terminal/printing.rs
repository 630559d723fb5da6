//! Printing one picture where the cursor is, with no session.

use std::io::{self, IsTerminal};
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::answers::Answers;
use super::choice::{Choice, Manner, Wishes};
use super::graphics::{Graphics, Protocol};
use super::keyboard::Keyboard;
use super::picture::{Medium, Picture};
use super::render::drawing_as_text;
use super::{storage, tty};
use crate::common::Common;
use crate::device::{Grid, kitty, sixel};
use crate::session::Sight;

const USUAL_SIZE: Grid = Grid { columns: 100, rows: 30, cell_aspect: Grid::USUAL_ASPECT };

pub struct Printer {
    choice: Choice,
    baud: Option<u32>,
}

impl Printer {
    pub fn new(wishes: &Wishes) -> Result<Self> {
        let choice = match io::stdout().is_terminal() {
            true => wishes.choose(&ask(wishes)?),
            false => wishes.choose_for_file(),
        };
        Ok(Self { choice, baud: wishes.baud })
    }

    pub fn apology(&self) -> Option<&str> {
        self.choice.apology.as_deref()
    }

    pub fn print(&self, common: &Common, size: Option<Grid>) -> Result<()> {
        let (grid, medium) = match self.choice.manner {
            Manner::Cells(None) => (size.unwrap_or_else(room), Medium::Braille),
            Manner::Cells(Some(it)) => (it.grid(size.unwrap_or(room_for(&it))), Medium::Pixels(it)),
            Manner::Storage { .. } => storage::whole_tube(size),
        };
        let picture =
            medium.paint(&Sight::fitted(grid, common)?, common, &AtomicBool::new(false))?;
        let mut out = Vec::new();
        match (picture, self.choice.manner) {
            (Picture::Vectors(sketch), _) => {
                return storage::print(&sketch, &self.choice, self.baud);
            }
            (Picture::Braille(it), _) => out.extend(drawing_as_text(&it, self.choice.look).bytes()),
            (Picture::Pixels(canvas), Manner::Cells(Some(graphics))) => {
                let patch = canvas.cut(&graphics.whole(grid));
                match graphics.protocol {
                    Protocol::Sixel => sixel::print(&patch, graphics.registers, &mut out),
                    Protocol::Kitty => kitty::print(&patch, &mut out),
                }
                out.push(b'\n');
            }
            (Picture::Pixels(_), _) => unreachable!("pixels are painted only for graphics"),
        }
        Ok(tty::send(&out)?)
    }
}

/// Keys that are waiting are the shell's, and could not be given back, so then nothing is asked.
fn ask(wishes: &Wishes) -> Result<Answers> {
    if !wishes.has_questions() || !Keyboard::is_in_foreground() {
        return Ok(Answers::default());
    }
    let _restored_on_drop = tty::Takeover::begin()?;
    if Keyboard::is_typed_ahead() {
        return Ok(Answers::default());
    }
    Ok(wishes.ask(&mut Keyboard::default())?)
}

/// A row is left for the shell's prompt.
fn room() -> Grid {
    let screen = tty::screen_size().filter(|_| io::stdout().is_terminal());
    screen.map_or(USUAL_SIZE, |size| Grid { rows: size.rows.max(2) - 1, ..size })
}

fn room_for(graphics: &Graphics) -> Grid {
    let (room, [columns, rows]) = (room(), graphics.largest_picture());
    Grid { columns: room.columns.min(columns), rows: room.rows.min(rows), ..room }
}
