//! One picture on the whole tube, with no dialogue.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering;

use anyhow::{Result, ensure};

use super::line::Line;
use super::places::{CELL, SCREEN};
use crate::device::tektronix::{Address, Tektronix};
use crate::device::{Grid, Sketch};
use crate::geometry::Vector2;
use crate::terminal::choice::{Choice, Manner};
use crate::terminal::picture::Medium;
use crate::terminal::tty;

const TUBE: Grid = Grid { columns: 132, rows: 74, ..SCREEN };

/// A size gives the picture its shape, and is made as large as the tube allows.
pub fn whole_tube(size: Option<Grid>) -> (Grid, Medium) {
    let grid = size.unwrap_or(TUBE);
    let tube = Vector2::from([Address::COLUMNS, Address::ROWS].map(|count| f64::from(count - 1)));
    let fineness = tube.component_div(&grid.size()).min();
    (grid, Medium::Vectors { corner: (tube - grid.size() * fineness) / 2.0, fineness })
}

/// xterm keeps the picture in its Tektronix window, and goes back to the other for the shell.
pub fn print(sketch: &Sketch, choice: &Choice, baud: Option<u32>) -> Result<()> {
    let (mut line, mut beam) = (Line::new(baud), Tektronix::default());
    beam.erase();
    beam.pad(line.padding_for_erasing());
    beam.choose_small_and_solid();
    sketch.vectors().for_each(|[from, to]| beam.vector(from, to));
    beam.text(Address::new(0.0, f64::from(Address::ROWS) - CELL.y), "");
    if !io::stdout().is_terminal() {
        return Ok(tty::send(&beam.take_bytes())?);
    }
    line.backlog.extend(beam.take_bytes());
    let is_window = matches!(choice.manner, Manner::Storage { is_window: true });
    let (is_stopped, modes) = (tty::note_signals()?, super::modes(is_window, choice.look));
    tty::send(modes.enter.as_bytes())?;
    while let Some(pause) = line.send_some()?.filter(|_| !is_stopped.load(Ordering::Relaxed)) {
        std::thread::sleep(pause);
    }
    tty::send(if is_window { super::LEAVE_WINDOW } else { "\x1f" }.as_bytes())?;
    ensure!(line.backlog.is_empty(), "interrupted");
    Ok(())
}
