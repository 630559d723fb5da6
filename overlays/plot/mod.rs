//! Menu 7.3: plotter output.

mod settings;

use anyhow::{Result, ensure};

use crate::common::{Inks, LineFonts, Orientation, Pen};
use crate::files;
use crate::formats::{Format, WriteOptions};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::text::number;

pub static OVERLAY: Overlay = Overlay {
    coreload: 74,
    name: "PLOTTER OUTPUT",
    functions: &[
        &settings::PAPER,
        &settings::ORIENTATION,
        &settings::SCALE,
        &settings::WINDOW,
        &settings::WHOLE,
        &settings::VIEW,
        &settings::LAYOUT,
        &settings::PEN,
        &settings::FONTS,
        &settings::INK,
        &settings::RESOLUTION,
        &TO_FILE,
        &LIST,
    ],
};

const TO_FILE: Function = Function {
    key: "plot.file",
    major: "PLOT",
    help: "Plots (prints) the part as the plot modals say, in the format that the file's extension names: \
           .svg, .pdf, .png, .hpgl or .tek.",
    example: "CIRCLE/0, 0, 20\nPLOT/'out.pdf'",
    parameters: &[Parameter::new("file", Kind::OutputFile, "PLOT FILE TO WRITE")],
    core: plot,
    ..Function::PLAIN
};

fn plot(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = files::typed_path(given.get("file")?);
    ensure!(
        Format::for_output(&path).is_ok_and(Format::is_plot),
        "{}: the extension says what kind of plot to write, and must be .svg, .pdf, .png, .hpgl or .tek",
        files::shown(&path)
    );
    work.export(&path, WriteOptions::default())?;
    work.confirm(format!("PLOTTED {}", files::shown(&path)))
}

const LIST: Function = Function {
    key: "plot.list",
    major: "LIST",
    help: "Shows the plot modals.",
    example: "LIST/PLOT",
    parameters: &[Parameter::word("PLOT")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let modals = &work.common.modals;
    let plot = &modals.plot;
    let window = plot.window.map(|window| modals.lengths(&window.0));
    let pens = (0..4).chain(plot.pen_widths.range(4..).map(|(pen, _)| *pen));
    let widths: Vec<String> =
        pens.map(|pen| format!("{pen}: {}", number(plot.pen_width(Pen(pen))))).collect();
    let lines = [
        ("PAPER", plot.paper.to_string()),
        ("ORIENTATION", Orientation::WORDS[plot.orientation as usize].to_owned()),
        ("SCALE", plot.scale.to_string()),
        ("WINDOW", window.unwrap_or("the whole picture".to_owned())),
        ("VIEW", plot.view.map_or("the work view".to_owned(), |view| view.to_string())),
        ("LAYOUT", plot.layout_word().to_owned()),
        ("PEN WIDTHS", widths.join(", ")),
        ("LINE FONTS", LineFonts::WORDS[plot.line_fonts as usize].to_owned()),
        ("INK", Inks::WORDS[plot.inks as usize].to_owned()),
        ("DPI", plot.dots_per_inch.to_string()),
    ];
    lines.into_iter().try_for_each(|(name, value)| work.say(format!("{name} = {value}")))
}
