//! `ddn show`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use clap::Args;

use super::source::Choices;
use super::workstation::TerminalKind;
use crate::common::ColourMode;
use crate::device::{Braille, Grid};
use crate::function::Dispatcher;
use crate::session::Sight;
use crate::terminal::{self, Palette};

const USUAL_SIZE: Grid = Grid { columns: 100, rows: 30, cell_aspect: Grid::USUAL_ASPECT };

#[derive(Args)]
pub struct Show {
    file: PathBuf,
    /// In characters [default: the terminal's size, or 100x30]
    #[arg(long, value_name = "COLUMNSxROWS")]
    size: Option<Grid>,
    /// 1 is model XY, 2 to 6 the other faces; 7 and 8 are isometric, with Z and with Y up
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=8))]
    view: Option<u32>,
    /// A paper layout, by name or by its place in the list that ddn info gives
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// What the colours stand for: entity, pen, level or type [default: as the part says]
    #[arg(long, value_name = "WHAT", value_parser = colour_mode)]
    color_by: Option<ColourMode>,
    /// How to draw
    #[arg(long, value_name = "KIND", default_value = "auto")]
    terminal: TerminalKind,
    #[command(flatten)]
    choices: Choices,
}

fn colour_mode(word: &str) -> Result<ColourMode> {
    let index = ColourMode::WORDS.iter().position(|known| known.eq_ignore_ascii_case(word));
    index.map(|index| ColourMode::ALL[index]).context("expected entity, pen, level or type")
}

impl Show {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        let mut common = self.choices.open(&self.file, dispatcher)?.common;
        self.layout.iter().try_for_each(|layout| common.show_layout(layout))?;
        common.modals.work_view = self.view.unwrap_or(common.modals.work_view);
        common.modals.colour_mode = self.color_by.unwrap_or(common.modals.colour_mode);
        let is_terminal = io::stdout().is_terminal();
        // A row is left for the shell's prompt.
        let screen =
            || terminal::screen_size().map(|size| Grid { rows: size.rows.max(2) - 1, ..size });
        let grid = self.size.or_else(|| is_terminal.then(screen).flatten()).unwrap_or(USUAL_SIZE);
        let mut picture = Braille::new(grid);
        common.modals.grid_shown = false;
        Sight::fitted(grid, &common)?.paint(&common, &mut picture, 1.0, &AtomicBool::new(false))?;
        let palette = if is_terminal { Palette::detect() } else { Palette::None };
        Ok(io::stdout().write_all(terminal::drawing_as_text(&picture, palette).as_bytes())?)
    }
}
