//! `ddn show`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::output::{self, WrongCall};
use super::preferences::Preferences;
use super::source::Choices;
use crate::common::{ColourMode, Common, HiddenLines};
use crate::device::Grid;
use crate::function::Dispatcher;
use crate::terminal::Printer;

#[derive(Args)]
pub struct Show {
    file: PathBuf,
    /// In characters [default: the terminal's size, or 100x30]
    #[arg(long, value_name = "COLUMNSxROWS")]
    size: Option<Grid>,
    /// One view, by number or name: 1 is model XY, 2 to 6 the other faces, 7 and 8 isometric, and
    /// the rest are the part's own
    #[arg(long, value_name = "VIEW")]
    view: Option<String>,
    /// What is done with lines that are behind surfaces: show, drop or dash [default: as the part says]
    #[arg(long, value_name = "HOW", value_parser = super::plotting::hidden_lines)]
    hidden: Option<HiddenLines>,
    /// A paper layout, by name or by its place in the list that ddn info gives
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// What the colours stand for: entity, pen, level or type [default: as the part says]
    #[arg(long, value_name = "WHAT", value_parser = colour_mode)]
    color_by: Option<ColourMode>,
    #[command(flatten)]
    preferences: Preferences,
    #[command(flatten)]
    choices: Choices,
}

fn colour_mode(word: &str) -> Result<ColourMode> {
    let index = ColourMode::WORDS.iter().position(|known| known.eq_ignore_ascii_case(word));
    index.map(|index| ColourMode::ALL[index]).context("expected entity, pen, level or type")
}

impl Show {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        let wishes = self.preferences.wishes(io::stdout().is_terminal())?;
        // The process is about to end, which frees a large part sooner than dropping it would.
        let mut common =
            std::mem::ManuallyDrop::new(self.choices.open(&self.file, dispatcher)?.common);
        self.choose_view(&mut common)?;
        common.modals.colour_mode = self.color_by.unwrap_or(common.modals.colour_mode);
        self.hidden.into_iter().for_each(|how| common.modals.viewing.hide_everywhere(how));
        common.modals.grid_shown = false;
        let printer = Printer::new(&wishes)?;
        printer.apology().into_iter().for_each(output::warn);
        printer.print(&common, self.size)
    }

    /// A view takes the place of any view areas or paper layout that the part was filed with.
    fn choose_view(&self, common: &mut Common) -> Result<()> {
        self.layout.iter().try_for_each(|layout| common.show_layout(layout))?;
        let Some(word) = &self.view else { return Ok(()) };
        let view = common.find_view(word).map_err(|why| WrongCall(format!("{why:#}")))?;
        common.modals.work_view = view.number;
        common.modals.viewing.areas.clear();
        if self.layout.is_none() {
            common.modals.layout = 0;
        }
        Ok(())
    }
}
