//! The flags that take the place of a part's plot modals.

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::output::WrongCall;
use crate::common::{
    Common, HiddenLines, Inks, LineFonts, Orientation, Paper, PlotModals, PlotScale, PlotWindow,
};
use crate::entity::LARGEST_COORDINATE;
use crate::formats::Format;

const HEADING: &str = "Plots (each defaults to the part's own modal)";

#[derive(Args, Clone, Debug, Default, PartialEq)]
pub struct Plotting {
    /// A0 to A4, ANSI A to E, WxH in mm, WxHin, or auto
    #[arg(long, value_name = "SIZE", value_parser = Paper::parse, help_heading = HEADING)]
    paper: Option<Paper>,
    /// How the paper lies
    #[arg(long, value_name = "WAY", ignore_case = true, help_heading = HEADING)]
    orientation: Option<Orientation>,
    /// A true scale, such as 1:1, 1:50 or 2:1; or fit
    #[arg(long, value_name = "SCALE", value_parser = PlotScale::parse, help_heading = HEADING)]
    scale: Option<PlotScale>,
    /// Plot only what lies between two corners; or whole
    #[arg(long, value_name = "X1,Y1,X2,Y2", value_parser = extent, allow_hyphen_values = true, help_heading = HEADING)]
    window: Option<Extent>,
    /// The view of the model, by number or name: 1 to 8, or one that the part defines
    #[arg(long, value_name = "VIEW", value_parser = view_word, help_heading = HEADING)]
    view: Option<String>,
    /// What is done with lines that are behind surfaces: show, drop or dash
    #[arg(long, value_name = "HOW", value_parser = hidden_lines, help_heading = HEADING)]
    hidden: Option<HiddenLines>,
    /// Only this paper layout, by name or place; or model; or all
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    layout: Option<String>,
    /// The width of a pen, in mm; 0 is the default pen
    #[arg(long = "pen", value_name = "N=WIDTH", value_parser = pen_width, help_heading = HEADING)]
    pens: Vec<(u16, f64)>,
    /// How long dashes are
    #[arg(long, value_name = "HOW", ignore_case = true, help_heading = HEADING)]
    line_fonts: Option<LineFonts>,
    /// Whether colors are kept
    #[arg(long, value_name = "INK", ignore_case = true, help_heading = HEADING)]
    ink: Option<Inks>,
    /// The pixels to the inch of a PNG file
    #[arg(long, value_name = "N", value_parser = resolution, help_heading = HEADING)]
    dpi: Option<u32>,
}

/// `None` for the whole picture.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Extent(Option<PlotWindow>);

fn extent(text: &str) -> Result<Extent> {
    if text.eq_ignore_ascii_case("whole") {
        return Ok(Extent(None));
    }
    let coordinate =
        |word: &str| word.trim().parse().ok().filter(|it: &f64| it.abs() <= LARGEST_COORDINATE);
    let numbers: Option<Vec<f64>> = text.split(',').map(coordinate).collect();
    let corners = numbers.and_then(|numbers| numbers.try_into().ok());
    let corners = corners.context("expected four numbers, such as 0,0,200,150, or whole")?;
    Ok(Extent(Some(PlotWindow::new(corners)?)))
}

fn pen_width(text: &str) -> Result<(u16, f64)> {
    let parsed = |(pen, width): (&str, &str)| pen.parse::<u8>().ok().zip(width.parse().ok());
    let (pen, width) = (text.split_once('=').and_then(parsed))
        .context("expected a pen from 0 to 255 and its width in mm, such as 2=0.5")?;
    Ok((pen.into(), PlotModals::check_pen_width(width)?))
}

fn view_word(word: &str) -> Result<String> {
    ensure!(word != "0", "views are numbered from 1");
    Ok(word.to_owned())
}

pub(super) fn hidden_lines(word: &str) -> Result<HiddenLines> {
    let index = HiddenLines::WORDS.iter().position(|known| known.eq_ignore_ascii_case(word));
    index.map(|index| HiddenLines::ALL[index]).context("expected show, drop or dash")
}

fn resolution(text: &str) -> Result<u32> {
    let (least, most) = PlotModals::RESOLUTIONS.into_inner();
    let dots = text.parse().ok().filter(|dots| PlotModals::RESOLUTIONS.contains(dots));
    dots.with_context(|| format!("expected a whole number from {least} to {most}"))
}

impl Plotting {
    /// Refuses flags that would do nothing, lest `--scale` be thought to have scaled a drawing.
    pub fn check_use(&self, mut formats: impl Iterator<Item = Format>) -> Result<()> {
        let why = "--paper, --scale and the other options of plots need an output that is \
                   .svg, .pdf, .png, .hpgl or .tek";
        ensure!(
            *self == Self::default() || formats.any(Format::is_plot),
            WrongCall(why.to_owned())
        );
        Ok(())
    }

    /// The part, with these flags as its modals.
    pub fn applied_to(&self, part: &Common) -> Result<Common> {
        let view = self.view.as_ref().map(|word| part.find_view(word)).transpose()?;
        let (view, mut part) = (view.map(|view| view.number), part.clone());
        self.hidden.into_iter().for_each(|how| part.modals.viewing.hide_everywhere(how));
        let plot = &mut part.modals.plot;
        plot.paper = self.paper.unwrap_or(plot.paper);
        plot.orientation = self.orientation.unwrap_or(plot.orientation);
        plot.scale = self.scale.unwrap_or(plot.scale);
        plot.window = self.window.map_or(plot.window, |Extent(window)| window);
        plot.view = view.or(plot.view);
        self.layout.iter().for_each(|word| plot.choose_layout(word));
        plot.pen_widths.extend(self.pens.iter().copied());
        plot.line_fonts = self.line_fonts.unwrap_or(plot.line_fonts);
        plot.inks = self.ink.unwrap_or(plot.inks);
        plot.dots_per_inch = self.dpi.unwrap_or(plot.dots_per_inch);
        Ok(part)
    }
}
